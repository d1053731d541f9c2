"""Finds what a key, a cover table and a people file share: a row of headings, among any clutter around the table."""

from collections.abc import Callable
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.cells.source import is_workbook, sheets_of, text_of
from rotaproof.readers.keys.rows import Cells
from rotaproof.readers.pasted_text import sheet_of_text
from rotaproof.readers.text import words

_ROWS_SEARCHED = 60
_NOTES = ("note", "notes", "comment", "comments", "remarks", "description")


class HeadedTable(NamedTuple):
    """A sheet, with its row of headings and the filled cells of the rows under it."""

    sheet: Sheet
    heading: int | None  # its row
    rows: dict[int, Cells]  # those under it, or all if there is none, but for comments and the headings again

    def columns(self, advice: str) -> list[int]:
        """Return the columns that have a heading, other than notes.

        Values with no heading are refused, with this advice.
        """
        assert self.heading is not None
        headed = {column: text for column, text in enumerate(self.sheet.rows[self.heading]) if text}
        for cells in self.rows.values():
            for column in cells:
                if column not in headed:
                    place = self.sheet.address(self.heading, column)
                    raise InputError("this column has values but no heading", place=place, detail=advice)
        return [column for column, text in headed.items() if words.heading(text) not in _NOTES]

    def without_footnotes(self) -> "HeadedTable":
        """Return the table without rows of totals, or lone cells after an empty row."""
        rows = {row: cells for row, cells in self.rows.items() if not words.heads_total(next(iter(cells.values())))}
        last = max((row for row, cells in rows.items() if len(cells) > 1), default=len(self.sheet.rows))
        end = next((row for row in range(last, len(self.sheet.rows)) if not self.sheet.rows[row]), len(self.sheet.rows))
        return self._replace(rows={row: cells for row, cells in rows.items() if row < end})


def headed_table(data: bytes, code_page: str | None, is_heading: Callable[[Cells], bool]) -> HeadedTable:
    """Return the table on the first visible sheet that has such headings, or else on the first that has any cells."""
    sheets = sheets_of(data) if is_workbook(data) else [sheet_of_text(text_of(data, code_page))]
    tables = [table_on(sheet, is_heading) for sheet in sheets if not sheet.hidden and any(sheet.rows)]
    if not tables:
        raise InputError("the file is empty")
    return next((table for table in tables if table.heading is not None), tables[0])


def table_on(sheet: Sheet, is_heading: Callable[[Cells], bool]) -> HeadedTable:
    """Find the first row near the top that passes `is_heading`, and gather the rows under it."""
    rows: dict[int, Cells] = {}
    for row, texts in enumerate(sheet.rows):
        cells = {column: text for column, text in enumerate(texts) if text}
        if cells and not cells[min(cells)].startswith(("# ", "```")):
            rows[row] = cells
    heading = next((row for row in list(rows)[:_ROWS_SEARCHED] if is_heading(rows[row])), None)
    if heading is None:
        return HeadedTable(sheet, None, rows)
    return HeadedTable(
        sheet, heading, {row: cells for row, cells in rows.items() if row > heading and cells != rows[heading]}
    )
