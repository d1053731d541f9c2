"""The blocks that show what a search over all rotas found: proofs, and rotas that tell two sides apart."""

from collections.abc import Iterable, Iterator

from rotaproof.phrases import capitalised, grouped, in_quotes
from rotaproof.report.blocks import (
    Block,
    Bullets,
    Columns,
    Fold,
    Hint,
    Paragraph,
    Picture,
    Section,
    Style,
    on_page,
)
from rotaproof.report.content import pictures
from rotaproof.report.content.parts import SavedRotas, rule_table, saved_as, saved_in_folders
from rotaproof.report.wording import comparisons, verdicts, witnesses
from rotaproof.report.wording.explanations import why_it_follows
from rotaproof.report.wording.titles import Side, rule_titles
from rotaproof.results.comparing import Direction, Witness
from rotaproof.rota import Kind, Rota
from rotaproof.rota.times import DAY, format_duration, format_span

_STYLES: dict[str, Style] = {"proved": "good", "bounded": "unsure", "refuted": "strong", "undecided": "undecided"}
_MOST_PROVED_RULES = 3  # listed before the rest are folded away


def direction_findings(direction: Direction, given: Side, asked: Side) -> Iterator[Block]:
    """Yield whether a rota can meet the `given` side and break the other, rule by rule."""
    if direction.status != "refuted" or direction.scope.doctors:
        style = "undecided" if direction.no_duty else _STYLES[direction.status]
        yield Paragraph(comparisons.direction(direction, given, asked), style)
    yield Bullets(list(_broken_rules(direction)))
    if direction.no_duty or direction.understaffed or direction.pending == "rules":
        return
    shown = {witness.breaks for witness in direction.witnesses}
    others = [finding for finding in direction.findings if finding.rule not in shown and not finding.shared]
    for are_proved, most in ((False, None), (True, _MOST_PROVED_RULES)):
        findings = [finding for finding in others if (finding.status == "proved") == are_proved]
        sentences = []
        for outcome, names in grouped(
            (each.rule, comparisons.finding(each, given, asked)) for each in findings
        ).items():
            titles = rule_titles(asked.rules, names)
            if len(names) == 1:
                sentences.append(f"{titles} {outcome}.")
            elif outcome.startswith("cannot "):
                sentences.append(f"None of {titles} can {outcome.removeprefix('cannot ')}.")
            else:
                sentences.append(f"Each of {titles} {outcome}.")
        yield Bullets(sentences, most)


def _broken_rules(direction: Direction) -> Iterator[str]:
    """Yield a sentence for each rule that can be broken, with the figure from its first example."""
    for rule in dict.fromkeys(witness.breaks for witness in direction.witnesses):
        witness = next(each for each in direction.witnesses if each.breaks == rule)
        note = ""
        if witness.grade == "contrived":
            note = " (a contrived example)" if witness.is_polished else " (no realistic rota has been looked for)"
        yield f"{in_quotes(capitalised(witness.rule.title))} can be broken: {witness.breach.sentence}{note}."


def scopes(directions: Iterable[Direction]) -> Iterator[Block]:
    """Yield each distinct statement of which rotas the directions cover."""
    directions = [direction for direction in directions if not direction.no_duty]
    sentences = []
    for direction in directions:
        if direction.holds or direction.scope.doctors:
            sentences.append(comparisons.scope(direction.scope))
        else:
            proved = [each for each in direction.findings if each.status == "proved" and not each.shared]
            sentences += [comparisons.scope(each.claim.scope) for each in proved]
    if directions and not sentences:
        sentences.append(comparisons.searched(directions[0].scope.among))
    for sentence in dict.fromkeys(sentences):
        yield Paragraph(sentence, "soft")


def proofs(direction: Direction, given: Side, asked: Side) -> Iterator[Block]:
    """Yield the explanation of each rule that was proved to follow."""
    for finding in direction.findings:
        rule = rule_titles(asked.rules, [finding.rule])
        yield Section(
            f"Why a rota that meets {given.name} must meet {rule}", [Bullets(why_it_follows(finding, given, asked))]
        )


def proof_fold(sections: Iterable[Block]) -> Fold:
    """Fold some explanations away until they are asked for."""
    return Fold("The proofs, in a few sentences", sections, option="explain")


