"""The report of `compare`: the verdict, what each side allows that the other forbids, and then examples."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

from rotaproof.messages import ByMedium, Message
from rotaproof.phrases import capitalised, counted, in_a_sentence, joined
from rotaproof.report.blocks import Block, Bullets, Code, Fold, Headline, Hint, Paragraph, Section, Style, on_page
from rotaproof.report.content.definitions import side_by_side
from rotaproof.report.content.parts import SavedRotas, cover_asked_for, headline
from rotaproof.report.content.rules import examples
from rotaproof.report.content.sources import with_short_names
from rotaproof.report.wording import comparisons
from rotaproof.report.wording.titles import Side, introductions, sides
from rotaproof.results.comparing import Comparison
from rotaproof.results.impact import ChangedFigures, ChangedVerdict, Impact


def comparison_blocks(result: Comparison, saved: SavedRotas | None = None, wider_command: str = "") -> Iterator[Block]:
    """Yield the report on two sets of rules. `wider_command` would also search what this comparison left out.

    The report on a draft stops at the first thing that is not known yet.
    """
    saved = saved or {}
    a, b = sides(result.a, result.b)
    if result.is_provisional:
        yield from _half_an_answer(result, a, b)
        return
    yield headline(comparisons.answer(result), _style(result), *_lede(result))
    if result.impact:
        yield Section("What this means for your rotas", _impact(result.impact, a, b))
    if not result.staffing or result.staffing.weeks:
        both_ways = [(result.a_implies_b, a, b), (result.b_implies_a, b, a)]
        both_ways.sort(key=lambda way: way[0].status != "refuted")
        for direction, given, asked in both_ways:
            title = f"Allowed by {given.name}, forbidden by {asked.name}"
            if direction.status != "refuted":
                title = f"Is anything allowed by {given.name} but forbidden by {asked.name}?"
            yield Section(title, examples.direction_findings(direction, given, asked))
            if direction.pending == "rules":
                return
        directions = [direction for direction, _, _ in both_ways]
        if shared := sum(finding.shared for finding in result.a_implies_b.findings):
            yield Paragraph(f"{counted(shared, 'rule is', 'rules are')} the same on both sides.", "soft")
        yield from examples.scopes(directions)
        yield Section("Examples", (block for way in both_ways for block in examples.examples(*way, saved)))
        if any(direction.pending for direction in directions):
            return
        yield examples.proof_fold(block for way in both_ways for block in examples.proofs(*way))
        yield from examples.about_examples(directions, saved, sum(bool(each.witnesses) for each in directions))
    if result.staffing:
        yield cover_asked_for(result.staffing.demand)
    yield on_page(side_by_side(a, b))
    if result.could_matter and wider_command:
        yield Hint(f"To include {joined(result.could_matter)}, run:")
        yield Code(wider_command)


def _half_an_answer(result: Comparison, a: Side, b: Side) -> Iterator[Block]:
    """Yield what is known while one direction is settled and the other is still being searched."""
    for direction, given, asked in ((result.a_implies_b, a, b), (result.b_implies_a, b, a)):
        if direction.status != "undecided":
            lede = [Paragraph(comparisons.direction(direction, given, asked)), *examples.scopes([direction])]
            lede += map(Paragraph, introductions(a, b))
            yield Headline("So far, only half of the answer is known.", "undecided", lede)


def _style(result: Comparison) -> Style:
    directions = (result.a_implies_b, result.b_implies_a)
    is_bounded = not result.staffing and any(direction.status == "bounded" for direction in directions)
    if result.relation == "undecided" or is_bounded or any(direction.no_duty for direction in directions):
        return "undecided"
    return "strong"


def _lede(result: Comparison) -> Iterator[Block]:
    yield Paragraph(comparisons.doctors_needed(result), "strong")
    if result.a.figures or result.b.figures:
        yield Paragraph("This compares only which rotas are allowed. No proof covers figures such as pay.")
    if result.could_matter:
        left_out = joined(result.could_matter, "or")
        yield Paragraph(f"Rotas with {left_out} were not searched, and the answer could differ for them.", "strong")


def _impact(impact: Impact, a: Side, b: Side) -> Iterator[Block]:
    def who(changed: ChangedVerdict | ChangedFigures) -> str:
        if len(impact.files) > 1:
            return f"{changed.person} ({PureWindowsPath(changed.file).name})"
        return changed.person

    yield Paragraph(comparisons.impact_summary(impact), "strong")
    for meets, breaks, people in ((a, b, impact.only_a), (b, a, impact.only_b)):
        lines = [f"{who(each)}: {'; '.join(capitalised(rule.title) for rule in each.rules)}" for each in people]
        yield Section(f"Rotas that comply with {meets.name} but break {breaks.name}", [Bullets(lines)])
    lines = [f"{who(each)}: {_changed_figures(each)}" for each in impact.figures or ()]
    yield Section(f"Estimated figures, from {a.name} to {b.name}", [Bullets(lines)])
    names = {file: PureWindowsPath(file).name for file in (*impact.files, *dict(impact.unread))}
    problems = [with_short_names(line, names) for line in (*(error for _, error in impact.unread), *impact.warnings)]
    yield on_page(Section("Check that the files were read correctly", [Bullets(problems)]))
    assumed = [Message(ByMedium(terminal=line, page=with_short_names(line, names))) for line in impact.assumed]
    yield Fold("How the files were read", [Paragraph(line, "soft") for line in dict.fromkeys(assumed)], option=None)


def _changed_figures(changed: ChangedFigures) -> str:
    return "; ".join(f"{in_a_sentence(a.figure.title)} {a.text} to {b.text}" for a, b in changed.figures)
