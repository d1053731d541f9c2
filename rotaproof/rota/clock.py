"""Converts between wall-clock time and elapsed time, which differ when the clocks change."""

from bisect import bisect_right
from datetime import UTC, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from rotaproof.errors import InputError, nearest
from rotaproof.rota.times import DAY, to_datetime

USUAL_ZONE = "Europe/London"  # whose clock changes are looked for, if nothing names another


class Clock:
    """Converts between wall-clock minutes and instants, whose differences are elapsed minutes.

    With no changes the two are the same. A wall time that happens twice is its first occurrence; one that is
    skipped is the moment of the change.
    """

    def __init__(self, changes: tuple[tuple[int, int], ...] = ()) -> None:
        self.changes = changes  # (instant, minutes by which the wall clock is ahead from then on)
        self._instants = [instant for instant, _ in changes]
        self._offsets = [0, *(offset for _, offset in changes)]
        self._walls = [instant + before for instant, before in zip(self._instants, self._offsets, strict=False)]

    def instant(self, wall: int) -> int:
        """Return the instant at which the wall clock shows this time."""
        passed = bisect_right(self._walls, wall)
        if not passed:
            return wall
        return max(wall - self._offsets[passed], self._instants[passed - 1])

    def wall(self, instant: int) -> int:
        """Return the time that the wall clock shows at this instant."""
        return instant + self._offsets[bisect_right(self._instants, instant)]


PLAIN = Clock()


def zone_named(name: str) -> ZoneInfo:
    """Return the time zone with this name, or raise an `InputError` that suggests the nearest."""
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        from zoneinfo import available_timezones

        hint = nearest(name, sorted(available_timezones())) or "An example is Europe/London."
        raise InputError(f"unknown time zone '{name}'", detail=hint) from None


def clock_for(timezone: str | None, start: int, end: int) -> Clock:
    """Return the clock of a time zone, with all its changes from wall time `start` to `end`."""
    if not timezone:
        return PLAIN
    return _zone_clock(timezone, start // DAY - 2, end // DAY + 2)


@lru_cache(maxsize=64)
def _zone_clock(timezone: str, first_day: int, last_day: int) -> Clock:
    zone = zone_named(timezone)

    def offset(utc: int) -> int:
        ahead = to_datetime(utc).replace(tzinfo=UTC).astimezone(zone).utcoffset() or timedelta()
        return int(ahead.total_seconds()) // 60

    base = current = offset(first_day * DAY)
    changes = []
    for midnight in range(first_day * DAY, last_day * DAY, DAY):
        if (following := offset(midnight + DAY)) != current:
            minutes = range(midnight, midnight + DAY + 1)
            utc = minutes[bisect_right(minutes, False, key=lambda minute: offset(minute) == following)]
            changes.append((utc + base, following - base))
            current = following
    return Clock(tuple(changes)) if changes else PLAIN
