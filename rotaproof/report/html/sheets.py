"""Prepares the user's own sheets for the page, with the role of each cell marked."""

from collections import Counter
from typing import NamedTuple

from rotaproof.readers.cells.sheet import Position, column_letters
from rotaproof.readers.inspection import Inspection
from rotaproof.readers.ledger import CellRole, Ledger

_MOST_CELLS, _MOST_COLUMNS, _LONGEST_TEXT = 40_000, 400, 200
_NOT_USED = ("unused", "Not used")
# For each role, its style and what it is called.
_ROLES = {
    CellRole.UNREAD: ("unread", "Looks like duty, not read"),
    CellRole.DUTY: ("duty", "Duty, leave or off"),
    CellRole.DATE: ("date", "Date"),
    CellRole.NAME: ("name", "Name"),
    CellRole.HEADING: ("heading", "Heading"),
    CellRole.KEY: ("key", "Key"),
    CellRole.TOTAL: ("total", "Total"),
    CellRole.LEFT_OUT: ("left-out", "Vacant, cancelled or ignored"),
}


class ShownCell(NamedTuple):
    """One cell, which may be merged over several `rows` and `columns`."""

    text: str
    style: str = ""
    role: str = ""
    rows: int = 1
    columns: int = 1
    struck: bool = False


class ShownSheet(NamedTuple):
    """As much of a sheet as the page shows."""

    name: str
    hidden: bool
    letters: list[str]
    rows: dict[int, list[ShownCell]]  # by number
    legend: dict[tuple[str, str], int]  # how many cells have each style and role
    cut_short: bool


def shown_sheets(inspection: Inspection) -> list[ShownSheet]:
    """Prepare each sheet of a file for the page."""
    return [shown_sheet(ledger) for ledger in inspection.ledgers]


def shown_sheet(ledger: Ledger) -> ShownSheet:
    """Prepare one sheet for the page.

    A long sheet is cut to its first rows, and any that hold unread duty. A run of empty rows is shown as one.
    """
    sheet = ledger.sheet
    width = min(sheet.width, _MOST_COLUMNS)
    rows = [
        row
        for row, cells in enumerate(sheet.rows)
        if cells or (row and sheet.rows[row - 1]) or (row, 0) in sheet.merged
    ]
    most = _MOST_CELLS // width
    shown = sorted({*rows[:most], *[row for row, _ in ledger.marked(CellRole.UNREAD)][:most]})
    covered: dict[Position, list[Position]] = {}
    for cell in ((row, column) for row in shown for column in range(width)):
        covered.setdefault(sheet.origin(*cell), []).append(cell)
    table: dict[int, list[ShownCell]] = {row + 1: [] for row in shown}
    for origin, cells in covered.items():
        text = sheet.own_text(*origin)
        style, role = _ROLES.get(ledger.role(*origin), _NOT_USED) if text else ("", "")
        down, across = (len(set(own)) for own in zip(*cells, strict=True))
        table[cells[0][0] + 1].append(
            ShownCell(text[:_LONGEST_TEXT], style, role, down, across, origin in sheet.struck)
        )
    counts = Counter((cell.style, cell.role) for cells in table.values() for cell in cells)
    legend = {role: counts[role] for role in (*_ROLES.values(), _NOT_USED) if role in counts}
    letters = list(map(column_letters, range(width)))
    return ShownSheet(sheet.name, sheet.hidden, letters, table, legend, len(shown) < len(rows) or width < sheet.width)
