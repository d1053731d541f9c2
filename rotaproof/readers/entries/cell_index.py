"""Which cells of a file speak for whom, on which day: what it takes to write a change back."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rotaproof.readers.cells.sheet import Position, Sheet


class DayBlock(NamedTuple):
    """The cells, on the user's own sheet, that are read together for one day."""

    sheet: str
    positions: tuple[Position, ...]


def block_at(sheet: Sheet, rows: Iterable[int], columns: Sequence[int]) -> DayBlock:
    if sheet.flipped:
        return DayBlock(sheet.name, tuple((column, row) for row in rows for column in columns))
    return DayBlock(sheet.name, tuple((row, column) for row in rows for column in columns))


class NameCells(NamedTuple):
    """Where those who have one duty on one day are named."""

    place: str  # as their entries have it
    block: DayBlock
    duty: str  # the role's heading, or the text beside the name
    beside: DayBlock | None  # that holds the text, if it is no heading
    written: list[tuple[str, str]]  # each person, and the words that stand for them


class ListRows(NamedTuple):
    """A table with a row for each duty."""

    sheet: Sheet  # with any blanks filled down
    jobs: Mapping[str, int]  # the column for each
    columns: Collection[int]  # all that are part of the table
    rows: Mapping[str, int]  # by the place that their entries have
    filled_down: Sequence[int]
    exact: bool


@dataclass
class CellIndex:
    own: dict[tuple[str, int], list[DayBlock]] = field(default_factory=dict)  # by person and day
    names: dict[int, list[NameCells]] = field(default_factory=dict)  # by day
    lists: list[ListRows] = field(default_factory=list)

    def add_own(self, person: str, days: Iterable[tuple[int, DayBlock]]) -> None:
        for day, block in days:
            self.own.setdefault((person, day), []).append(block)

    def add_names(self, day: int, cells: NameCells) -> None:
        self.names.setdefault(day, []).append(cells)
