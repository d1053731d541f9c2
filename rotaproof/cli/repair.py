"""The command `rotaproof repair`."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.options import DEFAULT_TIMEOUT, RotaInput, RulesOption, TimeoutOption, parse_date, time_left
from rotaproof.cli.output import Output, undecided_if_late
from rotaproof.cli.save_copy import CopyOptions
from rotaproof.cli.saving import SaveOptions
from rotaproof.cli.search_options import SmtlibOption, save_queries
from rotaproof.cli.status import ExitStatus, status_of
from rotaproof.errors import InputError
from rotaproof.language import load_rules
from rotaproof.queries.repair import repair as repair_rotas
from rotaproof.report.content.rotas.repair import repair_blocks
from rotaproof.report.json.planning import repair_json
from rotaproof.rota.model import MAX_YEARS


def repair(
    rota: RotaInput,
    rules: RulesOption,
    saving: SaveOptions,
    output: Output,
    copy: CopyOptions,
    pins: Annotated[
        list[str] | None,
        typer.Option("--pin", metavar="DATE", help="Change nothing on this date, or these: 2026-02-02..2026-02-08."),
    ] = None,
    fair: Annotated[
        bool, typer.Option("--fair", help="Use exchanges, so that nobody's hours move by more than a shift.")
    ] = False,
    every_reading: Annotated[
        bool, typer.Option("--every-reading", help="The result must comply under every reading.")
    ] = False,
    smtlib: SmtlibOption = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
) -> ExitStatus:
    """Find the fewest changes that make a rota comply: new times for one person, or swaps for a department.

    Example: rotaproof repair rota.xlsx --rules england --out repaired
    """
    pinned = [day for given in pins or () for text in given.split(",") for day in _dates(text)]
    ruleset = load_rules(rules)
    with undecided_if_late(output.json, status="undecided", changes=[], file=None):
        source = rota.read(timeout)
        with console.showing_progress(timeout, grace=console.SEARCH_GRACE) as progress:
            result = repair_rotas(
                source.rotas,
                ruleset,
                pinned=pinned,
                fair=fair,
                every_reading=every_reading,
                timeout=time_left(timeout),
                progress=progress,
                smtlib=bool(smtlib),
            )
    save_queries(smtlib, result.queries)
    file = saving.save("repaired", result.rotas) if result.rotas else None
    if fair and not result.fair:
        console.to_stderr("warning: --fair makes no difference to one person, who has nobody to exchange with.")
    with copy.saving(rota, source, result.rotas) as saved:
        output.deliver(result, repair_blocks(result, file), lambda: repair_json(result, file) | saved, source)
    return status_of(result.status)


def _dates(text: str) -> Iterator[date]:
    opening, dots, closing = text.partition("..")
    first, last = parse_date("--pin", opening), parse_date("--pin", closing if dots else opening)
    if not 0 <= (last - first).days <= MAX_YEARS * 366:
        raise InputError(f"--pin '{text}' must run forwards, for at most {MAX_YEARS} years")
    return (first + timedelta(days) for days in range((last - first).days + 1))
