"""Compares two sets of rules in one department: among the rolling rotas that give its cover."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.progress import Progress
from rotaproof.queries.generate import MAX_WEEKS, generate
from rotaproof.readers import RotaFile
from rotaproof.readers.cover import as_demand
from rotaproof.results.claims import Claim
from rotaproof.results.comparing import Comparison, Direction, Pending, Staffing
from rotaproof.results.planning import Generation
from rotaproof.results.scope import Among, ClaimScope
from rotaproof.rota.demand import Demand
from rotaproof.search.staffing.direction import StaffedSearch
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline

_SHARE_FOR_FEWEST = 1 / 3  # of the time that is left, for each side
_A_MOMENT = 0.001


def compare_staffed(
    a: RuleSet,
    b: RuleSet,
    cover: Demand | RotaFile,
    weeks: int | None,
    witnesses: int,
    deadline: Deadline,
    progress: Progress | None,
    so_far: Callable[[Comparison], None],
    *,
    smtlib: bool,
) -> Comparison:
    """Compare A and B among the rolling rotas of so many `weeks` that give the cover.

    Without `weeks`, it finds the fewest doctors that each side needs, and compares at the larger number. With no
    `witnesses` asked for, only the first of each direction is polished.
    """
    demand = as_demand(cover)

    def fewest_for(rules: RuleSet) -> Generation:
        seconds = max(deadline.remaining * _SHARE_FOR_FEWEST, _A_MOMENT)
        return generate(demand, rules, fewest=True, first=True, timeout=seconds, progress=progress)

    if weeks is not None and not 1 <= weeks <= MAX_WEEKS:
        raise InputError(f"a rolling rota must have from 1 to {MAX_WEEKS} weeks, not {weeks}")
    fewest = None if weeks else (fewest_for(a), fewest_for(b))
    weeks = weeks or max((each.weeks for each in fewest or () if each.rota), default=None)
    staffing = Staffing(demand, weeks, fewest)
    if weeks is None:
        unasked = Direction(Claim(ClaimScope(Among(repeats=True, shifts=demand.shifts))), (), ())
        return Comparison(a, b, unasked, unasked, (), staffing=staffing)
    searches = StaffedSearch(a.binding, b.binding, demand, weeks), StaffedSearch(b.binding, a.binding, demand, weeks)

    def result(*, pending: Pending | None) -> Comparison:
        forward, backward = (
            replace(search.result(label, smtlib=smtlib and not pending), pending=pending)
            for search, label in zip(searches, ("A implies B", "B implies A"), strict=True)
        )
        if forward.understaffed and backward.understaffed:  # where there is no rota at all, nothing is learnt
            forward, backward = (
                replace(each, claim=Claim(each.claim.asked), findings=()) for each in (forward, backward)
            )
        if pending:
            forward, backward = (replace(each, witnesses=(), more_witnesses=()) for each in (forward, backward))
        return Comparison(a, b, forward, backward, (), staffing=staffing)

    run_jobs(deadline, [search.run for search in searches])
    so_far(result(pending="rules"))
    run_jobs(deadline.resumed(), [partial(each.illustrate, most=witnesses) for each in searches if each.refuted])
    return result(pending=None)
