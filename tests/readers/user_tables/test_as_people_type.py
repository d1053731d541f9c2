"""The small tables take times and shares of full time as people type them."""

import pytest

from rotaproof.readers.cover import parse_demand
from rotaproof.readers.user_tables.key import key_in_bytes
from rotaproof.readers.user_tables.people import parse_people


@pytest.mark.parametrize(("typed", "passed_on"), [("80", "80"), ("80%", "80%"), ("80 %", "80%"), ("0.8", "0.8")])
def test_a_share_of_full_time_is_passed_on_for_the_rules_to_interpret(typed, passed_on):
    (setting,) = parse_people(f"person,fraction\nAsh,{typed}\n")["Ash"].settings
    assert setting.value == passed_on


@pytest.mark.parametrize(
    ("start", "end", "times"),
    [("7.30", "20.00", "07:30-20:00"), ("19.30", "7.30", "19:30-07:30"), ("7.3", "12.3", "07:30-12:30")],
)
def test_a_time_may_have_a_full_stop(start, end, times):
    (in_key,) = key_in_bytes(f"code,start,end\nE,{start},{end}\n".encode()).lookup("E", 0)
    (in_cover,) = parse_demand(f"shift,start,end,Mon-Sun\nE,{start},{end},1\n").shifts
    assert in_key.times == in_cover.times == times
