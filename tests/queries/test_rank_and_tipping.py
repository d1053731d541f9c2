import pytest

from rotaproof.errors import InputError
from rotaproof.queries.rank import rank
from rotaproof.queries.tipping import tipping_point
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


def test_an_unknown_limit_is_refused():
    with pytest.raises(InputError, match="max-stretch"):
        tipping_point("new-deal", "england", "max-strech")
