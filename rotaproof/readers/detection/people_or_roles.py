"""Decides what each of a grid's columns is: a person, a role with people in its cells, or neither."""

import re
from collections import Counter
from collections.abc import Sequence

from rotaproof.errors import InputError
from rotaproof.readers.detection.grid_shape import Grid
from rotaproof.readers.detection.proposal import DaysByName
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.layouts.grids.lines import ColumnGroup
from rotaproof.readers.layouts.grids.role_columns import role_in, split_pair
from rotaproof.readers.layouts.table import day_cell
from rotaproof.readers.text import names, words
from rotaproof.readers.text.dates import parse_date
from rotaproof.readers.text.key import BLANK
from rotaproof.readers.text.labels import heads_times, is_tally, mentions_role
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import is_clear_time_of_day
from rotaproof.readers.text.weekdays import parse_weekday

_LEAVE_TITLE = re.compile(r"\b(?:leave|absences?|holidays|vacations?|requests)\b|^[as]/?l\b")
_INITIALS = re.compile(r"(?!AL|SL|LD|SD|ND|NWD|WE|OC|TW|LN|AM|PM)[A-Z]{2,3}")  # but for common codes
Groups = list[ColumnGroup]


def classify_columns(
    grid: Grid, groups: Groups, collector: Collector, seen: DaysByName
) -> tuple[Groups, Groups, Groups]:
    """Sort a grid's columns into people, roles and those that are set aside, and add the people to `seen`."""
    if sum(parse_weekday(group.name) is not None for group in groups) >= 5:
        raise InputError(
            "these headings are weekdays, but one is misspelt, missing or out of order",
            place=grid.sheet.address(grid.top, groups[0].columns[0]),
        )
    if holds_roles(grid, groups, collector):
        roles = [group for group in groups if _may_be_role(grid, group, collector)]
        return [], roles, [group for group in groups if group not in roles]
    people, roles, aside = Groups(), Groups(), Groups()
    coded = any(not group.is_figures for group in groups)
    headed = {words.fold(group.name) for group in groups if group.body} | seen.keys()
    about_leave = _has_leave_title(grid)
    days = {written.day_and_month for written in grid.axis.dates.values()}
    for group in groups:
        if grid.sheet.flipped and _is_title(group, collector, seen):
            about_leave = _speaks_of_leave(group.name)
        if not about_leave and _is_role_among_people(grid, group, headed, collector):
            roles.append(group)
            continue
        if group.body.keys() - {"0"}:
            is_person = _is_person(grid, group, collector, coded=coded)
        else:
            is_person = _is_person_with_no_duty(grid, group, people, collector, seen)
        if is_person and not _is_second_table(group, days, collector, seen, about_leave=about_leave):
            people.append(group)
            seen.setdefault(words.fold(group.name), set()).update(days)
        else:
            aside.append(group)
    return people, roles, aside


def holds_roles(grid: Grid, groups: Sequence[ColumnGroup], collector: Collector) -> bool:
    """Return whether the grid has roles in its headings and people in its cells, and not the other way round."""
    if collector.options.layout:
        return collector.options.layout == "roles-across"
    if any(_has_times(grid, group, collector) for group in groups):
        return False
    groups = [group for group in groups if not group.is_figures and not _is_about_other_things(grid, group)]
    cells = Counter[str]()
    for group in groups:
        cells.update({text: times for text, times in group.body.items() if not (names.is_nobody(text) or text == "0")})
    duty = sum(times for text, times in cells.items() if collector.is_duty(text))
    if any(names.is_titled(group.name) and any(map(collector.is_duty, group.body)) for group in groups):
        return False
    if 2 * sum(times for text, times in cells.items() if names.is_titled(text)) > cells.total():
        return not any(words.fold(group.name) in map(words.fold, cells) for group in groups if group.name)
    roles = [_role(grid, group, collector) for group in groups if not names.is_titled(group.name)]
    timed = [role for role in roles if collector.looks_like_duty(role, ())]
    shifts = sum(words.mentions_shift(role) or mentions_role(role) for role in timed)
    if 2 * shifts > len(groups) and any(names.could_be_name(text.split()[0]) for text in cells):
        return True
    most_allowed = 0.7 if 2 * sum(map(collector.is_duty, roles)) > len(groups) else 0.3  # a name can have times
    leave = sum(times for text, times in cells.items() if words.is_leave(text))
    if not cells or duty > most_allowed * (cells.total() - leave):
        return False
    if any(group.name in cells and any(map(collector.is_duty, group.body)) for group in groups):
        return False
    roles = [role for role in roles if role and not names.heads_own_rota(role)]
    if any(map(collector.is_duty, roles)) or 2 * sum(map(words.mentions_shift, roles)) > len(groups):
        return True
    posts = 2 * sum(words.is_grade(role) or mentions_role(role) for role in roles) >= len(groups)
    named = sum(times for text, times in cells.items() if _holds_names(text) or (posts and _INITIALS.fullmatch(text)))
    likely = 2 * named > cells.total() if posts else named == cells.total() > 1.5 * len(cells)
    return likely and not duty and len(roles) == len(groups)


