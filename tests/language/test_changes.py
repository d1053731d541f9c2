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
    assert [each.text for each in rules.changes] == [
        "the rule “At most 4 nights in a row” is rewritten",
        "the rule “At least 11h of rest between shifts” is left out",
    ]
    alone = load_rules("england:only=rest")
    assert [each.text for each in alone.changes] == ["only the rule “At least 11h of rest between shifts” is kept"]
    assert alone.title == f"{TITLE} (the user's change: just the rule rest)"


def test_a_change_is_the_same_change_whatever_limits_its_title_quotes():
    rules = load_rules("england:only=rest+nights")
    assert rules.changes[0] in rules.adjusted("min-rest=12h").changes


def test_a_reading_with_no_title_is_named_with_the_title_of_its_rule():
    rules = parse_rules('rule r "Short" reading a every shift: length <= 1h reading b every shift: length <= 2h')
    assert [each.text for each in rules.adjusted("r=b").changes] == ["“Short” uses the reading 'b'"]


def test_a_rule_that_is_cut_from_a_copy_along_with_its_limit_goes_by_its_name():
    text = (BUILT_IN / "new-york.rules").read_text("utf-8").replace("min-rest", "other").replace("rule rest", "rule r")
    assert [each.text for each in parse_rules(text).changes] == [
        "the rule “At least 8h of rest between shifts” is added",
        "the rule “rest” is left out",
    ]


@pytest.mark.parametrize(("line", "short"), [('title "In full" "Short"', "Short"), ('title "In full"', "In full")])
def test_a_title_can_be_followed_by_a_short_one(line, short):
    rules = parse_rules(f"{line} let most = 9h rule r every shift: length <= most")
    assert (rules.title, rules.short_title, rules.is_modified) == ("In full", short, False)
    changed = rules.adjusted("most=8h")
    assert (changed.original_title, changed.short_title, changed.is_modified) == ("In full", short, True)


def test_a_retitled_copy_does_not_keep_the_built_in_short_title():
    rules = parse_rules(EDITED.replace(f'"{TITLE}"', '"Our own rules"'))
    assert (rules.title, rules.short_title, rules.is_modified) == ("Our own rules", "Our own rules", False)


def test_an_edited_copy_of_a_file_from_before_short_titles_is_modified():
    released = EDITED.replace(' "England\'s contract"', "").replace("fraction = 100%", "fraction = 1")
    rules = parse_rules(released)
    assert (rules.original_title, rules.short_title, rules.is_modified) == (TITLE, TITLE, True)
    assert [each.name for each in rules.changes] == ["max-week"]
    assert not parse_rules(released.replace("max-week = 60h", "max-week = 72h")).is_modified


def test_the_value_that_it_had_already_is_no_change():
    assert load_rules("england-2016:max-long=5,peak-week=calendar").changes == ()


def test_a_file_is_not_taken_for_a_copy_because_its_title_is_a_built_in_short_title():
    rules = parse_rules('title "The New Deal" rule r every shift: length <= 9h')
    assert (rules.title, rules.changes, rules.built_in) == ("The New Deal", (), False)
    assert rules.short_title == "The New Deal (a local file)"
