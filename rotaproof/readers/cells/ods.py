"""Reads an OpenDocument spreadsheet into sheets.

This parses the XML itself, because calamine gives neither its merged cells, errors and colours nor a way to bound the
rows that a file can ask to have repeated.
"""

import re
from datetime import datetime, timedelta
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import UNCALCULATED, CellTexts, Position, Sheet, column_letters

_OPEN = "{urn:oasis:names:tc:opendocument:xmlns:"
_TABLE, _OFFICE, _TEXT, _STYLE = (f"{_OPEN}{name}:1.0}}" for name in ("table", "office", "text", "style"))
_BACKGROUND = f"{_OPEN}xsl-fo-compatible:1.0}}background-color"
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_DEFAULT_STYLE = f"{_TABLE}default-cell-style-name"
_MOST_COLUMNS = 16_384


class _SheetBuilder:
    """Builds sheets from the styles, columns, rows and tables of the XML, in the order in which they end."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self.hidden_styles: set[str] = set()
        self.coloured_styles: set[str] = set()
        self.struck_styles: set[str] = set()
        self.texts = CellTexts()
        self.room = limits.CELLS
        self._start_sheet()

    def _start_sheet(self) -> None:
        self.sheet = Sheet("", [])
        self.spans: list[tuple[Position, Position]] = []
        self.column_styles: list[str] = []  # for cells that name none
        self.blank_runs: list[tuple[range, range, str | None]] = []  # rows and columns, with their style
        self.row = self.width = 0

    def add_style(self, style: Element) -> None:
        name = style.get(f"{_STYLE}name", "")
        for properties in style:
            if properties.get(f"{_TABLE}display") == "false":
                self.hidden_styles.add(name)
            if properties.get(_BACKGROUND, "transparent").lower() not in ("transparent", "#ffffff"):
                self.coloured_styles.add(name)
            if properties.get(f"{_STYLE}text-line-through-style", "none") != "none":
                self.struck_styles.add(name)

    def add_column(self, column: Element) -> None:
        times = min(_count(column, "number-columns-repeated"), _MOST_COLUMNS - len(self.column_styles))
        self.column_styles += [column.get(_DEFAULT_STYLE, "")] * times

    def add_row(self, row: Element) -> None:
        rows = range(self.row, self.row + _count(row, "number-rows-repeated"))
        cells: list[str] = []
        columns = range(0)
        for cell in row:
            columns = range(columns.stop, columns.stop + _count(cell, "number-columns-repeated"))
            style = cell.get(f"{_TABLE}style-name", row.get(_DEFAULT_STYLE))
            text = self.texts[_value(cell)] if cell.tag == f"{_TABLE}table-cell" else ""
            if text and self._has_room(rows, columns):
                cells += [""] * (columns.start - len(cells)) + [text] * len(columns)
                down, over = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
                if down * over > 1:
                    self.spans.append(((self.row, columns.start), (self.row + down - 1, columns.start + over - 1)))
                if self.struck_styles:
                    in_part = any(piece.get(f"{_TEXT}style-name") in self.struck_styles for piece in cell.iter())
                    struck = (c for c in columns if in_part or self._style(style, c) in self.struck_styles)
                    self.sheet.struck.update(product(rows, struck))
            elif self.coloured_styles and (style is None or style in self.coloured_styles):
                self.blank_runs.append((rows, columns, style))
        if cells and not self.sheet.fault:
            self.sheet.rows += [[]] * (self.row - len(self.sheet.rows)) + [cells] * len(rows)
        self.row = rows.stop

    def _has_room(self, rows: range, columns: range) -> bool:
        self.width = max(self.width, columns.stop)
        if self.width * rows.stop > self.room and not self.sheet.fault:
            place = f"{column_letters(min(columns[-1], _MOST_COLUMNS))}{rows.stop}"
            self.sheet.fault = limits.too_many("cells from A1 to the last value", limits.CELLS, place)
        return not self.sheet.fault

    def _style(self, style_name: str | None, column: int) -> str:
        if style_name is not None:
            return style_name
        return "".join(self.column_styles[column : column + 1])

    def end_sheet(self, table: Element) -> None:
        sheet = self.sheet
        sheet.name = table.get(f"{_TABLE}name", "")
        sheet.hidden = table.get(f"{_TABLE}style-name") in self.hidden_styles
        if sheet.fault and not sheet.hidden:
            raise sheet.fault
        if sheet.fault:
            sheet.rows = []
        sheet.merge(self.spans)
        for rows, columns, style in self.blank_runs:  # colour beyond the last value is on no day of the rota
            if rows.start < len(sheet.rows) and len(sheet.coloured) < limits.MERGED_CELLS:
                within = range(columns.start, min(columns.stop, self.width))
                coloured = [column for column in within if self._style(style, column) in self.coloured_styles]
                sheet.coloured.update(product(range(rows.start, min(rows.stop, len(sheet.rows))), coloured))
        self.sheets.append(sheet)
        self.room -= self.width * len(sheet.rows)
        self._start_sheet()


def read_ods(archive: ZipFile) -> list[Sheet]:
    """Return every sheet of an ods workbook, hidden ones included."""
    builder = _SheetBuilder()
    steps = {
        f"{_STYLE}style": builder.add_style,
        f"{_TABLE}table-column": builder.add_column,
        f"{_TABLE}table-row": builder.add_row,
        f"{_TABLE}table": builder.end_sheet,
    }
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if step := steps.get(element.tag):
                step(element)
                element.clear()
    return builder.sheets


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(_TABLE + attribute, 1)))


def _value(cell: Element) -> object:
    shown = "\n".join(map(_shown, cell.iterfind(f"{_TEXT}p")))
    kind = cell.get(f"{_OFFICE}value-type")
    if shown.startswith(("#", "Err:")) and not shown.startswith("##"):
        return shown
    if kind == "date":
        moment = datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]).replace(tzinfo=None)
        # OpenDocument counts days from 30 December 1899.
        if moment < datetime(1900, 1, 3):
            return moment - datetime(1899, 12, 30)
        return moment
    if kind == "time" and (parts := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind is None and not shown and f"{_TABLE}formula" in cell.attrib and not len(cell):
        return UNCALCULATED
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _shown(element: Element) -> str:
    """Return the text that a paragraph shows, with its spaces and line breaks."""
    text = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}.get(element.tag, element.text or "")
    return text + "".join(_shown(child) + (child.tail or "") for child in element)
