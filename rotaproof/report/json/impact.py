"""The JSON that `compare --on` adds about real rotas."""

from rotaproof.report.json.hours import value_json
from rotaproof.report.json.parts import Json, unread_json
from rotaproof.report.wording.comparisons import impact_summary
from rotaproof.results.estimates import FigureResult
from rotaproof.results.impact import ChangedVerdict, Impact


def impact_json(impact: Impact) -> Json:
    """Describe whose verdict, and whose figures, differ between two sets of rules."""
    return {
        "message": impact_summary(impact),
        "people": impact.people,
        "only_a": list(map(_verdict_json, impact.only_a)),
        "only_b": list(map(_verdict_json, impact.only_b)),
        "figures": [
            {
                "file": each.file,
                "person": each.person,
                "figures": [{"figure": a.figure.name, "a": _side(a), "b": _side(b)} for a, b in each.figures],
            }
            for each in impact.figures or ()
        ],
        "summary": impact.assumed,
        "warnings": impact.warnings,
        "unread": unread_json(impact.unread),
    }


def _verdict_json(changed: ChangedVerdict) -> Json:
    return {"file": changed.file, "person": changed.person, "rules": [rule.name for rule in changed.rules]}


def _side(result: FigureResult) -> Json:
    return {"value": value_json(result.value, result.figure.unit), "unit": result.figure.unit.value}
