"""Makes a proposed map fit other files of the same shape. Each change is kept only if this file reads the same."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from rotaproof.errors import InputError
from rotaproof.readers.apply_map import lay_tables
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.layouts.grids.lines import GridLines
from rotaproof.readers.ledger import CellRole
from rotaproof.readers.maps.model import EVERY_SHEET, FileMap, GridMap, TableMap, WeeksMap
from rotaproof.readers.maps.places import NO_LINES, columns_of, rows_of
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import words

_MOST_TABLES = 40  # beyond which each is left as it is


def portable(plan: FileMap, sheets: Sequence[Sheet], chosen: Sequence[Sheet], options: ReadOptions) -> FileMap:
    def reading(own: FileMap, among: Sequence[Sheet] = chosen) -> object:
        try:
            laid = lay_tables(own, sheets, among, options)
        except InputError:
            return None
        return {
            (sheet, claim.role, frozenset(claim.rows), frozenset(claim.columns), tuple(table.dates))
            for sheet, tables in laid.items()
            for table in tables
            for claim in table.claims
            if claim.role in (CellRole.DUTY, CellRole.NAME)
        }

    def same(first: Sequence[TableMap], second: Sequence[TableMap]) -> bool:
        before = reading(FileMap(tuple(first)))
        return before is not None and before == reading(FileMap(tuple(second)))

    by_name = {sheet.name: sheet for sheet in sheets}
    on_each = [_on_one_sheet(list(own), by_name[name], same) for name, own in groupby(plan.tables, lambda t: t.sheet)]
    plan = replace(plan, tables=tuple(table for own in on_each for table in own))
    if plan.key[:1] == (EVERY_SHEET,) and all(map(words.heads_key, plan.key[1:])):
        plan = replace(plan, key=())  # which is where it is looked for anyway
    if not on_each:
        return plan
    for_all = replace(plan, tables=tuple(replace(table, sheet=EVERY_SHEET) for table in on_each[0]))
    if len(sheets) == 1:
        return for_all
    read_by_all = reading(for_all)
    if read_by_all is not None and read_by_all == reading(plan):
        return for_all
    return plan


def _on_one_sheet(
    tables: list[TableMap], sheet: Sheet, same: Callable[[Sequence[TableMap], Sequence[TableMap]], bool]
) -> list[TableMap]:
    first = tables[0]
    if len(tables) > 1 and isinstance(first, GridMap):
        longest = max((own for own in tables if isinstance(own, GridMap)), key=lambda own: own.days.last)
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
    if isinstance(table, WeeksMap):
        yield lambda own: replace(
            own, weeks=own.weeks.opened(), weekdays=replace(own.weekdays, spans=own.weekdays.spans[:1])
        )
    elif isinstance(table, GridMap):
        turned = sheet if table.days.are_rows else sheet.transposed
        yield lambda own: replace(own, days=rows_of(turned, [own.days.first]).opened())
        yield lambda own: _skipping_by_heading(own, turned)
        name = next((name for name in ("pairs", "people") if getattr(table, name)), "roles")
        yield lambda own: replace(own, **{name: getattr(own, name).opened()})


def _skipping_by_heading(plan: GridMap, sheet: Sheet) -> GridMap:
    """A column of totals is at another place when there are more people, but has the same heading."""
    try:
        lines = GridLines(sheet, plan, sheet.width)
    except InputError:
        return plan
    read = {words.heading(group.name) for group in (*lines.people, *lines.roles)}
    columns, skip, aside = list(plan.people or plan.roles), list(plan.skip), set(plan.aside)
    for group in lines.aside:
        unread = group.name and words.heading(group.name) not in read
        if columns and unread and group.columns[0] <= max(columns) + 1:
            skip.append(group.name)
            columns += group.columns
            aside -= set(group.columns)
    changed = replace(plan, skip=tuple(dict.fromkeys(skip)), aside=columns_of(sheet, aside))
    if plan.people:
        return replace(changed, people=columns_of(sheet, columns))
    return replace(changed, people=NO_LINES, roles=columns_of(sheet, columns))
