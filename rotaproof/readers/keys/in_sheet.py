"""Finds whatever reads as a key among the cells of a rota's own file that no table has taken."""

import re
from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import NamedTuple

from rotaproof.readers.cells.sheet import Position, Sheet
from rotaproof.readers.keys.rows import LONGEST_CODE, Cells, definitions_in, headings_in, job_of, kind_in
from rotaproof.readers.text import words
from rotaproof.readers.text.key import CodeDefinition, Key
from rotaproof.readers.text.labels import heads_times, mentions_figures
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import find_ranges, holds_times, opens_with_times, parse_time_of_day, range_between
from rotaproof.readers.text.weekdays import days_alone, days_named, parse_weekday
from rotaproof.rota.times import HOUR

SpareCells = dict[int, Cells]  # by row
_TIME_AS_NUMBER = re.compile(r"[0-9]{1,2}(?:\.?[0-5][05]|\.[0-4])?")
_CODE_AND_DAYS = (
    re.compile(r"(?P<code>.+?)\s*\((?P<days>.+)\)"),
    re.compile(r"(?P<code>.+?)\s[-\s]*(?P<days>(?:week(?:end|day)|mon|fri|sat|sun).*)", re.IGNORECASE),
    re.compile(r"(?P<days>week(?:end|day)s?|sat\w*|sun\w*)[-:\s]+(?P<code>.+)", re.IGNORECASE),
)


class _FoundCode(NamedTuple):
    definition: CodeDefinition
    other_names: set[str]
    hint: frozenset[int] | None  # days in a description or a section's title, which tell two meanings apart
    cells: list[Position]


def take_key(sheet: Sheet, spare: SpareCells, key: Key, is_used: Callable[[str], bool]) -> dict[Position, str]:
    """Add to `key` whatever reads as one, and remove those cells from `spare`.

    Return the key's cells, each with the code that it helps to define.
    """
    before = [(row, column) for row, cells in spare.items() for column in cells]
    found = [*_in_columns(sheet, spare), *_in_rows(sheet, spare)]
    meanings = Key()
    for one in found:
        meanings.add(one.definition)
    aliases = Key()
    for definition, other_names, hint, _ in found:
        rivals = {rival.meaning for rival in meanings.definitions[words.fold(definition.code)]}
        days = definition.days or (hint if len(rivals) > 1 else None)
        definition = definition._replace(days=days)
        key.add(definition)
        if (plain := _without_days(definition)) and not is_used(definition.code):
            key.add(plain)
        for name in other_names:
            aliases.add(definition._replace(code=name))
    key.definitions = aliases.definitions | key.definitions
    taken = {(row, column): "" for row, column in before if found and column not in spare[row]}
    return taken | {cell: one.definition.code or "blank" for one in found for cell in one.cells}


def _without_days(definition: CodeDefinition) -> CodeDefinition | None:
    """Turn a definition of 'LD (weekend)' or 'Weekend LD' into one of LD on those days, or else return None."""
    for pattern in _CODE_AND_DAYS:
        if (match := pattern.fullmatch(definition.code)) and (days := days_alone(match["days"])):
            return definition._replace(code=match["code"], days=days)
    return None


def _in_columns(sheet: Sheet, spare: SpareCells) -> Iterator[_FoundCode]:
    """Find the definitions in a key that is laid sideways, with codes along a row and their times beneath."""
    for row, cells in spare.items():
        below = spare.get(row + 1, {})
        columns = [c for c, text in cells.items() if opens_with_times(below.get(c, "")) and _may_be_code(text)]
        label = below.get(columns[0] - 1, "") if columns else ""
        if len(columns) < 2 or (label and not job_of(label)) or all(days_alone(cells[c]) for c in columns):
            continue
        for column in columns:
            rows = [
                line for line in range(row, row + 3) if line == row or holds_times(spare.get(line, {}).get(column, ""))
            ]
            run = {line: spare[line][column] for line in rows}
            more = spare.get(rows[-1] + 1, {}).get(column, "")
            if holds_times(more) or not _may_define(run, {}) or _are_figures(list(run.values())[1:]):
                continue
            for definition in definitions_in(run, {}, sheet.address(row, column)):
                yield _FoundCode(definition, set(), None, [(line, column) for line in rows])
                for line in rows:
                    spare[line].pop(column, None)


def _may_define(run: Cells, headings: dict[int, str]) -> bool:
    """Return whether cells could define a code.

    A day's duty starts with its weekday, and a person's row has times again and again.
    """
    if headings:
        return True
    ranges = [words.fold(text) for text in run.values() if find_ranges(words.fold(text))]
    first = next(iter(run.values()))
    return len(ranges) == len(set(ranges)) <= 2 and not (len(first) > 2 and parse_weekday(first) is not None)


def _are_figures(texts: list[str]) -> bool:
    """Return whether the texts are shares or counts, which only a heading such as Start could make into times."""
    numbers = [text for text in texts if words.is_number(text)][:2]
    if len(numbers) < 2:
        return False
    times = range_between(*numbers) if all(map(_TIME_AS_NUMBER.fullmatch, numbers)) else None
    return times is None or times.length < HOUR


