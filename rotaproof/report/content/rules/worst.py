"""The report of `worst`: the furthest that a figure can go, and the rota that takes it there."""

from collections.abc import Iterator

from rotaproof.evaluation import Figure
from rotaproof.report.blocks import Block, Bullets, Fold, Paragraph, Picture, Section, Style, on_page
from rotaproof.report.content import pictures
from rotaproof.report.content.definitions import formal_text
from rotaproof.report.content.parts import SavedRotas, headline, saved_as
from rotaproof.report.content.rules.examples import as_a_list
from rotaproof.report.wording import comparisons, extremes, witnesses
from rotaproof.report.wording.explanations import why_no_further
from rotaproof.report.wording.titles import changes_made, rule_titles
from rotaproof.results.extremes import Worst
from rotaproof.rota import Entry, Rota
from rotaproof.rota.times import format_span


def worst_blocks(result: Worst, saved: SavedRotas | None = None) -> Iterator[Block]:
    """Yield the report on a worst case. The report on a draft stops at the first thing that is not known yet."""
    saved, rules = saved or {}, result.rules
    style: Style = "undecided" if result.status == "best-found" else "strong"
    yield headline(extremes.answer(result), style, Paragraph(changes_made(rules)))
    if result.rota and result.status == "unbounded":
        yield Section("A rota that can go on for ever", _rota(result.rota, None, saved))
    elif result.rota:
        yield Section("A rota that goes that far", _rota(result.rota, result.figure, saved))
    if result.pending:
        return
    workable = result.workable
    in_practice: list[Block] = [Paragraph(extremes.workable_extreme(result), "strong")]
    if workable and workable.rota and workable.rota != result.rota:
        in_practice += _rota(workable.rota, workable.figure, saved)
    yield Section("How far a workable rota goes", in_practice)
    if result.needs:
        yield Paragraph(f"The answer follows from {rule_titles(rules, result.needs)}.")
    if result.status in ("best-found", "unbounded") and result.bound is None and not result.scope.only:
        yield Paragraph(f"The question was about {result.scope.text}.", "soft")
    else:
        yield Paragraph(comparisons.scope(result.scope), "soft")
    yield Fold("Why no rota goes further", [Bullets(why_no_further(result))], option="explain")
    if workable:
        yield on_page(Fold("What makes a rota workable", [Paragraph(witnesses.WORKABLE)]))
    limiting = [formal_text(rules, rule) for rule in rules.rules if rule.name in result.needs]
    yield on_page(Fold("The formal text of the rules that the answer follows from", limiting))


def _rota(rota: Rota, figure: Figure | None, saved: SavedRotas) -> Iterator[Block]:
    marks = pictures.extreme_marks(figure)
    spans = [(mark.start, mark.end) for mark in marks]
    if rota.repeats or not rota.entries:
        spans.append((rota.start, rota.end))
    else:
        spans += [(entry.start, entry.end) for entry in rota.entries]
    span = min(start for start, _ in spans), max(end for _, end in spans)
    starred = _duty_in_or_around(rota, figure.start, figure.end) if figure else []
    yield Picture(rota, "The worst case.", marks, starred, "part of the worst case", span)
    if figure:
        yield Paragraph(f"{format_span(figure.start, figure.end)}: {figure.text}.")
        yield Paragraph(figure.working, "soft")
    yield Paragraph("This rota meets every rule.")
    yield from saved_as(saved.get(rota))
    yield on_page(as_a_list(rota))


def _duty_in_or_around(rota: Rota, start: int, end: int) -> list[Entry]:
    """Find the duty inside an interval or, if the interval is a rest, the duty on either side of it."""
    offsets = [0]
    if rota.repeats:
        turns = range((start - rota.start) // rota.length - 1, (end - rota.start) // rota.length + 1)
        offsets = [turn * rota.length for turn in turns]

    def duty_between(since: int, until: int) -> list[Entry]:
        return [
            entry
            for entry in rota.duty
            if any(entry.start + offset < until and entry.end + offset > since for offset in offsets)
        ]

    return duty_between(start, end) or duty_between(start - 1, end + 1)
