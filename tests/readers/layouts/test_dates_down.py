from datetime import date, timedelta

import pytest

from tests.readers.books import (
    KEY,
    MONDAY,
    Page,
    account,
    as_xlsx,
    duties,
    in_every_workbook,
    read,
    refusal,
    warnings,
)

A = ["2 Feb 08:00 12h30", "3 Feb 20:00 12h30"]
B = ["2 Feb 20:00 12h30", "4 Feb 09:00 8h"]
BOTH = {"Ash": A, "Birch": B}

SAME_ROTA = {
    "plain": """
        Date       | Ash | Birch
        02/02/2026 | LD  | N
        03/02/2026 | N   |
        04/02/2026 | Off | D""",
    "titles, week numbers and weekdays": """
        Medicine rota 2025-2026
        Version 3 | | issued | 15/01/2026

        Week | Day | Date       | Ash | Birch
        1    | Mon | 02/02/2026 | LD  | N
             | Tue | 03/02/2026 | N   |
             | Wed | 04/02/2026 |     | D""",
    "week numbers and the week's date after the date": """
        Date       | W/C        | Wk | Day | Ash | Birch
        02/02/2026 | 02/02/2026 | 1  | Mon | LD  | N
        03/02/2026 | 02/02/2026 | 1  | Tue | N   |
        04/02/2026 | 02/02/2026 | 1  | Wed |     | D""",
    "team, grade and name": """
                   | Red team | Blue team
                   | FY1      | ST3
        Date       | Ash      | Birch
        02/02/2026 | LD       | N
        03/02/2026 | N        |
        04/02/2026 |          | D""",
    "name above slot, grade and bleep": """
                   | Ash    | Birch
                   | Slot 1 | Slot 2
                   | FY1    | ST3
        Date       | 45001  | 45002
        02/02/2026 | LD     | N
        03/02/2026 | N      |
        04/02/2026 |        | D""",
    "a grade in the name's cell, under a specialty": """
                   | Acute Medicine | Elderly Care
        Date       | Ash⏎FY1        | Birch⏎(ST3)
        02/02/2026 | LD             | N
        03/02/2026 | N              |
        04/02/2026 |                | D""",
    "labelled header rows": """
        Supervisor | Dr Oak | Dr Yew
        Name       | Ash    | Birch
        Team       | Stroke | Renal
        02/02/2026 | LD     | N
        03/02/2026 | N      |
        04/02/2026 |        | D""",
    "spacers, totals, notes and a vacancy": """
        Date       | Ash | | Vacant | | Birch | Total on | Nights | Notes
        02/02/2026 | LD  | | D      | | N     | 3        | 1      | Teaching 13:00-14:00
        03/02/2026 | N   | | D      | |       | 2        | 1      |
        04/02/2026 |     | | N      | | D     | 2        | 1      | Audit
        Total      | 25  | | 28.5   | | 20.5
        Nights     | 1   | | 1      | | 1""",
    "empty rows, weekly totals and labels among the dates": """
        Date       | Ash   | Birch

        Week 1
        02/02/2026 | LD    | N
        Hours      | 12:30 | 12:30

        February 2026
        03/02/2026 | N     |
                   | 25    | 12.5
        04/02/2026 |       | D

        Printed
        15/01/2026""",
    "the header again, in another order": """
        Date       | Ash   | Birch
        02/02/2026 | LD    | N
        03/02/2026 | N     |

        Date       | Birch | Ash
        04/02/2026 | D     |""",
    "a month's date as the heading": """
        01/02/2026 | Ash | Birch
        02/02/2026 | LD  | N
        03/02/2026 | N   |
        04/02/2026 |     | D""",
    "the dates again at the far side": """
        | Date       | Ash | Birch | Day | Date
        | 02/02/2026 | LD  | N     | Mon | 02/02/2026
        | 03/02/2026 | N   |       | Tue | 03/02/2026
        | 04/02/2026 |     | D     | Wed | 04/02/2026""",
    "latest first": """
        Date       | Ash | Birch
        04/02/2026 |     | D
        03/02/2026 | N   |
        02/02/2026 | LD  | N""",
    "a start and an end under each name": """
                   | Ash   |       |       | Birch |       |
        Date       | Start | End   | Hours | Start | End   | Hours
        02/02/2026 | 08:00 | 20:30 | 12.5  | 2000  | 830   | 12.5
        03/02/2026 | 20:00 | 08:30 | 12.5  |       |       |
        04/02/2026 | Off   |       |       | 9:00  | 17:00 | 8""",
    "a code and its times on two rows": """
        Date       | Ash         | Birch
        02/02/2026 | Long        | Night
                   | 08:00-20:30 | 20:00-08:30
        03/02/2026 | Night       |
                   | 20:00-08:30 |
        04/02/2026 |             | Short
                   |             | 09:00-17:00""",
}


