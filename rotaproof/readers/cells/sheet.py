"""Defines a sheet of text cells, which is the same whatever kind of file it came from."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property, reduce

from rotaproof.errors import InputError
from rotaproof.readers import limits

Position = tuple[int, int]  # row and column, from 0
UNCALCULATED = "#UNCALCULATED!"  # a formula that was saved without its value
_INVISIBLE = str.maketrans({"\u200b": "", "\ufeff": "", "\u200e": "", "\u200f": "", "\u00a0": " ", "\u202f": " "})
_EPOCH_BEFORE_TIME = re.compile(r"^(?:30/12/1899|12/30/1899|1899-12-30)[ T](?=\d)")  # a time cell saved as text
_GUARDED_FORMULAS = ("'=", "'+", "'-", "'@")  # the apostrophe only stops a spreadsheet from running the text
_SPREADSHEET_EPOCH = datetime(1899, 12, 31)


@dataclass(eq=False)
class Sheet:
    """A table of text cells, whose rows may differ in length.

    Cells are trimmed. Dates are written as 2026-02-02, and times as 08:30 or 32:30.

    >>> sheet = Sheet("May", [["Date", "Ash"], ["2026-05-04", "LD"]])
    >>> sheet.text(1, 1), sheet.address(1, 1)
    ('LD', 'B2')
    """

    name: str
    rows: list[list[str]]
    hidden: bool = False
    prefix: str = ""  # before each address, in a workbook of several sheets
    merged: dict[Position, Position] = field(default_factory=dict)  # to the top left cell, which holds the text
    coloured: set[Position] = field(default_factory=set)  # blank cells that have a fill colour
    lines: Sequence[int] = ()  # in a text file, the line on which each row starts
    flipped: bool = False
    struck: set[Position] = field(default_factory=set)  # cells whose text, or a part of it, is struck through
    fault: InputError | None = None  # why a hidden sheet could not be read, in case it is asked for

    @cached_property
    def width(self) -> int:
        """The length of the longest row."""
        return max(map(len, self.rows), default=0)

    @cached_property
    def texts(self) -> set[str]:
        """The distinct texts of the cells that are not blank."""
        return set[str]().union(*self.rows) - {""}

    def cells_holding(self, texts: Collection[str]) -> Iterator[tuple[Position, str]]:
        """Yield the position and text of each cell that holds one of these texts, row by row."""
        wanted = set(texts)
        if not wanted:
            return
        for row, cells in enumerate(self.rows):
            if not wanted.isdisjoint(cells):
                yield from (((row, column), text) for column, text in enumerate(cells) if text in wanted)

    def own_text(self, row: int, column: int) -> str:
        """Return the text that is stored in a cell, ignoring merges. A cell outside the sheet is blank."""
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else ""

    def put(self, row: int, column: int, text: str) -> None:
        """Set a cell's text, enlarging the sheet if need be."""
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = text

    def origin(self, row: int, column: int) -> Position:
        """Return the top left cell of the merged range that holds this cell, or the cell itself if there is none."""
        return self.merged.get((row, column), (row, column))

    def text(self, row: int, column: int) -> str:
        """Return the text that a person sees in a cell, which may be part of a merged one."""
        text = self.own_text(row, column)
        if text or not self.merged:
            return text
        return self.own_text(*self.origin(row, column))

    def texts_across(self, row: int, columns: range) -> list[str]:
        """Return the `text` of each of these columns in a row."""
        if self.merged:
            return [self.text(row, column) for column in columns]
        cells = self.rows[row][columns.start : columns.stop]
        return cells + [""] * (len(columns) - len(cells))

    def address(self, row: int, column: int) -> str:
        """Return a cell's address on the user's own sheet, such as 'B3' or 'May!B3'."""
        if self.flipped:
            row, column = column, row
        return f"{self.prefix}{column_letters(column)}{row + 1}"

    def addresses(self, rows: Iterable[int], column: int) -> list[str]:
        """Return the `address` of a column's cell in each of these rows."""
        if self.flipped:
            return [f"{self.prefix}{column_letters(row)}{column + 1}" for row in rows]
        letters = self.prefix + column_letters(column)
        return [f"{letters}{row + 1}" for row in rows]

    def row_address(self, row: int) -> str:
        """Name a row for a message: 'line 3' in a text file, and 'row 3' or 'May row 3' in a workbook."""
        if self.lines:
            return f"line {self.lines[row]}"
        return f"{self.prefix}row {row + 1}".replace("!row", " row")

    def column_name(self, column: int) -> str:
        """Name a column for a message: 'column C', or on a transposed sheet 'row 3'."""
        name = f"row {column + 1}" if self.flipped else f"column {column_letters(column)}"
        return f"{name} of {self.name}" if self.prefix else name

    @cached_property
    def transposed(self) -> "Sheet":
        """The sheet with its rows and columns swapped. Addresses are still those of the user's sheet."""
        width = self.width
        padded = (cells + [""] * (width - len(cells)) for cells in self.rows)
        return Sheet(
            self.name,
            [list(cells) for cells in zip(*padded, strict=True)],
            self.hidden,
            self.prefix,
            {(column, row): (left, top) for (row, column), (top, left) in self.merged.items()},
            {(column, row) for row, column in self.coloured},
            flipped=not self.flipped,
        )

    def merge(self, ranges: Iterable[tuple[Position, Position]]) -> None:
        """Record merged ranges, each from its top left to its bottom right cell, and blank the cells that they hide."""
        room = limits.MERGED_CELLS
        for (top, left), (bottom, right) in ranges:
            for row in range(top, min(bottom + 1, len(self.rows))):
                first = left + 1 if row == top else left  # the top left cell keeps its text
                cells = self.rows[row]
                if not self.own_text(top, left):
                    room -= 1
                hidden = cells[first : right + 1]
                if any(hidden):
                    self.rows[row] = trimmed([*cells[:first], *[""] * len(hidden), *cells[right + 1 :]])
            if self.own_text(top, left):
                rows = range(top, min(bottom, len(self.rows) + 31) + 1)
                columns = range(left, min(right, self.width + 31) + 1)
                room -= len(rows) * len(columns)
                if room >= 0:
                    self.merged.update({(row, column): (top, left) for row in rows for column in columns})
            if room < 0:
                raise limits.too_many("merged cells", limits.MERGED_CELLS, self.name)


