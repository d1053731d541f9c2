"""Finds what is wrong in one rota that was not wrong, or was less wrong, in another of the same period.

Each comparison of a clause is looked at alone, on every interval. A window is compared with the same window of the
earlier rota. A shift, a rest or a run moves with its entries, so it is compared with the one it overlaps most.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import floor
from typing import NamedTuple

from rotaproof.evaluation.evaluator import Breach, Evaluator, worst_of_overlapping
from rotaproof.evaluation.table import IntervalTable
from rotaproof.language import analysis, tree
from rotaproof.language.tree import Clause, Compare, Condition, Linear

_ROUND_TIME = 15  # minutes


class Worsening(NamedTuple):
    """A comparison that fails after a change, and how it failed before, if it did."""

    now: Breach
    before: Breach | None


class _Excess(NamedTuple):
    """How far a figure is past its limit, as `amount / divisor`. For an average, the divisor is its weeks."""

    amount: Fraction
    divisor: Fraction


class _Line(NamedTuple):
    """A quantity that changes steadily, from `start` at one breakpoint to `start + slope` at the next."""

    start: Fraction
    slope: Fraction


class _Row(NamedTuple):
    """One interval of a table."""

    table: IntervalTable
    row: int

    @property
    def start(self) -> int:
        return self.table.starts[self.row]

    @property
    def end(self) -> int:
        return self.table.ends[self.row]

    def value(self, linear: Linear) -> Fraction:
        return sum((factor * self.table.column(each)[self.row] for each, factor in linear.multiples), linear.constant)

    def failing(self, condition: Condition) -> Iterator[Compare]:
        """Yield the comparisons that fail here. One that fails inside an `or` which still holds does not count."""
        if not self.table.holds(condition)[self.row]:
            if isinstance(condition, Compare):
                yield condition
            else:
                for part in condition.of:
                    yield from self.failing(part)

    def excess(self, compare: Compare) -> _Excess:
        """Return how far the figure of a comparison is past its limit."""
        shown = compare.shown
        if shown is None or not shown.per.multiples:
            return _Excess(-self.value(compare.slack), Fraction(1))
        divisor = max(self.value(shown.per), Fraction(0))
        over = self.value(shown.figure) - divisor * shown.limit.constant
        return _Excess(over if shown.at_most else -over, divisor)


class _Worse(NamedTuple):
    now: _Row
    failing: Condition
    before: _Row | None


def worsenings(after: Evaluator, before: Evaluator, clauses: Sequence[Clause]) -> list[Worsening]:
    """Return what is newly wrong or worse, in order of time. Of windows that overlap, only the worst is given."""
    found = []
    for clause in clauses:
        worse = {each.now.row: each for each in _worse(after, before, clause)}
        if not worse:
            continue
        table = next(iter(worse.values())).now.table
        # Of windows that are equally bad, one that used to pass says most, and one at a round time reads best.
        rows = sorted(worse, key=lambda row: (worse[row].before is not None, table.starts[row] % _ROUND_TIME != 0))
        for row in worst_of_overlapping(table, clause, rows):
            _, failing, earlier = worse[row]
            was = before.breach(earlier.table, clause, earlier.row, failing) if earlier else None
            found.append(Worsening(after.breach(table, clause, row, failing), was))
    return sorted(found, key=lambda each: (each.now.start, each.now.end))


def worsened_starts(after: Evaluator, before: Evaluator, clause: Clause) -> Iterator[int]:
    """Yield the start, on the wall clock, of each interval in which a clause is newly wrong or worse."""
    return (each.now.table.timeline.clock.wall(each.now.start) for each in _worse(after, before, clause))


def _worse(after: Evaluator, before: Evaluator, clause: Clause) -> Iterator[_Worse]:
    """Yield each interval in which a clause is newly wrong or worse, with its earlier self if that failed too."""
    table, failures = after.table(clause), after.failures(clause)
    if not (failures and before.failures(clause)):
        yield from (_Worse(_Row(table, row), clause.body, None) for row in failures)
    elif isinstance(clause.scope, tree.Rolling):
        for now, earlier in _rolling_windows(after, before, clause):
            yield from _first_that_is_worse(clause, now, earlier)
    else:
        earlier_rota = _EarlierRota(after, before, clause)
        for now in (_Row(table, row) for row in failures):
            yield from _first_that_is_worse(clause, now, earlier_rota.counterpart(now))


def _first_that_is_worse(clause: Clause, now: _Row, earlier: _Row | None) -> Iterator[_Worse]:
    """Yield the first comparison that is newly wrong or worse in an interval, if there is one."""
    if now.table.holds(clause.body)[now.row]:
        return
    if earlier is None or earlier.table.holds(clause.body)[earlier.row]:
        yield _Worse(now, clause.body, None)
        return
    failed = list(earlier.failing(clause.body))
    for compare in now.failing(clause.body):
        if compare not in failed or (_looks_ahead(compare) and not _same_rest_follows(now, earlier)):
            yield _Worse(now, compare, None)
            return
        if _is_further(now.excess(compare), earlier.excess(compare)):
            yield _Worse(now, compare, earlier)
            return


def _is_further(now: _Excess, before: _Excess) -> bool:
    """Check whether an excess has grown. Both are multiplied out, since an average over no weeks has no value."""
    if not (now.divisor or before.divisor):
        return now.amount > before.amount
    return now.amount * before.divisor > before.amount * now.divisor


def _looks_ahead(compare: Compare) -> bool:
    return any(isinstance(measure, tree.RestAfter) for measure in analysis.measures(compare))


def _same_rest_follows(now: _Row, earlier: _Row) -> bool:
    """Check whether the rests after two intervals meet. A short rest at another time is a new breach."""
    rest = Linear.of(tree.RestAfter())
    apart = now.end - earlier.end
    if cycle := now.table.timeline.rota.cycle:
        apart = min(apart % cycle, apart % cycle - cycle, key=abs)
    return -now.value(rest) <= apart <= earlier.value(rest)


class _EarlierRota:
    """The intervals of one clause before a change, among which each failing interval after it has its counterpart."""

    def __init__(self, after: Evaluator, before: Evaluator, clause: Clause) -> None:
        self._clause, self._table = clause, before.table(clause)
        self._failures = set(before.failures(clause))
        intervals = (_Row(self._table, row) for row in before.rows(clause))
        self._by_times = {(each.start, each.end): each for each in intervals}
        # An interval that is still there as it was is its own counterpart, and cannot excuse another.
        now = after.table(clause)
        times_now = set(zip(now.starts, now.ends, strict=True))
        self._changed = [each for times, each in self._by_times.items() if times not in times_now]
        cycle = before.rota.cycle
        turn = analysis.unrolling(clause, cycle).turn if cycle else 0
        self._shifts = {-turn, 0, turn}

    def counterpart(self, now: _Row) -> _Row | None:
        """Return the earlier interval that this one is compared with. With none, its breach is new."""
        scope = self._clause.scope
        if (now.start, now.end) in self._by_times or isinstance(scope, tree.Window | tree.Block | tree.Whole):
            return self._by_times.get((now.start, now.end))
        if isinstance(scope, tree.Span):
            # Spans open and close with duty, and overlap one another, so the same stretch of time is compared.
            same = _Row(_with_times(self._table, [now.start], [now.end]), 0)
            was_in_breach = any(self._overlap(now, _Row(self._table, row)) > 0 for row in self._failures)
            if was_in_breach and same.table.holds(self._clause.where)[0]:
                return same
            return None
        # Of two that overlap it equally, one that met the clause is the stricter test.
        closest = max(self._changed, key=lambda e: (self._overlap(now, e), e.row not in self._failures), default=None)
        if closest and self._overlap(now, closest) > 0:
            return closest
        return None

    def _overlap(self, one: _Row, other: _Row) -> int:
        return max(min(one.end, other.end + shift) - max(one.start, other.start + shift) for shift in self._shifts)


def _with_times(table: IntervalTable, starts: list[int], ends: list[int]) -> IntervalTable:
    return IntervalTable(table.timeline, table.scope, starts, ends, table.measure, table.members)


def _rolling_windows(after: Evaluator, before: Evaluator, clause: Clause) -> list[tuple[_Row, _Row | None]]:
    """Return enough windows, after and before a change, that one of them is worse if any window at all is.

    Between the breakpoints of the two rotas every figure is linear in the window's start. So a window that is worse
    lies at a breakpoint, where a comparison starts or stops failing, or where the gap between two averages turns.
    """
    length = analysis.scope_length(clause.scope)
    own, earlier = after.rolling_starts(clause), before.rolling_starts(clause)

    def windows(starts: list[int]) -> list[tuple[_Row, _Row]]:
        ends = [start + length for start in starts]
        now, then = (_with_times(each.table(clause), starts, ends) for each in (after, before))
        return [(_Row(now, row), _Row(then, row)) for row in range(len(starts))]

    # A shift that overhangs the period brings in windows that the other rota was not judged on.
    starts = {start for start in (*own, *earlier, earlier[-1] + 1) if start <= own[-1]}
    at_breakpoints = windows(sorted(starts))
    for compare in analysis.comparisons(clause.body):
        holds = at_breakpoints[0][0].table.holds(compare)
        for first, last in pairwise(at_breakpoints):
            if not (holds[first[0].row] and holds[last[0].row]):
                starts.update(_starts_between(compare, first, last))
    return [(now, then if now.start <= earlier[-1] else None) for now, then in windows(sorted(starts))]


def _starts_between(compare: Compare, first: tuple[_Row, _Row], last: tuple[_Row, _Row]) -> Iterator[int]:
    """Yield the starts worth trying between two neighbouring breakpoints. Each pair is a window after and before."""
    shares = []  # of the way from the first to the last
    for one, other in zip(first, last, strict=True):
        opening, closing = one.value(compare.slack), other.value(compare.slack)
        if (opening < 0) != (closing < 0):
            shares.append(opening / (opening - closing))
    # By how much it is worse, multiplied out, is a quadratic in the share.
    (now, now_divisor), (then, then_divisor) = (
        [_Line(a, b - a) for a, b in zip(one.excess(compare), other.excess(compare), strict=True)]
        for one, other in zip(first, last, strict=True)
    )
    squared = now.slope * then_divisor.slope - then.slope * now_divisor.slope
    if squared:
        linear = now.start * then_divisor.slope + now.slope * then_divisor.start
        linear -= then.start * now_divisor.slope + then.slope * now_divisor.start
        shares.append(-linear / (2 * squared))
    opens, closes = first[0].start, last[0].start
    for share in shares:
        near = floor(opens + share * (closes - opens))
        yield from range(max(opens, near - 1), min(closes, near + 2))
