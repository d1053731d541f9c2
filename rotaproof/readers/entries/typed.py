"""A rota as it would be read if some of its cells held other text."""

from collections.abc import Iterator, Mapping, Sequence

from rotaproof.errors import InputError, nearest
from rotaproof.phrases import listed, quoted
from rotaproof.readers.entries.account import RotaFile
from rotaproof.readers.entries.periods import as_told
from rotaproof.readers.text import words
from rotaproof.readers.text.duty import Meaning, describe
from rotaproof.readers.text.key import Key
from rotaproof.readers.text.meanings import code_in, understand
from rotaproof.readers.text.times import find_ranges
from rotaproof.rota import Entry, Kind, Rota, ShiftType
from rotaproof.rota.days import by_day, day_of_cycle, duty_in, with_days
from rotaproof.rota.times import DAY, WEEKDAYS

_ADVICE = "Write times such as 09:00-17:00, Off, Leave, or a code of the file's."


def typed_entries(text: str, day: int, source: RotaFile) -> tuple[tuple[Entry, ...], str]:
    """What the text would mean in a cell for that day, and a warning if that is in doubt."""
    key = _key_near(day, source)
    sense = understand(text, day % 7, key)
    meaning = sense.meaning if sense else _meaning_by_use(text, day, source, key)
    doubt = f"{quoted(text)} {sense.doubt} {describe(meaning)}." if sense and sense.doubt else ""
    return entries_of(meaning, day, text, source), doubt


def entries_of(meaning: Meaning, day: int, label: str, source: RotaFile) -> tuple[Entry, ...]:
    entries = tuple(part.on(day)._replace(label=label) for part in meaning)
    return as_told(Rota("", day * DAY, (day + 1) * DAY, entries), source.options).entries


def _key_near(day: int, source: RotaFile) -> Key:
    """Each month's sheet may have a key of its own."""
    if len(source.keys) < 2:
        return next(iter(source.keys.values()), Key())
    entries = (entry for rota in source.rotas for entry in rota.entries)
    closest = min(entries, key=lambda entry: abs(entry.start // DAY - day), default=Entry(0, 0))
    own = (key for sheet, key in source.keys.items() if closest.cell.startswith((f"{sheet}!", f"{sheet} row")))
    return next(own, next(iter(source.keys.values())))


def _meaning_by_use(text: str, day: int, source: RotaFile, key: Key) -> Meaning:
    """A name such as 'Night', which stands beside times in the file but is in no key."""
    uses = list(_named_duties(source))
    fitting = [(weekday, meaning) for name, weekday, meaning in uses if words.fold(name) == words.fold(text)]
    meanings = {meaning for weekday, meaning in fitting if weekday == day % 7} or {meaning for _, meaning in fitting}
    if key.defines(code_in(text)):
        raise InputError(f"the key has {quoted(code_in(text))}, but not for a {WEEKDAYS[day % 7]}", detail=_ADVICE)
    if len(meanings) > 1:
        ways = listed(sorted(map(describe, meanings)))
        raise InputError(f"{quoted(text)} means different things in the file: {ways}", detail="Write the times.")
    if not meanings:
        codes = dict.fromkeys([own[0].code for code, own in key.definitions.items() if code])
        known = f"The file has: {listed(codes, 30)}." if (codes := codes or {name: None for name, *_ in uses}) else ""
        detail = " ".join(filter(None, (nearest(text, codes), _ADVICE, known)))
        raise InputError(f"{quoted(text)} is not a duty that is known", detail=detail)
    return meanings.pop()


def _named_duties(source: RotaFile) -> Iterator[tuple[str, int, Meaning]]:
    for entry in (entry for rota in source.rotas for entry in rota.duty if entry.label):
        ranges = find_ranges(entry.label.lower())
        if name := (entry.label[: ranges[0][1]] if ranges else entry.label).strip(" :(-"):
            part = ShiftType("", entry.start % DAY, entry.end - entry.start, entry.kind, entry.work)
            yield name, entry.start // DAY % 7, (part,)


def retyped(rota: Rota, changed: Mapping[int, Sequence[Entry]]) -> Rota:
    """A whole day of leave starts once any night before it is over, so a change to one day can reach the next."""
    before = by_day(rota)
    after = {**before, **changed}

    def morning(days: Mapping[int, Sequence[Entry]], day: int) -> int:
        eve = day_of_cycle(rota, day - 1)
        return max([0, *(entry.end - (eve + 1) * DAY for entry in duty_in(days.get(eve, ())))]) + day * DAY

    def settled(entry: Entry, day: int) -> Entry:
        was_cut = bool(entry.label) and entry.start == morning(before, day)
        whole = entry.kind is Kind.LEAVE and entry.end == (day + 1) * DAY and (entry.start == day * DAY or was_cut)
        return entry._replace(start=start) if whole and (start := morning(after, day)) < entry.end else entry

    days = {day_of_cycle(rota, day + step) for day in changed for step in (0, 1)}
    now = {day: tuple(settled(entry, day) for entry in after.get(day, ())) for day in days}
    return with_days(rota, {day: entries for day, entries in now.items() if entries != before.get(day, ())})
