"""Writes cells into the XML of one sheet."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta
from xml.dom.minidom import Element, Text

from rotaproof.errors import InputError
from rotaproof.readers.cells.sheet import Position, Sheet, column_letters, column_number
from rotaproof.rewriting.draft import NewCell
from rotaproof.rewriting.xlsx.references import area_of, filled_to
from rotaproof.rewriting.xlsx.styles import MarkedStyles
from rotaproof.rewriting.xlsx.xml_parts import add_child, children, parsed

_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d(?: \d\d:\d\d)?")
_CLOCK = re.compile(r"\d\d:\d\d")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def _address(position: Position) -> str:
    return f"{column_letters(position[1])}{position[0] + 1}"


def _text_of(formula: Element) -> str:
    return "".join(each.data for each in formula.childNodes if isinstance(each, Text))


class SheetXml:
    """The parsed XML of one sheet, in which cells can be replaced while everything else is kept."""

    def __init__(self, xml: bytes, sheet: Sheet, *, from_1904: bool) -> None:
        self._document, self._sheet = parsed(xml), sheet
        self._epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
        assert self._document.documentElement is not None
        self._root = self._document.documentElement
        self._data = children(self._root, "sheetData")[0]
        self._rows: dict[int, Element] = {}
        self._cells: dict[Position, Element] = {}
        row = -1
        for element in children(self._data, "row"):  # either may leave out its number, and follow the one before
            row, column = int(element.getAttribute("r") or row + 2) - 1, -1
            element.setAttribute("r", str(row + 1))
            self._rows[row] = element
            for cell in children(element, "c"):
                stated = _ADDRESS.fullmatch(cell.getAttribute("r").upper())
                column = column_number(stated[1]) if stated else column + 1
                cell.setAttribute("r", _address((row, column)))
                self._cells[row, column] = cell

    def _formulas(self) -> dict[Position, Element]:
        return {position: formula for position, cell in self._cells.items() for formula in children(cell, "f")}

    def unmerge(self, cells: Mapping[Position, NewCell]) -> list[str]:
        """Split each merged range that these cells are in, and return the addresses of those ranges.

        A range stays merged if it is rewritten as a whole, with text in its first cell alone.
        """
        unmerged = []
        for merges in children(self._root, "mergeCells"):
            for merge in children(merges, "mergeCell"):
                rows, columns = area_of(merge.getAttribute("ref"))
                texts = [
                    cell.text for (row, column), cell in sorted(cells.items()) if row in rows and column in columns
                ]
                if texts and (len(texts) < len(rows) * len(columns) or any(texts[1:])):
                    merges.removeChild(merge)
                    unmerged.append(self._sheet.prefix + merge.getAttribute("ref"))
            merges.setAttribute("count", str(len(children(merges, "mergeCell"))))
            if not children(merges, "mergeCell"):
                self._root.removeChild(merges)
        return unmerged

    def write(self, cells: Mapping[Position, NewCell], styles: MarkedStyles) -> list[str]:
        """Write the cells, and return the addresses of those that held formulas."""
        formulas = self._formulas()
        for position, formula in formulas.items():
            kind, filled = formula.getAttribute("t"), formula.getAttribute("ref")
            if kind == "shared" and filled and position in cells:
                self._unshare(position, formulas)
            elif kind != "shared" and ":" in filled:
                inside = next(filter(area_of(filled).holds, cells), None)
                if inside:
                    raise InputError(
                        f"this cell is part of a formula that fills {filled}, so it cannot be changed by itself",
                        place=self._sheet.address(*inside),
                        detail="Replace the formula in those cells with its values (Paste Special, Values).",
                    )
        looks = {
            at: (self._style(cell.like or at), self._number(cell.text, cell.like or at)) for at, cell in cells.items()
        }
        for position, (style, number) in looks.items():
            text, element = cells[position].text, self._emptied(position)
            if cells[position].changed:
                style = styles.marked(style)
            element.setAttribute("s", str(style))
            if number is not None:
                add_child(element, "v").appendChild(self._document.createTextNode(number))
            elif text:
                element.setAttribute("t", "inlineStr")
                string = add_child(add_child(element, "is"), "t")
                string.appendChild(
                    self._document.createTextNode(_UNWRITABLE.sub(lambda m: f"_x{ord(m[0]):04X}_", text))
                )
        return [self._sheet.address(*position) for position in cells if position in formulas]

    def _unshare(self, first: Position, formulas: Mapping[Position, Element]) -> None:
        """Give each cell of a filled-down formula its own text, since only the `first` has any and it is to go."""
        text, number = _text_of(formulas[first]), formulas[first].getAttribute("si")
        for (row, column), formula in formulas.items():
            if formula.getAttribute("t") == "shared" and formula.getAttribute("si") == number and not _text_of(formula):
                formula.removeAttribute("t")
                formula.removeAttribute("si")
                own_text = filled_to(text, row - first[0], column - first[1])
                formula.appendChild(self._document.createTextNode(own_text))

    def to_bytes(self) -> bytes:
        """Return the sheet's XML as bytes, with its stated size brought up to date."""
        for dimension in children(self._root, "dimension"):
            last = max(row for row, _ in self._cells), max(column for _, column in self._cells)
            dimension.setAttribute("ref", f"A1:{_address(last)}")
        return self._document.toxml("UTF-8", standalone=True)

    def _style(self, position: Position) -> int:
        """Return the number of a cell's style.

        A cell that the file leaves out has the style of its row, or else of its column.
        """
        if position in self._cells:
            return int(self._cells[position].getAttribute("s") or 0)
        row = self._rows.get(position[0])
        if row and row.getAttribute("customFormat") in ("1", "true"):
            return int(row.getAttribute("s") or 0)
        for column in (column for columns in children(self._root, "cols") for column in children(columns, "col")):
            if int(column.getAttribute("min") or 0) <= position[1] + 1 <= int(column.getAttribute("max") or 0):
                return int(column.getAttribute("style") or 0)
        return 0

    def _number(self, text: str, model: Position) -> str | None:
        """Return the number to store for a date, a time or a figure, or None to store it as text.

        It is stored as a number only if the model cell is a number that is shown in the same form.
        """
        cell, shown = self._cells.get(model), self._sheet.own_text(*model)
        if cell is None or cell.getAttribute("t") not in ("", "n"):
            return None
        if _MOMENT.fullmatch(text) and _MOMENT.fullmatch(shown):
            return f"{(datetime.fromisoformat(text) - self._epoch) / timedelta(days=1):.15g}"
        if _CLOCK.fullmatch(text) and _CLOCK.fullmatch(shown):
            return f"{timedelta(hours=int(text[:2]), minutes=int(text[3:])) / timedelta(days=1):.15g}"
        if _NUMBER.fullmatch(text) and _NUMBER.fullmatch(shown):
            return text
        return None

    def _emptied(self, position: Position) -> Element:
        """Put a new, empty element in a cell's place, and return it."""
        row, column = position
        if row not in self._rows:
            later = min((own for own in self._rows if own > row), default=-1)
            self._rows[row] = add_child(self._data, "row", self._rows.get(later), r=str(row + 1))
        line = self._rows[row]
        if line.hasAttribute("spans"):
            line.removeAttribute("spans")
        later = min((c for r, c in self._cells if r == row and c >= column), default=-1)
        cell = add_child(line, "c", self._cells.get((row, later)), r=_address(position))
        if position in self._cells:
            line.removeChild(self._cells[position])
        self._cells[position] = cell
        return cell
