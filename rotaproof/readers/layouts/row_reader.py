"""Turns one row of a list of duties into its entries."""

import re
from datetime import timedelta, timezone

from rotaproof.errors import InputError, choices
from rotaproof.messages import Message, Setting
from rotaproof.phrases import quoted
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.entries.contents import Period
from rotaproof.readers.layouts.date_resolution import days_between
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import WrittenDate, WrittenMoment, moments_in, parse_moment
from rotaproof.readers.text.times import (
    WORK_IN_MINUTES,
    parse_length,
    parse_time_of_day,
    parse_work,
    range_between,
    restore_leading_zeros,
)
from rotaproof.rota import Entry, Kind
from rotaproof.rota.clock import zone_named
from rotaproof.rota.times import DAY, to_datetime, to_minute

Row = dict[str, str]  # the cells that are not blank, by their column's job
_Doubts = dict[str, str]  # by topic, a warning with a gap for the place
_KINDS = ("shift", "on-call", "leave", "period", "cycle")
_WHEN = ("date", "start", "end", "end date", "length")
_SECOND = ("second start", "second end")
_LABELS = ("code", "kind", "absence", "role")


class RowReader:
    """Reads the rows of one list, and gives their entries to the collector.

    With `timed_ends`, an end that is a date alone is the midnight that starts it, and not a last day. With `our_kinds`,
    the column is headed `kind` as in the canonical CSV, so `on-call` there is not resident.
    """

    def __init__(
        self, days: dict[WrittenDate, int], collector: Collector, *, canonical: bool, timed_ends: bool, our_kinds: bool
    ):
        self._days, self._collector, self._found = days, collector, collector.found
        self._canonical, self._timed_ends = canonical, timed_ends
        self._stated_kinds = ("period", "cycle", "on-call") if our_kinds else ("period", "cycle")
        self._known: dict[tuple[str | None, ...], tuple[tuple[int, tuple[int, int] | None], range, _Doubts]] = {}
        self._doubts: _Doubts = {}  # about the times that are being worked out

    def read(self, person: str, cells: Row, place: str, second: str) -> None:
        """Add a row's entries for a person.

        `second` is the heading of a second start, such as that of on-call, and labels the duty under it.
        """
        if second and any(re.search(r"[1-9]", cells.get(job, "")) for job in _SECOND):
            day = cells.get("date") or cells.get("start", "")
            times = {job.removeprefix("second "): cells[job] for job in _SECOND if job in cells}
            self._read_days(person, {"date": day, **times, "code": second}, place)
            if not cells.keys() & {"start", "end", "times"} and not self._collector.is_known(cells.get("code", "")):
                return
        self._read_days(person, cells, place)

    def _read_days(self, person: str, cells: Row, place: str) -> None:
        when = tuple(map(cells.get, _WHEN))
        if when not in self._known:
            self._doubts = {}
            self._known[when] = self._when(cells, place), self._later_days(cells, place), self._doubts
        (day, times), later, doubts = self._known[when]
        if doubts:
            for topic, warning in doubts.items():
                self._found.warn_once(topic, warning.format(place=place), person)
        self._read_day(person, day, times, cells, place)
        for step in later:
            later_times = None
            if times:
                start, end = times
                later_times = start + step * DAY, end + step * DAY
            self._read_day(person, day + step, later_times, cells, place)

    def _later_days(self, cells: Row, place: str) -> range:
        """Return the steps from the first day of a range of dates, such as '4-8 May', to each of its other days."""
        days = [self._day(moment) for moment in moments_in(cells.get("date", ""))]
        if len(days) < 2:
            return range(0)
        span = days_between(days[0], days[1], cells["date"], place, self._found)
        self._found.named_days.update(span)
        return range(1, len(span))

    def _read_day(self, person: str, day: int, times: tuple[int, int] | None, cells: Row, place: str) -> None:
        if times is None:
            self._read_untimed(person, day, cells, place)
        elif self._canonical or ("kind" in cells and words.fold(cells["kind"]) in self._stated_kinds):
            self._read_canonical(person, *times, cells, place)
        else:
            labels = tuple([cells[job] for job in _LABELS if job in cells])
            on_call = "work" in cells and any(
                words.mentions_on_call(label) or words.mentions_non_resident(label) for label in labels
            )
            work = self._work(cells, place) if on_call else None
            self._collector.add_labelled(person, Entry(*times, cell=place), labels, work)

    def _when(self, cells: Row, place: str) -> tuple[int, tuple[int, int] | None]:
        """Return a row's day, and its start and end if it gives them."""
        if "start" in cells and "end" in cells:
            cells = cells | dict(
                zip(("start", "end"), restore_leading_zeros(cells["start"], cells["end"]), strict=True)
            )
        own_date = parse_moment(cells.get("start", ""))
        opening = own_date or next(iter(moments_in(cells.get("date", ""))), None)
        if opening is None:
            written = cells.get("date")
            if not written and self._canonical:
                written = cells.get("start")
            cause = f"{quoted(written)} is not a date" if written else "the date is missing"
            raise InputError(cause, place=place, detail="Write it like 2026-02-02 or 02/02/2026.")
        day = self._day(opening)
        self._found.named_days.add(day)
        at_midnight = self._timed_ends and cells.get("end", "") not in ("", cells.get("start"))
        if own_date and (own_date.time or at_midnight or self._canonical):
            return day, self._times(opening, own_date.time or "00:00", cells, place)
        if parse_time_of_day(cells.get("start", "")) is not None:
            return day, self._times(opening, cells["start"], cells, place)
        return day, None

    def _day(self, moment: WrittenMoment) -> int:
        return self._days[moment.date]

    def _read_canonical(self, person: str, start: int, end: int, cells: Row, place: str) -> None:
        kind = words.fold(cells.get("kind", "shift"))
        if kind not in _KINDS:
            kind = "leave" if words.is_leave(kind) else re.sub(r"on[ _]?call", "on-call", kind)
        if kind not in _KINDS:
            raise InputError(f"unknown kind {quoted(cells['kind'])}", place=place, detail=choices(kind, _KINDS))
        if kind in ("period", "cycle"):
            self._found.set_period(person, Period(start, end, kind == "cycle"), place)
        else:
            self._found.entries[person].append(Entry(start, end, Kind(kind), self._work(cells, place) or 0, place))

    def _read_untimed(self, person: str, day: int, cells: Row, place: str) -> None:
        """Read a row with no start time, for one day or several.

        It has a code, a range of times in one cell, or a word such as Leave.
        """
        text = self._untimed_text(cells, place)
        closing = parse_moment(cells.get("end", "")) or parse_moment(cells.get("end date", ""))
        if closing and self._day(closing) < day:
            raise InputError("the last day is before the first", place=place)
        last = day
        if closing:
            # In a list whose ends have times, a date alone is the midnight that starts it, so that day is not included.
            last = max(day, self._day(closing) - 1 if self._timed_ends else self._day(closing))
        sense = self._collector.sense(text, day % 7)
        if last == day + 1 and sense and any(part.start + part.length > DAY for part in sense.meaning):
            last = day  # the end date of a night shift
        if last > day and not self._timed_ends:
            self._found.assume("An end date with no time was taken as the last day, included.")
        self._collector.add_days(person, range(day, last + 1), text, place)

    def _untimed_text(self, cells: Row, place: str) -> str:
        """Return the text that says what the duty is, in a row with no start time."""
        is_known = self._collector.is_known
        start = cells.get("start", "")
        if parse_moment(start):
            start = ""
        labels = [cells[job] for job in _LABELS if job in cells]
        if is_known(start) and not (words.is_off(start) and labels):
            return start
        if start and (re.search(r"\d", start) or not labels):
            self._clock(start, "start", place)
        if parse_time_of_day(cells.get("end", "")) is not None or not (labels or "times" in cells):
            raise InputError("the start time is missing", place=place)
        if "times" in cells:
            labels = [*(f"{label}\n{cells['times']}" for label in labels[:1]), cells["times"]]
            return next(filter(is_known, labels), cells["times"])
        return next(filter(is_known, labels), labels[0])

    def _times(self, opening: WrittenMoment, start_text: str, cells: Row, place: str) -> tuple[int, int]:
        """Return the minutes at which a row's duty starts and ends."""
        midnight = self._day(opening) * DAY
        start = midnight + self._clock(start_text, "start", place, latest=DAY if opening.time else 2 * DAY)
        own_date = parse_moment(cells.get("end", ""))
        closing = own_date or parse_moment(cells.get("end date", ""))
        if own_date:
            end = self._day(own_date) * DAY + self._clock(own_date.time or "00:00", "end", place, latest=DAY)
        elif "end" not in cells:
            end = start + (parse_length(cells.get("length", "")) or 0)
            if end == start:
                raise InputError("the end is missing", place=place)
        elif self._canonical:
            raise InputError(f"the end {quoted(cells['end'])} is not a date and time", place=place)
        elif closing and self._day(closing) != self._day(opening):
            clock = self._clock(cells["end"], "end", place)
            if self._day(closing) > self._day(opening) + 1 and clock > start - midnight:
                self._doubts["range"] = (
                    "{place} runs over several days, and was read as one unbroken duty. "
                    "If it means those hours on each day, give each day a row."
                )
            if self._day(closing) == self._day(opening) + 1:
                clock %= DAY
            end = self._day(closing) * DAY + clock
        else:
            start, end = (midnight + minutes for minutes in self._range(start_text, cells["end"], place))
        return self._local(start, opening.offset), self._local(end, (closing or opening).offset)

    def _range(self, start: str, end: str, place: str) -> tuple[int, int]:
        self._clock(end, "end", place)
        times = range_between(start, end)
        if times is None:
            raise InputError(f"the end {quoted(end)} is not after the start {quoted(start)}", place=place)
        if times.guessed:
            self._doubts["am or pm"] = (
                "Times such as those of {place} do not say am or pm, so check that they were read correctly."
            )
        return times.start, times.start + times.length

    def _clock(self, text: str, what: str, place: str, latest: int = 2 * DAY) -> int:
        minutes = parse_time_of_day(text)
        if minutes is None or minutes > latest:
            raise InputError(f"the {what} {quoted(text)} is not a time", place=place, detail="Write it like 08:30.")
        return minutes

    def _local(self, minute: int, offset: int | None) -> int:
        """Convert a time that has an offset from UTC to the rota's time zone, or warn if no zone was given."""
        zone = self._collector.options.timezone
        if offset is None:
            return minute
        if not zone:
            self._found.warn(
                Message(
                    "Some times have an offset from UTC, which was ignored. To turn them into local times, set ",
                    Setting.TIMEZONE,
                    ".",
                )
            )
            return minute
        moment = to_datetime(minute).replace(tzinfo=timezone(timedelta(minutes=offset)))
        return to_minute(moment.astimezone(zone_named(zone)))

    def _work(self, cells: Row, place: str) -> int | None:
        if "work" not in cells:
            return None
        text = cells["work"]
        minutes = parse_work(text)
        if minutes is None or (text.isdigit() and 0 < minutes <= 24):
            raise InputError(f"the expected work {quoted(text)} is unclear; write it like 4h or 4h30m", place=place)
        if text.isdigit() and minutes:
            self._found.assume(WORK_IN_MINUTES)
        return minutes
