"""Small groups of blocks that many reports use."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from rotaproof.messages import for_page
from rotaproof.phrases import capitalised, counted, grouped
from rotaproof.report.blocks import (
    Block,
    Bullets,
    Code,
    Fold,
    Headline,
    Hint,
    Paragraph,
    Phrase,
    Section,
    Style,
    Table,
    on_page,
)
from rotaproof.report.wording import Answer, verdicts
from rotaproof.results.checking import RuleResult
from rotaproof.rota import Kind, Rota, ShiftType
from rotaproof.rota.demand import Demand
from rotaproof.rota.times import WEEKDAYS

SavedRotas = Mapping[Rota, Path]
DAY_HEADINGS = [name[:3] for name in WEEKDAYS]
# The style of a headline, by a result's verdict or status.
OUTCOME_STYLES: dict[str, Style] = {
    "compliant": "good",
    "optimal": "good",
    "found": "good",
    "breach": "bad",
    "impossible": "bad",
    "undecided": "undecided",
}
# The gravest comes first.
RULE_VERDICTS = {
    "breach": Phrase("Breach", "bad"),
    "undecided": Phrase("Undecided", "undecided"),
    "advice": Phrase("Advice missed", "unsure"),
    "pass": Phrase("Met", "good"),
    "not-applicable": Phrase("Does not apply", "not-applicable"),
}
CAN_BE_BROKEN = Phrase("Can be broken", "bad")
_MOST_IN_A_PARAGRAPH = 3  # any more details of an answer get a line each


def headline(answer: Answer, style: Style, *lede: Block) -> Headline:
    """Make the block that opens a report, from its answer and any further blocks that qualify it."""
    details = answer.details
    if len(details) <= _MOST_IN_A_PARAGRAPH:
        details = (" ".join(details),)
    return Headline(answer.headline, style, (*map(Paragraph, details), *lede))


def saved_as(path: Path | None) -> list[Block]:
    """Say where a rota was saved, if it was."""
    return [Code(f"Saved as {path}")] if path else []


def saved_in_folders(saved: SavedRotas) -> Iterator[Block]:
    """Say where rotas were saved, for a terminal that does not show each of them."""
    for folder in dict.fromkeys(path.parent for path in saved.values()):
        yield Hint(f"Saved {counted(len(saved), 'rota')} in {folder}", unless="all")


def said_once(remarks: Iterable[tuple[str, str]], everybody: Collection[str]) -> Bullets:
    """List each distinct remark once, with the people whom it is about. `remarks` has (name, sentence) pairs."""
    items = []
    # Two sets can raise the same doubt, which differs only in what to type to settle it.
    for alike in grouped(((name, sentence), for_page(sentence)) for name, sentence in remarks).values():
        names = list(dict.fromkeys(name for name, _ in alike))
        _, sentence = alike[0]
        who = "everybody" if len(names) == len(everybody) else ", ".join(names)
        items.append(Phrase(sentence, note=f"This applies to {who}." if len(everybody) > 1 else ""))
    return Bullets(items)


def rule_table(results: Sequence[RuleResult], broken_by_slips: Collection[str] = ()) -> Iterator[Block]:
    """Give one rota's verdict and worst figure under each rule that applies to it."""
    rows = []
    for result in results:
        if result.verdict == "not-applicable":
            continue
        verdict = CAN_BE_BROKEN if result.rule.name in broken_by_slips else RULE_VERDICTS[result.verdict]
        working = result.figure.working if result.figure else ""
        figure = Phrase(capitalised(verdicts.figure(result)), note=working)
        rows.append((capitalised(result.rule.title), verdict, figure))
    yield Table("Rule by rule", ("Rule", "Verdict", "Worst figure"), rows)
    yield rules_that_do_not_apply(len(results) - len(rows), len(rows), "this rota")


def rules_that_do_not_apply(number: int, applying: int, to_what: str) -> Paragraph:
    """Count the rules that a table has left out."""
    if not number:
        return Paragraph("")
    rules = (
        counted(number, "other rule does", "other rules do") if applying else counted(number, "rule does", "rules do")
    )
    return Paragraph(f"{rules} not apply to {to_what}.", "soft")


def cover_asked_for(demand: Demand) -> Block:
    """Show the cover. A terminal shows it only if it was worked out from a rota, so that the user can check it."""
    if not demand.is_inferred:
        return on_page(Fold("The cover asked for", [cover_table(demand)], printed=True))
    opening, *notes = demand.notes
    warnings = Section("Check that the rota was read correctly", [Bullets(demand.warnings)])
    return Section(
        "The cover, worked out from your rota",
        [Paragraph(opening), cover_table(demand), Bullets(notes), on_page(warnings)],
    )


def cover_table(demand: Demand, grid: Sequence[Sequence[ShiftType | None]] = ()) -> Table:
    """Give the cover that was asked for or, with a rota's `grid`, the doctors that it puts on each shift."""
    rows = []
    for shift, week in zip(demand.shifts, demand.cover, strict=True):
        times = f"{shift.times} on call" if shift.kind is Kind.ON_CALL else shift.times
        is_named_by_times = set(times.split()) <= set(shift.name.lower().split())
        row = [Phrase(shift.name, note="" if is_named_by_times else times)]
        for weekday, cover in enumerate(week):
            if grid:
                row.append(Phrase(str(sum(days[weekday] == shift for days in grid)), note=cover.text))
            else:
                row.append(Phrase(cover.text))
        rows.append(row)
    return Table("Shifts by weekdays", ("Shift", *DAY_HEADINGS), rows, "week")
