"""Grids whose cells name people: under a role, or each beside a duty."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property

from rotaproof.readers import RotaFile
from rotaproof.readers.cells.sheet import Position
from rotaproof.readers.entries.cell_index import CellIndex, NameCells
from rotaproof.readers.text import names, words
from rotaproof.rewriting.cell_text import entries_in, spelt
from rotaproof.rewriting.draft import Draft, NewCell
from rotaproof.rota import Entry, Kind
from rotaproof.rota.days import cell_text

_PARTING = r"(?:\s*(?:[\n,;/&+|]|\band\b|\bthen\b)\s*)"


class NamedDuties:
    def __init__(self, index: CellIndex, draft: Draft, source: RotaFile) -> None:
        self._days, self._draft, self._source = index.names, draft, source
        self._vacated: list[NameCells] = []

    def places(self, day: int) -> set[str]:
        return {cells.place for cells in self._days.get(day, ()) if cells.written}

    def take_out(self, person: str, day: int, places: Collection[str]) -> None:
        for cells in (cells for cells in self._days.get(day, ()) if cells.place in places):
            for written in (re.escape(written) for named, written in cells.written if named == person):
                self._vacated.append(cells)
                name = re.compile(rf"{_PARTING}{written}(?=\s*$|{_PARTING})|^{written}(?:{_PARTING}|\s*$)")
                for position in cells.block.positions:
                    text, found = name.subn("", self._draft.text(cells.block.sheet, position))
                    if found:
                        self._draft.put(cells.block.sheet, position, NewCell(text))

    def put_in(self, person: str, day: int, entries: Sequence[Entry], *, only_vacated: bool) -> list[Entry]:
        """Returns those that no cell could take."""
        left = list(entries)
        offered = [cells for cells in self._days.get(day, ()) if cells in self._vacated or not only_vacated]
        label = entries[0].label if entries else ""
        offered.sort(key=lambda cells: (cells not in self._vacated, cells.duty != label, not self._is_free(cells)))
        for cells in offered:
            meant = {entry[:4] for entry in entries_in((cells.duty,), day, cells.block.sheet, self._source) or ()}
            if cells.duty and meant and meant <= {e[:4] for e in left} and (not cells.beside or self._is_free(cells)):
                self._add(cells, person)
                left = [entry for entry in left if entry[:4] not in meant]
        return left if only_vacated or not left else self._put_in_with_times(person, day, left, offered)

    def _put_in_with_times(self, person: str, day: int, left: list[Entry], offered: list[NameCells]) -> list[Entry]:
        """Beside the name in a pair of cells that is free, or else after it under the nearest role of its kind."""
        for cells in offered:
            if (beside := cells.beside) and beside.positions and self._is_free(cells):
                used = Counter(self._draft.as_read(e.beside) for own in self._days.values() for e in own if e.beside)
                texts = spelt(left, day, beside.sheet, self._source, used, len(beside.positions))
                for position, text in zip(beside.positions, texts, strict=True):
                    self._draft.put(beside.sheet, position, NewCell(text))
                self._add(cells, person)
                return []
        roles = [
            (cells, role)
            for cells in offered
            for role in (not cells.beside and entries_in((cells.duty,), day, cells.block.sheet, self._source)) or ()
        ]
        unplaced = []
        for entry in left:
            if alike := [(cells, role) for cells, role in roles if role.kind is entry.kind is not Kind.LEAVE]:
                cells, _ = min(alike, key=lambda each: abs(each[1].start - entry.start) + abs(each[1].end - entry.end))
                self._add(cells, person, f" ({cell_text([entry._replace(kind=Kind.SHIFT)])})")
            else:
                unplaced.append(entry)
        return unplaced

    def finish(self) -> None:
        """A duty goes with the name beside it."""
        for cells in self._vacated:
            if cells.beside and self._is_free(cells):
                for position in cells.beside.positions:
                    self._draft.put(cells.beside.sheet, position, NewCell(""))

    def _is_free(self, cells: NameCells) -> bool:
        return all(self._is_empty(cells, position) for position in cells.block.positions)

    def _is_empty(self, cells: NameCells, position: Position) -> bool:
        text = self._draft.text(cells.block.sheet, position)
        return names.is_nobody(text) and not any(words.fold(text) == words.fold(own) for _, own in cells.written)

    def _add(self, cells: NameCells, person: str, times: str = "") -> None:
        sheet, name = cells.block.sheet, self._draft.name(person) + times
        position = min(cells.block.positions, key=lambda position: not self._is_empty(cells, position))
        others = "" if self._is_empty(cells, position) else self._draft.text(sheet, position) + self._parting
        self._draft.put(sheet, position, NewCell(others + name))

    @cached_property
    def _parting(self) -> str:
        """What the file puts between two names."""
        every_one = [cells for own in self._days.values() for cells in own]
        for cells in (cells for cells in every_one if len(cells.written) > 1):
            first, second = (re.escape(written) for _, written in cells.written[:2])
            for text in self._draft.as_read(cells.block):
                if found := re.search(f"{first}({_PARTING}){second}", text):
                    return found[1]
        return "; " if any("," in written for cells in every_one for _, written in cells.written) else ", "
