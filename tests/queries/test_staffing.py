"""Comparisons in a department, against an enumeration of every rolling rota that gives its cover."""

import random
import re
from collections import Counter
from functools import cache
from itertools import permutations, product
from pathlib import Path

import pytest

from rotaproof import (
    Among,
    Cover,
    Demand,
    InputError,
    Kind,
    Rota,
    ShiftType,
    check,
    compare,
    generate,
    load_rules,
    parse_rules,
    read_demand,
)
from rotaproof.encoding.rotas.rolling import RollingRota
from rotaproof.evaluation import Evaluator
from rotaproof.report.wording import comparisons
from rotaproof.results.planning import Need
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.planning.requirements import Requirements, for_every_doctor
from rotaproof.search.staffing.direction import StaffedSearch
from rotaproof.search.staffing.rotas import NoRota, StaffedRotas
from rotaproof.search.witnesses.spaces import MONDAY
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.factory import FormulaFactory

ROOT = Path(__file__).parents[2]
WEEKS = 3
MENU = (ShiftType("Day", 9 * HOUR, 8 * HOUR), ShiftType("Night", 20 * HOUR, 12 * HOUR))
NONE, ONE = Cover(0, 0), Cover(1, 1)
DEMAND = Demand(MENU, ((ONE, Cover(0, 1), NONE, NONE, NONE, NONE, NONE), (ONE, NONE, NONE, NONE, NONE, ONE, ONE)))
RULES = parse_rules("""format 1
term night: shift where time within 23:00 to 06:00 >= 3h
rule two-days  every run of duty: days <= 2
rule three-days  every run of duty: days <= 3
rule one-night  every run of night: count <= 1
rule no-single  every run of night: count >= 2
rule rest  every gap between shifts: length >= 11h
rule long-rest  every gap between shifts: length >= 14h
rule rolling  every window of 72h: work <= 30h
rule fortnight  every block of 14d from Monday: work <= 36h
rule weekends  whole rota: weekends worked <= weekends / 2
rule average  whole rota: work / weeks <= 15h
rule idle  every gap between shifts: length <= 12d
""")
NAMES = [rule.name for rule in RULES.rules]


