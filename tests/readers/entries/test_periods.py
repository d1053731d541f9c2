"""The period of a file that states none. Days that a file does not cover are unknown, and are not days off."""

from datetime import date, timedelta

import pytest

from rotaproof import check, hours, parse_rules
from rotaproof.rota.times import DAY, to_minute
from tests.readers.books import Page, as_xlsx, read, warnings

JUNE, JULY = date(2026, 6, 1), date(2026, 7, 1)
AT_MOST_48H = parse_rules("rule average whole rota: work / weeks <= 48h rule length every shift: length <= 13h")


def month(first, days, times="08:00-18:00"):
    dates = [first + timedelta(day) for day in range(days)]
    return {day: times if day.weekday() < 5 else "Off" for day in dates}


def grid(cells, **options):
    return read([["Date", "Ash"], *([str(day), text] for day, text in cells.items())], **options)


def across(cells, **options):
    return read([["Name", *map(str, cells)], ["Ash", *cells.values()]], **options)


def rows(cells, **options):
    return read([["Name", "Date", "Shift"], *(["Ash", str(day), text] for day, text in cells.items())], **options)


def duties_only(cells):
    return {day: text for day, text in cells.items() if text != "Off"}


@pytest.mark.parametrize(
    ("layout", "cells", "options", "days"),
    [
        (grid, month(JUNE, 30), {}, 30),
        (across, month(JULY, 31), {}, 31),
        (rows, month(JUNE, 30), {}, 30),
        (grid, month(JUNE, 30), {"start": JUNE + timedelta(7)}, 23),
        (grid, month(JUNE, 30), {"end": JUNE + timedelta(9)}, 10),
        (grid, month(JUNE, 8), {"repeats": True}, 8),
        (grid, month(JUNE, 5) | {JUNE + timedelta(day): "Off" for day in range(5, 16)}, {}, 16),
        (rows, duties_only(month(JUNE, 30)), {}, 35),
        (rows, dict.fromkeys(month(JUNE, 30), "09:00-12:00"), {}, 35),
        (grid, duties_only(month(JUNE, 30)), {}, 35),
        (grid, month(JUNE, 6), {}, 7),
    ],
)
def test_a_file_that_names_every_day_gives_its_own_period(layout, cells, options, days):
    (rota,) = layout(cells, **options).rotas
    assert (rota.start, rota.length // DAY) == (to_minute(options.get("start", min(cells))), days)


@pytest.mark.parametrize(
    ("file", "verdict", "options"),
    [
        (grid(month(JUNE, 30)), "breach", []),
        (rows(duties_only(month(JUNE, 30))), "compliant", [("to", "2026-06-28")]),
        (rows(duties_only(month(JUNE, 30)), end=date(2026, 7, 5)), "compliant", []),
        (grid(month(JULY, 31, "08:00-17:30")), "breach", [("to", "2026-07-28")]),
        (grid(month(JULY, 31, "09:00-17:00")), "compliant", []),
        # Part of a week bends an average. It does not excuse a shift.
        (grid(month(JULY, 31, "09:00-17:00") | {date(2026, 7, 30): "07:00-21:00"}), "breach", []),
    ],
)
def test_a_verdict_says_when_it_turns_on_part_of_a_week(file, verdict, options):
    (person,) = check(file.rotas, AT_MOST_48H).people
    assert (person.verdict, [option for each in person.alternatives for option in each.options]) == (verdict, options)


def test_pay_is_worked_out_on_whole_weeks_and_says_what_is_left_out():
    (person,) = hours(grid(month(JULY, 31, "09:00-17:00")).rotas, "england-pay:salary=54499").people
    assert (person.figures["pay"].value, person.figures["pay"].range) == (54499, None)
    assert "leaves out Wed 29 Jul to Fri 31 Jul 2026" in person.remarks[0]


def test_a_band_is_judged_on_every_day_though_its_hours_are_not():
    plain = month(JULY, 31, "09:00-17:00")
    bands = [
        hours(grid(cells).rotas, "new-deal-bands").people[0].figures["band"]
        for cells in (plain, plain | {date(2026, 7, 30): "07:00-22:00"})
    ]
    assert [(each.value, each.alternatives) for each in bands] == [("none", ()), ("3", ())]


def test_the_range_for_a_padded_list_includes_its_whole_weeks():
    (person,) = hours(rows(duties_only(month(JUNE, 30))).rotas, parse_rules('figure x "X": work / weeks')).people
    assert (person.figures["x"].value, person.figures["x"].range) == (44 * 60, (44 * 60, 50 * 60))


def test_days_that_only_pass_for_days_off_are_pointed_out():
    unfilled = month(JUNE, 14) | dict.fromkeys(month(JUNE + timedelta(14), 14), "")
    assert "Nobody has any duty or leave after Fri 12 Jun 2026" in warnings(grid(unfilled))
    assert "has 5 other days" in warnings(grid(month(JUNE, 30), end=date(2026, 7, 5)))
    assert not warnings(grid(month(JUNE, 30)))


def without_july(june_times, august_times, **options):
    months = {"June": month(JUNE, 30, june_times), "August": month(date(2026, 8, 1), 31, august_times)}
    pages = (
        Page([["Date", "Ash"], *([str(d), text] for d, text in own.items())], name) for name, own in months.items()
    )
    return read(as_xlsx(*pages), **options)


@pytest.mark.parametrize(
    ("june", "august", "options"),
    [
        ("08:00-18:00", "09:00-17:00", [("to", "2026-06-28")]),
        ("09:00-17:00", "08:00-18:00", [("from", "2026-08-01"), ("to", "2026-08-28")]),
        ("09:00-17:00", "09:00-17:00", []),
    ],
)
def test_a_month_that_a_workbook_lacks_does_not_pass_for_days_off(june, august, options):
    file = without_july(june, august)
    assert "The file has no dates for Wed 1 Jul to Fri 31 Jul 2026" in warnings(file)
    (person,) = check(file.rotas, AT_MOST_48H).people
    assert [option for each in person.alternatives for option in each.options] == options


def test_figures_are_given_for_the_weeks_on_each_side_of_a_missing_month():
    file = without_july("08:00-18:00", "09:00-17:00")
    (person,) = hours(file.rotas, parse_rules('figure x "X": work / weeks')).people
    assert [other.value / 60 for other in person.figures["x"].alternatives] == [50, 40]


def test_a_missing_month_is_days_off_if_the_user_gives_the_period():
    file = without_july("08:00-18:00", "08:00-18:00", start=JUNE, end=date(2026, 8, 30))
    assert not check(file.rotas, AT_MOST_48H).people[0].alternatives


def test_a_cycle_may_leave_out_its_last_weekend_and_any_other_odd_length_is_pointed_out():
    to_friday, eight_days = (grid(month(JUNE, days), repeats=True) for days in (26, 8))
    assert (to_friday.rotas[0].length, warnings(to_friday)) == (28 * DAY, "")
    assert eight_days.rotas[0].length == 8 * DAY and "not whole weeks" in warnings(eight_days)


@pytest.mark.parametrize(
    ("first", "third", "options"),
    [
        ("08:00-18:00", "09:00-17:00", [("to", "2026-06-07")]),
        ("09:00-17:00", "08:00-18:00", [("from", "2026-06-15"), ("to", "2026-06-21")]),
    ],
)
def test_in_a_grid_with_no_weekends_five_days_beside_a_missing_week_are_a_whole_week(first, third, options):
    file = grid(month(JUNE, 5, first) | month(JUNE + timedelta(14), 5, third))
    (person,) = check(file.rotas, AT_MOST_48H).people
    assert [option for each in person.alternatives for option in each.options] == options


@pytest.mark.parametrize("sheet", [0, 1, 2])
def test_a_sheet_that_lacks_somebody_does_not_give_them_days_off(sheet):
    pages = []
    for number in range(3):
        cells, names = month(JUNE + timedelta(14 * number), 14), ["Birch", "Ash"][: 1 if number == sheet else 2]
        table = [["Date", *names], *([str(day), *[text] * len(names)] for day, text in cells.items())]
        pages.append(Page(table, f"Part {number}"))
    birch, ash = check(read(as_xlsx(*pages)).rotas, AT_MOST_48H).people
    assert (birch.verdict, birch.alternatives) == ("breach", ())
    assert (ash.verdict, [each.rules for each in ash.alternatives]) == ("compliant", [("average",)])


def test_a_changeover_between_sheets_is_pointed_out_even_if_the_period_is_given():
    pages = [
        Page([["Date", name], *([str(day), text] for day, text in month(first, 14).items())], f"From {first.day}")
        for name, first in (("Ash", JUNE), ("Birch", JUNE + timedelta(14)))
    ]
    file = read(as_xlsx(*pages), start=JUNE, end=date(2026, 6, 28))
    assert "Only part of the rota has cells for 'Ash', 'Birch'" in warnings(file)
