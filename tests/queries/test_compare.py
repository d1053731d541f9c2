from functools import cache

import pytest

from rotaproof.errors import InputError, InternalError
from rotaproof.language import load_rules, parse_rules
from rotaproof.queries.check import check
from rotaproof.queries.compare import compare
from rotaproof.results.scope import Among
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.times import DAY, HOUR, WEEK
from rotaproof.search.implication import decider
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.direction import DirectionSearch
from rotaproof.search.proving import prover
from rotaproof.search.witnesses.natural import type_of
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline

pytestmark = pytest.mark.usefixtures("verdicts_only")

CUSTOMARY = "new-deal:consecutive-days=customary"
AMENDED = "only=peak-week+long-shifts+consecutive-shifts"
compared = cache(compare)


def rules(*bodies):
    return parse_rules("format 1\n" + "".join(f"rule rule-{n}\n  {body}\n" for n, body in enumerate(bodies, 1)))


def assert_replays(result):
    for direction, allows, forbids in (
        (result.a_implies_b, result.a, result.b),
        (result.b_implies_a, result.b, result.a),
    ):
        assert bool(direction.witnesses) == (direction.status == "refuted")
        for witness in direction.witnesses:
            assert check(witness.rota, allows).verdict == "compliant"
            verdicts = {each.rule.name: each.verdict for each in check(witness.rota, forbids).people[0].rules}
            assert verdicts[witness.breaks] == "breach"


@pytest.mark.parametrize(
    ("a", "b", "needs"),
    [
        ("new-deal:consecutive-days=days-touched", CUSTOMARY, {"consecutive-days"}),
        ("new-deal:max-stretch=288h01", CUSTOMARY, {"consecutive-days"}),
        ("new-deal:breaks=separate", "new-deal", {"breaks"}),
        ("new-deal:average=riddell", "new-deal", {"average"}),
        ("new-deal:max-shift=13h59", "new-deal", {"shift-length"}),
        ("england", "england:peak-week=calendar", {"peak-week"}),
        ("england:long-shift=from-10h,only=long-shifts", "england:only=long-shifts", {"long-shifts"}),
        ("england:weekends=no-two-running", "england", {"weekends"}),
        (f"england:{AMENDED}", f"england-2016:{AMENDED}", {"peak-week", "long-shifts", "consecutive-shifts"}),
        ("wtr", "wtr:average=fixed", {"average"}),
        ("wtr:daily-rest=between-shifts", "wtr", {"daily-rest"}),
        ("wtr:weekly-rest=week", "wtr", {"weekly-rest"}),
        ("acgme:day-off=calendar", "acgme", {"day-off"}),
    ],
)
def test_stricter_is_proved_for_any_length_and_names_what_it_needs(a, b, needs):
    result = compared(a, b)
    assert (result.relation, result.a_implies_b.status) == ("stricter", "proved")
    assert set(result.a_implies_b.needs) == needs
    assert result.a_implies_b.scope.days is None
    assert_replays(result)


def test_one_minute_past_the_tipping_point_flips_the_verdict():
    result = compare("new-deal:max-stretch=288h02,only=consecutive-days", f"{CUSTOMARY},only=consecutive-days")
    assert result.a_implies_b.status == "refuted"
    assert_replays(result)


def test_the_formal_and_customary_witnesses_could_be_real_rotas():
    result = compared("new-deal", CUSTOMARY)
    assert result.relation == "incomparable"
    assert_replays(result)
    for witness in (*result.a_implies_b.witnesses, *result.b_implies_a.witnesses):
        kinds = set(map(type_of, witness.rota.entries))
        assert len(kinds) <= 3
        assert all(not each.start % HOUR and each.length in range(8 * HOUR, 13 * HOUR + 1, HOUR) for each in kinds)
        assert witness.counterpart.rule.name == "consecutive-days"


def test_the_same_question_gets_the_same_rotas():
    first, second = compared("new-deal", CUSTOMARY), compare("new-deal", CUSTOMARY)
    for ours, theirs in ((first.a_implies_b, second.a_implies_b), (first.b_implies_a, second.b_implies_a)):
        assert [each.rota for each in ours.witnesses] == [each.rota for each in theirs.witnesses]


def test_there_is_a_witness_for_each_rule_that_can_be_broken():
    broken = [witness.breaks for witness in compared("england", "england-2016").b_implies_a.witnesses]
    assert broken == ["peak-week", "long-shifts", "rest-after-nights", "consecutive-shifts"]


def test_a_witness_can_need_half_a_year():
    dated_only = "where not rota repeats: work <= 48h * weeks"
    fixed, rolling = (rules(f"every {each} {dated_only}") for each in ("block of 26w", "window of 26w from midnight"))
    (witness,) = compare(fixed, rolling).a_implies_b.witnesses
    assert witness.rota.length > 26 * WEEK


def test_a_long_witness_needs_few_empty_weeks():
    (witness,) = compare("england:only=weekends+shift-length+rest", "wtr:only=average").a_implies_b.witnesses
    assert witness.rota.length <= 30 * WEEK


def test_a_set_is_equivalent_to_itself():
    result = compare("scotland", "scotland")
    assert result.relation == "equivalent"
    assert all(finding.shared for finding in result.a_implies_b.findings)
    assert result.wider == ()


def test_leave_can_undo_a_proof():
    assert compared("new-deal:max-stretch=288h01", CUSTOMARY).wider == ("leave",)
    result = compare("new-deal:max-stretch=288h", CUSTOMARY, among=Among(leave=True))
    assert result.relation == "incomparable"
    assert Kind.LEAVE in {entry.kind for entry in result.a_implies_b.witnesses[0].rota.entries}
    assert_replays(result)


