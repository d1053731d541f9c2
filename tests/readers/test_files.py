"""Files as people save them, the wrong files, and the limits."""

import hashlib
import subprocess
import sys

import pytest

from rotaproof.errors import InputError
from rotaproof.language import load_rules
from rotaproof.queries.check import check
from rotaproof.readers import limits, read_file
from tests.readers.books import (
    KEY,
    Page,
    account,
    as_csv,
    as_xls,
    as_xlsx,
    duties,
    ods_of,
    read,
    refusal,
    unzipped,
    warnings,
    zipped,
)

GRID = "Date | Zoë\n02/02/2026 | LD\n03/02/2026 | N"
CANONICAL = "person | start | end\nZoë | 2026-02-02 08:00 | 2026-02-02 20:30\nZoë | 2026-02-03 20:00 | 2026-02-04 08:30"
MEANT = {"Zoë": ["2 Feb 08:00 12h30", "3 Feb 20:00 12h30"]}
SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize("table", [GRID, CANONICAL], ids=["grid", "canonical"])
@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_delimiters_and_encodings(table, delimiter, encoding):
    assert duties(read(as_csv(table, delimiter, encoding), KEY)) == MEANT


@pytest.mark.parametrize("table", [GRID, CANONICAL], ids=["grid", "canonical"])
@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\r\n", "\r"),
        lambda text: text.replace("\r\n", ",,\r\n,,,\r\n\r\n"),
        lambda text: text.replace(",", " ,\u00a0"),
        lambda text: f"sep=;\n{text.replace(',', ';')}",
        lambda text: f"Ward rota, spring\n\n{text}",
        lambda text: text.upper().replace("ZOË", "Zoe\u0308"),
        lambda text: f"{text}\x1a",
    ],
)
def test_line_ends_empty_cells_spaces_titles_and_case(table, change):
    assert duties(read(change(as_csv(table).decode()).encode(), KEY)) == MEANT


def test_a_code_page_is_stated_and_can_be_chosen():
    data = as_csv(GRID.replace("Zoë", "Łucja"), encoding="cp1250")
    assert "Windows-1252" in " ".join(read(data, KEY).summary)
    assert list(duties(read(data, KEY, encoding="cp1250"))) == ["Łucja"]
    assert "unknown encoding" in refusal(data, KEY, encoding="klingon")


def test_the_night_the_clocks_go_back():
    night = "start | end\n2026-10-24 20:00 | 2026-10-25 08:30"
    rules = load_rules("england:only=shift-length,max-shift=13h29m")
    assert check(read(night, timezone="Europe/London").rotas, rules).people[0].verdict == "breach"
    assert check(read(night).rotas, rules).people[0].verdict == "compliant"
    assert "There is a clock change" in account(read(night))
    assert not warnings(read(night, timezone="Europe/London"))
    assert "Did you mean 'Europe/London'?" in refusal(night, timezone="Europe/Lundon")


def test_a_file_on_disk(tmp_path):
    path = tmp_path / "rota.csv"
    path.write_bytes(as_csv(CANONICAL))
    assert read_file(path).sha256 == hashlib.sha256(path.read_bytes()).hexdigest()
    for wrong, message in ((tmp_path, "is a folder"), (tmp_path / "none.csv", "none.csv: there is no such file")):
        with pytest.raises(InputError, match=message):
            read_file(wrong)


WRONG_FILES = {
    "the file is empty": b"",
    "this is a PDF": b"%PDF-1.7 ...",
    "this is a picture": b"\x89PNG\r\n",
    "this is a web page": b"<html><table></table></html>",
    "this is a Word document": zipped({"word/document.xml": ""}),
    "this is a zip file": zipped({"rota.csv": ""}),
    "this workbook is encrypted": b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "this workbook is damaged": as_xlsx(Page(GRID))[:-200],
    "is damaged; open it": as_xls(Page(GRID))[:900],
    "this is not a text file": bytes(range(256)),
    "line 2: a quotation mark is never closed": b'Date,Ash\n02/02/2026,"LD\n03/02/2026,N\n',
    "no rota was found": b"item,price\ntea,2\n",
}


