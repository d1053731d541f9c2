"""The JSON of `prove`, `repair` and `generate`."""

from pathlib import Path

from rotaproof.report.json.check import check_json
from rotaproof.report.json.parts import Files, Json, cover_json, entry_json, rota_json
from rotaproof.report.wording import duties, new_rotas, repairs, slips
from rotaproof.results.planning import Change, Clash, Generation, Proof, Repair, SafeOverrun, SlipBreach
from rotaproof.rota.times import WEEKDAYS
from rotaproof.rota.workload import workload


def proof_json(proof: Proof, files: Files) -> Json:
    """Describe a proof: all that a check gives, and more if shifts were allowed to overrun."""
    document: Json = check_json(proof.check) | {
        "message": slips.answer(proof).text,
        "scope": slips.scope(proof),
    }
    allowed = proof.slips
    if allowed.any or allowed.most:
        document["slips"] = {"overrun": allowed.overrun, "early": allowed.early, "most": allowed.most}
    for person, margin in zip(document["people"], proof.margins, strict=True):
        if allowed.any:
            person["slip_breaches"] = [_slip_json(breach, files) for breach in margin.breaches]
        if margin.safe_overrun:
            person["safe_overrun"] = _overrun_json(margin.safe_overrun, files)
    return document


def _slip_json(breach: SlipBreach, files: Files) -> Json:
    return {
        "rule": breach.result.rule.name,
        "minutes": breach.size,
        "smallest": breach.smallest,
        "message": slips.slip_breach(breach),
        "changes": [_change_json(each) for each in breach.changes],
        "file": _path(files.get(breach.rota)),
    }


def _overrun_json(answer: SafeOverrun, files: Files) -> Json:
    return {
        "status": answer.status,
        "minutes": answer.minutes,
        "message": slips.safe_overrun(answer),
        "beyond": _slip_json(answer.beyond, files) if answer.beyond else None,
    }


def _change_json(change: Change) -> Json:
    return {
        "kind": change.kind,
        "person": change.person,
        "to": change.to,
        "before": entry_json(change.before),
        "after": entry_json(change.after) if change.after else None,
        "cell": change.before.cell or None,
        "message": duties.change_sentence(change),
    }


def _path(file: Path | None) -> str | None:
    return str(file) if file else None


def repair_json(result: Repair, file: Path | None) -> Json:
    """Describe a repair, which was saved as `file`."""
    return {
        "status": result.status,
        "message": repairs.answer(result).text,
        "spec": result.before.rules.name,
        "every_reading": result.before.every_reading,
        "scope": result.scope,
        "swaps": result.swaps,
        "fair": result.fair,
        "hours": [{**each._asdict(), "net": each.net} for each in result.hours],
        "at_least": result.at_least,
        "clash": {"rules": result.clash} if result.clash else None,
        "changes": [_change_json(each) for each in result.changes],
        "depends_on_reading": bool(result.after and any(each.alternatives for each in result.after.people)),
        "remarks": repairs.remarks(result),
        "file": _path(file),
    }


def generation_json(result: Generation, file: Path | None) -> Json:
    """Describe a new rota, which was saved as `file`, or the clash that rules one out."""
    return {
        "status": result.status,
        "message": new_rotas.answer(result).text,
        "spec": result.rules.name,
        "every_reading": result.every_reading,
        "scope": result.scope,
        "weeks": result.weeks,
        "cover": cover_json(result.demand),
        "grid": [[shift.name if shift else None for shift in week] for week in result.grid],
        "blemishes": result.blemishes._asdict() if result.blemishes else None,
        "clash": _clash_json(result.clash) if result.clash else None,
        "file": _path(file),
        **(rota_json(result.rota) if result.rota else {}),
        **(_dated_json(result) if result.dated else {}),
    }


def _dated_json(result: Generation) -> Json:
    people = [{"person": rota.person, **rota_json(rota), **workload(rota)._asdict()} for rota in result.rotas]
    return {"people": people, "remarks": new_rotas.doctor_remarks(result)}


def _clash_json(clash: Clash) -> Json:
    needs = [{"shift": n.shift.name, "weekday": WEEKDAYS[n.weekday], **n.cover._asdict()} for n in clash.needs]
    return {
        "weeks": clash.weeks,
        "rules": clash.rules,
        "demands": needs,
        "doctors": clash.doctors,
        "minimal": clash.minimal,
    }
