"""Generates a rolling rota that gives the cover and complies, or explains why there is none."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import count, islice
from statistics import mode

from rotaproof.checking.department import DepartmentRota
from rotaproof.checking.judging import judge
from rotaproof.checking.personal_rules import PersonalRules
from rotaproof.encoding.rotas.rolling import OFF
from rotaproof.errors import InputError, InternalError
from rotaproof.language import Rules, RuleSet, load_rules
from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.phrases import counted
from rotaproof.progress import Progress
from rotaproof.readers import RotaFile
from rotaproof.readers.cover import as_demand
from rotaproof.results.planning import Blemishes, Generation
from rotaproof.rota import Rota
from rotaproof.rota.demand import Demand
from rotaproof.rota.people import AS_SAVED, NO_FACTS, Facts, PersonalSetting
from rotaproof.rota.times import DAY, WEEK, to_minute
from rotaproof.search.implication.monotonicity import only_loosens
from rotaproof.search.planning.cycle_lengths import CycleSearch
from rotaproof.search.planning.requirements import Doctor, Requirements, for_every_doctor, keeps_to_own_days, needs_of
from rotaproof.search.planning.standard import Standard
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline

MAX_WEEKS = 200
MAX_DATED_DAYS = 2 * 366
DEFAULT_START = date(2026, 1, 5)  # fixed, so that the same question always gives the same file
_SCOPE = (
    "rolling rotas in which each doctor starts at most one of the table's shifts a day, with no overlaps and no leave"
)
_DATED_SCOPE = (
    ". The whole cycle must comply, and so must each doctor's own rota between the two dates, assuming no duty before "
    "or after them. Each doctor starts a week further into the cycle than the last, in the order given"
)


def generate(
    demand: Demand | RotaFile,
    rules: Rules,
    *,
    weeks: int | None = None,
    fewest: bool = False,
    start: date = DEFAULT_START,
    end: date | None = None,
    people: Mapping[str, Facts] | None = None,
    first: bool = False,
    every_reading: bool = False,
    timeout: float = 60,
    progress: Progress | None = None,
    smtlib: bool = False,
) -> Generation:
    """Find a rolling rota of so many `weeks`, for as many doctors, who each begin on a different week.

    With `fewest`, it is the shortest cycle that there is, and `weeks` is the longest to try. With `end`, the last day,
    it is laid out for each doctor, under any name, limits and days that `people` gives. With `first`, any rota will do,
    and no time is spent on improving it. A rota file can stand for the `demand`, which is then its usual cover.
    """
    demand, ruleset, people = as_demand(demand), load_rules(rules), people or {}
    if not 1900 <= start.year < 2190:
        raise InputError(f"a rolling rota must start in the years 1900 to 2189, not on {start}")
    if people and not end:
        raise InputError("people can be named only on a dated rota", detail="Give the rota's first and last days.")
    lengths = _lengths(demand, weeks, fewest, len(people))
    department, standard = DepartmentRota((), ruleset, every_reading), Standard(every_reading, ruleset.zone)
    blanks = _blank_rotas(people, lengths[-1], start, end) if end else []
    doctors = tuple(
        Doctor(week, blank, standard.rules_for(department.personal.of(blank).binding, blank))
        for week, blank in enumerate(blanks)
    )
    shared = _shared_facts(blanks, department.personal)
    cycle = Rota("", to_minute(start), to_minute(start) + WEEK, (), repeats=True, facts=shared)
    cycle_rules = department.personal.of(cycle)
    binding = standard.rules_for(cycle_rules.binding, cycle)
    if not every_reading:  # otherwise the blocks have been tried from every day already
        binding = tuple(for_every_doctor(rule, start.weekday()) for rule in binding)
    needs = needs_of(demand)
    requirements = Requirements(binding, needs, doctors, standard)
    search = CycleSearch(demand, requirements, to_minute(start) // DAY, lengths, smtlib, first)
    run_jobs(Deadline(timeout, progress), [search.run])

    unsettled = min(search.open, default=lengths[-1])
    scope = _SCOPE + _DATED_SCOPE if end else _SCOPE
    result = Generation("undecided", ruleset, demand, unsettled, scope, every_reading, fewest)
    result = replace(result, queries=tuple(search.queries), people=tuple(people), cycle_rules=cycle_rules)
    if search.best is None:
        if search.open:
            return result
        return replace(result, status="impossible", clash=search.clash)
    rolling, pattern = search.best
    grid = tuple(
        tuple(None if choice == OFF else demand.shifts[choice] for choice in pattern[day : day + 7])
        for day in range(0, len(pattern), 7)
    )
    checked = judge(department.with_rotas([replace(rolling.rota(pattern), facts=cycle.facts, assumed=AS_SAVED)]))
    checked = replace(checked, warnings=())  # they are about people, and so go with the dated rotas
    rotas = [rolling.dated(pattern, week, blank) for week, blank, _ in doctors[: len(grid)]]
    dated = judge(department.with_rotas(rotas)) if rotas else None
    covered = all(cover.allows(sum(week[day] == shift for week in grid)) for shift, day, cover in needs)
    complies = checked.verdict == (dated or checked).verdict == "compliant" and all(map(keeps_to_own_days, rotas))
    if not (complies and covered):
        raise InternalError("the rota that Z3 found breaks a rule, or does not give the cover")
    blemishes = Blemishes(*rolling.blemishes_of(pattern))
    if fewest:
        optimal = all(length > rolling.weeks for length in search.open)
    else:
        optimal = search.has_fewest_blemishes or not any(blemishes)
    result = replace(result, weeks=rolling.weeks, grid=grid, check=checked, dated=dated, blemishes=blemishes)
    return replace(result, status="optimal" if optimal else "found")


def _shared_facts(doctors: Sequence[Rota], personal: PersonalRules) -> Facts:
    """Return the limits that hold for the cycle in place of the rules' own, because no doctor is held to those.

    Each doctor's own rota is held to their own limits, so the cycle has the loosest that there is.
    """

    def rules_with(settings: Mapping[str, PersonalSetting]) -> RuleSet:
        return personal.of(replace(doctors[0], facts=Facts(tuple(settings.values()))))

    given: dict[str, list[PersonalSetting]] = {}
    for setting in sorted(each for doctor in doctors for each in doctor.facts.settings):
        given.setdefault(setting.name, []).append(setting)
    given = {name: own for name, own in given.items() if len(own) == len(doctors)}
    shared = {}
    for name, own in given.items():  # the commonest value stands unless another is plainly looser
        commonest = mode(each.value for each in own)
        shared[name] = next(each for each in own if each.value == commonest)
    # One setting may matter only beside another, so each is tried with the rest in force.
    for name, own in given.items():
        for other in {each.value: each for each in own}.values():
            if only_loosens(rules_with(shared), rules_with(shared | {name: other})):
                shared[name] = other
        without = {key: each for key, each in shared.items() if key != name}
        with_it, without_it = rules_with(shared), rules_with(without)
        if only_loosens(with_it, without_it) and not only_loosens(without_it, with_it):
            shared = without
    # A shared reading, without the limits that ease it for each doctor, could be stricter than anybody's own rules.
    if shared and not any(only_loosens(personal.of(doctor), rules_with(shared)) for doctor in doctors):
        shared = {name: each for name, each in shared.items() if only_loosens(rules_with({}), rules_with({name: each}))}
    return Facts(tuple(shared.values()))


def _lengths(demand: Demand, weeks: int | None, fewest: bool, named: int) -> range:
    """Return the lengths of cycle to try, in weeks, or raise InputError if the arguments conflict."""
    if named and fewest:
        raise InputError("the people who are named fix the number of doctors, so you cannot also ask for the fewest")
    if weeks is None and not (fewest or named):
        advice = ByMedium(
            terminal="Give --weeks N, with one week for each doctor, or use --fewest to find the fewest doctors.",
            page=Message("Fill in ", Setting.WEEKS, "."),
        )
        raise InputError("the number of weeks is missing", detail=Message(advice))
    busiest = max(sum(cover.least for cover in day) for day in zip(*demand.cover, strict=True))
    if weeks is None:
        weeks = named or min(MAX_WEEKS, 4 * busiest + 8)
    if not 1 <= weeks <= MAX_WEEKS:
        raise InputError(f"a rolling rota must have from 1 to {MAX_WEEKS} weeks, not {weeks}")
    if named > weeks:
        raise InputError(f"{named:,} people are named, and the cycle has places for only {counted(weeks, 'doctor')}")
    shortest = max(1, min(busiest, weeks)) if fewest else weeks
    return range(shortest, weeks + 1)


def _blank_rotas(people: Mapping[str, Facts], doctors: int, start: date, end: date) -> list[Rota]:
    """Return an empty dated rota for each doctor. Those who have no name come last, and are numbered."""
    if end < start:
        raise InputError(f"the last day, {end}, is before the first, {start}")
    if (end - start).days >= MAX_DATED_DAYS:
        raise InputError(f"a dated rota may last up to {MAX_DATED_DAYS} days, and {start} to {end} is longer")
    taken = {name.lower() for name in people}
    numbered = (name for number in count(len(people) + 1) if (name := f"Doctor {number}").lower() not in taken)
    names = [*people, *islice(numbered, doctors - len(people))]
    period = to_minute(start), to_minute(end) + DAY
    return [Rota(name, *period, (), facts=people.get(name, NO_FACTS), assumed=AS_SAVED) for name in names]
