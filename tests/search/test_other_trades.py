"""Questions unlike those of the built-in rules: long windows, limits that interlock, many short shifts, and totals."""

import re

import pytest

from rotaproof import Among, check, parse_rules, worst
from rotaproof.report.wording.explanations import why_no_further
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.implication.direction import DirectionSearch

pytestmark = pytest.mark.usefixtures("verdicts_only")

SPELLS = ("every shift: length <= 2h", "every gap between shifts: length >= 30m")


def rules(*clauses):
    return parse_rules("".join(f"rule rule-{n} {clause}\n" for n, clause in enumerate(clauses, 1)))


@pytest.mark.parametrize(
    ("clauses", "within", "hours", "working"),
    [
        (SPELLS, DAY, 19.5, "So 24 hours can hold at most 19h30: 9 of 2h and 1h30 of another, with 30m between"),
        (
            (*SPELLS, "every stretch between rests of 12h: length <= 10h"),
            2 * DAY,
            20,
            "So 48 hours can hold at most 20h",
        ),
        (
            ("every window of 168h: work <= 50h",),
            21 * DAY,
            150,
            "So it holds at most 3 \N{MULTIPLICATION SIGN} 50h = 150h.",
        ),
        (
            ("every window of 3d from midnight: work <= 30h", "every window of 7d from midnight: work <= 55h"),
            10 * DAY,
            97,
            "So it holds at most 55h + 30h + 12h = 97h.",
        ),
        ((*SPELLS, "every block of 7d from Monday: work <= 20h"), 36 * HOUR, 29, "So 36 hours can hold at most 29h"),
    ],
)
def test_the_worst_is_settled_by_sums_that_a_reader_can_check(clauses, within, hours, working):
    result = worst("duty", rules(*clauses), within=within)
    assert (result.status, result.value) == ("optimal", hours * HOUR)
    assert check(result.rota, rules(*clauses)).verdict == "compliant"
    assert working in " ".join(why_no_further(result))


@pytest.mark.parametrize(
    ("premises", "goal", "lemma"),
    [
        (["every block of 7d from Monday: free days >= 2"], "free days >= 2 * weeks - 4", "side-by-side"),
        (
            ["every window of 3w from Monday: weekends worked <= 1"],
            "weekends worked <= round up(weekends / 3)",
            "tiling",
        ),
        (["every shift: length >= 6h", "whole rota: work <= 600h"], "count of shifts <= 100", "shift-totals"),
        (SPELLS, "work <= 135h * weeks + 137h", "spacing"),
    ],
)
def test_a_total_follows_and_its_queries_name_each_lemma_and_rule(solver, premises, goal, lemma):
    search = DirectionSearch(rules(*premises).binding, rules(f"whole rota: {goal}").binding, Among())
    search.decide(solver)
    search.settle_rules(solver)
    direction = search.result(smtlib=True)
    assert (direction.status, direction.scope.kinds) == ("proved", ("dated", "repeating"))
    names = set(re.findall(r":named (\S+)\.\d+\)", direction.queries[0].text))
    assert any(f"lemma.{lemma}" in name for name in names)
    assert all(name == "breach" or name.startswith(("lemma.", "rule.rule-")) for name in names)
