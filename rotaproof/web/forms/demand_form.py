"""The part of a form that says what cover a department needs: a table with a row for each kind of shift."""

import hashlib
import re
from dataclasses import replace
from typing import Any

from rotaproof.errors import InputError
from rotaproof.messages import for_page
from rotaproof.phrases import quoted
from rotaproof.readers.text.times import parse_work, range_between
from rotaproof.readers.user_tables.demand import parse_cover_table
from rotaproof.rota import Kind
from rotaproof.rota.demand import Cover, Demand
from rotaproof.rota.times import DAY, NOON, WEEKDAYS, format_clock, format_duration
from rotaproof.web.forms.fields import Errors, Form, beside
from rotaproof.web.forms.tables import Row, as_csv, put_rows, row_errors, rows_in
from rotaproof.web.forms.values import (
    hours_or_minutes,
    parse_clock,
    parse_count,
    parse_length,
    refuse_doubtful_decimal,
    two_meanings,
)

_DAYS = tuple(day[:3] for day in WEEKDAYS)
COLUMNS = ("shift", "start", "end", *_DAYS, "work")  # a row with expected work is on call
BLANK: Row = ("",) * len(COLUMNS)
_ORIGIN = ("notes", "caveats", "warnings", "people")
_VALID_ROW = {"shift": "Day", "start": "09:00", "end": "17:00", **dict.fromkeys(_DAYS, "1"), "work": ""}


def demand_rows(form: Form) -> list[Row]:
    """Return the rows of the table that are not empty."""
    return [row for row in rows_in(form, "demand", COLUMNS) if any(row)]


def typed_demand(form: Form, errors: Errors) -> Demand | None:
    """Return the cover that the table asks for, or None after adding its mistakes to `errors`."""
    rows: list[Row] = []
    names: set[str] = set()
    has_mistakes = False
    for number, row in enumerate(demand_rows(form)):
        typed = dict(zip(COLUMNS, row, strict=True))
        with row_errors("demand", number, errors) as mistakes:
            if not typed["shift"]:
                mistakes["shift"] = InputError("give this shift a name")
            elif typed["shift"].lower() in names:
                mistakes["shift"] = InputError(f"there are two shifts called {quoted(typed['shift'])}")
            names.add(typed["shift"].lower())
            rows.append(_standard_row(typed, mistakes))
        has_mistakes = has_mistakes or bool(mistakes)
    if not has_mistakes and "demand" not in errors:  # an error in the file that was to fill the table comes first
        with beside("demand", errors):
            return replace(_parse_rows(rows), **origin(form))
    return None


def origin(form: Form) -> dict[str, Any]:
    """Return the fields of a `Demand` that say which rota the table came from, unless it has been changed since."""
    if form.get("demand.digest") != _digest(form):
        return {}
    lists = {name: tuple(form.getlist(f"demand.{name}")) for name in _ORIGIN}
    return {**lists, "name": form.get("demand.name", "")}


def _digest(form: Form) -> str:
    return hashlib.sha256(ascii(demand_rows(form)).encode()).hexdigest()


def _standard_row(typed: dict[str, str], mistakes: Errors) -> Row:
    """Return a row as a demand file would have it, and add the mistakes in its cells to `mistakes`."""
    cells = dict(typed)
    cells["start"], cells["end"] = _standard_times(typed["start"], typed["end"], mistakes)
    for day in _DAYS:
        with beside(day, mistakes):
            cells[day] = _standard_cover(typed[day])
    if typed["work"]:
        with beside("work", mistakes):
            cells["work"] = _standard_work(typed["work"], cells["start"], cells["end"])
    return tuple(cells.values())


