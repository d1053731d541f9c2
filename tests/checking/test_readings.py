"""Whether a verdict turns on a reading, against trying every combination of readings."""

import random
from itertools import product

import pytest

from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.language import load_rules, parse_rules
from rotaproof.queries.check import check
from tests.support.rotas import Features, random_rota, rota, shifts, working_rota
from tests.support.rules import random_rules

FIVE_10H_DAYS = rota(shifts(range(5), "08:00", "10h"))
TWO_WEEKENDS_RUNNING = rota(shifts((5, 12), "08:00", "10h"))


def every_combination(rules):
    """Each set of changes to the readings in force, with the rules loaded afresh under them."""
    options = [[(name, each.name) for each in owner.readings_that_count] for name, owner in rules.choices.items()]
    changes = [
        frozenset(pick for pick in picks if pick[1] != rules.choices[pick[0]].reading) for picks in product(*options)
    ]
    return {each: rules.adjusted(",".join(map("=".join, each))) for each in changes}


def is_of_readings(alternative):
    return not (alternative.options or "further on in the cycle" in alternative.condition)


def agree(rules, rotas):
    """Returns the kinds of outcome that came up."""
    combinations, seen = every_combination(rules), set()
    for person in check(rotas, rules).people:
        evaluator = Evaluator(person.rota)
        broken = {
            changes: {rule.name for rule in read.binding if not evaluator.meets(rule.clauses)}
            for changes, read in combinations.items()
        }
        complies = not broken[frozenset()]
        flipping = {changes for changes, names in broken.items() if bool(names) == complies}
        given = {frozenset(each.readings): set(each.rules) for each in person.alternatives if is_of_readings(each)}
        assert (person.verdict == "compliant", bool(given)) == (complies, bool(flipping))
        assert set(given) <= flipping
        if complies:
            assert all(names <= broken[changes] for changes, names in given.items())
            assert all(any(changes <= other for changes in given) for other in flipping)
        else:
            assert all(len(changes) == min(map(len, flipping)) for changes in given)
        seen.add((complies, bool(flipping)))
    return seen


@pytest.mark.parametrize(
    "spec",
    [
        "england:only=long-shifts+long-evenings+weekends,long-shift=from-10h",
        "new-deal:only=average+consecutive-days+breaks",
        "scotland:only=nights+rest-after-nights+weekly-rest",
    ],
)
def test_built_in_sets(spec):
    rotas = [random_rota(random.Random(seed), Features(cycles=True, leave=True)) for seed in range(120)]
    assert len(agree(load_rules(spec), rotas)) >= 3


def test_random_rules():
    rng, seen = random.Random(0), set()
    for _ in range(30):
        seen |= agree(random_rules(rng, 2), [random_rota(rng, Features(on_call=True)) for _ in range(6)])
    assert len(seen) == 4


def test_a_verdict_that_turns_on_a_reading_says_which():
    (alternative,) = check(TWO_WEEKENDS_RUNNING, "england").people[0].alternatives
    assert alternative.readings == (("weekends", "no-two-running"),)
    assert alternative.condition == "the rule forbids working two weekends in a row"
    assert alternative.rules == ("weekends",)


def test_every_reading_makes_such_a_rota_fail():
    assert check(TWO_WEEKENDS_RUNNING, "england").verdict == "compliant"
    assert check(TWO_WEEKENDS_RUNNING, "england", every_reading=True).verdict == "breach"
    assert check(working_rota(8), "england", every_reading=True).verdict == "compliant"


def test_no_reading_mends_two_rules_that_need_opposite_readings_of_one_term():
    rules = parse_rules("""
        term long
          reading over: shift where length > 10h
          reading from: shift where length >= 10h
        rule few
          whole rota: count of long <= 4
        rule some
          whole rota: count of long >= 1
    """)
    person = check(FIVE_10H_DAYS, rules).people[0]
    assert (person.verdict, person.alternatives) == ("breach", ())


def test_advice_takes_no_part():
    rules = parse_rules("advice short\n reading a every shift: length <= 13h\n reading b every shift: length <= 8h")
    assert check(FIVE_10H_DAYS, rules, every_reading=True).verdict == "compliant"


def test_readings_that_cannot_interact_are_not_multiplied_out():
    rule = "rule r{0}\n reading a every shift: length <= 9h\n reading b every shift: length <= 1{0}h\n"
    (mend,) = check(FIVE_10H_DAYS, parse_rules("".join(map(rule.format, range(60))))).people[0].alternatives
    assert len(mend.readings) == 60


def test_too_many_that_do_interact_are_refused():
    term = "term t{0}\n reading a: shift\n reading b: on-call\n"
    rule = "rule r{0}\n whole rota: count of t{0} + count of t{1} <= 5\n"
    text = "".join([*map(term.format, range(17)), *map(rule.format, range(16), range(1, 17))])
    with pytest.raises(InputError, match="combine in more than 20,000 ways"):
        check(FIVE_10H_DAYS, parse_rules(text))
