"""Finds the parts of a rota that would change when its copy is recalculated.

The copy is read back before it is saved, but its formulas still hold their old results then. So each formula that
gives a part of the rota, or could come to, is followed back, through any others, to see whether it reaches a changed
cell.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.phrases import listed
from rotaproof.readers.cells.sheet import Position, Sheet
from rotaproof.readers.ledger import CellRole, Ledger
from rotaproof.readers.text import words
from rotaproof.rewriting.draft import Draft
from rotaproof.rewriting.xlsx.formulas import CellFormula, WorkbookFormulas
from rotaproof.rewriting.xlsx.references import Area

_PARTS_OF_A_ROTA = (CellRole.DUTY, CellRole.DATE, CellRole.NAME)
_MOST_NAMED = 6  # cells in a note

Changed = Mapping[str, Collection[Position]]  # by sheet


class _Dependant(NamedTuple):
    """A cell whose value a formula gives."""

    formula: CellFormula
    address: str
    role: CellRole


def check_dependants(book: WorkbookFormulas, ledgers: Collection[Ledger], changed: Changed, draft: Draft) -> None:
    """Refuse a change that a formula would carry to other duty. Note one that it would carry outside the rota."""

    def refuse_any(dependants: Iterable[_Dependant], cause: str, advice: str, *, guessing: bool) -> None:
        if found := _Tracer(book, changed, draft, guessing=guessing).first(dependants):
            dependant, source = found
            raise InputError(cause.format(role=dependant.role, cell=dependant.address), place=source, detail=advice)

    with_duty = [ledger for ledger in ledgers if ledger.has_duty]
    in_rota = [each for ledger in with_duty for each in _in_rota(book, ledger, draft)]
    refuse_any(
        in_rota,
        "a formula takes the {role} in {cell} from this cell, so {cell} could change too",
        "Replace the rota's formulas with their values (Paste Special, Values), or change that cell as well.",
        guessing=False,
    )
    # A date or a name that is fetched with INDIRECT or OFFSET is taken to come from another date or name.
    at_risk = {CellRole.DUTY}
    at_risk.update(ledger.role(*cell) for ledger in ledgers for cell in changed.get(ledger.sheet.name, ()))
    refuse_any(
        (each for each in in_rota if each.role in at_risk),
        "a formula may take the {role} in {cell} from this cell",
        "Rotaproof cannot tell which cells a formula with INDIRECT or OFFSET uses. "
        "Replace the rota's formulas with their values (Paste Special, Values).",
        guessing=True,
    )
    refuse_any(
        (each for ledger in with_duty for each in _dormant(book, ledger, draft)),
        "a formula in {cell} gives no duty now, but may do so once this cell changes",
        "Replace the rota's formulas with their values (Paste Special, Values), "
        "or make the change in your spreadsheet program.",
        guessing=True,
    )
    for ledger in ledgers:
        _note_affected(_outside_rota(book, ledger, changed, draft), book, changed, draft)


def _formula_cells(book: WorkbookFormulas, sheet: Sheet, draft: Draft) -> Iterator[tuple[CellFormula, Position]]:
    """Yield each cell that a formula fills, except those that only restate their row of a list."""
    restating = draft.restating_columns.get(sheet.name, ())
    for formula in book.on_sheet(sheet.name):
        cells: Iterable[Position] = [formula.position]
        if formula.array:
            cells = product(formula.array.rows[: len(sheet.rows) + 1], formula.array.columns[: sheet.width + 1])
        yield from ((formula, cell) for cell in cells if cell[1] not in restating)


def _in_rota(book: WorkbookFormulas, ledger: Ledger, draft: Draft) -> Iterator[_Dependant]:
    for formula, cell in _formula_cells(book, ledger.sheet, draft):
        if (role := ledger.role(*cell)) in _PARTS_OF_A_ROTA:
            yield _Dependant(formula, ledger.sheet.address(*cell), role)


def _dormant(book: WorkbookFormulas, ledger: Ledger, draft: Draft) -> Iterator[_Dependant]:
    """Yield the formulas in line with the rota that were passed over only for what they show now.

    A line that is blank, vacant or cancelled may be read as duty once it shows something else.
    """
    sheet, left_out = ledger.sheet, set(ledger.marked(CellRole.LEFT_OUT))

    @cache
    def is_rota_row(row: int) -> bool:
        return any(ledger.role(row, column) in _PARTS_OF_A_ROTA for column in range(sheet.width))

    @cache
    def is_rota_column(column: int) -> bool:
        return any(ledger.role(row, column) in _PARTS_OF_A_ROTA for row in range(len(sheet.rows)))

    for formula, cell in _formula_cells(book, sheet, draft):
        passed_over = cell in left_out or (not sheet.own_text(*cell) and ledger.role(*cell) is CellRole.OTHER)
        if passed_over and (is_rota_row(cell[0]) or is_rota_column(cell[1])) and not formula.is_tally:
            yield _Dependant(formula, sheet.address(*cell), CellRole.DUTY)


def _outside_rota(book: WorkbookFormulas, ledger: Ledger, changed: Changed, draft: Draft) -> Iterator[_Dependant]:
    """Yield the formulas that were not read, and show anything but a figure. A changed cell's old code is no figure."""
    old_texts = {draft.sheets[sheet].own_text(*cell) for sheet, cells in changed.items() for cell in cells}
    for formula, cell in _formula_cells(book, ledger.sheet, draft):
        text = ledger.sheet.own_text(*cell)
        is_figure = (words.is_number(text) and text not in old_texts) or formula.is_tally
        if not is_figure and (role := ledger.role(*cell)) not in _PARTS_OF_A_ROTA:
            yield _Dependant(formula, ledger.sheet.address(*cell), role)


