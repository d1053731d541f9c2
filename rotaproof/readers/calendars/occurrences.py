"""Lists the occurrences of an iCalendar file's events, expanding recurrences within our size limits."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import Any, NamedTuple, TypeGuard

from icalendar import Calendar
from icalendar.timezone import tzp
from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.phrases import quoted
from rotaproof.readers import limits
from rotaproof.readers.calendars.recurrence import Recurrence, day_of, is_endless, wall_clock
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.entries.notes import PUBLIC, UNCLAIMED, Snippet
from rotaproof.readers.options import ReadOptions
from rotaproof.rota.clock import zone_named

_TIMING = ("DTSTART", "DTEND", "DURATION", "RRULE", "RDATE", "EXDATE", "RECURRENCE-ID")
_OPEN_ENDED = timedelta(weeks=52)
_CONTEXT = timedelta(weeks=4)
_END_OF_TIME = date(2200, 1, 1)
_PARSING = threading.Lock()


class Occurrence(NamedTuple):
    """One event, or one instance of an event that recurs."""

    title: str
    start: date
    end: date
    cancelled: bool
    ours: str  # the X-ROTAPROOF-ENTRY of an event that we wrote


@contextmanager
def _plain_errors(place: str = "") -> Iterator[None]:
    """Turn any failure of the calendar libraries into an `InputError`."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # the libraries fail in many ways on damaged files
        raise InputError(f"the calendar is damaged: {quoted(str(error), 160)}", place=place) from error


def parse_calendars(text: str) -> list[Calendar]:
    """Parse iCalendar text, and refuse it if it is too large, cut short or damaged."""
    if len(text) > limits.CALENDAR_BYTES:
        raise limits.too_large("the calendar's size", limits.CALENDAR_BYTES)
    if not re.search(r"(?i)END:VCALENDAR\s*$", text[-1000:]):
        raise InputError("the calendar is cut short: it does not close with END:VCALENDAR")
    tidied = re.sub(r"(?<![ \t])[ \t]+$(?!\n[ \t])", "", text.strip(), flags=re.MULTILINE)  # but not in a folded line
    with _plain_errors(), _PARSING:
        tzp.use(tzp.name)  # icalendar keeps the zones that a file defines, and would give them to the next file
        return list(Calendar.from_ical(tidied.encode(), multiple=True))


def occurrences_in(calendar: Calendar, options: ReadOptions, found: FileContents) -> list[Occurrence]:
    """List every occurrence of every event, with recurrences expanded and their changed days applied."""
    series: dict[object, list[Any]] = {}
    for number, event in enumerate(calendar.walk("VEVENT")):
        _check(event)
        series.setdefault(str(event.get("UID", "")) or number, []).append(event)
    with _plain_errors():
        days = [(day_of(event["DTSTART"].dt), is_endless(event)) for events in series.values() for event in events]
    latest_endless = max((day for day, endless in days if endless), default=None)
    latest = max((day for day, _ in days), default=date.min)
    horizon = _horizon(latest, latest_endless, options, found)
    occurrences: list[Occurrence] = []
    room, zone = limits.OCCURRENCES, declared_zone(calendar)
    for events in series.values():
        with _plain_errors(_place(events[0])):
            for group in _versions(events, found):
                whole = group[0] if group and "RECURRENCE-ID" not in group[0] else None
                if whole is None or (len(group) == 1 and "RRULE" not in whole and "RDATE" not in whole):
                    occurrences += (_occurrence(event) for event in _latest(group))
                    continue
                stop = horizon if options.end or is_endless(whole) else _END_OF_TIME
                placed = _expand_recurrence(Recurrence(whole, zone, _place(whole)), group, stop, room)
                room -= len(placed)
                occurrences += placed
    return occurrences


def declared_zone(calendar: Calendar) -> tzinfo | None:
    """Return the zone that the calendar names as its own. It may have a Windows name, or be defined in the file."""
    name = str(calendar.get("X-WR-TIMEZONE", "")).strip()
    defined = (defined_zone(part) for part in calendar.walk("VTIMEZONE") if part.get("TZID") == name)
    return _known_zone(name) or next(defined, None)


def defined_zone(part: Any) -> tzinfo:
    """Return the zone of a VTIMEZONE part: the standard one of that name, or else one built from its rules."""
    with _plain_errors():
        zone: tzinfo = _known_zone(str(part.get("TZID", ""))) or part.to_tz(lookup_tzid=False)
    return zone


def _known_zone(name: str) -> tzinfo | None:
    try:
        if name:
            return zone_named(WINDOWS_TO_OLSON.get(name, name))
        return None
    except InputError:
        return None


def _place(event: Any) -> str:
    return f"the event {quoted(str(event.get('SUMMARY', event.get('UID', ''))))}"


def _check(event: Any) -> None:
    """Refuse an event whose times cannot be read. A changed day with no start is given its original one."""
    for name, problem in event.errors:
        if name is None or name.upper() in _TIMING:
            raise InputError(f"{name or 'a line'} cannot be read: {quoted(problem, 160)}", place=_place(event))
    if "DTSTART" not in event and "RECURRENCE-ID" in event:
        event["DTSTART"] = event["RECURRENCE-ID"]
    if "DTSTART" not in event:
        raise InputError("it has no start (DTSTART)", place=_place(event))
    if "EXRULE" in event:
        raise InputError("it has an EXRULE, which calendars no longer use; export it again", place=_place(event))


