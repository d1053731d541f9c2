"""Works out the starts of a recurring event, within our size limits."""

import re
from collections.abc import Collection, Iterator
from datetime import date, datetime, time, timedelta, tzinfo
from typing import Any

from dateutil.rrule import rrulestr

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.phrases import quoted
from rotaproof.readers import limits
from rotaproof.rota.model import MAX_YEARS

_LONGEST = timedelta(days=366 * MAX_YEARS)
# The standard gives most of these no meaning with so short a frequency, and they can make a search that never ends.
_NOT_WITH_DAYS = ("BYSETPOS", "BYYEARDAY", "BYWEEKNO", "BYMONTHDAY")


def day_of(moment: date) -> date:
    """Return the date of a moment, without any time of day."""
    if isinstance(moment, datetime):
        return moment.date()
    return moment


def wall_clock(moment: date) -> datetime:
    """Return a moment as the clock shows it, with no time zone. A date alone is its midnight."""
    if isinstance(moment, datetime):
        return moment.replace(tzinfo=None)
    return datetime.combine(moment, time())


def is_endless(event: Any) -> bool:
    """Return whether the event has a rule for repeating that gives neither a count nor a last day."""
    return any("COUNT" not in rule and "UNTIL" not in rule for rule in _each(event, "RRULE"))


def _each(event: Any, name: str) -> list[Any]:
    values = event.get(name, [])
    return values if isinstance(values, list) else [values]


class Recurrence:
    """An event that recurs, by the clock of its own zone or, if it is written in UTC, by that of the calendar."""

    def __init__(self, event: Any, calendar_zone: tzinfo | None, place: str) -> None:
        self._event, self._place = event, place
        start = event["DTSTART"].dt
        self._start: date = start.astimezone(calendar_zone) if calendar_zone and _is_utc(start) else start
        self._zone: tzinfo | None = getattr(self._start, "tzinfo", None)
        excluded = [value.dt for line in _each(event, "EXDATE") for value in line.dts]
        self.deleted = set(map(self.on_its_clock, excluded))
        self._deleted_days = {moment for moment in excluded if not isinstance(moment, datetime)}

    def on_its_clock(self, moment: date) -> date:
        """Convert a moment to the series' zone and type. A date alone is given the series' time of day."""
        if not isinstance(self._start, datetime):
            return day_of(moment)
        if not isinstance(moment, datetime):
            return datetime.combine(moment, self._start.timetz())
        if moment.tzinfo and self._zone:
            return moment.astimezone(self._zone)
        return moment.replace(tzinfo=self._zone)

    @staticmethod
    def nearest(moment: date, starts: Collection[date]) -> date:
        """Return the start that a changed day replaces. Some programs name it by another time on the same day."""
        if moment in starts:
            return moment
        same_day = [start for start in starts if day_of(start) == day_of(moment)]
        return same_day[0] if len(same_day) == 1 else moment

    def starts(self, horizon: date, room: int) -> dict[date, date | None]:
        """Return each start that was not deleted, with its end if it has one of its own.

        Rules are followed up to `horizon`, and more than `room` starts is an error.
        """
        starts: dict[date, date | None] = {self._start: None}
        for rule in _each(self._event, "RRULE"):
            for moment in self._by_rule(rule, horizon):
                if isinstance(self._start, datetime):
                    starts[moment.replace(tzinfo=self._zone)] = None
                else:
                    starts[moment.date()] = None
                if len(starts) > room:
                    break
        for added in (value.dt for line in _each(self._event, "RDATE") for value in line.dts):
            start, end = added if isinstance(added, tuple) else (added, None)
            starts[self.on_its_clock(start)] = start + end if isinstance(end, timedelta) else end
        if len(starts) > room:
            raise limits.too_many("occurrences of recurring events", limits.OCCURRENCES, self._place)
        kept = (start for start in starts if start not in self.deleted and day_of(start) not in self._deleted_days)
        return {start: starts[start] for start in kept}

    def _by_rule(self, rule: Any, horizon: date) -> Iterator[datetime]:
        """Yield the wall-clock starts that one RRULE gives before the horizon."""
        text, start = rule.to_ical().decode(), wall_clock(self._start)
        self._check(rule, text)
        last = wall_clock(horizon) - timedelta(seconds=1)
        for until in rule.get("UNTIL", ()):  # one with no time takes in the whole of its day
            if isinstance(until, datetime) and isinstance(self._start, datetime):
                last = min(last, wall_clock(self.on_its_clock(until)))
            else:
                last = min(last, datetime.combine(day_of(until), time.max))
        # A rule that never matches is searched up to the year 9999. Dates repeat every 400 years, so start near it.
        ahead = start.replace(year=start.year + (9900 - start.year) // 400 * 400) - start
        moment = None
        for late in rrulestr(re.sub(r"UNTIL=[^;]*;?", "", text).rstrip(";"), dtstart=start + ahead):
            moment = late - ahead
            if moment > last:
                return
            if moment - start > _LONGEST:
                raise InputError(
                    f"it recurs for more than {MAX_YEARS} years, which is the limit",
                    place=self._place,
                    detail=Message("Give the rota's last day with ", Setting.TO, "."),
                )
            yield moment
        if moment is None:
            raise InputError(f"its rule for repeating, {quoted(text)}, matches no day", place=self._place)

    def _check(self, rule: Any, text: str) -> None:
        frequency, interval = str(rule["FREQ"][0]).upper(), int(rule.get("INTERVAL", [1])[0])
        if frequency in ("SECONDLY", "MINUTELY") or interval < 1:
            raise InputError("it recurs more often than any duty can, which is over the limit", place=self._place)
        short = frequency in ("DAILY", "WEEKLY") and any(part in rule for part in _NOT_WITH_DAYS)
        if short or (frequency == "HOURLY" and "BY" in text):
            raise InputError(f"its rule for repeating, {quoted(text)}, is not supported", place=self._place)


def _is_utc(moment: date) -> bool:
    return str(getattr(moment, "tzinfo", "")) in ("UTC", "Etc/UTC")
