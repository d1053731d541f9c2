"""Finds how far a workable rota takes a figure. The effort is bounded, so the answer may be only the furthest found."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from math import floor

from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule
from rotaproof.language.tree import Clause, Unit
from rotaproof.results.extremes import WorkableExtreme
from rotaproof.results.scope import Among
from rotaproof.rota import Rota
from rotaproof.search.bisection import Bisection
from rotaproof.search.extremes.objective import Objective
from rotaproof.search.implication.workable import WorkableSearch, WorkableSpaces
from rotaproof.search.witnesses.grading import HALF_HOUR, is_workable
from rotaproof.search.witnesses.natural import LONGEST
from rotaproof.solver.interface import Solver

_MOST_STEPS, _MOST_FAILURES = 10, 3
_LEAST_STRIDE = 8
_CONFLICTS = 500  # several steps are bound to fail, and more effort seldom gets further


class WorkableMaximiser:
    """Searches for the workable rota with the worst value of a figure. Values are the objective's badness.

    The `extreme` rota, which need not be workable, reaches `top`. No rota exceeds that if it `is_bound`.
    """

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
        """Push the figure up with workable rotas, try to prove that none goes further, and polish the best."""
        solver.deadline.status = "Looking for the worst realistic rota"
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
        """Try to prove that no workable rota goes further. Return whether that suggested other shifts instead.

        A question that was too hard for a menu of shifts is not asked.
        """
        if self._is_hard:
            return False
        before = self._like
        beyond = WorkableSearch(self._spaces, [self._next_goal], before)
        self._is_furthest, self._like = beyond.rule_out(), beyond.like
        return self._like is not before

    @property
    def _next_goal(self) -> Clause:
        objective = self._objective
        if self._reached is None:
            return objective.short_of(objective.mildest)
        return objective.no_worse_than(self._reached)

    def _ascend(self) -> None:
        """Push the figure up by bisection. A failure is slow and proves nothing, so this stops after a few."""
        if self._reached is None:
            return
        objective, failures = self._objective, 0
        unit = 1 if objective.shown.unit is Unit.NUMBER or objective.is_ratio else HALF_HOUR
        gap = Bisection(floor(self._reached), floor(self._top), step=unit)
        for middle in islice(gap, _MOST_STEPS):
            # The top may be endless, so one step does no more than double the figure.
            longest_stride = max(abs(gap.low) // unit, _LEAST_STRIDE) * unit
            target = min(middle, gap.low + longest_stride)
            if self._breaks(objective.short_of(target)):
                gap.low = floor(self._reached)
            else:
                gap.high = target
                failures += 1
                if failures > _MOST_FAILURES:
                    return

    def _breaks(self, goal: Clause, *, polished: bool = False) -> bool:
        """Look for a workable rota that breaks a goal, keep it as the best, and return whether one was found."""
        search = WorkableSearch(self._spaces, [goal], self._like)
        search.try_likely_shifts(() if polished else None)
        if search.rota:
            self._best = search.rota
            _, self._reached = self._objective.worst_in(search.rota)
        else:
            self._is_hard = search.lacks_effort
        return bool(search.rota)

    def result(self) -> WorkableExtreme:
        """Report the furthest workable rota found so far, and whether it is proved to be the furthest."""
        objective = self._objective
        if not self._best or self._reached is None:
            return WorkableExtreme(None, None, None, self._is_furthest)
        figure, badness = objective.worst_in(self._best)
        if badness >= objective.beyond_all:
            return WorkableExtreme(self._best, None, None, True)
        is_furthest = self._is_furthest or (self._is_bound and badness == self._top)
        return WorkableExtreme(self._best, floor(badness) * objective.sign, figure, is_furthest)
