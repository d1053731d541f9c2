"""The report of `lint`: faults in a set of rules."""

from collections.abc import Iterator

from rotaproof.report.blocks import Block, Bullets, Fold, Paragraph, Section, Style
from rotaproof.report.content.parts import SavedRotas, headline, saved_as
from rotaproof.report.wording import comparisons, faults
from rotaproof.report.wording.explanations import why_at_fault
from rotaproof.report.wording.titles import changes_made
from rotaproof.results.faults import Lint

_STYLES: dict[str, Style] = {"clean": "good", "findings": "bad", "undecided": "undecided"}
# The title of each section, and the kinds of finding in it.
_SECTIONS = {
    "Contradictions": ("contradiction",),
    "Rules that add nothing": ("follows", "never-bites"),
    "Undecided": ("undecided",),
    "Rules that are needed": ("needed",),
    "Rules that this search could not test": ("only-with",),
}


def lint_blocks(result: Lint, saved: SavedRotas | None = None) -> Iterator[Block]:
    """Yield the report on whether a set's rules contradict each other, or add nothing."""
    yield headline(faults.answer(result), _STYLES[result.verdict], Paragraph(changes_made(result.rules)))
    for title, kinds in _SECTIONS.items():
        yield Section(title, _findings(result, kinds, saved or {}))
    if sum(finding.kind == "follows" for finding in result.findings) > 1:
        yield Paragraph("Two rules can each follow from the other, so drop one at a time and check the rules again.")
    scopes = [
        finding.scope for finding in result.findings if finding.scope and not comparisons.is_bounded(finding.scope)
    ]
    for sentence in dict.fromkeys(map(comparisons.scope, scopes)):
        yield Paragraph(sentence, "soft")


def _findings(result: Lint, kinds: tuple[str, ...], saved: SavedRotas) -> Iterator[Block]:
    for finding in result.findings:
        if finding.kind in kinds:
            yield Bullets([faults.finding(finding, result.rules)])
            yield Fold("Why", [Bullets(why_at_fault(finding, result.rules))], option="explain")
            if finding.witness:
                yield from saved_as(saved.get(finding.witness.rota))
