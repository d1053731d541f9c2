"""Describes intervals of a rota without its entries. Their measures are unknowns, tied together by the lemmas."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import permutations

from rotaproof.encoding.intervals import Interval
from rotaproof.encoding.measures import linear
from rotaproof.encoding.proofs.argument import Placing, RotaKinds, on_one_of
from rotaproof.encoding.proofs.lemmas import Fact, Lemma, facts_from
from rotaproof.encoding.scopes import Scopes, condition_holds
from rotaproof.encoding.timeline import Timeline
from rotaproof.encoding.world import FragmentEdges, World
from rotaproof.language import tree
from rotaproof.language.tree import Class, Condition, Measure, Scope, Stream
from rotaproof.rota.times import DAY, WEEK
from rotaproof.solver.expressions import Bool, Int, Model, key, low, total
from rotaproof.solver.factory import FormulaFactory

# Every minute is of at most one of these kinds.
_KINDS_OF_MINUTE = {
    Stream.SHIFT: ("shift",),
    Stream.WORK: ("shift", "on-call work"),
    Stream.ON_CALL: ("on-call work", "on-call rest"),
    Stream.DUTY: ("shift", "on-call work", "on-call rest"),
    Stream.EITHER: ("shift", "on-call work", "on-call rest"),
    Stream.LEAVE: ("leave",),
}
_GROW_WITH_THE_INTERVAL = (
    tree.Rest,
    tree.FreePeriods,
    tree.FreeDays,
    tree.LeaveDays,
    tree.WorkingLeaveDays,
    tree.Weekends,
)


@dataclass(eq=False)
class AbstractInterval:
    """An interval whose measures are unknowns.

    A run or stretch that never ends is taken as very many turns of its cycle, which has the same figures.
    """

    scope: Scope
    exists: Bool
    start: Int
    end: Int
    endless: Bool = False
    unplaced: bool = False
    values: dict[Measure, Int] = field(default_factory=dict)


class Abstraction:
    """A set of abstract intervals, with the facts that relate their measures in every rota."""

    def __init__(self, factory: FormulaFactory, kinds: RotaKinds, placing: Placing) -> None:
        self.factory, self.kinds, self.placing = factory, kinds, placing
        fragment = FragmentEdges(range(0), placing.extended_end)
        self.timeline = Timeline(
            World(factory, (), placing.start, placing.end, repeats=kinds.repeats, fragment=fragment)
        )
        self.all: list[AbstractInterval] = []
        self._windows: dict[object, dict[Measure, Int]] = {}
        self._scopes = Scopes(self.timeline)
        # For each kind of minute, or class of item, how many come before each moment.
        self._totals: dict[str | Class, dict[object, tuple[Int, Int]]] = {}

    def add(self, scope: Scope, exists: Bool, start: Int, end: Int, endless: Bool = False) -> AbstractInterval:
        """Add an interval to those that the facts are about, and return it."""
        interval = AbstractInterval(scope, exists, start, end, endless)
        if isinstance(scope, tree.Rolling | tree.Window | tree.Block):  # the same window has the same figures
            interval.values = self._windows.setdefault((key(start), key(end)), {})
        self.all.append(interval)
        return interval

    def add_unplaced(self, items: Class, exists: Bool) -> AbstractInterval:
        """Add an item from anywhere in the rota.

        It is moved by whole weeks, so nothing ties it to the other intervals.
        """
        start = on_one_of(self.factory, range(7))
        interval = self.add(tree.Each(items), exists, start, start + self.factory.integer("length", 1))
        interval.unplaced = True
        interval.values[tree.Amount(items.stream)] = interval.end - start
        return interval

    def holds(self, condition: Condition, interval: AbstractInterval) -> Bool:
        """Return the formula that says a condition is true of an interval."""
        factory = self.factory
        return condition_holds(factory, condition, lambda slack: factory.not_negative(self._linear(slack, interval)))

    def _linear(self, sum_of: tree.Linear, interval: AbstractInterval) -> Int:
        return linear(sum_of, lambda measure: self.value(measure, interval))

    def value(self, measure: Measure, interval: AbstractInterval) -> Int:
        """Return one measure of an interval, making an unknown for it the first time if need be."""
        if measure not in interval.values:
            interval.values[measure] = self._measure(measure, interval)
        return interval.values[measure]

    def _measure(self, measure: Measure, interval: AbstractInterval) -> Int:
        factory, start, end = self.factory, interval.start, interval.end
        match measure:
            case tree.Length() | tree.CalendarLength():  # proofs are of rotas in which the clocks do not change
                return end - start
            case tree.InPeriod(inner):
                if self.kinds.repeats:
                    last = end
                elif isinstance(inner, tree.Amount) and inner.stream is not Stream.LEAVE:
                    last = self.placing.extended_end
                else:
                    last = self.placing.end
                part = self.add(interval.scope, interval.exists, start, factory.max(start, factory.min(end, last)))
                return self.value(inner, part)
            case tree.Amount(stream) if not interval.unplaced:
                if isinstance(interval.scope, tree.Whole) and stream is not Stream.LEAVE:
                    end = self.placing.extended_end
                return self.minutes(stream, start, end)
            case tree.Count(items) if not interval.unplaced:
                return self._between(items, start, end)
            case tree.Larger(first, second):
                return factory.max(self._linear(first, interval), self._linear(second, interval))
            case tree.RoundedUp(dividend, divisor):
                return -factory.div(-self._linear(dividend, interval), divisor)
            case tree.ClockTime() | tree.Weekday() | tree.Within() | tree.RotaLength():
                return self._scopes.measures.value(measure, Interval(interval.scope, True, start, end))
        least = 1 if isinstance(measure, tree.RunDays) else 0
        return factory.integer(type(measure).__name__, least)

    def minutes(self, stream: Stream, start: Int, end: Int) -> Int:
        """Return the minutes of a stream between two moments, as a difference of unknown running totals."""
        return total([self._between(kind, start, end) for kind in self._kinds_in(stream)])

    def _kinds_in(self, stream: Stream) -> list[str]:
        present = {"shift": True, "leave": self.kinds.leave}
        return [kind for kind in _KINDS_OF_MINUTE[stream] if present.get(kind, self.kinds.on_call)]

    def _between(self, what: str | Class, start: Int, end: Int) -> Int:
        return self._before(what, end) - self._before(what, start)

    def _before(self, what: str | Class, moment: Int) -> Int:
        known = self._totals.setdefault(what, {})
        if key(moment) not in known:
            known[key(moment)] = moment, self.factory.integer("so_far")
        return known[key(moment)][1]

    def shift_time(self, model: Model) -> dict[int, int]:
        """Return a solution's running total of the minutes of shifts, at each moment that has one."""
        return {model.value(at): model.value(so_far) for at, so_far in self._totals.get("shift", {}).values()}

    def facts(self) -> list[Fact]:
        """Return what the lemmas say about the intervals. Call it last, once every measure has been asked for."""
        of_one = {
            Lemma.TIME_OFF: self._time_off,
            Lemma.LONGEST_REST: self._longest_rest,
            Lemma.FREE_PERIODS: self._free_periods,
            Lemma.LEAVE_DAYS: self._leave_days,
            Lemma.WEEKENDS: self._weekends,
        }
        alone = [
            fact for each in self.all for lemma, state in of_one.items() for fact in facts_from(lemma, state(each))
        ]
        return [*alone, *facts_from(Lemma.NESTING, self._nested()), *self._running_totals()]

    def _time_off(self, interval: AbstractInterval) -> Iterator[Bool]:
        periods = (count * length for length, count in _periods(interval).items())
        taken = total(_two_longest(interval)), interval.values.get(tree.FreeDays(), 0) * DAY, *periods
        if any(isinstance(each, tree.Rest | tree.FreePeriods | tree.FreeDays) for each in interval.values):
            duty = self.minutes(Stream.DUTY, interval.start, interval.end)
            yield from (self.factory.at_most(each, interval.end - interval.start - duty) for each in taken)

    def _longest_rest(self, interval: AbstractInterval) -> Iterator[Bool]:
        rests = [(measure, value) for measure, value in interval.values.items() if isinstance(measure, tree.Rest)]
        for (one, less), (other, more) in permutations(rests, 2):
            if one.rank >= other.rank and one.without_leave >= other.without_leave:
                yield self.factory.at_most(less, more)

    def _free_periods(self, interval: AbstractInterval) -> Iterator[Bool]:
        factory, periods = self.factory, _periods(interval)
        for length, count in periods.items():
            yield factory.at_most(total(factory.div(rest, length) for rest in _two_longest(interval)), count)
            yield factory.at_most(interval.values.get(tree.FreeDays(), 0) * (DAY // length), count)
            yield from (
                factory.at_most(n * (longer // length), count) for longer, n in periods.items() if longer > length
            )

    def _leave_days(self, interval: AbstractInterval) -> Iterator[Bool]:
        for measure, value in list(interval.values.items()):
            if isinstance(measure, tree.LeaveDays):
                yield self.factory.at_most(value * DAY, self.value(tree.Amount(Stream.LEAVE), interval))
            elif isinstance(measure, tree.WorkingLeaveDays) and not measure.least:
                yield self.factory.at_most(value * DAY, self.value(tree.Amount(Stream.LEAVE), interval))
                yield self.factory.at_most(value, self.value(tree.LeaveDays(measure.cap), interval))
            elif isinstance(measure, tree.NotMadeUp):
                yield self.factory.at_most(value, self.value(tree.LeaveDays(measure.cap), interval))

    def _weekends(self, interval: AbstractInterval) -> Iterator[Bool]:
        if any(isinstance(measure, tree.Weekends) for measure in interval.values):
            weekends = self.value(tree.Weekends(False), interval)
            yield self.factory.at_most(interval.values.get(tree.Weekends(True), 0), weekends)
            if self.kinds.repeats and isinstance(interval.scope, tree.Whole):
                yield self.factory.equal(weekends * WEEK, interval.end - interval.start)

    def _nested(self) -> Iterator[Bool]:
        factory = self.factory
        # The whole of a cycle counts each weekend once, so it is not like other intervals.
        plain = [each for each in self.all if not (self.kinds.repeats and isinstance(each.scope, tree.Whole))]
        for inner, outer in permutations(plain, 2):
            for measure, value in inner.values.items():
                if isinstance(measure, _GROW_WITH_THE_INTERVAL) and measure in outer.values:
                    inside = factory.both(
                        factory.at_most(outer.start, inner.start), factory.at_most(inner.end, outer.end)
                    )
                    yield factory.implies(inside, factory.at_most(value, outer.values[measure]))

    def _running_totals(self) -> Iterator[Fact]:
        factory = self.factory
        groups: list[list[str | Class]] = [[what for what in self._totals if isinstance(what, str)]]
        groups += [[what] for what in self._totals if isinstance(what, Class)]
        for group in filter(None, groups):
            moments = {at: moment for what in group for at, (moment, _) in self._totals[what].items()}
            if not self.kinds.repeats:
                duty = [what for what in group if what != "leave"]
                yield from facts_from(Lemma.NOTHING_OUTSIDE, self._none_outside_the_period(duty, moments.values()))
                moments |= {key(each): each for each in (self.placing.start, self.placing.extended_end)}
            for early, late in _neighbours(list(moments.values())):
                parts = [self._between(what, early, late) for what in group]
                fits = factory.both(
                    factory.at_most(total(parts), late - early), *(factory.at_most(0, n) for n in parts)
                )
                yield Fact(Lemma.ADDING_UP, factory.implies(factory.at_most(early, late), fits))

    def _none_outside_the_period(self, group: list[str | Class], moments: Iterable[Int]) -> Iterator[Bool]:
        factory = self.factory
        for moment in moments:
            for early, late in ((moment, self.placing.start), (self.placing.extended_end, moment)):
                nothing = factory.all(factory.equal(self._between(what, early, late), 0) for what in group)
                yield factory.implies(factory.at_most(early, late), nothing)


def _periods(interval: AbstractInterval) -> dict[int, Int]:
    return {each.length: value for each, value in interval.values.items() if isinstance(each, tree.FreePeriods)}


def _two_longest(interval: AbstractInterval) -> list[Int]:
    """Return the longest and second longest rests, or values that are known to be no longer than those."""
    values = interval.values
    return [values.get(tree.Rest(rank, False), values.get(tree.Rest(rank, True), 0)) for rank in (1, 2)]


def _neighbours(moments: list[Int]) -> Iterator[tuple[Int, Int]]:
    """Yield the pairs of moments that may come in that order, except those that surely have another between them."""
    after = [{j for j, late in enumerate(moments) if low(late - early) > 0} for early in moments]
    for i, early in enumerate(moments):
        beyond = {k for j in after[i] for k in after[j]}
        yield from ((early, late) for j, late in enumerate(moments) if j != i and j not in beyond and i not in after[j])
