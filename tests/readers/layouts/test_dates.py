from datetime import date

import pytest

from tests.readers.books import KEY, Page, account, as_xlsx, duties, read, refusal, warnings


def grid(*dates, title=""):
    return [[title], ["Date", "Ash"], *([written, "D"] for written in dates)]


def days(file):
    return [" ".join(entry.split()[:2]) for entry in duties(file)["Ash"]]


@pytest.mark.parametrize(
    "written",
    ["2026-08-07", "2026/08/07", "20260807", "07/08/2026", "7/8/26", "07.08.2026", "07-08-2026", "07-Aug-26", "07-Aug",
     "7 Aug 2026", "7th August", "Friday 7th August 2026", "Fri, 07/08/26", "August 7, 2026", "Aug 7", "7 Aug (Fri)",
     "07AUG2026", "2026-08-07 00:00:00", "2026-08-07T00:00", "7/8/2026 12:00:00 AM", "46241", "7 Aug (BH)"],
)  # fmt: skip
def test_spellings_of_a_date(written):
    assert days(read(grid(written), KEY, start=date(2026, 8, 3))) == ["7 Aug"]


def test_the_day_comes_first_and_the_account_says_so():
    file = read(grid("03/04/2026"), KEY)
    assert days(file) == ["3 Apr"]
    assert "'03/04/2026' were read day first" in " ".join(file.summary)
    assert days(read(grid("03/04/2026"), KEY, date_order="month-first")) == ["4 Mar"]


@pytest.mark.parametrize(
    ("dates", "meant"),
    [
        (("03/12/2026", "03/13/2026"), ["12 Mar", "13 Mar"]),
        (("Wed 03/04/2026",), ["4 Mar"]),
        (("03/04/2026", "03/05/2026", "03/06/2026"), ["4 Mar", "5 Mar", "6 Mar"]),
    ],
)
def test_other_dates_or_the_weekdays_can_show_that_the_month_comes_first(dates, meant):
    file = read(grid(*dates), KEY)
    assert days(file) == meant
    assert "month first" in " ".join(file.summary)


def test_both_orders_in_one_file_are_refused():
    assert "no such date as '02/14/2026'" in refusal(grid("13/02/2026", "02/14/2026"), KEY)


def test_a_date_that_contradicts_its_weekday():
    message = refusal("Date | Day | Ash\n16/02/2026 | Mon | D\n17/02/2026 | Wed | D", KEY)
    assert "A3: '17/02/2026' (2026-02-17) is a Tuesday, but the file has it as a Wednesday" in message


def test_last_years_weekdays():
    assert "is the year wrong?" in refusal("Date | Day | Ash\n16/02/2025 | Mon | D\n17/02/2025 | Tue | D", KEY)


@pytest.mark.parametrize(
    "dates",
    [
        ("30/12/2026", "31/12/2026", "01/01/2026", "02/01/2026"),
        ("13/02/2026", "14/02/2027", "15/02/2026"),
        ("13/02/2026", "14/02/2026", "15/02/2025"),
        ("13/02/2025", "14/02/2026", "15/02/2026"),
    ],
)
def test_a_date_in_the_wrong_year(dates):
    assert "wrong year" in refusal(grid(*dates), KEY)


def test_a_year_that_contradicts_the_title_or_the_other_rows():
    assert "says 2026" in warnings(read(grid("13/02/2025", title="Rota, February 2026"), KEY))
    rows = "Date | Name | Shift\n13/02/2026 | Ash | D\n14/02/2026 | Ash | D\n15/02/2025 | Ash | D"
    assert "A4: '15/02/2025' is a year from the other dates" in refusal(rows, KEY)
    assert "'15/01/2025' in A4" in warnings(read(rows.replace("15/02", "15/01"), KEY))


def test_a_sheet_in_the_wrong_year():
    pages = Page(grid("30/12/2026", "31/12/2026"), "Dec"), Page(grid("01/01/2026", "02/01/2026"), "Jan")
    assert "wrong year" in warnings(read(as_xlsx(*pages), KEY))


def test_dates_out_of_order_or_missing():
    assert "out of order" in refusal(grid("13/02/2026", "15/02/2026", "14/02/2026", "16/02/2026"), KEY)
    assert "Dates are missing between A3 and A4" in warnings(read(grid("16/02/2026", "19/02/2026"), KEY))
    assert not warnings(read(grid("13/02/2026", "16/02/2026"), KEY))  # a weekend


def test_where_a_missing_year_comes_from():
    assert "--from" in refusal(grid("01-Aug", "02-Aug"), KEY)
    assert "the first is Sat 1 Aug 2026" in account(read(grid("01-Aug", "02-Aug", title="Rota 2026"), KEY))
    assert "the first is Sat 1 Aug 2026" in account(read(grid("01-Aug", "02-Aug"), KEY, end=date(2026, 8, 9)))
    assert "the first is Tue 30 Dec 2025" in account(
        read(grid("30-Dec", "31-Dec", "01-Jan"), KEY, start=date(2026, 1, 1))
    )
    assert "Going by the weekdays" in account(read(grid("Sat 1 Aug", "Sun 2 Aug"), KEY))


def test_from_in_a_year_that_the_weekdays_contradict():
    assert "is a Sunday" in refusal(grid("Sat 1 Aug", "Sun 2 Aug"), KEY, start=date(2027, 8, 1))