@pytest.mark.parametrize(
    ("a", "b", "could_matter"),
    [
        ("new-deal:max-stretch=288h01", CUSTOMARY, True),
        ("new-deal", CUSTOMARY, False),  # each direction has its witness already
        ("new-deal:breaks=separate", "new-deal", False),  # the proof holds with leave too
    ],
)
def test_leave_is_remarked_on_only_if_it_could_change_the_answer(a, b, could_matter):
    result = compared(a, b)
    assert ("leave" in result.wider, "leave" in result.could_matter) == (True, could_matter)


@pytest.mark.parametrize(
    ("allows", "forbids", "quoted"),
    [
        ("new-deal:only=time-off", "england:only=rest", "time-off"),
        ("scotland:only=days-in-a-row,max-run=8", "england:only=consecutive-shifts", "days-in-a-row"),
        ("scotland:only=nights", "england:only=consecutive-shifts", None),
        ("wtr:only=average", "england:only=peak-week", None),
        ("new-deal:only=average", "england:only=average", "average"),
    ],
)
def test_the_rule_quoted_as_allowing_a_witness_is_one_that_corresponds(allows, forbids, quoted):
    search = DirectionSearch(load_rules(allows).binding, load_rules(forbids).binding, Among())
    run_jobs(Deadline(60), [search.decide])
    (witness,) = search.result().witnesses
    assert (witness.counterpart and witness.counterpart.rule.name) == quoted


def test_on_call_can_undo_a_proof():
    a, b = "england:only=shift-length", "new-deal:only=shift-length"
    shifts_alone = compare(a, b)
    assert (shifts_alone.relation, shifts_alone.wider) == ("stricter", ("on-call",))
    result = compare(a, b, among=Among(on_call=True))
    assert result.a_implies_b.status == "refuted"
    assert_replays(result)


def test_witnesses_can_be_made_to_repeat():
    result = compare("new-deal", CUSTOMARY, among=Among(repeats=True))
    assert result.relation == "incomparable"
    assert all(each.witnesses[0].rota.repeats for each in (result.a_implies_b, result.b_implies_a))
    assert_replays(result)


def test_a_limit_on_each_week_limits_the_average_of_a_cycle_only():
    weekly, average = rules("every window of 168h: work <= 48h"), rules("whole rota: work / weeks <= 48h")
    assert compare(weekly, average, among=Among(repeats=True)).a_implies_b.status == "proved"
    assert compare(weekly, average).a_implies_b.status != "proved"  # a last shift can hang over the period's end


def test_a_run_that_never_ends_is_not_overlooked():
    a, b = rules("every run of duty: rest after <= 1000h"), rules("every run of duty: days <= 500")
    assert compare(a, b, among=Among(repeats=True)).a_implies_b.status == "refuted"


def test_a_hospitals_own_shifts_can_make_readings_agree():
    menu = (ShiftType("Day", 8 * HOUR, 9 * HOUR), ShiftType("Night", 21 * HOUR, 12 * HOUR))
    assert compare(CUSTOMARY, f"{CUSTOMARY}-24", among=Among(shifts=menu)).relation == "equivalent"


def test_further_witnesses_differ_in_kind():
    result = compare("england:only=peak-week+rest", "england:only=peak-week+rest,max-week=60h", witnesses=3)

    def usual_start(witness):
        starts = sorted((entry.start - 5 * HOUR) % DAY for entry in witness.rota.entries)
        return sum(starts[len(starts) // 2] >= hours * HOUR for hours in (6, 14))

    assert sorted(map(usual_start, result.a_implies_b.witnesses)) == [0, 1, 2]
    assert_replays(result)


@pytest.mark.parametrize(
    ("spec", "blamed"), [("new-deal:max-shift=0h", ("shift-length",)), ("england:max-week=0h", ("peak-week",))]
)
def test_rules_that_allow_no_duty_prove_nothing(spec, blamed):
    direction = compare(spec, spec.partition(":")[0]).a_implies_b
    assert (direction.status, direction.no_duty) == ("undecided", blamed)
    assert not any(finding.status == "proved" for finding in direction.findings)


def test_running_out_of_time_is_undecided():
    result = compare("new-deal", CUSTOMARY, timeout=0.001)
    assert (result.a_implies_b.status, result.b_implies_a.status) == ("undecided", "undecided")


def test_running_out_of_effort_is_undecided(monkeypatch):
    monkeypatch.setattr(decider, "EFFORT", 1)
    monkeypatch.setattr(decider, "_GROWTH", 1)
    assert compare("new-deal:breaks=separate", "new-deal", timeout=1).relation == "undecided"


def test_an_error_in_progress_cancels_the_search():
    def cancel(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compare("scotland", "acgme", progress=cancel)


def test_a_false_proof_that_a_witness_exposes_is_our_fault(monkeypatch):
    honest = prover.in_outline

    def credulous(solver, goal, premises, effort):
        return (
            prover.ClauseProof(()) if goal.body.slack.constant == 13 * HOUR else honest(solver, goal, premises, effort)
        )

    monkeypatch.setattr(prover, "in_outline", credulous)
    monkeypatch.setattr(ClaimSearch, "try_stock", lambda *_: None)
    with pytest.raises(InternalError, match="taken as proved"):
        compare(rules("every shift: length <= 20h"), rules("every shift: length <= 13h", "every shift: length <= 14h"))


@pytest.mark.parametrize("options", [{"witnesses": 0}, {"timeout": 0}])
def test_senseless_options_are_refused(options):
    with pytest.raises(InputError):
        compare("new-deal", "new-deal", **options)
