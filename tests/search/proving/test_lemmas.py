"""Each lemma is true of real rotas, and only just: made stronger by a minute or by one, it rules a real rota out.

So a lemma that overstates its case by that much cannot pass here.
"""

import random
from contextlib import closing
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path

import pytest

from rotaproof.encoding.proofs.argument import RotaKinds
from rotaproof.encoding.proofs.fragments import Fragment, FragmentShape, InSequence
from rotaproof.encoding.proofs.lemmas import Fact, Lemma, formulas_of
from rotaproof.encoding.proofs.outline import Outline
from rotaproof.encoding.proofs.rest_filling import RestFilling
from rotaproof.encoding.proofs.spacing import Spells, fits_within, most_within
from rotaproof.encoding.world import FAR
from rotaproof.evaluation import Evaluator
from rotaproof.language import tree
from rotaproof.results.scope import Among
from rotaproof.rota import Entry, Rota
from rotaproof.rota.revisions import as_worked
from rotaproof.rota.times import DAY, HOUR, WEEK
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.proving.covers import capped_total, most_by_covering
from rotaproof.search.proving.prover import carries_over, without_solver
from rotaproof.search.proving.strategies import strategies
from rotaproof.search.proving.sums import spacing_limits
from rotaproof.search.proving.views import counts_only_work, keeps_breach
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.session import Session
from tests.search.proving.cutting import breach_start, filled, fragment_pins, period_pins, slid, weeks_before
from tests.support.fitting import any_rota, fitted, rules_of
from tests.support.rotas import MONDAY, leave, on_call, rota, shift, shifts
from tests.support.solving import possible

RANDOM_ROTAS = 4
WEEK_OF, WHOLE, RUN, STRETCH = (
    "every window of 7d from Monday",
    "whole rota",
    "every run of shift",
    "every stretch between rests of 24h",
)
DAILY = rota(shifts(range(14), "09:00", "8h"), days=14)
ENDLESS = replace(DAILY, repeats=True)
TWO_RESTS = rota(shift(0, "00:00", "1d"), shift(3, "00:00", "1d"), shift(6, "00:00", "1d"), days=7)
ALL_LEAVE = rota(shift(0, "00:00", "1d"), leave(1, "2d"), shift(3, "00:00", "4d"), days=7)

