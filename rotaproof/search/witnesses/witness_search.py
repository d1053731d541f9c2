"""The search for a rota, of one shape, that meets the premises and breaks a goal."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.free import menu_world, times_world
from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import tree
from rotaproof.language.tree import Clause
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY
from rotaproof.search.premises import Premises
from rotaproof.search.witnesses.breach_constraints import early_breach
from rotaproof.search.witnesses.spaces import PERSON, SearchSpace
from rotaproof.solver.expressions import Bool, Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel, Solver
from rotaproof.solver.session import Session
from rotaproof.solver.smtlib import ScriptSection


class WitnessSearch:
    """Searches one space for a witness. A premise is encoded only when a solution turns out to break it."""

    def __init__(self, solver: Solver, premises: Premises, space: SearchSpace) -> None:
        self.solver, self.premises, self.space = solver, premises, space
        self.factory = factory = FormulaFactory(solver.deadline.tick)
        if space.times:
            self.world = times_world(factory, space.frame, space.times)
        else:
            self.world = menu_world(factory, space.frame, premises.among.shifts)
        self.encoder = Encoder(self.world)
        self._added = [clause for clause in premises.clauses if isinstance(clause.scope, tree.Each | tree.Gap)]
        self._session = Session(solver)

    @contextmanager
    def opened(self) -> Iterator["WitnessSearch"]:
        """Open a fresh session with the solver, so that the formulas of earlier goals do not slow this one."""
        self._session = Session(self.solver, boolean=not self.space.times)
        self._session.add([*self.world.facts, *self.encoder.holds(self._added)])
        try:
            yield self
        finally:
            self._session.close()

    def find(self, goals: Sequence[Clause], effort: int) -> Rota | NoModel | None:
        """Return a rota that breaks any of the goals, None if the space has none, or unknown if the effort runs out."""
        wanted = [self._breach(goals)]
        while isinstance(answer := self._session.check(wanted, effort), Model):
            rota = self.world.rota(answer, PERSON)
            evaluator = Evaluator(rota)
            broken = list(self.premises.broken_by(evaluator))
            if evaluator.meets(goals) or any(clause in self._added for clause in broken):
                raise InternalError("the solver and the evaluator disagree about a rota")
            if not broken:
                return rota
            self._added.append(broken[0])
            self._session.add(self.encoder.holds(broken[:1]))
        return answer if answer is NoModel.UNKNOWN else None

    def sections(self, goals: Sequence[Clause]) -> list[ScriptSection]:
        """Return the formulas of a search that has been made, in titled groups for a saved SMT-LIB query."""
        premises = [
            ScriptSection(each.title, self.encoder.holds([each.clause]), each.label)
            for each in self.premises.all
            if each.clause in self._added
        ]
        return [
            ScriptSection("A rota", self.world.facts, "rota"),
            ScriptSection("A breach", [self._breach(goals)], "breach"),
            *premises,
        ]

    def _breach(self, goals: Sequence[Clause]) -> Bool:
        frame, breach_within = self.space.frame, self.space.breach_within
        if breach_within is None:
            return self.encoder.broken(goals)
        return early_breach(self.encoder, goals, (frame.first_day + breach_within) * DAY)
