"""rotaproof hours"""

from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.options import OptionalTimeoutOption, RotaInput
from rotaproof.cli.output import Output, undecided_if_late
from rotaproof.cli.status import ExitStatus
from rotaproof.language.spec import load_rules_or_figures
from rotaproof.queries.hours import hours as work_out
from rotaproof.report.json.hours import hours_json
from rotaproof.report.text.hours import write_hours


def hours(
    rota: RotaInput,
    rules: Annotated[
        list[str],
        typer.Option(
            metavar="SPEC", show_default=False, help="A set with figures, such as england-pay, or a .rules file."
        ),
    ],
    output: Output,
    everything: Annotated[bool, typer.Option("--all", help="Show everybody's sums.")] = False,
    timeout: OptionalTimeoutOption = None,
) -> ExitStatus:
    """Estimate each person's hours, pay or band, with the sums behind them.

    Example: rotaproof hours rota.xlsx --rules england-pay:salary=54499
    """
    ruleset = load_rules_or_figures(rules)
    with undecided_if_late(output.json, people=[]):
        source = rota.read(timeout)
        with console.showing_progress(timeout) as progress:
            result = work_out(source.rotas, ruleset, progress=progress)
    output.deliver(
        result, lambda page: write_hours(page, result, everything=everything), lambda: hours_json(result), source
    )
    return ExitStatus.YES
