"""Finds the value of a limit at which one set of rules starts to imply another."""

from fractions import Fraction
from math import ceil, floor, gcd
from typing import Literal, NamedTuple

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.language.quantity import format_value
from rotaproof.language.ruleset import Limit
from rotaproof.language.tree import Clause, Unit
from rotaproof.results.claims import Status
from rotaproof.results.comparing import TippingPoint
from rotaproof.results.scope import Among
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY, HOUR, WEEK, format_clock, format_duration
from rotaproof.search.bisection import Bisection
from rotaproof.search.implication.direction import DirectionSearch
from rotaproof.search.implication.monotonicity import slopes_of
from rotaproof.solver.interface import Solver

_MOST_VALUES = 200
_STRIDES_IN_MINUTES = (1, 5, 15, 30, HOUR, 6 * HOUR, DAY, WEEK)
_DECIMAL_STRIDES = tuple(digit * 10**power for power in range(12) for digit in (1, 5))
_USUAL_REACH = {Unit.DURATION: DAY, Unit.NUMBER: 8, Unit.MONEY: 1000}  # the range goes at least this far
_FINEST = Fraction(1, 10**6)  # the least by which two numbers that a user types can differ
_HALF = Fraction(1, 2)


class Probe(NamedTuple):
    """A value of the limit, counted in steps, and the search that settled it."""

    steps: Fraction
    search: DirectionSearch


