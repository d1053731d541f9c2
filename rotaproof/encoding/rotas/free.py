"""Encodes whole rotas whose shifts are all for the solver to choose. No one shape of world suits every question."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import gcd

from rotaproof.encoding.world import Slot, World
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Int, high, low
from rotaproof.solver.factory import FormulaFactory


@dataclass(frozen=True)
class Frame:
    """The calendar of a world. Shifts start on the first `days` days, and the period lasts one of `periods` days."""

    first_day: int
    days: int
    periods: range
    repeats: bool = False
    leave: bool = False  # in whole days, unless the times say otherwise
    copies: tuple[int, ...] = ()  # for a long rota: for each day, the day whose choices it copies
    days_away: tuple[int, ...] = ()  # leave that is not for the solver to choose, in days from the first

    def source(self, offset: int) -> int:
        """Return the day whose choices this day copies, which is the day itself if there are no `copies`."""
        return self.copies[offset] if self.copies else offset


@dataclass(frozen=True)
class FreeTimes:
    """Shifts at any times on a grid of minutes, up to `per_day` starting on each day."""

    per_day: int
    grid: int
    shortest: int
    longest: int
    on_call: bool = False
    part_day_leave: bool = False  # if the frame has leave, it can be any one part of each day
    menu: tuple[ShiftType, ...] = ()  # if given, a day has at most one shift, from these; only on-call is at any times


def menu_world(factory: FormulaFactory, frame: Frame, menu: Sequence[ShiftType]) -> World:
    """Return a world with at most one shift a day, from a fixed menu. Every rule comes out purely Boolean in it.

    >>> menu = [ShiftType("Day", 9 * 60, 8 * 60), ShiftType("Night", 21 * 60, 12 * 60)]
    >>> world = menu_world(FormulaFactory(), Frame(first_day=0, days=2, periods=range(2, 3)), menu)
    >>> [slot.label for slot in world.slots]
    ['Day', 'Night', 'Day', 'Night']
    """
    menu = sorted(menu, key=lambda shift: (shift.start, shift.length))
    choices = {
        source: [factory.boolean(f"day{source}_shift{number}") for number in range(len(menu))]
        for source in dict.fromkeys(map(frame.source, range(frame.days)))
    }
    facts = [factory.no(factory.both(*pair)) for day in choices.values() for pair in combinations(day, 2)]
    slots = []
    for offset in range(frame.days):
        for shift, chosen in zip(menu, choices[frame.source(offset)], strict=True):
            entry = shift.on(frame.first_day + offset)
            slots.append(
                Slot(chosen, entry.start, entry.end, entry.kind is Kind.ON_CALL, entry.work, offset, shift.name)
            )
    return _world(factory, frame, slots, facts)


def times_world(factory: FormulaFactory, frame: Frame, times: FreeTimes) -> World:
    """Return a world whose shifts can start and end at any times on a grid.

    Each day's slots are filled from the first, and an empty one has no length.
    """
    facts: list[Bool] = []
    days: dict[int, list[Slot]] = {}
    grid = gcd(times.grid, *(minutes for shift in times.menu for minutes in (shift.start, shift.length)))
    shortest = min([times.shortest, *(shift.length for shift in times.menu)])
    for source in dict.fromkeys(map(frame.source, range(frame.days))):
        day = days[source] = []
        for _ in range(times.per_day):
            start = factory.integer(f"day{source}_start", 0, (DAY - 1) // grid) * grid
            length = factory.integer(f"day{source}_length", 0, times.longest // grid) * grid
            day.append(free_slot(factory, start, start + length, facts, on_call=times.on_call))
            facts.append(factory.implies(day[-1].present, factory.at_most(shortest, length)))
            if len(day) > 1:
                facts.append(factory.implies(day[-1].present, day[-2].present))
        if times.menu:
            facts += _one_shift_from(factory, times.menu, day)
    slots = [
        slot.moved((frame.first_day + offset) * DAY)
        for offset in range(frame.days)
        for slot in days[frame.source(offset)]
    ]
    leave_grid = times.grid if times.part_day_leave else DAY
    world = _world(factory, frame, slots, facts, leave_grid, shifts_may_touch=bool(times.menu))
    return replace(world, vanishing=True)


def _one_shift_from(factory: FormulaFactory, menu: Sequence[ShiftType], day: Sequence[Slot]) -> list[Bool]:
    """Return facts that say that at most one of a day's slots holds a shift, and that the shift is from the menu."""
    are_shifts = [factory.both(slot.present, factory.no(slot.on_call)) for slot in day]
    facts = [factory.no(factory.both(*pair)) for pair in combinations(are_shifts, 2)]
    for slot, is_shift in zip(day, are_shifts, strict=True):
        options = [
            factory.both(factory.equal(slot.start, shift.start), factory.equal(slot.end - slot.start, shift.length))
            for shift in menu
        ]
        facts.append(factory.implies(is_shift, factory.any(options)))
    return facts


