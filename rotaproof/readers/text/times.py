"""Parses times of day, ranges of them, and lengths of work."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rotaproof.rota.times import DAY, HOUR, format_clock, parse_duration

WORK_IN_MINUTES = "Expected work written as a number with no unit was taken as minutes."
_LONGEST_TEXT = 1000
_NOON = 12 * HOUR
_HALF = r"(?:\s?[ap]\.?m\b\.?|[ap]\b|[ap]m?(?=to))"
_FULL = r"(?:\d{1,2}[:.h]\d\d(?::\d\d)?|\d{4})"
_TWELVE = r"\s?(?:noon|midnight)|(?:(?<=12)|(?<=12:00))(?:n|m[nd]?)\b"
_TIME = rf"(?:(?:{_FULL}|\d{{1,3}})(?:{_HALF}|\s?(?:hrs|hours|h)\b|{_TWELVE})?|noon|midday|midnight|mn\b)"
_DASH = r"\s*(?:[-\u2010-\u2015\u2212~\u2192]+>?|to|until|till?)\s*"
_GLUED = r"(?:(?<=\d{4})|(?<=:\d\d))[a-z]"  # a label with no space before it
_RANGE = re.compile(
    rf"(?:(?<![\w:.])|(?<=[a-z])(?=\d{{4}}-\d{{4}}|\d\d:\d\d))(?<!\d[-/])(?:({_TIME}){_DASH}({_TIME})|({_FULL}{_HALF}?|\d\d?{_HALF})(?:\s+|\s*/\s*)({_FULL}{_HALF}?|\d\d?{_HALF})"
    rf"(?!{_DASH}\d))(?!(?!{_GLUED})\w|[:.\-]\d(?!\d?[:.]\d\d{_DASH}))(?:\s*\(?\+(\d{{1,4}})(?:\s?d(?:ays?)?\b\)?|\)|\s*$))?"
)
_PARTS = re.compile(r"(\d{1,2})(?:([:.h]?)(\d\d)(?::00(?:\.0+)?)?)?\s?(?:([ap])\.?(?:m\.?)?|hrs|hours|h)?")
_WORDS = {"noon": _NOON, "midday": _NOON, "midnight": 0, "mn": 0}
_AFTER_TWELVE = {"n": _NOON, "md": _NOON, "m": 0}
_NUMBERED_THING = re.compile(r"\b(?:wards?|bays?|rooms?|beds?|teams?|theatres?|weeks?|wk|levels?|floors?|st|ct)\s*$")
_DAYS_OF_MONTH = re.compile(r"\d\d?\D{1,4}\d\d? ?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\b")
_YEARS = re.compile(r"20(\d\d) ?- ?(?:20)?(\d\d)\b")
_FRACTION = re.compile(r"[01]\.\d{3,}|0\.7?5")
_NIGHT = re.compile(r"\b(?:nights?|nocte|overnight|n)\b")


class _Written(NamedTuple):
    minutes: int
    half: bool  # am or pm was given
    loose: bool  # could be on a 12-hour clock: 1 to 12 with no leading zero
    bare: bool  # an hour alone


class Range(NamedTuple):
    """A stretch of time that starts at a time of day. Its length is in minutes."""

    start: int  # minutes after midnight
    length: int
    guessed: bool = False  # written on a 12-hour clock without am or pm

    @property
    def is_whole_day(self) -> bool:
        """Whether the range runs from one midnight to the next."""
        return self.start == 0 and self.length == DAY


class FoundRange(NamedTuple):
    """A range of times, and the positions in some text at which it starts and ends."""

    times: Range
    start: int
    end: int


def _written(text: str) -> _Written | None:
    text = text.strip().lower()
    known = _WORDS | _AFTER_TWELVE if text.startswith("12") else _WORDS
    if (word := re.sub(r"^12(?:[:.]00)?\s?", "", text)) in known:
        return _Written(known[word], True, False, False)
    match = _PARTS.fullmatch(text)
    if not match:
        return None
    hour, minute, half = int(match[1]), int(match[3] or 0), match[4]
    if minute > 59 or hour > (48 if match[2] == ":" else 24) or (half == "a" and hour > 12):
        return None
    if half and hour <= 12:
        hour %= 12
        if half == "p":
            hour += 12
    loose = not half and 1 <= hour <= 12 and text[0] != "0" and not (match[3] and not match[2] and len(match[1]) == 2)
    return _Written(hour * HOUR + minute, bool(half), loose, not match[3] and not half)


def parse_time_of_day(text: str) -> int | None:
    """Return the minutes after midnight in '08:30', '8.30', '0830', '8:30pm' or 'noon'.

    '24:00' and over are the next day.

    >>> parse_time_of_day("7.30"), parse_time_of_day("8pm"), parse_time_of_day("late")
    (450, 1200, None)
    """
    written = _written(_from_number_cell(text))
    return written.minutes if written else None


def is_clear_time_of_day(text: str) -> bool:
    """Return whether the text is a time of day that could hardly be a count.

    '08:30', '8am' and '1730' are such times, but '8' and '12.5' are not.
    """
    minutes = parse_time_of_day(text)
    return minutes is not None and not re.fullmatch(r"\d\d?(?:\.\d+)?", text) and (minutes % 5 == 0 or ":" in text)


def _from_number_cell(text: str) -> str:
    """Undo what a spreadsheet does to a time: 8.30 becomes 8.3, and 08:00 without its format becomes 0.3333."""
    if _FRACTION.fullmatch(text):
        return "{:02}:{:02}".format(*divmod(round(float(text) * DAY), HOUR))
    if re.fullmatch(r"\d\d?\.[0-4]", text):
        return text + "0"
    return text


@lru_cache(maxsize=4096)
def range_between(start: str, end: str) -> Range | None:
    """Return the range for a start and an end in cells of their own.

    They are on the 24-hour clock unless that makes little sense.
    """
    if _FRACTION.fullmatch(start) or _FRACTION.fullmatch(end):  # then 1 is midnight, and 0.25 is 06:00
        start, end = (f"{float(text):.6f}" if re.fullmatch(r"[01](?:\.\d+)?", text) else text for text in (start, end))
    first, last = _written(_from_number_cell(start)), _written(_from_number_cell(end))
    if not first or not last:
        return None
    nine_to_five = first.loose and last.loose and 3 * HOUR <= first.minutes - last.minutes < 8 * HOUR
    if not (first.bare or last.bare or nine_to_five):
        first, last = first._replace(loose=False), last._replace(loose=False)
    return _range(first, last, night=False)


def restore_leading_zeros(start: str, end: str) -> tuple[str, str]:
    """Put back the zeros that a number cell drops from a time such as 0030.

    Beside a time such as 1630, a short number is minutes, unless taking it as an hour makes a likely shift.
    """
    if not (start.isdecimal() and end.isdecimal() and min(len(start), len(end)) < 3 <= max(len(start), len(end))):
        return start, end
    as_hours = range_between(start, end)
    if as_hours and 3 * HOUR <= as_hours.length <= 16 * HOUR:
        return start, end
    return start.zfill(4), end.zfill(4)


def join_cells(texts: Sequence[str]) -> str:
    """Join the texts of a day that is spread over several cells, making a start and an end into one range."""
    numbers = [place for place, text in enumerate(texts) if text.isdecimal()]
    if len(numbers) == 2 and "0" not in texts:
        first, last = numbers
        if last == first + 1:
            texts = [*texts[:first], *restore_leading_zeros(texts[first], texts[last]), *texts[last + 1 :]]
    clock = [place for place, text in enumerate(texts) if parse_time_of_day(text) is not None]
    for first, last in pairwise(clock):
        if last == first + 1 and texts[first] == texts[last] == "0":
            return "\n".join([*texts[:first], "0"])
        if last == first + 1 and (found := range_between(texts[first], texts[last])):
            times = f"{format_clock(found.start)}-{format_clock(found.start + found.length)}"
            rest = list(texts[last + 1 :])
            if is_clear_time_of_day(texts[first]) or is_clear_time_of_day(texts[last]):  # then bare figures are hours
                rest = [text for text in rest if not re.fullmatch(r"\d\d?(?:\.\d+)?", text)]
            further = [text for text in rest if parse_time_of_day(text) is not None]
            rest = [text for text in rest if len(further) % 2 == 0 or text is not further[-1]]
            if found.guessed:  # as written, so that the doubt about am and pm is raised later
                times = f"{texts[first]}-{texts[last]}"
            return "\n".join(filter(None, [*texts[:first], times, join_cells(rest)]))
    return "\n".join(texts)


def find_ranges(text: str) -> list[FoundRange]:
    """Find each range of times in lower-case text, with the positions at which it starts and ends."""
    if len(text) > _LONGEST_TEXT:
        return []
    ranges = []
    for match in _RANGE.finditer(text):
        first, last = _written(match[1] or match[3]), _written(match[2] or match[4])
        if not first or not last or (first.bare and last.bare and _NUMBERED_THING.search(text, 0, match.start())):
            continue
        if _are_dates(text, match.start()):
            continue
        found = _range(first, last, night=bool(_NIGHT.search(text)))
        if found and match[5]:
            found = found._replace(length=int(match[5]) * DAY + last.minutes - found.start)
        if found and found.length > 0:
            ranges.append(FoundRange(found, *match.span()))
    return ranges


def _are_dates(text: str, start: int) -> bool:
    """Return whether what looks like a range of times is really dates, as '11-15 Feb' and '2025-26' are."""
    years = _YEARS.match(text, start)
    return bool(_DAYS_OF_MONTH.match(text, start)) or bool(years and int(years[1]) + 1 == int(years[2]))


def holds_times(text: str) -> bool:
    """Return whether the text is a time of day, or has a range of times with or without a label."""
    return parse_time_of_day(text) is not None or bool(find_ranges(text[:200].lower()))


def opens_with_times(text: str) -> bool:
    """Return whether the text is a time of day, or starts with a range of times."""
    return parse_time_of_day(text) is not None or any(start == 0 for _, start, _ in find_ranges(text[:100].lower()))


def _length_on_12_hour_clock(start: int, end: int) -> int:
    """Return the minutes between two times when am or pm is missing. Under two hours is taken as twelve hours more."""
    length = (end - start) % _NOON or _NOON
    if length < 2 * HOUR:
        length += _NOON
    return length


def _range(first: _Written, last: _Written, *, night: bool) -> Range | None:
    """Return the range between two times, guessing am and pm if they are missing.

    `night` is whether the label says night.
    """
    start, end = first.minutes, last.minutes
    if start > DAY and end <= start:
        return None
    if first.loose and last.half:  # 9-5pm, 2-10pm, 8-8am: the start is within twelve hours of the end
        length = _length_on_12_hour_clock(start, end)
        return Range((end - length) % DAY, length, True)
    if first.half and last.loose:
        return Range(start, _length_on_12_hour_clock(start, end), True)
    if first.loose and last.loose:
        informal = first.bare or last.bare
        length = _length_on_12_hour_clock(start, end)
        if night and start >= 6 * HOUR:
            return Range(start + _NOON, length, True)
        if informal and start < 6 * HOUR:
            return Range(start + _NOON, length, True)
        if end < start or (informal and end - start < 2 * HOUR):
            return Range(start, length, True)
    length = end - start if end > start else (end - start) % DAY or DAY
    return Range(start, length, last.loose and (length > 16 * HOUR or (first.loose and length < HOUR)))


def parse_work(text: str) -> int | None:
    """Return the minutes in '4h', '4h30m', '04:00', '4 hours' or, as in JSON, '240'."""
    text = "".join(text.lower().split())
    if re.fullmatch(r"[0-9]{1,6}", text):
        return int(text)
    if clock := re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::00)?", text):
        return int(clock[1]) * HOUR + int(clock[2])
    return parse_duration(re.sub(r"min(?:ute)?s?", "m", re.sub(r"h(?:ou)?rs?", "h", text.replace(",", "."))))


def parse_hours(text: str) -> int | None:
    """Return the minutes in a total of hours, such as '37.5', '168' or '40:30'."""
    if re.fullmatch(r"[0-9]{1,4}(?:[.,][0-9]+)?", text):
        return round(float(text.replace(",", ".")) * HOUR)
    return parse_work(text) if 0 < len(text) < 20 else None


def parse_length(text: str) -> int | None:
    """Return the minutes in a duty's length, where a bare number such as '12.5' is hours."""
    if re.fullmatch(r"[0-9]{1,2}(?:[.,][0-9]+)?", text):
        return round(float(text.replace(",", ".")) * HOUR)
    return parse_work(text)
