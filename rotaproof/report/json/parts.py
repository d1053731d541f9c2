"""The pieces that the JSON reports share."""

import json
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

from rotaproof.evaluation import Breach, Figure
from rotaproof.readers import RotaFile
from rotaproof.results.checking import RuleResult
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.demand import Demand
from rotaproof.rota.times import format_clock, format_time

Json = dict[str, Any]
Files = Mapping[Rota, Path]  # where rotas were saved

FORMAT = 1
_MOST_TO_INDENT = 300_000


def dumps(document: Json) -> str:
    """Return JSON text with the format version added. A large document is not indented, since that is slow."""
    whole = {"format": FORMAT, **document}
    text = json.dumps(whole, allow_nan=False, check_circular=False)
    return (json.dumps(whole, indent=2) if len(text) <= _MOST_TO_INDENT else text) + "\n"


def number(value: Fraction | int | None) -> int | float | None:
    """Convert an exact value to a whole number if it is one, and otherwise to a float."""
    if value is None:
        return None
    return value.numerator if value.denominator == 1 else float(value)


def entry_json(entry: Entry) -> Json:
    """Describe a shift, an on-call period or some leave."""
    work = {"work": entry.work} if entry.kind is Kind.ON_CALL else {}
    return {"start": format_time(entry.start), "end": format_time(entry.end), "kind": entry.kind.value, **work}


def period_json(rota: Rota) -> Json:
    """Give a rota's period, and whether it repeats."""
    return {"period": [format_time(rota.start), format_time(rota.end)], "repeats": rota.repeats}


def rota_json(rota: Rota, files: Files | None = None) -> Json:
    """Describe a rota's period and entries, with its `file` if it was saved."""
    saved = {"file": str(files[rota])} if files and rota in files else {}
    return {**saved, **period_json(rota), "entries": [entry_json(entry) for entry in rota.entries]}


def cover_json(demand: Demand) -> Json:
    """Describe a table of cover, and how it was worked out if it came from a rota."""
    shifts = [
        {
            "shift": shift.name,
            "start": format_clock(shift.start),
            "end": format_clock(shift.start + shift.length),
            "kind": shift.kind.value,
            "work": shift.work,
            "days": [cover._asdict() for cover in week],
        }
        for shift, week in zip(demand.shifts, demand.cover, strict=True)
    ]
    return {"inferred": demand.is_inferred, "shifts": shifts, "notes": demand.notes, "warnings": demand.warnings}


def source_json(source: RotaFile) -> Json:
    """Describe a rota file, and how it was understood."""
    return {"name": source.name, "sha256": source.sha256, "summary": source.summary, "warnings": source.warnings}


def file_json(name: str) -> Json:
    """Name the file that has a person's rota. The object is empty if the result was not made from files."""
    return {"file": name} if name else {}


def unread_json(unread: Iterable[tuple[str, str]]) -> list[Json]:
    """List each file that could not be read, with its error."""
    return [{"file": file, "message": error} for file, error in unread]


def figure_json(figure: Figure | None) -> Json:
    """Describe a figure and its limit. `found` is null if it is unbounded, and all are null if there is no figure."""
    if figure is None:
        return {"found": None, "limit": None, "unit": None}
    working = {"working": figure.working} if figure.shown.working else {}
    return {"found": number(figure.found), "limit": number(figure.limit), "unit": figure.unit.value, **working}


def breach_json(breach: Breach) -> Json:
    """Describe a breach: its interval, its figure and limit, and the cells that make it."""
    return {
        "start": format_time(breach.start),
        "end": format_time(breach.end),
        **figure_json(breach.figure),
        "message": breach.message,
        "cells": [entry.cell for entry in breach.entries if entry.cell],
    }


def rule_json(result: RuleResult) -> Json:
    """Describe one rule's verdict on one rota."""
    return {
        "rule": result.rule.name,
        "reading": result.rule.reading,
        "verdict": result.verdict,
        **figure_json(result.figure),
        "breaches": [breach_json(breach) for breach in result.breaches],
    }
