"""Works out what some text would mean if it were typed into a cell of a rota."""

from collections.abc import Iterator

from rotaproof.errors import InputError, nearest
from rotaproof.phrases import listed, quoted
from rotaproof.readers.entries.account import RotaFile
from rotaproof.readers.text import words
from rotaproof.readers.text.duty import Meaning, describe
from rotaproof.readers.text.key import Key
from rotaproof.readers.text.meanings import code_in, parse_cell
from rotaproof.readers.text.times import find_ranges
from rotaproof.rota import Entry, ShiftType
from rotaproof.rota.days import duty_in
from rotaproof.rota.times import DAY, WEEKDAYS
from rotaproof.rota.written import WrittenRota

_ADVICE = "Write times such as 09:00-17:00, Off, Leave, or one of the rota's own codes."


def typed_entries(text: str, day: int, source: RotaFile) -> tuple[tuple[Entry, ...], str]:
    """Return the entries that the text would give in a cell for that day, and a warning if its meaning is in doubt."""
    key = _key_near(day, source)
    sense = parse_cell(text, day % 7, key)
    meaning = sense.meaning if sense else _meaning_by_use(text, day, source, key)
    if sense and sense.doubt:
        return entries_of(meaning, day, text), f"{quoted(text)} {sense.doubt} {describe(meaning)}."
    return entries_of(meaning, day, text), ""


def entries_of(meaning: Meaning, day: int, label: str) -> tuple[Entry, ...]:
    """Return the entries that a meaning gives on a day, in order, each with this label."""
    return tuple(sorted(part.on(day)._replace(label=label) for part in meaning))


def _key_near(day: int, source: RotaFile) -> Key:
    """Return the key of the sheet whose entries come closest to a day, since each month's sheet may have its own."""
    if len(source.keys) < 2:
        return next(iter(source.keys.values()), Key())
    entries = (entry for rota in source.rotas for entry in rota.entries)
    closest = min(entries, key=lambda entry: abs(entry.start // DAY - day), default=Entry(0, 0))
    on_that_sheet = (
        key
        for sheet, key in source.keys.items()
        if closest.cell.startswith((f"{sheet}!", f"{sheet} row", f"{sheet} line"))
    )
    return next(on_that_sheet, next(iter(source.keys.values())))


def _meaning_by_use(text: str, day: int, source: RotaFile, key: Key) -> Meaning:
    """Return the meaning of a name such as 'Night' that is in no key, from the times beside it in the file."""
    uses = list(_named_duties(source))
    fitting = [(weekday, meaning) for name, weekday, meaning in uses if words.fold(name) == words.fold(text)]
    meanings = {meaning for weekday, meaning in fitting if weekday == day % 7} or {meaning for _, meaning in fitting}
    if key.defines(code_in(text)):
        raise InputError(f"the key has {quoted(code_in(text))}, but not for a {WEEKDAYS[day % 7]}", detail=_ADVICE)
    if len(meanings) > 1:
        ways = listed(sorted(map(describe, meanings)))
        raise InputError(f"{quoted(text)} means different things in the file: {ways}", detail="Write the times.")
    if not meanings:
        codes = dict.fromkeys(definitions[0].code for code, definitions in key.definitions.items() if code)
        codes = codes or dict.fromkeys(name for name, _, _ in uses)
        known = f"The file has: {listed(codes, 30)}." if codes else ""
        detail = " ".join(filter(None, (nearest(text, codes), _ADVICE, known)))
        raise InputError(f"{quoted(text)} is not a duty that is known", detail=detail)
    return meanings.pop()


def _named_duties(source: RotaFile) -> Iterator[tuple[str, int, Meaning]]:
    """Yield the name, weekday and meaning of each duty in the file that has a label."""
    for entry in (entry for rota in source.rotas for entry in duty_in(WrittenRota.of(rota).entries) if entry.label):
        ranges = find_ranges(entry.label.lower())
        name = entry.label[: ranges[0].start] if ranges else entry.label
        name = name.strip(" :(-")
        if name:
            part = ShiftType("", entry.start % DAY, entry.end - entry.start, entry.kind, entry.work)
            yield name, entry.start // DAY % 7, (part,)
