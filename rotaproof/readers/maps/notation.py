"""Writes a map as text that a user can edit, and parses it back."""

import csv
import re
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from rotaproof.errors import InputError, choices
from rotaproof.messages import ByMedium, Message
from rotaproof.phrases import quoted
from rotaproof.readers.cells.sheet import column_letters
from rotaproof.readers.maps.model import JOBS, FileMap, GridMap, ListMap, TableMap, WeeksMap
from rotaproof.readers.maps.places import Lines, parse_lines, parse_range
from rotaproof.readers.text.weekdays import parse_weekday

VERSION = 1
_LONGEST = 1_000_000
_OPENING = re.compile(r"rotaproof map ([0-9]{1,6})")
_SECTIONS: dict[str, type[TableMap]] = {"grid": GridMap, "weeks": WeeksMap, "list": ListMap}
_ADVICE = """\
# This map says where things are in a rota file. Correct it if need be, and use it to read the file again.
# 'rows 4 on' goes as far as the table does. Headings are in double quotes."""
_EXAMPLES = """
# No rota was found. Take the # off the lines of one of these, and correct them.

# [grid]
# dates: column A
# days: rows 2 on
# names: row 1
# people: columns B on

# [list]
# rows: rows 2 on
# person: column A
# date: column B
# start: column C
# end: column D"""
# In each kind of table, the lines that run the same way as its days. The others run across them.
_ALONG = {
    GridMap: ("days", "names", "headings"),
    WeeksMap: ("days", "weekend", "numbers", "dates", "names"),
    ListMap: ("rows", "headings"),
}
_NEEDED = {
    GridMap: (("dates", "days_of_month", "weekdays"), ("days",), ("people", "roles", "pairs")),
    WeeksMap: (("days",), ("weeks",)),
    ListMap: (("rows",), ("date", "start"), ("start", "times", "code", "kind")),
}
_MAY_RUN_ON = {GridMap: ("days", "people", "roles", "pairs"), WeeksMap: ("weeks",), ListMap: ("rows",)}
_ONE_LINE = {
    GridMap: ("dates", "last_dates", "days_of_month", "weekdays", "numbers", "parts"),
    WeeksMap: ("numbers", "dates", "names"),
}


def map_text(file_map: FileMap) -> str:
    """Write a map as text. One with no tables is given examples to start from."""
    lines = [f"rotaproof map {VERSION}", _ADVICE, *_settings(file_map)]
    for table in file_map.tables:
        section = next(name for name, kind in _SECTIONS.items() if type(table) is kind)
        lines += ["", f"[{section}]", *_settings(table)]
    if not file_map.tables:
        lines.append(_EXAMPLES)
    return "\n".join(lines) + "\n"


def _settings(part: FileMap | TableMap) -> Iterator[str]:
    for each in fields(part):
        value = getattr(part, each.name)
        if each.name == "columns":
            for job in filter(value.__contains__, JOBS):
                yield f"{job}: {_column_text(value[job])}"
        elif each.name != "tables" and value and value != each.default:
            yield f"{_with_spaces(each.name)}: {_value_text(each.name, value)}"


def _column_text(place: int | str) -> str:
    if isinstance(place, str):
        return _in_quotes(place)
    return f"column {column_letters(place)}"


def _value_text(name: str, value: Any) -> str:
    if name == "sheet":
        return _in_quotes(value)
    if isinstance(value, tuple):
        return ", ".join(map(_in_quotes, value))
    if value is True:
        return "yes"
    return str(value)


def _in_quotes(text: str) -> str:
    return '"' + " ".join(text.split()).replace('"', '""') + '"'


def _with_spaces(name: str) -> str:
    return name.replace("_", " ")


def parse_map(text: str) -> FileMap:
    """Parse the text of a map, or raise an `InputError` that names the line at fault.

    >>> text = "rotaproof map 1\\n[grid]\\ndates: column A\\ndays: rows 2 on\\npeople: columns B-D"
    >>> list(parse_map(text).tables[0].people)
    [1, 2, 3]
    """
    if len(text) > _LONGEST:
        raise InputError(f"this is too long for a map; the limit is {_LONGEST:,} letters")
    stripped = (line.strip() for line in text.removeprefix("\ufeff").splitlines())
    lines = [(f"line {number}", line) for number, line in enumerate(stripped, 1) if line and line[0] != "#"]
    _check_version(lines[0][1] if lines else "")
    sections: list[tuple[type[Any], str, dict[str, Any]]] = [(FileMap, "", {})]
    for place, line in lines[1:]:
        try:
            if line[0] == "[":
                sections.append((_section(line), place, {}))
            else:
                kind, _, given = sections[-1]
                _add_setting(line, kind, given)
        except InputError as error:
            raise InputError(error.cause, place=place, detail=error.detail) from None
    if len(sections) == 1:
        raise InputError("the map has no table", detail="A table starts with the line [grid], [weeks] or [list].")
    (_, _, about_the_file), *tables = sections
    return FileMap(tuple(_table(*table) for table in tables), **about_the_file)


