"""The JSON of `hours`."""

from rotaproof.evaluation.calculation import FigureValue
from rotaproof.language.formulas import FigureUnit
from rotaproof.report.json.parts import Json, file_json, number, period_json, unread_json
from rotaproof.report.wording import estimates
from rotaproof.results.estimates import Estimate, FigureResult


def hours_json(result: Estimate) -> Json:
    """Describe each person's figures."""
    document = {
        "message": estimates.answer(result).text,
        "spec": result.rules.name,
        "title": result.rules.title,
        "changes": [each.text for each in result.rules.changes],
        "people": [
            {
                "person": person.person,
                **file_json(person.file),
                **period_json(person.rota),
                "remarks": estimates.remarks(person, result),
                "figures": [_figure_json(each) for each in person.figures.values()],
            }
            for person in result.people
        ],
    }
    if result.unread:
        document["unread"] = unread_json(result.unread)
    return document


def value_json(value: FigureValue, unit: FigureUnit) -> str | float | None:
    """Convert a figure's value, giving a percentage as a number out of 100."""
    if value is None or isinstance(value, str):
        return value
    return number(value * 100 if unit is FigureUnit.PERCENT else value)


def _figure_json(result: FigureResult) -> Json:
    figure, unit = result.figure, result.figure.unit
    return {
        "figure": figure.name,
        "title": figure.heading,
        "step": figure.is_step,
        "value": value_json(result.value, unit),
        "unit": unit.value,
        "working": result.working,
        "range": result.range and [value_json(each, unit) for each in result.range],
        "alternatives": [
            {
                "value": value_json(each.value, unit),
                "readings": dict(each.readings),
                "options": dict(each.options),
                "message": estimates.alternative(result, each),
            }
            for each in result.alternatives
        ],
        "thresholds": [
            {
                "value": value_json(each.gives, unit),
                "of": each.of,
                "unit": each.unit.value,
                "now": value_json(each.now, each.unit),
                "relation": each.relation,
                "at": value_json(each.at, each.unit),
                "message": estimates.threshold(result, each),
            }
            for each in result.thresholds
        ],
    }
