"""The worst that a set of rules allows: a rota that reaches it, and a proof that nothing goes further."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import floor
from typing import Literal

from rotaproof.errors import InputError, InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rules, RuleSet, load_rules
from rotaproof.language.in_words import guard_in_words
from rotaproof.language.spec import load_rules_or_figures
from rotaproof.language.tree import ALWAYS
from rotaproof.messages import ByMedium, Message
from rotaproof.progress import Progress
from rotaproof.results.claims import Claim
from rotaproof.results.extremes import Worst
from rotaproof.results.scope import SHIFTS_ALONE, Among, ClaimScope
from rotaproof.search.extremes.maximiser import Maximiser
from rotaproof.search.extremes.objective import PLAIN_OBJECTIVES, objective_for
from rotaproof.search.extremes.workable import WorkableMaximiser
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.scripts import queries_of
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline


def worst(
    measure: str,
    rules: Rules,
    *,
    within: int | None = None,
    between: int | None = None,
    of: Rules | None = None,
    figure: int = 1,
    among: Among = SHIFTS_ALONE,
    timeout: float = 60,
    progress: Progress | None = None,
    smtlib: bool = False,
    so_far: Callable[[Worst], None] | None = None,
) -> Worst:
    """Find the worst value of a measure that the rules allow, with a rota that reaches it and a proof of the bound.

    `measure` is duty or work `within` so many minutes, days, a stretch `between` rests that long, or a rule's name. The
    rule is one of `rules`, or of the set `of`. If it compares several figures, `figure` says which, from 1. In place of
    a rule it can name a figure that is a sum of hours, which is then taken `within` so many minutes. `so_far` is given
    a draft of the result whenever more of it is known.
    """
    deadline, ruleset = Deadline(timeout, progress), load_rules(rules)
    if of is not None and measure in PLAIN_OBJECTIVES:
        setting = ByMedium(terminal="--of", page="a second set of rules")
        raise InputError(Message(setting, f" applies only to a named rule or figure, not to '{measure}'"))
    measured = ruleset if of is None else load_rules_or_figures(of)
    objective = objective_for(measure, measured, among, within, between, figure)
    maximiser = Maximiser(objective, ruleset.binding, ClaimScope(among, guard=guard_in_words(objective.where)))
    titles = (rule.title for rule in measured.rules if rule.name == measure and measure not in PLAIN_OBJECTIVES)
    rule_title = next(titles, "")

    def show_best_so_far() -> None:
        if so_far:
            draft = replace(_result(maximiser, ruleset, False), rule_title=rule_title, pending="verdict")
            deadline.hand_over(partial(so_far, draft))

    maximiser.on_progress = show_best_so_far
    run_jobs(deadline, [maximiser.run])
    result = replace(_result(maximiser, ruleset, smtlib), rule_title=rule_title)
    if not result.rota:
        return result
    if so_far:
        so_far(replace(result, pending="workable"))
    top = Fraction(objective.beyond_all)
    if result.value is not None:
        _, top = objective.worst_in(result.rota)
    workable = WorkableMaximiser(
        objective, ruleset.binding, among, result.rota, top, is_bound=result.status == "optimal"
    )
    run_jobs(deadline.resumed(), [workable.run])
    return replace(result, workable=workable.result())


def _upper_bound(maximiser: Maximiser) -> tuple[int | None, ClaimSearch | None, Claim]:
    """Return the badness that nothing exceeds, with the search and the claim that show it.

    The badness is None if no bound is known, or if the claim is that no rota has the figure at all.
    """
    name, vacuity = maximiser.objective.name, maximiser.vacuity
    if vacuity and vacuity.to_blame:
        return None, vacuity.search, vacuity.claim
    # A best that is proved for one kind of rota says more than a looser bound on both.
    attempts = filter(None, (maximiser.latest, maximiser.bound))
    known = [(limit, search) for limit, search in attempts if search.claim(name).proofs]
    if maximiser.endless or not known:
        return None, None, Claim(maximiser.asked)
    limit, search = min(known, key=lambda each: (each[0] or 0, each[1].is_open))
    return limit, search, search.claim(name)


def _result(maximiser: Maximiser, rules: RuleSet, smtlib: bool) -> Worst:
    objective, endless = maximiser.objective, maximiser.endless
    reaching, rota = None, None
    if endless:
        reaching, rota = endless.search, endless.rota
    elif maximiser.best:
        reaching = maximiser.best.search
        rota = reaching.claim(objective.name).exception
    limit, proving, claim = _upper_bound(maximiser)
    figure = value = None
    status: Literal["optimal", "best-found", "unbounded", "impossible"] = "best-found"
    if rota:
        if not Evaluator(rota).meets([clause for rule in rules.binding for clause in rule.clauses]):
            raise InternalError("the rota found does not meet the rules")
        measured = replace(objective, where=ALWAYS) if endless else objective
        figure, badness = measured.worst_in(rota)
        if claim.proof_for("repeating" if rota.repeats else "dated") and (limit is None or badness > limit):
            raise InternalError("a rota goes beyond what was taken as proved")
        if endless:
            status = "unbounded"
        else:
            value = floor(badness) * objective.sign
            if figure.found is None:
                figure = None
            if claim.status == "proved" and badness == limit:
                status = "optimal"
    elif claim.status == "proved" and limit is None:
        status = "impossible"
    parts = (("Reached", reaching), ("No further", proving)) if smtlib else ()
    return Worst(
        rules,
        objective.name,
        objective.shown.unit,
        objective.sign > 0,
        status,
        value,
        None if limit is None else limit * objective.sign,
        claim.scope,
        rota,
        figure,
        claim.needs,
        tuple(query for label, search in parts if search for query in queries_of(search, label)),
        bool(endless and endless.needs_empty_weeks),
        claim,
    )
