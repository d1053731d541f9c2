"""The option `compare --briefing`, which writes one page to hand round."""

from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.output import Output, require_free, save_report
from rotaproof.errors import InputError
from rotaproof.results.comparing import Comparison

BriefingOption = Annotated[
    Path | None,
    typer.Option(
        "--briefing",
        metavar="FILE",
        help="Also write one printed page, in HTML, that names no doctor.",
        rich_help_panel="Output",
    ),
]


def check_briefing(path: Path | None, output: Output) -> None:
    """Refuse a file that the briefing cannot be written to, before any time is spent on the search."""
    if not path:
        return
    require_free(path, "--briefing")
    if output.html and output.html.resolve() == path.resolve():
        raise InputError("--briefing and --html each need a file of their own", file=str(path))


def save_briefing(result: Comparison, path: Path) -> None:
    """Save the briefing, and say which options would fill any gaps in it."""
    from rotaproof.report.html import render_briefing

    save_report(render_briefing(result), path)
    if not result.impact:
        console.to_stderr("note: for the briefing to count the rotas that would fail, add --on FILE_OR_FOLDER.")
    if not result.staffing:
        console.to_stderr("note: for the briefing to give the doctors needed, add --demand with one department's rota.")
    elif not result.staffing.fewest:
        console.to_stderr("note: for the briefing to give the doctors needed, leave out --weeks.")
