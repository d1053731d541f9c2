"""What a workbook stores but does not show, or shows but does not store as text."""

import io
import re

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.styles import PatternFill

from tests.readers.books import KEY, Page, as_ods, as_xls, as_xlsx, duties, read, refusal, unzipped, warnings, zipped

TABLE = [["Date", "Ash"], ["16/02/2026", "LD"], ["17/02/2026", "Off"], ["18/02/2026", ""], ["19/02/2026", "D"]]
READ = {"Ash": ["16 Feb 08:00 12h30", "19 Feb 09:00 8h"]}
SHEET = "xl/worksheets/sheet1.xml"


def edited(data, part, old, new):
    parts = unzipped(data)
    changed, count = re.subn(old, new, parts[part])
    assert count
    return zipped({**parts, part: changed})


def written(change):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(TABLE):
            sheet.write_row(row, 0, cells)
        change(book, sheet)
    return file.getvalue()


def test_old_values_under_a_merged_cell_are_not_read():
    merged = b'</sheetData><mergeCells><mergeCell ref="B2:B3"/></mergeCells>'
    for data in (edited(as_xlsx(Page(TABLE)), SHEET, b"</sheetData>", merged), as_xls(Page(TABLE, merged=["B2:B3"]))):
        assert duties(read(data, KEY))["Ash"][:2] == ["16 Feb 08:00 12h30", "17 Feb 08:00 12h30"]


def test_indented_xml():
    assert duties(read(edited(as_xlsx(Page(TABLE)), SHEET, b"><(?!/t)", b">\n  <"), KEY)) == READ


def test_a_formula_that_was_never_calculated_is_no_day_off():
    data = written(lambda book, sheet: sheet.write_formula("B3", "=B2"))
    assert "B3: the cell holds a formula" in refusal(data, KEY)
    assert "B3: the cell holds a formula" in refusal(
        edited(data, SHEET, b"><f>B2</f><v>0</v>", b' t="str"><f>B2</f>'), KEY
    )


def test_the_1904_date_system():
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(Page([["Date", "Start", "End"], [0, "20:00", 1 + 8.5 / 24]]))))
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    book.active["A2"].value, book.active["A2"].number_format = 44607, "dd/mm/yyyy"
    book.active["C2"].number_format = "hh:mm"
    book.save(file := io.BytesIO())
    assert duties(read(file.getvalue())) == {"A": ["16 Feb 20:00 12h30"]}


@pytest.mark.parametrize("far", [" ", '=""'])
def test_a_far_cell_that_shows_nothing_counts_towards_no_limit(far):
    assert (
        duties(read(written(lambda book, sheet: sheet.write("XFD1048576", far, None, *[" "] * (far != " "))), KEY))
        == READ
    )


def test_a_hidden_sheet_that_is_too_large_matters_only_if_it_is_asked_for():
    def add(book, sheet):
        (old := book.add_worksheet("Old")).write("XFD1048576", "x")
        old.hide()

    assert duties(read(written(add), KEY)) == READ
    assert "Old!XFD1048576" in refusal(written(add), KEY, sheet="Old")


def test_duty_beyond_many_formatted_rows_keeps_its_address():
    rows = "".join(f'<row r="{row}"><c r="A{row}" s="0"/></row>' for row in range(9, 90_000))
    last = '<row r="90000"><c r="B90000" t="inlineStr"><is><t>LD</t></is></c></row></sheetData>'
    file = read(edited(as_xlsx(Page(TABLE)), SHEET, b"</sheetData>", (rows + last).encode()), KEY)
    assert (duties(file), "were not read: B90000" in warnings(file)) == (READ, True)


def struck_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Rota")
    for row, cells in enumerate(TABLE):
        for column, text in enumerate(cells):
            sheet.write(row, column, text, xlwt.easyxf(f"font: struck_out {text == 'LD'}"))
    book.save(file := io.BytesIO())
    return file.getvalue()


def struck_ods():
    data = as_ods(Page(TABLE, coloured=["B2"]))
    return edited(data, "content.xml", b'fo:background-color="#ffc000"', b'style:text-line-through-style="solid"')


@pytest.mark.parametrize(
    "save",
    [
        lambda: written(lambda book, sheet: sheet.write("B2", "LD", book.add_format({"font_strikeout": 1}))),
        lambda: written(
            lambda book, sheet: sheet.write_rich_string("B2", book.add_format({"font_strikeout": 1}), "L", "D")
        ),
        struck_xls,
        struck_ods,
    ],
)
def test_duty_that_is_struck_through_is_read_with_a_warning(save):
    file = read(save(), KEY)
    assert (duties(file), "struck through was counted like any other: B2." in warnings(file)) == (READ, True)


def test_a_patterned_fill_is_a_colour():
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(Page(TABLE))))
    book.active["B4"].fill = PatternFill("lightUp")
    book.save(file := io.BytesIO())
    assert "fill colour were read as days off: B4." in warnings(read(file.getvalue(), KEY))


def test_the_colour_of_an_ods_column():
    columns = b'<table:table-column/><table:table-column table:default-cell-style-name="amber"/>'
    data = edited(as_ods(Page(TABLE)), "content.xml", b'(table:name="Rota" >)', rb"\1" + columns)
    assert "fill colour were read as days off: B4." in warnings(read(data, KEY))
