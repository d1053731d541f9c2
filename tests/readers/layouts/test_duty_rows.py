import io
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from tests.readers.books import KEY, MONDAY, Page, account, duties, in_every_workbook, read, refusal, warnings

BOTH = {"Ash": ["2 Feb 20:00 12h30"], "Birch": ["3 Feb 16:00 8h"]}

SAME_ROTA = {
    "among other columns": """
        Export of 15/01/2026

        Site  | Staff name | Role | Shift Date | Day | Start Time | End Time | Hours | Status
        North | Ash        | SHO  | 02/02/2026 | Mon | 20:00      | 08:30    | 12.5  | Published

        North | Birch      | SHO  | 03/02/2026 | Tue | 16:00      | 24:00    | 8     | Published
        Total |            |      |            |     |            |          | 20.5""",
    "times as numbers": "Who | Date | From | To\nAsh | 2-Feb-26 | 2000 | 830\nBirch | 3-Feb-26 | 1600 | 0000",
    "midnight as a zero": "Who | Date | From | To\nAsh | 2-Feb-26 | 2000 | 830\nBirch | 3-Feb-26 | 1600 | 0",
    "dates and times together": """
        employee_name | shift_start         | shift_end           | location
        Ash           | 2026-02-02T20:00:00 | 2026-02-03T08:30:00 | Ward 4
        Birch         | 2026-02-03T16:00:00 | 2026-02-04T00:00:00 | Ward 4""",
    "an end date of its own": """
        Provider | StartDate | StartTime | EndDate   | EndTime
        Ash      | 2/2/2026  | 8:00 PM   | 3/2/2026  | 8:30 AM
        Birch    | 3/2/2026  | 4:00 PM   | 4/2/2026  | 12:00 AM""",
    "wordy headings": """
        Junior doctor | Staff group | Date of assignment | Time of assignment start | Time of assignment end
        Ash           | Medical     | 2-2-26             | 2000                     | 0830
        Birch         | Medical     | 3-2-26             | 1600                     | 0000""",
    "a length": "Date | Doctor | Start | Duration\n2/2/26 | Ash | 20:00 | 12.5\n3/2/26 | Birch | 16:00 | 8:00",
    "a range in one cell": """
        Date   | Name  | Shift | Time
        2/2/26 | Ash   | Night | 20:00-08:30
        3/2/26 | Birch | Late  | 4p-12a""",
    "codes": "Date | Name | Shift\n2/2/26 | Ash | N\n3/2/26 | Birch | 16:00-00:00\n3/2/26 | Ash | Off",
    "cancelled, vacant, off and repeated rows": """
        Date   | Person | Shift | Start | End   | State
        2/2/26 | Ash    | Night | 20:00 | 08:30 |
        2/2/26 | Ash    | Night | 20:00 | 08:30 |
        2/2/26 | Birch  | Day   | 09:00 | 17:00 | Cancelled
        2/2/26 | Vacant | Day   | 09:00 | 17:00 |
        Date   | Person | Shift | Start | End   | State
        3/2/26 | Ash    | Off   | 00:00 | 00:00 |
        3/2/26 | Birch  | Late  | 16:00 | 0:00  |""",
    "canonical, as a spreadsheet saves it": """
        Person | Start            | End              | Kind
        Ash    | 02/02/2026 20:00 | 03/02/2026 08:30 | Shift
        Birch  | 03/02/2026 16:00 | 04/02/2026       |""",
}


@pytest.mark.parametrize("table", SAME_ROTA.values(), ids=SAME_ROTA)
def test_the_details_of_a_list_of_duties_change_nothing(table):
    file = read(table, KEY)
    assert duties(file) == BOTH
    assert not warnings(file)


@in_every_workbook
def test_time_cells_of_midnight_and_beyond(save):
    ends = [time(0, 0), timedelta(hours=24), timedelta(hours=32, minutes=30), time(8, 30)]
    rows = [[MONDAY + timedelta(2 * step), "Ash", time(16, 0), end] for step, end in enumerate(ends)]
    rows.append([date(2026, 2, 12), "Ash", time(0, 0), time(8, 0)])
    file = read(save(Page([["Date", "Person", "Start", "End"], *rows])))
    assert duties(file) == {
        "Ash": ["2 Feb 16:00 8h", "4 Feb 16:00 8h", "6 Feb 16:00 16h30", "8 Feb 16:00 16h30", "12 Feb 00:00 8h"]
    }


