"""The JSON of `worst`."""

from rotaproof.evaluation import Figure
from rotaproof.report.json.compare import explanation_json, scope_json
from rotaproof.report.json.parts import Files, Json, rota_json
from rotaproof.report.wording import extremes
from rotaproof.report.wording.explanations import why_no_further
from rotaproof.results.extremes import Worst
from rotaproof.rota.times import format_time


def worst_json(result: Worst, files: Files) -> Json:
    """Describe how far a figure can go, and the rota that takes it there."""
    return {
        "status": result.status,
        "message": extremes.answer(result).text,
        "spec": result.rules.name,
        "measure": result.measure,
        "unit": result.unit.value,
        "highest": result.highest,
        "value": result.value,
        "bound": result.bound,
        "scope": scope_json(result.scope),
        "needs": result.needs,
        **explanation_json(result.claim, why_no_further(result)),
        "reached": _reached(result.figure),
        "file": None,
        **(rota_json(result.rota, files) if result.rota else {}),
        "workable": _workable_json(result, files),
    }


def _workable_json(result: Worst, files: Files) -> Json | None:
    if not (found := result.workable):
        return None
    return {
        "message": extremes.workable_extreme(result),
        "value": found.value,
        "is_furthest": found.is_furthest,
        "reached": _reached(found.figure),
        **(rota_json(found.rota, files) if found.rota else {}),
    }


def _reached(figure: Figure | None) -> list[str] | None:
    return [format_time(figure.start), format_time(figure.end)] if figure else None
