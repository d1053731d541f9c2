"""Reads the people file, which gives each person's group, days, and own limits and readings."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.phrases import listed, quoted
from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.cells.source import load, naming_file_in_errors, table_of
from rotaproof.readers.entries.doubtful_names import likely_spellings
from rotaproof.readers.entries.notes import PUBLIC, UNCLAIMED, FirstFew, Note, Snippet
from rotaproof.readers.keys.rows import Cells
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import words
from rotaproof.readers.text.weekdays import EVERY_DAY, parse_weekdays
from rotaproof.readers.user_tables.headed import HeadedTable, headed_table, table_on
from rotaproof.rota.people import Facts, PersonalSetting

_HEADING_ADVICE = "A people file starts with a row of headings such as person,group,days,fraction."
_TYPED = "the table of people"
_MOST_WARNINGS = 5
_HOURS = re.compile(r"(\d+(?:\.\d+)?) ?(?:hours?|hrs?)")


class _PersonRow(NamedTuple):
    name: str
    place: str
    facts: Facts


def read_people(path: Path | str) -> dict[str, Facts]:
    """Read a people file, and return the facts about everybody in it, in its order."""
    return parse_people(load(path), str(path))


def parse_people(data: bytes | str, name: str = "") -> dict[str, Facts]:
    """Parse a people file from its bytes or from pasted text. A list of names under a heading will do."""
    data = data.encode(errors="replace") if isinstance(data, str) else data
    found: dict[str, _PersonRow] = {}
    with naming_file_in_errors(name):
        table = table_on(table_of(data), lambda cells: words.heads_names(cells.get(0, "")))
        if table.heading is None or table.sheet.width > 1:  # in a mere list, a space parts no cells
            table = headed_table(data, None, _is_heading)
        for row in _rows(table.without_footnotes(), Path(name).name or _TYPED):
            earlier = found.setdefault(_bare(row.name), row)
            if earlier is not row:
                raise InputError(f"{quoted(row.name)} has two rows", place=f"{earlier.place} and {row.place}")
    return {row.name: row.facts for row in found.values()}


def name_of_table(options: ReadOptions) -> str:
    """Return what messages call the people file: its name, or 'the table of people' if it was given as text."""
    if options.people:
        return Path(options.people).name
    return _TYPED


def facts_for(everybody: Collection[str], options: ReadOptions) -> tuple[dict[str, Facts], Note]:
    """Return the facts of each person on the rota who has a row, and the warnings about rows that are nobody's."""
    name = name_of_table(options)
    with naming_file_in_errors(str(options.people or name)):
        data = load(options.people) if options.people else (options.people_text or "").encode(errors="replace")
        rows = _rows(headed_table(data, options.encoding, _is_heading).without_footnotes(), name)
        spellings: dict[str, list[str]] = {}
        for person in everybody:
            spellings.setdefault(_bare(person), []).append(person)
        found: dict[str, _PersonRow] = {}
        strangers = []
        for row in rows:
            fitting = spellings.get(_bare(row.name), [])
            fitting = [each for each in fitting if words.fold(each) == words.fold(row.name)] or fitting
            if len(fitting) > 1:
                raise InputError(f"{quoted(row.name)} could be any of {listed(fitting)}", place=row.place)
            if not fitting:
                strangers.append(row)
            elif (earlier := found.setdefault(fitting[0], row)) is not row:
                raise InputError(f"{quoted(row.name)} has two rows", place=f"{earlier.place} and {row.place}")
        without_rows = [person for person in everybody if person not in found]
        meant = likely_spellings([row.name for row in strangers], without_rows)
        if not found:
            suggestion = next((f"Did you mean {quoted(person)}? " for person in meant.values()), "")
            raise InputError(
                f"nobody in it is on the rota: {listed([quoted(row.name) for row in rows])}",
                detail=f"{suggestion}The rota has: {listed(everybody, 40)}.",
            )
    # Likely misspellings come first, since they leave somebody on the rota without their own limits.
    strangers.sort(key=lambda row: row.name not in meant)
    sentences = [_unused_row(row, name, meant.get(row.name)) for row in strangers]
    warnings = FirstFew(_MOST_WARNINGS, sentences, "row", f"of {name} went unused for the same reason.")
    return {person: row.facts for person, row in found.items()}, warnings