@pytest.mark.parametrize("message", WRONG_FILES)
def test_the_wrong_kind_of_file_gets_a_plain_message(message):
    assert message in refusal(WRONG_FILES[message])


def with_rows(xml):
    parts = unzipped(as_xlsx(Page(GRID)))
    return zipped({**parts, SHEET: parts[SHEET].replace(b"</sheetData>", xml + b"</sheetData>")})


def test_a_million_empty_formatted_rows_are_an_ordinary_file():
    rows = b"".join(b'<row r="%d" s="0" customFormat="1"/>' % row for row in range(4, 1_048_577))
    assert duties(read(with_rows(rows), KEY)) == MEANT


def ods_rows(*rows):
    return ods_of(f'<table:table table:name="Rota">{"".join(rows)}</table:table>')


def ods_row(*texts, down=1, across=1):
    cell = '<table:table-cell table:number-columns-repeated="{}"><text:p>{}</text:p></table:table-cell>'
    cells = "".join(cell.format(across, text) for text in texts)
    return f'<table:table-row table:number-rows-repeated="{down}">{cells}</table:table-row>'


def test_a_million_repeated_empty_rows_in_an_ods():
    rows = ods_row("Date", "Zoë"), ods_row("02/02/2026", "LD"), ods_row("03/02/2026", "N")
    assert duties(read(ods_rows(*rows, ods_row("", down=1_048_573, across=16_384)), KEY)) == MEANT


def test_too_many_cells():
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    assert "Rota!XFD1048576: there are more than 12,000,000 cells" in refusal(with_rows(far))
    assert "more than 12,000,000 cells" in refusal(ods_rows(ods_row("LD", down=1_000_000, across=16_000)))
    assert "more than 12,000,000 cells" in refusal(b"," * (limits.CELLS + 1) + b"D")
    assert "more than 5,000,000 rows" in refusal(b"start,end" + b"\n" * (limits.ROWS + 1) + b"D")


@pytest.mark.parametrize(
    ("limit", "data", "message"),
    [
        ("FILE_BYTES", as_csv(GRID), "the file's size is over the limit"),
        ("UNPACKED_BYTES", as_xlsx(Page(GRID)), "unpacked size is over the limit"),
        ("CALENDAR_BYTES", b"BEGIN:VCALENDAR\nEND:VCALENDAR", "the calendar's size is over the limit"),
    ],
    ids=["file", "unpacked", "calendar"],
)
def test_limits_on_size(monkeypatch, limit, data, message):
    monkeypatch.setattr(limits, limit, 10)
    assert message in refusal(data)


def test_a_canonical_csv_loads_no_heavy_library():
    script = (
        "import sys, rotaproof.readers as readers, rotaproof.writers\n"
        "readers.read_bytes(b'start,end\\n2026-02-02 08:00,2026-02-02 17:00', 'rota')\n"
        "print({'icalendar', 'python_calamine', 'xlrd', 'xlsxwriter', 'rotaproof.readers.layouts'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
def test_a_stray_byte_does_not_split_a_person(mark):
    file = read(mark + as_csv(CANONICAL).replace("ë".encode(), "ë".encode("cp1252"), 1))
    assert duties(file) == MEANT
    assert "stray bytes" in " ".join(file.summary)


def test_control_codes_in_a_name_never_reach_a_terminal():
    assert list(duties(read(GRID.replace("Zoë", "\x1b[2JZoë"), KEY))) == ["?[2JZoë"]


def test_another_alphabet_in_an_old_code_page_is_pointed_out():
    assert "another encoding (code page)" in warnings(read("Date,Врач\n2/2/26,9am-5pm".encode("cp1251")))
    assert not warnings(read("Date,Désirée Müller\n2/2/26,9am-5pm".encode("cp1252")))


def test_a_stray_nul_is_placed():
    assert "line 2: this is not a text file, or it is damaged: there is a NUL" in refusal(
        b"Date,Ash\n2/2/26,9am\0-5pm\n"
    )
