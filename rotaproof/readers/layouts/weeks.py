"""Works out the shape of a table with a column for each weekday and a row, or a few, for each week."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.entries.cell_index import block_at
from rotaproof.readers.entries.collector import Collector, DayCell
from rotaproof.readers.layouts.table import day_cell
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import parse_date, week_date
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import find_ranges, is_clear_time_of_day, parse_time_of_day

_NUMBER = re.compile(
    r"(?:(?:week|wk|w|line|slot|row)[ .]*(?:no\.? ?)?)?(\d{1,3})(?:[.:]?|(?: ?[-:.(\u2013] ?| )([^\W\d][^()]*)\)?)",
    re.IGNORECASE,
)
WIDEST_KEY = 3  # cells after a code
_LETTERED = re.compile(r"(?:week |wk )?[a-z]")


@dataclass
class Weeks:
    """The rows and columns of a table of weeks. One of the `gather` methods fills in `weeks` and `strays`."""

    sheet: Sheet
    headers: list[int]  # the rows of weekdays
    first_weekday: int
    day_columns: list[range]
    top: int  # the first row that it may have
    stop: int  # the row after the last
    skip: Collection[str] = ()  # labels, folded, of the rows and columns within a day that hold no duty
    unlisted: Collection[int] = ()  # rows that the map leaves out
    weeks: list[list[int]] = field(default_factory=list)  # the rows of each, from the one with its number or date
    strays: list[int] = field(default_factory=list)  # rows among the weeks that belong to none

    @property
    def left(self) -> range:
        """The columns before the first weekday."""
        return range(self.day_columns[0].start)

    @property
    def rows(self) -> list[int]:
        """The table's rows, less any that the map leaves out."""
        return [row for row in range(self.top, self.stop) if row not in self.unlisted]

    @property
    def body(self) -> list[int]:
        """The table's rows, less those that name the weekdays."""
        return [row for row in self.rows if row not in self.headers]

    @property
    def first_row(self) -> int:
        """The table's top row, which may be its header."""
        return min([self.top, *self.headers])

    def cells(self, row: int) -> list[str]:
        """Return the texts in a row's weekday columns, without blanks."""
        return list(filter(None, self.sheet.rows[row][self.day_columns[0].start : self.day_columns[-1].stop]))

    def heading(self, column: int) -> str:
        """Return a column's heading, from the header or else from the row above it."""
        row = self.headers[0] if self.headers else self.top - 1
        return self.sheet.text(row, column) or self.sheet.own_text(row - 1, column)

    def numbers(self, column: int) -> list[tuple[int, int]]:
        """Return each row that has a week's number in a column, with the number."""
        texts = ((row, self.sheet.own_text(row, column)) for row in self.rows)
        marks = ((row, week_number(text)) for row, text in texts if not self._is_footnote(row, text))
        return [(row, number) for row, number in marks if number is not None]

    def _is_footnote(self, row: int, text: str) -> bool:
        """Return whether text that starts with a number is only a note: '4 nights at most' is not week 4."""
        _, after = week_label(text)
        return bool(after) and text[0].isdigit() and not self.cells(row) and not names.is_titled(after)

    def beside(self, week: list[int], column: int) -> str:
        """Return the first text that a column has on a week's rows, or an empty string."""
        return next(filter(None, (self.sheet.text(row, column) for row in week if row not in self.headers)), "")

    def gather_numbered(self, column: int) -> None:
        """Divide the rows into weeks by the week numbers in a column."""
        firsts = [next(same) for _, same in groupby(self.numbers(column), key=lambda mark: mark[1])]
        for (above, before), (row, number) in pairwise(firsts):
            if number < before and not all(map(self.cells, range(above, row + 1))):
                self.stop = row  # a number that falls back, after an empty row, belongs to something else
                break
        self._gather(column, [row for row, _ in firsts if row < self.stop])

    def gather_dated(self, column: int) -> None:
        """Divide the rows into weeks by the dates in a column."""
        dated = [row for row in self.body if week_date(self.sheet.own_text(row, column))]
        if len(dated) > 1 and dated[-2] != dated[-1] - 1 and not any(map(self.cells, range(dated[-1], self.stop))):
            dated.pop()  # such as the day on which a report was printed
        self._gather(column, dated)

    def gather_unnumbered(self) -> None:
        """Take each row as a week, stopping at totals, a key, or a short row after an empty one."""
        for row in self.body:
            texts = self.cells(row)
            labels = self.sheet.rows[row][: self.day_columns[-1].stop]
            follows = row - 1 in (self.weeks[-1] if self.weeks else self.headers or [row - 1])
            short = len(texts) <= WIDEST_KEY and not all(map(is_plain, texts))
            if any(words.heads_key(text) or words.heads_total(text) for text in labels) or (short and not follows):
                return
            if texts or (follows and any(_LETTERED.fullmatch(words.fold(text)) for text in labels)):
                self.weeks.append([row])

    def _gather(self, column: int, starts: list[int]) -> None:
        """Give each week the rows from its first to the next that has something else in the marking `column`."""
        heights = [later - earlier for earlier, later in pairwise(starts)]
        self.strays = [row for row in self.body if starts and row < starts[0]]
        for start, stop in pairwise([*starts, self.stop]):
            last = stop == self.stop
            reach = stop
            if last:
                usual_height = 2 if start in self.headers else 1
                reach = start + max(heights, default=usual_height)
            week = [start]
            for row in (row for row in range(start + 1, stop) if row not in self.unlisted):
                if row == week[-1] + 1 and self._continues(week, column, within=row < reach, last=last):
                    week.append(row)
                elif row not in self.headers and (not last or (row == week[-1] + 1 and self._is_week(row, column))):
                    self.strays.append(row)
            self.weeks.append(week)

    def _is_week(self, row: int, column: int) -> bool:
        """Return whether a row just under the last week is another, with a mark that cannot be read."""
        mark = self.sheet.own_text(row, column)
        full = len(self.cells(row)) > WIDEST_KEY and bool(mark) and not (words.is_total(mark) or words.heads_key(mark))
        return full or words.is_garbled(mark)

    def _continues(self, week: list[int], column: int, *, within: bool, last: bool) -> bool:
        start, row = week[0], week[-1] + 1
        mark = self.sheet.own_text(row, column)
        if self.sheet.origin(row, column) == (start, column) or mark == self.sheet.own_text(start, column):
            return True
        free = not mark or week[-1] in self.headers
        ended = last and (any(map(words.heads_key, self.cells(row))) or (len(week) > 1 and not self.cells(week[-1])))
        return within and free and row not in self.headers and not ended

    def day_cells(self, week: list[int], first_day: int) -> Iterator[DayCell]:
        """Yield the cell for each day of a week, numbering the days from `first_day`."""
        rows = self.duty_rows(week)
        if not rows:
            return
        for step, columns in enumerate(self.duty_columns):
            yield day_cell(self.sheet, first_day + step, rows, columns)

    def add_weeks(self, name: str, weeks: Sequence[tuple[list[int], int]], collector: Collector) -> None:
        """Give the collector one person's weeks, each as its rows and its first day."""
        collector.add_line(name, (cell for week, first in weeks for cell in self.day_cells(week, first)))
        if collector.index:
            days = (
                (first + step, block_at(self.sheet, rows, columns))
                for week, first in weeks
                if (rows := self.duty_rows(week))
                for step, columns in enumerate(self.duty_columns)
            )
            collector.index.add_own(collector.found.person(name), days)

    @cached_property
    def duty_columns(self) -> list[list[int]]:
        """Each weekday's columns, less those of breaks or hours."""
        under = self.headers[0] + 1 if self.headers else -1
        skipped = {c for day in self.day_columns for c in day if words.heading(self.sheet.text(under, c)) in self.skip}
        return [[column for column in day if column not in skipped] or [day[0]] for day in self.day_columns]

    def duty_rows(self, week: list[int]) -> list[int]:
        """Return the rows of a week that hold duty, and not weekdays or totals."""
        return [row for row in week if row not in self.headers and not self._is_totals(row, week)]

    def report_weekend_columns(self, collector: Collector) -> None:
        """Record what was assumed if some days have no column, or if one column stands for the whole weekend."""
        if len(self.day_columns) < 7:
            collector.found.assume("Days of the week that have no column were read as days off.")
        elif self.day_columns[-1] == self.day_columns[-2]:
            collector.found.assume("The column for the weekend was read as both Saturday and Sunday.")

    def _is_totals(self, row: int, week: list[int]) -> bool:
        """Return whether a row holds the hours under a week's shifts.

        Numbers under times of day are the ends of those shifts.
        """
        texts = self.cells(row)
        if any(words.heading(self.sheet.own_text(row, column)) in self.skip for column in self.left):
            return True
        if row == week[0] or not texts or any(find_ranges(words.fold(text)) for text in texts):
            return False
        if any(words.heads_total(self.sheet.own_text(row, column)) for column in self.left):
            return True
        above = self.cells(row - 1)
        starts = any(parse_time_of_day(text) is not None for text in above)
        figures = all(map(words.is_number, texts)) and not all(map(is_clear_time_of_day, texts))
        return figures and bool(above) and not starts and row - 1 not in self.headers

    def refuse_strays(self, column: int, what: str, collector: Collector) -> None:
        """Refuse duty in a row that belongs to no week. `what` names the mark that the row lacks in `column`."""
        for row in self.strays:
            written = self.sheet.own_text(row, column)
            of_key = len(self.cells(row)) <= WIDEST_KEY and collector.is_known(written)
            if any(map(collector.is_duty, self.cells(row))) and not of_key:
                cause = f"{quoted(written)} is not a {what}" if written else f"a {what} is missing"
                raise InputError(f"{cause}, but there is duty beside it", place=self.sheet.address(row, column))


def week_number(text: str) -> int | None:
    """Return the number in a label such as 'Week 3', or None if it is no such label."""
    number, _ = week_label(text)
    return number


def week_label(text: str) -> tuple[int | None, str]:
    """Return the number in 'Week 3' or '3 - Dr A', and the words after it."""
    match = _NUMBER.fullmatch(" ".join(text[:60].split()))
    if not match or (match[2] and (parse_date(text) or words.is_total(text))):
        return None, ""
    return int(match[1]), match[2] or ""
