"""Is one set of rules stricter than another? Each direction ends in a proof or a rota."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from rotaproof.errors import InputError
from rotaproof.language import Rules, RuleSet, load_rules
from rotaproof.progress import Progress
from rotaproof.results.comparing import Comparison, Extra
from rotaproof.results.scope import SHIFTS_ALONE, Among
from rotaproof.rota.demand import Demand
from rotaproof.search.implication.direction import DirectionSearch
from rotaproof.search.implication.leave import LeaveCheck
from rotaproof.search.premises import changes_meaning
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline

if TYPE_CHECKING:
    from rotaproof.readers import RotaFile


def compare(
    a: Rules,
    b: Rules,
    *,
    witnesses: int = 1,
    smallest: bool = False,
    demand: "Demand | RotaFile | None" = None,
    weeks: int | None = None,
    on: "RotaFile | Iterable[RotaFile] | None" = None,
    among: Among = SHIFTS_ALONE,
    timeout: float = 60,
    progress: Progress | None = None,
    smtlib: bool = False,
) -> Comparison:
    """Decide whether every rota that meets A meets B, and the other way round, each by a proof or a rota.

    `witnesses` is the most rotas, each of a different kind, to find for each rule that can be broken. They are workable
    where they can be, unless the `smallest` are asked for. With a `demand`, only rolling rotas that cover it are
    compared: those of so many `weeks`, or else for the fewest doctors with which both sides have a rota. `on` gives
    real rotas, of which the result's `impact` says whose verdict and figures differ.

    >>> compare("new-deal:only=shift-length,max-shift=13h", "new-deal:only=shift-length", smallest=True).relation
    'stricter'
    """
    if witnesses < 1:
        raise InputError(f"the number of example rotas must be at least 1, not {witnesses}")
    if weeks is not None and not demand:
        raise InputError(
            "a number of weeks can be given only with a table of cover", detail="Give the department's table of cover."
        )
    if demand and smallest:
        raise InputError("the smallest example rota cannot be asked for together with a table of cover")
    if demand and replace(among, repeats=False) != SHIFTS_ALONE:
        raise InputError("a table of cover names its own shifts, so other shifts, on-call and leave cannot be added")
    deadline = Deadline(timeout, progress)
    first, second = load_rules(a), load_rules(b)
    found = None
    if on is not None:
        from rotaproof.queries.impact import impact

        found = impact(first, second, on, progress)
    if demand:
        from rotaproof.queries.staffing import compare_staffed

        result = compare_staffed(first, second, demand, weeks, witnesses, deadline, progress, smtlib=smtlib)
        return replace(result, impact=found)
    searches = forward, backward = (
        DirectionSearch(first.binding, second.binding, among),
        DirectionSearch(second.binding, first.binding, among),
    )
    run_jobs(deadline, [search.run for search in searches])
    checks = [LeaveCheck(search) for search in searches]
    drawing = [partial(each.illustrate, most=witnesses, smallest=smallest) for each in searches if each.claims.refuted]
    run_jobs(deadline.resumed(), [*drawing, *(check.run for check in checks if check.could_matter)])
    wider = _left_out(first, second, among)
    matters: dict[Extra, bool] = {"leave": any(each.could_matter for each in checks), "on-call": "on-call" in wider}
    return Comparison(
        first,
        second,
        forward.result("A implies B", smtlib=smtlib),
        backward.result("B implies A", smtlib=smtlib),
        wider,
        found,
        tuple(name for name, could in matters.items() if could),
    )


def _left_out(a: RuleSet, b: RuleSet, among: Among) -> tuple[Extra, ...]:
    """Return which of leave and on-call the search left out, though the rules that differ depend on it."""
    ours, theirs = ({clause for rule in rules.binding for clause in rule.clauses} for rules in (a, b))
    wider: dict[Extra, Among] = {"leave": replace(among, leave=True), "on-call": replace(among, on_call=True)}
    return tuple(name for name, more in wider.items() if changes_meaning(list(ours ^ theirs), among, more))
