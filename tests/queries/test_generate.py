import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import combinations, product

import pytest

from rotaproof import (
    Cover,
    Demand,
    InputError,
    Kind,
    ShiftType,
    check,
    generate,
    parse_people,
    parse_rules,
    read_demand,
)
from rotaproof.evaluation import Evaluator
from rotaproof.report.wording.new_rotas import clash_lines
from rotaproof.rota.people import Facts
from rotaproof.rota.times import DAY, HOUR, to_minute
from rotaproof.search.planning import cycle_lengths, rolling
from tests.support.rotas import at, opened_later, rota, shifts
from tests.support.rules import england_with_10h_in_doubt

DAY_SHIFT, NIGHT = ShiftType("Day", 8 * HOUR, 10 * HOUR), ShiftType("Night", 20 * HOUR, 12 * HOUR)
WEDNESDAY = date(2026, 8, 5)


def demand(*rows):
    """From shifts, each with a number of doctors or a Cover for each weekday."""
    cover = tuple(tuple(each if isinstance(each, Cover) else Cover(each, each) for each in week) for _, week in rows)
    return Demand(tuple(each for each, _ in rows), cover)


def test_the_example(pytestconfig):
    table = read_demand(pytestconfig.rootpath / "examples/demand.csv")
    result = generate(table, "england", weeks=8, start=date(2026, 2, 2))
    assert (result.status, result.blemishes) == ("optimal", (0, 0, 0))
    assert (result.rota.repeats, result.rota.start, len(result.grid)) == (True, to_minute(date(2026, 2, 2)), 8)
    assert check(result.rota, "england").verdict == "compliant"
    for each, week in zip(table.shifts, table.cover, strict=True):
        assert all(cover.allows([row[day] for row in result.grid].count(each)) for day, cover in enumerate(week))


def test_the_same_question_gives_the_same_rota():
    table = demand((NIGHT, [1] * 7), (DAY_SHIFT, [1] * 7))
    assert generate(table, "england:only=rest", weeks=4).rota == generate(table, "england:only=rest", weeks=4).rota


def test_every_reading():
    rules = england_with_10h_in_doubt().adjusted("max-average=56h")
    table = demand((DAY_SHIFT, [1, 1, 1, 1, 1, 0, 0]))
    assert generate(table, rules, weeks=1).status == "optimal"
    result = generate(table, rules, weeks=1, every_reading=True)
    assert (result.status, result.clash.rules, len(result.clash.needs)) == ("impossible", ("long-shifts",), 5)


def test_on_call():
    call = ShiftType("Call", 9 * HOUR, 24 * HOUR, Kind.ON_CALL, 4 * HOUR)
    result = generate(demand((call, [1] * 7)), "england:only=weekends+on-call-consecutive", fewest=True)
    assert (result.status, result.weeks) == (
        "optimal",
        4,
    )  # Friday's runs into the weekend, and Saturday may not follow
    assert {entry.work for entry in result.rota.entries} == {4 * HOUR}


def test_a_clash_of_demands_alone():
    result = generate(demand((DAY_SHIFT, [2, 0, 0, 0, 0, 0, 0]), (NIGHT, [1] + [0] * 6)), "england", weeks=2)
    assert (result.clash.rules, result.clash.minimal) == ((), True)
    assert [(need.shift, need.weekday) for need in result.clash.needs] == [(DAY_SHIFT, 0), (NIGHT, 0)]


def test_no_number_of_doctors_will_do():
    result = generate(demand((ShiftType("Long", 0, 14 * HOUR), [1] * 7)), "england", fewest=True, weeks=5)
    assert (result.status, result.weeks, result.clash.rules) == ("impossible", 5, ("shift-length",))


