"""Checks that the premises allow some duty. From premises that allow none, everything follows and nothing is learnt."""

from collections.abc import Sequence

from rotaproof.language import Rule, tree
from rotaproof.language.tree import ALWAYS, NEVER, Clause, Stream
from rotaproof.results.claims import Claim
from rotaproof.results.scope import ClaimScope
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY, WEEK
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.premises import Premises
from rotaproof.search.witnesses import natural
from rotaproof.search.witnesses.spaces import MONDAY
from rotaproof.solver.interface import Solver

_NO_DUTY = Clause(tree.Each(tree.all_items(Stream.DUTY)), ALWAYS, NEVER)
_NAME = "no duty"


class Vacuity:
    """A search for a rota with any duty that meets the premises, or for a proof that there is none."""

    def __init__(self, asked: ClaimScope, kinds: Sequence[Premises]) -> None:
        self.search = ClaimSearch(asked, kinds, {_NAME: [_NO_DUTY]})
        among, start = kinds[0].among, MONDAY * DAY
        for shift in among.shifts or natural.USUAL_SHIFTS[:1]:
            if not self.allows_duty:
                self.search.offer(Rota("", start, start + 4 * WEEK, (shift.on(MONDAY),), among.repeats))

    @property
    def claim(self) -> Claim:
        """The claim that the premises allow no duty, as far as it is settled."""
        return self.search.claim(_NAME)

    @property
    def allows_duty(self) -> bool:
        """Whether a rota with duty is known to meet the premises. It is false until one is found."""
        return self.search.refuted

    @property
    def to_blame(self) -> tuple[str, ...]:
        """The names of rules that are proved to allow no duty together. It is empty if there is no such proof."""
        return self.claim.needs if self.claim.status == "proved" else ()

    def run(self, solver: Solver) -> None:
        """Search with the solver, unless a rota of one shift has already settled the question."""
        if not self.allows_duty:
            self.search.run(solver, bounds=False)


def narrow_clash(rules: Sequence[Rule], clashes: list[Vacuity], solver: Solver) -> None:
    """Find a minimal set of rules that allow no duty, by leaving out each rule to blame in turn.

    Each smaller set is appended to `clashes` as it is proved, so that the last is the best whenever time runs out.
    """
    asked = clashes[0].search.asked
    clashes[0].run(solver)
    for name in clashes[0].to_blame:
        blamed = clashes[-1].to_blame
        if name in blamed:
            others = [rule for rule in rules if rule.name in blamed and rule.name != name]
            narrower = Vacuity(asked, Premises.of_each_kind(others, asked.among))
            narrower.run(solver)
            if narrower.to_blame:
                clashes.append(narrower)
    clashes[-1].search.tidy_proofs(solver)
