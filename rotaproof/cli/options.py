"""Options that several commands share: the rota file, the rules and the time allowed."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from rotaproof.cli import console
from rotaproof.errors import InputError
from rotaproof.progress import Progress
from rotaproof.readers import DATE_ORDERS, LAYOUTS, ReadOptions, RotaFile, read_bytes
from rotaproof.readers.cells.source import load, load_stream, naming_file_in_errors
from rotaproof.readers.options import parse_on_call_work, parse_option_length
from rotaproof.report.content.sources import by_file

DEFAULT_TIMEOUT = 60.0
_LONGEST_TIMEOUT = 10**7
_STANDARD_INPUT = "standard input"

_Read = TypeVar("_Read")

RulesOption = Annotated[
    list[str],
    typer.Option(
        "--rules",
        metavar="SPEC",
        show_default=False,
        help="A built-in set such as england, or a .rules file. Give it again to apply several sets together.",
    ),
]
TimeoutOption = Annotated[
    float, typer.Option("--timeout", metavar="SECONDS", help="The time allowed for the whole command.")
]

OptionalTimeoutOption = Annotated[
    float | None, typer.Option("--timeout", metavar="SECONDS", help="Give up after this long. No limit by default.")
]


def check_timeout(timeout: float | None) -> None:
    """Refuse a --timeout that is out of range."""
    if timeout is not None and not 0 < timeout <= _LONGEST_TIMEOUT:
        raise InputError(f"--timeout must be above 0 and at most {_LONGEST_TIMEOUT:,} seconds, not {timeout:g}")


def time_left(timeout: float) -> float:
    """Return what remains of --timeout: at least a moment, so that the query itself reports being undecided."""
    check_timeout(timeout)
    return max(timeout - console.elapsed(), 0.001)


def parse_date(option: str, text: str) -> date:
    """Parse the date that was given for an option."""
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise InputError(f"{option} '{text}' is not a date", detail="Write year-month-day, as in 2026-02-02.") from None


def _rota_option(flag: str, metavar: str | None, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel="The rota file")


@dataclass(frozen=True)
class RotaOptions:
    """The options that say how to read a rota file."""

    person: Annotated[
        list[str] | None,
        _rota_option("--person", "NAME", "Keep this person; a part of the name will do. Repeat for more."),
    ] = None
    people: Annotated[
        Path | None,
        _rota_option("--people", "FILE", "A table of who is part time, and each person's days, group and limits."),
    ] = None
    start: Annotated[str | None, _rota_option("--from", "DATE", "The period's first day, as in 2026-02-02.")] = None
    end: Annotated[str | None, _rota_option("--to", "DATE", "The period's last day.")] = None
    repeats: Annotated[
        bool, _rota_option("--repeats", None, "The rota repeats, so its end runs on into its start.")
    ] = False
    key: Annotated[Path | None, _rota_option("--key", "FILE", "A table of shift codes and their times.")] = None
    sheet: Annotated[str | None, _rota_option("--sheet", "NAME", "Read this sheet of a workbook only.")] = None
    cells: Annotated[str | None, _rota_option("--range", "RANGE", "Read these cells only: A1:H40 or Rota!A1:H40.")] = (
        None
    )
    map: Annotated[
        Path | None, _rota_option("--map", "FILE", "A map of where things are, made by read --save-map.")
    ] = None
    timezone: Annotated[
        str | None, _rota_option("--timezone", "ZONE", "Count elapsed time across clock changes, as in Europe/London.")
    ] = None
    join_gaps: Annotated[
        str | None, _rota_option("--join-gaps", "DURATION", "A gap of up to this between shifts is a paid break: 1h.")
    ] = None
    on_call_work: Annotated[
        str | None,
        _rota_option("--on-call-work", "WORK", "The work expected on call, where none is stated: 4h or 25%."),
    ] = None
    date_order: Annotated[
        str | None, _rota_option("--date-order", "ORDER", f"How to read 02/03/2026: {' or '.join(DATE_ORDERS)}.")
    ] = None
    layout: Annotated[
        str | None, _rota_option("--layout", "LAYOUT", f"If it is not recognised: {', '.join(LAYOUTS)}.")
    ] = None
    encoding: Annotated[
        str | None, _rota_option("--encoding", "NAME", "A text file's encoding, if it is not recognised: cp1252.")
    ] = None
    person_column: Annotated[
        str | None, _rota_option("--person-column", "HEADING", "The heading over the names, where each row is a duty.")
    ] = None

    def of(self, rota: Path) -> "RotaInput":
        """Return these options together with one file to read."""
        return RotaInput(**vars(self), rota=rota)

    def parsed(self) -> ReadOptions:
        """Parse the options into the form that the readers take."""
        return ReadOptions(
            person=self.person,
            start=None if self.start is None else parse_date("--from", self.start),
            end=None if self.end is None else parse_date("--to", self.end),
            repeats=self.repeats,
            key=self.key,
            sheet=self.sheet,
            cells=self.cells,
            map=self.map,
            timezone=self.timezone,
            date_order=self.date_order,
            layout=self.layout,
            encoding=self.encoding,
            person_column=self.person_column,
            people=self.people,
            join_gaps=None if self.join_gaps is None else parse_option_length("--join-gaps", self.join_gaps),
            on_call_work=None if self.on_call_work is None else parse_on_call_work(self.on_call_work),
        )


@dataclass(frozen=True, kw_only=True)
class RotaInput(RotaOptions):
    """A rota file to read, with its options."""

    rota: Annotated[
        Path,
        typer.Argument(
            metavar="ROTA", help="An xlsx, xls, ods, csv, tsv or ics file, or - for pasted text.", show_default=False
        ),
    ]

    @property
    def name(self) -> str:
        """The file's name, for messages."""
        return _STANDARD_INPUT if str(self.rota) == "-" else str(self.rota)

    @cached_property
    def data(self) -> bytes:
        """The file's bytes, which are kept because a pipe can be read only once."""
        return _standard_input() if str(self.rota) == "-" else load(self.rota)

    def read(self, timeout: float | None) -> RotaFile:
        """Read the file, and print any warnings."""
        return print_warnings(self.read_with(read_bytes, timeout))

    def read_with(self, reader: Callable[[bytes, str, ReadOptions, Progress], _Read], timeout: float | None) -> _Read:
        """Read the file with this function, showing progress and keeping to the time limit."""
        check_timeout(timeout)
        options = self.parsed()
        typed = self.data if str(self.rota) == "-" else None  # the time that a person takes to type has no limit
        with console.showing_progress(timeout) as progress:
            return console.finish_within(
                timeout,
                lambda: reader(typed or self.data, self.name, options, progress),
                f"{self.name} was still being read",
            )


def print_warnings(source: RotaFile) -> RotaFile:
    """Print a file's warnings, and return the file."""
    for warning in by_file([source], lambda file: file.warnings):
        console.to_stderr(f"warning: {warning}")
    return source


def _standard_input() -> bytes:
    with naming_file_in_errors(_STANDARD_INPUT):
        if sys.stdin is None:
            raise InputError("it is closed")
        if not sys.stdin.isatty():
            return load_stream(sys.stdin.buffer)
        console.to_stderr(f"Paste or type the rota, then press {'Ctrl-Z and Enter' if os.name == 'nt' else 'Ctrl-D'}.")
        with console.clock_stopped():
            return load_stream(sys.stdin.buffer)
