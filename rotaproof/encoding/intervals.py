"""Finds the intervals of each scope, such as gaps, runs and windows, and the condition under which each exists."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from rotaproof.encoding.item_lists import ItemList
from rotaproof.encoding.timeline import Timeline
from rotaproof.encoding.world import Slot
from rotaproof.language import analysis, tree
from rotaproof.language.tree import Class, Measure, Scope, Stream
from rotaproof.rota.times import DAY, WEEK
from rotaproof.solver.expressions import Bool, Int, high, key, low, total

Members = Callable[[Class], ItemList]


@dataclass(eq=False)
class Interval:
    """One interval that a clause may have to hold of. Its times mean something only if it `exists`."""

    scope: Scope
    exists: Bool
    start: Int
    end: Int
    slot: int | None = None  # the index of the slot that it starts with or, for a gap, follows
    day: int | None = None  # for a run, the day on which it starts
    runs: "Runs | None" = None
    gaps: list[tuple[int, Bool]] = field(default_factory=list)  # of a span: the slots whose gaps can be inside it
    endless: bool = False  # one turn of a run or stretch that goes on for ever
    values: dict[Measure, Int] = field(default_factory=dict)  # the measures that have been worked out so far


def is_whole_cycle(timeline: Timeline, interval: Interval) -> bool:
    """Return whether an interval is a whole cycle, whose measures must not depend on where it is cut."""
    return bool(timeline.turn) and isinstance(interval.scope, tree.Whole)


def each(timeline: Timeline, stream: Stream) -> list[Interval]:
    """Return an interval for each item of a stream, such as each shift, in the order of the slots."""
    scope = tree.Each(tree.all_items(stream))
    return [
        Interval(scope, item.present, item.start, item.end, i)
        for i, item in enumerate(timeline.item_list(stream).items)
    ]


def gaps(timeline: Timeline, scope: tree.Gap) -> Iterator[Interval]:
    """Yield the gap from each item of the scope's stream to the next."""
    joined = timeline.joined(scope.stream)
    for index, item in enumerate(joined.raw.items):
        if _in_turn(timeline, item.start) is not False:
            if timeline.fragment:
                exists, start = timeline.next_of(joined.raw, item.end)
            else:
                exists, start = joined.after(index)
            if timeline.fragment and index == len(joined.raw.items) - 1:  # what comes next, out of sight, may touch it
                exists = timeline.factory.both(exists, timeline.factory.less(item.end, start))
            yield Interval(scope, timeline.factory.both(joined.closes[index], exists), item.end, start, index)


def _in_turn(timeline: Timeline, moment: Int) -> Bool:
    """Return whether a moment is in the one turn of a cycle that is checked. With no cycle, every moment is."""
    if not timeline.turn:
        return True
    return timeline.factory.within(timeline.start, moment, timeline.end)


def _endless(timeline: Timeline, scope: Scope, any_item: Bool, opened: list[Interval]) -> Interval:
    """Return one turn of a run or stretch that never ends.

    It exists if there is an item, but none opens an interval.
    """
    factory = timeline.factory
    opens = factory.any(factory.both(each.exists, _in_turn(timeline, each.start)) for each in opened)
    return Interval(scope, factory.both(any_item, factory.no(opens)), timeline.start, timeline.end, endless=True)


def stretches(timeline: Timeline, scope: tree.Stretch) -> list[Interval]:
    """Return the stretches of duty, each of which lasts until the next rest that is as long as the scope asks."""
    factory, duty = timeline.factory, timeline.joined(Stream.DUTY)
    items = duty.raw.items
    if not items:
        return []
    breaks = []
    for index, item in enumerate(items):
        rest = timeline.elapsed(item.end, duty.after(index).start, without_leave=scope.without_leave)
        breaks.append(factory.both(duty.closes[index], factory.at_most(scope.rest, rest)))
    ends = [items[-1].end]
    if timeline.fragment:  # the last stretch may go on out of sight
        ends = [timeline.extended(items[-1].end, 1)]
    for index in range(len(items) - 2, -1, -1):
        ends.append(factory.case(breaks[index], items[index].end, ends[-1]))
    found = []
    rested: Bool = True
    for index, (item, end) in enumerate(zip(items, reversed(ends), strict=True)):
        start = item.start
        if timeline.fragment and index == 0:  # the first stretch may have begun out of sight
            start = timeline.extended(start, -1)
        if _in_turn(timeline, start) is not False:
            found.append(Interval(scope, factory.both(duty.opens[index], rested), start, end, index))
        rested = factory.choose(duty.closes[index], breaks[index], rested)
    if timeline.turn:
        found.append(_endless(timeline, scope, factory.any(item.present for item in items), found))
    return found


