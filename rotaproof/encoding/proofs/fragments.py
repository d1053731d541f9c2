"""Encodes a few consecutive entries around a breach, with nothing assumed about what lies before or after them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rotaproof.encoding import intervals
from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.proofs.argument import Argument, Placing, RotaKinds, day_offset, place
from rotaproof.encoding.proofs.lemmas import Fact, Lemma, facts_from
from rotaproof.encoding.rotas.free import free_slot, in_order
from rotaproof.encoding.world import FAR, FragmentEdges, Slot, World
from rotaproof.errors import InternalError
from rotaproof.language import analysis, tree
from rotaproof.language.tree import Clause
from rotaproof.rota import Entry
from rotaproof.rota.model import MAX_SPAN
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Int, Model, high, low
from rotaproof.solver.factory import FormulaFactory

LONGEST = 2 * MAX_SPAN  # more than any entry or rest of any rota


@dataclass(frozen=True)
class InSequence:
    """Slots for the last few entries to start before the breach, and the first few from then on. This suits sums.

    For a window, there can also be slots for all the entries `inside` it, which makes its sum linear. That assumes
    that no more can fit. With `slid`, the window is taken to open with an entry.
    """

    before: int
    after: int
    inside: int = 0
    slid: bool = False

    def __post_init__(self) -> None:
        if self.before < 1 or self.after < 2:  # intervals at the very edge of a fragment are left unsaid
            raise InternalError("a fragment must have an entry on each side of the one that opens the breach")


@dataclass(frozen=True)
class ByDay:
    """Slots for every entry that starts on the fragment's days, and one more on each side. This suits runs and rests.

    It assumes that no more than `per_day` entries start on any day.
    """

    per_day: int


@dataclass(frozen=True)
class FragmentShape:
    """The shape of a fragment. `gap` and `longest` are assumed of every entry, so the caller must answer for them."""

    slots: InSequence | ByDay
    days_before: int
    days_after: int
    gap: int = 0
    longest: int = LONGEST


class Fragment:
    """A world of a few entries around a breach of the goal that starts on one weekday."""

    def __init__(
        self, factory: FormulaFactory, goal: Clause, kinds: RotaKinds, shape: FragmentShape, weekday: int
    ) -> None:
        self.factory, self.goal, self.shape, self.day = factory, goal, shape, weekday
        self._on_call = kinds.on_call
        self.placing = placing = place(factory, goal.scope, range(weekday, weekday + 1), repeats=kinds.repeats)
        self._order: list[Bool] = []
        days = range(weekday - shape.days_before, weekday + shape.days_after + 1)
        fragment = FragmentEdges(days, placing.extended_end)
        if isinstance(shape.slots, InSequence):
            slots, self._openers = self._in_sequence(shape.slots)
            fragment = replace(fragment, chained=True, holding=self._holding(shape.slots))
        else:
            slots, self._openers = self._by_day(shape.slots, days)
        self.facts = [*placing.facts, *facts_from(Lemma.IN_ORDER, self._order)]
        if not kinds.repeats:
            self.facts += facts_from(Lemma.IN_PERIOD, (_in_period(factory, placing, slot) for slot in slots))
        if kinds.leave:
            fragment = replace(fragment, leave_before=self._leave_before(slots))
        self.world = World(
            factory,
            slots,
            placing.start,
            placing.end,
            repeats=kinds.repeats,
            touching=kinds.on_call,
            vanishing=True,
            fragment=fragment,
        )
        self._encoder = Encoder(self.world)

    def argument(self) -> Argument:
        """Return the facts that say the goal is broken here, with a way to state each premise of the same entries."""
        facts = [*self.facts, Fact(None, self._breach())]
        return Argument(self.factory, facts, lambda clause: facts_from(None, self._encoder.holds([clause])))

    def entries(self, model: Model) -> list[Entry]:
        """Return the entries of a solution that start on the fragment's days."""
        assert self.world.fragment
        entries = (slot.entry(model) for slot in self.world.slots if model.holds(slot.present))
        return [entry for entry in entries if entry.start // DAY in self.world.fragment.days]

    def _slot(self, start: Int, end: Int) -> Slot:
        return free_slot(self.factory, start, end, self._order, on_call=self._on_call)

    def _apart(self, first: Slot, second: Slot) -> None:
        factory = self.factory
        self._order.append(in_order(factory, first, second))
        if self.shape.gap:
            both = factory.both(first.present, second.present)
            self._order.append(factory.implies(both, factory.at_most(first.end + self.shape.gap, second.start)))

    def _in_sequence(self, arrangement: InSequence) -> tuple[list[Slot], range]:
        """Return the slots, and the indices of those that can open the breach.

        Each slot is a rest and a length on from the one before, so most premises are mere bounds on those.
        """
        factory, anchor, facts = self.factory, self.placing.anchor, self._order

        def rest() -> Int:
            return factory.integer("rest", 0, LONGEST)

        def slot_from(start: Int) -> Slot:
            return self._slot(start, start + factory.integer("length", 0, self.shape.longest))

        opens_breach = arrangement.slid or isinstance(self.goal.scope, tree.Each | tree.Gap | tree.Stretch | tree.Span)
        later = [slot_from(anchor if opens_breach else anchor + rest())]
        while len(later) < arrangement.inside + arrangement.after:
            later.append(slot_from(later[-1].end + rest()))
        earlier: list[Slot] = []
        while len(earlier) < arrangement.before:
            following = earlier[-1] if earlier else later[0]
            end = following.start - rest()
            earlier.append(self._slot(end - factory.integer("length", 0, self.shape.longest), end))
            facts.append(factory.implies(earlier[-1].present, factory.less(earlier[-1].start, anchor)))
        inside, after = later[: arrangement.inside], later[arrangement.inside :]
        if inside:
            closes, _ = self._holding(arrangement)[-1]
            facts += [factory.implies(slot.present, factory.at_most(slot.end, closes)) for slot in inside]
            facts.append(factory.implies(after[0].present, factory.less(closes, after[0].end)))
        for outwards in (earlier, inside, after):
            facts += [factory.implies(outer.present, inner.present) for inner, outer in pairwise(outwards)]
        slots = [*reversed(earlier), *later]
        for first, second in pairwise(slots):
            self._apart(first, second)
            facts.append(factory.either(first.present, factory.at_most(second.start, first.end)))
        if self.shape.gap and inside:  # between the last inside and the first after, across any that are absent
            pairs = pairwise(slots[arrangement.before - 1 : arrangement.before + arrangement.inside + 1])
            apart = (
                (first.present, factory.at_most(first.end + self.shape.gap, second.start)) for first, second in pairs
            )
            facts += [factory.implies(factory.both(present, after[0].present), far) for present, far in apart]
        return slots, range(arrangement.before, arrangement.before + 1)

    def _holding(self, arrangement: InSequence) -> list[tuple[Int, Sequence[int]]]:
        """Return the moments at which the breach opens and closes, each with the slots that can be under way then.

        The closing moment is left out unless there are slots `inside` the breach.
        """
        anchor, last_before = self.placing.anchor, arrangement.before - 1
        holding: list[tuple[Int, Sequence[int]]] = [(anchor, (last_before,))]
        if arrangement.inside:
            closes = anchor + analysis.scope_length(self.goal.scope)
            holding.append((closes, (last_before, arrangement.before + arrangement.inside)))
        return holding

    def _by_day(self, arrangement: ByDay, days: range) -> tuple[list[Slot], range]:
        """Return the slots, and the indices of those that can open the breach."""
        factory, offset = self.factory, day_offset(self.goal.scope)

        def between(least: int, most: int) -> Slot:
            start = factory.integer("start", least, most)
            return self._slot(start, start + factory.integer("length", 0, self.shape.longest))

        slots = [between(-FAR, days.start * DAY + offset - 1)]
        for day in days:
            for number in range(arrangement.per_day):
                slots.append(between(day * DAY + offset, (day + 1) * DAY + offset - 1))
                if number:
                    self._order.append(factory.implies(slots[-1].present, slots[-2].present))
        slots.append(between(days.stop * DAY + offset, FAR))
        for index, slot in enumerate(slots):
            for later in slots[index + 1 :]:
                if low(later.start) <= high(slot.end) + self.shape.gap:
                    self._apart(slot, later)
        first = 1 + self.shape.days_before * arrangement.per_day
        return slots, range(first, first + arrangement.per_day)

    def _leave_before(self, slots: Sequence[Slot]) -> list[Int]:
        """Return a running total of leave at each slot, and add the facts that bound it.

        Leave lies between entries, so from one entry to a later one the total grows by no more than the time between
        them.
        """
        factory = self.factory
        totals = [factory.integer("leave_before", 0, FAR) for _ in slots]
        for index, slot in enumerate(slots):
            since: Bool = slot.present
            for later in range(index + 1, len(slots)):
                grown = totals[later] - totals[index]
                fits = factory.both(factory.at_most(0, grown), factory.at_most(grown, slots[later].start - slot.end))
                self.facts += facts_from(
                    Lemma.LEAVE_BETWEEN, [factory.implies(factory.both(since, slots[later].present), fits)]
                )
                since = factory.both(since, factory.no(slots[later].present))
        return totals

    def _breach(self) -> Bool:
        factory, goal, scope = self.factory, self.goal, self.goal.scope
        scopes = self._encoder.scopes_for(goal)
        if isinstance(scope, tree.Rolling | tree.Window | tree.Block):
            return scopes.breach(goal, intervals.window(scopes.timeline, scope, self.placing.anchor))
        every = scopes.intervals(goal)
        placed = [each for each in every if each.day == self.day or (each.day is None and each.slot in self._openers)]
        cases = [scopes.breach(goal, each) for each in placed]
        if self.world.repeats and isinstance(scope, tree.Run | tree.Stretch):
            # One that never ends has no start to place. Any part of it will do, whether or not it is a breach.
            runs = every[0].runs if every else None
            opening = [factory.no(each.exists) for each in every if each.slot]
            ends = (self.world.slots[0].present, self.world.slots[-1].present)
            if runs:
                cases.append(factory.all(runs.worked.values()))
            else:
                cases.append(factory.all((*opening, *ends)))
        return factory.any(cases)


def _in_period(factory: FormulaFactory, placing: Placing, slot: Slot) -> Bool:
    inside = factory.within(placing.start, slot.start, placing.end), factory.at_most(slot.end, placing.extended_end)
    return factory.implies(slot.present, factory.all(inside))
