"""Rolling templates and personal reports."""

from datetime import date

import pytest

from rotaproof.language import load_rules
from rotaproof.queries.check import check
from rotaproof.rota.times import WEEK, format_time
from tests.readers.books import KEY, MONDAY, Page, account, as_xlsx, duties, in_every_workbook, read, refusal, warnings

CYCLE = ["2 Feb 09:00 8h", "3 Feb 08:00 12h30", "15 Feb 20:00 12h30"]
PLAIN = "Week | Mon | Tue | Wed | Thu | Fri | Sat | Sun\n1 | D | LD\n2 | | | | | | | N"

SAME_TEMPLATE = {
    "plain": PLAIN,
    "worded weeks, totals and a key beside": """
        Two-week rota

               | MON | TUES | WED | THURS | FRI | SAT | SUN | Hours | | Key
        Week 1 | D   | LD   |     |       |     |     |     | 20.5  | | E | 07:00-15:00

        Wk2    |     |      |     |       |     |     | N   | 12.5
        Total  | 1   | 1    | 0   | 0     | 0   | 0   | 1""",
    "initials": "Wk | M | T | W | T | F | S | S\n1 | D | LD\n2 | | | | | | | N",
    "no week numbers": "Mon | Tue | Wed | Thu | Fri | Sat | Sun\nD | LD\nX | X | X | X | X | X | N\n\nE | 7:00-15:00",
    "label, times and hours on three rows": """
        Week | Mon         | Tue         | Wed | Thu | Fri | Sat | Sun
        1    | Day         | Long day    | Off
             | 09:00-17:00 | 08:00-20:30
             | 8           | 12.5        | 0
        2    |             |             |     |     |     |     | Night
             |             |             |     |     |     |     | 20:00-08:30
             |             |             |     |     |     |     | 12.5""",
    "start, end and hours on labelled rows": """
        Week |        | Mon   | Tue   | Wed | Thu | Fri | Sat | Sun
        1    | Start  | 09:00 | 08:00 | Off
             | Finish | 17:00 | 20:30
             | Hours  | 8:00  | 12:30
        2    | Start  |       |       |     |     |     |     | 2000
             | Finish |       |       |     |     |     |     | 830
             | Hours  |       |       |     |     |     |     | 12:30""",
    "a row for days and a row for nights": """
        Week | Mon | Tue | Wed | Thu | Fri | Sat | Sun
        1    | D   | LD
             |
        2    |
             |     |     |     |     |     |     | N""",
    "the number on each of a week's rows": """
        Week | Mon | Tue | Wed | Thu | Fri | Sat | Sun
        1    | D
        1    |     | LD
        2    |
        2    |     |     |     |     |     |     | N""",
    "the weekdays over every week": """
        Week 1 | Mon | Tue | Wed | Thu | Fri | Sat | Sun
               | D   | LD

        Week 2 | Mon | Tue | Wed | Thu | Fri | Sat | Sun
               |     |     |     |     |     |     | N""",
    "a start and an end under each weekday": """
        Week | Mon   |       | Tue   |       | Wed | | Thu | | Fri | | Sat | | Sun
             | Start | End   | Start | End
        1    | 09:00 | 17:00 | 08:00 | 20:30
        2    |       |       |       |       |     | |     | |     | |     | | 20:00 | 08:30""",
    "weekdays down": "Day | Week 1 | Week 2\nMon | D\nTue | LD\nWed\nThu\nFri\nSat\nSun | | N",
}


@pytest.mark.parametrize("table", SAME_TEMPLATE.values(), ids=SAME_TEMPLATE)
def test_the_details_of_a_template_change_nothing(table):
    file = read(table, KEY, start=MONDAY)
    assert duties(file) == {"A": CYCLE}
    assert (file.rotas[0].repeats, file.rotas[0].length) == (True, 2 * WEEK)
    assert not warnings(file)


@in_every_workbook
def test_a_week_over_several_rows_with_merged_cells(save):
    table = """
        Week | Mon         | Tue | Wed | Thu        | Fri | Sat | Sun
        1    | Nights      |     |     | Zero hours
             | 20:00-08:30
        2    | Study leave |     | Day
             |             |     | 9am-5pm"""
    merged = ["A2:A3", "A4:A5", "B2:D2", "B3:D3", "E2:H3", "B4:C5"]
    nights = [f"{day} Feb 20:00 12h30" for day in (2, 3, 4)]
    assert duties(read(save(Page(table, merged=merged)), start=MONDAY)) == {
        "A": [*nights, "9 Feb 00:00 24h leave", "10 Feb 00:00 24h leave", "11 Feb 09:00 8h"]
    }


