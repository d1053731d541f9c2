"""The verdicts of `check`."""

from rotaproof.language import RuleSet
from rotaproof.report import wording
from rotaproof.report.json.parts import Json, period_json, rule_json
from rotaproof.results.checking import CheckResult, PersonResult


def check_json(result: CheckResult) -> Json:
    return {
        "verdict": result.verdict,
        "message": wording.check(result),
        "spec": result.rules.name,
        "title": result.rules.title,
        "changes": [each.text for each in result.rules.changes],
        "every_reading": result.every_reading,
        "unchecked": result.rules.unchecked,
        "people": [person_json(person, result.rules) for person in result.people],
        **({"unread": [{"file": file, "message": error} for file, error in result.unread]} if result.inputs else {}),
    }


def person_json(person: PersonResult, rules: RuleSet) -> Json:
    return {
        "person": person.person,
        **({"file": person.file} if person.file else {}),
        "verdict": person.verdict,
        **period_json(person.rota),
        "average_minutes": person.average_minutes,
        "depends_on_reading": bool(person.alternatives),
        "alternatives": [
            {"readings": dict(each.readings), "options": dict(each.options), "rules": each.rules, "message": sentence}
            for each, sentence in zip(person.alternatives, wording.alternatives(person), strict=True)
        ],
        "remarks": wording.remarks(person, rules),
        "rules": [rule_json(each) for each in person.rules],
    }
