"""Applies a file's conventions and revisions to unknown entries, as `WrittenRota` and `revised` do to real ones."""

from dataclasses import replace
from fractions import Fraction

from rotaproof.encoding.item_lists import ItemList
from rotaproof.encoding.world import Slot, World
from rotaproof.rota import Rota
from rotaproof.rota.revisions import Revision
from rotaproof.rota.written import WrittenRota
from rotaproof.solver.expressions import Int, high
from rotaproof.solver.factory import FormulaFactory


def with_file_conventions(world: World, rota: Rota) -> World:
    """Return a world of changes to a rota, with the leave and the paid breaks that the changed cells would give."""
    return with_gaps_joined(_with_leave_yielding(world, rota), rota.conventions.join_gaps)


def revised_world(world: World, revision: Revision) -> World:
    """Return the world under a revision, which is another way to take its file, such as in a time zone."""
    world = with_gaps_joined(world, revision.join_gaps)
    if revision.on_call_work:
        world = replace(world, slots=[_with_work(world.factory, each, revision.on_call_work) for each in world.slots])
    if revision.timezone:
        world = replace(world, timezone=revision.timezone, touching=True)  # the clocks can close a gap
    if revision.averaged_weeks:
        world = replace(world, start=revision.averaged_weeks.start, end=revision.averaged_weeks.stop, context=True)
    return world


def with_gaps_joined(world: World, longest_break: Int) -> World:
    """Stretch each shift across any paid break that follows it. It then touches the next, and the two are one."""
    longest = int(high(longest_break))
    if not longest:
        return world
    factory = world.factory
    turns = [turn * world.cycle for turn in (-1, 0, 1, 2)] if world.cycle else [0]
    duty, leave = (
        ItemList(factory, [slot.moved(turn) for turn in turns for slot in slots], {})
        for slots in (world.slots, world.leave)
    )

    def stretched(slot: Slot) -> Slot:
        end = slot.end
        for later in (duty.items[index] for index in duty.near(slot.end, slot.end + longest + 1)):
            is_short_gap = factory.both(
                factory.no(slot.on_call),
                factory.no(later.on_call),
                later.present,
                factory.less(slot.end, later.start),
                factory.at_most(later.start - slot.end, longest_break),
            )
            if is_short_gap is not False:
                in_the_gap = (held for each in (duty, leave) for _, held in each.touches(slot.end, later.start))
                end = factory.case(factory.both(is_short_gap, factory.no(factory.any(in_the_gap))), later.start, end)
        return slot if end is slot.end else slot._replace(end=end)

    slots = list(map(stretched, world.slots))
    if all(new is old for new, old in zip(slots, world.slots, strict=True)):
        return world
    return replace(world, slots=slots, touching=True)


def _with_work(factory: FormulaFactory, slot: Slot, work: int | Fraction) -> Slot:
    lacks_work = factory.both(slot.on_call, factory.at_most(slot.work, 0))
    if lacks_work is False:
        return slot
    length = slot.end - slot.start
    expected = _share(factory, length, work) if isinstance(work, Fraction) else factory.min(work, length)
    return slot._replace(work=factory.case(lacks_work, expected, slot.work))


def _share(factory: FormulaFactory, length: Int, share: Fraction) -> Int:
    """Return a share of a length to the nearest minute. A half goes to the even minute, as with `round`."""
    whole = factory.div(length * share.numerator, share.denominator)
    twice_the_rest = (length * share.numerator - whole * share.denominator) * 2
    rounds_up = factory.less(share.denominator, twice_the_rest + factory.mod(whole, 2))
    if share.denominator % 2:  # there are no halves
        rounds_up = factory.less(share.denominator, twice_the_rest)
    return whole + factory.when(rounds_up, 1)


def _with_leave_yielding(world: World, rota: Rota) -> World:
    """Return the world with leave that starts sooner if the night shift which cuts it short goes, or ends sooner."""
    midnights = {end: leave.start for leave, end in WrittenRota.of(rota).leave_after_nights.items()}
    if not midnights:
        return world
    factory = world.factory
    turns = (-world.cycle, 0) if world.cycle else (0,)
    duty = ItemList(factory, [slot.moved(turn) for turn in turns for slot in world.slots], {})

    def yielding(leave: Slot) -> Slot:
        if not (isinstance(leave.start, int) and leave.start in midnights):
            return leave
        midnight = midnights[leave.start]
        ends = (factory.case(held, night.end, midnight) for night, held in duty.touches(midnight, midnight + 1))
        return leave._replace(start=factory.min(leave.start, factory.max(midnight, *ends)))

    regained = sum(end - midnight for end, midnight in midnights.items())
    return replace(world, leave=list(map(yielding, world.leave)), most_leave=world.most_leave + regained)
