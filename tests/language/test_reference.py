"""docs/rule-language.md is complete, and its examples do what their titles say."""

import re
from pathlib import Path

import pytest

from rotaproof.checking import outcomes, readings
from rotaproof.evaluation import calculation
from rotaproof.language import analysis, parse_rules, quantity, vocabulary
from rotaproof.language.parsing import loader, parser
from rotaproof.language.typecheck import checker, definition_checker, expressions, figure_builder, visible_names
from rotaproof.queries.check import check
from tests.support.rotas import leave, rota, shift, shifts, working_rota

PAGE = (Path(__file__).parents[2] / "docs/rule-language.md").read_text("utf-8")
EXAMPLES = re.findall(r"```rules\n(.*?)```", PAGE, re.DOTALL)
FOUR_NIGHTS = shifts(range(4), "20:00", "12h")
# For each example in turn, a rota and what it misses.
MISSED = [
    (rota(FOUR_NIGHTS, shift(4, "19:00", "1h")), {"nights", "rest"}),
    (
        rota(FOUR_NIGHTS, shift(9, "08:00", "13h"), shifts(range(14, 19), "08:00", "10h")),
        {"nights", "shift-length", "long-shifts"},
    ),
    (rota(FOUR_NIGHTS, shifts((5, 6, 11), "15:00", "8h")), {"rest-after-nights", "lates"}),
    (rota(shifts(range(13), "08:00", "12h"), leave(14, "7d"), shift(26, "08:00", "1h")), {"average", "weekends"}),
    (rota(shifts(range(6), "08:00", "13h")), {"long-shifts", "peak-week"}),
    (rota(shifts(range(6), "08:00", "13h")), {"peak-week"}),
    (rota(shifts(range(6), "08:00", "13h")), {"peak-week"}),
    (rota(FOUR_NIGHTS, shifts((11, 18, 25), "12:00", "8h")), {"weekends", "unsocial"}),
]


def missed(rota, rules):
    return {each.rule.name for each in check(rota, rules).people[0].rules if each.breaches}


@pytest.mark.parametrize(("text", "case"), list(zip(EXAMPLES, MISSED, strict=True)), ids=range(len(MISSED)))
def test_an_example_catches_what_it_says(text, case):
    rules, (faulty, names) = parse_rules(text), case
    assert missed(faulty, rules) == names
    assert missed(working_rota(1), rules) == set()


def test_every_phrase_is_listed():
    listed = {text.lower() for text in re.findall(r"`([^`\n]+)`", PAGE)}
    phrases = [each.pattern for each in (*vocabulary.CLASSES, *vocabulary.MEASURES, *vocabulary.TIMES)]
    phrases += [*(f"every {each.pattern}" for each in vocabulary.SCOPES), *expressions.STREAM_WORDS]
    assert [each for each in phrases if each.lower() not in listed] == []


def test_every_limit_is_stated():
    stated = set(re.findall(r"\d[\d,]*", PAGE.partition("| Limit | Most |")[2]))
    modules = (analysis, checker, definition_checker, loader, parser, quantity, readings, visible_names)
    modules += (calculation, figure_builder, outcomes)
    limits = {name: value for module in modules for name, value in vars(module).items() if name.startswith("MAX_")}
    del limits["MAX_SPAN"]  # given in years
    assert [name for name, value in limits.items() if f"{value:,}" not in stated] == []
