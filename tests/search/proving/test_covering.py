"""A limit in any kind of window bounds the same total in any other kind, and no real rota goes beyond that bound."""

import random
from itertools import product

import pytest

from rotaproof import Kind, compare, worst
from rotaproof.encoding.proofs.covering import Cap, longest_unbroken, side_by_side
from rotaproof.evaluation import Evaluator
from rotaproof.language import analysis, tree
from rotaproof.results.scope import Among
from rotaproof.rota.times import DAY, HOUR, WEEK
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.proving.covers import capped_total, most_by_covering
from rotaproof.search.proving.prover import without_solver
from tests.support.fitting import any_rota, fitted, in_scope, rules_of, with_limit
from tests.support.rotas import leave, rota, shift

ROLLING = ["window of 5h", "window of 30h", "window of 168h", "window of 10d"]
DATED = [
    "window of 1d from midnight",
    "window of 7d from midnight",
    "window of 2d from Saturday",
    "window of 7d from Wednesday",
    "window of 10d from Monday",
    "block of 1d",
    "block of 3d",
    "block of 7d",
    "block of 6d from Monday",
    "block of 7d from Monday",
    "block of 14d from Monday",
]
# A total, and one that it is part of.
TOTALS = [
    ("duty", "duty"),
    ("work", "duty"),
    ("shift time", "work"),
    ("count of shifts", "count of shifts"),
    ("count of night", "count of shifts"),
    ("count of on-call", "count of on-call"),
    ("weekends worked", "weekends worked"),
    ("duty during (22:00 to 06:00)", "duty"),
]


def among_for(example):
    kinds = {entry.kind for entry in example.entries}
    return Among(Kind.LEAVE in kinds, Kind.ON_CALL in kinds, example.repeats)


def goal_of(text, among):
    return simple_clauses(rules_of(text).rules[0].clauses, among)[0]


def bound(premises, goal, among=Among()):  # noqa: B008
    return most_by_covering(
        goal_of(f"every {goal} <= 0{'' if 'count' in goal else 'm'}", among), premises_of(premises, among)
    )


def premises_of(clauses, among):
    return Premises.of(rules_of(*clauses).binding, among)


def moved_at_random(rng, example):
    """The same shifts at another time of the week, in a period that starts at that time too."""
    by = rng.choice((0, 1, 9 * HOUR, DAY, 5 * DAY + 23 * HOUR))
    entries = [entry.moved(by) for entry in example.entries]
    return in_scope("A", example.start + by, example.end + by, entries, example.repeats) or example


@pytest.mark.parametrize("seed", range(12))
def test_no_rota_goes_beyond_the_bound_from_limits_that_it_only_just_meets(seed):
    rng, bounded = random.Random(seed), 0
    for _ in range(40):
        example = moved_at_random(rng, any_rota(rng, leave=rng.random() < 0.2, on_call=rng.random() < 0.3))
        among, (total, wider) = among_for(example), rng.choice(TOTALS)
        scopes = DATED if "weekends" in total or "during" in total else [*ROLLING, *DATED]
        shapes = [
            f"every {scope}{rng.choice(('', '', ' or whole rota if shorter'))}: {wider} <="
            for scope in rng.sample([*scopes, "window of 21d from Monday"], rng.choice((1, 1, 3)))
        ]
        if wider in ("duty", "work") and rng.random() < 0.3:
            shapes = [f"every block of 21d or whole rota if shorter: {wider} / weeks without leave <="]
        premises = premises_of(
            ["every shift: length >= 0h", *filter(None, (fitted(each, example) for each in shapes))], among
        )
        assert not any(premises.broken_by(Evaluator(example)))
        for scope in scopes:
            broken = fitted(f"every {scope}: {total} <=", example, -1)
            for goal in simple_clauses(rules_of(broken).rules[0].clauses, among) if broken else ():
                assert not without_solver(goal, premises), (example, shapes, broken)
                if (most := most_by_covering(goal, premises)) is not None:
                    assert most > capped_total(goal)[1], (example, shapes, broken)
                    bounded += 1
    assert bounded > 150


@pytest.mark.parametrize("seed", range(8))
def test_minimums_add_up_to_no_more_than_a_real_rota_has(seed):
    rng, proved = random.Random(seed), 0
    for _ in range(30):
        example = moved_at_random(rng, any_rota(rng, leave=rng.random() < 0.2, on_call=rng.random() < 0.2))
        among, total = among_for(example), rng.choice(("free days", "free periods of 11h", "duty", "count of shifts"))
        scopes = DATED if "free" in total else [*ROLLING, *DATED]
        shapes = [
            f"every {scope}{rng.choice(('', ' or whole rota if shorter'))}: {total} >="
            for scope in rng.sample(scopes, 4)
        ]
        premises = premises_of(
            ["every shift: length >= 0h", *filter(None, (fitted(each, example) for each in shapes))], among
        )
        for scope in [*scopes, "window of 30d from midnight"]:
            shape = f"every {scope}: {total} >="
            assert not without_solver(goal_of(fitted(shape, example, -1), among), premises), (example, shapes, scope)
            proved += bool(without_solver(goal_of(with_limit(shape, 1), among), premises))
    assert proved > 20


@pytest.mark.parametrize("seed", range(4))
def test_no_duty_is_longer_than_a_cap_on_windows_allows(seed):
    rng, limited = random.Random(seed), 0
    for _ in range(30):
        example = moved_at_random(rng, any_rota(rng, on_call=rng.random() < 0.5))
        for scope in [*ROLLING, *DATED]:
            (clause,) = rules_of(fitted(f"every {scope}: duty <=", example)).rules[0].clauses
            if (longest := longest_unbroken(Cap(clause.scope, capped_total(clause)[1]))) is not None:
                assert max(entry.end - entry.start for entry in example.duty) <= longest, (example, scope)
                limited += 1
    assert limited > 100


