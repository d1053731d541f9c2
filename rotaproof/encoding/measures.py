"""Encodes each measure of an interval, such as its length or the work in it, as a formula."""

from collections.abc import Callable, Iterator

from rotaproof.encoding.calendar_days import CalendarDays
from rotaproof.encoding.intervals import Interval, Members
from rotaproof.encoding.item_lists import ItemList
from rotaproof.encoding.next_duty import NextDuty
from rotaproof.encoding.rests import Rests
from rotaproof.encoding.timeline import Timeline
from rotaproof.encoding.times_of_week import TimesOfWeek
from rotaproof.encoding.world import Slot
from rotaproof.errors import InternalError
from rotaproof.language import analysis, tree
from rotaproof.language.tree import ENDLESS, Linear, Measure, Stream
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Int, high, key, low, total

_GROWING = (tree.Length, tree.Amount, tree.RunCount, tree.Count, tree.RunDays)


def linear(sum_of: Linear, value: Callable[[Measure], Int]) -> Int:
    """Return the value of a linear expression, given a function that returns the value of each measure in it."""
    return total([int(sum_of.constant), *(value(measure) * int(factor) for measure, factor in sum_of.multiples)])


class Measures:
    """Builds the formula for each measure of an interval.

    Helper classes build those about rests, calendar days, times of the week and the next duty.
    """

    def __init__(self, timeline: Timeline, members: Members) -> None:
        self.timeline, self.factory, self.world, self.members = timeline, timeline.factory, timeline.world, members
        self._rests, self._days = Rests(timeline), CalendarDays(timeline)
        self._times, self._next = TimesOfWeek(timeline, members), NextDuty(timeline, members)

    def compare(self, slack: Linear, interval: Interval) -> Bool:
        """Return the formula that says a linear expression of an interval's measures is at least zero.

        The length of a rest is never worked out: all that a rule can ask is whether enough rests reach some length.
        """
        if len(slack.multiples) == 1:
            ((measure, factor),) = slack.multiples
            if isinstance(measure, tree.InPeriod):
                inner = Linear(((measure.measure, factor),), slack.constant)
                return self.compare(inner, self._in_period(measure.measure, interval))
            if isinstance(measure, tree.Rest | tree.FreePeriods):
                if factor > 0:
                    return self._rests.at_least(measure, int(-slack.constant), interval)
                return self.factory.no(self._rests.at_least(measure, int(slack.constant + 1), interval))
        return self.factory.not_negative(self.linear(slack, interval))

    def linear(self, sum_of: Linear, interval: Interval) -> Int:
        """Return the value of a linear expression of an interval's measures."""
        return linear(sum_of, lambda measure: self.value(measure, interval))

    def value(self, measure: Measure, interval: Interval) -> Int:
        """Return one measure of an interval, and keep it in the interval for next time."""
        if (found := interval.values.get(measure)) is None:
            if interval.endless and isinstance(measure, tree.RestAfter):
                found = 0
            elif interval.endless and isinstance(measure, _GROWING):
                found = self._measure(measure, interval) * ENDLESS
            else:
                found = self._measure(measure, interval)
            interval.values[measure] = found
        return found

    def _measure(self, measure: Measure, interval: Interval) -> Int:
        timeline, factory, world, start, end = self.timeline, self.factory, self.world, interval.start, interval.end
        whole = isinstance(interval.scope, tree.Whole)
        match measure:
            case tree.Length():
                return end - start
            case tree.Amount(stream):
                if whole and stream is not Stream.LEAVE and not timeline.turn:
                    return self._in_full(stream)
                return timeline.minutes(stream, start, end)
            case tree.During(stream, times) if isinstance(start, int) and isinstance(end, int) and not whole:
                return self._times.during_fixed(stream, times, start, end)
            case tree.During() | tree.Occasions() | tree.Total() if timeline.fragment:
                return timeline.cached((measure, key(start), key(end)), lambda: factory.integer("unknown"))
            case tree.During():
                return total(self._times.during(measure, interval))
            case tree.Occasions():
                return factory.count(self._times.occasions(measure, interval))
            case tree.Total(items, each):
                return total(
                    factory.when(held, factory.max(0, self.linear(each, self._alone(items.stream, item))))
                    for item, held in self.members(items).starts(start, end)
                    if held is not False
                )
            case tree.Count(items):
                seen = factory.count(held for _, held in self.members(items).starts(start, end))
                return seen + timeline.unseen_number(("starting", items), start, end)
            case tree.FullLength(items):
                seen = self._full_length([self.members(items)], start, end)
                return seen + timeline.unseen_number(measure, start, end)
            case tree.CalendarLength():
                return world.wall(end) - world.wall(start)
            case tree.InPeriod(inner):
                return self.value(inner, self._in_period(inner, interval))
            case tree.RunCount(items):
                assert interval.runs
                return interval.runs.size(interval, items)
            case tree.RunDays():
                assert interval.runs
                return interval.runs.size(interval, None)
            case tree.RestAfter():
                return self._next.rest_after(end)
            case tree.FreePeriods():
                return self._rests.free_periods(measure, interval)
            case tree.RotaLength():
                return ENDLESS if world.repeats else world.end - world.start
            case tree.Larger(first, second):
                return factory.max(self.linear(first, interval), self.linear(second, interval))
            case tree.RoundedUp(dividend, divisor):
                return -factory.div(-self.linear(dividend, interval), divisor)
            case _ if isinstance(measure, analysis.LEAVE_DAY_MEASURES) and not world.leave:
                if not world.has_leave:
                    return 0
                return timeline.cached((measure, key(start), key(end)), lambda: factory.integer("leave"))
            case tree.FreeDays() | tree.Weekends() if timeline.fragment and high(end) - low(start) > 1000 * DAY:
                return factory.integer("days")
            case tree.FreeDays():
                return self._days.free_days(interval)
            case tree.InLeaveWeeks(inner):
                return total(self._in_leave_weeks(inner, interval))
            case tree.Weekends(worked):
                return self._days.weekends(interval, worked)
            case tree.LeaveDays() | tree.WorkingLeaveDays():
                return self._days.leave_days(measure, interval)
            case tree.MakeUpWork(cap) | tree.NotMadeUp(cap):
                return self._days.made_up(measure, self.value(tree.LeaveDays(cap), interval), interval)
        return self._item_measure(measure, interval)

    def _item_measure(self, measure: Measure, interval: Interval) -> Int:
        """Return a measure that only an item has, such as its time of day or what comes after it."""
        factory, world, start, end = self.factory, self.world, interval.start, interval.end
        day = factory.div(world.wall(start), DAY)
        match measure:
            case tree.ClockTime():
                return world.wall(end if measure.end else start) - day * DAY
            case tree.Weekday():
                return factory.over_cases(day, lambda each: factory.mod(each, 7), {})
            case tree.Within(opens, length, every):

                def most(number: Int) -> Int:
                    openings = [number * every + opens + step * every for step in range(-1, 3)]
                    windows = [(world.instant(at), world.instant(at + length)) for at in openings]
                    held = [factory.min(end - start, end - since, to - start, to - since) for since, to in windows]
                    return factory.max(0, *held)

                return factory.over_cases(factory.div(world.wall(start), every), most, {})
            case tree.NextDay(inner):

                def next_day(each: Int) -> Int:
                    opens, closes = world.instant((each + 1) * DAY), world.instant((each + 2) * DAY)
                    return self._measure(inner, Interval(interval.scope, True, opens, closes))

                return factory.over_cases(day, next_day, {})
            case tree.DaysToNext(items):
                return self._next.days_to_next(items, interval)
            case tree.NextIs(items):
                return self._next.next_is(items, end)
        raise InternalError(f"the encoder has no meaning for {measure!r}")

    def _in_period(self, measure: Measure, interval: Interval) -> Interval:
        """Return an interval cut off at the end of the period.

        An amount of duty may run on to the end of the last duty.
        """
        timeline, factory = self.timeline, self.factory
        if self.world.repeats:
            return interval
        overhangs = isinstance(measure, tree.Amount | tree.During) and measure.stream is not Stream.LEAVE
        last = timeline.extended_end if overhangs else timeline.end
        end = factory.max(interval.start, factory.min(interval.end, last))
        return timeline.cached((interval, overhangs), lambda: Interval(interval.scope, True, interval.start, end))

    def _in_full(self, stream: Stream) -> Int:
        """Return the minutes of a stream in the whole rota, where an entry that overhangs the end counts in full."""
        timeline = self.timeline
        if not self.world.context:
            return timeline.minutes(stream, -ENDLESS, ENDLESS)
        return self._full_length(self.timeline.whole_items(stream), timeline.start, timeline.end)

    def _full_length(self, lists: list[ItemList], start: Int, end: Int) -> Int:
        starting = (pair for each in lists for pair in each.starts(start, end))
        return total([self.factory.when(held, item.end - item.start) for item, held in starting])

    def _in_leave_weeks(self, measure: tree.Length | tree.Amount, interval: Interval) -> Iterator[Int]:
        """Yield a measure of the interval's part in each week that can have leave. It is zero if the week has none."""
        factory, world = self.factory, self.world
        days = world.days_between(interval.start, interval.end)
        for monday in range(days.start // 7 * 7, days.stop, 7):
            opens, closes = world.midnight(monday), world.midnight(monday + 7)
            if (away := factory.any(held for _, held in self.timeline.leave.touches(opens, closes))) is not False:
                start = factory.max(interval.start, opens)
                end = factory.max(start, factory.min(interval.end, closes))
                if isinstance(measure, tree.Amount) and isinstance(interval.scope, tree.Whole):
                    yield factory.when(away, self._full_length(self.timeline.whole_items(measure.stream), start, end))
                else:
                    yield factory.when(away, self._measure(measure, Interval(interval.scope, True, start, end)))

    def _alone(self, stream: Stream, item: Slot) -> Interval:
        """Return an item as an interval, which every window that can hold the item shares."""
        made = Interval(tree.Each(tree.all_items(stream)), True, item.start, item.end)
        return self.timeline.cached(("alone", stream, key(item.start), key(item.end)), lambda: made)
