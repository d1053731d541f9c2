"""Reads an Excel 97-2003 workbook into sheets.

It uses xlrd, which unlike calamine tells errors and colours from blanks.
"""

import io
from datetime import timedelta
from typing import Any

import xlrd

from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import CellTexts, Sheet

_NO_COLOUR = {1, 9, 64, 65}  # white, and the system's own colours


def read_xls(data: bytes) -> list[Sheet]:
    """Return every sheet of an xls workbook, hidden ones included."""
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    colours = {
        index
        for index, style in enumerate(book.xf_list)
        if style.background.fill_pattern > 1
        or (style.background.fill_pattern and style.background.pattern_colour_index not in _NO_COLOUR)
    }
    struck = {index for index, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}
    sheets, texts, room = [], CellTexts(), limits.CELLS
    for number in range(book.nsheets):
        source = book.sheet_by_index(number)
        sheet = Sheet(source.name, [], hidden=bool(source.visibility))
        for row in range(source.nrows):
            cells = source.row(row)
            sheet.rows.append(texts.row(_value(cell, book.datemode) for cell in cells))
            room -= len(sheet.rows[-1])
            if room < 0:
                raise limits.too_many("cells", limits.CELLS, source.name)
            if struck:
                sheet.struck.update((row, column) for column, cell in enumerate(cells) if cell.xf_index in struck)
            sheet.coloured.update(
                (row, column) for column, cell in enumerate(cells) if cell.value == "" and cell.xf_index in colours
            )
        runs = source.rich_text_runlist_map.items()
        sheet.struck.update(cell for cell, pieces in runs if any(book.font_list[font].struck_out for _, font in pieces))
        sheet.merge(((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in source.merged_cells)
        sheets.append(sheet)
        book.unload_sheet(number)
    return sheets


def _value(cell: Any, datemode: int) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 200_000:
        if cell.value < 4:
            return timedelta(days=cell.value)
        return xlrd.xldate_as_datetime(cell.value, datemode)
    return cell.value
