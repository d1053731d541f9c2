"""Scans a sheet's XML once, for its size and for what calamine does not report: errors, colours and strikes."""

import re
from collections.abc import Iterator
from zipfile import ZipFile

from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import UNCALCULATED, Position, column_letters, column_number
from rotaproof.readers.cells.xlsx_styles import CellStyles

_CHUNK = 1 << 20
_SPARE = 100_000  # a cell that would enlarge the sheet by more cells than this is checked for being blank
_TAG = re.compile(rb'<(?:\w+:)?(c|row)(?=[\s/>])(?: r="([A-Z]{0,7})(\d{1,10})")?([^<>]*)>(?:(?=\s*(<[^/][^<>]*>))|)')
_FILLED = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*><[vi]')
_BLANK = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})" s="(\d{1,9})"[^<>]*/>')
_NOT_PLAIN = (b"<f", b't="e"', b"t='", b"strike", b":c ", b"<c>", b"<c\n", b"<row>")
_CELL = re.compile(rb"(<(?:\w+:)?c\s[^<>]*)(?<!/)>(.*?)</(?:\w+:)?c\s*>", re.DOTALL)
_CONTENT = re.compile(rb"</(?:\w+:)?(?:v|is|f)\b")
_REFERENCE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)(\d+)""")
_STYLE = re.compile(rb"""\bs=["'](\d+)""")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_ERROR = re.compile(rb"""\bt=["']e["']""")
_VALUE = re.compile(rb"[<:]v(?:\s[^<>]*)?/?>([^<]*)")
_TEXT = re.compile(rb"[<:][vt](?:\s[^<>]*)?>\s*[^<\s]")
_STRIKE = re.compile(rb"""[<:]strike(?!\s+val=["'](?:0|false))""")
_CELL_END = re.compile(rb"</(?:\w+:)?c\s*>")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")


