"""Choosing people, joining gaps, and the work expected on call."""

from fractions import Fraction

import pytest

from tests.readers.books import account, duties, read, refusal, warnings

HEADING = "person | start | end | kind | work\n"
NAMES = ("Slot 1", "Slot 15", "Doctor Bee", "Doctor Beech")
FOUR = HEADING + "".join(f"{name} | 2026-02-02 09:00 | 2026-02-02 17:00 | shift |\n" for name in NAMES)


def rows(*spans):
    return HEADING + "".join(f"A | 2026-02-{start} | 2026-02-{end} | {kind} |\n" for start, end, kind in spans)


@pytest.mark.parametrize(
    ("wanted", "kept"),
    [
        ("slot 1", ["Slot 1"]),
        ("bee", ["Doctor Bee"]),
        ("eech", ["Doctor Beech"]),
        (["15", "Slot 1", "slot 15"], ["Slot 1", "Slot 15"]),
    ],
)
def test_a_part_of_a_name_that_fits_one_person_is_enough(wanted, kept):
    assert list(duties(read(FOUR, person=wanted))) == kept


def test_a_part_that_fits_two_or_nobody_is_refused():
    assert "Say which: Doctor Bee, Doctor Beech." in refusal(FOUR, person="doctor")
    assert "nobody called 'Zed'" in refusal(FOUR, person=["Bee", "Zed"])


def test_gaps_are_joined_up_to_the_minute_given_and_never_over_leave():
    day = [("02 08:00", "02 12:00", "shift"), ("02 12:30", "02 14:00", "shift"), ("02 15:00", "02 17:00", "shift")]
    assert duties(read(rows(*day), join_gaps=59))["A"] == ["2 Feb 08:00 6h", "2 Feb 15:00 2h"]
    assert duties(read(rows(*day), join_gaps=60))["A"] == ["2 Feb 08:00 9h"]
    assert len(duties(read(rows(*day, ("02 14:00", "02 14:30", "leave")), join_gaps=60))["A"]) == 3


def test_a_gap_is_joined_across_the_join_of_a_cycle():
    night = rows(("02 00:00", "02 08:00", "shift"), ("08 20:00", "08 23:59", "shift"))
    assert duties(read(night, join_gaps=1, repeats=True))["A"] == ["8 Feb 20:00 12h"]


@pytest.mark.parametrize("work", ["", "0m"])
def test_on_call_with_no_expected_work_is_a_warning_until_it_is_settled(work):
    table = f"{HEADING}A | 2026-02-02 17:00 | 2026-02-03 09:00 | on-call | {work}"
    assert "no expected work for some on-call (line 2)" in warnings(read(table))
    for given, meant in ((0, ""), (180, " 3h"), (Fraction(1, 4), " 4h")):
        file = read(table, on_call_work=given)
        assert (duties(file)["A"], warnings(file)) == ([f"2 Feb 17:00 16h on-call{meant}"], "")
        assert "states no expected work, the work was taken to be" in account(file)
