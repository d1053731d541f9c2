"""Writes rotas as an iCalendar file. Whatever a calendar has no field for is kept in X-ROTAPROOF properties."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from typing import TYPE_CHECKING

from rotaproof.phrases import printable
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.clock import zone_named
from rotaproof.rota.times import DAY, HOUR, format_time, to_datetime
from rotaproof.writers.canonical import formula_escaped, period_kind

if TYPE_CHECKING:
    from icalendar import Event

_TITLES = {Kind.SHIFT: "Shift", Kind.LEAVE: "Leave", Kind.ON_CALL: "Non-resident on-call"}
_SEQUENCE_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)  # SEQUENCE counts seconds from here, and has room for 68 years
_PART_OF_DAY = 6 * HOUR


def to_ics(rotas: Iterable[Rota], *, exported: datetime | None = None) -> str:
    """Return the rotas as a calendar. Its lines end in CR LF, so write it with no change to its newlines.

    A cycle is written as one turn. Every event is stamped with the time of the export, which is now unless it is
    given, so that a calendar program takes it in place of the same event from an earlier export.
    """
    from icalendar import Calendar

    rotas = tuple(rotas)
    stamp = (exported or datetime.now(UTC)).astimezone(UTC).replace(microsecond=0)
    seen: Counter[str] = Counter()
    calendar = Calendar()
    calendar.add("VERSION", "2.0")
    calendar.add("PRODID", "-//Rotaproof//Rota//EN")
    for rota in rotas:
        period = (period_kind(rota), format_time(rota.start), format_time(rota.end), _name(rota))
        calendar.add("X-ROTAPROOF-PERIOD", "/".join(period))
        for entry in rota.entries:
            identity = _identity(rota, entry)
            seen[identity] += 1
            uid = hashlib.sha256(f"{seen[identity]} {identity}".encode()).hexdigest()[:32]
            calendar.add_component(_event(rota, entry, uid, stamp, named=len(rotas) > 1))
    zoned = [entry for rota in rotas if rota.timezone for entry in rota.entries]
    if zoned:
        first, last = min(entry.start for entry in zoned) - DAY, max(entry.end for entry in zoned) + 2 * DAY
        calendar.add_missing_timezones(to_datetime(first).date(), to_datetime(last).date())
    return str(calendar.to_ical().decode())


def _identity(rota: Rota, entry: Entry) -> str:
    """Return what makes an entry the same event in a later export: its person, its kind and roughly when it starts.

    A day shift that becomes a long day is then an update, and a morning and an afternoon are two events. Leave goes by
    its date alone, because it starts later after a night shift.
    """
    start = entry.start // (DAY if entry.kind is Kind.LEAVE else _PART_OF_DAY)
    return f"{entry.kind} {start} {rota.person.casefold()}"


def _event(rota: Rota, entry: Entry, uid: str, stamp: datetime, *, named: bool) -> "Event":
    from icalendar import Event

    all_day = entry.kind is Kind.LEAVE and entry.start % DAY == entry.end % DAY == 0

    def moment(minute: int) -> date:
        local = to_datetime(minute)
        if rota.timezone:
            local = local.replace(tzinfo=zone_named(rota.timezone))
        return local.date() if all_day else local

    title = _TITLES[entry.kind]
    if entry.kind is Kind.SHIFT and entry.label:
        title = entry.label
    if named:
        title = f"{rota.person}: {title}"
    event = Event()
    event.add("UID", uid)
    event.add("DTSTAMP", stamp)
    event.add("LAST-MODIFIED", stamp)
    event.add("SEQUENCE", max(0, (stamp - _SEQUENCE_EPOCH) // timedelta(seconds=1)))
    event.add("SUMMARY", printable(" ".join(title.split())))
    event.add("DTSTART", moment(entry.start))
    event.add("DTEND", moment(entry.end))
    event.add("X-ROTAPROOF-ENTRY", f"{entry.kind}/{entry.work}/{_name(rota)}")
    return event


def _name(rota: Rota) -> str:
    """Return the person's name, percent-encoded.

    Calendar programs differ in how they escape the text of a property that they do not know.
    """
    from urllib.parse import quote

    return quote(formula_escaped(rota.person), safe=" ")
