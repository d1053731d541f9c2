"""Finds the fewest changes that make a rota comply."""

from collections.abc import Iterable, Sequence
from datetime import date

from rotaproof.checking.department import DepartmentRota
from rotaproof.checking.judging import judge
from rotaproof.encoding.rotas.department import Department
from rotaproof.encoding.rotas.edited import FURTHEST_DAYS, SLIDE
from rotaproof.errors import InputError, InternalError
from rotaproof.language import Rules, load_rules
from rotaproof.progress import Progress
from rotaproof.results.planning import PlanStatus, Repair
from rotaproof.rota import Rota
from rotaproof.rota.people import NO_FACTS
from rotaproof.rota.times import DAY, format_duration, to_minute
from rotaproof.search.planning.department_repair import HandoverSearch, PatientDeadline
from rotaproof.search.planning.repair_search import EditSearch, changed_cells
from rotaproof.search.planning.standard import Standard
from rotaproof.solver.back_ends import run_jobs

_EDITS = (
    f"a duty may be dropped, shortened, moved by up to {format_duration(SLIDE)} while still starting on the same day, "
    f"or moved to a free day up to {FURTHEST_DAYS} days away that the file covers. Separate duties stay separate, and "
    "duties on the same day stay in the same order"
)
_SWAPS = (
    "any duty may go to anyone who is not on leave. Nobody is given two duties that overlap, or two shifts that are "
    "back to back or start on the same day, unless someone already works that pair"
)


def repair(
    rotas: Rota | Iterable[Rota],
    rules: Rules,
    *,
    pinned: Iterable[date] = (),
    fair: bool = False,
    every_reading: bool = False,
    timeout: float = 60,
    progress: Progress | None = None,
    smtlib: bool = False,
) -> Repair:
    """Find the fewest changes that make the rotas comply, or prove that no allowed changes will.

    One person's duties are moved, shortened or dropped. Those of several people change hands, and keep their times.
    Leave never changes, and nor does any duty on a `pinned` date. With `fair`, several people exchange duties, so that
    nobody's hours move by more than a shift. It makes no difference to one person.
    """
    department = DepartmentRota.of(rotas, load_rules(rules), every_reading=every_reading)
    people = department.rotas
    pinned_days = _pinned_days(people, pinned)
    if any(rota.repeats for rota in people) and len({(r.start, r.end, r.repeats) for r in people}) > 1:
        raise InputError("shifts can be swapped between repeating rotas only if all have the same cycle")
    deadline = PatientDeadline(timeout, progress)
    swaps = len(people) > 1
    fair = fair and swaps
    scope = _SWAPS if swaps else _EDITS
    if pinned_days:
        scope += ". Pinned dates stay as they are"
    if any(rota.facts.group or rota.facts.days != NO_FACTS.days for rota in people):
        scope += ". Nobody is given duty outside their working days or their group"
    if fair:
        scope += ". Nobody's total hours change by more than the length of the longest shift"
    before = judge(department, progress)
    if before.verdict == "compliant":
        return Repair("optimal", swaps, scope, before, before, (), 0, fair=fair)

    standard = Standard(every_reading, department.rules.zone)
    own = [standard.rules_for(department.personal.of(rota).binding, rota) for rota in people]
    search: HandoverSearch | EditSearch
    if swaps:
        search = HandoverSearch(Department(people, pinned_days, fair), own, standard, deadline, smtlib)
    else:
        search = EditSearch(people[0], own[0], standard, pinned_days, deadline, smtlib)
    run_jobs(deadline, [search.run])
    queries = tuple(search.queries)
    if search.best is None:
        status: PlanStatus = "impossible" if search.impossible else "undecided"
        stuck_at = search.stuck_on[0] * DAY if search.impossible and search.stuck_on else None
        return Repair(status, swaps, scope, before, None, (), search.at_least, queries, search.clash, fair, stuck_at)
    changes = tuple(each.change for each in search.best)
    after = judge(department.with_changes(changed_cells(people, search.best)))
    if after.verdict != "compliant" or search.impossible or len(changes) < search.at_least:
        raise InternalError("a repair is not what the search for it promised")
    status = "optimal" if len(changes) == search.at_least else "found"
    return Repair(status, swaps, scope, before, after, changes, search.at_least, queries, fair=fair)


def _pinned_days(people: Sequence[Rota], pinned: Iterable[date]) -> set[int]:
    days = {to_minute(each) // DAY: each for each in pinned}
    for day, written in days.items():
        if not any(rota.start // DAY <= day <= (rota.end - 1) // DAY for rota in people):
            raise InputError(f"the pinned date {written} is outside the rota's period")
    return set(days)
