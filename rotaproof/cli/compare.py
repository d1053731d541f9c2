"""The command `rotaproof compare`."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from rotaproof.cli import console
from rotaproof.cli.briefing import BriefingOption, check_briefing, save_briefing
from rotaproof.cli.impact import ImpactOptions
from rotaproof.cli.live_report import LiveReport
from rotaproof.cli.options import DEFAULT_TIMEOUT, TimeoutOption, time_left
from rotaproof.cli.output import Output, text_renderer, undecided_if_late
from rotaproof.cli.search_options import AmongOptions, ExplainOption, SmtlibOption, WitnessSaveOptions, save_queries
from rotaproof.cli.status import ExitStatus, status_of, status_of_claims
from rotaproof.errors import InputError
from rotaproof.language import load_rules
from rotaproof.queries.compare import compare as compare_rules
from rotaproof.queries.rank import rank
from rotaproof.queries.tipping import tipping_point
from rotaproof.report.blocks import Block
from rotaproof.report.content.rules.comparison import comparison_blocks
from rotaproof.report.content.rules.ranking import ranking_blocks, tipping_blocks
from rotaproof.report.drafts import Drafts
from rotaproof.report.json.compare import comparison_json, ranking_json, tipping_json
from rotaproof.report.json.parts import Json
from rotaproof.report.wording.witnesses import named_directions, named_witnesses
from rotaproof.results.comparing import Comparison, Ranking, TippingPoint
from rotaproof.results.impact import Impact
from rotaproof.rota import Rota

_MOST_WITNESSES = 20
_DEPARTMENT = "In one department"


def compare(
    a: Annotated[str, typer.Argument(metavar="SPEC_A", help="A set of rules, such as new-deal.", show_default=False)],
    space: AmongOptions,
    on_rotas: ImpactOptions,
    saving: WitnessSaveOptions,
    output: Output,
    b: Annotated[str | None, typer.Argument(metavar="SPEC_B", help="The other set. Leave it out with --rank.")] = None,
    witnesses: Annotated[
        int,
        typer.Option(metavar="N", min=1, max=_MOST_WITNESSES, help="Up to N rotas, unlike each other, for each rule."),
    ] = 1,
    smallest: Annotated[
        bool, typer.Option("--smallest", help="Show the fewest shifts that make each breach, and not a workable rota.")
    ] = False,
    demand: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Only rolling rotas that give this cover. Give a table, as for generate, or a rota.",
            rich_help_panel=_DEPARTMENT,
        ),
    ] = None,
    weeks: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="With --demand: the number of doctors. Without it, the fewest that each side needs are found.",
            rich_help_panel=_DEPARTMENT,
        ),
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Show every rota and reason, however long.")] = False,
    ranked: Annotated[
        str | None, typer.Option("--rank", metavar="RULE", help="Set all the readings of one rule against each other.")
    ] = None,
    limit: Annotated[
        str | None,
        typer.Option(
            "--tipping",
            metavar="LIMIT",
            help="Find the value of this limit at which the first set guarantees the second.",
        ),
    ] = None,
    briefing: BriefingOption = None,
    explain: ExplainOption = False,
    smtlib: SmtlibOption = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
) -> ExitStatus:
    """Is one set of rules stricter than another? The answer is a proof, or a rota that shows the difference.

    Example: rotaproof compare new-deal new-deal:consecutive-days=customary
    """
    asked = {"--witnesses": witnesses > 1, "--on": on_rotas.on, "--demand": demand, "--weeks": weeks is not None}
    asked["--briefing"] = briefing
    _check_usage(b, ranked, limit, [name for name, used in asked.items() if used])
    check_briefing(briefing, output)
    first, second = load_rules(a), load_rules(a if b is None else b)
    with undecided_if_late(output.json, relation="undecided"):
        cover = on_rotas.cover(demand, timeout)
        impact = on_rotas.impact(first, second, timeout)
    result: Comparison | Ranking | TippingPoint
    live = LiveReport(text_renderer(everything=everything or witnesses > 1, explain=explain))
    wants_every_rota = bool(everything or witnesses > 1 or output.json or output.html or saving.out or smtlib)
    with console.showing_progress() as progress:
        drafts = Drafts(live.show, progress)
        how: dict[str, Any] = {"among": space.among(), "progress": drafts.progress, "smtlib": bool(smtlib)}
        how |= {"smallest": smallest, "timeout": time_left(timeout), "polish_all": wants_every_rota}
        if ranked is not None:
            result = rank(first, ranked, **how)
        elif limit is not None:
            result = tipping_point(first, second, limit, **how)
        else:
            if not output.json:
                how["so_far"] = partial(_show_draft, drafts, impact, only_headline=wants_every_rota)
            result = compare_rules(first, second, witnesses=witnesses, demand=cover, weeks=weeks, **how)
            result = replace(result, impact=impact)
    directions = [each.direction for each in named_directions(result)]
    save_queries(smtlib, [query for direction in directions for query in direction.queries])
    files = saving.save_each((each.stem, each.witness.rota) for each in named_witnesses(result))
    saving.save_pictures(result)
    if briefing and isinstance(result, Comparison):
        save_briefing(result, briefing)
    output.deliver(result, *_report(result, files, space), live=live)
    if impact and impact.unread:
        return ExitStatus.BAD_INPUT
    if isinstance(result, TippingPoint):
        if result.holds and result.holds.status != "proved":
            return ExitStatus.UNDECIDED
        return status_of(result.status)
    return status_of_claims(direction.claim for direction in directions)


def _show_draft(drafts: Drafts, impact: Impact | None, draft: Comparison, *, only_headline: bool) -> None:
    """Print what a draft adds. When every rota is polished the rows change with them, and so they must wait."""
    blocks = comparison_blocks(replace(draft, impact=impact))
    drafts.offer(islice(blocks, 1) if only_headline else blocks, is_provisional=draft.is_provisional)


def _check_usage(b: str | None, ranked: str | None, limit: str | None, of_two_sets: list[str]) -> None:
    """Refuse options that do not go together. `of_two_sets` are those given that only a plain comparison takes."""
    modes = [name for name, given in (("--rank", ranked), ("--tipping", limit)) if given is not None]
    if modes and len(clashing := [*of_two_sets[:1], *modes]) > 1:
        raise InputError(f"{' and '.join(clashing)} cannot be used together")
    if "--weeks" in of_two_sets and "--demand" not in of_two_sets:
        raise InputError("--weeks goes with --demand")
    if ranked is not None and b is not None:
        raise InputError(f"--rank compares the readings within one set, so leave out '{b}'")
    if ranked is None and b is None:
        raise InputError(
            "compare needs two sets of rules, or one with --rank RULE",
            detail="Example: rotaproof compare new-deal new-deal:consecutive-days=customary",
        )


def _report(
    result: Comparison | Ranking | TippingPoint, files: dict[Rota, Path], space: AmongOptions
) -> tuple[Iterator[Block], Callable[[], Json]]:
    """Return the blocks of a result's report, and a function that makes its JSON."""
    if isinstance(result, Ranking):
        return ranking_blocks(result, files), lambda: ranking_json(result, files)
    if isinstance(result, TippingPoint):
        return tipping_blocks(result, files), lambda: tipping_json(result, files)
    return comparison_blocks(result, files, _wider_command(result, space)), lambda: comparison_json(result, files)


def _wider_command(result: Comparison, space: AmongOptions) -> str:
    """Write the command that would also search what this comparison left out."""
    words = ["rotaproof", "compare", result.a.name, result.b.name]
    if space.repeats:
        words.append("--repeats")
    for extra in (*(space.extras or ()), *result.could_matter):
        words += ["--with", extra]
    for shifts in space.shifts or ():
        words += ["--shifts", shifts]
    return console.command_line(words)
