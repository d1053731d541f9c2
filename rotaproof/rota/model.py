"""One person's rota."""

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from rotaproof.errors import InputError
from rotaproof.rota.people import NO_CONVENTIONS, NO_FACTS, NOTHING_ASSUMED, Assumed, Conventions, Facts
from rotaproof.rota.times import DAY, format_time

if TYPE_CHECKING:
    from rotaproof.rota.written import WrittenRota

MAX_YEARS = 20
MAX_SPAN = (MAX_YEARS * 365 + MAX_YEARS // 4 + 7) * DAY
_EARLIEST, _LATEST = -36_890 * DAY, 72_683 * DAY  # the years 1900 to 2199


class Kind(StrEnum):
    """The three kinds of entry on a rota."""

    SHIFT = "shift"
    ON_CALL = "on-call"
    LEAVE = "leave"


class Entry(NamedTuple):
    """A shift, an on-call period or leave, from `start` up to but not including `end`, in wall-clock minutes."""

    start: int
    end: int
    kind: Kind = Kind.SHIFT
    work: int = 0  # expected minutes of work, for on-call periods only
    cell: str = ""  # where the user's file has it, such as "Feb!C12" or "line 7"
    label: str = ""  # what the user calls it, such as "LD"

    def __str__(self) -> str:
        return f"{self.kind} {format_time(self.start)} to {format_time(self.end)}"

    @property
    def bare(self) -> "Entry":
        """The same times, kind and work with no cell or label, so that like entries are equal."""
        return Entry(self.start, self.end, self.kind, self.work)

    def moved(self, minutes: int) -> "Entry":
        """Return the same entry so many minutes later, or earlier if the number is negative."""
        return Entry(self.start + minutes, self.end + minutes, self.kind, self.work, self.cell, self.label)


@dataclass(frozen=True)
class Rota:
    """One person's period and entries, sorted by start. This is what the rules are checked against.

    Entries that start outside the period are context. A rota that `repeats` has none: its period is a cycle that
    goes on for ever in both directions. With a `timezone`, lengths are elapsed time across clock changes.

    >>> rota = Rota("Doctor A", 0, 7 * DAY, (Entry(DAY, 2 * DAY, Kind.LEAVE), Entry(9 * 60, 17 * 60)))
    >>> [str(entry) for entry in rota.duty]
    ['shift 2001-01-01 09:00 to 2001-01-01 17:00']
    """

    person: str
    start: int
    end: int
    entries: tuple[Entry, ...]
    repeats: bool = False
    timezone: str | None = None
    facts: Facts = field(default=NO_FACTS, compare=False, repr=False)
    assumed: Assumed = field(default=NOTHING_ASSUMED, compare=False, repr=False)
    conventions: Conventions = field(default=NO_CONVENTIONS, compare=False, repr=False)
    # The cells that it came from. `dataclasses.replace` drops them, so they can never belong to other entries.
    written: "WrittenRota | None" = field(default=None, init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "entries", tuple(sorted(self.entries)))
        self._check_period()
        for entry in self.entries:
            if entry.end <= entry.start:
                raise self._error(f"the {entry} does not end after it starts", entry)
            if entry.work and not (entry.kind is Kind.ON_CALL and 0 < entry.work <= entry.end - entry.start):
                raise self._error(f"the {entry} cannot hold {entry.work} minutes of expected on-call work", entry)
        if self.repeats:
            self._check_cycle()
        self._check_leave()

    @property
    def length(self) -> int:
        """The length of the period in wall-clock minutes."""
        return self.end - self.start

    @property
    def duty(self) -> tuple[Entry, ...]:
        """The shifts and on-call periods."""
        return tuple(entry for entry in self.entries if entry.kind is not Kind.LEAVE)

    @property
    def cycle(self) -> int:
        """The length of a rota that repeats; otherwise 0."""
        return self.length if self.repeats else 0

    def within(self, minutes: range) -> "Rota":
        """Return a rota that does not repeat, with only this part of its period. Its entries need no checking again."""
        assert self.start <= minutes.start < minutes.stop <= self.end and not self.repeats
        shorter = copy(self)
        vars(shorter).update(start=minutes.start, end=minutes.stop, written=None)
        return shorter

    def turns(self, first: int, last: int) -> list[Entry]:
        """Return the entries of a cycle, laid out for turns `first` to `last`. Turn 0 is the one that is written."""
        return [entry.moved(turn * self.length) for turn in range(first, last + 1) for entry in self.entries]

    def overlapping_duty(self) -> list[tuple[Entry, Entry]]:
        """List the pairs of shifts, or of on-call periods, that overlap. They are allowed, but deserve a warning."""
        return [
            (first, second) for first, second in _overlaps(self._entries_across_the_join()) if first.kind is second.kind
        ]

    def _entries_across_the_join(self) -> Iterable[Entry]:
        if not self.repeats:
            return self.entries
        overhanging = [entry.moved(-self.length) for entry in self.entries if entry.end > self.end]
        return (*overhanging, *self.entries)

    def _error(self, cause: str, *entries: Entry) -> InputError:
        place = " and ".join(entry.cell for entry in entries if entry.cell)
        return InputError(f"{cause} ({self.person})" if self.person else cause, place=place)

    def _check_period(self) -> None:
        first = min(self.start, self.entries[0].start) if self.entries else self.start
        last = max(self.end, max((entry.end for entry in self.entries), default=self.end))
        if not (_EARLIEST <= first <= _LATEST and _EARLIEST <= last <= _LATEST):
            outside = [entry for entry in self.entries if entry.start < _EARLIEST or entry.end > _LATEST]
            raise self._error("dates must lie in the years 1900 to 2199", *outside[:1])
        if self.end <= self.start:
            raise self._error(f"the period from {format_time(self.start)} to {format_time(self.end)} is empty")
        if last - first > MAX_SPAN:
            raise self._error(
                f"the rota runs from {format_time(first)} to {format_time(last)}; the limit is {MAX_YEARS} years"
            )

    def _check_cycle(self) -> None:
        if self.length % DAY:
            raise self._error(
                f"the cycle from {format_time(self.start)} to {format_time(self.end)} is not a whole number of days"
            )
        for entry in self.entries:
            if not self.start <= entry.start < self.end:
                raise self._error(f"the {entry} starts outside the cycle", entry)
            if entry.end - entry.start > self.length:
                raise self._error(f"the {entry} is longer than the cycle", entry)
        reached = max((entry.end - self.length for entry in self.duty), default=self.start)
        for entry in self.duty:
            if entry.start > reached:
                return
            reached = max(reached, entry.end)
        if self.duty:
            raise self._error("the cycle has no moment off duty, so its one duty period never ends")

    def _check_leave(self) -> None:
        if all(entry.kind is not Kind.LEAVE for entry in self.entries):
            return
        for first, second in _overlaps(self._entries_across_the_join()):
            if (first.kind is Kind.LEAVE) != (second.kind is Kind.LEAVE):
                leave, duty = (first, second) if first.kind is Kind.LEAVE else (second, first)
                raise self._error(f"the {duty} falls during the {leave}", duty, leave)


def _overlaps(entries: Iterable[Entry]) -> Iterator[tuple[Entry, Entry]]:
    """Pair each entry with the earlier entry of each kind that reaches furthest into it. Leave may overlap leave."""
    furthest: dict[Kind, Entry] = {}
    for entry in entries:
        for earlier in furthest.values():
            if earlier.end > entry.start and not (earlier.kind is entry.kind is Kind.LEAVE):
                yield earlier, entry
        if entry.kind not in furthest or entry.end > furthest[entry.kind].end:
            furthest[entry.kind] = entry
