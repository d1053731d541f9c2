"""Parses rows of cells into definitions of codes: strictly in a key file, and leniently for `in_sheet`."""

import re
from collections.abc import Sequence

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import parse_date
from rotaproof.readers.text.day_times import Timing, timings_in
from rotaproof.readers.text.duty import OFF, WHOLE_DAY_LEAVE
from rotaproof.readers.text.key import BLANK, CodeDefinition
from rotaproof.readers.text.meanings import MAYBE_RESIDENT, NO_AM_OR_PM
from rotaproof.readers.text.times import (
    Range,
    find_ranges,
    opens_with_times,
    parse_time_of_day,
    parse_work,
    range_between,
)
from rotaproof.readers.text.weekdays import days_alone, parse_weekdays
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.times import DAY, HOUR

Cells = dict[int, str]  # a row's cells that are not blank, by column
_HEADINGS = {
    "code": r"(?:shift |rota )?(?:codes?|key|abbreviation|abbr\.?|symbol|legend)",
    "name": r"shifts?(?: name| type)?|name|description|meaning|label|duty",
    "start": r"(?:shift )?(?:starts?|begins?|from)(?: ?time)?",
    "end": r"(?:shift )?(?:ends?|finish(?:es)?|to|until)(?: ?time)?",
    "times": r"(?:shift )?(?:times?|timings?|hours)",
    "kind": r"kind|type",
    "days": r"days?|weekdays|applies(?: to| on)?",
    "work": r"(?:expected )?work",
}
_BLANK_WORDS = re.compile(r"[(<\[]?(?:blank|empty)(?: cells?)?[)>\]]?")
_STRICT_JOBS = ("start", "end", "kind", "days", "work")
LONGEST_CODE = 80
_LONGEST_BREAK = 2 * HOUR
_CLOCK = re.compile(r"[:.apm]|\d{3}", re.IGNORECASE)
_IGNORED = ("ignore", "ignored", "skip")
_INLINE = re.compile(r"(.{1,30}?)(?:\s*=\s*|:\s+|(?<=[a-z]):(?=\d)|\s+[-\u2013]\s+(?<!\d . ))(.+)", re.IGNORECASE)


def headings_in(cells: Cells) -> dict[int, str]:
    """Return the job of each column if this row is a key's header, and otherwise nothing.

    A column that is headed by days has those days as its job.
    """
    texts = {column: words.heading(text) for column, text in cells.items()}
    jobs = {column: job_of(text) or text for column, text in texts.items()}
    by_days = [column for column, text in texts.items() if days_alone(text)]
    if len(by_days) > 1:
        jobs.update({column: texts[column] for column in by_days})
    found = set(jobs.values())
    if not found & {"code", "name"} or any(find_ranges(text[:100]) for text in texts.values()):
        return {}
    if not ({"start", "end"} <= found or found & {"times", "kind"} or {"code", "name"} <= found or len(by_days) > 1):
        return {}
    if "code" not in found:
        jobs[min(column for column, job in jobs.items() if job == "name")] = "code"
    return jobs


def job_of(text: str) -> str:
    """Return what a key's column with this heading holds, such as 'code' or 'start', or '' if it is unknown."""
    heading = words.heading(text)
    return next((job for job, names in _HEADINGS.items() if re.fullmatch(names, heading)), "")


def is_key_header(texts: Sequence[str]) -> bool:
    """Return whether cells side by side are headings such as Code, Start and End."""
    return headings_in(dict(enumerate(texts))).get(0) in ("code", "name")


def definitions_in(cells: Cells, headings: dict[int, str], place: str, *, strict: bool = False) -> list[CodeDefinition]:
    """Return the definitions in a row of a key.

    A mistake in the row is an error if `strict`, and otherwise gives none.
    """
    code_column = next((column for column, job in headings.items() if job == "code"), min(cells))
    code = cells.get(code_column, "")
    rest = {column: text[:200] for column, text in cells.items() if column != code_column}
    if not rest and not headings:
        return _inline(code[:2000], place)
    if not strict and (not 0 < len(code) <= LONGEST_CODE or parse_date(code) or words.is_fault(code)):
        return []
    given = {job: rest.pop(column) for column, job in headings.items() if job in _STRICT_JOBS and column in rest}
    try:
        return _defined(
            re.sub(r"^'(?=[=+\-@])|(?<=.)[=:]$", "", code).rstrip(), given, rest, headings, place, strict=strict
        )
    except InputError:
        if strict:
            raise
        return []


def _inline(text: str, place: str) -> list[CodeDefinition]:
    """Parse definitions such as 'LD = 08:00-20:30', 'N: Night 2000-0830' or 'LD 8-8:30'. A cell may hold several."""
    definitions: list[CodeDefinition] = []
    text = re.sub(r"^(?:key|legend|codes)\s*[:-]\s*", "", text, flags=re.IGNORECASE)
    for line in re.split(r"[\n;|]|,\s*(?=[^,=]{1,20}=)", text):
        line = " ".join(line.split())
        ranges = find_ranges(line.lower())
        match = _INLINE.fullmatch(line)
        if match and (not ranges or match.end(1) <= ranges[0].start):
            code, rest = match.groups()
        elif ranges and 0 < len(line[: ranges[0].start].split()) <= 3:
            code, rest = line[: ranges[0].start].strip(" (:"), line[ranges[0].start :]
        else:
            continue
        definitions += definitions_in({0: code, 1: rest}, {}, place)
    return definitions


