"""Constraints that make a search for complying rotas find one with a given breach, and with few others."""

from collections.abc import Callable, Iterator, Sequence
from math import gcd, inf, lcm

from rotaproof.encoding.encoder import Encoder
from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import tree
from rotaproof.language.tree import Clause
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY, WEEK
from rotaproof.search.planning.lazy_constraints import Solvable
from rotaproof.solver.expressions import Bool, Model, high, low
from rotaproof.solver.interface import NoModel


def early_breach(encoder: Encoder, goals: Sequence[Clause], before: int, since: float = -inf) -> Bool:
    """Return a formula that a goal is broken in an interval whose earliest start is from `since` up to `before`."""
    cases = []
    for goal in filter(None, map(encoder.simplified, goals)):
        scopes = encoder.scopes_for(goal)
        cases += [scopes.breach(goal, each) for each in scopes.intervals(goal) if since <= low(each.start) < before]
    return encoder.factory.any(cases)


def breach_in_cycle(encoder: Encoder, goals: Sequence[Clause], premises: Sequence[Clause]) -> Bool:
    """Return a formula that a goal is broken in the first weeks of a cycle.

    That loses nothing, since a cycle can be written from any week that leaves the blocks in step.
    """
    world = encoder.world
    weeks = world.cycle // WEEK
    blocks = [each.scope.days for each in (*goals, *premises) if isinstance(each.scope, tree.Block)]
    step = lcm(*(weeks if days % 7 else gcd(days // 7, weeks) for days in blocks if days > 1))
    overhang = max((high(slot.end - slot.start) for slot in world.slots), default=0)  # a gap starts as a shift ends
    return early_breach(encoder, goals, int(low(world.start) + step * WEEK + overhang + DAY))


class SoftClauseSearch:
    """Wraps a search so that its rotas also meet the `spared` clauses, which are soft constraints.

    Each is encoded only once a rota has broken it.
    """

    def __init__(
        self, search: Solvable, encoder: Encoder, rota: Callable[[Model], Rota], spared: Sequence[Clause]
    ) -> None:
        self.factory, self.spared = search.factory, list(spared)
        self._search, self._encoder, self._rota = search, encoder, rota
        self._stated: dict[Clause, Bool] = {}

    def spare(self, rota: Rota, assuming: Sequence[Bool], effort: int) -> Iterator[Model]:
        """Yield rotas that break ever fewer of the spared clauses, and give up on each clause that cannot be met."""
        while clause := self._first_broken(rota):
            answer = self._search.solve([*assuming, *self._stated.values()], effort)
            if isinstance(answer, Model):
                rota = self._rota(answer)
                yield answer
            else:
                self.spared.remove(clause)
                del self._stated[clause]

    def solve(self, assuming: Sequence[Bool] = (), effort: int | None = None) -> Model | NoModel:
        """Return a model whose rota meets all the clauses that are still spared, or else unsat or unknown."""
        while isinstance(answer := self._search.solve([*assuming, *self._stated.values()], effort), Model):
            if not self._first_broken(self._rota(answer)):
                break
        return answer

    def _first_broken(self, rota: Rota) -> Clause | None:
        """Return the first spared clause that a rota breaks, if any, and require it of all later solutions."""
        evaluator = Evaluator(rota)
        clause = next((each for each in self.spared if not evaluator.meets([each])), None)
        if clause in self._stated:
            raise InternalError("the solver and the evaluator disagree about a rota")
        if clause:
            self._stated[clause] = self.factory.all(self._encoder.holds([clause]))
        return clause
