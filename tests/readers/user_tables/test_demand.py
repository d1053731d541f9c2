import pytest
from openpyxl import Workbook

from rotaproof import Cover, InputError, Kind, ShiftType, parse_demand, read_demand

HEADING = "shift,start,end,Mon,Tue,Wed,Thu,Fri,Sat,Sun"


@pytest.fixture
def read(tmp_path):
    def read(*lines):
        (tmp_path / "demand.csv").write_text("\n".join(lines), "utf-8")
        return read_demand(tmp_path / "demand.csv")

    return read


def test_numbers_ranges_and_minimums(read):
    table = read(HEADING, "", "Night,20:00,08:30,1,3+,2-4,2 \N{EN DASH} 4,2 to 4,0,0+")
    assert table.shifts == (ShiftType("Night", 1200, 750),)
    assert table.cover == ((Cover(1, 1), Cover(3, None), *[Cover(2, 4)] * 3, Cover(0, 0), Cover(0, None)),)


def test_columns_in_any_order_and_on_call(read):
    table = read(
        "Sunday;Mon;Tue;Wed;Thu;Fri;Sat;Shift;Start;End;Kind;Work", "2;1;1;1;1;1;1;Call;09:00;09:00;on call;4h"
    )
    assert (table.shifts, table.cover[0][6]) == ((ShiftType("Call", 540, 1440, Kind.ON_CALL, 240),), Cover(2, 2))


def test_a_workbook(tmp_path):
    book = Workbook()
    book.active.append(HEADING.split(","))
    book.active.append(["Day", "08:00", "17:00", 1, 1, 1, 1, "2-4", 0, 0])
    book.save(tmp_path / "demand.xlsx")
    assert read_demand(tmp_path / "demand.xlsx").cover[0][3:6] == (Cover(1, 1), Cover(2, 4), Cover(0, 0))


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([HEADING, "Day,08:00,17:00,1,lots,1,1,1,0,0"], "E2: 'lots' is not a number"),
        ([HEADING, "Day,08:00,17:00,1,-1,1,1,1,0,0"], "'-1' is not a number"),
        ([HEADING, "Day,08:00,17:00,1,02-Apr,1,1,1,0,0"], "into a date"),
        ([HEADING, "Day,08:00,17:00,1,4-2,1,1,1,0,0"], "'4-2' runs backwards"),
        ([HEADING, "Day,08:00,17:00,1,1,1,1,1"], "I2: the number of doctors is missing"),
        ([HEADING, "Day,08:00,17:00,1,1,1,1,1,0,0,5"], "no heading"),
        ([HEADING, "Day,soon,17:00,1,1,1,1,1,0,0"], "line 2: 'soon'"),
        ([HEADING, "Day,9,5,1,1,1,1,1,0,0"], "24-hour clock"),
        ([HEADING, ",08:00,17:00,1,1,1,1,1,0,0"], "no name"),
        ([HEADING, "Day,08:00,17:00,1,1,1,1,1,0,0", "DAY,09:00,17:00,1,1,1,1,1,0,0"], "two shifts called 'DAY'"),
        ([HEADING + ",work", "Day,08:00,17:00,1,1,1,1,1,0,0,2h"], "Only an on-call"),
        ([HEADING + ",kind", "Day,08:00,17:00,1,1,1,1,1,0,0,leave"], "unknown kind 'leave'"),
        ([HEADING, *(f"S{n},08:00,17:00,1,1,1,1,1,0,0" for n in range(21))], "the limit is 20"),
        ([HEADING], "asks for no shift"),
        ([HEADING + ",Mon"], "'Mon' comes twice"),
        (["shift,start,end,Mon"], "no column for Tuesday"),
        (["person,start,end"], "unknown heading 'person'"),
    ],
)
def test_mistakes_are_placed(read, lines, words):
    with pytest.raises(InputError, match=f"(?s)demand.csv.*{words}"):
        read(*lines)


@pytest.mark.parametrize(
    "lines",
    [
        ["Cover for 2026", "", f"{HEADING},Notes", "Night,20:00,08:30,2,2,2,2,2,0,0,Busy", "Total,,,2,2,2,2,2,0,0"],
        [
            "# draft",
            "Shift name;Start time;Finish;M;T;W;T;F;S;S",
            "Night;2000;830;2;\uff12;2;2.0E+00;2,0;-;-",
            "",
            "Agreed in May",
        ],
        ["Shift,Times,Mon-Fri,Weekend", "Night,8pm-8:30am,2,0"],
        ["Shift  Start  End    Weekdays  Sat  Sun", "Night  20:00  08:30  2         0    0"],
    ],
)
def test_a_table_as_people_save_it(read, lines):
    table = read(*lines)
    assert (table.shifts, table.cover) == (
        (ShiftType("Night", 1200, 750),),
        ((*[Cover(2, 2)] * 5, *[Cover(0, 0)] * 2),),
    )


def test_pasted_text_is_read_as_its_file_is(read):
    lines = HEADING, "Nuit d'été,20:00,08:30,1,1,1,1,1,1,1"
    assert parse_demand("\n".join(lines).replace(",", "\t")).shifts == read(*lines).shifts


def test_a_refusal_names_no_option_that_generate_lacks():
    with pytest.raises(InputError, match=r"(?s)demand\.csv.*Save it as CSV UTF-8"):
        parse_demand(HEADING.encode() + b"\n\x81\x8d\x8f", "demand.csv")
