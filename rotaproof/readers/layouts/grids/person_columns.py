"""Reads the columns of a grid that are each one person's, and reports on those that it sets aside."""

import re
from collections import Counter

from rotaproof.messages import LAYOUT_TITLES, Message, Setting
from rotaproof.phrases import listed, quoted
from rotaproof.readers.entries.collector import Collector, DayCell
from rotaproof.readers.entries.contents import IGNORED, VACANT
from rotaproof.readers.entries.notes import UNCLAIMED, OnSheet, Snippet
from rotaproof.readers.layouts.grids.lines import ColumnGroup, GridLines
from rotaproof.readers.layouts.table import title_above
from rotaproof.readers.layouts.totals import StatedTotal, check_totals, meanings_of
from rotaproof.readers.maps.model import HOW_TO_EDIT_MAP
from rotaproof.readers.text import names, words
from rotaproof.readers.text.times import is_clear_time_of_day, parse_hours
from rotaproof.rota.times import HOUR

_SHARED_NAME = re.compile(r"locums?|bank|agency")
_ROWS_BELOW = 6  # in which a total may follow the last day


def read_people(lines: GridLines, days: list[range], collector: Collector) -> list[str]:
    """Give each person's cells to the collector, and return their names."""
    found, sheet, exact = collector.found, lines.sheet, lines.table_map.exact
    uses = Counter(words.fold(group.name) for group in lines.people)
    read: list[tuple[str, ColumnGroup, list[DayCell]]] = []
    people: dict[str, None] = {}
    for group in lines.people:
        if not exact and lines.is_vacant(group):
            found.skip(_place(lines, group), VACANT)
            lines.left_out += group.columns
        elif not exact and _is_ignored(lines, group, collector):
            found.skip(_place(lines, group), IGNORED, warn=any(map(collector.is_duty, group.body)))
            lines.left_out += group.columns
        elif group.body or exact or (group.name and not names.is_section(group.name)):
            name = group.name if exact else _name_for(lines, group, uses, collector)
            if not sheet.flipped and found.known_person(name) in people:
                where = sheet.column_name(group.columns[0])
                sentence = f"{quoted(name)} heads more than one column ({where}). They were read as one person."
                found.warn(Snippet(sentence, found.person(name)))
            cells = lines.cells_of(group, days)
            read.append((found.person(name), group, cells))
            collector.add_line(name, cells)
            if collector.index:
                collector.index.add_own(found.person(name), lines.day_blocks(group, days))
            people[found.person(name)] = None
            found.note_beside_name(found.person(name), " ".join(lines.texts_over(group.columns[0])))
    found.mark_as_different_people(people)
    if not (exact or collector.options.has_map):
        _warn_of_other_row_of_names(lines, collector)
    if len(days) == sum(map(len, days)):
        _check_totals(lines, read, collector)
    _add_hints(lines.people, collector)
    return list(people)


def _warn_of_other_row_of_names(lines: GridLines, collector: Collector) -> None:
    """Warn if a second unlabelled header row holds names, since supervisors' names fit as well as the doctors'."""
    sheet, columns = lines.sheet, [group.columns[0] for group in lines.people if group.body]
    labels = {row: sheet.own_text(row, lines.column) for row in lines.header}
    if len(lines.names) != 1 or words.heads_names(labels[lines.names[0]]):
        return
    for row in (row for row, label in labels.items() if not label or words.heads_dates(label)):
        texts = {sheet.own_text(row, column) for column in columns}
        if row not in lines.names and len(texts) == len(columns) > 1 and all(map(names.could_be_name, texts)):
            sentence = Message(
                f"People's names were taken from {sheet.row_address(lines.names[0])}, but {sheet.row_address(row)} "
                "holds names too. If those are the doctors, correct the map ",
                HOW_TO_EDIT_MAP,
                ".",
            )
            collector.found.warn(Snippet(sentence, OnSheet(sheet.name)))


