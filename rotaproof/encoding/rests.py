"""Formulas for the rests in an interval."""

from rotaproof.encoding.intervals import Interval, is_whole_cycle
from rotaproof.encoding.timeline import Timeline
from rotaproof.language import tree
from rotaproof.language.tree import Stream
from rotaproof.rota.times import HOUR
from rotaproof.solver.expressions import Bool, Int, high, low, total


class Rests:
    """The times off duty on a timeline, as far as they lie inside an interval."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline, self.factory, self.world = timeline, timeline.factory, timeline.world

    def free_periods(self, measure: tree.FreePeriods, interval: Interval) -> Int:
        """Return how many periods of the measure's length fit into the interval's rests."""
        factory = self.factory
        if measure not in interval.values:
            seen = total(
                factory.when(held, factory.div(factory.max(0, factory.min(*sizes)), measure.length))
                for held, sizes in self._rests(interval, False)
            )
            interval.values[measure] = seen + self.timeline.unseen_number(measure, interval.start, interval.end)
        return interval.values[measure]

    def _rests(self, interval: Interval, without_leave: bool) -> list[tuple[Bool, list[Int]]]:
        """Return each rest that the slots can show, as a formula that says it exists and a list of numbers.

        The least of those numbers is the length of the rest inside the interval.
        """
        timeline, factory, start, end = self.timeline, self.factory, interval.start, interval.end
        duty = timeline.joined(Stream.DUTY)
        items = duty.raw.items

        def elapsed(since: Int, to: Int) -> Int:
            return timeline.elapsed(since, to, without_leave=without_leave)

        if isinstance(interval.scope, tree.Span):
            return [
                (factory.both(duty.closes[index], inside), [elapsed(items[index].end, duty.after(index).start)])
                for index, inside in interval.gaps
            ]
        if is_whole_cycle(self.timeline, interval):
            # The rest after each duty period that ends in this turn, in full; or, with no duty, the turn itself.
            rests = [(factory.no(factory.any(item.present for item in items)), [elapsed(start, end)])]
            for index in duty.raw.near(start, end):
                closed = items[index].end
                begins = factory.both(duty.closes[index], factory.less(start, closed), factory.at_most(closed, end))
                if begins is not False:
                    rests.append((begins, [elapsed(closed, duty.after(index).start)]))
            return rests
        # The rest under way at the start, then one after each duty period that ends inside.
        following = duty.raw.first_from(start, under_way=True).start
        is_shown = factory.no(timeline.unseen_before(start))
        sizes = [elapsed(start, following), elapsed(start, end)]
        if timeline.fragment:
            is_shown = factory.both(is_shown, factory.no(timeline.unseen_after(start + 1)))
        found = [(is_shown, sizes)]
        for index in duty.raw.near(start, end):
            if not (timeline.fragment and index == len(items) - 1):
                closed = items[index].end
                sizes = [elapsed(closed, duty.after(index).start), elapsed(closed, end)]
                found.append((factory.both(duty.closes[index], factory.less(start, closed)), sizes))
        return found

    def at_least(self, measure: tree.Rest | tree.FreePeriods, needed: int, interval: Interval) -> Bool:
        """Return whether a rest lasts at least `needed` minutes, or there are at least `needed` free periods."""
        if needed <= 0:
            return True
        timeline, factory = self.timeline, self.factory
        if isinstance(measure, tree.Rest):
            lengths, wanted, without_leave = [needed], measure.rank, measure.without_leave
            unseen = [timeline.unseen_number((rank, without_leave), interval.start, interval.end) for rank in (1, 2)]
            more = factory.count(factory.at_most(needed, rest) for rest in unseen)
        else:
            longest = high(interval.end) - low(interval.start)
            if is_whole_cycle(self.timeline, interval) and self.world.clock.changes:
                longest += 2 * HOUR  # the rest across the join can meet another change of the clocks than the turn does
            most = min(needed, longest / measure.length)
            if most > 64:
                return factory.at_most(needed, self.free_periods(measure, interval))
            lengths, wanted, without_leave = [measure.length * n for n in range(1, int(most) + 1)], needed, False
            more = timeline.unseen_number(measure, interval.start, interval.end)
        reached = [
            factory.both(held, *(factory.at_most(length, size) for size in sizes))
            for held, sizes in self._rests(interval, without_leave)
            for length in lengths
        ]
        return factory.at_most(wanted, factory.count(reached) + more)
