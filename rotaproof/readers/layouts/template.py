"""Reads a rolling template: numbered weeks by weekday, which everybody works in turn."""

from collections.abc import Sequence
from itertools import pairwise

from rotaproof.errors import InputError
from rotaproof.phrases import counted, quoted
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.layouts.date_resolution import DateCell
from rotaproof.readers.layouts.table import RotaTable, cycle_start, set_cycle
from rotaproof.readers.layouts.weekly_table import WeeklyTable
from rotaproof.readers.layouts.weeks import week_label, week_number
from rotaproof.readers.maps.model import WeeksMap
from rotaproof.readers.text import names
from rotaproof.readers.text.dates import parse_date


class Template(WeeklyTable):
    """A rolling template that has been placed on its sheet."""

    def __init__(self, sheet: Sheet, table_map: WeeksMap, before: RotaTable | None) -> None:
        super().__init__(sheet, table_map, before)
        self._numbers, self._people, dates = table_map.numbers.single, table_map.names.single, table_map.dates.single
        shape = self.shape
        row = shape.weeks[0][0]
        if dates is None:
            return
        text = self.sheet.own_text(row, dates)
        if written := parse_date(text):
            self.dates = [DateCell(written._replace(weekday=shape.first_weekday), text, self.sheet.address(row, dates))]

    def read(self, days: Sequence[int], collector: Collector) -> None:
        """Give each person the whole cycle, turned so that it begins with the week on which they start."""
        shape, found = self.shape, collector.found
        count = len(shape.weeks)
        self._check_numbers(collector)
        first = cycle_start(shape.first_weekday, collector, days[0] if days else None)
        starters = self._starters(collector)
        for name, offset in starters.items():
            turn = shape.weeks[offset:] + shape.weeks[:offset]
            shape.add_weeks(name, [(week, first + 7 * step) for step, week in enumerate(turn)], collector)
            set_cycle([name], first, 7 * count, self.sheet.address(shape.first_row, 0), collector)
        found.mark_as_different_people(map(found.person, starters))
        for week in shape.weeks:
            self.note_totals(next(iter(starters)), week, list(shape.day_cells(week, first)), collector)
        self.check_totals(collector)
        if not shape.headers:
            found.assume(f"No row names the weekdays, so each week was taken to start on {self.table_map.first_day}.")
        found.layouts[f"a rolling template of {counted(count, 'week')}"] = None
        shape.report_weekend_columns(collector)
        if self._numbers is None and count > 1:
            found.assume("The weeks are not numbered, so each row that is not empty was taken as one week.")

    def _check_numbers(self, collector: Collector) -> None:
        if self._numbers is None:
            return
        self.shape.refuse_strays(self._numbers, "week number", collector)
        marks = [(week[0], week_number(self.sheet.own_text(week[0], self._numbers)) or 0) for week in self.shape.weeks]
        for (_, before), (row, number) in pairwise(marks):
            if number != before + 1 and not (number == 1 and before == len(marks)):
                raise InputError(
                    f"week {number} follows week {before}; every week of a template needs its row, in order",
                    place=self.sheet.address(row, self._numbers),
                )

    def _names_beside(self, week: list[int]) -> dict[str, str]:
        """Return the names beside a week, with their cells. Names on different rows of one week all start on it."""
        if self._people is not None:
            texts = {row: self.sheet.text(row, self._people) for row in week if row not in self.shape.headers}
            first = self.shape.beside(week, self._people)
            named = {row: text for row, text in texts.items() if text == first or names.are_alike_in_form(text, first)}
            return {text: self.sheet.address(row, self._people) for row, text in reversed(named.items())}
        if self._numbers is None:
            return {}
        _, after_number = week_label(self.sheet.own_text(week[0], self._numbers))
        if names.is_titled(after_number):
            return {after_number: self.sheet.address(week[0], self._numbers)}
        return {}

    def _starters(self, collector: Collector) -> dict[str, int]:
        """Return each person, with the index of the week on which they start."""
        found = collector.found
        starters: dict[str, int] = {}
        beside = []
        for offset, week in enumerate(self.shape.weeks):
            beside += [(offset, written, place) for written, place in self._names_beside(week).items()]
        for offset, written, place in beside:
            if names.is_nobody(written):
                continue
            if starters.setdefault(written, offset) != offset and len(set(starters)) > 1:
                raise InputError(
                    f"{quoted(written)} is beside more than one week, so it is not clear which they start on",
                    place=place,
                )
        if starters:
            found.assume("Each person starts on the week beside their name.")
            return starters
        choices = (names.name_in_title(self.title_cells), collector.owner, *self.title_cells[-1:])
        fallback = f"Template at {self.sheet.address(self.shape.first_row, 0)}"
        return {next((name for name in choices if name and not found.known_person(name)), fallback): 0}
