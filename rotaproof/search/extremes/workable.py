"""How far a workable rota takes a figure. The effort is bounded, so the answer may be only the furthest found."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule
from rotaproof.language.tree import Clause, Unit
from rotaproof.results.extremes import WorkableExtreme
from rotaproof.results.scope import Among, ClaimScope
from rotaproof.rota import Rota
from rotaproof.search.extremes.objective import Objective
from rotaproof.search.implication.workable import WorkableSearch, WorkableSpaces
from rotaproof.search.witnesses.grading import HALF_HOUR, is_workable
from rotaproof.solver.interface import Solver

_MOST_STEPS = 8
_LEAST_STRIDE = 8


class WorkableMaximiser:
    """Values are the objective's badness. Some rota reaches `top`, and none exceeds it if it `is_bound`."""

    def __init__(
        self, objective: Objective, rules: Sequence[Rule], among: Among, top: Fraction, *, is_bound: bool
    ) -> None:
        self._objective, self._rules, self._among, self._top, self._is_bound = objective, rules, among, top, is_bound
        self._best: Rota | None = None
        self._reached: Fraction | None = None
        self._is_furthest = False

    def run(self, solver: Solver, extreme: Rota) -> None:
        solver.deadline.status = "Looking for the worst workable rota"
        objective = self._objective
        self._spaces, self._like = WorkableSpaces(solver, self._rules, self._among), extreme
        at_the_top = [objective.short_of(self._top)]
        if is_workable(extreme, at_the_top) and not Evaluator(extreme).meets(at_the_top):
            self._best, self._reached = extreme, self._top
        if not self._best and not self._breaks(*at_the_top):
            self._breaks(objective.short_of(objective.mildest), quick=False)
            self._ascend()
            if self._reached is not None and self._breaks(objective.no_worse_than(self._reached), quick=False):
                self._ascend()
                self._breaks(objective.no_worse_than(self._reached), quick=False)
        if self._reached is not None:
            self._breaks(objective.short_of(self._reached), polished=True)

    def _ascend(self) -> None:
        objective, ceiling = self._objective, floor(self._top)
        unit = 1 if objective.shown.unit is Unit.NUMBER or objective.is_ratio else HALF_HOUR
        for _ in range(_MOST_STEPS):
            if self._reached is None or ceiling - (reached := floor(self._reached)) <= unit:
                return
            stride = min((ceiling - reached) // 2, max(abs(reached), _LEAST_STRIDE * unit))
            if not self._breaks(objective.short_of(target := reached + max(unit, stride // unit * unit))):
                ceiling = target

    def _breaks(self, goal: Clause, *, quick: bool = True, polished: bool = False) -> bool:
        search = WorkableSearch(self._spaces, [goal], self._like)
        search.run(() if polished else None, quick=quick)
        if search.rota:
            self._best, self._reached = search.rota, self._objective.worst_in(search.rota)[1]
            self._like = search.like
        self._is_furthest = self._is_furthest or ClaimScope(self._among) in search.ruled_out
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
