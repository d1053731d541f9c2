"""The JSON of `rules`."""

from dataclasses import asdict

from rotaproof.language import RuleSet
from rotaproof.language.ruleset import Term
from rotaproof.report.json.parts import Json, number


def rule_set_json(rules: RuleSet) -> Json:
    """Describe a set's rules, figures, terms and limits."""
    return {
        "spec": rules.name,
        "title": rules.title,
        "rules": [{"rule": rule.name, "advice": rule.advice, **_definition(rule)} for rule in rules.rules],
        "figures": [
            {"figure": each.name, "unit": each.unit.value, "step": each.is_step, **_definition(each)}
            for each in rules.figures
        ],
        "terms": [{"term": term.name, **_definition(term)} for term in rules.terms],
        "limits": [
            {"limit": each.name, "value": number(each.value), "unit": each.unit.value, "title": each.title}
            for each in rules.limits
        ],
        "changes": [each.text for each in rules.changes],
        "unchecked": rules.unchecked,
    }


def _definition(term: Term) -> Json:
    return {
        "title": term.heading,
        "changes": [each.text for each in term.changes],
        "reading": term.reading,
        "readings": [asdict(reading) for reading in term.readings],
        "sources": [asdict(source) for source in term.sources],
        "note": term.note,
    }
