"""Encodes the scopes, classes and conditions of clauses over one timeline."""

from collections.abc import Callable
from dataclasses import replace

from rotaproof.encoding import intervals
from rotaproof.encoding.intervals import Interval
from rotaproof.encoding.item_lists import ItemList
from rotaproof.encoding.measures import Measures
from rotaproof.encoding.timeline import Timeline
from rotaproof.language import analysis, tree
from rotaproof.language.tree import ALWAYS, Class, Clause, Condition, Linear, Stream
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Int
from rotaproof.solver.factory import FormulaFactory


def condition_holds(factory: FormulaFactory, condition: Condition, compare: Callable[[Linear], Bool]) -> Bool:
    """Return the formula for a condition, given a function that encodes each comparison in it."""
    if isinstance(condition, tree.Compare):
        return compare(condition.slack)
    connect = factory.all if isinstance(condition, tree.All) else factory.any
    return connect(condition_holds(factory, part, compare) for part in condition.of)


class Scopes:
    """Finds the intervals of a clause on one timeline, and builds the formula that says each is a breach."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.factory = timeline.factory
        self.measures = Measures(timeline, self.members)

    def members(self, items: Class) -> ItemList:
        """Return the items of a class's stream, each of which is present only if it belongs to the class."""
        timeline = self.timeline
        if items.where == ALWAYS:
            return timeline.item_list(items.stream)

        def make() -> ItemList:
            pairs = zip(timeline.item_list(items.stream).items, self._each(items.stream), strict=True)
            return timeline.item_list_of(
                [item._replace(present=self._applies(items.where, each)) for item, each in pairs]
            )

        return timeline.cached(("members", items.stream, items.where), make)

    def holds(self, condition: Condition, interval: Interval) -> Bool:
        """Return the formula that says a condition is true of an interval."""
        return condition_holds(self.factory, condition, lambda slack: self.measures.compare(slack, interval))

    def _applies(self, condition: Condition, interval: Interval) -> Bool:
        return interval.exists is not False and self.factory.both(interval.exists, self.holds(condition, interval))

    def breach(self, clause: Clause, interval: Interval) -> Bool:
        """Return the formula that says an interval exists, falls under a clause, and breaks it."""
        factory, scope = self.factory, clause.scope
        if interval.exists is False:
            return False
        belongs = self._belongs(clause, interval)
        if belongs is False:
            return False
        where = clause.where
        if isinstance(scope, tree.Each):
            where = tree.all_of((scope.items.where, where))
        applies = self._applies(where, interval)
        if applies is False:
            return False
        return factory.both(belongs, applies, factory.no(self.holds(clause.body, interval)))

    def _each(self, stream: Stream) -> list[Interval]:
        return self.timeline.cached(("each", stream), lambda: intervals.each(self.timeline, stream))

    def intervals(self, clause: Clause) -> list[Interval]:
        """Return the intervals of a clause's scope. Clauses with the same scope share them, and so their measures."""
        timeline, scope = self.timeline, clause.scope
        match scope:
            case tree.Each(items):
                return self._each(items.stream)
            case tree.Gap():
                return timeline.cached(scope, lambda: list(intervals.gaps(timeline, scope)))
            case tree.Stretch():
                return timeline.cached(scope, lambda: intervals.stretches(timeline, scope))
            case tree.Span():
                return timeline.cached(scope, lambda: list(intervals.spans(timeline, scope)))
            case tree.Run():
                return timeline.cached(scope, lambda: intervals.Runs(timeline, scope, self.members).intervals())
            case tree.Window() | tree.Block():
                return timeline.cached(scope, lambda: list(intervals.calendar_windows(timeline, scope)))
            case tree.Rolling():
                points = analysis.breakpoints(clause.body)
                return timeline.cached(
                    (scope, points), lambda: intervals.rolling_windows(timeline, scope, points, self.members)
                )
        if timeline.fragment:  # a fragment says nothing about the whole rota
            return []
        return timeline.cached(scope, lambda: [Interval(scope, True, timeline.start, timeline.end)])

    def _belongs(self, clause: Clause, interval: Interval) -> Bool:
        """Return whether an interval counts.

        In a cycle it must start in the turn that is checked, and in a rota with context it must reach into the period.
        """
        timeline, factory, world = self.timeline, self.factory, self.timeline.world
        if interval.slot is None and interval.day is None:
            return True
        is_gap = isinstance(clause.scope, tree.Gap)
        if timeline.turn:
            start = world.slots[interval.slot].start if interval.slot is not None else interval.start
            return factory.within(timeline.start, start, timeline.end)
        if not world.context:
            return True
        begun = factory.at_most(timeline.start, interval.start)
        if begun is not True:
            reach = analysis.reach(clause)
            end = self._extended_end(interval, reach)
            rested = self._extended_end(interval, replace(reach, next_day=False))
            on_duty = factory.any(
                held for _, held in timeline.raw(Stream.DUTY).touches(timeline.start, timeline.start + 1)
            )
            meets = factory.both(is_gap or reach.next_duty, on_duty, factory.at_most(timeline.start, rested))
            begun = factory.either(begun, factory.less(timeline.start, end), meets)
        # A gap counts if the last minute of the duty before it does.
        first_minute = interval.start - 1 if is_gap else interval.start
        return factory.both(begun, timeline.before_end(first_minute))

    def _extended_end(self, interval: Interval, reach: analysis.Reach) -> Int:
        """Return the last moment that a clause looks at: the interval's end, the next duty or the next day's end."""
        factory, world, end = self.factory, self.timeline.world, interval.end
        if reach.next_duty:
            rest = self.measures.value(tree.RestAfter(), interval)
            end = factory.case(factory.less(rest, tree.ENDLESS), end + rest, end)
        if reach.next_day:
            end = factory.max(end, world.instant((factory.div(world.wall(interval.start), DAY) + 2) * DAY))
        return end
