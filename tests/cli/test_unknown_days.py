"""A list is padded to whole weeks. No command takes the days that were added for days that are known to be free."""

from datetime import date, timedelta

import pytest

RULES = "--rules england:only=average"
DOUBT = "on average” if averages are taken over only the whole weeks"


@pytest.fixture(autouse=True)
def june(folder):
    """Weeks of 50h, which come to 44h once five days of July are added."""
    days = (date(2026, 6, 1) + timedelta(day) for day in range(30))
    rows = (f"Ash,{day},08:00,18:00\n" for day in days if day.weekday() < 5)
    (folder / "june.csv").write_text("Name,Date,Start,End\n" + "".join(rows))


@pytest.mark.parametrize("command", ["check", "prove", "prove --overrun 10m", "repair"])
def test_each_command_says_that_its_yes_turns_on_them(rotaproof, folder, command):
    done = rotaproof(f"{command} june.csv {RULES} --html report.html")
    assert done.status == 0 and DOUBT in done.text
    assert DOUBT in (folder / "report.html").read_text("utf-8")
    assert DOUBT in str(rotaproof(f"{command} june.csv {RULES} --json").json)


def test_a_repair_moves_no_shift_into_them(rotaproof, folder):
    assert rotaproof(f"repair june.csv {RULES} --every-reading --save-copy copy.csv").status == 0
    assert "2026-07" not in (folder / "copy.csv").read_text()


def test_saving_says_that_they_become_days_off(rotaproof):
    assert "are days off in it" in rotaproof("read june.csv --out saved").err
    assert "are days off in it" not in rotaproof("read june.csv --to 2026-06-30 --out saved").err


def test_a_copy_that_loses_its_last_day_says_so(rotaproof, folder):
    rows = "".join(f"Ash,2026-06-{day:02},09:00,17:00\n" for day in (1, 2, 8, 14))
    (folder / "list.csv").write_text(f"Name,Date,Start,End\n{rows}")
    assert (
        "last duty in the copy is on a different day"
        in rotaproof(f"check list.csv {RULES} --change 2026-06-14:Off --save-copy a.csv").err
    )
    assert "last duty" not in rotaproof(f"check list.csv {RULES} --change 2026-06-08:Off --save-copy b.csv").err
