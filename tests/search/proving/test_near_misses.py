"""Claims that are nearly true. Each has a rota that refutes it, so no argument may prove it."""

import pytest

from rotaproof.evaluation import Evaluator
from rotaproof.language import parse_rules
from rotaproof.results.scope import Among
from rotaproof.rota import Kind
from rotaproof.search.implication.stages import EFFORT
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.proving import prover
from rotaproof.search.proving.strategies import strategies
from rotaproof.search.witnesses.candidates import Candidate
from tests.support.rotas import on_call, rota, shift, shifts

NIGHT = "term night: shift where time within 23:00 to 06:00 >= 3h"
DAILY = shifts(range(7), "09:00", "8h")
NEAR_MISSES = {
    "a wider stretch is not held by narrower ones": (
        ["every stretch between rests of 11h: length <= 13h"],
        "every stretch between rests of 24h: length <= 13h",
        rota(shifts((0, 1), "09:00", "8h")),
    ),
    "filling does not keep a stretch between short rests": (
        ["every stretch between rests of 2h: length <= 3h"],
        "every run of duty by days touched: length <= 12h",
        rota(shift(0, "00:00", "1h"), shift(0, "22:00", "1h")),
    ),
    "filling does not keep a cap on duty": (
        ["every window of 24h: duty <= 2h"],
        "every stretch between rests of 24h: length <= 12h",
        rota(shift(0, "00:00", "1h"), shift(0, "22:00", "1h")),
    ),
    "a shorter span is not held by longer ones": (
        ["every span of 168h: longest rest >= 48h"],
        "every span of 72h: longest rest >= 48h",
        rota(DAILY[:4]),
    ),
    "the next run can start after one day": (
        ["every shift where days to next shift >= 3: rest after >= 48h"],
        "every run of shift: rest after >= 48h",
        rota(shifts((0, 2), "09:00", "8h")),
    ),
    "the last part of a period needs a window of its own": (
        ["every window of 168h: work <= 40h"],
        "whole rota: work / weeks <= 40h",
        rota(shift(0, "00:00", "40h"), shift(7, "00:00", "8h"), days=8),
    ),
    "a window inside a shift holds no more than its own length": (
        ["every gap between duty: length >= 8h", "every shift: length == 30h and start time == 20:00"],
        "every block of 1d from Monday: duty <= 23h or duty >= 24h01 or free days >= 1",
        rota(shift(0, "20:00", "30h")),
    ),
    "a day can hold three starts with 11h between": (
        ["every gap between duty: length >= 11h", "every run of duty: days <= 1"],
        "every run of duty: count <= 2",
        rota(shift(0, "00:00", "1m"), shift(0, "11:01", "1m"), shift(0, "22:02", "1m")),
    ),
    "a window can hold one more shift than it holds gaps": (
        ["every gap between duty: length >= 11h", "every shift: length <= 1m"],
        "every window of 1d from midnight: count of shifts <= 2 or duty <= 2m",
        rota(shift(0, "00:00", "1m"), shift(0, "11:01", "1m"), shift(0, "22:02", "1m")),
    ),
    "a breach may be possible on one weekday only": (
        ["every shift where not starts on Sunday: length <= 10h"],
        "every shift: length <= 10h",
        rota(shift(6, "08:00", "11h")),
    ),
    "a run may never end": (
        ["every run of duty: rest after <= 1h"],
        "every run of duty: days <= 20",
        rota(DAILY, days=7, repeats=True),
    ),
    "a run may never start": (
        ["every window of 1d from midnight: count of shifts >= 1"],
        "every run of duty: days <= 3",
        rota(DAILY, days=7, repeats=True),
    ),
    "an odd weekend needs a window of its own": (
        ["every window of 9d from Saturday: weekends worked <= 1"],
        "whole rota: weekends worked <= weekends / 2",
        rota(shifts((5, 19), "09:00", "8h"), days=21),
    ),
    "a stretch may never end": (
        ["every stretch between rests of 24h: rest after <= 1h"],
        "every stretch between rests of 24h: length <= 100h",
        rota(DAILY, days=7, repeats=True),
    ),
    "a stretch can outlast its fragment": (
        ["every stretch between rests of 24h: length <= 48h or length >= 300h"],
        "every stretch between rests of 24h: length <= 48h",
        rota(shifts(range(14), "09:00", "8h")),
    ),
    "a stretch of short shifts can outlast its fragment": (
        ["every shift: length <= 8h", "every stretch between rests of 24h: length <= 48h or length >= 300h"],
        "every stretch between rests of 24h: length <= 48h or count of night >= 1",
        rota(shifts(range(14), "09:00", "8h")),
    ),
    "a run can outlast its fragment": (
        ["every run of duty: days <= 2 or days >= 20"],
        "every run of duty: days <= 2",
        rota(shifts(range(20), "09:00", "8h")),
    ),
    "the next shift can lie beyond many on-call periods": (
        ["every on-call: length <= 1h"],
        "every gap between shifts: on-call time <= 8h",
        rota(DAILY[0], [on_call(day, "09:00", "1h") for day in range(1, 11)], shift(11, "09:00", "8h")),
    ),
    "duty can go on just after the last slot": (
        ["every shift: length <= 1h"],
        "every window of 24h: duty <= 10h",
        rota([shift(0, f"{hour}:00", "59m") for hour in range(12)]),
    ),
}


@pytest.mark.parametrize("claim", NEAR_MISSES)
def test_no_argument_proves_it(solver, claim):
    premise_texts, goal_text, refutation = NEAR_MISSES[claim]
    bodies = "".join(f"rule rule-{number}\n  {body}\n" for number, body in enumerate([*premise_texts, goal_text]))
    *rules, goal_rule = parse_rules(f"format 1\n{NIGHT}\n{bodies}").rules
    among = Among(on_call=any(entry.kind is Kind.ON_CALL for entry in refutation.entries), repeats=refutation.repeats)
    premises, (goal,) = Premises.of(rules, among), simple_clauses(goal_rule.clauses, among)
    evaluator = Evaluator(refutation)
    assert evaluator.meets(premises.clauses)
    assert not evaluator.meets([goal])

    assert prover.in_outline(solver, goal, premises, 10 * EFFORT) is None
    assert isinstance(prover.in_outline(solver, goal, premises, 10 * EFFORT, dense=True), Candidate)
    for strategy in strategies(goal, premises):
        assert isinstance(prover.by_fragment(solver, goal, strategy, 10 * EFFORT), Candidate | None), strategy.title
