"""Reads sheets by their map: places each table, finds the key, collects the entries, and checks for unread duty."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from rotaproof.errors import InputError, choices
from rotaproof.messages import Message, Setting
from rotaproof.phrases import listed, quoted
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.contents import UNNAMED
from rotaproof.readers.entries.notes import PUBLIC, UNCLAIMED, Listing, OnSheet, Snippet
from rotaproof.readers.keys.in_file import keys_in
from rotaproof.readers.keys.in_sheet import SpareCells
from rotaproof.readers.layouts.date_resolution import settle_dates
from rotaproof.readers.layouts.duty_rows import DutyRows
from rotaproof.readers.layouts.grids.grid import GridTable
from rotaproof.readers.layouts.grids.lines import GridLines, blocks_of
from rotaproof.readers.layouts.personal_report import PersonalReport
from rotaproof.readers.layouts.table import MisfitError, RotaTable
from rotaproof.readers.layouts.template import Template
from rotaproof.readers.ledger import CellClaim, CellRole, Ledger
from rotaproof.readers.maps.model import EVERY_SHEET, NO_KEY, FileMap, GridMap, ListMap, TableMap, WeeksMap
from rotaproof.readers.maps.places import CellRange, parse_range, whole_sheet
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import names, words
from rotaproof.readers.text.duty import describe
from rotaproof.readers.text.key import Disagreement
from rotaproof.readers.unread_duty import report_unread_cells, report_unread_sheet

TablesBySheet = dict[Sheet, list[RotaTable]]


def read_by_map(file_map: FileMap, chosen: Sequence[Sheet], ledgers: dict[Sheet, Ledger], collector: Collector) -> None:
    """Read every table that the map describes, and give its entries to the collector.

    `ledgers` has every sheet of the file. They are kept up to date, so that they also show how far a refused file got.
    """
    options, found, sheets = collector.options, collector.found, list(ledgers)
    placed = place_tables(file_map, sheets, chosen, options)
    found.exact = all(isinstance(table_map, GridMap | ListMap) and table_map.exact for table_map in file_map.tables)
    for sheet, tables in placed.items():
        ledgers[sheet].enter(claim for table in tables for claim in table.claims)
        ledgers[sheet].refuse_two_roles()
    for sheet, cells in _places(file_map.ignore, sheets, placed):
        ledgers[sheet].enter([CellClaim(CellRole.LEFT_OUT, cells.rows, cells.columns)])
    if file_map.ignore:
        ignored = listed([quoted(text) for text in file_map.ignore])
        unnamed = Snippet("Part of the file was ignored, because the map says so.", PUBLIC)
        found.assume(Snippet(f"The map says to ignore {ignored}.", UNCLAIMED, unnamed))
    keys, taken, disagreements = keys_in(_cells_for_key(file_map, ledgers, placed), placed, sheets, collector.key)
    for sheet, own_cells in taken.items():
        ledgers[sheet].mark(own_cells, CellRole.KEY)
        first = {code: sheet.address(*cell) for cell, code in sorted(own_cells.items(), reverse=True) if code}
        places = listed(list(first.values())[::-1])
        elsewhere = Snippet("A key to the shift codes was found on another sheet.", PUBLIC)
        found.note(Snippet(f"A key to the shift codes was found in {places}.", OnSheet(sheet.name), elsewhere))
    for disagreement in disagreements:
        found.warn(_overridden(disagreement))
    dated = [table for tables in placed.values() for table in tables if table.dates]
    days = dict(zip(dated, settle_dates([table.series for table in dated], options, found), strict=True))
    apart = _are_different_rotas(placed, days)
    for sheet, tables in placed.items():
        owner = sheet.name if apart or names.is_titled(sheet.name) else UNNAMED
        collector.open_sheet(sheet.name, keys[sheet], owner)
        for table in tables:
            table.read(days.get(table, ()), collector)
            for cell, role in table.marks.items():
                ledgers[sheet].mark([cell], role)
    for sheet in placed:
        collector.open_sheet(sheet.name, keys[sheet], UNNAMED)
        report_unread_cells(ledgers[sheet], taken.get(sheet, {}), collector)
    for sheet in sheets:
        if sheet in chosen and sheet not in placed and words.fold(sheet.name) in map(words.fold, file_map.other_sheets):
            unread = Message(" was not read as part of the rota. To read it, name it with ", Setting.SHEET, ".")
            unnamed = Snippet("Another sheet" + unread, PUBLIC)
            found.warn(Snippet(f"The sheet {quoted(sheet.name)}" + unread, UNCLAIMED, unnamed))
        elif sheet not in placed and any(sheet.rows) and (sheet in chosen or (sheet.hidden and options.sheet is None)):
            report_unread_sheet(ledgers[sheet], taken.get(sheet, {}), collector)
    if len(sheets) > 1:
        read = [Snippet(quoted(sheet.name), OnSheet(sheet.name)) for sheet in placed]
        found.note(Listing("Sheets read: ", read, most=30))


def _overridden(disagreement: Disagreement) -> Snippet:
    """Return the warning that the given key overrides a code in the file's own key."""
    given, in_file = disagreement
    code = quoted(given.code) if given.code else "a blank"
    opening = f"The keys disagree about {code}. The file's own key has {describe(in_file.meaning)}"
    closing = f", but the key that you gave has {describe(given.meaning)}, and that was used."
    return Snippet(f"{opening} ({in_file.place}){closing}", UNCLAIMED, Snippet(opening + closing, PUBLIC))


