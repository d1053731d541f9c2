"""Chooses the rotas to show once a direction is refuted: the best that can be found for each part of each rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule, tree
from rotaproof.language.tree import ALWAYS, Class, Clause, Linear, Stream
from rotaproof.phrases import in_quotes
from rotaproof.results.comparing import Witness
from rotaproof.rota import Rota
from rotaproof.rota.times import HOUR
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.replay import Part, parts_of, replayed, spared_by
from rotaproof.search.implication.workable import WorkableSearch, WorkableSpaces
from rotaproof.search.premises import simple_clauses
from rotaproof.search.witnesses.grading import is_workable
from rotaproof.solver.interface import Solver


def _mostly_starting(since: int, until: int) -> Clause:
    """Return a clause that says that most duties start between two times of day."""
    start = Linear.of(tree.ClockTime(False))
    edges = tree.not_negative(start - Linear.number(since)), tree.not_negative(Linear.number(until - 1) - start)
    combine = tree.all_of if since < until else tree.any_of  # the band may run past midnight
    band = Class(Stream.DUTY, combine(edges))
    majority = Linear.of(tree.Count(band)) * 2 - Linear.of(tree.Count(tree.all_items(Stream.DUTY)))
    return Clause(tree.Whole(), ALWAYS, tree.not_negative(majority, strict=True))


_DAYS_NIGHTS_LATES = [_mostly_starting(since * HOUR, until * HOUR) for since, until in ((5, 11), (19, 5), (11, 19))]


@dataclass(eq=False)
class _Illustration:
    """One example of a breach of one part of a rule, with the search for a workable rota that shows it."""

    rule: Rule
    part: Part
    smallest: Rota
    also: Sequence[Clause] = ()  # what makes it differ in kind from the rule's other examples
    search: WorkableSearch | None = None

    @property
    def rota(self) -> Rota:
        """The workable rota if one was found, and otherwise the smallest."""
        return (self.search and self.search.rota) or self.smallest


class Examples:
    """The witnesses to show for a refuted direction.

    Its state is sound at every moment, and never worse than the rotas that settled the claims.
    """

    def __init__(self, claims: ClaimSearch, meets: Sequence[Rule], breaks: Sequence[Rule]) -> None:
        self._claims, self._meets, self._breaks = claims, meets, breaks
        self._all: list[_Illustration] = []
        for rule in breaks:
            if found := claims.found(rule.name):
                evaluator = Evaluator(found.rota)
                broken_part = next(part for part in parts_of(rule) if not evaluator.meets(part))
                self._all.append(_Illustration(rule, broken_part, found.rota))

    def run(self, solver: Solver, most: int, *, smallest: bool) -> None:
        """Find up to `most` different kinds of rota for each rule. They are made workable unless `smallest` is set."""
        spaces = WorkableSpaces(solver, self._meets, self._claims.asked.among)
        for example in self._in_turn(solver, most):
            if not smallest:
                solver.deadline.status = f"Looking for a realistic rota that breaks {in_quotes(example.rule.title)}"
                example.search = WorkableSearch(spaces, example.part, example.smallest, example.also)
                example.search.run(spared_by(example.part, example.rule, self._meets, self._breaks))

    def witnesses(self) -> tuple[tuple[Witness, ...], tuple[Witness, ...]]:
        """Return the witnesses for the best-shown part of each rule, and those for the rules' other parts."""
        in_order = [each for rule in self._breaks for each in self._all if each.rule is rule]
        best = [each for each in in_order if each.part == self._best_of(each.rule).part]
        return tuple(map(self._replayed, best)), tuple(self._replayed(each) for each in in_order if each not in best)

    def _best_of(self, rule: Rule) -> _Illustration:
        own = [each for each in self._all if each.rule is rule]
        return next((each for each in own if each.search and is_workable(each.rota, each.part)), own[0])

    def _replayed(self, example: _Illustration) -> Witness:
        witness = replayed(example.rota, example.rule, example.part, self._meets, self._breaks)
        if not example.search or witness.grade == "workable" or example.also:
            return witness
        return replace(witness, no_workable=tuple(example.search.ruled_out))

    def _in_turn(self, solver: Solver, most: int) -> Iterator[_Illustration]:
        """Find and yield the examples, with those that matter most first in case time runs out."""
        firsts = list(self._all)
        yield from firsts
        for first in firsts:
            for part in parts_of(first.rule):
                if part != first.part and not self._is_proved(first.rule, part):
                    yield from self._add(solver, first.rule, part)
        for rule in (first.rule for first in firsts):
            part = self._best_of(rule).part
            for band in _DAYS_NIGHTS_LATES:
                shown = [each.rota for each in self._all if each.rule is rule and each.part == part]
                if len(shown) < most and not any(Evaluator(rota).meets([band]) for rota in shown):
                    yield from self._add(solver, rule, part, band)

    def _is_proved(self, rule: Rule, part: Part) -> bool:
        return all(
            clause in goal.proofs
            for decider, goal in self._claims.goals(rule.name)
            for clause in simple_clauses(part, decider.premises.among)
        )

    def _add(self, solver: Solver, rule: Rule, part: Part, *also: Clause) -> Iterator[_Illustration]:
        kinds = [decider.premises.and_also(*also) for decider in self._claims.deciders]
        search = ClaimSearch(self._claims.asked, kinds, {rule.name: part})
        search.run_first_pass(solver)
        search.tidy_witnesses(solver)
        if found := search.found(rule.name):
            self._all.append(_Illustration(rule, part, found.rota, also))
            yield self._all[-1]
