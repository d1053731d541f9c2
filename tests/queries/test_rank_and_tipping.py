from fractions import Fraction

import pytest

from rotaproof import compare, parse_rules
from rotaproof.errors import InputError
from rotaproof.queries.rank import rank
from rotaproof.queries.tipping import tipping_point
from rotaproof.report.wording import rankings
from rotaproof.rota.times import HOUR

pytestmark = pytest.mark.usefixtures("verdicts_only")


def test_every_reading_is_set_against_every_other():
    result = rank("wtr:only=weekly-rest+daily-rest", "weekly-rest")
    assert result.readings == ("fortnight", "week", "nothing-added", "rolling")
    assert result.relation("week", "fortnight") == "stricter"
    assert result.relation("fortnight", "week") == "looser"
    assert result.relation("rolling", "fortnight") == "incomparable"


def test_only_what_has_readings_can_be_ranked():
    with pytest.raises(InputError, match="consecutive-days"):
        rank("new-deal", "shift-length")


def test_the_formal_rule_implies_the_customary_one_from_288h01():
    only = "only=consecutive-days"
    result = tipping_point(f"new-deal:{only}", f"new-deal:{only},consecutive-days=customary", "max-stretch")
    assert (result.status, result.value, result.beyond) == ("found", 288 * HOUR + 1, 288 * HOUR + 2)
    assert (result.holds.status, result.fails.status) == ("proved", "refuted")


def test_a_limit_that_is_stricter_when_higher():
    result = tipping_point("new-deal:only=time-off", "england:only=rest", "min-time-off")
    assert (result.status, result.value, result.beyond) == ("found", 11 * HOUR, 11 * HOUR - 1)


def test_a_count():
    result = tipping_point("england:only=nights", "scotland:only=nights", "max-nights")
    assert (result.status, result.value, result.beyond) == ("found", 6, 7)


@pytest.mark.parametrize(("b", "status"), [("england:only=rest", "never"), ("new-deal:only=time-off", "always")])
def test_a_limit_that_makes_no_difference(b, status):
    assert tipping_point("new-deal:only=time-off+shift-length", b, "max-shift").status == status


def test_a_share_is_tried_below_one():
    result = tipping_point("england:only=average", "england:only=average,max-average=40h", "fraction")
    assert (result.status, result.value, result.beyond) == ("found", Fraction(99, 100), 1)
    assert "at 99%" in rankings.tipping_answer(result).text
    assert "No value between those two was tried." in rankings.tipping_answer(result).text


@pytest.mark.parametrize(
    ("limit", "clause", "holds", "fails"),
    [
        ("2", "length <= x * 8h", "1.62", "1.63"),
        ("37%", "length <= x * 24h", "54%", "55%"),
        ("7.5%", "length <= x * 24h", "54.2%", "54.3%"),
        ("0.3 where x > 0 and x <= 1", "length <= x * 16h", "0.81", "0.82"),
        ("£100", "length / 1h * £10 <= x", "£130.16", "£130.17"),
    ],
)
def test_limits_that_take_fractional_values(limit, clause, holds, fails):
    a, b = parse_rules(f"let x = {limit}\nrule r every shift: {clause}"), "england:only=shift-length"
    result = tipping_point(a, b, "x")
    assert result.status == "found"
    assert [rankings.limit_value(result, each) for each in (result.value, result.beyond)] == [holds, fails]
    assert [compare(a.adjusted(f"x={each}"), b).a_implies_b.status for each in (holds, fails)] == ["proved", "refuted"]


@pytest.mark.parametrize(
    "clause",
    [
        "every shift where x > 1.201 and x < 1.202: length <= 13h",
        "every shift: length <= if(x > 1.201 and x < 1.202, 13h, 14h)",
    ],
)
def test_a_value_between_two_steps_is_not_ruled_out(monkeypatch, clause):
    monkeypatch.setattr("rotaproof.search.implication.tipping._MOST_VALUES", 12)
    a, b = parse_rules(f"let x = 1\nrule r {clause}"), "england:only=shift-length"
    assert compare(a.adjusted("x=1.2015"), b).a_implies_b.status == "proved"
    result = tipping_point(a, b, "x")
    assert result.status == "undecided"
    assert "others were not ruled out" in rankings.tipping_answer(result).text


EXACTLY = parse_rules("let x = 2\nrule r every run of shift where count == x: rest after >= 48h")


def test_a_count_that_does_not_work_one_way_is_settled_between_whole_numbers_too():
    result = tipping_point(EXACTLY, "england:only=shift-length", "x")
    assert (result.status, result.one_way, result.step) == ("never", False, 1)


def test_a_count_can_tip_between_two_whole_numbers():
    a = parse_rules("let x = 2\nrule r every run of shift where count != x: length <= 13h")
    result = tipping_point(a, "england:only=shift-length", "x")
    assert (result.status, result.value, result.beyond) == ("found", Fraction(3, 2), 2)


def test_an_unknown_limit_is_refused():
    with pytest.raises(InputError, match="max-stretch"):
        tipping_point("new-deal", "england", "max-strech")
