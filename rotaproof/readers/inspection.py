"""Reads a file and keeps the workings, which are its map and the role of each cell, even if it is refused."""

from dataclasses import dataclass
from functools import cached_property

from rotaproof.errors import InputError
from rotaproof.progress import Progress
from rotaproof.readers.entries.account import RotaFile
from rotaproof.readers.files import read_with_workings
from rotaproof.readers.general_reader import Workings
from rotaproof.readers.ledger import Ledger
from rotaproof.readers.maps.notation import map_text
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.portable_map import make_portable


@dataclass
class Inspection:
    """The rotas in a file, or the error that refused it, together with how its cells were understood."""

    name: str
    outcome: RotaFile | InputError
    _workings: Workings
    _options: ReadOptions

    @property
    def ledgers(self) -> list[Ledger]:
        """The cell roles of each sheet that has cells. A calendar has none, nor has a file that could not be opened."""
        return [ledger for sheet, ledger in self._workings.ledgers.items() if any(sheet.rows)]

    @cached_property
    def map_text(self) -> str | None:
        """The file's map, as text for `ReadOptions.map_text`. If no rota was found, it has examples to start from."""
        workings, file_map = self._workings, self._workings.file_map
        if file_map is None:
            return None
        if self._options.has_map:
            return map_text(file_map)
        return map_text(make_portable(file_map, list(workings.ledgers), workings.chosen, self._options))


def inspect_bytes(data: bytes, name: str, options: ReadOptions, progress: Progress | None = None) -> Inspection:
    """Read a file's bytes and keep the workings. An `InputError` is returned as the outcome, and not raised."""
    workings = Workings()
    try:
        return Inspection(name, read_with_workings(data, name, options, progress, workings), workings, options)
    except InputError as error:
        return Inspection(name, error, workings, options)
