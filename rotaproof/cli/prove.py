"""The command `rotaproof prove`."""

from typing import Annotated, Any

import typer

from rotaproof.cli import console
from rotaproof.cli.options import DEFAULT_TIMEOUT, RotaInput, RulesOption, TimeoutOption, time_left
from rotaproof.cli.output import Output, text_renderer, undecided_if_late
from rotaproof.cli.saving import SaveOptions
from rotaproof.cli.search_options import SmtlibOption, save_queries
from rotaproof.cli.status import ExitStatus, status_of
from rotaproof.language import load_rules
from rotaproof.queries.prove import prove as prove_rotas
from rotaproof.readers.options import parse_option_length
from rotaproof.report.content.rotas.check import proof_blocks
from rotaproof.report.json.planning import proof_json


def _overrun_option(flag: str, metavar: str | None, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel="Shifts that overrun")


def prove(
    rota: RotaInput,
    rules: RulesOption,
    saving: SaveOptions,
    output: Output,
    overrun: Annotated[
        str | None, _overrun_option("--overrun", "DURATION", "Shifts may end up to this late: 30m.")
    ] = None,
    early: Annotated[str | None, _overrun_option("--early", "DURATION", "Shifts may start up to this early.")] = None,
    most_slips: Annotated[
        int | None, _overrun_option("--max-slips", "N", "At most N of a person's shifts end late or start early.")
    ] = None,
    safe_overrun: Annotated[
        bool, _overrun_option("--safe-overrun", None, "Also find the largest overrun that is always safe.")
    ] = False,
    every_reading: Annotated[
        bool, typer.Option("--every-reading", help="Fail a rota that complies under some readings only.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="Show every person, figure, breach and overrun.")] = False,
    smtlib: SmtlibOption = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
) -> ExitStatus:
    """Prove that a rota complies, even if its shifts end late or start early.

    Example: rotaproof prove rota.xlsx --rules england --overrun 30m
    """
    ruleset = load_rules(rules)
    with undecided_if_late(output.json, verdict="undecided", people=[]):
        source = rota.read(timeout)
        with console.showing_progress(timeout, grace=console.SEARCH_GRACE) as progress:
            proof = prove_rotas(
                source.rotas,
                ruleset,
                overrun=0 if overrun is None else parse_option_length("--overrun", overrun),
                early=0 if early is None else parse_option_length("--early", early),
                most_slips=most_slips,
                safe_overrun=safe_overrun,
                every_reading=every_reading,
                timeout=time_left(timeout),
                progress=progress,
                smtlib=bool(smtlib),
            )
    save_queries(smtlib, proof.queries)
    overruns = [margin.safe_overrun for margin in proof.margins if margin.safe_overrun]
    breaches = [breach for margin in proof.margins for breach in margin.breaches]
    breaches += [each.beyond for each in overruns if each.beyond]
    files = saving.save_each((f"slipped-{each.rota.person}-{each.result.rule.name}", each.rota) for each in breaches)
    renderer = text_renderer(everything=everything)
    output.deliver(proof, proof_blocks(proof, files), lambda: proof_json(proof, files), source, renderer)
    if proof.verdict == "compliant" and any(each.status == "undecided" for each in overruns):
        return ExitStatus.UNDECIDED
    return status_of(proof.verdict)
