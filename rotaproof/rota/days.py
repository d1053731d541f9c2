"""A rota a day at a time, as the cells of a grid have it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.rota.model import Entry, Kind, Rota
from rotaproof.rota.times import DAY, HOUR, format_clock, format_duration, format_span, to_minute

_MORNING, _NOON = 8 * HOUR, 12 * HOUR
_NEEDS_DAYS = 20 * HOUR  # a longer one, such as 12:00-11:00, could be misread on a 12-hour clock
_LABELS = {Kind.SHIFT: "", Kind.LEAVE: "Leave ", Kind.ON_CALL: "Non-resident on-call "}

Days = dict[int, tuple[Entry, ...]]


def by_day(rota: Rota) -> Days:
    """Duty goes under the day on which it starts, and so do the later pieces of a night. Leave is cut at midnights."""
    days: dict[int, list[Entry]] = {}
    last, day = None, 0
    for entry in rota.entries:
        if entry.kind is Kind.LEAVE:
            for piece in _cut_at_midnights(entry):
                days.setdefault(piece.start // DAY, []).append(piece)
        else:
            day = day if last and _carries_on(last, entry, day) else entry.start // DAY
            days.setdefault(day, []).append(last := entry)
    return {day: tuple(sorted(entries)) for day, entries in days.items()}


def _cut_at_midnights(entry: Entry) -> Iterator[Entry]:
    for day in range(entry.start // DAY, (entry.end - 1) // DAY + 1):
        yield entry._replace(start=max(entry.start, day * DAY), end=min(entry.end, (day + 1) * DAY))


def _carries_on(last: Entry, entry: Entry, day: int) -> bool:
    through_the_night = day * DAY + _NOON <= last.start and entry.start < (day + 1) * DAY + _MORNING
    runs_on = 0 <= entry.start - last.end <= 1 and entry.end <= (day + 1) * DAY + _NOON
    together = runs_on or entry.cell == last.cell != ""
    return through_the_night and together and entry.kind is last.kind


def day_of_cycle(rota: Rota, day: int) -> int:
    """The day that stands for it, in a rota that repeats."""
    first = rota.start // DAY
    return first + (day - first) % (rota.length // DAY) if rota.repeats else day


def day_in_period(rota: Rota, when: date) -> int:
    """Nothing outside the period is judged, so a change there would pass unseen."""
    day = to_minute(when) // DAY
    if not rota.start // DAY <= day <= (rota.end - 1) // DAY:
        raise InputError(f"{when} is outside the rota of {quoted(rota.person)}, {format_span(rota.start, rota.end)}")
    return day


def overlap(rota: Rota, first: tuple[int, int], second: tuple[int, int]) -> bool:
    """In a cycle, they may meet across the join."""
    shifts = (-rota.length, 0, rota.length) if rota.repeats else (0,)
    return any(first[0] + shift < second[1] and second[0] < first[1] + shift for shift in shifts)


def duty_in(entries: Iterable[Entry]) -> tuple[Entry, ...]:
    return tuple(entry for entry in entries if entry.kind is not Kind.LEAVE)


def minutes_of(entries: Iterable[Entry]) -> int:
    """Of duty."""
    return sum(entry.end - entry.start for entry in duty_in(entries))


def are_alike(first: Iterable[Entry], second: Iterable[Entry]) -> bool:
    """Whatever their cells and labels."""
    return {entry[:4] for entry in first} == {entry[:4] for entry in second}


def with_days(rota: Rota, changed: Mapping[int, Sequence[Entry]]) -> Rota:
    """These days hold these entries, in place of their own."""
    days = by_day(rota)
    gone = {entry for day in changed for entry in days.get(day, ())}
    kept = []
    for entry in rota.entries:
        if entry.kind is Kind.LEAVE and not gone.isdisjoint(pieces := list(_cut_at_midnights(entry))):
            kept += [piece for piece in pieces if piece not in gone]
        elif entry not in gone:
            kept.append(entry)
    return replace(rota, entries=(*kept, *(entry for entries in changed.values() for entry in entries)))


def cell_text(entries: Sequence[Entry]) -> str:
    """A day's entries, in words that the readers take back with no key."""
    if [(entry.start % DAY, entry.end - entry.start, entry.kind) for entry in entries] == [(0, DAY, Kind.LEAVE)]:
        return "Leave"
    return "\n".join(map(_entry_text, entries)) or "Off"


def _entry_text(entry: Entry) -> str:
    text = f"{_LABELS[entry.kind]}{format_clock(entry.start)}-{format_clock(entry.end)}"
    later = entry.end // DAY - entry.start // DAY
    if later and entry.end - entry.start >= _NEEDS_DAYS:
        text += f" (+{later} day{'s' if later > 1 else ''})"
    return f"{text}, work {format_duration(entry.work)}" if entry.kind is Kind.ON_CALL else text
