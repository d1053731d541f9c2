"""Gathers a grid's columns under the person or role that heads them."""

from collections import Counter

from rotaproof.readers.detection.grid_shape import Grid
from rotaproof.readers.detection.side_key import key_columns, repeats_itself
from rotaproof.readers.layouts.grids.lines import ColumnGroup, name_over
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import parse_date


def column_groups(grid: Grid) -> list[ColumnGroup]:
    """Group a grid's columns by name.

    This skips the key to the shift codes, any extra columns of weekdays or dates, and stray cells with no heading.
    """
    taken = {grid.axis.column, grid.rows.parts, *key_columns(grid)}
    rows = name_rows(grid)
    columns = [column for column in grid.span if column not in taken and not _is_calendar(grid, rows, column)]
    headed = {column: _name(grid, rows, column) for column in columns}
    followers = [c for c in columns if not headed[c] and headed.get(c - 1) and grid.bodies[c]]
    in_pairs = len(followers) >= max(2, sum(map(bool, headed.values())) / 2)
    groups: list[ColumnGroup] = []
    for column in columns:
        body = grid.bodies[column]
        if groups and groups[-1].columns[-1] == column - 1 and _goes_with_last(grid, column, in_pairs=in_pairs):
            groups[-1].columns.append(column)
            groups[-1].body = groups[-1].body + body
        elif headed[column] or (body and (repeats_itself(grid, column) or not any(headed.values()))):
            groups.append(ColumnGroup(headed[column], [column], Counter(body)))
    return groups


def _is_calendar(grid: Grid, rows: list[int], column: int) -> bool:
    """Return whether a column holds weekdays or dates.

    The same few dates under a name do not count: a spreadsheet has turned times such as 9-5 into them.
    """
    body, name = grid.bodies[column], _name(grid, rows, column)
    mangled = len(body) <= 3 and repeats_itself(grid, column) and name and not names.is_section(name)
    return grid.holds_weekdays(column) or (bool(body) and all(map(parse_date, body)) and not mangled)


def name_rows(grid: Grid) -> list[int]:
    """Return the row of names, or the two rows of given and family names."""
    tests = (words.heads_given_names, words.heads_family_names)
    halves = [next((row for row in grid.header if any(map(test, grid.labels(row)))), None) for test in tests]
    rows = [grid.names_row] if None in halves else halves
    return [row for row in rows if row is not None]


def _name(grid: Grid, rows: list[int], column: int) -> str:
    if rows and grid.holds(rows[0], column):
        return name_over(grid.sheet, rows, column)
    return ""


def _goes_with_last(grid: Grid, column: int, *, in_pairs: bool) -> bool:
    """Return whether a column belongs to the name before it, as the end of a shift or the afternoon does."""
    sheet, row = grid.sheet, grid.names_row
    if row is None:
        return any(sheet.own_text(header_row, column) for header_row in grid.header)
    if sheet.own_text(row, column):
        return False
    if sheet.origin(row, column)[1] < column:
        return True
    under = [sheet.own_text(header_row, column) for header_row in grid.header if header_row > row]
    timed = any(
        grid.heads_times(header_row) and sheet.own_text(header_row, column)
        for header_row in grid.header
        if header_row > row
    )
    return timed or any(map(names.is_subheading, under)) or (in_pairs and bool(grid.bodies[column]))
