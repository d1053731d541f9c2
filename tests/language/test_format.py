"""A rule file that opens today must open, and mean the same, in every later release."""

from pathlib import Path

import pytest

from rotaproof.language import load_rules, parse_rules
from rotaproof.language.parsing.loader import Loader
from rotaproof.queries.check import check
from tests.support.rotas import leave, on_call, rota, shift, shifts

FOLDER = Path(__file__).with_name("format-1")
ROTA = rota(
    shifts(range(4), "09:00", "8h"),
    on_call(3, "17:00", "16h", "3h"),
    shifts(range(7, 10), "13:00", "10h30"),
    leave(10, "3d"),
    shifts(range(14, 17), "20:30", "12h30"),
    shift(19, "03:30", "6h"),
    shift(20, "08:00", "12h30"),
    shift(23, "14:00", "8h"),
)


def own_results():
    """A line for each rule that the sample itself defines: its verdict, its figure and its limit."""
    rules = load_rules(FOLDER / "sample.rules")
    built_in = {rule.name for name in ("acgme", "england") for rule in load_rules(name).rules} - {"weekends-aim"}
    results = [each for each in check(ROTA, rules).people[0].rules if each.rule.name.split("/")[-1] not in built_in]
    return [f"{each.rule.name} {each.verdict} {each.figure.found} {each.figure.limit}" for each in results]


def test_the_frozen_sample_means_what_it_did():
    assert own_results() == (FOLDER / "sample.expected").read_text("utf-8").splitlines()


def test_its_changes_to_the_sets_that_it_includes():
    rules = load_rules(FOLDER / "sample.rules")
    by_name = {each.name: each for each in (*rules.rules, *rules.terms, *rules.limits)}
    assert (by_name["acgme/max-shift"].text, by_name["included/max-shift"].text) == ("20h30", "13h")
    assert (by_name["peak-week"].reading, by_name["long-shift"].reading) == ("calendar", "from-10h")
    assert (by_name["a-time"].text, by_name["a-number"].text, by_name["a-length"].text) == ("26:00", "2.5", "8d")
    assert {"spare-rule", "acgme/rest"}.isdisjoint(by_name)
    aim = by_name["weekends-aim"]
    assert (aim.title, aim.note, aim.sources[0].grade) == ("Replaced, with 2.5 filled in", "A note that names 8d.", "D")
    assert (rules.title, rules.unchecked[0]) == ("Every construct", "anything real")


@pytest.mark.parametrize(
    "word",
    [
        *("remark", "timezone", "unless", "fitted", "joined", "calendar", "if", "down", "worked", "figure", "step"),
        *("total", "aside"),
    ],
)
def test_a_later_keyword_is_still_a_name(word):
    rules = parse_rules(
        f'format 1\nlet {word} = 8h\nrule r "{{{word}}}" every shift: length <= {word}\nunchecked "x"\n'
        f"rule s every shift: {word} >= length rule t every gap between shifts: length >= {word}"
    )
    assert [rule.title for rule in rules.rules] == ["8h", "s", "t"]
    for after in ('as "{}"', 'title "x"', 'unchecked "x"', 'include "wtr"', 'rule s "x" every duty: length > 0h'):
        assert parse_rules(f"let {word} = 8h rule r every shift: length <= {word} {after}").rules[0].name == "r"
    assert parse_rules(f'term {word} "a": shift rule r every {word}: length <= 8h').terms[0].name == word
    assert parse_rules(f'rule {word} "a" reading {word} "b" every shift: length <= 8h').rules[0].reading == word
    changed = parse_rules(f"let {word} = 8h rule r reading a every shift: length <= {word} set {word} = 9h")
    assert changed.limits[0].text == "9h"


@pytest.mark.parametrize("name", ["acgme", "england-2016"])
def test_a_file_keeps_any_name_that_an_included_set_gained_later(name):
    included = Loader().built_in(name)
    for own in (key[-1] for key, each in included.by_key.items() if each.gained_in and len(key[-1]) < 12):
        for text in [f"include {name} let {own} = 7h", f"let {own} = 7h include {name}"][: 1 + (name == "acgme")]:
            rules = parse_rules(f"{text} rule ours every shift: length <= {own}").adjusted(f"{own}=6h")
            assert check(ROTA, rules).people[0].rules[-1].figure.limit == 360
            assert [each.name for each in rules.changes] == [own]