@pytest.mark.parametrize("table", SAME_ROTA.values(), ids=SAME_ROTA)
def test_the_details_of_a_grid_change_nothing(table):
    file = read(table, KEY)
    assert duties(file) == BOTH
    assert "dates down and people across" in file.summary[0]
    assert not warnings(file)


KEYS = {
    "titled, beside": """
        Date       | Ash | Birch | | Key
        02/02/2026 | LD  | N     | | LD  | 0800-2030
        03/02/2026 | N   |       | | N   | 20.00-8.30
        04/02/2026 |     | D     | | D   | 9am-5pm""",
    "with headings in the header's row": """
        Date       | Ash | Birch | | Code | Start | End
        02/02/2026 | LD  | N     | | LD   | 08:00 | 20:30
        03/02/2026 | N   |       | | N    | 20:00 | 08:30
        04/02/2026 |     | D     | | D    | 09:00 | 17:00""",
    "with headings and no spacer": """
        Date       | Ash | Birch | Shift | Start | End
        02/02/2026 | LD  | N     | LD    | 08:00 | 20:30
        03/02/2026 | N   |       | N     | 20:00 | 08:30
        04/02/2026 |     | D     | D     | 09:00 | 17:00""",
    "untitled, from the header's row": """
        Date       | Ash | Birch | LD | 08:00-20:30
        02/02/2026 | LD  | N     | N  | 20:00-08:30
        03/02/2026 | N   |       | D  | 09:00-17:00
        04/02/2026 |     | D""",
    "under a title of its own, with descriptions": """
        Date       | Ash | Birch | | What they mean
        02/02/2026 | LD  | N     | | LD | Long day | 08:00-20:30
        03/02/2026 | N   |       | | N  | Night    | 20:00-08:30
        04/02/2026 |     | D     | | D  | Day      | 09:00-17:00
                   |     |       | | AL | Annual leave""",
    "with the description first": """
        Date       | Ash | Birch
        02/02/2026 | LD  | N
        03/02/2026 | N   |
        04/02/2026 |     | D

        Long day (LD) | 08:00-20:30
        Night         | N | 20:00-08:30
        D - Day       | 09:00-17:00""",
    "in single cells": """
        Date       | Ash | Birch | | LD = 08:00-20:30
        02/02/2026 | LD  | N     | | N: Night 2000-0830
        03/02/2026 | N   |       | | D - 09:00 to 17:00
        04/02/2026 |     | D""",
    "on the left": """
        Key |             | | Date       | Ash | Birch
        LD  | 08:00-20:30 | | 02/02/2026 | LD  | N
        N   | 20:00-08:30 | | 03/02/2026 | N   |
        D   | 09:00-17:00 | | 04/02/2026 |     | D""",
    "above": """
        Key | LD | 08:00-20:30
            | N  | 20:00-08:30
            | D  | 09:00-17:00
        Date       | Ash | Birch
        02/02/2026 | LD  | N
        03/02/2026 | N   |
        04/02/2026 |     | D""",
    "in the title": """
        LD = 08:00-20:30, N = 20:00-08:30, D = 09:00-17:00
        Date       | Ash | Birch
        02/02/2026 | LD  | N
        03/02/2026 | N   |
        04/02/2026 |     | D""",
    "below": """
        Date       | Ash | Birch
        02/02/2026 | LD  | N
        03/02/2026 | N   |
        04/02/2026 |     | D
                   | LD  | 08:00-20:30
                   | N   | 20:00-08:30
                   | D   | 09:00-17:00""",
}


@pytest.mark.parametrize("table", KEYS.values(), ids=KEYS)
def test_a_key_on_the_same_sheet(table):
    file = read(table)
    assert duties(file) == BOTH
    assert not warnings(file)