def examples(direction: Direction, given: Side, asked: Side, saved: SavedRotas) -> Iterator[Block]:
    """Yield the first rota that meets the `given` side and breaks the other, with the rest folded away."""
    ready = direction.all_witnesses
    if direction.pending:
        ready = [witness for witness in ready[:1] if witness.is_polished or witness.grade == "workable"]
    for number, witness in enumerate(ready):
        title = f"A rota that breaks {in_quotes(witness.rule.title)} in {asked.name}"
        blocks = _witness(witness, given, asked, saved)
        yield Fold(title, blocks, printed=True) if number else Section(title, blocks, card=True)


def about_examples(directions: Iterable[Direction], saved: SavedRotas, shown: int) -> Iterator[Block]:
    """Yield what applies to all the example rotas, of which a terminal has `shown` so many unless it shows all."""
    found = [witness for direction in directions for witness in direction.all_witnesses]
    if any(witness.grade != "staffed" for witness in found):
        yield Fold("What makes a rota workable", [Paragraph(witnesses.WORKABLE)])
    if len(found) > shown:
        which = {1: "the example rota", 2: "both example rotas"}.get(len(found), f"all {len(found):,} example rotas")
        if not all(witness.is_polished for witness in found):  # --all may well find more of them
            which = "an example rota for each rule"
        yield Hint(f"To see {which}, add --all.", "all")
        yield from saved_in_folders(saved)


def _witness(witness: Witness, allows: Side, forbids: Side, saved: SavedRotas) -> Iterator[Block]:
    rota, breach = witness.rota, witness.breach
    yield Picture(rota, "The breach is marked.", [pictures.breach_mark(breach)], breach.entries, "part of the breach")
    counterpart = witness.counterpart.figure if witness.counterpart else None
    allowed: list[Block] = [
        Paragraph(f"Allowed by {allows.name}: {witnesses.why_allowed(witness)}.", "good"),
        Paragraph(counterpart.working if counterpart else "", "soft"),
    ]
    forbidden: list[Block] = [
        Paragraph(f"Forbidden by {forbids.name}: {breach.sentence} ({format_span(breach.start, breach.end)}).", "bad"),
        Paragraph(breach.figure.working if breach.figure else "", "soft"),
    ]
    if close_ups := _as_each_side_counts_it(witness):
        allowed.append(on_page(close_ups[0]))
        forbidden.append(on_page(close_ups[1]))
    yield Columns([allowed, forbidden])
    yield Paragraph(f"{witnesses.grade(witness)} {witnesses.also_broken(witness)}".strip())
    yield from saved_as(saved.get(rota))
    tables = [
        Section(f"Under {side.name}", rule_table(results))
        for side, results in ((allows, witness.meets), (forbids, witness.fails))
    ]
    yield on_page(as_a_list(rota), Fold("Every rule's figure, on each side", tables))


def _as_each_side_counts_it(witness: Witness) -> list[Picture]:
    """Picture the days of the breach twice, with each side's figure. There are no pictures if the days are too many."""
    breach, figure = witness.breach, witness.counterpart.figure if witness.counterpart else None
    allowed, forbidden = [], [pictures.breach_mark(breach)]
    if figure and figure.start <= breach.end and breach.start <= figure.end:
        allowed.append(pictures.figure_mark(figure, "pass" if figure.passes else "advice"))
    start = min(mark.start for mark in (*allowed, *forbidden)) - DAY
    end = max(mark.end for mark in (*allowed, *forbidden)) + DAY
    if not pictures.fits_a_close_up(start, end):
        return []
    return [
        Picture(witness.rota, witnesses.why_allowed(witness), allowed, span=(start, end)),
        Picture(witness.rota, breach.sentence, forbidden, span=(start, end)),
    ]


def as_a_list(rota: Rota) -> Fold:
    """List a rota's entries with their exact times, which a picture may be too small to show."""
    items = []
    for entry in rota.entries:
        text = format_span(entry.start, entry.end)
        if entry.kind is not Kind.SHIFT:
            text += f", {entry.kind.value}"
        if entry.work:
            text += f" with {format_duration(entry.work)} of work"
        items.append(text)
    return Fold("The rota as a list", [Paragraph(f"The rota runs {verdicts.period(rota)}."), Bullets(items)])
