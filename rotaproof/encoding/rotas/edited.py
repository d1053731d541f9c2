"""Encodes one person's rota, in which duties may be moved, shortened or dropped."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from rotaproof.encoding.rotas.pinned import world_around
from rotaproof.encoding.rotas.revised import with_file_conventions
from rotaproof.encoding.world import Slot
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.revisions import covered_stretches
from rotaproof.rota.times import DAY, HOUR
from rotaproof.rota.workload import pairs_in_runs
from rotaproof.rota.written import WrittenRota
from rotaproof.solver.expressions import Bool, Int, Model, high, low, total
from rotaproof.solver.factory import FormulaFactory

SLIDE = 4 * HOUR  # how far outside its written times a duty may go, on its own day
FURTHEST_DAYS = 7
_TIDY_MINUTES = 15


def _in_nearby_turns(rota: Rota, spans: Collection[tuple[int, int]]) -> list[tuple[int, int]]:
    """Return these spans of time and, if the rota repeats, the same spans in the turn on either side."""
    turns = (-rota.length, 0, rota.length) if rota.repeats else (0,)
    return [(start + turn, end + turn) for start, end in spans for turn in turns]


class LeaveInTheWay:
    """The leave in a rota, as far as it keeps duty out."""

    def __init__(self, rota: Rota) -> None:
        self.spans = _in_nearby_turns(
            rota, [(entry.start, entry.end) for entry in rota.entries if entry.kind is Kind.LEAVE]
        )
        after_nights = WrittenRota.of(rota).leave_after_nights
        self._mornings = _in_nearby_turns(rota, [(leave.start, end) for leave, end in after_nights.items()])

    def bars(self, duty: Entry) -> bool:
        """Return whether leave rules a duty out.

        A night may still end on the morning of a day of leave, if one does now. No duty may start then.
        """
        return meets_any(duty, self.spans) or any(start <= duty.start < end for start, end in self._mornings)


def day_spans(rota: Rota, days: Collection[int]) -> list[tuple[int, int]]:
    """Return the start and end of each of these days and, in a cycle, of the same days in the turn on either side."""
    return _in_nearby_turns(rota, [(day * DAY, (day + 1) * DAY) for day in days])


def into_the_cycle(entry: Entry, rota: Rota) -> Entry:
    """Return an entry moved by whole turns of a repeating rota, so that it starts inside the rota's period."""
    turns = (entry.start - rota.start) // rota.length
    return entry.moved(-turns * rota.length)


def meets_any(entry: Entry, spans: Collection[tuple[int, int]]) -> bool:
    """Return whether an entry overlaps any of these spans of time."""
    return any(entry.start < end and start < entry.end for start, end in spans)


def _written_start(placed: tuple[Slot, Entry | None]) -> float:
    """Return when a slot's entry starts as it is written, or when the slot starts if it is for a moved duty."""
    slot, entry = placed
    return entry.start if entry else low(slot.start)


@dataclass
class _Fate:
    """What can become of one entry: it stays on its day in `slot`, takes one of the `moves`, or is dropped."""

    entry: Entry
    slot: Slot
    changed: Int = 0
    moves: Mapping[Entry, Bool] = field(default_factory=dict)


