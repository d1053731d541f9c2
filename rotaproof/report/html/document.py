"""Makes the HTML report for any result, and wraps it up as a file that needs no other."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import PureWindowsPath
from typing import Any, NamedTuple

from markupsafe import Markup

from rotaproof.readers.inspection import Inspection
from rotaproof.report.blocks import Block
from rotaproof.report.content.rotas.change import change_blocks
from rotaproof.report.content.rotas.check import check_blocks, proof_blocks
from rotaproof.report.content.rotas.hours import hours_blocks
from rotaproof.report.content.rotas.inspection import inspection_blocks
from rotaproof.report.content.rotas.new_rota import new_rota_blocks
from rotaproof.report.content.rotas.repair import repair_blocks
from rotaproof.report.content.rotas.swaps import swaps_blocks
from rotaproof.report.content.rules.briefing import briefing_blocks
from rotaproof.report.content.rules.comparison import comparison_blocks
from rotaproof.report.content.rules.lint import lint_blocks
from rotaproof.report.content.rules.ranking import ranking_blocks, tipping_blocks
from rotaproof.report.content.rules.worst import worst_blocks
from rotaproof.report.content.sources import Inputs, Source
from rotaproof.report.html.renderer import render_blocks
from rotaproof.report.html.templating import fill
from rotaproof.results.changing import ChangeCheck, SwapOptions
from rotaproof.results.checking import CheckResult
from rotaproof.results.comparing import Comparison, Ranking, TippingPoint
from rotaproof.results.estimates import Estimate
from rotaproof.results.extremes import Worst
from rotaproof.results.faults import Lint
from rotaproof.results.planning import Generation, Proof, Repair

# For each kind of result, the title of its report and the function that gives its blocks.
_REPORTS: dict[type, tuple[str, Callable[[Any], Iterator[Block]]]] = {
    CheckResult: ("Rota check", check_blocks),
    ChangeCheck: ("Check of a change", change_blocks),
    SwapOptions: ("Swaps", swaps_blocks),
    Estimate: ("Hours and pay", hours_blocks),
    Comparison: ("Comparison of rules", comparison_blocks),
    Ranking: ("Ranking of readings", ranking_blocks),
    TippingPoint: ("Tipping point", tipping_blocks),
    Proof: ("Proof", proof_blocks),
    Repair: ("Repair", repair_blocks),
    Generation: ("New rota", new_rota_blocks),
    Worst: ("Worst case", worst_blocks),
    Lint: ("Faults in the rules", lint_blocks),
}


class Report(NamedTuple):
    """A report in HTML, which can be saved as a file or shown on the local page."""

    title: str
    body: Markup  # an <article>


def render(result: object, *, source: Source | None = None) -> str:
    """Return a whole HTML document for the result of any query, to be saved as UTF-8.

    >>> from rotaproof import check, read_bytes
    >>> file = read_bytes(b"person,start,end\\nA,2026-02-02 08:00,2026-02-02 17:00", "rota.csv")
    >>> "<title>Rota check: rota.csv" in render(check(file.rotas, "england"), source=file)
    True
    """
    return as_file(build_report(result, source))


def build_report(result: object, source: Source | None = None) -> Report:
    """Make the report on a result. `source` is the file that it came from, unless the result knows its own files."""
    if type(result) not in _REPORTS:
        raise TypeError(f"there is no HTML report for {type(result).__name__}")
    title, blocks_of = _REPORTS[type(result)]
    inputs = Inputs(result, source)
    if inputs.label:
        title += f": {inputs.label}"
    return _report(title, inputs.around(blocks_of(result)))


def inspection_report(inspection: Inspection) -> Report:
    """Make the report on how a file was understood."""
    title = f"How a file was read: {PureWindowsPath(inspection.name).name}"
    return _report(title, inspection_blocks(inspection), styles="sheet.css")


def render_briefing(result: Comparison) -> str:
    """Return a whole HTML document that sums up a comparison on one printed page, and names no doctor."""
    return as_file(briefing_report(result))


def briefing_report(result: Comparison) -> Report:
    """Make the briefing on a comparison. Unlike other reports, it gives no account of the files, which names people."""
    return _report("Briefing", briefing_blocks(result), styles="briefing.css")


def _report(title: str, blocks: Iterable[Block], *, styles: str = "") -> Report:
    headline, *findings = render_blocks(blocks)
    return Report(title, fill("report.html", title=title, headline=headline, findings=findings, styles=styles))


def as_file(report: Report) -> str:
    """Wrap a report in a page of its own, with its styles."""
    return str(fill("page.html", report=report))
