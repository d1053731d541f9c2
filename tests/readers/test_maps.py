"""Maps that are saved, corrected and used again, and --range."""

import contextlib
import random
from datetime import date, timedelta

import pytest

from rotaproof.errors import InputError
from rotaproof.readers import ReadOptions
from rotaproof.readers.inspection import inspect_bytes
from tests.readers.books import KEY, MONDAY, Page, account, as_csv, as_xlsx, duties, read, refusal, warnings
from tests.readers.layouts.test_dates_down import KEYS
from tests.readers.layouts.test_dates_down import SAME_ROTA as DATES_DOWN
from tests.readers.layouts.test_duty_rows import SAME_ROTA as DUTY_ROWS
from tests.readers.layouts.test_people_down import SAME_ROTA as PEOPLE_DOWN
from tests.readers.layouts.test_roles import SAME_ROTA as ROLES
from tests.readers.layouts.test_weeks import REPORT, SAME_TEMPLATE

TABLES = [table for own in (KEYS, DATES_DOWN, DUTY_ROWS, PEOPLE_DOWN, ROLES, SAME_TEMPLATE) for table in own.values()]
OPENING = "rotaproof map 1\n"
GRID = f"{OPENING}[grid]\ndates: column A\ndays: rows 2 on\nnames: row 1\npeople: columns B on\n"


def map_of(source, key=KEY, **options):
    data = source if isinstance(source, bytes) else as_csv(source)
    return inspect_bytes(data, "rota", ReadOptions(key_text=key, **options)).map_text


@pytest.mark.parametrize("table", [REPORT, *TABLES])
def test_a_saved_map_reads_its_file_as_detection_did(table):
    found, mapped = read(table, KEY, start=MONDAY), read(table, KEY, start=MONDAY, map_text=map_of(table, start=MONDAY))
    assert (mapped.rotas, mapped.warnings) == (found.rotas, found.warnings)


def code(day, person):
    return ("D", "LD", "", "N", "")[(day.toordinal() + len(person)) % 5]


def dates_down(days, people):
    rows = [[f"{day:%d/%m/%Y}", f"{day:%a}", *(code(day, name) for name in people), 2] for day in days]
    return [["Ward rota"], ["Date", "Day", *people, "Total on"], *rows, ["Nights", "", *[1] * len(people)]]


def people_down(days, people):
    rows = [[name, "F2", *(code(day, name) for day in days), 3] for name in people]
    header = ["Name", "Grade", *(day.day for day in days), "Nights"]
    return [[f"{days[0]:%B %Y}"], header, *rows, ["On duty", "", *[2] * len(days)], [], ["Ask the office"]]


def blocks(days, people):
    weeks = [days[first : first + 7] for first in range(0, len(days), 7)]
    rows = ([["Name", *week], *([name, *(code(day, name) for day in week)] for name in people), []] for week in weeks)
    return [row for block in rows for row in block]


def roles(days, people):
    on = ([[name for name in people if code(day, name) == own] for own in ("D", "LD", "N")] for day in days)
    return [["Date", "D", "LD", "N"], *([day, *map(" / ".join, own)] for day, own in zip(days, on, strict=True))]


def duty_list(days, people):
    return [
        ["Who", "Date", "Shift"],
        *([name, day, own] for day in days for name in people if (own := code(day, name))),
    ]


def template(days, people):
    weeks = ([week + 1, *(code(day, "") for day in days[7 * week :][:7])] for week in range(len(people)))
    return [["Week", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"], *weeks]


def month(layout, number, length, people):
    days = [date(2026, number, 1) + timedelta(step) for step in range(length)]
    return as_xlsx(Page(layout(days, people), f"{days[0]:%B}"), Page([row.split(",") for row in KEY.split()], "Codes"))


@pytest.mark.parametrize("layout", [dates_down, people_down, blocks, roles, duty_list, template])
@pytest.mark.parametrize("people", [("Ash", "Birch"), ("Yew", "Ash", "Cedar Elm", "Birch")])
def test_a_map_fits_next_months_file(layout, people):
    saved = map_of(month(layout, 2, 28, ("Ash", "Birch", "Rowena")), None)
    march = month(layout, 3, 31, people)
    file = read(march, map_text=saved)
    assert file.rotas == read(march).rotas
    assert len(file.rotas) == (1 if layout is template else len(people))
    assert "not read" not in warnings(file)


def test_a_map_of_version_1_keeps_its_meaning():
    text = """rotaproof map 1
        key: "Codes!A1:B1"
        ignore: "H1:H9"
        [grid]
        sheet: "Ward"
        dates: row 1
        days: columns B on
        lines per day: 3
        parts: row 2
        names: column A
        people: rows 3-4
        roles: row 5
        skip: "Mins"
    """
    table = "|2/2/26|||3/2/26\n|x|Mins|y|x|Mins|y\nAsh|900|30|1700\nBirch||||2000|45|800|Late\nLate|||| Ash"
    file = read(as_xlsx(Page(table, "Ward"), Page("Late | 14:00-22:00", "Codes")), map_text=text)
    assert duties(file) == {"Ash": ["2 Feb 09:00 8h", "3 Feb 14:00 8h"], "Birch": ["3 Feb 20:00 12h"]}
    assert not warnings(file)


def test_with_a_map_headings_may_be_anything():
    grid = "? | Total | Notes\n2/2/26 | D | N\n3/2/26 | | N"
    assert list(duties(read(grid, KEY, map_text=GRID))) == ["Total", "Notes"]
    listing = f'{OPENING}[list]\nheadings: row 1\nrows: 2 on\nperson: "p"\ndate: A\nstart: column D\nend: "q"'
    assert duties(read("x | q | p | y\n2/2/26 | 17 | 41 | 9", map_text=listing)) == {"41": ["2 Feb 09:00 8h"]}


@pytest.mark.parametrize(("old", "new", "cell"), [("2 on", "2-3", "B4"), ("columns B on", "column B", "C2")])
def test_duty_that_a_map_leaves_out_is_pointed_out(old, new, cell):
    table = "Date | Ash | Birch\n2/2/26 | D | N\n3/2/26 | D\n4/2/26 | LD"
    assert f"were not read: {cell}" in warnings(read(table, KEY, map_text=GRID.replace(old, new)))


def test_a_role_that_a_map_leaves_out_is_pointed_out():
    text = GRID.replace("people: columns B on", "roles: column B")
    assert "were not read: C3" in warnings(read("Date | D | Late\n2/2/26 | Ash\n3/2/26 | | Ash", KEY, map_text=text))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Ash | Date\nD | 2/2/26", "the map has dates in column A, but there are none there"),
        ("2/2/26 | D | D\n3/2/26 | D | N", "the map has names in row 1"),
        ("| F1 | F2\nDate | Ash | Birch\n2/2/26 | D | N", "the map has names in row 1"),
    ],
)
def test_a_file_that_has_changed_shape_is_refused(table, message):
    assert message in refusal(table, KEY, map_text=GRID)


