"""Evaluates clauses on one rota, to find where they fail and how near they come to failing."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from rotaproof.evaluation.figures import Figure, figure_at, margins, tightest
from rotaproof.evaluation.scopes import Scopes
from rotaproof.evaluation.table import IntervalTable
from rotaproof.evaluation.timeline import Items, Timeline, merged
from rotaproof.language import analysis, tree, vocabulary
from rotaproof.language.nodes import NodeKey
from rotaproof.language.tree import ALWAYS, Clause, Condition, Stream
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.days import overlap
from rotaproof.rota.revisions import as_worked
from rotaproof.rota.times import DAY, format_span

_OVERLAPPING = (tree.Rolling, tree.Window, tree.Span)
_OF_ANY_ROTA = (tree.Gap, tree.Stretch, tree.Span)
_WHOLE = Clause(tree.Whole(), ALWAYS, ALWAYS)
_DUTY = tree.Amount(Stream.DUTY)


@dataclass(frozen=True, slots=True)
class Breach:
    """An interval, in wall-clock minutes, in which a clause fails, and the entries of the rota that take part."""

    start: int
    end: int
    clause: Clause
    figure: Figure | None  # None if the clause compares nothing, as in "starts on Monday"
    entries: tuple[Entry, ...]

    @property
    def sentence(self) -> str:
        """What is wrong, such as 'a shift of 14h01, 1m over the limit of 14h'."""
        if self.figure:
            return self.figure.sentence
        return f"{vocabulary.subject(self.clause.scope)} is not allowed"

    @property
    def message(self) -> str:
        """The dates of the breach, followed by what is wrong."""
        return f"{format_span(self.start, self.end)}: {self.sentence}"


class _ClauseRows(NamedTuple):
    table: IntervalTable
    rows: Sequence[int]  # those that belong to the period and meet the clause's `where`
    failures: Sequence[int]


class Evaluator:
    """Evaluates any number of clauses on one rota, and does the work that they share only once.

    >>> from rotaproof.language import parse_rules
    >>> (rule,) = parse_rules('rule short every shift: length <= 13h as "a shift of {}"').rules
    >>> evaluator = Evaluator(Rota("Doctor A", 0, 7 * DAY, (Entry(8 * 60, 22 * 60),)))
    >>> evaluator.meets(rule.clauses)
    False
    >>> evaluator.breaches(rule.clauses)[0].message
    'Mon 1 Jan 2001 08:00 to 22:00: a shift of 14h, 1h over the limit of 13h'
    """

    def __init__(self, rota: Rota) -> None:
        self.rota = rota
        self._length = tree.ENDLESS if rota.repeats else rota.length
        self._scopes: dict[analysis.Unrolling | None, Scopes] = {}
        self._outcomes: dict[NodeKey, _ClauseRows] = {}

    def within(self, minutes: range) -> "Evaluator":
        """Return the evaluator of a rota that does not repeat, with only part of its period. It shares the layout."""
        timeline = self.timeline.within(minutes)
        shorter = Evaluator(timeline.rota)
        shorter._scopes[None] = Scopes(timeline)
        return shorter

    @cached_property
    def _leave(self) -> int:
        """The minutes of leave in one turn of a cycle, by the wall clock."""
        rota = self.rota
        spells = [entry for entry in rota.entries if entry.kind is Kind.LEAVE]
        leave = merged((entry.start + offset, entry.end + offset) for offset in (-rota.length, 0) for entry in spells)
        return Items.of(leave).minutes_between([rota.start], [rota.end])[0]

    @cached_property
    def _as_worked(self) -> "Evaluator | None":
        """The evaluator of the rota with on-call reduced to its expected work, or None if it has no on-call."""
        if not self.timeline.streams[Stream.ON_CALL].starts:
            return None
        return Evaluator(as_worked(self.rota))

    @property
    def duty_minutes(self) -> int:
        """The minutes of duty in the period, counted as an average over the whole rota counts them."""
        return self._outcome(_WHOLE).table.column(_DUTY)[0]

    @property
    def period_minutes(self) -> int:
        """The length of the period in elapsed minutes. For a cycle, it is the length of one turn."""
        table = self._outcome(_WHOLE).table
        return table.ends[0] - table.starts[0]

    def meets(self, clauses: Sequence[Clause]) -> bool:
        """Check that the rota breaks none of the clauses."""
        for clause in clauses:  # noqa: SIM110 (this is the hottest call, and a generator doubles its cost)
            if self._outcome(clause).failures:
                return False
        return True

    def table(self, clause: Clause) -> IntervalTable:
        """Return the table of a clause's intervals, including any that lie outside the period."""
        return self._outcome(clause).table

    @property
    def timeline(self) -> Timeline:
        """The rota laid out in elapsed time. A cycle is laid out for several turns."""
        return self.table(_WHOLE).timeline

    def rolling_starts(self, clause: Clause) -> Sequence[int]:
        """Return the first and last start of a rolling window, and each at which its figures can turn or jump."""
        evaluator = self._as_worked if clause.as_worked and self._as_worked else self
        points = replace(analysis.breakpoints(clause.body), capped=None)
        return evaluator._scopes_for(clause).rolling_starts(analysis.scope_length(clause.scope), points)

    def applies(self, clauses: Sequence[Clause]) -> bool:
        """Check whether any clause has something to test, as it has not if the rota lacks its kind of shift."""
        for clause in clauses:  # noqa: SIM110
            if self._outcome(clause).rows or isinstance(clause.scope, _OF_ANY_ROTA):
                return True
        return False

    def breaches(self, clauses: Sequence[Clause]) -> list[Breach]:
        """Return the breaches of the clauses in order of time. Of windows that overlap, only the worst is given."""
        found = []
        for clause in clauses:
            table, _, failures = self._outcome(clause)
            if failures:
                found += [self.breach(table, clause, row) for row in worst_of_overlapping(table, clause, failures)]
        return sorted(found, key=lambda breach: (breach.start, breach.end))

    def rows(self, clause: Clause) -> Sequence[int]:
        """Return the rows of a clause's `table` that belong to the period and meet its `where`."""
        return self._outcome(clause).rows

    def failures(self, clause: Clause) -> Sequence[int]:
        """Return the rows of a clause's `table` in which it fails."""
        return self._outcome(clause).failures

    def closest(self, clauses: Sequence[Clause]) -> Figure | None:
        """Return the worst figure of the first clause that fails or, if none does, of the first that applies."""
        for clause in [clause for clause in clauses if self._outcome(clause).failures] or clauses:
            table, rows, failures = self._outcome(clause)
            if rows:
                return figure_at(table, clause.body, tightest(table, clause.body, failures or rows))
        return None

    def _outcome(self, clause: Clause) -> _ClauseRows:
        if (known := self._outcomes.get(clause.key)) is not None:
            return known
        if clause.as_worked and self._as_worked:
            return self._as_worked._outcome(clause)
        if not analysis.can_apply(clause, self._length):
            known = self._outcomes[clause.key] = _ClauseRows(self._outcome(_WHOLE).table, (), ())
            return known
        laid_out = analysis.with_span_shortened(clause, self.rota.length, self._leave) if self.rota.repeats else clause
        scopes = self._scopes_for(laid_out)
        table = scopes.table(laid_out)
        rows = _in_period(scopes, table, clause) if table.starts else ()
        if rows and clause.where.key is not ALWAYS.key:
            wanted = table.holds(clause.where)
            rows = [row for row in rows if wanted[row]]
        failures = []
        if rows and not all(truths := table.holds(clause.body)):
            failures = [row for row in rows if not truths[row]]
        known = self._outcomes[clause.key] = _ClauseRows(table, rows, failures)
        return known

    def _scopes_for(self, clause: Clause) -> Scopes:
        rota = self.rota
        layout = analysis.unrolling(clause, rota.length, self._leave) if rota.repeats else None
        if (scopes := self._scopes.get(layout)) is None:
            if layout:
                scopes = Scopes(Timeline(rota, layout.first, layout.last), layout.turn)
            else:
                scopes = Scopes(Timeline(rota))
            self._scopes[layout] = scopes
        return scopes

    def breach(self, table: IntervalTable, clause: Clause, row: int, failing: Condition | None = None) -> Breach:
        """Describe a row in which a clause fails. The figure is from the `failing` part of it, if one is given."""
        start, end = table.starts[row], _extended_end(table, clause, row)
        if analysis.ends_with_the_period(clause):
            end = min(end, table.timeline.end)
        wall = table.timeline.clock.wall
        start, end = wall(start), wall(end)
        # The shifts on either side of a rest are what make it short.
        if isinstance(clause.scope, tree.Gap):
            entries = self._duty_between(start - 1, end + 1)
        elif analysis.reach(clause).next_duty:
            entries = self._duty_between(start, end + 1)
        else:
            entries = self._duty_between(start, end)
        return Breach(start, end, clause, figure_at(table, failing or clause.body, row), entries)

    @cached_property
    def _longest(self) -> int:
        return max((entry.end - entry.start for entry in self.rota.entries), default=0)

    def _duty_between(self, start: int, end: int) -> tuple[Entry, ...]:
        """Return the duty that overlaps an interval. A cycle's entry is given once, as it is written."""
        rota, entries = self.rota, self.rota.entries
        turns = range(1)
        if rota.repeats:
            turns = range((start - rota.start) // rota.length - 1, (end - rota.start) // rota.length + 1)
        found: dict[Entry, None] = {}
        for turn in turns:
            since, until = start - turn * rota.length, end - turn * rota.length
            near = entries[bisect_left(entries, (since - self._longest,)) : bisect_left(entries, (until,))]
            found.update((entry, None) for entry in near if entry.end > since and entry.kind is not Kind.LEAVE)
        return tuple(found)


def _extended_end(table: IntervalTable, clause: Clause, row: int) -> int:
    """Return the end of an interval, or of whatever the clause looks at after it."""
    timeline, end, reach = table.timeline, table.ends[row], analysis.reach(clause)
    if reach.next_duty and not table.endless:
        end = timeline.next_duty([end])[0] or end
    if reach.next_day:
        end = max(end, timeline.midnight(timeline.clock.wall(table.starts[row]) // DAY + 2))
    return end


def _in_period(scopes: Scopes, table: IntervalTable, clause: Clause) -> Sequence[int]:
    """Return the rows that reach into the period or, for a cycle, those that start in one turn."""
    starts = table.starts
    if isinstance(clause.scope, tree.Block):
        return range(len(starts))
    is_gap = isinstance(clause.scope, tree.Gap)
    first = bisect_left(starts, scopes.start)
    if scopes.repeats:
        return range(first, bisect_left(starts, scopes.end))
    # The gap after the last duty of the period can open just as the period ends.
    last = bisect_left(starts, scopes.end + 1 if is_gap else scopes.end)
    if not first or isinstance(clause.scope, tree.Rolling | tree.Window):
        return range(last)
    ends_on_duty = is_gap or analysis.reach(clause).next_duty

    def reaches(row: int) -> bool:
        meets = ends_on_duty and table.timeline.next_duty([table.ends[row]]) == [scopes.start]
        return meets or _extended_end(table, clause, row) > scopes.start

    return [*filter(reaches, range(first)), *range(first, last)]


def worst_of_overlapping(table: IntervalTable, clause: Clause, rows: Sequence[int]) -> Sequence[int]:
    """Choose among failing rows: of windows that overlap, only the worst is kept."""
    if not isinstance(clause.scope, _OVERLAPPING):
        return rows
    rota, chosen = table.timeline.rota, list[int]()

    def meet(one: int, other: int) -> bool:
        return overlap(rota, (table.starts[one], table.ends[one]), (table.starts[other], table.ends[other]))

    for row in sorted(rows, key=margins(table, clause.body).__getitem__):
        at = bisect_left(chosen, row)
        if not any(meet(row, other) for other in (*chosen[max(0, at - 1) : at + 1], *chosen[:1], *chosen[-1:])):
            chosen.insert(at, row)
    return chosen
