"""Works out which cells must change from the days that differ, whatever kinds of table the file has."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers import RotaFile
from rotaproof.readers.entries.cell_index import CellIndex
from rotaproof.rewriting.draft import Draft
from rotaproof.rewriting.list_rows import DutyList
from rotaproof.rewriting.name_cells import NamedDuties
from rotaproof.rewriting.own_cells import OwnCells
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.days import Days, are_alike, cell_text
from rotaproof.rota.people import Conventions
from rotaproof.rota.times import DAY, format_day
from rotaproof.rota.written import WrittenRota


class CellChooser:
    """Puts the changes that give people their `wanted` rotas into a draft."""

    def __init__(self, wanted: Mapping[str, Rota], source: RotaFile, index: CellIndex, draft: Draft) -> None:
        self._index, self._rotas = index, source.rotas
        self._own, self._named = OwnCells(index, draft, source), NamedDuties(index, draft, source)
        self._lists = [DutyList(table, draft, source) for table in index.lists]
        self._rows = {place for table in index.lists for place in table.rows}
        self._exact = any(table.exact for table in index.lists)  # if so, a night never cuts its leave short
        self._days: dict[str, tuple[Days, ...]] = {}  # for each person, their days before and after the change
        for rota in source.rotas:
            if self._exact:
                self._days[rota.person] = by_day(rota), by_day(wanted[rota.person])
            else:
                self._days[rota.person] = comparable_days(rota, wanted[rota.person])
        self._gone: dict[str, set[str]] = {}  # for each place, those who were taken out of it

    def run(self) -> None:
        """Make the changes in the draft.

        Every old entry is taken out first, so that a duty which changes hands can keep its cell or its row.
        """
        changed = {(person, day) for person, pair in self._days.items() for day in differing_days(*pair)}
        for person, day in sorted(changed):
            self._take_out(person, day)
        changed |= {  # a row or a cell may hold more than one day's entry, or one person's
            (rota.person, day)
            for rota in self._rotas
            for entry in rota.entries
            if self._has_gone(rota.person, entry)
            for day in range(entry.start // DAY, max(entry.start // DAY + 1, entry.end // DAY))
        }
        unplaced = [(person, entry) for person, day in sorted(changed) for entry in self._put_in(person, day)]
        if self._exact:
            unplaced = _with_leave_joined(unplaced)
        for person, entry in unplaced:
            if not self._lists:
                raise _no_cell(person, entry, self._index)
            min(self._lists, key=lambda table: table.distance(person, entry.start // DAY)).put_in(person, entry)
        self._named.finish()
        for table in self._lists:
            table.finish()

    def _take_out(self, person: str, day: int) -> None:
        before, after = (each.get(day, ()) for each in self._days[person])
        places = {entry.cell for entry in _not_among(before, after)}
        for place in places:
            self._gone.setdefault(place, set()).add(person)
        self._named.take_out(person, day, places)
        for table in self._lists:
            table.take_out(places)

    def _has_gone(self, person: str, entry: Entry) -> bool:
        """Return whether a person's entry has been taken out. A row of a list is taken out for everybody in it."""
        return entry.cell in self._gone and (entry.cell in self._rows or person in self._gone[entry.cell])

    def _put_in(self, person: str, day: int) -> list[Entry]:
        """Write a person's new entries for a day into existing cells and rows, and return those that need a new row."""
        before, after = (each.get(day, ()) for each in self._days[person])
        named, has_own = self._named.places(day), self._own.has(person, day)
        elsewhere = (entry for entry in before if entry.cell in self._rows or entry.cell in named)
        staying = [entry for entry in elsewhere if not self._has_gone(person, entry)]
        left = self._named.put_in(person, day, _not_among(after, staying), only_vacated=has_own)
        if has_own:
            self._own.write(person, day, left)
            return []
        return [entry for entry in left if not any(table.hand_over(person, entry) for table in self._lists)]


def unjoined(rota: Rota, original: Rota) -> Rota:
    """Return a rota with each shift in the pieces that it is written in.

    A rota from elsewhere may have a shift whole that the `original` has in pieces. Those are then kept.
    """
    written = WrittenRota.of(rota)
    as_it_was = {duty.bare: pieces for duty, pieces in WrittenRota.of(original).pieces.items()}
    pieces = []
    for duty, own in written.pieces.items():
        original_pieces = as_it_was.get(duty.bare, ())
        if len(own) == 1 and len(original_pieces) > 1:
            pieces += original_pieces
        else:
            pieces += own
    leave = (entry for entry in rota.entries if entry.kind is Kind.LEAVE)
    return replace(
        written,
        entries=(*leave, *(entry for _, entry in pieces)),
        conventions=Conventions(on_call_work=original.conventions.on_call_work),
        after_midnight=frozenset(entry for day, entry in pieces if entry.start // DAY > day),
    ).rota()


def by_day(rota: Rota) -> Days:
    """Return the entries of each day's cell, with leave trimmed and any work on call filled in."""
    written = WrittenRota.of(rota)
    duty = [entry for entry in written.entries if entry.kind is not Kind.LEAVE]
    leave = [entry for entry in rota.entries if entry.kind is Kind.LEAVE]
    return {day: written.with_conventions(own) for day, own in replace(written, entries=(*duty, *leave)).days.items()}


def comparable_days(*rotas: Rota) -> tuple[Days, ...]:
    """Return the days of several versions of one rota, in a form in which they can be compared cell by cell.

    Leave that starts as a night shift ends, in any of the versions, is made a whole day, as its cell has it.
    """
    turn = rotas[0].length if rotas[0].repeats else 0
    ends = {e.end - back for rota in rotas for e in rota.duty if e.start // DAY < e.end // DAY for back in (0, turn)}

    def whole(entry: Entry) -> Entry:
        cut = entry.kind is Kind.LEAVE and entry.start in ends and not entry.end % DAY
        return entry._replace(start=entry.end - DAY) if cut else entry

    return tuple({day: tuple(map(whole, entries)) for day, entries in by_day(rota).items()} for rota in rotas)


def differing_days(first: Days, second: Days) -> list[int]:
    """Return the days on which two versions of a rota have different entries, in order."""
    return sorted(day for day in {*first, *second} if not are_alike(first.get(day, ()), second.get(day, ())))


def _not_among(entries: Sequence[Entry], others: Sequence[Entry]) -> list[Entry]:
    return [entry for entry in entries if all(entry.bare != other.bare for other in others)]


def _with_leave_joined(entries: Sequence[tuple[str, Entry]]) -> list[tuple[str, Entry]]:
    joined: list[tuple[str, Entry]] = []
    for person, entry in entries:
        if joined:
            whose, last = joined[-1]
            if whose == person and last.end == entry.start and last.kind is entry.kind is Kind.LEAVE:
                joined[-1] = person, last._replace(end=entry.end)
                continue
        joined.append((person, entry))
    return joined


def _no_cell(person: str, entry: Entry, index: CellIndex) -> InputError:
    day, what = format_day(entry.start, year=True), quoted(cell_text([entry]))
    if entry.start // DAY in index.names:
        return InputError(
            f"the file has no suitable role or empty cell on {day} in which to give {quoted(person)} {what}"
        )
    return InputError(f"the file has no separate cell for {quoted(person)} on {day} in which to write {what}")