def _defined(
    code: str, given: dict[str, str], rest: Cells, headings: dict[int, str], place: str, *, strict: bool
) -> list[CodeDefinition]:
    """Build the definitions of one code. `given` holds the cells under headings that we know, and `rest` the others."""

    def refuse(job: str, expected: str) -> InputError:
        return InputError(
            f"the key's {job} for {quoted(code)} is {quoted(given.get(job, ''))}; {expected}", place=place
        )

    days = next(filter(None, map(parse_weekdays, rest.values())), None)
    if "days" in given and not (days := parse_weekdays(given["days"])):
        raise refuse("days", "write them like Mon-Fri or Sat Sun")
    name = BLANK if _BLANK_WORDS.fullmatch(words.fold(code)) else code
    kind = kind_in(given.get("kind", ""))
    if kind is None and strict:
        raise refuse("kind", "choose from shift, on-call, leave, off and ignore")
    times = _times(given, rest, headings)
    if not kind:
        kind = _implied_kind(code, given, rest, times)
    if kind in ("off", "ignore"):
        return [CodeDefinition(name, OFF, days, kind == "ignore", place)]
    if kind == "leave" and not times:
        return [CodeDefinition(name, (WHOLE_DAY_LEAVE,), days, False, place)]
    if not times and ("start" in given or "end" in given):
        raise refuse("start" if parse_time_of_day(given.get("start", "")) is None else "end", "write it like 08:30")
    work = parse_work(given.get("work", "0"))
    if work is None or (given.get("work", "").isdigit() and 0 < work <= 24):
        raise refuse("work", "write it like 4h or 4h30m")
    if work and (kind != "on-call" or any(work > found.length for _, found in times)):
        raise refuse("work", "only an on-call period has expected work, and no more than its length")
    by_days: dict[frozenset[int] | None, list[ShiftType]] = {}
    for own_days, found in times:
        by_days.setdefault(own_days or days, []).append(
            ShiftType("", found.start, found.length, Kind(kind or "shift"), work)
        )
    doubt = NO_AM_OR_PM if any(found.guessed for _, found in times) else ""
    if not (kind or strict) and any(map(words.mentions_on_call, [code, *rest.values()])):
        doubt = doubt or MAYBE_RESIDENT
    return [CodeDefinition(name, tuple(parts), on_days, False, place, doubt) for on_days, parts in by_days.items()]


def _implied_kind(code: str, given: dict[str, str], rest: Cells, times: list[Timing]) -> str:
    """Return the kind that a row's code and other cells imply, or an empty string if they imply none."""
    texts = [given.get("start", ""), *rest.values()]
    for kind in map(kind_in, texts):
        if kind == "leave" or (kind in ("off", "ignore") and not times):
            return kind
    if words.is_leave(code):
        return "leave"
    if words.is_off(code) and times and all(found.is_whole_day for _, found in times):
        return "off"
    if "work" in given or any(map(words.mentions_non_resident, [code, *texts])):
        return "on-call"
    return ""


def kind_in(text: str) -> str | None:
    """Return the kind that a word names: 'shift', 'on-call', 'ignore', 'leave' or 'off'.

    A blank gives '', and any other text gives None.
    """
    folded = words.fold(text)
    if not folded:
        return ""
    if folded in ("shift", "work", "duty"):
        return "shift"
    if re.fullmatch(r"(?:non[ -]?resident )?on[ _-]?call|nroc", folded):
        return "on-call"
    if folded in _IGNORED:
        return "ignore"
    if words.is_leave(text):
        return "leave"
    if words.is_off(text):
        return "off"
    return None


def _times(given: dict[str, str], rest: Cells, headings: dict[int, str]) -> list[Timing]:
    """Return each range of times in a row, with the days that its heading or its own cell gives it."""
    if "start" in given and "end" in given:
        found = range_between(given["start"], given["end"])
        return [(None, found)] if found else []
    days_over = {column: days_alone(headings.get(column, "")) for column in rest}
    times = [
        (days or days_over.get(column), found)
        for column, text in {**rest, -1: given.get("start", "")}.items()
        for days, found in timings_in(words.fold_lines(text))
    ]
    if not times:
        clock = {column: text for column, text in rest.items() if _CLOCK.search(text) and opens_with_times(text)}
        for days in dict.fromkeys(map(days_over.get, clock)):
            times += [(days, found) for found in _paired([text for c, text in clock.items() if days_over[c] == days])]
    return _without_breaks(list(dict.fromkeys(times)))


def _paired(cells: list[str]) -> list[Range]:
    """Pair up starts and ends in cells that have no heading.

    Any other figure among them must be the shift's paid hours.
    """
    if sum(":" in text for text in cells) >= 2:
        cells = [text for text in cells if ":" in text or not words.is_number(text)]
    minutes = [parse_time_of_day(text) or 0 for text in cells]
    ranges = [found for pair in zip(cells[::2], cells[1::2], strict=False) if (found := range_between(*pair))]
    if len(cells) % 2 == 0 and minutes[:-1] == sorted(minutes[:-1]):
        return ranges
    if ranges and 0 <= ranges[0].length - minutes[2] <= _LONGEST_BREAK:
        return ranges[:1]
    return []


def _without_breaks(times: list[Timing]) -> list[Timing]:
    """Drop any later range that lies inside the first, since it is a break or a handover.

    If one only overlaps the first, we cannot tell which is meant, and return none.
    """
    first: dict[frozenset[int] | None, Range] = {}
    kept = []
    for days, found in times:
        shift = first.setdefault(days, found)
        offset = (found.start - shift.start) % DAY
        if found is shift or shift.length <= offset <= DAY - found.length or found.length > DAY:
            kept.append((days, found))
        elif offset + found.length > shift.length or found.length > _LONGEST_BREAK:
            return []
    return kept