def _unused_row(row: _PersonRow, file_name: str, meant: str | None) -> Snippet:
    """Return the warning about a row that names nobody on the rota.

    `meant` is the person whose name is very like it.
    """
    sentence = f"{quoted(row.name)} ({file_name}, {row.place}) is not on the rota, so that row was not used."
    advice = "spell the name as the rota does."
    for_anybody = Snippet(
        f"A row of {file_name} ({row.place}) names nobody on the rota, and was not used. "
        f"If it is meant for somebody in this report, {advice}",
        PUBLIC,
    )
    if meant is None:
        return Snippet(sentence, UNCLAIMED, for_anybody)
    unnamed = f"A row of {file_name} ({row.place}) was not used, but its name is very like {quoted(meant)}."
    for_that_person = Snippet(f"{unnamed} If it is theirs, {advice}", meant, for_anybody)
    return Snippet(f"{sentence} Did you mean {quoted(meant)}?", UNCLAIMED, for_that_person)


def _bare(name: str) -> str:
    """Normalise a name for comparing, without any note that the person works part time."""
    return words.fold(words.without_part_time(name))


def _is_heading(cells: Cells) -> bool:
    """Return whether a row is the table's headings.

    A title such as 'Doctors' is not, since a table of only names says nothing.
    """
    return any(map(words.heads_names, cells.values())) and (
        len(cells) > 1 or "person" in map(words.fold, cells.values())
    )


def _rows(table: HeadedTable, file_name: str) -> list[_PersonRow]:
    sheet, heading, _ = table
    if heading is None:
        raise InputError("there is no column headed 'person'", detail=_HEADING_ADVICE)
    names = next(column for column, text in enumerate(sheet.rows[heading]) if words.heads_names(text))
    columns: dict[str, int] = {}
    for column in (column for column in table.columns(_HEADING_ADVICE) if column != names):
        name = words.heading(sheet.rows[heading][column]).replace(" ", "-")
        if columns.setdefault(name, column) != column:
            raise InputError(f"the heading {quoted(name)} comes twice", place=sheet.address(heading, column))
    if not table.rows:
        raise InputError("there is nobody under the heading", place=sheet.row_address(heading))
    return [_row(sheet, row, names, columns, file_name) for row in table.rows]


def _row(sheet: Sheet, row: int, names: int, columns: dict[str, int], file_name: str) -> _PersonRow:
    if not sheet.text(row, names):
        raise InputError("this row names nobody", place=sheet.row_address(row))
    cells = {name: text for name, column in columns.items() if (text := sheet.text(row, column))}
    group, written_days = words.fold(cells.pop("group", "")), cells.pop("days", "")
    days = parse_weekdays(written_days) if written_days else EVERY_DAY
    if days is None:
        raise InputError(
            f"{quoted(written_days)} are not days of the week",
            place=sheet.address(row, columns["days"]),
            detail="Write them as Mon Tue Thu, or Mon-Fri. A number of days goes under the heading days-a-week.",
        )
    settings = tuple(
        PersonalSetting(name, _as_setting_value(text), f"{file_name}, {sheet.address(row, columns[name])}")
        for name, text in cells.items()
    )
    return _PersonRow(sheet.text(row, names), sheet.row_address(row), Facts(settings, group, days))


def _as_setting_value(text: str) -> str:
    """Rewrite a cell as the rules expect a value: '40 hours' as '40h', '0,8' as '0.8', and spaces as hyphens."""
    value = re.sub(r"^(\d+),(\d{1,2})(?!\d)", r"\1.\2", words.fold(text))
    return re.sub(r"(?<=[\dh]) (?=[\d%hm])", "", _HOURS.sub(r"\1h", value)).replace(" ", "-")
