"""The furthest that a figure can go, and the rota that takes it there."""

from rotaproof.evaluation import Figure
from rotaproof.report import wording
from rotaproof.report.json.parts import Files
from rotaproof.report.text.calendar import draw_calendar
from rotaproof.report.text.compare import write_explanation
from rotaproof.report.text.page import Page
from rotaproof.results.extremes import Worst
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import format_span


def write_worst(page: Page, result: Worst, files: Files, *, explain: bool = False) -> None:
    page.say(wording.worst(result), "caution" if result.status == "best-found" else "bold")
    if result.rota:
        _rota(page, result.rota, None if result.status == "unbounded" else result.figure, files)
    page.gap()
    page.say(wording.workable_extreme(result), "bold")
    if (found := result.workable) and found.rota and found.rota != result.rota:
        _rota(page, found.rota, found.figure, files)
    page.gap()
    page.say(wording.needs(result), hang=2)
    write_explanation(page, "Why no rota goes further:", result.claim if explain else None)
    page.say(wording.scope(result.scope), "dim", hang=2)


def _rota(page: Page, rota: Rota, figure: Figure | None, files: Files) -> None:
    page.gap()
    draw_calendar(page, rota, _touching(rota, figure.start, figure.end) if figure else (), meaning="in the figure")
    page.gap()
    if figure:
        page.say(f"{format_span(figure.start, figure.end)}: {figure.text}.", indent=2, hang=2)
        page.say(figure.working, "dim", indent=4)
    page.say("This rota meets every rule.", indent=2, hang=2)
    if rota in files:
        page.verbatim(f"Saved as {files[rota]}", indent=2)


def _touching(rota: Rota, start: int, end: int) -> list[Entry]:
    """The duty inside an interval or, if it is a rest, on either side of it."""
    turns = range((start - rota.start) // rota.length - 1, (end - rota.start) // rota.length + 1)
    offsets = [turn * rota.length for turn in turns] if rota.repeats else [0]
    for reach in (0, 1):
        if found := [
            entry
            for entry in rota.entries
            if entry.kind is not Kind.LEAVE
            and any(entry.start + offset < end + reach and entry.end + offset > start - reach for offset in offsets)
        ]:
            return found
    return []
