"""What only a workbook has: sheets, hidden things, colours, errors and formulas."""

from datetime import timedelta

import pytest

from tests.readers.books import KEY, MONDAY, Page, account, as_xlsx, duties, in_every_workbook, read, refusal, warnings


def grid(*cells, name="Ash"):
    return [["Date", name], *([MONDAY + timedelta(day), text] for day, text in enumerate(cells))]


@in_every_workbook
def test_a_hidden_sheet_is_skipped_and_the_short_account_says_so(save):
    data = save(Page(grid("D")), Page(grid("N"), "Old", hidden=True))
    file = read(data, KEY)
    assert duties(file) == {"Ash": ["2 Feb 09:00 8h"]}
    assert "Skipped the hidden sheet 'Old'" in " ".join(file.summary)
    assert duties(read(data, KEY, sheet="old")) == {"Ash": ["2 Feb 20:00 12h30"]}
    assert "Did you mean 'Old'?" in refusal(data, KEY, sheet="Olde")


@in_every_workbook
def test_hidden_rows_are_read(save):
    assert len(duties(read(save(Page(grid("D", "D", "D"), hidden_rows=[2, 3])), KEY))["Ash"]) == 3


@in_every_workbook
def test_a_spreadsheet_error_is_never_a_day_off(save):
    assert "B3: the cell shows the spreadsheet error '#REF!'" in refusal(save(Page(grid("D", "#REF!"))), KEY)


def test_an_error_outside_the_rota_does_no_harm():
    table = [[*row, extra] for row, extra in zip(grid("D", "D"), ("Total", "#REF!", "#REF!"), strict=True)]
    assert duties(read(as_xlsx(Page([*table, ["Hours", "#REF!"]])), KEY)) == {
        "Ash": ["2 Feb 09:00 8h", "3 Feb 09:00 8h"]
    }


def test_a_formula_saved_without_its_value_is_never_a_day_off():
    assert "B3: the cell holds a formula" in refusal(as_xlsx(Page(grid("D", "=B2"))), KEY)


@in_every_workbook
def test_hours_shown_only_by_colour_are_a_warning(save):
    file = read(save(Page(grid("N", "", "", "", "", "", ""), coloured=["B4", "B7", "B8"])), KEY)
    assert "Blank cells with a fill colour were read as days off: B4." in warnings(file)


def test_a_rota_of_colour_alone_is_refused_with_the_reason():
    assert "fill colour" in refusal(as_xlsx(Page(grid("", "", ""), coloured=["B2", "B3"])))


def test_whole_day_leave_yields_to_the_night_before():
    assert duties(read(grid("N", "AL"), KEY)) == {"Ash": ["2 Feb 20:00 12h30", "3 Feb 08:30 15h30 leave"]}


def test_sheets_that_disagree_are_refused():
    message = refusal(as_xlsx(Page(grid("D"), "Draft"), Page(grid("LD"), "Final")), KEY)
    assert "Draft!B2 and Final!B2: two sheets disagree about 'Ash'" in message


def test_sheets_that_overlap_and_agree_are_counted_once():
    assert duties(read(as_xlsx(Page(grid("D"), "Jan"), Page(grid("D", "N"), "Feb")), KEY)) == {
        "Ash": ["2 Feb 09:00 8h", "3 Feb 20:00 12h30"]
    }


def test_a_sheet_of_days_and_a_sheet_of_nights_are_both_counted():
    file = read(as_xlsx(Page(grid("D"), "Days"), Page(grid("N"), "Nights")), KEY)
    assert duties(file) == {"Ash": ["2 Feb 09:00 8h", "2 Feb 20:00 12h30"]}
    assert "Both were counted" in warnings(file)


@pytest.mark.parametrize(
    "page",
    [
        Page("Week | Mon | Tue | Wed | Thu | Fri\n1 | N", "Pattern"),
        Page("Date | Name | Shift\n2/2/26 | Ash | N", "Swaps"),
        Page(grid("Sepsis", "Asthma", name="Topic"), "Teaching"),
        Page("Name | Bleep\nAsh | 1234", "Phones"),
        Page("Date | Occasion\n3/4/26 | Good Friday\n6/4/26 | Easter Monday", "Dates"),
    ],
    ids=lambda page: page.name,
)
def test_other_sheets_are_left_out_and_named(page):
    file = read(as_xlsx(page, Page(grid("D"))), KEY)
    assert duties(file) == {"Ash": ["2 Feb 09:00 8h"]}
    assert f"'{page.name}'" in " ".join((*file.summary, *file.warnings))
    assert "Sheets read: 'Rota'." in account(file)
