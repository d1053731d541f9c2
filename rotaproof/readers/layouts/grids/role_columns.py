"""Reads the columns of a grid whose cells name people: under a role, or each beside a duty."""

import re
from collections.abc import Sequence
from itertools import product

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers.entries.cell_index import NameCells, block_at
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.contents import IGNORED, NO_NAME
from rotaproof.readers.entries.notes import UNCLAIMED, Listing, OnSheet, Snippet, Source
from rotaproof.readers.layouts.grids.lines import ColumnGroup, GridLines
from rotaproof.readers.layouts.table import day_cell
from rotaproof.readers.text import names, words
from rotaproof.readers.text.times import find_ranges, join_cells

_NOTE = re.compile(r"\(([^()]*)\)")
_UNCLEAR = re.compile(r"^\W+$|^ditto$|^as above$|[>\u2192?]|\sor\s", re.IGNORECASE)


def read_roles(lines: GridLines, days: list[range], collector: Collector) -> list[str]:
    """Give the collector an entry for each name in each cell under a role, and return the people."""
    roles = _roles(lines, collector)
    if not roles:
        return []
    reader = _NameReader({text for group, _ in roles for text in group.body}, lines.sheet.name, collector)
    for group, role in roles:
        heading = lines.sheet.address(lines.names[0] if lines.names else lines.top, group.columns[0])
        blocks = lines.day_blocks(group, days)
        for day, text, cell, _ in lines.cells_of(group, days):
            written = reader.read(text, day, cell, role, heading)
            if collector.index:
                _, block = next(blocks)
                collector.index.add_names(day, NameCells(cell, block, role, None, written))
    if not lines.people:
        collector.found.assume("Each person was taken to be off on the days when no cell names them.")
    return reader.finish()


def split_pair(rows: list[int], *, name_last: bool) -> tuple[int, list[int]]:
    """Split a day's rows into the one that holds a name and those that hold that person's duty."""
    if name_last:
        return rows[-1], rows[:-1]
    return rows[0], rows[1:]


def read_pairs(lines: GridLines, days: list[range], collector: Collector) -> list[str]:
    """Read a grid in which one cell under each date holds a name and the others that person's duty.

    Return the people.
    """
    if not lines.pairs:
        return []
    sheet = lines.sheet
    cut = [split_pair(rows, name_last=lines.table_map.name_last) for rows in lines.rows.days]
    texts = {sheet.text(row, column) for row, _ in cut for column in lines.pairs} - {""}
    reader = _NameReader(texts, sheet.name, collector)
    for span, (row, others) in zip(days, cut, strict=True):
        for column, day in product(lines.pairs, span):
            name, place = sheet.text(row, column), sheet.address(row, column)
            duty, cell = "", place
            if others:
                _, duty, cell, _ = day_cell(sheet, day, others, [column])
            if name and not duty:
                raise InputError(f"{quoted(name)} has no duty beside it", place=place)
            if duty and not name:
                collector.found.skip(Snippet(cell, OnSheet(sheet.name)), NO_NAME, warn=True)
            written = reader.read(name, day, cell, duty, "")
            if collector.index:
                block, beside = block_at(sheet, [row], [column]), block_at(sheet, others, [column])
                collector.index.add_names(day, NameCells(cell, block, duty, beside, written))
    collector.found.assume("Each person was taken to be off on the days when no cell names them.")
    return reader.finish()


def unread_roles(lines: GridLines, collector: Collector) -> dict[int, list[int]]:
    """Return the rows that name one of the people, in each unread column under the same line of headings."""
    if not lines.roles:
        return {}
    read = {column for group in (*lines.roles, *lines.people) for column in group.columns}
    unread: dict[int, list[int]] = {}
    for column in range(min(read), lines.sheet.width):
        if column > max(read) and not lines.texts_over(column):
            break
        if column not in read and not any(map(words.heads_remarks, lines.texts_over(column))):
            cells = (
                (row, names.split_names(lines.sheet.own_text(row, column), at_commas=True)) for row in lines.day_rows
            )
            unread[column] = [row for row, named in cells if any(map(collector.found.known_person, named))]
    return unread


def _roles(lines: GridLines, collector: Collector) -> list[tuple[ColumnGroup, str]]:
    roles: list[tuple[ColumnGroup, str]] = []
    for group in lines.roles:
        role = role_in(lines.texts_over(group.columns[0]), group.name, collector)
        if not role and roles:
            group_before, role_before = roles[-1]
            if group_before.columns[-1] + 1 == group.columns[0]:
                role = role_before  # a heading that was merged across columns, before the sheet was saved as text
        where, here = lines.sheet.column_name(group.columns[0]), OnSheet(lines.sheet.name)
        if role and collector.key.ignores(role):
            collector.found.skip(Snippet(f"{where} ({quoted(role)})", UNCLAIMED, Snippet(where, here)), IGNORED)
            lines.left_out += group.columns
        elif role:
            roles.append((group, role))
        elif group.body:
            collector.found.warn(Snippet(f"There is no heading on {where}, so its cells were not read.", here))
    return roles


