"""Turns what the searches found into what may be claimed, for rotas that repeat and for those that do not."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rotaproof.language.tree import Clause
from rotaproof.results.claims import Claim, Evidence
from rotaproof.results.scope import ClaimScope
from rotaproof.rota import Rota
from rotaproof.search.implication.decider import Decider, Goal
from rotaproof.search.implication.stages import Counterexample
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.solver.interface import Solver


class ClaimSearch:
    """Decides whether named goals follow from premises, with a `Decider` for each kind of rota.

    Cycles are slower to decide, so their decider reuses what worked for rotas that do not repeat.
    """

    def __init__(
        self, asked: ClaimScope, kinds: Sequence[Premises], goals: Mapping[str, Sequence[Clause]], *, packs: bool = True
    ) -> None:
        self.asked = asked
        self.deciders = [
            Decider(
                premises,
                {name: simple_clauses(clauses, premises.among) for name, clauses in goals.items()},
                packs=packs,
            )
            for premises in kinds
        ]
        self._first, *self._later = self.deciders

    @property
    def refuted(self) -> bool:
        """Whether a rota has been found that breaks any of the goals."""
        return any(decider.refuted for decider in self.deciders)

    @property
    def is_open(self) -> bool:
        """Whether nothing is refuted and some clause is still unproved."""
        return not self.refuted and any(decider.open for decider in self.deciders)

    @property
    def lacks_effort(self) -> bool:
        """Whether some attempt ran out of effort, and so might succeed with more."""
        return any(decider.lacks_effort for decider in self.deciders)

    def goals(self, name: str) -> list[tuple[Decider, Goal]]:
        """Return the state of a named goal for each kind of rota, with the decider that holds it."""
        return [(decider, decider.goals[name]) for decider in self.deciders]

    def found(self, name: str) -> Counterexample | None:
        """Return a rota that breaks the named goal, if one has been found."""
        return next((goal.found for _, goal in self.goals(name) if goal.found), None)

    def claim(self, name: str) -> Claim:
        """Return what may be claimed about the named goal, given what is known so far."""
        if found := self.found(name):
            return Claim(self.asked, exception=found.rota)
        return Claim(self.asked, tuple(self._proofs(name)))

    def _proofs(self, name: str) -> Iterator[Evidence]:
        """Yield the evidence for each kind of rota: a full proof, or else a bounded search that found no breach."""
        for decider, goal in self.goals(name):
            scope = self.asked.narrowed_to("repeating" if decider.premises.among.repeats else "dated")
            if goal.proved:
                reasoning = tuple(proof.reasoning(clause) for clause, proof in goal.proofs.items())
                yield Evidence(scope, goal.needs, reasoning)
            elif (bounded := decider.bounded) and set(goal.open) <= set(bounded.clauses):
                yield Evidence(
                    replace(scope, days=bounded.days, shifts_a_day=bounded.per_day, longest_shift=bounded.longest)
                )

    def offer(self, rota: Rota) -> None:
        """Try a rota from elsewhere as a witness against the goals."""
        for decider in self.deciders:
            if decider.premises.among.repeats == rota.repeats:
                decider.offer(rota)

    def try_stock(self, solver: Solver) -> None:
        """Look for witnesses among a stock of ordinary cycles, which needs no solver."""
        self.deciders[-1].try_stock(solver)

    def run(self, solver: Solver, *, bounds: bool = True) -> None:
        """Search until every goal is proved, or one is refuted."""
        self.run_first_pass(solver, every_goal=False)
        self.search_harder(solver, bounds=bounds)

    def try_cheapest(self, solver: Solver, *, fragments: bool) -> None:
        """Try only the cheapest attempts. Cycles are tried only if every goal is proved for other rotas."""
        self._first.try_cheapest(solver, fragments=fragments)
        if self._first.open or self.refuted:
            return
        for decider in self._later:
            decider.reuse_proofs(solver, self._first, list(decider.goals))
            decider.try_cheapest(solver, fragments=fragments)

    def run_first_pass(self, solver: Solver, *, every_goal: bool = True) -> None:
        """Try each main kind of attempt once, with little effort, and then extend what is proved to cycles."""
        if every_goal or not self.refuted:
            unrefuted = [name for name in self._first.goals if not self.found(name)]
            self._first.run_first_pass(solver, unrefuted, every_goal=every_goal)
        if every_goal or not self.refuted:
            self._extend_to_cycles(solver, every_goal=every_goal)

    def _extend_to_cycles(self, solver: Solver, *, every_goal: bool = False) -> None:
        """Try to prove for cycles each goal that has been proved for rotas that do not repeat."""
        proved = [name for name, goal in self._first.goals.items() if goal.proved]
        for decider in self._later:
            decider.reuse_proofs(solver, self._first, proved)
            decider.run_first_pass(solver, proved, every_goal=every_goal)

    def search_harder(self, solver: Solver, *, bounds: bool = True) -> None:
        """Search with ever more effort. With `bounds`, what stays open for all rotas is settled for one length."""
        later = [decider.search_harder(solver, bounds=bounds) for decider in self._later]
        if not self.refuted:
            for _ in self._first.search_harder(solver, bounds=bounds):
                if self.refuted:
                    break
                self._extend_to_cycles(solver)
                for decider, rounds in zip(self._later, later, strict=True):
                    decider.run_first_pass(solver, every_goal=False)
                    if any(goal.open and self._first.goals[name].proved for name, goal in decider.goals.items()):
                        next(rounds, None)
        if not self.refuted:
            self._extend_to_cycles(solver)
            for decider, rounds in zip(self._later, later, strict=True):
                decider.run_first_pass(solver, every_goal=False)
                list(rounds)

    def tidy_witnesses(self, solver: Solver) -> None:
        """Make each rota that was found look more like a real one."""
        for decider in self.deciders:
            decider.tidy_witnesses(solver)

    def tidy_proofs(self, solver: Solver) -> None:
        """Remove the lemmas that the proofs do not need."""
        for decider in self.deciders:
            decider.tidy_proofs(solver)
