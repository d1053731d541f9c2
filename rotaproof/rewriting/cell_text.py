"""Words a day's entries as the file would: as its other cells do, as its key does, or else as times."""

from collections import Counter
from collections.abc import Sequence

from rotaproof.errors import InputError
from rotaproof.readers import RotaFile
from rotaproof.readers.entries.typed import entries_of
from rotaproof.readers.text import words
from rotaproof.readers.text.duty import OFF
from rotaproof.readers.text.key import BLANK
from rotaproof.readers.text.meanings import parse_cell
from rotaproof.readers.text.times import find_ranges, join_cells, parse_time_of_day
from rotaproof.rota import Entry, Kind
from rotaproof.rota.days import are_alike, cell_text, duty_in
from rotaproof.rota.revisions import with_on_call_work
from rotaproof.rota.times import DAY, format_clock

Texts = tuple[str, ...]  # the texts of the cells that together give one day's entries


def entries_in(texts: Texts, day: int, sheet: str, source: RotaFile) -> tuple[Entry, ...] | None:
    """Return the entries that these texts would be read as on a day, or None if they would not be understood."""
    key, text = source.keys[sheet], join_cells([each for each in texts if each])
    try:
        if not text:
            entries = entries_of(key.lookup(BLANK, day % 7) or OFF, day, "")
        elif sense := parse_cell(text, day % 7, key):
            entries = entries_of(sense.meaning, day, text)
        else:
            return None
    except InputError:  # a code with two meanings
        return None
    return tuple(with_on_call_work(entries, source.options.on_call_work or 0))


def reads_as(texts: Texts, entries: Sequence[Entry], day: int, sheet: str, source: RotaFile) -> bool:
    """Return whether these texts would be read as exactly these entries on a day."""
    found = entries_in(texts, day, sheet, source)
    return found is not None and are_alike(found, entries)


def texts_for(
    entries: Sequence[Entry], day: int, sheet: str, source: RotaFile, used: Counter[Texts], size: int
) -> Texts:
    """Return texts for `size` cells that would be read as these entries.

    Of the texts that the file has already `used`, the commonest that carries no remark is preferred.
    """

    def in_first_cell(text: str) -> Texts:
        return text, *[""] * (size - 1)

    usual = [texts for texts, _ in used.most_common() if len(texts) == size]
    codes = [own[0].code for code, own in source.keys[sheet].definitions.items() if code and not own[0].ignored]
    plain = [texts for texts in usual if "(" not in "".join(texts)]
    candidates = [*plain, *_as_start_and_end(entries, usual), *map(in_first_cell, codes), in_first_cell("")]
    label = _own_word(entries)
    if label and (size == 1 or not duty_in(entries)):  # study leave must not become annual leave
        with_label = [texts for texts in candidates if words.fold(texts[0]) == words.fold(label)]
        candidates = [*with_label, in_first_cell(label), *candidates]
    for texts in candidates:
        if reads_as(texts, entries, day, sheet, source):
            return texts
    return in_first_cell(cell_text(entries))


def _own_word(entries: Sequence[Entry]) -> str:
    """Return the user's word for the first entry, or "" if its label is times, has a remark or is just "Leave".

    That word names no kind of leave in particular.
    """
    label = entries[0].label if entries else ""
    if find_ranges(label.lower()) or "(" in label or words.fold(label) == "leave":
        return ""
    return label


def _as_start_and_end(entries: Sequence[Entry], usual: Sequence[Texts]) -> list[Texts]:
    """Return the texts for a single shift's start and end, if the file gives each of those a cell."""
    if len(entries) == 1 and entries[0].kind is Kind.SHIFT and entries[0].end - entries[0].start < DAY:
        for texts in usual:
            clocks = [at for at, text in enumerate(texts) if parse_time_of_day(text) is not None]
            if len(clocks) > 1:
                times = dict(zip(clocks, map(format_clock, (entries[0].start, entries[0].end)), strict=False))
                return [tuple(times.get(at, "") for at in range(len(texts)))]
    return []
