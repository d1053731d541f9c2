"""Records which cells of a file hold whose duty on which day, so that a change can be written back."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rotaproof.readers.cells.sheet import Position, Sheet


class DayBlock(NamedTuple):
    """The cells, on the user's own sheet, that are read together for one day."""

    sheet: str
    positions: tuple[Position, ...]


def block_at(sheet: Sheet, rows: Iterable[int], columns: Sequence[int]) -> DayBlock:
    """Return the block where these rows and columns cross, undoing any transposition of the sheet."""
    if sheet.flipped:
        return DayBlock(sheet.name, tuple((column, row) for row in rows for column in columns))
    return DayBlock(sheet.name, tuple((row, column) for row in rows for column in columns))


class NameCells(NamedTuple):
    """The cells that name the people who have one duty on one day."""

    place: str  # as their entries have it
    block: DayBlock
    duty: str  # the role's heading, or the text beside the name
    beside: DayBlock | None  # that holds the text, if it is no heading
    written: list[tuple[str, str]]  # each person, and the words that stand for them


class ListRows(NamedTuple):
    """The rows and columns of a list that has a row for each duty."""

    sheet: Sheet  # with any blanks filled down
    jobs: Mapping[str, int]  # the column for each
    columns: Collection[int]  # all that are part of the table
    rows: Mapping[str, int]  # by the place that their entries have
    filled_down: Sequence[int]
    exact: bool


@dataclass
class CellIndex:
    """The cells of every table in a file: those of people's own lines, those that hold names, and those of lists."""

    own: dict[tuple[str, int], list[DayBlock]] = field(default_factory=dict)  # by person and day
    names: dict[int, list[NameCells]] = field(default_factory=dict)  # by day
    lists: list[ListRows] = field(default_factory=list)

    def add_own(self, person: str, days: Iterable[tuple[int, DayBlock]]) -> None:
        """Record the cells that hold each of these days in a person's own row or column."""
        for day, block in days:
            self.own.setdefault((person, day), []).append(block)

    def add_names(self, day: int, cells: NameCells) -> None:
        """Record cells that name the people on duty on a day."""
        self.names.setdefault(day, []).append(cells)
