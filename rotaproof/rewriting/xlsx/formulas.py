"""Finds a workbook's formulas, and the areas that each can take a value from. Nothing is calculated."""

import io
import posixpath
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import NamedTuple
from xml.etree import ElementTree

from rotaproof.readers.cells.sheet import Position
from rotaproof.rewriting.xlsx.references import WHOLE_SHEET, Area, Token, area_of, filled_to, tokens_in
from rotaproof.rewriting.xlsx.xml_parts import BOOK, damaged

_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_ABOUT_POSITION = ("ROW", "COLUMN", "ROWS", "COLUMNS")  # these use where a reference is, and not what it holds
_STRETCHING = ("SUMIF", "AVERAGEIF")  # these give their third argument the size of their first
_FOLLOWED_APART = ("OFFSET", "INDIRECT", *_ABOUT_POSITION, *_STRETCHING)
_TALLYING = re.compile(r"COUNT(?:A|BLANK|IFS?)?|(?:SUM|AVERAGE)(?:IFS?)?|SUMPRODUCT|SUBTOTAL", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"\[@?((?:'.|[^\[\]'])*)\]")
_DEEPEST = 100  # Excel lets functions nest 64 deep, and names add a little


class CellFormula(NamedTuple):
    """A formula's text, and the cell that holds it."""

    sheet: str
    position: Position
    text: str
    array: Area | None = None  # the cells that it fills, if there are several

    @property
    def is_tally(self) -> bool:
        """Whether it can give only a total, a count, another figure or a blank, whatever it shows now."""
        return _is_tally(tokens_in(self.text), 0)


class Precedent(NamedTuple):
    """An area that a formula can take a value from."""

    sheet: str
    area: Area
    certain: bool = True  # False if the formula works out its own reference, which lies somewhere in this area


class _DefinedTable(NamedTuple):
    sheet: str
    area: Area
    columns: list[str]


