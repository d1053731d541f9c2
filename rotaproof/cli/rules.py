"""The command `rotaproof rules`."""

from typing import Annotated

import typer

from rotaproof.cli.options import OptionalTimeoutOption, check_timeout
from rotaproof.cli.output import JsonOption, show
from rotaproof.cli.status import ExitStatus
from rotaproof.language import built_in_names, load_rules
from rotaproof.language.spec import load_rules_or_figures
from rotaproof.report.content.rules.reference import catalogue_blocks, rule_set_blocks
from rotaproof.report.json.rules import rule_set_json


def rules(
    specs: Annotated[
        list[str] | None, typer.Argument(metavar="SPEC", help="A set of rules, or several together.")
    ] = None,
    as_json: JsonOption = False,
    timeout: OptionalTimeoutOption = None,
) -> ExitStatus:
    """List the built-in sets, or show one set's rules, readings, limits, sources and formal text.

    Example: rotaproof rules england
    """
    check_timeout(timeout)  # nothing here is slow, but a script may give every command the same options
    if specs:
        ruleset = load_rules_or_figures(specs)
        show(as_json, rule_set_blocks(ruleset), lambda: rule_set_json(ruleset))
    else:
        sets = [load_rules(name) for name in built_in_names()]
        show(as_json, catalogue_blocks(sets), lambda: {"sets": list(map(rule_set_json, sets))})
    return ExitStatus.YES
