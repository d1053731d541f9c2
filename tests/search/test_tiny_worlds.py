"""Verdicts against a full enumeration: every week that can be made of an early, a long night and a day off."""

import random
from functools import cache
from itertools import permutations, product

import pytest

from rotaproof.evaluation import Evaluator
from rotaproof.language import parse_rules
from rotaproof.queries.worst import worst
from rotaproof.results.scope import Among
from rotaproof.rota import ShiftType
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.implication.direction import DirectionSearch
from tests.support.rotas import MONDAY, rota

pytestmark = pytest.mark.usefixtures("verdicts_only")

MENU = (ShiftType("Early", 8 * HOUR, 8 * HOUR), ShiftType("Night", 20 * HOUR, 11 * HOUR))
# Each breach of these fits in a week, so what holds of every week holds of every rota.
TEXT = """format 1
term night: shift where time within 23:00 to 06:00 >= 3h
rule two-days  every run of duty: days <= 2
rule three-days  every run of duty: days <= 3
rule touched  every run of duty by days touched: days <= 3
rule one-night  every run of night: count <= 1
rule after-nights  every run of night: rest after >= 24h
rule after-a-night  every night: rest after >= 24h
rule rest  every gap between shifts: length >= 11h
rule long-rest  every gap between shifts: length >= 14h
rule stretch  every stretch between rests of 24h: length <= 56h
rule rolling  every window of 48h: work <= 22h
rule calendar  every window of 2d from midnight: work <= 22h
rule three-day-total  every window of 72h: work <= 30h
rule short  every shift: length <= 10h
"""
RULES = {rule.name: rule for rule in parse_rules(TEXT).rules}


@cache
def weeks():
    """Each rota, and the rules that it meets."""
    found = []
    for week in product((None, *MENU), repeat=6):
        each = rota([shift.on(MONDAY // DAY + day) for day, shift in enumerate(week) if shift], days=7)
        evaluator = Evaluator(each)
        found.append((each, {name for name, rule in RULES.items() if evaluator.meets(rule.clauses)}))
    return found


def follows(premises, goal):
    return all(goal in met for _, met in weeks() if met >= set(premises))


@cache
def questions(count):
    """As many that hold as that do not."""
    pairs = [((premise,), goal) for premise, goal in permutations(RULES, 2)]
    triples = [((a, b), goal) for a, b, goal in permutations(RULES, 3) if a < b]
    joint = [(ab, goal) for ab, goal in triples if follows(ab, goal) and not any(follows([x], goal) for x in ab)]
    holding = [*(pair for pair in pairs if follows(*pair)), *joint]
    failing = [each for each in (*pairs, *triples[::7]) if not follows(*each)]
    rng = random.Random(5)
    return [*rng.sample(holding, count), *rng.sample(failing, count)]


def direction(solver, premises, goal, among):
    search = DirectionSearch([RULES[name] for name in premises], [RULES[goal]], among)
    search.decide(solver)
    return search.result()


@pytest.mark.parametrize("number", range(40))
def test_verdicts_over_a_menu_match_the_enumeration(solver, number):
    premises, goal = questions(20)[number]
    result = direction(solver, premises, goal, Among(shifts=MENU))
    assert result.status == ("proved" if follows(premises, goal) else "refuted"), (premises, goal)
    assert all(entry.label in ("Early", "Night") for witness in result.witnesses for entry in witness.rota.entries)


@pytest.mark.parametrize("number", range(12, 24))
def test_what_fails_over_a_menu_fails_at_any_times(solver, number):
    premises, goal = questions(12)[number]
    assert direction(solver, premises, goal, Among()).status == "refuted", (premises, goal)


@pytest.mark.parametrize("only", ["rest+two-days", "stretch", "one-night+touched", "rolling"])
def test_the_worst_matches_the_enumeration(only):
    def most_in_three_days(each):
        edges = [entry.start for entry in each.entries]
        return max(
            (sum(max(0, min(e.end, at + 3 * DAY) - max(e.start, at)) for e in each.entries) for at in edges), default=0
        )

    expected = max(most_in_three_days(each) for each, met in weeks() if met >= set(only.split("+")))
    result = worst("duty", parse_rules(TEXT).adjusted(f"only={only}"), within=3 * DAY, among=Among(shifts=MENU))
    assert (result.status, result.value) == ("optimal", expected)
