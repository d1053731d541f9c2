"""Lists the slots of a world as duty periods, shifts or on-call periods, and looks them up by time."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from rotaproof.encoding.world import Slot, World
from rotaproof.language.tree import ENDLESS
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Int, high, key, low, total
from rotaproof.solver.factory import FormulaFactory


class Following(NamedTuple):
    """The next item after some moment: whether there is one, and when it starts."""

    exists: Bool
    start: Int


class ItemList:
    """Items in order of their starts, one for each slot of the world. Bounds confine each look-up to nearby items."""

    def __init__(self, factory: FormulaFactory, items: Sequence[Slot], positions: dict[object, int]) -> None:
        self.factory = factory
        self.items = items
        self.positions = positions  # twice the index of the slot that a moment starts, plus one if it ends it
        live = [item.present is not False for item in items]
        starts = [low(item.start) if alive else ENDLESS for item, alive in zip(items, live, strict=True)]
        ends = [high(item.end) if alive else -ENDLESS for item, alive in zip(items, live, strict=True)]
        self._earliest_from = list(accumulate(reversed(starts), min))[::-1]
        self._latest_until = list(accumulate(ends, max))
        self._before: dict[tuple[int, object], Int] = {}

    def near(self, start: Int, end: Int) -> list[int]:
        """Return the indices of the items that can overlap an interval, or start in it."""
        first, last = bisect_right(self._latest_until, low(start)), bisect_left(self._earliest_from, high(end))
        if (position := self.positions.get(key(start))) is not None:
            first = max(first, (position + 1) // 2)
        if (position := self.positions.get(key(end))) is not None:
            last = min(last, (position + 1) // 2)
        return [index for index in range(first, last) if self.items[index].present is not False]

    def touches(self, start: Int, end: Int) -> list[tuple[Slot, Bool]]:
        """Return each nearby item, with the formula that says it is present and overlaps the interval."""
        factory = self.factory
        items = [self.items[index] for index in self.near(start, end)]
        return [
            (item, factory.both(item.present, factory.less(item.start, end), factory.less(start, item.end)))
            for item in items
        ]

    def starts(self, start: Int, end: Int) -> list[tuple[Slot, Bool]]:
        """Return each nearby item, with the formula that says it is present and starts in the interval."""
        factory = self.factory
        items = [self.items[index] for index in self.near(start, end)]
        return [(item, factory.both(item.present, factory.within(start, item.start, end))) for item in items]

    def minutes(self, start: Int, end: Int, *, vanishing: bool) -> Int:
        """Return the minutes of the items that lie in an interval.

        `vanishing` says that absent items have no length. The result is a difference of running totals, so that windows
        which meet share their formulas.
        """
        known_start = key(start) in self.positions
        parts = []
        for index in self.near(start, end):
            parts.append(self._minutes_before(index, end, vanishing))
            if not known_start and (earlier := self._minutes_before(index, start, vanishing)) != 0:
                parts.append(-earlier)
        return total(parts)

    def _minutes_before(self, index: int, moment: Int, vanishing: bool) -> Int:
        item, factory = self.items[index], self.factory
        if high(moment) <= low(item.start):
            return 0
        whole = low(moment) >= high(item.end) or key(moment) in self.positions
        identity = index, None if whole else key(moment)
        if (found := self._before.get(identity)) is None:
            length = item.end - item.start
            found = length if whole else factory.max(0, factory.min(moment - item.start, length))
            if not vanishing:
                found = factory.when(item.present, found)
            self._before[identity] = found
        return found

    @cached_property
    def following(self) -> list[Following]:
        """For each index, the first item that is present from there on. If there is none, its start is ENDLESS."""
        chain = [Following(False, ENDLESS)]
        for item in reversed(self.items):
            exists, start = chain[-1]
            chain.append(
                Following(self.factory.either(item.present, exists), self.factory.case(item.present, item.start, start))
            )
        return chain[::-1]

    def first_sure(self, moment: Int) -> int:
        """Return the index from which every item surely starts at or after a moment."""
        return bisect_left(self._earliest_from, high(moment))

    def first_from(self, moment: Int, *, under_way: bool = False) -> Following:
        """Return the first item to start at or after a moment.

        With `under_way`, an item that is under way at the moment counts as starting then.
        """
        if (position := self.positions.get(key(moment))) is not None:
            return self.following[(position + 1) // 2]
        factory = self.factory
        sure = self.first_sure(moment)
        exists, start = self.following[sure]
        for index in range(sure - 1, bisect_right(self._latest_until, low(moment)) - 1, -1):
            item = self.items[index]
            if under_way:
                is_next = factory.both(item.present, factory.less(moment, item.end))
            else:
                is_next = factory.both(item.present, factory.at_most(moment, item.start))
            if is_next is not False:
                exists = factory.either(is_next, exists)
                item_start = factory.max(item.start, moment) if under_way else item.start
                start = factory.case(is_next, item_start, start)
        return Following(exists, start)


class ChainedItems(ItemList):
    """A list in which each absent item has no length and sits at the start of the next. Its look-ups are linear."""

    def __init__(
        self,
        factory: FormulaFactory,
        items: Sequence[Slot],
        positions: dict[object, int],
        holding: Sequence[tuple[Int, Sequence[int]]],
    ) -> None:
        super().__init__(factory, items, positions)
        self._holding = {key(moment): indices for moment, indices in holding}
        self._running: list[Int] = [0, *accumulate(item.end - item.start for item in items)]

    def minutes(self, start: Int, end: Int, *, vanishing: bool) -> Int:
        """Return the minutes of the items that lie in an interval, from one running total of their lengths."""
        return self._until(end) - self._until(start)

    def _until(self, moment: Int) -> Int:
        """Return the minutes of the items before a moment, with one case for each place in which it can fall."""
        if (position := self.positions.get(key(moment))) is not None:
            return self._running[(position + 1) // 2]
        factory, candidates = self.factory, self._holding.get(key(moment), range(len(self.items)))
        result = self._running[candidates[-1] + 1]
        for index in reversed(candidates):
            item, before = self.items[index], self._running[index]
            inside = factory.case(factory.at_most(moment, item.start), before, before + moment - item.start)
            result = factory.case(factory.less(moment, item.end), inside, result)
        return result

    @cached_property
    def following(self) -> list[Following]:
        """For each index, the next item that is present, which starts where the item at that index does."""
        chain = [Following(False, ENDLESS)]
        for item in reversed(self.items):
            exists = self.factory.either(item.present, chain[-1].exists)
            chain.append(Following(exists, self.factory.case(exists, item.start, ENDLESS)))
        return chain[::-1]


class Joined:
    """Entries that become one where they touch or, `by_day`, where they also start on one day.

    A joined item belongs to the slot that opens it.
    """

    def __init__(self, world: World, raw: ItemList, *, can_touch: bool, by_day: bool = False) -> None:
        self.factory = factory = world.factory
        self.raw = raw
        items = raw.items
        self.opens = [item.present for item in items]  # whether each entry is the first of a joined item
        self.closes = list(self.opens)  # whether it is the last to end
        self.earlier: list[list[int]] = [[] for _ in items]  # those that each item can touch or overlap
        self._reach = list(range(len(items)))
        for index, item in enumerate(items):
            if not can_touch or item.present is False:
                continue
            for later in raw.near(item.start, item.end + 1):
                other = items[later]
                if later <= index or (item.group is not None and item.group == other.group):
                    continue
                meet = factory.both(item.present, other.present, factory.at_most(other.start, item.end))
                if meet is not False and by_day:
                    days = (factory.div(world.wall(each.start), DAY) for each in (other, item))
                    meet = factory.both(meet, factory.at_most(*days))
                if meet is not False:
                    outlasts = factory.at_most(item.end, other.end) if world.overlapping else True
                    self.opens[later] = factory.both(self.opens[later], factory.no(meet))
                    self.closes[index] = factory.both(self.closes[index], factory.no(factory.both(meet, outlasts)))
                    self.closes[later] = factory.both(self.closes[later], factory.implies(meet, outlasts))
                    self.earlier[later].append(index)
                    self._reach[index] = later
        self._overlapping = world.overlapping

    @cached_property
    def items(self) -> list[Slot]:
        """The joined items, one for each slot. An item is present only in the slot that opens it."""
        raw, factory = self.raw.items, self.factory
        reach = list(accumulate(self._reach, max))
        ends: list[Int] = [item.end for item in raw]
        for index in range(len(raw) - 2, -1, -1):
            if reach[index] > index:
                ends[index] = factory.case(self.closes[index], raw[index].end, ends[index + 1])
        return [
            item._replace(present=opens, end=ends[index] if self._reach[index] > index else item.end)
            for index, (item, opens) in enumerate(zip(raw, self.opens, strict=True))
        ]

    @cached_property
    def pieces(self) -> ItemList:
        """The entries with any overlaps cut off, so that each minute of the joined items is counted once."""
        if not self._overlapping:
            return self.raw
        factory, raw = self.factory, self.raw.items
        pieces = []
        for item, earlier in zip(raw, self.earlier, strict=True):
            start = factory.max(item.start, *(factory.case(raw[i].present, raw[i].end, item.start) for i in earlier))
            if earlier:
                item = item._replace(start=factory.min(start, item.end))
            pieces.append(item)
        return ItemList(factory, pieces, {})

    def after(self, index: int) -> Following:
        """Return the next item after the one that this slot closes."""
        if self._overlapping:
            return self.raw.first_from(self.raw.items[index].end)
        return self.raw.following[index + 1]
