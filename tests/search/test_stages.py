"""Each stage of the search has a question that needs it."""

import pytest

from rotaproof import Among
from rotaproof.results.scope import ClaimScope
from rotaproof.rota.times import HOUR
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.decider import Decider
from rotaproof.search.implication.stages import CHEAPEST, FIRST_PASS, SECOND_PASS
from rotaproof.search.premises import Premises
from tests.support.fitting import rules_of

# For each stage: the premises, the goal, and the answer.
QUESTIONS = {
    "outline": (["whole rota: count of shifts <= 18"], "whole rota: count of shifts <= 23", "proved"),
    "natural rota": (
        ["every stretch between rests of 24h: duty <= 20181m"],
        "every stretch between rests of 24h: length <= 32859m",
        "refuted",
    ),
    "dense outline": (
        [
            "every window of 7d from midnight: duty <= 60h",
            "every shift: length <= 8h",
            "every gap between shifts: length >= 11h",
        ],
        "every window of 14d: duty <= 128h",
        "proved",
    ),
    "first fragment": (["every shift: rest after >= 1h"], "every gap between shifts: length >= 55m", "proved"),
    "other fragments": (
        ["every shift: length <= 13h", "every gap between shifts: length >= 11h"],
        "every stretch between rests of 11h: length <= 13h",
        "proved",
    ),
    "pattern": (["every duty: length <= 13h"], "whole rota: weekends worked <= 4", "refuted"),
    "one-week pattern": (["every duty: length <= 13h"], "whole rota: weekends worked <= 4", "refuted"),
    "packing": (["every duty: length <= 4h"], "every window of 21d: duty <= 267h", "refuted"),
    "rota of any minutes": (
        ["every gap between duty: length >= 59m"],
        "every gap between duty: length >= 1h",
        "refuted",
    ),
    "two shifts a day": (
        ["whole rota: count of shifts >= 28"],
        "every window of 10d from midnight: count of shifts >= 2",
        "refuted",
    ),
    "other calendars": (["whole rota: duty <= 65h"], "whole rota: duty / weeks <= 3899m", "refuted"),
    "crowded days": (["every duty: length <= 4h"], "every block of 7d from Monday: longest rest >= 241m", "refuted"),
}


def claim_after(solver, passes, premises, goal):
    """Run each named stage once, on rotas that do not repeat."""
    (rule,) = rules_of(goal).binding
    search = ClaimSearch(ClaimScope(Among()), [Premises.of(rules_of(*premises).binding, Among())], {"": rule.clauses})
    (decider,) = search.deciders
    decider._run_stages(solver, passes, decider.goals.values(), every_goal=True)
    return search.claim("")


def answer_of(claim):
    return "proved" if claim.proofs else claim.status


def test_every_stage_has_a_question():
    assert {*QUESTIONS, "rota of any hours"} == {*FIRST_PASS, *SECOND_PASS, *CHEAPEST}


@pytest.mark.parametrize("stage", QUESTIONS)
def test_a_question_is_settled_with_its_stage_and_not_without(solver, stage):
    premises, goal, answer = QUESTIONS[stage]
    passes = next(each for each in (FIRST_PASS, FIRST_PASS + SECOND_PASS, CHEAPEST) if stage in each)
    assert answer_of(claim_after(solver, passes, premises, goal)) == answer
    others = [each for each in passes if each != stage]
    assert answer_of(claim_after(solver, others, premises, goal)) == "undecided"


def test_whole_hours_are_tried_before_odd_minutes(solver):
    def is_on_the_hour(passes):
        rota = claim_after(solver, passes, ["every shift: length <= 20h"], "every shift: length <= 14h").exception
        return not any(entry.start % HOUR or entry.end % HOUR for entry in rota.entries)

    assert is_on_the_hour(FIRST_PASS)
    assert not is_on_the_hour([each for each in FIRST_PASS if each != "rota of any hours"])


def test_what_defeats_a_proof_can_be_the_witness(solver):
    premises = Premises.of(
        rules_of("every stretch between rests of 2h where rota length >= 14d: length <= 14h").binding, Among()
    )
    decider = Decider(premises, {"": Premises.of(rules_of("every long: length <= 14h").binding, Among()).clauses})
    decider._run_stages(solver, FIRST_PASS, decider.goals.values(), every_goal=True)
    assert not decider.refuted
    decider.run_first_pass(solver)
    assert decider.refuted
