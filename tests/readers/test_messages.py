"""A message about a file names a flag in the terminal, and the flag's field on the page."""

from datetime import date

import pytest

from rotaproof.errors import InputError
from rotaproof.messages import for_page
from rotaproof.readers import ReadOptions, UnknownCodesError, read_bytes
from rotaproof.readers.files import read_part
from rotaproof.readers.join_files import joined_files, unchecked_joins
from rotaproof.readers.options import parse_on_call_work

LIST = "person,start,end\nAsh,2026-02-02 09:00,2026-02-02 17:00\n"
MARCH = LIST.replace("02-02", "03-30")
GRID = "Date,Ash,Birch\n2026-02-02,09:00-17:00,\n2026-02-03,09:00-17:00,09:00-17:00\n2026-02-04,,09:00-17:00\n"
TEMPLATE = "Week,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n1" + ",09:00-17:00" * 5 + ",,\n"
ON_CALL = "person,start,end,kind\nAsh,2026-02-02 17:00,2026-02-03 09:00,on-call\n"
CALENDAR = (
    "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260202T090000Z\nDTEND:20260202T170000Z\nRRULE:FREQ=WEEKLY\n"
    "END:VEVENT\nEND:VCALENDAR\n"
)
MOVED_MAP = "rotaproof map 1\n[grid]\ndates: column C\ndays: rows 2 on\npeople: column B\n"

CASES = [
    ("--from", LIST, {}),
    ("--to", LIST, {"end": date(2026, 1, 1)}),
    ("--to", LIST, {"start": date(2026, 2, 2), "end": date(2026, 1, 1)}),
    ("--from", LIST, {"start": date(2027, 2, 2)}),
    ("--sheet", LIST, {"sheet": "Rota"}),
    ("--range", LIST, {"cells": "Rota!A1:C2"}),
    ("--timezone", LIST.replace("02-02", "03-28"), {}),
    ("--timezone", LIST.replace(":00", ":00+01:00"), {}),
    ("--on-call-work", ON_CALL, {}),
    ("--encoding", LIST.replace("Ash", "Zoé").encode("cp1252"), {}),
    ("--encoding", LIST.replace("Ash", "Иванова").encode("cp1251"), {}),
    ("--person-column", "Date,Start,End,Ward\n2026-02-02,09:00,17:00,Oak\n", {}),
    ("--date-order", "Name,Date,Start,End\nAsh,02/03/2026,09:00,17:00\n", {}),
    ("--from", GRID.replace("2026-02-0", "Feb "), {}),
    ("--from", GRID.replace("2026-02-0", "Feb "), {"start": date(2026, 2, 2)}),
    ("--key key.csv", GRID.replace("09:00-17:00", "LD"), {}),
    ("--key", GRID, {"key_text": "code,start,end\nLD,08:00,20:00\nLD,09:00,21:00"}),
    ("--range", GRID.replace("2026-02-03", "soon"), {}),
    ("--save-map", GRID + "\n\n\nExtra shift,,,,,17:00-21:00,18:00-22:00,17:00-21:00\n", {}),
    ("--save-map", GRID, {"map_text": MOVED_MAP}),
    ("--save-map", GRID, {"map_text": "not a map"}),
    ("--layout", GRID, {"map_text": MOVED_MAP, "layout": "template"}),
    ("--layout", "shopping,list\neggs,milk\n", {"layout": "template"}),
    ("--from", TEMPLATE, {}),
    ("--to", TEMPLATE, {"end": date(2026, 3, 1)}),
    ("--person", TEMPLATE, {"person": "Cedar"}),
    ("--timezone", CALENDAR, {}),
    ("--to", CALENDAR, {}),
    ("--sheet", CALENDAR, {"sheet": "Rota"}),
]


def messages_from(read):
    try:
        file = read()
    except InputError as error:
        return [error.message]
    return [*file.summary, *file.details, *file.warnings]


def assert_worded_both_ways(flag, messages):
    assert flag in "\n".join(messages)
    assert [message for message in messages if "--" in for_page(message)] == []


@pytest.mark.parametrize(("flag", "content", "options"), CASES, ids=[flag for flag, _, _ in CASES])
def test_no_message_about_a_file_shows_a_flag_on_the_page(flag, content, options):
    data = content if isinstance(content, bytes) else content.encode()
    assert_worded_both_ways(flag, messages_from(lambda: read_bytes(data, "rota", ReadOptions(**options))))


@pytest.mark.parametrize(
    ("flag", "contents", "options"),
    [
        ("--on-call-work", [ON_CALL, LIST], {}),
        ("--on-call-work", [ON_CALL, LIST], {"person": "Ash"}),
        ("--from", [LIST, MARCH], {}),
        ("--from", [TEMPLATE, TEMPLATE], {}),
        ("--to", [LIST, LIST], {"start": date(2027, 1, 1), "end": date(2027, 2, 1)}),
    ],
)
def test_files_that_are_joined_keep_their_settings(flag, contents, options):
    chosen = ReadOptions(**options)
    parts = [read_part(text.encode(), f"part {number}", chosen) for number, text in enumerate(contents)]
    assert_worded_both_ways(flag, messages_from(lambda: joined_files(parts, chosen)))


def test_other_messages_keep_their_settings():
    file = read_bytes(LIST.encode(), "rota")
    assert_worded_both_ways("--together", unchecked_joins([file, file]))
    assert_worded_both_ways("--on-call-work", messages_from(lambda: parse_on_call_work("a lot")))
    with pytest.raises(UnknownCodesError) as caught:
        read_bytes(b"Date,Reg,SHO\n2026-02-02,a1,b1\n2026-02-03,long one,b2\n2026-02-04,a3,b3\n", "rota")
    assert_worded_both_ways("--layout roles-across", caught.value.hints)
