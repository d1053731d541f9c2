"""Decides whether every rolling rota that gives some cover, and meets some rules, meets some others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from rotaproof.encoding.rotas.rolling import RollingRota, ShiftPattern
from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule
from rotaproof.phrases import in_quotes
from rotaproof.results.claims import Claim, Evidence, all_hold
from rotaproof.results.comparing import Direction, Finding, Witness
from rotaproof.results.scope import Among, ClaimScope, SmtQuery
from rotaproof.rota import Rota
from rotaproof.rota.demand import Demand
from rotaproof.rota.times import DAY
from rotaproof.search.implication.decider import Decider
from rotaproof.search.implication.replay import Part, parts_of, replayed, spared_by
from rotaproof.search.implication.scripts import proof_queries, witness_queries
from rotaproof.search.planning.requirements import Requirements, for_every_doctor, needs_of
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.smt_queries import saved_query
from rotaproof.search.staffing.rotas import NoRota, Outcome, StaffedRotas
from rotaproof.search.witnesses.spaces import MONDAY
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Solver

_EFFORT = 1_500_000
_GROWTH = 5


@dataclass
class _RulePart:
    """One part of a rule, and what is known so far of whether a staffed rota can break it."""

    name: str
    rule: Rule
    part: Part
    patterns: list[ShiftPattern] = field(default_factory=list)  # that break it
    proof: NoRota | None = None

    def record(self, outcome: Outcome) -> None:
        """Keep the proof or the pattern that a search ended in, if it ended in either."""
        if isinstance(outcome, NoRota):
            self.proof = outcome
        elif outcome:
            self.patterns.append(outcome)


class StaffedSearch:
    """Decides one direction of a comparison, as `DirectionSearch` does, among rotas that give a department's cover.

    Each doctor starts on a different week of the cycle, and all of them must meet the rules.
    """

    def __init__(self, meets: Sequence[Rule], breaks: Sequence[Rule], demand: Demand, weeks: int) -> None:
        among = Among(repeats=True, shifts=demand.shifts)
        self._meets, self._breaks, self._demand, self._weeks = meets, breaks, demand, weeks
        self._asked = ClaimScope(among, 7 * weeks, doctors=weeks)
        self._requirements = Requirements(tuple(map(for_every_doctor, meets)), needs_of(demand))
        self._goals = [
            _RulePart(f"{rule.name}, part {number}", rule, part)
            for rule in breaks
            for number, part in enumerate(parts_of(rule), 1)
        ]
        # What holds of every cycle of these shifts needs no search, however many doctors there are.
        goals = {goal.name: simple_clauses(goal.part, among) for goal in self._goals}
        self._any_cycle = Decider(Premises.of(meets, among), goals)
        self._any_rota: Outcome = None  # whether any rota at all covers the demand and meets the rules

    def run(self, solver: Solver) -> None:
        """Search in rounds of ever more effort. Once one rule can be broken, the others get one more round."""
        self._rolling = RollingRota(FormulaFactory(solver.deadline.tick), self._demand.shifts, self._weeks, MONDAY)
        rotas = StaffedRotas(solver, self._rolling, self._requirements)
        self._any_cycle.run_first_pass(solver)
        for goal in self._open:
            goal.record(rotas.by_totals(goal.rule, self._any_cycle.goals[goal.name].clauses))
        for number in count():
            is_last = self.refuted
            for goal in self._open:
                solver.deadline.status = f"Looking for a fully staffed rota that breaks {in_quotes(goal.rule.title)}"
                goal.record(rotas.day_by_day(goal.part, _EFFORT * _GROWTH**number))
            if not (self.refuted or self._any_rota):
                solver.deadline.status = f"Looking for any rota of {self._weeks} weeks"
                self._any_rota = rotas.any_at_all()
            if not self._open or (is_last and number):
                return

    def illustrate(self, solver: Solver, most: int) -> None:
        """Polish the witnesses after `run`, and find up to `most` for each rule, with breaches on other weekdays.

        If `most` is 0, only the first witness is polished.
        """
        rotas = StaffedRotas(solver, self._rolling, self._requirements)

        def polish(goal: _RulePart, weekday: int | None = None) -> None:
            solver.deadline.status = f"Improving a fully staffed rota that breaks {in_quotes(goal.rule.title)}"
            spared = spared_by(goal.part, goal.rule, self._meets, self._breaks)
            for pattern in rotas.polished(goal.patterns[-1], goal.part, spared, weekday):
                goal.patterns[-1] = pattern

        broken = [goal for goal in self._goals if goal.patterns]
        for goal in broken if most else broken[:1]:
            polish(goal)
        for goal in filter(None, (next(self._shown(rule), None) for rule in self._breaks)):
            for weekday in range(7):
                if len(goal.patterns) >= most:
                    break
                if weekday in {witness.breach.start // DAY % 7 for witness in self._replayed(goal)}:
                    continue
                outcome = rotas.day_by_day(goal.part, _EFFORT, weekday)
                if outcome and not isinstance(outcome, NoRota):
                    goal.record(outcome)
                    polish(goal, weekday)

    @property
    def refuted(self) -> bool:
        """Whether a staffed rota has been found that breaks any of the rules."""
        return any(goal.patterns for goal in self._goals)

    @property
    def _open(self) -> list[_RulePart]:
        return [goal for goal in self._goals if not goal.patterns and not self._is_proved(goal)]

    def _is_proved(self, goal: _RulePart) -> bool:
        return isinstance(self._any_rota, NoRota) or bool(goal.proof) or self._any_cycle.goals[goal.name].proved

    def _shown(self, rule: Rule) -> Iterator[_RulePart]:
        return (goal for goal in self._goals if goal.rule is rule and goal.patterns)

    def result(self, label: str, *, smtlib: bool = False) -> Direction:
        """Report what is settled so far. With `smtlib`, include the solver's queries, named after `label`."""
        shown = [[list(self._replayed(goal)) for goal in self._shown(rule)] for rule in self._breaks]
        findings = tuple(map(self._finding, self._breaks))
        claim = all_hold(self._asked, [finding.claim for finding in findings])
        if not (self.refuted or self._any_rota):  # it may hold of no rota at all
            claim = Claim(self._asked)
        return Direction(
            claim,
            findings,
            tuple(witness for parts in shown for part in parts[:1] for witness in part),
            queries=tuple(self._queries(label)) if smtlib else (),
            more_witnesses=tuple(witness for parts in shown for part in parts[1:] for witness in part),
            understaffed=isinstance(self._any_rota, NoRota),
        )

    def _replayed(self, goal: _RulePart) -> Iterator[Witness]:
        for rota in map(self._rolling.rota, dict.fromkeys(goal.patterns)):
            if not self._gives_cover(rota) or not Evaluator(rota).meets(self._requirements.clauses):
                raise InternalError("the rota that Z3 found breaks a rule for some doctor, or does not give the cover")
            yield replace(replayed(rota, goal.rule, goal.part, self._meets, self._breaks), grade="staffed", oddities=())

    def _gives_cover(self, rota: Rota) -> bool:
        for shift, weekday, cover in self._requirements.needs:
            that_day = (entry for entry in rota.entries if entry.start // DAY % 7 == weekday)
            if not cover.allows(sum(entry == shift.on(entry.start // DAY) for entry in that_day)):
                return False
        return True

    def _finding(self, rule: Rule) -> Finding:
        goals = [goal for goal in self._goals if goal.rule is rule]
        if broken := next(self._shown(rule), None):
            return Finding(rule.name, Claim(self._asked, exception=self._rolling.rota(broken.patterns[0])))
        if not all(map(self._is_proved, goals)):
            return Finding(rule.name, Claim(self._asked))
        general = [self._any_cycle.goals[goal.name] for goal in goals]
        needs: list[str] = []
        for goal, of_any_cycle in zip(goals, general, strict=True):
            needs += goal.proof.rules if goal.proof else of_any_cycle.needs
        reasoning = (
            proof.reasoning(clause) for each in general for clause, proof in each.proofs.items() if proof.cases
        )
        explained = tuple(reasoning) if all(each.proved for each in general) else ()
        evidence = Evidence(self._asked, tuple(dict.fromkeys(needs)), explained)
        return Finding(
            rule.name, Claim(self._asked, (evidence,)), any(each.clauses == rule.clauses for each in self._meets)
        )

    def _queries(self, label: str) -> Iterator[SmtQuery]:
        yield from proof_queries(self._any_cycle, f"{label} in cycles")
        shown = (witness for goal in self._goals for witness in self._replayed(goal))
        yield from witness_queries(label, shown, [self._any_cycle.premises])
        proofs = {f"can a staffed rota break {goal.name}?": goal.proof for goal in self._goals}
        for question, proof in {"is there a staffed rota?": self._any_rota, **proofs}.items():
            if isinstance(proof, NoRota):
                yield saved_query(f"{label}: {question}", [("The demand and the rules", proof.formulas)], "unsat")
