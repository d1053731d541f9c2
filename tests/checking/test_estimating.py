"""What a figure turns on, and how near it is to changing."""

from dataclasses import replace
from itertools import product

import pytest

from rotaproof import InputError, hours, parse_rules
from rotaproof.rota.people import Assumed
from tests.support.rotas import CLOCKS_GO_BACK, on_call, rota, shift, shifts

SCHEME = parse_rules("""
term long reading over "over": shift where length > 10h reading from "from": shift where length >= 10h
term rate reading low "low": (£1) reading high "high": (£3) reading middling "middling": (£2)
rule few reading three "three" whole rota: count of long <= 3 reading one "one" whole rota: count of long <= 1
step longs "Long shifts": count of long
step unused "Unused": work
figure fine "Fine": £100 where not rota complies, £0
figure fee "Fee" reading whole "whole": fine + rate * longs reading half "half": (fine + rate * longs) / 2
""")
ROTA = rota(shifts(range(2), "08:00", "10h"), shift(3, "08:00", "11h"))


def figures(example, rules):
    return hours(example, rules).people[0].figures


def test_the_range_is_that_of_every_way_to_read_the_rules():
    options = [[f"{name}={each.name}" for each in term.readings] for name, term in SCHEME.choices.items()]
    every = [figures(ROTA, SCHEME.adjusted(",".join(items)))["fee"].value for items in product(*options)]
    fee = figures(ROTA, SCHEME)["fee"]
    assert fee.range == (min(every), max(every)) == (0.5, 109)
    for each in fee.alternatives:
        items = ",".join(f"{name}={reading}" for name, reading in each.readings)
        assert figures(ROTA, SCHEME.adjusted(items))["fee"].value == each.value


def test_only_the_readings_that_make_a_difference_are_named():
    found = figures(ROTA, SCHEME)
    assert [(each.value, each.condition) for each in found["fine"].alternatives] == [(100, "one and if from")]
    assert "unused" not in found


@pytest.mark.parametrize(
    ("entries", "assumed", "option", "minutes"),
    [
        ([shift(CLOCKS_GO_BACK - 1, "20:00", "12h")], Assumed(no_clock_change=True), "timezone", 780),
        ([shift(260, "08:00", "4h"), shift(260, "13:00", "4h")], Assumed(gaps_are_rest=True), "join-gaps", 540),
        ([on_call(260, "17:00", "16h")], Assumed(no_on_call_work=True), "on-call-work", 240),
    ],
)
def test_what_was_assumed_about_the_file(entries, assumed, option, minutes):
    rules = parse_rules('figure x "X": work figure y "Y": leave')
    found = figures(replace(rota(entries, first_day=259, days=14), assumed=assumed), rules)
    assert [(each.value, each.options[0][0]) for each in found["x"].alternatives] == [(minutes, option)]
    assert not found["y"].alternatives


def test_the_nearest_threshold_each_way():
    table = """figure x "X":
      "a" where work > 40h, "b" where work >= 35h and count of shifts > 9, "c" where 3.5 < count of shifts,
      "d" where work >= 20h, "e" where work >= 10h, "f" """
    found = figures(ROTA, parse_rules(table))["x"]
    assert found.value == "d"
    assert {(each.of, each.relation, each.at, each.gives) for each in found.thresholds} == {
        ("work", ">", 2400, "a"),
        ("work", "<", 1200, "e"),
        ("count of shifts", ">=", 4, "c"),
    }


def test_too_many_readings_are_refused():
    steps = "".join(f'step s{n} "S" reading a: 0 reading b: 1\n' for n in range(15))
    with pytest.raises(InputError, match="combine in more than 20,000 ways"):
        hours(ROTA, parse_rules(f'{steps}figure x "X": {" + ".join(f"s{n}" for n in range(15))}'))
