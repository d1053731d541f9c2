"""Replay cannot catch a false proof that there is no rota, so counting must allow every rota that complies."""

import random
from itertools import islice

import pytest

from rotaproof import Cover, load_rules, parse_rules
from rotaproof.encoding.rotas.rolling import OFF, RollingRota
from rotaproof.evaluation import Evaluator
from rotaproof.language.ruleset import Rule, Variant
from rotaproof.results.planning import Need
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.planning.requirements import Requirements
from rotaproof.search.planning.rolling import SUMS_ONLY, Counting, RollingSearch
from rotaproof.solver.expressions import Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel
from tests.support.rotas import MONDAY
from tests.support.rules import built_in_variants, random_rules

TYPES = [
    ShiftType(f"{start} for {length}", start * HOUR, length * HOUR)
    for start, length in [(0, 8), (8, 9), (8, 13), (16, 8), (20, 12), (22, 10), (8, 24)]
] + [ShiftType("On call", 17 * HOUR, 15 * HOUR, Kind.ON_CALL, 240)]
DAY_SHIFT, NIGHT, SHORT_NIGHT = TYPES[1], TYPES[4], ShiftType("Short night", 22 * HOUR, 8 * HOUR)


def filler_for(solver, menu, weeks):
    return RollingSearch(solver, RollingRota(FormulaFactory(), menu, weeks, MONDAY // DAY))


def needs_of(menu, pattern):
    counts = {(at, day): pattern[day::7].count(at) for at in range(len(menu)) for day in range(7)}
    return tuple(Need(menu[at], day, Cover(count, count)) for (at, day), count in counts.items())


def model_of(rolling, pattern):
    return Model({rolling.chosen[day][choice]: 1 for day, choice in enumerate(pattern) if choice != OFF})


def random_word(rng, rolling):
    while True:
        pattern = []
        while len(pattern) < rolling.days:
            pattern += [rng.choice([OFF, *range(len(rolling.menu))])] * rng.choice([1, 1, 2, 3, 4])
        is_rota = rolling.is_rota(pattern := tuple(pattern[: rolling.days]))
        assert is_rota == all(map(model_of(rolling, pattern).holds, rolling.world.facts))
        if is_rota:
            return pattern


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_rota_that_complies_is_never_ruled_out(solver, seed):
    rng = random.Random(seed)
    search = filler_for(solver, rng.sample(TYPES, 2), rng.choice([1, 2, 3, 4]))
    rolling = search.rolling
    pattern = random_word(rng, rolling)
    evaluator = Evaluator(rolling.rota(pattern))
    variants = [*random_rules(rng, 2).rules, *rng.sample(built_in_variants(), 3)]
    met = tuple(clause for each in variants for clause in each.clauses if evaluator.meets([clause]))
    for length, allowed in enumerate(islice(search.patterns.allowed(met, [search.patterns.choices] * 7), 6), 1):
        assert all((pattern * 2)[day : day + length] in allowed[day % 7] for day in range(rolling.days))
    rule = Rule("all", "", "", (), (), "", False, (Variant((), met),))
    counting = Counting(
        solver,
        search,
        Requirements((rule,), needs_of(rolling.menu, pattern)),
        4 if seed % 4 else 9,
    )
    own = rolling.blemishes_of(pattern)
    assert own == tuple(map(model_of(rolling, pattern).value, rolling.blemishes))
    as_kind = [rolling.factory.equal(counted, number) for counted, number in zip(counting.blemishes, own, strict=True)]
    assert counting.solve(as_kind, 200_000) is not NoModel.UNSAT


def weekly(shift, *cover):
    return tuple(Need(shift, day, Cover(doctors, doctors)) for day, doctors in enumerate(cover))


@pytest.mark.parametrize(
    ("spec", "shift", "cover", "fewest"),
    [
        ("england:only=average", DAY_SHIFT, [16] * 7, 21),  # 1,008 hours
        ("england:only=weekends", NIGHT, [0, 0, 0, 0, 0, 9, 0], 18),
        ("england:only=peak-week,max-week=36h", DAY_SHIFT, [12] * 7, 21),
        ("acgme:only=average,max-average=42h", NIGHT, [8] * 7, 16),
    ],
)
def test_sums_are_settled_by_counting(solver, spec, shift, cover, fewest):
    requirements = Requirements(load_rules(spec).binding, weekly(shift, *cover))
    assert filler_for(solver, [shift], fewest - 1).refute(requirements, SUMS_ONLY)
    assert not filler_for(solver, [shift], fewest).refute(requirements, SUMS_ONLY)


def test_separate_round_trips_are_no_rota(solver):
    """A week of days and a week of nights each repeat, but nights may not follow days."""
    rules = parse_rules(
        "format 1\nterm early: shift where start time < 12:00\n"
        "rule days-stay every early: next is early and days to next shift == 1\n"
    )
    requirements = Requirements(rules.binding, (*weekly(DAY_SHIFT, *[1] * 7), *weekly(SHORT_NIGHT, *[1] * 7)))
    counting = Counting(solver, filler_for(solver, [DAY_SHIFT, SHORT_NIGHT], 2), requirements, 9)
    assert not counting.is_refuted()
    assert counting.solve() is NoModel.UNSAT


def test_a_long_cycle_is_filled_by_counting(solver):
    rules = parse_rules("format 1\nrule blocks every run of shifts: days >= 3 and days <= 5\n")
    search = filler_for(solver, [DAY_SHIFT], 40)
    outcome = search.find(Requirements(rules.binding, weekly(DAY_SHIFT, 31, 31, 31, 31, 31, 25, 20)))
    assert isinstance(outcome.method, Counting) and isinstance(outcome.answer, Model)
    pattern = outcome.method.pattern(outcome.answer)
    assert [pattern[day::7].count(0) for day in range(7)] == [31, 31, 31, 31, 31, 25, 20]
    assert Evaluator(search.rolling.rota(pattern)).meets(rules.binding[0].clauses)
