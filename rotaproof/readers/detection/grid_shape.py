"""Works out the shape of a grid with dates down its side: its rows for each day, its header, and its columns.

A grid with dates across is the same thing on a transposed sheet.
"""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.detection.axes import Axis
from rotaproof.readers.detection.day_parts import labels_of_figures
from rotaproof.readers.layouts.grids.day_rows import DayRows
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import WrittenDate, are_near, is_next_day
from rotaproof.readers.text.labels import heads_times
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import holds_times

_MOST_HEADER_ROWS = 8


@dataclass
class Grid:
    """A grid that is being detected, before it is known which of its columns are people."""

    sheet: Sheet
    axis: Axis
    span: range  # the columns that may hold people or roles
    above: list[int]  # the rows that may be its header
    days: list[int] = field(default_factory=list)  # the rows from its first date to the end of its last
    skip: tuple[str, ...] = ()  # the labels of rows within a day that hold no duty
    rows: DayRows = field(init=False)

    @property
    def day_rows(self) -> list[list[int]]:
        """For each date, the rows that hold its duty."""
        return self.rows.days

    @property
    def first_date(self) -> WrittenDate:
        """The date of the grid's first day."""
        return self.axis.first_date

    @property
    def stop(self) -> int:
        """The row after the grid's last."""
        return self.days[-1] + 1

    def assign_rows(self, dated: set[int], stop: int | None, depth_before: int) -> None:
        """Work out which rows belong to each day, and set `rows`, `days` and `skip`.

        `dated` are the rows that hold any date, even as a label. `stop` is where another grid starts. `depth_before` is
        the number of rows for each day in the grid before this one.
        """
        dates, parts = self.axis.dates, self._column_of_parts(depth_before)
        first, last = min(dates), max(dates)
        columns = [column for column in self.span if column not in (self.axis.column, parts)]
        rows = {row for row in range(first, last + 1) if row in dates or row not in dated}
        self.rows = DayRows(self.sheet, self.axis.column, columns, parts)
        if parts is not None:
            self.skip = labels_of_figures(
                (self.sheet.text(row, parts), self.rows.cells(row))
                for row in range(first, max(last + 1, first + depth_before))
            )
        trial = replace(
            self.rows, skip=set(map(words.heading, self.skip)), days=[], undated=[], figures={}, day_figures={}
        )
        self.rows.skip = trial.skip
        trial.assign_rows(dates, rows, last + 1, len(self.sheet.rows))
        depth = trial.depth if len(dates) > 1 else depth_before
        stop = stop or self._end_of_last_day(depth)
        rows.update(row for row in range(last + 1, stop) if row not in dated)
        self.rows.assign_rows(dates, rows, stop, depth)
        end = max([last + self.rows.depth - 1, *self.rows.days[-1], *self.rows.undated])
        self.days = sorted(row for row in rows if row <= end)

    def _column_of_parts(self, depth: int) -> int | None:
        """Find a column beside the dates that says Start and End, or AM and PM, for each day."""
        rows, column = range(min(self.axis.dates), max(self.axis.dates) + max(3, depth)), self.axis.column
        for near in (column + step for step in (1, 2, 3, -1) if column + step >= 0):
            texts = Counter(self.sheet.own_text(row, near) for row in rows)
            labels = [times for text, times in texts.items() if text and names.is_subheading(text)]
            if len(labels) > 1 and sum(labels) > len(self.axis.dates) and len(rows) >= 2 * len(self.axis.dates):
                return near
        return None

    def _end_of_last_day(self, depth: int) -> int:
        sheet, column, last = self.sheet, self.axis.column, max(self.axis.dates)
        for row in range(last + 1, len(sheet.rows)):
            label = sheet.own_text(row, column)
            if sheet.origin(row, column) != (last, column) and (label or row - last >= depth):
                return row + 1 if words.is_garbled(label) else row
        return len(sheet.rows)

    def cells(self, row: int) -> list[str]:
        """Return the texts in a row of the grid, without blanks or the date."""
        texts, dates = self.sheet.rows[row], self.axis.column
        return list(filter(None, texts[self.span.start : dates] + texts[dates + 1 : self.span.stop]))

    def holds(self, row: int, column: int) -> bool:
        """Return whether a cell is in the grid's columns, and is not just part of a title merged from the dates."""
        left = self.sheet.origin(row, column)[1]
        return left in self.span and left != self.axis.column

    @cached_property
    def bodies(self) -> dict[int, Counter[str]]:
        """The texts in each column, on the rows of the days."""
        rows = [row for day in self.day_rows for row in day]
        texts = zip(*(self.sheet.texts_across(row, self.span) for row in rows), strict=True)
        bodies: dict[int, Counter[str]] = {}
        for column, in_column in zip(self.span, texts, strict=True):
            if column in (self.axis.column, self.rows.parts):
                bodies[column] = Counter()
            else:
                bodies[column] = Counter(filter(None, in_column))
        return bodies

    @cached_property
    def used(self) -> set[str]:
        """Every text on the rows of the days, folded for comparing."""
        return {words.fold(text) for body in self.bodies.values() for text in body}

    @cached_property
    def names_row(self) -> int | None:
        """The header row that best tells the columns apart, where there are several such as team, grade and name."""
        merit = {row: self._names_score(row) for row in self.above if not self.heads_times(row)}
        nearest_first = self.above if self.sheet.flipped else self.above[::-1]
        return max((row for row in nearest_first if merit.get(row, 0) > 0), key=merit.__getitem__, default=None)

    @cached_property
    def header(self) -> list[int]:
        """The rows of the header: the row of names, those below it, and those that adjoin it from above."""
        if self.names_row is None:
            return [row for row in self.above[-1:] if self.heads_times(row)]
        top = self.names_row
        while top - 1 in self.above and (self.sheet.flipped or self._heads_columns(top - 1)):
            top -= 1
        return [row for row in self.above if row >= top]

    def heads_times(self, row: int) -> bool:
        """Return whether a row has headings such as Start and End, over the first columns that hold anything."""
        first = [column for column, body in self.bodies.items() if body][:4]
        texts = [self.sheet.own_text(row, column) for column in first]
        others = (text for text in texts if text and not (heads_times(text) or words.heads_dates(text)))
        named = any(names.could_be_name(text) or words.heads_names(text) for text in others)
        return sum(map(heads_times, texts)) > 1 and not named

    @property
    def top(self) -> int:
        """The row of names, or of the first day if that comes first."""
        return min(row for row in (self.names_row, self.day_rows[0][0]) if row is not None)

    def labels(self, row: int) -> list[str]:
        """Return the cells that say what a header row holds, such as 'Grade'."""
        near = range(max(0, self.axis.column - 2), self.axis.column + 3)
        return [self.sheet.text(row, c) for c in near if c <= self.axis.column or self.holds_weekdays(c)]

    def holds_weekdays(self, column: int) -> bool:
        """Return whether a column gives weekdays.

        Short forms such as M, S and We may be codes, unless nearly every day has one and they change daily.
        """
        body = self.bodies.get(column)
        if not body or not names.are_weekdays(body):
            return False
        by_date = {written: self.sheet.text(row, column) for row, written in self.axis.dates.items()}
        same = sum(earlier == later for earlier, later in pairwise(by_date.values()))  # S and S are, once a week
        return min(map(len, body)) > 2 or (same <= len(by_date) // 7 + 1 and body.total() >= 0.8 * len(by_date))

    def _heads_columns(self, row: int) -> bool:
        """Return whether a row above the names is part of the header, and not a row of a key."""
        cells = self.sheet.rows[row]
        defines = any(words.fold(code) in self.used and holds_times(times) for code, times in pairwise(cells))
        return not defines and not any(words.heads_key(text) or "=" in text for text in cells)

    @cached_property
    def _fullness(self) -> dict[int, float]:
        """A weight for each column, by how full it is.

        A key's columns are nearly empty, so their headings count for little.
        """
        fullest = max((body.total() for body in self.bodies.values()), default=0)
        if not fullest:
            return dict.fromkeys(self.span, 1)
        return {column: (body.total() / fullest) ** 0.5 for column, body in self.bodies.items() if body}

    def _names_score(self, row: int) -> float:
        """Score a row as the row of names.

        Each different text counts as much as it is like a name. A row with gaps, or one that is set apart, counts less.
        """
        weights = {self.sheet.own_text(row, column): weight for column, weight in self._fullness.items()}
        merit = sum(
            names.likeness(text) * weight * (0.2 if len(text) > 1 and words.fold(text) in self.used else 1)
            for text, weight in weights.items()
            if text
        )
        labels = self.labels(row)
        if any(weights) and any(map(words.heads_names, labels)):
            return merit + 2 * len(self.span)
        if any(map(words.heads_fact_about_person, labels)):
            return merit / 20
        covered = sum(weight for column, weight in self._fullness.items() if self.sheet.text(row, column))
        apart = not self.sheet.flipped and any(between not in self.above for between in range(row, self.above[-1]))
        below = (text for other in self.above if other > row for text in self.cells(other))
        beside_date = any(map(words.heads_dates, labels)) and all(names.likeness(text) < 1 for text in below)
        merit = merit * covered / sum(self._fullness.values())
        if apart:
            return merit * 0.2
        if beside_date:
            return merit * 1.25
        return merit


def grids_along(sheet: Sheet, axis: Axis, span: range, depth: int) -> list[Grid]:
    """Return the grids on an axis: one, or several if the header is given again.

    `depth` is the number of rows for each day in the grid before these.
    """
    whole = Grid(sheet, axis, span, [])
    rows = _true_date_rows(whole)
    if not rows:
        return []
    body = {text for row in rows for text in whole.cells(row)}
    grids = [Grid(sheet, Axis(axis.column, {}), span, _rows_above(whole, 0, rows[0]))]
    headings = {words.fold(text) for row in grids[0].above for text in whole.cells(row)}
    stops: list[int | None] = []
    for before, row in pairwise([rows[0], *rows]):
        header = next(
            (between for between in range(before + 1, row) if _is_header(whole, between, headings, body)), None
        )
        if header:
            stops.append(header)
            grids.append(Grid(sheet, Axis(axis.column, {}), span, _rows_above(whole, header, row)))
        elif (
            row > before + 1
            and len(grids[-1].axis.dates) > 2
            and axis.dates[row] == grids[-1].first_date
            and axis.dates[row].day
        ):
            break  # another table, for the same dates
        grids[-1].axis.dates[row] = axis.dates[row]
    for grid, stop in zip(grids, [*stops, None], strict=True):
        grid.assign_rows(set(axis.dates), stop, depth)
        depth = grid.rows.depth
    if sheet.flipped and not grids[0].above:  # the names may be to the right of the dates
        last = grids[0].stop - 1
        grids[0].above = [row for row in range(last + 1, min(last + 4, len(sheet.rows))) if whole.cells(row)]
    return grids


def _rows_above(grid: Grid, first: int, row: int) -> list[int]:
    return [above for above in range(max(first, row - 30), row) if grid.cells(above)][-_MOST_HEADER_ROWS:]


def _true_date_rows(grid: Grid) -> list[int]:
    """Return the rows of dates, less mere labels such as a month over its days or the day of printing."""
    rows = list(grid.axis.dates)
    if not grid.first_date.day:  # weekdays alone
        return rows
    usual = Counter(_shape(grid, row) for row in rows).most_common(1)[0][0]
    if len(rows) > 1:
        neighbours = zip([None, *rows], rows, [*rows[1:], None], strict=False)
        rows = [row for before, row, after in neighbours if not _is_label(grid, before, row, after, usual)]
    headed = len(rows) > 1 and not _rows_above(grid, 0, rows[0]) and _is_month_heading(grid, rows[0])
    return rows[1:] if headed else rows


def _shape(grid: Grid, row: int) -> str:
    """Return the form of a row's date, with 'a' for each word and '9' for each number."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", grid.sheet.rows[row][grid.axis.column]))


def _is_label(grid: Grid, before: int | None, row: int, after: int | None, usual_shape: str) -> bool:
    """Return whether a row's date is only a label. `before` and `after` are the rows of the dates on either side."""
    dates = grid.axis.dates
    apart = row - 1 not in dates and row + 1 not in dates
    if grid.cells(row):
        near = any(other is not None and are_near(dates[other], dates[row]) for other in (before, after))
        return apart and None in (before, after) and not near and len(dates) > 2 and _is_aside(grid, row)
    if after is not None and dates[after].day_and_month == dates[row].day_and_month:
        return True
    follows = before is not None and is_next_day(dates[before], dates[row])
    if follows or (after is not None and is_next_day(dates[row], dates[after])):
        return False
    return apart or before is None or _shape(grid, row) != usual_shape


def _is_aside(grid: Grid, row: int) -> bool:
    """Return whether a row has no cell that the rest of the grid has."""
    texts = set(grid.cells(row))
    others = (grid.cells(other) for other in grid.axis.dates if other != row)
    return not any(map(is_plain, texts)) and all(map(texts.isdisjoint, others))


def _is_month_heading(grid: Grid, row: int) -> bool:
    texts = grid.cells(row)
    named = bool(texts) and len(set(texts)) == len(texts) and not any(map(words.is_code, texts))
    return named and grid.axis.dates[row].day == 1 and _is_aside(grid, row)


def _is_header(grid: Grid, row: int, headings: set[str], body: set[str]) -> bool:
    """Return whether a row between two dates is the header of a new grid."""
    texts = [text for text in grid.cells(row) if not words.is_number(text)]
    if not texts:
        return False
    if words.heads_dates(grid.sheet.own_text(row, grid.axis.column)):
        return True
    fresh = [text for text in texts if text not in body]
    again = sum(words.fold(text) in headings for text in fresh)
    if 2 * again >= len(texts) and (again > 1 or len(texts) == 1 or not grid.cells(row - 1)):
        return True
    return len(set(fresh)) == len(texts) > 1 and not grid.cells(row - 1) and not any(map(is_plain, texts))
