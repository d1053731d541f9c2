"""Writes rotas as the canonical CSV, which has a row for each person's period and a row for each entry."""

import csv
import io
import re
from collections.abc import Iterable
from functools import cache

from rotaproof.rota import Kind, Rota
from rotaproof.rota.times import format_duration, format_time

_FORMULA = re.compile(r"'*[=+\-@]")


def to_csv(rotas: Iterable[Rota]) -> str:
    """Return the rotas as the text of a canonical CSV. It has a `work` column only if somebody is on call.

    >>> from rotaproof.rota import Entry
    >>> from rotaproof.rota.times import DAY, HOUR
    >>> print(to_csv([Rota("Ash", 0, 7 * DAY, (Entry(9 * HOUR, 17 * HOUR),))]), end="")
    person,start,end,kind
    Ash,2001-01-01 00:00,2001-01-08 00:00,period
    Ash,2001-01-01 09:00,2001-01-01 17:00,shift
    """
    rotas = tuple(rotas)
    headings = ["person", "start", "end", "kind"]
    if any(entry.kind is Kind.ON_CALL for rota in rotas for entry in rota.entries):
        headings.append("work")
    width = len(headings)
    time = cache(format_time)
    text = io.StringIO()
    write = csv.writer(text, lineterminator="\n").writerow
    write(headings)
    for rota in rotas:
        name = formula_escaped(rota.person)
        write((name, time(rota.start), time(rota.end), period_kind(rota), "")[:width])
        for entry in rota.entries:
            work = format_duration(entry.work) if entry.kind is Kind.ON_CALL else ""
            write((name, time(entry.start), time(entry.end), entry.kind.value, work)[:width])
    return text.getvalue()


def period_kind(rota: Rota) -> str:
    """Return the word that files use for a rota's period: "cycle" if the rota repeats, and otherwise "period"."""
    return "cycle" if rota.repeats else "period"


def formula_escaped(name: str) -> str:
    """Put an apostrophe before a name that a spreadsheet would run as a formula. The readers take it off again.

    >>> formula_escaped("=Ash"), formula_escaped("Birch")
    ("'=Ash", 'Birch')
    """
    return f"'{name}" if _FORMULA.match(name) else name
