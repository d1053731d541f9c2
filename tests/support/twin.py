"""The evaluator's slow twin: the docstrings of tree.py, put to a rota that is written out minute by minute.

It shares no code with the evaluator or the clock. Times are positions in the written-out minutes.
"""

import re
from dataclasses import replace
from datetime import UTC, timedelta
from fractions import Fraction
from functools import cache
from itertools import accumulate, groupby
from math import ceil, lcm
from typing import NamedTuple
from zoneinfo import ZoneInfo

from rotaproof.language import analysis, tree
from rotaproof.language.tree import ENDLESS, Stream
from rotaproof.rota import Entry, Kind
from rotaproof.rota.times import DAY, WEEK, to_datetime, to_minute

_REMEMBERED = (
    *("position", "members", "running_total", "running_count", "leave_days", "made_up", "marked"),
    *("working_leave", "working_leave_days"),
)


class Interval(NamedTuple):
    """One interval of a scope, as positions in the written-out minutes."""

    start: int
    end: int
    days: tuple = ()  # of a run
    endless: bool = False
    alone: bool = False  # an item, measured for its class or for a total


def wall_clock(first, last, timezone):
    """What the clock shows in each minute that passes."""
    if not timezone:
        return range(first, last)
    zone = ZoneInfo(timezone)
    opening = to_datetime(first).replace(tzinfo=zone).astimezone(UTC)
    hours = (to_minute((opening + timedelta(hours=hour)).astimezone(zone)) for hour in range((last - first) // 60))
    return [minute for hour in hours for minute in range(hour, hour + 60)]


def unbroken(minutes):
    """Return the start and end of each unbroken run of marked minutes."""
    return [match.span() for match in re.finditer(b"\1+", minutes)]


class Twin:
    """One clause on one rota."""

    def __init__(self, rota, clause):
        if clause.as_worked:
            calls = [each for each in rota.entries if each.kind is Kind.ON_CALL]
            work = [Entry(each.start, each.start + each.work) for each in calls if each.work]
            rota = replace(rota, entries=(*(each for each in rota.entries if each not in calls), *work))
        self.rota, self.clause, self.scope = rota, clause, clause.scope
        self.is_whole_cycle = rota.repeats and isinstance(self.scope, tree.Whole)
        for name in _REMEMBERED:
            setattr(self, name, cache(getattr(self, name)))
        self.turn = self._turn()
        margin = 2 * analysis.scope_length(self.scope) + 2 * WEEK
        if rota.repeats:
            stopped = getattr(self.scope, "without_leave", False) and isinstance(self.scope, tree.Span)
            behind, ahead = 2 * self.turn + WEEK, 5 * self.turn + margin * (6 if stopped else 1)
            entries = rota.turns(-behind // rota.length, ahead // rota.length)
        else:
            entries, margin = rota.entries, margin + rota.length
        first = (min([rota.start, *(entry.start for entry in entries)]) - margin) // DAY * DAY
        last = (max([rota.end, *(entry.end for entry in entries)]) + margin) // DAY * DAY
        self.wall = wall_clock(first, last, rota.timezone)
        self._write_out(entries)
        self.start, self.end = self.position(rota.start), self.position(rota.start + self.turn)
        self.last = self.end  # blocks and windows go on until overhanging duty ends
        while not rota.repeats and self.duty[self.last - 1] and self.duty[self.last]:
            self.last += 1

    def _turn(self):
        """Enough of a cycle to meet every weekday and block; no more than the rule needs where the amount shows."""
        length = self.rota.length
        if not self.rota.repeats:
            return length
        amount_shows = isinstance(self.scope, tree.Whole | tree.Run | tree.Stretch) or self.rota.timezone
        week = 1 if amount_shows and not analysis.uses_weekdays(self.clause) else WEEK
        return lcm(length, week, self.scope.days * DAY if isinstance(self.scope, tree.Block) else 1)

    def _write_out(self, entries):
        marks = {kind: bytearray(len(self.wall)) for kind in (*Kind, "duty")}
        on_call, work = [], []
        for entry in entries:
            start, end = self.position(entry.start), self.position(entry.end)
            marks[entry.kind][start:end] = b"\1" * (end - start)
            if entry.kind is not Kind.LEAVE:
                marks["duty"][start:end] = b"\1" * (end - start)
            if entry.kind is Kind.ON_CALL and end > start:
                on_call.append((start, end))
                if entry.work:
                    work.append((start, start + entry.work))
        self.duty, self.leave, shifts = marks["duty"], marks[Kind.LEAVE], unbroken(marks[Kind.SHIFT])
        self.items = {
            Stream.DUTY: unbroken(self.duty),
            Stream.SHIFT: shifts,
            Stream.ON_CALL: sorted(on_call),
            Stream.JOINED_ON_CALL: self._joined_by_day(on_call),
            Stream.EITHER: sorted(shifts + on_call),
            Stream.WORK: sorted(shifts + work),
            Stream.LEAVE: unbroken(self.leave),
        }

    def _joined_by_day(self, on_call):
        days = {}
        for start, end in on_call:
            days.setdefault(self.day(start), bytearray(len(self.wall)))[start:end] = b"\1" * (end - start)
        return sorted(pair for minutes in days.values() for pair in unbroken(minutes))

    def position(self, wall):
        """The first minute in which the clock shows this time or a later one."""
        guess = wall - self.wall[0]
        return next(at for at in range(max(0, guess - 60), guess + 61) if self.wall[at] >= wall)

    def day(self, at, offset=0):
        """Return the day of a position, where each day begins `offset` minutes after midnight."""
        return (self.wall[at] - offset) // DAY

    def calendar_day(self, day):
        """Return the positions at which a day starts and ends."""
        return self.position(day * DAY), self.position((day + 1) * DAY)

    def members(self, items):
        """Return the start and end of each item of a kind."""
        return [pair for pair in self.items[items.stream] if self.holds(items.where, Interval(*pair, alone=True))]

    # Verdicts.

    def failures(self):
        """The intervals in which the clause fails."""
        return [each for each in self.applicable() if not self.holds(self.clause.body, each)]

    def applicable(self):
        """Return the intervals that belong to the period and meet the clause's `where`."""
        return [each for each in self.intervals() if self.belongs(each) and self.holds(self.clause.where, each)]

    def belongs(self, interval):
        """Whether the interval, or what the clause looks at after it, reaches into the period."""
        start, end = interval.start, interval.end
        if isinstance(self.scope, tree.Block):
            return True
        if self.rota.repeats:
            return self.start <= start < self.end
        if isinstance(self.scope, tree.Gap):  # with the shifts on either side
            return start <= self.last and end >= self.start
        used = {type(measure) for part in (self.clause.where, self.clause.body) for measure in analysis.measures(part)}
        if used & {tree.RestAfter, tree.NextIs, tree.DaysToNext}:
            end = max(end, self.duty.find(1, end) + 1)
        if tree.NextDay in used:
            end = max(end, self.calendar_day(self.day(start) + 1)[1])
        return start < self.last and end > self.start

    def holds(self, condition, interval):
        """Check whether a condition holds of an interval."""
        if isinstance(condition, tree.Compare):
            return self.value(condition.slack, interval) >= 0
        return (all if isinstance(condition, tree.All) else any)(self.holds(part, interval) for part in condition.of)

    def value(self, linear, interval):
        """Return the value of a sum for an interval."""
        total = _plain(linear.constant)
        for measure, factor in linear.multiples:
            value = self.measure(measure, interval)
            if interval.endless and isinstance(
                measure, tree.Length | tree.Amount | tree.RunCount | tree.Count | tree.RunDays
            ):
                value *= ENDLESS
            total += _plain(factor) * value
        return total

    # Scopes.

    def intervals(self):
        """Return every interval of the clause's scope, including some outside the period."""
        duty = self.items[Stream.DUTY]
        match self.scope:
            case tree.Whole():
                return [Interval(self.start, self.end)]
            case tree.Each(items):
                return [Interval(*pair) for pair in self.members(items)]
            case tree.Gap(stream):
                items = self.items[stream]
                return [Interval(items[index - 1][1], items[index][0]) for index in range(1, len(items))]
            case tree.Stretch(rest, without_leave):
                stretches = []
                for start, end in duty:
                    if stretches and self.counted(stretches[-1].end, start, without_leave) < rest:
                        start = stretches.pop().start
                    stretches.append(Interval(start, end))
                return self.or_endless(stretches)
            case tree.Span(length, without_leave):
                starts = [start for start, _ in duty if start < self.last]
                ends = [
                    next((e for _, e in duty if e > s and self.counted(s, e, without_leave) >= length), 0)
                    for s in starts
                ]
                return [Interval(start, end) for start, end in zip(starts, ends, strict=True) if end]
            case tree.Run():
                return self.or_endless(self.runs())
            case tree.Rolling(length):
                return [Interval(start, start + length) for start in range(self.start - length, self.last)]
            case tree.Window(days, weekday):
                firsts = range(self.day(self.start) - days, self.day(self.last) + 1)
                return [self.days_from(day * DAY, days) for day in firsts if weekday in (None, day % 7)]
            case tree.Block(days, from_monday):
                first = self.rota.start // WEEK * WEEK if from_monday else self.rota.start
                return [self.days_from(wall, days) for wall in range(first, self.wall[self.last], days * DAY)]

    def days_from(self, wall, days):
        """Return the interval of so many days from a wall-clock time."""
        return Interval(self.position(wall), self.position(wall + days * DAY))

    def runs(self):
        """Return the runs of the scope's items on consecutive days."""
        items, on_day = self.scope.items, {}
        for start, end in self.members(items):
            first = self.day(start, items.day_offset)
            for day in range(first, (self.day(end - 1) if self.scope.touched else first) + 1):
                on_day.setdefault(day, []).append((start, end))
        runs = []
        for _, numbered in groupby(enumerate(sorted(on_day)), lambda pair: pair[1] - pair[0]):
            days = tuple(day for _, day in numbered)
            starts, ends = zip(*(pair for day in days for pair in on_day[day]), strict=True)
            runs.append(Interval(min(starts), max(ends), days))
        return runs

    def or_endless(self, intervals):
        """In a cycle, one that outlasts two turns goes on for ever. One turn then stands for it."""
        if self.rota.repeats and any(each.start < self.start - self.turn and each.end > self.end for each in intervals):
            return [Interval(self.start, self.end, tuple(range(self.day(self.start), self.day(self.end))), True)]
        return intervals

    # Measures.

    def days_to_count(self, start, end):
        """Return the whole days of an interval. For a whole cycle, they are one turn from a Monday."""
        if not self.is_whole_cycle:
            return self.whole_days(start, end)
        monday = self.day(start) // 7 * 7
        return range(monday, monday + self.turn // DAY)

    def measure(self, measure, interval):
        """Return the value of a measure for an interval."""
        start, end = interval.start, interval.end
        match measure:
            case tree.Amount(stream):
                if isinstance(self.scope, tree.Whole) and stream is not Stream.LEAVE and not interval.alone:
                    return sum(to - since for since, to in self.items[stream] if start <= since < end)
                return self.amount(stream, start, end)
            case tree.During(stream, times):
                if isinstance(self.scope, tree.Whole) and not interval.alone:
                    parts = [(since, to) for since, to in self.items[stream] if start <= since < end]
                else:
                    parts = [(max(start, since), min(end, to)) for since, to in self.items[stream]]
                return sum(self.marked(times).count(1, since, to) for since, to in parts)
            case tree.Occasions(times, items, by_start):
                members = self.members(items) if items else ()
                held = [range(at, at + 1 if by_start else to) for at, to in members]
                return sum(
                    not items or any(range(max(opens, each.start), min(closes, each.stop)) for each in held)
                    for opens, closes in self.windows(times)
                    if start <= opens < end
                )
            case tree.Total(items, each):
                starting = (Interval(*pair, alone=True) for pair in self.members(items) if start <= pair[0] < end)
                return sum(max(0, self.value(each, item)) for item in starting)
            case tree.Length():
                return end - start
            case tree.CalendarLength():
                return self.wall[end] - self.wall[start]
            case tree.InPeriod(inner):
                overhangs = isinstance(inner, tree.Amount | tree.During) and inner.stream is not Stream.LEAVE
                last = self.last if overhangs else self.end
                return self.measure(inner, Interval(start, end if self.rota.repeats else max(start, min(end, last))))
            case tree.InLeaveWeeks(inner):
                weeks = (self.days_from(week * WEEK, 7) for week in range(self.day(start) // 7, self.day(end) // 7 + 1))
                parts = (Interval(max(start, a), min(end, b)) for a, b, *_ in weeks if 1 in self.leave[a:b])
                return sum(self.measure(inner, part) for part in parts if part.start < part.end)
            case tree.Count(items):
                return self.running_count(items)[end] - self.running_count(items)[start]
            case tree.LeaveDays(cap):
                return self.leave_days(self.days_to_count(start, end), cap)
            case tree.WorkingLeaveDays(cap, least):
                return self.working_leave_days(self.days_to_count(start, end), cap, least)
            case tree.MakeUpWork(cap) | tree.NotMadeUp(cap):
                owed, work = self.leave_days(self.days_to_count(start, end), cap), []
                if owed and not self.is_whole_cycle:
                    work = self.made_up(self.whole_days(end, end + end - start), owed)
                return sum(work) if isinstance(measure, tree.MakeUpWork) else owed - len(work)
            case tree.RotaLength():
                return ENDLESS if self.rota.repeats else self.rota.length
            case tree.Larger(first, second):
                return max(self.value(first, interval), self.value(second, interval))
            case tree.RoundedUp(dividend, divisor):
                return ceil(Fraction(self.value(dividend, interval), divisor))
            case tree.RunCount(items):
                return sum(self.day(at, self.scope.items.day_offset) in interval.days for at, _ in self.members(items))
            case tree.RunDays():
                return len(interval.days)
            case tree.Rest(rank, without_leave):
                lengths = [self.counted(since, to, without_leave) for since, to in self.rests(start, end)]
                return sorted([0, 0, *lengths])[-rank]
            case tree.FreePeriods(length):
                return sum(self.duty.count(bytes(length), since, to) for since, to in self.rests(start, end))
            case tree.FreeDays():
                return sum(not self.duty.count(1, *self.calendar_day(day)) for day in self.days_to_count(start, end))
            case tree.Weekends(worked):
                return sum(not worked or 1 in self.duty[since:to] for since, to, *_ in self.weekends(start, end))
            case tree.RestAfter():
                following = end if interval.endless else self.duty.find(1, end)
                return ENDLESS if following < 0 else following - end
            case tree.ClockTime(is_end):
                return self.wall[end if is_end else start] - self.day(start) * DAY
            case tree.Weekday():
                return to_datetime(self.wall[start]).weekday()
            case tree.Within(opens, length, every):
                openings = range(self.wall[start] // every * every + opens - every, self.wall[end] + 61, every)
                windows = [(self.position(wall), self.position(wall + length)) for wall in openings]
                return max(len(range(max(start, since), min(end, to))) for since, to in windows)
            case tree.NextDay(inner):
                since, to = self.calendar_day(self.day(start) + 1)
                if isinstance(inner, tree.Amount):
                    return self.amount(inner.stream, since, to)
                if isinstance(inner, tree.FullLength):
                    return sum(until - at for at, until in self.members(inner.items) if since <= at < to)
                return sum(since <= at < to for at, _ in self.members(inner.items))
            case tree.DaysToNext(items):
                following = next((at for at, _ in self.members(items) if at >= end), None)
                if following is None:
                    return ENDLESS
                return self.day(following, items.day_offset) - self.day(start, items.day_offset)
            case tree.NextIs(items):
                return int(self.duty.find(1, end) in [at for at, _ in self.members(items)])

    def windows(self, times):
        """Return the start and end of each window of the clock in the written-out minutes."""
        days = range(self.day(0) + 1, self.day(-1) - 8)
        walls = (
            day * DAY + at % DAY for day in days for at in times.opens if (day - at // DAY) * DAY % times.every == 0
        )
        return [(self.position(wall), self.position(wall + times.length)) for wall in walls]

    def marked(self, times):
        """Return a byte for each minute, which is 1 inside the windows."""
        minutes = bytearray(len(self.wall))
        for opens, closes in self.windows(times):
            minutes[opens:closes] = b"\1" * (closes - opens)
        return minutes

    def counted(self, start, end, without_leave):
        """Count the minutes between two positions, leaving out leave if asked."""
        return self.leave.count(0, start, end) if without_leave else end - start

    def rests(self, start, end):
        """Return the start and end of each time off duty in an interval. A whole cycle's rests are given in full."""
        if self.is_whole_cycle and 1 in self.duty:
            return [each.span() for each in re.finditer(b"\0+", self.duty) if start < each.start() <= end]
        return [(start + each.start(), start + each.end()) for each in re.finditer(b"\0+", self.duty[start:end])]

    def amount(self, stream, start, end):
        """Count the minutes of a stream between two positions."""
        if not isinstance(self.scope, tree.Rolling):
            return sum(len(range(max(start, since), min(end, to))) for since, to in self.items[stream])
        return self.running_total(stream)[end] - self.running_total(stream)[start]

    def running_total(self, stream):
        """Return the minutes of a stream up to each position."""
        layers = [0] * len(self.wall)
        for start, end in self.items[stream]:
            layers[start:end] = [depth + 1 for depth in layers[start:end]]
        return [0, *accumulate(layers)]

    def running_count(self, items):
        """Return how many items have started before each position."""
        starting = [0] * len(self.wall)
        for start, _ in self.members(items):
            starting[start] += 1
        return [0, *accumulate(starting)]

    def whole_days(self, start, end):
        """Return the days that lie wholly between two positions."""
        return range(self.day(start - 1) + 1, self.day(end))

    def leave_days(self, days, cap):
        """Count the days that are all leave, up to `cap` in each week."""
        away = [day for day in days if not self.leave.count(0, *self.calendar_day(day))]
        return sum(min(cap, len(list(week))) for _, week in groupby(away, lambda day: day // 7))

    def working_leave_days(self, days, cap, least):
        """Count the days of leave that stand in for work, up to `cap` in each week."""
        away = [day for day in days if day in self.working_leave(day // 7, cap, least)]
        return sum(min(cap, len(list(week))) for _, week in groupby(away, lambda day: day // 7))

    def working_leave(self, week, cap, least):
        """Return the days of one week whose leave stands in for work."""
        days = range(7 * week, 7 * week + 7)
        worked = {self.day(start) for start, _ in self.items[Stream.EITHER]}.intersection(days)
        counted = {day for day in days[:5] if self.is_day_of_leave(day, least)}
        for day in days[5:]:
            if self.is_day_of_leave(day, least) and len(worked | counted) < cap:
                counted.add(day)
        return counted

    def is_day_of_leave(self, day, least):
        """Check whether a day is all leave or, with a `least`, is not worked and has that much leave."""
        if not least:
            return not self.leave.count(0, *self.calendar_day(day))
        if any(self.day(start) == day for start, _ in self.items[Stream.EITHER]):
            return False
        for start, end in self.items[Stream.LEAVE]:
            since, until = self.wall[start], self.wall[end]
            held = {each: min(until, (each + 1) * DAY) - max(since, each * DAY) for each in (day, day + 1)}
            last_day = (until - 1) // DAY
            if since // DAY < last_day and until - last_day * DAY <= DAY // 2:
                held[last_day - 1] = held.get(last_day - 1, 0) + held.pop(last_day, 0)
            if held.get(day, 0) >= least:
                return True
        return False

    def made_up(self, days, owed):
        """Return the work on each of the first `owed` days worked."""
        return list(filter(None, (self.amount(Stream.WORK, *self.calendar_day(day)) for day in days)))[:owed]

    def weekends(self, start, end):
        """Return the weekends that overlap an interval or, in a whole cycle, start in it."""
        saturdays = [day for day in range(self.day(start) - 2, self.day(end) + 1) if day % 7 == 5]
        weekends = [self.days_from(day * DAY, 2) for day in saturdays]
        if self.is_whole_cycle:
            return [each for each in weekends if start <= each.start < end]
        return [each for each in weekends if each.start < end and each.end > start]


def _plain(fraction):
    """Whole numbers are far quicker to add."""
    return fraction.numerator if fraction.denominator == 1 else fraction
