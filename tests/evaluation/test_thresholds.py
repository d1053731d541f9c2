"""How near a figure is to changing, against trying every minute or every count."""

import random
from fractions import Fraction

import pytest

from rotaproof import hours, parse_rules
from rotaproof.evaluation.calculation import value_of
from rotaproof.language.formulas import Measured, Reference
from rotaproof.report.wording import estimates
from rotaproof.rota.times import HOUR
from tests.support.rotas import rota, shift, shifts, weekdays

REACH = {"work": 200, "count of shifts": 14}  # brute force goes this far, in minutes or in shifts


def random_table(rng):
    """A table about small amounts of work, with steps, rounding, ratios and slopes in its lines and in its values."""

    def minutes():
        return f"{rng.randint(1, 150)}m"

    def relation():
        return rng.choice(("<", "<=", ">", ">=", ">=", "==", "!="))

    def comparison():
        return rng.choice(
            (
                *[f"work {relation()} {minutes()}"] * 3,
                *[f"count of shifts {relation()} {rng.randint(2, 20) / 2}"] * 2,
                f"{minutes()} {relation()} work",
                f"3 * work - 20m {relation()} {minutes()}",
                f"work {relation()} {minutes()} - work",
                f"work / count of shifts {relation()} {rng.randint(3, 40)}m",
                f"round up(work, 25m) {relation()} {minutes()}",
                f"min(work, {minutes()}) {relation()} {minutes()}",
                f"doubled {relation()} {minutes()}",
                f"work * count of shifts * count of shifts {relation()} 20h",
            )
        )

    def value():
        rounding = rng.choice(("round up", "round down", "round"))
        return rng.choice(
            (
                *(minutes(), minutes(), minutes(), "work", "5m * count of shifts", f"max(work, {minutes()})"),
                *(f"{rounding}(work, 20m)", f"{rounding}(doubled, 45m)", f"{rounding}(7m * count of shifts, 15m)"),
            )
        )

    def line():
        return f"{value()} where {rng.choice((' and ', ' or ')).join(comparison() for _ in range(rng.randint(1, 2)))}"

    lines = [*(line() for _ in range(rng.randint(1, 4))), value()]
    return parse_rules(f'step doubled "Doubled": 2 * work\nfigure x "X": {", ".join(lines)}')


def worked_out(rules, amounts):
    """The last figure, from scratch, for a rota with these amounts of each measure."""
    values = {}
    for figure in rules.figures:
        formula = figure.variants[0].formula
        inputs = {each.key: amounts[each.label] for each in formula.walk() if isinstance(each, Measured)}
        inputs |= {each.key: values[each.name] for each in formula.walk() if isinstance(each, Reference)}
        values[figure.name] = value_of(formula, inputs)
    return values["x"]


@pytest.mark.parametrize("seed", range(24))
def test_each_threshold_is_the_nearest_change_and_gives_what_it_says(seed):
    rng, stated = random.Random(seed), 0
    while stated < 8:
        rules, count, length = random_table(rng), rng.randint(1, 8), rng.randint(1, 20)
        amounts = {"work": Fraction(count * length), "count of shifts": Fraction(count)}
        result = hours(rota(shifts(range(count), "09:00", length)), rules).people[0].figures["x"]
        assert result.value == worked_out(rules, amounts)
        for each in (each for each in result.thresholds if each.of in REACH):
            step = 1 if each.of == "count of shifts" else Fraction(1, 2)
            tried = (number * step for number in range(int(REACH[each.of] / step)))
            nearer = [at for at in tried if min(each.now, each.at) < at < max(each.now, each.at)]
            just_past = {">": Fraction(1, 10**6), "<": Fraction(-1, 10**6)}.get(each.relation, 0)
            if just_past:
                nearer.append(each.at)
            assert all(worked_out(rules, amounts | {each.of: Fraction(at)}) == result.value for at in nearer), each
            assert worked_out(rules, amounts | {each.of: each.at + just_past}) == each.gives != result.value, each
            if step < 1 and each.relation != "==" and each.at:  # "at least" and "over" promise more than one point
                further = each.at + Fraction(1 if ">" in each.relation else -1, 10**4)
                assert worked_out(rules, amounts | {each.of: further}) == each.gives, each
            stated += 1


def basic_share(last_shift):
    week = rota(shifts(weekdays(1)[:3], "09:00", "8h"), shift(3, "09:00", last_shift), days=7)
    return hours(week, "new-deal-bands:fraction=0.8,leave-weeks=0").people[0].figures["basic-share"]


def test_a_part_timers_share_changes_where_it_is_rounded():
    share = basic_share("8h")
    assert [(each.relation, each.at, each.gives) for each in share.thresholds] == [
        (">=", 36 * HOUR, Fraction(9, 10)),
        ("<", 32 * HOUR, Fraction(7, 10)),
    ]
    assert estimates.threshold(share, share.thresholds[1]).endswith(
        "70% if “hours a week” fell just below 32h. It is now 32h."
    )
    assert basic_share("7h59").value == Fraction(7, 10)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ('"a" where work == 10h, "b"', [("==", 10 * HOUR, "a")]),
        ('"a" where count of shifts == 3, "b"', [("==", 3, "a")]),
        ('"a" where work > 40h, "b" where 20h / work < 2, "c"', [(">", 10 * HOUR, "b")]),
        ('"a" where work > 40h, "b" where doubled > 20h, "c"', [(">", 10 * HOUR, "b"), (">", 20 * HOUR, "b")]),
        ("work where work < 20h, 0h", []),
        ("0h where work <= 10h, work", []),
    ],
)
def test_only_what_is_true_of_the_nearest_change_is_said(table, expected):
    rules = parse_rules(f'step doubled "Doubled": 2 * work\nfigure x "X": {table}')
    found = hours(rota(shift(0, "09:00", "8h")), rules).people[0].figures["x"].thresholds
    assert [(each.relation, each.at, each.gives) for each in found] == expected
