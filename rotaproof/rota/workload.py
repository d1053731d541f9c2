"""Counts nights, weekends and hours in the everyday sense, for sharing them out.

The rules have their own definitions.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rotaproof.rota.days import minutes_of
from rotaproof.rota.model import Entry, Kind, Rota
from rotaproof.rota.times import DAY, HOUR, SATURDAY, WEEK

_DEAD_OF_NIGHT = 3 * HOUR


class Workload(NamedTuple):
    """The hours, nights and weekends of the duty that starts in a rota's period."""

    minutes: int
    nights: int
    weekends: int


def is_night(entry: Entry) -> bool:
    """Check whether an entry is a shift of under 24 hours that is under way at 03:00."""
    return entry.kind is Kind.SHIFT and (_DEAD_OF_NIGHT - entry.start) % DAY < entry.end - entry.start < DAY


def workload(rota: Rota) -> Workload:
    """Add up a rota's duty. A weekend counts if any duty starts on its Saturday or Sunday."""
    duty = [entry for entry in rota.duty if rota.start <= entry.start < rota.end]
    weekends = {entry.start // WEEK for entry in duty if entry.start // DAY % 7 >= SATURDAY}
    return Workload(minutes_of(duty), sum(map(is_night, duty)), len(weekends))


def pairs_in_runs(duty: Sequence[Entry], cycle: int = 0) -> Iterator[tuple[Entry, Entry]]:
    """Yield each two nights in a row, two days of a weekend or two halves of a night, even across a cycle's join."""
    on_day: defaultdict[int, list[Entry]] = defaultdict(list)
    for entry in duty:
        for start in {entry.start, entry.start + cycle}:
            on_day[start // DAY].append(entry)
    for first in duty:
        for second in on_day[first.start // DAY + 1]:
            halves = second.start % DAY == 0 and -first.end % DAY <= 1
            if halves or first.start // DAY % 7 == SATURDAY or (is_night(first) and is_night(second)):
                yield first, second
