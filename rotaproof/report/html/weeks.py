"""Lays a rota out as a calendar, with a row for each week and every shift's times in its day."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rotaproof.report.blocks import Mark
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import DAY, WEEK, format_clock, format_day


class Booking(NamedTuple):
    """One entry as the calendar shows it."""

    style: str
    text: str


class CalendarDay(NamedTuple):
    """One day's entries. The day may lie `outside` the rota's period."""

    bookings: tuple[Booking, ...]
    tone: str  # of the gravest mark on it
    outside: bool


class CalendarWeek(NamedTuple):
    """Seven days, labelled with the date of the Monday."""

    label: str
    days: tuple[CalendarDay, ...]


_GRAVEST_LAST = ("", "pass", "advice", "breach", "change")


def weeks_of(
    rota: Rota, entries: Iterable[Entry], start: int, end: int, marks: Sequence[Mark]
) -> tuple[CalendarWeek, ...]:
    """Lay out the weeks between two Mondays. A duty, and any mark on it, is shown on the day when the duty starts."""
    days: defaultdict[int, list[Entry]] = defaultdict(list)
    for entry in sorted(entries):
        last = entry.end - 1 if entry.kind is Kind.LEAVE else entry.start
        for day in range(entry.start // DAY, last // DAY + 1):
            days[day].append(entry)

    def calendar_day(day: int) -> CalendarDay:
        duty = [entry for entry in days[day] if entry.kind is not Kind.LEAVE]
        tones = [mark.kind for mark in marks if _is_marked(duty, day, mark)]
        outside = not rota.start // DAY <= day <= (rota.end - 1) // DAY
        return CalendarDay(tuple(map(_booking, days[day])), max(("", *tones), key=_GRAVEST_LAST.index), outside)

    return tuple(
        CalendarWeek(
            format_day(monday).removeprefix("Mon "), tuple(map(calendar_day, range(monday // DAY, monday // DAY + 7)))
        )
        for monday in range(start, end, WEEK)
    )


def _is_marked(duty: Sequence[Entry], day: int, mark: Mark) -> bool:
    if mark.kind == "change":  # what was taken away leaves an empty day
        return mark.start // DAY == day
    return any(entry.start <= mark.end and mark.start <= entry.end for entry in duty)


def _booking(entry: Entry) -> Booking:
    if entry.kind is Kind.LEAVE:
        return Booking("leave", "leave")
    end = format_clock(entry.end) if entry.end % DAY else "24:00"
    later = f" +{(entry.end - 1) // DAY - entry.start // DAY}d" if entry.end - entry.start > DAY else ""
    return Booking(entry.kind.value, f"{format_clock(entry.start)}\N{EN DASH}{end}{later}")
