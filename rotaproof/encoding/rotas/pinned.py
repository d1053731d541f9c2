"""Encodes a real rota as a world, with each entry's times as unknowns that can be pinned to their real values."""

from collections.abc import Sequence

from rotaproof.encoding.world import Slot, World
from rotaproof.rota import Kind, Rota
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, high, low
from rotaproof.solver.factory import FormulaFactory


def pinned_world(factory: FormulaFactory, rota: Rota, freedom: int = 0) -> tuple[World, list[Bool]]:
    """Return a world of the rota's own shape and, for each entry of duty, the formula that pins it to its times.

    Each start and end is a variable that can lie up to `freedom` minutes either side of what is written, so the
    formulas are those of every nearby rota until the pins are added.
    """
    slots, pins = [], []
    for number, entry in enumerate(rota.duty):
        start = factory.integer(f"entry{number}_start", entry.start - freedom, entry.start + freedom)
        end = factory.integer(f"entry{number}_end", entry.end - freedom, entry.end + freedom)
        slots.append(Slot(True, start, end, entry.kind is Kind.ON_CALL, entry.work, label=entry.label))
        pins.append(factory.both(factory.equal(start, entry.start), factory.equal(end, entry.end)))
    return world_around(factory, rota, slots), pins


def world_around(factory: FormulaFactory, rota: Rota, slots: Sequence[Slot], facts: Sequence[Bool] = ()) -> World:
    """Return a world with the rota's period, leave and time zone. Its duty is these slots, which may overlap."""
    away = sorted((entry.start, entry.end) for entry in rota.entries if entry.kind is Kind.LEAVE)
    if rota.repeats:  # leave that runs over the join belongs at the start
        before_join = [(start, min(end, rota.end)) for start, end in away]
        after_join = [(rota.start, end - rota.length) for _, end in away if end > rota.end]
        away = sorted([*before_join, *after_join])
    leave: list[tuple[int, int]] = []
    for start, end in away:
        if leave and start <= leave[-1][1]:
            leave[-1] = leave[-1][0], max(end, leave[-1][1])
        else:
            leave.append((start, end))
    following = [*slots, *(slot.moved(rota.length) for slot in slots if rota.repeats)]
    closest = float("inf")
    for index, slot in enumerate(slots):
        for later in following[index + 1 :]:
            if low(later.start) > high(slot.end) + DAY:
                break
            if slot.group is None or slot.group != later.group:
                closest = min(closest, low(later.start) - high(slot.end))
    margin = 60 if rota.timezone else 0  # the clocks can close a gap
    return World(
        factory,
        slots,
        rota.start,
        rota.end,
        facts,
        [Slot(True, start, end) for start, end in leave],
        rota.repeats,
        touching=closest <= margin,
        overlapping=closest < 0,
        context=not rota.repeats and any(low(s.start) < rota.start or high(s.start) >= rota.end for s in slots),
        most_leave=sum(end - start for start, end in leave),
        timezone=rota.timezone,
    )
