"""`england-pay`: published results, each side of each threshold, and enhanced hours minute by minute."""

import random
from fractions import Fraction
from functools import cache

import pytest

from rotaproof import hours, load_rules
from rotaproof.rota.times import DAY, HOUR
from tests.support.rotas import CLOCKS_GO_BACK, LONDON, leave, on_call, rota, shift, shifts, weekdays

NO_LEAVE = "leave-allowance=0"
PAID = f"salary=40000,{NO_LEAVE}"
PART_TIME = f"{PAID},fraction=60%"


@cache
def loaded(items):
    return load_rules(f"england-pay:{items}")


def figures(example, items=PAID):
    return hours(example, loaded(items)).people[0].figures


def values(example, items=PAID):
    return {name: each.value for name, each in figures(example, items).items()}


def one_week(*entries):
    return rota(*entries, days=7, repeats=True)


def weekends(worked, weeks):
    return rota(shifts(range(5, 7 * worked, 7), "09:00", "8h"), days=7 * weeks, repeats=True)


def test_the_bmas_basic_pay_for_27_hours():
    found = figures(one_week(shifts(range(3), "08:00", "9h")), f"salary=47132,{NO_LEAVE}")["basic-pay"]
    assert (found.value, found.text) == (Fraction("31814.10"), "£31,814.10")


def test_the_pay_circulars_on_call_allowance_is_rounded_up_to_the_pound():
    assert values(one_week(on_call(0, "17:00", "16h")), "salary=40190")["on-call-allowance"] == 3216
    assert values(one_week(shift(0, "09:00", "8h")), "salary=40190")["on-call-allowance"] == 0


@pytest.mark.parametrize(
    ("one_in", "rate", "next_lower"),
    [(2, "15", "10"), (3, "10", "7.5"), (4, "7.5", "6"), (5, "6", "5"), (6, "5", "4"), (7, "4", "3"), (8, "3", "0")],
)
def test_each_side_of_each_weekend_frequency(one_in, rate, next_lower):
    """One in four is the written answer's 7.5%."""
    assert values(weekends(3, 3 * one_in))["weekend-allowance"] == 400 * Fraction(rate)
    assert values(weekends(3, 3 * one_in + 1))["weekend-allowance"] == 400 * Fraction(next_lower)


def test_a_rota_with_no_weekend_in_it_has_no_allowance():
    assert values(rota(shifts(range(5), "09:00", "8h"), days=5))["weekend-allowance"] == 0


def test_a_friday_night_makes_a_weekend_only_by_a_reading_that_is_set_aside():
    example = rota(shift(4, "20:00", "12h"), days=14, repeats=True)
    found = figures(example)["weekend-allowance"]
    assert (found.value, found.alternatives) == (0, ())
    assert values(example, f"{PAID},weekends-worked=any-duty")["weekend-allowance"] == 6000


@pytest.mark.parametrize(
    ("reading", "expected"), [("inclusive", [8, 12]), ("exclusive", [3, 7]), ("past-midnight", [3, 12])]
)
def test_each_reading_of_a_finish_at_midnight_and_at_four(reading, expected):
    found = [values(one_week(shift(0, "16:00", length)), f"late-finish={reading}") for length in ("8h", "12h")]
    assert [each["enhanced-work"] / HOUR for each in found] == expected


@pytest.mark.parametrize(("items", "is_capped"), [("salary=40000", True), (PAID, False)])
def test_no_more_hours_are_enhanced_than_are_paid_and_the_cap_is_remarked_on(items, is_capped):
    person = hours(one_week(shifts(range(4), "22:00", "10h")), loaded(items)).people[0]
    assert [person.figures[name].value / HOUR for name in ("paid-hours", "enhanced-hours")] == [40, 40]
    assert person.figures["pay"].value == 40000 + 14800
    assert any("capped at that figure" in each for each in person.remarks) is is_capped


@pytest.mark.parametrize(
    ("start", "length", "enhanced"),
    [
        *[("20:00", "12h30", "12h30"), ("19:59", "12h31", "10h"), ("23:59", "9h01", "9h01"), ("00:00", "9h", "7h")],
        *[("23:30", "8h", "8h"), ("23:30", "7h59", "7h30"), ("22:00", "12h", "12h"), ("22:00", "12h01", "12h")],
        *[("16:00", "7h59", "2h59"), ("16:00", "8h", "8h"), ("16:00", "12h", "12h"), ("16:00", "12h01", "7h01")],
        *[("09:00", "12h", "0m"), ("09:00", "12h01", "1m"), ("07:00", "8h", "0m"), ("06:59", "8h", "1m")],
        *[("20:00", "26h", "15h"), ("09:00", "41h", "41h")],
    ],
)
def test_each_side_of_each_limit_on_enhanced_hours(start, length, enhanced):
    assert figures(one_week(shift(0, start, length)))["enhanced-work"].text == enhanced.replace("0m", "0h")


def enhanced_minutes(entry):
    start, length = entry.start % DAY, entry.end - entry.start
    whole = entry.end % DAY <= 4 * HOUR
    until = DAY + 10 * HOUR if length >= 8 * HOUR and start >= 20 * HOUR else 0
    return sum(whole or at < until or not 7 * HOUR <= at % DAY < 21 * HOUR for at in range(start, start + length))


