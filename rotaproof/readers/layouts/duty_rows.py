"""Reads a list with a row for each duty, among any other columns. The canonical CSV is one such list."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from operator import itemgetter

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.phrases import joined, listed, quoted
from rotaproof.readers import canonical
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.entries.cell_index import ListRows
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.contents import CANCELLED, NO_NAME, VACANT
from rotaproof.readers.entries.notes import UNCLAIMED, Listing, OnSheet, Snippet
from rotaproof.readers.layouts.date_resolution import DateCell, check_spread
from rotaproof.readers.layouts.row_reader import Row, RowReader
from rotaproof.readers.layouts.table import MisfitError, RotaTable, title_above
from rotaproof.readers.layouts.unused_columns import ListChecks
from rotaproof.readers.ledger import CellClaim, CellRole
from rotaproof.readers.maps.model import ListMap
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import WrittenDate, moments_in
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import holds_times, parse_time_of_day
from rotaproof.readers.text.weekdays import parse_weekday

_CANCELLED = re.compile(r"cancell?ed|deleted|removed|declined|rejected|void(?:ed)?|withdrawn")
_END_OF_DAY = ("00:00", "0000", "23:59", "2359", "24:00", "2400")
_WHEN = ("date", "start", "end", "end date", "second start", "second end")
_NAMES = ("person", "given name", "family name")


def _resolved(sheet: Sheet, table_map: ListMap) -> dict[str, int]:
    """Return the column that has each job, looking up those that the map gives by their headings."""
    headings = (
        sheet.rows[table_map.headings.first]
        if table_map.headings and table_map.headings.first < len(sheet.rows)
        else []
    )
    columns = {words.fold(text): column for column, text in reversed(list(enumerate(headings)))}
    jobs = {}
    for job, place in table_map.columns.items():
        if isinstance(place, str) and words.fold(place) not in columns:
            raise MisfitError(sheet, f"headings such as {quoted(place)}", table_map.headings or table_map.rows)
        jobs[job] = columns[words.fold(place)] if isinstance(place, str) else place
    return jobs


def _end_of_list(sheet: Sheet, jobs: dict[str, int]) -> int:
    """Return the row at which the list stops.

    After its last duty, an empty row and then one with no date start something else.
    """

    def is_dated(row: int) -> bool:
        return any(moments_in(sheet.own_text(row, jobs[job])) for job in ("date", "start") if job in jobs)

    def is_duty(row: int) -> bool:
        texts = [sheet.own_text(row, jobs[job]) for job in ("start", "times", "code", "kind") if job in jobs]
        timed = "start" in jobs and sum(map(bool, texts)) < 2
        if not timed:
            return any(texts)
        return any(map(is_plain, texts)) or ":" in texts[0] or holds_times(texts[0])

    height = len(sheet.rows)
    last = next((row for row in reversed(range(height)) if sheet.rows[row] and is_dated(row) and is_duty(row)), height)
    opening = next((row for row in range(last + 2, height) if sheet.rows[row] and not sheet.rows[row - 1]), None)
    if opening is None or is_dated(opening):
        return height
    return opening


def _filled_down(sheet: Sheet, rows: list[int], columns: list[int], duty: int) -> Sheet:
    """Copy the sheet, filling each blank in these columns from above wherever column `duty` has something."""
    filled = list(sheet.rows)
    for column in columns:
        above = ""
        for row in (row for row in rows if sheet.own_text(row, duty)):
            above, cells = sheet.text(row, column) or above, filled[row]
            filled[row] = [*cells[:column], *[""] * (column - len(cells)), above, *cells[column + 1 :]]
    return replace(sheet, rows=filled)


@lru_cache(maxsize=256)
def _is_cancelled(status: str, flag: str) -> bool:
    return bool(_CANCELLED.fullmatch(words.fold(status))) or words.is_yes(flag)


def _with_leave(cells: Row, word: str, place: str, person: str, collector: Collector) -> Row:
    """Make a row leave if it lasts the whole day, given a word such as 'Leave' in another of its columns.

    A row with hours of its own may be cover for somebody else's leave, so it stays as duty, with a warning.
    """
    if parse_time_of_day(cells.get("start", "00:00")) == 0 and cells.get("end", "00:00") in _END_OF_DAY:
        return cells | {"absence": word}
    if not any(map(words.mentions_leave, cells.values())):
        sentence = f"{place} has {quoted(word)} beside its times, but was read as duty."
        collector.found.warn_once("leave", sentence, person)
    return cells


def _people_in(cell: str) -> list[str]:
    """Return the people whom a cell names. Only titles show that 'Doctor A, Doctor B' is two people."""
    if words.is_vacant(cell):
        return []
    several = names.split_names(cell, at_commas=True)
    if several and all(map(names.is_titled, several)):
        return several
    return [cell]


class DutyRows(RotaTable):
    """A list with a row for each duty, placed on its sheet."""

    def __init__(self, sheet: Sheet, table_map: ListMap) -> None:
        jobs, rows = _resolved(sheet, table_map), table_map.rows.below(len(sheet.rows))
        if table_map.rows.runs_on:
            stop = len(sheet.rows) if table_map.exact else _end_of_list(sheet, jobs)
            rows += range(table_map.rows.last + 1, stop)
        if table_map.fill_down:
            duty = next(jobs[job] for job in ("start", "times", "code", "kind") if job in jobs)
            sheet = _filled_down(sheet, rows, [jobs[job] for job in table_map.fill_down], duty)
        super().__init__(sheet)
        self.table_map, self._columns = table_map, jobs
        self._people = [jobs[job] for job in _NAMES if job in jobs]
        self._jobs = {job: column for job, column in jobs.items() if job not in _NAMES and job != "number"}
        self._headings = sheet.rows[table_map.headings.first] if table_map.headings.below(len(sheet.rows)) else []
        self._above = title_above(sheet, (table_map.headings or table_map.rows).first)
        self.title = " ".join(self._above)
        self._body: dict[int, Row] = {}
        self._asides: list[int] = []
        self._timed_ends = table_map.exact
        self._written: list[WrittenDate] = []  # each of `dates`, without the weekday from another column
        self._find_body(rows)
        if not (self.dates or table_map.exact):
            raise MisfitError(sheet, "duties with dates", table_map.rows)

    def _find_body(self, rows: list[int]) -> None:
        """Sort the rows into duties, repeated headings and others, and claim their cells."""
        sheet, jobs = self.sheet, self._jobs
        dates: dict[tuple[WrittenDate, str], DateCell] = {}
        headers, columns = set(self.table_map.headings), range(max(sheet.width, max(jobs.values()) + 1))
        pick = itemgetter(*jobs.values(), 0)  # with one more, since itemgetter gives no tuple for a single column
        alike: dict[tuple[str, ...], tuple[Row, bool]] = {}  # many rows differ only in their person
        for row in rows:
            if sheet.rows[row] and sheet.rows[row] == self._headings:
                headers.add(row)
            elif sheet.rows[row]:
                texts = pick(sheet.texts_across(row, columns))[:-1]
                if texts not in alike:
                    cells = {job: text for job, text in zip(jobs, texts, strict=True) if text}
                    alike[texts] = cells, self._note_dates(row, cells, dates) and len(cells) > 1
                cells, dated = alike[texts]
                if dated or self._is_duty(row, cells):
                    self._body[row] = cells
                else:
                    self._asides.append(row)
        self.dates, self._written = list(dates.values()), [written for written, _ in dates]
        when = {jobs[job] for job in ("date", "end date", "weekday") if job in jobs}
        self.claims += [
            CellClaim(CellRole.HEADING, headers, columns),
            CellClaim(CellRole.DUTY, self._body, set(jobs.values()) - when),
            CellClaim(CellRole.DATE, self._body, when),
            CellClaim(CellRole.NAME, self._body, self._people),
            CellClaim(CellRole.UNUSED, self._body, columns),
        ]

    def _heading(self, column: int) -> str:
        return "".join(self._headings[column : column + 1]) or self.sheet.column_name(column)

    def _note_dates(self, row: int, cells: Row, dates: dict[tuple[WrittenDate, str], DateCell]) -> bool:
        """Add a row's dates to `dates`, and return whether it has any."""
        moments = [(job, moment) for job in _WHEN if job in cells for moment in moments_in(cells[job])]
        weekday = cells.get("weekday", "")
        for job, moment in moments:
            if (moment.date, weekday) not in dates:
                written = moment.date
                if written.weekday is None:
                    written = written._replace(weekday=parse_weekday(weekday))
                dates[moment.date, weekday] = DateCell(written, cells[job], self.sheet.address(row, self._jobs[job]))
            weekday = ""  # it goes with the first date only
            self._timed_ends |= job == "end" and bool(moment.time)
        return bool(moments)

    def _is_duty(self, row: int, cells: Row) -> bool:
        """Return whether a row with no date is a faulty duty, and not a subheading, a total, a footer or a key."""
        texts = list(filter(None, self.sheet.rows[row]))
        if len(texts) == 1 or words.heads_total(texts[0]):
            return False
        if self.table_map.exact:
            return True
        if not self._people:
            return "start" in cells and "end" in cells and "code" not in cells
        named = any(self.sheet.text(row, column) for column in self._people)
        return named and bool(re.search(r"[\d#]", cells.get("start", "") + cells.get("date", "")))

    def read(self, days: Sequence[int], collector: Collector) -> None:
        """Add the entries of each row, skipping those that are cancelled, vacant or nameless."""
        found, exact, people = collector.found, self.table_map.exact, self._people
        day_of = dict(zip(self._written, days, strict=True))
        our_kinds = "kind" in map(words.heading, self._headings)
        reader = RowReader(day_of, collector, canonical=exact, timed_ends=self._timed_ends, our_kinds=our_kinds)
        found.layouts[canonical.NAME if exact else "a list with a row for each duty"] = None
        owner = names.name_in_title(self._above) or collector.owner
        leave, text_at = self._leave_elsewhere(), self.sheet.text
        people_in = cache(lambda name: [name] if exact else _people_in(name))
        is_fault, here = cache(words.is_fault), OnSheet(self.sheet.name)
        checks = ListChecks(self.sheet, self._headings, self._columns, self._body, collector)
        second = self._heading(self._jobs["second start"]) if "second start" in self._jobs else ""
        for row, cells in self._body.items():
            place = self.sheet.row_address(row)
            name = " ".join([text for column in people if (text := text_at(row, column))]) if people else owner
            if _is_cancelled(cells.get("status", ""), cells.get("cancelled", "")):
                found.skip(Snippet(place, here), CANCELLED)
                self.mark(CellRole.LEFT_OUT, [row], range(self.sheet.width))
            elif not name and exact:
                raise InputError("the person is missing", place=place)
            elif not name or not people_in(name):
                found.skip(Snippet(place, here), VACANT if name else NO_NAME, warn=not name)
                self.mark(CellRole.LEFT_OUT, [row], range(self.sheet.width))
            elif is_fault(name):
                collector.note_unreadable(name, place, 0)
            else:
                for person in map(found.person, people_in(name)):
                    row_cells = _with_leave(cells, leave[row], place, person, collector) if row in leave else cells
                    known = len(found.entries[person])
                    reader.read(person, row_cells, place, second)
                    if checks:
                        checks.compare(row, person, found.entries[person][known:])
        self.marks |= dict.fromkeys(checks.finish(), CellRole.UNREAD)
        if collector.index and self._body:
            collector.index.lists.append(self._for_index())
        if exact:
            for row in self._asides:
                found.skip(Snippet(self.sheet.row_address(row), here), "the row has no start or end", warn=True)
        else:
            check_spread(self.dates, days, found, here)
        if not exact or self.sheet.width > len(self._jobs) + len(people):
            self._report_columns(collector)
            self._warn_of_namesakes(collector)

    def _for_index(self) -> ListRows:
        """Describe the list for the index of cells. It ends at a column with neither a job nor a heading."""
        jobs, rows = self._columns, {self.sheet.row_address(row): row for row in self._body}
        first, last = min(jobs.values()), max(jobs.values())
        headed = {column for column, text in enumerate(self._headings) if text}
        while first - 1 in headed:
            first -= 1
        while last + 1 in headed:
            last += 1
        filled_down = [jobs[job] for job in self.table_map.fill_down]
        return ListRows(self.sheet, jobs, range(first, last + 1), rows, filled_down, self.table_map.exact)

    def _leave_elsewhere(self) -> dict[int, str]:
        """Return by row any word such as 'Annual leave' in a column that has no other job, such as the location."""
        if self.table_map.exact:
            return {}
        used = {column for job, column in self._jobs.items() if job != "status"} | {*self._people}
        leave = [text for text in self.sheet.texts if words.is_leave(text)]
        return {row: text for (row, column), text in self.sheet.cells_holding(leave) if column not in used}

    def _report_columns(self, collector: Collector) -> None:
        """Record which columns were used, and what was assumed about them."""
        found, used, here = collector.found, set(self._columns.values()), OnSheet(self.sheet.name)
        headings = [quoted(self._heading(column)) for column in sorted(used)]
        found.note(Snippet(f"Columns used: {listed(headings, 20)}.", here))
        if not self._headings and not collector.options.has_map:
            held = (f"the {job} in {self.sheet.column_name(column)}" for job, column in self._columns.items())
            sentence = f"There are no headings, so the columns were worked out from their contents: {joined(held)}."
            found.assume(Snippet(sentence, here))
        for heading in (self._heading(self._columns[job]) for job in self.table_map.fill_down):
            found.assume(Snippet(f"A blank under {quoted(heading)} was taken to be the same as the row above.", here))
        unused = [quoted(text) for column, text in enumerate(self._headings) if text and column not in used]
        if unused:
            found.note(Snippet(f"Columns not used: {listed(unused, 20)}.", here))
        if unused and not self._people:
            found.assume(
                Message(
                    "No column names people, so every row was taken to be the same person's. "
                    "If one does hold names, give its heading with ",
                    Setting.PERSON_COLUMN,
                    ".",
                )
            )
        states = dict.fromkeys(cells["status"] for cells in self._body.values() if "status" in cells)
        counted = [quoted(state) for state in states if not _is_cancelled(state, "")]
        if len(counted) > 1:
            unquoted = Snippet("Rows were counted whatever their status, unless they were cancelled.", here)
            found.assume(Snippet(f"Rows were counted whatever their status: {listed(counted)}.", UNCLAIMED, unquoted))

    def _warn_of_namesakes(self, collector: Collector) -> None:
        """Warn about a name that appears with more than one staff number."""
        if "number" not in self._columns:
            return
        numbers: dict[str, set[str]] = {}
        for row in self._body:
            name = " ".join(self.sheet.text(row, column) for column in self._people).strip()
            numbers.setdefault(name, set()).add(self.sheet.text(row, self._columns["number"]))
        if namesakes := [name for name, of_name in numbers.items() if len(of_name - {""}) > 1 and _people_in(name)]:
            number = quoted(self._heading(self._columns["number"]))
            items = [Snippet(quoted(name), collector.found.known_person(name)) for name in namesakes]
            closing = Message(
                f" has more than one {number}, but was read as one person. To keep them apart, use ",
                Setting.PERSON_COLUMN.set_to(number),
                ".",
            )
            collector.found.warn(Listing("", items, closing))
