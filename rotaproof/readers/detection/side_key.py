"""Finds the columns of a grid that hold a key and not a person: beside a grid with dates down, or under one across."""

from itertools import takewhile

from rotaproof.readers.detection.grid_shape import Grid
from rotaproof.readers.keys.rows import is_key_header
from rotaproof.readers.text import words
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import find_ranges, holds_times

_WIDEST_ROW = 7  # cells in a row of a key


def key_columns(grid: Grid) -> set[int]:
    """Return the columns that hold a key. It runs from the column that starts it to the next empty one."""
    keyed: set[int] = set()
    used: set[str] = set()
    after_gap = False
    for column, body in grid.bodies.items():
        if column == grid.axis.column:
            continue
        if not body and not any(grid.sheet.own_text(row, column) for row in grid.header):
            after_gap = bool(used)
        elif column - 1 in keyed or (used and _opens_key(grid, column, used, after_gap)):
            keyed.add(column)
        else:
            used.update(map(words.fold, body))
    return keyed


def repeats_itself(grid: Grid, column: int) -> bool:
    """Return whether a column's texts recur, as a person's cells do. A key's codes and a column of remarks do not."""
    body = grid.bodies[column]
    return body.total() >= 1.5 * len(body) and body.total() >= 3


def _opens_key(grid: Grid, column: int, used: set[str], after_gap: bool) -> bool:
    """Return whether a column is the first of a key. `used` holds the texts of the columns before it."""
    sheet = grid.sheet
    if not sheet.merged and grid.bodies[column].total() > _WIDEST_ROW and repeats_itself(grid, column):
        return False
    top = grid.top
    rows = [row for row in range(0 if sheet.flipped else top, grid.day_rows[-1][-1] + 1) if sheet.own_text(row, column)]
    if not rows or (len(rows) > _WIDEST_ROW and (sheet.flipped or repeats_itself(grid, column))):
        return False
    first = sheet.rows[rows[0]][column]
    if words.heads_key(first) or is_key_header([first, *_to_the_right(grid, rows[0], column)]):
        return True
    if "=" in first[1:] or (sheet.flipped and len(rows) == 1 and rows[0] <= top and find_ranges(words.fold(first))):
        return True
    if sheet.flipped:
        defines = any(holds_times(text) or is_plain(text) for text in _to_the_right(grid, rows[0], column)[:2])
        return defines and len(rows) <= 4 and (words.fold(first) in used or (after_gap and words.is_code(first)))
    if _codes_come_next(grid, column, rows, used):
        return False
    defined = [row for row in rows if _is_definition(grid, row, column)]
    neighbour = sheet.own_text(top, column + 1)
    unnamed_times = not neighbour or holds_times(neighbour) or top in defined
    known = after_gap or any(words.fold(sheet.rows[row][column]) in used for row in defined)
    return 2 * len(defined) >= len(rows) and unnamed_times and known and not repeats_itself(grid, column)


def _codes_come_next(grid: Grid, column: int, rows: list[int], used: set[str]) -> bool:
    """Return whether the next column holds the key's codes.

    If those were taken for descriptions, a person's column would look like codes.
    """
    codes = used | {words.fold(text) for text in grid.bodies[column]}
    following = [words.fold(grid.sheet.own_text(row, column + 1)) for row in rows]
    return 2 * sum(text in codes and not is_plain(text) for text in following) >= len(rows)


def _is_definition(grid: Grid, row: int, column: int) -> bool:
    code = grid.sheet.rows[row][column]
    right = _to_the_right(grid, row, column)[:2]
    counts = sum(map(words.is_number, right)) == 1  # one number is no start and end
    timed = any(holds_times(text) and not (counts and words.is_number(text)) for text in right)
    return "=" in code or (not holds_times(code) and (timed or any(map(words.is_leave, right))))


def _to_the_right(grid: Grid, row: int, column: int) -> list[str]:
    """Return the next few cells to the right, as the user sees the sheet. Beside a grid, an empty column ends them."""
    steps = range(1, _WIDEST_ROW)
    if grid.sheet.flipped:
        return list(filter(None, (grid.sheet.own_text(row + step, column) for step in steps)))
    return list(takewhile(bool, (grid.sheet.own_text(row, column + step) for step in steps)))
