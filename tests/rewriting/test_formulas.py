"""A copy is refused if a formula would carry the change to other duty, and only then."""

import io
import re
from datetime import datetime, time

import openpyxl
import pytest
import xlsxwriter
from openpyxl.formula.translate import Translator

from rotaproof import InputError
from rotaproof.rewriting.xlsx.references import filled_to
from tests.readers.books import read, unzipped, zipped
from tests.rewriting.changes import copy_of

SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
NAMES = {
    "Tuesday": "=Rota!$B$3",
    "Monday": "=Rota!$B$2",
    "Alias": "=Tuesday",
    "Rota!Local": "=Rota!$B$3",
    "Local": "=Rota!$B$2",
    "UpAndLeft": "=Rota!XFD1048574",  # three rows up and one column left, as seen from A1
    "Circle": "=Circle",
}
HELPERS = {"A1": "=Rota!B3", "A2": "=A1", "A3": "=Rota!B2", "A4": "=A5", "A5": "=A4"}


def grid(formulas, arrays=()):
    """Ash is in column B and Birch in C, both on D in rows 2 to 6. Tests change B3, which is Ash's Tuesday."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet, helpers = book.add_worksheet("Rota"), book.add_worksheet("Ward's sums")
        headings = [{"header": text} for text in ("Date", "Ash", "Birch")]
        sheet.add_table("A1:C6", {"name": "Duties", "columns": headings})
        for row in range(1, 6):
            sheet.write_row(row, 0, [f"2026-02-0{row + 1}", "D", "D"])
        for cell, formula in formulas.items():
            sheet.write_formula(cell, formula, None, "D" if cell[1] < "7" and cell[0] in "BC" else 5)
        for cells, formula in arrays:
            sheet.write_array_formula(cells, formula, None, "D")
            sheet.write(cells.partition(":")[2], "D")
        for cell, formula in HELPERS.items():
            helpers.write_formula(cell, formula, None, 1)
        for name, meaning in NAMES.items():
            book.define_name(name, meaning)
    return file.getvalue()


def edited(data, part, pattern, replacement):
    parts = unzipped(data)
    parts[part], count = re.subn(pattern, replacement, parts[part])
    assert count
    return zipped(parts)


def filled_down(data, cells, first, others):
    """Store the formulas as Excel does after filling down: only the first cell has any text."""
    data = edited(
        data, SHEET, re.escape(f"<f>{first}<").encode(), f'<f t="shared" ref="{cells}" si="0">{first}<'.encode()
    )
    return edited(data, SHEET, f"<f>(?:{others})</f>".encode(), b'<f t="shared" si="0"/>')


@pytest.mark.parametrize(
    "formula",
    [
        *("B3", "$B$3", "b3", 'IF(B3="","",B3)', "Rota!B3", "'rota'!$B3"),
        *("INDEX(B2:B4,2)", "INDEX(B:B,3)", "INDEX(3:3,2)", "VLOOKUP(A6-3,$A:$B,2,FALSE)"),
        *("INDEX(B2:Rota!B4,2)", "INDEX(Monday:B4,2)", "INDEX(B2:INDEX(B4:B5,1),2)"),
        *("INDEX(Monday:Rota!B4,2)", 'IF(SUMIF(A2:A5,A3,B2),"D")', 'IF(AVERAGEIF(A:A,A3,B1),"D")'),
        *("Tuesday", "alias", "Local", "UpAndLeft"),
        *("INDEX(Duties[Ash],2)", "INDEX(Duties,2,2)", "INDEX(Duties[[#Data],[Date]:[Ash]],2,2)"),
        *("'Ward''s sums'!A1", "'Ward''s sums'!A2", "CONCAT('Rota:Ward''s sums'!B3)", 'IF(B8>3,"D","Off")'),
        *('INDIRECT("B3")', 'INDIRECT("Tuesday")', "OFFSET(C6,-3,-1)", "INDEX(OFFSET(B1,1,0,2),2)"),
    ],
)
def test_duty_that_is_taken_from_a_changed_cell_is_refused(formula):
    data = grid({"C6": formula, "B8": '=COUNTIF(B2:B6,"D")'})
    with pytest.raises(InputError, match=r"Rota!B3: .* a formula takes the duty in Rota!C6 from this cell"):
        copy_of(data, "Ash 1 N")


@pytest.mark.parametrize("formula", ['INDIRECT("B"&ROW()-3)', 'INDIRECT("R3C2",FALSE)', "OFFSET(B1,ROW()-4,0)"])
def test_duty_that_could_come_from_a_changed_cell_is_refused(formula):
    with pytest.raises(InputError, match="a formula may take the duty in Rota!C6"):
        copy_of(grid({"C6": formula}), "Ash 1 N")


@pytest.mark.parametrize(
    "formula",
    [
        *("B2", "AB3", "B30", '"B3"', 'IF(LOG10(1E3)>1,"D")', "INDEX(B4:B5,1)", "INDEX(A:A,3)", "INDEX(2:2,2)"),
        *("INDEX(Monday:Rota!C2,1)", 'IF(SUMIF(A2:A3,A3,B4),"D")', 'IF(SUMIF(A2:A5,A3),"D")'),
        *("Monday", "Circle", "'Ward''s sums'!A3", "'Ward''s sums'!A4", "'Ward''s sums'!B3", "[1]Rota!B3"),
        *("Duties[[#This Row],[Ash]]", "INDEX(Duties[Date],2)", "Duties[[#Headers],[Ash]]"),
        *('INDIRECT("B2")', "OFFSET(B3,1,0)", "OFFSET(C1,ROW()-4,0)", "INDEX(C2:C5,ROW(B3))"),
    ],
)
def test_duty_that_comes_from_elsewhere_is_no_obstacle(formula):
    assert copy_of(grid({"C6": formula}), "Ash 1 N").places == ("Rota!B3",)


def test_totals_and_counts_are_no_obstacle():
    totals = {"B8": '=COUNTIF(B2:B6,"D")', "C8": '=COUNTA(INDIRECT("B2:B"&ROW()-2))', "E3": "=COUNTA(3:3)+B8"}
    assert copy_of(grid(totals), "Ash 1 N").places == ("Rota!B3",)


def test_a_filled_down_formula_is_followed_from_each_of_its_cells():
    data = filled_down(grid({"C4": "B2", "C5": "B3", "C6": "B4"}), "C4:C6", "B2", "B3|B4")
    with pytest.raises(InputError, match="takes the duty in Rota!C5"):
        copy_of(data, "Ash 1 N")
    assert copy_of(data, "Ash 3 N").places == ("Rota!B5",)
    assert copy_of(data, "Ash 1 N", "Birch 3 N").places == ("Rota!B3", "Rota!C5")


def test_the_first_cell_of_a_filled_down_formula_can_be_changed_and_the_others_keep_it():
    data = filled_down(grid({"C4": "$B2", "C5": "$B3", "C6": "$B4"}), "C4:C6", "$B2", r"\$B[34]")
    sheet = openpyxl.load_workbook(io.BytesIO(copy_of(data, "Birch 2 N").data))["Rota"]
    assert [sheet[cell].value for cell in ("C4", "C5", "C6")] == ["N", "=$B3", "=$B4"]


def test_an_array_formula_is_followed_and_cannot_be_cut():
    data = grid({}, [("C5:C6", "{=B2:B3}")])
    with pytest.raises(InputError, match="takes the duty in Rota!C5"):
        copy_of(data, "Ash 1 N")
    with pytest.raises(InputError, match="part of a formula that fills C5:C6"):
        copy_of(data, "Birch 4 N")
    with pytest.raises(InputError, match="takes the duty in Rota!C2"):
        copy_of(grid({"C2": "F9"}, [("F8:F9", "{=B2:B3}")]), "Ash 1 N")


def test_a_formula_that_repeats_the_cell_outside_the_rota_earns_a_note():
    data = edited(grid({}), "xl/worksheets/sheet2.xml", rb'<c r="A1">(<f>.*?</f>)<v>1', rb'<c r="A1" t="str">\1<v>D')
    assert "Ward's sums!A1 was not read as part of the rota" in copy_of(data, "Ash 1 N").notes[0]
    assert not any("was not read" in note for note in copy_of(data, "Ash 2 N").notes)


def workbook(**sheets):
    """Each sheet is a list of rows. A formula is a pair: its text, and the result that is stored with it."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, tuple):
                        sheet.write_formula(row, column, cell[0], None, cell[1] or "BLANK")
                    else:
                        sheet.write(row, column, cell)
    # XlsxWriter cannot store an empty text as a result.
    return zipped({name: part.replace(b">BLANK<", b"><") for name, part in unzipped(file.getvalue()).items()})