class SheetSurvey:
    """The size of one sheet, with its cells that show errors, are blank but coloured, or are struck through.

    A sheet that needs more than `room` cells is refused.
    """

    def __init__(self, archive: ZipFile, part: str, cell_styles: CellStyles, room: int, name: str) -> None:
        self._archive, self.part, self._cell_styles, self._room, self._name = archive, part, cell_styles, room, name
        self.height = self.width = 0
        self.faults: dict[Position, str] = {}
        self.coloured: set[Position] = set()
        self.struck: set[Position] = set()
        self._has_empty_rows = self._has_far_blanks = False
        row = -1
        for chunk in self._chunks():
            if _is_empty(chunk):
                self._has_empty_rows = True
            elif (last := self._scan_quickly(chunk)) is not None:
                row = last
            else:
                row = self._scan_fully(chunk, row)

    @property
    def is_bloated(self) -> bool:
        """Whether the sheet has long runs of empty rows, or far-off blank cells, that are worth removing."""
        return self._has_empty_rows or self._has_far_blanks

    def slimmed(self) -> bytes:
        """Return the sheet's XML without its long runs of empty rows, and with any far-off blank cells emptied."""

        def emptied(cell: re.Match[bytes]) -> bytes:
            opening, inside = cell.groups()
            if self._is_blank(opening, inside):
                return _TYPE.sub(b't="n', opening) + b"/>"
            return cell[0]

        chunks = (chunk for chunk in self._chunks() if not _is_empty(chunk))
        if self._has_far_blanks:
            return b"".join(_CELL.sub(emptied, chunk) for chunk in chunks)
        return b"".join(chunks)

    def _scan_quickly(self, chunk: bytes) -> int | None:
        """Scan a chunk of plain values quickly, and return the last row. Return None if it needs the full scan."""
        cell_styles = self._cell_styles
        if cell_styles.struck_styles or cell_styles.struck_strings or any(sign in chunk for sign in _NOT_PLAIN):
            return None
        filled, blank = _FILLED.findall(chunk), _BLANK.findall(chunk)
        if not filled or len(filled) + len(blank) != chunk.count(b"<c "):
            return None
        letters, numbers = (set(part) for part in zip(*filled, strict=True))
        height = max(self.height, *map(int, numbers))
        width = max(self.width, *(column_number(column.decode()) + 1 for column in letters))
        if height * width > min(self.height * self.width + len(filled) + _SPARE, self._room):
            return None
        self.height, self.width = height, width
        coloured = (cell for cell in blank if int(cell[2]) in cell_styles.coloured_styles)
        self.coloured.update((int(number) - 1, column_number(column.decode())) for column, number, _ in coloured)
        return height - 1

    def _scan_fully(self, chunk: bytes, row: int) -> int:
        """Scan a chunk tag by tag, starting from `row`, and return the last row in it."""
        cell_styles, column = self._cell_styles, -1
        any_struck = bool(cell_styles.struck_styles or cell_styles.struck_strings) or b"strike" in chunk
        for tag in _TAG.finditer(chunk):
            kind, letters, number, attributes, child = tag.groups()
            if number is None and (reference := _REFERENCE.search(attributes)):
                letters, number = reference.groups()
            if kind == b"row":
                row = int(number) - 1 if number else row + 1
                column = -1
                continue
            if number:
                row, column = int(number) - 1, column_number(letters.decode())
            else:
                column += 1
            if child is None or attributes.endswith(b"/"):
                if cell_styles.coloured_styles and _style(attributes) in cell_styles.coloured_styles:
                    self.coloured.add((row, column))
                continue
            if (row >= self.height or column >= self.width) and not self._stretch(row, column, attributes, tag):
                continue
            if (b"t=" in attributes and _ERROR.search(attributes)) or (child != b"<v>" and _FORMULA.match(child)):
                self._note_fault((row, column), attributes, _inside(tag))
            if any_struck and self._is_struck(attributes, _inside(tag)):
                self.struck.add((row, column))
        return row

    def _stretch(self, row: int, column: int, attributes: bytes, tag: re.Match[bytes]) -> bool:
        """Enlarge the sheet's rectangle to hold a cell, unless the cell is far off and blank. Return whether it did."""
        height, width = max(self.height, row + 1), max(self.width, column + 1)
        far = height * width > min(self.height * self.width + _SPARE, self._room)
        if far and self._is_blank(attributes, _inside(tag)):
            self._has_far_blanks = True
            return False
        self.height, self.width = height, width
        if height * width > self._room:
            place = f"{self._name}!{column_letters(column)}{row + 1}"
            raise limits.too_many("cells from A1 to the last value", limits.CELLS, place)
        return True

    def _is_blank(self, attributes: bytes, inside: bytes) -> bool:
        if _kind(attributes) == b"s" and (value := _VALUE.search(inside)) and value[1].strip():
            return self._cell_styles.is_blank_string(int(value[1]))
        return not _TEXT.search(inside)

    def _is_struck(self, attributes: bytes, inside: bytes) -> bool:
        value = _VALUE.search(inside) if _kind(attributes) == b"s" else None
        in_string = value and value[1].strip() and int(value[1]) in self._cell_styles.struck_strings
        return bool(in_string or _STRIKE.search(inside)) or _style(attributes) in self._cell_styles.struck_styles

    def _note_fault(self, position: Position, attributes: bytes, inside: bytes) -> None:
        value, kind = _VALUE.search(inside), _kind(attributes)
        text = value[1].strip().decode() if value else None
        if kind == b"e":
            self.faults[position] = text or "#VALUE!"
        elif text is None or (kind != b"str" and (not text or (text == "0" and self._cell_styles.never_calculated))):
            self.faults[position] = UNCALCULATED

    def _chunks(self) -> Iterator[bytes]:
        """Yield the XML in pieces that split no row."""
        with self._archive.open(self.part) as file:
            rest = b""
            while piece := file.read(_CHUNK):
                rest += piece
                cut = max(rest.rfind(b"<row "), rest.rfind(b"row>") + 4)
                if cut > 3 or len(rest) > 32 * _CHUNK:
                    if cut <= 3:
                        cut = len(rest)
                    yield rest[:cut]
                    rest = rest[cut:]
            yield rest


def _is_empty(chunk: bytes) -> bool:
    """Return whether a chunk is a long run of empty rows that can be dropped.

    Only numbered rows can be dropped without shifting the rows after them.
    """
    if len(chunk) < _CHUNK // 2 or b'row r="' not in chunk[:200] or b"sheetData" in chunk:
        return False
    return not _CONTENT.search(chunk)


def _inside(tag: re.Match[bytes]) -> bytes:
    end = _CELL_END.search(tag.string, tag.end())
    return tag.string[tag.end() : end.start()] if end else b""


def _kind(attributes: bytes) -> bytes:
    if kind := _TYPE.search(attributes):
        return kind[1]
    return b""


def _style(attributes: bytes) -> int:
    if style := _STYLE.search(attributes):
        return int(style[1])
    return 0
