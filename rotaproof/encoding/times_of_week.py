"""Formulas for what happens at set times of the day or week, such as at night."""

from collections.abc import Iterator

from rotaproof.encoding.intervals import Interval, Members
from rotaproof.encoding.timeline import Timeline
from rotaproof.language import tree
from rotaproof.language.tree import Stream
from rotaproof.solver.expressions import Bool, Int, high, low, total


class TimesOfWeek:
    """Measures the parts of an interval that fall at set times of the day or week."""

    def __init__(self, timeline: Timeline, members: Members) -> None:
        self.timeline, self.factory, self.members = timeline, timeline.factory, members

    def during_fixed(self, stream: Stream, times: tree.Times, start: int, end: int) -> Int:
        """Return a stream's minutes at these times, in an interval whose start and end are known."""
        parts = ((max(start, opens), min(end, closes)) for opens, closes in self._windows(times, start, end))
        return total(self.timeline.minutes(stream, since, to) for since, to in parts if since < to)

    def during(self, measure: tree.During, interval: Interval) -> Iterator[Int]:
        """Yield each item's minutes at the measure's times, within an interval. The whole rota counts items in full."""
        timeline, factory, start, end = self.timeline, self.factory, interval.start, interval.end
        if isinstance(interval.scope, tree.Whole):
            starting = (pair for each in timeline.whole_items(measure.stream) for pair in each.starts(start, end))
            parts = [(held, item.start, item.end) for item, held in starting]
        else:
            near = (each.items[i] for each in timeline.pieces(measure.stream) for i in each.near(start, end))
            parts = [(item.present, factory.max(item.start, start), factory.min(item.end, end)) for item in near]
        for held, since, to in parts:
            if held is False:
                continue
            windows = self._windows(measure.times, since, to)
            inside = (factory.max(0, factory.min(to, closes) - factory.max(since, opens)) for opens, closes in windows)
            yield factory.when(held, total(inside))

    def occasions(self, measure: tree.Occasions, interval: Interval) -> Iterator[Bool]:
        """Yield whether each occurrence of the times opens in the interval, and has an item if the measure asks."""
        factory = self.factory
        for opens, closes in self._windows(measure.times, interval.start, interval.end):
            counts = factory.within(interval.start, opens, interval.end)
            if measure.items and counts is not False:
                items = self.members(measure.items)
                found = items.starts(opens, closes) if measure.by_start else items.touches(opens, closes)
                counts = factory.both(counts, opens < closes, factory.any(held for _, held in found))
            yield counts

    def _windows(self, times: tree.Times, start: Int, end: Int) -> Iterator[tuple[int, int]]:
        """Yield the instants at which the times open and close, for each occurrence that an interval can reach."""
        clock = self.timeline.world.clock
        for at in times.openings(clock.wall(int(low(start))), clock.wall(int(high(end)))):
            self.factory.tick()
            yield clock.instant(at), clock.instant(at + times.length)