# For each lemma of an outline: a rota on which it is exact, the figure in breach, and the figures of the premises.
IN_OUTLINE = [
    (Lemma.PERIOD, DAILY, f"{WHOLE}: duty <=", []),
    (Lemma.PERIOD, Rota("A", MONDAY, MONDAY + 1, (shift(0, "00:00", "8h"),)), f"{WHOLE}: duty <=", []),
    (Lemma.IN_PERIOD, TWO_RESTS, f"{STRETCH}: length <=", []),
    (Lemma.ADDING_UP, TWO_RESTS, "every window of 24h: duty <=", []),
    (Lemma.NOTHING_OUTSIDE, DAILY, "every window of 21d: duty <=", ["every window of 7d from midnight: duty <="]),
    (Lemma.OVERHANG, rota(shift(6, "23:59", "8h"), days=7), f"{WHOLE}: duty <=", ["every shift: length <="]),
    (
        Lemma.OVERHANG,
        rota(shift(6, "23:59", "8h"), days=7),
        f"{WHOLE}: duty <=",
        ["every window of 2d from midnight: duty <="],
    ),
    (Lemma.ALL_DUTY, DAILY, "every shift: length <=", ["every window of 24h: duty <="]),
    (Lemma.TIME_OFF, TWO_RESTS, f"{WEEK_OF}: duty <=", [f"{WEEK_OF}: free days >="]),
    (Lemma.TIME_OFF, TWO_RESTS, f"{WEEK_OF}: duty <=", [f"{WEEK_OF}: free periods of 48h >="]),
    (Lemma.LONGEST_REST, TWO_RESTS, f"{WEEK_OF}: longest rest >=", [f"{WEEK_OF}: second longest rest >="]),
    (Lemma.FREE_PERIODS, TWO_RESTS, f"{WEEK_OF}: free periods of 24h >=", [f"{WEEK_OF}: free days >="]),
    (Lemma.FREE_PERIODS, TWO_RESTS, f"{WEEK_OF}: free periods of 24h >=", [f"{WEEK_OF}: free periods of 48h >="]),
    (Lemma.LEAVE_DAYS, ALL_LEAVE, f"{WEEK_OF}: leave days <=", [f"{WEEK_OF}: leave <="]),
    (Lemma.LEAVE_DAYS, ALL_LEAVE, f"{WEEK_OF}: working leave days up to 5 a week <=", [f"{WEEK_OF}: leave <="]),
    (
        Lemma.LEAVE_DAYS,
        ALL_LEAVE,
        f"{WEEK_OF}: working leave days up to 5 a week <=",
        [f"{WEEK_OF}: leave days up to 5 a week <="],
    ),
    (Lemma.WEEKENDS, DAILY, f"{WHOLE}: weekends worked <=", [f"{WHOLE}: weekends <="]),
    (Lemma.WEEKENDS, ENDLESS, f"{WHOLE}: weekends worked <=", []),
    (
        Lemma.NESTING,
        TWO_RESTS,
        f"{WEEK_OF}: longest rest >=",
        ["every block of 7d: longest rest >=", f"{WHOLE}: longest rest >="],
    ),
    (Lemma.NARROWER_KIND, TWO_RESTS, f"{WEEK_OF}: count of long <=", [f"{WEEK_OF}: count of shifts <="]),
    (Lemma.SHIFT_TOTALS, DAILY, f"{WHOLE}: duty <=", ["every shift: length <=", f"{WHOLE}: count of shifts <="]),
    (Lemma.SHIFT_TOTALS, DAILY, f"{WHOLE}: count of shifts <=", ["every shift: length >=", f"{WHOLE}: duty <="]),
    (
        Lemma.SHIFT_TOTALS,
        rota(shift(0, "23:59", "8h"), days=7),
        "every window of 1d from Tuesday: duty <=",
        ["every shift: length <=", "every window of 1d from Tuesday: count of shifts <="],
    ),
    (Lemma.RUN_DAYS, DAILY, f"{RUN}: days <=", [f"{RUN}: count <="]),
    (Lemma.RUN_DAYS, DAILY, f"{RUN}: days <=", ["every window of 7d from midnight: count of shifts <="]),
    (Lemma.RUN_DAYS, DAILY, f"{RUN}: days <=", ["every window of 3d from midnight: free days >="]),
    (
        Lemma.LAST_OF_RUN,
        rota(shifts((0, 2), "09:00", "8h")),
        f"{RUN}: rest after >=",
        ["every shift: rest after >=", "every shift where rest after < 100d: days to next shift <="],
    ),
    (Lemma.WIDER_RUN, TWO_RESTS, "every run of long: count <=", [f"{RUN}: count <="]),
    (Lemma.IN_STRETCH, TWO_RESTS, "every shift: length <=", [f"{STRETCH}: length <="]),
    (
        Lemma.SHORT_RESTS,
        rota(shifts(range(0, 14, 2), "00:00", "24h01"), days=14),
        f"{STRETCH}: length <=",
        ["every span of 72h: longest rest >="],
    ),
    (Lemma.SHORT_RESTS, DAILY, f"{STRETCH}: length <=", ["every window of 3d from midnight: free days >="]),
    (
        Lemma.SHORTER_SPAN,
        TWO_RESTS,
        "every span of 96h: longest rest >=",
        ["every span of 90h: longest rest >=", "every span of 90h: length >=", "every span of 96h: length <="],
    ),
    (Lemma.NO_END, ENDLESS, f"{STRETCH}: length <=", ["every stretch between rests of 24h: rest after <="]),
    (
        Lemma.SPACING,
        rota(shift(6, "12:00", "12h"), shift(7, "12:00", "12h"), days=14),
        "every window of 36h: duty <=",
        ["every shift: length <=", "every gap between shifts: length >=", f"{WEEK_OF}: duty <="],
    ),
    (Lemma.TILING, DAILY, f"{WHOLE}: duty <=", ["every window of 168h: duty <="]),
    (Lemma.TILING, DAILY, f"{WHOLE}: weekends worked <=", [f"{WEEK_OF}: weekends worked <=", f"{WHOLE}: weekends <="]),
    (
        Lemma.TILING,
        DAILY,
        f"{WHOLE}: weekends worked <=",
        ["every block of 14d from Monday: weekends worked <=", f"{WHOLE}: weekends <="],
    ),
    (Lemma.AVERAGING, ENDLESS, f"{WHOLE}: duty <=", ["every window of 3d from midnight: duty <="]),
    (Lemma.SIDE_BY_SIDE, TWO_RESTS, f"{WHOLE}: free days >=", ["every block of 7d: free days >="]),
    (Lemma.SIDE_BY_SIDE, ENDLESS, f"{WHOLE}: duty >=", ["every window of 2d from midnight: duty >="]),
]
IN_A_FRAGMENT = [
    (Lemma.IN_ORDER, rota(shift(0, "09:00", "8h"), shift(0, "17:01", "1h")), "every shift: length <=", []),
    (Lemma.LEAVE_BETWEEN, ALL_LEAVE, "every gap between shifts: length without leave >=", []),
]


