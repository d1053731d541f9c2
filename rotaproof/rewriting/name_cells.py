"""Changes grids whose cells name people, either under a role or beside a duty."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property

from rotaproof.readers import RotaFile
from rotaproof.readers.cells.sheet import Position
from rotaproof.readers.entries.cell_index import CellIndex, NameCells
from rotaproof.readers.text import names, words
from rotaproof.rewriting.cell_text import entries_in, texts_for
from rotaproof.rewriting.draft import Draft, NewCell
from rotaproof.rota import Entry, Kind
from rotaproof.rota.days import cell_text

_SEPARATOR = r"(?:\s*(?:[\n,;/&+|]|\band\b|\bthen\b)\s*)"


class NamedDuties:
    """The cells of a file that name who works each duty. It moves people's names between them."""

    def __init__(self, index: CellIndex, draft: Draft, source: RotaFile) -> None:
        self._days, self._draft, self._source = index.names, draft, source
        self._vacated: list[NameCells] = []

    def places(self, day: int) -> set[str]:
        """Return the addresses of the cells that name somebody on a day."""
        return {cells.place for cells in self._days.get(day, ()) if cells.written}

    def take_out(self, person: str, day: int, places: Collection[str]) -> None:
        """Remove a person's name, with its separator, from the cells at these places on a day."""
        for cells in (cells for cells in self._days.get(day, ()) if cells.place in places):
            for written in (re.escape(written) for named, written in cells.written if named == person):
                self._vacated.append(cells)
                name = re.compile(rf"{_SEPARATOR}{written}(?=\s*$|{_SEPARATOR})|^{written}(?:{_SEPARATOR}|\s*$)")
                for position in cells.block.positions:
                    text, found = name.subn("", self._draft.text(cells.block.sheet, position))
                    if found:
                        self._draft.put(cells.block.sheet, position, NewCell(text))

    def put_in(self, person: str, day: int, entries: Sequence[Entry], *, only_vacated: bool) -> list[Entry]:
        """Write a person's name into the cells for these entries, and return the entries that no cell could take.

        With `only_vacated`, only cells from which a name has been removed are used.
        """
        left = list(entries)
        offered = [cells for cells in self._days.get(day, ()) if cells in self._vacated or not only_vacated]
        label = entries[0].label if entries else ""
        offered.sort(key=lambda cells: (cells not in self._vacated, cells.duty != label, not self._is_free(cells)))
        for cells in offered:
            meant = {entry.bare for entry in entries_in((cells.duty,), day, cells.block.sheet, self._source) or ()}
            is_wanted = cells.duty and meant and meant <= {entry.bare for entry in left}
            if is_wanted and (not cells.beside or self._is_free(cells)):
                self._add(cells, person)
                left = [entry for entry in left if entry.bare not in meant]
        if only_vacated or not left:
            return left
        return self._put_in_with_times(person, day, left, offered)

    def _put_in_with_times(self, person: str, day: int, left: list[Entry], offered: list[NameCells]) -> list[Entry]:
        """Write entries that match no role, with their times, and return those that still have no cell.

        The times go beside the name in a free pair of cells, or else after the name under the nearest role of that
        kind.
        """
        for cells in offered:
            beside = cells.beside
            if beside and beside.positions and self._is_free(cells):
                used = Counter(self._draft.as_read(e.beside) for own in self._days.values() for e in own if e.beside)
                texts = texts_for(left, day, beside.sheet, self._source, used, len(beside.positions))
                for position, text in zip(beside.positions, texts, strict=True):
                    self._draft.put(beside.sheet, position, NewCell(text))
                self._add(cells, person)
                return []
        roles: list[tuple[NameCells, Entry]] = []
        for cells in offered:
            if not cells.beside:
                duties = entries_in((cells.duty,), day, cells.block.sheet, self._source) or ()
                roles += [(cells, role) for role in duties]
        unplaced = []
        for entry in left:
            alike = [(cells, role) for cells, role in roles if role.kind is entry.kind]
            if alike and entry.kind is not Kind.LEAVE:
                cells, _ = min(alike, key=lambda each: abs(each[1].start - entry.start) + abs(each[1].end - entry.end))
                self._add(cells, person, f" ({cell_text([entry._replace(kind=Kind.SHIFT)])})")
            else:
                unplaced.append(entry)
        return unplaced

    def finish(self) -> None:
        """Clear each duty that was written beside a name which has been removed and not replaced."""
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
        if not self._is_empty(cells, position):
            name = self._draft.text(sheet, position) + self._separator + name
        self._draft.put(sheet, position, NewCell(name))

    @cached_property
    def _separator(self) -> str:
        """The separator that the file puts between two names in one cell."""
        every_one = [cells for own in self._days.values() for cells in own]
        for cells in (cells for cells in every_one if len(cells.written) > 1):
            first, second = (re.escape(written) for _, written in cells.written[:2])
            for text in self._draft.as_read(cells.block):
                if found := re.search(f"{first}({_SEPARATOR}){second}", text):
                    return found[1]
        if any("," in written for cells in every_one for _, written in cells.written):  # such as "Ash, Jo"
            return "; "
        return ", "
