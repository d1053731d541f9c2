"""Reads the cover table, which lists kinds of shift and how many doctors each needs on each weekday."""

import hashlib
import re
from typing import Literal

from rotaproof.errors import InputError, choices
from rotaproof.phrases import quoted
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.cells.source import naming_file_in_errors
from rotaproof.readers.keys.rows import Cells, job_of
from rotaproof.readers.text import words
from rotaproof.readers.text.times import find_ranges, parse_work, range_between
from rotaproof.readers.text.weekdays import INITIALS, days_alone, weekdays_along, weekdays_called
from rotaproof.readers.user_tables.headed import HeadedTable, headed_table
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.demand import MAX_SHIFT_TYPES, Cover, Demand
from rotaproof.rota.times import DAY, WEEKDAYS

_JOBS = {"name": "shift", "code": "shift"} | {job: job for job in ("start", "end", "times", "kind", "work")}
HEADING = "shift,start,end,Mon,Tue,Wed,Thu,Fri,Sat,Sun"
_COVER = re.compile(r"([0-9]{1,4})(?:[.,]0+)?(?:(\+|ormore)|(?:[-\u2010-\u2015]|to)([0-9]{1,4}))?")
# What people write for a number of doctors, rightly or wrongly. It does not match a time such as 08:00 or 8am.
_MEANT_AS_COVER = re.compile(
    r"(?:at least|at most|up to|min\w*|max\w*|\W+)? ?(?:\d{1,2}(?![:/]|\.\d\d| ?[ap]m)|one|two|three|four|five|six)\b.*"
    r"|y|yes|\W"
)
_FEW_DOCTORS = re.compile(r"[0-5] ?(?:[-\u2010-\u2015]|to) ?[1-6]")  # no shift is as short or as early as that


def parse_cover_table(data: bytes | str, name: str = "") -> Demand:
    """Parse a cover table from text, or from the first visible sheet of a workbook that has one.

    >>> demand = parse_cover_table("shift,start,end,Mon-Fri,Sat-Sun\\nDay,7.30,17.00,2-4,0")
    >>> demand.shifts[0].times, demand.cover[0][0].least
    ('07:30-17:00', 2)
    """
    data = data.encode(errors="replace") if isinstance(data, str) else data
    with naming_file_in_errors(name):
        table = headed_table(data, None, _is_heading).without_footnotes()
        sheet, rows, columns = table.sheet, list(table.rows), _columns(table)
        if len(rows) > MAX_SHIFT_TYPES:
            raise InputError(f"there are {len(rows):,} kinds of shift; the limit is {MAX_SHIFT_TYPES}")
        shifts: list[ShiftType] = []
        for row in rows:
            shifts.append(_shift(sheet, row, columns, shifts))
        cover = tuple(tuple(_cover(sheet, row, columns[day]) for day in WEEKDAYS) for row in rows)
        if not any(each.least for week in cover for each in week):
            raise InputError("the table asks for no shift on any day")
        return Demand(tuple(shifts), cover, name, hashlib.sha256(data).hexdigest())


def likeness_to_a_table(data: bytes) -> Literal["clear", "some", "none"]:
    """Say how far a file that could not be parsed as a cover table looks as though it was meant to be one.

    A rota can have weekdays as headings too, but it has names, codes or times under them, and not numbers.
    """
    try:
        sheet, heading, rows = headed_table(data, None, _is_heading).without_footnotes()
    except InputError:
        return "some"
    if heading is None:
        return "none"
    texts = [words.heading(text) for text in sheet.rows[heading]]
    jobs = set(map(job_of, texts))
    has_shifts = any(text.startswith("shift") and job_of(text) == "name" for text in texts)
    days = [
        column for column, text in enumerate(texts) if text in INITIALS or weekdays_called(text) or days_alone(text)
    ]
    if not days:
        has_dates = any("date" in text for text in texts)
        return "some" if has_shifts and not has_dates else "none"
    cells = [words.fold(row[column]) for row in rows.values() for column in days if column in row]
    cells = [text for text in cells if not words.is_off(text)]
    numbers = [text for text in cells if _MEANT_AS_COVER.fullmatch(text)]
    if 2 * len(numbers) < len(cells):
        return "none"
    beside = [0, *(column for column, text in enumerate(texts) if job_of(text) == "times")]
    labels = [row[column] for row in rows.values() for column in beside if column in row and column not in days]
    has_times = bool({"start", "end", "times"} & jobs) or any(
        re.search(r":|\d{4}", text) and find_ranges(words.fold(text)) for text in labels
    )
    if has_shifts or has_times or any(map(_FEW_DOCTORS.fullmatch, numbers)):
        return "clear"
    # With no column of shifts or times, 9-5 is likelier to be a shift than a range of doctors.
    return "some" if any(text.rstrip("+").isdecimal() for text in numbers) else "none"


