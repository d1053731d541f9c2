from datetime import timedelta

import pytest

from rotaproof import InputError, check_change, load_rules, read_bytes, to_csv, to_datetime
from rotaproof.report.html import render
from rotaproof.report.wording import changes
from tests.readers.books import KEY, MONDAY, as_csv, duties, read, rows_of
from tests.report.html.parsing import MARKUP, Page
from tests.support.rotas import at, leave, on_call, rota, shift, shifts
from tests.support.rules import england_with_10h_in_doubt

ENGLAND = load_rules("england")
GRID = """
    Date       | Ash | Birch | Cedar
    02/02/2026 | N   | D     | LD
    03/02/2026 | AL  | AL    | 9-5
    04/02/2026 | D   | D     |"""


def changed(own, *changes, rules=ENGLAND, **options):
    source = read_bytes(to_csv([own]).encode(), "rota.csv")
    return check_change(source, rules, [("A", to_datetime(at(day)).date(), text) for day, text in changes], **options)


def said(result):
    effect = result.touched[0].effect
    found = [("Makes worse" if each.other else "Breaks", each) for each in effect.breaks]
    found += [("Misses advice", each) for each in effect.misses]
    found += [("Eases" if each.other else "Mends", each) for each in effect.mends]
    return [(word, each.rule.name) for word, each in found]


@pytest.mark.parametrize("options", [{}, {"join_gaps": 60, "on_call_work": 120}])
@pytest.mark.parametrize("text", ["Off", "N", "ld (swap)", "AL", "08:00-12:00, 13:00-17:00", "NROC 17:00-09:00"])
@pytest.mark.parametrize(("row", "column"), [(1, 1), (1, 2), (2, 1), (3, 3)])
def test_a_change_gives_the_rota_that_the_edited_file_would(row, column, text, options):
    rows = rows_of(GRID)
    source = read(rows, KEY, **options)
    rows[row][column] = text
    try:
        expected = duties(read(rows, KEY, **options))
    except InputError:
        expected = None
    try:
        found = duties(
            check_change(source, "wtr:only=daily-rest", [(rows[0][column], MONDAY + timedelta(row - 1), text)])
        )
    except InputError:
        found = None
    assert found == expected


LONG_RUN = shifts(range(5), "08:00", "12h30")
WEEKENDS, AIM = ("Breaks", "weekends"), ("Misses advice", "weekends-aim")
HEAVY = [*shifts(range(4), "08:00", "12h30"), *shifts((4, 5, 6), "08:00", "9h")]


@pytest.mark.parametrize(
    ("entries", "change", "allowed", "findings"),
    [
        ([shift(0, "08:00", "14h")], (9, "09:00-17:00"), True, []),
        ([shift(0, "08:00", "14h")], (9, "08:00-21:30"), False, [("Breaks", "shift-length")]),
        ([shift(0, "08:00", "14h")], (0, "08:00-22:01"), False, [("Makes worse", "shift-length")]),
        ([shift(0, "08:00", "14h")], (0, "09:00-23:00"), True, []),
        ([shift(0, "08:00", "14h")], (0, "08:00-21:30"), True, [("Eases", "shift-length")]),
        ([shift(0, "08:00", "14h")], (0, "Off"), True, [("Mends", "shift-length")]),
        (LONG_RUN, (5, "08:00-18:30"), False, [("Breaks", "peak-week"), ("Makes worse", "long-shifts")]),
        (shifts((5, 19), "09:00", "8h"), (26, "09:00-17:00"), False, [WEEKENDS, AIM]),
    ],
)
def test_an_earlier_breach_counts_only_if_it_gets_worse(entries, change, allowed, findings):
    result = changed(rota(entries), change)
    assert (result.allowed, said(result)) == (allowed, findings)


def test_a_heavy_week_does_not_hide_behind_a_heavier_one_that_overlaps_it():
    rules = load_rules("england:only=peak-week")
    assert changed(rota(HEAVY), (20, "08:00-17:00"), rules=rules).allowed
    result = changed(rota(HEAVY), (7, "08:00-17:00"), rules=rules)
    assert [each.breach.figure.found_text for each in result.touched[0].effect.breaks] == [
        "77h"
    ]  # from 17:00 on Monday


def test_any_more_work_worsens_an_average_that_is_too_high():
    rules, own = load_rules("england:only=average,max-average=10h"), rota(LONG_RUN)
    assert said(changed(own, (20, "09:00-10:00"), rules=rules)) == [("Makes worse", "average")]
    assert changed(own, (0, "Off"), (20, "08:00-20:30"), rules=rules).allowed