@cache
def column_letters(column: int) -> str:
    """Return a spreadsheet's name for a column: 'A' for 0, and 'AA' for 26."""
    rest, last = divmod(column, 26)
    last_letter = chr(ord("A") + last)
    if not rest:
        return last_letter
    return column_letters(rest - 1) + last_letter


@cache
def column_number(letters: str) -> int:
    """Return the number of a column from its letters: 0 for 'A', and 26 for 'AA'."""
    return reduce(lambda number, letter: number * 26 + ord(letter) - ord("A") + 1, letters[:8].upper(), 0) - 1


class CellTexts(dict[object, str]):
    """A cache of the text for each value that a file holds, so that equal cells share one string."""

    def __missing__(self, value: object) -> str:
        text = self[value] = _text_of(value)
        return text

    def row(self, values: Iterable[object]) -> list[str]:
        """Convert a row of values to text, without the blanks at its end."""
        return trimmed(list(map(self.__getitem__, values)))


def trimmed(cells: list[str]) -> list[str]:
    """Return a row without the blanks at its end. The list that is passed in may be changed."""
    if not any(cells):
        return []
    while not cells[-1]:
        cells.pop()
    return cells


def _text_of(value: object) -> str:
    """Write a cell's value as text, with dates and times in the forms that `Sheet` promises."""
    if isinstance(value, str):
        if "1899" in value:
            value = _EPOCH_BEFORE_TIME.sub("", value)
        if not value.isascii():
            value = value.translate(_INVISIBLE)
        text = value.replace("_x000D_", "").strip()
        if text.startswith(_GUARDED_FORMULAS):
            return text[1:]
        return text
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    elif isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        if datetime(1904, 1, 1) <= moment < datetime(1904, 1, 4):  # the epoch of workbooks from an old Mac
            moment -= datetime(1904, 1, 1) - _SPREADSHEET_EPOCH
        if not datetime(1899, 12, 30) <= moment < datetime(1900, 1, 4):
            rounded = min(moment, datetime(9999, 1, 1)) + timedelta(seconds=30)
            return rounded.isoformat(" ", "minutes").removesuffix(" 00:00")
        # A time cell of 00:00, or of 24:00 and over, comes as a date at the spreadsheet's epoch.
        value = moment - min(_SPREADSHEET_EPOCH, moment.replace(hour=0, minute=0, second=0, microsecond=0))
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    if isinstance(value, float | int):
        return f"{value:.12g}"
    return str(value)
