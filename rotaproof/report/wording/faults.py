"""What is said of faults in a set of rules."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rotaproof.phrases import counted, joined
from rotaproof.report.wording.titles import titled

if TYPE_CHECKING:
    from rotaproof.language import RuleSet
    from rotaproof.results.faults import Lint, LintFinding
    from rotaproof.results.scope import ClaimScope


def lint(result: Lint) -> str:
    kinds, name = [each.kind for each in result.findings], result.rules.in_a_sentence
    if "contradiction" in kinds:
        return f"There is a contradiction in {name}: the rules allow no duty at all."
    open_rules = sum(each.kind == "undecided" and bool(each.rule) for each in result.findings)
    undecided = f" Undecided in the time given: {counted(open_rules, 'rule')}." if open_rules else ""
    if any(each.kind == "undecided" and not each.rule for each in result.findings):
        also = f", and {counted(open_rules, 'rule')}" * bool(open_rules)
        undecided = f" Undecided in the time given: whether the rules can be met together{also}."
    if spare := kinds.count("follows") + kinds.count("never-bites"):
        return f"In {name}, {counted(spare, 'rule adds', 'rules add')} nothing to the others.{undecided}"
    if undecided:
        return f"No fault has been found in {name} so far.{undecided}"
    return f"No fault in {name}: the rules can be met together, and none was found to follow from the others."


def lint_finding(found: LintFinding, rules: RuleSet) -> str:
    rule = found.rule and f"{titled(rules, [found.rule])} ({found.rule})"
    because = joined(found.because) if found.kind == "only-with" else titled(rules, found.because)
    bounded = f", as far as was searched ({found.scope.text})" if found.scope and is_bounded(found.scope) else ""
    if found.scope and found.scope.only and not found.scope.days:
        bounded = f" for {found.scope.rotas}"
    if found.kind == "contradiction":
        return f"These rules allow no duty at all: {because}{bounded}."
    if found.kind == "follows":
        return f"{rule} follows from {because}{bounded}."
    if found.kind == "never-bites":
        return f"{rule} can never be broken{bounded}."
    if found.kind == "only-with":
        return f"{rule} can only matter with {because}, which this search left out."
    if found.kind == "needed":
        example = f" The others allow this: {found.witness.breach.sentence}." if found.witness else ""
        return f"{rule} is needed.{example}"
    if not found.rule:
        return "No rota with any duty was found to meet all the rules, and none was ruled out."
    if bounded:
        return f"{rule} is undecided: it adds nothing to the others{bounded}."
    return f"{rule} is undecided in the time given."


def is_bounded(of: ClaimScope) -> bool:
    return of.days is not None or of.shifts_a_day is not None or of.only is not None