def test_people_in_another_order_further_down_are_not_read_under_the_first_names():
    file = read(DATES_DOWN["the header again, in another order"], KEY, map_text=GRID)
    assert duties(file)["Ash"] == ["2 Feb 08:00 12h30", "3 Feb 20:00 12h30"]
    assert "were not read: B6" in warnings(file)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,Ash", "the map: this is not a map"),
        (GRID.replace("map 1", "map 2"), "a map of version 2, and this Rotaproof reads version 1"),
        (OPENING, "the map has no table"),
        (GRID.replace("[grid]", "[gird]"), "line 2: unknown kind of table 'gird'"),
        (GRID.replace("people", "peeple"), "line 6: unknown setting 'peeple'\nDid you mean 'people'?"),
        (GRID.replace("columns B on", "B-"), "line 6: 'B-' is not a list of rows or of columns"),
        (
            GRID.replace("columns B on", "rows 2-3"),
            "line 2: this table has 'people' in rows 2-3, which must be columns",
        ),
        (GRID.replace("days: rows 2 on", ""), "this table needs 'days'"),
        (f"{GRID}names: row 2", "line 7: 'names' is given twice"),
        (f'{GRID}skip: "a', "do not pair up"),
        (f"{GRID}sheet: May", "there is no sheet called 'May'"),
        (GRID.replace("columns B on", "columns A-B"), "A2: the map reads this cell both as duty and as a date"),
        (GRID + GRID.removeprefix(OPENING), "B2: the map reads this cell as duty twice"),
    ],
)
def test_a_mistake_in_a_map_is_placed(text, message):
    assert message in refusal("Date | Ash\n2/2/26 | D", KEY, map_text=text)


def test_a_refused_file_still_has_a_map_to_correct():
    assert "people: columns B on" in map_of("Date | Ash\n2/2/26 | Q", None)
    assert "# [grid]" in map_of("just | words")


SIDE_BY_SIDE = "Name | 2/2/26 | 3/2/26 | | 2/2/26 | 3/2/26\nAsh | D | LD | | Oak | Oak\n\nE | 07:00-15:00"


@pytest.mark.parametrize("cells", ["A1:C2", "$a$1:$c$3", "A:C", "Rota!A1:C2", "'Rota'!A1:C2"])
def test_a_range(cells):
    file = read(as_xlsx(Page(SIDE_BY_SIDE)), KEY, cells=cells)
    assert (duties(file), warnings(file)) == ({"Ash": ["2 Feb 09:00 8h", "3 Feb 08:00 12h30"]}, "")
    assert "Only the cells" in account(file)


def test_duty_outside_a_range_is_pointed_out():
    assert "were not read: C2" in warnings(read(SIDE_BY_SIDE, KEY, cells="A1:B2"))


@pytest.mark.parametrize(
    ("cells", "message"),
    [("C2:A1", "not a range"), ("A1-C2", "not a range"), ("K9:L10", "there is nothing there"), ("X!A:C", "no sheet")],
)
def test_a_bad_range(cells, message):
    assert message in refusal(as_xlsx(Page(SIDE_BY_SIDE)), KEY, cells=cells)


def mangled_map(text, rng):
    lines = text.splitlines()
    for _ in range(rng.randint(1, 3)):
        place = rng.randrange(3, len(lines))
        name, _, value = lines[place].partition(": ")
        other = rng.choice(
            ("row 1", "rows 2 on", "rows 1-9999999", "row 500", "column A", "columns B-D", "column ZZZ on")
        )
        settings = ("parts", "roles", "pairs", "names", "numbers", "weekdays", "aside", "last dates", "end", "weekend")
        extra = rng.choice(("blocks: yes", "lines per day: 9", "lines per name: 3", "month: B1", 'fill down: "date"'))
        choices = (f"{name}: {other}", f"{lines[place]}\n{rng.choice(settings)}: {other}", f"{lines[place]}\n{extra}")
        lines[place] = rng.choice((*choices, "", f"{name}: {value}"[: rng.randrange(20)]))
    return "\n".join(lines)


def test_any_map_on_any_table_gives_a_rota_or_a_message():
    for seed in range(300):
        rng = random.Random(seed)
        table = rng.choice(TABLES)
        text = mangled_map(map_of(table, start=MONDAY), rng)
        with contextlib.suppress(InputError):
            assert read(rng.choice((table, table, rng.choice(TABLES))), KEY, start=MONDAY, map_text=text).rotas, seed
