"""What the text of one cell means."""

import pytest

from rotaproof.readers import parse_time_of_day, parse_weekday
from rotaproof.readers.text.times import range_between
from tests.readers.books import KEY, account, duties, read, refusal, warnings


def grid(text):
    return [["Date", "Ash"], ["02/02/2026", text], ["03/02/2026", ""], ["04/02/2026", "09:00-17:00"]]


def meaning(file):
    return ", ".join(entry.removeprefix("2 Feb ") for entry in duties(file)["Ash"][:-1])


CLEAR = {
    "07:45 - 18:00": "07:45 10h15",
    "08.00-18.00": "08:00 10h",
    "0800-2030": "08:00 12h30",
    "800-1700": "08:00 9h",
    "2000-0830": "20:00 12h30",
    "20.00-8.15": "20:00 12h15",
    "20:00 08:30": "20:00 12h30",
    "20:00\n08:30": "20:00 12h30",
    "22 to 8:15": "22:00 10h15",
    "10to19": "10:00 9h",
    "8-17": "08:00 9h",
    "5p-7a": "17:00 14h",
    "7A-7P": "07:00 12h",
    "9 a.m. to 5.30 p.m.": "09:00 8h30",
    "12pm-12am": "12:00 12h",
    "noon - midnight": "12:00 12h",
    "08h00-17h00": "08:00 9h",
    "08:00:00-17:00:00": "08:00 9h",
    "14:00 -00:00": "14:00 10h",
    "16:00 - 24:00": "16:00 8h",
    "19:00-09:00": "19:00 14h",
    "23:00-24:00": "23:00 1h",
    "16:00-0:00": "16:00 8h",
    "00:00-08:00": "00:00 8h",
    "08:00-08:00": "08:00 24h",
    "08:00\u201317:00": "08:00 9h",
    "08:00 \u2014 17:00": "08:00 9h",
    "Long day 08:00 -20:30": "08:00 12h30",
    "Long day: 08:00-20:30": "08:00 12h30",
    "Night\n20:00 08:30": "20:00 12h30",
    "Night 2\n20:00 08:30": "20:00 12h30",
    "Day 1 08:00-17:00": "08:00 9h",
    "Ward 4-5 09:00-17:00": "09:00 8h",
    "09:00-17:00 Clinic": "09:00 8h",
    "Twilight (14:00-22:00)": "14:00 8h",
    "Long day (0800 - 2030)": "08:00 12h30",
    "08:00-20:30 (17:00-20:30 on take)": "08:00 12h30",
    "08:00-20:30 (08:00-17:00)": "08:00 12h30",
    "08:00-20:30 (12.5h)": "08:00 12h30",
    "08:00-20:30\n12.5 hours": "08:00 12h30",
    "08:00-12:00, 14:00-18:00": "08:00 4h, 14:00 4h",
    "08:00-12:00\n14:00-18:00": "08:00 4h, 14:00 4h",
    "09:00-17:00 (+1 day)": "09:00 32h",
    "NROC 17:00-09:00, work 4h": "17:00 16h on-call 4h",
    "Study leave 09:00-13:00": "09:00 4h leave",
    "ld": "08:00 12h30",
    "LD (swap)": "08:00 12h30",
    "LD*": "08:00 12h30",
    "LD 07:00-21:00": "07:00 14h",
    "D + N": "09:00 8h, 20:00 12h30",
    "Off (swap)": "",
    "AL (approved)": "00:00 24h leave",
    **dict.fromkeys(("Off", "X", "x", "Zero", "ZERO HOURS", "Zero Day", "DNW", "\u00a0", "-"), ""),
    **dict.fromkeys(("AL", "A/L", "SL", "Leave", "Annual Leave", "study  leave", "Vacation"), "00:00 24h leave"),
}


@pytest.mark.parametrize(("text", "meant"), CLEAR.items())
def test_clear_text(text, meant):
    file = read(grid(text), KEY)
    assert meaning(file) == meant
    assert not warnings(file)


@pytest.mark.parametrize(
    ("text", "meant", "doubt"),
    [
        ("7-7", "07:00 12h", "does not say am or pm"),
        ("9-5", "09:00 8h", "does not say am or pm"),
        ("Night 7-7", "19:00 12h", "does not say am or pm"),
        ("8:30-5:30", "08:30 9h", "does not say am or pm"),
        ("08:00-5:00", "08:00 21h", "does not say am or pm"),
        ("On call 17:00-09:00", "17:00 16h", "does not say that it is non-resident"),
        ("Non-resident 17:00-09:00", "17:00 16h on-call", "gives no expected work"),
        ("LD (sick)", "08:00 12h30", "suggests absence"),
        ("LD (08:00-13:00)", "08:00 5h", "differ from the key's"),
        ("00:00-00:00", "00:00 24h", "starts and ends at midnight"),
    ],
)
def test_doubtful_text_is_read_with_a_warning(text, meant, doubt):
    file = read(grid(text), KEY)
    assert meaning(file) == meant
    assert doubt in warnings(file)
    assert "B2" in warnings(file)


@pytest.mark.parametrize(
    "text",
    ["TWI", "Night", "LD?", "LD or N", "08:00", "08:00-", "25:00-26:70", "from 13:00", "08:00-17:00 till 20:00", "7",
     "Fri 17:00 until Mon 09:00", "Off 09:00-17:00", "LD until 5pm", "AL, 13:00-17:00",
     "2026-05-09", "Swap 02-03-2026", "Course 11-15 Feb", "2025-26"],
)  # fmt: skip
def test_anything_else_is_never_guessed(text):
    assert f"'{text}' in B2" in refusal(grid(text), KEY)


def test_a_note_that_was_set_aside_is_in_the_account():
    assert "ignoring the note 'swap'" in account(read(grid("LD (swap)"), KEY))


def test_times_of_day_and_weekdays():
    assert [parse_time_of_day(text) for text in ("8:30", "0830", "8.3", "8:30 PM", "24:00", "0.75", "8:61")] == [
        510, 510, 510, 1230, 1440, 1080, None,
    ]  # fmt: skip
    assert [parse_weekday(text) for text in ("Mon", "TUES", "Weds", "THURS", "sunday", "S")] == [0, 1, 2, 3, 6, None]


@pytest.mark.parametrize(
    ("start", "end", "hours", "guessed"),
    [
        ("9:00", "5:00", 8, True),
        ("09:00", "05:00", 20, False),
        ("9:00", "9:00", 24, False),
        ("9:00", "8:00", 23, False),
    ],
)
def test_times_in_cells_of_their_own(start, end, hours, guessed):
    assert range_between(start, end) == (9 * 60, hours * 60, guessed)
