"""Defines a world: a rota, or a fragment of one, whose entries are formulas."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rotaproof.errors import InternalError
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.clock import PLAIN, Clock
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Int, Model, high, low
from rotaproof.solver.factory import FormulaFactory

FAR = 10**10  # no moment of any rota is further than this from any other: 19,000 years


class Slot(NamedTuple):
    """A place for one entry. Of the slots in one `group`, the world allows at most one to be present."""

    present: Bool
    start: Int
    end: Int
    on_call: Bool = False
    work: Int = 0  # zero unless on call
    group: int | None = None
    label: str = ""

    def moved(self, minutes: int) -> "Slot":
        """Return the slot so many minutes later. Its group moves too, so that it differs from the original's."""
        group = None if self.group is None else self.group + minutes * 1_000_003
        return self._replace(start=self.start + minutes, end=self.end + minutes, group=group)

    def entry(self, model: Model, kind: Kind = Kind.SHIFT) -> Entry:
        """Return the entry that this slot holds in a solution. It is of this `kind` unless it is on call."""
        start, end, work = (model.value(each) for each in (self.start, self.end, self.work))
        if model.holds(self.on_call):
            kind = Kind.ON_CALL
        return Entry(start, end, kind, work, label=self.label)


@dataclass(frozen=True)
class FragmentEdges:
    """What makes a world a fragment: its slots are consecutive entries of some longer rota.

    If the first slot is present, anything may come before it, and if the last is, anything after. The intervals that
    follow the calendar are stated for `days` only.
    """

    days: range
    extended_end: Int  # of the period, or of the duty that overhangs it
    leave_before: Sequence[Int] = ()  # for each slot, the leave up to it from some fixed moment; empty if there is none
    chained: bool = False  # an absent slot sits at the start of the next, so all are in order
    # If chained: for some moments, the only slots that can be under way at each.
    holding: Sequence[tuple[Int, Sequence[int]]] = ()


@dataclass(frozen=True)
class World:
    """A rota whose entries are unknowns, each in a slot that may be empty.

    Times are wall-clock minutes. Slots that are present are in order of their starts, and meet `facts`. Leave never
    overlaps leave or duty. If the rota repeats, the slots are those of one turn.

    >>> factory = FormulaFactory()
    >>> works = factory.boolean("works")
    >>> world = World(factory, [Slot(works, 9 * 60, 17 * 60)], 0, 7 * DAY)
    >>> [len(world.rota(Model({works: value})).entries) for value in (True, False)]
    [1, 0]
    """

    factory: FormulaFactory
    slots: Sequence[Slot]
    start: Int
    end: Int
    facts: Sequence[Bool] = ()
    leave: Sequence[Slot] = ()
    repeats: bool = False
    touching: bool = False  # one entry may start as another ends
    overlapping: bool = False  # one entry may start before another ends
    context: bool = False  # entries may start outside the period
    vanishing: bool = False  # an absent slot has no length, so sums need not ask whether it is present
    most_leave: int = 0  # in one turn of a cycle
    timezone: str | None = None
    fragment: FragmentEdges | None = None
    clock: Clock = field(default=PLAIN, repr=False)  # set only once the times have been made instants

    @property
    def has_leave(self) -> bool:
        """Whether the rota can have any leave."""
        return bool(self.leave or (self.fragment and self.fragment.leave_before))

    @property
    def has_on_call(self) -> bool:
        """Whether any slot can hold an on-call period."""
        return any(slot.on_call is not False for slot in self.slots)

    @property
    def cycle(self) -> int:
        """The length of the cycle, for a world that repeats and is not a fragment; otherwise 0."""
        length = self.end - self.start
        if self.repeats and not self.fragment and isinstance(length, int):
            return length
        return 0

    def rota(self, model: Model, person: str = "A") -> Rota:
        """Return the real rota that this world is in a solution."""
        kinds = ((self.slots, Kind.SHIFT), (self.leave, Kind.LEAVE))
        entries = [slot.entry(model, kind) for slots, kind in kinds for slot in slots if model.holds(slot.present)]
        return Rota(person, model.value(self.start), model.value(self.end), tuple(entries), self.repeats, self.timezone)

    def as_worked(self) -> "World":
        """Return the world with each on-call period made a shift of its expected work, or absent if it has none."""
        if self.fragment:  # its edges must be entries, and an absent one is none
            raise InternalError("a fragment that has on-call periods cannot be taken as worked")
        factory = self.factory
        slots = [
            slot._replace(
                present=factory.both(slot.present, factory.implies(slot.on_call, factory.less(0, slot.work))),
                end=factory.case(slot.on_call, slot.start + slot.work, slot.end),
                on_call=False,
                work=0,
            )
            for slot in self.slots
        ]
        return replace(self, slots=[slot for slot in slots if slot.present is not False], vanishing=False)

    def laid_out(self, first: int, last: int, clock: Clock) -> "World":
        """Return the world with the turns of its cycle from `first` to `last`, and its slots' times as instants."""

        def lay(slots: Sequence[Slot]) -> list[Slot]:
            moved = [
                slot.moved(turn * self.cycle) if turn else slot for turn in range(first, last + 1) for slot in slots
            ]
            if not clock.changes:
                return moved
            return [slot._replace(start=timed.instant(slot.start), end=timed.instant(slot.end)) for slot in moved]

        timed = replace(self, clock=clock)
        return replace(timed, slots=lay(self.slots), leave=lay(self.leave))

    def instant(self, wall: Int) -> Int:
        """Convert a wall-clock time to elapsed time, allowing for changes of the clocks."""
        if isinstance(wall, int):
            return self.clock.instant(wall)
        result: Int = wall
        before = 0
        for at, offset in self.clock.changes:
            result = self.factory.case(
                self.factory.less(wall, at + before), result, self.factory.max(wall - offset, at)
            )
            before = offset
        return result

    def wall(self, instant: Int) -> Int:
        """Convert elapsed time to a wall-clock time, allowing for changes of the clocks."""
        result = instant
        for at, offset in self.clock.changes:
            result = self.factory.case(self.factory.less(instant, at), result, instant + offset)
        return result

    def midnight(self, day: int, offset: int = 0) -> int:
        """Return the instant at which a day opens, if days open `offset` minutes late."""
        return self.clock.instant(day * DAY + offset)

    def days_between(self, start: Int, end: Int) -> range:
        """Return every day that an interval can touch, and one more on each side in case the clocks change."""
        return range(int(low(start) // DAY) - 1, int(high(end) // DAY) + 2)