@pytest.mark.parametrize("number_format", ["hh:mm", "[h]:mm", "h:mm AM/PM", "General"])
def test_times_as_a_spreadsheet_stores_them(number_format):
    book = openpyxl.Workbook()
    book.active.append(["Date", "Start", "End"])
    for step, times in enumerate([(2 / 3, 0), (2 / 3, 1), (5 / 6, 1 + 8.5 / 24), (0, 1 / 3), (0.5, 0.875)]):
        book.active.append([MONDAY + timedelta(3 * step), *times])
        for cell in book.active[step + 2][1:]:
            cell.number_format = number_format
    book.save(file := io.BytesIO())
    assert duties(read(file.getvalue())) == {
        "A": ["2 Feb 16:00 8h", "5 Feb 16:00 8h", "8 Feb 20:00 12h30", "11 Feb 00:00 8h", "14 Feb 12:00 9h"]
    }


@in_every_workbook
def test_cells_with_a_date_and_time(save):
    rows = [
        ["Name", "Ward", "Start", "End"],
        ["Ash", 4, datetime(2026, 2, 2, 20), datetime(2026, 2, 3, 8, 30)],
        ["Birch", 4, datetime(2026, 2, 3, 16), datetime(2026, 2, 4)],
        ["Cedar", 4, datetime(2026, 2, 4), datetime(2026, 2, 4, 8)],
    ]
    assert duties(read(save(Page(rows)))) == {**BOTH, "Cedar": ["4 Feb 00:00 8h"]}


def test_leave_with_and_without_times():
    table = """
        Name | Start date | End date | Start | End   | Type
        Ash  | 2/2/26     | 3/2/26   | 20:00 | 08:30 | Night (covering leave)
        Ash  | 3/2/26     | 5/2/26   |       |       | Annual Leave
        Ash  | 6/2/26     | 6/2/26   | 09:00 | 13:00 | Study leave
        Ash  | 9/2/26     |          | AL"""
    file = read(table)
    assert duties(file) == {
        "Ash": ["2 Feb 20:00 12h30", "3 Feb 08:30 63h30 leave", "6 Feb 09:00 4h leave", "9 Feb 00:00 24h leave"]
    }
    assert "taken as the last day" in account(file)


def test_on_call_is_non_resident_only_where_it_says_so():
    table = """
        Date   | Name | Shift                | Start | End   | Work
        2/2/26 | Ash  | Non-resident on call | 17:00 | 09:00 | 4h
        4/2/26 | Ash  | On call              | 17:00 | 09:00"""
    file = read(table)
    assert duties(file) == {"Ash": ["2 Feb 17:00 16h on-call 4h", "4 Feb 17:00 16h"]}
    assert "Line 3 says on call but not non-resident" in warnings(file)


def test_the_column_of_names_can_be_chosen():
    table = "Date | Medic | Start | End\n2/2/26 | Ash | 20:00 | 08:30\n3/2/26 | Birch | 16:00 | 00:00"
    assert "--person-column" in " ".join(read(table).summary)
    assert duties(read(table, person_column="medic")) == BOTH
    assert "no column headed 'Medik'" in refusal(table, person_column="Medik")


def test_namesakes_are_pointed_out():
    table = "Date | Name | Staff ID | Start | End\n2/2/26 | Ash | 1 | 20:00 | 08:30\n4/2/26 | Ash | 2 | 16:00 | 00:00"
    assert "--person-column 'Staff ID'" in warnings(read(table))


def test_a_row_with_no_name_is_a_warning():
    file = read("Date | Name | Start | End\n2/2/26 | Ash | 20:00 | 08:30\n3/2/26 | | 16:00 | 00:00")
    assert "line 3" in warnings(file)


