"""Works out where a grid's map falls on a sheet: its dates, the rows of each day, and the columns under each name."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import count, zip_longest

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.entries.cell_index import DayBlock, block_at
from rotaproof.readers.entries.collector import DayCell
from rotaproof.readers.layouts.grids.day_rows import DayRows
from rotaproof.readers.layouts.grids.numbered_days import day_of_month, follows
from rotaproof.readers.layouts.table import MisfitError, day_cell
from rotaproof.readers.maps.model import GridMap
from rotaproof.readers.maps.places import Lines
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import WrittenDate, are_near, first_date_of_span, parse_date, weekday_alone
from rotaproof.readers.text.names import likeness

_LONGEST_GAP = 12  # rows between two dates, in a list of days that runs on


@dataclass
class ColumnGroup:
    """The columns under one name."""

    name: str
    columns: list[int]
    body: Counter[str]
    figures: list[int] = field(default_factory=list)  # further columns, of breaks or hours

    @property
    def is_figures(self) -> bool:
        """Whether the columns hold nothing but numbers and spreadsheet errors, which is so if they are empty."""
        return all(words.is_number(text) or words.is_fault(text) for text in self.body)


def name_over(sheet: Sheet, rows: Collection[int], column: int) -> str:
    """Return the name over a column: from one row without any grade, or from rows of given and family names."""
    if len(rows) != 1:
        ordered = sorted(rows, key=lambda row: any(map(words.heads_family_names, sheet.rows[row][:column])))
        return " ".join(sheet.text(row, column) for row in ordered).strip()
    lines = sheet.text(min(rows), column).split("\n")
    return " ".join(line for line in lines if not words.is_grade(line.strip("() "))) or lines[0]


def last_headed(groups: Iterable[ColumnGroup], filled: int, sheet: Sheet) -> int:
    """Return the last column of a table, which may have empty but headed columns after the last `filled` one.

    Under a grid with dates across, such lines are a key, so they do not count.
    """
    if sheet.flipped:
        return filled
    headed = {column for group in groups if group.name for column in group.columns}
    return next(column for column in count(filled) if column + 1 not in headed)


def blocks_of(sheet: Sheet, table_map: GridMap) -> Iterator[tuple[GridMap, int]]:
    """Yield the map of each block of a grid, with the column at which the next block begins."""
    starts = [table_map.axis.first]
    if table_map.blocks:
        first = min(table_map.days.first, len(sheet.rows))
        for column in range(table_map.axis.first + 2, sheet.width):
            if _opens_block(
                sheet, table_map, column, range(first, min(first + 7 * table_map.lines_per_day, len(sheet.rows)))
            ):
                starts.append(column)
    for start, stop in zip(starts, [*starts[1:], sheet.width], strict=True):
        yield table_map.moved(start - starts[0]), stop


def _opens_block(sheet: Sheet, table_map: GridMap, column: int, rows: range) -> bool:
    texts = [text for row in rows if (text := sheet.own_text(row, column))]
    dates = [written for text in texts if (written := _date_in(table_map, text))]
    counts_on = not table_map.days_of_month or all(map(follows, dates, dates[1:]))
    return bool(dates) and len(dates) == len(texts) and counts_on


def _date_in(table_map: GridMap, text: str) -> WrittenDate | None:
    if table_map.dates:
        return parse_date(text) or first_date_of_span(text)
    if table_map.days_of_month:
        return day_of_month(text)
    return weekday_alone(text)


class GridLines:
    """The rows and columns that a grid's map picks out on a sheet, which is turned so that the dates run down."""

    def __init__(self, sheet: Sheet, table_map: GridMap, stop: int) -> None:
        self.sheet, self.table_map, self.column = sheet, table_map, table_map.axis.first
        self.names = table_map.names.below(len(sheet.rows))
        self.header = sorted({*self.names, *table_map.headings.below(len(sheet.rows))})
        self.skip = set(map(words.heading, table_map.skip))
        rows = self._listed_days()
        self.dates = {row: written for row in rows if (written := self.date_in(row))}
        if not self.dates:
            raise MisfitError(
                sheet, "dates" if table_map.dates or table_map.days_of_month else "weekdays", table_map.axis
            )
        self._taken = {
            *table_map.aside.below(stop),
            *table_map.axis,
            *table_map.weekdays,
            *table_map.parts,
            *table_map.last_dates,
        }
        self._taken.update(*(lines.below(stop) for lines in (table_map.people, table_map.roles, table_map.pairs)))
        people, roles, self.pairs = (
            self._listed(lines, stop) for lines in (table_map.people, table_map.roles, table_map.pairs)
        )
        self.rows = DayRows(sheet, self.column, [*people, *roles, *self.pairs], table_map.parts.single, self.skip)
        self.rows.undated += [row for row in rows if row < min(self.dates)]
        self.rows.assign_rows(self.dates, set(rows), rows[-1] + 1, table_map.lines_per_day)
        self.left_out: list[int] = []  # columns that prove to be vacant, or that the key ignores
        self.aside = self._groups(table_map.aside.below(stop))
        self.people, self.roles = self._kept(self._groups(people)), self._kept(self._groups(roles))

    @cached_property
    def day_rows(self) -> list[int]:
        """All the rows that hold the duty of some day."""
        return [row for day in self.rows.days for row in day]

    @property
    def top(self) -> int:
        """The first row that holds names or a date."""
        return min([*self.names, *self.dates])

    def date_in(self, row: int) -> WrittenDate | None:
        """Return the date, day of the month or weekday in a row, whichever the map expects, or None."""
        return _date_in(self.table_map, self.sheet.own_text(row, self.column))

    def texts_over(self, column: int) -> list[str]:
        """Return a column's headings, less any title that is merged from over the dates."""
        rows = (row for row in self.header if self._holds(row, column))
        return list(dict.fromkeys(filter(None, (self.sheet.text(row, column) for row in rows))))

    def cells_of(self, group: ColumnGroup, days: list[range]) -> list[DayCell]:
        """Return a group's cell for each day. `days` holds the days that each of the grid's dates stands for."""
        sheet, column = self.sheet, group.columns[0]
        if len(group.columns) == 1 and len(self.day_rows) == len(days) == sum(map(len, days)):  # the usual, quickly
            texts, places = self._texts_in(column), sheet.addresses(self.day_rows, column)
            coloured = (
                not text and (row, column) in sheet.coloured for row, text in zip(self.day_rows, texts, strict=True)
            )
            cells = zip((span[0] for span in days), texts, places, coloured, strict=True)
            return list(map(partial(tuple.__new__, DayCell), cells))
        pairs = zip(days, self.rows.days, strict=True)
        return [day_cell(self.sheet, day, rows, group.columns) for span, rows in pairs for day in span]

    def day_blocks(self, group: ColumnGroup, days: list[range]) -> Iterator[tuple[int, DayBlock]]:
        """Yield the day and the place on the user's sheet of each cell that `cells_of` returns."""
        for span, rows in zip(days, self.rows.days, strict=True):
            yield from ((day, block_at(self.sheet, rows, group.columns)) for day in span)

    def is_vacant(self, group: ColumnGroup) -> bool:
        """Return whether a column is a vacant post.

        A post such as 'Slot 4' may have its holder's name, or 'Vacant', on another row.
        """
        over = (words.fold(text).strip("()") for text in self.texts_over(group.columns[0]))
        return words.is_vacant(group.name) or (likeness(group.name) < 1 and not {"vacant", "vacancy"}.isdisjoint(over))

    def _texts_in(self, column: int) -> Sequence[str]:
        """Return a column's texts on the rows of the days."""
        if self.sheet.merged:
            return [self.sheet.text(row, column) for row in self.day_rows]
        if column < len(self._unmerged):
            return self._unmerged[column]
        return [""] * len(self.day_rows)

    @cached_property
    def _unmerged(self) -> list[tuple[str, ...]]:
        stop = max([*self.rows.columns, *self.table_map.aside.below(self.sheet.width)], default=0) + 1
        return list(zip_longest(*(self.sheet.rows[row][:stop] for row in self.day_rows), fillvalue=""))

    def _holds(self, row: int, column: int) -> bool:
        return not self.sheet.origin(row, column)[1] <= self.column < column

    def _listed_days(self) -> list[int]:
        """Return the rows of the days.

        If the map leaves their end open, they stop at other headings, or at dates that are set apart and do not follow
        on.
        """
        sheet, table_map = self.sheet, self.table_map
        rows = table_map.days.below(len(sheet.rows))
        if not (table_map.days.runs_on and rows):
            return rows
        last, before, seen = rows[-1], None, set()
        headings = [sheet.rows[row] for row in self.names]
        names = {text for cells in headings for text in cells[self.column + 1 :] if text}
        for row in range(rows[-1], len(sheet.rows)):
            written = self.date_in(row)
            if written and before and row > last + table_map.lines_per_day and written.month + written.day:
                if written in seen or not (follows(before, written) or (table_map.dates and are_near(before, written))):
                    break
            elif not written and sheet.rows[row] not in headings:
                renamed = 2 * len(names.intersection(sheet.rows[row])) > len(names) and not table_map.roles
                if renamed or words.heads_dates(sheet.own_text(row, self.column)) or row > last + _LONGEST_GAP:
                    break
            if written:
                last, before = row, written
                seen.add(written)
        end = last + table_map.lines_per_day
        if words.is_garbled(sheet.own_text(end, self.column)):
            end += 1  # a spoilt date is kept, so that it can be refused
        return [
            *rows,
            *(row for row in range(rows[-1] + 1, min(end, len(sheet.rows))) if sheet.rows[row] not in headings),
        ]

    def _listed(self, lines: Lines, stop: int) -> list[int]:
        """Return the columns in `lines`.

        If the map leaves their end open, they stop at one with no name, or with no cells where the grid has no names.
        """
        columns = lines.below(stop)
        if lines.runs_on and columns:
            named = columns[-1]
            for column in range(named + 1, stop):
                rows = self.dates if lines is self.table_map.pairs or not self.names else self.names
                if any(self.sheet.text(row, column) for row in rows):
                    named = column
                if column - named >= self.table_map.lines_per_name or self._is_calendar(column):
                    break
                if column not in self._taken:
                    columns.append(column)
        return columns

    def _is_calendar(self, column: int) -> bool:
        text = self.sheet.own_text(min(self.dates), column)
        return bool(parse_date(text)) or (len(text) > 2 and bool(weekday_alone(text)))

    def _groups(self, columns: list[int]) -> list[ColumnGroup]:
        """Group columns by name.

        One with no name goes with the one before, within a merged name or `lines per name`.
        """
        sheet, groups, start = self.sheet, list[ColumnGroup](), 0
        for before, column in zip([-2, *columns], columns, strict=False):
            body = Counter(filter(None, self._texts_in(column)))
            nameless = bool(self.names) and not any(sheet.own_text(row, column) for row in self.names)
            merged = nameless and sheet.origin(self.names[0], column)[1] < column and self._holds(self.names[0], column)
            within = (nameless or not self.names) and column - start < self.table_map.lines_per_name
            if before + 1 != column or not (merged or within):
                named = all(self._holds(row, column) for row in self.names)
                groups.append(ColumnGroup(name_over(sheet, self.names, column) if named else "", [], Counter()))
                start = column
            labels = [words.heading(sheet.own_text(row, column)) for row in self.header if row not in self.names]
            if not self.skip.isdisjoint(labels) or (column > start and any(map(words.heads_total, labels))):
                groups[-1].figures.append(column)
            else:
                groups[-1].columns.append(column)
                groups[-1].body += body
        return [group if group.columns else replace(group, columns=group.figures, name="") for group in groups]

    def _kept(self, groups: list[ColumnGroup]) -> list[ColumnGroup]:
        """Return the groups to read, and add to `aside` those that the map skips or that hold only breaks and hours."""
        skipped = [words.heading(group.name) in self.skip or group.columns is group.figures for group in groups]
        self.aside += [group for group, skip in zip(groups, skipped, strict=True) if skip]
        return [group for group, skip in zip(groups, skipped, strict=True) if not skip]
