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


def find_weeks(sheet: Sheet, table_map: WeeksMap) -> Weeks:
    """Find the rows of each week by following the map, or raise a `MisfitError` if the sheet does not fit it."""
    height, listed = len(sheet.rows), table_map.weeks.below(len(sheet.rows))
    starts = [*table_map.days, *table_map.weekend, *table_map.weekend]
    columns = [range(start, start + table_map.lines_per_day) for start in starts]
    stop = height if table_map.weeks.runs_on else min(table_map.weeks.last + 1, height)
    shape = Weeks(
        sheet,
        table_map.weekdays.below(height),
        parse_weekday(table_map.first_day) or 0,
        columns,
        table_map.weeks.first,
        stop,
    )
    shape.skip = set(map(words.heading, table_map.skip))
    shape.unlisted = set(range(shape.top, min(table_map.weeks.last, height))).difference(listed)
    for row in shape.headers[:1]:
        named = weekdays_along([sheet.text(row, column) for column in table_map.days])
        if any(day not in (None, (shape.first_weekday + step) % 7) for step, day in enumerate(named)):
            raise MisfitError(sheet, f"weekdays from {table_map.first_day}", table_map.days)
        if table_map.weeks.runs_on:
            shape.headers += [later for later in shape.body if shape.cells(later) == shape.cells(row) != []]
    if not table_map.rolling:
        shape.gather_dated(table_map.dates.first)
    elif table_map.numbers:
        shape.gather_numbered(table_map.numbers.first)
    else:
        shape.gather_unnumbered()
    if not shape.weeks:
        marks = table_map.numbers if table_map.rolling else table_map.dates
        raise MisfitError(sheet, "weeks", marks or table_map.weeks)
    return shape


class WeeklyTable(RotaTable):
    """A table with a column for each weekday, which claims its cells and checks the totals beside its weeks."""

    def __init__(self, sheet: Sheet, table_map: WeeksMap, before: RotaTable | None) -> None:
        super().__init__(sheet)
        self.table_map = table_map
        self.shape: Weeks = find_weeks(sheet, table_map)
        since = before.shape.weeks[-1][-1] + 1 if isinstance(before, WeeklyTable) else 0
        self.title_cells = title_above(sheet, self.shape.first_row, since, self.shape.day_columns[-1].stop + 1)
        self.title = " ".join(self.title_cells)
        beside = (*self.shape.left, *range(self.shape.day_columns[-1].stop, sheet.width)[:3])
        self._totals = [column for column in beside if words.heads_total(self.shape.heading(column))]
        self._stated: dict[int, list[StatedTotal]] = {}
        self._claim_cells()

    def _claim_cells(self) -> None:
        shape, table_map = self.shape, self.table_map
        rows, days = [row for week in shape.weeks for row in week], [c for day in shape.day_columns for c in day]
        duty_rows = [row for week in shape.weeks for row in shape.duty_rows(week)]
        body = [row for row in rows if row not in shape.headers]
        self.claim(CellRole.DUTY, duty_rows, (column for day in shape.duty_columns for column in day))
        self.claim(CellRole.DATE, rows, [*table_map.numbers, *table_map.dates])
        self.claim(CellRole.DATE, shape.headers, days)
        self.claim(CellRole.NAME, body, table_map.names)
        self.claim(CellRole.HEADING, shape.headers, [*table_map.numbers, *table_map.dates, *table_map.names])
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
