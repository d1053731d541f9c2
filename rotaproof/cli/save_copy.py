"""The option `--save-copy`, which saves the user's own file with only the changed cells rewritten."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.options import RotaInput
from rotaproof.cli.saving import writing
from rotaproof.errors import InputError
from rotaproof.phrases import listed
from rotaproof.readers import RotaFile
from rotaproof.readers.cells.source import is_workbook, naming_file_in_errors
from rotaproof.report.json.parts import Json
from rotaproof.rota import Rota

_OTHER_WORKBOOKS = (".xls", ".xlsb", ".ods")
_MOST_PLACES = 12


@dataclass(frozen=True)
class CopyOptions:
    """The option --save-copy."""

    save_copy: Annotated[
        Path | None,
        typer.Option(
            "--save-copy",
            metavar="FILE",
            help="Save a copy of your own xlsx or CSV, with only the changed cells rewritten.",
            rich_help_panel="Output",
        ),
    ] = None

    def __post_init__(self) -> None:
        """Refuse a bad name now, and not after a long search."""
        if path := self.save_copy:
            with writing(path):
                if path.exists():
                    raise InputError("--save-copy never replaces anything; give a new file's name", file=str(path))
                if not path.parent.is_dir():
                    raise InputError(f"there is no folder {path.parent} to write it in", file=str(path))

    @contextmanager
    def saving(self, rota: RotaInput, source: RotaFile, rotas: Sequence[Rota]) -> Iterator[Json]:
        """Save the copy, and provide what the JSON gains. A refusal is raised after the body, so loses no answer."""
        try:
            saved = self._save(self.save_copy, rota.data, source, rotas) if self.save_copy and rotas else {}
        except InputError as refusal:
            yield {"copy": {"file": None, "message": str(refusal)}}
            raise
        yield saved

    def _save(self, path: Path, data: bytes, source: RotaFile, rotas: Sequence[Rota]) -> Json:
        from rotaproof.rewriting import rewrite
        from rotaproof.rewriting.xlsx import content_types

        copy = rewrite(data, source, rotas)
        content, suffix = copy.data, path.suffix.lower()
        with naming_file_in_errors(str(path)):
            if is_workbook(content):
                content = content_types.saved_as(content, suffix)
            elif suffix in (*content_types.SUFFIXES, *_OTHER_WORKBOOKS):
                raise InputError("the copy is a text file like the rota, so name it .csv")
        with writing(path), path.open("xb") as file:
            file.write(content)
        console.to_stderr(
            f"Saved a copy of the rota as {path}. Changed: {listed(copy.places, _MOST_PLACES) or 'nothing'}."
        )
        for note in copy.notes:
            console.to_stderr(f"note: {note}")
        return {"copy": {"file": str(path), "places": copy.places, "notes": copy.notes}}
