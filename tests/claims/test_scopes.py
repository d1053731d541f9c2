"""Answers that would be wider than their evidence if an assumption were dropped, or "not refuted" were "true"."""

from dataclasses import replace

import pytest

from rotaproof import Among, check, compare, lint, parse_rules, tipping_point, worst
from rotaproof.cli.status import ExitStatus, status_of_claims
from rotaproof.report.wording import comparisons, extremes, faults, rankings
from rotaproof.results.claims import Claim, Evidence, all_hold
from rotaproof.rota.times import HOUR, WEEK
from rotaproof.search.implication import decider
from rotaproof.search.implication.direction import DirectionSearch
from tests.support.claims import ANY, BOUNDS, DATED
from tests.support.rotas import rota

pytestmark = pytest.mark.usefixtures("verdicts_only")

CYCLES = ANY.narrowed_to("repeating")


def rules(*clauses, limits=""):
    return parse_rules(limits + "".join(f"\nrule rule-{n} {clause}" for n, clause in enumerate(clauses, 1)))


@pytest.mark.parametrize(
    ("scopes", "status", "scope", "exit_status"),
    [
        ((DATED, CYCLES), "proved", ANY, ExitStatus.YES),
        ((DATED,), "bounded", DATED, ExitStatus.UNDECIDED),
        ((BOUNDS, CYCLES), "bounded", CYCLES, ExitStatus.UNDECIDED),
        ((BOUNDS, replace(BOUNDS, only="repeating")), "bounded", replace(BOUNDS, only=None), ExitStatus.UNDECIDED),
        ((BOUNDS, replace(BOUNDS, only="repeating", shifts_a_day=2)), "bounded", BOUNDS, ExitStatus.UNDECIDED),
        ((), "undecided", ANY, ExitStatus.UNDECIDED),
    ],
)
def test_a_claim_is_as_wide_as_its_proofs(scopes, status, scope, exit_status):
    claim, whole = (Claim(ANY, tuple(map(Evidence, each))) for each in (scopes, (DATED, CYCLES)))
    for each in (claim, all_hold(ANY, [whole, claim])):
        assert (each.status, each.scope, status_of_claims([whole, each])) == (status, scope, exit_status)
    assert status_of_claims([claim, Claim(ANY, exception=rota())]) == ExitStatus.NO


def test_claims_about_different_kinds_of_rota_add_up_to_nothing():
    assert all_hold(ANY, [Claim(ANY, (Evidence(scope),)) for scope in (DATED, CYCLES)]).status == "undecided"


def test_every_rota_includes_those_that_repeat():
    lax = rules("every shift where not rota repeats: length <= 10h")
    direction = compare(lax, rules("every shift: length <= 12h")).a_implies_b
    assert direction.status == "refuted"
    assert direction.witnesses[0].rota.repeats
    assert (
        worst("rule-1", rules("every shift: length <= 14h", "every shift where not rota repeats: length <= 9h")).value
        == 14 * HOUR
    )


def test_a_stretch_that_ends_is_not_the_only_kind():
    ending = rules("every stretch between rests of 24h where rest after >= 1m: length <= 100h")
    direction = compare(ending, rules("every stretch between rests of 24h: length <= 100h")).a_implies_b
    assert direction.witnesses[0].rota.repeats


def test_a_proof_for_one_kind_of_rota_says_which(monkeypatch):
    honest = decider.Decider._try

    def dated_only(self, *arguments):
        return self.premises.among.repeats or honest(self, *arguments)

    monkeypatch.setattr(decider.Decider, "_try", dated_only)
    monkeypatch.setattr(decider.Decider, "_search_everything", lambda *_: False)
    short, long = rules("every shift: length <= 8h"), rules("every shift: length <= 9h")
    result, most = (
        compare(short, long),
        worst("rule-1", rules("every stretch between rests of 1h: length <= 8h"), of=long),
    )
    assert (result.a_implies_b.status, result.a_implies_b.scope.kinds) == ("bounded", ("dated",))
    assert (most.status, most.bound, most.scope.kinds) == ("best-found", 8 * HOUR, ("dated",))
    for headline in (comparisons.answer(result).text, extremes.answer(most).text):
        assert "rotas that do not repeat" in headline
    assert lint(rules("every shift: length <= 8h", "every shift: length <= 9h")).verdict == "undecided"


def test_rules_that_only_arithmetic_shows_to_clash():
    clash = rules("whole rota: count of shifts >= 5", "every shift: length >= 6h", "whole rota: work <= 29h59")
    (finding,) = lint(clash).findings
    assert (finding.kind, len(finding.because)) == ("contradiction", 3)


def test_rules_are_not_clean_until_a_rota_meets_them_all(monkeypatch):
    monkeypatch.setattr("rotaproof.search.implication.vacuity.Vacuity.run", lambda *_: None)
    result = lint(rules("every shift: length <= 5h", "every shift: length >= 6h"))
    assert [finding.kind for finding in result.findings] == ["undecided", "needed", "needed"]
    assert result.verdict == "undecided"
    assert "whether the rules can be met together" in faults.answer(result).text


def test_lint_sets_up_no_search_once_time_is_up(monkeypatch):
    monkeypatch.setattr(DirectionSearch, "__init__", lambda *_: pytest.fail("a search was set up"))
    result = lint(rules(*(f"every shift: length <= {hours}h" for hours in range(8, 40))), timeout=1e-9)
    assert {finding.kind for finding in result.findings} == {"undecided"}


