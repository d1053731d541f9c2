"""Lays a world out in elapsed time, with the look-ups that scopes and measures need.

In a fragment, whatever lies beyond the slots is a fresh variable, held only to what is true of every rota. Each such
variable stands for a real quantity, so every real rota gives a solution: that is what makes "no solution" a proof.
"""

from collections.abc import Callable
from functools import cached_property
from math import inf
from typing import TypeVar

from rotaproof.encoding.item_lists import ChainedItems, Following, ItemList, Joined
from rotaproof.encoding.world import FAR, Slot, World
from rotaproof.language.tree import ENDLESS, Stream
from rotaproof.solver.expressions import Bool, Int, high, key, low, total

_T = TypeVar("_T")


class Timeline:
    """A world whose times are instants, with cached lists of its items and formulas for the time in them."""

    def __init__(self, world: World, turn: int = 0) -> None:
        self.world = world
        self.factory = world.factory
        self.fragment = world.fragment
        self.turn = turn  # for a whole cycle, how long it takes the rules to repeat
        self.start = world.instant(world.start)
        self.end = world.instant(world.start + turn if turn else world.end)
        self.has_on_call = world.has_on_call
        self._memo: dict[object, object] = {}
        self._leave_before: dict[object, Int] = {}
        self.positions: dict[object, int] = {}  # for a slot's start, twice its index; for its end, one more
        if not world.overlapping:
            for index, slot in enumerate(world.slots):
                moments = enumerate((slot.start, slot.end), 2 * index)
                self.positions.update((key(at), position) for position, at in moments if not isinstance(at, int))

    def cached(self, identity: object, make: Callable[[], _T]) -> _T:
        """Return the value that is kept under `identity`, calling `make` for it the first time."""
        if identity not in self._memo:
            self._memo[identity] = make()
        return self._memo[identity]  # type: ignore[return-value]

    def item_list_of(self, items: list[Slot]) -> ItemList:
        """Wrap items, one for each slot of the world, in a list that can be looked up by time."""
        return ItemList(self.factory, items, self.positions)

    def raw(self, stream: Stream) -> ItemList:
        """Return the entries of a stream as they are written, without joining any that touch."""

        def make() -> ItemList:
            factory, slots = self.factory, self.world.slots
            if stream is Stream.DUTY and self.fragment and self.fragment.chained:
                return ChainedItems(factory, slots, self.positions, self.fragment.holding)
            if stream is Stream.DUTY:
                return self.item_list_of(list(slots))
            kinds = [slot.on_call if stream is Stream.ON_CALL else factory.no(slot.on_call) for slot in slots]
            return self.item_list_of(
                [s._replace(present=factory.both(s.present, k)) for s, k in zip(slots, kinds, strict=True)]
            )

        if not self.has_on_call and stream is Stream.SHIFT:
            return self.raw(Stream.DUTY)
        return self.cached(("raw", stream), make)

    def joined(self, stream: Stream) -> Joined:
        """Return the duty periods, shifts or on-call periods that the entries make once those that touch are joined.

        In a fragment two shifts never touch, since they would be one.
        """
        if stream is Stream.JOINED_ON_CALL:
            calls, touching = self.raw(Stream.ON_CALL), self.world.touching
            return self.cached(("joined", stream), lambda: Joined(self.world, calls, can_touch=touching, by_day=True))
        if not self.has_on_call:
            stream = Stream.DUTY
        can_touch = self.world.touching and not (self.fragment and stream is Stream.SHIFT)
        return self.cached(("joined", stream), lambda: Joined(self.world, self.raw(stream), can_touch=can_touch))

    def item_list(self, stream: Stream) -> ItemList:
        """Return the items of a stream as the rules see them, such as its shifts after joining."""
        return self.cached(("items", stream), lambda: self.item_list_of(self._items(stream)))

    def _items(self, stream: Stream) -> list[Slot]:
        factory = self.factory
        if stream is Stream.ON_CALL:
            return list(self.raw(stream).items)
        if stream is Stream.EITHER:
            return [
                call._replace(
                    present=factory.either(call.present, shift.present),
                    end=factory.case(call.on_call, call.end, shift.end),
                )
                for call, shift in zip(self.raw(Stream.ON_CALL).items, self.joined(Stream.SHIFT).items, strict=True)
            ]
        items = self.joined(stream).items
        if not (self.fragment and self.world.touching and stream in (Stream.DUTY, Stream.JOINED_ON_CALL)):
            return items
        # A joined item at the edge of a fragment may go on beyond it.
        last, memo = self.world.slots[-1].end, dict[object, Int]()
        further = self.extended(last, 1)
        ends = [
            factory.over_cases(item.end, lambda end: further if key(end) == key(last) else end, memo) for item in items
        ]
        items = [item._replace(end=end) for item, end in zip(items, ends, strict=True)]
        return [items[0]._replace(start=self.extended(items[0].start, -1)), *items[1:]]

    # The edges of a fragment.

    def unseen_before(self, moment: Int) -> Bool:
        """Return whether a moment comes before a fragment's first entry, where others may lie out of sight."""
        if not self.fragment:
            return False
        first = self.world.slots[0]
        return self.factory.both(first.present, self.factory.less(moment, first.start))

    def unseen_after(self, moment: Int) -> Bool:
        """Return whether a moment comes after a fragment's last entry, where others may lie out of sight."""
        if not self.fragment:
            return False
        last = self.world.slots[-1]
        return self.factory.both(last.present, self.factory.less(last.end, moment))

    def unseen(self, start: Int, end: Int) -> Bool:
        """Return whether an interval can hold duty that is in no slot."""
        return self.factory.either(self.unseen_before(start), self.unseen_after(end))

    def unseen_number(self, what: object, start: Int, end: Int) -> Int:
        """Return an unknown for how much of `what` lies out of sight.

        It is zero if the slots show the whole interval.
        """
        factory, unseen = self.factory, self.unseen(start, end)
        if unseen is False:
            return 0

        def make() -> Int:
            return factory.integer(
                "unseen", such_that=lambda number: factory.either(unseen, factory.at_most(number, 0))
            )

        return self.cached(("unseen", what, key(start), key(end)), make)

    def extended(self, moment: Int, direction: int) -> Int:
        """Return a new unknown moment, which is at this one or any distance after it (1) or before it (-1)."""
        factory = self.factory
        distance = factory.integer("beyond")
        result = moment + distance * direction
        if self.world.has_leave:
            away = factory.integer("leave_beyond", such_that=lambda leave: factory.at_most(leave, distance))
            self._leave_before[key(result)] = self.leave_before(moment) + away * direction
        return result

    # Amounts of time.

    def minutes(self, stream: Stream, start: Int, end: Int) -> Int:
        """Return the minutes of a stream in an interval, with an unknown for any that a fragment does not show."""
        if stream is Stream.LEAVE:
            if self.fragment or not all(map(self._is_narrow, (start, end))):
                return self.leave_before(end) - self.leave_before(start)
            return self.leave.minutes(start, end, vanishing=False)
        vanishing = self.world.vanishing and not self.has_on_call and not self.world.overlapping
        seen = total([item_list.minutes(start, end, vanishing=vanishing) for item_list in self.pieces(stream)])
        if not self.fragment:
            return seen
        return seen + self._unseen_until(stream, end) - self._unseen_until(stream, start)

    @staticmethod
    def _is_narrow(moment: Int) -> bool:
        return isinstance(moment, int) or all(summand.op != "case" for summand in moment.parts)

    def pieces(self, stream: Stream) -> list[ItemList]:
        """Return lists whose minutes add up to those of a stream."""
        if stream is Stream.ON_CALL:
            return [self.raw(stream)]
        if stream is not Stream.WORK:
            return [self.joined(stream).pieces]
        return self._with_on_call_work(self.joined(Stream.SHIFT).pieces)

    def whole_items(self, stream: Stream) -> list[ItemList]:
        """Return lists of a stream's whole items. Work is made up of the shifts and the work expected on call."""
        if stream is Stream.WORK:
            return [self.item_list(Stream.SHIFT), self.on_call_work]
        return [self.item_list(stream)]

    def _with_on_call_work(self, shifts: ItemList) -> list[ItemList]:
        return [shifts, self.on_call_work] if self.has_on_call else [shifts]

    @property
    def work_lists(self) -> list[ItemList]:
        """The lists of entries that hold work: the shifts as written, and any work expected on call."""
        return self._with_on_call_work(self.raw(Stream.SHIFT))

    @cached_property
    def on_call_work(self) -> ItemList:
        """The work expected in each on-call period, as an item at the start of that period."""
        factory, calls = self.factory, self.raw(Stream.ON_CALL).items
        return self.item_list_of(
            [c._replace(present=factory.both(c.present, factory.less(0, c.work)), end=c.start + c.work) for c in calls]
        )

    def _unseen_until(self, stream: Stream, moment: Int) -> Int:
        """Return a stream's minutes from the last slot up to a moment, less those from it up to the first slot."""
        factory, first, last = self.factory, self.world.slots[0], self.world.slots[-1]

        def part(unseen: Bool, most: Int) -> Int:
            if unseen is False:
                return 0
            return factory.integer(
                "unseen",
                such_that=lambda n: factory.either(
                    factory.at_most(n, 0), factory.both(unseen, factory.at_most(n, most))
                ),
            )

        def make() -> Int:
            after = part(self.unseen_after(moment), moment - last.end)
            return after - part(self.unseen_before(moment), first.start - moment)

        if key(moment) in self.positions:
            return 0
        return self.cached(("until", stream, key(moment)), make)

    @cached_property
    def leave(self) -> ItemList:
        """The world's leave, as a list that can be looked up by time."""
        return ItemList(self.factory, self.world.leave, {})

    @cached_property
    def leave_spells(self) -> ItemList:
        """The world's leave, joined where it touches."""
        return ItemList(self.factory, Joined(self.world, self.leave, can_touch=True).items, {})

    def leave_before(self, moment: Int) -> Int:
        """Return the running total of the minutes of leave, up to a moment."""
        if not self.world.has_leave:
            return 0
        return self.factory.over_cases(moment, self._leave_until, self._leave_before)

    def _leave_until(self, moment: Int) -> Int:
        if not self.fragment:
            return self.leave.minutes(-ENDLESS, moment, vanishing=False)
        if (position := self.positions.get(key(moment))) is not None:
            return self.fragment.leave_before[position // 2]
        if low(moment) > FAR or high(moment) < -FAR:
            return 0
        return self.factory.integer("leave_before", -inf)

    def elapsed(self, start: Int, end: Int, *, without_leave: bool) -> Int:
        """Return the minutes from one moment to another, less any leave between them if `without_leave` is set."""
        if without_leave:
            return end - start - (self.leave_before(end) - self.leave_before(start))
        return end - start

    # What comes next.

    def next_of(self, item_list: ItemList, moment: Int, *, under_way: bool = False) -> Following:
        """Return the first item of a list from a moment on.

        The moment must be the end of some entry. In a fragment, that item may lie an unknown distance beyond the slots.
        """
        factory = self.factory
        if not self.fragment:
            return item_list.first_from(moment, under_way=under_way)
        if key(moment) not in self.positions:
            unknown, wait = self.cached(
                ("next", item_list, key(moment)), lambda: (factory.boolean("more"), factory.integer("wait"))
            )
            return Following(unknown, moment + wait)
        last = self.world.slots[-1]
        more, wait = self.cached(("next", item_list), lambda: (factory.boolean("more"), factory.integer("wait")))
        seen = item_list.first_from(moment)
        exists = factory.either(seen.exists, factory.both(more, last.present))
        memo = self.cached(("next starts", item_list), dict[object, Int])
        return Following(
            exists, factory.over_cases(seen.start, lambda at: last.end + wait if at == ENDLESS else at, memo)
        )

    def last_duty(self) -> list[tuple[Slot, Bool]]:
        """Return each duty period that can hold the period's last minute, with the formula that says it does."""
        return self.item_list(Stream.DUTY).touches(self.end - 1, self.end)

    def before_end(self, moment: Int) -> Bool:
        """Return whether a moment comes before the end of the period, or of the duty that overhangs it."""
        factory = self.factory
        if self.fragment:
            return self.world.repeats or factory.less(moment, self.fragment.extended_end)
        inside = factory.less(moment, self.end)
        if inside is True or self.turn:
            return inside
        last_duty = self.last_duty()
        return factory.either(inside, *(factory.both(over, factory.less(moment, item.end)) for item, over in last_duty))

    @cached_property
    def extended_end(self) -> Int:
        """The end of the period, or of the duty that overhangs it."""
        if self.fragment:
            return self.fragment.extended_end
        last_duty = self.last_duty()
        return self.factory.max(self.end, *(self.factory.case(over, item.end, self.end) for item, over in last_duty))

    @cached_property
    def latest(self) -> int:
        """An upper bound on the end of the period, and of any duty that overhangs it."""
        latest = high(self.end)
        if not self.turn:
            latest = max([latest, *(high(item.end) for item, _ in self.last_duty())])
        return int(latest)
