"""Figures in a rule file: what they mean, and what is refused."""

from fractions import Fraction

import pytest

from rotaproof import InputError, check, hours, load_rules, parse_rules
from tests.support.rotas import leave, rota, shift, shifts

ROTA = rota(shifts(range(5), "14:00", "9h"), days=14)
GIVEN = 'let rate = £20 let share = 50% step h "Hours": work / weeks step kind "Kind": "a" where h > 1h, "b"\n'


def worked_out(text, example=ROTA):
    return hours(example, parse_rules(f'{GIVEN}figure x "X": {text}')).people[0].figures["x"]


@pytest.mark.parametrize(
    ("text", "working"),
    [
        ("rate * work / 1h", "£20 \N{MULTIPLICATION SIGN} 45h of work ÷ 1h = £900"),
        ("h - (h - 1h)", "22h30 - (22h30 - 1h) = 1h"),
        ("h / (h / 1h / 2)", "22h30 ÷ (22h30 ÷ 1h ÷ 2) = 2h"),
        ("share / 3", "50% ÷ 3 = 16.67%"),
        ("48h + 1m / 7", "48h + 1m ÷ 7 = 48h00.14"),
        ("40h - 1m / 1000", "40h - 1m ÷ 1000 = 39h59.999"),
        ("40h - 1m / 10000 / 10000", "40h - 1m ÷ 10000 ÷ 10000 = 40h"),
        ("round(h, 1h)", "22h30, rounded to the nearest 1h = 23h"),
        ("round down(h / 7, 15m)", "22h30 ÷ 7 = 3h13, rounded down to the nearest 15m = 3h"),
        ("round up(weeks / 3)", "2 weeks ÷ 3 = 0.67, rounded up to the nearest 1 = 1"),
        ("min(h, 20h)", "the lesser of 22h30 and 20h = 20h"),
        ("max(h - 30h, 0h)", "the greater of (22h30 - 30h) and 0h = 0h"),
        ("work during (Monday to Wednesday 22:00 to 07:00)", "3h of work from 22:00 to 07:00, Monday to Wednesday"),
        ("total over shift of (end time - 20:00)", "15h in all, over every shift"),
        (
            '£1 where kind == "b", £2 where h >= 22h30, £3 where h > 0h, £4',
            "£2, because “Hours” (22h30) is at least 22h30",
        ),
        ("1 where not (h > 1h and weeks == 2), 2", "2, because “Hours” (22h30) is over 1h and weeks is 2"),
        ("1 where rota repeats, 2", "2, because it is not true that the rota repeats"),
        ("if(h < 1h, 1, 2) + if(rate > £0, 1, 9h)", "2 + 1 = 3"),
    ],
)
def test_sums_and_how_they_are_written_out(text, working):
    assert worked_out(text).working == working


def test_sums_are_exact():
    assert worked_out("£1 / 3 + £1 / 7").value == Fraction(10, 21)


@pytest.mark.parametrize("text", ["work / weeks without leave", "1 where work / leave days < 1h, 2", "rota length"])
def test_what_cannot_be_worked_out_has_no_value(text):
    away = rota(leave(0, "7d"), days=7, repeats=True) if "without" in text else rota(days=7, repeats=True)
    assert (worked_out(text, away).value, worked_out(text, away).text) == (None, "unknown")