@pytest.mark.parametrize(
    ("clause", "guard"),
    [
        ("every window of 3w or whole rota if shorter: work <= 1h", "in rotas of 3 weeks or more"),
        ("every shift where rota length < 10d: length <= 1h", "in rotas of under 10 days"),
        ("every shift where rota repeats: length <= 1h", "in rotas that repeat"),
        ("every shift where starts on Friday: length <= 1h", "where the rule's condition holds"),
        (
            "every run of shift where count == 2: duty <= 1h",
            "where the rule's condition holds (exactly 2 shifts in a row)",
        ),
    ],
)
def test_the_worst_of_one_clause_names_its_guard(clause, guard):
    result = worst("rule-1", rules("every window of 168h: work <= 40h"), of=rules(clause), timeout=1e-9)
    assert result.scope.guard == guard
    assert guard in extremes.answer(result).headline
    assert guard in extremes.answer(replace(result, status="optimal", value=60)).headline


def test_days_in_a_row_are_those_of_shifts_even_beside_on_call():
    result = worst(
        "days", rules("every run of shift: days <= 3", "every run of duty: days <= 6"), among=Among(on_call=True)
    )
    assert (result.status, result.value) == ("optimal", 3)


@pytest.mark.parametrize("figure", ["1000000 * length", "length * 100000 * 50"])
def test_a_large_figure_still_has_an_end(figure):
    result = worst("rule-1", rules("every shift: length <= 24h"), of=rules(f"every shift: {figure} <= 1h"))
    assert (result.status, result.value > 10**9) == ("optimal", True)
    assert "endless" not in extremes.answer(result).headline


def test_a_total_is_broken_by_a_rota_long_enough():
    weekly = "every window of 168h: work <= 30h"
    (witness,) = compare(rules(weekly), rules(weekly, "whole rota: work <= 2500h")).a_implies_b.witnesses
    assert witness.rota.length > 83 * WEEK


BAND = rules("every shift: length >= shortest and length <= shortest + 2h", limits="let shortest = 4h")


def test_a_limit_that_works_only_within_a_range_has_a_tipping_point():
    result = tipping_point(BAND, rules("every shift: length >= 10h and length <= 13h"), "shortest")
    assert (result.status, result.value, result.beyond, result.one_way) == ("found", 10 * HOUR, 10 * HOUR - 1, False)
    assert "may change at other values" in rankings.tipping_answer(result).text


def test_values_that_were_not_tried_are_not_ruled_out(monkeypatch):
    monkeypatch.setattr("rotaproof.search.implication.tipping._MOST_VALUES", 10)
    narrow = rules("every shift: length >= 10h07 and length <= 12h07")
    result = tipping_point(BAND, narrow, "shortest")
    assert (result.status, result.alike > 5) == ("undecided", True)
    assert check(result.fails.witnesses[0].rota, narrow).verdict == "breach"
    assert compare(BAND.adjusted("shortest=10h07"), narrow).relation == "equivalent"


@pytest.mark.parametrize(
    ("clause", "one_way"),
    [
        ("every shift: length <= x and rest after >= 24h - x", True),
        ("whole rota: work / weeks <= 5 * x", True),
        ("every shift where length >= x: rest after >= 24h - x", True),
        ("every shift where length <= x: length <= x + 1h", False),
        ("every shift: length <= max(x, 3h)", False),
        ("every shift: length <= max(0h, bent)\nterm bent: (x - 5h)", False),
        ("every window of x: work <= 3h", False),
    ],
)
def test_which_limits_work_one_way(clause, one_way):
    assert tipping_point(rules(clause, limits="let x = 8h"), BAND, "x", timeout=1e-9).one_way == one_way


@pytest.mark.parametrize(
    ("premise", "goal", "status"),
    [
        ("every shift as worked: length <= 12h", "every shift as worked: length <= 13h", "proved"),
        ("every shift as worked: length <= 12h", "every duty: length <= 13h", "refuted"),
        ("every gap between shifts: length >= 11h", "every gap between shifts as worked: length >= 11h", "refuted"),
        ("every shift: length <= 12h", "every shift as worked: length <= 13h", "refuted"),
        ("every window of 7d as worked: duty <= 40h", "every window of 7d: duty <= 41h", "refuted"),
        ("every window of 7d as worked: duty <= 40h", "every window of 14d: work <= 80h", "proved"),
        ("every window of 7d: work <= 40h", "every window of 14d as worked: duty <= 80h", "proved"),
        ("every block of 7d as worked: work >= 10h", "every block of 7d: work >= 10h", "refuted"),
        ("every block of 7d as worked: work <= 10h", "every block of 7d: work <= 10h", "proved"),
    ],
)
def test_a_rota_as_worked_is_not_the_rota_as_rostered(premise, goal, status):
    a, b = (rules(each, limits="format 2") for each in (premise, goal))
    assert compare(a, b, among=Among(on_call=True), timeout=20).a_implies_b.status == status


def test_the_worst_of_a_figure_as_worked_is_measured_as_worked():
    result = worst("rule-1", rules("every shift as worked: length <= 12h"), among=Among(on_call=True), timeout=20)
    assert (result.status, result.value) == ("optimal", 12 * HOUR)
