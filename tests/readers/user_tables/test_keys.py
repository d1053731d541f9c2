import pytest

from rotaproof.readers import ReadOptions, UnknownCodesError, read_bytes
from tests.readers.books import KEY, Page, account, as_csv, as_xlsx, duties, in_every_workbook, read, refusal, warnings

WEEKEND = "Date | Ash\n06/02/2026 | LD\n07/02/2026 | LD"
BLANKS = "Date | Ash\n05/02/2026 | N\n06/02/2026 | Off\n07/02/2026 |\n08/02/2026 |\n09/02/2026 |"
OTHER_HOURS = {"Ash": ["6 Feb 08:00 12h30", "7 Feb 09:00 12h"]}


def test_unknown_codes_come_all_at_once_and_the_starter_key_then_works():
    table = "Date | Ash | Birch\n02/02/2026 | HDU | hdu (swap)\n03/02/2026 | Float | LD\n04/02/2026 | =X | Split"
    key = f'{KEY}Split,"08:00-12:00, 14:00-18:00"'
    with pytest.raises(UnknownCodesError) as caught:
        read(table, key)
    error = caught.value
    assert error.codes == {"HDU": ("B2", "C2"), "Float": ("B3",), "=X": ("B4",)}
    assert error.starter_key in f"{error}\n"
    assert "--key" in str(error)
    assert "'HDU' in B2, C2" in refusal(table, error.starter_key)

    filled = error.starter_key.replace("HDU,,", "HDU,07:00,19:00").replace("Float,,,", "Float,,,off")
    assert duties(read(table, filled.replace("'=X,,,", "'=X,,,ignore"))) == {
        "Ash": ["2 Feb 07:00 12h"],
        "Birch": ["2 Feb 07:00 12h", "3 Feb 08:00 12h30", "4 Feb 08:00 4h", "4 Feb 14:00 4h"],
    }


@pytest.mark.parametrize(
    "key",
    [
        "code,start,end,days\nLD,08:00,20:30,Mon-Fri\nLD,09:00,21:00,Sat-Sun",
        "code,start,end,days\nLD,08:00,20:30,\nLD,09:00,21:00,weekends",
        "Our codes\n\nDays; END ;Start;Code\nSat, Sun;9pm;9am;ld\nweekdays;2030;800; LD ",
    ],
)
def test_other_hours_at_weekends(key):
    assert duties(read(WEEKEND, key)) == OTHER_HOURS


@pytest.mark.parametrize(
    "key",
    [
        "Code | Weekday | Weekend\nLD | 08:00-20:30 | 09:00-21:00",
        "LD | 08:00-20:30\nLD (weekend) | 09:00-21:00",
        "LD | 08:00-20:30 | Mon-Fri\nLD | 09:00-21:00 | Sat-Sun",
        "LD | 08:00-20:30 (weekends 09:00-21:00)",
        "Shift | Description | Start | Finish | Days\nLD | Long | 8:00 | 20:30 |\nLD | Long | 9:00 | 21:00 | Sat/Sun",
    ],
)
def test_other_hours_at_weekends_on_a_sheet_of_the_workbook(key):
    assert duties(read(as_xlsx(Page(key, "Shifts"), Page(WEEKEND)))) == OTHER_HOURS


def test_a_code_that_the_key_gives_only_for_other_days():
    message = refusal(WEEKEND, "code,start,end,days\nLD,08:00,20:30,Mon-Fri")
    assert "'LD' in B3" in message
    assert "not for a Saturday" in message


def test_kinds_and_expected_work():
    key = "code,start,end,kind,work\nOC,17:00,09:00,on-call,4h\nEx,,,leave,\nPN,,,off,\nT,,,ignore,\n"
    key += "Half,9:00,13:00,leave,"
    table = "Date | Ash\n2/2/26 | OC\n3/2/26 | PN\n4/2/26 | Ex\n5/2/26 | T\n6/2/26 | Half"
    assert duties(read(table, key)) == {
        "Ash": ["2 Feb 17:00 16h on-call 4h", "4 Feb 00:00 24h leave", "6 Feb 09:00 4h leave"]
    }


