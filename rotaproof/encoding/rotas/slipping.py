"""Encodes a rota whose shifts may each end late and start early."""

from collections.abc import Sequence
from dataclasses import replace

from rotaproof.encoding.rotas.edited import into_the_cycle
from rotaproof.encoding.rotas.pinned import world_around
from rotaproof.encoding.rotas.revised import with_gaps_joined
from rotaproof.encoding.world import Slot
from rotaproof.errors import InputError
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import format_duration
from rotaproof.rota.written import WrittenRota
from rotaproof.solver.expressions import Bool, Int, Model, high, low, total
from rotaproof.solver.factory import FormulaFactory

Slip = tuple[int, int]  # the minutes by which an entry starts early, and ends late


class SlippingRota:
    """The world of a rota in which each shift, or at `most` so many, may start `early` and `overrun`.

    On-call periods keep their times. Leave gives way to a shift that runs into it.
    """

    def __init__(
        self,
        factory: FormulaFactory,
        rota: Rota,
        overrun: int,
        early: int,
        most: int | None = None,
        doubtful_gap: int = 0,
    ) -> None:
        """Build the world. A gap of up to `doubtful_gap` minutes may yet be taken as a paid break."""
        _require_room(rota, overrun, early, doubtful_gap)
        # No shift slips by more than these, so a bound on them narrows the family.
        self.earliest = factory.integer("most_early", 0, early)
        self.latest = factory.integer("most_late", 0, overrun)
        self.slips: list[tuple[Int, Int]] = []
        slots, facts = [], []
        for number, entry in enumerate(rota.duty):
            on_call = entry.kind is not Kind.SHIFT
            before: Int = 0
            after: Int = 0
            if not on_call:
                before = factory.integer(f"entry{number}_early", 0, early)
                after = factory.integer(f"entry{number}_late", 0, overrun)
            self.slips.append((before, after))
            facts += [factory.at_most(before, self.earliest), factory.at_most(after, self.latest)]
            slots.append(Slot(True, entry.start - before, entry.end + after, on_call, entry.work))
        if most is not None:
            facts += self._at_most(factory, most)
        world = world_around(factory, rota, _by_start(factory, slots), facts)
        world = replace(world, leave=[_giving_way(factory, away, rota, slots) for away in world.leave])
        self.world = with_gaps_joined(world, rota.conventions.join_gaps)

    def _at_most(self, factory: FormulaFactory, most: int) -> list[Bool]:
        slipping = factory.count(
            factory.either(factory.less(0, early), factory.less(0, late)) for early, late in self.slips
        )
        # The sums follow from the count, but without them the solver would try each choice of shifts in turn.
        return [
            factory.at_most(slipping, most),
            factory.at_most(total(early for early, _ in self.slips), self.earliest * most),
            factory.at_most(total(late for _, late in self.slips), self.latest * most),
        ]

    def values(self, model: Model) -> list[Slip]:
        """Return the slip of each entry of duty in a solution."""
        return [(model.value(early), model.value(late)) for early, late in self.slips]


def slipped_entry(entry: Entry, slip: Slip) -> Entry:
    """Return an entry that starts early and ends late by the minutes of a slip."""
    early, late = slip
    return entry._replace(start=entry.start - early, end=entry.end + late)


def slipped(rota: Rota, slips: Sequence[Slip]) -> Rota:
    """Return the rota with one slip applied to each entry of its duty, and its leave cut back to make room."""
    entries = list(map(slipped_entry, rota.duty, slips))
    slots = [Slot(True, entry.start, entry.end) for entry in entries]
    for away in rota.entries:
        if away.kind is Kind.LEAVE:
            kept = _giving_way(FormulaFactory(), Slot(True, away.start, away.end), rota, slots)
            if kept.present is True:
                entries.append(away._replace(start=int(low(kept.start)), end=int(low(kept.end))))
    if rota.repeats:
        entries = [into_the_cycle(each, rota) for each in entries]
    return WrittenRota.of(replace(rota, entries=tuple(entries))).rota()


def room_to_slip(rota: Rota, doubtful_gap: int = 0) -> float:
    """Return the most that an overrun and an early start may come to together. A cycle must keep a moment off duty."""
    duty = rota.duty
    if not (rota.repeats and duty):
        return float("inf")
    reached, longest = max(entry.end for entry in duty) - rota.length, 0
    for entry in duty:
        reached, longest = max(reached, entry.end), max(longest, entry.start - reached)
    return longest - 1 - max(doubtful_gap, rota.conventions.join_gaps)


def _require_room(rota: Rota, overrun: int, early: int, doubtful_gap: int) -> None:
    duty = rota.duty
    whose = f" ({rota.person})" if rota.person else ""
    if overrun + early > room_to_slip(rota, doubtful_gap):
        raise InputError(
            f"making each shift up to {format_duration(overrun + early)} longer could leave this repeating rota "
            f"with no time off at all{whose}"
        )
    starts = [entry.start for entry in duty if entry.kind is Kind.SHIFT]
    if rota.repeats and starts and starts[0] - early + rota.length < duty[-1].start:
        raise InputError(
            f"starting {format_duration(early)} early could move the first shift of this repeating rota ahead of "
            f"the last duty of the cycle before{whose}",
            detail="Write the rota out so that its cycle starts on a different day.",
        )


def _by_start(factory: FormulaFactory, slots: list[Slot]) -> list[Slot]:
    """Sort slots by their starts, with an insertion sort made of formulas.

    An early start can put a shift ahead of the entry before it.
    """
    ordered: list[Slot] = []
    for slot in slots:
        ordered.append(slot)
        for index in range(len(ordered) - 1, 0, -1):
            first, second = ordered[index - 1 : index + 1]
            if (swap := factory.less(second.start, first.start)) is False:
                break
            ordered[index - 1 : index + 1] = (
                _either(factory, swap, second, first),
                _either(factory, swap, first, second),
            )
    return ordered


def _either(factory: FormulaFactory, condition: Bool, then: Slot, otherwise: Slot) -> Slot:
    return Slot(
        True,
        factory.case(condition, then.start, otherwise.start),
        factory.case(condition, then.end, otherwise.end),
        factory.choose(condition, then.on_call, otherwise.on_call),
        factory.case(condition, then.work, otherwise.work),
    )


def _giving_way(factory: FormulaFactory, away: Slot, rota: Rota, slots: Sequence[Slot]) -> Slot:
    """Return a piece of leave, cut back at each end by any shift that slips into it."""
    starts, ends = [away.start], [away.end]
    turns = (-rota.length, 0, rota.length, 2 * rota.length) if rota.repeats else (0,)
    for turn in turns:
        for entry, slot in zip(rota.duty, slots, strict=True):
            if entry.end + turn <= low(away.start) < high(slot.end) + turn:
                starts.append(slot.end + turn)
            if low(slot.start) + turn < low(away.end) <= entry.start + turn:
                ends.append(slot.start + turn)
    start, end = factory.max(*starts), factory.min(*ends)
    return Slot(factory.less(start, end), start, end)
