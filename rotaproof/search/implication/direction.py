"""One direction of a comparison: whether every rota that meets some rules meets some others."""

from collections.abc import Callable, Sequence

from rotaproof.language import Rule
from rotaproof.results.claims import Claim, all_hold
from rotaproof.results.comparing import Direction, Finding, Witness
from rotaproof.results.scope import Among, ClaimScope, SmtQuery
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.scripts import queries_of, witness_queries
from rotaproof.search.implication.vacuity import Vacuity
from rotaproof.search.implication.witness_choice import Examples
from rotaproof.search.premises import Premises
from rotaproof.solver.interface import Solver


class DirectionSearch:
    """Decides whether every rota that `meets` some rules also meets others, or else `breaks` one of them.

    It works in steps, the verdict first, and the deadline can stop it at any point. `result` reports what is settled.

    >>> from rotaproof import load_rules
    >>> from rotaproof.solver.back_ends import run_jobs
    >>> from rotaproof.solver.deadline import Deadline
    >>> shorter = load_rules("new-deal:only=shift-length,max-shift=13h")
    >>> longer = load_rules("new-deal:only=shift-length,max-shift=14h")
    >>> search = DirectionSearch(shorter.binding, longer.binding, Among())
    >>> _ = run_jobs(Deadline(60, None), [search.decide])
    >>> search.result().status
    'proved'
    """

    def __init__(self, meets: Sequence[Rule], breaks: Sequence[Rule], among: Among) -> None:
        self.meets, self.breaks, self.asked = meets, breaks, ClaimScope(among)
        self._kinds = Premises.of_each_kind(meets, among)
        self.claims = ClaimSearch(self.asked, self._kinds, {rule.name: rule.clauses for rule in breaks})
        self._vacuity: Vacuity | None = None
        self.examples = Examples(self.claims, meets, breaks)

    def decide(self, solver: Solver) -> None:
        """Reach the verdict: prove every rule, or find one rota that breaks any of them."""
        self._vacuity = Vacuity(self.asked, self._kinds)
        self.claims.try_stock(solver)
        self.claims.run(solver)
        if not self.claims.refuted:
            self._vacuity.run(solver)

    def settle_rules(self, solver: Solver, on_refuted: Callable[[], None] = lambda: None) -> None:
        """Give each rule that the verdict left open a first pass, and then simplify the proofs."""

        def note_witness() -> None:
            self.examples.gather()
            on_refuted()

        if self.claims.refuted:
            for decider in self.claims.deciders:
                decider.on_refuted = note_witness
            self.claims.run_first_pass(solver)
        self.claims.tidy_proofs(solver)

    def result(self, label: str = "", *, smtlib: bool = False, in_order_found: bool = False) -> Direction:
        """Report what is settled so far. With `smtlib`, include the solver's queries, named after `label`."""
        search, vacuity = self.claims, self._vacuity or Vacuity(self.asked, self._kinds)
        findings = tuple(map(self._finding, self.breaks))
        claim = all_hold(self.asked, [finding.claim for finding in findings])
        if not (search.refuted or vacuity.allows_duty):  # from rules that may allow no duty, nothing is learnt
            claim = Claim(self.asked)
            findings = tuple(Finding(finding.rule, claim) for finding in findings)
        more: tuple[Witness, ...] = ()
        if in_order_found:
            witnesses = self.examples.in_order_found()
        else:
            witnesses, more = self.examples.in_order_of_rules()
        no_duty = () if search.refuted else vacuity.to_blame
        queries: list[SmtQuery] = []
        if smtlib:
            queries += queries_of(search, label, witnesses=False)
            if no_duty:
                queries += queries_of(vacuity.search, label, witnesses=False)
            queries += witness_queries(label, (*witnesses, *more), self._kinds)
        return Direction(claim, findings, witnesses, no_duty, tuple(queries), more)

    def _finding(self, rule: Rule) -> Finding:
        claim, goals = self.claims.claim(rule.name), [goal for _, goal in self.claims.goals(rule.name)]
        stated = any(goal.clauses for goal in goals) or any(each.clauses == rule.clauses for each in self.meets)
        argued = any(proof.cases for goal in goals for proof in goal.proofs.values())
        return Finding(rule.name, claim, claim.status == "proved" and stated and not argued)