def spans(timeline: Timeline, scope: tree.Span) -> Iterator[Interval]:
    """Yield the span that opens with each duty period.

    It closes at the first end of a duty period by which the scope's length has passed.
    """
    factory, duty = timeline.factory, timeline.joined(Stream.DUTY)
    items = duty.raw.items
    # At the edges of a fragment a duty period may go on out of sight, so spans there are left unsaid or left open.
    first, seen = 0, len(items)
    if timeline.fragment:
        first, seen = 1, len(items) - 1
    first_close: list[tuple[Bool, Int]] = [(False, items[-1].end if items else 0)]
    for index in range(seen - 1, -1, -1):
        exists, end = first_close[-1]
        first_close.append(
            (factory.either(duty.closes[index], exists), factory.case(duty.closes[index], items[index].end, end))
        )
    first_close.reverse()
    for index in range(first, seen):
        start = items[index].start
        if duty.opens[index] is False or _in_turn(timeline, start) is False:
            continue
        reached = []
        sure = index
        while sure < seen:
            end = items[sure].end
            if (
                not (scope.without_leave and timeline.world.has_leave)
                and low(items[sure].start) >= high(start) + scope.length
            ):
                break
            reached.append(
                factory.at_most(scope.length, timeline.elapsed(start, end, without_leave=scope.without_leave))
            )
            sure += 1
            if reached[-1] is True and duty.closes[sure - 1] is True:
                break
        exists, end = first_close[sure]
        if timeline.fragment:
            long_enough = factory.at_most(
                scope.length, timeline.elapsed(start, items[-1].end, without_leave=scope.without_leave)
            )
            end = factory.case(exists, end, timeline.extended(items[-1].end, 1))
            exists = factory.either(
                exists, factory.both(items[-1].present, factory.either(long_enough, factory.boolean("more")))
            )
        for later in range(sure - 1, index - 1, -1):
            closes = factory.both(duty.closes[later], reached[later - index])
            exists, end = factory.either(closes, exists), factory.case(closes, items[later].end, end)
        inside = [(later, factory.no(each)) for later, each in enumerate(reached, index) if each is not True]
        yield Interval(scope, factory.both(duty.opens[index], exists), start, end, index, gaps=inside)