def _note_affected(dependants: Iterator[_Dependant], book: WorkbookFormulas, changed: Changed, draft: Draft) -> None:
    """Add a note that names the first few of these cells that may depend on a changed cell."""
    # A tracer that has found a changed cell has used up the formulas on the way to it, so each search has a new one.
    searches = iter(lambda: _Tracer(book, changed, draft, guessing=True).first(dependants), None)
    found = list(islice(searches, _MOST_NAMED + 1))
    cells = ", ".join(dependant.address for dependant, _ in found[:_MOST_NAMED])
    sources = listed(dict.fromkeys(source for _, source in found))
    if len(found) == 1:
        draft.note(
            f"{cells} was not read as part of the rota, but its formula may depend on {sources}. "
            "It may change too when the copy is opened."
        )
    elif found:
        others = " and others" if len(found) > _MOST_NAMED else ""
        draft.note(
            f"{cells}{others} were not read as part of the rota, but their formulas may depend on {sources}. "
            "They may change too when the copy is opened."
        )


class _Tracer:
    """A depth-first search from formulas back to changed cells, which visits each formula once at most."""

    def __init__(self, book: WorkbookFormulas, changed: Changed, draft: Draft, *, guessing: bool) -> None:
        """Start a search.

        With `guessing`, a reference that a formula works out for itself is taken to reach every cell that it could.
        """
        self._book, self._draft, self._guessing = book, draft, guessing
        self._changed = {sheet: sorted(cells) for sheet, cells in changed.items()}
        self._unvisited: dict[str, _Unvisited] = {}

    def first(self, dependants: Iterable[_Dependant]) -> tuple[_Dependant, str] | None:
        """Return the first of these that draws on a changed cell, and that cell's address."""
        for dependant in dependants:
            row, column = dependant.formula.position
            waiting = self._take(dependant.formula.sheet, Area(range(row, row + 1), range(column, column + 1)))
            while waiting:
                for sheet, area, certain in self._book.precedents(waiting.pop()):
                    if not (certain or self._guessing):
                        continue
                    if source := next(filter(area.holds, self._changed.get(sheet, ())), None):
                        return dependant, self._draft.sheets[sheet].address(*source)
                    waiting += self._take(sheet, area)
        return None

    def _take(self, sheet: str, area: Area) -> list[CellFormula]:
        if sheet not in self._unvisited:
            self._unvisited[sheet] = _Unvisited(self._book.on_sheet(sheet))
        return self._unvisited[sheet].take(area)


class _Unvisited:
    """A sheet's formulas, indexed so that those in an area can be taken out without looking at the rest."""

    def __init__(self, formulas: list[CellFormula]) -> None:
        self._arrays = {formula: formula.array for formula in formulas if formula.array}
        self._by_column: dict[int, list[CellFormula]] = {}
        for formula in sorted((each for each in formulas if not each.array), key=_row):
            self._by_column.setdefault(formula.position[1], []).append(formula)

    def take(self, area: Area) -> list[CellFormula]:
        """Remove and return the formulas that fill any cell of an area."""
        taken = [formula for formula, filled in self._arrays.items() if filled.overlaps(area)]
        for formula in taken:
            del self._arrays[formula]
        for column in min(area.columns, self._by_column, key=len):
            if column in area.columns and (formulas := self._by_column.get(column)):
                first, stop = (bisect_left(formulas, row, key=_row) for row in (area.rows.start, area.rows.stop))
                taken += formulas[first:stop]
                del formulas[first:stop]
        return taken


def _row(formula: CellFormula) -> int:
    return formula.position[0]
