"""From the days that differ to the cells that must change, whatever tables the file has."""

from collections.abc import Mapping, Sequence

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers import RotaFile
from rotaproof.readers.entries.cell_index import CellIndex
from rotaproof.rewriting.draft import Draft
from rotaproof.rewriting.list_rows import DutyList
from rotaproof.rewriting.name_cells import NamedDuties
from rotaproof.rewriting.own_cells import OwnCells
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.days import Days, are_alike, by_day, cell_text
from rotaproof.rota.times import DAY, format_day


def place(wanted: Mapping[str, Rota], source: RotaFile, index: CellIndex, draft: Draft) -> None:
    """Everything that goes is taken out first, so that a duty which changes hands can keep its cell or its row."""
    own, named = OwnCells(index, draft, source), NamedDuties(index, draft, source)
    lists = [DutyList(table, draft, source) for table in index.lists]
    exact = any(table.exact for table in index.lists)  # so its leave never yields to a night
    rotas = {rota.person: (rota, wanted[rota.person]) for rota in source.rotas}
    days = {person: (by_day(a), by_day(b)) if exact else as_in_cells(a, b) for person, (a, b) in rotas.items()}
    changed = {(person, day) for person, pair in days.items() for day in differing(*pair)}
    gone: set[tuple[str, str]] = set()
    for person, day in sorted(changed):
        before, after = (each.get(day, ()) for each in days[person])
        places = {place for entry in _beyond(before, after) for place in places_of(entry)}
        gone |= {(person, place) for place in places}
        named.take_out(person, day, places)
        for table in lists:
            table.take_out(places)
    rows = {place for table in lists for place in table.rows}
    freed = rows & {place for _, place in gone}

    def has_gone(person: str, entry: Entry) -> bool:
        return any(place in freed or (person, place) in gone for place in places_of(entry))

    # A row or a cell may hold more than one day's entry, or one person's.
    changed |= {
        (person, day)
        for person, (before, _) in rotas.items()
        for entry in before.entries
        if has_gone(person, entry)
        for day in range(entry.start // DAY, max(entry.start // DAY + 1, entry.end // DAY))
    }
    unplaced = []
    for person, day in sorted(changed):
        before, after = (each.get(day, ()) for each in days[person])
        elsewhere = named.places(day)
        stays = [
            e for e in before if not has_gone(person, e) and any(p in rows or p in elsewhere for p in places_of(e))
        ]
        left = named.put_in(person, day, _beyond(after, stays), only_vacated=own.has(person, day))
        if own.has(person, day):
            own.write(person, day, left)
        else:
            unplaced += [(person, e) for e in left if not any(table.hand_over(person, e) for table in lists)]
    for person, entry in _with_leave_joined(unplaced) if exact else unplaced:
        if not lists:
            raise _no_cell(person, entry, index)
        min(lists, key=lambda table: table.distance(person, entry.start // DAY)).put_in(person, entry)
    named.finish()
    for table in lists:
        table.finish()


def places_of(entry: Entry) -> list[str]:
    """A shift that was joined across a gap has several."""
    return [entry.cell, *entry.cell.split(", ")]


def as_in_cells(*rotas: Rota) -> tuple[Days, ...]:
    """The days of some versions of one rota. Leave that starts as a night ends, in any of them, is a whole day."""
    turn = rotas[0].length if rotas[0].repeats else 0
    ends = {e.end - back for rota in rotas for e in rota.duty if e.start // DAY < e.end // DAY for back in (0, turn)}

    def whole(entry: Entry) -> Entry:
        cut = entry.kind is Kind.LEAVE and entry.start in ends and not entry.end % DAY
        return entry._replace(start=entry.end - DAY) if cut else entry

    return tuple({day: tuple(map(whole, entries)) for day, entries in by_day(rota).items()} for rota in rotas)


def differing(first: Days, second: Days) -> list[int]:
    return sorted(day for day in {*first, *second} if not are_alike(first.get(day, ()), second.get(day, ())))


def _beyond(entries: Sequence[Entry], others: Sequence[Entry]) -> list[Entry]:
    return [entry for entry in entries if all(entry[:4] != other[:4] for other in others)]


def _with_leave_joined(entries: Sequence[tuple[str, Entry]]) -> list[tuple[str, Entry]]:
    joined: list[tuple[str, Entry]] = []
    for person, entry in entries:
        whose, last = joined[-1] if joined else ("", entry)
        if (whose, last.end) == (person, entry.start) and last.kind is entry.kind is Kind.LEAVE:
            joined[-1] = person, last._replace(end=entry.end)
        else:
            joined.append((person, entry))
    return joined


def _no_cell(person: str, entry: Entry, index: CellIndex) -> InputError:
    day, what = format_day(entry.start, year=True), quoted(cell_text([entry]))
    if entry.start // DAY in index.names:
        return InputError(f"no role or free cell can hold {what} for {quoted(person)} on {day}")
    return InputError(f"the file has no cell of its own for {quoted(person)} on {day}, in which to write {what}")
