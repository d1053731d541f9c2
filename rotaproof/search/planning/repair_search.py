"""Searches for the fewest changes that make rotas comply: what all repairs share, and edits for one person."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.edited import Edits
from rotaproof.encoding.rotas.swapped import Swaps
from rotaproof.language import Rule
from rotaproof.phrases import counted
from rotaproof.results.planning import Change
from rotaproof.results.scope import SmtQuery
from rotaproof.rota import Entry, Rota
from rotaproof.rota.days import Days
from rotaproof.rota.times import DAY
from rotaproof.rota.written import CellEntry, WrittenRota
from rotaproof.search.planning.fewest_changes import FewestChanges
from rotaproof.search.planning.lazy_constraints import ComplyingSearch, NearBreaches, improve
from rotaproof.search.planning.standard import Standard
from rotaproof.search.smt_queries import saved_query
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.expressions import Model, total
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel, Solver

NEARBY_EFFORT = 30_000_000
_POLISH_EFFORT = 1_000_000
RulesOfEach = Sequence[Sequence[Rule]]


class PlacedChange(NamedTuple):
    """A change, with the indexes among the rotas of the person who has the duty and the one who gets it."""

    change: Change
    giver: int
    taker: int


def changed_cells(rotas: Sequence[Rota], changes: Sequence[PlacedChange]) -> dict[int, Days]:
    """Return what each person's cells hold after the changes. A duty that keeps its times keeps its pieces."""
    written = list(map(WrittenRota.of, rotas))
    removed: defaultdict[int, list[CellEntry]] = defaultdict(list)
    added: defaultdict[int, list[CellEntry]] = defaultdict(list)
    for change, giver, taker in changes:
        before, after, pieces = change.before, change.after, written[giver].pieces[change.before]
        removed[giver] += pieces
        if after is None:
            continue
        days = after.start // DAY - before.start // DAY
        if after == before.moved(days * DAY):
            added[taker] += (piece.moved(days) for piece in pieces)
        else:
            added[taker].append(CellEntry(after.start // DAY, after))
    return {person: written[person].days_after(removed[person], added[person]) for person in {*removed, *added}}


class RepairSearch:
    """The base of the searches for a repair, which holds the best found and the lower bound proved so far.

    They look near the breaches first, which is quick. Only a search of the whole rota can prove anything.
    """

    _solver: Solver

    def __init__(
        self, rotas: Sequence[Rota], rules: RulesOfEach, standard: Standard, deadline: Deadline, smtlib: bool
    ) -> None:
        self._rotas, self._rules, self._standard = rotas, rules, standard
        self.deadline, self._smtlib = deadline, smtlib
        self._everywhere = {entry.start // DAY for rota in rotas for entry in rota.duty}
        self.best: tuple[PlacedChange, ...] | None = None
        self.at_least = 1
        self.impossible = False
        self.clash: tuple[str, ...] = ()
        self.stuck_on: range | None = None  # while a proof is sought that the breaches of these days cannot be mended
        self.queries: list[SmtQuery] = []

    @property
    def _settled(self) -> bool:
        return self.best is not None and len(self.best) <= self.at_least

    def _near_breaches(self, rotas: Sequence[Rota], reach: int) -> set[int]:
        """Return the days of duty that are within `reach` days of a breach."""
        days: set[int] = set()
        for rota, rules in zip(rotas, self._rules, strict=True):
            self.deadline.tick()
            breaches = self._standard.trial(rota).breaches([clause for rule in rules for clause in rule.clauses])
            days.update(entry.start // DAY for breach in breaches for entry in breach.entries)
        return {day + step for day in days for step in range(-reach, reach + 1)} & self._everywhere

    def _opened(self, space: Edits | Swaps, encoders: Sequence[Encoder], rules: RulesOfEach) -> ComplyingSearch:
        search = NearBreaches(self._solver, encoders, space.rotas, rules, standard=self._standard)
        search.focus = self.stuck_on
        search.add(space.facts)
        return search

    def _conclude(self, space: Edits | Swaps, search: ComplyingSearch, proved: int | None) -> None:
        """Record the proof that a repair takes at least `proved` changes or, given None, that there is no repair."""
        self.impossible = proved is None
        if self._smtlib and (self.impossible or (self.best and len(self.best) == proved)):
            most = len(space.changes) if proved is None else proved - 1
            limit = [search.factory.at_most(total(space.changes), most)]
            sections = [("The changes allowed, and the rules", search.formulas), ("How many changes", limit)]
            self.queries.append(saved_query(f"Is there a repair with {most} changes or fewer?", sections, "unsat"))
        if self.impossible:
            self._explain(space, search.encoders, search.rules_stated)

    def _explain(self, space: Edits | Swaps, encoders: Sequence[Encoder], needed: list[str]) -> None:
        """Find the rules that make a repair impossible, by leaving out each in turn while there is still none."""
        self.deadline.status = "No repair is possible; finding out why"
        self.clash = tuple(needed)
        for name in tuple(needed):
            others = [each for each in needed if each != name]
            search = self._opened(space, encoders, [[r for r in own if r.name in others] for own in self._rules])
            if others and search.solve((), _POLISH_EFFORT) is NoModel.UNSAT:
                needed, self.clash = others, tuple(others)
            search.close()

    def _report(self) -> None:
        found = "Looking for a repair"
        if self.best:
            found = f"Found a repair with {counted(len(self.best), 'change')}"
        self.deadline.status = f"{found}; any repair needs at least {counted(self.at_least, 'change')}"


class EditSearch(RepairSearch):
    """Searches for the fewest duties to move, shorten or drop so that one person's rota complies."""

    def __init__(
        self,
        rota: Rota,
        rules: Sequence[Rule],
        standard: Standard,
        pinned: Collection[int],
        deadline: Deadline,
        smtlib: bool,
    ) -> None:
        super().__init__([rota], [rules], standard, deadline, smtlib)
        self._rota, self._pinned = rota, pinned

    def run(self, solver: Solver) -> None:
        """Search the days near the breaches, and then the whole rota unless that has settled the question."""
        self._solver = solver
        self._report()
        if (nearby := self._near_breaches(self._rotas, 1)) != self._everywhere:
            self._search(nearby, whole=False)
        if not self._settled:
            self._search(self._everywhere, whole=True)

    def _search(self, free: set[int], *, whole: bool) -> None:
        """Look for a smaller repair that edits only the `free` days, and then make its edits as gentle as possible."""
        space = Edits(FormulaFactory(self.deadline.tick), self._rota, free, self._pinned)
        search = self._opened(space, list(map(Encoder, space.worlds)), self._rules)
        fewest = FewestChanges(search, space.changes, None if whole else NEARBY_EFFORT)
        chosen: Model | None = None

        def keep(model: Model) -> None:
            nonlocal chosen
            chosen, self.best = model, self._changes(space, model)

        for model in fewest.steps():
            if model and (self.best is None or len(self._changes(space, model)) < len(self.best)):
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
            preferences = space.preferences()
            improve(search, chosen, preferences, fewest.unchanged(chosen), _POLISH_EFFORT, keep)
            if as_few := fewest.as_few(chosen):
                improve(search, chosen, preferences, as_few, _POLISH_EFFORT, keep)
        search.close()

    def _changes(self, space: Edits, model: Model) -> tuple[PlacedChange, ...]:
        edits = (_edit(self._rota.person, before, after) for before, after in space.outcomes(model) if before != after)
        return tuple(PlacedChange(edit, 0, 0) for edit in edits)


def _edit(person: str, before: Entry, after: Entry | None) -> Change:
    if after is None:
        return Change("drop", person, before, None)
    inside = before.start <= after.start and after.end <= before.end
    return Change("shorten" if inside else "move", person, before, after)
