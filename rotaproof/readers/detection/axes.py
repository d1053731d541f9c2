"""Finds the axes that a grid hangs on: columns of dates, days of the month or weekdays."""

from collections.abc import Callable, Iterable
from itertools import chain, pairwise
from typing import NamedTuple

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.layouts.grids.numbered_days import day_of_month, follows, with_months
from rotaproof.readers.layouts.weeks import week_number
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import (
    WrittenDate,
    are_near,
    first_date_of_span,
    is_next_day,
    month_in,
    parse_date,
    weekday_alone,
)
from rotaproof.readers.text.labels import heads_times
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.weekdays import weekdays_along

_SHORTEST_RUN = 5


class Axis(NamedTuple):
    """A column of a sheet, with the dates in it."""

    column: int
    dates: dict[int, WrittenDate]  # by row. With weekdays alone, the day and month are 0.

    @property
    def first_date(self) -> WrittenDate:
        """The date at the top of the column."""
        return next(iter(self.dates.values()))

    @property
    def last_date(self) -> WrittenDate:
        """The date at the bottom of the column."""
        return next(reversed(self.dates.values()))

    @property
    def daily_steps(self) -> int:
        """The number of neighbouring dates that are a day apart, in either direction."""
        return sum(is_next_day(a, b) or is_next_day(b, a) for a, b in pairwise(self.dates.values()))


def _columns_of(sheet: Sheet, parse: Callable[[str], WrittenDate | None]) -> list[Axis]:
    parsed = {text: written for text in sheet.texts if (written := parse(text))}
    by_column: dict[int, dict[int, WrittenDate]] = {}
    for (row, column), text in sheet.cells_holding(parsed):
        by_column.setdefault(column, {})[row] = parsed[text]
    return [Axis(column, dates) for column, dates in sorted(by_column.items())]


def date_axes(sheet: Sheet) -> list[Axis]:
    """Find the columns of full dates, less diaries, the ends of ranges, and numbers that only look like dates."""
    dated = [_without_diaries(sheet, axis) for axis in _columns_of(sheet, parse_date)]
    axes = [axis for axis in dated if axis.dates and not _ends_ranges(sheet, axis)]
    if len(axes) == 1 and len(axes[0].dates) == 1:
        return axes
    return _without_mere_numbers(sheet, axes)


def _without_diaries(sheet: Sheet, axis: Axis) -> Axis:
    """Drop the dates that have nothing beside them but a column such as Teaching or Notes."""
    dates, in_diary = {}, False
    for row, written in axis.dates.items():
        if row and row - 1 not in axis.dates:
            headings = list(filter(None, sheet.rows[row - 1][axis.column + 1 : axis.column + 4]))
            labelled = words.heads_dates(sheet.own_text(row - 1, axis.column)) and len(headings) == 1
            in_diary = labelled and words.heads_remarks(headings[0]) and not sheet.own_text(row, axis.column + 2)
        if not in_diary:
            dates[row] = written
    return Axis(axis.column, dates)


def _ends_ranges(sheet: Sheet, axis: Axis) -> bool:
    """Return whether the axis is no row of dates, but just a first and a last day under From and To."""
    return sheet.flipped and len(axis.dates) == 2 and all(heads_times(sheet.own_text(row, 0)) for row in axis.dates)


def _without_mere_numbers(sheet: Sheet, axes: list[Axis]) -> list[Axis]:
    """Drop columns of numbers such as 46241, unless they count up daily and no column of real dates does."""
    worded = {axis.column for axis in axes if not all(sheet.rows[row][axis.column].isdigit() for row in axis.dates)}
    better = any(axis.daily_steps for axis in axes if axis.column in worded)
    return [axis for axis in axes if axis.column in worded or (not better and 2 * axis.daily_steps >= len(axis.dates))]


def leading_axes(sheet: Sheet, axes: list[Axis]) -> list[Axis]:
    """Choose the best axis, and any others that carry a table of their own, such as the next month's."""
    if not axes:
        return []
    best = max(axes, key=lambda axis: (axis.daily_steps, len(set(axis.dates.values()))))
    chosen: list[Axis] = []
    for axis in axes:
        daily = axis.daily_steps >= _SHORTEST_RUN - 1
        adjoins = chosen and _comes_soon(chosen[-1].last_date, axis.first_date)
        precedes = _comes_soon(axis.last_date, best.first_date)
        level = not axis.dates.keys().isdisjoint(best.dates) or abs(min(axis.dates) - min(best.dates)) == 1
        in_line = level and axis.daily_steps >= len(axis.dates) - 2
        alike = sheet.flipped and axis.column - best.column > 2 and _labels(sheet, axis) == _labels(sheet, best)
        if axis is best or daily or (in_line and (alike or adjoins or (precedes and best.column - axis.column > 2))):
            chosen.append(axis)
    return chosen


def _labels(sheet: Sheet, axis: Axis) -> list[str]:
    """Return the texts above the first date, such as 'Name'. Blocks of one rota have the same ones."""
    return [sheet.own_text(row, axis.column) for row in range(min(axis.dates))]


def _comes_soon(first: WrittenDate, second: WrittenDate) -> bool:
    """Return whether the second date is the day after the first, or the next day after a weekend."""
    return is_next_day(first, second) or (are_near(first, second) and (second.day - first.day) % 31 in (3, 4))


