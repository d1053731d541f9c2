import pytest

from rotaproof.errors import InputError
from rotaproof.language import parse_rules
from rotaproof.queries.check import check
from rotaproof.queries.worst import worst
from rotaproof.results.scope import Among
from rotaproof.rota.times import DAY, HOUR, WEEK

pytestmark = pytest.mark.usefixtures("verdicts_only")

WEEKLY_REST = "wtr:only=weekly-rest+daily-rest,added-rest=0h"


@pytest.mark.parametrize(
    ("measure", "spec", "options", "value", "needs"),
    [
        ("duty", "new-deal", {"within": WEEK}, 112 * HOUR, {"shift-length", "time-off"}),
        ("duty", "new-deal", {"among": Among(repeats=True)}, 112 * HOUR, {"shift-length", "time-off"}),
        ("work", "england", {}, 72 * HOUR, {"peak-week"}),
        ("duty", "england-2016:only=shift-length+rest+peak-week", {}, 84 * HOUR, {"peak-week"}),
        ("duty", "wtr", {}, 91 * HOUR, {"daily-rest"}),
        ("days", "new-deal", {}, 14, {"consecutive-days"}),
        ("stretch", f"{WEEKLY_REST},weekly-rest=week", {"between": DAY}, 12 * DAY, {"weekly-rest"}),
        ("stretch", WEEKLY_REST, {"between": DAY}, 24 * DAY, {"weekly-rest"}),
        ("average", "england", {}, 48 * HOUR, {"average"}),
        ("rest", "england", {}, 11 * HOUR, {"rest"}),
        ("rest", "new-deal", {"of": "england"}, 8 * HOUR, {"time-off"}),
        ("long-shifts", "england", {"figure": 2}, 48 * HOUR, {"long-shifts"}),
    ],
)
def test_the_worst_is_reached_and_proved(measure, spec, options, value, needs):
    result = worst(measure, spec, **options)
    assert (result.status, result.value, result.bound, set(result.needs)) == ("optimal", value, value, needs)
    assert result.figure.found == value
    assert check(result.rota, spec).verdict == "compliant"


def test_a_stretch_that_can_be_kept_up_for_ever_is_unbounded():
    result = worst("stretch", "wtr", between=48 * HOUR)
    assert (result.status, result.value, result.needs_empty_weeks) == ("unbounded", None, False)
    assert result.rota.repeats
    assert result.figure.found is None
    assert check(result.rota, "wtr").verdict == "compliant"


def test_an_average_does_not_bound_a_stretch():
    result = worst("stretch", "england", between=48 * HOUR)
    assert (result.status, result.needs_empty_weeks) == ("unbounded", True)
    assert check(result.rota, "england").verdict == "compliant"


def test_a_cap_on_the_whole_rota_is_not_taken_for_unbounded():
    """A cycle has only the shifts of one turn, so it could meet the cap and never stop."""
    result = worst("days", parse_rules("rule total whole rota: count of shifts <= 5 and not rota repeats"))
    assert (result.value, result.bound) == (5, 5)


@pytest.mark.parametrize(
    ("measure", "spec"), [("duty", "new-deal:max-shift=0h"), ("rest-after-nights", "england:max-shift=2h")]
)
def test_a_figure_that_no_rota_has_is_impossible(measure, spec):
    result = worst(measure, spec)
    assert (result.status, result.needs, result.rota) == ("impossible", ("shift-length",), None)


@pytest.mark.parametrize(("measure", "bound"), [("days", None), ("duty", 112 * 60)])
def test_running_out_of_time_claims_only_what_a_simple_sum_shows(measure, bound):
    result = worst(measure, "new-deal", timeout=0.001)
    assert (result.status, result.bound) == ("best-found", bound)


@pytest.mark.parametrize(
    ("measure", "options", "says"),
    [
        ("dutty", {}, "duty"),
        ("days", {"within": WEEK}, "--within applies only to duty or work"),
        ("duty", {"between": DAY}, "--between applies only to stretch"),
        ("duty", {"within": 0}, "--within must be"),
        ("duty", {"of": "wtr"}, "--of applies only to a named rule"),
        ("rest", {"figure": 2}, "no figure number 2"),
        ("on-call-frequency", {}, "--with on-call"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(measure, options, says):
    with pytest.raises(InputError, match=says):
        worst(measure, "england", **options)
