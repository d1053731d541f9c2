"""Reads a personal report, which has the date on which each week starts, and then its seven days."""

import re
from collections.abc import Sequence

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.contents import UNNAMED, VACANT
from rotaproof.readers.entries.notes import UNCLAIMED, Snippet
from rotaproof.readers.layouts.date_resolution import DateCell, check_sequence
from rotaproof.readers.layouts.table import RotaTable
from rotaproof.readers.layouts.weekly_table import WeeklyTable
from rotaproof.readers.maps.model import WeeksMap
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import week_date


class PersonalReport(WeeklyTable):
    """A table of dated weeks that has been placed on its sheet. It is one person's, unless names stand beside them."""

    def __init__(self, sheet: Sheet, table_map: WeeksMap, before: RotaTable | None) -> None:
        super().__init__(sheet, table_map, before)
        shape, column = self.shape, table_map.dates.first
        self._column, self._people = column, table_map.names.single
        dated = {week[0]: written for week in shape.weeks if (written := week_date(sheet.rows[week[0]][column]))}
        above = before.owner if isinstance(before, PersonalReport) else ""
        self.owner: str = names.name_in_title(self.title_cells) or above
        ending = bool(re.search(r"\bend(?:ing|s)?\b|w/e", words.fold(shape.heading(column))))
        weekday = None if ending else shape.first_weekday
        self.dates = [
            DateCell(written._replace(weekday=weekday), sheet.rows[row][column], sheet.address(row, column))
            for row, written in dated.items()
        ]

    def read(self, days: Sequence[int], collector: Collector) -> None:
        """Add each person's weeks, and check their dates and any totals."""
        shape, found = self.shape, collector.found
        shape.refuse_strays(self._column, "date", collector)
        firsts = [day - (day - shape.first_weekday) % 7 for day in days]
        weeks: dict[str, list[tuple[DateCell, int, list[int]]]] = {}
        name = self.owner or collector.owner
        for cell, first, week in zip(self.dates, firsts, shape.weeks, strict=True):
            for written, rows in self._lines(week):
                name = written or name  # a name holds for the weeks below it
                weeks.setdefault(name, []).append((cell, first, rows))
        for name, their_weeks in weeks.items():
            if words.is_vacant(name):
                found.skip(Snippet(quoted(name), UNCLAIMED), VACANT)
                continue
            cells, starts, _ = zip(*their_weeks, strict=True)
            check_sequence(cells, starts, 7, found, found.person(name))
            if name == UNNAMED and collector.has_days(name, starts):
                raise InputError(
                    "these weeks are given twice, and no title says whose they are", place=cells[0].address
                )
            shape.add_weeks(name, [(rows, first) for _, first, rows in their_weeks], collector)
            for _, first, rows in their_weeks:
                self.note_totals(name, rows, list(shape.day_cells(rows, first)), collector)
        self.check_totals(collector)
        shape.report_weekend_columns(collector)
        found.named_days.update(first + step for first in firsts for step in range(len(shape.day_columns)))
        found.shows_days_off = True
        found.layouts["a personal report"] = None

    def _lines(self, week: list[int]) -> list[tuple[str, list[int]]]:
        """Split a week's rows wherever another name is beside them, and return each name with its rows."""
        lines: list[tuple[str, list[int]]] = []
        for row in week:
            written = "" if self._people is None else self.sheet.text(row, self._people)
            if not lines or written not in ("", lines[-1][0]):
                lines.append((written, []))
            lines[-1][1].append(row)
        return lines
