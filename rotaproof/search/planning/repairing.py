"""The search for the fewest changes that make rotas comply: what any kind of change needs, and one person's edits."""

from collections.abc import Collection, Sequence

from rotaproof.encoding.encoder import Encoder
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
from rotaproof.search.smt_queries import saved_query
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.expressions import Model, total
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Answer, Solver

NEARBY_EFFORT = 30_000_000
_POLISH_EFFORT = 1_000_000
RulesOfEach = Sequence[Sequence[Rule]]


class RepairSearch:
    """Looks near the breaches first, which is quick. Only a search of the whole rota can prove anything."""

    _solver: Solver

    def __init__(self, rotas: Sequence[Rota], rules: RulesOfEach, deadline: Deadline, smtlib: bool) -> None:
        self._rotas, self._rules, self.deadline, self._smtlib = rotas, rules, deadline, smtlib
        self._everywhere = {entry.start // DAY for rota in rotas for entry in rota.duty}
        self.best: tuple[tuple[Change, ...], list[Rota]] | None = None
        self.at_least = 1
        self.impossible = False
        self.clash: tuple[str, ...] = ()
        self.stuck_on: range | None = None  # while a proof is sought that the breaches of these days cannot be mended
        self.queries: list[SmtQuery] = []

    @property
    def _settled(self) -> bool:
        return self.best is not None and len(self.best[0]) <= self.at_least

    def _near_breaches(self, rotas: Sequence[Rota], reach: int) -> set[int]:
        """The days of duty within so many days of one."""
        days: set[int] = set()
        for rota, rules in zip(rotas, self._rules, strict=True):
            self.deadline.tick()
            breaches = Evaluator(rota).breaches([clause for rule in rules for clause in rule.clauses])
            days.update(entry.start // DAY for breach in breaches for entry in breach.entries)
        return {day + step for day in days for step in range(-reach, reach + 1)} & self._everywhere

    def _opened(self, space: Edits | Swaps, encoders: Sequence[Encoder], rules: RulesOfEach) -> ComplyingSearch:
        search = NearBreaches(self._solver, encoders, space.rotas, rules)
        search.focus = self.stuck_on
        search.add(space.facts)
        return search

    def _conclude(self, space: Edits | Swaps, search: ComplyingSearch, proved: int | None) -> None:
        """It is `proved` that a repair takes so many changes or, with None, that there is none."""
        self.impossible = proved is None
        if self._smtlib and (self.impossible or (self.best and len(self.best[0]) == proved)):
            most = len(space.changes) if proved is None else proved - 1
            limit = [search.factory.at_most(total(space.changes), most)]
            sections = [("The changes allowed, and the rules", search.formulas), ("How many changes", limit)]
            self.queries.append(saved_query(f"Is there a repair with {most} changes or fewer?", sections, "unsat"))
        if self.impossible:
            self._explain(space, search.encoders, search.rules_stated)

    def _explain(self, space: Edits | Swaps, encoders: Sequence[Encoder], needed: list[str]) -> None:
        """Leaves out each rule in turn, for as long as there is still no repair."""
        self.deadline.status = "There is no repair; finding out why"
        self.clash = tuple(needed)
        for name in tuple(needed):
            others = [each for each in needed if each != name]
            search = self._opened(space, encoders, [[r for r in own if r.name in others] for own in self._rules])
            if others and search.solve((), _POLISH_EFFORT) is Answer.UNSAT:
                needed, self.clash = others, tuple(others)
            search.close()

    def _report(self) -> None:
        found = f"Found a repair with {len(self.best[0]):,} changes" if self.best else "Looking for a repair"
        self.deadline.status = f"{found}; it takes at least {self.at_least:,}"


class EditSearch(RepairSearch):
    def __init__(
        self, rota: Rota, rules: Sequence[Rule], pinned: Collection[int], deadline: Deadline, smtlib: bool
    ) -> None:
        super().__init__([rota], [rules], deadline, smtlib)
        self._rota, self._pinned = rota, pinned

    def run(self, solver: Solver) -> None:
        self._solver = solver
        self._report()
        if (nearby := self._near_breaches(self._rotas, 1)) != self._everywhere:
            self._search(nearby, whole=False)
        if not self._settled:
            self._search(self._everywhere, whole=True)

    def _search(self, free: set[int], *, whole: bool) -> None:
        space = Edits(FormulaFactory(self.deadline.tick), self._rota, free, self._pinned)
        search = self._opened(space, list(map(Encoder, space.worlds)), self._rules)
        fewest = FewestChanges(search, space.changes, None if whole else NEARBY_EFFORT)
        chosen: Model | None = None

        def keep(model: Model) -> None:
            nonlocal chosen
            chosen, self.best = model, (self._changes(space, model), space.rotas(model))

        for model in fewest.steps():
            if model and (self.best is None or len(self._changes(space, model)) < len(self.best[0])):
                keep(model)
            if whole:
                self.at_least = max(self.at_least, fewest.at_least)
            self._report()
            if self._settled and not chosen:
                break
        if whole or self._settled:
            self._conclude(space, search, None if fewest.impossible and whole else fewest.at_least)
        if chosen:
            # Gentler changes to the same duties are quick to find, and leave less to gain from trying others.
            improve(search, chosen, preferences := space.preferences(), fewest.unchanged(chosen), _POLISH_EFFORT, keep)
            if as_few := fewest.as_few(chosen):
                improve(search, chosen, preferences, as_few, _POLISH_EFFORT, keep)
        search.close()

    def _changes(self, space: Edits, model: Model) -> tuple[Change, ...]:
        outcomes = space.outcomes(model)
        return tuple(_edit(self._rota.person, before, after) for before, after in outcomes if before != after)


def _edit(person: str, before: Entry, after: Entry | None) -> Change:
    if after is None:
        return Change("drop", person, before, None)
    inside = before.start <= after.start and after.end <= before.end
    return Change("shorten" if inside else "move", person, before, after)