def stronger(factory, formula, *, holds=True):
    """What a formula concludes, with each comparison made harder by one. What it supposes is left as it is."""
    if isinstance(formula, bool):
        return formula is holds
    if formula.op == "not":
        return stronger(factory, formula.args[0], holds=not holds)
    if formula.op == "ge":
        return factory.not_negative(formula.args[0] - 1 if holds else -2 - formula.args[0])
    parts = [each if holds else factory.no(each) for each in formula.args]
    if formula.op == ("and" if holds else "or"):
        return factory.all(stronger(factory, each) for each in parts)
    if formula.op in ("and", "or"):
        return factory.either(*parts[:-1], stronger(factory, parts[-1]))
    if formula.op == "ite":
        return factory.choose(formula.args[0], *(stronger(factory, each) for each in parts[1:]))
    return formula if holds else factory.no(formula)


def fit(example, goal_shape, shapes):
    """Premises that the rota just meets, and a goal that it just breaks, or None for the goal if there is none."""
    among = Among(leave=len(example.duty) < len(example.entries), repeats=example.repeats)
    met, broken = filter(None, (fitted(shape, example) for shape in shapes)), fitted(goal_shape, example, -1)
    goals = simple_clauses(rules_of(broken).rules[0].clauses, among) if broken else []
    premises = Premises.of(rules_of("every shift: length >= 0h", *met).binding, among)
    return premises, next((goal for goal in goals if not Evaluator(example).meets([goal])), None)


def outlined(example, premises, goal):
    """Everything that an outline states of a real breach. It is pinned to where that lies."""
    factory, start = FormulaFactory(), Evaluator(example).breaches([goal])[0].start
    outline, limits = Outline(factory, goal, premises.kinds, dense=True), list(spacing_limits(goal, premises))
    clauses = [*premises.clauses, *(each.clause for each in limits)]
    argument, moved = (
        outline.argument(clauses, {each.clause: each.spacing for each in limits}),
        weeks_before(start, goal),
    )
    pins = [factory.equal(outline.breach.start, start - moved), *period_pins(factory, outline.placing, example, moved)]
    if outline.breach.endless is not False and not Evaluator(example).meets([_shorter_than(goal, tree.ENDLESS)]):
        pins += [outline.breach.endless, factory.equal(outline.breach.end - outline.breach.start, tree.ENDLESS)]
    stated = [*argument.facts, *(fact for clause in clauses for fact in argument.premise(clause))]
    return factory, [*stated, *(Fact(None, pin) for pin in pins)]


def _shorter_than(goal, length):
    slack = tree.Linear.number(length) - tree.Linear.of(tree.Length())
    return tree.Clause(goal.scope, tree.ALWAYS, tree.not_negative(slack))


