"""The JSON of `check`."""

from rotaproof.language import RuleSet
from rotaproof.report.json.parts import Json, file_json, period_json, rule_json, unread_json
from rotaproof.report.wording import verdicts
from rotaproof.results.checking import CheckResult, PersonResult


def check_json(result: CheckResult) -> Json:
    """Describe the verdict on everybody."""
    document = {
        "verdict": result.verdict,
        "message": verdicts.answer(result).text,
        "spec": result.rules.name,
        "title": result.rules.title,
        "changes": [each.text for each in result.rules.changes],
        "every_reading": result.every_reading,
        "unchecked": result.rules.unchecked,
        "people": [person_json(person, result.rules) for person in result.people],
    }
    if result.inputs:
        document["unread"] = unread_json(result.unread)
    return document


def person_json(person: PersonResult, rules: RuleSet) -> Json:
    """Describe one person's verdict, what it depends on, and each rule's result."""
    return {
        "person": person.person,
        **file_json(person.file),
        "verdict": person.verdict,
        **period_json(person.rota),
        "average_minutes": person.average_minutes,
        "depends_on_reading": bool(person.alternatives),
        "alternatives": [
            {"readings": dict(each.readings), "options": dict(each.options), "rules": each.rules, "message": sentence}
            for each, sentence in zip(person.alternatives, verdicts.doubts(person), strict=True)
        ],
        "remarks": verdicts.remarks(person, rules),
        "rules": [rule_json(each) for each in person.rules],
    }
