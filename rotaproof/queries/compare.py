"""Is one set of rules stricter than another? Each direction ends in a proof or a rota."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from rotaproof.errors import InputError
from rotaproof.language import Rules, RuleSet, load_rules
from rotaproof.progress import Progress
from rotaproof.results.claims import Claim
from rotaproof.results.comparing import Comparison, Direction, Extra, Pending
from rotaproof.results.scope import SHIFTS_ALONE, Among
from rotaproof.rota.demand import Demand
from rotaproof.search.implication.direction import DirectionSearch
from rotaproof.search.implication.leave import LeaveCheck
from rotaproof.search.premises import changes_meaning
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.interface import Solver, Steps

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
    polish_all: bool = True,
    so_far: Callable[[Comparison], None] | None = None,
) -> Comparison:
    """Decide whether every rota that meets A meets B, and the other way round, each by a proof or a rota.

    `witnesses` is the most rotas, each of a different kind, to find for each rule that can be broken. They are workable
    where they can be, unless the `smallest` are asked for. With a `demand`, only rolling rotas that cover it are
    compared: those of so many `weeks`, or else for the fewest doctors with which both sides have a rota. `on` gives
    real rotas, of which the result's `impact` says whose verdict and figures differ.

    Without `polish_all`, only the first witness of each direction is made workable, which is much quicker. `so_far` is
    given a draft of the result whenever more of it is known.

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

    def show(draft: Comparison) -> None:
        if so_far:
            so_far(replace(draft, impact=found))

    if demand:
        from rotaproof.queries.staffing import compare_staffed

        most = witnesses if polish_all else 0
        result = compare_staffed(first, second, demand, weeks, most, deadline, progress, show, smtlib=smtlib)
        return replace(result, impact=found)
    search = _ComparisonSearch(first, second, among, deadline, show if so_far else None, polish_all=polish_all)
    search.run(witnesses, smallest=smallest)
    return replace(search.result(smtlib=smtlib), impact=found)


class _ComparisonSearch:
    """Searches both directions at once, in the order in which a report gives them: verdict, rules, and then rotas."""

    def __init__(
        self,
        a: RuleSet,
        b: RuleSet,
        among: Among,
        deadline: Deadline,
        so_far: Callable[[Comparison], None] | None,
        *,
        polish_all: bool,
    ) -> None:
        self._a, self._b, self._wider = a, b, _left_out(a, b, among)
        self._deadline, self._so_far, self._polish_all = deadline, so_far, polish_all
        self._searches = DirectionSearch(a.binding, b.binding, among), DirectionSearch(b.binding, a.binding, among)
        self._leave_checks: dict[DirectionSearch, LeaveCheck] = {}
        self._drafts = {each: Direction(Claim(each.asked), (), (), pending="verdict") for each in self._searches}

    def run(self, witnesses: int, *, smallest: bool) -> None:
        """Search until all is done or the time is up, and pass on a draft after each step."""
        jobs = [
            Steps((partial(self._decide, search), partial(self._settle_rules, search, smallest=smallest)))
            for search in self._searches
        ]
        run_jobs(self._deadline, jobs)
        if self._polish_all:
            refuted = (search for search in self._searches if search.claims.refuted)
            polishing = [partial(each.examples.polish_all, most=witnesses, smallest=smallest) for each in refuted]
            run_jobs(self._deadline.resumed(), polishing)

    def result(self, *, smtlib: bool) -> Comparison:
        """Report all that was settled."""
        for search in self._searches:
            if search not in self._leave_checks:
                self._leave_checks[search] = LeaveCheck(search)
        forward, backward = (
            search.result(label, smtlib=smtlib, in_order_found=not self._polish_all)
            for search, label in zip(self._searches, ("A implies B", "B implies A"), strict=True)
        )
        return self._comparison(forward, backward)

    def _decide(self, search: DirectionSearch, solver: Solver) -> None:
        search.decide(solver)
        check = self._leave_checks[search] = LeaveCheck(search)
        check.run(solver)
        self._publish(search, "rules", with_witnesses=False)

    def _settle_rules(self, search: DirectionSearch, solver: Solver, *, smallest: bool) -> None:
        if search not in self._leave_checks:  # it ran out of time before its verdict
            return
        # A rule's row is printed once, with its rota's figures, so the rows wait if the first rota is about to change.
        rows_must_wait = not self._polish_all and search.examples.first_needs_polish(smallest=smallest)
        if rows_must_wait:
            search.settle_rules(solver)
            search.examples.polish_first(solver, smallest=smallest)
        else:
            self._publish(search, "rules")
            search.settle_rules(solver, on_refuted=partial(self._publish, search, "rules"))
        self._publish(search, "witnesses")

    def _publish(self, search: DirectionSearch, pending: Pending, *, with_witnesses: bool = True) -> None:
        """Take a copy of one direction in the thread that searches it, and show it in the caller's."""
        if self._so_far:
            draft = replace(search.result(in_order_found=True), pending=pending)
            if not with_witnesses:
                draft = replace(draft, witnesses=())
            self._deadline.hand_over(partial(self._show, search, draft))

    def _show(self, search: DirectionSearch, draft: Direction) -> None:
        assert self._so_far
        self._drafts[search] = draft
        self._so_far(self._comparison(*self._drafts.values()))

    def _comparison(self, forward: Direction, backward: Direction) -> Comparison:
        could_matter: list[Extra] = []
        if any(check.could_matter for check in list(self._leave_checks.values())):
            could_matter.append("leave")
        if "on-call" in self._wider:
            could_matter.append("on-call")
        return Comparison(self._a, self._b, forward, backward, self._wider, could_matter=tuple(could_matter))


def _left_out(a: RuleSet, b: RuleSet, among: Among) -> tuple[Extra, ...]:
    """Return which of leave and on-call the search left out, though the rules that differ depend on it."""
    ours, theirs = ({clause for rule in rules.binding for clause in rule.clauses} for rules in (a, b))
    wider: dict[Extra, Among] = {"leave": replace(among, leave=True), "on-call": replace(among, on_call=True)}
    return tuple(name for name, more in wider.items() if changes_meaning(list(ours ^ theirs), among, more))
