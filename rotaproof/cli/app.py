"""The list of commands, and how a function becomes one."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from functools import wraps
from importlib import import_module
from typing import Annotated, Any

import typer

from rotaproof.cli import console
from rotaproof.cli.status import ExitStatus
from rotaproof.errors import InputError
from rotaproof.version import VERSION

# Each is the function of that name in the module of that name, and returns the exit status.
COMMANDS = (
    "check",
    "swaps",
    "hours",
    "prove",
    "compare",
    "worst",
    "lint",
    "repair",
    "generate",
    "rules",
    "read",
    "serve",
)

_ABOUT = """Check, prove and compare doctors' rotas against working-hours rules.

Wherever you see SPEC, give a built-in set of rules or a .rules file. Readings and limits can follow a colon, as in \
new-deal:consecutive-days=customary,max-shift=13h. To see the sets, run: rotaproof rules
"""
_STATUSES = (
    "Exit status: 0 complies, proved, equivalent or found; 1 a breach, a difference or no such rota; "
    "2 bad input; 3 undecided, usually because time ran out; 4 a fault in Rotaproof."
)


def run(args: Sequence[str]) -> int:
    """Parse the arguments, run the command that they name, and return its exit status."""
    # Only the command that is asked for is loaded, so that `check` never waits for the solver's modules.
    first = args[0] if args else ""
    needed: Sequence[str] = COMMANDS
    if first in COMMANDS:
        needed = [first]
    elif first == "--version":
        needed = []
    app = build_app(needed)
    try:
        status = app(args or ["--help"], prog_name="rotaproof", standalone_mode=False)
    except typer.TyperException as mistake:
        command = f"rotaproof {first}" if first in COMMANDS else "rotaproof"
        raise InputError(mistake.format_message(), detail=f"For the options, run: {command} --help") from None
    if status == ExitStatus.UNDECIDED:
        console.to_stderr("If time ran out, a longer --timeout or a narrower question may settle what is undecided.")
    if not args:
        return ExitStatus.BAD_INPUT
    return int(status or ExitStatus.YES)


def build_app(names: Sequence[str] = COMMANDS) -> typer.Typer:
    """Make the Typer application that has these commands."""
    app = typer.Typer(
        help=_ABOUT,
        epilog=_STATUSES,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    app.callback()(_top_level)
    for name in names:
        app.command(name)(_with_option_groups(getattr(import_module(f"rotaproof.cli.{name}"), name)))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        console.write(f"rotaproof {VERSION}\n")
        raise typer.Exit


def _top_level(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    pass


def _with_option_groups(command: Callable[..., int | None]) -> Callable[..., int | None]:
    """Wrap a command so that Typer sees the fields of each dataclass parameter as options of their own.

    A parameter of the command's own, or of an earlier group, displaces any field of its name, which keeps its default.
    """
    own = inspect.signature(command, eval_str=True).parameters
    groups: dict[str, Any] = {name: each.annotation for name, each in own.items() if is_dataclass(each.annotation)}
    fields: dict[str, dict[str, inspect.Parameter]] = {}
    for name, group in groups.items():
        taken = {*own.keys() - {name}, *(field for earlier in fields.values() for field in earlier)}
        fields[name] = {
            field: each for field, each in inspect.signature(group).parameters.items() if field not in taken
        }
    spread: list[inspect.Parameter] = []
    for name, parameter in own.items():
        parameters = fields[name].values() if name in groups else [parameter]
        spread += [each.replace(kind=inspect.Parameter.KEYWORD_ONLY) for each in parameters]

    @wraps(command)
    def gathered(**given: Any) -> int | None:
        made = {name: group(**{field: given.pop(field) for field in fields[name]}) for name, group in groups.items()}
        return command(**given, **made)

    gathered.__signature__ = inspect.Signature(spread)  # type: ignore[attr-defined]
    gathered.__annotations__ = {each.name: each.annotation for each in spread}
    return gathered
