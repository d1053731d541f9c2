"""Parses the references in a formula's text, as a workbook stores it: in English, in the A1 style, with commas."""

import re
from typing import NamedTuple

from rotaproof.readers.cells.sheet import Position, column_letters, column_number

ALL_ROWS, ALL_COLUMNS = range(1_048_576), range(16_384)

_COLUMN, _ROW = r"\$?[A-Za-z]{1,3}", r"\$?[0-9]{1,7}"
_CELLS = rf"(?:{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(\[!?\\])"
_SHEET = r"'(?:[^']|'')+'|(?:\[[0-9]+\])?(?:[\w.]+(?::[\w.]+)?)?"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
_NAME = r"(?:[^\W\d]|\\)[\w.?\\]*"
_TOKEN = re.compile(
    rf"""(?P<string>"(?:[^"]|"")*")
    | (?P<cells_here>{_CELLS})
    | (?:(?P<sheet>{_SHEET})!)? (?: (?P<cells>{_CELLS}) | (?P<name>{_NAME}) (?P<brackets>{_BRACKETS})? )
    | (?P<own_table>{_BRACKETS})
    | [0-9][\w.]* | \S""",
    re.VERBOSE | re.DOTALL,
)
_COORDINATE = re.compile(r"(\$?)(?:([A-Za-z]+)|([0-9]+))")


class Area(NamedTuple):
    """A rectangle of cells, whose rows and columns are counted from zero."""

    rows: range
    columns: range

    def holds(self, position: Position) -> bool:
        """Return whether a cell is inside this area."""
        return position[0] in self.rows and position[1] in self.columns

    def overlaps(self, other: "Area") -> bool:
        """Return whether two areas have any cell in common."""
        return all(
            ours.start < theirs.stop and theirs.start < ours.stop for ours, theirs in zip(self, other, strict=True)
        )


WHOLE_SHEET = Area(ALL_ROWS, ALL_COLUMNS)


class Token(NamedTuple):
    """A piece of a formula. A reference has `cells`, or a `name`, or `brackets` that choose part of a table."""

    text: str
    sheet: str = ""  # without its quotation marks; 'Jan:Mar' stands for a run of sheets
    cells: str = ""
    name: str = ""  # of a function, a table or a defined name
    brackets: str = ""


def tokens_in(formula: str) -> list[Token]:
    """Split a formula into references, names, strings, numbers and single signs."""
    tokens = []
    for match in _TOKEN.finditer(formula):
        sheet = match["sheet"] or ""
        if sheet.startswith("'"):
            sheet = sheet[1:-1].replace("''", "'")
        cells, brackets = match["cells"] or match["cells_here"], match["brackets"] or match["own_table"]
        tokens.append(Token(match[0], sheet, cells or "", match["name"] or "", brackets or ""))
    return tokens


def area_of(cells: str) -> Area:
    """Return the area of a reference such as B2, $B$2:C9, B:C or 2:9."""
    rows, columns = [], []
    for _, letters, digits in _COORDINATE.findall(cells):
        if letters:
            columns.append(column_number(letters))
        else:
            rows.append(int(digits) - 1)
    return Area(
        range(min(rows), max(rows) + 1) if rows else ALL_ROWS,
        range(min(columns), max(columns) + 1) if columns else ALL_COLUMNS,
    )


def filled_to(formula: str, down: int, across: int) -> str:
    """Return the formula as it would be in a cell so far away. As in Excel, a reference wraps at the sheet's edge.

    >>> filled_to("SUM(B2:B6)*$A$1", down=1, across=2)
    'SUM(D3:D7)*$A$1'
    """

    def move_coordinate(match: re.Match[str]) -> str:
        fixed, letters, digits = match.groups()
        if fixed:
            return match[0]
        if letters:
            return column_letters((column_number(letters) + across) % len(ALL_COLUMNS))
        return str((int(digits) - 1 + down) % len(ALL_ROWS) + 1)

    def move_token(match: re.Match[str]) -> str:
        cells = match["cells"] or match["cells_here"]
        if not cells:
            return match[0]
        return match[0].removesuffix(cells) + _COORDINATE.sub(move_coordinate, cells)

    return _TOKEN.sub(move_token, formula)