def role_in(headings: Sequence[str], name: str, collector: Collector) -> str:
    """Return the heading that says when a role works: its times, a code in the key, or else its name."""
    joined = join_cells(headings)
    choices = [joined, *headings[::-1]]
    timed = (text for text in choices if find_ranges(words.fold(text)) and collector.is_known(text))
    return next(timed, None) or next(filter(collector.is_known, choices), name or joined)


class _NameReader:
    """Reads cells of names, and gives each person who is named the duty of that cell."""

    def __init__(self, texts: set[str], sheet_name: str, collector: Collector) -> None:
        self._here = OnSheet(sheet_name)
        self._collector, self._found = collector, collector.found
        self._at_commas = names.commas_separate_names(texts)
        if not self._at_commas:
            self._found.assume("Names were read as 'Surname, Given name', so a comma does not separate two people.")
        written = {name for text in texts for name in names.split_names(text, at_commas=self._at_commas)}
        others = [name for name in written if not (names.is_nobody(name) or words.is_leave(name))]
        self._initials = 2 * sum(len(name) <= 3 and name.isupper() for name in others) >= len(others)
        self._only_teams = all(map(names.is_team, others))
        self._people: dict[str, None] = {}
        self._leave: list[Snippet] = []
        self._teams: list[Snippet] = []

    def read(self, text: str, day: int, cell: str, role: str, heading: str) -> list[tuple[str, str]]:
        """Add the duty for everybody who is named in a cell. Return each person, with the words that stand for them."""
        collector, found, named = self._collector, self._found, []
        in_cell = [text] if words.is_fault(text) else names.split_names(text, at_commas=self._at_commas)
        for written in in_cell:
            name, own_times, notes = self._name_and_times(written, cell)
            source: Source = UNCLAIMED
            if words.is_fault(name):
                collector.note_unreadable(name, cell, day % 7)
            elif names.is_nobody(name) or collector.key.ignores(name):
                found.skip(Snippet(cell, self._here), "the cell names nobody")
            elif words.is_leave(name) and not found.known_person(name) and not (self._initials and len(name) == 2):
                self._leave.append(Snippet(cell, self._here))
            elif names.is_team(name) and not self._only_teams:
                self._teams.append(Snippet(f"{quoted(name)} in {cell}", UNCLAIMED, Snippet(cell, self._here)))
            else:
                source = person = found.person(name)
                self._people[person] = None
                found.note_beside_name(person, written)
                label = "non-resident " if words.mentions_non_resident(role) else ""
                if heading and not own_times:
                    collector.note_role(role)
                if own_times:
                    meaning = collector.meaning(person, label + own_times, day, cell)
                else:
                    meaning = collector.meaning(person, role, day, heading or cell)
                collector.add(person, day, meaning, cell, role)
                named.append((person, written))
            for note in notes:
                doubtful = words.mentions_other_hours(note) or words.mentions_absence(note)
                record = found.warn if doubtful else found.note
                record(Snippet(f"The note {quoted(note)} in {cell} was ignored.", source))
        return named

    def finish(self) -> list[str]:
        self._found.warn(Listing("Leave is written in place of a name, and was counted for nobody: ", self._leave))
        self._found.warn(Listing("Duty that is given to a team was counted for nobody: ", self._teams))
        return list(self._people)

    def _name_and_times(self, written: str, cell: str) -> tuple[str, str, list[str]]:
        """Split 'Doctor A (08:00-13:00)' into the name, the times that replace the role's, and any notes."""
        start = end = 0
        lower = written.lower()
        ranges = find_ranges(lower) if len(lower) == len(written) else []  # or else positions would not match
        if ranges:
            _, start, end = ranges[0]
        rest = names.bracket_note(words.bracket_swap((written[:start] + written[end:]).strip()))
        notes = [note.strip() for note in _NOTE.findall(rest) if note.strip()]
        name = _NOTE.sub(" ", rest).strip(" *:-")
        excused = names.is_nobody(name) or words.is_fault(name) or self._collector.key.ignores(name)
        if (_UNCLEAR.search(name) and not excused) or (ranges and not name):
            raise InputError(
                f"{quoted(written)} does not say who is on duty", place=cell, detail="Leave only the name."
            )
        return name, written[start:end], notes