class Runs:
    """The runs of one class of item on days in a row.

    They are built day by day from the last, so that every run shares the formulas of its tail.
    """

    def __init__(self, timeline: Timeline, scope: tree.Run, members: Members) -> None:
        self.timeline, self.factory, self.scope, self.members = timeline, timeline.factory, scope, members
        self.item_list = members(scope.items)
        live = [item for item in self.item_list.items if item.present is not False]
        if timeline.fragment:
            self.days = timeline.fragment.days
        elif live:
            earliest, latest = min(low(item.start) for item in live), max(high(item.end) for item in live)
            self.days = timeline.world.days_between(int(earliest), int(latest))
        else:
            self.days = range(0)
        around = range(self.days.start - 1, self.days.stop + 1)
        look = self.item_list.touches if scope.touched else self.item_list.starts
        self.on = {day: [pair for pair in look(*self._bounds(day)) if pair[1] is not False] for day in around}
        self.unseen = {day: self._unseen(scope.items, day, touched=scope.touched) for day in around}
        self.worked = {
            day: self.factory.either(*(held for _, held in self.on[day]), self.factory.less(0, self.unseen[day]))
            for day in around
        }

    def _bounds(self, day: int) -> tuple[int, int]:
        world, offset = self.timeline.world, self.scope.items.day_offset
        return world.midnight(day, offset), world.midnight(day + 1, offset)

    def _unseen(self, items: Class, day: int, *, touched: bool = False) -> Int:
        return self.timeline.unseen_number(("touching" if touched else "starting", items), *self._bounds(day))

    def intervals(self) -> list[Interval]:
        """Return the run that may start on each day and, in a cycle, the run that may never end."""
        timeline, factory = self.timeline, self.factory
        found = []
        for day in self.days:
            # A run that is under way as a fragment opens is one of its intervals too.
            opens: Bool = True
            if day > self.days.start or not timeline.fragment:
                opens = factory.no(self.worked[day - 1])
            exists = factory.both(self.worked[day], opens)
            if exists is False or (timeline.turn and not self._near_turn(day)):
                continue
            start = self._pick([(held, item.start) for item, held in self.on[day]], day, day == self.days.start)
            found.append(Interval(self.scope, exists, start, self._ends[day], day=day, runs=self))
        if timeline.turn and self.days:
            # Not the outer turns: there an entry can lack the neighbour that it joins, and so be of another class.
            in_turn = factory.any(worked for day, worked in self.worked.items() if self._near_turn(day))
            endless = _endless(timeline, self.scope, in_turn, found)
            endless.runs = self
            found.append(endless)
        return found

    def _near_turn(self, day: int) -> bool:
        opens, closes = self._bounds(day)
        return closes > low(self.timeline.start) and opens < high(self.timeline.end)

    def _pick(self, options: list[tuple[Bool, Int]], day: int, at_edge: bool) -> Int:
        """Return the moment of the first option that holds.

        In a fragment, it is any moment at all if the slots do not show it.
        """
        factory = self.factory
        result: Int = options[-1][1] if options else self._bounds(day)[0]
        for held, value in reversed(options[:-1]):
            result = factory.case(held, value, result)
        if not self.timeline.fragment:
            return result
        beyond: Bool = False
        if at_edge:
            day_outside = day + 1 if day > self.days.start else day - 1
            beyond = self.worked[day_outside]
        hidden = factory.either(factory.less(0, self.unseen[day]), beyond)
        if hidden is False:
            return result
        return factory.case(hidden, factory.integer("moment", float("-inf")), result)

    @cached_property
    def _ends(self) -> dict[int, Int]:
        factory = self.factory
        nested = self.timeline.world.overlapping and self.scope.items.stream not in (Stream.DUTY, Stream.SHIFT)
        ends: dict[int, Int] = {}
        for day in reversed(self.days):
            last = day == self.days[-1]
            if nested:  # the last to start need not be the last to end
                floor = self._bounds(day)[0]
                own = factory.max(floor, *(factory.case(held, item.end, floor) for item, held in self.on[day]))
            else:
                own = self._pick([(held, item.end) for item, held in reversed(self.on[day])], day, last)
            if last:
                ends[day] = own
            elif nested:
                ends[day] = factory.case(self.worked[day + 1], factory.max(own, ends[day + 1]), own)
            else:
                ends[day] = factory.case(self.worked[day + 1], ends[day + 1], own)
        return ends

    def size(self, interval: Interval, items: Class | None) -> Int:
        """Return the number of days in a run or, given a class, the number of its items that start on those days."""
        timeline, factory = self.timeline, self.factory
        if interval.day is None:
            opens = int(low(timeline.world.start)) // DAY
            return total([self._daily(items, day) for day in range(opens, opens + timeline.turn // DAY)])

        def totals() -> dict[int, Int]:
            found: dict[int, Int] = {self.days.stop: self._beyond(items)}
            for day in reversed(self.days):
                found[day] = self._daily(items, day) + factory.case(self.worked[day + 1], found[day + 1], 0)
            return found

        size = timeline.cached((self, items), totals)[interval.day]
        if timeline.fragment and interval.day == self.days.start:
            size += factory.case(self.worked[interval.day - 1], self._beyond(items), 0)
        return size

    def _beyond(self, items: Class | None) -> Int:
        """Return how much a run gains if it goes on beyond the days of a fragment."""
        if not self.timeline.fragment:
            return 0
        least = 1 if self._at_least_one(items) else 0
        return self.factory.integer("further", least)

    def _at_least_one(self, items: Class | None) -> bool:
        return items is None or (items == self.scope.items and not self.scope.touched)

    def _daily(self, items: Class | None, day: int) -> Int:
        """Return what one day of a run adds to its size.

        Where it can be, that is written as one plus the extras, which bounds how far a count looks.
        """
        factory = self.factory
        if items is None:
            return 1
        starting = self.members(items).starts(*self._bounds(day))
        unseen = self._unseen(items, day)
        if not self._at_least_one(items):
            return factory.count(held for _, held in starting) + unseen
        extras = [
            factory.both(held, self._any_of(starting[:index], item)) for index, (item, held) in enumerate(starting)
        ]
        none_seen = factory.no(factory.any(held for _, held in starting))
        unseen_extras: Int = 0
        if not isinstance(unseen, int):
            unseen_extras = factory.max(0, unseen - factory.when(none_seen, 1))
        return 1 + factory.count(extras) + unseen_extras

    def _any_of(self, others: list[tuple[Slot, Bool]], beside: Slot) -> Bool:
        return self.factory.any(held for item, held in others if beside.group is None or item.group != beside.group)


def window(timeline: Timeline, scope: Scope, start: Int, exists: Bool = True) -> Interval:
    """Return the window or block that opens at `start`, which is an instant if it rolls and else a wall-clock time."""
    factory, world = timeline.factory, timeline.world
    end = start + analysis.scope_length(scope)
    if not isinstance(scope, tree.Rolling):
        start, end = world.instant(start), world.instant(end)
    if isinstance(scope, tree.Block):
        # In a whole cycle, an earlier block would reach back beyond the turns that are laid out.
        endless = world.repeats and not timeline.turn
        begun: Bool = endless or factory.at_most(world.instant(first_block(timeline, scope)), start)
    elif timeline.turn:
        begun = factory.at_most(timeline.start, start)
    else:
        begun = world.repeats or factory.less(timeline.start, end)
    return Interval(scope, factory.both(exists, begun, timeline.before_end(start)), start, end)


def first_block(timeline: Timeline, scope: tree.Block) -> Int:
    """Return when a scope's first block opens: at the start of the period, or on the Monday of that week."""
    start = timeline.world.start
    return timeline.factory.div(start, WEEK) * WEEK if scope.from_monday else start


def calendar_windows(timeline: Timeline, scope: tree.Window | tree.Block) -> Iterator[Interval]:
    """Yield the windows or blocks of whole days that can overlap the period, or the days of a fragment."""
    length = scope.days * DAY
    if timeline.fragment:
        earliest, latest = timeline.fragment.days.start * DAY, timeline.fragment.days.stop * DAY
    else:
        earliest, latest = int(low(timeline.world.start)), timeline.latest + DAY
    if isinstance(scope, tree.Window):
        days = range(earliest // DAY - scope.days, latest // DAY + 1)
        yield from (window(timeline, scope, day * DAY) for day in days if scope.weekday in (None, day % 7))
        return
    factory, first = timeline.factory, first_block(timeline, scope)
    if not isinstance(first, int) and scope.from_monday and not length % WEEK:
        # A block at each Monday that might open one is easier to solve than blocks at unknown times.
        phase = factory.mod(factory.div(first, WEEK), length // WEEK)
        for week in range((earliest - length) // WEEK, latest // WEEK + 1):
            yield window(timeline, scope, week * WEEK, factory.equal(phase, week % (length // WEEK)))
        return
    origin = factory.mod(first, length)
    for number in range((earliest - WEEK - int(high(origin))) // length, (latest - int(low(origin))) // length + 1):
        yield window(timeline, scope, origin + number * length)


def rolling_windows(
    timeline: Timeline, scope: tree.Rolling, points: analysis.Breakpoints, members: Members
) -> list[Interval]:
    """Return every rolling window that can be the worst or, in a fragment, those that open with a slot."""
    factory, world, length = timeline.factory, timeline.world, scope.length
    if timeline.fragment:
        return [window(timeline, scope, slot.start, slot.present) for slot in world.slots]
    first = timeline.start if timeline.turn else timeline.start - length + 1
    starts: list[tuple[Int, Bool]] = [(first, True)]
    edges: list[tuple[Int, Bool]] = []
    capped = points.capped not in (None, Stream.LEAVE) and not (world.overlapping and timeline.has_on_call)
    if capped:
        starts += [(slot.start, slot.present) for slot in world.slots]
    else:
        for stream in points.streams:
            item_lists = [timeline.leave] if stream is Stream.LEAVE else timeline.pieces(stream)
            edges += [
                (at, item.present)
                for item_list in item_lists
                for item in item_list.items
                for at in (item.start, item.end)
            ]
    jumps = [(item.start, item.present) for counted in points.counted for item in members(counted).items]
    if points.leave_days and world.has_leave:
        days = range(int(low(timeline.start) - length) // DAY - 1, (timeline.latest + 2 * length) // DAY + 2)
        jumps += [(world.midnight(day), True) for day in days]
        starts += [(at - 2 * length + step, exists) for at, exists in jumps for step in (-1, 0)]
    edges += [(at + step, exists) for at, exists in jumps for step in (-1, 0, 1)]
    starts += [*edges, *((at - length, exists) for at, exists in edges)]
    if world.context or timeline.turn or edges:
        starts.append((timeline.end - 1, True))
        if not timeline.turn:
            starts += [(item.end - 1, overhangs) for item, overhangs in timeline.last_duty()]
    # Any window is an interval of the scope, so one at a fixed time need not wait for a slot to be present.
    distinct: dict[object, tuple[Int, Bool]] = {}
    for at, exists in starts:
        if exists is not False and low(at) < timeline.latest and high(at) > low(timeline.start) - length:
            earlier = distinct.get(key(at), (at, False))[1]
            distinct[key(at)] = at, isinstance(at, int) or factory.either(earlier, exists)
    return [window(timeline, scope, at, exists) for at, exists in distinct.values()]
