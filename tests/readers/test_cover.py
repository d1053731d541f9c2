"""A rota that stands for a table of cover."""

from dataclasses import replace
from pathlib import Path

import pytest

from rotaproof import (
    InputError,
    Kind,
    ReadOptions,
    ShiftType,
    compare,
    generate,
    parse_demand,
    read_bytes,
    read_demand,
    read_file,
    to_csv,
    to_xlsx,
)
from rotaproof.readers import UnknownCodesError
from rotaproof.rota.times import WEEK
from tests.support.rotas import leave, on_call, rota, shift, shifts

EXAMPLES = Path(__file__).parents[2] / "examples"
DAYS = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"


def cover_of(*rotas):
    return parse_demand(to_csv([replace(each, person=f"Doctor {number}") for number, each in enumerate(rotas)]))


def table(demand):
    return {shift.name: [day.least for day in week] for shift, week in zip(demand.shifts, demand.cover, strict=True)}


def notes(demand):
    return " ".join(demand.notes)


def day_shifts(*days):
    return shifts(days, "09:00", "8h")


def test_the_commonest_number_is_taken_and_a_one_off_shift_is_listed():
    demand = cover_of(
        rota(*day_shifts(0, 7, 14, 1), shift(2, "10:00", "4h"), days=21), rota(*day_shifts(0, 7), leave(14), days=21)
    )
    assert table(demand) == {"09:00-17:00": [2, 0, 0, 0, 0, 0, 0]}
    assert all(day.least == day.most for day in demand.cover[0])
    assert "leaves out 2 of the rota's 7 duties" in notes(demand)
    assert "10:00-14:00 on Wednesdays" in notes(demand)
    assert "on leave are not counted" in notes(demand)


def test_a_tie_takes_the_larger_number_and_says_so():
    demand = cover_of(rota(*day_shifts(0, 7), days=14), rota(*day_shifts(0), days=14))
    assert table(demand)["09:00-17:00"][0] == 2
    assert "the largest was taken: 09:00-17:00 on Mondays" in notes(demand)


def test_days_that_only_pad_a_list_to_whole_weeks_are_not_days_with_no_cover():
    rows = [f"A,2026-02-{day:02} 09:00,2026-02-{day:02} 17:00" for day in range(2, 11)]
    demand = parse_demand("\n".join(["person,start,end", *rows]))
    assert table(demand) == {"09:00-17:00": [1] * 7}
    assert "equally common" not in notes(demand)
    assert "one doctor's rota" in notes(demand)
    with pytest.raises(InputError, match="has no Thursday, Friday, Saturday or Sunday"):
        parse_demand("\n".join(["person,start,end", *rows[:3]]))
    assert "no Saturday or Sunday" in notes(parse_demand("\n".join(["person,start,end", *rows[:5]])))


@pytest.mark.parametrize("copies", [1, 2, 3])
def test_a_rolling_rota_is_counted_once_however_many_of_its_doctors_the_file_has(copies):
    def starting_at(week):
        days = [(day + 7 * week) % 21 for day in (0, 1, 7, 14, 20)]
        return rota(*day_shifts(*days), days=21, repeats=True)

    assert table(cover_of(*map(starting_at, range(copies)))) == {"09:00-17:00": [3, 1, 0, 0, 0, 0, 1]}


def test_one_doctors_variation_on_a_rolling_rota_is_not_another_team():
    usual, varied = (rota(*day_shifts(*days), days=42, repeats=True) for days in ((0, 7, 15), (0, 7, 16)))
    demand = cover_of(usual, usual, varied, usual)
    assert table(demand)["09:00-17:00"][:3] == [2, 1, 0]
    assert "leaving out 1 rota that nobody else has" in notes(demand)


def test_different_rolling_rotas_add_up_and_weekly_patterns_are_one_doctor_each():
    two = [rota(*day_shifts(*days), days=21, repeats=True) for days in ((0, 7), (0, 1))]
    assert table(cover_of(*two))["09:00-17:00"][:2] == [3, 1]
    assert "adds together 2 rotas" in cover_of(*two).caveats[0]
    assert table(cover_of(*[rota(*day_shifts(0), days=7, repeats=True)] * 4))["09:00-17:00"][0] == 4


