"""Saves the files that a command writes into a folder. None ever replaces a file that is there."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from rotaproof import writers
from rotaproof.cli import console
from rotaproof.errors import InputError, choices
from rotaproof.rota import Rota
from rotaproof.rota.revisions import covered_stretches

_ROTA_FORMATS: tuple[str, ...] = ("csv", "xlsx", "ics")
_LONGEST_STEM = 100


@dataclass(frozen=True)
class SaveOptions:
    """The options --out and --out-format. The folder is made at once, so a bad one is known before any search."""

    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="Save rotas here, never replacing a file.", rich_help_panel="Output"),
    ] = None
    out_formats: Annotated[
        list[str] | None,
        typer.Option(
            "--out-format", metavar="xlsx|ics", help="With --out: this as well as CSV.", rich_help_panel="Output"
        ),
    ] = None

    FORMATS = _ROTA_FORMATS

    def __post_init__(self) -> None:
        for name in self.out_formats or ():
            if name.lower() not in self.FORMATS:
                raise InputError(f"unknown --out-format '{name}'", detail=choices(name, self.FORMATS))
        if self.out_formats and not self.out:
            raise InputError("--out-format needs --out DIR, the folder to save in")
        if self.out:
            make_folder(self.out)

    def wants(self, name: str) -> bool:
        """Return whether this format was asked for."""
        return name in (each.lower() for each in self.out_formats or ())

    def save(self, stem: str, rotas: Iterable[Rota]) -> Path | None:
        """Save some people's rotas in one file, and return the path of the CSV, or None if there is no --out."""
        if not self.out:
            return None
        rotas = tuple(rotas)
        path = save_new(self.out, stem, "csv", for_excel(writers.to_csv(rotas)))
        if any(map(_has_unknown_days, rotas)):
            console.to_stderr(
                f"note: {path.name} states its period, so days that your file did not cover are days off in it. "
                "To save only the days that you know, give --from and --to."
            )
        for name in filter(self.wants, ("ics", "xlsx")):
            data = writers.to_xlsx(rotas) if name == "xlsx" else writers.to_ics(rotas).encode()
            console.to_stderr(f"Saved {save_new(self.out, path.stem, name, data)}")
        return path

    def save_each(self, named: Iterable[tuple[str, Rota]]) -> dict[Rota, Path]:
        """Save each rota in a file of its own, and return where each went."""
        files: dict[Rota, Path] = {}
        for stem, rota in named:
            if rota not in files and (path := self.save(stem, [rota])):
                files[rota] = path
        return files


def _has_unknown_days(rota: Rota) -> bool:
    return sum(map(len, covered_stretches(rota))) < rota.length


def for_excel(text: str) -> bytes:
    """Encode a CSV. Without a byte-order mark, Excel takes it to be in the local code page."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write to a path into an error that names it."""
    try:
        yield
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(f"it could not be written: {cause}", file=str(path)) from None


def make_folder(folder: Path) -> None:
    """Make a folder, and its parents, if it is not there."""
    with writing(folder):
        if folder.exists() and not folder.is_dir():
            raise InputError("this is a file, and a folder is needed", file=str(folder))
        folder.mkdir(parents=True, exist_ok=True)


def save_new(folder: Path, stem: str, extension: str, data: bytes) -> Path:
    """Save a new file. A name that is taken gets a number, unless that file already holds just this data."""
    safe = re.sub(r"[^\w-]+", "-", stem).strip("-")[:_LONGEST_STEM] or "rota"
    for number in count(1):
        path = folder / f"{safe}{f'-{number}' if number > 1 else ''}.{extension}"
        with writing(path):
            try:
                with path.open("xb") as file:
                    file.write(data)
            except FileExistsError:
                if not (path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data):
                    continue
        break
    return path
