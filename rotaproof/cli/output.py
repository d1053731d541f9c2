"""How a result reaches the user: as text or JSON on standard output, and as an HTML file."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from rotaproof.cli import console
from rotaproof.cli.live_report import LiveReport
from rotaproof.cli.saving import writing
from rotaproof.cli.status import ExitStatus
from rotaproof.errors import InputError
from rotaproof.readers import RotaFile
from rotaproof.report.blocks import Block, Paragraph, TerminalOption
from rotaproof.report.content.sources import Inputs, Source
from rotaproof.report.json.parts import Json, dumps, source_json
from rotaproof.report.text.renderer import TextRenderer
from rotaproof.results.checking import inputs_in, warnings_in

_OUR_MARK = b'<meta name="generator" content="Rotaproof'
_HEAD_BYTES = 4096

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object.", rich_help_panel="Output")]


def text_renderer(*, everything: bool | None = None, explain: bool = False) -> TextRenderer:
    """Make the renderer for standard output. `everything` is --all, or None for a command that has no such flag."""
    options: list[TerminalOption] = []
    if everything:
        options.append("all")
    if explain:
        options.append("explain")
    return TextRenderer(console.terminal(), options, has_all_option=everything is not None)


def show(
    as_json: bool, blocks: Iterable[Block], document: Callable[[], Json], renderer: TextRenderer | None = None
) -> None:
    """Print a report as JSON or as text. Only the form that was asked for is worked out."""
    if as_json:
        console.write_data(dumps(document()))
        return
    for text in (renderer or text_renderer()).render(blocks):
        console.write(text)


def save_report(html: str, path: Path) -> None:
    """Save an HTML report, and say so."""
    with writing(path):
        replaced = path.is_file() and path.stat().st_size
        path.write_bytes(html.encode("utf-8", "replace"))
    console.to_stderr(f"{'Replaced the earlier report' if replaced else 'Saved the report as'} {path}")


@contextmanager
def undecided_if_late(as_json: bool, **document: Any) -> Iterator[None]:
    """End the command if time runs out before there is any result to show. `document` is its JSON in that case."""
    try:
        yield
    except console.TooSlowError as late:
        message = str(late)
        show(as_json, [Paragraph(message)], lambda: {**document, "message": message})
        raise typer.Exit(ExitStatus.UNDECIDED) from None


@dataclass(frozen=True)
class Output:
    """The options --json and --html, and the delivery of a result in the forms that they ask for."""

    json: JsonOption = False
    html: Annotated[
        Path | None,
        typer.Option("--html", metavar="FILE", help="Also write a report to send or print.", rich_help_panel="Output"),
    ] = None

    def __post_init__(self) -> None:
        if self.html:
            require_free(self.html, "--html")

    def deliver(
        self,
        result: object,
        findings: Iterator[Block],
        document: Callable[[], Json],
        source: Source | None = None,
        renderer: TextRenderer | None = None,
        live: LiveReport | None = None,
    ) -> None:
        """Print a result with the account of its files, and save its HTML report if one was asked for.

        `source` is the file that the result came from, unless the result knows its own files. `live` has printed the
        start of the report already.
        """
        for warning in warnings_in(result):
            console.to_stderr(f"warning: {warning}")
        if self.html:
            from rotaproof.report.html import render

            save_report(render(result, source=source), self.html)
        report = Inputs(result, source).around(findings)
        if live and not self.json:
            live.show(report)
        else:
            show(self.json, report, lambda: _with_inputs(document(), result, source), renderer)


def _with_inputs(document: Json, result: object, source: Source | None) -> Json:
    """Add to a JSON document how each rota file was understood."""
    files = inputs_in(result)
    if not files and isinstance(source, RotaFile):
        files = (source,)
    if not files:
        return document
    if len(files) == 1:
        for person in document.get("people", ()):
            person["file"] = files[0].name
    inputs = [
        source_json(replace(part, summary=file.summary, warnings=(*file.warnings, *warnings_in(result))))
        for file in files
        for part in file.parts or (file,)
    ]
    return document | {"input": inputs[0], "inputs": inputs}


def require_free(path: Path, flag: str) -> None:
    """Refuse to replace any file but an earlier report, least of all the rota."""
    with writing(path):
        if path.is_dir():
            raise InputError(f"this is a folder; {flag} needs the name of a file", file=str(path))
        if not path.parent.is_dir():
            raise InputError(f"there is no folder {path.parent} to write it in", file=str(path))
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(_HEAD_BYTES)
            if head and _OUR_MARK not in head:
                raise InputError(f"{flag} will not replace this file, which is not a Rotaproof report", file=str(path))
