"""How results read."""

import pytest

from rotaproof.errors import InputError
from rotaproof.language import parse_rules
from rotaproof.queries.check import check
from tests.support.rotas import leave, on_call, rota, shift, shifts, weekdays

FIVE_DAYS = rota(shifts(range(5), "08:00", "12h"))


def result(rota, rules):
    (only,) = check(rota, rules).people[0].rules
    return only


@pytest.mark.parametrize(
    ("clause", "sentence"),
    [
        ("every shift: length <= 13h", "the length of the shift is 12h (at most 13h)"),
        ("every shift: 11h59 >= length", "the length of the shift is 12h, 1m over the limit of 11h59"),
        ("every shift: length < 12h", "the length of the shift is 12h, but it must be under 12h"),
        ("every shift: not length > 11h", "the length of the shift is 12h, 1h over the limit of 11h"),
        ("every shift: rest after >= 14h", "the rest after the shift is 12h, 2h short of the 14h required"),
        ("every shift: start time >= 09:00", "the start time of the shift is 08:00, but it must be 09:00 or later"),
        ("every shift: start time < 09:00", "the start time of the shift is 08:00 (before 09:00)"),
        ('whole rota: count of shifts <= 4 as "shifts: {}"', "shifts: 5, which is 1 over the limit of 4"),
        ("every run of shift: count <= 4", "5 shifts in a row, 1 over the limit of 4"),
        (
            "every run of shift: rest after >= 48h",
            "no more duty follows on this rota, so the rest is long enough (at least 48h)",
        ),
        ("every window of 48h: work <= 20h", "work in a window of 48h: 24h, 4h over the limit of 20h"),
        ('whole rota: count of shifts / 4.999 <= 1 as "{}"', "1, which is under 0.01 over the limit of 1"),
        ('whole rota: count of shifts - 4 <= 1 as "{} long days left"', "1 long day left (at most 1)"),
        ('whole rota: count of shifts - 4 <= 1 as "{} is left"', "1 is left (at most 1)"),
        ('whole rota: count of shifts + 6 <= 20 as "{} days"', "11 days (at most 20)"),
    ],
)
def test_sentences(clause, sentence):
    assert result(FIVE_DAYS, parse_rules(f"rule r\n{clause}")).figure.sentence == sentence


def test_a_breach_by_seconds_does_not_read_as_the_limit():
    worked = rota(shifts(weekdays(4), "08:00", "9h36"), shift(5, "08:00", 1))
    sentence = result(worked, "england:only=average").figure.sentence
    assert sentence == "an average of 48h01 a week, under a minute over the limit of 48h"


@pytest.mark.parametrize(
    ("away", "working"),
    [
        ([], "60h of work ÷ 4 weeks = 15h"),
        ([leave(7)], "60h of work ÷ (4 weeks - 1 leave day ÷ 5) = 15h47"),
        ([leave(7, "7d"), leave(15, "23h")], "60h of work ÷ (4 weeks - 5 leave days ÷ 5) = 20h"),
    ],
)
def test_an_average_shows_its_sum_without_terms_that_are_nothing(away, working):
    assert result(rota(FIVE_DAYS.entries, away), "england:only=average").figure.working == working


def test_a_breach_names_its_dates_and_the_shifts_that_take_part():
    late, early = shift(0, "14:00", "8h"), shift(1, "08:00", "8h")
    (breach,) = result(rota(late, early, shift(2, "08:00", "8h")), "england:only=rest").breaches
    assert breach.entries == (late, early)
    assert (
        breach.message
        == "Mon 2 Feb 22:00 to Tue 3 Feb 2026 08:00: 10h of rest between shifts, 1h short of the 11h required"
    )


def test_of_windows_that_overlap_only_the_worst_is_given():
    worked = rota(shifts(range(7), "08:00", "12h"), shifts(range(14, 20), "08:00", "13h"))
    assert [each.figure.found_text for each in result(worked, "england:only=peak-week").breaches] == ["84h", "78h"]


def test_a_run_that_never_ends():
    breach, no_rest = result(
        rota(shifts(range(7), "09:00", "4h"), days=7, repeats=True), "england:only=consecutive-shifts"
    ).breaches
    assert (breach.figure.found, breach.sentence) == (None, "endlessly many shifts in a row, but it must be at most 7")
    assert (no_rest.figure.found, no_rest.figure.limit) == (0, 48 * 60)


def test_advice_is_no_breach_and_an_absent_kind_of_shift_is_not_applicable():
    checked = check(rota(shifts((5, 19), "08:00", "8h"), repeats=True), "england")
    verdicts = {each.rule.name: each.verdict for each in checked.people[0].rules}
    assert (checked.verdict, verdicts["weekends-aim"], verdicts["nights"]) == ("compliant", "advice", "not-applicable")


def test_a_limit_on_on_call_does_not_apply_to_a_rota_with_none():
    frequency = "england:only=on-call-frequency"
    assert result(FIVE_DAYS, frequency).verdict == "not-applicable"
    assert result(rota(on_call(0, "17:00", "8h")), frequency).verdict == "pass"
    required = parse_rules("rule some\n  every window of 7d from midnight: count of on-call >= 1")
    assert result(FIVE_DAYS, required).verdict == "breach"


def test_nobody_is_not_a_pass():
    with pytest.raises(InputError, match="there is no rota"):
        check([], "england")
