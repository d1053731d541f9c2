"""Finds the value of a limit at which one set of rules starts to imply another."""

from functools import partial

from rotaproof.errors import InputError, choices
from rotaproof.language import Rules, load_rules
from rotaproof.progress import Progress
from rotaproof.results.comparing import TippingPoint
from rotaproof.results.scope import SHIFTS_ALONE, Among
from rotaproof.search.implication.tipping import TippingSearch
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline


def tipping_point(
    a: Rules,
    b: Rules,
    limit: str,
    *,
    smallest: bool = False,
    among: Among = SHIFTS_ALONE,
    timeout: float = 60,
    progress: Progress | None = None,
    smtlib: bool = False,
    polish_all: bool = True,
) -> TippingPoint:
    """Find the value of one of A's limits at which every rota that meets A starts to meet B.

    Both sides of the point are shown, one by a proof and one by a rota. Without `polish_all`, only the first witness is
    made workable.
    """
    deadline, first, second = Deadline(timeout, progress), load_rules(a), load_rules(b)
    limits = {each.name: each for each in first.limits}
    if limit not in limits:
        raise InputError(f"'{limit}' is not a limit of {first.name}", detail=choices(limit, list(limits)))
    search = TippingSearch(first, second, limits[limit], among)
    run_jobs(deadline, [search.run])
    if search.failing:
        examples = search.failing.search.examples
        polish = examples.polish_all if polish_all else examples.polish_first
        run_jobs(deadline.resumed(), [partial(polish, smallest=smallest)])
    return search.result(smtlib)