def test_a_cycle_is_taken_over_whole_weeks():
    assert worked_out("work", rota(shifts([0], "09:00", "1h"), days=8, repeats=True)).value == 7 * 60


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('figure x "X": h + rate', "mixes a duration with money"),
        ('figure x "X": h * rate', "neither a duration, money nor a number"),
        ('figure x "X": kind + 1', "text cannot be used in a sum"),
        ('figure x "X": h / 0', "divides by 0"),
        ('figure x "X": 1 where kind == "A", 2', "never 'A'"),
        ('figure x "X": 1 where kind < "a", 2', "only be compared with == or !="),
        ('figure x "X": 1 where h > 1h', "the last line of a table has no 'where'"),
        ('figure x "X": 1, 2', "needs a 'where'"),
        ('figure x "X": 1 where h, 2', "a figure, not a condition"),
        ('figure x "X": h > 1h', "a condition, where a figure is needed"),
        ('figure x "X": round up(h)', "takes a figure and a multiple"),
        ('figure x "X": 09:00', "no meaning for the whole rota"),
        ('figure x "X": kinds', "Did you mean 'kind'"),
        ('figure x "X": y term t: (x) figure y "Y": t', "defined in terms of itself"),
        ('figure x "X" reading a: 1h reading b: 1', "a duration by one reading, and a number by another"),
        ('figure work "X": 1', "a word of the rule language"),
        ('figure x\n source "s": 1', "needs a name, then a title"),
        ("rule r whole rota: h <= 1h", "only another figure can use"),
        ('rule r whole rota: work <= "1h"', "text in quotes is not expected here"),
        ("rule r whole rota: work during shift <= 1h", "times of the day or of the week are needed"),
        ("rule r whole rota: total over shift of (rest after) <= 1h", "something that may have no end"),
        ("rule r whole rota: total over shift of (start time) <= 1h", "can add up durations or numbers"),
        ("rule r every window of 9h: work during (21:00 to 07:00) <= 1h", "has no meaning for a window"),
        ("".join(f'figure f{n} "F": f{n + 1}\n' for n in range(60)) + 'figure f60 "F": 1', "the limit is 50 levels"),
    ],
    ids=lambda text: text[:40],
)
def test_a_mistake_is_named_and_placed(text, cause):
    with pytest.raises(InputError, match=cause) as raised:
        parse_rules(GIVEN + text)
    assert raised.value.place.startswith("line ")


def test_a_sum_that_runs_away_is_refused():
    squares = "".join(f'figure f{n + 1} "F": f{n} * f{n}\n' for n in range(40))
    with pytest.raises(InputError, match="limit of 100 digits"):
        hours(ROTA, parse_rules(f'figure f0 "F": 2 / 3\n{squares}'))


def test_figures_alone_are_not_rules_to_comply_with():
    with pytest.raises(InputError, match="no rules here, only figures"):
        check(ROTA, parse_rules(GIVEN))


def test_a_local_scheme_can_replace_a_step_with_one_that_uses_its_own():
    local = parse_rules(
        'include england-pay set salary = £40,000 replace step weekend-rate "Rate": ours step ours "Ours": 1%'
    )
    found = hours(ROTA, local).people[0].figures
    assert found["weekend-allowance"].value == 400
    assert [each.text for each in local.changes] == ["the figure “Rate of weekend allowance” is rewritten"]


@pytest.mark.parametrize("salary", ["54499", "£54499", "£54,499", "54,499.00"])
def test_money_in_a_spec(salary):
    rules = load_rules(f"new-deal-bands:salary={salary},fraction=1")
    assert ([each.value for each in rules.limits if each.name == "salary"], rules.changes) == ([54499], ())


REMARKED = """
let most = 8h
figure total "Total": work
figure mean "Mean": work / count of shifts
remark "Over {most}" unless """


@pytest.mark.parametrize(("length", "expected"), [("8h", ()), ("8h01", ("Over 8h",))])
def test_a_remark_on_figures_is_made_when_they_fail_its_condition(length, expected):
    rules = parse_rules(REMARKED + "total <= most")
    assert hours(rota(shift(0, "09:00", length)), rules).people[0].remarks == expected


def test_no_remark_is_made_on_a_figure_that_has_no_value():
    assert hours(rota(), parse_rules(REMARKED + "mean <= most")).people[0].remarks == ()


@pytest.mark.parametrize(
    "text",
    [
        REMARKED + "work <= most",
        REMARKED + "most > 0h",
        REMARKED + "rota complies",
        'remark "Long" unless work <= 8h rule r every shift: length <= 9h',
    ],
)
def test_any_other_remark_needs_a_scope(text):
    with pytest.raises(InputError, match="a condition by itself can only compare figures"):
        parse_rules(text)
