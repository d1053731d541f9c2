"""Finds complying rotas by lazy constraint generation: solve, check with the evaluator, add what is broken, repeat."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import NamedTuple, Protocol

from rotaproof.checking.assumptions import revision_for_clause
from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.revised import revised_world
from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule
from rotaproof.language.tree import Clause
from rotaproof.rota import Rota
from rotaproof.rota.revisions import AS_READ, Revision
from rotaproof.rota.times import DAY
from rotaproof.search.bisection import Bisection
from rotaproof.search.planning.standard import IN_FORCE, Standard
from rotaproof.solver.expressions import Bool, Formula, Int, Model, high, low
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel, Solver
from rotaproof.solver.session import Session

_NEAR = 4 * DAY
_MOST_SETBACKS = 3  # questions that the solver gives up on, for each objective


class Solvable(Protocol):
    """Any search that can be asked for a solution under some assumptions."""

    factory: FormulaFactory

    def solve(self, assuming: Sequence[Bool] = (), effort: int | None = None) -> Model | NoModel:
        """Return a solution, or else whether there is none (unsat) or the effort ran out (unknown)."""
        ...


class Broken(NamedTuple):
    """A clause that a person's rota breaks, with the revision of their file under which it does."""

    person: int
    clause: Clause
    revision: Revision


class ComplyingSearch:
    """A search for rotas that comply, in which each person has their own encoder and rules.

    A clause is encoded only once a solution breaks it. Most rules never come near to that, and so cost nothing.
    """

    def __init__(
        self,
        solver: Solver,
        encoders: Sequence[Encoder],
        rotas: Callable[[Model], Sequence[Rota]],
        rules: Sequence[Sequence[Rule]],
        options: Sequence[str] = (),
        standard: Standard = IN_FORCE,
    ) -> None:
        self.factory = encoders[0].factory
        self.formulas: list[Bool] = []
        self.encoders, self._rotas, self._rules, self._standard = encoders, rotas, rules, standard
        self._revised = {(person, AS_READ): encoder for person, encoder in enumerate(encoders)}
        self._session = Session(solver, boolean=True, options=options)
        self._stated: set[tuple[int, Clause]] = set()
        self._stated_in_full: set[Broken] = set()
        self._complying: set[tuple[int, Rota]] = set()

    def add(self, formulas: Iterable[Bool]) -> None:
        """Add formulas that every solution must satisfy."""
        added = [each for each in formulas if each is not True]
        self.formulas += added
        self._session.add(added)

    def solve(self, assuming: Sequence[Bool] = (), effort: int | None = None) -> Model | NoModel:
        """Return a model whose rotas the evaluator passes, or else the solver's unsat or unknown."""
        while isinstance(answer := self._session.check(assuming, effort), Model):
            rotas = self._rotas(answer)
            broken = {each: rule for person, rota in enumerate(rotas) for rule, each in self._broken(person, rota)}
            if not broken:
                break
            for each, rule in broken.items():
                if each in self._stated_in_full:
                    raise InternalError(f"Z3 and the evaluator disagree on whether a rota meets the rule {rule.name}")
                self._stated.add((each.person, each.clause))
                if not (formulas := self._part_to_state(each, rotas[each.person])):
                    self._stated_in_full.add(each)
                    formulas = self._encoder_for(each).holds([each.clause])
                self.add(formulas)
        return answer

    def _encoder_for(self, broken: Broken) -> Encoder:
        person, _, revision = broken
        if (person, revision) not in self._revised:
            self._revised[person, revision] = Encoder(revised_world(self.encoders[person].world, revision))
        return self._revised[person, revision]

    def _part_to_state(self, broken: Broken, rota: Rota) -> list[Bool]:
        """Return some of the formulas of a clause that the rota breaks. With none, it is stated in full."""
        return []

    def _broken(self, person: int, rota: Rota) -> list[tuple[Rule, Broken]]:
        """Return one clause of each broken rule, since the readings of a rule often stand or fall together."""
        if (person, rota) in self._complying:
            return []
        trial, broken = self._standard.trial(rota), []
        for rule in self._rules[person]:
            for clause in rule.clauses:
                if revision := trial.failing(clause):
                    broken.append((rule, Broken(person, clause, revision)))
                    break
        if not broken:
            self._complying.add((person, rota))
        return broken

    @property
    def rules_stated(self) -> list[str]:
        """The names of the rules that have been given to the solver, the only ones that a proof can rest on."""
        names = (
            rule.name
            for person, rules in enumerate(self._rules)
            for rule in rules
            if any((person, clause) in self._stated for clause in rule.clauses)
        )
        return list(dict.fromkeys(names))

    def core(self) -> list[Formula]:
        """Return the assumptions that the last unsat answer rested on."""
        return self._session.core()

    def close(self) -> None:
        """Release the solver's session."""
        self._session.close()