@pytest.mark.parametrize("seed", range(5))
def test_enhanced_hours_are_the_union_of_the_three_kinds(seed):
    rng = random.Random(seed)
    starts = [f"{rng.choice((rng.randrange(24), 20))}:{rng.choice((0, 0, 59))}" for _ in range(40)]
    entries = [
        shift(3 * day, start, rng.randint(1, 30) * HOUR + rng.choice((0, 1))) for day, start in enumerate(starts)
    ]
    assert values(rota(entries, days=119))["enhanced-work"] == sum(map(enhanced_minutes, entries))


def test_on_call_work_is_given_as_a_range():
    """The shift leaves 16h on call, 6h of them by day."""
    found = figures(one_week(shift(0, "09:00", "8h"), on_call(0, "09:00", "24h", "7h")))
    assert found["on-call-at-night"].range == (1 * HOUR, 7 * HOUR)
    assert found["paid-hours"].value == 15 * HOUR


@pytest.mark.parametrize(
    ("extra", "paid", "additional"), [(0, 2400, 0), (1, 2415, 250), (15, 2415, 250), (16, 2430, 500)]
)
def test_hours_past_forty_are_rounded_up_to_a_quarter(extra, paid, additional):
    found = values(one_week(shifts(range(4), "09:00", "8h"), shift(4, "09:00", 8 * HOUR + extra)))
    assert (found["paid-hours"], found["basic-pay"], found["additional-pay"]) == (paid, 40000, additional)


def test_a_whole_years_pay_with_cover_for_leave():
    """208h in 4 weeks, 48h of them at night: 2.69 days of leave leave 3.46 weeks, so 53.87h and 13.87h."""
    days = shifts([day for day in weekdays(4) if day < 21], "09:00", "10h")
    example = rota(days, shift(5, "09:00", "10h"), shifts(range(21, 25), "20:00", "12h"), repeats=True)
    found = values(example, "salary=40000")
    assert (found["paid-hours"], found["enhanced-hours"]) == (54 * HOUR, 14 * HOUR)
    assert found["pay"] == 40000 + 14000 + 5180 + 3000
    assert values(example, "")["pay"] == found["pay"] / 40000


def test_leave_on_the_rota_is_taken_out_first():
    example = rota(shifts(weekdays(3), "09:00", "9h"), [leave(day) for day in range(21, 26)])
    assert values(example)["paid-hours"] == 45 * HOUR


@pytest.mark.parametrize(
    ("length", "items", "paid"), [("8h", PAID, 40), ("7h59", PAID, 30), ("7h30", f"{PAID},normal-day=7h30", 40)]
)
def test_leave_written_with_times_is_a_day_of_leave_if_it_lasts_a_normal_day(length, items, paid):
    example = rota(shifts(weekdays(3), "09:00", "8h"), [leave(day, length, "09:00") for day in range(21, 26)])
    person = hours(example, loaded(items)).people[0]
    assert person.figures["paid-hours"].value == paid * HOUR
    assert any("look part-time" in each for each in person.remarks) is (paid < 36)


@pytest.mark.parametrize(
    "away", [leave(7, "5d"), leave(4, "9d15h", "17:00"), leave(6, "4d23h", "18:00"), leave(7, "7d8h")]
)
def test_a_week_of_leave_is_paid_the_same_however_it_is_written(away):
    found = values(rota(shifts([*range(5), *weekdays(4)[10:]], "08:00", "9h"), away), "salary=54499")
    assert (found["rota-weeks"], found["paid-hours"], found["pay"]) == (3, 46 * HOUR, Fraction("62673.85"))


def test_leave_over_the_weekend_of_a_full_week_is_not_taken_out():
    example = rota(shifts([*range(5), *range(14, 19)], "08:00", "9h"), leave(5, "9d"), days=21)
    assert values(example)["paid-hours"] == 45 * HOUR


def test_cover_for_leave_does_not_lower_a_part_timers_hours():
    found = figures(one_week(shifts(range(3), "09:00", "8h")), "salary=40000,fraction=60%")
    assert (found["paid-hours"].value, found["pay"].value) == (24 * HOUR, 24000 + 1000)
    assert found["paid-hours"].range[0] < 24 * HOUR


@pytest.mark.parametrize(("length", "items", "said"), [("12h", PAID, 0), ("11h59", PAID, 1), ("8h", PART_TIME, 0)])
def test_short_hours_with_no_fraction_are_remarked_on(length, items, said):
    remarks = hours(one_week(shifts(range(3), "08:00", length)), loaded(items)).people[0].remarks
    assert sum("look part-time" in each for each in remarks) == said


def test_a_part_timers_allowances_are_a_share_of_the_full_timers():
    example = rota(shift(5, "09:00", "8h"), on_call(8, "17:00", "16h"), on_call(15, "17:00", "16h"), days=56)
    given = values(example, f"{PART_TIME},full-time-weekends=4,full-time-on-calls=7")
    assert (given["weekend-allowance"], given["on-call-allowance"]) == (3000 / 2, 3200 / 4)
    assumed = hours(example, loaded(PART_TIME)).people[0]
    assert [assumed.figures[name].value for name in ("weekend-allowance", "on-call-allowance")] == [1440, 1920]
    assert len([each for each in assumed.remarks if "in proportion to their share of full time" in each]) == 2


def test_a_change_of_the_clocks_moves_no_pay_unless_it_is_worked():
    first = CLOCKS_GO_BACK - 6
    example = rota(shifts(range(first, first + 5), "09:00", "8h"), first_day=first, days=7, timezone=LONDON)
    assert values(example)["pay"] == 40000