@in_every_workbook
def test_merged_teams_names_dates_and_leave(save):
    table = [
        ["Surgery"],
        ["", "Red", "", ""],
        ["Date", "Ash", "", "Birch"],
        [MONDAY, "08:00-12:00", "13:00-17:00", "Annual leave"],
        [MONDAY + timedelta(1), "LD", "", ""],
        [MONDAY + timedelta(2), "", "", "08:00-12:00"],
        ["", "", "", "N"],
    ]
    merged = ["A1:D1", "B2:D2", "B3:C3", "B5:C5", "D4:D5", "A6:A7"]
    assert duties(read(save(Page(table, merged=merged)), KEY)) == {
        "Ash": ["2 Feb 08:00 4h", "2 Feb 13:00 4h", "3 Feb 08:00 12h30"],
        "Birch": ["2 Feb 00:00 24h leave", "3 Feb 00:00 24h leave", "4 Feb 08:00 4h", "4 Feb 20:00 12h30"],
    }


def test_months_side_by_side():
    table = [["Date", "Ash", "", "Date", "Ash"]]
    table += [
        [date(2026, 1, 27 + day), "D" * (day == 0), "", date(2026, 2, 1 + day), "N" * (day == 4)] for day in range(5)
    ]
    assert duties(read(table, KEY)) == {"Ash": ["27 Jan 09:00 8h", "5 Feb 20:00 12h30"]}


@pytest.mark.parametrize("header", ["Date | Shift\n", "Date | Code\n", ""])
def test_one_column_that_names_nobody(header):
    assert duties(read(f"{header}02/02/2026 | LD\n03/02/2026 | N", KEY)) == {"A": A}


def test_a_single_day():
    assert duties(read("Date | Ash | Birch\n02/02/2026 | LD | N", KEY)) == {"Ash": A[:1], "Birch": B[:1]}


def test_a_column_with_no_name_is_read_with_a_warning():
    file = read("Date | Ash |\n02/02/2026 | LD | D\n03/02/2026 | N | D\n04/02/2026 | | D", KEY)
    assert list(duties(file)) == ["Ash", "Column C"]
    assert "no name on column C" in warnings(file)


def test_duty_outside_the_grid_is_not_dropped_in_silence():
    file = read("Date | Ash\n02/02/2026 | LD\n03/02/2026 | N | | LD", KEY)
    assert "were not read: D3" in warnings(file)


def test_columns_headed_by_the_same_grade_are_different_people():
    file = read("Date | FY1 | FY1\n02/02/2026 | LD | N\n03/02/2026 | N |", KEY)
    assert duties(file) == {"FY1 (column B)": A, "FY1 (column C)": B[:1]}


def test_a_name_over_two_columns_is_one_person_with_a_warning():
    file = read("Date | Ash | Birch | ASH\n02/02/2026 | LD | N |\n03/02/2026 | | | N", KEY)
    assert duties(file)["Ash"] == A
    assert "more than one column" in warnings(file)


def test_a_vacant_column_is_named_in_the_account():
    file = read(SAME_ROTA["spacers, totals, notes and a vacancy"], KEY)
    assert "Skipped because the post is vacant: column D ('Vacant')" in account(file)


def test_hours_in_place_of_codes_are_not_taken_for_totals():
    assert "'12.5' in B2" in refusal("Date | Ash\n02/02/2026 | 12.5\n03/02/2026 | 8")


def test_numbers_can_be_codes():
    file = read("Date | Ash | Birch\n02/02/2026 | 1 | N\n03/02/2026 | 1 |", f"{KEY}1,07:00,15:00")
    assert duties(file)["Ash"] == ["2 Feb 07:00 8h", "3 Feb 07:00 8h"]


def test_a_column_can_be_ignored_by_its_heading():
    table = "Date | Ash | Clinic\n02/02/2026 | LD | Renal\n03/02/2026 | N | Chest\n04/02/2026 | | Eyes"
    assert "If 'Clinic' is not a person" in refusal(table, KEY)
    key = "code,start,end,kind\nLD,08:00,20:30,\nN,20:00,08:30,\nClinic,,,ignore"
    assert duties(read(table, key)) == {"Ash": A}


@pytest.mark.parametrize(
    ("written", "message"),
    [("#REF!", "A3: '#REF!' is not a date"), ("3 Fbe", "A3: '3 Fbe' is not a date"), ("", "A3: a date is missing")],
)
def test_duty_beside_a_broken_date_is_refused(written, message):
    assert message in refusal(f"Date | Ash\n02/02/2026 | LD\n{written} | N\n04/02/2026 | N\n05/02/2026 | N", KEY)


