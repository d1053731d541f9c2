"""The cells and rows that are to change in a copy, kept apart from the sheets as they were read."""

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from rotaproof.readers.cells.sheet import Position, Sheet
from rotaproof.readers.entries.cell_index import DayBlock
from rotaproof.writers.canonical import formula_escaped


class NewCell(NamedTuple):
    """The text that a cell is to have in the copy."""

    text: str
    like: Position | None = None  # a cell of the same sheet, whose colours and number format it takes
    changed: bool = True  # False if it only spells out what a merged cell or a blank already said


class NewRow(NamedTuple):
    """A line to insert into a text file `after` one of its rows, with its cells by column."""

    after: int
    cells: Mapping[int, NewCell]


class Draft:
    """The changes to make to a file's cells and rows, and notes about them for the user.

    Rows are inserted and removed only in a text file. In a workbook, that would shift what formulas and formats refer
    to.
    """

    def __init__(self, sheets: Iterable[Sheet], *, is_workbook: bool) -> None:
        self.sheets = {sheet.name: sheet for sheet in sheets}
        self.is_workbook = is_workbook
        self.cells: dict[str, dict[Position, NewCell]] = {}  # by sheet
        self.removed_rows: set[int] = set()
        self.added_rows: list[NewRow] = []
        # By sheet, the columns of a list that only restate the rest of their row, such as its weekday or its hours.
        self.restating_columns: dict[str, set[int]] = {}
        self.notes: dict[str, None] = {}

    def text(self, sheet: str, position: Position) -> str:
        """Return a cell's text, with any change that has been made to it so far."""
        new = self.cells.get(sheet, {}).get(position)
        return new.text if new else self.sheets[sheet].text(*position)

    def name(self, person: str) -> str:
        """Return a person's name as it must be written.

        In a text file, it is guarded against being run as a formula.
        """
        return person if self.is_workbook else formula_escaped(person)

    def as_read(self, block: DayBlock) -> tuple[str, ...]:
        """Return the texts that a block of cells has in the original file. A merged cell gives its text only once."""
        sheet = self.sheets[block.sheet]
        origins = [sheet.origin(*position) for position in block.positions]
        texts = []
        for at, origin in enumerate(origins):
            is_first = origins.index(origin) == at
            texts.append(sheet.own_text(*origin) if is_first else "")
        return tuple(texts)

    def put(self, sheet: str, position: Position, cell: NewCell) -> None:
        """Change a cell. If it is part of a merged cell, each of the other parts is given the old text as its own."""
        own, cells = self.sheets[sheet], self.cells.setdefault(sheet, {})
        if origin := own.merged.get(position):
            for other in (other for other, top_left in own.merged.items() if top_left == origin):
                cells.setdefault(other, NewCell(own.own_text(*origin), origin, changed=False))
        cells[position] = cell._replace(changed=cell.changed and cell.text != own.text(*position))

    def remove_row(self, sheet: str, row: int, columns: Collection[int]) -> None:
        """Remove a row of a list.

        In a workbook, or if the row has text outside these columns, just empty the columns.
        """
        filled = [column for column, text in enumerate(self.sheets[sheet].rows[row]) if text]
        if self.is_workbook or any(column not in columns for column in filled):
            for column in columns:
                self.put(sheet, (row, column), NewCell(""))
        else:
            self.removed_rows.add(row)

    def add_row(self, sheet: str, after: int, last: int, cells: Mapping[int, NewCell]) -> None:
        """Add a row to a list.

        In a text file it goes `after` a row, and in a workbook in the first space below the `last` row of its table.
        """
        if not self.is_workbook:
            self.added_rows.append(NewRow(after, cells))
            return
        row = last + 1
        while any(self.text(sheet, (row, column)) for column in cells):
            row += 1
        for column, cell in cells.items():
            self.put(sheet, (row, column), cell)
        self.note(
            "New rows were added at the bottom of the list. Check that any totals, filters and tables include them."
        )

    def note(self, sentence: str) -> None:
        """Add a sentence to the notes for the user, unless it is there already."""
        self.notes[sentence] = None

    @property
    def places(self) -> list[str]:
        """The addresses of the cells and lines that change, as they are numbered in the original file."""
        places = [
            self.sheets[sheet].address(*position)
            for sheet, cells in self.cells.items()
            for position, cell in sorted(cells.items())
            if cell.changed
        ]
        text = self.sheets.get("")  # the one sheet of a text file
        if text:
            places += [f"{text.row_address(row)} (removed)" for row in sorted(self.removed_rows)]
            places += [f"a new line after {text.row_address(each.after)}" for each in self.added_rows]
        return places
