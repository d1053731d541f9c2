"""Parses times that differ by weekday, as in '08:00-20:30 (weekends 09:00-21:00)'."""

import re

from rotaproof.readers.text.times import Range, find_ranges
from rotaproof.readers.text.weekdays import days_alone, days_named

_CUTS = re.compile(r"[\n;]|\((?=[^()]*\d)|(?<=[\d)m]),(?=.*\d)|,(?= ?\d)|\s/\s")
Timing = tuple[frozenset[int] | None, Range]  # None for whichever days no other timing names


def timings_in(text: str) -> list[Timing]:
    """Return each range of times in lower-case text, with the days that are named beside it.

    A later range that is in brackets and names no days is only a note, and is left out.
    """
    pieces = _CUTS.split(text)
    lone = [None if find_ranges(piece) else days_named(piece) for piece in pieces]  # on a line of their own
    beside = [*lone[1:], None] if lone[-1] else [None, *lone]
    timings: list[Timing] = []
    for piece, days_beside in zip(pieces, beside, strict=False):
        days = days_named(piece) or days_beside
        if days or not timings or f"({piece}" not in text:
            timings += [(days, found) for found, _, _ in find_ranges(piece)]
    return timings


def ranges_on(weekday: int, text: str) -> list[Range] | None:
    """Return the ranges for one weekday, or None unless the text gives different ones for different days."""
    timings = timings_in(text) if days_named(text) else []
    if len({days for days, _ in timings}) < 2 or any(map(_is_note, re.findall(r"\(([^()]*)\)", text))):
        return None
    named = [found for days, found in timings if days and weekday in days]
    return named or [found for days, found in timings if not days]


def _is_note(bracketed: str) -> bool:
    """Return whether text in brackets is a note.

    '17:00-20:30 weekend cover' is one, and 'weekends 09:00-21:00' is not.
    """
    ranges = find_ranges(bracketed)
    if len(ranges) != 1:
        return False
    rest = bracketed[: ranges[0].start] + bracketed[ranges[0].end :]
    return bool(rest.strip()) and not days_alone(rest)
