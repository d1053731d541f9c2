"""One person's rota as their file has it: a cell for each day, before anything is joined or trimmed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from rotaproof.rota.days import Days, continues_night, day_of_cycle
from rotaproof.rota.model import Entry, Kind, Rota
from rotaproof.rota.people import NO_CONVENTIONS, NO_FACTS, NOTHING_ASSUMED, Assumed, Conventions, Facts
from rotaproof.rota.revisions import joined_entries, with_gaps_joined, with_on_call_work
from rotaproof.rota.times import DAY


class CellEntry(NamedTuple):
    """An entry, and the day whose cell holds it."""

    day: int
    entry: Entry

    def moved(self, days: int) -> "CellEntry":
        """Return the same entry so many days later, in the cell of that day."""
        return CellEntry(self.day + days, self.entry.moved(days * DAY))


@dataclass(frozen=True)
class WrittenRota:
    """What one person has on each day, with everything that says how to take it.

    Every change to a rota is a change to these cells. `rota()` is the only way from cells to what the rules are
    checked against, so a changed rota is always taken just as a file with those cells would be.

    >>> from rotaproof.rota.people import Conventions
    >>> morning, afternoon = Entry(8 * 60, 12 * 60), Entry(13 * 60, 17 * 60)
    >>> written = WrittenRota("Doctor A", 0, 7 * DAY, (morning,), conventions=Conventions(join_gaps=60))
    >>> [str(entry) for entry in written.with_days({0: [morning, afternoon]}).rota().entries]
    ['shift 2001-01-01 08:00 to 2001-01-01 17:00']
    """

    person: str
    start: int
    end: int
    entries: tuple[Entry, ...]
    repeats: bool = False
    timezone: str | None = None
    facts: Facts = NO_FACTS
    assumed: Assumed = NOTHING_ASSUMED
    conventions: Conventions = NO_CONVENTIONS
    # Entries that are in the cell of the day before they start, as the second half of "20:00-00:00, 00:30-08:00" is.
    after_midnight: frozenset[Entry] = frozenset()

    @staticmethod
    def of(rota: Rota) -> "WrittenRota":
        """Return the cells that a rota came from. One that came from no file is taken to be written as it stands."""
        return rota.written or WrittenRota(
            rota.person,
            rota.start,
            rota.end,
            rota.entries,
            rota.repeats,
            rota.timezone,
            rota.facts,
            rota.assumed,
            rota.conventions,
        )

    @property
    def cycle(self) -> int:
        """The length of a rota that repeats; otherwise 0."""
        return self.end - self.start if self.repeats else 0

    def rota(self) -> Rota:
        """Return the rota that these cells mean. Raises InputError if there is none, as for duty during leave."""
        entries = tuple(self._with_conventions_applied(self.with_leave_trimmed(), self.cycle))
        rota = Rota(
            self.person,
            self.start,
            self.end,
            entries,
            self.repeats,
            self.timezone,
            self.facts,
            self.assumed,
            self.conventions,
        )
        object.__setattr__(rota, "written", self)
        return rota

    def with_conventions(self, entries: Iterable[Entry]) -> tuple[Entry, ...]:
        """Return what some entries come to by themselves, with their gaps joined and any work on call filled in."""
        return tuple(self._with_conventions_applied(sorted(entries), 0))

    def _with_conventions_applied(self, entries: Sequence[Entry], cycle: int) -> Sequence[Entry]:
        if self.conventions.join_gaps:
            entries = with_gaps_joined(sorted(entries), self.conventions.join_gaps, cycle)
        return with_on_call_work(entries, self.conventions.on_call_work)

    # Leave after a night.

    def with_leave_trimmed(self) -> Sequence[Entry]:
        """Return the entries, with each whole day of leave starting only once any night shift before it is over."""
        entries = list(map(self._placed, self.entries)) if self.after_midnight else self.entries
        late = self.leave_after_nights
        if not late:
            return entries
        return [each._replace(start=late[each]) if each in late else each for each in entries]

    @cached_property
    def leave_after_nights(self) -> dict[Entry, int]:
        """Each whole day of leave that a night shift runs into, with the time at which that shift ends."""
        leave = Kind.LEAVE
        whole_days = [entry for entry in self.entries if entry.kind is leave and is_whole_day_leave(entry)]
        if not whole_days:
            return {}
        ends = sorted(e.end for e in self.entries if e.start // DAY < e.end // DAY and e.kind is not leave)
        if self.repeats:
            ends = sorted([*ends, *(end - self.cycle for end in ends)])
        last_end = {end // DAY * DAY: end for end in ends if end % DAY}
        return {entry: last_end[entry.start] for entry in whole_days if entry.start in last_end}

    # Cells.

    @cached_property
    def days(self) -> Days:
        """The entries in each day's cell. Leave for several days is cut at midnights."""
        days: dict[int, list[Entry]] = {}
        for entry in self.entries:
            for day, piece in self._in_cells(entry):
                days.setdefault(day, []).append(piece)
        return {day: tuple(sorted(entries)) for day, entries in days.items()}

    def _in_cells(self, entry: Entry) -> list[CellEntry]:
        if entry.kind is not Kind.LEAVE:
            return [CellEntry(self._day_of(entry), entry)]
        days = range(entry.start // DAY, (entry.end - 1) // DAY + 1)
        pieces = (entry._replace(start=max(entry.start, d * DAY), end=min(entry.end, (d + 1) * DAY)) for d in days)
        return [CellEntry(piece.start // DAY, piece) for piece in map(self._inside_cycle, pieces)]

    def _day_of(self, entry: Entry) -> int:
        day = entry.start // DAY
        if self.after_midnight and entry in self.after_midnight:
            return day - 1
        return day

    def _placed(self, entry: Entry) -> Entry:
        """Move a piece of a night that is in the cell for a cycle's last day to where it falls, on the first."""
        if entry in self.after_midnight:
            return self._inside_cycle(entry)
        return entry

    def _inside_cycle(self, entry: Entry) -> Entry:
        if self.repeats and entry.start >= self.end:
            return entry.moved(-self.cycle)
        return entry

    def with_days(self, changed: Mapping[int, Sequence[Entry]]) -> "WrittenRota":
        """Return the rota with these entries in the cells for these days, in place of what they hold."""
        gone = {entry for day in changed for entry in self.days.get(day, ())}
        kept = []
        for entry in self.entries:
            if entry.kind is Kind.LEAVE:
                pieces = [piece for _, piece in self._in_cells(entry)]
                if not gone.isdisjoint(pieces):
                    kept += [piece for piece in pieces if piece not in gone]
                    continue
            if entry not in gone:
                kept.append(entry)
        new = [CellEntry(day, entry) for day, entries in changed.items() for entry in entries]
        after_midnight = self.after_midnight - gone | {entry for day, entry in new if entry.start // DAY > day}
        return replace(self, entries=(*kept, *(entry for _, entry in new)), after_midnight=after_midnight)

    def days_after(self, removed: Iterable[CellEntry], added: Iterable[CellEntry]) -> Days:
        """Return what each cell would hold that loses or gains one of these entries."""
        changed: dict[int, list[Entry]] = {}
        for day, entry in removed:
            changed.setdefault(day, list(self.days[day])).remove(entry)

        def add(each: CellEntry) -> None:
            each = each.moved(day_of_cycle(self, each.day) - each.day)
            changed.setdefault(each.day, list(self.days.get(each.day, ()))).append(each.entry)

        for each in added:
            add(each)
        for day in list(changed):
            for entry in _detached_pieces(day, changed[day]):
                changed[day].remove(entry)
                add(CellEntry(day + 1, entry))
        return {day: tuple(sorted(entries)) for day, entries in sorted(changed.items())}

    def with_duty(self, duty: Iterable[Entry]) -> "WrittenRota":
        """Return the rota with this duty in place of all its own. Leave stays as it is written."""
        leave = (entry for entry in self.entries if entry.kind is Kind.LEAVE)
        return replace(self, entries=(*leave, *duty), after_midnight=frozenset())

    @cached_property
    def pieces(self) -> dict[Entry, list[CellEntry]]:
        """For each duty of `rota()`, the written entries that make it up: several, if their gaps were joined."""
        in_cells = {self._placed(entry): CellEntry(self._day_of(entry), entry) for entry in self.entries}
        joined = joined_entries(sorted(self.with_leave_trimmed()), self.conventions.join_gaps, self.cycle)
        return {
            with_on_call_work([duty], self.conventions.on_call_work)[0]: [in_cells[piece] for piece in pieces]
            for duty, pieces in joined
            if duty.kind is not Kind.LEAVE
        }


def _detached_pieces(day: int, cell: Iterable[Entry]) -> list[Entry]:
    """Return the pieces after midnight that no longer follow the start of their night, so a cell cannot hold them."""
    kept: list[Entry] = []
    stranded = []
    for entry in sorted(cell):
        if entry.start // DAY == day or (kept and continues_night(kept[-1].end, entry.start)):
            kept.append(entry)
        else:
            stranded.append(entry)
    return stranded


def with_facts(rotas: Iterable[Rota], facts: Mapping[str, Facts]) -> tuple[Rota, ...]:
    """Return the rotas, with these facts about the people who are named."""
    return tuple(
        replace(WrittenRota.of(rota), facts=facts[rota.person]).rota() if rota.person in facts else rota
        for rota in rotas
    )


def is_whole_day_leave(entry: Entry) -> bool:
    """Check whether an entry is leave that starts at midnight and fills at least that day."""
    return entry.kind is Kind.LEAVE and entry.start % DAY == 0 and entry.end - entry.start >= DAY