@pytest.mark.parametrize(
    "table",
    [
        "Name | Week | Mon | Tue | Wed | Thu | Fri\nAsh | 1 | D\nVacant | 2 | | N\nBirch | 3",
        "Week | | Mon | Tue | Wed | Thu | Fri\n1 | Ash | D\n2 | | | N\n3 | Birch",
        "Week | Mon | Tue | Wed | Thu | Fri | Starts here\n1 | D | | | | | Ash\n2 | | N\n3 | | | | | | Birch",
    ],
)
def test_each_doctor_starts_on_the_week_beside_their_name(table):
    assert duties(read(table, KEY, start=MONDAY)) == {
        "Ash": ["2 Feb 09:00 8h", "10 Feb 20:00 12h30"],
        "Birch": ["9 Feb 09:00 8h", "17 Feb 20:00 12h30"],
    }


def test_a_name_in_the_cell_of_the_weeks_number():
    file = read("| Mon | Tue | Wed | Thu | Fri\n1 - Dr A | D\nWeek 2 (nights) | N\nWeek 3⏎Dr B", KEY, start=MONDAY)
    assert [(name, own[0]) for name, own in duties(file).items()] == [
        ("Dr A", "2 Feb 09:00 8h"),
        ("Dr B", "9 Feb 09:00 8h"),
    ]


def test_monday_stays_monday_when_the_rota_opens_on_a_wednesday():
    file = read("Week | Mon | Tue | Wed | Thu | Fri\n1 | N | | D\n2 | LD", KEY, start=date(2026, 2, 4))
    assert duties(file) == {"A": ["4 Feb 09:00 8h", "9 Feb 08:00 12h30", "16 Feb 20:00 12h30"]}
    assert (format_time(file.rotas[0].start), file.rotas[0].repeats) == ("2026-02-04 00:00", True)


def test_a_week_that_opens_on_a_wednesday():
    file = read("Week | Wed | Thu | Fri | Sat | Sun | Mon | Tue\n1 | D | | | | | N", KEY, start=date(2026, 2, 4))
    assert duties(file) == {"A": ["4 Feb 09:00 8h", "9 Feb 20:00 12h30"]}


def test_with_both_ends_given_the_template_is_laid_out_between_them():
    (rota,) = read(PLAIN, KEY, start=MONDAY, end=date(2026, 3, 15)).rotas
    assert not rota.repeats
    assert sum(rota.start <= entry.start < rota.end for entry in rota.entries) == 9


def test_without_a_date_the_account_says_where_it_was_laid():
    assert "no dates, so it is shown as if it started on Mon 1 Jan 2001" in " ".join(read(PLAIN, KEY).summary)
    assert "--to needs --from" in refusal(PLAIN, KEY, end=MONDAY)


def test_the_last_weeks_night_meets_the_first_weeks_day():
    (person,) = check(read(PLAIN, KEY).rotas, load_rules("england:only=rest")).people
    assert [breach.end - breach.start for rule in person.rules for breach in rule.breaches] == [30]


def test_a_missing_week_is_refused():
    assert "A3: week 3 follows week 1" in refusal(PLAIN.replace("\n2", "\n3"), KEY)
    assert "A3: '#REF!' is not a week number" in refusal(PLAIN.replace("\n2", "\n#REF!"), KEY)


@pytest.mark.parametrize("broken", ["#REF!", "", "about 1"])
def test_a_first_week_with_no_number_is_refused(broken):
    assert "A2: " in refusal(PLAIN.replace("\n1", f"\n{broken}"), KEY)


def test_templates_on_several_sheets_are_kept_apart():
    file = read(as_xlsx(Page(PLAIN, "Juniors"), Page(PLAIN.replace("LD", ""), "Seniors")), KEY, start=MONDAY)
    assert duties(file) == {"Juniors": CYCLE, "Seniors": [CYCLE[0], CYCLE[2]]}


REPORT = """
    Monday Date | Mon             | Tue                  | Wed        | Thu | Fri | Sat | Sun
    02 Feb 2026 | Day⏎09:00 17:00 | Long Day⏎08:00 20:30 | Zero Hours
    09 Feb 2026 |                 |                      |            |     |     |     | Night⏎20:00 08:30"""


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("Ash, Grade: FY1", "Ash"),
        ("Personal report\nName: | Ash Birch | Grade: | FY1", "Ash Birch"),
        ("Rota for Dr Ash", "Dr Ash"),
        ("Rota for February", "A"),
    ],
)
def test_a_personal_report_takes_its_name_from_the_title(title, name):
    file = read(f"{title}{REPORT}\n\nPrinted\n15/01/2026")
    assert duties(file) == {name: CYCLE}
    assert "a personal report" in file.summary[0]
    assert not file.rotas[0].repeats


