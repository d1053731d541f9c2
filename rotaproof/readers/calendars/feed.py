"""Turns the events of an iCalendar file into entries."""

import re
from collections import Counter
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, tzinfo
from urllib.parse import unquote

from icalendar import Calendar
from icalendar.timezone import tzid_from_tzinfo

from rotaproof.errors import InputError
from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.phrases import quoted
from rotaproof.readers.calendars.occurrences import (
    Occurrence,
    declared_zone,
    defined_zone,
    occurrences_in,
    parse_calendars,
)
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.contents import CANCELLED, UNNAMED, FileContents, Period
from rotaproof.readers.entries.notes import UNCLAIMED, Snippet, Source
from rotaproof.readers.text import words
from rotaproof.readers.text.meanings import kind_of_label
from rotaproof.rota import Entry, Kind
from rotaproof.rota.clock import zone_named
from rotaproof.rota.times import DAY, format_day, to_minute

_OUR_ENTRY = re.compile(r"(shift|on-call|leave)/([0-9]{1,9})/(.+)")
_CANCELLED = re.compile(r"\W*cancell?ed\b")
_UTC_NAMES = ("UTC", "Etc/UTC")


def read_calendar(text: str, collector: Collector) -> None:
    """Give the collector an entry for each event in the text of an iCalendar file."""
    found = collector.found
    found.layouts["a calendar feed"] = None
    for calendar in parse_calendars(text):
        _read_our_periods(calendar, found)
        occurrences = occurrences_in(calendar, collector.options, found)
        given = collector.options.timezone
        zone = zone_named(given) if given else _own_zone(calendar, occurrences, found)
        for occurrence in occurrences:
            _read_event(occurrence, zone, collector)
    if not found.exact:
        found.assume("Every event with a start and end time was counted as duty, unless its title says otherwise.")


def _read_our_periods(calendar: Calendar, found: FileContents) -> None:
    """Record each person's period, if Rotaproof wrote this calendar and stated them in it."""
    stated = calendar.get("X-ROTAPROOF-PERIOD", [])
    if not isinstance(stated, list):
        stated = [stated]
    for text in map(str, stated):
        try:
            kind, first, last, name = text.split("/")
            start, end = (to_minute(datetime.fromisoformat(moment)) for moment in (first, last))
        except ValueError:
            raise InputError(f"the calendar's X-ROTAPROOF-PERIOD {quoted(text)} is damaged") from None
        found.set_period(found.person(unquote(name)), Period(start, end, kind == "cycle"), "X-ROTAPROOF-PERIOD")
        found.exact = True


def _own_zone(calendar: Calendar, occurrences: list[Occurrence], found: FileContents) -> tzinfo | None:
    """Return the time zone whose clock the rota keeps, or None if no event has a zone.

    It is the zone of most events, where those in UTC count towards the zone that the calendar declares.
    """
    used = [event.start.tzinfo for event in occurrences if isinstance(event.start, datetime) and event.start.tzinfo]
    zones, by_name = Counter(map(str, used)), {str(zone): zone for zone in used}
    if not zones:
        return None
    local = Counter({zone: times for zone, times in zones.items() if zone not in _UTC_NAMES})
    in_utc, declared = zones.total() - local.total(), declared_zone(calendar)
    written = calendar.get("X-WR-TIMEZONE")
    if written and not declared and in_utc > local.total():
        cause = Message(
            f"the calendar's time zone {quoted(str(written))} is unknown; give the right one with ", Setting.TIMEZONE
        )
        raise InputError(cause)
    if not declared and not local:
        declared = next((defined_zone(part) for part in calendar.walk("VTIMEZONE")), None)
    elif not declared and in_utc > 2 * local.total():
        local.clear()  # a few events elsewhere say nothing of where the ward is
    if declared and (str(declared) not in _UTC_NAMES or in_utc > 2 * local.total()):
        local[str(declared)] += in_utc
        by_name.setdefault(str(declared), declared)
    zone = by_name.get(max(local, key=local.__getitem__, default=""), UTC)
    name = tzid_from_tzinfo(zone) or "UTC"
    if name in _UTC_NAMES:
        found.warn(
            Message(
                "The calendar's times are in UTC and it names no other time zone, so they may not match the clock on "
                "the ward. Give the ward's time zone, such as ",
                ByMedium(
                    terminal=Message(Setting.TIMEZONE, " Europe/London"),
                    page=Message("Europe/London, under ", Setting.TIMEZONE),
                ),
                ".",
            )
        )
        return UTC
    found.assume(f"Times are in the time zone {quoted(name)}.")
    with suppress(InputError):  # a zone that only the file defines has no name that others know
        zone_named(name)
        found.zone = name
    return zone


def _read_event(event: Occurrence, zone: tzinfo | None, collector: Collector) -> None:
    """Add the entry for one event, or record why the event was skipped."""
    found = collector.found
    start, end = _minute(event.start, zone), _minute(event.end, zone)
    days = _whole_days(_minute(event.start, None), _minute(event.end, None)) or _whole_days(start, end)
    place = f"{quoted(event.title, 30)} on {format_day(start, year=True)}"
    if event.cancelled or _CANCELLED.match(words.fold(event.title)):
        found.skip(Snippet(place, _whose(event, found)), CANCELLED)
    elif ours := _OUR_ENTRY.fullmatch(event.ours):
        kind, work, person = ours.groups()
        found.entries[found.person(unquote(person))].append(Entry(start, end, Kind(kind), int(work), place))
    elif len(found.periods) > 1:
        raise InputError("the calendar has several people, and this event does not say whose it is", place=place)
    elif days:
        leave = kind_of_label(event.title, collector.key) is Kind.LEAVE and not collector.is_known(event.title)
        collector.add_days(_owner(found), days, "Leave" if leave else event.title or "(no title)", place)
    elif end == start:
        found.skip(Snippet(place, _whose(event, found)), "the event has no length", warn=True)
    else:
        collector.add_labelled(_owner(found), Entry(start, end, cell=place), (event.title,), None)


def _whose(event: Occurrence, found: FileContents) -> Source:
    """Return the person whose event this is, without enrolling anybody."""
    if ours := _OUR_ENTRY.fullmatch(event.ours):
        return found.known_person(unquote(ours[3])) or UNCLAIMED
    if len(found.periods) > 1:
        return UNCLAIMED
    return next(iter(found.periods), UNNAMED)


def _owner(found: FileContents) -> str:
    """Return the one person whose calendar this is."""
    return next(iter(found.periods), None) or found.person(UNNAMED)


def _whole_days(start: int, end: int) -> range | None:
    """Return the days of an all-day event, or None. Some feeds write one as midnight to midnight, or to 23:59."""
    if start % DAY or end % DAY not in (0, DAY - 1) or end < start:
        return None
    return range(start // DAY, max(start // DAY + 1, (end + 1) // DAY))


def _minute(moment: date, zone: tzinfo | None) -> int:
    if not 1900 <= moment.year <= 2199:
        raise InputError(f"an event's date, {moment}, does not lie in the years 1900 to 2199")
    if isinstance(moment, datetime):
        moment += timedelta(seconds=30)  # to round to the nearest minute
        if zone and moment.tzinfo:
            moment = moment.astimezone(zone)
    return to_minute(moment)