def free_slot(factory: FormulaFactory, start: Int, end: Int, facts: list[Bool], *, on_call: bool) -> Slot:
    """Return a slot that is present if it has any length, and may be on call. Its constraints are added to `facts`."""
    present = factory.less(start, end)
    facts.append(factory.at_most(start, end))
    if not on_call:
        return Slot(present, start, end)
    slot = Slot(present, start, end, factory.boolean("on_call"), factory.integer("work", 0, high(end - start)))
    facts += [factory.at_most(slot.work, end - start), factory.either(slot.on_call, factory.at_most(slot.work, 0))]
    return slot


def in_order(factory: FormulaFactory, first: Slot, second: Slot, *, shifts_may_touch: bool = False) -> Bool:
    """Return the formula that says one entry ends before the next starts, if both are present.

    Shifts at any times need not be allowed to touch, since they would then be one shift.
    """
    if high(first.end) < low(second.start) or (first.group is not None and first.group == second.group):
        return True
    may_touch = factory.either(first.on_call, second.on_call, shifts_may_touch or first.group is not None)
    apart = factory.choose(may_touch, factory.at_most(first.end, second.start), factory.less(first.end, second.start))
    return factory.implies(factory.both(first.present, second.present), apart)


def _leave_on_a_day(factory: FormulaFactory, grid: int, facts: list[Bool]) -> Slot:
    if grid == DAY:
        return Slot(factory.boolean("leave"), 0, DAY)
    start = factory.integer("leave_start", 0, DAY // grid - 1) * grid
    return free_slot(factory, start, factory.integer("leave_end", 0, DAY // grid) * grid, facts, on_call=False)


def _world(
    factory: FormulaFactory,
    frame: Frame,
    slots: list[Slot],
    facts: list[Bool],
    leave_grid: int = DAY,
    *,
    shifts_may_touch: bool = False,
) -> World:
    """Return a world of these slots, adding its period, its leave and the facts that keep entries apart."""
    start, periods = frame.first_day * DAY, frame.periods
    end: Int = start + periods[0] * DAY
    longer: Bool = True
    for _ in periods[1:]:
        previous, longer = longer, factory.boolean("longer_period")
        facts.append(factory.implies(longer, previous))
        end += factory.when(longer, periods.step * DAY)
    cycle = periods[0] * DAY if frame.repeats else 0
    leave = [Slot(True, 0, DAY).moved(start + day * DAY) for day in frame.days_away]
    if frame.leave:
        sources = dict.fromkeys(map(frame.source, range(frame.days)))
        away = {source: _leave_on_a_day(factory, leave_grid, facts) for source in sources}
        leave = [away[frame.source(day)].moved(start + day * DAY) for day in range(frame.days)]
        if cycle:
            facts.append(factory.at_most(factory.count(slot.present for slot in leave), frame.days // 2))
    facts += [factory.implies(slot.present, factory.less(slot.start, end)) for slot in (*slots, *leave)]
    following = [*slots, *(slot.moved(cycle) for slot in slots if cycle)]
    days_away = [*leave, *(slot.moved(cycle) for slot in leave if cycle)]
    opening = [low(slot.start) for slot in days_away]
    for index, slot in enumerate(slots):
        reach = high(slot.end)
        for later in following[index + 1 :]:
            if low(later.start) > reach:
                break
            facts.append(in_order(factory, slot, later, shifts_may_touch=shifts_may_touch))
        for day in days_away[bisect_left(opening, low(slot.start) // DAY * DAY) : bisect_left(opening, reach)]:
            apart = factory.either(factory.at_most(slot.end, day.start), factory.at_most(day.end, slot.start))
            facts.append(factory.implies(factory.both(slot.present, day.present), apart))
    touching = any(slot.on_call is not False or slot.group is not None for slot in slots)
    if cycle and touching:
        facts.append(_some_time_off(factory, slots, cycle))
    facts = [fact for fact in facts if fact is not True]
    most_days_away = frame.days // 2 if frame.leave else len(leave)
    return World(factory, slots, start, end, facts, leave, frame.repeats, touching, most_leave=most_days_away * DAY)


def _some_time_off(factory: FormulaFactory, slots: list[Slot], cycle: int) -> Bool:
    """Return a formula that rules out a cycle of unbroken duty, which is no rota.

    With one shift a day, such a cycle would need a shift that lasts a day.
    """
    if all(slot.group is not None and high(slot.end - slot.start) < DAY for slot in slots):
        return True
    lengths = [factory.when(slot.present, slot.end - slot.start) for slot in slots]
    return factory.less(sum(lengths[1:], lengths[0]), cycle)
