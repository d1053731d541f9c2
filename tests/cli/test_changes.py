import shutil

import pytest

from tests.readers.books import Page as SheetPage
from tests.readers.books import as_xlsx, unzipped, zipped
from tests.report.html.parsing import Page

SWAPS = "swaps department.csv --rules england --person A --on 2026-04-13"
CHECK = "check spreadsheets/department.xlsx --rules england"


def test_a_swap_that_is_listed_can_be_checked_and_saved(rotaproof, folder):
    original = (folder / "department.csv").read_bytes()
    found = rotaproof(f"{SWAPS} --json")
    assert found.status == 0
    changes = [word for change in found.json["swaps"][-1]["changes"] for word in ("--change", change)]
    done = rotaproof("check department.csv --rules england --json --save-copy new.csv", *changes)
    assert done.json["change"]["allowed"]
    assert done.json["copy"]["file"] == "new.csv"
    assert [each["person"] for each in done.json["change"]["people"]] == [
        "Doctor A",
        found.json["exchanges"][-1]["person"],
    ]
    again = rotaproof("check new.csv --rules england --json")
    assert again.status == done.status
    assert [(each["verdict"], each["average_minutes"]) for each in again.json["people"]] == [
        (each["verdict"], each["average_minutes"]) for each in done.json["people"]
    ]
    assert (folder / "department.csv").read_bytes() == original


def test_the_report_of_swaps_has_titles_and_no_flags(rotaproof, folder):
    done = rotaproof(f"{SWAPS} --html swaps.html")
    page = Page((folder / "swaps.html").read_text("utf-8"))
    assert done.text.startswith(page.verdict)
    assert not any(sign in "".join(page.texts("table")) for sign in ("--", "="))


def test_no_swap_is_exit_1(rotaproof, folder):
    (folder / "groups.csv").write_text("person,group\nDoctor A,alone\n")
    done = rotaproof(f"{SWAPS} --people groups.csv --json")
    assert (done.status, done.json["takers"], done.json["exchanges"]) == (1, [], [])


def test_a_change_says_why_the_file_fails_though_the_change_is_allowed(rotaproof):
    done = rotaproof("check department.csv --rules england --change", "C: 2026-04-21 Off")
    assert done.status == 1
    assert done.text.startswith("Yes: the change causes no new breach")
    assert "1 other rota in the file does not comply" in done.text
    assert "Doctor E" not in done.text


def test_one_persons_change_needs_no_name(rotaproof):
    assert rotaproof("check england-rolling.csv --rules england --change", "2026-04-07 08:00-23:00").status == 1
    assert "needs a name" in rotaproof(f"{CHECK} --change", "2026-05-07 D").err
    assert "is not a name, a date and a duty" in rotaproof(f"{CHECK} --change", "A: 7 May D").err


def test_a_copy_replaces_nothing_and_keeps_its_kind(rotaproof, folder):
    change = ("--change", "A: 2026-05-05 LD")
    assert "never replaces" in rotaproof(f"{CHECK} --save-copy spreadsheets/department.xlsx", *change).err
    assert "goes with --change" in rotaproof(f"{CHECK} --save-copy new.xlsx").err
    done = rotaproof(f"{CHECK} --save-copy new.csv", *change)
    assert (done.status, (folder / "new.csv").exists()) == (2, False)
    assert "name it .xlsx" in done.err
    assert "Day Before After" in done.text and "2026 09:00-17:00 08:00-20:30" in done.text


def test_a_folder_is_checked_and_a_bad_file_loses_no_other(rotaproof, folder):
    (wards := folder / "wards").mkdir()
    for name in ("on-call.csv", "england-rolling.csv"):
        shutil.copy(folder / name, wards)
    (wards / "people.csv").write_text("person,max-average\nSlot 1,56h\n")
    (wards / "broken.csv").write_text("nothing")
    words = "check wards --rules wtr:only=average --people wards/people.csv"
    done = rotaproof(f"{words} --json --html all.html")
    assert (done.status, done.json["verdict"]) == (2, "undecided")
    names = [str(wards.relative_to(folder) / name) for name in ("england-rolling.csv", "on-call.csv", "broken.csv")]
    assert [each["file"] for each in (*done.json["people"], *done.json["unread"])] == names
    assert [each["name"] for each in done.json["inputs"]] == names[:2]
    assert done.json["input"] == done.json["inputs"][0]
    assert f"error: {names[2]}: no rota was found" in done.err
    page = Page((folder / "all.html").read_text("utf-8"))
    assert page.verdict.endswith("1 other file could not be checked.")
    assert "broken.csv: no rota" in page.text and "wards" not in page.text
    assert "on-call.csv 1 0 broken.csv This file could not be checked" in rotaproof(words).text


def test_a_person_need_be_in_one_file_only(rotaproof):
    done = rotaproof("check department.csv on-call.csv --rules england --json --person", "Doctor H")
    assert [(each["person"], each["file"]) for each in done.json["people"]] == [("Doctor H", "department.csv")]


def test_when_no_file_can_be_read_each_error_is_told(rotaproof):
    done = rotaproof("check one.csv two.csv --rules england")
    assert (done.status, done.out, done.err.count("there is no such file")) == (2, "", 2)


@pytest.mark.parametrize(
    ("kind", "macros", "copy_name", "outcome"),
    [
        ("template", False, "copy.xlsx", "spreadsheetml.sheet.main"),
        ("template", False, "copy.XLTX", "spreadsheetml.template.main"),
        ("sheet", False, "copy.xlsm", "sheet.macroEnabled.main"),
        ("template", True, "copy.xlsm", "sheet.macroEnabled.main"),
        ("sheet", True, "copy.xltm", "template.macroEnabled.main"),
        ("sheet", True, "copy.xlsx", "name its copy .xlsm"),
        ("sheet", False, "copy.ods", "name it .xlsx"),
    ],
)
def test_a_copy_has_the_content_type_for_its_name(rotaproof, folder, kind, macros, copy_name, outcome):
    parts = unzipped(as_xlsx(SheetPage("Date | Ash\n02/02/2026 | 09:00-17:00\n03/02/2026 | 09:00-17:00")))
    types = parts["[Content_Types].xml"].decode().replace("ml.sheet.main", f"ml.{kind}.main")
    if macros:
        types = types.replace(f"openxmlformats-officedocument.spreadsheetml.{kind}.", f"ms-excel.{kind}.macroEnabled.")
        project = '<Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/>'
        types = types.replace("</Types>", f"{project}</Types>")
    (folder / "rota").write_bytes(zipped(parts | {"[Content_Types].xml": types}))
    done = rotaproof(f"check rota --rules wtr --change 2026-02-03:Off --save-copy {copy_name}")
    if outcome.startswith("name"):
        assert outcome in done.err
        assert not (folder / copy_name).exists()
    else:
        types = unzipped((folder / copy_name).read_bytes())["[Content_Types].xml"].decode()
        assert (types.count(".main+xml"), outcome in types) == (1, True)
