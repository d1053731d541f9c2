"""Workable rotas of one length, from one menu of shifts: ordinary weeks, but for what the breach needs."""

from collections.abc import Sequence

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.free import Frame
from rotaproof.language import Rule
from rotaproof.language.tree import Clause
from rotaproof.rota import Rota
from rotaproof.search.planning.lazy_constraints import ComplyingSearch
from rotaproof.search.witnesses.breach_constraints import SoftClauseSearch, breach_in_cycle
from rotaproof.search.witnesses.menus import Menu, MenuRota
from rotaproof.search.witnesses.spaces import PERSON
from rotaproof.solver.expressions import Bool, Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel, Solver

_EFFORT = 5_000_000
# Z3's count of steps misses most of its work on sums of hours. A limit on conflicts lasts for the solver's life.
CONFLICTS = 2000
_MOST_SETBACKS = 2  # wishes that the solver gives up on


class WorkableRotas:
    """Searches the workable rotas of one length and one menu. What it learns serves any number of goals."""

    def __init__(
        self, solver: Solver, rules: Sequence[Rule], frame: Frame, menu: Menu, conflicts: int = CONFLICTS
    ) -> None:
        self._rules, self._frame = rules, frame
        self._days = MenuRota(FormulaFactory(solver.deadline.tick), frame, menu)
        self._encoder = Encoder(self._days.world)
        options = [f"sat.max_conflicts {conflicts}"]
        self._search = ComplyingSearch(solver, [self._encoder], lambda model: [self._rota(model)], [rules], options)
        self._search.add([*self._days.world.facts, *self._days.workable()])

    def find(self, goals: Sequence[Clause], also: Sequence[Clause]) -> Rota | NoModel:
        """Return any workable rota that meets the rules and `also` and breaks a goal, or else unsat or unknown."""
        answer = self._search.solve(self._wanted(goals, also), _EFFORT)
        return self._rota(answer) if isinstance(answer, Model) else answer

    def find_best(
        self, goals: Sequence[Clause], also: Sequence[Clause], spared: Sequence[Clause], like: Rota
    ) -> Rota | NoModel:
        """Find a rota as `find` does, which also meets what it can of `spared` and then of the wishes.

        `like` is a rota that may be worth starting from.
        """
        days, wanted = self._days, self._wanted(goals, also)
        # A rota that is partly normal runs into fewer rules, and to state one costs more than to solve it.
        for start in (days.same_as(like), days.normal_week(-7), days.all_plain, True):
            if isinstance(model := self._search.solve([*wanted, start], _EFFORT), Model):
                break
        if not isinstance(model, Model):
            return model
        sparing, setbacks = SoftClauseSearch(self._search, self._encoder, self._rota, spared), 0
        for better in sparing.spare(self._rota(model), wanted, _EFFORT):
            model = better
        for wish, day in days.wishes:
            if not model.holds(wish):
                # Where wishes prove hard, each may change only the days near its own.
                kept = setbacks < _MOST_SETBACKS or (day is not None and days.same_as(self._rota(model), but_near=day))
                answer = sparing.solve([*wanted, wish, kept], _EFFORT)
                if isinstance(answer, Model):
                    model = answer
                elif answer is NoModel.UNKNOWN:
                    setbacks += 1
            if model.holds(wish):
                wanted.append(wish)
        return self._rota(model)

    def close(self) -> None:
        """Release the solver's session."""
        self._search.close()

    def _wanted(self, goals: Sequence[Clause], also: Sequence[Clause]) -> list[Bool]:
        encoder, premises = self._encoder, [*also, *(clause for rule in self._rules for clause in rule.clauses)]
        can_turn = self._frame.repeats and not self._frame.days_away
        breach = breach_in_cycle(encoder, goals, premises) if can_turn else encoder.broken(goals)
        return [breach, encoder.factory.all(encoder.holds(also))]

    def _rota(self, model: Model) -> Rota:
        return self._days.world.rota(model, PERSON)