def _check_version(line: str) -> None:
    opening = _OPENING.fullmatch(" ".join(line.lower().split()))
    if not opening:
        raise InputError(
            f"this is not a map: its first line should be 'rotaproof map {VERSION}'",
            detail=Message(
                ByMedium(
                    terminal="To make one, run: rotaproof read ROTA --save-map FILE",
                    page="Start from the map that Rotaproof proposes.",
                )
            ),
        )
    if int(opening[1]) != VERSION:
        raise InputError(
            f"this is a map of version {opening[1]}, and this Rotaproof reads version {VERSION}",
            detail="Use a later Rotaproof, or save the map again.",
        )


def _section(line: str) -> type[TableMap]:
    name = line.strip("[] ").lower()
    if name not in _SECTIONS:
        raise InputError(f"unknown kind of table {quoted(name)}", detail=choices(name, _SECTIONS))
    return _SECTIONS[name]


def _add_setting(line: str, kind: type[Any], given: dict[str, Any]) -> None:
    setting = re.fullmatch(r"([^:=]+)[:=]\s*(.*)", re.sub("[\u201c\u201d]", '"', line))
    if not setting:
        raise InputError(f"{quoted(line)} is not a setting", detail="Write it like 'dates: column A'.")
    name, text = " ".join(setting[1].lower().split()), setting[2]
    known = {_with_spaces(each.name): each for each in fields(kind) if each.name not in ("tables", "columns")}
    valid = list(known)
    if kind is ListMap:
        valid += JOBS
    if name not in valid:
        raise InputError(f"unknown setting {quoted(name)}", detail=choices(name, valid))
    stored = known[name].name if name in known else name
    if stored in given:
        raise InputError(f"{quoted(name)} is given twice")
    if text and name in known:
        given[stored] = _value(stored, known[name].default, text)
    elif text:
        given[stored] = _column(text)


def _value(name: str, default: object, text: str) -> object:
    """Parse the text of a setting as a value of the same type as its default."""
    if isinstance(default, Lines):
        return parse_lines(text)
    if isinstance(default, tuple):
        return _texts(text)
    if isinstance(default, bool):
        if text.lower() not in ("yes", "no"):
            raise InputError(f"{quoted(text)} is neither yes nor no")
        return text.lower() == "yes"
    if isinstance(default, int):
        if not re.fullmatch("[1-9][0-9]{0,2}", text):
            raise InputError(f"{quoted(text)} is not a number from 1 to 999")
        return int(text)
    if name == "range":
        parse_range(text)
    if name == "first_day" and parse_weekday(text) is None:
        raise InputError(f"{quoted(text)} is not a weekday")
    if text[0] == '"':
        return "".join(_texts(text)[:1])
    return text


def _texts(text: str) -> tuple[str, ...]:
    try:
        return tuple(filter(None, map(str.strip, next(csv.reader([text], skipinitialspace=True, strict=True)))))
    except csv.Error:
        raise InputError(
            f"the quotation marks in {quoted(text)} do not pair up", detail='Write it like "Total", "Notes".'
        ) from None


def _column(text: str) -> int | str:
    if text[0] == '"':
        return "".join(_texts(text)[:1])
    advice = "Write it like 'column C', or give its heading, like \"Start\"."
    try:
        lines = parse_lines(text)
    except InputError:
        lines = Lines()
    if lines.are_rows or lines.runs_on or lines.first != lines.last:
        raise InputError(f"{quoted(text)} is not one column", detail=advice)
    return lines.first


def _table(kind: type[TableMap], place: str, given: dict[str, Any]) -> TableMap:
    if fault := next(_faults(kind, given), None):
        raise InputError(f"this table {_with_spaces(fault)}", place=place)
    if kind is ListMap:
        given["columns"] = {job: given.pop(job) for job in JOBS if job in given}
    return kind(**given)


def _faults(kind: type[TableMap], given: dict[str, Any]) -> Iterator[str]:
    """Yield what is wrong with a table's settings. Each completes the sentence 'this table ...'."""
    for names in _NEEDED[kind]:
        if given.keys().isdisjoint(names):
            yield f"needs {' or '.join(map(quoted, names))}"
    along = _ALONG[kind]
    are_rows = kind is ListMap or given["days"].are_rows
    for name, lines in given.items():
        if not isinstance(lines, Lines):
            continue
        must_be_rows = are_rows if name in along else not are_rows
        if lines.are_rows != must_be_rows:
            yield f"has '{name}' in {lines}, which must be {'columns' if lines.are_rows else 'rows'} to fit the rest"
        if lines.runs_on and name not in _MAY_RUN_ON[kind]:
            yield f"has '{name}' in {lines}, which needs an end"
        if name in _ONE_LINE.get(kind, ("headings",)) and lines.first != lines.last:
            yield f"has '{name}' in {lines}, which must be one"
    if kind is WeeksMap and not (given.get("rolling") or "dates" in given):
        yield "needs 'dates', or else 'rolling: yes'"
    if kind is WeeksMap and sum(map(len, given["days"].spans)) > (5 if "weekend" in given else 7):
        yield "has more than seven days in a week"
    if ("second start" in given) != ("second end" in given):
        yield "needs both 'second start' and 'second end'"
    yield from (f"has no column {quoted(job)} to fill down" for job in given.get("fill_down", ()) if job not in given)