class NearBreaches(ComplyingSearch):
    """A search for rotas that change little, which encodes a clause only around the places where it was broken.

    With a `focus`, only breaches that come near those days count. A model is then no repair, but unsat is a proof.
    """

    focus: range | None = None

    def _broken(self, person: int, rota: Rota) -> list[tuple[Rule, Broken]]:
        if not self.focus:
            return super()._broken(person, rota)
        trial, broken = self._standard.trial(rota), []
        for rule in self._rules[person]:
            for clause in rule.clauses:
                for revision in dict.fromkeys(revision_for_clause(clause, each) for each in trial.revisions):
                    if self._starts(trial.evaluator(revision), clause):
                        broken.append((rule, Broken(person, clause, revision)))
                        break
        return broken

    def _starts(self, evaluator: Evaluator, clause: Clause) -> list[int]:
        """Return the start of each breach of a clause, leaving out any that is far from the focus."""
        since, until = -inf, inf
        if self.focus:
            since, until = (self.focus.start - 1) * DAY, (self.focus.stop + 1) * DAY
        return [each.start for each in evaluator.breaches([clause]) if since <= each.end and each.start <= until]

    def _part_to_state(self, broken: Broken, rota: Rota) -> list[Bool]:
        encoder = self._encoder_for(broken)
        if not (simple := encoder.simplified(broken.clause)):
            return []
        evaluator = self._standard.trial(rota).evaluator(broken.revision)
        scopes, starts = encoder.scopes_for(simple), self._starts(evaluator, broken.clause)
        near = (
            interval
            for interval in scopes.intervals(simple)
            if any(low(interval.start) - _NEAR <= start <= high(interval.start) + _NEAR for start in starts)
        )
        known = {True, *self.formulas}
        no_breach = (self.factory.no(scopes.breach(simple, interval)) for interval in near)
        return [formula for formula in no_breach if formula not in known]


def improve(
    search: Solvable,
    model: Model,
    objectives: Sequence[Int],
    assuming: Sequence[Bool],
    effort: int,
    found: Callable[[Model], None],
) -> bool:
    """Minimise the objectives lexicographically, and return whether the last model is proved to be the best.

    Each objective is bisected in turn, without giving up what was gained on those before it. `found` is called with
    each better model.
    """
    factory, kept, floors = search.factory, list(assuming), []
    for objective in objectives:
        floor = max(0, int(low(objective)))  # this is proved, unlike `gap.low`, which also passes undecided values
        gap = Bisection(floor - 1, model.value(objective), first=floor)
        setbacks = 0
        for bound in gap:
            answer = search.solve([*kept, factory.at_most(objective, bound)], effort)
            if isinstance(answer, Model):
                model = answer
                found(model)
                gap.high = model.value(objective)
                continue
            gap.low = bound
            if answer is NoModel.UNSAT:
                floor = bound + 1
            else:
                setbacks += 1
                if setbacks >= _MOST_SETBACKS:
                    break
        kept.append(factory.at_most(objective, model.value(objective)))
        floors.append(floor)
    return list(map(model.value, objectives)) == floors
