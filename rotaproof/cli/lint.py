"""The command `rotaproof lint`."""

from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.options import DEFAULT_TIMEOUT, TimeoutOption, time_left
from rotaproof.cli.output import JsonOption, show, text_renderer
from rotaproof.cli.saving import SaveOptions
from rotaproof.cli.search_options import AmongOptions, ExplainOption, SmtlibOption, save_queries
from rotaproof.cli.status import ExitStatus, status_of
from rotaproof.language import load_rules
from rotaproof.queries.lint import lint as lint_rules
from rotaproof.report.content.rules.lint import lint_blocks
from rotaproof.report.json.lint import lint_json


def lint(
    specs: Annotated[
        list[str], typer.Argument(metavar="SPEC", help="A set of rules, or several together.", show_default=False)
    ],
    space: AmongOptions,
    saving: SaveOptions,
    as_json: JsonOption = False,
    explain: ExplainOption = False,
    smtlib: SmtlibOption = None,
    timeout: TimeoutOption = DEFAULT_TIMEOUT,
) -> ExitStatus:
    """Find rules that contradict each other, follow from the others or can never be broken.

    Example: rotaproof lint england
    """
    ruleset, among = load_rules(specs), space.among()
    with console.showing_progress() as progress:
        result = lint_rules(ruleset, among=among, timeout=time_left(timeout), progress=progress, smtlib=bool(smtlib))
    save_queries(smtlib, result.queries)
    files = saving.save_each(
        (f"breaks-only-{each.rule}", each.witness.rota) for each in result.findings if each.witness
    )
    show(as_json, lint_blocks(result, files), lambda: lint_json(result, files), text_renderer(explain=explain))
    return status_of(result.verdict)
