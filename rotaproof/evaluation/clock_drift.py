"""Checks whether a rota meets clauses once the changes of the clocks are counted.

A change moves a figure by an hour at most, and only near it. So the figures as written usually settle the matter, which
spares most rotas a second evaluation.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from math import inf
from typing import NamedTuple

from rotaproof.evaluation.evaluator import Evaluator
from rotaproof.evaluation.table import IntervalTable
from rotaproof.language import analysis, tree
from rotaproof.language.nodes import NodeKey
from rotaproof.language.tree import ALWAYS, Clause, Linear, Measure, Stream
from rotaproof.rota.times import DAY, HOUR

_NEAR = 2 * HOUR  # a time this near to a change may be skipped, or come twice
_BY_THE_CALENDAR = (
    *(tree.Count, tree.RunCount, tree.RunDays, tree.Weekends, tree.FreeDays),
    *(tree.LeaveDays, tree.WorkingLeaveDays),
    *(tree.ClockTime, tree.Weekday, tree.DaysToNext, tree.NextIs, tree.RotaLength, tree.CalendarLength),
)
_ELAPSED = (tree.InLeaveWeeks, tree.Length, tree.Amount, tree.During, tree.Within, tree.Rest)


class _Drift(NamedTuple):
    """The most that one change of the clocks moves a sum, if it falls inside the interval and if it falls after it."""

    inside: float = 0
    after: float = 0


class ClockDrift:
    """Checks one rota with the clocks of `zone`, which change at the wall-clock times in `changes`."""

    def __init__(self, as_written: Evaluator, zone: str, changes: Sequence[int]) -> None:
        self._as_written, self._zone, self._changes = as_written, zone, changes
        self._unaffected: dict[NodeKey, bool] = {}
        rota, timeline = as_written.rota, as_written.timeline
        duty, edges = timeline.duty, (*timeline.duty.edges, *timeline.leave.edges, [rota.start, rota.end])
        self._can_take_shortcut = not (rota.repeats or timeline.streams[Stream.ON_CALL].starts) and not any(
            bisect_left(times, at - HOUR) < bisect_right(times, at + HOUR - 1) for times in edges for at in changes
        )
        # From each of these on, an interval can be followed by a rest or a day that holds the change.
        self._reached = [min([at, *duty.starts[: bisect_left(duty.starts, at)][-1:]]) - 2 * DAY for at in changes]

    @cached_property
    def _timed(self) -> Evaluator:
        return Evaluator(replace(self._as_written.rota, timezone=self._zone))

    def meets(self, clauses: Sequence[Clause]) -> bool:
        """Check that the rota meets every clause in elapsed time. Only those in doubt are evaluated again."""
        for clause in clauses:
            evaluator = self._as_written if self._is_unaffected(clause) else self._timed
            if not evaluator.meets((clause,)):
                return False
        return True

    def _is_unaffected(self, clause: Clause) -> bool:
        """Check that the changes of the clocks certainly cannot alter whether the rota meets a clause."""
        if (unaffected := self._unaffected.get(clause.key)) is None:
            classes, sums = _at_risk(clause)
            unaffected = self._can_take_shortcut and (
                not analysis.can_apply(clause, self._as_written.rota.length)
                or (all(map(self._is_unaffected, classes)) and self._has_room(clause, sums))
            )
            self._unaffected[clause.key] = unaffected
        return unaffected

    def _has_room(self, clause: Clause, sums: Sequence[tuple[Linear, _Drift]]) -> bool:
        """Check that every figure near a change is further from its limit than the change can move it."""
        if isinstance(clause.scope, tree.Span) and self._spans_can_change(clause.scope):
            return False
        if not sums:
            return True
        table, times = self._as_written.table(clause), len(self._changes)
        if isinstance(clause.scope, tree.Rolling):
            least = ((min(table.values(slack), default=inf), drift.inside * times) for slack, drift in sums)
            return all(not -room <= value < room for value, room in least)
        for row, inside in self._rows_near(table):
            for slack, drift in sums:
                room = (drift.after + (drift.inside if inside else 0)) * times
                if room and -room <= table.values(slack)[row] < room:
                    return False
        return True

    def _spans_can_change(self, scope: tree.Span) -> bool:
        """Check whether a change could alter which duty closes a span, because one ends near the span's length."""
        timeline, room = self._as_written.timeline, HOUR * len(self._changes)
        starts, ends = timeline.duty.edges
        if scope.without_leave:
            starts, ends = timeline.stopping_for_leave(starts), timeline.stopping_for_leave(ends)
        due = (start + scope.length for start in starts[: bisect_left(timeline.duty.starts, self._changes[-1])])
        return any(bisect_left(ends, at - room) < bisect_left(ends, at + room) for at in due)

    def _rows_near(self, table: IntervalTable) -> list[tuple[int, bool]]:
        """List the rows that a change can affect, each with whether the change may fall inside it."""
        return [
            (row, table.ends[row] >= at - _NEAR)
            for at, since in zip(self._changes, self._reached, strict=True)
            for row in range(bisect_left(table.ends, since), bisect_right(table.starts, at + _NEAR))
        ]


@lru_cache(maxsize=4096)
def _at_risk(clause: Clause) -> tuple[list[Clause], list[tuple[Linear, _Drift]]]:
    """Return the clauses that decide which intervals and items this clause has, and its own sums that can drift."""
    scope, conditions = clause.scope, (clause.where, clause.body)
    classes = dict.fromkeys(part for part in clause.walk() if isinstance(part, tree.Class) and part.where != ALWAYS)
    deciding = [Clause(tree.Each(tree.all_items(each.stream)), ALWAYS, each.where) for each in classes]
    if isinstance(scope, tree.Stretch):
        rest = Linear.of(tree.Length())
        if scope.without_leave:
            rest -= Linear.of(tree.Amount(Stream.LEAVE))
        deciding.append(Clause(tree.Gap(Stream.DUTY), ALWAYS, tree.not_negative(rest - Linear.number(scope.rest))))
    slacks = [compare.slack for each in conditions for compare in analysis.comparisons(each)]
    return deciding, [(slack, drift) for slack in slacks if any(drift := _drift(slack, scope))]


def _drift(sum_of: Linear, scope: tree.Scope) -> _Drift:
    parts = [[abs(float(factor)) * each for each in _of_measure(one, scope)] for one, factor in sum_of.multiples]
    return _Drift(*map(sum, zip(*parts, strict=True)))


def _of_measure(measure: Measure, scope: tree.Scope) -> _Drift:
    match measure:
        case tree.Larger(first, second):
            return _Drift(*map(max, _drift(first, scope), _drift(second, scope)))
        case tree.RoundedUp(dividend):
            return _drift(dividend, scope)
        case tree.InPeriod(inner):
            return _of_measure(inner, scope)
        case tree.RestAfter() | tree.NextDay():
            return _Drift(0, HOUR)
        case tree.Amount() | tree.During() | tree.InLeaveWeeks() if isinstance(scope, tree.Whole):
            return _Drift(0, HOUR)  # a last shift counts in full
        case tree.FreePeriods():
            return _Drift(-(-HOUR // measure.length), 0)
    if isinstance(measure, _ELAPSED):
        return _Drift(HOUR, 0)
    # A rolling window spans an hour more or less of the calendar, so it can gain or lose an item or a day.
    unaffected = tree.RotaLength if isinstance(scope, tree.Rolling) else _BY_THE_CALENDAR
    if isinstance(measure, unaffected):
        return _Drift()
    return _Drift(inf, inf)