def span_axes(sheet: Sheet) -> list[Axis]:
    """Find the column with most ranges such as '4-8 May', with any single dates in it.

    A range is known by its first day.
    """
    spans = _columns_of(sheet, first_date_of_span)
    best = max(spans, key=lambda axis: len(axis.dates), default=None)
    if best is None:
        return []
    texts = ((row, sheet.own_text(row, best.column)) for row in range(len(sheet.rows)))
    dates = {row: written for row, text in texts if (written := best.dates.get(row) or parse_date(text))}
    return [Axis(best.column, dates)]


def day_number_axes(sheet: Sheet, options: ReadOptions) -> list[Axis]:
    """Find columns such as 1, 2, 3 or 'Mon 2nd', whose month is in a cell nearby, a title or the sheet's name."""
    runs = [Axis(column, run) for column, days in _columns_of(sheet, day_of_month) for run in _runs_of_days(days)]
    long = [run for run in runs if len(run.dates) >= _SHORTEST_RUN]
    if not long:
        return []
    axes: dict[int, Axis] = {}
    before = None
    for run in runs:
        if len(run.dates) < _SHORTEST_RUN and not _is_short_block(sheet, run, before, long[0]):
            continue
        dates = with_months(sheet, run.column, run.dates, options, before, "")
        days = list(run.dates.values())
        is_cycle = days[0].day == 1 and len(days) % 7 == 0 and days[-1].day == len(days)
        if not dates and not is_cycle and (any(day.weekday is not None for day in days) or weekdays_beside(sheet, run)):
            dates = run.dates  # so that the layout can refuse them, and say that the month is missing
        if dates:
            axes.setdefault(run.column, Axis(run.column, {})).dates.update(dates)
            before = [*dates.values()][-1]
    return list(axes.values())


def _is_short_block(sheet: Sheet, run: Axis, before: WrittenDate | None, first_long: Axis) -> bool:
    """Return whether a few days start or end the rota, in a block like the others.

    A count that happens to follow on does not.
    """
    days = list(run.dates.values())
    adjoins = follows(before, days[0]) if before else follows(days[-1], first_long.first_date)
    counts_on = len(days) > 1 and any(_labels(sheet, run)) and _labels(sheet, run) == _labels(sheet, first_long)
    adjoins |= counts_on and sheet.flipped and run.column != first_long.column
    if not adjoins or run.column == first_long.column:
        return adjoins and before is not None and min(run.dates) > max(first_long.dates)
    top = min(first_long.dates)
    others = (sheet.own_text(row, run.column) for row in range(top, max(first_long.dates)) if row not in run.dates)
    alone = not any(words.is_number(text) or is_plain(text) for text in others)
    labels = [set(filter(None, _labels(sheet, axis))) for axis in (run, first_long)]
    alike = not labels[0] or not sheet.flipped or not labels[0].isdisjoint(labels[1]) or all(map(month_in, labels[0]))
    in_line = abs(min(run.dates) - top) <= 2 or (before is None and max(run.dates) <= max(first_long.dates) + 2)
    return in_line and alone and alike


def _runs_of_days(days: dict[int, WrittenDate]) -> list[dict[int, WrittenDate]]:
    runs: list[dict[int, WrittenDate]] = []
    before = None
    for row, written in days.items():
        if not (before and follows(before, written)):
            runs.append({})
        runs[-1][row] = before = written
    return runs


def weekday_axes(sheet: Sheet) -> list[Axis]:
    """Find the first column in which weekdays follow one another with no dates, as a list of one axis or none."""
    found = _columns_of(sheet, weekday_alone)
    return [axis for axis in found if _runs_on(axis.dates) or weeks_beside(sheet, axis) is not None][:1]


def weeks_beside(sheet: Sheet, axis: Axis) -> int | None:
    """Find the column of week numbers beside weekdays that have no dates, if there is one."""
    top = min(axis.dates)
    for column in range(max(0, axis.column - 2), axis.column):
        first, heading = sheet.own_text(top, column), sheet.own_text(top - 1, column)
        if week_number(first) == 1 and (words.heads_weeks(heading) or first[0] in "wW") and len(axis.dates) > 1:
            return column
    return None


def last_dates_beside(sheet: Sheet, axis: Axis) -> int | None:
    """Find the column of dates headed To or End, beside dates that are headed From or Start, if there is one."""
    columns = (axis.column, axis.column + 1)
    headings = [words.heading(sheet.own_text(min(axis.dates) - 1, column)).removesuffix(" date") for column in columns]
    dated = all(parse_date(sheet.own_text(row, columns[1])) for row in axis.dates)
    if dated and all(map(heads_times, headings)):
        return columns[1]
    return None


def _runs_on(days: dict[int, WrittenDate]) -> bool:
    steps = [(a.weekday or 0, b.weekday or 0) for a, b in pairwise(days.values())]
    return len(days) >= _SHORTEST_RUN and all(b == (a + 1) % 7 or (a, b) == (4, 0) for a, b in steps)


def weekdays_beside(sheet: Sheet, axis: Axis, further: Iterable[int] = ()) -> int | None:
    """Find the column that gives the weekday of each date. It looks near the axis, and then in `further`."""
    for column in chain((axis.column + step for step in (1, -1, 2, -2)), further):
        weekdays = weekdays_along([sheet.text(row, column) for row in axis.dates])
        known = [weekday for weekday in weekdays if weekday is not None]
        if 2 * len(known) > len(weekdays) and (len(set(known)) > 1 or len(set(axis.dates.values())) == 1):
            return column
    return None