def _versions(events: list[Any], found: FileContents) -> list[list[Any]]:
    """Group the events that share a UID, so that a recurring event comes with its changed days.

    Some feeds give different events one UID, so only a higher SEQUENCE makes an event obsolete.
    """
    changes = [event for event in events if "RECURRENCE-ID" in event]
    whole = [event for event in events if "RECURRENCE-ID" not in event]
    latest = max((int(event.get("SEQUENCE", 0)) for event in whole), default=0)
    current = [event for event in whole if int(event.get("SEQUENCE", 0)) == latest]
    if len(current) < len(whole):
        place = Snippet(_place(whole[0]), UNCLAIMED, Snippet("an event", PUBLIC))
        found.skip(place, "the calendar has a later version")
    current.sort(key=lambda event: "RRULE" not in event)
    return [current[:1] + changes, *([event] for event in current[1:])]


def _latest(changes: list[Any]) -> list[Any]:
    """Keep only the latest version of each changed day."""
    ordered = sorted(changes, key=lambda event: int(event.get("SEQUENCE", 0)))
    return list({getattr(event.get("RECURRENCE-ID"), "dt", None): event for event in ordered}.values())


def _horizon(last: date, latest_endless: date | None, options: ReadOptions, found: FileContents) -> date:
    """Return the day before which a recurrence with no end stops.

    It is the same for all, so that no week lacks some.
    """
    if options.end:
        return options.end + _CONTEXT
    if latest_endless is None:
        return _END_OF_TIME
    horizon = min(max(max(options.start or date.min, latest_endless) + _OPEN_ENDED, last + timedelta(1)), _END_OF_TIME)
    last_day = horizon - timedelta(days=1)
    found.assume(
        Message(
            f"Events that repeat with no end were counted up to {last_day}. You can change that with ", Setting.TO, "."
        )
    )
    return horizon


def _expand_recurrence(recurring: Recurrence, events: list[Any], horizon: date, room: int) -> list[Occurrence]:
    """Expand a recurring event, `events[0]`, and apply the changes that the other events make to it."""
    usual = _occurrence(events[0])
    starts, placed = recurring.starts(horizon, room), list[Occurrence]()
    onwards: list[tuple[date, Any, Occurrence]] = []
    for change in _latest(events[1:]):
        was, changed = recurring.on_its_clock(change["RECURRENCE-ID"].dt), _occurrence(change)
        if "DTEND" not in change and "DURATION" not in change:
            start = recurring.on_its_clock(changed.start)
            changed = changed._replace(start=start, end=_end(start, events[0], usual))
        changed = changed._replace(title=changed.title or usual.title)
        if str(change["RECURRENCE-ID"].params.get("RANGE", "")).upper() == "THISANDFUTURE":
            onwards.append((was, change, changed))
        elif was not in recurring.deleted:
            starts.pop(recurring.nearest(was, starts), None)
            placed.append(changed)
    onwards.sort(key=lambda change: change[0])
    for start, end in starts.items():
        event, like = events[0], usual
        if later := [change for change in onwards if change[0] <= start]:
            was, event, like = later[-1]
            start += recurring.on_its_clock(like.start) - was
        placed.append(Occurrence(like.title, start, end or _end(start, event, like), like.cancelled, like.ours))
    return placed


def _end(start: date, event: Any, like: Occurrence) -> date:
    """Return the end of the occurrence that begins at `start`.

    A DTEND is at the same time on the clock each time, but the hours of a DURATION are those that elapse.
    """
    if "DTEND" not in event and "DURATION" in event:
        return _after(start, event["DURATION"].dt)
    zone = getattr(start, "tzinfo", None)
    first, last = (
        moment.astimezone(zone) if zone and _is_zoned(moment) else moment for moment in (like.start, like.end)
    )
    return start + (wall_clock(last) - wall_clock(first))


def _is_zoned(moment: date) -> TypeGuard[datetime]:
    return isinstance(moment, datetime) and moment.tzinfo is not None


def _after(start: date, length: timedelta) -> date:
    if _is_zoned(start) and not length.days:
        return (start.astimezone(UTC) + length).astimezone(start.tzinfo)
    return start + length


def _occurrence(event: Any) -> Occurrence:
    start = event["DTSTART"].dt
    if "DTEND" in event:
        end = event["DTEND"].dt
    elif "DURATION" in event:
        end = _after(start, event["DURATION"].dt)
    else:
        end = start
    if not isinstance(start, date) or not isinstance(end, date):
        raise ValueError("its start or end is not a date")
    both_zoned = _is_zoned(start) and _is_zoned(end)
    runs_backwards = end < start if both_zoned else wall_clock(end) < wall_clock(start)
    if runs_backwards:
        raise InputError(
            f"it ends before it starts ({wall_clock(start):%Y-%m-%d %H:%M} to {wall_clock(end):%Y-%m-%d %H:%M})",
            place=_place(event),
            detail="If it is a night, give its end the next day's date.",
        )
    cancelled = str(event.get("STATUS", "")).strip().upper() == "CANCELLED"
    return Occurrence(
        str(event.get("SUMMARY", "")).strip(), start, end, cancelled, str(event.get("X-ROTAPROOF-ENTRY", ""))
    )
