"""Changes grids of people, templates and personal reports, in which each person has cells of their own for each day."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from rotaproof.readers import RotaFile
from rotaproof.readers.entries.cell_index import CellIndex, DayBlock
from rotaproof.readers.text.times import parse_time_of_day
from rotaproof.rewriting.cell_text import Texts, entries_in, reads_as, texts_for
from rotaproof.rewriting.draft import Draft, NewCell
from rotaproof.rota import Entry
from rotaproof.rota.days import are_alike
from rotaproof.rota.times import SATURDAY


class _Use(NamedTuple):
    person: str
    day: int
    block: DayBlock


class OwnCells:
    """The cells of a file that each belong to one person and one day."""

    def __init__(self, index: CellIndex, draft: Draft, source: RotaFile) -> None:
        self._own, self._draft, self._source = index.own, draft, source

    def has(self, person: str, day: int) -> bool:
        """Return whether a person has cells of their own for a day."""
        return (person, day) in self._own

    def write(self, person: str, day: int, entries: Sequence[Entry]) -> None:
        """Make a person's cells for a day give these entries.

        If the day has several blocks of cells, the first that holds any entry takes them all, and so does any block
        with the same text. The others are left with no entries.
        """
        texts = {block: self._draft.as_read(block) for block in self._own[person, day]}
        filled = {block: own for block, own in texts.items() if any(own)}
        if not filled:
            first_block = next(iter(texts))
            filled = {first_block: texts[first_block]}
        meant = {block: entries_in(own, day, block.sheet, self._source) for block, own in filled.items()}
        if None not in meant.values() and are_alike((each for own in meant.values() for each in own or ()), entries):
            return
        first = min(filled, key=lambda block: not meant[block])
        for block in filled:
            wanted = entries if filled[block] == filled[first] else ()
            if not reads_as(filled[block], wanted, day, block.sheet, self._source):
                self._put(block, person, day, wanted)

    def _put(self, block: DayBlock, person: str, day: int, entries: Sequence[Entry]) -> None:
        used = Counter({texts: len(uses) for texts, uses in self._uses.items()})
        texts = texts_for(entries, day, block.sheet, self._source, used, len(block.positions))
        models = self._uses.get(texts) or [
            use for own, uses in self._uses.items() if _is_timed_alike(own, texts) for use in uses
        ]

        def unlikeness(use: _Use) -> tuple[bool, bool, int]:
            """Rank a block as a model for the format. Cells are coloured by code, by weekend or by person."""
            other_person, other_day, _ = use
            return (other_day % 7 >= SATURDAY) != (day % 7 >= SATURDAY), other_person != person, abs(other_day - day)

        sheet = self._draft.sheets[block.sheet]
        usable = (
            use for use in models if use.block.sheet == block.sheet and sheet.struck.isdisjoint(use.block.positions)
        )
        model = min(usable, key=unlikeness, default=None)
        for at, (position, text) in enumerate(zip(block.positions, texts, strict=True)):
            like = sheet.origin(*model.block.positions[at]) if model else None
            self._draft.put(block.sheet, position, NewCell(text, like))

    @cached_property
    def _uses(self) -> dict[Texts, list[_Use]]:
        """The places where each text appears in the original file."""
        uses: dict[Texts, list[_Use]] = {}
        for (person, day), blocks in self._own.items():
            for block in blocks:
                uses.setdefault(self._draft.as_read(block), []).append(_Use(person, day, block))
        return uses


def _is_timed_alike(first: Texts, second: Texts) -> bool:
    """Return whether both have times of day, in the same cells."""
    clocks = [[parse_time_of_day(text) is not None for text in texts] for texts in (first, second)]
    return any(clocks[0]) and clocks[0] == clocks[1]
