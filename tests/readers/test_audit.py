"""What the ledger and a file's own totals and names bring to light."""

import pytest

from rotaproof.readers import ReadOptions
from rotaproof.readers.inspection import inspect_bytes
from tests.readers.books import KEY, MONDAY, Page, as_csv, as_xlsx, duties, read, refusal, warnings

GRID = "Name | 2/2/26 | 3/2/26\nAsh | D | D\nBirch | N |"
ROLE = "Date | 08:00-20:00\n2/2/26 | {0}\n3/2/26 | {1}\n4/2/26 | {0}\n5/2/26 | {0}"


def test_every_filled_cell_has_one_role():
    table = """
        Ward rota
        Date   | Ash | Vacant | Notes | | LD | 08:00-20:30
        2/2/26 | LD  | LD     | Audit
        3/2/26 | Off |        |       | |    |             | | LD
        Hours  | 12.5"""
    (ledger,) = inspect_bytes(as_csv(table), "rota", ReadOptions()).ledgers
    assert [[ledger.role(r, c) for c, text in enumerate(row) if text] for r, row in enumerate(ledger.sheet.rows)] == [
        ["other"],
        ["heading", "name", "name", "heading", "key", "key"],
        ["date", "duty", "left out", "remark"],
        ["date", "duty", "unread"],
        ["other", "total"],
    ]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        (f"{GRID}\nCedar | 8 | 12.5", "'Cedar' (row 4) has numbers where others have duty"),
        (f"{GRID}\nNotes | Ash extra 17:00-21:00", "were not read: B4"),
        ("Date | Ash\n2/2/26 | D\n3/2/26 | D\n\n\nAsh | 17:00-21:00", "were not read: A6, B6"),
        ("Date | Ash\n2/2/26 | D\n3/2/26 | D\n\n\nExtra | | | | 17:00\n | | | | 23:00", "were not read: E6, E7"),
        ("Date | Name | Start | End | On call\n2/2/26 | Ash | 08:00 | 17:00 | 17:00-08:00", "were not read: E2"),
        ("Date | Name | Start | End | Bleep from\n2/2/26 | Ash | 08:00 | 17:00 | 17:00", "were not read: E2"),
        ("Date | Name | Shift | Name | Shift\n2/2/26 | Ash | D | Birch | N", "were not read: E2"),
        ("Date | Ash / Birch\n2/2/26 | D", "A job share was checked as one person"),
        ("Date | Team A | Team B\n2/2/26 | D | N", "a team's name, but it was checked as one person"),
        (f"{GRID}\n\nAsh | N", "'Ash' has duty in both B2 and B5"),
    ],
)
def test_what_was_not_read_or_is_in_doubt_is_a_warning(table, said):
    assert said in warnings(read(table, KEY))


def test_a_second_table_of_unknown_words_is_a_warning():
    days = " | ".join(f"{day}/2/26" for day in range(2, 7))
    file = read(f"Name | {days} | | {days}\nAsh {'| D' * 5} | {'| Oak' * 5}", KEY)
    assert (len(duties(file)["Ash"]), "Another table, with dates from H1" in warnings(file)) == (5, True)


def test_another_sheet_of_duty_is_a_warning_but_a_list_of_codes_is_not():
    assert "Extra!A1" in warnings(read(as_xlsx(Page(GRID), Page("N | N\nN | D", "Extra")), KEY))
    assert not warnings(read(as_xlsx(Page(GRID), Page("D\nLD\nN", "Lists")), KEY))


def test_a_person_with_no_title_and_no_duty_is_kept():
    assert duties(read(f"{GRID}\nCedar", KEY))["Cedar"] == []


def test_a_key_that_ignores_a_name_never_drops_its_duty_in_silence():
    key = "code,start,end,kind\nD,09:00,17:00\nN,20:00,08:30\nBirch,,,ignore"
    assert "row 3 ('Birch')" in warnings(read(GRID, key))
    assert duties(read(f"{GRID}\nBackup | Birch", key))["Birch"] == ["2 Feb 20:00 12h30"]


@pytest.mark.parametrize(
    "table",
    [
        "Name | 2/2/26 | 3/2/26 | Total\nAsh | D | D | {}",
        "Date | Ash\n2/2/26 | D\n3/2/26 | D\nHours | {}",
        "Week | Mon | Tue | Wed | Thu | Fri | Hours\n1 | D | D | | | | {}",
        "Date | Name | Start | End | Hours\n2/2/26 | Ash | 06:00 | 22:00 | {}",
        "| Ash\nDate | Start | End | Hours\n2/2/26 | 06:00 | 22:00 | {}",
    ],
)
def test_a_total_that_disagrees_with_the_hours_read(table):
    for total in ("16", "15", "16:00"):  # unpaid breaks are no disagreement
        assert not warnings(read(table.format(total), KEY, start=MONDAY))
    for total in ("24", "8"):
        assert f"The file has a total of {total}h for" in warnings(read(table.format(total), KEY, start=MONDAY))


def test_a_total_may_be_a_count_of_shifts():
    assert not warnings(read("Name | 2/2/26 | 3/2/26 | Total\nAsh | D | D | 2\nBirch | N | | 1", KEY))


@pytest.mark.parametrize(
    "pair",
    [
        *(
            ("Rowan Elder", slip)
            for slip in ("Rowan Eldr", "Rowan Edler", "Rowen Elder", "R Elder", "Elder", "Dr Rowan Elder")
        ),
        *(("Elder Rowan", "Rowan Elder"), ("Dr A", "Doctor A"), ("O'Larch", "OLarch"), ("Zoë Fir", "Zoe Fir")),
    ],
)
def test_like_names_may_be_the_same_person(pair):
    assert f"Are {pair[1]!r} (B3) and".replace('"', "'") in warnings(read(ROLE.format(*pair)))


@pytest.mark.parametrize(
    "pair", [("Doctor A", "Doctor B"), ("Slot 10", "Slot 11"), ("Ash Elm", "Ash Oak"), ("JB", "JS")]
)
def test_other_names_are_not_doubted(pair):
    assert not warnings(read(ROLE.format(*pair)))


def test_like_names_with_a_column_each_are_two_people():
    assert not warnings(read("Date | Larch | Larche\n2/2/26 | D\n3/2/26 | | D", KEY))


@pytest.mark.parametrize(
    "figures",
    [
        "Q | 0.25 | 0.375",
        "Q | 120 | 130",
        "Code | Hours | Total\nQ | 12:30 | 25:00",
        "Code | Apr | May\nQ | 10.3 | 12.3",
    ],
)
def test_figures_beside_a_code_are_no_key(figures):
    assert "unknown shift code\n  'Q'" in refusal(as_xlsx(Page("Date | Ash\n2/2/26 | Q"), Page(figures, "Totals")))


@pytest.mark.parametrize(
    ("above", "doubted"),
    [("| Ann Ash | Bob Birch", True), ("Supervisor | Ann Ash | Bob Birch", False), ("| Ann Ash | Ann Ash", False)],
)
def test_a_second_line_that_could_be_the_names_is_a_warning(above, doubted):
    table = f"{above}\nDate | Cy Cedar | Di Dale\n2/2/26 | 08:00-17:00 | Off\n3/2/26 | Off | 08:00-17:00"
    assert ("holds names too" in " ".join(read(table).warnings)) == doubted