def small_problem(rng):
    rules = parse_rules(
        "format 1\n"
        f"rule runs every run of shifts: days >= {rng.randint(1, 3)} and days <= {rng.randint(3, 5)}\n"
        f"rule gaps every shift: days to next shift != {rng.choice([2, 3, 4])}\n"
        f"rule hours every window of {rng.choice([100, 168, 300])}h: work <= {rng.choice([40, 60, 80])}h\n"
        f"rule blocks every block of {rng.choice([4, 7, 14])}d: count of shifts <= {rng.randint(3, 7)}\n"
    )
    week = [rng.choice([Cover(1, 1)] * 4 + [Cover(0, 0), Cover(2, 2), Cover(0, 1), Cover(1, None)]) for _ in range(7)]
    return rules, week


def worked_days(week, weeks):
    """Every way to give each weekday its cover."""
    options = [
        [
            [7 * at + day for at in chosen]
            for n in range(weeks + 1)
            if cover.allows(n)
            for chosen in combinations(range(weeks), n)
        ]
        for day, cover in enumerate(week)
    ]
    return (frozenset(day for days in each for day in days) for each in product(*options))


def blemishes(days, length):
    split = sum((day in days) != (day + 1 in days) for day in range(5, length, 7))
    return 0, split, sum(day not in days and {(day - 1) % length, (day + 1) % length} <= days for day in range(length))


@pytest.mark.parametrize("seed", range(12))
def test_against_brute_force(seed, monkeypatch):
    if seed % 4 == 3:
        monkeypatch.setattr(rolling, "_MODEST_EFFORT", 1)  # the search day by day gives up, so counting is tried
    rules, week = small_problem(random.Random(seed))

    @cache
    def evaluator(days, weeks):
        return Evaluator(rota(shifts(days, "08:00", "10h"), days=7 * weeks, repeats=True))

    def rotas(names, cover, weeks=2):
        clauses = [clause for rule in rules.rules if rule.name in names for clause in rule.clauses]
        return (days for days in worked_days(cover, weeks) if evaluator(days, weeks).meets(clauses))

    def exists(*args):
        return next(rotas(*args), None) is not None

    names = [rule.name for rule in rules.rules]
    result = generate(demand((DAY_SHIFT, week)), rules, weeks=2)
    if kindest := min((blemishes(days, 14) for days in rotas(names, week)), default=None):
        assert (result.status, result.blemishes) == ("optimal", kindest)
        shortest = generate(demand((DAY_SHIFT, week)), rules, fewest=True)
        assert (shortest.status, shortest.weeks) == ("optimal", 1 if exists(names, week, 1) else 2)
        return
    assert (result.status, result.clash.minimal) == ("impossible", True)
    clashing, needed = set(result.clash.rules), {need.weekday for need in result.clash.needs}

    def only(days):
        return [cover if day in days else Cover(0, None) for day, cover in enumerate(week)]

    assert not exists(clashing, only(needed))
    assert all(exists(clashing - {name}, only(needed)) for name in clashing)
    assert all(exists(clashing, only(needed - {day})) for day in needed)


def test_nights_come_in_blocks():
    result = generate(demand((NIGHT, [1] * 7)), "england", weeks=4)
    assert result.blemishes == (0, 0, 0)
    assert generate(demand((NIGHT, [1, 0, 1, 0, 0, 1, 0])), "wtr", weeks=3).blemishes == (3, 1, 0)


def test_running_out_of_time_is_no_answer():
    result = generate(demand((NIGHT, [1] * 7)), "england", weeks=4, timeout=0.001)
    assert (result.status, result.rota, result.clash) == ("undecided", None, None)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "weeks is missing"),
        ({"weeks": 0}, "not 0"),
        ({"weeks": 201}, "not 201"),
        ({"weeks": 4, "end": date(2026, 1, 4)}, "is before the first"),
        ({"weeks": 4, "end": date(2029, 1, 4)}, "up to 732 days"),
        ({"people": {"A": Facts()}}, "only on a dated rota"),
        ({"people": {"A": Facts(), "B": Facts()}, "weeks": 1, "end": date(2026, 2, 1)}, "places for only 1 doctor"),
        ({"people": {"A": Facts()}, "fewest": True, "end": date(2026, 2, 1)}, "fix the number"),
    ],
)
def test_senseless_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        generate(demand((NIGHT, [1] * 7)), "england", **options)


