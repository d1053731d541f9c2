"""How far a workable rota takes a figure. The effort is bounded, so the answer may be only the furthest found."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule
from rotaproof.language.tree import Clause, Unit
from rotaproof.results.extremes import WorkableExtreme
from rotaproof.results.scope import Among
from rotaproof.rota import Rota
from rotaproof.search.extremes.objective import Objective
from rotaproof.search.implication.workable import WorkableSearch, WorkableSpaces
from rotaproof.search.witnesses.grading import HALF_HOUR, is_workable
from rotaproof.search.witnesses.natural import LONGEST
from rotaproof.solver.interface import Solver

_MOST_STEPS, _MOST_FAILURES = 10, 3
_LEAST_STRIDE = 8
_CONFLICTS = 500  # several steps are bound to fail, and more effort seldom gets further


class WorkableMaximiser:
    """Values are the objective's badness. The `extreme` rota reaches `top`, and none exceeds that if it `is_bound`."""

    def __init__(
        self, objective: Objective, rules: Sequence[Rule], among: Among, extreme: Rota, top: Fraction, *, is_bound: bool
    ) -> None:
        self._objective, self._rules, self._among, self._top, self._is_bound = objective, rules, among, top, is_bound
        self._like, at_the_top = extreme, [objective.short_of(top)]
        will_do = is_workable(extreme, at_the_top) and not Evaluator(extreme).meets(at_the_top)
        self._best = extreme if will_do else None
        self._reached = top if will_do else None
        self._is_furthest = self._is_hard = False

    def run(self, solver: Solver) -> None:
        solver.deadline.status = "Looking for the worst workable rota"
        objective = self._objective
        self._spaces = WorkableSpaces(solver, self._rules, self._among, LONGEST, _CONFLICTS)
        if not (self._best or self._breaks(objective.short_of(self._top))):
            if not self._breaks(self._next_goal) and self._is_hard:  # any one at all is worth the usual effort
                self._spaces = WorkableSpaces(solver, self._rules, self._among, LONGEST)
                self._breaks(self._next_goal)
            self._ascend()
            if self._ask_the_prover() and self._breaks(self._next_goal):
                self._ascend()
                self._ask_the_prover()
        if self._best and self._reached is not None:
            self._like = self._best
            self._breaks(objective.short_of(self._reached), polished=True)

    def _ask_the_prover(self) -> bool:
        """Whether it suggests other shifts, as against closing the matter. What was too hard for a menu is left."""
        if self._is_hard:
            return False
        beyond = WorkableSearch(self._spaces, [self._next_goal], before := self._like)
        self._is_furthest, self._like = beyond.rule_out(), beyond.like
        return self._like is not before

    @property
    def _next_goal(self) -> Clause:
        objective = self._objective
        return (
            objective.short_of(objective.mildest) if self._reached is None else objective.no_worse_than(self._reached)
        )

    def _ascend(self) -> None:
        """By halving. To fail is slow, so it stops after a few failures."""
        objective, ceiling, failures = self._objective, floor(self._top), 0
        unit = 1 if objective.shown.unit is Unit.NUMBER or objective.is_ratio else HALF_HOUR
        for _ in range(_MOST_STEPS):
            reached = ceiling if self._reached is None else floor(self._reached)
            if ceiling - reached <= unit or failures > _MOST_FAILURES:
                return
            stride = min((ceiling - reached) // 2, max(abs(reached), _LEAST_STRIDE * unit))
            if not self._breaks(objective.short_of(target := reached + max(unit, stride // unit * unit))):
                ceiling, failures = target, failures + 1

    def _breaks(self, goal: Clause, *, polished: bool = False) -> bool:
        search = WorkableSearch(self._spaces, [goal], self._like)
        search.try_likely_shifts(() if polished else None)
        self._is_hard = search.lacks_effort if not search.rota else self._is_hard
        if search.rota:
            self._best, self._reached = search.rota, self._objective.worst_in(search.rota)[1]
        return bool(search.rota)

    def result(self) -> WorkableExtreme:
        objective = self._objective
        if not self._best or self._reached is None:
            return WorkableExtreme(None, None, None, self._is_furthest)
        figure, badness = objective.worst_in(self._best)
        if badness >= objective.beyond_all:
            return WorkableExtreme(self._best, None, None, True)
        is_furthest = self._is_furthest or (self._is_bound and badness == self._top)
        return WorkableExtreme(self._best, floor(badness) * objective.sign, figure, is_furthest)
