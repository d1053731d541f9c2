"""Rotas from several files and folders. A file that cannot be read does not lose the others."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from rotaproof.cli import console
from rotaproof.cli.options import ReadingOptions
from rotaproof.errors import InputError
from rotaproof.readers import RotaFile, read_bytes
from rotaproof.readers.entries.chosen import chosen_people

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".ics")

Unread = tuple[tuple[str, str], ...]  # each file that could not be read, and the error


def rota_paths(given: Iterable[Path], reading: ReadingOptions) -> list[Path]:
    """A folder stands for the rota files in it, less any that an option names."""
    others = {path.resolve() for path in (reading.key, reading.people, reading.map) if path}
    found: dict[Path, Path] = {}
    for path in given:
        inside = [path]
        if str(path) != "-" and path.is_dir():
            rotas = (each for each in sorted(path.glob("*")) if each.suffix.lower() in _SUFFIXES)
            inside = [each for each in rotas if each.resolve() not in others and each.name[0] not in ".~"]
        if not inside:
            raise InputError("this folder holds no rota files", file=str(path))
        found |= {each.resolve(): each for each in inside}
    return list(found.values())


def read_each(
    paths: Sequence[Path], reading: ReadingOptions, timeout: float | None
) -> tuple[list[RotaFile], Unread, list[str]]:
    """With warnings about the people file. A row of that, or a --person, need only fit somebody in one of the files."""
    whole = replace(reading, person=None, people=None)
    files: list[RotaFile] = []
    failures: dict[str, InputError] = {}
    for rota in map(whole.of, paths):
        try:
            files.append(rota.read_with(read_bytes, timeout))
        except InputError as error:
            failures[rota.name] = error
    if not files:
        *others, last = {str(error): error for error in failures.values()}.values()
        for each in others:
            console.tell(f"error: {each}")
        raise last
    everybody = dict.fromkeys(rota.person for each in files for rota in each.rotas)
    warnings: list[str] = []
    if reading.people:
        from rotaproof.readers.user_tables.people import facts_for

        facts, warnings = facts_for(everybody, reading.parsed())
        known = [tuple(replace(r, facts=facts.get(r.person, r.facts)) for r in each.rotas) for each in files]
        files = [replace(each, rotas=rotas) for each, rotas in zip(files, known, strict=True)]
    chosen = set(chosen_people(everybody, reading.person))
    unread = tuple((name, str(error)) for name, error in failures.items())
    return [each.about(chosen) for each in files], unread, warnings
