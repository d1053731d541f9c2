"""Which repair a department is given, when several would do."""

import random
import time
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import pairwise, product

import pytest

from rotaproof import check, load_rules, parse_people, repair
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.planning import department_repair
from rotaproof.search.planning.local_search import LocalSearch
from tests.support.rotas import at, rota, shift, shifts, weekdays

FIVE_NIGHTS = rota(shifts(range(5), "20:00", "12h"))


def with_facts(rotas, table):
    people = parse_people(table)
    return [replace(each, facts=people.get(each.person, each.facts)) for each in rotas]


def handovers(result):
    return [((each.before.start - FIVE_NIGHTS.start) // DAY, each.person, each.to) for each in result.changes]


@pytest.fixture(params=["local search", pytest.param("solver", marks=pytest.mark.thorough)])
def either_search(request, monkeypatch):
    if request.param == "solver":
        monkeypatch.setattr(LocalSearch, "nearest_repair", lambda self: self._department.no_trades)


@pytest.mark.parametrize("fair", [False, True])
def test_groups_days_and_own_limits_are_obeyed(either_search, fair):
    others = [rota(person=name) for name in "BCD"] + [rota(shifts(range(8, 13), "08:00", "9h"), person="E")]
    table = "person,group,days,max-shift\nA,reg,,\nB,sho,,\nC,reg,Sat Sun,\nD,reg,,10h\nE,reg,,"
    people = with_facts([FIVE_NIGHTS, *others], table)
    assert {each.person for each in repair(people, "england", fair=fair).hours} == {"A", "E"}
    assert repair(people[:4], "england", fair=fair).status == "impossible"


@pytest.mark.parametrize("full_time", ["", "100", "1.00"])
def test_hours_are_shared_out_and_a_part_timer_is_asked_last(full_time):
    written = [rota(shifts(weekdays(4), "08:00", "10h")), *(rota(person=name) for name in "BCDE")]
    people = with_facts(written, f"person,fraction\nB,60%\nC,{full_time}")
    result = repair(people, "england:only=average,max-average=43h")
    assert result.status == "optimal"
    assert [(each.person, each.net // HOUR) for each in result.hours] == [("A", -30), ("C", 10), ("D", 10), ("E", 10)]


def test_a_run_of_nights_is_cut_at_an_end_for_one_person_too():
    [change] = repair(FIVE_NIGHTS, "england:only=nights").changes
    assert change.before in FIVE_NIGHTS.entries[::4]


def test_a_fair_repair_exchanges_whole_runs():
    """One night could go to either colleague. But B has a run to give in return, and nobody else can work Friday."""
    tired = rota(shifts(range(3), "20:00", "12h"), shift(4, "08:00", "12h"))
    people = [tired, rota(shifts(range(14, 17), "20:00", "12h"), person="B"), rota(person="C")]
    options = {"rules": "england:only=rest-after-nights", "pinned": [date(2026, 2, 6)]}
    assert [(day, giver) for day, giver, _ in handovers(repair(people, **options))] == [(2, "A")]
    result = repair(people, fair=True, **options)
    assert handovers(result) == [(day, "A", "B") for day in range(3)] + [(day, "B", "A") for day in range(14, 17)]
    assert (result.status, {each.net for each in result.hours}) == ("found", {0})


def test_where_no_swap_can_help_the_day_is_named():
    people = [rota(shift(15, "08:00", "14h"), shift(2, "08:00", "9h")), rota(person="B")]
    result = repair(people, "england")
    assert (result.status, result.clash, result.stuck_at) == ("impossible", ("shift-length",), at(15))


def test_what_would_move_too_many_hours_is_no_fair_repair():
    people = [rota(shifts(weekdays(4), "08:00", "10h")), rota(person="B"), rota(person="C")]
    result = repair(people, "england:only=average,max-average=43h", fair=True)
    assert (result.status, result.clash) == ("impossible", ("average",))
    assert len(repair(people, "england:only=average,max-average=48h", fair=True).changes) == 1


def test_a_repair_outlasts_a_proof_that_stalls(monkeypatch):
    def stall(self, *args, **options):
        monkeypatch.setattr(department_repair, "monotonic", lambda: time.monotonic() + 61)
        self.deadline.tick()
        pytest.fail("a tenth of the time has passed")

    monkeypatch.setattr(department_repair.HandoverSearch, "_search", stall)
    result = repair([rota(shifts(range(6), "20:00", "12h")), rota(person="B")], "england", timeout=600)
    assert (result.status, result.at_least, result.after.verdict) == ("found", 1, "compliant")


@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(8))
def test_preferences_against_brute_force(seed):
    rng = random.Random(seed)
    rules = load_rules(
        f"england:only=nights+rest+rest-after-nights+consecutive-shifts,max-nights={rng.randint(2, 3)},max-run=4"
    )
    nights = [shift(day, "20:00", "12h") for day in range(1, rng.randint(4, 5))]
    duties = [*nights, *(shift(day, "08:00", rng.choice(["8h", "10h"])) for day in (0, 5, 6, 9)[: 8 - len(nights)])]
    in_runs = [*pairwise(range(len(nights))), (len(nights) + 1, len(nights) + 2)]

    @cache
    def own(name, held):
        each = rota([duties[n] for n in held], days=14, person=name)
        return each, check(each, rules).verdict == "compliant"

    def people(owners):
        return [own(name, tuple(n for n, owner in enumerate(owners) if owner == name)) for name in "ABC"]

    def figures(owners):
        moved = [(duty, was, now) for duty, was, now in zip(duties, written, owners, strict=True) if was != now]
        splits = sum(written[a] == written[b] and owners[a] != owners[b] for a, b in in_runs)
        net = [sum((d.end - d.start) * ((now == name) - (was == name)) for d, was, now in moved) for name in "ABC"]
        unreturned = sum(abs(owners.count(name) - written.count(name)) for name in "ABC")
        return len(moved), splits, unreturned, max(map(abs, net))

    def outcome(result):
        holders = {entry: each.person for each in result.rotas for entry in each.entries}
        return figures(tuple(holders[duty] for duty in duties))

    complying = [each for each in product("ABC", repeat=len(duties)) if all(ok for _, ok in people(each))]
    written = complying[0]
    while written in complying:
        written = (*"A" * rng.randint(2, len(nights)), *rng.choices("AABC", k=len(duties)))[: len(duties)]
    rotas, options = [each for each, _ in people(written)], list(map(figures, complying))
    result = repair(rotas, rules)
    assert (result.status, *outcome(result)[:2]) == ("optimal", *min(each[:2] for each in options))
    fair = [(splits, unreturned) for _, splits, unreturned, most in options if most <= 12 * HOUR]
    result = repair(rotas, rules, fair=True)
    if not fair:
        assert result.status == "impossible"
    else:
        _, splits, unreturned, most = outcome(result)
        assert (most <= 12 * HOUR, splits, unreturned) == (True, *min(fair))
