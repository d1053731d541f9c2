"""Pushing a figure up with rotas, until a proof says that it goes no further."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule, stated_limits, tree
from rotaproof.language.tree import Clause, Linear, Stream, Unit
from rotaproof.results.scope import ClaimScope
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY
from rotaproof.search.extremes.objective import Objective
from rotaproof.search.extremes.unbounded import Endless, find_endless, grows_with_the_rota
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.stages import EFFORT, Counterexample
from rotaproof.search.implication.vacuity import Vacuity
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.proving import prover
from rotaproof.search.proving.views import views
from rotaproof.search.witnesses.packing import Packing, packed_stream, times_in
from rotaproof.search.witnesses.witness_search import WitnessSearch
from rotaproof.solver.interface import Solver

_PACKING_EFFORT = 100_000  # entries put to the evaluator: about a third of a second
_SUSPICIOUSLY_LONG = 16 * DAY  # a run or stretch that has come this far may never have to end


class Maximiser:
    """Values here are the objective's badness. The state is sound at every moment, as a Decider's is."""

    def __init__(self, objective: Objective, rules: Sequence[Rule], asked: ClaimScope) -> None:
        self.objective, self.asked = objective, asked
        self.kinds = Premises.of_each_kind(rules, asked.among)
        self.best: tuple[Fraction, ClaimSearch] | None = None  # its claim is refuted by a rota that reaches the value
        self.bound: tuple[int, ClaimSearch] | None = None  # and this one's is proved
        # The claim in hand: that nothing beats the best or, with no limit, that nothing has the figure at all.
        self.latest: tuple[int | None, ClaimSearch] | None = None
        self.vacuity: Vacuity | None = None
        self.endless: Endless | None = None
        self._tried_endless = self._aimed = False
        self._packing: Packing | None = None

    def run(self, solver: Solver) -> None:
        self.vacuity = Vacuity(self.asked, self.kinds)
        self.vacuity.run(solver)
        while self.vacuity.allows_duty and not self._settled and self._round(solver):
            pass
        if self.best and not self.endless:
            self.best[1].tidy_witnesses(solver)
        if proved := self.bound or self.latest:
            proved[1].tidy_proofs(solver)

    def _round(self, solver: Solver) -> bool:
        """Whether the figure was pushed further, and may go further yet."""
        objective = self.objective
        limit = ceil(self.best[0]) if self.best else None
        if self.best and limit is not None and limit != self.best[0]:  # an average that falls between whole minutes
            search = self._search(objective.short_of(limit))
        else:
            search = self._search(
                objective.short_of(objective.mildest) if limit is None else objective.no_worse_than(limit)
            )
        self.latest = limit, search
        search.look_briefly(solver)
        if search.is_open and self.best:
            self._try_endless(solver)
            # Where proofs are slow, a closer bound is not worth the time that it takes from this one.
            slow = self.bound and search.lacks_effort
            if self._pack(solver, 5 * _PACKING_EFFORT) or (not slow and self._narrow(solver)):
                return True
        if not self.endless:
            search.persist(solver, bounds=False)
        if found := search.found(objective.name):
            self._ascend(solver, found)
        elif not search.is_open and limit is not None:
            self.bound = limit, search
        return bool(found)

    @property
    def _settled(self) -> bool:
        return bool(self.endless or (self.best and self.bound and self.best[0] == self.bound[0]))

    def _search(self, goal: Clause) -> ClaimSearch:
        return ClaimSearch(self.asked, self.kinds, {self.objective.name: [goal]}, packs=not self._packing)

    def _record(self, solver: Solver, found: Counterexample) -> Fraction:
        objective = self.objective
        _, reached = objective.worst_in(found.rota)
        search = self._search(objective.short_of(reached))
        search.offer(found.rota)
        if not search.refuted:
            raise InternalError("the rota found does not reach its own figure within the rules")
        self.best, self.latest = (reached, search), None
        if reached >= objective.beyond_all:
            search.tidy_witnesses(solver)
            self.endless = Endless((search.found(objective.name) or found).rota, search)
        return reached

    def _ascend(self, solver: Solver, found: Counterexample) -> None:
        reached = self._record(solver, found)
        if not self._aimed and (stream := packed_stream(self.objective.no_worse_than(reached))):
            self._aimed = True
            self._aim_at_the_ceiling(solver, stream)
            if self.best and self.best[0] > reached:
                return
        # A run that is months long already goes further most quickly by repeating a pattern.
        lasting = isinstance(self.objective.scope, tree.Run | tree.Stretch)
        search = None if lasting and found.search and found.search.space.frame.copies else found.search
        if search and not self._settled:
            reached = self._ascend_in(solver, search, reached)
        length = stated_limits.breach_length(self.objective.no_worse_than(reached))
        if length >= _SUSPICIOUSLY_LONG or grows_with_the_rota(self.objective):
            self._try_endless(solver)
        while not search and self._narrow(solver) and lasting and length >= _SUSPICIOUSLY_LONG:
            pass

    def _aim_at_the_ceiling(self, solver: Solver, stream: Stream) -> None:
        """The limit that sums alone give is often reached, by a pattern or by packing."""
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
            if self.best and self.best[0] <= most:
                self._glance_at(solver, most, fragments=False)
            if not premises.among.shifts:
                self._packing = Packing(premises, goal, stream, solver.deadline.tick, opens)
                self._pack(solver, _PACKING_EFFORT)
            if self.best and self.best[0] < most:
                self._glance_at(solver, most - 1, fragments=False)

    def _pack(self, solver: Solver, effort: int) -> bool:
        """Whether a rota went further."""
        before = self.best
        for rota in self._packing.improve(effort) if self._packing and self.best and not self._settled else ():
            goal = self.objective.no_worse_than(self.best[0] if self.best else 0)
            if not Evaluator(rota).meets([goal]):
                self._record(solver, Counterexample(rota, goal, None))
            if self._settled:
                break
        return self.best is not before

    def _ascend_in(self, solver: Solver, search: WitnessSearch, reached: Fraction) -> Fraction:
        """As far as rotas of the same shape go: straight to a known limit, or by ever longer steps, then by halving."""
        objective, times = self.objective, search.space.times
        unit = times.grid if times and objective.shown.unit is not Unit.NUMBER and not objective.is_ratio else 1

        def reaches(target: int | Fraction, *, usual: bool = False) -> bool:
            nonlocal reached
            goals = simple_clauses([objective.short_of(target)], search.premises.among)
            rota = search.find(goals, EFFORT // 3, usual=usual)
            if isinstance(rota, Rota):
                reached = self._record(solver, Counterexample(rota, goals[0], search))
            return isinstance(rota, Rota)

        solver.deadline.status = f"Pushing the {objective.name}"
        with search.opened():
            step, ceiling = unit, self.bound[0] + 1 if self.bound else None
            hope = self.bound[0] if self.bound else objective.own_limit
            if hope is not None and hope > reached and not reaches(hope):
                ceiling = hope
            while not self.endless and (ceiling is None or ceiling - floor(reached) > unit):
                step = step * 4 if ceiling is None else max(unit, (ceiling - floor(reached)) // (2 * unit) * unit)
                step = unit if reached == hope else step
                if not reaches(target := floor(reached) + step):
                    ceiling = target
            if search.space.is_natural and not self.endless:
                reaches(reached, usual=True)
        return reached

    def _narrow(self, solver: Solver) -> bool:
        """Close in from both sides with quick proofs, which gives a bound to report. Whether a rota went further."""
        before = self.best
        for fragments in (False, True):
            self._close_in(solver, fragments=fragments)
        return self.best is not before

    def _close_in(self, solver: Solver, *, fragments: bool) -> None:
        assert self.best
        unproved = floor(self.best[0])
        step, reach = max(1, abs(unproved) // 32), 2 * max(abs(unproved), 8)
        while not self.endless and step <= reach:
            limit = (unproved + self.bound[0] + 1) // 2 if self.bound else unproved + step
            if self.bound and limit >= self.bound[0]:
                return
            search = self._glance_at(solver, limit, fragments=fragments)
            if search.is_open and search.lacks_effort:
                return
            if search.is_open or search.refuted:
                unproved = max(limit, floor(self.best[0]) - 1)
                step *= 1 if self.bound else 2

    def _glance_at(self, solver: Solver, limit: int, *, fragments: bool) -> ClaimSearch:
        """For a limit that lies between the best and the bound."""
        search = self._search(self.objective.no_worse_than(limit))
        search.glance(solver, fragments=fragments)
        if found := search.found(self.objective.name):
            self._record(solver, found)
        elif not search.is_open:
            self.bound = limit, search
        return search

    def _try_endless(self, solver: Solver) -> None:
        if not (self._tried_endless or self.endless or self.bound):
            self._tried_endless = True
            for premises in self.kinds:
                self.endless = self.endless or find_endless(solver, self.objective, premises, self.kinds[-1])
