"""Reads a canonical CSV quickly, by streaming its rows and keeping no table.

It takes only what is beyond doubt. Anything else, errors included, is left to `layouts.duty_rows`.
"""

import csv
import re
from collections.abc import Callable
from datetime import datetime
from operator import itemgetter

from rotaproof.readers.cells.delimited import lines_of
from rotaproof.readers.entries.contents import UNNAMED, FileContents, Period
from rotaproof.readers.text.times import WORK_IN_MINUTES, parse_work
from rotaproof.rota import Entry, Kind
from rotaproof.rota.times import to_minute

NAME = "a list of duties (canonical CSV)"
COLUMNS = ("person", "start", "end", "kind", "work")
_KINDS = {kind.value: kind for kind in Kind}
_TIME = re.compile(r"(?:19|20|21)\d\d-\d\d-\d\d[ T]\d\d:\d\d(?::00)?")
_PROGRESS_ROWS = 200_000


class _Minutes(dict[str, int]):
    """A cache from the text of a time to its minute, so that each is parsed once and its uses share one integer."""

    def __missing__(self, text: str) -> int:
        if not _TIME.fullmatch(text):
            raise ValueError(text)
        minute = self[text] = to_minute(datetime.fromisoformat(text))
        return minute


def read_canonical(text: str, progress: Callable[[str], None] | None) -> FileContents | None:
    """Return the contents of a canonical CSV, or None if the text is anything else or has a mistake in it."""
    header = text[:200].partition("\n")[0].lower()
    delimiter = next((mark for mark in ",;\t" if mark in header), ",")
    columns = [heading.strip(' "') for heading in header.split(delimiter)]
    if not {"start", "end"} <= set(columns) <= set(COLUMNS) or len(set(columns)) < len(columns):
        return None
    try:
        return _read_rows(text, delimiter, columns, progress)
    except (ValueError, KeyError, csv.Error):
        return None


def _read_rows(text: str, delimiter: str, columns: list[str], progress: Callable[[str], None] | None) -> FileContents:
    found = FileContents()
    found.exact = True
    found.layouts[NAME] = None
    width = len(columns)
    absent = [column for column in COLUMNS if column not in columns]
    padding = [{"person": UNNAMED, "kind": "shift", "work": ""}[column] for column in absent]
    pick = itemgetter(*((columns + absent).index(column) for column in COLUMNS))
    minutes, new_entry = _Minutes(), tuple.__new__
    rows = csv.reader(lines_of(text), delimiter=delimiter, strict=True)
    next(rows)
    current, name, entries = None, "", list[Entry]()
    for row in rows:
        line = rows.line_num
        if line % _PROGRESS_ROWS == 0 and progress:
            progress(f"Read {line:,} rows")
        if len(row) != width:
            if row:
                raise ValueError(row)
            continue
        person, start, end, kind, work = pick(row + padding)
        if person != current:
            current, name = person, found.person(person)
            entries = found.entries[name]
            if not name or name.startswith("#"):
                raise ValueError(row)
        if kind in ("period", "cycle"):
            found.set_period(name, Period(minutes[start], minutes[end], kind == "cycle"), f"line {line}")
            continue
        expected = _work(work, found) if work or kind == "on-call" else 0
        entries.append(new_entry(Entry, (minutes[start], minutes[end], _KINDS[kind], expected, f"line {line}", "")))
    return found


def _work(text: str, found: FileContents) -> int:
    work = parse_work(text)
    if work is None or (text.isdigit() and 0 < work <= 24):
        raise ValueError(text)
    if text.isdigit() and work:
        found.assume(WORK_IN_MINUTES)
    return work
