"""The command `rotaproof read`."""

from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.options import OptionalTimeoutOption, RotaInput, print_warnings
from rotaproof.cli.output import Output, save_report
from rotaproof.cli.saving import SaveOptions, writing
from rotaproof.cli.status import ExitStatus
from rotaproof.errors import InputError
from rotaproof.readers import RotaFile
from rotaproof.report.json.parts import dumps, rota_json, source_json
from rotaproof.writers import to_csv

SaveMapOption = Annotated[
    Path | None,
    typer.Option(
        "--save-map", metavar="FILE", help="Write where things are, to correct and use again.", rich_help_panel="Output"
    ),
]


def read(
    rota: RotaInput,
    saving: SaveOptions,
    output: Output,
    save_map: SaveMapOption = None,
    timeout: OptionalTimeoutOption = None,
) -> ExitStatus:
    """Show a rota file as it was understood, as a CSV with a row for each duty.

    How it was read goes to standard error: the layout, the people, what each code meant and what was skipped.
    --html shows the sheet with each cell's role marked. It and --save-map also work when the file is refused.

    Example: rotaproof read rota.xlsx --key codes.csv
    """
    try:
        source = _inspected(rota, output.html, save_map, timeout) if output.html or save_map else rota.read(timeout)
    except console.TooSlowError as late:
        console.to_stderr(str(late))  # standard output is for the rota alone
        return ExitStatus.UNDECIDED
    for line in (*source.summary, *source.details):
        console.to_stderr(line)
    path = saving.save(rota.rota.stem, source.rotas)
    if path:
        console.to_stderr(f"Saved {path}")
    if output.json:
        people = [{"person": each.person, **rota_json(each)} for each in source.rotas]
        saved = {"file": str(path)} if path else {}
        account = source_json(source) | {"details": source.details}
        console.write_data(dumps({"input": account, **saved, "people": people}))
    else:
        console.write_data(to_csv(source.rotas))
    return ExitStatus.YES


def _inspected(rota: RotaInput, html: Path | None, save_map: Path | None, timeout: float | None) -> RotaFile:
    """Read a file, saving its report and its map even if it is refused."""
    from rotaproof.readers.inspection import inspect_bytes

    inspection = rota.read_with(inspect_bytes, timeout)
    if html:
        from rotaproof.report.html.document import as_file, inspection_report

        save_report(as_file(inspection_report(inspection)), html)
    if save_map and inspection.map_text:
        _save_map(inspection.map_text, save_map)
    if isinstance(inspection.outcome, InputError):
        raise inspection.outcome
    if save_map and not inspection.map_text:
        raise InputError("a calendar has no cells, and so no map; leave out --save-map", file=inspection.name)
    return print_warnings(inspection.outcome)


def _save_map(text: str, path: Path) -> None:
    """Save a map, but never over a different one, which may hold the user's corrections."""
    data = text.encode("utf-8", "replace")
    with writing(path):
        if path.is_file() and path.stat().st_size and path.read_bytes() != data:
            raise InputError("--save-map will not replace this file; delete it, or give another name", file=str(path))
        path.write_bytes(data)
    console.to_stderr(f"Saved the map as {path}")
