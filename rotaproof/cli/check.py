"""The command `rotaproof check`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.many_files import RotasArgument, TogetherOption, read_files, rota_paths
from rotaproof.cli.options import OptionalTimeoutOption, RotaOptions, RulesOption
from rotaproof.cli.output import Output, text_renderer, undecided_if_late
from rotaproof.cli.save_copy import CopyOptions
from rotaproof.cli.saving import SaveOptions
from rotaproof.cli.status import ExitStatus, status_of
from rotaproof.errors import InputError
from rotaproof.language import load_rules
from rotaproof.queries.check import check_files
from rotaproof.report.content.rotas.check import check_blocks
from rotaproof.report.json.check import check_json

_JOIN_THEM = "If they are parts of one rota, add --together."


def check(
    given: RotasArgument,
    rota_options: RotaOptions,
    rules: RulesOption,
    saving: SaveOptions,
    copy: CopyOptions,
    output: Output,
    together: TogetherOption = False,
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--change",
            metavar='"NAME: DATE TEXT"',
            help="Try a change: give that day new times, a code or Off. Repeat for more.",
        ),
    ] = None,
    every_reading: Annotated[
        bool, typer.Option("--every-reading", help="Fail a rota that complies under some readings only.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="Show every person, figure and breach.")] = False,
    timeout: OptionalTimeoutOption = None,
) -> ExitStatus:
    """Does each person's rota comply? Where does it not, and by how much? Would a change break anything?

    Example: rotaproof check rota.xlsx --rules england
    """
    ruleset, paths = load_rules(rules), rota_paths(given, rota_options)
    if changes:
        if len(paths) > 1 and not together:
            raise InputError(f"--change goes with one file, and there are {len(paths)}", detail=_JOIN_THEM)
        if len(paths) > 1 and copy.save_copy:
            raise InputError(f"--save-copy goes with one file, and there are {len(paths)}")
        from rotaproof.cli.change import check_changes

        return check_changes(
            list(map(rota_options.of, paths)),
            ruleset,
            changes,
            saving,
            copy,
            output,
            every_reading,
            everything,
            timeout,
        )
    if copy.save_copy:
        raise InputError("--save-copy goes with --change")
    with undecided_if_late(output.json, verdict="undecided", people=[]):
        files, unread, warnings = read_files(paths, rota_options, timeout, together=together)
        with console.showing_progress(timeout) as progress:
            result = check_files(files, ruleset, unread=unread, every_reading=every_reading, progress=progress)
    result = replace(result, warnings=(*warnings, *result.warnings))
    for file in result.inputs:
        stem = "checked" if together or len(paths) == 1 else f"checked-{Path(file.name).stem}"
        if file.rotas and (path := saving.save(stem, file.rotas)):
            console.to_stderr(f"Saved the rota, as it was understood, as {path}")
    for _, error in result.unread:
        console.to_stderr(f"error: {error}")
    renderer = text_renderer(everything=everything)
    output.deliver(result, check_blocks(result), lambda: check_json(result), renderer=renderer)
    return ExitStatus.BAD_INPUT if result.unread else status_of(result.verdict)
