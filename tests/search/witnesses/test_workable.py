"""What is called workable, and that the search for it finds just what an enumeration does."""

from functools import cache
from itertools import permutations, product

import pytest

from rotaproof.encoding.rotas.free import Frame
from rotaproof.evaluation import Evaluator
from rotaproof.language import load_rules, parse_rules
from rotaproof.rota import Rota, ShiftType
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.witnesses.grading import is_workable, oddities, ordinary_clauses
from rotaproof.search.witnesses.spaces import MONDAY
from rotaproof.search.witnesses.workable import WorkableRotas
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.interface import NoModel
from tests.support.rotas import rota, shift, shifts

MENU = (ShiftType("", 8 * HOUR, 8 * HOUR), ShiftType("", 20 * HOUR, 12 * HOUR))
RULES = parse_rules("""format 1
term night: shift where time within 23:00 to 06:00 >= 3h
rule four-days  every run of duty: days <= 4
rule two-nights  every run of night: count <= 2
rule no-single  every run of night: count >= 2
rule one-night  every run of night: count <= 1
rule short  every shift: length <= 12h
rule light  whole rota: work / weeks <= 31h
rule average  whole rota: work / weeks <= 40h
rule rest  every gap between shifts: length >= 16h
""").rules
WEEKDAYS = shifts(range(4), "09:00", "8h")


@pytest.mark.parametrize(
    ("more", "odd"),
    [
        ([], []),
        ([shift(4, "09:00", "7h30")], ["a shift of under 8h"]),
        ([shift(4, "09:00", "13h30")], ["a shift of over 13h"]),
        ([shift(4, "05:30", "8h")], ["a start before 06:00"]),
        ([shift(4, "09:15", "8h")], ["times that are not on the hour or half hour"]),
        ([shift(4, "06:00", "8h"), shift(4, "15:00", "8h")], ["two shifts in a day"]),
        ([shift(4, "17:00", "13h"), shift(5, "06:00", "8h")], ["shifts back to back"]),
        ([shift(4, "20:00", "12h")], ["a single night"]),
        ([shift(day, "09:00", f"{day + 5}h") for day in (4, 5, 6)], []),
    ],
)
def test_each_oddity_is_named(more, odd):
    example = rota(WEEKDAYS, *more, days=7)
    assert list(oddities(example, [])) == odd
    assert odd or Evaluator(example).meets(ordinary_clauses([]))


def test_a_workable_rota_is_full_time_in_every_week():
    assert list(oddities(rota(WEEKDAYS[:3], days=7), [])) == ["under 32h a week"]
    assert list(oddities(rota(shifts(range(8), "09:00", "8h"), days=14), [])) == ["a nearly empty week"]


@pytest.mark.parametrize(("name", "is_odd"), [("shift-length", False), ("consecutive-days", True), ("time-off", True)])
def test_a_long_shift_is_odd_unless_length_is_the_question(name, is_odd):
    (rule,) = load_rules(f"new-deal:only={name}").rules
    example = rota(WEEKDAYS, shift(4, "09:00", "15h"), days=7)
    assert is_workable(example, rule.clauses) != is_odd
    assert Evaluator(example).meets(ordinary_clauses(rule.clauses)) != is_odd


@cache
def workable_weeks(repeats):
    """For each, the rules that it meets."""
    found = []
    for week in product((None, *MENU), repeat=7):
        entries = tuple(each.on(day) for day, each in enumerate(week, MONDAY) if each)
        example = Rota("", MONDAY * DAY, (MONDAY + 7) * DAY, entries, repeats)
        if is_workable(example, []):
            evaluator = Evaluator(example)
            assert evaluator.meets(ordinary_clauses([]))
            found.append({rule.name for rule in RULES if evaluator.meets(rule.clauses)})
    return found


@pytest.mark.parametrize("repeats", [True, False])
def test_none_exists_just_when_the_enumeration_has_none(repeats):
    found = {}

    def search(solver):
        spaces = {
            rule.name: WorkableRotas(solver, [rule], Frame(MONDAY, 7, range(7, 8), repeats), MENU) for rule in RULES
        }
        for meets, breaks in permutations(RULES, 2):
            found[meets.name, breaks.name] = spaces[meets.name].find(breaks.clauses, ()) is not NoModel.UNSAT

    run_jobs(Deadline(60), [search])
    pairs = permutations((rule.name for rule in RULES), 2)
    assert found == {(a, b): any(a in met and b not in met for met in workable_weeks(repeats)) for a, b in pairs}
    assert set(found.values()) == {True, False}
