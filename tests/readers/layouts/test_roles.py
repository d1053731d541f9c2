import pytest

from tests.readers.books import KEY, account, duties, read, refusal, warnings

BOTH = {"Ash": ["2 Feb 08:00 12h30", "3 Feb 20:00 12h30"], "Birch": ["2 Feb 08:00 12h30"]}

SAME_ROTA = {
    "times in the headings": """
        Date       | Day | Long day (08:00-20:30) | Night⏎8pm-8:30am | Notes
        02/02/2026 | Mon | Ash, Birch             | -                | Audit
        03/02/2026 | Tue | Vacant                 | ash""",
    "times alone": "Date | 08:00-20:30 | 20:00-08:30\n02/02/2026 | Ash / Birch\n03/02/2026 | | Ash",
    "times on a second row": """
        Medicine 2025-2026
        Date       | Ward cover    | Night SHO
                   | 0800-2030     | 2000-0830
        02/02/2026 | Ash and Birch | TBC
        03/02/2026 |               | Ash (swap)""",
    "start and end rows": """
        Role       | Ward      | Take
        Start      | 08:00     | 20:00
        End        | 20:30     | 08:30
        02/02/2026 | Ash⏎Birch
        03/02/2026 |           | Ash""",
    "a key below": """
        Date       | LD         | N
        02/02/2026 | Ash; Birch
        03/02/2026 |            | Ash

        Key
        LD | 08:00-20:30
        N  | 20:00-08:30""",
    "a key beside": """
        Date       | Long day    | Night | | Shift    | Start | End
        02/02/2026 | Ash & Birch |       | | Long day | 08:00 | 20:30
        03/02/2026 |             | Ash   | | Night    | 20:00 | 08:30""",
    "a column for each place": """
        Date       | Long 08:00-20:30 | Long 08:00-20:30 | Night 20:00-08:30
        02/02/2026 | Ash              | Birch
        03/02/2026 |                  |                  | Ash""",
    "a row for each place": """
        Date       | Long 08:00-20:30 | Night 20:00-08:30
        02/02/2026 | Ash
                   | Birch
        03/02/2026 |                  | Ash""",
    "roles down": """
        Shift | Times       | 02/02/2026 | 03/02/2026
        Long  | 08:00-20:30 | Ash, Birch
        Night | 20:00-08:30 |            | Ash""",
}


@pytest.mark.parametrize("table", SAME_ROTA.values(), ids=SAME_ROTA)
def test_the_details_of_a_table_of_roles_change_nothing(table):
    file = read(table)
    assert duties(file) == BOTH
    assert "and people in the cells" in file.summary[0]
    assert not warnings(file)


def test_roles_with_no_times_are_the_unknown_codes():
    table = "Date | Long day | Night\n02/02/2026 | Ash, Birch\n03/02/2026 | | Ash"
    message = refusal(table)
    assert "'Long day' in B1" in message
    assert "Ash" not in message
    assert duties(read(table, "code,start,end\nLong day,8:00,20:30\nNight,20:00,8:30")) == BOTH


def test_a_role_can_have_other_hours_at_weekends():
    key = "code,start,end,days\nTake,08:00,20:30,Mon-Fri\nTake,09:00,21:00,Sat-Sun"
    assert duties(read("Date | Take\n06/02/2026 | Ash\n07/02/2026 | Ash", key)) == {
        "Ash": ["6 Feb 08:00 12h30", "7 Feb 09:00 12h"]
    }


def test_columns_for_leave_and_off():
    table = "Date | N | Annual leave | Off\n02/02/2026 | Ash | Birch | Cedar\n03/02/2026 | | Ash"
    assert duties(read(table, KEY)) == {
        "Ash": ["2 Feb 20:00 12h30", "3 Feb 08:30 15h30 leave"],
        "Birch": ["2 Feb 00:00 24h leave"],
        "Cedar": [],
    }


def test_surname_first():
    file = read("Date | LD | N\n02/02/2026 | Ash, J; Birch, K\n03/02/2026 | | Ash, J", KEY)
    assert duties(file) == {"Ash, J": BOTH["Ash"], "Birch, K": BOTH["Birch"]}
    assert "Surname, Given name" in account(file)


def test_two_people_in_every_cell_are_still_two():
    file = read("Date | LD\n02/02/2026 | Ash, Birch\n03/02/2026 | Birch, Cedar", KEY)
    assert list(duties(file)) == ["Ash", "Birch", "Cedar"]


def test_initials_that_are_also_words():
    file = read("Date | LD | N\n02/02/2026 | AL | SL\n03/02/2026 | SL | AL", KEY)
    assert list(duties(file)) == ["AL", "SL"]


def test_times_beside_a_name_replace_the_roles():
    file = read("Date | LD\n02/02/2026 | Ash (08:00-13:00), Birch (until 5pm)\n03/02/2026 | Ash", KEY)
    assert duties(file)["Ash"] == ["2 Feb 08:00 5h", "3 Feb 08:00 12h30"]
    assert "'until 5pm' in B2 was ignored" in warnings(file)


def test_the_layout_can_be_named():
    table = "Date | North\n02/02/2026 | Ash One\n03/02/2026 | Birch Two\n04/02/2026 | Cedar Three"
    assert "--layout roles-across" in refusal(table)
    assert "'North' in B1" in refusal(table, layout="roles-across")


@pytest.mark.parametrize(
    "heading", ["Long day 08:00-20:30 (Sat-Sun 09:00-21:00)", "Long day⏎Mon-Fri 08:00-20:30⏎Weekends 09:00-21:00"]
)
def test_a_heading_with_other_times_at_weekends(heading):
    file = read(f"Date | {heading}\n06/02/2026 | Ash\n07/02/2026 | Ash - swap\n08/02/2026 | No cover")
    assert duties(file) == {"Ash": ["6 Feb 08:00 12h30", "7 Feb 09:00 12h"]}


@pytest.mark.parametrize("cell", ['"', "Ash?", "Ash -> Birch", "Ash or Birch"])
def test_a_cell_that_leaves_the_person_in_doubt(cell):
    table = f"Date | Night 20:00-08:30\n02/02/2026 | Ash\n03/02/2026 | {cell}"
    assert f"B3: {cell!r} does not say who is on duty" in refusal(table)
