"""The option `compare --on`, which shows what a difference in the rules does to the user's own rotas."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.many_files import read_each, rota_paths
from rotaproof.cli.options import RotaOptions
from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.results.impact import Impact

_FLAGS = {"start": "from", "end": "to", "cells": "range"}  # where they are not the field's own name


@dataclass(frozen=True)
class ImpactOptions(RotaOptions):
    """The option --on, with the options for reading its files."""

    on: Annotated[
        list[Path] | None,
        typer.Option(
            "--on",
            metavar="FILE_OR_FOLDER",
            help="Also say whose verdict and figures differ in these rotas, read as for check. Repeat for more.",
        ),
    ] = None

    def __post_init__(self) -> None:
        if not self.on and (given := next((name for name, value in vars(self).items() if value), None)):
            raise InputError(f"--{_FLAGS.get(given, given.replace('_', '-'))} goes with --on")

    def impact(self, a: RuleSet, b: RuleSet, timeout: float) -> Impact | None:
        """Compare the two sets on the files. One that cannot be read is named, and the rest are still reported."""
        if not self.on:
            return None
        from rotaproof.queries.impact import impact

        options = RotaOptions(**{name: value for name, value in vars(self).items() if name != "on"})
        files, unread, unmatched_rows = read_each(rota_paths(self.on, options), options, timeout)
        with console.showing_progress(timeout) as progress:
            found = impact(a, b, files, progress)
        found = replace(found, warnings=(*found.warnings, *unmatched_rows), unread=unread)
        for line in (*(f"warning: {each}" for each in found.warnings), *(f"error: {each}" for _, each in unread)):
            console.to_stderr(line)
        return found
