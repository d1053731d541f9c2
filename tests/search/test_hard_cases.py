"""Corners in which a verdict could claim more than is true."""

import pytest

from rotaproof.evaluation import Evaluator
from rotaproof.language import parse_rules
from rotaproof.queries.compare import compare
from rotaproof.queries.tipping import tipping_point
from rotaproof.queries.worst import worst
from rotaproof.results.scope import Among
from rotaproof.rota import ShiftType
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.extremes.objective import objective_for
from rotaproof.search.extremes.unbounded import find_endless
from rotaproof.search.implication.decider import Decider
from rotaproof.search.implication.stages import EFFORT
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.proving import prover
from rotaproof.search.proving.strategies import strategies
from tests.support.rotas import rota, shift

pytestmark = pytest.mark.usefixtures("verdicts_only")

CYCLES = Among(repeats=True)


def rules(*bodies, limits=""):
    return parse_rules(f"format 1\n{limits}\n" + "".join(f"rule rule-{n} {body}\n" for n, body in enumerate(bodies, 1)))


def assert_no_proof(solver, premise, conclusion, witness, among):
    premises = Premises.of(rules(premise).binding, among)
    (goal,) = simple_clauses(rules(conclusion).binding[0].clauses, among)
    assert Evaluator(witness).meets(premises.clauses)
    assert not Evaluator(witness).meets([goal])
    outcomes = [prover.in_outline(solver, goal, premises, EFFORT)]
    outcomes += [prover.by_fragment(solver, goal, strategy, EFFORT) for strategy in strategies(goal, premises)]
    assert not any(isinstance(outcome, prover.ClauseProof) for outcome in outcomes)


def endless(solver, measure, ruleset, among, of=None):
    kinds = Premises.of_each_kind(ruleset.binding, among)
    return find_endless(solver, objective_for(measure, of or ruleset, among, None, None, 1), kinds[0], kinds[-1])


def test_a_day_that_ends_after_midnight_can_hold_two_shifts_of_a_menu(solver):
    menu = Among(shifts=(ShiftType("Early", 2 * HOUR, 4 * HOUR), ShiftType("Late", 18 * HOUR, 5 * HOUR)))
    witness = rota(shift(0, "18:00", "5h"), shift(1, "02:00", "4h"))
    run = "every run of shift with days ending 03:00"
    assert_no_proof(solver, f"{run}: days <= 1", f"{run}: count <= 1", witness, menu)


def test_a_period_that_starts_on_a_sunday_misses_that_weekends_saturday(solver):
    saturdays, witness = "every window of 1d from Saturday", rota(shift(6, "09:00", "8h"), first_day=6)
    assert_no_proof(solver, f"{saturdays}: weekends worked <= 0", "whole rota: weekends worked <= 0", witness, Among())


@pytest.mark.parametrize("among", [Among(), CYCLES])
@pytest.mark.parametrize(
    ("measure", "cap"),
    [
        ("rule-1", "work <= 2000h"),
        ("rule-1", "work <= min(2000h, 48h * weeks)"),
        ("days", "count of shifts <= 1000"),
    ],
)
def test_a_cap_that_takes_years_to_reach_is_still_a_cap(solver, measure, cap, among):
    assert endless(solver, measure, rules(f"whole rota: {cap}"), among) is None


@pytest.mark.parametrize(
    "cap",
    [
        "every run of shift where rest after >= 1m: days <= 9000",
        "every stretch between rests of 48h where rest after >= 1m: count of shifts <= 20000",
        "every window of 7d from midnight where rota length / 2 >= 1000w: free days >= 1",
    ],
)
def test_so_is_one_that_an_endless_cycle_escapes(solver, cap):
    assert endless(solver, "days", rules(cap, "whole rota: not rota repeats"), Among()) is None


def test_a_total_over_cycles_is_unbounded_whatever_the_blocks(solver):
    blocks, total = rules("every block of 17w: work <= 800h"), rules("whole rota: work <= 10h")
    assert endless(solver, "rule-1", blocks, CYCLES, of=total).rota.repeats


def test_a_cycle_too_long_to_check_is_passed_over():
    premises = Premises.of(rules("every block of 997d: work <= 8000h").binding, CYCLES)
    decider = Decider(premises, {"short": rules("every shift: length <= 1h").binding[0].clauses})
    decider.offer(rota(shift(0, "09:00", "8h"), days=84, repeats=True))
    assert not decider.refuted
    decider.offer(rota(shift(0, "09:00", "8h"), days=7, repeats=True))
    assert decider.refuted


@pytest.mark.parametrize(
    ("rule", "value"),
    [
        ("every shift: length - 13h < 0h", -1),
        ("every window of 7d from Monday: work / count of shifts <= 10h", 10 * HOUR),
    ],
)
def test_figures_below_zero_and_averages_of_nothing_have_a_worst(rule, value):
    result = worst("rule-1", rules(rule))
    assert (result.status, result.value) == ("optimal", value)


@pytest.mark.parametrize("figure", ["length - rest after", "(length - 20h) / count of shifts next day"])
def test_a_figure_that_falls_without_end_is_unbounded(figure):
    result = worst("rule-1", rules("every shift: length <= 13h"), of=rules(f"every shift: {figure} >= 1h"))
    assert result.status == "unbounded"


def test_a_limit_that_allows_no_duty_as_it_stands_does_not_hide_that_others_hold():
    lengths, rest = "every shift: length >= 8h and length <= longest", "every gap between shifts: length >="
    result = tipping_point(rules(lengths, f"{rest} 11h", limits="let longest = 5h"), rules(f"{rest} 8h"), "longest")
    assert (result.status, result.value, result.holds.status) == ("always", 10 * HOUR, "proved")


def test_a_breach_of_no_length_still_has_a_fragment():
    premises = Premises.of(rules("every gap between shifts: length >= 11h").binding, Among())
    (goal,) = rules("every stretch between rests of 24h: rest after < 0m").binding[0].clauses
    assert list(strategies(goal, premises))


@pytest.mark.parametrize(("a", "b", "days"), [("own-length", "padded", 31), ("padded", "own-length", 7)])
def test_a_rule_for_rotas_of_some_lengths_is_tried_at_the_ends_of_that_range(a, b, days):
    result = compare(*(f"acgme:only=average,rotation={reading}" for reading in (a, b)))
    assert [each.rota.length // DAY for each in result.a_implies_b.witnesses] == [days]
