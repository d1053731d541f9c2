"""Rotas that are pasted or typed."""

import pytest

from tests.readers.books import KEY, MONDAY, account, duties, read, refusal, warnings

CYCLE = {"A": ["2 Feb 08:00 12h30", "6 Feb 20:00 12h30", "10 Feb 09:00 8h", "11 Feb 00:00 24h leave"]}
BOTH = {"Dr Ash": ["2 Feb 09:00 8h", "4 Feb 20:00 12h30"], "Dr Birch": ["3 Feb 09:00 8h"]}


@pytest.mark.parametrize(
    "text",
    [
        "LD - - - N - -\n- D AL - - - -",
        "ld  x  x  x  n  x  x\nx   d  al x  x  x  x\n",
        "My rota\n\nMon Tue Wed Thu Fri Sat Sun\n1 LD - - - N - -\n2 - D AL - - - -",
        "Week 1: LD 0 0 0 N 0 0\nWeek 2: 0 D Annual leave 0 0 0 0",
        "08:00-20:30 off off off 20:00 - 08:30 off off\noff 9am-5pm AL off off off off",
        "LD\t\t\t\tN\t\t-\n\tD\tAL\t\t\t\t\n",
        "LD - - - N - -\n- D AL - - - -\nE = 07:00-15:00",
    ],
)
def test_a_line_for_each_week(text):
    file = read(text.encode(), KEY, start=MONDAY)
    assert (duties(file), file.rotas[0].length, warnings(file)) == (CYCLE, 14 * 24 * 60, "")
    assert "Mon Tue" in text or "taken to start on Monday" in account(file)


@pytest.mark.parametrize(
    "text",
    [
        "Name\t2/2/26\t3/2/26\t4/2/26\nDr Ash\tD\t\tN\nDr Birch\t\tD\t\n",
        "Name  2 Feb 2026  3 Feb 2026  4 Feb 2026\nDr Ash  09:00 - 17:00  Off  N\nDr Birch  Off  D  Off",
        "Ward rota\n\nDate        Dr Ash  Dr Birch\n02/02/2026  D\n03/02/2026          D\n04/02/2026  N",
        "            Dr Ash  Dr Birch\n02/02/2026  D       -\n03/02/2026          D\n04/02/2026  N",
        "Date Dr Ash Dr Birch\nMon 2 Feb 2026 D -\nTue 3 Feb 2026 - D\nWed 4 Feb 2026 20:00 - 08:30 -",
        "Name,      2/2/26,  3/2/26,  4/2/26\nDr Ash,    D,       Off,     N\nDr Birch,  Off,     D,       Off",
        "Date    Name      Shift\n2/2/26  Dr Ash    D\n3/2/26  Dr Birch  D\n4/2/26  Dr Ash    N",
    ],
)
def test_a_table_parted_by_tabs_or_spaces(text):
    assert duties(read(text.encode(), KEY)) == BOTH


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "LD LD - - N N N\nD D D D - -\nD D D D D - -",
            "line 2: 'D D D D - -' has 6 cells, where the other lines have 7",
        ),
        ("LD LD - - N N N\nD D D D D - - -", "has 8 cells, where the other lines have 7"),
        ("Name  2 Feb 2026  3 Feb 2026  4 Feb 2026\nDr Ash  D  N\nDr Birch  Off  D  Off", "line 2: "),
        ("LD LD - - N N\nD D D D - -", "a line for each week needs seven codes"),
        pytest.param("LD " * 60_000, "more than 50,000 words", id="too long"),
        ("this is not a rota at all", "no rota was found"),
    ],
)
def test_a_blank_is_never_placed_by_guess(text, message):
    assert message in refusal(text.encode(), KEY)
