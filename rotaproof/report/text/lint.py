"""Faults in a set of rules."""

from rotaproof.report import wording
from rotaproof.report.json.parts import Files
from rotaproof.report.text.compare import write_explanation
from rotaproof.report.text.page import Page, Style
from rotaproof.results.faults import Lint

_GROUPS: tuple[tuple[tuple[str, ...], Style], ...] = (
    (("contradiction", "follows", "never-bites"), "bad"),
    (("undecided",), "caution"),
    (("needed",), ""),
    (("only-with",), "dim"),
)


def write_lint(page: Page, result: Lint, files: Files, *, explain: bool = False) -> None:
    page.say(wording.lint(result), "bold")
    for kinds, style in _GROUPS:
        page.gap()
        for finding in result.findings:
            if finding.kind in kinds:
                page.say(wording.lint_finding(finding, result.rules), style, indent=2, hang=2)
                write_explanation(page, "Why:", finding.claim if explain else None)
                if finding.witness and finding.witness.rota in files:
                    page.verbatim(f"Saved as {files[finding.witness.rota]}", indent=4)
    page.gap()
    scopes = [finding.scope for finding in result.findings if finding.scope]
    for line in dict.fromkeys(wording.scope(scope) for scope in scopes if not wording.is_bounded(scope)):
        page.say(line, "dim", hang=2)
    if sum(finding.kind == "follows" for finding in result.findings) > 1:
        page.say("Two rules can each follow from the other, so drop one at a time and run lint again.", hang=2)