def test_on_call_keeps_its_kind_and_its_commonest_work():
    calls = [on_call(day, "17:00", "16h", work) for day, work in ((0, "2h"), (7, "2h"), (14, "5h"))]
    demand = cover_of(rota(*calls, *day_shifts(0, 7, 14), days=21))
    assert demand.shifts[1] == ShiftType("On call 17:00-09:00", 17 * 60, 16 * 60, Kind.ON_CALL, 120)
    assert "work expected on call varies" in notes(demand)
    assert "may need more doctors" in notes(demand)


def test_one_code_with_two_sets_of_hours_gives_two_shifts_whose_names_read_back():
    folder = EXAMPLES / "spreadsheets"
    text = f"Week,{DAYS}\n1,LD,LD,X,X,X,LD,LD\n2,X,X,D,D,09:30-14:00,X,X"
    demand = parse_demand(text, options=ReadOptions(key=folder / "key.csv"))
    assert list(table(demand)) == ["LD 08:00-20:30", "D", "LD 09:00-21:00", "09:30-14:00"]
    new = generate(demand, "wtr", weeks=2, first=True).rota
    (saved,) = read_bytes(to_xlsx([new], shifts=demand.shifts), "new.xlsx").rotas
    assert [entry.bare for entry in saved.entries] == [entry.bare for entry in new.entries]


def test_people_who_were_not_chosen_are_mentioned():
    demand = read_demand(EXAMPLES / "banding.csv", ReadOptions(person="Doctor A"))
    assert "leaves out 1 person whom you did not choose" in notes(demand)


@pytest.mark.parametrize(
    ("rotas", "words"),
    [
        ([rota(*day_shifts(0), days=8, repeats=True)], "repeats every 8 days"),
        ([rota(*day_shifts(0, 8, 16), days=21)], "no usual cover"),
        ([rota(*day_shifts(0, 7, 14, 1, 9, 17, 4), days=21)], "4 of its 7 duties"),
        ([rota(shift(0, "08:00", f"{60 + each}m"), days=7) for each in range(21)], "21 kinds of shift"),
    ],
)
def test_a_rota_with_no_usual_cover_is_refused(rotas, words):
    with pytest.raises(InputError, match=words):
        cover_of(*rotas)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"shift,start,end,{DAYS},Grade\nDay,09:00,17:00,2-4,2-4,2-4,2-4,2-4,0,0,FY1", "unknown heading 'Grade'"),
        (f"shift,{DAYS}\nDay 09:00-17:00,9-11,9-11,9-11,9-11,9-11,-,-", "no column for start, end"),
        (f"shift,start,end,{DAYS}\nDay,09:00,17:00,two,two,two,two,two,one,one", "'two' is not a number"),
        (f"role,times,{DAYS}\nSHO,09:00-17:00,8-10,8-10,8-10,8-10,8-10,-,-", "unknown heading 'role'"),
        (f"role,{DAYS}\nDay,1,1,1,1,1,0,0", "unknown heading 'role'"),
        (f"name,{DAYS}\nDay,2-4,2-4,2-4,2-4,2-4,0,0", "no column for start, end"),
        (f"duty,start,{DAYS}\nDay,09:00,8-10,8-10,8-10,8-10,8-10,-,-", "no column for end"),
        (f"duty,hours,{DAYS}\nDay,9-5,8-10,8-10,8-10,8-10,8-10,0,0", "is not the times of a shift"),
        ("shift,start,end,doctors\nDay,09:00,17:00,2", "unknown heading 'doctors'"),
    ],
)
def test_a_faulty_table_is_never_read_as_a_rota(text, words):
    with pytest.raises(InputError, match=words) as refusal:
        parse_demand(text)
    assert "rota" not in str(refusal.value)


def test_a_rota_with_weekdays_for_headings_is_still_a_rota():
    assert table(parse_demand(f"Week,{DAYS}\n1,9-17,9-17,Off,Off,Off,Off,Off"))["09:00-17:00"][:3] == [1, 1, 0]
    with pytest.raises(UnknownCodesError, match=r"(?s)ward\.csv: 1 unknown shift code.*read as a rota"):
        parse_demand(f"Week,{DAYS}\n1,LD,LD,Off,Off,Off,Off,Off", "ward.csv")


def test_the_queries_take_a_rota_file_as_their_demand():
    source = read_file(EXAMPLES / "spreadsheets/template.csv")
    new = generate(source, "england:only=rest", weeks=6, first=True)
    assert new.rota.length == 6 * WEEK
    again = parse_demand(to_csv([new.rota]))
    assert again.cover == new.demand.cover
    assert compare("england:only=rest", "england:only=rest", demand=source, weeks=6).staffing.demand == new.demand
