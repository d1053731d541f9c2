"""The New Deal's bands: published results, and each side of each threshold."""

from fractions import Fraction
from functools import cache

import pytest

from rotaproof import InputError, hours, load_rules
from rotaproof.rota.times import HOUR, format_duration
from tests.support.rotas import on_call, rota, shift, shifts, weekdays

# With the limit on hours alone, so that a pattern need not also have the New Deal's breaks.
SHIFTS, ON_CALL = "new-deal-bands:leave-weeks=0,only=average", "new-deal-on-call-bands:leave-weeks=0,only=average-work"
PART_TIME, BUSY = ",fraction=0.6", ",busy-on-calls=yes"
SUPPLEMENTS = {"3": 100, "2A": 80, "2B": 50, "1A": 50, "1B": 40, "1C": 20, "FA": 50, "FB": 40, "FC": 20, "none": 0}
loaded = cache(load_rules)


def figures(example, spec):
    return hours(example, loaded(spec)).people[0].figures


def band(example, spec):
    found = figures(example, spec)
    assert found["supplement"].value * 100 == SUPPLEMENTS[found["band"].value]
    return found["band"].value


def week(start, length, extra=0):
    """Five weekdays, the last of them so many minutes longer."""
    return rota(shifts(range(4), start, length), shift(4, start, length + extra), days=7, repeats=True)


def pattern(daily, weeks, weekends=0, calls=0):
    """Weekdays of one length. An hour on some Saturdays, and an evening on call on some Tuesdays and Thursdays."""
    saturdays = shifts(range(5, 14 * weekends, 14), "09:00", "1h")
    evenings = [day for day in weekdays(weeks) if day % 7 in (1, 3)][:calls]
    return rota(
        shifts(weekdays(weeks), "07:00", daily),
        saturdays,
        [on_call(day, "07:00", "12h") for day in evenings],
        days=7 * weeks,
        repeats=True,
    )


def test_nhs_employers_42h30_of_weekday_daytime():
    assert band(week("08:30", 510), "new-deal-bands") == "1B"


@pytest.mark.parametrize(
    ("minutes", "weeks", "items", "published"),
    [
        (5825, 2, "leave-weeks=13", "51h23"),
        (2715, 1, "leave-weeks=13.6,normal-week=42h30", "46h13"),
        (375 * HOUR, 8, "leave-weeks=6.5", "47h51"),
    ],
)
def test_published_results_of_the_riddell_formula(minutes, weeks, items, published):
    found = figures(rota(shift(0, "00:00", minutes), days=7 * weeks), f"new-deal-bands:{items}")
    assert format_duration(found["weekly-hours"].value) == published


@pytest.mark.parametrize(
    ("example", "items", "expected"),
    [
        *[(week("09:00", 480), "", "none"), (week("09:00", 480, 1), "", "1B")],
        *[(week("07:00", 480), "", "none"), (week("06:59", 480), "", "1B")],
        *[(week("11:00", 480), "", "none"), (week("11:01", 480), "", "1B")],
        *[(week("09:00", 576), "", "1B"), (week("09:00", 576, 1), "", "2B")],
        *[(week("07:00", 672), "", "2B"), (week("07:00", 672, 1), "", "3")],
        *[(week("13:00", 540), "", "1B"), (week("13:00", 540, 1), "", "1A")],
        *[(week("12:20", 600), "", "2B"), (week("12:20", 600, 1), "", "2A")],
        *[(pattern("9h", 8, 2), "", "1A"), (pattern("9h", 9, 2), "", "1B")],
        *[(pattern("10h", 6, 2), "", "2A"), (pattern("10h", 7, 2), "", "2B")],
        *[(week("11:30", 480), PART_TIME, "1B"), (week("11:30", 480, -1), PART_TIME, "FB")],
        *[(week("15:00", 360), PART_TIME, "FB"), (week("15:00", 360, 1), PART_TIME, "FA")],
        *[(pattern("5h", 13, 2), PART_TIME, "FA"), (pattern("5h", 14, 2), PART_TIME, "FB")],
        (week("15:00", 360), "", "1B"),
        *[(week("08:00", 300), PART_TIME, "none"), (week("07:59", 300), PART_TIME, "FB")],
        *[(week("14:00", 300), PART_TIME, "none"), (week("07:00", 300), "", "none")],
    ],
)
def test_full_shifts(example, items, expected):
    assert band(example, SHIFTS + items) == expected