def _is_heading(cells: Cells) -> bool:
    return sum(bool(job_of(text) or weekdays_called(text) or days_alone(text)) for text in cells.values()) > 1


def _columns(table: HeadedTable) -> dict[str, int]:
    """Return the column for each heading that we need. A heading such as 'Mon-Fri' serves for each of its days."""
    sheet, heading, _ = table
    advice = f"A cover table has the headings {HEADING}."
    if heading is None:
        raise InputError("no row has the table's headings", detail=advice)
    texts, columns = sheet.rows[heading], dict[str, int]()
    initials = [column for column, text in enumerate(texts) if text.lower() in INITIALS or weekdays_called(text)]
    weekdays = dict(zip(initials, weekdays_along([texts[column] for column in initials]), strict=True))
    for column in table.columns(advice):
        text, place, job = texts[column], sheet.address(heading, column), job_of(texts[column])
        weekday = weekdays.get(column)
        days = days_alone(text) if weekday is None else [weekday]
        if not days and job not in _JOBS:
            if words.heads_total(text):
                continue
            raise InputError(f"unknown heading {quoted(text, 40)}", place=place, detail=advice)
        names = [WEEKDAYS[day] for day in days] if days else [_JOBS[job]]
        for name in names:
            if columns.setdefault(name, column) != column:
                raise InputError(f"the heading {quoted(text)} comes twice", place=place)
    needed = ["shift", "start", "end", *WEEKDAYS]
    if "times" in columns and "start" not in columns:
        needed = ["shift", *WEEKDAYS]
    if missing := [name for name in needed if name not in columns]:
        raise InputError(f"there is no column for {', '.join(missing)}", detail=advice)
    return columns


def _shift(sheet: Sheet, row: int, columns: dict[str, int], earlier: list[ShiftType]) -> ShiftType:
    name, start, end, both, kind, work = (
        sheet.text(row, columns[heading]) if heading in columns else ""
        for heading in ("shift", "start", "end", "times", "kind", "work")
    )
    place = sheet.row_address(row)
    if not name:
        raise InputError("the shift has no name", place=place)
    if "start" in columns:
        times = range_between(start, end)
        written = f"'{start[:40]}' to '{end[:40]}' are"
    else:
        ranges = find_ranges(words.fold(both))
        times = ranges[0].times if len(ranges) == 1 else None
        written = f"{quoted(both)} is"
    if times is None or times.guessed or times.start >= DAY:
        raise InputError(
            f"{written} not the times of a shift",
            place=place,
            detail="Write them on the 24-hour clock, as 20:00 and 08:30.",
        )
    kinds = [Kind.SHIFT.value, Kind.ON_CALL.value]
    kind = kind.lower().replace(" ", "-") or Kind.SHIFT
    if kind not in kinds:
        raise InputError(f"unknown kind '{kind[:40]}'", place=place, detail=choices(kind, kinds))
    minutes = parse_work(work) if work else 0
    if minutes is None or minutes > (times.length if kind == Kind.ON_CALL else 0):
        raise InputError(
            f"'{work[:40]}' cannot be the expected work of {name}",
            place=place,
            detail="Only an on-call period has expected work: a duration such as 4h, no longer than the period.",
        )
    shift = ShiftType(name, times.start, times.length, Kind(kind), minutes)
    if any(other.name.lower() == name.lower() for other in earlier):
        raise InputError(f"there are two shifts called '{name}'", place=place)
    return shift


def _cover(sheet: Sheet, row: int, column: int) -> Cover:
    text, place = sheet.text(row, column), sheet.address(row, column)
    written = words.fold(text).replace(" ", "")
    if re.fullmatch(r"\d(?:\.\d{1,20})?e\+?0*\d", written):  # a number cell in the scientific format
        written = f"{float(written):g}"
    match = _COVER.fullmatch("0" if words.is_off(text) and written != "x" else written)
    if not match:
        cause = f"'{text[:40]}' is not a number of doctors" if text else "the number of doctors is missing"
        advice = "Write a number (0 for none), a range such as 2-4, or a minimum such as 3+."
        if re.match(r"\d{4}-\d\d-\d\d|\d+-[a-z]{3}", text.lower()):
            advice += " If a spreadsheet turned a range into a date, write it as '2 to 4'."
        raise InputError(cause, place=place, detail=advice)
    least = int(match[1])
    most = None if match[2] else int(match[3] or match[1])
    if most is not None and most < least:
        raise InputError(f"the range '{text}' runs backwards", place=place)
    return Cover(least, most)
