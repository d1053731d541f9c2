"""Proposes a file's map: finds the tables, then the key in the cells around them, then what each column holds."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from rotaproof.errors import InputError
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.detection.grids import find_dated_grids, find_undated_grids
from rotaproof.readers.detection.lists import find_bare_list, find_headed_list
from rotaproof.readers.detection.proposal import DaysByName, FixedProposal, Proposal
from rotaproof.readers.detection.weekly import find_bare_templates, find_personal_reports, find_templates
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.contents import UNNAMED, FileContents
from rotaproof.readers.keys.in_file import keys_in
from rotaproof.readers.ledger import Ledger
from rotaproof.readers.maps.model import EVERY_SHEET, NO_KEY, FileMap, GridMap, ListMap, TableMap
from rotaproof.readers.maps.places import columns_of, parse_range, rows_of
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import parse_date
from rotaproof.readers.text.key import Key

Found = dict[Sheet, Sequence[Proposal]]
_GRIDS = ("dates-down", "people-down", "roles-across")
# The most particular first, each with the values of --layout that it serves.
_FINDERS: tuple[tuple[Callable[[Sheet, ReadOptions], Sequence[Proposal]], tuple[str, ...]], ...] = (
    (find_headed_list, ("duty-rows",)),
    (find_templates, ("template",)),
    (find_personal_reports, ("personal-report",)),
    (find_bare_list, ("duty-rows",)),
    (find_dated_grids, _GRIDS),
    (find_undated_grids, _GRIDS),
    (find_bare_templates, ("template",)),
)
_SIDE_SHEET = re.compile(
    r"(?:annual |study )?(?:leave|absences?|holidays?)(?: \w+)?|bank holidays?|swaps?(?: \w+)?|requests?|teaching"
    r"|contacts?|notes?|summary|totals?|stats|changes|change ?log|(?:old|archived?)(?: rotas?| \d+)*|.*[ (]old\)?"
)


def propose_map(sheets: Sequence[Sheet], chosen: Sequence[Sheet], options: ReadOptions, given_key: Key) -> FileMap:
    """Work out a map for the file. It has no table if no rota is found on the `chosen` sheets."""
    within = (options.cells or "").rpartition("!")[2]
    on_each: Found = {}
    for sheet in chosen:
        searched = parse_range(within).cut_from(sheet) if within else sheet
        on_each[sheet] = _find(searched, options)
    if written := _map_of_our_workbook(on_each):
        return written
    found = {sheet: tables for sheet, tables in on_each.items() if tables}
    read = _main_sheets(found)
    ledgers = {sheet: Ledger(sheet) for sheet in sheets if sheet in read or not _holds_rota(sheet, on_each, options)}
    for sheet, tables in read.items():
        ledgers[sheet].enter(table.area for table in tables)
    keys, taken, _ = keys_in({sheet: ledger.unclaimed() for sheet, ledger in ledgers.items()}, read, sheets, given_key)
    collector, seen = Collector(options, FileContents(), given_key), DaysByName()

    def is_about_something_else(sheet: Sheet) -> bool:
        collector.open_sheet(sheet.name, keys[sheet], UNNAMED)
        return all(table.is_about_something_else(collector) for table in read[sheet])

    kept = [sheet for sheet in read if len(read) > 1 and not is_about_something_else(sheet)] or list(read)
    table_maps: list[TableMap] = []
    for sheet in kept:
        collector.open_sheet(sheet.name, keys[sheet], UNNAMED)
        table_maps += (replace(table.to_map(collector, seen), range=within) for table in read[sheet])
    table_maps = [
        table_map
        for table_map in table_maps
        if not isinstance(table_map, GridMap) or table_map.people or table_map.roles or table_map.pairs
    ]
    if not table_maps:
        return FileMap()
    key = [EVERY_SHEET, *(sheet.name for sheet in taken if sheet not in kept)]
    return FileMap(tuple(table_maps), tuple(key), tuple(sheet.name for sheet in found if sheet not in kept))


def _find(sheet: Sheet, options: ReadOptions) -> Sequence[Proposal]:
    """Return the tables from the first finder that finds any on the sheet."""
    for finder, names in _FINDERS:
        if options.layout in (None, *names) and (tables := finder(sheet, options)):
            return tables
    return ()


def _map_of_our_workbook(found: Found) -> FileMap | None:
    """Return the map of a workbook that Rotaproof wrote, or None.

    Its shape is known, so no name is mistaken for a heading.
    """
    if [sheet.name for sheet in found] != ["Rota", "Periods"]:
        return None
    sheet, periods = found
    table_maps = [table.table_map for table in found[periods] if isinstance(table, FixedProposal)]
    header = sheet.rows[0] if sheet.rows else []
    rows = [row for row, cells in enumerate(sheet.rows) if row and cells]
    in_shape = header[:2] == ["Date", "Day"] and all(header) and len(header) == sheet.width and rows
    canonical = table_maps and isinstance(table_maps[0], ListMap) and table_maps[0].exact
    if not (in_shape and canonical and all(parse_date(sheet.rows[row][0]) for row in rows)):
        return None
    dates, weekdays, people = columns_of(sheet, [0]), columns_of(sheet, [1]), columns_of(sheet, range(2, sheet.width))
    days, names = rows_of(sheet, range(1, rows[-1] + 1)), rows_of(sheet, [0])
    grid = GridMap(sheet.name, dates=dates, weekdays=weekdays, days=days, names=names, people=people, exact=True)
    return FileMap((table_maps[0], grid), (NO_KEY,))


def _main_sheets(found: Found) -> Found:
    """Keep the sheets with the rota itself.

    Beside a dated rota, a template is only its pattern, and a list of leave or swaps only its history.
    """
    main = {
        sheet: tables for sheet, tables in found.items() if not _SIDE_SHEET.fullmatch(words.fold(sheet.name))
    } or found
    return {sheet: tables for sheet, tables in main.items() if any(table.dated for table in tables)} or main


def _holds_rota(sheet: Sheet, found: Found, options: ReadOptions) -> bool:
    if words.heads_key(sheet.name):
        return False
    try:
        if sheet in found and not options.cells:
            return bool(found[sheet])
        return bool(_find(sheet, options))
    except InputError:
        return True
