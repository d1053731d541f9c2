"""Holds what a template and a personal report share: a map of weeks, placed on its sheet."""

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.entries.collector import Collector, DayCell
from rotaproof.readers.layouts.table import MisfitError, RotaTable, title_above
from rotaproof.readers.layouts.totals import StatedTotal, check_totals, meanings_of
from rotaproof.readers.layouts.weeks import WIDEST_KEY, Weeks
from rotaproof.readers.ledger import CellRole
from rotaproof.readers.maps.model import WeeksMap
from rotaproof.readers.text import words
from rotaproof.readers.text.weekdays import parse_weekday, weekdays_along


def find_weeks(sheet: Sheet, plan: WeeksMap) -> Weeks:
    """Find the rows of each week by following the map, or raise a `MisfitError` if the sheet does not fit it."""
    height, listed = len(sheet.rows), plan.weeks.below(len(sheet.rows))
    starts = [*plan.days, *plan.weekend, *plan.weekend]
    columns = [range(start, start + plan.lines_per_day) for start in starts]
    stop = height if plan.weeks.runs_on else min(plan.weeks.last + 1, height)
    shape = Weeks(
        sheet, plan.weekdays.below(height), parse_weekday(plan.first_day) or 0, columns, plan.weeks.first, stop
    )
    shape.skip = set(map(words.heading, plan.skip))
    shape.unlisted = set(range(shape.top, min(plan.weeks.last, height))).difference(listed)
    for row in shape.headers[:1]:
        named = weekdays_along([sheet.text(row, column) for column in plan.days])
        if any(day not in (None, (shape.first_weekday + step) % 7) for step, day in enumerate(named)):
            raise MisfitError(sheet, f"weekdays from {plan.first_day}", plan.days)
        if plan.weeks.runs_on:
            shape.headers += [later for later in shape.body if shape.cells(later) == shape.cells(row) != []]
    if not plan.rolling:
        shape.gather_dated(plan.dates.first)
    elif plan.numbers:
        shape.gather_numbered(plan.numbers.first)
    else:
        shape.gather_unnumbered()
    if not shape.weeks:
        marks = plan.numbers if plan.rolling else plan.dates
        raise MisfitError(sheet, "weeks", marks or plan.weeks)
    return shape


class WeeklyTable(RotaTable):
    """A table with a column for each weekday, which claims its cells and checks the totals beside its weeks."""

    def __init__(self, sheet: Sheet, plan: WeeksMap, before: RotaTable | None) -> None:
        super().__init__(sheet)
        self.plan = plan
        self.shape: Weeks = find_weeks(sheet, plan)
        since = before.shape.weeks[-1][-1] + 1 if isinstance(before, WeeklyTable) else 0
        self.title_cells = title_above(sheet, self.shape.first_row, since, self.shape.day_columns[-1].stop + 1)
        self.title = " ".join(self.title_cells)
        beside = (*self.shape.left, *range(self.shape.day_columns[-1].stop, sheet.width)[:3])
        self._totals = [column for column in beside if words.heads_total(self.shape.heading(column))]
        self._stated: dict[int, list[StatedTotal]] = {}
        self._claim_cells()

    def _claim_cells(self) -> None:
        shape, plan = self.shape, self.plan
        rows, days = [row for week in shape.weeks for row in week], [c for day in shape.day_columns for c in day]
        duty_rows = [row for week in shape.weeks for row in shape.duty_rows(week)]
        body = [row for row in rows if row not in shape.headers]
        self.claim(CellRole.DUTY, duty_rows, (column for day in shape.duty_columns for column in day))
        self.claim(CellRole.DATE, rows, [*plan.numbers, *plan.dates])
        self.claim(CellRole.DATE, shape.headers, days)
        self.claim(CellRole.NAME, body, plan.names)
        self.claim(CellRole.HEADING, shape.headers, [*plan.numbers, *plan.dates, *plan.names])
        self.claim(CellRole.TOTAL, body, [*days, *self._totals])
        self.claim(CellRole.OTHER, (row for row in shape.strays if len(shape.cells(row)) > WIDEST_KEY), days)

    def note_totals(self, person: str, rows: list[int], cells: list[DayCell], collector: Collector) -> None:
        """Keep any total beside a week's rows, for `check_totals`."""
        for column in self._totals:
            filled = [row for row in rows if self.sheet.own_text(row, column) and row not in self.shape.headers]
            if len(filled) == 1:
                text, cell = self.sheet.own_text(filled[0], column), self.sheet.address(filled[0], column)
                self._stated.setdefault(column, []).append(
                    StatedTotal(text, cell, person, [meanings_of(cells, collector)])
                )

    def check_totals(self, collector: Collector) -> None:
        """Warn about any of the weekly totals that disagree with the duty that was read."""
        for column, stated in self._stated.items():
            check_totals(self.shape.heading(column), stated, collector.found)
