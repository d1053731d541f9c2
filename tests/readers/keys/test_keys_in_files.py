"""The many ways in which a key is laid out in the rota's own file."""

import pytest

from rotaproof.readers import ReadOptions, read_bytes
from tests.readers.books import Page, as_xlsx, duties, read, refusal, warnings

GRID = "Date | Ash\n06/02/2026 | LD\n07/02/2026 | LD\n08/02/2026 | N"  # Friday to Sunday
NIGHT = "8 Feb 20:00 12h30"

SAME_EVERY_DAY = {
    "sideways": "LD | N\n08:00-20:30 | 20:00-08:30",
    "sideways with starts and ends": "Code | LD | N\nStart | 08:00 | 20:00\nEnd | 20:30 | 08:30",
    "times first": "08:00-20:30 | LD\n20:00-08:30 | N",
    "two names": "LD / Long day | 08:00-20:30\nNight / N | 20:00-08:30",
    "a break": "Code | Times | Break\nLD | 08:00-20:30 | 13:00-13:30\nN | 20:00-08:30",
    "a handover": "LD | 08:00-20:30\nN | 20:00-08:30 | Handover 08:00-08:30",
    "hours before the times": "LD | 12.25 | 08:00 | 20:30\nN | 12.25 | 20:00 | 08:30",
    "paid hours after the times": "LD | 08:00 | 20:30 | 12:00 | 00:30\nN | 20:00 | 08:30 | 12:00",
    "a description that names days": "LD | Weekday long day | 08:00-20:30\nN | 20:00-08:30",
}
OTHER_AT_WEEKENDS = {
    "columns of days": "| Mon-Fri | Sat-Sun\nLD | 08:00-20:30 | 09:00-21:00\nN | 20:00-08:30 | 20:00-08:30",
    "days over starts and ends": """
             | Weekday |       | Weekend
        Code | Start   | End   | Start | End
        LD   | 08:00   | 20:30 | 09:00 | 21:00
        N    | 20:00   | 08:30 | 20:00 | 08:30""",
    "sections": "Weekdays\nLD | 08:00-20:30\nN | 20:00-08:30\nWeekends\nLD | 09:00-21:00",
    "descriptions": "LD | Weekday long day | 08:00-20:30\nLD | Weekend long day | 09:00-21:00\nN | 20:00-08:30",
    "days first, on a row with no code": "LD | Mon-Fri | 08:00-20:30\n| Sat-Sun | 09:00-21:00\nN | 20:00-08:30",
    "times first, on a row with no code": "LD | 08:00-20:30\n| 09:00-21:00 at weekends\nN | 20:00-08:30",
    "lines of a cell": "LD | Mon-Fri 08:00-20:30⏎Sat-Sun 09:00-21:00\nN | 20:00-08:30",
    "days under their times": "LD | 08:00-20:30⏎Mon-Fri⏎09:00-21:00⏎Sat-Sun\nN | 20:00-08:30",
    "days before the code": "LD | 08:00-20:30\nWeekend LD | 09:00-21:00\nN | 20:00-08:30",
    "days after the code": "LD | 08:00-20:30\nLD Sat & Sun | 09:00-21:00\nN | 20:00-08:30",
    "holidays after the code": "LD | 08:00-20:30\nLD (weekends/BH) | 09:00-21:00\nN | 20:00-08:30",
    "holidays in brackets": "LD | 08:00-20:30 (Sat, Sun and bank holidays 09:00-21:00)\nN | 20:00-08:30",
}


def workbook(key, grid=GRID):
    return as_xlsx(Page(grid), Page(key, "Key"))


@pytest.mark.parametrize("key", SAME_EVERY_DAY.values(), ids=SAME_EVERY_DAY)
def test_shapes_of_key(key):
    expected = {"Ash": ["6 Feb 08:00 12h30", "7 Feb 08:00 12h30", NIGHT]}
    assert duties(read(workbook(key))) == duties(read(f"{GRID}\n\n{key}")) == expected


@pytest.mark.parametrize("key", OTHER_AT_WEEKENDS.values(), ids=OTHER_AT_WEEKENDS)
def test_other_times_at_weekends(key):
    assert duties(read(workbook(key))) == {"Ash": ["6 Feb 08:00 12h30", "7 Feb 09:00 12h", NIGHT]}


def test_a_weekend_code_that_the_rota_uses_is_a_code_of_its_own():
    grid = "Date | Ash\n07/02/2026 | Day\n08/02/2026 | Weekend day"
    file = read(workbook("Day | 09:00-17:00\nWeekend day | 08:00-20:30", grid))
    assert duties(file) == {"Ash": ["7 Feb 09:00 8h", "8 Feb 08:00 12h30"]}


@pytest.mark.parametrize("row", ["LD | 08:00-20:30 | 09:00-21:00", "LD | 09:00 | 12:00 | 18:00"])
def test_a_row_whose_times_are_unclear_defines_nothing(row):
    assert "1 unknown shift code\n  'LD'" in refusal(workbook(f"{row}\nN | 20:00-08:30"))


def test_on_call_in_a_key_is_a_shift_with_a_warning():
    file = read(workbook("LD | 08:00-20:30\nN | On call | 20:00-08:30"))
    assert duties(file)["Ash"][-1] == NIGHT
    assert "'N' (Key!A2) does not say that it is non-resident" in warnings(file)


@pytest.mark.parametrize("key_encoding", ["cp1251", "utf-8", "utf-16"])
def test_the_encoding_applies_to_a_key_that_is_not_unicode(tmp_path, key_encoding):
    key = tmp_path / "key.csv"
    key.write_bytes("code,start,end\nНочь,20:00,08:30\n".encode(key_encoding))  # noqa: RUF001
    rota = "Date,Ash\n08/02/2026,Ночь\n".encode("cp1251")
    assert duties(read_bytes(rota, "rota", ReadOptions(key=key, encoding="cp1251"))) == {"Ash": [NIGHT]}


def test_a_given_key_overrides_the_files_own_and_warns_of_each_code_on_which_they_disagree():
    table = "Date | Doctor A\n02/02/2026 | D\n03/02/2026 | LD\n04/02/2026 | N\n\nKey\n"
    table += "D | 09:00-17:00\nLD | 08:00-21:00\nN | 20:00-08:00"
    file = read(table, "code,start,end,days\nd,09:00,17:00\nLD,08:00,20:30\nN,21:00,09:00,Sat\nE,14:00,22:00")
    assert duties(file)["Doctor A"] == ["2 Feb 09:00 8h", "3 Feb 08:00 12h30", "4 Feb 20:00 12h"]
    long_day, night = warnings(file).splitlines()
    assert long_day == (
        "The keys disagree about 'LD'. The file's own key has the shift 08:00-21:00 (13h) (A8), "
        "but the key that you gave "
        "has the shift 08:00-20:30 (12h30), and that was used."
    )
    assert night.startswith("The keys disagree about 'N'.")
