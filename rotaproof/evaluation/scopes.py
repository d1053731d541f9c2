"""Finds the intervals that each scope yields on a timeline."""

from bisect import bisect_left
from itertools import accumulate, compress
from operator import sub
from weakref import proxy

from rotaproof.evaluation.measures import measure_column
from rotaproof.evaluation.table import Column, IntervalTable
from rotaproof.evaluation.timeline import Items, Timeline
from rotaproof.language import analysis, tree
from rotaproof.language.nodes import NodeKey
from rotaproof.language.tree import ALWAYS, Class, Clause, Scope, Stream
from rotaproof.rota.times import DAY, WEEK

_EVERY = {stream: tree.Each(tree.all_items(stream)) for stream in tree.ITEM_STREAMS}


class Scopes:
    """Makes the tables for one timeline, each only once. For a cycle, `turn` is how long the rules take to repeat."""

    def __init__(self, timeline: Timeline, turn: int = 0) -> None:
        self.timeline = timeline
        self.repeats = timeline.rota.repeats
        self.start = timeline.start
        self.end = timeline.clock.instant(timeline.rota.start + turn) if self.repeats else timeline.extended_end
        self._tables: dict[object, IntervalTable] = {}
        self._members: dict[NodeKey, Items] = {}
        self._alike: dict[tuple[Items, bytes], Items] = {}
        # Tables call back here. Were that a strong reference, each rota's tables would wait for the cycle collector.
        this = proxy(self)
        self._members_for_tables = lambda items: this.members(items)

    def table(self, clause: Clause) -> IntervalTable:
        """Return the table of the intervals that a clause's scope yields."""
        scope = clause.scope
        if isinstance(scope, tree.Each):
            return self._each(self.members(scope.items), scope)
        key: object = scope.key
        if isinstance(scope, tree.Rolling):
            key = key, analysis.breakpoints(clause.body)
        elif isinstance(scope, tree.Run):
            key = self.members(scope.items), scope.items.day_offset, scope.touched
        if (found := self._tables.get(key)) is None:
            found = self._tables[key] = self._make(clause)
        return found

    def members(self, items: Class) -> Items:
        """Return the items that are of a kind of shift.

        Readings of a term often pick out the same shifts. They then share one `Items`, and so share their tables.
        """
        if (found := self._members.get(items.key)) is None:
            found = stream = self.timeline.streams[items.stream]
            if stream.starts and items.where.key is not ALWAYS.key:
                picked = bytes(self._each(stream, _EVERY[items.stream]).holds(items.where))
                if (found := self._alike.get((stream, picked))) is None:
                    found = Items(list(compress(stream.starts, picked)), list(compress(stream.ends, picked)))
                    self._alike[stream, picked] = found
            self._members[items.key] = found
        return found

    def _each(self, items: Items, scope: tree.Each) -> IntervalTable:
        if (table := self._tables.get(items)) is None:
            table = self._tables[items] = self._table(scope, items.starts, items.ends)
        return table

    def _table(self, scope: Scope, starts: Column, ends: Column) -> IntervalTable:
        return IntervalTable(self.timeline, scope, starts, ends, measure_column, self._members_for_tables)

    def _make(self, clause: Clause) -> IntervalTable:
        scope, timeline = clause.scope, self.timeline
        match scope:
            case tree.Gap(stream):
                items = timeline.streams[stream]
                return self._table(scope, items.ends[:-1], items.starts[1:])
            case tree.Stretch():
                return self._stretches(scope)
            case tree.Span():
                return self._spans(scope)
            case tree.Run():
                return self._runs(scope)
            case tree.Rolling(length):
                starts = self.rolling_starts(length, analysis.breakpoints(clause.body))
                return self._table(scope, starts, [start + length for start in starts])
            case tree.Window() | tree.Block():
                opens = self._calendar_starts(scope)
                closes = [wall + scope.days * DAY for wall in opens]
                return self._table(scope, timeline.instants(opens), timeline.instants(closes))
        return self._table(scope, [self.start], [self.end if self.repeats else timeline.end])

    def _clock_times(self, moments: Column, without_leave: bool) -> Column:
        if not without_leave:
            return moments
        return self.timeline.stopping_for_leave(moments)

    def _stretches(self, scope: tree.Stretch) -> IntervalTable:
        duty = self.timeline.duty
        starts, ends = (self._clock_times(each, scope.without_leave) for each in (duty.starts, duty.ends))
        breaks = [index for index in range(1, len(starts)) if starts[index] - ends[index - 1] >= scope.rest]
        if not starts:
            return self._table(scope, [], [])
        table = self._table(scope, [duty.starts[i] for i in (0, *breaks)], [duty.ends[i - 1] for i in (*breaks, 0)])
        return self._or_endless(table)

    def _spans(self, scope: tree.Span) -> IntervalTable:
        duty = self.timeline.duty
        starts, ends = (self._clock_times(each, scope.without_leave) for each in (duty.starts, duty.ends))
        lasts = [last for start in starts if (last := bisect_left(ends, start + scope.length)) < len(ends)]
        return self._table(scope, duty.starts[: len(lasts)], [duty.ends[last] for last in lasts])

    def _runs(self, scope: tree.Run) -> IntervalTable:
        timeline, items = self.timeline, self.members(scope.items)
        if not items.starts:
            return self._table(scope, [], [])
        nested = bool(timeline.streams[Stream.ON_CALL].starts)  # only then can an item end before an earlier one
        reached = accumulate(items.ends, max) if nested else items.ends
        firsts = timeline.start_days(items, scope.items.day_offset)
        lasts = timeline.days([end - 1 for end in reached]) if scope.touched else firsts
        breaks = [index for index, days in enumerate(map(sub, firsts[1:], lasts), 1) if days > 1]
        opening, closing = [0, *breaks], [*breaks, len(firsts)]
        if nested:
            ends = [max(items.ends[first:last]) for first, last in zip(opening, closing, strict=True)]
        else:
            ends = [items.ends[index - 1] for index in closing]
        table = self._table(scope, [items.starts[index] for index in opening], ends)
        table.first_days = [firsts[index] for index in opening]
        table.last_days = [lasts[index - 1] for index in closing]
        return self._or_endless(table)

    def _or_endless(self, table: IntervalTable) -> IntervalTable:
        """Return the table or, if a cycle's run or stretch is under way but starts in no turn, one endless row."""
        if not self.repeats or any(self.start <= start < self.end for start in table.starts):
            return table
        if not any(start < self.end and end > self.start for start, end in zip(table.starts, table.ends, strict=True)):
            return table
        endless = self._table(table.scope, [self.start], [self.end])
        endless.endless = True
        first, after = self.timeline.days([self.start, self.end])
        endless.first_days, endless.last_days = [first], [after - 1]
        return endless

    def rolling_starts(self, length: int, points: analysis.Breakpoints) -> Column:
        """Return, in order, the starts at which a rolling window of this length has to be tried."""
        timeline = self.timeline
        first = self.start if self.repeats else self.start - length + 1
        last = self.end - 1
        if points.capped and not timeline.streams[Stream.ON_CALL].starts:
            edges, starts = [], list(timeline.streams[points.capped].starts)
        else:
            items = [timeline.streams[stream] for stream in points.streams]
            edges, starts = [edge for each in items for edge in (*each.starts, *each.ends)], []
        jumps = [start for counted in points.counted for start in self.members(counted).starts]
        if points.leave_days and timeline.leave.starts:
            jumps += [timeline.midnight(day) for day in range(first // DAY - 1, (last + 2 * length) // DAY + 2)]
            starts += [jump - 2 * length + step for jump in jumps for step in (-1, 0)]  # the reach of make-up work
        edges += [jump + step for jump in jumps for step in (-1, 0, 1)]
        starts += [first, last, *edges, *(edge - length for edge in edges)]
        starts = sorted(set(starts))
        return starts[bisect_left(starts, first) : bisect_left(starts, last + 1)]

    def _calendar_starts(self, scope: tree.Window | tree.Block) -> Column:
        """Return the wall-clock time at which each window or block opens."""
        start, end = self.timeline.rota.start, self.timeline.clock.wall(self.end)
        length = scope.days * DAY
        if isinstance(scope, tree.Block):
            if scope.from_monday:
                start -= start % WEEK
            return list(range(start, end, length))
        earliest = start if self.repeats else start - length + 1
        step, phase = DAY, 0
        if scope.weekday is not None:
            step, phase = WEEK, scope.weekday * DAY
        return list(range(earliest + (phase - earliest) % step, end, step))