def covers(rota, demand=DEMAND):
    counts = Counter((entry.label, entry.start // DAY % 7) for entry in rota.entries)
    cells = zip(demand.shifts, demand.cover, strict=True)
    return all(cover.allows(counts[shift.name, day]) for shift, week in cells for day, cover in enumerate(week))


def each_doctors(rota):
    for week in range(rota.length // DAY // 7):
        entries = (each.moved(-7 * week * DAY) for each in rota.turns(0, 1))
        yield Rota("", rota.start, rota.end, tuple(e for e in entries if rota.start <= e.start < rota.end), True)


@cache
def departments():
    """For each rota that gives the cover, the rules that every doctor meets."""
    columns = [
        [
            column
            for column in product((None, *MENU), repeat=WEEKS)
            if all(week[day].allows(column.count(shift)) for shift, week in zip(MENU, DEMAND.cover, strict=True))
        ]
        for day in range(7)
    ]
    met = {}
    for chosen in product(*columns):
        days = (
            (MONDAY + 7 * week + day, shift) for day, column in enumerate(chosen) for week, shift in enumerate(column)
        )
        rota = Rota("", MONDAY * DAY, (MONDAY + 7 * WEEKS) * DAY, tuple(s.on(day) for day, s in days if s), True)
        evaluator = Evaluator(rota)
        met[rota] = {rule.name for rule in RULES.rules if evaluator.meets(rule.clauses)}
    return [set.intersection(*map(met.get, each_doctors(rota))) for rota in met]


def can_break(meets, breaks):
    return any(meets in met and breaks not in met for met in departments())


@pytest.mark.parametrize("rule", RULES.rules, ids=NAMES)
def test_a_search_day_by_day_finds_none_just_when_there_is_none(solver, rule):
    needs = tuple(Need(s, day, c) for s, week in zip(MENU, DEMAND.cover, strict=True) for day, c in enumerate(week))
    rolling = RollingRota(FormulaFactory(), MENU, WEEKS, MONDAY)
    rotas = StaffedRotas(solver, rolling, Requirements((for_every_doctor(rule),), needs))
    found = {each.name: not isinstance(rotas.day_by_day(each.clauses, 10**7), NoRota) for each in RULES.rules}
    assert found == {name: can_break(rule.name, name) for name in NAMES}


@pytest.mark.parametrize("seed", range(8))
def test_verdicts_match_the_enumeration_and_witnesses_replay(seed):
    a, b = random.Random(seed).choice(list(permutations(NAMES, 2)))
    result = compare(RULES.adjusted(f"only={a}"), RULES.adjusted(f"only={b}"), demand=DEMAND, weeks=WEEKS)
    for found, meets, breaks in ((result.a_implies_b, a, b), (result.b_implies_a, b, a)):
        assert found.status == ("refuted" if can_break(meets, breaks) else "bounded")
        assert found.understaffed == all(meets not in met for met in departments())
        for witness in found.witnesses:
            assert witness.grade == "staffed" and covers(witness.rota)
            assert check(list(each_doctors(witness.rota)), RULES.adjusted(f"only={meets}")).verdict == "compliant"
            assert check(witness.rota, RULES.adjusted(f"only={breaks}")).verdict == "breach"


# In two weeks there are three days of 8h, and two on-calls of 24h with 2h of work in each: 28h of work in 72h of duty.
ON_CALL_DEMAND = Demand(
    (MENU[0], ShiftType("Call", 9 * HOUR, DAY, Kind.ON_CALL, 2 * HOUR)),
    ((ONE, ONE, ONE, NONE, NONE, NONE, NONE), (NONE, NONE, NONE, ONE, NONE, ONE, NONE)),
)


@pytest.mark.parametrize(
    ("clauses", "always_met"),
    [
        ("whole rota as worked: work / weeks >= 20h", False),
        ("whole rota as worked: work / weeks <= 14h", True),
        ("whole rota as worked: duty / weeks < 14h", False),
        ("whole rota as worked: count of shifts >= 5", True),
        ("whole rota as worked: count of shifts <= 4", False),
        ("whole rota where rota length > 1d: duty >= 72h whole rota as worked where rota repeats: duty <= 28h", True),
        ("whole rota where rota length > 1d: duty >= 72h whole rota as worked where rota repeats: duty >= 29h", False),
        ("every block of 14d as worked: duty <= 28h", True),
        ("every block of 14d as worked: duty >= 29h", False),
        ("every shift as worked: length <= 8h", True),
        ("every shift as worked: length >= 3h", False),
    ],
)
def test_a_department_is_judged_as_worked_where_the_rule_says_so(clauses, always_met):
    lax, rules = (parse_rules(f"format 2 rule hours {each}") for each in ("every shift: length <= 13h", clauses))
    result = compare(lax, rules, demand=ON_CALL_DEMAND, weeks=2)
    assert result.a_implies_b.status == ("bounded" if always_met else "refuted")
    assert result.b_implies_a.understaffed is not always_met
    assert (generate(ON_CALL_DEMAND, rules, weeks=2, first=True).status == "impossible") is not always_met


def test_without_weeks_it_is_searched_at_the_larger_of_the_fewest_doctors():
    result = compare(RULES.adjusted("only=average"), RULES.adjusted("only=three-days"), demand=DEMAND)
    assert (
        comparisons.doctors_needed(result)
        == "To give this cover, the first proposal needs 3 doctors, and the second proposal needs 2 doctors."
    )
    assert result.a_implies_b.scope.doctors == 3


def test_a_side_that_cannot_be_staffed_is_said_to_be():
    result = compare(RULES.adjusted("only=average"), RULES.adjusted("only=three-days"), demand=DEMAND, weeks=2)
    assert (result.relation, result.a_implies_b.understaffed) == ("stricter", True)
    assert "no rota meets the first" in comparisons.answer(result).text


def test_no_time_proves_nothing():
    result = compare(RULES, RULES, demand=DEMAND, weeks=WEEKS, timeout=0.001)
    assert (result.a_implies_b.status, result.a_implies_b.understaffed) == ("undecided", False)


@pytest.mark.parametrize(
    "options",
    [{"demand": None, "weeks": 3}, {"weeks": 0}, {"weeks": 201}, {"smallest": True}, {"among": Among(leave=True)}],
)
def test_senseless_options_are_refused(options):
    with pytest.raises(InputError):
        compare(RULES, RULES, **{"demand": DEMAND, **options})


def staffed_findings():
    lines = (ROOT / "docs/findings.md").read_text("utf-8").splitlines()
    cells = ([re.findall("`(.*?)`", cell) for cell in line.split("|")[2:6]] for line in lines if line.startswith("| "))
    return [pytest.param(*row, id=row[0][0]) for row in cells if row[0]]


@pytest.mark.thorough
@pytest.mark.parametrize(("meets", "breaks", "broken", "unbreakable"), staffed_findings())
def test_the_findings_in_a_department(meets, breaks, broken, unbreakable):
    sides = (load_rules(*spec).binding for spec in (meets, breaks))
    search = StaffedSearch(*sides, read_demand(ROOT / "examples/demand.csv"), 8)
    run_jobs(Deadline(120), [search.run])
    found = {each.rule: each.status for each in search.result("").findings if not each.shared}
    assert found == dict.fromkeys(broken, "refuted") | dict.fromkeys(unbreakable, "bounded")


@pytest.mark.thorough
def test_in_a_department_the_formal_rule_implies_the_customary_one():
    menu = (ShiftType("Night", 20 * HOUR, 750), ShiftType("Long", 8 * HOUR, 750), ShiftType("Day", 8 * HOUR, 9 * HOUR))
    demand = Demand(menu, ((ONE,) * 7, (ONE,) * 7, (Cover(3, None),) * 5 + (NONE,) * 2))
    result = compare("new-deal", "new-deal:consecutive-days=customary", demand=demand, weeks=10, witnesses=2)
    assert (result.relation, result.a_implies_b.status) == ("stricter", "bounded")
    assert [covers(each.rota, demand) for each in result.b_implies_a.witnesses] == [True, True]