@pytest.mark.parametrize("repeats", [False, True])
def test_every_kind_of_window_bounds_every_other(repeats):
    for given, asked in product([*ROLLING, *DATED], [*ROLLING, *DATED, "window of 104w"]):
        among = Among(repeats=repeats)
        assert bound([f"every {given}: duty <= 1h"], f"{asked}: duty", among) is not None, (given, asked)
        if "2d from Saturday" not in given:  # which says nothing of the shifts on other days
            assert bound([f"every {given}: count of shifts <= 1"], f"{asked}: count of shifts", among), (given, asked)


@pytest.mark.parametrize(
    ("given", "asked"),
    [
        ("block of 7d from Monday", "window of 8d"),
        ("block of 7d from Monday", "window of 8d from midnight"),
        ("block of 7d from Monday", "window of 9d from midnight"),
        ("block of 7d from Monday", "block of 14d from Monday"),
        ("block of 14d from Monday", "window of 7d from Monday"),
        ("block of 14d from Monday", "window of 14d from Monday"),
        ("block of 6d from Monday", "block of 4d from Monday"),
        ("block of 6d", "block of 9d"),
        ("block of 7d", "block of 7d from Monday"),
        ("window of 7d from Wednesday", "window of 2d from Monday"),
        ("window of 7d from Wednesday", "window of 3d from Monday"),
        ("window of 7d from Wednesday", "block of 7d"),
    ],
)
def test_fixed_windows_are_counted_exactly(given, asked):
    """The bound on a count of one in each fixed window is the most of them that any window overlaps."""
    most, reached = bound([f"every {given}: count of shifts <= 1"], f"{asked}: count of shifts"), set()
    for start in (0, 90, 3 * DAY):
        fixed, windows = (laid_out(scope, start) for scope in (given, asked))
        reached |= {sum(opens < end and begin < closes for opens, closes in fixed) for begin, end in windows}
    assert max(reached) == most


@pytest.mark.parametrize("inner", [each for each in DATED if each.startswith(("block", "window of 7d from W"))])
def test_windows_side_by_side_are_counted_exactly(inner):
    for outer in [*DATED, "window of 10d", "window of 20d from midnight"]:
        inside = [
            sum(begin <= opens and closes <= end for opens, closes in laid_out(inner, start))
            for start in (0, 90, 3 * DAY, 6 * DAY + 90)
            for begin, end in laid_out(outer, start)[:: 5 if outer == "window of 10d" else 1]
            if WEEK <= begin < 9 * WEEK
        ]
        assert side_by_side(scope_of(outer), scope_of(inner)) == min(inside), outer


def scope_of(text):
    return rules_of(f"every {text}: duty <= 1h").rules[0].clauses[0].scope


def laid_out(text, start):
    """The windows of a scope in a rota that starts at this moment. Rolling ones open every hour."""
    scope = scope_of(text)
    length = analysis.scope_length(scope)
    first, step = 0, HOUR
    if isinstance(scope, tree.Block):
        first, step = 0 if scope.from_monday else start, length
    elif isinstance(scope, tree.Window):
        first, step = (scope.weekday or 0) * DAY, DAY if scope.weekday is None else WEEK
    return [(opens, opens + length) for opens in range(first, 12 * WEEK, step)]


@pytest.mark.parametrize(
    ("premises", "among"),
    [
        (["every window of 7d where rota length >= 14d: duty <= 10h"], Among()),
        (["every window of 7d from midnight where count of night >= 1: duty <= 10h"], Among()),
        (["every window of 7d from midnight: duty <= 10h or count of shifts <= 1"], Among()),
        (["every window of 7d: duty <= 10h + leave"], Among(leave=True)),
        (["every window of 7d: work <= 10h"], Among(on_call=True)),
        (["whole rota: duty / weeks <= 10h"], Among()),
        (["whole rota: duty <= 10h"], Among(repeats=True)),
    ],
)
def test_a_limit_with_a_way_round_it_gives_no_bound(premises, among):
    assert bound(premises, "window of 28d: duty", among) is None


def test_leave_is_not_covered_since_it_can_run_on_past_the_last_window():
    example, among = rota(shift(0, "09:00", "8h"), leave(6, "9d"), days=7), Among(leave=True)
    premises = premises_of(["every block of 7d: leave <= 24h"], among)
    goal = goal_of("every window of 14d from Monday: leave <= 72h", among)
    assert not without_solver(goal, premises)
    assert not any(premises.broken_by(Evaluator(example)))


def test_a_short_rota_is_bounded_by_its_own_total():
    assert (
        bound(["every window of 28d or whole rota if shorter: duty / weeks <= 48h"], "window of 7d: duty") == 192 * HOUR
    )


def test_worst_reports_the_bound_however_soon_time_runs_out():
    result = worst("duty", rules_of("every window of 7d from midnight: duty <= 72h"), within=28 * DAY, timeout=0.001)
    assert (result.bound, result.claim.status) == (300 * HOUR, "proved")


def test_compare_needs_no_search_however_many_windows_it_takes():
    daily, yearly = "every block of 1d: count of shifts <= 1", "every window of 52w: count of shifts <= 365"
    assert compare(rules_of(daily), rules_of(yearly), timeout=10, smallest=True).a_implies_b.status == "proved"
