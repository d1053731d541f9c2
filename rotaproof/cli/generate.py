"""The command `rotaproof generate`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.cover import read_cover, refuse_unused
from rotaproof.cli.options import DEFAULT_TIMEOUT, RotaOptions, RulesOption, TimeoutOption, parse_date, time_left
from rotaproof.cli.output import Output, undecided_if_late
from rotaproof.cli.saving import SaveOptions, save_new
from rotaproof.cli.search_options import SmtlibOption, save_queries
from rotaproof.cli.status import ExitStatus, status_of
from rotaproof.errors import InputError
from rotaproof.language import load_rules
from rotaproof.messages import Setting, settings_in
from rotaproof.queries.generate import DEFAULT_START
from rotaproof.queries.generate import generate as generate_rota
from rotaproof.readers.user_tables.people import read_people
from rotaproof.report.content.rotas.new_rota import new_rota_blocks
from rotaproof.report.json.planning import generation_json
from rotaproof.results.planning import Generation
from rotaproof.rota.demand import Demand
from rotaproof.rota.times import to_datetime
from rotaproof.writers import to_xlsx


def generate(
    demand: Annotated[
        Path,
        typer.Argument(
            metavar="DEMAND",
            show_default=False,
            help="A table headed shift,start,end,Mon,...,Sun. Each day's cell is a number of doctors: 1, 2-4 or 3+. "
            "Or a rota file, whose usual cover is then taken.",
        ),
    ],
    rules: RulesOption,
    saving: SaveOptions,
    output: Output,
    rota_options: RotaOptions,
    weeks: Annotated[
        int | None, typer.Option("--weeks", metavar="N", help="The length of the cycle: one week for each doctor.")
    ] = None,
    fewest: Annotated[
        bool, typer.Option("--fewest", help="Find the fewest doctors who will do; --weeks is then the most to try.")
    ] = False,
    start: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help=f"The first day; {DEFAULT_START} by default.")
    ] = None,
    end: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="The last day: lay the cycle out for each doctor.")
    ] = None,
    people: Annotated[
        Path | None,
        typer.Option("--people", metavar="FILE", help="With --to: the doctors' names, and their own limits and days."),
    ] = None,
    first: Annotated[
        bool, typer.Option("--first", help="Stop at the first rota that complies, and do not look for a better one.")
    ] = False,
    every_reading: Annotated[
        bool, typer.Option("--every-reading", help="The rota must comply under every reading.")
    ] = False,
    smtlib: SmtlibOption = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
) -> ExitStatus:
    """Make a rolling rota that gives the cover asked for and complies, or say why there is none.

    Example: rotaproof generate demand.csv --weeks 10 --rules england --from 2026-08-05 --to 2026-12-01 --out new
    """
    if people and end is None:
        raise InputError("--people needs --from and --to, the first and last days of the doctors' rotas")
    if start is None and end is not None:
        raise InputError("--to needs --from, the first day")
    ruleset = load_rules(rules)
    with undecided_if_late(output.json, status="undecided"):
        table = _read_cover(demand, rota_options, timeout)
    with console.showing_progress() as progress:
        result = generate_rota(
            table,
            ruleset,
            weeks=weeks,
            fewest=fewest,
            start=DEFAULT_START if start is None else parse_date("--from", start),
            end=None if end is None else parse_date("--to", end),
            people=read_people(people) if people else None,
            first=first,
            every_reading=every_reading,
            timeout=time_left(timeout),
            progress=progress,
            smtlib=bool(smtlib),
        )
    save_queries(smtlib, result.queries)
    if result.dated:
        for warning in result.dated.warnings:
            console.to_stderr(f"warning: {warning}")
    file = _save(saving, result)
    output.deliver(result, new_rota_blocks(result, file), lambda: generation_json(result, file), table)
    return status_of(result.status)


def _read_cover(path: Path, options: RotaOptions, timeout: float) -> Demand:
    """Read DEMAND. Advice to give a rota's dates needs correcting, since here those options are for the new rota."""
    try:
        demand = read_cover(path, options, timeout)
    except InputError as error:
        if not {Setting.FROM, Setting.TO} & set(settings_in(error.message)):
            raise
        advice = (
            "In generate, --from and --to are the dates of the new rota. To give the dates of this file, convert it "
            "first with: rotaproof read FILE --from DATE --out DIR"
        )
        raise InputError(error.message, detail=advice) from None
    if not demand.is_inferred:
        refuse_unused(options, "a rota, and DEMAND is a table of cover")
    return demand


def _save(saving: SaveOptions, result: Generation) -> Path | None:
    """Save the rota, if that was asked for. A dated rota always comes with its workbook, which names the shifts."""
    if not (result.rota and saving.out):
        return None
    rotas, formats = result.rotas or [result.rota], {name.lower() for name in saving.out_formats or ()}
    stem = f"rota-from-{to_datetime(rotas[0].start).date()}" if result.dated else f"rolling-{result.weeks}-weeks"
    file = replace(saving, out_formats=list(formats - {"xlsx"})).save(stem, rotas)
    if file and (result.dated or "xlsx" in formats):
        console.to_stderr(
            f"Saved {save_new(saving.out, file.stem, 'xlsx', to_xlsx(rotas, shifts=result.demand.shifts))}"
        )
    return file
