"""A file with the workings of its reading: its map, and the role of each cell. A refusal has them too."""

from dataclasses import dataclass
from functools import cached_property

from rotaproof.errors import InputError
from rotaproof.progress import Progress
from rotaproof.readers.entries.account import RotaFile
from rotaproof.readers.files import read_showing
from rotaproof.readers.general_reader import Workings
from rotaproof.readers.ledger import Ledger
from rotaproof.readers.maps.notation import map_text
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.portable_map import portable


@dataclass
class Inspection:
    name: str
    outcome: RotaFile | InputError
    _workings: Workings
    _options: ReadOptions

    @property
    def ledgers(self) -> list[Ledger]:
        """One for each sheet that has cells. A calendar has none, nor has a file that could not be opened."""
        return [ledger for sheet, ledger in self._workings.ledgers.items() if any(sheet.rows)]

    @cached_property
    def map_text(self) -> str | None:
        """For `ReadOptions.map_text`. If no rota was found, it has examples to start from."""
        workings, plan = self._workings, self._workings.plan
        if plan is None:
            return None
        if self._options.has_map:
            return map_text(plan)
        return map_text(portable(plan, list(workings.ledgers), workings.chosen, self._options))


def inspect_bytes(data: bytes, name: str, options: ReadOptions, progress: Progress | None = None) -> Inspection:
    workings = Workings()
    try:
        return Inspection(name, read_showing(data, name, options, progress, workings), workings, options)
    except InputError as error:
        return Inspection(name, error, workings, options)
