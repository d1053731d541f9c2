import random
from dataclasses import replace
from datetime import date
from itertools import combinations, product

import pytest

from rotaproof import InputError, Kind, check, load_rules, parse_rules, repair
from rotaproof.evaluation import Evaluator
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.planning.local_search import LocalSearch
from tests.support.rotas import at, leave, on_call, rota, shift, shifts, weekdays
from tests.support.rules import england_with_10h_in_doubt

FIVE_NIGHTS = rota(shifts(range(5), "20:00", "12h"))


def complies(each, rules):
    return Evaluator(each).meets([clause for rule in rules.binding for clause in rule.clauses])


def kinds(result):
    assert (result.status, check(result.rotas, result.before.rules).verdict) == ("optimal", "compliant")
    return [change.kind for change in result.changes]


def test_a_rota_that_complies_is_left_alone():
    fine = rota(shifts(range(4), "20:00", "12h"))
    result = repair(fine, "england")
    assert (kinds(result), result.rotas) == ([], (fine,))


def test_the_gentlest_change_is_chosen():
    result = repair(rota(shift(0, "08:00", "14h01")), "new-deal")
    assert (kinds(result), result.changes[0].after) == (["shorten"], shift(0, "08:00", "14h"))
    assert kinds(repair(FIVE_NIGHTS, "england")) == ["move"]
    assert kinds(repair(replace(FIVE_NIGHTS, end=at(5)), "england:only=nights")) == ["drop"]
    assert kinds(repair(rota(on_call(0, "08:00", "25h", work="25h")), "england")) == ["shorten"]


def test_breaches_far_apart_each_cost_a_change():
    written = rota([shift(day, "08:00", "14h") for day in range(0, 70, 10)], days=70)
    assert kinds(repair(written, "england")) == ["shorten"] * 7


def test_an_average_is_proved_by_arithmetic():
    written = rota(shifts(weekdays(8), "08:00", "10h"), days=56)  # 400 hours, of which 344 are allowed
    assert len(kinds(repair(written, "england:only=average,max-average=43h"))) == 6


def test_a_change_far_from_the_breach_is_found():
    rules = parse_rules("format 1\nrule weekly every block of 7d: count of shifts >= 1")
    result = repair(rota(shifts([5, 6], "08:00", "8h"), days=14), rules)
    assert (kinds(result), result.changes[0].after.start) == (["move"], at(7, "08:00"))


def test_pinned_dates_and_leave_are_never_touched():
    written = rota(FIVE_NIGHTS.entries, leave(6, "14d"))
    result = repair(written, "england", pinned=[date(2026, 2, day) for day in (4, 5, 6, 7)])
    assert [change.before for change in result.changes] == [written.entries[0]]
    assert leave(6, "14d") in result.rotas[0].entries
    assert repair(written, "england", pinned=[date(2026, 2, day) for day in (3, 5, 7)]).status == "impossible"
    with pytest.raises(InputError, match="2027-02-02 is outside"):
        repair(written, "england", pinned=[date(2027, 2, 2)])


def test_across_the_join_of_a_cycle():
    cycle = rota(shift(0, "08:00", "8h"), shift(13, "14:00", "9h"), days=14, repeats=True)
    [change] = repair(cycle, "england").changes
    assert abs(change.after.start - change.before.start) + abs(change.after.end - change.before.end) == 2 * HOUR


def test_every_reading():
    rules = england_with_10h_in_doubt()
    written = rota(shifts(range(5), "08:00", "10h"))
    assert repair(written, rules).changes == ()
    assert check(repair(written, rules, every_reading=True).rotas, rules, every_reading=True).verdict == "compliant"


def rules_about_days(rng):
    """Only the day on which a shift starts matters to these, so brute force need not try other times."""
    return parse_rules(
        "format 1\n"
        f"rule runs every run of shifts: days >= {rng.randint(1, 2)} and days <= {rng.randint(2, 3)}\n"
        f"rule gaps every shift: days to next shift != {rng.choice([2, 3, 9])}\n"
        f"rule enough whole rota: count of shifts >= {rng.randint(2, 5)}\n"
    )


@pytest.mark.parametrize("seed", range(10))
def test_fewest_changes_against_brute_force(seed):
    rng = random.Random(seed)
    rules, repeats, worked = rules_about_days(rng), seed % 2 == 0, set(rng.sample(range(8), rng.randint(4, 7)))

    def on(days):
        return rota(shifts(days, "08:00", "8h"), days=8, repeats=repeats)

    # A shift that leaves its day is one change, whether it is dropped or takes a free day.
    options = (set(days) for size in range(len(worked) + 1) for days in combinations(range(8), size))
    fewest = min((len(worked - days) for days in options if complies(on(days), rules)), default=None)
    result = repair(on(worked), rules)
    assert (result.status, len(result.changes)) == (("impossible", 0) if fewest is None else ("optimal", fewest))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("solver_alone", [False, pytest.param(True, marks=pytest.mark.thorough)])
def test_fewest_swaps_against_brute_force(seed, solver_alone, monkeypatch):
    if solver_alone:
        monkeypatch.setattr(LocalSearch, "nearest_repair", lambda self: self._department.no_trades)
    rng = random.Random(seed)
    rules = load_rules(
        f"england:max-run={rng.randint(2, 3)},max-nights={rng.randint(1, 2)},max-week={rng.choice([26, 40])}h"
    )
    duties = [shift(day, *rng.choice([("08:00", "9h"), ("20:00", "11h")])) for day in (0, 1, 1, 2, 3, 3)]
    away = [[], [], [leave(rng.choice([0, 2, 4]))]]

    def people(owners):
        own = [[duty for duty, owner in zip(duties, owners, strict=True) if owner == at] for at in range(3)]
        if all(len({duty.start // DAY for duty in each}) == len(each) for each in own):
            try:
                return [rota(own[at], away[at], days=7, person="ABC"[at]) for at in range(3)]
            except InputError:  # duty during leave
                return None

    options = {owners: rotas for owners in product(range(3), repeat=6) if (rotas := people(owners))}
    written = rng.choice(list(options))
    verdicts = {each: complies(each, rules) for each in {each for rotas in options.values() for each in rotas}}
    distances = (
        sum(a != b for a, b in zip(owners, written, strict=True))
        for owners in options
        if all(map(verdicts.get, options[owners]))
    )
    fewest = min(distances, default=None)
    result = repair(options[written], rules)
    assert (result.status, len(result.changes)) == (("impossible", 0) if fewest is None else ("optimal", fewest))


def test_swaps_keep_the_cover_and_spare_those_on_leave():
    people = [FIVE_NIGHTS, rota(leave(0, "7d"), person="B"), rota(shift(9, "08:00", "8h"), person="C")]
    result = repair(people, "england")
    assert (kinds(result), result.changes[0].person, result.changes[0].to) == (["swap"], "A", "C")
    assert sorted(e for each in result.rotas for e in each.duty) == sorted(e for each in people for e in each.duty)
    assert [entry.kind for entry in result.rotas[1].entries] == [Kind.LEAVE]
    stuck = repair(people[:2], "england:max-nights=3,max-long=7")
    assert (stuck.status, stuck.clash) == ("impossible", ("nights",))


def test_unlike_cycles_are_refused():
    with pytest.raises(InputError, match="same cycle"):
        repair([replace(FIVE_NIGHTS, repeats=True), rota(days=14, repeats=True, person="B")], "england")


def test_running_out_of_time_is_no_answer():
    result = repair(FIVE_NIGHTS, "england", timeout=0.001)
    assert (result.status, result.rotas) == ("undecided", ())
