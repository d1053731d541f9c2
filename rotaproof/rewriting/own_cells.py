"""Grids of people, templates and personal reports, where each person has cells of their own for each day."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from rotaproof.readers import RotaFile
from rotaproof.readers.entries.cell_index import CellIndex, DayBlock
from rotaproof.readers.text.times import parse_time_of_day
from rotaproof.rewriting.cell_text import Texts, entries_in, says, spelt
from rotaproof.rewriting.draft import Draft, NewCell
from rotaproof.rota import Entry
from rotaproof.rota.days import are_alike
from rotaproof.rota.times import SATURDAY


class OwnCells:
    def __init__(self, index: CellIndex, draft: Draft, source: RotaFile) -> None:
        self._own, self._draft, self._source = index.own, draft, source

    def has(self, person: str, day: int) -> bool:
        return (person, day) in self._own

    def write(self, person: str, day: int, entries: Sequence[Entry]) -> None:
        """Where several lines have the day, the first that holds anything takes it all, and so does any twin of it."""
        texts = {block: self._draft.as_read(block) for block in self._own[person, day]}
        filled = {block: own for block, own in texts.items() if any(own)} or dict([*texts.items()][:1])
        meant = {block: entries_in(own, day, block.sheet, self._source) for block, own in filled.items()}
        if None not in meant.values() and are_alike((each for own in meant.values() for each in own or ()), entries):
            return
        first = min(filled, key=lambda block: not meant[block])
        for block in filled:
            wanted = entries if filled[block] == filled[first] else ()
            if not says(filled[block], wanted, day, block.sheet, self._source):
                self._put(block, person, day, wanted)

    def _put(self, block: DayBlock, person: str, day: int, entries: Sequence[Entry]) -> None:
        used = Counter({texts: len(uses) for texts, uses in self._uses.items()})
        texts = spelt(entries, day, block.sheet, self._source, used, len(block.positions))
        models = self._uses.get(texts) or [
            use for own, uses in self._uses.items() if _is_timed_alike(own, texts) for use in uses
        ]

        def unlikeness(use: tuple[str, int, DayBlock]) -> tuple[bool, bool, int]:
            """Cells are coloured by their code, by the weekend or by the person."""
            return (use[1] % 7 >= SATURDAY) != (day % 7 >= SATURDAY), use[0] != person, abs(use[1] - day)

        sheet = self._draft.sheets[block.sheet]
        usable = (use for use in models if use[2].sheet == block.sheet and sheet.struck.isdisjoint(use[2].positions))
        model = min(usable, key=unlikeness, default=None)
        for at, (position, text) in enumerate(zip(block.positions, texts, strict=True)):
            like = sheet.origin(*model[2].positions[at]) if model else None
            self._draft.put(block.sheet, position, NewCell(text, like))

    @cached_property
    def _uses(self) -> dict[Texts, list[tuple[str, int, DayBlock]]]:
        uses: dict[Texts, list[tuple[str, int, DayBlock]]] = {}
        for (person, day), blocks in self._own.items():
            for block in blocks:
                uses.setdefault(self._draft.as_read(block), []).append((person, day, block))
        return uses


def _is_timed_alike(first: Texts, second: Texts) -> bool:
    """Whether both have times of day, in the same cells."""
    clocks = [[parse_time_of_day(text) is not None for text in texts] for texts in (first, second)]
    return any(clocks[0]) and clocks[0] == clocks[1]