class WorkbookFormulas:
    """The formulas of one workbook, with the defined names and tables that they can refer to."""

    def __init__(self, parts: Mapping[str, bytes], sheet_parts: Mapping[str, str]) -> None:
        """Take the workbook's parts. `sheet_parts` names the part that holds each sheet, in the workbook's order."""
        self._parts, self._sheet_parts = parts, sheet_parts
        self._sheets = list(sheet_parts)
        self._sheet_numbers = {name.casefold(): number for number, name in enumerate(sheet_parts)}
        self._formulas: dict[str, list[CellFormula]] = {}

    def has_formulas(self, sheet: str) -> bool:
        """Return whether a sheet has any formula, by a quick search that does not parse its XML."""
        return bool(_FORMULA.search(self._parts.get(self._sheet_parts.get(sheet, ""), b"")))

    def on_sheet(self, sheet: str) -> list[CellFormula]:
        """Return a sheet's formulas. One that was filled down is given as it stands in each of its cells."""
        if sheet not in self._formulas:
            try:
                self._formulas[sheet] = list(self._read(sheet)) if self.has_formulas(sheet) else []
            except (ElementTree.ParseError, ValueError):
                raise damaged() from None
        return self._formulas[sheet]

    def precedents(self, formula: CellFormula) -> list[Precedent]:
        """Return the areas that a formula can take a value from directly, without following other cells' formulas."""
        return self._precedents_in(tokens_in(formula.text), formula, ())

    def _read(self, sheet: str) -> Iterator[CellFormula]:
        shared: dict[str | None, CellFormula] = {}
        sharers: list[tuple[Position, str | None]] = []
        for position, element in _formula_elements(self._parts[self._sheet_parts[sheet]]):
            kind = element.get("t")
            if kind == "shared" and not element.text:
                sharers.append((position, element.get("si")))
                continue
            formula = CellFormula(sheet, position, element.text or "")
            if kind == "shared":
                shared[element.get("si")] = formula
            elif kind == "array" and ":" in element.get("ref", ""):
                formula = formula._replace(array=area_of(element.get("ref", "")))
            yield formula
        for (row, column), number in sharers:
            if first := shared.get(number):
                text = filled_to(first.text, row - first.position[0], column - first.position[1])
                yield CellFormula(sheet, (row, column), text)

    def _precedents_in(self, tokens: list[Token], formula: CellFormula, within: tuple[str, ...]) -> list[Precedent]:
        """Return the areas that some tokens refer to.

        `within` has the functions and defined names that they are inside.
        """
        if len(within) > _DEEPEST:
            return self._anywhere()
        found: list[Precedent] = []
        tokens, at = list(self._with_names_apart(tokens)), 0
        while at < len(tokens):
            token = tokens[at]
            at += 1
            if token.cells:
                found += (Precedent(sheet, area_of(token.cells)) for sheet in self._sheets_of(token, formula))
            elif token.name.upper() in _FOLLOWED_APART and _opens_call(tokens, at):
                arguments, at = _arguments(tokens, at)
                found += self._of_call(token.name.upper(), arguments, formula, (*within, token.text))
            elif token.name or token.brackets:
                found += self._of_table(token, formula) or self._of_name(token, formula, within)
        if any(token.text == ":" for token in tokens):  # a range such as B2:INDEX(...) holds all between its ends
            found += _spans(found)
        return found

    def _with_names_apart(self, tokens: list[Token]) -> Iterator[Token]:
        """Split Anchor:Rota!B9, which is a run of sheets only if a sheet is called Anchor."""
        for token in tokens:
            first, colon, last = token.sheet.partition(":")
            if colon and "[" not in first and first.casefold() not in self._sheet_numbers:
                yield from (Token(first, name=first), Token(colon), token._replace(sheet=last))
            else:
                yield token

    def _of_call(
        self, function: str, arguments: list[list[Token]], formula: CellFormula, within: tuple[str, ...]
    ) -> list[Precedent]:
        first, *others = arguments
        if function in _ABOUT_POSITION:
            if len(first) == 1 and not first[0].name:
                return []
            return self._precedents_in(first, formula, within)
        if function == "INDIRECT":
            if len(first) == 1 and first[0].text.startswith('"') and not others:
                return self._precedents_in(tokens_in(first[0].text[1:-1]), formula, within)
            return self._anywhere()
        if function in _STRETCHING:
            tested, *rest = (self._precedents_in(argument, formula, within) for argument in arguments)
            summed = [_stretched(start, like) for starts in rest[1:] for start in starts for like in tested]
            return list(dict.fromkeys(chain(tested, *rest, summed)))
        starts = self._precedents_in(first, formula, within)
        found = [_offset(start, others) for start in starts]
        if len(first) > 1:  # the starting point is itself worked out from other cells
            found += starts
        for argument in others:
            found += self._precedents_in(argument, formula, within)
        return found

    def _anywhere(self) -> list[Precedent]:
        return [Precedent(sheet, WHOLE_SHEET, certain=False) for sheet in self._sheets]

    def _sheets_of(self, token: Token, formula: CellFormula) -> list[str]:
        """Return the sheets that a reference is to. There are none if it is to another workbook."""
        if not token.sheet:
            return [formula.sheet]
        ends = [self._sheet_numbers.get(name.casefold()) for name in token.sheet.split(":")]
        known = [number for number in ends if number is not None]
        if len(known) < len(ends) and "[" in token.sheet:
            return []
        return self._sheets[min(known) : max(known) + 1] if known else []

    def _of_name(self, token: Token, formula: CellFormula, within: tuple[str, ...]) -> list[Precedent]:
        """Return the areas that a defined name refers to.

        A sheet's own name comes before the workbook's. Relative references in a name are stored as seen from A1.
        """
        name, sheet = token.name.casefold(), self._sheet_numbers.get((token.sheet or formula.sheet).casefold())
        text = self._defined_names.get((name, sheet)) or self._defined_names.get((name, None))
        if not text or name in within:
            return []
        return self._precedents_in(tokens_in(filled_to(text, *formula.position)), formula, (*within, name))

    def _of_table(self, token: Token, formula: CellFormula) -> list[Precedent]:
        """Return the area that a structured reference to a table, such as Rota[Shift], refers to."""
        table = self._tables.get(token.name.casefold())
        if not token.name:
            on_sheet = (each for each in self._tables.values() if each.sheet == formula.sheet)
            table = next((each for each in on_sheet if each.area.holds(formula.position)), None)
        if table is None:
            return []
        rows, columns = table.area
        items = [re.sub("'(.)", r"\1", item).strip().casefold() for item in _IN_BRACKETS.findall(token.brackets)]
        if "#this row" in items or token.brackets.startswith("[@"):
            rows = range(formula.position[0], formula.position[0] + 1)
        elif "#headers" in items and "#data" not in items:
            rows = rows[:1]
        if named := [table.columns.index(item) for item in items if item in table.columns]:
            columns = columns[min(named) : max(named) + 1]
        return [Precedent(table.sheet, Area(rows, columns))]

    @cached_property
    def _defined_names(self) -> dict[tuple[str, int | None], str]:
        """The text of each name, by the name and the number of the sheet to which it belongs, if any."""
        names = {}
        for element in self._root(BOOK).iterfind("{*}definedNames/{*}definedName"):
            sheet = element.get("localSheetId", "")
            names[element.get("name", "").casefold(), int(sheet) if sheet.isdecimal() else None] = element.text or ""
        return names

    @cached_property
    def _tables(self) -> dict[str, _DefinedTable]:
        tables = {}
        for sheet, part in self._sheet_parts.items():
            folder, file = posixpath.split(part)
            for link in self._root(f"{folder}/_rels/{file}.rels"):
                if link.get("Type", "").endswith("/table"):
                    table = self._root(posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:])
                    columns = [each.get("name", "").strip().casefold() for each in table.iterfind(".//{*}tableColumn")]
                    name = table.get("displayName") or table.get("name", "")
                    tables[name.casefold()] = _DefinedTable(sheet, area_of(table.get("ref", "")), columns)
        return tables

    def _root(self, part: str) -> ElementTree.Element:
        try:
            return ElementTree.fromstring(self._parts.get(part, b"<none/>"))
        except ElementTree.ParseError:
            raise damaged() from None


