"""The order in which proofs and witnesses are tried, and what has been settled so far."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import NamedTuple

from rotaproof.errors import InputError, InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import stated_limits
from rotaproof.language.tree import Clause
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY
from rotaproof.search.implication import stages
from rotaproof.search.implication.stages import EFFORT, Attempt, Counterexample, Stages
from rotaproof.search.premises import Premises
from rotaproof.search.proving import prover
from rotaproof.search.proving.proofs import ClauseProof
from rotaproof.search.witnesses import natural
from rotaproof.search.witnesses.candidates import Candidate
from rotaproof.search.witnesses.repeated_patterns import Pattern
from rotaproof.search.witnesses.spaces import exhaustive
from rotaproof.search.witnesses.stock import witnesses_in_stock
from rotaproof.search.witnesses.tidy import tidy
from rotaproof.search.witnesses.witness_search import WitnessSearch
from rotaproof.solver.interface import NoModel, Solver

_GROWTH = 6


class Bounded(NamedTuple):
    """A search of every rota within some bounds, in which none broke any of the clauses."""

    days: int
    per_day: int
    longest: int | None
    search: WitnessSearch
    clauses: list[Clause]


@dataclass
class Goal:
    """One rule, and what is known so far of whether it follows."""

    name: str
    clauses: Sequence[Clause]
    proofs: dict[Clause, ClauseProof] = field(default_factory=dict)
    found: Counterexample | None = None
    tried: set[tuple[str, Clause]] = field(default_factory=set)  # each stage that has run, with its clause

    @property
    def open(self) -> list[Clause]:
        """The clauses that are still to be proved. There are none once the goal is refuted."""
        if self.found:
            return []
        return [clause for clause in self.clauses if clause not in self.proofs]

    @property
    def proved(self) -> bool:
        """Whether every clause is proved."""
        return not self.found and not self.open

    @property
    def needs(self) -> tuple[str, ...]:
        """The names of the rules that the proofs so far rest on."""
        return tuple(dict.fromkeys(rule for proof in self.proofs.values() for rule in proof.needs))


class Decider:
    """Tries proofs and witnesses for some goals, on one kind of rota.

    Its state is sound at every moment, so it can be reported whenever time runs out.
    """

    def __init__(self, premises: Premises, goals: Mapping[str, Sequence[Clause]], *, packs: bool = True) -> None:
        """Set up the goals. `packs` is whether to try packing, which the caller may have done already."""
        self.premises, self._stages = premises, Stages(premises, packs=packs)
        self.goals = {name: Goal(name, clauses) for name, clauses in goals.items()}
        self.bounded: Bounded | None = None
        self._candidates: list[Candidate] = []
        self._unfinished: list[tuple[Goal, Clause, Attempt]] = []
        self._followed: set[Clause] = set()
        self.on_refuted: Callable[[], None] = lambda: None
        for goal in self.goals.values():
            for clause in goal.clauses:
                if proof := prover.without_solver(clause, premises):
                    goal.proofs[clause] = proof

    @property
    def refuted(self) -> bool:
        """Whether a rota has been found that breaks any of the goals."""
        return any(goal.found for goal in self.goals.values())

    @property
    def open(self) -> list[Clause]:
        """The clauses, of all the goals, that are neither proved nor refuted."""
        return [clause for goal in self.goals.values() for clause in goal.open]

    @property
    def lacks_effort(self) -> bool:
        """Whether some attempt ran out of effort, and so might succeed with more."""
        return bool(self._unfinished)

    def offer(self, rota: Rota) -> None:
        """Try a rota from another search as a witness. It is ignored unless it meets the premises."""
        with suppress(InputError):  # a cycle that is too long to lay out for some block
            if not any(self.premises.broken_by(Evaluator(rota))):
                self._share(rota, None)

    def try_stock(self, solver: Solver) -> None:
        """Look for witnesses among a stock of ordinary cycles, which needs no solver."""
        goals = {name: goal.open for name, goal in self.goals.items() if goal.open}
        for name, (rota, clause) in witnesses_in_stock(self.premises, goals, solver.deadline.tick).items():
            self.goals[name].found = Counterexample(rota, clause, None, is_ordinary=True)

    def run_first_pass(self, solver: Solver, names: Collection[str] | None = None, *, every_goal: bool = True) -> None:
        """Try each main stage once, with little effort, on each goal or each named goal.

        Without `every_goal`, it stops as soon as one goal is refuted. A later call goes on from there.
        """
        goals = [goal for name, goal in self.goals.items() if names is None or name in names]
        self._run_stages(solver, stages.FIRST_PASS, goals, every_goal=every_goal)
        self._try_candidates(solver)

    def try_cheapest(self, solver: Solver, *, fragments: bool) -> None:
        """Try only the cheapest stages and, with `fragments`, the first fragment."""
        self._run_stages(solver, stages.CHEAPEST, self.goals.values(), every_goal=True)
        if fragments:
            self._run_stages(solver, ["first fragment"], self.goals.values(), every_goal=True)
        self._try_candidates(solver)

    def reuse_proofs(self, solver: Solver, dated: "Decider", names: Collection[str]) -> None:
        """Try to prove the named goals for cycles in the way in which `dated` proved them for other rotas."""
        for name in names:
            goal, proofs = self.goals[name], dated.goals[name].proofs
            for clause in goal.open:
                if clause in proofs and clause not in self._followed:
                    self._followed.add(clause)
                    attempt = partial(prover.for_cycles, solver, clause, proofs[clause], self.premises)
                    self._try(solver, goal, clause, attempt, _GROWTH**2 * EFFORT)

    def search_harder(self, solver: Solver, *, bounds: bool = True) -> Iterator[None]:
        """Search in rounds of ever more effort, yielding between rounds so that the caller can do something else."""
        goals = self.goals.values()
        # Where no shift of an ordinary length is allowed, a witness is likely to have several a day.
        limits = filter(None, map(stated_limits.longest_duty, self.premises.clauses))
        if min(limits, default=DAY) < natural.SHORTEST:
            self._run_stages(solver, ["crowded days"], goals, every_goal=False)
        self._retry(solver, _GROWTH * EFFORT, most=2)
        self._run_stages(solver, stages.SECOND_PASS, goals, every_goal=False)
        effort = EFFORT
        while self._try_candidates(solver) and not self.refuted:
            yield
            searching = bounds and not self.bounded and self._search_everything(solver, effort)
            if not (searching or self._unfinished) or (self.bounded and effort > EFFORT):
                return
            effort *= _GROWTH
            self._retry(solver, effort, most=len(self._unfinished))

    def _retry(self, solver: Solver, effort: int, most: int) -> None:
        """Repeat, with this much effort, up to `most` of the attempts that ran out of effort before."""
        waiting = [(goal, clause, attempt) for goal, clause, attempt in self._unfinished if clause in goal.open]
        self._unfinished = waiting[most:]
        for goal, clause, attempt in waiting[:most]:
            if not self.refuted:
                self._try(solver, goal, clause, attempt, effort)

    def tidy_witnesses(self, solver: Solver) -> None:
        """Make each rota that was found look more like a real one."""
        for goal in self.goals.values():
            if goal.found:
                solver.deadline.status = "Making an example rota look more realistic"
                is_witness = partial(self._is_witness, solver, goal.found.clause)
                goal.found = replace(goal.found, rota=tidy(goal.found.rota, is_witness, self.premises.among))

    def tidy_proofs(self, solver: Solver) -> None:
        """Remove needless lemmas from proofs by outline. A fragment has few lemmas, and is slow to solve again."""
        for goal in self.goals.values():
            for clause, proof in goal.proofs.items():
                if goal.proved and not proof.strategy:
                    cases = tuple(prover.with_fewest_lemmas(solver, case, EFFORT) for case in proof.cases)
                    goal.proofs[clause] = replace(proof, cases=cases)

    def _is_witness(self, solver: Solver, clause: Clause, rota: Rota) -> bool:
        solver.deadline.tick()
        evaluator = Evaluator(rota)
        return not evaluator.meets([clause]) and not any(self.premises.broken_by(evaluator))

    def _try_candidates(self, solver: Solver) -> bool:
        """Try the candidates that failed proofs left, and return whether any clause is still open.

        They come last because they are the least natural of witnesses.
        """
        while self._candidates and not self.premises.among.shifts:
            for rota in self._candidates.pop(0).rotas(repeats=self.premises.among.repeats):
                solver.deadline.tick()
                if self.open:
                    self.offer(rota)
        return bool(self.open)

    def _run_stages(self, solver: Solver, names: Iterable[str], goals: Collection[Goal], *, every_goal: bool) -> None:
        """Run each named stage on each open clause that has not had it yet."""
        for name, goal in product(names, goals):
            for clause in goal.open:
                if self.refuted and not every_goal:
                    return
                if (name, clause) not in goal.tried:
                    goal.tried.add((name, clause))
                    for attempt in self._stages.named(name)(solver, clause):
                        if every_goal or not self.refuted:
                            self._try(solver, goal, clause, attempt, EFFORT)

    def _try(self, solver: Solver, goal: Goal, clause: Clause, attempt: Attempt, effort: int) -> None:
        """Make one attempt on a clause that is still open, and record what it finds."""
        if clause not in goal.open:
            return
        solver.deadline.status = f"Looking at rule {[*self.goals].index(goal.name) + 1} of {len(self.goals)}"
        outcome = attempt(effort)
        if isinstance(outcome, ClauseProof):
            goal.proofs[clause] = outcome
        elif isinstance(outcome, Counterexample):
            self._share(outcome.rota, outcome.search)
        elif isinstance(outcome, Candidate):
            self._candidates.append(outcome)
        elif isinstance(outcome, Pattern):
            for rota in outcome.rotas(repeats=self.premises.among.repeats):
                solver.deadline.tick()
                if clause in goal.open:
                    self.offer(rota)
        elif outcome is NoModel.UNKNOWN:
            self._unfinished.append((goal, clause, attempt))

    def _share(self, rota: Rota, search: WitnessSearch | None) -> None:
        """Record a rota that meets the premises as a witness against every goal that it breaks."""
        evaluator = Evaluator(rota)
        for goal in self.goals.values():
            for clause in (clause for clause in goal.clauses if not evaluator.meets([clause])):
                if clause in goal.proofs:
                    raise InternalError(f"a rota breaks {goal.name}, which was taken as proved")
                goal.found = goal.found or Counterexample(rota, clause, search)
        self.on_refuted()

    def _search_everything(self, solver: Solver, effort: int) -> bool:
        """Search every rota of one length, and return whether more effort might yet give a bounded verdict."""
        clauses = self.open
        solver.deadline.status = "Trying every rota of one fixed length"
        most_a_day = 1 if self.premises.among.only_listed_duty else 2
        for per_day in range(1, most_a_day + 1):
            if not (space := exhaustive(clauses, self.premises, per_day)):
                return False
            with self._stages.search_in(solver, space).opened() as search:
                outcome = search.find(clauses, 2 * effort)
            if isinstance(outcome, Rota):
                self._share(outcome, search)
            if outcome is not None:
                return not self.bounded and not self.refuted
            longest = space.times.longest if space.times else None
            self.bounded = Bounded(space.frame.days, per_day, longest, search, clauses)
        return False
