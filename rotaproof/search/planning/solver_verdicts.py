"""Z3's verdict on each rule for one real rota, as it is written and as it may slip."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.pinned import pinned_world
from rotaproof.errors import InternalError
from rotaproof.language import Rule
from rotaproof.results.checking import PersonResult, RuleResult, Verdict
from rotaproof.results.planning import SafeOverrun, SlipBreach, Slips
from rotaproof.results.scope import SmtQuery
from rotaproof.rota import Rota
from rotaproof.rota.times import HOUR
from rotaproof.search.planning.slip_search import SlipSearch, safe_overruns
from rotaproof.search.planning.standard import Standard
from rotaproof.search.smt_queries import saved_query
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Solver
from rotaproof.solver.session import Session

_FREEDOM = HOUR  # the formulas speak of any times this near to the written ones, until the pins are added


@dataclass
class PersonVerdicts:
    """What Z3 has decided about one person so far, by the name of each rule. A rule that is missing is undecided."""

    rota: Rota
    rules: tuple[Rule, ...]
    strictest: tuple[Rule, ...]  # the same rules, each under every reading if that was asked for
    broken: dict[str, bool] = field(default_factory=dict)
    broken_in_some_reading: dict[str, bool] = field(default_factory=dict)
    by_slips: dict[str, SlipBreach | None] = field(default_factory=dict)
    safe_overrun: SafeOverrun | None = None


class RotaProver:
    """Has Z3 decide each rule for real rotas, and checks that the evaluator agrees."""

    _solver: Solver

    def __init__(self, slips: Slips, standard: Standard, queries: list[SmtQuery] | None) -> None:
        self._slips, self._standard, self._queries = slips, standard, queries

    def run(self, solver: Solver, people: Sequence[PersonVerdicts], safe_overrun: bool) -> None:
        """Decide everybody's rota as written, then with slips, then the safe overrun, and record each in `people`."""
        self._solver = solver
        stages = [self._as_written]
        if self._slips.any:
            stages.append(self._with_slips)
        if safe_overrun:
            stages.append(self._safe_overrun)
        for stage in stages:
            for done, person in enumerate(people):
                name = person.rota.person or "the rota"
                solver.deadline.status = f"Working on the proof for {name} ({done + 1:,} of {len(people):,})"
                stage(person)

    def _as_written(self, person: PersonVerdicts) -> None:
        world, pins = pinned_world(FormulaFactory(self._solver.deadline.tick), person.rota, _FREEDOM)
        encoder, session = Encoder(world), Session(self._solver)
        session.add([*world.facts, *pins])

        trial = self._standard.trial(person.rota)

        def is_broken(rule: Rule, reading: str) -> bool:
            broken = encoder.broken(rule.clauses)
            found = session.decide([broken]) is not None
            if self._queries is not None:
                heading = f"{person.rota.person}: is {rule.name} broken{reading}?"
                sections = [("The rota", [*world.facts, *pins]), ("The breach", [broken])]
                self._queries.append(saved_query(heading, sections, "sat" if found else "unsat"))
            return found

        for rule, strictest in zip(person.rules, person.strictest, strict=True):
            person.broken[rule.name] = broken = is_broken(rule, "")
            if not (broken or rule.advice):
                if strictest.clauses != rule.clauses:
                    broken = is_broken(strictest, " under some reading")
                # Z3 is given the file as it was read. The evaluator tries the other ways to take it.
                broken = broken or trial.fails_once_revised(strictest.clauses)
            person.broken_in_some_reading[rule.name] = broken
        session.close()

    def _with_slips(self, person: PersonVerdicts) -> None:
        search = SlipSearch(self._solver, person.rota, self._slips, self._standard, self._queries)
        for rule, strictest in zip(person.rules, person.strictest, strict=True):
            if not person.broken_in_some_reading[rule.name]:
                to_meet = rule if rule.advice else strictest
                for breach in search.breaches(to_meet):
                    person.by_slips[rule.name] = breach
            person.by_slips.setdefault(rule.name, None)
        search.close()

    def _safe_overrun(self, person: PersonVerdicts) -> None:
        binding = [rule for rule in person.strictest if not rule.advice]
        if any(person.broken_in_some_reading[rule.name] for rule in binding):
            person.safe_overrun = SafeOverrun("none", None)
            return
        for answer in safe_overruns(self._solver, person.rota, binding, self._slips, self._standard, self._queries):
            person.safe_overrun = answer

    def result(self, person: PersonVerdicts, checked: PersonResult) -> PersonResult:
        """Combine Z3's verdicts on a person with the evaluator's figures, or raise InternalError if they disagree."""
        rules = tuple(self._rule_result(person, each) for each in checked.rules)
        as_written = [person.broken_in_some_reading.get(rule.name) for rule in person.rules if not rule.advice]
        any_broken, any_undecided = True in as_written, None in as_written
        is_decided = any_broken or not any_undecided
        if is_decided and any_broken != (checked.verdict == "breach"):
            raise InternalError(f"Z3 and the evaluator disagree on whether {checked.person} complies")
        verdicts = {each.verdict for each in rules if not each.rule.advice}
        verdict: Verdict = "compliant"
        if any_broken or "breach" in verdicts:
            verdict = "breach"
        elif any_undecided or "undecided" in verdicts:
            verdict = "undecided"
        alternatives = checked.alternatives if verdict == checked.verdict else ()
        return replace(checked, verdict=verdict, rules=rules, alternatives=alternatives)

    def _rule_result(self, person: PersonVerdicts, checked: RuleResult) -> RuleResult:
        rule = checked.rule
        broken = person.broken.get(rule.name)
        if broken is not None and broken != bool(checked.breaches):
            raise InternalError(f"Z3 and the evaluator disagree on the rule {rule.name} for {person.rota.person}")
        if broken is None or (self._slips.any and not broken and rule.name not in person.by_slips):
            return RuleResult(rule, "undecided", None, ())
        breach = person.by_slips.get(rule.name)
        return replace(breach.result, rule=rule) if breach else checked
