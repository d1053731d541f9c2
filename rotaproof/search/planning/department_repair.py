"""Repairs a department's rota: a local search finds a repair, and the solver finishes it or looks for a smaller one."""

from itertools import chain, product
from math import inf
from time import monotonic

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.department import Department, Handover, Trades
from rotaproof.encoding.rotas.swapped import Swaps
from rotaproof.evaluation import Breach
from rotaproof.progress import Progress
from rotaproof.results.planning import Change
from rotaproof.rota.times import DAY
from rotaproof.search.planning.fewest_changes import FewestChanges
from rotaproof.search.planning.local_search import LocalSearch
from rotaproof.search.planning.repair_search import NEARBY_EFFORT, PlacedChange, RepairSearch, RulesOfEach
from rotaproof.search.planning.standard import Standard
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel, Solver

_LEAST_PATIENCE = 2  # seconds
_MOST_SPOTS, _LONGEST_SPOT = 3, 14 * DAY


class PatientDeadline(Deadline):
    """A deadline that, once there is an answer, also expires when a tenth of the time passes with no gain."""

    def __init__(self, timeout: float, progress: Progress | None) -> None:
        super().__init__(timeout, progress)
        self._patience, self._runs_out = max(timeout / 10, _LEAST_PATIENCE), inf

    def gained(self) -> None:
        """Record that the search has made progress, which restarts the wait for the next gain."""
        self._runs_out = monotonic() + self._patience

    @property
    def remaining(self) -> float:
        """The seconds until either the time limit or the wait for a gain runs out."""
        return max(0, min(super().remaining, self._runs_out - monotonic()))


class HandoverSearch(RepairSearch):
    """Searches for the fewest handovers of duty between colleagues that make everybody comply.

    A fair repair is not meant to be the smallest, so once one is found the search tries to prove nothing more.
    """

    deadline: PatientDeadline

    def __init__(
        self, department: Department, rules: RulesOfEach, standard: Standard, deadline: PatientDeadline, smtlib: bool
    ) -> None:
        super().__init__(department.rotas, rules, standard, deadline, smtlib)
        self._department, self._local_search = department, LocalSearch(department, rules, standard, deadline.tick)

    @property
    def _settled(self) -> bool:
        return super()._settled or (self.best is not None and self._department.fair)

    def run(self, solver: Solver) -> None:
        """Try the local search, then the solver near the breaches, and last the solver on the whole rota."""
        self._solver, local_search, written = solver, self._local_search, self._department.no_trades
        in_breach = {person for person, _ in local_search.scores.breaches(written)}
        self.at_least = max(1, (len(in_breach) + 1) // 2)  # a change touches two people
        self._report()
        trades = local_search.nearest_repair()
        left = local_search.scores.breaches(trades)
        if left:
            self._search_near(trades, 2)
        else:
            self._keep(trades)
        if not self.best:
            if self._refute([breach for _, breach in left if breach.end - breach.start <= _LONGEST_SPOT]):
                return
            self._search_near(written, 1)
        if not self.best:
            self._search(self._everywhere, written, whole=True)
        if self.best and not self._settled:
            self._search(self._everywhere, written, whole=True)

    def _refute(self, stubborn: list[Breach]) -> bool:
        """Try to prove that the breaches which the local search could not mend rule out any repair.

        Where the local search sticks there is seldom a repair, and the rules for those few days soon show it.
        """
        spots = {(each.start // DAY, each.end // DAY): each.clause for each in stubborn}
        space = self._space(self._everywhere, self._department.no_trades)
        encoders = list(map(Encoder, space.worlds))
        for alone, (first, last) in product((True, False), sorted(spots)[:_MOST_SPOTS]):
            self.stuck_on, clause = range(first, last + 1), spots[first, last]
            rules = [[rule for rule in own if clause in rule.clauses or not alone] for own in self._rules]
            search = self._opened(space, encoders, rules)
            if search.solve((), NEARBY_EFFORT) is NoModel.UNSAT:
                self._conclude(space, search, None)
                return True
            search.close()
        self.stuck_on = None
        return False

    def _search_near(self, made: Trades, reach: int) -> None:
        """Search only the days within `reach` of the breaches that are left after the trades already `made`."""
        if (nearby := self._near_breaches(self._department.rotas_after(made), reach)) != self._everywhere:
            self._search(nearby, made, whole=False)

    def _search(self, free: set[int], made: Trades, *, whole: bool) -> None:
        """Find one rota: any that complies or, if there is a repair already, one with the fewest changes."""
        space = self._space(free, made)
        search = self._opened(space, list(map(Encoder, space.worlds)), self._rules)
        fewest = FewestChanges(search, space.changes, None if whole else NEARBY_EFFORT)
        hopeful = whole or search.solve((), NEARBY_EFFORT) is not NoModel.UNSAT  # far quicker than counting up to it
        steps = fewest.steps(direct=bool(self.best)) if hopeful else ()
        for model in steps:
            if whole and fewest.at_least > self.at_least:
                self.at_least = fewest.at_least
                self._report()
            if model:
                self._keep(space.trades(model))
            if model or self._settled:
                break
        if whole:
            self._conclude(space, search, None if fewest.impossible else fewest.at_least)
        search.close()

    def _space(self, free: set[int], made: Trades) -> Swaps:
        return Swaps(FormulaFactory(self.deadline.tick), self._department, free, made)

    def _keep(self, found: Trades) -> None:
        """Record a repair as the best so far, and then each improvement that the local search makes to it."""
        for trades in chain([found], self._local_search.improvements(found)):
            self.best = tuple(map(self._as_change, self._department.handovers(trades)))
            self._report()

    def _as_change(self, handover: Handover) -> PlacedChange:
        entry, giver, taker = handover
        change = Change("swap", self._rotas[giver].person, entry, entry, self._rotas[taker].person)
        return PlacedChange(change, giver, taker)

    def _report(self) -> None:
        super()._report()
        if self.best:
            self.deadline.gained()
