"""What a search must make a rota meet, so that the judge will call it compliant."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from rotaproof.checking.assumptions import RevisedRota, every_revision, revision_for_clause, with_every_start
from rotaproof.checking.readings import under_every_reading
from rotaproof.evaluation import Breach, Evaluator
from rotaproof.language import Rule
from rotaproof.language.ruleset import Variant
from rotaproof.language.tree import Clause
from rotaproof.rota import Rota
from rotaproof.rota.revisions import AS_READ, Revision


@dataclass(frozen=True)
class Standard:
    """The interpretations that a rota must comply under: the one in force or, with `every_reading`, all of them.

    An interpretation covers both the readings of the rules and the ways to take the rota's file.

    >>> from rotaproof import Entry, load_rules
    >>> rota = Rota("Asha", 0, 7 * 24 * 60, (Entry(0, 20 * 60),))  # one shift of 20 hours
    >>> rules = IN_FORCE.rules_for(load_rules("new-deal:only=shift-length").binding, rota)
    >>> IN_FORCE.trial(rota).meets(rules[0].clauses)
    False
    """

    every_reading: bool = False
    zone: str = ""  # where the rules apply

    def rules_for(self, rules: Iterable[Rule], rota: Rota) -> tuple[Rule, ...]:
        """Return the rules, each with all the clauses that a rota of this period must meet."""
        if not self.every_reading:
            return tuple(rules)
        return tuple(replace(rule, variants=(Variant((), _every_clause(rule, rota)),)) for rule in rules)

    def trial(self, rota: Rota) -> "Trial":
        """Prepare a rota to be checked in each of the ways that this standard takes its file."""
        revised = RevisedRota(rota, self.zone)
        if self.every_reading:
            return Trial(revised, every_revision(revised.doubts()))
        return Trial(revised, [AS_READ])


IN_FORCE = Standard()


def _every_clause(rule: Rule, rota: Rota) -> tuple[Clause, ...]:
    return tuple(with_every_start(under_every_reading(rule), rota))


class Trial:
    """One rota, to be tried against clauses in each of the ways that its file must be taken."""

    def __init__(self, rota: RevisedRota, revisions: Sequence[Revision]) -> None:
        self._rota, self.revisions = rota, revisions

    def meets(self, clauses: Sequence[Clause]) -> bool:
        """Check that the rota meets the clauses in every one of those ways."""
        return all(self._rota.meets(revision, clauses) for revision in self.revisions)

    def fails_once_revised(self, clauses: Sequence[Clause]) -> bool:
        """Check whether clauses that pass with the file as it was read fail when it is taken another way."""
        return self._rota.meets(AS_READ, clauses) and not self.meets(clauses)

    def failing(self, clause: Clause) -> Revision | None:
        """Return the first way to take the file in which the clause fails, if there is one."""
        return next(
            (revision_for_clause(clause, way) for way in self.revisions if not self._rota.meets(way, [clause])), None
        )

    def evaluator(self, revision: Revision) -> Evaluator:
        """Return the evaluator for the rota with its file taken in one way."""
        return self._rota.evaluator(revision)

    def breaches(self, clauses: Sequence[Clause]) -> list[Breach]:
        """Return each clause's breaches, in the first way that it fails. They are in order of time."""
        failing = ((clause, self.failing(clause)) for clause in clauses)
        found = (each for clause, way in failing if way for each in self.evaluator(way).breaches([clause]))
        return sorted(found, key=lambda breach: (breach.start, breach.end))


class Screen:
    """A quick yes or no for the thousands of rotas that a local search tries.

    Most of them fail, and for the same few reasons. So the clause that failed last is tried first.
    """

    def __init__(self, clauses: Iterable[Clause]) -> None:
        self.clauses = list(clauses)

    def passes(self, trial: Trial) -> bool:
        """Check that a rota meets every clause, and move a clause that it fails to the front."""
        for at, clause in enumerate(self.clauses):
            if not trial.meets([clause]):
                self.clauses.insert(0, self.clauses.pop(at))
                return False
        return True
