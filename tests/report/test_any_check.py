"""Whatever the rotas and the rules, the reports leave no breach out."""

import json
import random
from dataclasses import replace

import pytest

from rotaproof import check, load_rules
from rotaproof.language import built_in_names
from rotaproof.report.content.rotas.check import check_blocks
from rotaproof.report.json.check import check_json
from rotaproof.report.json.parts import dumps
from rotaproof.report.text.renderer import TextRenderer
from rotaproof.report.text.terminal import Terminal
from tests.support.rotas import random_rota
from tests.support.rules import random_rules


def text_of(result, width, everything):
    renderer = TextRenderer(Terminal(width), {"all"} if everything else ())
    return " ".join("".join(renderer.render(check_blocks(result))).split())


@pytest.mark.parametrize("seed", range(40))
def test_every_breach_is_in_the_text_and_in_the_json(seed):
    rng = random.Random(seed)
    rules = random_rules(rng, 3) if seed % 2 else load_rules(rng.choice(built_in_names()))
    rotas = [replace(random_rota(rng), person=f"Doctor {name}") for name in "ABC"[: rng.randint(1, 3)]]
    result = check(rotas, rules, every_reading=rng.random() < 0.3)
    messages = [breach.message for person in result.people for each in person.rules for breach in each.breaches]

    in_full, in_brief = (text_of(result, rng.choice((40, 100)), everything) for everything in (True, False))
    assert all(message in in_full for message in messages)
    for person in result.people:
        assert all(each.breaches[0].message in in_brief for each in person.rules if each.verdict == "breach")

    people = json.loads(dumps(check_json(result)))["people"]
    assert [breach["message"] for each in people for rule in each["rules"] for breach in rule["breaches"]] == messages