def test_each_entry_knows_its_cell_and_code():
    data = as_xlsx(Page(SAME_ROTA["plain"], "Feb"), Page("Code | Start | End\nLD | 8:00 | 20:30", "Key"))
    assert [entry[4:] for entry in read(data, KEY).rotas[1].entries] == [("Feb!C2", "N"), ("Feb!C4", "D")]


@pytest.mark.parametrize("row", [2, 5])
@pytest.mark.parametrize("written", ["#REF!", "3 Fbe"])
def test_a_broken_first_or_last_date_is_refused_too(row, written):
    table = [["Date", "Ash"], *([written if day == row else f"0{day}/02/2026", "LD"] for day in range(2, 6))]
    assert f"A{row}: '{written}' is not a date" in refusal(table, KEY)


def test_a_code_that_looks_like_a_weekday():
    table = "Date | Ash\n06/02/2026 | WE\n07/02/2026 | WE\n08/02/2026 | WE"
    assert len(duties(read(table, "code,start,end\nWE,09:00,21:00"))["Ash"]) == 3


def test_times_that_a_spreadsheet_turned_into_dates_are_not_skipped():
    table = [["Date", "Ash", "Birch"], *([MONDAY + timedelta(day), "LD", date(2026, 5, 9)] for day in range(4))]
    assert "'2026-05-09' in C2" in refusal(as_xlsx(Page(table)), KEY)


@pytest.mark.parametrize(
    "table",
    [
        "Ash | Birch | Date\nD | D | 02/02/2026\nD | D | 03/02/2026",
        "Ash | Date | Birch\nD | 02/02/2026 | D\nD | 03/02/2026 | D",
        "Consultant | Dr C | Dr D\nDate | Ash | Birch\n02/02/2026 | D | D\n03/02/2026 | D | D",
        "| Acute Take | Old Age\nDate | Ash | Birch\n| Trust Doctor | Core Trainee\n2 Feb 26 | D | D\n3 Feb 26 | D | D",
        "Date | Ash | Birch | Slot 3\n| F2 | F2 | Vacant\n02/02/2026 | D | D | N\n03/02/2026 | D | D | N",
    ],
)
def test_the_people_are_found_wherever_the_dates_and_other_headings_are(table):
    days = ["2 Feb 09:00 8h", "3 Feb 09:00 8h"]
    assert duties(read(table, KEY)) == {"Ash": days, "Birch": days}


def test_codes_that_are_also_initials_of_weekdays():
    rows = [["Date", "Ash"], *([f"{day}/02/2026", code] for day, code in enumerate("MMTTFFSS", 2))]
    key = "code,start,end\nM,08:00,16:00\nT,14:00,22:00\nF,08:00,20:00\nS,09:00,13:00"
    assert len(duties(read(rows, key))["Ash"]) == 8


def test_weekdays_far_from_their_dates_are_still_compared():
    table = "Date | Ash | Birch | Cedar | Day\n16/02/2026 | D | D | D | Tue\n17/02/2026 | D | D | D | Wed"
    assert "is a Monday" in refusal(table, KEY)


@pytest.mark.parametrize("cell", ["LD - swap", "LD swapped with Birch", "08:00-20:30 (17:00-20:30 weekday cover)"])
def test_notes_that_change_nothing(cell):
    file = read(f"Date | Ash\n16/02/2026 | {cell}", KEY)
    assert (duties(file), warnings(file)) == ({"Ash": ["16 Feb 08:00 12h30"]}, "")


@pytest.mark.parametrize("cell", ["LD (until 14:00)", "AL (am)", "AL (half day)"])
def test_a_note_about_other_hours_is_pointed_out(cell):
    assert "suggests other hours" in warnings(read(f"Date | Ash\n16/02/2026 | {cell}", KEY))


def test_a_visible_sheet_called_old_is_left_out_with_a_warning():
    file = read(as_xlsx(Page("Date | Ash\n16/02/2026 | D"), Page("Date | Ash\n16/08/2025 | N", "Rota (old)")), KEY)
    assert duties(file) == {"Ash": ["16 Feb 09:00 8h"]}
    assert "'Rota (old)' was not read" in warnings(file)


def test_a_day_with_a_word_for_its_date_is_not_taken_for_a_key():
    table = "Date | Ash\n24/12/2026 | 09:00-17:00\nChristmas | 08:00-20:30\n26/12/2026 | 09:00-17:00"
    assert "A3: 'Christmas' is not a date" in refusal(table)
