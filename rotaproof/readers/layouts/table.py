"""Defines what every layout gives: a table that knows its cells and dates, and can be read once the key is known."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from datetime import date

from rotaproof.errors import InputError
from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.readers.cells.sheet import Position, Sheet
from rotaproof.readers.entries.cell_index import block_at
from rotaproof.readers.entries.collector import Collector, DayCell
from rotaproof.readers.entries.contents import Period
from rotaproof.readers.layouts.date_resolution import DateCell, Series
from rotaproof.readers.ledger import CellClaim, CellRole
from rotaproof.readers.maps.places import Lines
from rotaproof.readers.text.times import join_cells
from rotaproof.rota.times import DAY, format_day, to_minute

_NOMINAL_MONDAY = date(2001, 1, 1)


class RotaTable(ABC):
    """A table that has been placed on a sheet. It knows which cells it claims and which dates it has."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet  # which may be the user's with rows for columns
        self.claims: list[CellClaim] = []
        self.marks: dict[Position, CellRole] = {}  # cells whose role is found only when the table is read
        self.dates: Sequence[DateCell] = ()  # none in a rota that repeats
        self.title = ""

    @property
    def series(self) -> Series:
        """The table's dates, with the titles that may give their year."""
        return Series(self.dates, self.sheet.name, self.title)

    def claim(self, role: CellRole, rows: Iterable[int | None], columns: Iterable[int | None]) -> None:
        """Record the role of the cells where these rows and columns cross. Any that is None is passed over."""
        down = {row for row in rows if row is not None}
        across = {column for column in columns if column is not None}
        if self.sheet.flipped:
            down, across = across, down
        self.claims.append(CellClaim(role, down, across))

    def mark(self, role: CellRole, rows: Iterable[int], columns: Sequence[int]) -> None:
        """Give a role to the cells where these rows and columns cross, overriding any claim."""
        self.marks |= dict.fromkeys(block_at(self.sheet, rows, columns).positions, role)

    @abstractmethod
    def read(self, days: Sequence[int], collector: Collector) -> None:
        """Give the table's entries to the collector. `days` holds the day number of each of `dates`."""


class MisfitError(InputError):
    """The sheet has nothing where its map has a table."""

    def __init__(self, sheet: Sheet, what: str, lines: Lines) -> None:
        super().__init__(
            f"the map has {what} in {lines}, but there are none there",
            place=sheet.name if sheet.prefix else "",
            detail=Message(
                "If the file has changed shape, correct the map, or ",
                ByMedium(terminal="make another with read --save-map", page="go back to Rotaproof's own"),
                ".",
            ),
        )


def day_cell(sheet: Sheet, day: int, rows: Sequence[int], columns: Sequence[int]) -> DayCell:
    """Return one person's cell for one day, joining the texts if the day is spread over several cells."""
    row, column = rows[0], columns[0]
    if len(rows) == len(columns) == 1:
        text = sheet.text(row, column)
    else:
        distinct = dict.fromkeys(sheet.origin(r, c) for r in rows for c in columns)  # a merged cell counts once
        origins = [cell for cell in distinct if sheet.own_text(*cell)]
        text = join_cells([sheet.own_text(*cell) for cell in origins])
        if origins:
            top, left = origins[0]
            row, column = max(row, top), max(column, left)
    return DayCell(day, text, sheet.address(row, column), not text and (row, column) in sheet.coloured)


def title_above(sheet: Sheet, row: int, since: int = 0, width: int | None = None) -> list[str]:
    """Return the cells of the few rows above a table, except for any rows as full as a table's own."""
    rows = (list(filter(None, cells[:width])) for cells in sheet.rows[max(since, row - 6) : max(row, 0)])
    return [text for cells in rows if is_title(cells) for text in cells]


def is_title(cells: list[str]) -> bool:
    """Return whether a row's filled cells are few enough, with few enough numbers, to be a title."""
    return len(cells) <= 6 and sum(map(str.isdecimal, cells)) < 2


def cycle_start(first_weekday: int, collector: Collector, stated: int | None = None) -> int:
    """Return the day on which to start a rota that has weekdays but no dates, so that Monday stays Monday."""
    options, found = collector.options, collector.found
    if stated is not None:
        return stated
    if options.start:
        day = to_minute(options.start) // DAY
        day -= (day - first_weekday) % 7
        found.assume(f"The first week was taken to start on {format_day(day * DAY, year=True)}.")
        return day
    if options.end:
        raise InputError(Message("this rota has no dates, so ", Setting.TO, " needs ", Setting.FROM, " as well"))
    found.dated = False
    day = to_minute(_NOMINAL_MONDAY) // DAY + first_weekday
    found.assume(
        Message(
            f"The rota has no dates, so it is shown as if it started on {format_day(day * DAY, year=True)}. "
            "You can give its real first day with ",
            Setting.FROM,
            ".",
        )
    )
    return day


def set_cycle(names: Iterable[str], first: int, days: int, place: str, collector: Collector) -> None:
    """Give each of these people a period that starts on day `first` and repeats after so many days."""
    for name in names:
        collector.found.set_period(collector.found.person(name), Period(first * DAY, (first + days) * DAY, True), place)