def _standard_times(start: str, end: str, mistakes: Errors) -> tuple[str, str]:
    """Return a shift's times in a form that leaves no doubt about morning and afternoon, or record why not."""
    typed = {"start": start, "end": end}
    on_the_clock = {}
    for column, text in typed.items():
        with beside(column, mistakes):
            on_the_clock[column] = parse_clock(text)
    if len(on_the_clock) < len(typed):
        return start, end
    likeliest = range_between(start, end)
    if likeliest is None or likeliest.start >= DAY:
        mistakes["start"] = InputError(f"a shift cannot start at {quoted(start)}", detail="Write midnight as 00:00.")
        return start, end
    if not likeliest.guessed:
        return start, end
    # A guess is safe if it rests on an am or pm and agrees with the 24-hour clock, as it does for 7.30 to 7.30pm.
    guesses = {"start": likeliest.start, "end": likeliest.start + likeliest.length}
    has_am_or_pm = re.search("[ap]|noon|mid", f"{start} {end}".lower())
    for column, minutes in on_the_clock.items():
        agrees = (guesses[column] - minutes) % DAY == 0
        if not agrees or (column == "end" and not has_am_or_pm):
            morning, evening = format_clock(minutes % NOON), format_clock(minutes % NOON + NOON)
            mistakes[column] = two_meanings(typed[column], "am or pm", morning, evening)
    return format_clock(guesses["start"]), format_clock(guesses["end"])


def _standard_cover(text: str) -> str:
    """Return the number of doctors that a day needs, as a demand file would have it."""
    cover = re.sub(r"(?i)\s*(?:doctors?|people|person)\b", "", text) or text
    cover = re.sub(r"(?i)^at least\s*([0-9]+)$", r"\1+", cover)
    if not re.fullmatch(r"[0-9]{1,4}\+?", cover):
        try:
            _parse_rows([tuple((_VALID_ROW | {"Mon": cover}).values())])
        except InputError as error:
            raise InputError(error.cause, detail=error.detail) from None  # its place is in a file that nobody sees
    return cover


def _standard_work(text: str, start: str, end: str) -> str:
    """Return the work expected in an on-call period, as a demand file would have it."""
    minutes = parse_work(text)
    if minutes is None:
        minutes = parse_length(text)
    elif text.isdecimal() and 0 < minutes <= 24:  # in a file that is minutes, but people mean hours by it
        raise hours_or_minutes(minutes)
    else:
        refuse_doubtful_decimal(text)
    period = range_between(start, end)
    if period and minutes > period.length:
        raise InputError(f"{quoted(text)} is more work than fits in this on-call period")
    return format_duration(minutes)


def _parse_rows(rows: list[Row]) -> Demand:
    with_kinds = []
    for row in rows:
        is_on_call = bool(row[COLUMNS.index("work")])
        with_kinds.append((*row, Kind.ON_CALL if is_on_call else Kind.SHIFT))
    return replace(parse_cover_table(as_csv((*COLUMNS, "kind"), with_kinds)), name="the table of cover")


def parse_doctors(text: str) -> int:
    """Return the number of doctors on a rolling rota, which is also its number of weeks."""
    from rotaproof.queries.generate import MAX_WEEKS

    doctors = parse_count(text, "doctors, people or weeks")
    if doctors > MAX_WEEKS:
        raise InputError(f"a rolling rota can have at most {MAX_WEEKS} doctors, not {doctors:,}")
    return doctors


def put_demand(form: Form, demand: Demand) -> None:
    """Put a table's rows in the form, in place of those that were there, with any notes on the rota behind them."""
    rows = []
    for shift, week in zip(demand.shifts, demand.cover, strict=True):
        start, end = format_clock(shift.start), format_clock(shift.start + shift.length)
        work = format_duration(shift.work) if shift.kind is Kind.ON_CALL else ""
        rows.append((shift.name, start, end, *map(_format_cover, week), work))
    for number, (typed, loaded) in enumerate(zip(_parse_rows(rows).shifts, demand.shifts, strict=True), 1):
        if typed != loaded:
            raise InputError(
                f"this table cannot show row {number}, {loaded.name}, as the file has it", file=demand.name
            )
    put_rows(form, "demand", COLUMNS, rows)
    form["demand.digest"] = _digest(form) if demand.is_inferred else ""
    form["demand.name"] = demand.name
    for name in _ORIGIN:
        form.setlist(f"demand.{name}", list(map(for_page, getattr(demand, name))))


def _format_cover(cover: Cover) -> str:
    if cover.most is None:
        return f"{cover.least}+"
    if cover.most > cover.least:
        return f"{cover.least}-{cover.most}"
    return str(cover.least)
