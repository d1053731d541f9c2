"""Works with a rota a day at a time, as the cells of a grid hold it."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import TYPE_CHECKING

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.rota.model import Entry, Kind, Rota
from rotaproof.rota.times import DAY, HOUR, format_clock, format_duration, format_span, to_minute

if TYPE_CHECKING:
    from rotaproof.rota.written import WrittenRota

_LONGEST_PAUSE, _MORNING = 6 * HOUR, 8 * HOUR
_NEEDS_DAYS = 20 * HOUR  # a longer one, such as 12:00-11:00, could be misread on a 12-hour clock
_LABELS = {Kind.SHIFT: "", Kind.LEAVE: "Leave ", Kind.ON_CALL: "Non-resident on-call "}

Days = dict[int, tuple[Entry, ...]]


def continues_night(night_end: int, start: int) -> bool:
    """Check whether a piece that starts after midnight is the rest of a night, and so can go in the same cell."""
    pause = start - night_end
    return pause == 0 or (0 < pause <= _LONGEST_PAUSE and start % DAY < _MORNING)


def day_of_cycle(rota: "Rota | WrittenRota", day: int) -> int:
    """Return the day that stands for this one in a rota that repeats. In any other rota, that is the day itself."""
    first = rota.start // DAY
    if not rota.repeats:
        return day
    return first + (day - first) % (rota.cycle // DAY)


def day_in_period(rota: Rota, when: date) -> int:
    """Return the number of a date's day. A date outside the period is refused, since a change there is not checked."""
    day = to_minute(when) // DAY
    if not rota.start // DAY <= day <= (rota.end - 1) // DAY:
        raise InputError(f"{when} is outside the rota of {quoted(rota.person)}, {format_span(rota.start, rota.end)}")
    return day


def overlap(rota: Rota, first: tuple[int, int], second: tuple[int, int]) -> bool:
    """Check whether two intervals overlap. In a cycle, they may do so across the join."""
    shifts = (-rota.length, 0, rota.length) if rota.repeats else (0,)
    return any(first[0] + shift < second[1] and second[0] < first[1] + shift for shift in shifts)


def duty_in(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    """Return the entries that are shifts or on-call periods."""
    return tuple(entry for entry in entries if entry.kind is not Kind.LEAVE)


def minutes_of(entries: Iterable[Entry]) -> int:
    """Return the total length of the shifts and on-call periods among the entries."""
    return sum(entry.end - entry.start for entry in duty_in(entries))


def are_alike(first: Iterable[Entry], second: Iterable[Entry]) -> bool:
    """Check whether two lots of entries have the same times, kinds and work, whatever their cells and labels."""
    return {entry.bare for entry in first} == {entry.bare for entry in second}


def cell_text(entries: Sequence[Entry]) -> str:
    """Write a day's entries in words that the readers understand with no key.

    >>> cell_text([Entry(20 * HOUR, 32 * HOUR)]), cell_text([])
    ('20:00-08:00', 'Off')
    """
    if [(entry.start % DAY, entry.end - entry.start, entry.kind) for entry in entries] == [(0, DAY, Kind.LEAVE)]:
        return "Leave"
    return "\n".join(map(_entry_text, entries)) or "Off"


def _entry_text(entry: Entry) -> str:
    text = f"{_LABELS[entry.kind]}{format_clock(entry.start)}-{format_clock(entry.end)}"
    later = entry.end // DAY - entry.start // DAY
    if later and entry.end - entry.start >= _NEEDS_DAYS:
        text += " (+1 day)" if later == 1 else f" (+{later} days)"
    if entry.kind is Kind.ON_CALL:
        text += f", work {format_duration(entry.work)}"
    return text