def grid_with_column(heading, formula, result):
    """Column D has this formula, in which # stands for the number of the row."""
    days = [[f"2026-02-0{row}", "D", "D", (formula.replace("#", str(row)), result)] for row in range(2, 7)]
    return [["Date", "Ash", "Birch", heading], *days]


LIST = [
    ["Name", "Date", "Start", "End", "Status", "Check"],
    *(["Ash", f"2026-02-0{day}", "09:00", "17:00", "Approved"] for day in (2, 3, 4)),
]


@pytest.mark.parametrize("formula", ['=IF(B#="N","D","")', '=IF(INDIRECT("B"&ROW())="N",+C#,"")'])
@pytest.mark.parametrize("heading", ["Dee Cover", "Vacant"])
def test_a_blank_column_that_could_gain_duty_is_refused(heading, formula):
    with pytest.raises(InputError, match=r"B3: .* a formula in D[23] gives no duty now"):
        copy_of(workbook(Rota=grid_with_column(heading, formula, "")), "Ash 1 N")


def test_a_blank_row_of_a_grid_that_could_gain_duty_is_refused():
    rows = list(zip(*grid_with_column("Dee Cover", '=IF(C2="N","D","")', ""), strict=True))
    with pytest.raises(InputError, match="a formula in B4 gives no duty now"):
        copy_of(workbook(Rota=rows), "Ash 1 N")


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        ([(f'=IF(D3="17:00","",{value})', "") for value in ('"Birch"', "B3", "D3", '"17:00"')], "A5"),
        (["Birch", "2026-02-03", "15:00", "22:00", ('=IF(D3="17:00","Cancelled","Approved")', "Cancelled")], "E5"),
        ([('=IF(D3="17:00","Vacant","Birch")', "Vacant"), "2026-02-03", "15:00", "22:00", "Approved"], "A5"),
    ],
)
def test_a_blank_cancelled_or_vacant_row_that_could_become_duty_is_refused(row, cell):
    data = workbook(Rota=[*LIST, row])
    with pytest.raises(InputError, match=f"a formula in {cell} gives no duty now"):
        copy_of(data, "Ash 1 09:00-15:00")
    assert copy_of(data, "Ash 2 09:00-15:00").places == ("D4",)