@pytest.mark.parametrize(
    ("block", "start"),
    [("14d from Monday", date(2026, 2, 2)), ("14d", WEDNESDAY), ("7d", WEDNESDAY), ("7d from Monday", WEDNESDAY)],
)
def test_a_fixed_block_is_met_whichever_week_a_doctor_starts_on(block, start):
    rules = parse_rules(f"rule fortnight every block of {block}: duty <= {70 if '14' in block else 40}h")
    cycle = generate(demand((DAY_SHIFT, [2] * 7)), rules, weeks=4, start=start).rota
    assert cycle.start == to_minute(start)
    assert {check(opened_later(cycle, 7 * week), rules).verdict for week in range(4)} == {"compliant"}


def test_dated_rotas_give_each_day_its_cover_and_follow_the_grid():
    table = demand((NIGHT, [1] * 7), (DAY_SHIFT, [2, 1, 1, 1, 0, 0, 0]))
    people = parse_people("person\nDoctor 3\nSlot B")
    result = generate(table, "england", weeks=4, start=WEDNESDAY, end=date(2026, 9, 10), people=people)
    assert [each.person for each in result.rotas] == ["Doctor 3", "Slot B", "Doctor 4", "Doctor 5"]
    first, days = to_minute(WEDNESDAY) // DAY, 37
    assert {(each.start, each.length, each.repeats) for each in result.rotas} == {(first * DAY, days * DAY, False)}
    worked = Counter(entry for each in result.rotas for entry in each.entries)
    for shift, week in zip(table.shifts, table.cover, strict=True):
        assert all(week[day % 7].allows(worked[shift.on(day)]) for day in range(first, first + days))
    for week, each in enumerate(result.rotas):
        cells = [result.grid[(week + (day + 2) // 7) % 4][(day + 2) % 7] for day in range(days)]
        assert each.entries == tuple(shift.on(day) for day, shift in enumerate(cells, first) if shift)


@pytest.mark.parametrize("seed", range(10))
def test_dated_rotas_against_brute_force(seed):
    """Part of a cycle can break an average that the whole meets, and a doctor's own days can rule out any cycle."""
    rng = random.Random(seed)
    rules = parse_rules(
        f"format 1\nlet most = {rng.choice([38, 40, 44])}h\nrule average whole rota: work / weeks <= most\n"
        f"rule runs every run of shifts: days >= {rng.randint(1, 2)}"
    )
    start, length, week = date(2026, 2, 2) + timedelta(opens := rng.randrange(7)), rng.randint(3, 20), [Cover(1, 1)] * 7
    own_days, own_most = rng.choice([range(7), range(7), range(5)]), rng.choice(["", "32h", "60h"])
    people = parse_people(f"person,days,most\nA,,\nB,Mon-{'Sun' if 6 in own_days else 'Fri'},{own_most}")
    own_rules = rules.adjusted(f"most={own_most}") if own_most else rules

    def suits(cycle, week, its_rules, allowed):
        days = [day for day in range(opens, opens + length) if (day + 7 * week) % 14 in cycle]
        dated = replace(rota(shifts(days, "08:00", "10h")), start=at(opens), end=at(opens + length))
        return all(day % 7 in allowed for day in days) and check(dated, its_rules).verdict == "compliant"

    fitting = [
        cycle
        for cycle in worked_days(week, 2)
        if suits(cycle, 1, own_rules, own_days) and suits(cycle, 0, rules, range(7))
        if check(rota(shifts(cycle, "08:00", "10h"), days=14, repeats=True), rules).verdict == "compliant"
    ]
    result = generate(demand((DAY_SHIFT, week)), rules, start=start, end=start + timedelta(length - 1), people=people)
    if fitting:
        assert (result.status, result.blemishes) == ("optimal", min(blemishes(cycle, 14) for cycle in fitting))
        assert frozenset(day for day in range(14) if result.grid[day // 7][day % 7]) in fitting
    else:
        assert (result.status, result.clash.minimal, bool(result.clash.doctors)) == ("impossible", True, True)


def test_weekends_and_heavy_weeks_are_spread():
    table = demand((NIGHT, [1] * 7), (DAY_SHIFT, [3, 3, 3, 3, 3, 1, 1]))
    grid = generate(table, "england:only=rest+nights", weeks=6).grid
    assert "".join("-W"[any(week[5:])] for week in grid) in "W--W--W--"
    hours = [sum(shift.length for shift in week if shift) / HOUR for week in grid]
    assert max(hours[week] + hours[week - 1] for week in range(6)) < 2 * sum(hours) / 6 + 12


def test_the_first_rota_of_a_long_cycle_needs_no_formula_as_long(monkeypatch):
    monkeypatch.setattr(cycle_lengths, "RollingSearch", None)
    rules = parse_rules("format 1\nrule blocks every run of shifts: days >= 3 and days <= 5\n")
    result = generate(demand((DAY_SHIFT, [93, 93, 93, 93, 93, 75, 60])), rules, weeks=120, first=True)
    assert (len(result.rota.entries), result.check.verdict) == (600, "compliant")


def test_what_a_miniature_cycle_forbids_is_no_proof():
    rules = parse_rules("format 1\nrule apart every shift: days to next shift > 14")
    table = demand((DAY_SHIFT, [1, 0, 0, 0, 0, 0, 0]))
    assert generate(table, rules, weeks=3, first=True).rota
    assert generate(table, rules, weeks=2, first=True).clash.rules == ("apart",)


def for_people(days_a_week, *limits):
    """Two doctors share so many days of 10h, which are never more than two a day."""
    cover = [2] * (days_a_week - 7) + [1] * (14 - days_a_week)
    people = parse_people("person,max-average\n" + "".join(f"Doctor {n},{own}\n" for n, own in enumerate(limits)))
    dates = {"start": date(2026, 2, 2), "end": date(2026, 2, 8)}
    return generate(demand((DAY_SHIFT, cover)), "england:only=average", people=people, first=True, **dates)


@pytest.mark.parametrize(
    ("days", "limits", "exists"),
    [
        (10, ("56h", "56h"), True),
        (10, ("56h", ""), False),
        (11, ("50h", "60h"), True),
        (11, ("60h", "50h"), True),
        (9, ("40h", "56h"), True),
    ],
)
def test_the_cycle_is_held_to_the_loosest_limit_if_everybody_has_their_own(days, limits, exists):
    assert (for_people(days, *limits).status != "impossible") is exists


def test_a_clash_names_the_limit_that_the_people_have():
    too_few = for_people(12, "56h", "56h")
    assert "At most 56h" in clash_lines(too_few, too_few.clash)[0]


def test_a_limit_that_matters_only_under_a_shared_reading_holds_for_the_cycle_too():
    people = parse_people("person,average,leave-allowance\nA,prospective-cover,10\nB,prospective-cover,10")
    table = demand((ShiftType("Day", 8 * HOUR, 9 * HOUR + 30), [2] * 5 + [0, 0]))
    result = generate(table, "england", people=people, start=date(2026, 2, 2), end=date(2026, 3, 1), first=True)
    assert result.dated.verdict == "compliant"


def test_a_shared_reading_does_not_make_the_cycle_stricter_than_every_doctors_rules():
    people = parse_people(
        "person,average,leave-allowance,max-average\nA,prospective-cover,10,\nB,prospective-cover,,56h"
    )
    table = demand((ShiftType("Day", 8 * HOUR, 9 * HOUR + 30), [2] * 5 + [0, 0]))
    result = generate(table, "england", people=people, start=date(2026, 2, 2), end=date(2026, 3, 1), first=True)
    assert result.dated.verdict == "compliant"
