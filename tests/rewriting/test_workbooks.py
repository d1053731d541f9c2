"""What a workbook keeps, as another program reads it."""

import io
import re
from datetime import date, datetime, time

import openpyxl
import xlsxwriter

from tests.readers.books import Page, as_xlsx, unzipped, zipped
from tests.rewriting.changes import copy_of, table_of

NIGHT, MARK = "FF203864", "FFC218B0"


def workbook(formulas=()):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet, night = book.add_worksheet("Rota"), book.add_format({"bg_color": f"#{NIGHT[2:]}", "bold": True})
        sheet.write_row("A1", ["Date", "Ash", "Birch"])
        for row, codes in enumerate([("N", "D"), ("N", ""), ("", "D"), ("", "D")], 1):
            sheet.write_datetime(row, 0, datetime(2026, 2, 1 + row), book.add_format({"num_format": "ddd d mmm"}))
            for column, code in enumerate(codes, 1):
                sheet.write(row, column, code, night if code == "N" else None)
        sheet.write_row("A7", ["Total nights"])
        sheet.write_formula("B7", '=COUNTIF(B2:B5,"N")', None, 2)
        for cell, formula, value in formulas:
            sheet.write_formula(cell, formula, None, value)
        sheet.write_comment("B2", "Swapped")
        sheet.conditional_format("B2:C5", {"type": "blanks", "format": book.add_format({"italic": True})})
        sheet.data_validation("B2:C5", {"validate": "list", "source": ["D", "N"]})
        sheet.freeze_panes(1, 1)
        key = book.add_worksheet("Key")
        key.write_column("A1", ["D = 09:00-17:00", "N = 20:00-08:30"])
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Rota!$B$7:$C$7"})
        key.insert_chart("D1", chart)
    return file.getvalue()


def opened(copy):
    return openpyxl.load_workbook(io.BytesIO(copy.data)).worksheets[0]


def test_changed_cells_are_marked_and_take_their_codes_colours_and_all_else_stays():
    data = workbook()
    copy = copy_of(data, "Ash 1 Off", "Birch 1 20:00-08:30", key=None)
    sheet = opened(copy)
    assert (copy.name, copy.places) == ("rota-changed.xlsx", ("Rota!B3", "Rota!C3"))
    assert [(cell.value, cell.fill.fgColor.rgb == NIGHT) for cell in sheet[3][1:]] == [(None, False), ("N", True)]
    marked = [cell.coordinate for row in sheet for cell in row if cell.border.left.style]
    assert (marked, sheet["C3"].border.top.color.rgb) == (["B3", "C3"], MARK)
    assert (sheet["B7"].value, sheet["B2"].comment.text, sheet.freeze_panes) == ('=COUNTIF(B2:B5,"N")', "Swapped", "B2")
    assert len(sheet.conditional_formatting) == len(sheet.data_validations.dataValidation) == 1
    before, after = unzipped(data), unzipped(copy.data)
    assert {name for name in before if before[name] != after[name]} == {*("xl/worksheets/sheet1.xml", "xl/styles.xml")}
    assert "old results" in copy.notes[0]


def test_a_formula_that_is_overwritten_is_named_and_leaves_the_list_of_formulas():
    parts = unzipped(workbook([("C4", '="D"', "D")]))
    parts["xl/calcChain.xml"] = b'<calcChain><c r="C4" i="1"/></calcChain>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
        b"</Types>", b'<Override PartName="/xl/calcChain.xml" ContentType="a/b"/></Types>'
    )
    copy = copy_of(zipped(parts), "Birch 2 N")
    assert "has replaced the formula in Rota!C4" in copy.notes[0]
    assert not any(b"calcChain" in name.encode() + part for name, part in unzipped(copy.data).items())


def test_one_day_of_a_merged_cell_changes_and_the_others_keep_its_text():
    table = "Date | Ash | Birch\n02/02/2026 | AL | D\n03/02/2026 | | \n04/02/2026 | | D"
    copy = copy_of(as_xlsx(Page(table, merged=["B2:B4", "C2:C3"])), "Ash 1 D")
    assert [row[1] for row in table_of(copy.data)] == ["Ash", "AL", "D", "AL"]
    assert list(map(str, opened(copy).merged_cells.ranges)) == ["C2:C3"]
    assert (copy.places, copy.notes[0]) == (("B3",), "These cells are no longer merged: B2:B4.")


def test_a_new_row_of_a_list_has_real_dates_and_times():
    rows = [["Name", "Date", "Start", "End"], *(["Ash", date(2026, 2, day), time(9), time(17)] for day in (2, 3))]
    sheet = opened(copy_of(as_xlsx(Page(rows)), "Ash 4 N"))
    assert [cell.value for cell in sheet[4]] == ["Ash", datetime(2026, 2, 6), time(20), time(8, 30)]


def test_a_name_that_looks_like_a_formula_stays_text():
    table = "Date | D | N\n02/02/2026 | '=Ash | Birch\n03/02/2026 | Elm | Birch"
    cell = opened(copy_of(as_xlsx(Page(table)), "=Ash 1 N", "Birch 1 Off"))["C3"]
    assert (cell.value, cell.data_type) == ("=Ash", "s")


def test_a_sheet_with_prefixes_and_no_addresses_is_rewritten():
    parts = unzipped(as_xlsx(Page("Date | Ash | Birch\n02/02/2026 | D | N\n03/02/2026 | D | N")))
    name = "xl/worksheets/sheet1.xml"
    bare = re.sub(rb' r="\w+"', b"", parts[name]).replace(b"xmlns=", b"xmlns:x=")
    parts[name] = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", bare)
    assert opened(copy_of(zipped(parts), "Birch 1 LD"))["C3"].value == "LD"
