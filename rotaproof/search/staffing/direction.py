"""Whether every rolling rota that covers a demand, and meets some rules, meets some others."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import count

from rotaproof.encoding.rotas.rolling import RollingRota
from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule, tree
from rotaproof.language.tree import ALWAYS, Clause
from rotaproof.results.claims import Claim, Evidence, all_hold
from rotaproof.results.comparing import Direction, Finding, Witness
from rotaproof.results.planning import Need
from rotaproof.results.scope import Among, ClaimScope, SmtQuery
from rotaproof.rota import Rota
from rotaproof.rota.demand import Cover, Demand
from rotaproof.rota.times import DAY
from rotaproof.search.implication.decider import Decider
from rotaproof.search.implication.replaying import Part, parts_of, replayed, spared_by
from rotaproof.search.implication.scripts import proof_queries, witness_queries
from rotaproof.search.planning.complying import improve
from rotaproof.search.planning.rolling import SUMS_ONLY, DayByDay, Requirements, RollingSearch, for_every_doctor
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.smt_queries import saved_query
from rotaproof.search.witnesses.breaching import Sparing, breach_in_cycle, early_breach
from rotaproof.search.witnesses.spaces import MONDAY
from rotaproof.solver.expressions import Bool, Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Answer, Solver

_EFFORT = 4_000_000
_GROWTH = 5
_FAIR_ROUNDS = 2  # for the other rules, once one is known to be breakable
_POLISH_EFFORT = 1_000_000


@dataclass
class _Goal:
    """One part of a rule, and what is known so far of whether a staffed rota can break it."""

    name: str
    rule: Rule
    part: Part
    models: list[Model] = field(default_factory=list)  # of rotas that break it
    proof: Sequence[Bool] | None = None  # formulas with no solution
    needs: tuple[str, ...] = ()


class StaffedSearch:
    """As a DirectionSearch is for all rotas. Each doctor starts on a different week, and all must meet the rules."""

    def __init__(self, meets: Sequence[Rule], breaks: Sequence[Rule], demand: Demand, weeks: int) -> None:
        among = Among(repeats=True, shifts=demand.shifts)
        self._meets, self._breaks, self._demand, self._weeks = meets, breaks, demand, weeks
        self._asked = ClaimScope(among, 7 * weeks, doctors=weeks)
        needs = (
            Need(shift, weekday, cover)
            for shift, week in zip(demand.shifts, demand.cover, strict=True)
            for weekday, cover in enumerate(week)
            if cover != Cover(0, None)
        )
        self._requirements = Requirements(tuple(map(for_every_doctor, meets)), tuple(needs))
        self._goals = [
            _Goal(f"{rule.name} {number}", rule, part)
            for rule in breaks
            for number, part in enumerate(parts_of(rule), 1)
        ]
        # What holds of every cycle of these shifts needs no search, however many doctors there are.
        goals = {goal.name: simple_clauses(goal.part, among) for goal in self._goals}
        self._any_cycle = Decider(Premises.of(meets, among), goals)
        self._no_rota: Sequence[Bool] | None = (
            None  # the proof, if no rota at all covers the demand and meets the rules
        )
        self._has_rota = False

    def run(self, solver: Solver) -> None:
        self._rolling = RollingRota(FormulaFactory(solver.deadline.tick), self._demand.shifts, self._weeks, MONDAY)
        search = RollingSearch(solver, self._rolling)
        self._any_cycle.glance(solver, fragments=False)
        self._staff(solver, search, patient=False)
        for goal in self._open:
            self._add_up(search, goal)
        with closing(DayByDay(solver, self._rolling, self._requirements)) as days:
            for number in count():
                for goal in self._open:
                    solver.deadline.status = f"Looking for a staffed rota that breaks {goal.rule.name}"
                    self._ask(days, goal, _EFFORT * _GROWTH**number)
                self._any_cycle.look_briefly(solver, [goal.name for goal in self._open])
                if not self._open or (self.refuted and number + 1 >= _FAIR_ROUNDS):
                    break
                if not self.refuted:
                    self._staff(solver, search, patient=True)
        if not self.refuted:
            self._staff(solver, search, patient=True)

    def illustrate(self, solver: Solver, most: int) -> None:
        """Make each witness break as little else as it can, and kind to work; and find up to `most` for each rule."""
        with closing(DayByDay(solver, self._rolling, self._requirements)) as days:
            for goal in (goal for goal in self._goals if goal.models):
                solver.deadline.status = f"Improving a staffed rota that breaks {goal.rule.name}"
                self._polish(days, goal, self._breach(goal))
            for goal in filter(None, (next(self._shown(rule), None) for rule in self._breaks)):
                for day in range(MONDAY, MONDAY + 7) if most > 1 else ():
                    breach = early_breach(self._rolling.encoder, goal.part, (day + 1) * DAY, since=day * DAY)
                    is_new = len(goal.models) < most and not any(model.holds(breach) for model in goal.models)
                    if is_new and isinstance(model := days.solve([breach], _EFFORT), Model):
                        goal.models.append(model)
                        self._polish(days, goal, breach)

    @property
    def refuted(self) -> bool:
        return any(goal.models for goal in self._goals)

    @property
    def _open(self) -> list[_Goal]:
        return [goal for goal in self._goals if not goal.models and not self._is_proved(goal)]

    def _is_proved(self, goal: _Goal) -> bool:
        return self._no_rota is not None or goal.proof is not None or self._any_cycle.goals[goal.name].proved

    def _staff(self, solver: Solver, search: RollingSearch, *, patient: bool) -> None:
        if not self._has_rota and self._no_rota is None:
            solver.deadline.status = f"Looking for a rota of {self._weeks} weeks"
            reply = search.find(self._requirements, patient=patient)
            reply.method.close()
            self._has_rota = isinstance(reply.answer, Model)
            self._no_rota = reply.method.formulas if reply.answer is Answer.UNSAT else None

    def _add_up(self, search: RollingSearch, goal: _Goal) -> None:
        """The demand may cap a total. That is plain arithmetic, which a search day by day is very slow to see."""
        clauses = simple_clauses(goal.part, self._asked.among)
        if all(isinstance(each.scope, tree.Whole) for each in clauses):
            broken = tree.any_of(tree.all_of((each.where, tree.negation(each.body))) for each in clauses)
            opposite = replace(goal.rule.variants[0], clauses=(Clause(tree.Whole(), ALWAYS, broken),))
            rules = (*self._requirements.rules, replace(goal.rule, variants=(opposite,)))
            if reply := search.refute(replace(self._requirements, rules=rules), SUMS_ONLY):
                goal.proof, goal.needs = reply.method.formulas, tuple(rule.name for rule in self._meets)

    def _ask(self, days: DayByDay, goal: _Goal, effort: int) -> None:
        answer = days.solve([self._breach(goal)], effort)
        if isinstance(answer, Model):
            goal.models.append(answer)
        elif answer is Answer.UNSAT:
            goal.proof, goal.needs = [*days.formulas, self._breach(goal)], tuple(days.rules_stated)

    def _breach(self, goal: _Goal) -> Bool:
        return breach_in_cycle(self._rolling.encoder, goal.part, self._requirements.clauses)

    def _polish(self, days: DayByDay, goal: _Goal, breach: Bool) -> None:
        def keep(model: Model) -> None:
            goal.models[-1] = model

        spared = spared_by(goal.part, goal.rule, self._meets, self._breaks)
        sparing = Sparing(days, self._rolling.encoder, self._rota, spared)
        keep(sparing.spare(goal.models[-1], [breach], _EFFORT))
        improve(sparing, goal.models[-1], [*days.blemishes, *days.extras], [breach], _POLISH_EFFORT, keep)

    def _rota(self, model: Model) -> Rota:
        return self._rolling.rota(self._rolling.pattern(model))

    def _shown(self, rule: Rule) -> Iterator[_Goal]:
        return (goal for goal in self._goals if goal.rule is rule and goal.models)

    def result(self, label: str, *, smtlib: bool = False) -> Direction:
        shown = [[list(self._replayed(goal)) for goal in self._shown(rule)] for rule in self._breaks]
        findings = tuple(map(self._finding, self._breaks))
        claim = all_hold(self._asked, [finding.claim for finding in findings])
        if not (self.refuted or self._has_rota or self._no_rota is not None):  # it may hold of no rota at all
            claim = Claim(self._asked)
        return Direction(
            claim,
            findings,
            tuple(witness for parts in shown for part in parts[:1] for witness in part),
            queries=tuple(self._queries(label)) if smtlib else (),
            more_witnesses=tuple(witness for parts in shown for part in parts[1:] for witness in part),
            understaffed=self._no_rota is not None,
        )

    def _replayed(self, goal: _Goal) -> Iterator[Witness]:
        for rota in map(self._rota, goal.models):
            covered = (
                cover.allows(
                    sum(
                        entry == shift.on(entry.start // DAY) for entry in rota.entries if entry.start // DAY % 7 == day
                    )
                )
                for shift, day, cover in self._requirements.needs
            )
            if not all(covered) or not Evaluator(rota).meets(self._requirements.clauses):
                raise InternalError("the rota that Z3 found breaks a rule for some doctor, or misses the demand")
            yield replace(replayed(rota, goal.rule, goal.part, self._meets, self._breaks), grade="staffed", oddities=())

    def _finding(self, rule: Rule) -> Finding:
        goals = [goal for goal in self._goals if goal.rule is rule]
        if broken := next(self._shown(rule), None):
            return Finding(rule.name, Claim(self._asked, exception=self._rota(broken.models[0])))
        if not all(map(self._is_proved, goals)):
            return Finding(rule.name, Claim(self._asked))
        general = [self._any_cycle.goals[goal.name] for goal in goals]
        needs = dict.fromkeys(
            name for goal, each in zip(goals, general, strict=True) for name in goal.needs or each.needs
        )
        reasoning = (
            proof.reasoning(clause) for each in general for clause, proof in each.proofs.items() if proof.cases
        )
        evidence = Evidence(self._asked, tuple(needs), tuple(reasoning) if all(each.proved for each in general) else ())
        return Finding(
            rule.name, Claim(self._asked, (evidence,)), any(each.clauses == rule.clauses for each in self._meets)
        )

    def _queries(self, label: str) -> Iterator[SmtQuery]:
        yield from proof_queries(self._any_cycle, f"{label} in cycles")
        shown = (witness for goal in self._goals for witness in self._replayed(goal))
        yield from witness_queries(label, shown, [self._any_cycle.premises])
        if self._no_rota is not None:
            yield saved_query(
                f"{label}: is there a staffed rota?", [("The demand and the rules", self._no_rota)], "unsat"
            )
        for goal in self._goals:
            heading = f"{label}: can a staffed rota break {goal.name}?"
            if goal.proof is not None:
                yield saved_query(heading, [("The demand, the rules and a breach", goal.proof)], "unsat")