def _is_under_figures(sheet: Sheet, row: int, run: Cells) -> bool:
    """Return whether two columns of numbers are headed as something other than times, as with Hours and Total."""
    columns = [column for column, text in run.items() if parse_time_of_day(text) is not None][:2]
    if len(columns) < 2 or any(find_ranges(words.fold(text)) for text in run.values()):
        return False
    while row and all(_is_time_or_number(sheet.own_text(row, column)) for column in columns):
        row -= 1
    over = [sheet.own_text(row, column) for column in columns]
    headed = all(over) and not any(holds_times(heading) or days_named(heading) or is_plain(heading) for heading in over)
    if headed and not any(map(heads_times, over)):
        return (
            any(words.is_total(heading) or mentions_figures(heading) for heading in over) or ":" not in run[columns[0]]
        )
    return not headed and (_are_figures([run[column] for column in columns]) or run[columns[0]].startswith("0."))


def _is_time_or_number(text: str) -> bool:
    return holds_times(text) or words.is_number(text)


def _may_be_code(text: str) -> bool:
    return not holds_times(text) and (not job_of(text) or words.mentions_shift(text))


def _in_rows(sheet: Sheet, spare: SpareCells) -> Iterator[_FoundCode]:
    """Find the definitions in a key that has a row for each code, and remove their cells from `spare`."""
    headings: dict[int, str] = {}
    over: dict[int, str] = {}  # days that head the columns, or the section that follows
    codes_above: Cells = {}
    for row, cells in spare.items():
        codes: Cells = {}
        for run in _runs(cells, headings):
            start = min(run)
            if found := headings_in(run):
                headings = _under_days(found, over)
            elif all(map(days_alone, run.values())):
                over = run
                if len(run) > 1:
                    headings = {start - 1: "code"} | run
                continue
            elif definitions := _in_run(sheet, row, _with_code(run, codes_above), headings, over):
                yield from definitions
                codes[min(_with_code(run, codes_above))] = definitions[0].definition.code
            elif not (len(run) == 1 and words.heads_key(run[start])):
                continue
            for column in run:
                del cells[column]
        codes_above = codes


def _in_run(sheet: Sheet, row: int, run: Cells, headings: dict[int, str], over: Cells) -> list[_FoundCode]:
    """Return the definitions in one run of neighbouring cells."""
    start = min(run)
    if start not in headings:
        headings = {}
    if not _may_define(run, headings) or ("start" not in headings.values() and _is_under_figures(sheet, row, run)):
        return []
    cells = [(row, column) for column in run if sheet.own_text(row, column)]
    described = [days_named(text) for column, text in run.items() if column > start and not holds_times(text)]
    section = days_alone(over.get(start, "")) if len(over) == 1 else None
    definitions = definitions_in(run, headings, sheet.address(*cells[0]))
    return [
        _FoundCode(definition, _other_names(run), next(filter(None, described), section), cells)
        for definition in definitions
    ]


def _under_days(headings: dict[int, str], over: Cells) -> dict[int, str]:
    """Return the headings, with days as the job of each column of times that is under 'Weekday' or 'Weekend'."""
    if len(over) < 2:
        return headings
    timed = [column for column, job in headings.items() if job in ("start", "end", "times") and column >= min(over)]
    return headings | {column: over[max(left for left in over if left <= column)] for column in timed}


def _with_code(run: Cells, codes_above: Cells) -> Cells:
    """Put the code first in a run, if it follows its times or if these are more times for the code above."""
    start, texts = min(run), list(run.values())
    left = max((column for column in codes_above if start - 3 <= column < start), default=None)
    has_days = any(map(days_named, texts)) and any(map(holds_times, texts))
    if left is not None and has_days and (days_alone(texts[0]) or holds_times(texts[0])):
        return {left: codes_above[left]} | run
    if len(run) == 2 and opens_with_times(texts[0]) and not holds_times(texts[1]) and not words.is_number(texts[1]):
        return dict(zip(run, texts[::-1], strict=True))
    return run


def _other_names(run: Cells) -> set[str]:
    """Return the names that the rota may use for a code, as in 'Long day (LD)', or 'LD' beside 'Long day'."""
    texts = list(takewhile(lambda text: not holds_times(text), run.values()))[:2]
    pieces = {piece.strip() for text in texts for piece in re.split(r"[()=]| [-/\u2013] ", text[:LONGEST_CODE])}
    if len(texts) == len(run) or any(map(days_alone, pieces)):
        return set()
    return {piece for piece in pieces if piece and not (kind_in(piece) or words.is_number(piece))}


def _runs(cells: Cells, headings: dict[int, str]) -> Iterator[Cells]:
    """Split a row into the definitions that are side by side in it.

    A new one starts at a code that follows finished times.
    """
    run: Cells = {}
    for column, text in list(cells.items()):
        if run and not (column in headings and min(run) in headings) and _starts_afresh(run, column, text):
            yield run
            run = {}
        run[column] = text
    if run:
        yield run


def _starts_afresh(run: Cells, column: int, text: str) -> bool:
    last = run[max(run)]
    if len(run) == 1 and words.heads_key(last):
        return not (job_of(text) or days_alone(text))
    if column - max(run) > 1:
        return not (opens_with_times(text) or (days_alone(text) and days_alone(last)))
    if len(run) == 1 and opens_with_times(last):
        return False
    finished = bool(find_ranges(words.fold(last))) or (len(run) > 1 and (words.is_leave(last) or words.is_off(last)))
    qualifier = opens_with_times(text) or days_alone(text) or words.is_number(text) or words.mentions_on_call(text)
    other_days = days_named(text) and holds_times(text)
    return finished and not (qualifier or other_days or words.mentions_non_resident(text))