def _is_ignored(lines: GridLines, group: ColumnGroup, collector: Collector) -> bool:
    """Return whether the key says to ignore a column's heading.

    If cells hold that name too, the key is about those, and not this.
    """
    ignored = bool(group.name) and collector.key.ignores(group.name)
    return ignored and not any(group.name in other.body for other in (*lines.people, *lines.roles))


def _place(lines: GridLines, group: ColumnGroup) -> Snippet:
    """Return a column that is set aside, with its heading. That may be a colleague's name."""
    column = Snippet(lines.sheet.column_name(group.columns[0]), OnSheet(lines.sheet.name))
    if not group.name:
        return column
    return Snippet(f"{column.text} ({quoted(group.name)})", UNCLAIMED, column)


def _name_for(lines: GridLines, group: ColumnGroup, uses: Counter[str], collector: Collector) -> str:
    """Return the name for a column, making one up if it has none or shares a heading such as 'Locum' with others."""
    sheet, column, name = lines.sheet, group.columns[0], group.name
    if (not name and len(lines.people) == 1) or names.heads_own_rota(name):
        return names.name_in_title(title_above(sheet, lines.top or min(lines.dates))) or collector.owner
    where = sheet.column_name(column).removesuffix(f" of {sheet.name}")
    if not name or words.is_fault(name):
        sentence = f"There is no name on {sheet.column_name(column)}, so it was read as a separate person."
        collector.found.warn(Snippet(sentence, OnSheet(sheet.name)))
        return where[0].upper() + where[1:]
    shared = words.is_grade(name) or _SHARED_NAME.fullmatch(words.fold(name))
    if shared and uses[words.fold(name)] > 1:
        return f"{name} ({where})"
    return name


def total_rows(lines: GridLines) -> dict[int, str]:
    """Return the label of each row of totals, whether it is before the days, among them or just after them."""
    sheet, last = lines.sheet, lines.day_rows[-1]
    below = range(last + 1, min(last + 1 + lines.table_map.lines_per_day + _ROWS_BELOW, len(sheet.rows)))
    rows, first = {}, min(lines.rows.columns, default=0)
    for row in (*lines.header, *lines.rows.figures, *below):
        labels = [
            sheet.own_text(row, column) for column in range(max(0, lines.column - 2), max(first, lines.column + 1))
        ]
        label = next(filter(words.heads_total, labels), "")
        figures = all(parse_hours(text) is not None for text in lines.rows.cells(row))
        if label and figures and row not in lines.rows.day_figures and row not in lines.names:
            rows[row] = label
        elif row in below and words.heads_dates(sheet.own_text(row, lines.column)):
            break
    return rows


def _check_totals(lines: GridLines, read: list[tuple[str, ColumnGroup, list[DayCell]]], collector: Collector) -> None:
    sheet, totals = lines.sheet, total_rows(lines)
    if not (totals or lines.rows.day_figures or any(group.figures for _, group, _ in read)):
        return
    stated: dict[str, list[StatedTotal]] = {}
    for person, group, cells in read:
        days, since = meanings_of(cells, collector), dict[str, int]()
        for row, label in totals.items():
            until = lines.rows.figures.get(row, len(days))
            covers = [days[since.get(label, 0) : until] or days, days[max(0, until - 7) : until], days[:until]]
            since[label] = until
            for column in (*group.columns, *group.figures):
                stated.setdefault(label, []).append(
                    StatedTotal(sheet.own_text(row, column), sheet.address(row, column), person, covers)
                )
        for index, figures in _figures_by_day(lines, group).items():
            minutes = {cell: parse_hours(sheet.own_text(*cell)) or 0 for cell in figures}
            for cell, label in figures.items():
                if words.heads_total(label):
                    extra = sum(minutes.values()) - minutes[cell]
                    total = StatedTotal(sheet.own_text(*cell), sheet.address(*cell), person, [[days[index]]], extra)
                    stated.setdefault(label, []).append(total)
    for label, own_totals in stated.items():
        check_totals(label, own_totals, collector.found)


