"""Closing in on the value of a limit at which one set of rules starts to imply another."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd
from typing import Literal

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.language.ruleset import Limit
from rotaproof.language.tree import Unit
from rotaproof.results.claims import Status
from rotaproof.results.comparing import TippingPoint
from rotaproof.results.scope import Among
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY, HOUR, WEEK, format_clock, format_duration
from rotaproof.search.implication.direction import DirectionSearch
from rotaproof.search.implication.one_way import is_one_way
from rotaproof.solver.interface import Solver

_MOST_VALUES = 200
_STRIDES = (1, 5, 15, 30, HOUR, 6 * HOUR, DAY, WEEK)


class Bisection:
    """Values of the limit are counted in steps."""

    def __init__(self, a: RuleSet, b: RuleSet, limit: Limit, among: Among) -> None:
        self.a, self.b, self.limit, self.among = a, b, limit, among
        self.step = Fraction(1, 1 if limit.value.denominator == 1 else 10)
        if limit.unit is Unit.DURATION and not self._rules_at(limit.value + 1) and not limit.value % DAY:
            self.step = Fraction(DAY)
        self.start = round(limit.value / self.step)
        usual = DAY if limit.unit is not Unit.NUMBER else 8 * self.step.denominator
        farthest = DAY - 1 if limit.unit is Unit.TIME else max(4 * self.start, int(usual / self.step))
        usual_values = (self.start, self.start // 2, min(2 * self.start, farthest), 1, farthest)
        settings = {steps: rules for steps in usual_values if (rules := self._rules_at(steps * self.step))}
        self.probes = list(settings) or [self.start]
        self.one_way = bool(settings) and is_one_way(
            limit.name, {steps * self.step: each for steps, each in settings.items()}
        )
        self.settled: dict[int, bool] = {}  # for each value that was tried
        self.holding: tuple[int, DirectionSearch] | None = None
        self.failing: tuple[int, DirectionSearch] | None = None
        self._rotas: list[Rota] = []
        self._held: dict[Status, tuple[int, DirectionSearch]] = {}  # the first value to hold in each way

    def _text(self, value: Fraction) -> str:
        if self.limit.unit is Unit.NUMBER:
            return f"{float(value):.10g}"
        return format_clock(int(value)) if self.limit.unit is Unit.TIME else format_duration(value)

    def _rules_at(self, value: Fraction) -> RuleSet | None:
        try:
            return self.a.adjusted(f"{self.limit.name}={self._text(value)}")
        except InputError:  # the rules make no sense with this value
            return None

    def run(self, solver: Solver) -> None:
        for steps in (*self.probes, *(() if self.one_way else self._values_between())):
            if not (self.holding and self.failing) and steps not in self.settled:
                self._probe(solver, steps)
        while self.holding and self.failing and abs(self.holding[0] - self.failing[0]) > 1:
            if not self._probe(solver, (self.holding[0] + self.failing[0]) // 2):
                break
        if self.failing:
            self.failing[1].claims.tidy_witnesses(solver)
        if self.holding:
            self.holding[1].claims.tidy_proofs(solver)

    def _values_between(self) -> Iterator[int]:
        """Every value if there are few, and otherwise round ones, the roundest first."""
        least, most = min(self.probes), max(self.probes)
        stride = next((each for each in _STRIDES if (most - least) // each < _MOST_VALUES), most // _MOST_VALUES)
        yield from sorted(range(-(-least // stride) * stride, most + 1, stride), key=lambda steps: -gcd(steps, DAY))

    def _probe(self, solver: Solver, steps: int) -> bool:
        """Whether it was settled. If the limit works one way, rules that allow no duty count as holding for now."""
        if not (rules := self._rules_at(steps * self.step)):
            return False
        search = DirectionSearch(rules.binding, self.b.binding, self.among)
        for rota in self._rotas:
            search.claims.offer(rota)
        search.run(solver, every_rule=False)
        result = search.result()
        if result.status == "refuted":
            self._rotas.append(result.witnesses[0].rota)
            self.failing = self._nearer(self.failing, self.holding, (steps, search))
        elif result.holds or (result.no_duty and self.one_way):
            self._held.setdefault(result.status, (steps, search))
            self.holding = self._nearer(self.holding, self.failing, (steps, search))
        self.settled[steps] = result.status != "undecided" or bool(result.no_duty)
        return self.settled[steps]

    @staticmethod
    def _nearer(
        own: tuple[int, DirectionSearch] | None,
        other: tuple[int, DirectionSearch] | None,
        new: tuple[int, DirectionSearch],
    ) -> tuple[int, DirectionSearch]:
        """Until the other side is found, the first of a side stays: it is the limit as it stands."""
        return own if own and not other else new

    def result(self, smtlib: bool) -> TippingPoint:
        holding = self.holding
        if not self.failing:  # one value then speaks for all, so it is the one that is least widely shown
            holding = self._held.get("bounded") or self._held.get("proved") or holding
        value, beyond = (side and side[0] * self.step for side in (holding, self.failing))
        holds = holding and holding[1].result("At the limit", smtlib=smtlib)
        fails = self.failing and self.failing[1].result("Beyond the limit", smtlib=smtlib)
        status: Literal["found", "always", "never", "undecided"] = "undecided"
        if value is not None and beyond is not None:
            status = "found" if abs(value - beyond) == self.step else status
        elif self._covers_the_range():
            status = "always" if holds else "never"
        if holds and holds.no_duty:
            status, value, holds = "undecided" if status == "undecided" else "never", None, None
        tried = list(self.settled) or [self.start]
        searched = min(tried) * self.step, max(tried) * self.step
        alike = sum(self.settled.values()) if status == "undecided" and not (holds and fails) else 0
        name, unit = self.limit.name, self.limit.unit
        return TippingPoint(
            self.a, self.b, name, unit, status, searched, value, holds, beyond, fails, self.one_way, alike
        )

    def _covers_the_range(self) -> bool:
        needed = self.probes if self.one_way else range(min(self.probes), max(self.probes) + 1)
        return all(self.settled.get(steps) for steps in needed)
