"""A rota laid out in elapsed time, with the look-ups that measures need."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property
from itertools import accumulate, groupby, repeat
from operator import sub

from rotaproof.language.tree import ENDLESS, Stream, Times
from rotaproof.rota import Kind, Rota
from rotaproof.rota.clock import clock_for
from rotaproof.rota.times import DAY

Pair = tuple[int, int]


class Items:
    """Intervals in order of their starts, which are kept as two lists so that they can be bisected.

    >>> shifts = Items.of([(0, 60), (100, 130)])
    >>> shifts.minutes_between([30, 0], [110, 200])
    [40, 90]
    """

    def __init__(self, starts: list[int], ends: list[int]) -> None:
        self.starts = starts
        self.ends = ends

    @staticmethod
    def of(pairs: Sequence[Pair]) -> "Items":
        """Make the items from (start, end) pairs that are in order."""
        return Items([start for start, _ in pairs], [end for _, end in pairs])

    @property
    def edges(self) -> tuple[list[int], list[int]]:
        """The list of starts and the list of ends."""
        return self.starts, self.ends

    @cached_property
    def _ramps(self) -> tuple[list[int], list[int], list[int]]:
        """The edges in order, and the slope and offset after each: the minutes up to `at` are slope * at - offset."""
        edges, count = [*self.starts, *self.ends], len(self.starts)
        order = sorted(range(2 * count), key=edges.__getitem__)
        slopes = accumulate([1 if index < count else -1 for index in order], initial=0)
        offsets = accumulate([edges[index] if index < count else -edges[index] for index in order], initial=0)
        return sorted(edges), list(slopes), list(offsets)

    def minutes_before(self, moments: Iterable[int]) -> list[int]:
        """Return, for each moment, the minutes of all the items up to it. Where items overlap, each counts."""
        edges, slopes, offsets = self._ramps
        return [slopes[(passed := bisect_right(edges, at))] * at - offsets[passed] for at in moments]

    def minutes_between(self, starts: list[int], ends: list[int]) -> list[int]:
        """Return the minutes of the items that lie inside each interval."""
        if not self.starts or not starts:
            return [0] * len(starts)
        return _growth(self.minutes_before, starts, ends)

    def full_length_between(self, starts: list[int], ends: list[int]) -> list[int]:
        """Return the total length of the items that start in each interval, wherever they end."""
        inside = (
            slice(bisect_left(self.starts, start), bisect_left(self.starts, end))
            for start, end in zip(starts, ends, strict=True)
        )
        return [sum(self.ends[each]) - sum(self.starts[each]) for each in inside]

    def started_between(self, starts: list[int], ends: list[int]) -> list[int]:
        """Count the items that start in each interval."""
        if not self.starts or not starts:
            return [0] * len(starts)
        return _growth(lambda moments: list(map(bisect_left, repeat(self.starts), moments)), starts, ends)


def _growth(totals: Callable[[list[int]], list[int]], starts: list[int], ends: list[int]) -> list[int]:
    """Return how much a running total grows over each interval."""
    before = totals(starts)
    # A window that opens at one midnight closes at a later one, whose total is then known already.
    lag = bisect_left(starts, ends[0])
    shared = len(starts) - lag
    after = before[lag:] + totals(ends[shared:]) if starts[lag:] == ends[:shared] else totals(ends)
    return list(map(sub, after, before))


def merged(pairs: Iterable[Pair]) -> list[Pair]:
    """Merge the intervals that touch or overlap. They must be in order of their starts.

    >>> merged([(0, 60), (60, 90), (100, 130)])
    [(0, 90), (100, 130)]
    """
    result: list[Pair] = []
    reached = -ENDLESS
    for start, end in pairs:
        if start > reached:
            result.append((start, end))
            reached = end
        elif end > reached:
            result[-1] = (result[-1][0], end)
            reached = end
    return result


class Timeline:
    """A rota's streams of shifts, on-call and leave.

    Every time here is an instant, so that a difference is elapsed time. A cycle is laid out for turns `first` to
    `last`.
    """

    def __init__(self, rota: Rota, first: int = 0, last: int = 0) -> None:
        self.rota = rota
        entries = rota.entries
        earliest, latest = rota.start, rota.end
        if entries:
            earliest, latest = min(earliest, entries[0].start), max(latest, entries[-1].end)
        self.clock = clock_for(
            rota.timezone, earliest + first * rota.cycle - 400 * DAY, latest + last * rota.cycle + 400 * DAY
        )
        self.start, self.end = self.clock.instant(rota.start), self.clock.instant(rota.end)
        offsets = [turn * rota.length for turn in range(first, last + 1)] if rota.repeats else [0]

        def laid_out(kind: Kind) -> list[Pair]:
            pairs = [(entry.start, entry.end) for entry in entries if entry.kind is kind]
            if rota.repeats:
                pairs = [(start + offset, end + offset) for offset in offsets for start, end in pairs]
            if not self.clock.changes:
                return pairs
            instant = self.clock.instant
            return [(instant(start), instant(end)) for start, end in pairs]

        shifts, on_call = merged(laid_out(Kind.SHIFT)), laid_out(Kind.ON_CALL)
        self.streams = dict.fromkeys((Stream.SHIFT, Stream.EITHER, Stream.DUTY, Stream.WORK), Items.of(shifts))
        self.streams[Stream.ON_CALL] = self.streams[Stream.JOINED_ON_CALL] = Items.of(on_call)
        self.streams[Stream.LEAVE] = Items.of(merged(laid_out(Kind.LEAVE)))
        if on_call:
            either = sorted([*shifts, *on_call])
            expected = [entry.work for entry in entries if entry.kind is Kind.ON_CALL] * len(offsets)
            work = [(start, start + minutes) for (start, _), minutes in zip(on_call, expected, strict=True) if minutes]
            by_day = groupby(on_call, key=lambda pair: self.clock.wall(pair[0]) // DAY)
            self.streams[Stream.JOINED_ON_CALL] = Items.of([pair for _, day in by_day for pair in merged(day)])
            self.streams[Stream.EITHER] = Items.of(either)
            self.streams[Stream.DUTY] = Items.of(merged(either))
            self.streams[Stream.WORK] = Items.of(sorted([*shifts, *work]))
        self.duty = self.streams[Stream.DUTY]
        self.leave = self.streams[Stream.LEAVE]
        self._start_days: dict[tuple[Items, int], list[int]] = {}

    def within(self, minutes: range) -> "Timeline":
        """Return the same entries in only this part of the period, by the wall clock."""
        shorter = copy(self)
        shorter.rota = self.rota.within(minutes)
        shorter.start, shorter.end = self.instants([minutes.start, minutes.stop])
        vars(shorter).pop("extended_end", None)
        return shorter

    @cached_property
    def extended_end(self) -> int:
        """The end of the period, or of the duty that overhangs it."""
        last = bisect_right(self.duty.starts, self.end - 1)
        if not last:
            return self.end
        return max(self.end, self.duty.ends[last - 1])

    def wall_times(self, instants: list[int]) -> list[int]:
        """Convert instants to wall-clock times."""
        if not self.clock.changes:
            return instants
        return [self.clock.wall(instant) for instant in instants]

    def instants(self, walls: list[int]) -> list[int]:
        """Convert wall-clock times to instants."""
        if not self.clock.changes:
            return walls
        return [self.clock.instant(wall) for wall in walls]

    def days(self, instants: list[int], offset: int = 0) -> list[int]:
        """Return the day of each instant, where each day begins `offset` minutes after midnight."""
        return [(wall - offset) // DAY for wall in self.wall_times(instants)]

    def start_days(self, items: Items, offset: int) -> list[int]:
        """Return the day on which each item starts, where each day begins `offset` minutes after midnight."""
        if (days := self._start_days.get((items, offset))) is None:
            days = self._start_days[items, offset] = self.days(items.starts, offset)
        return days

    def midnight(self, day: int) -> int:
        """Return the instant at which a day begins."""
        return self.clock.instant(day * DAY)

    def windows(self, times: Times, start: int, end: int) -> Items:
        """Return every window of the clock that reaches into an interval, and perhaps one more on either side."""
        opens = times.openings(self.clock.wall(start), self.clock.wall(end))
        return Items(self.instants(opens), self.instants([wall + times.length for wall in opens]))

    def whole_days(self, start: int, end: int) -> range:
        """Return the calendar days that lie wholly inside an interval."""
        return range(-(-self.clock.wall(start) // DAY), self.clock.wall(end) // DAY)

    def days_touched(self, items: Items) -> list[int]:
        """List, in order, the days that hold any part of any of the items."""
        firsts, lasts = self.days(items.starts), self.days([end - 1 for end in items.ends])
        return sorted({*firsts, *(day for a, b in zip(firsts, lasts, strict=True) if b > a for day in range(a, b + 1))})

    @cached_property
    def duty_days(self) -> list[int]:
        """The days that hold any duty, in order."""
        return self.days_touched(self.duty)

    @cached_property
    def leave_days(self) -> list[int]:
        """The days that are leave from midnight to midnight, in order."""
        return [day for days in map(self.whole_days, self.leave.starts, self.leave.ends) for day in days]

    @cached_property
    def leave_weeks(self) -> Items:
        """The weeks, from Monday, that hold any leave."""
        mondays = dict.fromkeys(day - day % 7 for day in self.days_touched(self.leave))
        return Items([self.midnight(day) for day in mondays], [self.midnight(day + 7) for day in mondays])

    def next_duty(self, moments: list[int]) -> list[int | None]:
        """Return, for each moment, the first moment of duty at or after it, or None if there is no more duty."""
        starts, ends = self.duty.starts, self.duty.ends
        count = len(starts)
        found: list[int | None] = []
        for at in moments:
            index = bisect_right(ends, at)
            if index == count:
                found.append(None)
            else:
                found.append(starts[index] if starts[index] > at else at)
        return found

    def rests(self, starts: list[int], ends: list[int], *, without_leave: bool) -> list[list[int]]:
        """Return, for each interval, the lengths of the times off duty inside it, shortest first."""
        duty = self.duty
        edges = duty.starts, duty.ends, starts, ends
        duty_starts, duty_ends, opens, closes = map(self.stopping_for_leave, edges) if without_leave else edges
        gaps = list(map(sub, duty_starts[1:], duty_ends))
        found = []
        for start, end, since, to in zip(starts, ends, opens, closes, strict=True):
            first, last = bisect_right(duty.ends, start), bisect_left(duty.starts, end) - 1
            if first > last:
                lengths = [to - since]
            else:
                lengths = sorted([duty_starts[first] - since, *gaps[first:last], to - duty_ends[last]])
            found.append(lengths[bisect_right(lengths, 0) :])
        return found

    def rests_of_cycle(self, start: int, end: int, *, without_leave: bool) -> list[int]:
        """Return the full length of each rest that begins in one turn of a cycle, shortest first."""
        duty = self.duty
        if duty.starts:
            first, last = bisect_right(duty.ends, start), bisect_right(duty.ends, end)
            opens, closes = duty.ends[first:last], duty.starts[first + 1 : last + 1]
        else:
            opens, closes = [start], [end]
        if without_leave:
            opens, closes = self.stopping_for_leave(opens), self.stopping_for_leave(closes)
        return sorted(map(sub, closes, opens))

    def stopping_for_leave(self, moments: list[int]) -> list[int]:
        """Convert each moment to its time on a clock that stops during leave."""
        if not self.leave.starts:
            return moments
        return list(map(sub, moments, self.leave.minutes_before(moments)))
