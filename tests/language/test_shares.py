"""For a limit that is a share, a bare number that makes no sense as it stands is a percentage."""

from fractions import Fraction

import pytest

from rotaproof.errors import InputError
from rotaproof.language import load_rules, parse_rules
from rotaproof.queries.tipping import tipping_point

RULE = "\nrule r every shift: length <= share * 10h"
SHARE = 'let share = 50% "share of a day; a hint" where share > 0 and share <= 1'


def values(rules):
    return {limit.name: limit.value for limit in rules.limits}


@pytest.mark.parametrize(
    ("typed", "percent"), [("80", 80), ("80%", 80), ("0.8", 80), ("1", 100), ("100", 100), ("62.5", Fraction(125, 2))]
)
def test_a_share_can_be_typed_in_any_of_the_usual_ways(typed, percent):
    assert values(parse_rules(SHARE + RULE).adjusted(f"share={typed}"))["share"] * 100 == percent


@pytest.mark.parametrize("name", ["england", "new-deal-bands", "new-deal-on-call-bands"])
def test_the_built_in_fraction_is_a_share(name):
    rules = load_rules(f"{name}:fraction=80")
    assert values(rules)["fraction"] == Fraction(4, 5)
    assert [each.text for each in rules.changes] == ["share of full time: 80% instead of 100%"]


def test_a_built_in_rate_of_40_is_40_per_cent():
    rates = values(load_rules("england-pay:night-rate=40,on-call-rate=1.5"))
    assert (rates["night-rate"], rates["on-call-rate"]) == (Fraction(2, 5), Fraction(3, 2))


def test_a_file_that_sets_80_is_as_one_that_sets_80_per_cent():
    rules = parse_rules(f"{SHARE} set share = 80{RULE}")
    assert (values(rules)["share"], rules.changes, rules.is_modified) == (Fraction(4, 5), (), False)
    changed = rules.adjusted("share=60")
    assert changed.title == "rules (the user's change: share of a day: 60% instead of 80%)"
    assert [each.before for each in changed.changes] == ["80%"]


def test_a_value_that_makes_sense_as_it_stands_keeps_its_meaning():
    assert values(parse_rules(f"let share = 50%{RULE}").adjusted("share=80"))["share"] == 80
    capped = parse_rules(f"let share = 50% where share <= cap let cap = 1{RULE}")
    assert values(capped.adjusted("share=2,cap=3"))["share"] == 2


def test_one_share_can_be_bounded_by_another():
    rules = parse_rules(f"let share = 50% where share <= most let most = 60% where most <= 1{RULE}")
    assert values(rules.adjusted("share=70,most=80")) == {"share": Fraction(7, 10), "most": Fraction(4, 5)}


def test_the_built_in_fraction_is_still_a_plain_number_in_a_figure():
    rules = parse_rules('include england set fraction = 80 figure sessions "Sessions": round(10 * fraction)')
    assert rules.figures[0].unit == "count"


@pytest.mark.parametrize(
    ("limit", "typed", "message"),
    [
        (SHARE, "150", "“Share of a day” (share) cannot be 150\nIt must be over 0% and at most 100%."),
        (SHARE, "4", "“Share of a day” (share) cannot be 4\nIt must be over 0% and at most 100%."),
        (SHARE, "200%", "“Share of a day” (share) cannot be 200%\nIt must be over 0% and at most 100%."),
        ("let share = 5% where share <= 10%", "0.5", "share cannot be 50%\nIt must be at most 10%."),
        ("let share = 0.5 where share <= 1", "80", "share cannot be 80\nIt must be at most 1."),
        ("let share = 1 where share == 0 or share == 1", "100", "share cannot be 100\nIt must be 0 or 1."),
        (
            "let share = 1 where 2 * share < 5",
            "3",
            "share cannot be 3\nThe rules allow only values for which 2 * share < 5.",
        ),
    ],
)
def test_any_other_value_is_refused_in_plain_words(limit, typed, message):
    with pytest.raises(InputError) as caught:
        parse_rules(limit + RULE).adjusted(f"share={typed}")
    assert str(caught.value) == message


def test_the_search_for_a_tipping_point_does_not_take_2_for_2_per_cent():
    result = tipping_point(parse_rules(SHARE + RULE), parse_rules("rule r every shift: length <= 10h"), "share")
    assert (result.status, result.searched) == ("always", (Fraction(1, 100), 1))
