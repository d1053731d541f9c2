"""The option `compare --on`, which shows what a difference in the rules does to the user's own rotas."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.cover import read_cover, refuse_unused
from rotaproof.cli.many_files import read_each, rota_paths
from rotaproof.cli.options import RotaOptions
from rotaproof.language import RuleSet
from rotaproof.results.impact import Impact
from rotaproof.rota.demand import Demand


@dataclass(frozen=True)
class ImpactOptions(RotaOptions):
    """The option --on, with the options for reading its files and any rota that gives the cover."""

    on: Annotated[
        list[Path] | None,
        typer.Option(
            "--on",
            metavar="FILE_OR_FOLDER",
            help="Also say whose verdict and figures differ in these rotas, read as for check. Repeat for more.",
        ),
    ] = None

    @property
    def _reading(self) -> RotaOptions:
        return RotaOptions(**{name: value for name, value in vars(self).items() if name != "on"})

    def cover(self, path: Path | None, timeout: float) -> Demand | None:
        """Read the file of --demand, if there is one. Refuse options for reading rotas if no file is a rota."""
        demand = read_cover(path, self._reading, timeout) if path else None
        if not self.on and not (demand and demand.is_inferred):
            refuse_unused(self, "--on, or with a rota as --demand")
        return demand

    def impact(self, a: RuleSet, b: RuleSet, timeout: float) -> Impact | None:
        """Compare the two sets on the files. One that cannot be read is named, and the rest are still reported."""
        if not self.on:
            return None
        from rotaproof.queries.impact import impact

        options = self._reading
        files, unread, unmatched_rows = read_each(rota_paths(self.on, options), options, timeout)
        with console.showing_progress(timeout) as progress:
            found = impact(a, b, files, progress)
        found = replace(found, warnings=(*found.warnings, *unmatched_rows), unread=unread)
        for line in (*(f"warning: {each}" for each in found.warnings), *(f"error: {each}" for _, each in unread)):
            console.to_stderr(line)
        return found
