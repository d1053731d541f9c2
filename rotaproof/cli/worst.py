"""The command `rotaproof worst`."""

from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.live_report import LiveReport
from rotaproof.cli.options import DEFAULT_TIMEOUT, RulesOption, TimeoutOption, time_left
from rotaproof.cli.output import Output, text_renderer
from rotaproof.cli.search_options import AmongOptions, ExplainOption, SmtlibOption, WitnessSaveOptions, save_queries
from rotaproof.cli.status import ExitStatus, status_of
from rotaproof.language import load_rules
from rotaproof.queries.worst import worst as find_worst
from rotaproof.readers.options import parse_option_length
from rotaproof.report.content.rules.worst import worst_blocks
from rotaproof.report.drafts import Drafts
from rotaproof.report.json.worst import worst_json
from rotaproof.report.wording.witnesses import extreme_stems
from rotaproof.results.extremes import Worst


def worst(
    measure: Annotated[
        str,
        typer.Argument(
            metavar="MEASURE",
            show_default=False,
            help="duty or work, with --within; days, for days in a row on which a shift starts; "
            "stretch, with --between; the name of a rule, for that rule's own figure; "
            "or that of a figure which is a sum of hours, with --within.",
        ),
    ],
    rules: RulesOption,
    space: AmongOptions,
    saving: WitnessSaveOptions,
    output: Output,
    within: Annotated[
        str | None, typer.Option(metavar="DURATION", help="For a sum of hours: the window; 168h by default.")
    ] = None,
    between: Annotated[
        str | None, typer.Option(metavar="DURATION", help="For stretch: the rest that ends one; 48h by default.")
    ] = None,
    of: Annotated[
        str | None, typer.Option(metavar="SPEC", help="Take the rule or figure from this set, and not from --rules.")
    ] = None,
    figure: Annotated[int, typer.Option(metavar="N", min=1, help="Which figure, of a rule that has several.")] = 1,
    explain: ExplainOption = False,
    smtlib: SmtlibOption = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
) -> ExitStatus:
    """Find the most that the rules allow, with a rota that reaches it.

    Example: rotaproof worst duty --within 168h --rules new-deal
    """
    ruleset = load_rules(rules)
    live = LiveReport(text_renderer(explain=explain))
    with console.showing_progress() as progress:
        drafts = Drafts(live.show, progress)

        def show_draft(draft: Worst) -> None:
            drafts.offer(worst_blocks(draft), is_provisional=draft.is_provisional)

        result = find_worst(
            measure,
            ruleset,
            within=None if within is None else parse_option_length("--within", within),
            between=None if between is None else parse_option_length("--between", between),
            of=of,
            figure=figure,
            among=space.among(),
            timeout=time_left(timeout),
            progress=drafts.progress,
            smtlib=bool(smtlib),
            so_far=None if output.json else show_draft,
        )
    save_queries(smtlib, result.queries)
    workable = result.workable.rota if result.workable else None
    rotas = zip(extreme_stems(result), (result.rota, workable), strict=True)
    files = saving.save_each((stem, rota) for stem, rota in rotas if rota)
    saving.save_pictures(result)
    output.deliver(result, worst_blocks(result, files), lambda: worst_json(result, files), live=live)
    return status_of(result.status)
