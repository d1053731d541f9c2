"""The search for a rolling rota, over each length of cycle that was asked for."""

from collections.abc import Iterable
from dataclasses import replace

from rotaproof.encoding.rotas.rolling import RollingRota, ShiftPattern
from rotaproof.results.planning import Clash
from rotaproof.results.scope import SmtQuery
from rotaproof.rota.demand import Demand
from rotaproof.search.planning.clash import clashes, drop_unneeded, quick_depth
from rotaproof.search.planning.lazy_constraints import improve
from rotaproof.search.planning.requirements import Requirements
from rotaproof.search.planning.rolling import Reply, RollingSearch, quick_pattern
from rotaproof.search.planning.spread_cycle import spread
from rotaproof.search.smt_queries import saved_query
from rotaproof.solver.expressions import Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel, Solver

_POLISH_EFFORT = 2_000_000


class CycleSearch:
    """Searches for a rolling rota at each length of cycle, shortest first.

    The lengths cannot be bisected, since cover that some number of doctors can give may be impossible for more.
    """

    _solver: Solver

    def __init__(
        self,
        demand: Demand,
        requirements: Requirements,
        opens: int,
        lengths: Iterable[int],
        smtlib: bool,
        first: bool,
    ) -> None:
        self._demand, self._requirements, self._opens = demand, requirements, opens
        self._smtlib, self._first = smtlib, first
        self._suspects: tuple[Requirements, int] | None = None  # what ruled out one length often rules out the next
        self.open = list(lengths)  # those that are neither ruled out nor filled
        self.best: tuple[RollingRota, ShiftPattern] | None = None
        self.has_fewest_blemishes = False
        self.clash: Clash | None = None
        self.queries: list[SmtQuery] = []

    def run(self, solver: Solver) -> None:
        """Find the shortest cycle that works, or the reason why none does. Then improve it, unless any rota will do."""
        self._solver = solver
        # A hard length is passed over at first, so that there is soon a rota to fall back on.
        passes = (False, True) if len(self.open) > 1 else (True,)
        for patient in passes:
            for weeks in tuple(self.open):
                if self.best is None or weeks < self.best[0].weeks:
                    self._try(weeks, patient)
        if self.best and not self._first:
            rolling, pattern = self.best
            solver.deadline.status = f"Found a rota of {rolling.weeks} weeks; spreading its weekends and heavy weeks"
            for better in spread(rolling, pattern, self._requirements.for_weeks(rolling.weeks), solver.deadline.tick):
                self.best = rolling, better

    def _try(self, weeks: int, patient: bool) -> None:
        """Look for a rota of one length. Unless the search is `patient`, it may leave the length undecided."""
        deadline = self._solver.deadline
        deadline.status = f"Looking for a rota of {weeks} weeks"
        rolling = RollingRota(FormulaFactory(deadline.tick), self._demand.shifts, weeks, self._opens)
        requirements = self._requirements.for_weeks(weeks)
        if self._first and len(self.open) == 1 and (pattern := quick_pattern(self._solver, rolling, requirements)):
            self.best, self.open = (rolling, pattern), []
            return
        search = RollingSearch(self._solver, rolling)
        known = search.refute(*self._suspects) if self._suspects else None
        outcome = known or search.find(requirements, patient=patient)
        if outcome.answer is NoModel.UNSAT:
            unmet = self._suspects[0] if known and self._suspects else requirements
            self._rule_out(search, outcome, unmet, suspected=bool(known))
        elif isinstance(outcome.answer, Model):
            self.best = rolling, outcome.method.pattern(outcome.answer)
            self.open.remove(weeks)
            if not self._first:
                self._polish(rolling, outcome, outcome.answer)
        outcome.method.close()

    def _rule_out(self, search: RollingSearch, outcome: Reply, requirements: Requirements, suspected: bool) -> None:
        """Record that a length is impossible. If it was the last and no rota was found, find out why."""
        weeks = search.rolling.weeks
        if self._smtlib:
            sections = [("The demand and the rules", outcome.method.formulas)]
            self.queries.append(saved_query(f"Is there a rota of {weeks} weeks?", sections, "unsat"))
        self.open.remove(weeks)
        if self.open:
            if not suspected and (depth := quick_depth(search, requirements)) is not None:
                without_doctors = replace(requirements, doctors=())
                self._suspects = drop_unneeded(search, without_doctors, requirements.rules, depth), depth
        elif self.best is None:
            self._solver.deadline.status = "No rota is possible; finding out why"
            self.clash = _clash(weeks, requirements, minimal=False)
            for smaller, minimal in clashes(search, requirements):
                self.clash = _clash(weeks, smaller, minimal=minimal)

    def _polish(self, rolling: RollingRota, outcome: Reply, model: Model) -> None:
        """Reduce the blemishes of a rota, and record whether it is proved to have the fewest possible."""
        method, factory = outcome.method, rolling.factory

        def keep(better: Model) -> None:
            nonlocal model
            model = better
            self.best = rolling, method.pattern(better)

        self._solver.deadline.status = f"Found a rota of {rolling.weeks} weeks; looking for a kinder one"
        proved = improve(method, model, method.blemishes, [], _POLISH_EFFORT, keep)
        # Counting may see fewer blemishes than there are, and its floor says nothing of a rota that has more.
        actual = rolling.blemishes_of(method.pattern(model))
        self.has_fewest_blemishes = proved and list(actual) == list(map(model.value, method.blemishes))
        no_worse = [factory.at_most(each, model.value(each)) for each in method.blemishes]
        improve(method, model, method.extras, no_worse, _POLISH_EFFORT // 4, keep)


def _clash(weeks: int, requirements: Requirements, *, minimal: bool) -> Clash:
    doctors = tuple(each.blank.person for each in requirements.doctors)
    return Clash(weeks, tuple(rule.name for rule in requirements.rules), requirements.needs, minimal, doctors)
