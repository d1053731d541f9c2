"""Points of the built-in sets that no limit shows: what is still owed, what is in doubt, and what is left unchecked."""

import pytest

from rotaproof import check, load_rules
from rotaproof.cli import main
from rotaproof.language import built_in_names
from rotaproof.report.wording.titles import not_checked
from rotaproof.rota.times import HOUR
from tests.support.rotas import leave, on_call, rota, shift, shifts


def judged(spec, *entries, **options):
    return check(rota(*entries, **options), spec).people[0]


def readings_that_matter(person):
    return [each.readings for each in person.alternatives]


def set_aside(name):
    choices = load_rules(name).choices
    return {f"{own}={each.name}" for own, term in choices.items() for each in term.readings if each.set_aside}


def test_the_readings_that_are_set_aside():
    of_long_shifts = {"long-night=does-not-count", "long-shift=from-10h"}
    assert {name: found for name in built_in_names() if (found := set_aside(name))} == {
        "england": {*of_long_shifts, "peak-week=calendar"},
        "england-2016": of_long_shifts,
        "england-pay": {*of_long_shifts, "peak-week=calendar", "weekends-worked=any-duty"},
    }


def test_five_shifts_of_exactly_10h_comply_with_no_doubt():
    person = judged("england", shifts(range(5), "08:00", "10h"))
    assert (person.verdict, person.alternatives) == ("compliant", ())
    assert judged("england:long-shift=from-10h", shifts(range(5), "08:00", "10h")).verdict == "breach"


@pytest.mark.parametrize(
    ("spec", "days", "start", "length"),
    [
        ("england:only=long-shifts", 5, "08:00", "12h"),
        ("england:only=long-evenings", 5, "12:00", "12h"),
        ("england:only=consecutive-shifts", 8, "08:00", "8h"),
        ("england:only=consecutive-shifts,consecutive-shifts=days-touched", 8, "08:00", "8h"),
        ("england:only=consecutive-shifts,consecutive-shifts=quiet-weekend", 8, "08:00", "8h"),
        ("england:only=consecutive-shifts,consecutive-shifts=quiet-weekend-no-rest", 8, "08:00", "8h"),
        ("new-zealand:only=consecutive-shifts", 13, "08:00", "8h"),
        ("new-zealand:only=consecutive-shifts,consecutive-shifts=days-touched", 13, "08:00", "8h"),
    ],
)
def test_48h_off_is_still_owed_after_a_run_that_is_too_long(spec, days, start, length):
    (result,) = judged(spec, shifts(range(days), start, length), shift(days + 1, "09:00", "8h")).rules
    assert sorted(each.figure.limit for each in result.breaches) == [days - 1, 48 * HOUR]


def test_leave_typed_over_the_weekend_of_a_full_week_does_not_raise_the_average():
    days = shifts([*range(5), *range(14, 19), *range(21, 26)], "08:00", "9h")
    assert judged("england:only=average", days, leave(5, "9d")).rules[0].figure.found == 45 * HOUR


def test_the_shorter_day_may_follow_only_the_last_of_an_agreed_run_of_on_calls():
    spec, calls = "england:only=day-after-on-call", [on_call(day, "21:00", "11h") for day in (0, 1)]
    inside, after = shift(1, "08:00", "12h"), shift(2, "08:00", "12h")
    agreed = judged(f"{spec},max-on-call-run=2", calls, inside)
    assert (agreed.verdict, readings_that_matter(agreed)) == ("breach", [(("last-on-call", "agreed-run"),)])
    for certain in (judged(spec, calls, inside), judged(f"{spec},max-on-call-run=2", calls, after)):
        assert (certain.verdict, certain.alternatives) == ("breach", ())


def test_48h_off_may_not_be_owed_after_twelve_days_around_a_quiet_weekend():
    days = shifts([*range(5), *range(7, 12), 13], "08:00", "8h")
    person = judged("england:only=consecutive-shifts", days, [on_call(day, "09:00", "23h", "3h") for day in (5, 6)])
    assert person.verdict == "breach"
    assert readings_that_matter(person) == [(("consecutive-shifts", "quiet-weekend-no-rest"),)]


@pytest.mark.parametrize(
    ("rest", "verdicts"), [(479, ["breach", "advice"]), (480, ["pass", "advice"]), (600, ["pass", "pass"])]
)
def test_an_intern_must_have_8h_of_rest_and_should_have_10h(rest, verdicts):
    first = shift(0, "06:00", "8h")
    person = judged("acgme-2011-intern:only=rest+rest-aim", first, first.moved(8 * HOUR + rest))
    assert [each.verdict for each in person.rules] == verdicts


def test_five_shifts_of_12h_in_a_row_miss_scotlands_advice_and_are_no_breach():
    person = judged("scotland", shifts(range(5), "08:00", "12h"))
    assert person.verdict == "compliant"
    assert [each.rule.name for each in person.rules if each.verdict == "advice"] == ["long-shifts"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("england", "a colleague on the same rota"),
        ("new-york", "choose the set acgme as well"),
        ("new-zealand", "emergency departments"),
    ],
)
def test_what_is_left_unchecked_is_said(name, words):
    assert words in not_checked(load_rules(name))


def test_a_long_shift_in_emergency_medicine_comes_with_a_word_about_teaching(tmp_path, capsys):
    path = tmp_path / "rota.csv"
    path.write_text("person,start,end\nA,2026-02-02 07:00,2026-02-02 20:00\n", "utf-8")
    assert main(["check", str(path), "--rules", "acgme-emergency"]) == 1
    assert "Teaching is counted too" in " ".join(capsys.readouterr().out.split())
