"""A day's entries in the file's own words: as other cells have them, as the key does, or else as times."""

from collections import Counter
from collections.abc import Sequence

from rotaproof.errors import InputError
from rotaproof.readers import RotaFile
from rotaproof.readers.entries.typed import entries_of
from rotaproof.readers.text import words
from rotaproof.readers.text.duty import OFF
from rotaproof.readers.text.key import BLANK
from rotaproof.readers.text.meanings import understand
from rotaproof.readers.text.times import find_ranges, join_cells, parse_time_of_day
from rotaproof.rota import Entry, Kind
from rotaproof.rota.days import are_alike, cell_text, duty_in
from rotaproof.rota.revisions import with_on_call_work
from rotaproof.rota.times import DAY, format_clock

Texts = tuple[str, ...]  # of the cells that are read together


def entries_in(texts: Texts, day: int, sheet: str, source: RotaFile) -> tuple[Entry, ...] | None:
    """None if they would not be understood on that day."""
    key, text = source.keys[sheet], join_cells([each for each in texts if each])
    try:
        if not text:
            entries = entries_of(key.lookup(BLANK, day % 7) or OFF, day, "")
        elif sense := understand(text, day % 7, key):
            entries = entries_of(sense.meaning, day, text)
        else:
            return None
    except InputError:  # a code with two meanings
        return None
    return tuple(with_on_call_work(entries, source.options.on_call_work or 0))


def says(texts: Texts, entries: Sequence[Entry], day: int, sheet: str, source: RotaFile) -> bool:
    meant = entries_in(texts, day, sheet, source)
    return meant is not None and are_alike(meant, entries)


def spelt(entries: Sequence[Entry], day: int, sheet: str, source: RotaFile, used: Counter[Texts], size: int) -> Texts:
    """For so many cells. Of the ways that the file has `used`, the commonest that carries no remark comes first."""

    def alone(text: str) -> Texts:
        return text, *[""] * (size - 1)

    usual = [texts for texts, _ in used.most_common() if len(texts) == size]
    codes = [own[0].code for code, own in source.keys[sheet].definitions.items() if code and not own[0].ignored]
    plain = [texts for texts in usual if "(" not in "".join(texts)]
    candidates = [*plain, *_as_start_and_end(entries, usual), *map(alone, codes), alone("")]
    if (label := _own_word(entries)) and (size == 1 or not duty_in(entries)):  # study leave is not annual leave
        candidates[:0] = [*(texts for texts in candidates if words.fold(texts[0]) == words.fold(label)), alone(label)]
    return next((texts for texts in candidates if says(texts, entries, day, sheet, source)), alone(cell_text(entries)))


def _own_word(entries: Sequence[Entry]) -> str:
    """'Leave' names no kind of leave in particular."""
    label = entries[0].label if entries else ""
    return "" if find_ranges(label.lower()) or "(" in label or words.fold(label) == "leave" else label


def _as_start_and_end(entries: Sequence[Entry], usual: Sequence[Texts]) -> list[Texts]:
    """If the file gives those a cell each."""
    if len(entries) == 1 and entries[0].kind is Kind.SHIFT and entries[0].end - entries[0].start < DAY:
        for texts in usual:
            clocks = [at for at, text in enumerate(texts) if parse_time_of_day(text) is not None]
            if len(clocks) > 1:
                times = dict(zip(clocks, map(format_clock, entries[0][:2]), strict=False))
                return [tuple(times.get(at, "") for at in range(len(texts)))]
    return []
