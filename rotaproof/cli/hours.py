"""The command `rotaproof hours`."""

from dataclasses import replace
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.many_files import RotasArgument, TogetherOption, read_files, rota_paths
from rotaproof.cli.options import OptionalTimeoutOption, RotaOptions
from rotaproof.cli.output import Output, text_renderer, undecided_if_late
from rotaproof.cli.status import ExitStatus
from rotaproof.language.spec import load_rules_or_figures
from rotaproof.queries.hours import hours_of_files
from rotaproof.report.content.rotas.hours import hours_blocks
from rotaproof.report.json.hours import hours_json


def hours(
    given: RotasArgument,
    rota_options: RotaOptions,
    rules: Annotated[
        list[str],
        typer.Option(
            metavar="SPEC", show_default=False, help="A set with figures, such as england-pay, or a .rules file."
        ),
    ],
    output: Output,
    together: TogetherOption = False,
    everything: Annotated[bool, typer.Option("--all", help="Show everybody's sums.")] = False,
    timeout: OptionalTimeoutOption = None,
) -> ExitStatus:
    """Estimate each person's hours, pay or band, with the sums behind them.

    Example: rotaproof hours rota.xlsx --rules england-pay:salary=54499
    """
    ruleset, paths = load_rules_or_figures(rules), rota_paths(given, rota_options)
    with undecided_if_late(output.json, people=[]):
        files, unread, warnings = read_files(paths, rota_options, timeout, together=together)
        with console.showing_progress(timeout) as progress:
            result = hours_of_files(files, ruleset, unread, progress)
    result = replace(result, warnings=(*warnings, *result.warnings))
    for _, error in unread:
        console.to_stderr(f"error: {error}")
    renderer = text_renderer(everything=everything)
    output.deliver(result, hours_blocks(result), lambda: hours_json(result), renderer=renderer)
    return ExitStatus.BAD_INPUT if unread else ExitStatus.YES