@pytest.mark.parametrize(
    ("example", "items", "expected"),
    [
        *[(pattern("8h", 6, calls=5), "", "1A"), (pattern("8h", 5, calls=4), "", "1B")],
        *[(pattern("8h", 4, calls=2), "", "1C"), (pattern("8h", 7, calls=4), "", "1B")],
        *[(pattern("8h", 8, calls=5), BUSY, "1A"), (pattern("8h", 5, calls=3), BUSY, "1B")],
        *[(pattern("8h", 8, calls=5), "", "1B"), (pattern("8h", 8, calls=5), ",least-often=without-cover", "1C")],
        *[
            (pattern("8h", 8, 2, 1), BUSY, "1A"),
            (pattern("8h", 9, 2, 1), BUSY, "1C"),
            (pattern("8h", 8, 2, 1), "", "1C"),
        ],
        *[(pattern(576, 6, calls=5), BUSY, "1A"), (pattern(577, 6, calls=5), BUSY, "2A")],
        *[(pattern(577, 6, calls=5), "", "2B"), (pattern(577, 5, calls=4), BUSY, "2B")],
        *[(pattern("10h", 6, 2, 1), BUSY, "2A"), (pattern("10h", 7, 2, 1), BUSY, "2B")],
        *[(pattern(672, 2, calls=1), "", "2B"), (pattern(673, 2, calls=1), "", "3")],
        *[(pattern("5h", 4, calls=2), PART_TIME, "FA"), (pattern("5h", 5, calls=2), PART_TIME, "FB")],
        *[(pattern("5h", 27, calls=10), PART_TIME + BUSY, "FA"), (pattern("5h", 11, calls=4), PART_TIME + BUSY, "FC")],
        *[(pattern("5h", 13, 2, 1), PART_TIME + BUSY, "FA"), (pattern("5h", 14, 2, 1), PART_TIME + BUSY, "FC")],
        (pattern("5h", 5, calls=2), f"{PART_TIME},least-often-part-time=as-full-time", "FC"),
        *[(pattern("5h", 27, calls=10), PART_TIME, "FC"), (pattern("5h", 8, calls=3), PART_TIME, "FB")],
    ],
)
def test_on_call_rotas(example, items, expected):
    assert band(example, ON_CALL + items) == expected


@pytest.mark.parametrize(("extra", "share"), [(0, "0.5"), (-1, "1199/2400"), (239, "0.5"), (240, "0.6"), (1199, "0.9")])
def test_a_part_timers_basic_pay_goes_by_steps_of_four_hours(extra, share):
    days, last = divmod(20 * HOUR + extra, 5)
    found = figures(week("11:30", days, last), f"{SHIFTS}{PART_TIME},salary=40000")
    assert found["pay"].value == 40000 * Fraction(share) * (1 + found["supplement"].value)


def test_a_doctor_in_the_first_year_gets_5_percent_only_with_no_band():
    spec = f"{SHIFTS},salary=40000,first-year="
    assert figures(week("09:00", 480), spec + "1")["pay"].value == 42000
    assert figures(week("09:00", 480), spec + "0")["pay"].value == 40000
    assert figures(week("09:00", 480, 1), spec + "1")["pay"].value == 56000
    with pytest.raises(InputError, match=r"“Foundation year 1” \(first-year\) cannot be 2\nIt must be 0 or 1"):
        loaded(spec + "2")


@pytest.mark.parametrize(("first_year", "extra", "is_said"), [(1, 0, True), (0, 0, False), (1, 1, False)])
def test_the_5_percent_is_put_down_to_the_first_year(first_year, extra, is_said):
    person = hours(week("09:00", 480, extra), loaded(f"{SHIFTS},first-year={first_year}")).people[0]
    assert any("foundation year 1" in each for each in person.remarks) is is_said
    assert (person.figures["supplement"].working == "5%, because “Band” is none") is is_said


@pytest.mark.parametrize(
    ("calls", "expected"),
    [
        ([on_call(1, "17:00", "16h", "14h")], ("3", [])),
        ([on_call(1, "17:00", "16h", "8h01")], ("3", ["1C"])),
        ([on_call(1, "17:00", "16h", "8h")], ("1C", [])),
        ([on_call(1, "09:00", "24h", "8h")], ("1C", [])),
        ([on_call(1, "17:00", "7h", "6h"), on_call(2, "00:00", "9h", "2h")], ("1C", [])),
        ([on_call(5, "09:00", "24h", "12h")], ("1C", [])),
        ([on_call(5, "09:00", "24h", "12h01")], ("3", [])),
    ],
)
def test_on_call_with_rest_for_under_half_of_the_time_out_of_hours_is_band_3(calls, expected):
    example = rota(shifts(weekdays(8), "09:00", "8h"), calls, days=56, repeats=True)
    found = figures(example, "new-deal-on-call-bands:only=on-call-rest")["band"]
    assert (found.value, [each.value for each in found.alternatives]) == expected


def test_a_friday_evening_is_a_weekend_by_one_reading():
    found = figures(week("11:00", 480, 1), SHIFTS)["band"]
    assert (found.value, [(each.value, each.readings) for each in found.alternatives]) == (
        "1B",
        [("1A", (("weekend", "from-friday"),))],
    )


def test_the_two_sets_share_their_sums():
    full, calls = ({each.name: each.readings for each in loaded(spec).figures} for spec in (SHIFTS, ON_CALL))
    assert {name for name in full.keys() & calls.keys() if full[name] != calls[name]} == {"band", "supplement"}