def test_a_change_is_judged_across_the_join_of_a_cycle():
    own = rota(shift(0, "09:00", "8h"), repeats=True)
    result = changed(own, (26, "20:00-08:30"))
    assert ("Breaks", "rest-after-nights") in said(result)
    assert "every time that it comes round" in result.touched[0].warnings[0]


def test_a_change_that_is_allowed_on_one_reading_says_so():
    rules = england_with_10h_in_doubt()
    own = rota(shifts(range(4), "08:00", "10h"))
    assert changes.answer(changed(own, (4, "09:00-17:00"), rules=rules)).headline.startswith("Yes, on this reading")
    assert not changed(own, (4, "09:00-17:00"), rules=rules, every_reading=True).allowed


def test_a_gap_that_could_be_a_break_is_a_doubt():
    result = changed(rota(), (0, "07:00-13:00, 14:00-21:00"), rules=load_rules("england:only=shift-length"))
    assert [each.options for each in result.touched[0].effect.doubts] == [(("join-gaps", "1h"),)]


def test_one_day_of_a_weeks_leave_is_worked_and_a_night_into_leave_is_pointed_out():
    result = changed(rota(leave(0, "5d")), (2, "20:00-08:30"))
    assert [entry.end - entry.start for entry in result.rotas[0].entries] == [1440, 1440, 750, 930, 1440]
    assert result.touched[0].warnings[0].startswith("Duty runs into the leave on Thu")


def test_a_name_beside_times_serves_as_a_code():
    source = read("Date | Night 20:00-08:30 | Day 09:00-17:00\n02/02/2026 | Ash | Birch\n03/02/2026 | Ash | Birch")
    assert duties(check_change(source, ENGLAND, [("Birch", MONDAY + timedelta(1), "night")]))["Birch"][1] == (
        "3 Feb 20:00 12h30"
    )


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ([("Ash", 0, "LDD")], "Did you mean 'LD'"),
        ([("Ash", 7, "D")], "2026-02-09 is outside the rota"),
        ([("Elm", 0, "D")], "nobody called 'Elm'"),
        ([("Ash", 0, "D"), ("ash", 0, "N")], "two changes on 2026-02-02"),
        ([("Cedar", 0, "D")], "not among the people chosen"),
        ([], "no change"),
    ],
)
def test_a_change_that_cannot_be_made_is_an_error(changes, says):
    source = read(GRID, KEY, person=["Ash", "Birch"])
    with pytest.raises(InputError, match=says):
        check_change(source, ENGLAND, [(who, MONDAY + timedelta(day), text) for who, day, text in changes])


def test_the_report_names_nobody_whom_the_change_does_not_touch():
    rows = rows_of(GRID)
    rows[0][1:] = MARKUP[:9], "Birch (LTFT)", "Cedar / Elm"
    source = read(as_csv(rows), KEY, people_text="person,group\nBirch,a\nCeder / Elm,b")
    assert all(name in " ".join(source.warnings) for name in ("Birch", "Cedar"))
    html = render(check_change(source, ENGLAND, [("img", MONDAY + timedelta(2), "08:00-22:00")]), source=source)
    page = Page(html)
    assert page.verdict.startswith("No: for ")
    assert not page.find("img") and "--" not in page.texts("div", "verdict")[0]
    assert not any(name in html for name in ("Birch", "Cedar", "Ceder"))


@pytest.mark.parametrize("morning", ["07:00-12:00", "00:00-08:00"])
def test_each_days_cell_is_its_own_though_the_duties_touch(morning):
    night = f"20:00-{morning[:5]}"
    source = read(f"Date | Ash\n02/02/2026 | {night}\n03/02/2026 | {morning}")
    left = [duties(check_change(source, ENGLAND, [("Ash", MONDAY + timedelta(day), "Off")]))["Ash"] for day in (0, 1)]
    assert left == [duties(source)["Ash"][1:], duties(source)["Ash"][:1]]


def test_the_average_beside_a_change_is_the_one_that_the_rule_tests():
    own = rota(shifts(range(5), "09:00", "8h"), leave(7, "5d"), on_call(14, "17:00", "16h", "2h"))
    (person,) = changed(own, (15, "09:00-12:00")).touched
    assert changes.hours(person) == "The average for “At most 48h of work a week on average” goes from 14h to 15h."
