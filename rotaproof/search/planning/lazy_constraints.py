"""Looking for rotas that comply: solve, replay through the evaluator, add what it finds broken, and solve again."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import NamedTuple, Protocol

from rotaproof.checking.assumptions import as_it_bears_on
from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.revised import revised_world
from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule
from rotaproof.language.tree import Clause
from rotaproof.rota import Rota
from rotaproof.rota.revisions import AS_READ, Revision
from rotaproof.rota.times import DAY
from rotaproof.search.planning.standard import IN_FORCE, Standard
from rotaproof.solver.expressions import Bool, Formula, Int, Model, high, low
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Answer, Solver
from rotaproof.solver.session import Session

_NEAR = 4 * DAY
_MOST_SETBACKS = 3  # questions that the solver gives up on, for each objective


class Solvable(Protocol):
    factory: FormulaFactory

    def solve(self, assuming: Sequence[Bool] = (), effort: int | None = None) -> Model | Answer: ...


class Broken(NamedTuple):
    """A clause that a person's rota breaks, with their file taken one way."""

    person: int
    clause: Clause
    revision: Revision


class ComplyingSearch:
    """Each person has an encoder and rules. Most rules never come near to being broken, and so are never encoded."""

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
        added = [each for each in formulas if each is not True]
        self.formulas += added
        self._session.add(added)

    def solve(self, assuming: Sequence[Bool] = (), effort: int | None = None) -> Model | Answer:
        """A model is one whose rotas the evaluator passes."""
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
        """Those that the solver has been told of, and so the only ones that a proof can rest on."""
        told = (
            rule.name
            for person, rules in enumerate(self._rules)
            for rule in rules
            if any((person, clause) in self._stated for clause in rule.clauses)
        )
        return list(dict.fromkeys(told))

    def core(self) -> list[Formula]:
        return self._session.core()

    def close(self) -> None:
        self._session.close()


class NearBreaches(ComplyingSearch):
    """For rotas that change little: a clause is stated only around the places where it has been broken.

    With a `focus`, only breaches that come near those days count. A model is then no repair, but unsat is a proof.
    """

    focus: range | None = None

    def _broken(self, person: int, rota: Rota) -> list[tuple[Rule, Broken]]:
        if not self.focus:
            return super()._broken(person, rota)
        trial, broken = self._standard.trial(rota), []
        for rule in self._rules[person]:
            for clause in rule.clauses:
                for revision in dict.fromkeys(as_it_bears_on(clause, each) for each in trial.revisions):
                    if self._starts(trial.evaluator(revision), clause):
                        broken.append((rule, Broken(person, clause, revision)))
                        break
        return broken

    def _starts(self, evaluator: Evaluator, clause: Clause) -> list[int]:
        since, until = ((self.focus.start - 1) * DAY, (self.focus.stop + 1) * DAY) if self.focus else (-inf, inf)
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
        return [each for interval in near if (each := self.factory.no(scopes.breach(simple, interval))) not in known]


def improve(
    search: Solvable,
    model: Model,
    objectives: Sequence[Int],
    assuming: Sequence[Bool],
    effort: int,
    found: Callable[[Model], None],
) -> bool:
    """Make each objective small in turn, without giving up what was gained. True if the last model is proved best."""
    factory, kept, floors = search.factory, list(assuming), []
    for objective in objectives:
        floor = least = bound = max(0, int(low(objective)))  # the floor is proved; below `least` we have stopped trying
        setbacks = 0
        while least < (value := model.value(objective)) and setbacks < _MOST_SETBACKS:
            answer = search.solve([*kept, factory.at_most(objective, bound)], effort)
            if isinstance(answer, Model):
                found(model := answer)
            elif answer is Answer.UNSAT:
                floor = least = bound + 1
            else:
                least, setbacks = bound + 1, setbacks + 1
            bound = (least + model.value(objective) - 1) // 2
        kept.append(factory.at_most(objective, value))
        floors.append(floor)
    return list(map(model.value, objectives)) == floors