class Edits:
    """The world of all the edits that a repair may make to one rota, with a count of changes for each duty.

    Only duty that starts on the `free` days can change. Nothing on a `pinned` day does, and nothing enters one.
    """

    def __init__(self, factory: FormulaFactory, rota: Rota, free: Collection[int], pinned: Collection[int]) -> None:
        self._factory, self._rota = factory, rota
        self._pinned = day_spans(rota, pinned)
        self._leave = LeaveInTheWay(rota)
        self._barred = [*self._leave.spans, *self._pinned]
        self._worked = {entry.start // DAY for entry in rota.duty}
        self._facts: list[Bool] = []
        self._fates = [self._fate(entry, entry.start // DAY in free) for entry in rota.duty]
        placed = [*((each.slot, each.entry) for each in self._fates), *((slot, None) for slot in self._arrivals())]
        placed.sort(key=_written_start)
        self._keep_apart(placed)
        # The facts keep apart whatever was apart, so the world is no more tangled than the rota as written.
        written = world_around(factory, rota, [Slot(True, entry.start, entry.end) for entry in rota.duty])
        slots, touching = [slot for slot, _ in placed], written.touching or bool(rota.timezone)
        self.worlds = [with_file_conventions(replace(written, slots=slots, facts=self._facts, touching=touching), rota)]
        self.facts = self._facts
        self.changes = [each.changed for each in self._fates if not isinstance(each.changed, int)]

    def _fate(self, entry: Entry, free: bool) -> _Fate:
        factory, rota = self._factory, self._rota
        on_call, midnight, written = entry.kind is Kind.ON_CALL, entry.start // DAY * DAY, entry.end - entry.start
        if not (free and rota.start <= entry.start < rota.end) or meets_any(entry, self._pinned):
            return _Fate(entry, Slot(True, entry.start, entry.end, on_call, entry.work))
        earliest = max(midnight, rota.start, entry.start - SLIDE)
        start = factory.integer("start", earliest, min(midnight + DAY, rota.end, entry.end + SLIDE) - 1)
        length, stays = factory.integer("length", 1, written), factory.boolean("stays")
        end, changed = start + length, factory.integer("changed", 0, 1)
        moves = {moved: factory.boolean("moves") for moved in self._destinations(entry)}
        as_written = factory.both(stays, factory.equal(start, entry.start), factory.at_most(written, length))
        self._facts += [
            factory.at_most(end, entry.end + SLIDE),
            factory.either(as_written, factory.less(0, changed)),
            factory.at_most(factory.count([stays, *moves.values()]), 1),
            # Implied, but it lets the solver see by arithmetic how many changes an average takes.
            factory.at_most(written - changed * written, factory.when(stays, length)),
            *(factory.either(factory.at_most(end, since), factory.at_most(to, start)) for since, to in self._barred),
        ]
        return _Fate(entry, Slot(stays, start, end, on_call, factory.min(entry.work, length)), changed, moves)

    def _destinations(self, entry: Entry) -> Iterator[Entry]:
        """Yield the entry moved to each nearby day that could take it, with the nearest day first."""
        rota = self._rota
        # A day that the file does not cover may have duty of its own, so it is not free.
        known = covered_stretches(rota)
        for days in sorted(range(-FURTHEST_DAYS, FURTHEST_DAYS + 1), key=abs):
            moved = entry.moved(days * DAY)
            if rota.repeats:
                moved = into_the_cycle(moved, rota)
            free = any(moved.start in each for each in known) and moved.start // DAY not in self._worked
            barred = self._leave.bars(moved) or meets_any(moved, self._pinned)
            if free and moved.start // DAY % 7 in rota.facts.days and not barred:
                yield moved

    def _arrivals(self) -> Iterator[Slot]:
        """Yield a slot for each set of times that can be moved to a free day. Such a day takes one duty at most."""
        factory = self._factory
        days: defaultdict[int, defaultdict[Entry, list[Bool]]] = defaultdict(lambda: defaultdict(list))
        for fate in self._fates:
            for moved, chosen in fate.moves.items():
                days[moved.start // DAY][moved.bare].append(chosen)
        for day, arriving in days.items():
            self._facts.append(factory.at_most(factory.count(each for ways in arriving.values() for each in ways), 1))
            for entry, ways in arriving.items():
                yield Slot(factory.any(ways), entry.start, entry.end, entry.kind is Kind.ON_CALL, entry.work, day)

    def _keep_apart(self, placed: list[tuple[Slot, Entry | None]]) -> None:
        """Add facts that make duties keep their order, and touch or overlap only if they did before."""
        factory, cycle = self._factory, self._rota.cycle
        following = [*placed, *((slot.moved(cycle), entry and entry.moved(cycle)) for slot, entry in placed if cycle)]
        for index, (slot, entry) in enumerate(placed):
            for position in range(index + 1, len(following)):
                later, other = following[position]
                if low(later.start) > high(slot.end) + DAY:
                    break
                if entry and other and other.start < entry.end:
                    in_order = factory.at_most(slot.start, later.start)
                else:
                    touched = entry and other and other.start == entry.end
                    least_gap = 0 if touched else 1
                    in_order = factory.at_most(slot.end + least_gap, later.start)
                if in_order is not True:
                    self._facts.append(factory.implies(factory.both(slot.present, later.present), in_order))

    def preferences(self) -> list[Int]:
        """Return the costs to minimise, in order: odd new times, duties dropped, runs split, and the minutes moved."""
        factory = self._factory
        odd, dropped, disturbance = [], [], []
        for fate in self._fates:
            entry, slot = fate.entry, fate.slot
            if slot.present is True:
                continue
            start, end = slot.start - entry.start, slot.end - entry.end
            plain = factory.either(factory.equal(start, 0), factory.equal(end, 0), factory.equal(start, end))
            half_is_left = factory.at_most(entry.end - entry.start, (slot.end - slot.start) * 2)
            tidy = factory.both(plain, half_is_left, self._is_tidy(slot.start, start), self._is_tidy(slot.end, end))
            odd.append(factory.both(slot.present, factory.no(tidy)))
            dropped.append(factory.no(factory.either(slot.present, *fate.moves.values())))
            disturbance += [factory.max(start, -start), factory.max(end, -end)]
            for moved, chosen in fate.moves.items():  # a move to another day weighs as much as several hours lost
                days = min(abs(moved.start - entry.start) // DAY, FURTHEST_DAYS)
                disturbance.append(factory.when(chosen, SLIDE + days * _TIDY_MINUTES))
        stays, cycle = {each.entry: each.slot.present for each in self._fates}, self._rota.cycle
        pairs = ((stays[first], stays[second]) for first, second in pairs_in_runs(self._rota.duty, cycle))
        split = (factory.choose(first, factory.no(second), second) for first, second in pairs)
        return [factory.count(odd), factory.count(dropped), factory.count(split), total(disturbance)]

    def _is_tidy(self, time: Int, moved_by: Int) -> Bool:
        factory = self._factory
        return factory.either(factory.equal(moved_by, 0), factory.at_most(factory.mod(time, _TIDY_MINUTES), 0))

    def outcomes(self, model: Model) -> list[tuple[Entry, Entry | None]]:
        """Return each entry of duty with what it has become in a solution, which is None if it was dropped."""
        found: list[tuple[Entry, Entry | None]] = []
        for fate in self._fates:
            entry, slot = fate.entry, fate.slot
            if model.holds(slot.present):
                start, end, work = (model.value(each) for each in (slot.start, slot.end, slot.work))
                found.append((entry, entry._replace(start=start, end=end, work=work)))
            else:
                found.append((entry, next((to for to, chosen in fate.moves.items() if model.holds(chosen)), None)))
        return found

    def rotas(self, model: Model) -> list[Rota]:
        """Return the edited rota of a solution. It is in a list so as to match `Swaps.rotas`."""
        return [WrittenRota.of(self._rota).with_duty(after for _, after in self.outcomes(model) if after).rota()]
