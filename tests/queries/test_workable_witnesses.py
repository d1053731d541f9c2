"""The witnesses that are shown, once a direction is settled."""

import pytest

from rotaproof import Among, check, compare, parse_rules, worst
from rotaproof.report.html import render, witness_pictures
from rotaproof.report.wording.extremes import workable_extreme
from rotaproof.report.wording.witnesses import grade
from rotaproof.rota.times import HOUR
from rotaproof.search.implication.witness_choice import Examples
from rotaproof.solver.deadline import OutOfTimeError

LONG = "england:only=long-shifts+peak-week+rest"
SHORT, LOOSE = "new-deal:only=shift-length,max-shift=13h", "new-deal:only=shift-length"


def rules(*bodies):
    return parse_rules("format 1\n" + "".join(f"rule rule-{n}\n  {body}\n" for n, body in enumerate(bodies, 1)))


def broken(rota, spec):
    return [each.rule.name for each in check(rota, spec).people[0].rules if each.verdict == "breach"]


def test_each_clause_that_changes_gets_a_workable_witness_that_breaks_nothing_else():
    looser = f"{LONG},max-long=5,max-week=80h"
    found = compare(LONG, looser).b_implies_a
    assert [each.breaks for each in found.witnesses] == ["peak-week", "long-shifts"]
    assert found.witnesses[1].breach.figure.text == "5 long shifts in a row"
    (more,) = found.more_witnesses
    assert more.breach.figure.text.endswith("off after 4 or more long shifts in a row")
    for each in found.all_witnesses:
        assert (each.grade, broken(each.rota, looser), broken(each.rota, LONG)) == ("workable", [], [each.breaks])


def test_the_smallest_witness_can_still_be_had():
    (small,), (usual,) = (compare(LOOSE, SHORT, smallest=each).a_implies_b.witnesses for each in (True, False))
    assert (len(small.rota.entries), small.grade, usual.grade) == (1, "contrived", "workable")
    assert compare(LOOSE, SHORT).a_implies_b.witnesses[0].rota == usual.rota


def test_a_difference_that_needs_odd_shifts_is_proved_to():
    (witness,) = compare(rules("every shift: length >= 1h"), rules("every shift: length >= 4h")).a_implies_b.witnesses
    assert witness.grade == "contrived"
    assert grade(witness).endswith("Proved: no workable rota of any length has this breach.")


@pytest.mark.thorough
def test_what_is_ruled_out_only_for_some_menus_says_which():
    part_time = rules("whole rota: work / weeks <= 4h")
    (witness,) = compare(part_time, rules("every run of duty: days <= 1")).a_implies_b.witnesses
    assert witness.no_workable and all(scope.days and scope.among.shifts for scope in witness.no_workable)
    assert "made from 09:00-17:00" in grade(witness) and "Proved" not in grade(witness)


def test_running_out_of_time_for_a_better_witness_costs_no_verdict_and_rules_nothing_out(monkeypatch):
    def late(*_, **__):
        raise OutOfTimeError

    monkeypatch.setattr(Examples, "_polish_each", late)
    result = compare(rules("every shift: length >= 1h"), rules("every shift: length >= 4h"))
    assert result.relation == "looser"
    assert grade(result.a_implies_b.witnesses[0]).endswith("A workable one has not been ruled out.")


@pytest.mark.thorough
def test_further_witnesses_are_workable_too():
    found = compare("england:only=peak-week+rest", "england:only=peak-week+rest,max-week=60h", witnesses=3)
    assert [each.grade for each in found.a_implies_b.witnesses] == ["workable"] * 3


@pytest.mark.thorough
def test_a_workable_witness_can_hold_on_call():
    only = "england:only=on-call-frequency"
    (witness,) = compare(f"{only},max-on-calls=4", only, among=Among(on_call=True)).a_implies_b.witnesses
    assert witness.grade == "workable"


def test_the_workable_extreme_stands_beside_the_true_one():
    spec = "new-deal:only=shift-length+time-off"
    result = worst("duty", spec, within=14 * HOUR)
    assert (result.value, result.workable.value, result.workable.is_furthest) == (14 * HOUR, 13 * HOUR, True)
    assert broken(result.workable.rota, spec) == []
    assert [stem for stem, _ in witness_pictures(result)] == ["worst-duty-within-14h", "worst-workable-duty-within-14h"]
    assert "The most in a workable rota: 13h of duty in 14h. Proved" in render(result)


@pytest.mark.thorough
def test_a_workable_extreme_is_not_called_the_furthest_without_a_proof():
    result = worst(
        "duty", rules("every shift: length <= 9h15", "every gap between shifts: length >= 11h"), within=10 * HOUR
    )
    assert (result.workable.value, result.workable.is_furthest) == (9 * HOUR, False)
    assert "has not been ruled out" in workable_extreme(result)
