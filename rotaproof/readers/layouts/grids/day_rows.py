"""Works out which rows of a grid belong to each date. A grid with dates across is the same, on a transposed sheet."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import WrittenDate, is_next_day
from rotaproof.readers.text.times import holds_times, is_clear_time_of_day, parse_time_of_day


@dataclass
class DayRows:
    """The rows of a grid, sorted into those of each day, those of totals, and those that lack a date."""

    sheet: Sheet
    column: int  # of the dates
    columns: Sequence[int]  # of the duty
    parts: int | None = None  # the column that labels a day's rows, as with Start and End
    skip: Collection[str] = ()  # such labels, folded, whose rows hold no duty
    days: list[list[int]] = field(default_factory=list)  # for each date, the rows that hold its duty
    figures: dict[int, int] = field(default_factory=dict)  # rows of totals, each with the number of days above it
    day_figures: dict[int, int] = field(default_factory=dict)  # those among a day's own rows, with its index
    undated: list[int] = field(default_factory=list)  # rows that have cells but no date
    depth: int = 1  # the most rows that a day has

    def cells(self, row: int) -> list[str]:
        """Return the texts in a row's columns of duty, without blanks."""
        if row >= len(self.sheet.rows) or not self.sheet.rows[row]:
            return []
        texts = self.sheet.rows[row]
        return [texts[column] for column in self.columns if column < len(texts) and texts[column]]

    def part(self, row: int) -> str:
        """Return the label of a row within its day, such as 'start' or 'pm', or an empty string if there is none."""
        if self.parts is None:
            return ""
        return words.heading(self.sheet.text(row, self.parts))

    def assign_rows(self, dates: dict[int, WrittenDate], rows: Collection[int], stop: int, deepest: int) -> None:
        """Give each date the rows under it, unless they are totals, labels or days that lack a date.

        Only `rows` are looked at, up to `stop`. `deepest` is the most rows that a day has if nothing marks them as its
        own.
        """
        for top, following in pairwise([*dates, stop]):
            first, later = dates[top], dates.get(following)
            runs_on = later is None or later == first or is_next_day(first, later) or self.parts is not None
            self.days.append([top])
            reach = top + (deepest if runs_on else 1)
            for row in filter(rows.__contains__, range(top + 1, following)):
                if not self._joins(row, top, within=row < reach):
                    reach = top
            if self.part(top) in self.skip and len(self.days[-1]) > 1:
                self.day_figures[self.days[-1].pop(0)] = len(self.days) - 1

    def _joins(self, row: int, top: int, *, within: bool) -> bool:
        """File a row under the date in row `top`, or as totals or undated. Return whether the day can go on past it."""
        day, part = self.days[-1], self.part(row)
        merged = self.sheet.origin(row, self.column) == (top, self.column)
        inside = merged or (within and not self.sheet.own_text(row, self.column))
        if inside and part and (part in self.skip or words.is_total(part)):
            self.day_figures[row] = len(self.days) - 1
        elif merged or (inside and part):
            day.append(row)
        elif self._is_figures(row, day[-1]):
            if self.cells(row):
                self.figures[row] = len(self.days)
            return False
        elif inside and not self._is_banner(row):
            day.append(row)
        else:
            self.undated.append(row)
            return False
        self.depth = max(self.depth, row - top + 1)
        return True

    def _is_figures(self, row: int, above: int) -> bool:
        """Return whether a row is empty or holds totals. Numbers under times of day are the ends of those shifts."""
        texts = [text for text in self.cells(row) if not words.heads_total(text)]
        if not texts or any(map(words.is_total, self.sheet.rows[row][max(0, self.column - 2) : self.column + 1])):
            return True
        starts = any(parse_time_of_day(text) is not None for text in self.cells(above))
        return all(map(words.is_number, texts)) and not starts and not all(map(is_clear_time_of_day, texts))

    def _is_banner(self, row: int) -> bool:
        texts = self.cells(row)
        return len(texts) == 1 and names.is_section(texts[0]) and not holds_times(texts[0])
