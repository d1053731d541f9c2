"""compare --on: the user's own rotas, from files and folders."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from rotaproof.cli import console
from rotaproof.cli.many_files import read_each, rota_paths
from rotaproof.cli.options import ReadingOptions
from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.results.impact import Impact


def _option(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel="Your own rotas")


@dataclass(frozen=True)
class RealRotas:
    on: Annotated[
        list[Path] | None,
        _option("--on", "FILE_OR_FOLDER", "Also say whose verdict and figures differ in these rotas. Repeat for more."),
    ] = None
    key: Annotated[Path | None, _option("--key", "FILE", "With --on: a table of shift codes and their times.")] = None
    people: Annotated[Path | None, _option("--people", "FILE", "With --on: each person's own limits.")] = None

    def __post_init__(self) -> None:
        if not self.on and (self.key or self.people):
            raise InputError(f"--{'key' if self.key else 'people'} goes with --on")

    def impact(self, a: RuleSet, b: RuleSet, timeout: float) -> Impact | None:
        """A file that cannot be read is named, and the rest are still reported."""
        if not self.on:
            return None
        from rotaproof.queries.impact import impact

        reading = ReadingOptions(key=self.key, people=self.people)
        files, unread, strangers = read_each(rota_paths(self.on, reading), reading, timeout)
        with console.showing_progress(timeout) as progress:
            found = impact(a, b, files, progress)
        found = replace(found, warnings=(*found.warnings, *strangers), unread=unread)
        for line in (*(f"warning: {each}" for each in found.warnings), *(f"error: {each}" for _, each in unread)):
            console.tell(line)
        return found