def _figures_by_day(lines: GridLines, group: ColumnGroup) -> dict[int, dict[tuple[int, int], str]]:
    """Return the cells of hours and the like beside each day's times, with their labels."""
    figures: dict[int, dict[tuple[int, int], str]] = {}
    for row, index in lines.rows.day_figures.items():
        figures.setdefault(index, {})[row, group.columns[0]] = lines.rows.part(row)
    for column in group.figures:
        label = "".join(lines.texts_over(column)[-1:])
        for index, rows in enumerate(lines.rows.days):
            figures.setdefault(index, {})[rows[0], column] = label
    return figures


def report_unread_columns(lines: GridLines, days: list[range], collector: Collector) -> None:
    """Report the columns that were set aside, and warn of any that seem to hold a person's leave, times or hours.

    Leave and bare numbers do not look like duty, so the general check in `unread_duty` would miss them.
    """
    found = collector.found
    for group in lines.aside:
        name, place = quoted(group.name), _place(lines, group)
        found.skip(place, "it is not a person's duty" if group.body else "it is empty")
        if not group.name or not group.body:
            continue
        where = lines.sheet.column_name(group.columns[0])
        if person := found.known_person(group.name):
            leave = (day for day in lines.cells_of(group, days) if words.is_leave(day.text))
            if cells := [day.cell for day in leave if not collector.is_on_leave(group.name, day.day)]:
                sentence = f"The leave for {name} in {listed(cells)} is not in the rota itself, and was not counted."
                found.warn(Snippet(sentence, person))
            if sum(map(is_clear_time_of_day, group.body)) > 1:
                found.warn(Snippet(f"What look like times for {place.text} were not read.", person))
        elif group.is_figures and _may_be_hours(group, len(lines.people), collector):
            found.warn(Snippet(f"{name} ({where}) has numbers where others have duty, and was left out.", UNCLAIMED))
        elif names.could_be_name(group.name) and any(map(collector.is_duty, group.body)):
            unnamed = Snippet(f"There is duty in {where}, which was left out.", OnSheet(lines.sheet.name))
            found.warn(Snippet(f"{name} was left out, but has duty ({where}).", UNCLAIMED, unnamed))


def unread_headings(lines: GridLines, collector: Collector) -> dict[int, list[int]]:
    """Return by column the rows of the header that have no label, yet hold what a cell of duty does."""
    rows = [row for row in lines.header if row not in lines.names and not lines.sheet.own_text(row, lines.column)]
    used = {text for group in lines.people for text in group.body if collector.looks_like_duty(text, ())}
    columns = (column for group in (*lines.people, *lines.aside) for column in group.columns)
    return {column: [row for row in rows if lines.sheet.own_text(row, column) in used] for column in columns}


def _may_be_hours(group: ColumnGroup, people: int, collector: Collector) -> bool:
    """Return whether a column of numbers could be a person's hours.

    A count of those on duty is no more than there are people.
    """
    if not names.could_be_name(group.name) or collector.is_known(group.name):
        return False
    return names.is_titled(group.name) or any((parse_hours(text) or 0) > max(people, 5) * HOUR for text in group.body)


def _add_hints(groups: list[ColumnGroup], collector: Collector) -> None:
    """Suggest another cause for unknown codes, if whole columns have nothing but unknown ones."""
    strange = [
        group.name
        for group in groups
        if group.name and len(group.body) > 2 and not any(map(collector.is_known, group.body))
    ]
    if strange and len(strange) < len(groups):
        collector.hint(f"If {quoted(strange[0])} is not a person, give it a row in the key with the kind ignore.")
    elif strange and not all(words.is_code(text) for group in groups for text in group.body):
        layout = Setting.LAYOUT.set_to("roles-across", LAYOUT_TITLES["roles-across"])
        collector.hint(Message("If the cells hold people's names rather than codes, use ", layout, "."))
