"""Options that the searches share: which rotas they range over, and where their SMT-LIB goes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.saving import SaveOptions, make_folder, save_new
from rotaproof.errors import InputError, choices
from rotaproof.phrases import counted
from rotaproof.readers import read_table
from rotaproof.readers.cells.source import naming_file_in_errors
from rotaproof.readers.text.times import range_between
from rotaproof.readers.user_tables.key import key_in_sheet
from rotaproof.results.comparing import Comparison, Ranking, TippingPoint
from rotaproof.results.extremes import Worst
from rotaproof.results.scope import Among, SmtQuery
from rotaproof.rota import Kind, ShiftType

_EXTRAS = ("leave", "on-call")
_PANEL = "Which rotas are searched"
_TIMES = re.compile(r"(?:([^=]*)=)?([^-=]+)-([^-=]+)")


def _made(folder: Path | None) -> Path | None:
    if folder:
        make_folder(folder)
    return folder


SmtlibOption = Annotated[
    Path | None,
    typer.Option(
        "--smtlib",
        metavar="DIR",
        help="Save the questions behind the verdict, for any SMT solver to answer again.",
        callback=_made,
        rich_help_panel="Output",
    ),
]


ExplainOption = Annotated[
    bool, typer.Option("--explain", help="Give each proof in a few sentences.", rich_help_panel="Output")
]


def save_queries(folder: Path | None, queries: Iterable[SmtQuery]) -> None:
    """Save the questions that were put to the solver, if a folder was given for them."""
    if folder:
        saved = {save_new(folder, query.name, "smt2", query.text.encode()) for query in queries}
        console.to_stderr(f"Saved {counted(len(saved), 'SMT-LIB query', 'SMT-LIB queries')} in {folder}")


@dataclass(frozen=True)
class WitnessSaveOptions(SaveOptions):
    """The options for saving rotas that a search finds, which can also be saved as pictures."""

    out_formats: Annotated[
        list[str] | None,
        typer.Option(
            "--out-format",
            metavar="xlsx|ics|svg",
            help="With --out: this as well as CSV. An SVG is a picture for a slide.",
            rich_help_panel="Output",
        ),
    ] = None

    FORMATS = (*SaveOptions.FORMATS, "svg")

    def save_pictures(self, result: Comparison | Ranking | TippingPoint | Worst) -> None:
        """Save a picture of each rota in the result, if SVG was asked for."""
        if self.out and self.wants("svg"):
            from rotaproof.report.html import witness_pictures

            for stem, picture in witness_pictures(result):
                console.to_stderr(f"Saved {save_new(self.out, stem, 'svg', picture.encode())}")


@dataclass(frozen=True)
class AmongOptions:
    """The options that say which rotas a search ranges over."""

    extras: Annotated[
        list[str] | None,
        typer.Option("--with", metavar="leave|on-call", help="Let rotas hold this too.", rich_help_panel=_PANEL),
    ] = None
    repeats: Annotated[
        bool, typer.Option("--repeats", help="Only rotas that can be repeated for ever.", rich_help_panel=_PANEL)
    ] = False
    shifts: Annotated[
        list[str] | None,
        typer.Option(
            "--shifts",
            metavar="TIMES|KEY",
            help="Only these shifts, one a day at most: 08:00-17:00,20:00-08:30, or those of a key file.",
            rich_help_panel=_PANEL,
        ),
    ] = None

    def among(self) -> Among:
        """Parse the options into the form that the queries take."""
        extras = [name.strip().lower() for given in self.extras or () for name in given.split(",")]
        for name in extras:
            if name not in _EXTRAS:
                raise InputError(f"unknown --with '{name}'", detail=choices(name, _EXTRAS))
        given_shifts = [shift for given in self.shifts or () for shift in _shift_types(given)]
        by_times = {shift._replace(name=""): shift for shift in given_shifts}
        shifts = tuple(by_times.values())
        if "on-call" not in extras and (calls := [shift.name for shift in shifts if shift.kind is Kind.ON_CALL]):
            raise InputError(f"--shifts has on-call periods ({', '.join(calls)}), so add --with on-call")
        return Among("leave" in extras, "on-call" in extras, self.repeats, shifts)


def _shift_types(given: str) -> list[ShiftType]:
    try:
        is_file = Path(given).is_file()
    except (OSError, ValueError):
        is_file = False
    if not is_file:
        return [_shift_type(text) for text in given.split(",")]
    with naming_file_in_errors(given):
        if shifts := list(_from_key(Path(given))):
            return shifts
        raise InputError("this key gives no shift its times")


def _shift_type(text: str) -> ShiftType:
    match = _TIMES.fullmatch(text.strip())
    times = range_between(match[2], match[3]) if match else None
    if not match or not times or times.guessed:
        raise InputError(
            f"--shifts '{text}' is neither a shift's times nor a key file",
            detail="Use the 24-hour clock, as in 08:00-17:00,20:00-08:30 or Day=08:00-17:00.",
        )
    return ShiftType((match[1] or text).strip(), times.start, times.length)


def _from_key(path: Path) -> Iterator[ShiftType]:
    for definitions in key_in_sheet(read_table(path)).definitions.values():
        for definition in definitions:
            parts = [part for part in definition.meaning if part.kind is not Kind.LEAVE]
            if len(parts) > 1:
                cause = f"'{definition.code}' is a split shift, and --shifts allows one shift a day"
                raise InputError(cause, place=definition.place)
            yield from (part._replace(name=definition.code) for part in parts)