def place_tables(
    file_map: FileMap, sheets: Sequence[Sheet], chosen: Sequence[Sheet], options: ReadOptions
) -> TablesBySheet:
    """Place each of the map's tables on its sheet, and return the tables by sheet.

    A table that is meant for every sheet skips those that it does not fit, as long as it fits at least one.
    """
    named = {words.fold(name) for name in (*file_map.key, *file_map.other_sheets, *file_map.ignore)}
    named |= {words.fold(sheet.name) for sheet in sheets if words.heads_key(sheet.name)}
    named |= {words.fold(table.sheet) for table in file_map.tables}
    free = [sheet for sheet in chosen if words.fold(sheet.name) not in named or len(chosen) == 1]
    placed: TablesBySheet = {}
    for table in file_map.tables:
        if table.sheet == EVERY_SHEET:
            candidates = free
        else:
            named_sheet = sheet_called(table.sheet, sheets)
            candidates = [named_sheet] if named_sheet in chosen or options.sheet is None else []
        misfits = []
        for sheet in candidates:
            try:
                before = placed[sheet][-1] if sheet in placed else None
                placed[sheet] = [*placed.get(sheet, ()), *_place_table(table, sheet, options, before)]
            except MisfitError as misfit:
                misfits.append(misfit)
        if misfits and len(misfits) == len(candidates):
            raise misfits[0]
    if not placed:
        raise InputError("the map describes no table on any of the sheets that are being read")
    return placed


def _place_table(table_map: TableMap, sheet: Sheet, options: ReadOptions, before: RotaTable | None) -> list[RotaTable]:
    """Return the tables that one entry of the map makes on a sheet. A grid in blocks makes several."""
    if table_map.range:
        sheet = parse_range(table_map.range).cut_from(sheet)
    if isinstance(table_map, ListMap):
        return [DutyRows(sheet, table_map)]
    if isinstance(table_map, WeeksMap):
        if not table_map.weeks.are_rows:
            sheet = sheet.transposed
        if table_map.rolling:
            return [Template(sheet, table_map, before)]
        return [PersonalReport(sheet, table_map, before)]
    assert isinstance(table_map, GridMap)
    if not table_map.days.are_rows:
        sheet = sheet.transposed
    tables: list[RotaTable] = []
    for block, stop in blocks_of(sheet, table_map):
        last_date = before.dates[-1].written if before and before.dates else None
        before = GridTable(GridLines(sheet, block, stop), options, last_date)
        tables.append(before)
    return tables


def sheet_called(name: str, sheets: Sequence[Sheet]) -> Sheet:
    """Find a sheet by name, whatever its letter case, or raise an error that lists the names."""
    for sheet in sheets:
        if words.fold(sheet.name) == words.fold(name):
            return sheet
    valid = [sheet.name for sheet in sheets if sheet.name]
    detail = choices(name, valid) if valid else "This is not a workbook, so it has no sheets."
    raise InputError(f"there is no sheet called {quoted(name)}", detail=detail)


def _places(texts: Iterable[str], sheets: Sequence[Sheet], placed: TablesBySheet) -> list[tuple[Sheet, CellRange]]:
    """Resolve names of sheets and ranges to cells. A range that names no sheet is on each sheet that is read."""
    places = []
    for text in texts:
        is_sheet = text == EVERY_SHEET or any(words.fold(sheet.name) == words.fold(text) for sheet in sheets)
        is_range = not is_sheet and (":" in text or "!" in text or (text[-1].isdigit() and len(text) < 6))
        cells = parse_range(text) if is_range else whole_sheet(text)
        if cells.sheet in (None, EVERY_SHEET):
            places += [(sheet, cells) for sheet in placed]
        else:
            places.append((sheet_called(cells.sheet or "", sheets), cells))
    return places


def _cells_for_key(file_map: FileMap, ledgers: dict[Sheet, Ledger], placed: TablesBySheet) -> dict[Sheet, SpareCells]:
    """Return the unclaimed cells in which to look for a key.

    Unless the map says where, those are on the sheets that are read and on any that is called Key or the like.
    """
    texts = file_map.key or (EVERY_SHEET, *(sheet.name for sheet in ledgers if words.heads_key(sheet.name)))
    spare: dict[Sheet, SpareCells] = {}
    for sheet, within in _places([text for text in texts if text.lower() != NO_KEY], list(ledgers), placed):
        for row, cells in ledgers[sheet].unclaimed().items():
            wanted = {column: text for column, text in cells.items() if column in within.columns}
            if row in within.rows and wanted:
                spare.setdefault(sheet, {}).setdefault(row, {}).update(wanted)
    return {sheet: dict(sorted(spare[sheet].items())) for sheet in ledgers if sheet in spare}


def _are_different_rotas(placed: TablesBySheet, days: dict[RotaTable, list[int]]) -> bool:
    """Return whether sheets that name nobody are different people's.

    They are one person's months unless most days are shared.
    """
    days_by_sheet = [{day for table in tables for day in days.get(table, [0])} for tables in placed.values()]
    return any(2 * len(first & second) > len(first | second) for first, second in pairwise(days_by_sheet))