@pytest.mark.parametrize(
    "table",
    [
        "Week | W/C | Mon | Tue | Wed | Thu | Fri | Sat | Sun | Hours\n1 | 2/2/26 | D | LD | | | | | | 20.5\n"
        "2 | 9/2/26 | | | | | | | N | 12.5",
        "Week ending | Mon | Tue | Wed | Thu | Fri | Sat | Sun\n8/2/26 | D | LD\n15/2/26 | | | | | | | N",
        "Weekend | From | To | Mon | Tue | Wed | Thu | Fri | Sat | Sun\n| 2/2/26 | 8/2/26 | D | LD\n"
        "| 9/2/26 | 15/2/26 | | | | | | | N",
        "02 Feb 2026 | D | LD\n09 Feb 2026 | | | | | | | N",
        "| Sun | Mon | Tue | Wed | Thu | Fri | Sat\nw/c 1 Feb 2026 | | D | LD\nw/c 8 Feb 2026\nw/c 15 Feb 2026 | N",
    ],
)
def test_other_shapes_of_personal_report(table):
    assert duties(read(table, KEY)) == {"A": CYCLE}


def test_several_reports_in_one_file():
    assert duties(read(f"Ash, Grade: FY1{REPORT}\n\nBirch, Grade: FY2{REPORT}")) == {"Ash": CYCLE, "Birch": CYCLE}
    assert duties(read(as_xlsx(Page(REPORT, "Ash"), Page(REPORT, "Birch")))) == {"Ash": CYCLE, "Birch": CYCLE}


def test_a_name_beside_each_dated_week():
    table = "Name | Week of | Mon | Tue | Wed | Thu | Fri\nAsh | 2/2/26 | D\nBirch | 2/2/26 | N\nAsh | 9/2/26 | | D"
    assert duties(read(table, KEY)) == {"Ash": ["2 Feb 09:00 8h", "10 Feb 09:00 8h"], "Birch": ["2 Feb 20:00 12h30"]}


def test_a_mondays_date_that_is_no_monday_is_refused():
    assert "is a Tuesday, but the file has it as a Monday" in refusal(REPORT.replace("09 Feb", "10 Feb"))


def test_a_missing_week_in_a_report_is_a_warning():
    file = read(REPORT.replace("09 Feb", "16 Feb"))
    assert "Dates are missing between A2 and A3" in warnings(file)
    assert "Blank cells were read as days off" in account(file)


@pytest.mark.parametrize("heading", ["Sat/Sun", "Weekend"])
def test_one_column_for_the_weekend(heading):
    file = read(f"Week | Mon | Tue | Wed | Thu | Fri | {heading}\n1 | | | | | | D", KEY, start=MONDAY)
    assert duties(file) == {"A": ["7 Feb 09:00 8h", "8 Feb 09:00 8h"]}
    assert "both Saturday and Sunday" in " ".join(file.summary)


@pytest.mark.parametrize("weeks", ["1 | D\n2 | N\n\n3 nights at most", "A | D\nB"])
def test_a_footnote_is_no_week_and_an_empty_lettered_week_is_one(weeks):
    (rota,) = read(f"Week | Mon | Tue | Wed | Thu | Fri\n{weeks}", KEY, start=MONDAY).rotas
    assert format_time(rota.end) == "2026-02-16 00:00"


@pytest.mark.parametrize("label", ["02/02/2026 - 08/02/2026", "2 - 8 Feb 2026", "2 Feb to 8 Feb 26", "Week 1 (2/2/26)"])
def test_a_week_labelled_with_more_than_its_first_date(label):
    file = read(f"Week | Mon | Tue | Wed | Thu | Fri\n{label} | | D", KEY)
    assert (duties(file), file.rotas[0].repeats) == ({"A": ["3 Feb 09:00 8h"]}, False)


@pytest.mark.parametrize("marks", [("Relief", 1, 2), (1, "Relief", 2), (1, 2, "Relief")])
def test_a_week_with_no_number_is_not_taken_for_a_key(marks):
    weeks = "\n".join(f"{mark} {'| 09:00-17:00' * 5}" for mark in marks)
    assert "'Relief' is not a week number" in refusal(f"Week | Mon | Tue | Wed | Thu | Fri\n{weeks}")


def test_weekdays_with_one_misspelt_are_not_taken_for_people():
    table = "Week of | Mon | Tue | Wensday | Thu | Fri | Sat | Sun\n02/02/2026 | D | D\n09/02/2026 | D | D"
    assert "these headings are weekdays, but one is misspelt" in refusal(table, KEY)
