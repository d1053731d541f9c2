"""Finds rules that contradict each other, follow from the others or can never be broken."""

from functools import partial

from rotaproof.language import Rule, Rules, load_rules
from rotaproof.progress import Progress
from rotaproof.results.claims import Claim
from rotaproof.results.comparing import Direction
from rotaproof.results.faults import Lint, LintFinding
from rotaproof.results.scope import SHIFTS_ALONE, Among, ClaimScope
from rotaproof.search.implication.direction import DirectionSearch
from rotaproof.search.implication.scripts import queries_of
from rotaproof.search.implication.vacuity import Vacuity, narrow_clash
from rotaproof.search.premises import Premises, each_kind, simple_clauses
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.interface import Solver


def lint(
    rules: Rules,
    *,
    among: Among = SHIFTS_ALONE,
    timeout: float = 60,
    progress: Progress | None = None,
    smtlib: bool = False,
) -> Lint:
    """Check that the rules allow some duty, and find each rule that follows from the others or can never be broken.

    >>> lint("new-deal:only=shift-length").verdict
    'clean'
    """
    deadline, ruleset = Deadline(timeout, progress), load_rules(rules)
    asked = ClaimScope(among)
    clashes = [Vacuity(asked, Premises.of_each_kind(ruleset.binding, among))]
    searches: dict[str, DirectionSearch] = {}

    def look_at(rule: Rule, solver: Solver) -> None:
        """Set up and run one rule's search. Setting up hundreds of them in advance would outlast a deadline."""
        if not clashes[0].to_blame:
            solver.deadline.tick()
            others = [other for other in ruleset.binding if other is not rule]
            search = searches[rule.name] = DirectionSearch(others, [rule], among)
            search.decide(solver)
            search.settle_rules(solver)
            search.examples.polish_first(solver, smallest=True)

    find_clash = partial(narrow_clash, ruleset.binding, clashes)
    run_jobs(deadline, [find_clash, *(partial(look_at, rule) for rule in ruleset.rules)])
    if blamed := (clash := clashes[-1]).to_blame:
        queries = tuple(queries_of(clash.search, "Contradiction")) if smtlib else ()
        return Lint(ruleset, (LintFinding("contradiction", "", blamed, asked, claim=clash.claim),), queries)
    unasked = Direction(Claim(asked), (), ())
    results = [
        searches[rule.name].result(f"Rule {number}", smtlib=smtlib) if rule.name in searches else unasked
        for number, rule in enumerate(ruleset.rules, 1)
    ]
    findings = [_finding(rule, result, among) for rule, result in zip(ruleset.rules, results, strict=True)]
    if not clash.allows_duty:
        findings.insert(0, LintFinding("undecided", "", claim=clash.claim))
    return Lint(ruleset, tuple(findings), tuple(query for result in results for query in result.queries))


def _finding(rule: Rule, result: Direction, among: Among) -> LintFinding:
    claim = result.findings[0].claim if result.findings else result.claim
    if result.witnesses:
        return LintFinding("needed", rule.name, witness=result.witnesses[0], claim=claim)
    if not _applies(rule, among) and (missing := _left_out(rule, among)):
        return LintFinding("only-with", rule.name, missing)
    if claim.status != "proved":
        return LintFinding("undecided", rule.name, scope=claim.scope if claim.proofs else None, claim=claim)
    if claim.needs:
        return LintFinding("follows", rule.name, claim.needs, claim.scope, claim=claim)
    return LintFinding("never-bites", rule.name, (), claim.scope, claim=claim)


def _applies(rule: Rule, among: Among) -> bool:
    return any(simple_clauses(rule.clauses, kind) for kind in each_kind(among))


def _left_out(rule: Rule, among: Among) -> tuple[str, ...]:
    """Return the least that rotas must also have for the rule to apply to them."""
    for names in (("on-call",), ("leave",), ("on-call", "leave")):
        if _applies(rule, Among(among.leave or "leave" in names, among.on_call or "on-call" in names, among.repeats)):
            return names
    if _applies(rule, Among(True, True)):
        return ("rotas that do not repeat",)
    return ()