def cut_out(example, premises, goal, *, as_dated=False):
    """The same, for a fragment. `as_dated` takes a cycle as the middle of a rota that does not repeat."""
    anchor, factory = breach_start(example, goal, random.Random(0)), FormulaFactory()
    kinds = RotaKinds(premises.kinds.leave, repeats=example.repeats and not as_dated)
    fragment = Fragment(factory, goal, kinds, FragmentShape(InSequence(1, 3), 1, 3), anchor // DAY % 7)
    pins = fragment_pins(fragment, example, anchor, period=not as_dated)
    if as_dated:
        pins += [factory.at_most(fragment.placing.start, -FAR // 2), factory.at_most(FAR // 2, fragment.placing.end)]
    argument = fragment.argument()
    stated = [*argument.facts, *(fact for clause in premises.clauses for fact in argument.premise(clause))]
    return factory, [*stated, *(Fact(None, pin) for pin in pins)]


def admits(solver, formulas):
    with closing(Session(solver)) as session:
        session.add(formulas)
        return possible(session)


ROWS = [*((outlined, *row) for row in IN_OUTLINE), *((cut_out, *row) for row in IN_A_FRAGMENT)]
each_row = pytest.mark.parametrize(
    ("state", "lemma", "exact", "goal", "shapes"), ROWS, ids=[row[1].label for row in ROWS]
)


@each_row
def test_it_holds_of_rotas_at_random(solver, state, lemma, exact, goal, shapes):
    rng = random.Random(f"{lemma.label} {goal} {shapes}")
    rotas = (any_rota(rng, leave="leave" in goal) for _ in range(20 * RANDOM_ROTAS))
    cases = ((each, *fit(each, goal, shapes)) for each in rotas if each.repeats == exact.repeats or rng.random() < 0.3)
    tried = 0
    for example, premises, broken in cases:
        if broken:
            assert admits(solver, formulas_of(state(example, premises, broken)[1])), example
            if (tried := tried + 1) == RANDOM_ROTAS:
                break
    assert tried


@each_row
def test_it_could_be_no_stronger(solver, state, lemma, exact, goal, shapes):
    factory, facts = state(exact, *fit(exact, goal, shapes))
    assert admits(solver, formulas_of(facts))
    assert not admits(solver, [stronger(factory, each) if own is lemma else each for own, each in facts])


# Lemmas that shape a proof, and so are not formulas in it.


@cache
def most_by_trial(length, spells, state=None):
    """Minute by minute. For each kind of spell, the state has the rest so far, the spell's age and its duty."""
    state = state or tuple((each.rest, 0, 0) for each in spells)
    if not length:
        return 0
    rested = tuple(
        (min(off + 1, each.rest), age + 1, duty) if off + 1 < each.rest else (each.rest, 0, 0)
        for each, (off, age, duty) in zip(spells, state, strict=True)
    )
    worked = tuple((0, age + 1, duty + 1) for _, age, duty in state)
    # A rest is over only once it is as long as the shortest.
    allowed = state[0][0] in (0, spells[0].rest) and all(
        age <= each.longest and duty <= each.most for each, (_, age, duty) in zip(spells, worked, strict=True)
    )
    return max(
        most_by_trial(length - 1, spells, rested), 1 + most_by_trial(length - 1, spells, worked) if allowed else 0
    )


def test_spacing_is_exact_for_shifts_alone_and_never_too_low(solver):
    exact, rng = 0, random.Random(1)
    for rest, longest, length in product((1, 2, 5), (1, 3, 4), range(1, 24)):
        spells = (Spells(rest, longest, longest),)
        assert most_within(length, spells) == most_by_trial(length, spells)
        spells += (Spells(rest + rng.randint(0, 4), rng.randint(4, 12), rng.choice((5, 99))),)
        most = most_within(length, spells)
        assert most >= most_by_trial(length, spells)
        exact += most == most_by_trial(length, spells)
        if rng.random() < 0.1:
            factory = FormulaFactory()
            assert admits(solver, [fits_within(factory, most, length, spells)])
            assert not admits(solver, [fits_within(factory, most + 1, length, spells)])
    assert exact > 150


@pytest.mark.parametrize(
    ("example", "given", "asked"),
    [
        (DAILY, "window of 168h: duty", "window of 14d: duty"),
        (DAILY, "window of 3d from midnight: duty", "block of 9d from Monday: duty"),
        (ENDLESS, "block of 3d: count of shifts", "block of 12d: count of shifts"),
        (ENDLESS, "window of 14d from Monday: weekends worked", "window of 28d from Monday: weekends worked"),
        (rota(shift(6, "14:00", "20h"), days=14), "block of 7d from Monday: duty", "window of 24h: duty"),
        (rota(shift(0, "00:00", "5d"), days=7), "window of 2d from Saturday: duty", "block of 7d from Monday: duty"),
        (
            rota(shift(0, "12:00", "12h"), shift(2, "00:00", "12h"), days=7),
            "window of 2d from midnight: duty",
            "window of 48h: duty",
        ),
        (
            rota(shift(0, "23:00", "30m"), shift(1, "00:00", "1h")),
            "block of 1d: count of shifts",
            "window of 2h: count of shifts",
        ),
    ],
)
def test_covering_gives_a_bound_that_a_real_rota_reaches(example, given, asked):
    """That it holds of rotas at random is in test_covering.py."""
    premises, goal = fit(example, f"every {asked} <=", [f"every {given} <="])
    _, just_broken = capped_total(goal)
    assert most_by_covering(goal, premises) == just_broken + 1


@pytest.mark.parametrize(
    ("example", "given", "asked"),
    [
        (replace(TWO_RESTS, repeats=True), "block of 7d: free days", "block of 21d: free days"),
        (TWO_RESTS, "block of 3d from Monday: free periods of 24h", "block of 6d from Monday: free periods of 24h"),
        (ENDLESS, "window of 48h: duty", "window of 6d from midnight: duty"),
    ],
)
def test_side_by_side_gives_a_minimum_that_a_real_rota_only_just_meets(example, given, asked):
    """That it holds of rotas at random is in test_covering.py."""
    premises, broken = fit(example, f"every {asked} >=", [f"every {given} >="])
    (met,) = simple_clauses(rules_of(fitted(f"every {asked} >=", example)).rules[0].clauses, premises.among)
    assert without_solver(met, premises)
    assert not without_solver(broken, premises)


@pytest.mark.parametrize("rest", [HOUR * hours + step for hours in (6, 8, 11, 12, 24) for step in (-1, 0)])
def test_least_rest_leaves_room_for_the_most_shifts_and_no_more(rest):
    """The most are had by shifts of one minute, each as early as it can be."""
    premises = Premises.of(rules_of(f"every gap between shifts: length >= {rest}m").binding, Among())
    (goal,) = simple_clauses(rules_of("every window of 72h: duty <= 1h").rules[0].clauses, Among())
    in_sequence, by_day = (each.shape.slots for each in strategies(goal, premises) if not each.filling)
    assert by_day.per_day == len(range(0, DAY, rest + 1))
    assert in_sequence.inside == len(range(0, 3 * DAY, rest + 1))


@pytest.mark.parametrize("number", [2, 5, 8])
def test_least_rest_leaves_room_for_as_many_shifts_as_a_breach_of_a_cap_on_duty_can_have(number):
    """The shifts fill a week but for the least rests between them, so a limit one minute higher needs one fewer."""
    rest, length = 11 * HOUR, (WEEK - (number - 1) * 11 * HOUR) // number
    starts = [MONDAY + each * (length + rest) for each in range(number)]
    entries = [*(Entry(start, start + length) for start in starts[:-1]), Entry(starts[-1], MONDAY + WEEK)]
    example, shape = rota(*entries, days=7), "every window of 168h: duty <="
    premises, broken = fit(example, shape, ["every gap between shifts: length >="])
    (met,) = simple_clauses(rules_of(fitted(shape, example)).rules[0].clauses, Among())
    slots = [next(strategies(goal, premises)).shape.slots.inside for goal in (broken, met)]
    assert slots == [number, number - 1]


@pytest.mark.parametrize("rest", [11 * HOUR, DAY, 2 * DAY])
def test_filling_a_minute_more_would_break_a_rule_that_it_is_said_to_keep(rest):
    """That it does keep them is in test_proofs_are_sound.py."""
    example = rota(shift(0, "00:00", "1h"), Entry(MONDAY + HOUR + rest, MONDAY + 5 * DAY), days=7)
    for text in (
        f"every stretch between rests of {rest}m: length <= {5 * DAY - HOUR - rest}m",
        f"every span of 5d: longest rest >= {rest}m",
    ):
        (clause,) = rules_of(text).rules[0].clauses
        for filling in (RestFilling(rest), RestFilling(rest + 1)):
            assert (
                filling.keeps_premise(clause)
                == Evaluator(filled(example, filling)).meets([clause])
                == (filling.under == rest)
            )


def test_sliding_loses_no_duty_and_sliding_a_minute_further_would():
    rng, losses = random.Random(2), 0
    for _ in range(200):
        example = replace(any_rota(rng), repeats=False)
        length, opens = rng.randint(HOUR, WEEK), rng.randrange(example.start, example.entries[-1].end)

        def duty(start, example=example, length=length):
            return sum(max(0, min(each.end, start + length) - max(each.start, start)) for each in example.duty)

        assert duty(slid(example, opens)) >= duty(opens)
        losses += duty(slid(example, opens) + 1) < duty(opens)
    assert losses


@pytest.mark.parametrize("seed", range(6))
def test_mid_rota_a_cycle_fits_a_fragment_of_a_rota_that_does_not_repeat(solver, seed):
    rng = random.Random(seed)
    example = next(each for each in iter(lambda: any_rota(rng), None) if each.repeats)
    shapes = [
        f"{RUN}: rest after >=",
        f"{STRETCH}: length <=",
        "every block of 3d: duty <=",
        "every span of 72h: longest rest >=",
    ]
    premises, goal = fit(example, rng.choice(("every shift: length <=", "every window of 30h: duty <=")), shapes)
    assert carries_over(goal, premises.clauses)
    assert admits(solver, formulas_of(cut_out(example, premises, goal, as_dated=True)[1]))


def test_mid_rota_would_be_false_of_a_breach_that_never_ends(solver):
    premises, goal = fit(ENDLESS, f"{STRETCH}: length <=", [])
    assert not carries_over(goal, premises.clauses)
    assert not admits(solver, formulas_of(cut_out(ENDLESS, premises, goal, as_dated=True)[1]))


def test_as_worked_a_rota_has_the_same_work_but_not_the_same_duty_or_the_same_windows():
    """Limits are fitted to the rota both as rostered and as worked, so any difference between the two shows."""
    rng, differed = random.Random(3), set()
    for _ in range(60):
        example = any_rota(rng, on_call=True)
        worked = as_worked(example)
        scope = rng.choice((WHOLE, WEEK_OF, "every window of 30h", "every block of 3d", "every block of 7d"))
        for measure, bound, slack, fitted_to in product(("work", "duty"), ("<=", ">="), (0, -1), (example, worked)):
            if text := fitted(f"{scope}: {measure} {bound}", fitted_to, slack):
                (clause,) = rules_of(text).rules[0].clauses
                met_as_rostered, met_as_worked = (Evaluator(each).meets([clause]) for each in (example, worked))
                if met_as_rostered and counts_only_work(clause):
                    assert met_as_worked, (text, example)
                if met_as_worked and keeps_breach(clause, repeats=example.repeats):
                    assert met_as_rostered, (text, example)
                if met_as_rostered != met_as_worked:
                    differed.add(measure)
    assert differed == {"work", "duty"}


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("every block of 7d: work <= 10h", True),
        ("every block of 7d where work > 0h: work >= 10h", True),
        ("every block of 7d where rota length >= 7d: work / weeks <= 10h", True),
        ("whole rota: work >= 10h", True),
        ("every block of 7d: work >= 10h", False),
        ("every block of 7d where work < 5h: rota length > 7d", False),
        ("every window of 7d from Monday: work >= 1m and work <= 40h", False),
    ],
)
def test_as_worked_a_rota_lacks_the_empty_week_that_an_on_call_reaches_into(text, kept):
    example = rota(shift(0, "09:00", "10h"), on_call(6, "20:00", "12h"), days=7)
    (clause,) = rules_of(text).rules[0].clauses
    assert Evaluator(as_worked(example)).meets([clause])
    assert keeps_breach(clause, repeats=False) is Evaluator(example).meets([clause]) is kept


def test_every_lemma_is_tested():
    own = {lemma for lemma in Lemma if any(name.startswith(f"test_{lemma.name.lower()}_") for name in globals())}
    assert own | {row[1] for row in ROWS} == set(Lemma)


def test_the_manual_lists_every_lemma_as_the_code_has_it():
    manual = (Path(__file__).parents[3] / "docs" / "proofs.md").read_text("utf-8")
    listed = [line for line in manual.splitlines() if line.startswith("| `") and line.split("`")[1].islower()]
    assert listed == [f"| `{lemma.label}` | {lemma.reason} |" for lemma in Lemma]
