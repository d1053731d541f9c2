"""Works out the key that applies on each sheet of a file."""

from collections.abc import Collection, Sequence
from functools import cache, partial
from itertools import accumulate

from rotaproof.readers.cells.sheet import Position, Sheet
from rotaproof.readers.keys.in_sheet import SpareCells, take_key
from rotaproof.readers.text import words
from rotaproof.readers.text.key import Disagreement, Key

KeyCells = dict[Position, str]  # the cells of a key, each with the code that it helps to define, if any
_MOST_CELLS = 20_000  # searched for a key, on one sheet


def keys_in(
    spare: dict[Sheet, SpareCells], read: Collection[Sheet], sheets: Sequence[Sheet], given: Key
) -> tuple[dict[Sheet, Key], dict[Sheet, KeyCells], list[Disagreement]]:
    """Return the key for each sheet that is read, the cells that hold keys, and where the `given` key overrides them.

    The given key comes first, then the sheet's own, then those of other visible sheets, and last those of hidden ones.
    """
    hidden, shared, is_used = Key(), Key(), cache(partial(_occurs_twice, sheets))
    sheet_keys = {sheet: Key() for sheet in read}
    taken: dict[Sheet, KeyCells] = {}
    for sheet, rows in spare.items():
        counts = zip(rows, accumulate(map(len, rows.values())), strict=True)
        searched = {row: dict(rows[row]) for row, count in counts if count <= _MOST_CELLS}
        key = sheet_keys.get(sheet) or (hidden if sheet.hidden else shared)
        if cells := take_key(sheet, searched, key, is_used):
            taken[sheet] = cells
        if sheet in sheet_keys:
            shared.extend(sheet_keys[sheet])
    keys = {sheet: Key() for sheet in read}
    disagreements = []
    for sheet, key in keys.items():
        for layer in (hidden, shared, sheet_keys[sheet]):
            key.override(layer)
        disagreements += key.disagreements_with(given)
        key.override(given)
    return keys, taken, disagreements


def _occurs_twice(sheets: Sequence[Sheet], code: str) -> bool:
    """Return whether more than one cell holds the code: one in the key, and another where it is used."""
    spellings = {text for sheet in sheets for text in sheet.texts if words.fold(text) == words.fold(code)}
    return sum(1 for sheet in sheets for _ in sheet.cells_holding(spellings)) > 1
