"""The table with which a comparison opens, and what is said of the department that it was made in."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from rotaproof.phrases import counted

if TYPE_CHECKING:
    from rotaproof.results.claims import Status
    from rotaproof.results.comparing import Comparison, Direction, Finding, Staffing, Witness
    from rotaproof.results.planning import Generation

DIFFERENCES = ("Side", "Can the other side break it?", "Rule")
_IN_ORDER = ("refuted", "undecided", "bounded", "proved")


class DifferenceRow(NamedTuple):
    side: str
    answer: str
    title: str
    status: Status
    witness: Witness | None


def differences(result: Comparison) -> list[DifferenceRow]:
    """A line for each rule that the other side does not share. Those that can be broken come first."""
    rows = []
    for side, rules, direction in (("B", result.b, result.a_implies_b), ("A", result.a, result.b_implies_a)):
        titles = {rule.name: rule.heading for rule in rules.rules}
        for each in () if direction.no_duty or direction.understaffed else direction.findings:
            witness = next((found for found in direction.witnesses if found.breaks == each.rule), None)
            if not each.shared:
                rows.append(
                    DifferenceRow(side, _answer(each, witness, direction), titles[each.rule], each.status, witness)
                )
    return sorted(rows, key=lambda row: _IN_ORDER.index(row.status))


def _answer(finding: Finding, witness: Witness | None, direction: Direction) -> str:
    if witness:
        return f"yes, in a {witness.grade} rota"
    if finding.status == "proved":
        return "no" if finding.needs else "no: it does not arise"
    if finding.status == "bounded":
        return "not in a staffed rota" if direction.scope.doctors else "not as far as was searched"
    return "not settled"


def doctors(staffing: Staffing | None) -> str:
    """The fewest that each side needs, if that was asked."""
    if not staffing or not staffing.fewest:
        return ""
    a, b = map(_needs, "AB", staffing.fewest)
    return f"To cover the demand, {a}, and {b}."


def _needs(side: str, found: Generation) -> str:
    number = counted(found.weeks, "doctor")
    return {
        "optimal": f"{side} needs {number}",
        "found": f"{side} needs at most {number} (fewer were not ruled out in the time given)",
        "impossible": f"{side} has no rolling rota with up to {number}",
        "undecided": f"{side} needs at least {number} (no rota was found in the time given)",
    }[found.status]
