"""Finds the days of leave that stand in for days of work."""

from collections.abc import Iterator
from itertools import groupby

from rotaproof.evaluation.timeline import Timeline
from rotaproof.language.tree import Stream, WorkingLeaveDays
from rotaproof.rota.times import DAY, NOON, SATURDAY


def working_leave_days(timeline: Timeline, measure: WorkingLeaveDays) -> list[int]:
    """List the days that the measure counts, before it caps each week."""
    days = sorted(set(_days_with_leave_of(timeline, measure.least))) if measure.least else timeline.leave_days
    if days == timeline.leave_days and all(day % 7 < SATURDAY for day in days):
        return days  # no duty can start on a whole day of leave
    worked = set(timeline.start_days(timeline.streams[Stream.EITHER], 0))
    counted: list[int] = []
    for week, away in groupby(days, key=lambda day: day // 7):
        taken = worked.intersection(range(7 * week, 7 * week + 7))
        for day in away:
            if day not in worked and (day % 7 < SATURDAY or len(taken) < measure.cap):
                counted.append(day)
                taken.add(day)
    return counted


def _days_with_leave_of(timeline: Timeline, least: int) -> Iterator[int]:
    """Yield the days on which a piece of leave of at least this length starts."""
    for start, end in zip(*map(timeline.wall_times, timeline.leave.edges), strict=True):
        cuts = range((start // DAY + 1) * DAY, end - NOON, DAY)
        for since, until in zip((start, *cuts), (*cuts, end), strict=True):
            if until - since >= least:
                yield since // DAY
