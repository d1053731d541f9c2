"""Reads a grid, which has days one way, and people or roles the other."""

from collections.abc import Sequence

from rotaproof.errors import InputError
from rotaproof.messages import LAYOUT_TITLES, Message, Setting
from rotaproof.phrases import quoted
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.notes import OnSheet
from rotaproof.readers.layouts.date_resolution import DateCell, check_sequence, days_between
from rotaproof.readers.layouts.grids.lines import GridLines, last_headed
from rotaproof.readers.layouts.grids.numbered_days import with_months
from rotaproof.readers.layouts.grids.person_columns import (
    read_people,
    report_unread_columns,
    total_rows,
    unread_headings,
)
from rotaproof.readers.layouts.grids.refusals import check_grid
from rotaproof.readers.layouts.grids.role_columns import read_pairs, read_roles, unread_roles
from rotaproof.readers.layouts.grids.undated import cycle_days
from rotaproof.readers.layouts.table import RotaTable, is_title, set_cycle, title_above
from rotaproof.readers.ledger import CellRole
from rotaproof.readers.maps.places import parse_range
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import WrittenDate, month_in, parse_date, parse_span
from rotaproof.readers.text.weekdays import weekdays_along

_WIDEST_KEY = 3  # cells after a code


class GridTable(RotaTable):
    """A grid that has been placed on its sheet, with its dates found and its cells claimed."""

    def __init__(self, lines: GridLines, options: ReadOptions, before: WrittenDate | None) -> None:
        """Find the grid's dates and title. `before` is the last date of the grid before it on the sheet."""
        sheet, table_map, column = lines.sheet, lines.table_map, lines.column
        super().__init__(sheet)
        self.lines = lines
        dates = lines.dates
        if table_map.days_of_month and not table_map.dates:
            dates = self._with_months(options, before)
        beside = [sheet.text(row, table_map.weekdays.first) if table_map.weekdays else "" for row in dates]
        self._cells: list[list[DateCell]] = []  # for each row, its date or its first and last
        for (row, written), weekday in zip(dates.items(), weekdays_along(beside), strict=True):
            text = sheet.rows[row][column]
            first = written._replace(weekday=weekday) if written.weekday is None else written
            span = parse_span(text) if table_map.dates and not parse_date(text) else None
            self._cells.append([DateCell(date, text, sheet.address(row, column)) for date in span or (first,)])
            self._cells[-1] += (
                self._last_date(row, last) for last in table_map.last_dates if sheet.own_text(row, last)
            )
        if table_map.dates or table_map.days_of_month:
            self.dates = [cell for in_row in self._cells for cell in in_row]
        if sheet.flipped:
            near = range(min(dates) + 8)
            above = ([text for row in near if (text := sheet.own_text(row, line))] for line in range(column)[-6:])
            self.title = " ".join(text for cells in above if is_title(cells) for text in cells)
        else:
            self.title = " ".join(
                title_above(sheet, lines.top or min(dates), 0, max(lines.rows.columns, default=column) + 2)
            )
        self._claim_cells()

    def _last_date(self, row: int, column: int) -> DateCell:
        text, place = self.sheet.own_text(row, column), self.sheet.address(row, column)
        if not (written := parse_date(text)):
            raise InputError(f"{quoted(text)} is not a date", place=place)
        return DateCell(written, text, place)

    def _with_months(self, options: ReadOptions, before: WrittenDate | None) -> dict[int, WrittenDate]:
        lines, sheet = self.lines, self.sheet
        title = lines.table_map.month
        if title and not month_in(title):
            cells = parse_range(title)
            row, column = cells.rows[0], cells.columns[0]
            if sheet.flipped:
                row, column = column, row
            title = sheet.text(row, column) or title
        if dates := with_months(sheet, lines.column, lines.dates, options, before, title):
            return dates
        raise InputError(
            "the days are numbered, but nothing names their month",
            place=sheet.address(min(lines.dates), lines.column),
            detail=Message(
                "Put the month in a title or the sheet's name, or give the first day with ", Setting.FROM, "."
            ),
        )

    def _claim_cells(self) -> None:
        lines, table_map = self.lines, self.lines.table_map
        days, groups = lines.day_rows, [*lines.people, *lines.roles]
        columns = [*(column for group in groups for column in group.columns), *lines.pairs]
        figures = [column for group in groups for column in group.figures]
        last = last_headed([*groups, *lines.aside], max(columns, default=0), self.sheet)
        aside = [column for group in lines.aside for column in group.columns if group.body or column <= last]
        remarks = [c for group in lines.aside if words.heads_remarks(group.name) for c in group.columns]
        counts = [c for group in lines.aside if group.is_figures and group.body for c in group.columns]
        calendar = [lines.column, *table_map.weekdays, *table_map.last_dates, *table_map.numbers]
        own_figures = list(lines.rows.day_figures)
        self.claim(CellRole.DUTY, days, columns)
        self.claim(CellRole.DATE, [*days, *own_figures], calendar)
        self.claim(CellRole.NAME, lines.names, (group.columns[0] for group in lines.people))
        self.claim(CellRole.HEADING, lines.header, [*calendar, *columns, *figures, *aside])
        self.claim(CellRole.HEADING, [*lines.header, *days, *own_figures], table_map.parts)
        self.claim(CellRole.TOTAL, [*own_figures, *total_rows(lines)], [*columns, *figures])
        self.claim(CellRole.TOTAL, days, [*figures, *counts])
        self.claim(CellRole.REMARK, days, remarks)
        self.claim(CellRole.OTHER, days, aside)
        full = [row for row in lines.rows.undated if len(lines.rows.cells(row)) > 2 * _WIDEST_KEY]
        self.claim(CellRole.OTHER, full, [*calendar, *columns])

    def read(self, days: Sequence[int], collector: Collector) -> None:
        """Add the entries of the grid's people, roles and pairs. A grid with no dates is a cycle."""
        lines, found = self.lines, collector.found
        check_grid(lines, collector)
        if self.dates:
            spans = self._spans(days, collector)
        else:
            first, days = cycle_days(lines, collector)
            spans = [range(day, day + 1) for day in days]
        people = read_people(lines, spans, collector)
        people += read_roles(lines, spans, collector) + read_pairs(lines, spans, collector)
        report_unread_columns(lines, spans, collector)
        self.mark(CellRole.LEFT_OUT, lines.day_rows, lines.left_out)
        for column, rows in (*unread_roles(lines, collector).items(), *unread_headings(lines, collector).items()):
            self.mark(CellRole.UNREAD, rows, [column])
        found.layouts[self._layout if self.dates else self._layout.replace("dates", "weekdays")] = None
        if not self.dates:
            weeks = (days[-1] - first) // 7 + 1
            set_cycle(people, first, 7 * weeks, self._cells[0][0].address, collector)
            if weeks == 1 and len(people) > 1 and lines.people:
                found.assume(
                    Message(
                        "Each person was taken to work the same week over and over. "
                        "If they work each other's weeks in turn, use ",
                        Setting.LAYOUT.set_to("template", LAYOUT_TITLES["template"]),
                        ".",
                    )
                )

    @property
    def _layout(self) -> str:
        """The grid's layout, in words for the summary."""
        lines, flipped = self.lines, self.sheet.flipped
        if lines.table_map.exact:
            return "a Rotaproof workbook"
        if lines.table_map.pairs:
            return "a grid with names and their duties under the dates"
        if lines.table_map.roles and not lines.people:
            return f"a grid with roles {'down' if flipped else 'across'} and people in the cells"
        if flipped:
            return "a grid with people down and dates across"
        return "a grid with dates down and people across"

    def _spans(self, days: Sequence[int], collector: Collector) -> list[range]:
        """Return the days that each date's rows stand for, and check that they are in order."""
        settled, spans = iter(days), []
        for cells in self._cells:
            ends = [next(settled) for _ in cells]
            spans.append(days_between(ends[0], ends[-1], cells[0].text, cells[0].address, collector.found))
        each = [(cells[0], day) for cells, span in zip(self._cells, spans, strict=True) for day in span]
        here = OnSheet(self.sheet.name)
        check_sequence([cell for cell, _ in each], [day for _, day in each], 1, collector.found, here)
        collector.found.named_days.update(day for _, day in each)
        collector.found.shows_days_off = True
        return spans
