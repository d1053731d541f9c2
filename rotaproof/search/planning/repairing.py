"""The search for the fewest changes that make rotas comply."""

from collections.abc import Collection, Sequence
from itertools import chain

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.department import Department, Trades
from rotaproof.encoding.rotas.edited import Edits
from rotaproof.encoding.rotas.swapped import Swaps
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule
from rotaproof.results.planning import Change
from rotaproof.results.scope import SmtQuery
from rotaproof.rota import Entry, Rota
from rotaproof.rota.times import DAY
from rotaproof.search.planning.complying import ComplyingSearch, NearBreaches, improve
from rotaproof.search.planning.fewest_changes import FewestChanges
from rotaproof.search.planning.trading import Trading
from rotaproof.search.smt_queries import saved_query
from rotaproof.solver.expressions import Int, Model, total
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Answer, Solver

_NEARBY_EFFORT = 30_000_000
_POLISH_EFFORT = 1_000_000
_RulesOfEach = Sequence[Sequence[Rule]]


class RepairSearch:
    """Quick ways come first: a local search for a department, or else the solver on the days near the breaches.

    Only a search of the whole rota can prove anything. A `fair` repair is not meant to be the smallest, so none is
    made once there is one.
    """

    _solver: Solver
    _trading: Trading

    def __init__(
        self, rotas: Sequence[Rota], rules: _RulesOfEach, pinned: Collection[int], smtlib: bool, fair: bool = False
    ) -> None:
        self._rotas, self._rules, self._pinned, self._smtlib, self._fair = rotas, rules, pinned, smtlib, fair
        self.department = Department(rotas, pinned, fair) if rotas[1:] else None
        self.best: tuple[tuple[Change, ...], list[Rota]] | None = None
        self.at_least = 1
        self.impossible = False
        self.clash: tuple[str, ...] = ()
        self.queries: list[SmtQuery] = []

    def run(self, solver: Solver) -> None:
        self._solver = solver
        self._report()
        if self.department:
            self._trading = Trading(self.department, self._rules, solver.deadline.tick)
            if trades := self._trading.repair():
                self._keep_trades(self.department, trades)
        everywhere = {entry.start // DAY for rota in self._rotas for entry in rota.duty}
        if not self.best and (nearby := self._near_breaches() & everywhere) != everywhere:
            self._search(nearby, whole=False)
        if not self._settled:
            self._search(everywhere, whole=True)

    @property
    def _settled(self) -> bool:
        return self.best is not None and (self._fair or len(self.best[0]) <= self.at_least)

    def _keep_trades(self, department: Department, found: Trades) -> None:
        for trades in chain([found], self._trading.improvements(found)):
            changes = (
                Change("swap", self._rotas[giver].person, entry, entry, self._rotas[taker].person)
                for entry, giver, taker in department.handovers(trades)
            )
            self.best = tuple(changes), department.rotas_after(trades)
            self._report()

    def _near_breaches(self) -> set[int]:
        breaches = []
        for rota, rules in zip(self._rotas, self._rules, strict=True):
            self._solver.deadline.tick()
            breaches += Evaluator(rota).breaches([clause for rule in rules for clause in rule.clauses])
        return {entry.start // DAY + step for breach in breaches for entry in breach.entries for step in (-1, 0, 1)}

    def _search(self, free: set[int], *, whole: bool) -> None:
        factory, rotas = FormulaFactory(self._solver.deadline.tick), self._rotas
        department = self.department
        space = Swaps(factory, department, free) if department else Edits(factory, rotas[0], free, self._pinned)
        encoders = list(map(Encoder, space.worlds))
        search = self._opened(space, encoders, self._rules)
        fewest = FewestChanges(search, space.changes, None if whole else _NEARBY_EFFORT)
        chosen: Model | None = None

        def keep(model: Model) -> None:
            nonlocal chosen
            if isinstance(space, Swaps):
                self._keep_trades(space.department, space.trades(model))
            else:
                changes = (_edit(rotas[0].person, *each) for each in space.outcomes(model) if each[0] != each[1])
                chosen, self.best = model, (tuple(changes), space.rotas(model))

        for model in fewest.steps(direct=bool(self.best)):
            if model and (self.best is None or model.value(total(space.changes)) < len(self.best[0])):
                keep(model)
            if whole:
                self.at_least = max(self.at_least, fewest.at_least)
            self._report()
            if self._settled and not chosen:
                break
        self.impossible = whole and fewest.impossible
        if self._smtlib and (self.impossible or (self.best and len(self.best[0]) == fewest.at_least == self.at_least)):
            self._record(search, space.changes)
        if chosen and isinstance(space, Edits):
            preferences = space.preferences()
            # Gentler changes to the same duties are quick to find, and leave less to gain from trying others.
            improve(search, chosen, preferences, fewest.unchanged(chosen), _POLISH_EFFORT, keep)
            if as_few := fewest.as_few(chosen):
                improve(search, chosen, preferences, as_few, _POLISH_EFFORT, keep)
        search.close()
        if self.impossible:
            self._explain(space, encoders, search.rules_stated)

    def _opened(self, space: Edits | Swaps, encoders: Sequence[Encoder], rules: _RulesOfEach) -> ComplyingSearch:
        search = NearBreaches(self._solver, encoders, space.rotas, rules)
        search.add(space.facts)
        return search

    def _explain(self, space: Edits | Swaps, encoders: Sequence[Encoder], needed: list[str]) -> None:
        """Leaves out each rule in turn, for as long as there is still no repair."""
        self._solver.deadline.status = "There is no repair; finding out why"
        self.clash = tuple(needed)
        for name in tuple(needed):
            others = [each for each in needed if each != name]
            search = self._opened(space, encoders, [[r for r in own if r.name in others] for own in self._rules])
            if others and search.solve((), _POLISH_EFFORT) is Answer.UNSAT:
                needed, self.clash = others, tuple(others)
            search.close()

    def _record(self, search: ComplyingSearch, changes: Sequence[Int]) -> None:
        most = len(changes) if self.impossible else self.at_least - 1
        limit = [search.factory.at_most(total(changes), most)]
        sections = [("The changes allowed, and the rules", search.formulas), ("How many changes", limit)]
        self.queries.append(saved_query(f"Is there a repair with {most} changes or fewer?", sections, "unsat"))

    def _report(self) -> None:
        found = f"Found a repair with {len(self.best[0]):,} changes" if self.best else "Looking for a repair"
        self._solver.deadline.status = f"{found}; it takes at least {self.at_least:,}"


def _edit(person: str, before: Entry, after: Entry | None) -> Change:
    if after is None:
        return Change("drop", person, before, None)
    inside = before.start <= after.start and after.end <= before.end
    return Change("shorten" if inside else "move", person, before, after)