def test_a_date_that_is_given_only_on_the_first_of_its_rows():
    rows = ("2/2/26 | Ash", "| Birch", "3/2/26 | Ash", "| Birch")
    file = read("Date | Name | Start | End\n" + "\n".join(f"{row} | 9:00 | 17:00" for row in rows))
    assert duties(file)["Birch"] == ["2 Feb 09:00 8h", "3 Feb 09:00 8h"]
    assert "A blank under 'Date'" in " ".join(file.summary)


def test_leave_until_a_minute_before_midnight_is_the_whole_day():
    assert duties(read("Date | Shift | Start | End\n2/2/26 | AL | 00:00 | 23:59")) == {"A": ["2 Feb 00:00 24h leave"]}


def test_offsets_from_utc():
    table = "Name | Start | End | Ward\nAsh | 2026-07-06T07:00:00Z | 2026-07-06T16:00:00Z | 4"
    assert duties(read(table, timezone="Europe/London")) == {"Ash": ["6 Jul 08:00 9h"]}
    assert "--timezone" in warnings(read(table))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("3/2/26 | Ash | 25:70 | 08:30", "line 3: the start '25:70' is not a time"),
        ("3/2/26 | Ash | 20:00 | late", "line 3: the end 'late' is not a time"),
        ("3/2/26 | Ash | 20:00 |", "line 3: the end is missing"),
        ("3/2/26 | Ash | | 08:30", "line 3: the start time is missing"),
        ("| Ash | 20:00 | 08:30", "line 3: the date is missing"),
        ("soon | Ash | 20:00 | 08:30", "line 3: 'soon' is not a date"),
        ("31/2/26 | Ash | 20:00 | 08:30", "A3: there is no such date as '31/2/26'"),
        ("3/2/26 | #REF! | 20:00 | 08:30", "line 3: the cell shows the spreadsheet error '#REF!'"),
    ],
)
def test_a_bad_row_is_named(row, message):
    assert message in refusal(f"Date | Name | Start | End\n2/2/26 | Ash | 20:00 | 08:30\n{row}")


@pytest.mark.parametrize(
    "table",
    [
        "Date | Consultant name | Junior doctor | Start | End\n16/02/2026 | Dr C | Ash | 01:00 | 09:00",
        "Date | Name | Assigned staff | Start | End\n16/02/2026 | Night | Ash | 01:00 | 09:00",
        "Date | Name | Start | End\n16/02/2026 | Ash | 30/12/1899 01:00 | 30/12/1899 09:00",
        "Date | Name | Start | End\n15/02/2026 | Ash | 25:00 | 33:00",
    ],
)
def test_misleading_headings_and_times(table):
    assert duties(read(table)) == {"Ash": ["16 Feb 01:00 8h"]}


def test_two_doctors_on_one_row():
    file = read("Date | Name | Start | End\n16/02/2026 | Doctor A; Doctor B | 09:00 | 17:00")
    assert duties(file) == {"Doctor A": ["16 Feb 09:00 8h"], "Doctor B": ["16 Feb 09:00 8h"]}


def test_leave_that_is_named_in_another_column():
    file = read("""
        Date       | Name | Role | Location     | Start | End
        16/02/2026 | Ash  | SHO  | Annual leave | 00:00 | 24:00
        17/02/2026 | Ash  | SHO  | Annual leave
        18/02/2026 | Ash  | SHO  | Annual leave | 09:00 | 17:00""")
    assert duties(file) == {"Ash": ["16 Feb 00:00 24h leave", "17 Feb 00:00 24h leave", "18 Feb 09:00 8h"]}
    assert "has 'Annual leave' beside its times, but was read as duty" in warnings(file)


def test_the_states_that_were_counted_are_named():
    file = read("Date | Name | Shift | State\n16/02/2026 | Ash | D | Published\n17/02/2026 | Ash | D | Draft", KEY)
    assert "whatever their status: 'Published', 'Draft'" in " ".join(file.summary)


def test_on_call_under_our_own_heading_is_not_resident():
    file = read("date | person | kind | start | end | work\n16/02/2026 | Ash | on-call | 17:00 | 09:00 | 4h")
    assert duties(file) == {"Ash": ["16 Feb 17:00 16h on-call 4h"]}
