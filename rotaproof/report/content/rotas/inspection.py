"""The report of `read --html`: the user's own sheets, with what each cell was taken for."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

from rotaproof.errors import InputError
from rotaproof.messages import for_page
from rotaproof.phrases import as_sentence, listed
from rotaproof.readers import RotaFile, UnknownCodesError
from rotaproof.readers.inspection import Inspection
from rotaproof.report.blocks import Block, Bullets, Code, Fold, Headline, MarkedSheet, Paragraph, Section
from rotaproof.report.content.sources import with_short_names


def inspection_blocks(inspection: Inspection) -> Iterator[Block]:
    """Yield the report on how a file was understood, whether it was accepted or refused."""
    outcome, file_name = inspection.outcome, PureWindowsPath(inspection.name).name
    assumptions: list[Block] = []
    if isinstance(outcome, InputError):
        yield _refusal(outcome)
    else:
        lines = [with_short_names(line, {inspection.name: file_name}) for line in (*outcome.summary, *outcome.details)]
        yield _acceptance(outcome, lines[0])
        assumptions.append(Bullets(lines[1:]))
    title = "What was assumed, and what each code meant"
    if isinstance(outcome, RotaFile) and outcome.options.person:
        yield Paragraph(
            "The sheets are not shown, because they hold colleagues' cells too. "
            "To see them, read the file for everybody."
        )
        yield Section(title, assumptions)
        return
    for ledger in inspection.ledgers:
        if ledger.sheet.hidden:
            yield Fold(f"The hidden sheet {ledger.sheet.name}", [MarkedSheet(ledger)])
        else:
            yield Section(ledger.sheet.name or "The file", [MarkedSheet(ledger)])
    yield Fold(title, assumptions) if inspection.ledgers else Section(title, assumptions)
    if inspection.map_text:
        settings = [line for line in inspection.map_text.splitlines() if not line.startswith("#")]
        yield Fold("The map, which says where things are", [Code("\n".join(settings))])


def _refusal(error: InputError) -> Headline:
    cause = for_page(error.cause)
    lede: list[Block] = [Paragraph(as_sentence(f"{error.place}: {cause}" if error.place else cause))]
    if isinstance(error, UnknownCodesError):
        lede.append(Bullets([f"'{code}' in {listed(cells)}" for code, cells in error.codes.items()]))
        lede.append(
            Paragraph("These codes mean different hours in each hospital. Give each its start and end in a key.")
        )
    else:
        lede.append(Paragraph(error.detail))
    return Headline("This file could not be read.", "bad", lede)


def _acceptance(file: RotaFile, summary: str) -> Headline:
    if not file.warnings:
        lede = [Paragraph(summary), Paragraph("Nothing that looks like duty was left unread.")]
        return Headline("The file was read.", "good", lede)
    this = "this" if len(file.warnings) == 1 else "these"
    headline = f"The file was read, but check {this} before you rely on a result."
    return Headline(headline, "unsure", [Bullets(file.warnings), Paragraph(summary)])