def _formula_elements(xml: bytes) -> Iterator[tuple[Position, ElementTree.Element]]:
    """Stream a sheet, which may be large. A row or a cell that leaves out its number follows the one before."""
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r") or row + 2) - 1, -1
        for cell in element:
            column = area_of(cell.attrib["r"]).columns.start if "r" in cell.attrib else column + 1
            for formula in cell.iterfind("{*}f"):
                yield (row, column), formula
        element.clear()


def _opens_call(tokens: list[Token], at: int) -> bool:
    return at < len(tokens) and tokens[at].text == "("


def _arguments(tokens: list[Token], opening: int) -> tuple[list[list[Token]], int]:
    """Return the arguments of the call whose bracket is at `opening`, and the place after its closing bracket."""
    arguments: list[list[Token]] = [[]]
    depth = 0
    for at in range(opening + 1, len(tokens)):
        text = tokens[at].text
        if depth == 0 and text == ")":
            return arguments, at + 1
        if depth == 0 and text == ",":
            arguments.append([])
            continue
        if text in ("(", "{"):
            depth += 1
        elif text in (")", "}"):
            depth -= 1
        arguments[-1].append(tokens[at])
    return arguments, len(tokens)


def _is_tally(tokens: list[Token], depth: int) -> bool:
    outermost: list[str] = []  # what stands outside all brackets
    arguments: list[list[Token]] = []
    at = 0
    while at < len(tokens):
        outermost.append(tokens[at].text.upper())
        if _opens_call(tokens, at):
            arguments, at = _arguments(tokens, at)
        else:
            at += 1
    if "&" in outermost or depth > _DEEPEST:
        return False
    match outermost:
        case ["IF", "("]:
            return all(_is_tally(result, depth + 1) for result in arguments[1:])
        case ["IFERROR", "("]:
            return all(_is_tally(result, depth + 1) for result in arguments)
        case [function, "("]:
            return bool(_TALLYING.fullmatch(function))
        case [constant]:
            return constant == '""' or constant.replace(".", "").isdecimal()
    return not {"+", "-", "*", "/"}.isdisjoint(outermost[1:])  # +B3 is only B3


def _stretched(start: Precedent, like: Precedent) -> Precedent:
    """Return the area that has the top left cell of one, and the size of the other."""
    rows, columns = (range(own.start, own.start + len(size)) for own, size in zip(start.area, like.area, strict=True))
    return Precedent(start.sheet, Area(rows, columns), start.certain and like.certain)


def _offset(start: Precedent, arguments: list[list[Token]]) -> Precedent:
    """Return what OFFSET refers to. Where a step or a size is not a plain number, it could be any row or column."""
    texts = ["".join(token.text for token in argument) for argument in arguments]
    down, across, height, width = [*texts, "", "", "", ""][:4]
    rows, columns = _moved(start.area.rows, down, height), _moved(start.area.columns, across, width)
    certain = start.certain and rows is not None and columns is not None
    if rows is None:
        rows = WHOLE_SHEET.rows
    if columns is None:
        columns = WHOLE_SHEET.columns
    return Precedent(start.sheet, Area(rows, columns), certain)


def _moved(lines: range, step: str, size: str) -> range | None:
    if not (re.fullmatch(r"(?:[-+]?[0-9]{1,7})?", step) and re.fullmatch(r"[0-9]{0,7}", size)):
        return None
    first = lines.start + int(step or 0)
    return range(first, first + int(size or len(lines)))


def _spans(found: list[Precedent]) -> list[Precedent]:
    """Return, for each sheet, the smallest area that holds all of these."""
    spans = []
    for sheet in dict.fromkeys(precedent.sheet for precedent in found):
        own = [precedent for precedent in found if precedent.sheet == sheet]
        areas = [precedent.area for precedent in own]
        rows = range(min(area.rows.start for area in areas), max(area.rows.stop for area in areas))
        columns = range(min(area.columns.start for area in areas), max(area.columns.stop for area in areas))
        spans.append(Precedent(sheet, Area(rows, columns), all(precedent.certain for precedent in own)))
    return spans
