"""Every name that a release has offered is still accepted: sets, rules, terms, figures, readings and limits."""

from pathlib import Path

import pytest

from rotaproof.language import load_rules, parse_rules
from rotaproof.language.parsing.loader import Loader
from rotaproof.language.parsing.parser import FORMAT

FOLDER = Path(__file__).with_name("released")


def released_sets():
    """For each earlier format and each of its sets, the lines that list the set's names, split into words."""
    for number in range(1, FORMAT):
        for section in (FOLDER / f"format-{number}.txt").read_text("utf-8").split("\n[")[1:]:
            name, _, lines = section.partition("]\n")
            yield pytest.param(name, [line.split() for line in lines.splitlines()], id=f"{name} in format {number}")


@pytest.mark.parametrize(("name", "lines"), list(released_sets()))
def test_every_name_is_still_accepted(name, lines):
    now = Loader().built_in(name)
    kinds = {own: now.by_key[key].kind for own, key in now.names().items()}
    assert [(kind, own) for kind, own, *_ in lines if kinds.get(own) != kind] == []

    # One SPEC gives every name its first value, the next gives every name its second, and so on.
    for turn in range(max(len(values) for _, _, *values in lines)):
        given = {own: values[turn] for _, own, *values in lines if turn < len(values)}
        rules = load_rules(f"{name}:{','.join(f'{own}={value}' for own, value in given.items())}")
        for own, term in rules.choices.items():
            assert given.get(own, "default") in (term.reading, "default")

    kept = [own for kind, own, *_ in lines if kind == "rule"]
    assert {rule.name for rule in load_rules(f"{name}:only={'+'.join(kept)}").rules} == set(kept)


@pytest.mark.parametrize(("name", "lines"), list(released_sets()))
def test_a_file_of_that_time_can_still_define_any_name_that_was_free(name, lines):
    taken = {own.rpartition("/")[2] for _, own, *_ in lines}
    gained = sorted({key[-1] for key in Loader().built_in(name).by_key} - taken)
    rules = parse_rules(f"include {name}\n" + "\n".join(f"let {own} = 7m" for own in gained))
    assert sorted(limit.name for limit in rules.limits if limit.text == "7m") == gained
