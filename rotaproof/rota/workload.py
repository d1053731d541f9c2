"""Nights, weekends and hours as people feel them, for sharing them out. The rules have their own definitions."""

from typing import NamedTuple

from rotaproof.rota.model import Entry, Kind, Rota
from rotaproof.rota.times import DAY, HOUR, SATURDAY, WEEK

_DEAD_OF_NIGHT = 3 * HOUR


class Workload(NamedTuple):
    """Of the duty that starts in a rota's period."""

    minutes: int
    nights: int
    weekends: int


def is_night(entry: Entry) -> bool:
    return entry.kind is Kind.SHIFT and (_DEAD_OF_NIGHT - entry.start) % DAY < entry.end - entry.start < DAY


def workload(rota: Rota) -> Workload:
    duty = [entry for entry in rota.duty if rota.start <= entry.start < rota.end]
    weekends = {entry.start // WEEK for entry in duty if entry.start // DAY % 7 >= SATURDAY}
    return Workload(sum(entry.end - entry.start for entry in duty), sum(map(is_night, duty)), len(weekends))


def belong_together(first: Entry, second: Entry) -> bool:
    """Two nights in a row, or duty on the two days of a weekend."""
    day = first.start // DAY
    return second.start // DAY == day + 1 and (day % 7 == SATURDAY or (is_night(first) and is_night(second)))
