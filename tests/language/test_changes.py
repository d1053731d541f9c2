"""A change is the user's wherever it appears, and no source is left to vouch for it."""

from functools import cache

import pytest

from rotaproof.language import built_in_names, load_rules, parse_rules
from rotaproof.language.parsing.loader import BUILT_IN

loaded = cache(load_rules)
TITLE = loaded("england").title
EDITED = (BUILT_IN / "england.rules").read_text("utf-8").replace("max-week = 72h", "max-week = 60h")


def changed(rules):
    return [rule.name for rule in rules.rules if rule.heading.endswith("(the user's change)")]


@pytest.mark.parametrize("name", built_in_names())
def test_a_built_in_set_has_no_changes_and_a_title_of_its_own(name):
    rules = loaded(name)
    assert (rules.changes, changed(rules), rules.built_in) == ((), [], True)
    assert [other for other in built_in_names() if loaded(other).title == rules.title] == [name]
    assert "Schedule 3" not in [
        source.text[-10:] for rule in rules.rules for source in rule.sources if source.grade == "A"
    ]


@pytest.mark.parametrize(
    "rules",
    [
        load_rules("england:max-week=60h"),
        load_rules("england").adjusted("max-week=60h"),
        load_rules(["england:max-week=60h", "new-deal"]),
        parse_rules("include england set max-week = 60h"),
        parse_rules(EDITED),
    ],
    ids=["SPEC", "adjusted", "joined", "included", "copied"],
)
def test_a_changed_limit(rules):
    assert rules.title != TITLE
    assert changed(rules) == ["peak-week"]
    assert [each.text for each in rules.changes] == ["work in any one week: 60h instead of 72h"]
    first, *others = rules.rules[1].sources
    assert (first.text, first.grade) == ("The user's change: work in any one week: 60h instead of 72h", "")
    assert all(each.text.startswith("Before that change: ") for each in others)


def test_a_reading_of_a_term_changes_every_rule_that_uses_it():
    rules = load_rules("england:long-shift=from-10h")
    assert rules.title == f"{TITLE} (the user's change: a shift of exactly 10h counts as long)"
    assert changed(rules) == ["long-shifts", "long-evenings"]


def test_rules_that_are_rewritten_left_out_or_kept_alone():
    rules = parse_rules("include england drop rest replace rule nights every run of night: count <= 5")
    assert [each.text for each in rules.changes] == ["the rule nights is rewritten", "the rule rest is left out"]
    assert load_rules("england:only=rest").title == f"{TITLE} (the user's change: just the rule rest)"


def test_the_value_that_it_had_already_is_no_change():
    assert load_rules("england-2016:max-long=5,peak-week=calendar").changes == ()