def pairs_end_in_name(grid: Grid, collector: Collector) -> bool | None:
    """Return whether the name comes last, in a grid that has a name and a duty under each date.

    For any other grid, return None.
    """
    days = [rows for rows in grid.day_rows if len(rows) > 1]
    if not days or collector.options.layout:
        return None
    for name_last in (False, True):
        named, duty = [], []
        for rows in days:
            name_row, duty_rows = split_pair(rows, name_last=name_last)
            named += grid.rows.cells(name_row)
            duty += [text for row in duty_rows for text in grid.rows.cells(row)]
        people = sum(_holds_names(text) and not collector.is_known(text) for text in named)
        known = sum(collector.is_known(text) or words.is_code(text) or mentions_role(text) for text in duty)
        nameless = grid.names_row is None or not any(map(names.could_be_name, grid.cells(grid.names_row)))
        if nameless and people > 0.8 * len(named) and 2 * known >= len(duty) > 0:
            return name_last
    return None


def _holds_names(text: str) -> bool:
    pieces = [re.sub(r"\(.*", "", piece).strip() for piece in names.split_names(text, at_commas=False)]
    return bool(pieces) and all(names.could_be_name(name) and name[0].isupper() and len(name) > 2 for name in pieces)


def _role(grid: Grid, group: ColumnGroup, collector: Collector) -> str:
    column = group.columns[0]
    texts = (grid.sheet.text(row, column) for row in grid.header if grid.holds(row, column))
    if not any(map(_holds_names, group.body)) or any(map(collector.is_duty, group.body)):  # then '14-10' is a tally
        texts = (text for text in texts if not is_tally(text) or text == group.name)
    return role_in(list(dict.fromkeys(filter(None, texts))), group.name, collector)


def _is_about_other_things(grid: Grid, group: ColumnGroup) -> bool:
    """Return whether a column holds notes, or starts another table.

    Such a table is set apart, and has each name or code once.
    """
    opens_table = (words.heads_names(group.name) or words.heads_key(group.name)) and not any(map(is_plain, group.body))
    apart = group.columns[0] > grid.axis.column + 2 and not grid.bodies.get(group.columns[0] - 1)
    return words.heads_remarks(group.name) or (opens_table and apart and len(group.body) == group.body.total())


def _may_be_role(grid: Grid, group: ColumnGroup, collector: Collector) -> bool:
    role = _role(grid, group, collector)
    if words.heads_remarks(role) or words.heads_weeks(role) or _is_about_other_things(grid, group):
        return False
    return collector.is_duty(role) or not group.is_figures


def _is_role_among_people(grid: Grid, group: ColumnGroup, people: set[str], collector: Collector) -> bool:
    """Return whether a line in a grid of people is a role such as 'On call', whose cells are names.

    A post that other people hold, such as 'Consultant', does not count.
    """
    if not group.name or names.is_titled(group.name) or any(map(collector.is_duty, group.body)):
        return False
    if words.heads_remarks(group.name) or words.heads_names(group.name) or group.is_figures:
        return False
    cells = [name for text in group.body for name in names.split_names(text, at_commas=True)]
    cells = [name for name in cells if not names.is_nobody(name)]
    if 2 * sum(words.fold(name) in people and not collector.is_duty(name) for name in cells) >= len(cells) > 0:
        return True
    role = _role(grid, group, collector)
    post = collector.is_duty(role) or words.mentions_shift(role) or mentions_role(role) or words.is_grade(role)
    named = all(names.is_titled(name) or (post and _holds_names(name)) for name in cells)
    return named and not all(map(collector.is_known, cells)) and not words.heads_fact_about_person(group.name)


def _speaks_of_leave(text: str) -> bool:
    return bool(_LEAVE_TITLE.search(words.fold(text)))


def _is_title(group: ColumnGroup, collector: Collector, seen: DaysByName) -> bool:
    """Return whether a row starts a new table or section, among people who are listed down the sheet."""
    if names.is_titled(group.name) or words.heads_names(group.name) or words.fold(group.name) in seen:
        return False
    return not group.body or (_speaks_of_leave(group.name) and not _is_mostly_known(group, collector))


def _has_leave_title(grid: Grid) -> bool:
    row, column = grid.names_row or 0, grid.axis.column
    line_above = [grid.sheet.own_text(line, column - 1) for line in (row, *grid.axis.dates)]
    return _speaks_of_leave(grid.sheet.own_text(row, column)) or (
        grid.sheet.flipped and _speaks_of_leave(line_above[0]) and not any(line_above[1:])
    )


