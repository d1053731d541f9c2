"""Formulas for what comes after an interval: the rest, the kind of the next duty, and the days until the next item."""

from collections.abc import Callable

from rotaproof.encoding.intervals import Interval, Members
from rotaproof.encoding.timeline import Timeline
from rotaproof.language import tree
from rotaproof.language.tree import ENDLESS, Class, Stream
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Int, key


class NextDuty:
    """Measures that look from the end of an interval to the duty that follows it."""

    def __init__(self, timeline: Timeline, members: Members) -> None:
        self.timeline, self.factory, self.world, self.members = timeline, timeline.factory, timeline.world, members

    def rest_after(self, end: Int) -> Int:
        """Return the minutes from a moment until the next duty, which are ENDLESS if there is no more duty."""

        def rest(moment: Int) -> Int:
            exists, start = self.timeline.next_of(self.timeline.raw(Stream.DUTY), moment, under_way=True)
            return self.factory.case(exists, start - moment, ENDLESS)

        return self._by_cases("rest", end, rest)

    def days_to_next(self, items: Class, interval: Interval) -> Int:
        """Return the days from an interval's start to the next item of a class after its end, or ENDLESS if none."""
        factory = self.factory

        def day_of(moment: Int) -> Int:
            return factory.div(self.world.wall(moment) - items.day_offset, DAY)

        def days(moment: Int) -> Int:
            exists, following = self.timeline.next_of(self.members(items), moment)
            next_day = self._by_cases(("day", items.day_offset), following, day_of)
            return factory.case(exists, next_day - day_of(interval.start), ENDLESS)

        return factory.over_cases(interval.end, days, {})

    def next_is(self, items: Class, end: Int) -> Int:
        """Return 1 if the next duty after a moment is an item of this class, and otherwise 0."""
        return self._by_cases(
            tree.NextIs(items), end, lambda moment: self.factory.when(self._next_is_member(items, moment), 1)
        )

    def _by_cases(self, what: object, moment: Int, function: Callable[[Int], Int]) -> Int:
        """Apply a function to each value that a moment can take. Calls with the same `what` share their results."""
        return self.factory.over_cases(moment, function, self.timeline.cached(("cases", what), dict[object, Int]))

    def _next_is_member(self, items: Class, moment: Int) -> Bool:
        timeline, factory = self.timeline, self.factory
        duty, item_list = timeline.raw(Stream.DUTY), self.members(items)
        position = timeline.positions.get(key(moment))
        if self.world.overlapping or (timeline.fragment and position is None):
            following, member = timeline.next_of(duty, moment, under_way=True), timeline.next_of(item_list, moment)
            return factory.both(member.exists, factory.at_most(member.start, following.start))

        def chain() -> list[Bool]:
            """Return, for each slot, whether the first entry from there on is of the class."""
            beyond: Bool = False
            if timeline.fragment:
                beyond = factory.both(duty.items[-1].present, factory.boolean("next_is"))
            found = [beyond]
            for slot, item in zip(reversed(duty.items), reversed(item_list.items), strict=True):
                found.append(factory.choose(slot.present, item.present, found[-1]))
            return found[::-1]

        firsts = timeline.cached(("next is", items), chain)
        if position is not None:
            return firsts[(position + 1) // 2]
        near = duty.near(moment, moment + 1)
        result = firsts[duty.first_sure(moment)]
        for index in reversed([index for index in near if index < duty.first_sure(moment)]):
            is_next = factory.both(duty.items[index].present, factory.at_most(moment, duty.items[index].start))
            result = factory.choose(is_next, item_list.items[index].present, result)
        return result
