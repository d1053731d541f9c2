"""Finds grids on a sheet, whether their dates run down or across."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.detection import axes
from rotaproof.readers.detection.column_groups import column_groups, name_rows
from rotaproof.readers.detection.day_parts import labels_of_figures
from rotaproof.readers.detection.grid_shape import Grid, grids_along
from rotaproof.readers.detection.people_or_roles import classify_columns, holds_roles, pairs_end_in_name
from rotaproof.readers.detection.proposal import DaysByName, Proposal
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.layouts.grids.lines import ColumnGroup, last_headed
from rotaproof.readers.maps.model import GridMap
from rotaproof.readers.maps.places import columns_of, rows_of
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import parse_date
from rotaproof.readers.text.weekdays import parse_weekday


class _Orientation(NamedTuple):
    """A sheet, which may be transposed so that its dates run down, and the columns of dates on it."""

    sheet: Sheet
    date_axes: list[axes.Axis]

    @property
    def date_count(self) -> int:
        """The number of dates on all of the axes."""
        return sum(len(axis.dates) for axis in self.date_axes)


def find_dated_grids(sheet: Sheet, options: ReadOptions) -> list[Proposal]:
    """Find grids whose days are marked by dates, by days of the month or by ranges of dates."""
    found = _best_way_round(sheet, options, lambda turned: axes.leading_axes(turned, axes.date_axes(turned)))
    if not any(axis.daily_steps > 2 for axis in found.date_axes):
        numbered = _best_way_round(sheet, options, lambda turned: axes.day_number_axes(turned, options))
        if numbered.date_axes:
            return _proposals(*numbered, "days_of_month")
        ranges = _best_way_round(sheet, options, axes.span_axes)
        if ranges.date_count > found.date_count:
            found = ranges
    return _proposals(*found, "dates")


def find_undated_grids(sheet: Sheet, options: ReadOptions) -> list[Proposal]:
    """Find grids whose days are marked by weekdays alone."""
    return _proposals(*_best_way_round(sheet, options, axes.weekday_axes), "weekdays")


def _best_way_round(sheet: Sheet, options: ReadOptions, axes_of: Callable[[Sheet], list[axes.Axis]]) -> _Orientation:
    """Try the sheet as it is and transposed, unless a layout was given, and keep the way with the better axes."""

    def score(way: _Orientation) -> tuple[int, int, bool]:
        return sum(axis.daily_steps for axis in way.date_axes), way.date_count, _is_headed(*way)

    if options.layout == "dates-down":
        ways = [sheet]
    elif options.layout == "people-down":
        ways = [sheet.transposed]
    else:
        ways = [sheet, sheet.transposed]
    return max((_Orientation(turned, axes_of(turned)) for turned in ways), key=score)


def _is_headed(sheet: Sheet, found: list[axes.Axis]) -> bool:
    """Return whether an axis has a header above it and cells beside it.

    This settles which way round a grid of one day is.
    """
    return any(min(axis.dates) > 0 and axis.column + 1 < sheet.width for axis in found)


def _proposals(sheet: Sheet, found: list[axes.Axis], axis_kind: str) -> list[Proposal]:
    stops = [*(axis.column for axis in found[1:]), sheet.width]
    spans = [range(axis.column + 1, stop) for axis, stop in zip(found, stops, strict=False)]
    if len(found) == 1 and not sheet.flipped:
        spans = [range(_first_column(sheet, found[0]), sheet.width)]
    grids: list[Grid] = []
    for axis, span in zip(found, spans, strict=True):
        grids += grids_along(sheet, axis, span, grids[-1].rows.depth if grids else 1)
    proposals = [_GridProposal(grid, axis_kind) for grid in grids]
    return [proposal for proposal in proposals if proposal.groups]


def _first_column(sheet: Sheet, axis: axes.Axis) -> int:
    """Return the first column of people.

    It follows the dates, unless a column before them is filled like a person's.
    """
    after = set(filter(_may_be_duty, {text for row in axis.dates for text in sheet.rows[row][axis.column + 1 :]}))
    for column in range(axis.column):
        texts = (sheet.own_text(row, column) for row in axis.dates)
        body = Counter(filter(_may_be_duty, texts))
        heading = sheet.own_text(min(axis.dates) - 1, column)
        if heading and body.total() > len(body) and (not after or not after.isdisjoint(body)):
            return column
    return axis.column + 1


def _may_be_duty(text: str) -> bool:
    calendar = parse_weekday(text) is not None or parse_date(text) or names.is_section(text)
    return bool(text) and not (calendar or words.is_number(text))


class _GridProposal(Proposal):
    """A grid that was found. Which of its columns are people depends on the key, so `to_map` decides that."""

    def __init__(self, grid: Grid, axis_kind: str) -> None:
        self.grid, self._axis_kind = grid, axis_kind
        sheet, axis = grid.sheet, grid.axis
        further = filter(grid.holds_weekdays, grid.span if grid.span.stop == sheet.width else ())
        self._weekdays = None if axis_kind == "weekdays" else axes.weekdays_beside(sheet, axis, further)
        self.groups = [group for group in column_groups(grid) if group.columns != [self._weekdays]]
        last = last_headed(
            self.groups, max((group.columns[-1] for group in self.groups if group.body), default=0), sheet
        )
        filled = (column for group in self.groups for column in group.columns if column <= last)
        columns = {axis.column, self._weekdays or axis.column, grid.rows.parts or axis.column, *filled}
        rows = {*grid.header, *grid.rows.day_figures, *(row for day in grid.day_rows for row in day)}
        super().__init__(sheet, rows, columns, dated=axis_kind != "weekdays")

    def is_about_something_else(self, collector: Collector) -> bool:
        cells = sum((group.body for group in self.groups), Counter[str]())
        if any(map(collector.is_known, cells)) or holds_roles(self.grid, self.groups, collector):
            return False
        sparse = self.dated and 2 * self.grid.axis.daily_steps < len(self.grid.axis.dates) - 1
        return bool(cells) and (len(cells) >= 0.8 * cells.total() or sparse)

    def to_map(self, collector: Collector, seen: DaysByName) -> GridMap:
        grid, sheet = self.grid, self.sheet
        lines: dict[str, Any] = {"weekdays": columns_of(sheet, [self._weekdays])}
        lines[self._axis_kind] = columns_of(sheet, [grid.axis.column])
        if self._axis_kind == "weekdays":
            lines["numbers"] = columns_of(sheet, [axes.weeks_beside(sheet, grid.axis)])
        elif self._axis_kind == "dates":
            lines["last_dates"] = columns_of(sheet, [axes.last_dates_beside(sheet, grid.axis)])
        table_map = GridMap(sheet.name, days=rows_of(sheet, grid.days), lines_per_day=grid.rows.depth, **lines)
        if (name_last := pairs_end_in_name(grid, collector)) is not None:
            pairs = columns_of(sheet, (c for group in self.groups if group.body for c in group.columns))
            return replace(table_map, pairs=pairs, name_last=name_last)
        people, roles, aside = classify_columns(grid, self.groups, collector, seen)
        named = name_rows(grid)
        return replace(
            table_map,
            parts=columns_of(sheet, [grid.rows.parts]),
            names=rows_of(sheet, named),
            headings=rows_of(sheet, grid.header if grid.header != sorted(named) else ()),
            people=columns_of(sheet, (column for group in people for column in group.columns)),
            roles=columns_of(sheet, (column for group in roles for column in group.columns)),
            lines_per_name=max((len(group.columns) for group in (*people, *roles)), default=1),
            skip=grid.skip + self._figures_under(people, named),
            aside=columns_of(sheet, (column for group in aside for column in group.columns)),
        )

    def _figures_under(self, people: list[ColumnGroup], named: list[int]) -> tuple[str, ...]:
        """Return the labels of breaks and hours, where a name has several columns."""
        grid = self.grid
        columns = [column for group in people if len(group.columns) > 1 for column in group.columns]
        by_row = (
            [(grid.sheet.own_text(row, c), grid.bodies[c]) for c in columns] for row in grid.header if row not in named
        )
        return tuple(label for labelled in by_row for label in labels_of_figures(labelled))