def _is_person(grid: Grid, group: ColumnGroup, collector: Collector, *, coded: bool) -> bool:
    """Return whether a column with filled cells is a person's.

    `coded` is whether any column holds more than numbers.
    """
    name = group.name
    if words.is_vacant(name) or (name and collector.key.ignores(name)):
        return True  # the layout then says why it was skipped, and reads it in a month when the post is filled
    if _is_about_other_things(grid, group) or words.heads_weeks(name) or words.heads_dates(name) or parse_date(name):
        return False
    if grid.sheet.origin(grid.day_rows[0][0], group.columns[0])[0] <= grid.top < grid.day_rows[0][0]:
        return False  # a heading that is merged across the days
    if words.heads_names(name) and grid.sheet.flipped and not _is_mostly_known(group, collector):
        return False
    if group.is_figures and (words.is_total(name) or (coded and words.mentions_shift(name))):
        return False
    if any(collector.looks_like_duty(text, ()) for text in group.body) or _has_times(grid, group, collector):
        return True
    if any(map(collector.is_duty, group.body)):
        return names.could_be_name(name) or not words.is_total(name)
    numbers = group.is_figures and not any(map(words.is_fault, group.body))
    if numbers and (coded or not name) and not names.is_titled(name):
        return False
    if not name or _speaks_of_leave(name) or words.heads_fact_about_person(name):
        return grid.names_row is None and not group.is_figures
    return not words.heads_total(name)


def _has_times(grid: Grid, group: ColumnGroup, collector: Collector) -> bool:
    """Return whether a start and an end, each in a cell of its own, make a shift."""
    if len(group.columns) == grid.rows.depth == 1:
        return False
    if (grid.rows.parts is not None or len(group.columns) > 1) and any(map(is_clear_time_of_day, group.body)):
        return True
    labels = [grid.sheet.own_text(row, column) for row in grid.header for column in group.columns]
    if any(map(heads_times, labels)) or (grid.rows.parts is not None and len(group.body) > 2):
        return any(map(words.is_number, group.body)) and (not group.name or names.could_be_name(group.name))
    texts = (day_cell(grid.sheet, 0, rows, group.columns).text for rows in grid.day_rows)
    return any(map(is_clear_time_of_day, group.body)) and any(map(collector.is_duty, texts))


def _is_mostly_known(group: ColumnGroup, collector: Collector) -> bool:
    known = sum(times for text, times in group.body.items() if collector.is_known(text))
    return 2 * known > group.body.total() > len(group.body)


def _is_person_with_no_duty(
    grid: Grid, group: ColumnGroup, people: Groups, collector: Collector, seen: DaysByName
) -> bool:
    """Return whether an empty column is somebody's.

    It is if its heading is like those beside it, or if blanks or colours are duty.
    """
    name, column = group.name, group.columns[0]
    if names.is_titled(name) or (name and words.fold(name) in seen) or words.is_vacant(name):
        return True
    leads = not people and bool(grid.bodies.get(column + 1)) and (bool(group.body) or not grid.sheet.flipped)
    if leads and names.could_be_name(name):
        return True
    if names.likeness(name) < 0.5 or _speaks_of_leave(name) or words.is_total(name) or words.heads_remarks(name):
        return False
    among_people = any(grid.bodies.get(column + step) for step in (-1, 1)) or not any(grid.bodies.values())
    coloured = sum((rows[0], column) in grid.sheet.coloured for rows in grid.day_rows)
    if among_people and not group.body and (collector.key.defines(BLANK) or 0 < coloured < len(grid.day_rows)):
        return True
    follows = bool(people) and people[-1].columns[-1] + 1 == column
    return follows and names.are_alike_in_form(name, people[-1].name)


def _is_second_table(
    group: ColumnGroup, days: set[tuple[int, int]], collector: Collector, seen: DaysByName, *, about_leave: bool
) -> bool:
    """Return whether a person's line belongs to a second table, such as a record of leave, and not to the rota."""
    if not days <= seen.get(words.fold(group.name), set()) or not group.name:
        return about_leave and bool(seen) and not any(map(collector.is_duty, group.body))
    if about_leave or any(map(collector.is_duty, group.body)):
        return about_leave
    return any(map(_opens_with_date, group.body)) or all(map(_is_record_of_leave, group.body))


def _opens_with_date(text: str) -> bool:
    return bool(parse_date(text) or parse_date(re.split(r",|\s(?:-|to)\s", text)[0]))


def _is_record_of_leave(text: str) -> bool:
    counted = words.is_number(text) and not is_clear_time_of_day(text)
    return words.mentions_leave(text) or words.is_off(text) or counted or words.is_vacant(text)
