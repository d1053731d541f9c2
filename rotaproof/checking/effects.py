"""Works out what a change to one person's rota breaks and mends, for both `check_change` and `swaps`."""

from collections.abc import Iterable, Iterator, Sequence

from rotaproof.checking.assumptions import RevisedRota, blocks_move, from_any_start, opens_a_block, revision_for_clause
from rotaproof.checking.interpretations import Interpretations
from rotaproof.checking.readings import Readings
from rotaproof.evaluation import Breach, Evaluator
from rotaproof.evaluation.worsening import worsened_starts, worsenings
from rotaproof.language import Rule
from rotaproof.language.tree import Clause
from rotaproof.results.changing import ChangedBreach, Effect
from rotaproof.rota import Rota
from rotaproof.rota.days import overlap
from rotaproof.rota.revisions import Revision


class Baseline:
    """A rota as it stands, against which any number of changes can be tried."""

    def __init__(self, rota: Rota, readings: Readings) -> None:
        self._before, self._readings = RevisedRota(rota, readings.rules.zone), readings
        self.evaluator = self._before.as_read

    def effect(self, rota: Rota) -> Effect:
        """Return what is newly wrong, worse or better in the changed rota."""
        rules = self._readings.rules
        after = RevisedRota(rota, rules.zone)
        breaks = tuple(_worse(after.as_read, self.evaluator, rules.binding))
        misses = tuple(_worse(after.as_read, self.evaluator, (rule for rule in rules.rules if rule.advice)))
        mends = tuple(_better(after.as_read, self.evaluator, rules.binding, breaks))
        if breaks:
            return Effect(rota.person, breaks, misses, mends, ())
        interpretations = Interpretations(self._readings, after, self._before)
        doubts = interpretations.alternatives(_NoWorse(after, self._before), broken=())
        return Effect(rota.person, breaks, misses, mends, doubts)


class _NoWorse:
    """The test of a change: it makes nothing newly wrong or worse in some clauses, with the file taken one way."""

    def __init__(self, after: RevisedRota, before: RevisedRota) -> None:
        self._after, self._before = after, before
        self._starts: dict[tuple[Revision, Clause], list[int]] = {}

    def __call__(self, revision: Revision, clauses: Sequence[Clause]) -> bool:
        return all(self._after.meets(revision, [each]) or self._is_no_worse(revision, each) for each in clauses)

    def _is_no_worse(self, revision: Revision, clause: Clause) -> bool:
        rota, needed = self._after.rota, revision_for_clause(clause, revision)
        if revision.days_later and blocks_move(rota, clause):
            starts = self._worsened(needed, from_any_start(clause))
            return not any(opens_a_block(rota, clause, revision.days_later, start) for start in starts)
        return not self._worsened(needed, clause)

    def _worsened(self, revision: Revision, clause: Clause) -> list[int]:
        if (revision, clause) not in self._starts:
            after, before = self._after.evaluator(revision), self._before.evaluator(revision)
            self._starts[revision, clause] = list(worsened_starts(after, before, clause))
        return self._starts[revision, clause]


def _worse(after: Evaluator, before: Evaluator, rules: Iterable[Rule]) -> Iterator[ChangedBreach]:
    """Yield each breach of the rules that is new or worse `after`."""
    for rule in rules:
        for now, earlier in worsenings(after, before, rule.clauses):
            yield ChangedBreach(rule, now, earlier)


def _better(
    after: Evaluator, before: Evaluator, rules: Iterable[Rule], breaks: Sequence[ChangedBreach]
) -> Iterator[ChangedBreach]:
    """Yield the breaches that are gone or less bad. One that has only moved, or is worse in part, is neither."""

    def meet(one: Breach, other: Breach) -> bool:
        return one.clause == other.clause and overlap(after.rota, (one.start, one.end), (other.start, other.end))

    for rule, was, now in _worse(before, after, rules):
        if not any(meet(was, each.breach) for each in breaks):
            remaining = (each for each in after.breaches([was.clause]) if meet(was, each))
            yield ChangedBreach(rule, was, now or next(remaining, None))
