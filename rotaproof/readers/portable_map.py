"""Makes a proposed map fit other files of the same shape. Each change is kept only if this file reads the same."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from rotaproof.errors import InputError
from rotaproof.readers.apply_map import place_tables
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.layouts.grids.lines import GridLines
from rotaproof.readers.ledger import CellRole
from rotaproof.readers.maps.model import EVERY_SHEET, FileMap, GridMap, TableMap, WeeksMap
from rotaproof.readers.maps.places import NO_LINES, columns_of, rows_of
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import words

_MOST_TABLES = 40  # beyond which each is left as it is


def make_portable(file_map: FileMap, sheets: Sequence[Sheet], chosen: Sequence[Sheet], options: ReadOptions) -> FileMap:
    """Generalise a proposed map, so that it also fits files with more days, more people or other sheets."""

    def cells_read(file_map: FileMap, among: Sequence[Sheet] = chosen) -> object:
        try:
            placed = place_tables(file_map, sheets, among, options)
        except InputError:
            return None
        return {
            (sheet, claim.role, frozenset(claim.rows), frozenset(claim.columns), tuple(table.dates))
            for sheet, tables in placed.items()
            for table in tables
            for claim in table.claims
            if claim.role in (CellRole.DUTY, CellRole.NAME)
        }

    def same(first: Sequence[TableMap], second: Sequence[TableMap]) -> bool:
        before = cells_read(FileMap(tuple(first)))
        return before is not None and before == cells_read(FileMap(tuple(second)))

    by_name = {sheet.name: sheet for sheet in sheets}
    on_each = [
        _on_one_sheet(list(tables), by_name[name], same) for name, tables in groupby(file_map.tables, lambda t: t.sheet)
    ]
    file_map = replace(file_map, tables=tuple(table for tables in on_each for table in tables))
    if file_map.key[:1] == (EVERY_SHEET,) and all(map(words.heads_key, file_map.key[1:])):
        file_map = replace(file_map, key=())  # which is where it is looked for anyway
    if not on_each:
        return file_map
    for_all = replace(file_map, tables=tuple(replace(table, sheet=EVERY_SHEET) for table in on_each[0]))
    if len(sheets) == 1:
        return for_all
    read_by_all = cells_read(for_all)
    if read_by_all is not None and read_by_all == cells_read(file_map):
        return for_all
    return file_map


def _on_one_sheet(
    tables: list[TableMap], sheet: Sheet, same: Callable[[Sequence[TableMap], Sequence[TableMap]], bool]
) -> list[TableMap]:
    """Generalise one sheet's tables, and merge blocks into one table if `same` says that they then read alike."""
    first = tables[0]
    if len(tables) > 1 and isinstance(first, GridMap):
        longest = max((table for table in tables if isinstance(table, GridMap)), key=lambda table: table.days.last)
        days = longest.days if first.days.first == longest.days.first else first.days
        whole = replace(first, blocks=True, days=days)
        for change in _changes(whole, sheet):
            with_change = change(whole)
            if same([first], [replace(with_change, blocks=False)]):
                whole = with_change
        if same(tables, [whole]):
            return [whole]
    if len(tables) > _MOST_TABLES:
        return tables
    general = []
    for table in tables:
        for change in _changes(table, sheet):
            changed = change(table)
            if same([table], [changed]):
                table = changed
        general.append(table)
    return general


def _changes(table: TableMap, sheet: Sheet) -> Iterator[Callable[[Any], Any]]:
    """Yield functions that each make a table's map more general in one way."""
    if isinstance(table, WeeksMap):
        yield lambda table_map: replace(
            table_map,
            weeks=table_map.weeks.open_ended(),
            weekdays=replace(table_map.weekdays, spans=table_map.weekdays.spans[:1]),
        )
    elif isinstance(table, GridMap):
        turned = sheet if table.days.are_rows else sheet.transposed
        yield lambda table_map: replace(table_map, days=rows_of(turned, [table_map.days.first]).open_ended())
        yield lambda table_map: _skipping_by_heading(table_map, turned)
        name = next((name for name in ("pairs", "people") if getattr(table, name)), "roles")
        yield lambda table_map: replace(table_map, **{name: getattr(table_map, name).open_ended()})


def _skipping_by_heading(table_map: GridMap, sheet: Sheet) -> GridMap:
    """Skip columns such as totals by heading and not by place, since they move when there are more people."""
    try:
        lines = GridLines(sheet, table_map, sheet.width)
    except InputError:
        return table_map
    read = {words.heading(group.name) for group in (*lines.people, *lines.roles)}
    columns, skip, aside = list(table_map.people or table_map.roles), list(table_map.skip), set(table_map.aside)
    for group in lines.aside:
        unread = group.name and words.heading(group.name) not in read
        if columns and unread and group.columns[0] <= max(columns) + 1:
            skip.append(group.name)
            columns += group.columns
            aside -= set(group.columns)
    changed = replace(table_map, skip=tuple(dict.fromkeys(skip)), aside=columns_of(sheet, aside))
    if table_map.people:
        return replace(changed, people=columns_of(sheet, columns))
    return replace(changed, people=NO_LINES, roles=columns_of(sheet, columns))
