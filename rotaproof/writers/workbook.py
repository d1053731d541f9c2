"""Writes rotas as an xlsx workbook: a grid with dates down and people across, and a sheet of each person's period."""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import datetime
from itertools import cycle
from typing import Any

from rotaproof.errors import InputError
from rotaproof.rota import Rota, ShiftType
from rotaproof.rota.days import cell_text
from rotaproof.rota.times import DAY, SATURDAY, WEEKDAYS, format_clock, format_duration, format_time, to_datetime
from rotaproof.writers.canonical import formula_escaped, period_kind

_MOST_PEOPLE = 16_000  # a sheet has 16,384 columns
_MOST_CELLS = 10_000_000  # so that the readers take it back
_FIRST_DATE_CELL = datetime(1900, 3, 1)  # spreadsheets miscount the days before it
_CODE = re.compile(
    r"(?!(?:off|leave|blank|empty|key|codes?|legend|mon|tue|wed|thu|fri|sat|sun)$)[^\W\d_].{0,39}(?<![=:])", re.I
)
_COLOURS = ("#D9D2E9", "#FCE5CD", "#D9EAD3", "#CFE2F3", "#FFF2CC", "#F4CCCC", "#D0E0E3")
_STYLES: dict[str, dict[str, object]] = {
    "heading": {"bold": True, "bottom": 1, "quote_prefix": True},
    "weekday": {"num_format": "d mmm yyyy", "align": "left", "valign": "top"},
    "weekend": {"num_format": "d mmm yyyy", "align": "left", "valign": "top", "bg_color": "#E7E6E6"},
    "entry": {"text_wrap": True, "valign": "top"},
    "name": {"quote_prefix": True},
}


def to_xlsx(rotas: Iterable[Rota], *, shifts: Iterable[ShiftType] = ()) -> bytes:
    """Return the rotas as the bytes of a workbook.

    A duty that is one of the `shifts` is written by its name, and a further sheet gives the key to those names.
    """
    import xlsxwriter

    rotas, key = tuple(rotas), [shift for shift in shifts if _can_be_a_code(shift)]
    days = _days_of(rotas)
    if len(rotas) > _MOST_PEOPLE or len(rotas) * len(days) > _MOST_CELLS:
        raise InputError(
            f"{len(rotas):,} people over {len(days):,} days are too many for a grid",
            detail=f"A grid can have up to {_MOST_PEOPLE:,} people and {_MOST_CELLS:,} cells. Save a CSV instead.",
        )
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2001, 1, 1)})  # the same rotas give the same bytes
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        colours = (book.add_format(_STYLES["entry"] | {"bg_color": each}) for each in cycle(_COLOURS))
        named = dict(zip(key, colours, strict=False))
        _write_grid(book.add_worksheet("Rota"), styles, rotas, days, named)
        if named:
            _write_key(book.add_worksheet("Key"), styles, named)
        _write_periods(book.add_worksheet("Periods"), styles, rotas)
    return file.getvalue()


def _days_of(rotas: tuple[Rota, ...]) -> range:
    moments = [moment for rota in rotas for moment in (rota.start, rota.end - 1)]
    moments += [entry.start for rota in rotas for entry in rota.entries[:1] + rota.entries[-1:]]
    return range(min(moments, default=0) // DAY, max(moments, default=-1) // DAY + 1)


def _write_grid(
    sheet: Any, styles: dict[str, Any], rotas: tuple[Rota, ...], days: range, named: dict[ShiftType, Any]
) -> None:
    for column, heading in enumerate(("Date", "Day", *map(_name, rotas))):
        sheet.write_string(0, column, heading, styles["heading"])
    for row, day in enumerate(days, 1):
        style, midnight = styles["weekday" if day % 7 < SATURDAY else "weekend"], to_datetime(day * DAY)
        sheet.write(row, 0, midnight if midnight >= _FIRST_DATE_CELL else str(midnight.date()), style)
        sheet.write_string(row, 1, WEEKDAYS[day % 7][:3], style)
    for column, rota in enumerate(rotas, 2):
        cells, codes = _cells(rota, days), _codes(rota, named)
        if named:
            cells = dict.fromkeys(range(rota.start // DAY, rota.end // DAY), "Off") | cells
        cells |= {day: shift.name for day, shift in codes.items()}
        widest = max(map(len, [rota.person, *"\n".join(cells.values()).splitlines()]))
        sheet.set_column(column, column, min(max(widest, 11) + 2, 45))
        for day, text in cells.items():
            style = named[codes[day]] if day in codes else styles["entry"]
            sheet.write_string(day - days.start + 1, column, text, style)
    sheet.set_column(0, 0, 13)
    sheet.set_column(1, 1, 6)
    sheet.freeze_panes(1, 2)
    sheet.repeat_rows(0)


def _write_key(sheet: Any, styles: dict[str, Any], named: dict[ShiftType, Any]) -> None:
    sheet.write_row(0, 0, ("code", "start", "end", "kind", "work"), styles["heading"])
    for row, (shift, style) in enumerate(named.items(), 1):
        sheet.write_string(row, 0, shift.name, style)
        times = format_clock(shift.start), format_clock(shift.start + shift.length)
        sheet.write_row(row, 1, (*times, shift.kind.value, format_duration(shift.work) if shift.work else ""))
    sheet.set_column(0, 0, 20)


def _can_be_a_code(shift: ShiftType) -> bool:
    """Return whether a shift can be written by its name.

    Any other shift is written by its times, so that it is not read back as something else.
    """
    return shift.length <= DAY and bool(_CODE.fullmatch(shift.name))


def _codes(rota: Rota, shifts: Iterable[ShiftType]) -> dict[int, ShiftType]:
    """Return the shift for each day whose only entry is one of these shifts."""
    by_name = {shift.name: shift for shift in shifts}
    entries_on = Counter(entry.start // DAY for entry in rota.entries)
    codes = {}
    for entry in rota.entries:
        day, shift = entry.start // DAY, by_name.get(entry.label)
        if entries_on[day] == 1 and shift and shift.on(day).bare == entry.bare:
            codes[day] = shift
    return codes


def _write_periods(sheet: Any, styles: dict[str, Any], rotas: tuple[Rota, ...]) -> None:
    sheet.write_row(0, 0, ("person", "start", "end", "kind"), styles["heading"])
    for row, rota in enumerate(rotas, 1):
        sheet.write_string(row, 0, _name(rota), styles["name"])
        sheet.write_row(row, 1, (format_time(rota.start), format_time(rota.end), period_kind(rota)))
    sheet.set_column(0, 2, 20)


def _name(rota: Rota) -> str:
    """Return a person's name for a text cell.

    Such a cell is never run as a formula, so a name needs an apostrophe only if the readers would take one off it.
    """
    return formula_escaped(rota.person) if rota.person.startswith("'") else rota.person


def _cells(rota: Rota, days: range) -> dict[int, str]:
    """Return the text of each day's cell. A day that lies wholly inside an earlier entry says "(continued)"."""
    starting = defaultdict(list)
    cells: dict[int, str] = {}
    for entry in rota.entries:
        starting[entry.start // DAY].append(entry)
        cells |= dict.fromkeys(range(entry.start // DAY + 1, min(entry.end // DAY, days.stop)), "(continued)")
    return cells | {day: cell_text(entries) for day, entries in starting.items()}