def test_an_unused_column_of_a_list_is_no_obstacle():
    check = ('=IF(COUNTIF(D:D,"15:00"),"Early","")', "")
    rows = [LIST[0], *([*row, check] for row in LIST[1:]), ["Birch", *LIST[1][1:4], "Cancelled", check]]
    assert "F2, F3, F4, F5 were not read" in copy_of(workbook(Rota=rows), "Ash 1 09:00-15:00").notes[0]


@pytest.mark.parametrize("count", ['COUNTIF(B#:C#,"N")', '12.5*(B#="N")'])
def test_a_count_that_is_now_blank_is_no_obstacle_and_earns_no_note(count):
    copy = copy_of(workbook(Rota=grid_with_column("", f'=IF({count}=0,"",{count})', "")), "Ash 1 N")
    assert not any("D3" in note for note in copy.notes)


def test_a_remark_that_draws_on_the_cell_earns_a_note():
    data = workbook(Rota=grid_with_column("Notes", '=IF(B#="N","Short","")', ""))
    assert "D3 was not read as part of the rota" in copy_of(data, "Ash 1 N").notes[0]


def test_duty_outside_the_range_earns_a_note():
    data = workbook(Rota=grid_with_column("Elm", '=IF(B#="N","D","Off")', "Off"))
    assert "D3 was not read as part of the rota" in copy_of(data, "Ash 1 N", cells="A1:C6").notes[0]


