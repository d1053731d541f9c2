"""Pushes a figure up with rotas, until a proof says that it goes no further."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule, stated_limits, tree
from rotaproof.language.tree import Clause, Linear, Stream, Unit
from rotaproof.results.scope import ClaimScope
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY
from rotaproof.search.bisection import Bisection
from rotaproof.search.extremes.objective import Objective
from rotaproof.search.extremes.unbounded import Endless, find_endless, grows_with_the_rota
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.stages import EFFORT, PACKING_EFFORT, Counterexample
from rotaproof.search.implication.vacuity import Vacuity
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.proving import prover
from rotaproof.search.proving.covers import capped_total, most_by_covering
from rotaproof.search.proving.views import views
from rotaproof.search.witnesses.packing import Packing, packed_stream, times_in
from rotaproof.search.witnesses.witness_search import WitnessSearch
from rotaproof.solver.interface import Solver

_SUSPICIOUSLY_LONG = 16 * DAY  # a run or stretch that has come this far may never have to end


class Reached(NamedTuple):
    """A value of the figure, and the search that holds a rota which reaches it."""

    value: Fraction
    search: ClaimSearch


class Bound(NamedTuple):
    """A value of the figure, and the search that proves that no rota goes beyond it."""

    value: int
    search: ClaimSearch


class Maximiser:
    """Searches for the worst value of a figure that some rules allow. Values here are the objective's badness.

    Its state is sound at every moment, so it can be reported whenever time runs out.
    """

    def __init__(self, objective: Objective, rules: Sequence[Rule], asked: ClaimScope) -> None:
        self.objective, self.asked = objective, asked
        self.kinds = Premises.of_each_kind(rules, asked.among)
        self.best: Reached | None = None
        # The claim in hand: that nothing beats the best or, with no limit, that nothing has the figure at all.
        self.latest: tuple[int | None, ClaimSearch] | None = None
        self.vacuity: Vacuity | None = None
        self.endless: Endless | None = None
        self._tried_endless = self._aimed = False
        self._packing: Packing | None = None
        self.on_progress: Callable[[], None] = lambda: None  # called when the best rota or the bound has moved
        # This needs no solver, so it is known however soon time runs out.
        self._simple_bound = self._bound_by_sums()
        self.bound = self._simple_bound

    def _bound_by_sums(self) -> Bound | None:
        """Return the bound that comes from covering the figure's window with other windows, if there is one."""
        limits = []
        for premises in self.kinds:
            for goal in simple_clauses([self.objective.no_worse_than(0)], premises.among):
                found = (most_by_covering(view.goal, view.premises) for view in views(goal, premises))
                most = min((each for each in found if each is not None), default=None)
                if most is None:
                    return None
                limits.append(self._badness_of(most, premises))
        if not limits:
            return None
        search = self._search(self.objective.no_worse_than(max(limits)))
        return None if search.is_open else Bound(max(limits), search)

    def _badness_of(self, total: int, premises: Premises) -> int:
        """Return the lowest limit on the figure that allows a window this total. They differ for an average."""

        def allows(limit: int) -> bool:
            goals = simple_clauses([self.objective.no_worse_than(limit)], premises.among)
            return all(total <= most for _, most in filter(None, map(capped_total, goals)))

        return bisect_left(range(self.objective.beyond_all), True, key=allows)

    def run(self, solver: Solver) -> None:
        """Search until the best rota meets a proved bound, the figure proves endless, or no more can be done."""
        self.vacuity = Vacuity(self.asked, self.kinds)
        self.vacuity.run(solver)
        while self.vacuity.allows_duty and not self._settled and self._round(solver):
            pass
        if self.best and not self.endless:
            self.best.search.tidy_witnesses(solver)
        if proved := self.bound or self.latest:
            _, search = proved
            search.tidy_proofs(solver)

    def _round(self, solver: Solver) -> bool:
        """Try to prove or beat the best value. Return whether the figure was pushed further, and may go further yet."""
        objective = self.objective
        limit = ceil(self.best.value) if self.best else None
        if limit is None:
            goal = objective.short_of(objective.mildest)
        elif self.best and limit != self.best.value:  # an average that falls between whole minutes
            goal = objective.short_of(limit)
        else:
            goal = objective.no_worse_than(limit)
        search = self._search(goal)
        self.latest = limit, search
        search.run_first_pass(solver)
        if search.is_open and self.best:
            self._try_endless(solver)
            # Where proofs are slow, a closer bound is not worth the time that it takes from this one.
            slow = self.bound is not self._simple_bound and search.lacks_effort
            if self._pack(solver, 5 * PACKING_EFFORT) or (not slow and self._narrow(solver)):
                return True
        if not self.endless:
            search.search_harder(solver, bounds=False)
        if found := search.found(objective.name):
            self._ascend(solver, found)
        elif not search.is_open and limit is not None:
            self.bound = Bound(limit, search)
        return bool(found)

    @property
    def _settled(self) -> bool:
        return bool(self.endless or (self.best and self.bound and self.best.value == self.bound.value))

    def _search(self, goal: Clause) -> ClaimSearch:
        return ClaimSearch(self.asked, self.kinds, {self.objective.name: [goal]}, packs=not self._packing)

    def _record(self, solver: Solver, found: Counterexample) -> Fraction:
        """Keep a rota as the best so far, and return the value that it reaches."""
        objective = self.objective
        _, reached = objective.worst_in(found.rota)
        search = self._search(objective.short_of(reached))
        search.offer(found.rota)
        if not search.refuted:
            raise InternalError("the rota found does not reach its own figure within the rules")
        self.best, self.latest = Reached(reached, search), None
        if reached >= objective.beyond_all:
            search.tidy_witnesses(solver)
            self.endless = Endless((search.found(objective.name) or found).rota, search)
        self.on_progress()
        return reached

    def _ascend(self, solver: Solver, found: Counterexample) -> None:
        """Record a rota that beats the best, and push on from it in whichever ways suit the figure."""
        reached = self._record(solver, found)
        if not self._aimed and (stream := packed_stream(self.objective.no_worse_than(reached))):
            self._aimed = True
            self._aim_at_the_ceiling(solver, stream)
            if self.best and self.best.value > reached:
                return
        # A run that is months long already goes further most quickly by repeating a pattern.
        lasting = isinstance(self.objective.scope, tree.Run | tree.Stretch)
        search = found.search
        if lasting and search and search.space.frame.copies:
            search = None
        if search and not self._settled:
            reached = self._ascend_in(solver, search, reached)
        length = stated_limits.breach_length(self.objective.no_worse_than(reached))
        if length >= _SUSPICIOUSLY_LONG or grows_with_the_rota(self.objective):
            self._try_endless(solver)
        while not search and self._narrow(solver) and lasting and length >= _SUSPICIOUSLY_LONG:
            pass

    def _aim_at_the_ceiling(self, solver: Solver, stream: Stream) -> None:
        """Try for the limit that sums alone give, which a pattern or packing can often reach."""
        objective, premises = self.objective, self.kinds[0]
        is_part = times_in(objective.short_of(0)) and objective.sign > 0  # of the amount, so the same limit may hold
        if objective.is_ratio or not (is_part or objective.shown.figure == Linear.of(tree.Amount(stream))):
            return
        for goal in simple_clauses([objective.short_of(0)], premises.among):
            guesses = (
                prover.most_in_outline(solver, view.goal, tree.Amount(stream), view.premises, EFFORT)
                for view in views(goal, premises)
            )
            most, opens = min(filter(None, guesses), default=(0, 0))
            if self.bound and not 0 < most < self.bound.value:
                most = self.bound.value
            elif self.best and self.best.value <= most:
                self._try_limit(solver, most, fragments=False)
            if not premises.among.shifts:
                self._packing = Packing(premises, goal, stream, solver.deadline.tick, opens)
                self._pack(solver, PACKING_EFFORT)
            if self.best and self.best.value < most:
                self._try_limit(solver, most - 1, fragments=False)

    def _pack(self, solver: Solver, effort: int) -> bool:
        """Go on packing duty into a window, and return whether a rota went further."""
        before = self.best
        if not self._packing or not self.best or self._settled:
            return False
        for rota in self._packing.improve(effort):
            goal = self.objective.no_worse_than(self.best.value)
            if not Evaluator(rota).meets([goal]):
                self._record(solver, Counterexample(rota, goal, None))
            if self._settled:
                break
        return self.best is not before

    def _ascend_in(self, solver: Solver, search: WitnessSearch, reached: Fraction) -> Fraction:
        """Push the figure as far as rotas of one shape go: to a known limit, or by galloping and then bisection."""
        objective, times = self.objective, search.space.times
        unit = 1
        if times and objective.shown.unit is not Unit.NUMBER and not objective.is_ratio:
            unit = times.grid

        def reaches(target: int | Fraction) -> bool:
            nonlocal reached
            goals = simple_clauses([objective.short_of(target)], search.premises.among)
            rota = search.find(goals, EFFORT // 3)
            if isinstance(rota, Rota):
                reached = self._record(solver, Counterexample(rota, goals[0], search))
            return isinstance(rota, Rota)

        solver.deadline.status = "Looking for a rota that is worse still"
        with search.opened():
            hope, ceiling = objective.own_limit, None
            if self.bound:
                hope, ceiling = self.bound.value, self.bound.value + 1
            if hope is not None and hope > reached and not reaches(hope):
                ceiling = hope
            step = unit
            while ceiling is None and not self.endless:
                step = unit if reached == hope else step * 4
                target = floor(reached) + step
                if not reaches(target):
                    ceiling = target
            if ceiling is not None:
                # A target that is missed proves nothing, since the effort is limited and the rotas are of one shape.
                gap = Bisection(floor(reached), ceiling, step=unit)
                for target in gap:
                    if self.endless:
                        break
                    if reaches(target):
                        gap.low = floor(reached)
                    else:
                        gap.high = target
        return reached

    def _narrow(self, solver: Solver) -> bool:
        """Close in from both sides with quick proofs, to have a bound to report. Return whether a rota went further."""
        before = self.best
        for fragments in (False, True):
            self._close_in(solver, fragments=fragments)
        return self.best is not before

    def _close_in(self, solver: Solver, *, fragments: bool) -> None:
        """Gallop upwards until a quick proof gives a bound, and then lower that bound by bisection."""
        assert self.best
        unproved = floor(self.best.value)
        step, reach = max(1, abs(unproved) // 32), 2 * max(abs(unproved), 8)
        while not self.bound:
            if self.endless or step > reach:
                return
            limit = unproved + step
            search = self._try_limit(solver, limit, fragments=fragments)
            if search.is_open and search.lacks_effort:
                return
            if search.is_open or search.refuted:
                unproved = max(limit, floor(self.best.value) - 1)
                step *= 2
        gap = Bisection(unproved, self.bound.value, round_up=True)
        for limit in gap:
            if self.endless:
                return
            search = self._try_limit(solver, limit, fragments=fragments)
            if search.is_open and search.lacks_effort:
                return
            if search.is_open or search.refuted:
                gap.low = max(limit, floor(self.best.value) - 1)
            else:
                gap.high = limit

    def _try_limit(self, solver: Solver, limit: int, *, fragments: bool) -> ClaimSearch:
        """Try quickly to prove or beat a limit between the best value and the bound, and record the result."""
        search = self._search(self.objective.no_worse_than(limit))
        search.try_cheapest(solver, fragments=fragments)
        if found := search.found(self.objective.name):
            self._record(solver, found)
        elif not search.is_open and not (self.bound and self.bound.value <= limit):
            self.bound = Bound(limit, search)
            self.on_progress()
        return search

    def _try_endless(self, solver: Solver) -> None:
        """Try, once only, to show that the figure has no limit."""
        if not (self._tried_endless or self.endless or self.bound):
            self._tried_endless = True
            for premises in self.kinds:
                self.endless = self.endless or find_endless(solver, self.objective, premises, self.kinds[-1])