def test_the_key_overrides_a_word_that_needs_none():
    assert duties(read("Date | Ash\n2/2/26 | X", "code,start,end\nX,09:00,17:00")) == {"Ash": ["2 Feb 09:00 8h"]}


@pytest.mark.parametrize("word", ["blank", "(blank)", ""])
def test_a_blank_can_be_a_normal_day(word):
    file = read(BLANKS, f"code,start,end,days\nN,20:00,08:30,\n{word},09:00,17:00,Mon-Fri")
    assert duties(file) == {"Ash": ["5 Feb 20:00 12h30", "9 Feb 09:00 8h"]}
    assert "Blank cells were read as off on Sat, Sun; the shift 09:00-17:00 (8h) on Mon." in " ".join(file.summary)


def test_blanks_read_as_off_are_stated_and_few_hours_are_a_warning():
    file = read(BLANKS, KEY)
    assert "Blank cells were read as days off." in " ".join(file.summary)
    assert "Implausibly few hours were found for Ash (12h30 a week)." in file.warnings[0]
    assert "If a blank cell means a normal day" in file.warnings[0]


@in_every_workbook
def test_a_key_on_a_hidden_sheet_is_used_but_not_an_old_rotas(save):
    old = Page("Date | Ash | | Key\n06/02/2025 | LD | | LD | 07:00-23:00", "Old", hidden=True)
    key = Page("LD | 09:00-21:00", "Lists", hidden=True)
    file = read(save(Page(WEEKEND), old, key))
    assert duties(file) == {"Ash": ["6 Feb 09:00 12h", "7 Feb 09:00 12h"]}
    assert "'LD' means the shift 09:00-21:00 (12h), according to the key (Lists!A1). It is used 2 times." in account(
        file
    )
    assert "'LD' in Rota!B2" in refusal(save(Page(WEEKEND), old))


def test_each_sheet_keeps_its_own_key_and_a_key_file_overrides_them():
    pages = (
        Page(f"Date | {name}\n6/2/26 | LD\n\nLD | 0{hour}:00-21:00", name) for name, hour in (("Ash", 8), ("Birch", 9))
    )
    data = as_xlsx(*pages)
    assert duties(read(data)) == {"Ash": ["6 Feb 08:00 13h"], "Birch": ["6 Feb 09:00 12h"]}
    assert duties(read(data, KEY)) == {"Ash": ["6 Feb 08:00 12h30"], "Birch": ["6 Feb 08:00 12h30"]}


def test_a_key_whose_times_do_not_say_am_or_pm():
    assert "The key's 'LD' (A5) does not say am or pm" in warnings(read(f"{WEEKEND}\n\nLD | 8-8"))


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("code,start,end\nLD,8:00,late", "line 2: the key's end for 'LD' is 'late'"),
        ("code,start,end\nLD,,20:30", "line 2: the key's start for 'LD' is ''"),
        ("code,start,end,kind\nLD,8:00,20:30,shfit", "line 2: the key's kind for 'LD' is 'shfit'"),
        ("code,start,end,days\nLD,8:00,20:30,Moonday", "line 2: the key's days for 'LD' is 'Moonday'"),
        ("code,start,end,kind,work\nLD,8:00,20:30,on-call,14h", "line 2: the key's work for 'LD' is '14h'"),
        ("code,start,end\nLD,8:00,20:30\nld,9:00,21:00", "two meanings"),
        ("nothing useful", "this is not a key"),
    ],
)
def test_a_bad_key_is_named(key, message):
    assert message in refusal(WEEKEND, key)


@pytest.mark.parametrize(
    "data",
    [as_csv("code | start | end\nLD | 9:00 | 21:00", ";", "utf-16"), as_xlsx(Page("LD | 9:00 | 21:00"))],
    ids=["utf-16", "xlsx"],
)
def test_key_files_as_people_save_them(tmp_path, data):
    (tmp_path / "key").write_bytes(data)
    assert duties(read_bytes(as_csv(WEEKEND), "rota", ReadOptions(key=tmp_path / "key")))["Ash"][1] == "7 Feb 09:00 12h"