class LimitValues:
    """The values that one limit can take, and the rules at each."""

    def __init__(self, rules: RuleSet, limit: Limit) -> None:
        self._rules, self._limit = rules, limit
        self._adjusted: dict[Fraction, RuleSet | None] = {}
        self.can_be_fractional = limit.unit in (Unit.NUMBER, Unit.MONEY)
        self.step = self._step()

    def rules_at(self, value: Fraction) -> RuleSet | None:
        """Return the rules with the limit at this value, or None if they do not accept it."""
        if value not in self._adjusted:
            try:
                self._adjusted[value] = self._rules.adjusted(f"{self._limit.name}={self._written(value)}")
            except InputError:
                self._adjusted[value] = None
            # A share that cannot be 2 takes "2" to mean 2%, which is not the value that was asked for.
            rules = self._adjusted[value]
            if rules and self._limit.is_share:
                taken = {each.name: each.value for each in rules.limits}.get(self._limit.name, value)
                if taken != value:
                    self._adjusted[value] = None
        return self._adjusted[value]

    def clauses_at(self, value: Fraction) -> list[Clause] | None:
        """Return the binding clauses with the limit at this value, or None if the rules do not accept it."""
        rules = self.rules_at(value)
        if rules is None:
            return None
        return [clause for rule in rules.binding for clause in rule.clauses]

    def is_flat_after(self, whole: Fraction) -> bool:
        """Check whether the rules are the same just above a whole number as they are just below the next."""
        return self.clauses_at(whole + _FINEST) == self.clauses_at(whole + 1 - _FINEST)

    def first_probes(self) -> list[int]:
        """List the first values to try, in steps: the limit's own, two near it, and the ends of the range."""
        start = int(self._limit.value / self.step)
        if self._limit.unit is Unit.TIME:
            farthest = DAY - 1
        else:
            farthest = max(4 * start, int(_USUAL_REACH[self._limit.unit] / self.step))
        ends = [self._furthest_accepted(start, end) for end in (1, farthest)]
        probes = dict.fromkeys((start, start // 2, min(2 * start, farthest), *ends))
        return [steps for steps in probes if self.rules_at(steps * self.step)] or [start]

    def _furthest_accepted(self, accepted: int, wanted: int) -> int:
        """Return the step that is wanted or, by bisection, the last on the way there that the rules accept."""
        if self.rules_at(wanted * self.step):
            return wanted
        is_upwards = wanted > accepted
        gap = Bisection(min(accepted, wanted), max(accepted, wanted))
        for steps in gap:
            is_accepted = bool(self.rules_at(steps * self.step))
            if is_accepted == is_upwards:
                gap.low = steps
            else:
                gap.high = steps
        return gap.low if is_upwards else gap.high

    def _step(self) -> Fraction:
        value = self._limit.value
        if not self.can_be_fractional:
            whole_days_only = not (value % DAY or self.rules_at(value + 1) or self.rules_at(value - 1))
            return Fraction(DAY if self._limit.unit is Unit.DURATION and whole_days_only else 1)
        if self._is_a_count():
            return Fraction(1)
        step = Fraction(1, 100)
        while value % step:
            step /= 10
        return step

    def _is_a_count(self) -> bool:
        """Guess whether the limit matters only in whole numbers. This picks the step; no verdict rests on it."""
        value = self._limit.value
        if self._limit.unit is not Unit.NUMBER or value.denominator > 1:
            return False
        if self.rules_at(value + 1):
            return self.is_flat_after(value)
        return bool(self.rules_at(value - 1)) and self.is_flat_after(value - 1)

    def _written(self, value: Fraction) -> str:
        if self._limit.unit is Unit.TIME:
            return format_clock(int(value))
        if self._limit.unit is Unit.DURATION:
            return format_duration(value)
        number = format_value(value, Unit.NUMBER, places=6)
        return f"£{number}" if self._limit.unit is Unit.MONEY else number


class TippingSearch:
    """Tries values of a limit until one holds and one fails, then bisects the gap. Values are counted in steps."""

    def __init__(self, a: RuleSet, b: RuleSet, limit: Limit, among: Among) -> None:
        self.a, self.b, self.limit, self.among = a, b, limit, among
        self.values = LimitValues(a, limit)
        self.step, self.probes = self.values.step, self.values.first_probes()
        settings = {steps * self.step: self.values.rules_at(steps * self.step) for steps in self.probes}
        slopes = slopes_of(limit.name, {value: rules for value, rules in settings.items() if rules})
        self._is_linear = slopes is not None
        self.one_way = slopes is not None and len({slope > 0 for slope in slopes if slope}) < 2
        self.settled: dict[Fraction | int, bool] = {}  # for each value that was tried
        self.holding: Probe | None = None
        self.failing: Probe | None = None
        self._nothing_between_steps = not self.values.can_be_fractional
        self._rotas: list[Rota] = []
        self._held: dict[Status, Probe] = {}  # the first value to hold in each way

    def run(self, solver: Solver) -> None:
        """Search for the tipping point, and tidy the proof and the witness on either side of it."""
        to_try = list(self.probes)
        if not self.one_way:
            to_try += self._values_between()
        for steps in to_try:
            if not (self.holding and self.failing) and steps not in self.settled:
                self._probe(solver, steps)
        if self.values.can_be_fractional and self.step == 1 and not self.one_way and self._all_steps_settled():
            self._nothing_between_steps = self._settle_fractions(solver)
        if self.holding and self.failing:
            gap = Bisection(*_whole_steps_around(self.holding, self.failing))
            for steps in gap:
                self._probe(solver, steps)  # a value that is not settled moves neither side, which ends the search
                gap.low, gap.high = _whole_steps_around(self.holding, self.failing)
        if self.holding:
            self.holding.search.claims.tidy_proofs(solver)

    def _values_between(self) -> list[int]:
        """List more values to try: every one if there are few, and otherwise round ones, roundest first."""
        least, most = min(self.probes), max(self.probes)
        strides: tuple[int, ...] = _STRIDES_IN_MINUTES
        roundest = DAY
        if self.values.can_be_fractional:
            strides, roundest = _DECIMAL_STRIDES, 10**6
        stride = next((each for each in strides if (most - least) // each < _MOST_VALUES), most // _MOST_VALUES)
        return sorted(range(-(-least // stride) * stride, most + 1, stride), key=lambda steps: -gcd(steps, roundest))

    def _settle_fractions(self, solver: Solver) -> bool:
        """Try the values between the counts, since a count can be given as 4.5. Return whether all are covered.

        If the limit moves each comparison in a straight line, and the rules are the same at both ends of a gap, they
        are the same all through it. One value then speaks for the whole gap.
        """
        values, covered = self.values, True
        for whole in map(Fraction, range(min(self.probes), max(self.probes))):
            solver.deadline.tick()
            if self.holding and self.failing:
                return False
            clauses, is_flat = values.clauses_at(whole + _HALF), values.is_flat_after(whole)
            if clauses is None:
                covered &= is_flat and values.rules_at(whole + _FINEST) is None
                continue
            if clauses not in (values.clauses_at(whole), values.clauses_at(whole + 1)):
                covered &= self._probe(solver, whole + _HALF)
            covered &= is_flat and self._is_linear
        return covered

    def _probe(self, solver: Solver, steps: Fraction | int) -> bool:
        """Compare the rules at one value of the limit, and return whether that was settled.

        If the limit works one way, rules that allow no duty count as holding for now.
        """
        if not (rules := self.values.rules_at(steps * self.step)):
            return False
        search = DirectionSearch(rules.binding, self.b.binding, self.among)
        for rota in self._rotas:
            search.claims.offer(rota)
        search.decide(solver)
        result, side = search.result(), Probe(Fraction(steps), search)
        if result.status == "refuted":
            self._rotas.append(result.witnesses[0].rota)
            self.failing = self._nearer(self.failing, self.holding, side)
        elif result.holds or (result.no_duty and self.one_way):
            self._held.setdefault(result.status, side)
            self.holding = self._nearer(self.holding, self.failing, side)
        self.settled[steps] = result.status != "undecided" or bool(result.no_duty)
        return self.settled[steps]

    @staticmethod
    def _nearer(own: Probe | None, other: Probe | None, new: Probe) -> Probe:
        """Choose a side's value. Until the other side is found the first stays, as it is the limit as it stands."""
        return own if own and not other else new

    def result(self, smtlib: bool) -> TippingPoint:
        """Report what is settled so far. With `smtlib`, include the solver's queries."""
        holding = self.holding
        if not self.failing:  # one value then speaks for all, so it is the one that is least widely shown
            holding = self._held.get("bounded") or self._held.get("proved") or holding
        value, beyond = (side and side.steps * self.step for side in (holding, self.failing))
        holds = holding and holding.search.result("At the limit", smtlib=smtlib)
        fails = self.failing and self.failing.search.result("Beyond the limit", smtlib=smtlib)
        status: Literal["found", "always", "never", "undecided"] = "undecided"
        if value is not None and beyond is not None:
            if abs(value - beyond) <= self.step:
                status = "found"
        elif self._covers_the_range():
            status = "always" if holds else "never"
        if holds and holds.no_duty:  # rules that allow no duty imply everything, which does not count
            value, holds = None, None
            if status != "undecided":
                status = "never"
        tried = list(self.settled) or self.probes[:1]
        searched = min(tried) * self.step, max(tried) * self.step
        alike = 0
        if status == "undecided" and not (holds and fails):
            alike = sum(self.settled.values())
        name, unit = self.limit.name, self.limit.unit
        return TippingPoint(
            self.a, self.b, name, unit, status, searched, value, holds, beyond, fails, self.one_way, alike, self.step
        )

    def _covers_the_range(self) -> bool:
        """Check that the values that were settled speak for every value from the least probe to the greatest."""
        if self.one_way:
            return all(self.settled.get(steps) for steps in self.probes)
        return self._nothing_between_steps and self._all_steps_settled()

    def _all_steps_settled(self) -> bool:
        return all(self.settled.get(steps) for steps in range(min(self.probes), max(self.probes) + 1))


def _whole_steps_around(one: Probe, other: Probe) -> tuple[int, int]:
    """Return two values in order, rounded outwards, since either may lie half way between two steps."""
    lower, higher = sorted((one.steps, other.steps))
    return floor(lower), ceil(higher)
