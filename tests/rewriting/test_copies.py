"""Whatever the layout, the copy gives the changed rota."""

import random
from dataclasses import replace

import pytest

from rotaproof import InputError, Kind, read_bytes, rewrite, to_csv, to_xlsx
from rotaproof.messages import Setting, settings_in
from rotaproof.readers.entries.typed import typed_entries
from rotaproof.rewriting.place_changes import by_day
from rotaproof.rota.days import duty_in
from rotaproof.rota.times import DAY, to_minute
from rotaproof.rota.written import WrittenRota
from tests.readers import spelling
from tests.readers.books import KEY, MONDAY, Page, as_csv, as_ods, as_xls, as_xlsx, duties, read
from tests.rewriting.changes import copy_of, table_of
from tests.support.rotas import leave, on_call, rota, shift


def retyped(own, days):
    return WrittenRota.of(own).with_days(days).rota()


def shuffled(source, draft, rng):
    """Duties change hands or days, go, or get other times."""
    rotas = {each.person: each for each in source.rotas}
    for _ in range(4):
        giver, taker = (rng.choice(list(rotas)) for _ in range(2))
        days = {day: own for day, own in by_day(rotas[giver]).items() if duty_in(own)}
        if len(days) > 1:
            day = rng.choice(list(days)[1:])
            other = rng.choice((day, to_minute(rng.choice(draft.days)) // DAY))
            moved = [entry.moved((other - day) * DAY) for entry in days[day]]
            rotas[giver] = retyped(rotas[giver], {day: ()})
            new = rng.choice((moved, moved, *(typed_entries(text, other, source)[0] for text in ("10:15-18:45", "AL"))))
            rotas[taker] = retyped(rotas[taker], {other: new})
    return list(rotas.values())


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("layout", spelling.LAYOUTS[:-1])
def test_random_changes_to_random_files_read_back(layout, seed):
    for number in range(seed * 4, seed * 4 + 4):
        rng = random.Random(number)
        weekly = layout in (spelling.template, spelling.personal_report)
        draft = spelling.random_draft(rng, people=1 if weekly else rng.randint(2, 4), whole_weeks=weekly)
        draft.save = rng.choice((None, as_xlsx))
        data = layout(draft)
        source = read(data, start=draft.first)
        wanted = replace(source, rotas=shuffled(source, draft, rng))
        back = duties(read(rewrite(data, source, wanted.rotas).data, start=draft.first))
        assert {name: back.get(name, []) for name in duties(wanted)} == duties(wanted), number


SPREAD = "| Ash | | Birch |\nDate | Start | End | Start | End\n"
CASES = {
    "the file's own codes, and its word for off": (
        "Date | Ash | Birch\n02/02/2026 | LD (swap) | X\n03/02/2026 | X | AL\n04/02/2026 | D | D\n05/02/2026 | D |",
        ["Ash 0 Off", "Birch 0 08:00-20:30", "Ash 1 Leave", "Birch 2 SL", "Ash 2 10:00-18:00", "Ash 3 20:00-08:30"],
        "Date | Ash | Birch\n02/02/2026 | X | LD\n03/02/2026 | AL | AL\n04/02/2026 | 10:00-18:00 | SL\n"
        "05/02/2026 | N |",
    ),
    "a start and an end under each name": (
        SPREAD + "02/02/2026 | 0800 | 2030 | |\n03/02/2026 | | | 0900 | 1700",
        ["Ash 0 Off", "Birch 0 LD", "Ash 1 10:00-18:00"],
        SPREAD + "02/02/2026 | | | 0800 | 2030\n03/02/2026 | 10:00 | 18:00 | 0900 | 1700",
    ),
    "names under roles": (
        "Date | D | N\n02/02/2026 | Ash / Ashby / Elm | Birch\n03/02/2026 | Ashby | Vacant",
        ["Ash 0 N", "Birch 0 Off", "Elm 1 D", "Birch 1 21:00-08:00"],
        "Date | D | N\n02/02/2026 | Ashby / Elm | Ash\n03/02/2026 | Ashby / Elm | Birch (21:00-08:00)",
    ),
    "a list, whose rows change hands, go and come in order": (
        """Date | Day | Name | Grade | Start | End | Note
        2 Feb 2026 | Mon | Ash | FY1 | 9:00 | 17:00 | clinic
        2 Feb 2026 | Mon | Birch | ST3 | 20:00 | 8:30 |
        4 Feb 2026 | Wed | Birch | ST3 | 9:00 | 17:00 | theatre
        5 Feb 2026 | Thu | Ash | FY1 | 9:00 | 17:00 | audit
        6 Feb 2026 | Fri | Ash | FY1 | 9:00 | 17:00 | teaching""",
        ["Ash 3 Off", "Birch 3 D", "Ash 1 LD", "Birch 2 Off", "Ash 4 09:00-13:00"],
        """Date | Day | Name | Grade | Start | End | Note
        2 Feb 2026 | Mon | Ash | FY1 | 9:00 | 17:00 | clinic
        2 Feb 2026 | Mon | Birch | ST3 | 20:00 | 8:30 |
        3 Feb 2026 | Tue | Ash | FY1 | 8:00 | 20:30 |
        5 Feb 2026 | Thu | Birch | ST3 | 9:00 | 17:00 | audit
        6 Feb 2026 | Fri | Ash | FY1 | 9:00 | 13:00 | teaching""",
    ),
    "a list's labels, of which only those that name other times go": (
        "Date | Name | Role | Shift | Start | End\n2/2/26 | Ash | SHO | Day | 9am | 5pm\n"
        "13/2/26 | Ash | SHO | Night | 8pm | 8am",
        ["Ash 0 10:00-18:00", "Ash 1 09:00-17:00"],
        "Date | Name | Role | Shift | Start | End\n2/2/26 | Ash | SHO | | 10am | 6pm\n"
        "3/2/26 | Ash | SHO | Day | 9am | 5pm\n13/2/26 | Ash | SHO | Night | 8pm | 8am",
    ),
    "names beside their duties": (
        "02/02/2026 | | 03/02/2026 |\nAsh | D | Ash | D\nBirch | N | Birch | N\nElm | D | |",
        ["Elm 0 Off", "Elm 1 08:00-20:30", "Ash 0 N"],
        "02/02/2026 | | 03/02/2026 |\nAsh | N | Ash | D\nBirch | N | Birch | N\n| | Elm | LD",
    ),
    "a list of codes": (
        "Date | Name | Shift\n02/02/2026 | Ash | D\n03/02/2026 | Ash | D\n02/02/2026 | Birch | N",
        ["Ash 0 08:00-20:30", "Ash 2 AL"],
        "Date | Name | Shift\n02/02/2026 | Ash | LD\n03/02/2026 | Ash | D\n04/02/2026 | Ash | AL\n"
        "02/02/2026 | Birch | N",
    ),
    "a list whose dates are filled down": (
        """Date | Name | Start | End
        02/02/2026 | Ash | 09:00 | 17:00
        | Birch | 09:00 | 17:00
        | Elm | 09:00 | 17:00
        03/02/2026 | Ash | 09:00 | 17:00
        | Birch | 09:00 | 17:00
        | Elm | 09:00 | 17:00""",
        ["Ash 0 Off", "Birch 1 LD"],
        """Date | Name | Start | End
        02/02/2026 | Birch | 09:00 | 17:00
        | Elm | 09:00 | 17:00
        03/02/2026 | Ash | 09:00 | 17:00
        | Birch | 08:00 | 20:30
        | Elm | 09:00 | 17:00""",
    ),
}


@pytest.mark.parametrize(("table", "changes", "expected"), CASES.values(), ids=CASES)
def test_only_the_changed_cells_are_rewritten(table, changes, expected):
    assert table_of(copy_of(as_csv(table), *changes).data) == table_of(as_csv(expected))


def test_a_code_is_used_only_on_days_when_it_has_those_times():
    key = "code,start,end,days\nLD,08:00,20:30,Mon-Fri\nLD,09:00,21:00,Sat-Sun\nblank,09:00,17:00,Mon-Fri\n"
    data = as_csv("Date | Ash | Birch\n06/02/2026 | LD |\n07/02/2026 | | LD")
    copy = copy_of(data, "Ash 5 08:00-20:30", "Ash 4 09:00-17:00", "Birch 4 Off", key=key)
    assert table_of(copy.data)[1:] == [["06/02/2026", "", "Off"], ["07/02/2026", "08:00-20:30", "LD"]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_every_other_byte_of_a_text_file_stays(encoding, newline):
    text = 'sep=;\nDate; "Zoë";Birch;Notes\n02/02/2026; {};"D";"a ""b""\nc; d"\n\n03/02/2026;D;N\n;;\n'
    before, after = (text.format(code).replace("\n", newline).encode(encoding) for code in ("D", "LD"))
    assert copy_of(before, "Zoë 0 LD").data == after


@pytest.mark.parametrize("save", [lambda rotas: to_csv(rotas).encode(), to_xlsx])
def test_our_own_files_can_be_rewritten(save):
    people = [rota(leave(0, "5d"), on_call(7, "09:00", "24h", "4h")), rota(shift(2, "09:00", "8h"), person="B")]
    data = save(people)
    source, first = read_bytes(data, "rota"), people[0].start // DAY
    wanted = [
        retyped(source.rotas[0], {first + 2: people[1].entries, first + 7: ()}),
        retyped(source.rotas[1], {first + 2: (), first + 9: [on_call(9, "17:00", "16h", "2h")]}),
    ]
    back = read_bytes(rewrite(data, source, wanted).data, "copy").rotas
    assert [{day: [e[:4] for e in own] for day, own in by_day(each).items()} for each in back] == [
        {day: [e[:4] for e in own] for day, own in by_day(each).items()} for each in wanted
    ]
    assert sum(entry.kind is Kind.LEAVE for entry in back[0].entries) in (2, 4)


def test_those_who_were_not_chosen_stay_as_they_are():
    data = as_csv("Date | Ash | Birch\n02/02/2026 | D | N\n03/02/2026 | D | N")
    assert table_of(copy_of(data, "Ash 0 LD", person="Ash").data)[1] == ["02/02/2026", "LD", "N"]


def test_a_period_that_the_copy_would_not_imply_is_pointed_out():
    data = as_csv("Date | Name | Shift\n02/02/2026 | Ash | D\n09/02/2026 | Ash | D")
    note = copy_of(data, "Ash 7 Off").notes[0]
    assert "will seem to cover Mon 2 Feb to Sun 8 Feb 2026" in note
    assert settings_in(note) == [Setting.FROM, Setting.TO]


GRID = "Date | Ash | Birch\n02/02/2026 | D | N\n03/02/2026 | D | N"
TEMPLATE = "Week | Name | Mon | Tue | Wed | Thu | Fri | Sat | Sun\n1 | Ash | D | D\n2 | Birch | N | N"
FEED = (
    b"BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:1\nDTSTART:20260202T090000\nDTEND:20260202T170000\nEND:VEVENT\nEND:VCALENDAR"
)


@pytest.mark.parametrize(
    ("data", "change", "says"),
    [
        (as_xls(Page(GRID)), "Ash 0 N", "only xlsx and CSV"),
        (as_ods(Page(GRID)), "Ash 0 N", "only xlsx and CSV"),
        (FEED, "A 0 10:00-18:00", "the rota is a calendar"),
        (GRID.replace("|", " ").encode(), "Ash 0 N", "not separated by commas"),
        (
            as_csv(TEMPLATE),
            "Ash 0 LD",
            "C2: the changed copy could not be made: this cell is used for more than one person or day",
        ),
        (
            as_csv("Date | D | N\n02/02/2026 | Ash | Birch\n03/02/2026 | Ash | Birch"),
            "Ash 0 AL",
            "no suitable role or empty cell",
        ),
        (as_csv(GRID), "Ash 4 D", "no separate cell for 'Ash' on Fri 6 Feb 2026"),
    ],
    ids=range(7),
)
def test_what_cannot_be_written_is_refused_with_the_reason(data, change, says):
    with pytest.raises(InputError, match=says):
        copy_of(data, change, start=MONDAY)


def test_other_bytes_than_were_read_are_refused():
    source = read(GRID, KEY)
    with pytest.raises(InputError, match="has changed since it was read"):
        rewrite(as_csv(GRID) + b"\n", source, source.rotas)


@pytest.mark.parametrize("name", ["=Birch", "@Birch", "=1*Birch"])
def test_a_name_that_is_left_at_the_start_of_a_cell_does_not_become_a_formula(name):
    data = as_csv(f"Date | D | N\n02/02/2026 | Ash; {name} | Elm\n03/02/2026 | Ash | Elm")
    assert f"02/02/2026,'{name},Elm".encode() in copy_of(data, "Ash 0 Off").data


def test_a_code_that_would_start_a_formula_is_guarded_but_a_dash_is_not():
    data = as_csv("Date | Ash | Birch\n02/02/2026 | D | -\n03/02/2026 | D | -\n04/02/2026 | D | D")
    copy = copy_of(data, "Ash 0 Off", "Ash 1 @home", key=KEY + "@home,10:00,16:00\n")
    assert copy.data.splitlines()[1:3] == [b"02/02/2026,-,-", b"03/02/2026,'@home,-"]
