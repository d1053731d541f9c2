"""The command `rotaproof swaps`."""

from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.options import OptionalTimeoutOption, RotaInput, RulesOption, parse_date, print_warnings
from rotaproof.cli.output import Output, undecided_if_late
from rotaproof.cli.status import ExitStatus, status_of
from rotaproof.language import load_rules
from rotaproof.queries.swaps import swaps as find_swaps
from rotaproof.readers import read_bytes
from rotaproof.readers.cells.source import naming_file_in_errors
from rotaproof.report.content.rotas.swaps import swaps_blocks
from rotaproof.report.json.changing import swaps_json


def swaps(
    rota: RotaInput,
    rules: RulesOption,
    person: Annotated[str, typer.Option("--person", metavar="NAME", help="Whose duty it is.")],
    on: Annotated[str, typer.Option("--on", metavar="DATE", help="The day on which it starts, as in 2026-02-07.")],
    output: Output,
    every_reading: Annotated[
        bool, typer.Option("--every-reading", help="Leave out swaps that work under some readings only.")
    ] = False,
    timeout: OptionalTimeoutOption = None,
) -> ExitStatus:
    """Who could take a duty, and which exchanges within a fortnight would work?

    Example: rotaproof swaps rota.xlsx --rules england --person "Doctor A" --on 2026-02-07
    """
    ruleset, day = load_rules(rules), parse_date("--on", on)
    with undecided_if_late(output.json, status="undecided", takers=[], exchanges=[]):
        source = rota.read_with(read_bytes, timeout)
        with naming_file_in_errors(source.name), console.showing_progress(timeout) as progress:
            result = find_swaps(source.rotas, ruleset, person, day, every_reading=every_reading, progress=progress)
    source = print_warnings(source.about([result.rota.person]))  # it need not quote colleagues' notes
    output.deliver(result, swaps_blocks(result), lambda: swaps_json(result), source)
    return status_of(result.status)