@pytest.mark.parametrize("result", ["Off", ""])
def test_duty_on_each_sheet_that_was_not_read_earns_a_note(result):
    rota = [row[:3] for row in grid_with_column("", "", "")]
    other = grid_with_column("Elm", '=IF(Rota!B#="N","D","Off")', result)
    notes = copy_of(workbook(Rota=rota, Seniors=other, Locums=other), "Ash 1 N", sheet="Rota").notes
    assert [note.partition(" was not read")[0] for note in notes[:2]] == ["Seniors!D3", "Locums!D3"]


def duty_list(second_name="Ash"):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        day, clock = book.add_format({"num_format": "dd/mm/yyyy"}), book.add_format({"num_format": "hh:mm"})
        sheet.write_row("A1", ["Name", "Date", "Start", "End", "Hours"])
        for row, name in enumerate(["Ash", second_name, "Birch"], 1):
            sheet.write(row, 0, name, None, *(["Ash"] if name.startswith("=") else []))
            sheet.write_datetime(row, 1, datetime(2026, 2, 1 + row), day)
            sheet.write_row(row, 2, [time(9), time(17)], clock)
            sheet.write_formula(row, 4, f"=(D{row + 1}-C{row + 1})*24", None, 8)
    return filled_down(file.getvalue(), "E2:E4", "(D2-C2)*24", r"\(D[34]-C[34]\)\*24")


@pytest.mark.parametrize("change", ["Ash 0 10:00-18:00", "Ash 0 10:00-20:00", "Ash 0 Off"])
def test_the_hours_of_a_row_in_a_list_are_no_obstacle(change):
    assert openpyxl.load_workbook(io.BytesIO(copy_of(duty_list(), change).data)).active["E4"].value == "=(D4-C4)*24"


def test_a_name_that_is_taken_from_a_changed_cell_is_refused():
    with pytest.raises(InputError, match="takes the name in A3"):
        copy_of(duty_list("=A2"), "Ash 0 Off", "Birch 0 09:00-17:00")


@pytest.mark.parametrize(
    "formula", ["A1+$A1+A$1+$A$1", "SUM(B:$C,2:$3,'Q1 B2'!B2:C3,Q1!B2)", 'LOG10(B2)&"B2"&Tax_Q1&Duties[Q1]&1.5E3']
)
def test_a_formula_is_filled_down_as_another_program_does_it(formula):
    assert "=" + filled_to(formula, 3, 2) == Translator(f"={formula}", "A1").translate_formula("C4")


@pytest.mark.parametrize("settings", [b"", b'<calcPr calcId="191029" calcMode="manual"/>'])
def test_a_copy_asks_to_be_recalculated_and_its_zeros_are_still_believed(settings):
    data = edited(duty_list(), BOOK, rb"<calcPr[^>]*>", settings + b"<extLst/>")
    data = edited(data, SHEET, rb'(<c r="C4"[^>]*>)<v>0.375', rb"\1<f>0</f><v>0")
    copy = copy_of(data, "Ash 1 10:00-18:00")
    assert re.search(rb'</sheets><calcPr [^>]*fullCalcOnLoad="1"[^>]*/><extLst/>', unzipped(copy.data)[BOOK])
    assert read(copy.data).rotas[1] == read(data).rotas[1]
