"""Sentences about faults in a set of rules."""

from rotaproof.language import RuleSet
from rotaproof.phrases import counted, joined
from rotaproof.report.wording import Answer
from rotaproof.report.wording.comparisons import is_bounded
from rotaproof.report.wording.titles import rule_titles, set_name
from rotaproof.results.faults import Lint, LintFinding
from rotaproof.results.scope import ClaimScope


def answer(result: Lint) -> Answer:
    """Say whether the rules contradict each other, or whether any adds nothing."""
    kinds, rules = [finding.kind for finding in result.findings], set_name(result.rules)
    if "contradiction" in kinds:
        return Answer(f"There is a contradiction in {rules}: the rules allow no duty at all.")
    undecided = [finding for finding in result.findings if finding.kind == "undecided"]
    details = []
    if any(not finding.rule for finding in undecided):
        details.append("Time ran out before it was known whether the rules can be met together.")
    if open_rules := sum(bool(finding.rule) for finding in undecided):
        details.append(f"Time ran out before {counted(open_rules, 'rule')} could be decided.")
    if spare := kinds.count("follows") + kinds.count("never-bites"):
        return Answer(f"In {rules}, {counted(spare, 'rule adds', 'rules add')} nothing to the others.", tuple(details))
    if undecided:
        return Answer(f"Undecided: no fault has been found in {rules} so far.", tuple(details))
    clean = "The rules can be met together, and none was found to follow from the others."
    return Answer(f"No fault was found in {rules}.", (clean,))


def finding(found: LintFinding, rules: RuleSet) -> str:
    """Say what was found about one rule, or about the rules together."""
    rule = rule_titles(rules, [found.rule]) if found.rule else ""
    bounds = _bounds(found.scope)
    match found.kind:
        case "contradiction":
            return f"These rules allow no duty at all: {rule_titles(rules, found.because)}{bounds}."
        case "follows":
            return f"{rule} follows from {rule_titles(rules, found.because)}{bounds}."
        case "never-bites":
            return f"{rule} can never be broken{bounds}."
        case "only-with":
            return f"{rule} can only matter with {joined(found.because)}, which this search left out."
        case "needed" if found.witness:
            return f"{rule} is needed. The other rules allow this: {found.witness.breach.sentence}."
        case "needed":
            return f"{rule} is needed."
    if not found.rule:
        return "No rota with any duty was found to meet all the rules, and none was ruled out."
    if bounds:
        return f"{rule} is undecided: it adds nothing to the others{bounds}."
    return f"{rule} is undecided, because time ran out."


def _bounds(scope: ClaimScope | None) -> str:
    if not scope or not is_bounded(scope):
        return ""
    if scope.only and not scope.days:
        return f" for {scope.rotas}"
    return f", as far as was searched ({scope.text})"
