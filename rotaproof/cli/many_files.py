"""Reads rotas from several files and folders. A file that cannot be read does not lose the others."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.options import RotaInput, RotaOptions, print_warnings
from rotaproof.errors import InputError
from rotaproof.progress import Progress
from rotaproof.readers import ReadOptions, RotaFile, UnknownCodesError, read_bytes
from rotaproof.readers.entries.chosen import chosen_people
from rotaproof.readers.entries.notes import WHOLE_FILE, Audience, Note, lines_for
from rotaproof.readers.files import read_part
from rotaproof.report.content.sources import by_file
from rotaproof.rota.written import with_facts

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".ics")

RotasArgument = Annotated[
    list[Path],
    typer.Argument(metavar="ROTA...", help="Files (xlsx, xls, ods, csv, tsv, ics) or folders, or - for pasted text."),
]
TogetherOption = Annotated[
    bool,
    typer.Option(
        "--together",
        help="Take several files as one rota, matching people by name.",
        rich_help_panel="The rota file",
    ),
]
Unread = tuple[tuple[str, str], ...]  # each file that could not be read, and the error


def rota_paths(given: Iterable[Path], rota_options: RotaOptions) -> list[Path]:
    """List the files to read. A folder stands for the rota files in it, less any that an option names."""
    others = {path.resolve() for path in (rota_options.key, rota_options.people, rota_options.map) if path}
    found: dict[Path, Path] = {}
    for path in given:
        inside = [path]
        if str(path) != "-" and path.is_dir():
            rotas = (each for each in sorted(path.glob("*")) if each.suffix.lower() in _SUFFIXES)
            inside = [each for each in rotas if each.resolve() not in others and not each.name.startswith((".", "~"))]
        if not inside:
            raise InputError("this folder holds no rota files", file=str(path))
        found |= {each.resolve(): each for each in inside}
    return list(found.values())


def read_each(
    paths: Sequence[Path], rota_options: RotaOptions, timeout: float | None
) -> tuple[list[RotaFile], Unread, list[str]]:
    """Read each file by itself, and return those that were read, the others, and any warnings about the people file.

    A row of the people file, or a --person, need only match somebody in one of the files.
    """
    files, failures = _read_all(map(replace(rota_options, person=None, people=None).of, paths), read_bytes, timeout)
    if not files:
        raise _last_error(failures)
    everybody = dict.fromkeys(rota.person for each in files for rota in each.rotas)
    notes: list[Note] = []
    if rota_options.people:
        from rotaproof.readers.user_tables.people import facts_for

        facts, unused_rows = facts_for(everybody, rota_options.parsed())
        notes.append(unused_rows)
        files = [replace(each, rotas=with_facts(each.rotas, facts)) for each in files]
    if not rota_options.person:
        return (
            files,
            tuple((name, error.message) for name, error in failures.items()),
            list(lines_for(WHOLE_FILE, notes)),
        )
    chosen = frozenset(chosen_people(everybody, rota_options.person))
    unread = tuple((name, _without_quotations(error)) for name, error in failures.items())
    return [each.about(chosen) for each in files], unread, list(lines_for(Audience(chosen), notes))


def read_files(
    paths: Sequence[Path], rota_options: RotaOptions, timeout: float | None, *, together: bool
) -> tuple[list[RotaFile], Unread, list[str]]:
    """Read the files of `check` or `hours`, as `read_each` does or as one rota. Their warnings go to standard error."""
    if together or len(paths) == 1:
        return [read_as_one(list(map(rota_options.of, paths)), timeout)], (), []
    files, unread, warnings = read_each(paths, rota_options, timeout)
    for warning in by_file(files, lambda file: file.warnings, always_named=True):
        console.to_stderr(f"warning: {warning}")
    return files, unread, warnings


def read_as_one(inputs: Sequence[RotaInput], timeout: float | None) -> RotaFile:
    """Read one file, or several as one rota. Any warnings go to standard error."""
    if len(inputs) == 1:
        return inputs[0].read(timeout)
    from rotaproof.readers.join_files import joined_files

    parts, failures = _read_all(inputs, read_part, timeout)
    if failures:  # a rota with a part missing would seem to have days off there
        raise _last_error(failures)
    return print_warnings(joined_files(parts, inputs[0].parsed()))


def _read_all(
    inputs: Iterable[RotaInput],
    reader: Callable[[bytes, str, ReadOptions, Progress], RotaFile],
    timeout: float | None,
) -> tuple[list[RotaFile], dict[str, InputError]]:
    files: list[RotaFile] = []
    failures: dict[str, InputError] = {}
    for rota in inputs:
        try:
            files.append(rota.read_with(reader, timeout))
        except InputError as error:
            failures[rota.name] = error
    return files, _with_safe_advice(failures, files)


def _last_error(failures: dict[str, InputError]) -> InputError:
    """Print each distinct error but the last, and return that one to be raised."""
    *others, last = {str(error): error for error in failures.values()}.values()
    for each in others:
        console.to_stderr(f"error: {each}")
    return last


def _with_safe_advice(failures: dict[str, InputError], files: list[RotaFile]) -> dict[str, InputError]:
    """Reword any advice to give a key file, where that would override the keys of the other files."""
    lacking = {name: error for name, error in failures.items() if isinstance(error, UnknownCodesError)}
    keys = {file.name: tuple(file.keys.values()) for file in files}
    keys |= {name: error.keys for name, error in lacking.items()}
    return failures | {name: error.among(keys) for name, error in lacking.items()}


def _without_quotations(error: InputError) -> str:
    """Return the error for a report on some people. One that points into the file may quote a colleague's cell."""
    if not (error.place or error.detail):
        return error.message
    return f"{error.file}: it could not be read. To see why, check this file without choosing a person."
