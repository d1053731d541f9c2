"""The furthest that a figure can go."""

from rotaproof.evaluation import Figure
from rotaproof.report import wording
from rotaproof.report.json.compare import explanation_json, scope_json
from rotaproof.report.json.parts import Files, Json, rota_json
from rotaproof.results.extremes import Worst
from rotaproof.rota.times import format_time


def worst_json(result: Worst, files: Files) -> Json:
    return {
        "status": result.status,
        "message": wording.worst(result),
        "spec": result.rules.name,
        "measure": result.measure,
        "unit": result.unit.value,
        "highest": result.highest,
        "value": result.value,
        "bound": result.bound,
        "scope": scope_json(result.scope),
        "needs": result.needs,
        **explanation_json(result.claim),
        "reached": _reached(result.figure),
        "file": None,
        **(rota_json(result.rota, files) if result.rota else {}),
        "workable": _workable_json(result, files),
    }


def _workable_json(result: Worst, files: Files) -> Json | None:
    if not (found := result.workable):
        return None
    return {
        "message": wording.workable_extreme(result),
        "value": found.value,
        "is_furthest": found.is_furthest,
        "reached": _reached(found.figure),
        **(rota_json(found.rota, files) if found.rota else {}),
    }


def _reached(figure: Figure | None) -> list[str] | None:
    return [format_time(figure.start), format_time(figure.end)] if figure else None
