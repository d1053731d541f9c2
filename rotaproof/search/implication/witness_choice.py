"""Chooses the rotas to show once a direction is refuted: the best that can be found for each part of each rule."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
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
from rotaproof.search.witnesses.tidy import tidy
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
    found: Rota
    is_ordinary: bool  # it was found in the stock of ordinary cycles
    also: Sequence[Clause] = ()  # what makes it differ in kind from the rule's other examples
    search: WorkableSearch | None = None
    is_polished: bool = False

    @property
    def rota(self) -> Rota:
        """The best rota so far."""
        return (self.search and self.search.rota) or self.found


class Examples:
    """The witnesses to show for a refuted direction, and the one pipeline that makes each of them believable.

    Its state is sound at every moment, and never worse than the rotas that settled the claims.
    """

    def __init__(self, claims: ClaimSearch, meets: Sequence[Rule], breaks: Sequence[Rule]) -> None:
        self._claims, self._meets, self._breaks = claims, meets, breaks
        self._all: list[_Illustration] = []
        self._witnesses: dict[tuple[_Illustration, Rota], Witness] = {}

    def gather(self) -> None:
        """Add an example for each rule that has been refuted since the last call."""
        known = {each.rule.name for each in self._all}
        for rule in self._breaks:
            if rule.name not in known and (found := self._claims.found(rule.name)):
                evaluator = Evaluator(found.rota)
                broken = [part for part in parts_of(rule) if not evaluator.meets(part)]
                workable = [part for part in broken if found.is_ordinary and is_workable(found.rota, part)]
                self._all.append(_Illustration(rule, (workable or broken)[0], found.rota, bool(workable)))

    def first_needs_polish(self, *, smallest: bool) -> bool:
        """Check whether the example that was found first is unfit to show. An ordinary cycle will do as it is."""
        self.gather()
        return bool(self._all) and (smallest or not self._all[0].is_ordinary)

    def polish_first(self, solver: Solver, *, smallest: bool) -> None:
        """Polish the example that was found first, which every report shows, without the slowest of the searches."""
        if self.first_needs_polish(smallest=smallest):
            self._polish_each(solver, self._all[:1], smallest=smallest, thorough=False)

    def polish_all(self, solver: Solver, most: int = 1, *, smallest: bool) -> None:
        """Find and polish up to `most` different kinds of rota for each rule, and one for each of its other parts."""
        self.gather()
        self._polish_each(solver, self._in_turn(solver, most), smallest=smallest, thorough=True)

    def in_order_found(self) -> tuple[Witness, ...]:
        """Return one witness for each refuted rule. Later calls only add to the end, once the first is polished."""
        self.gather()
        return tuple(map(self._replayed, self._all))

    def in_order_of_rules(self) -> tuple[tuple[Witness, ...], tuple[Witness, ...]]:
        """Return the witnesses for the best-shown part of each rule, and those for the rules' other parts."""
        self.gather()
        in_order = [each for rule in self._breaks for each in self._all if each.rule is rule]
        best = [each for each in in_order if each.part == self._best_of(each.rule).part]
        return tuple(map(self._replayed, best)), tuple(self._replayed(each) for each in in_order if each not in best)

    def _polish_each(
        self, solver: Solver, examples: Iterable[_Illustration], *, smallest: bool, thorough: bool
    ) -> None:
        with closing(WorkableSpaces(solver, self._meets, self._claims.asked.among)) as spaces:
            for example in examples:
                solver.deadline.status = f"Looking for a realistic rota that breaks {in_quotes(example.rule.title)}"
                if smallest:
                    self._shrink(solver, example)
                else:
                    self._make_workable(spaces, example, thorough=thorough)
                example.is_polished = True

    def _make_workable(self, spaces: WorkableSpaces, example: _Illustration, *, thorough: bool) -> None:
        """Replace an example by a workable rota that breaks as little else as it can, or rule such a rota out.

        Usual shifts are tried first. If they will not do, the example is shrunk, which shows what shifts it needs.
        """
        spared = spared_by(example.part, example.rule, self._meets, self._breaks)
        search = example.search = WorkableSearch(spaces, example.part, example.found, example.also)
        if example.is_ordinary:
            search.rota = example.found
        search.try_usual_shifts(spared)
        if search.needs_other_shifts(spared):
            if not example.is_ordinary:
                self._shrink(spaces.solver, example)
                search.like = example.found
            search.run(spared, thorough=thorough)

    def _shrink(self, solver: Solver, example: _Illustration) -> None:
        """Strip an example down to the few shifts that make its breach."""
        among = self._claims.asked.among
        kinds = {each.premises.among.repeats: each.premises.and_also(*example.also) for each in self._claims.deciders}

        def is_witness(rota: Rota) -> bool:
            solver.deadline.tick()
            evaluator = Evaluator(rota)
            return not evaluator.meets(example.part) and not any(kinds[rota.repeats].broken_by(evaluator))

        if example.is_ordinary and not among.repeats and is_witness(dated := replace(example.found, repeats=False)):
            example.found = dated
        example.found = tidy(example.found, is_witness, among)

    def _best_of(self, rule: Rule) -> _Illustration:
        own = [each for each in self._all if each.rule is rule]
        return next((each for each in own if is_workable(each.rota, each.part)), own[0])

    def _replayed(self, example: _Illustration) -> Witness:
        key = example, example.rota
        if key not in self._witnesses:
            self._witnesses[key] = replayed(key[1], example.rule, example.part, self._meets, self._breaks)
        witness = replace(self._witnesses[key], is_polished=example.is_polished)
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
        search.try_stock(solver)
        search.run_first_pass(solver, every_goal=False)
        if found := search.found(rule.name):
            self._all.append(_Illustration(rule, part, found.rota, found.is_ordinary, also))
            yield self._all[-1]
