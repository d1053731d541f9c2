"""What was assumed about a rota's file, and the rota as it would be if the file were taken another way."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import gcd, lcm
from operator import sub
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.evaluation.clock_drift import ClockDrift
from rotaproof.language import analysis, tree
from rotaproof.language.tree import Clause, Stream
from rotaproof.phrases import counted
from rotaproof.rota import Rota
from rotaproof.rota.clock import USUAL_ZONE, clock_for
from rotaproof.rota.revisions import AS_READ, EVERY_DAY, Revision, lacks_work, revised, whole_weeks_short_of_period
from rotaproof.rota.times import DAY, HOUR, WEEK, format_day, format_duration, to_datetime

LONGEST_DOUBTFUL_GAP = 2 * HOUR
ON_CALL_SHARE = Fraction(1, 4)


class Doubt(NamedTuple):
    """Another way to take one thing about a file. All the doubts about one thing have the same `name`."""

    name: str  # the option that asks for it, if there is one
    value: str
    condition: str  # completes "if ..."
    revision: Revision
    other_options: tuple[tuple[str, str], ...] = ()  # any that must be given with it

    @property
    def options(self) -> tuple[tuple[str, str], ...]:
        """The options that make a check take the file this way. There is none for a later start in a cycle."""
        if self.revision.days_later:
            return ()
        return *self.other_options, (self.name, self.value)


def combined(doubts: Iterable[Doubt]) -> Revision:
    """Return the one revision that takes the file in all of these ways at once."""
    revision = AS_READ
    for doubt in doubts:
        revision = Revision._make(new or old for new, old in zip(doubt.revision, revision, strict=True))
    return revision


def every_revision(doubts: Sequence[Sequence[Doubt]]) -> list[Revision]:
    """Return each way to take the file, given the doubts about each thing. The way in force comes first."""
    return [combined(filter(None, chosen)) for chosen in product(*([None, *ways] for ways in doubts))]


class RevisedRota:
    """One rota, evaluated in whichever ways its file can be taken. Each way is evaluated once, and only if asked."""

    def __init__(self, rota: Rota, usual_zone: str = "") -> None:
        """Prepare a rota. The clocks of `usual_zone`, where the rules apply, are tried unless the file names a zone."""
        self.rota, self.as_read = rota, Evaluator(rota)
        self._zone = rota.assumed.zone or usual_zone or USUAL_ZONE
        self._evaluators = {AS_READ: self.as_read}
        self._with_clocks: ClockDrift | None = None

    def doubts(self, before: "RevisedRota | None" = None) -> list[list[Doubt]]:
        """Return the other ways to take the file: a list for each thing that was assumed.

        For a change, the rota `before` it may have gaps or on-call periods that this one does not.
        """
        both = [self] if before is None else [self, before]
        found = (
            self._clocks(),
            [_paid_break(gap) for gap in sorted({gap for each in both for gap in each._short_gaps()})],
            [_WORK_ON_CALL] if any(each._has_idle_on_call() for each in both) else [],
            self._whole_weeks(),
        )
        return [ways for ways in found if ways]

    def evaluator(self, revision: Revision) -> Evaluator:
        """Return the evaluator for the rota with its file taken in one way."""
        if revision not in self._evaluators:
            self._evaluators[revision] = self._new_evaluator(revision)
        return self._evaluators[revision]

    def _new_evaluator(self, revision: Revision) -> Evaluator:
        if revision.averaged_weeks:
            every_day = self.evaluator(revision._replace(averaged_weeks=EVERY_DAY))
            return every_day.within(revision.averaged_weeks)
        try:
            return Evaluator(revised(self.rota, revision))
        except InputError:  # joining the gaps would leave a cycle with no time off, so they are not breaks
            return self.evaluator(revision._replace(join_gaps=0))

    def meets(self, revision: Revision, clauses: Sequence[Clause]) -> bool:
        """Check that the rota meets the clauses, with its file taken in one way."""
        if revision is AS_READ:
            return self.as_read.meets(clauses)
        return all(self._meets_one(revision, clause) for clause in clauses)

    def _meets_one(self, revision: Revision, clause: Clause) -> bool:
        needed = revision_for_clause(clause, revision)
        if revision.days_later and blocks_move(self.rota, clause):
            evaluator, windows = self.evaluator(needed), from_any_start(clause)
            table = evaluator.table(windows)
            starts = (table.timeline.clock.wall(table.starts[row]) for row in evaluator.failures(windows))
            return not any(opens_a_block(self.rota, clause, revision.days_later, start) for start in starts)
        if self._with_clocks and needed == Revision(timezone=self._zone):
            return self._with_clocks.meets([clause])
        return self.evaluator(needed).meets([clause])

    def _clocks(self) -> list[Doubt]:
        if not (changes := _clock_changes(self.rota, self._zone)):
            return []
        self._with_clocks = self._with_clocks or ClockDrift(self.as_read, self._zone, changes)
        condition = "the hour gained or lost when the clocks change is counted"
        return [Doubt("timezone", self._zone, condition, Revision(timezone=self._zone))]

    def _short_gaps(self) -> set[int]:
        if not self.rota.assumed.gaps_are_rest:
            return set()
        shifts = self.as_read.timeline.streams[Stream.SHIFT]
        # A gap is joined by its length on the wall clock.
        starts, ends = map(self.as_read.timeline.wall_times, shifts.edges)
        return {gap for gap in set(map(sub, starts[1:], ends)) if 0 < gap <= LONGEST_DOUBTFUL_GAP}

    def _has_idle_on_call(self) -> bool:
        has_on_call = bool(self.as_read.timeline.streams[Stream.ON_CALL].starts)
        return has_on_call and self.rota.assumed.no_on_call_work and any(map(lacks_work, self.rota.entries))

    def _whole_weeks(self) -> list[Doubt]:
        doubts = []
        for weeks in whole_weeks_short_of_period(self.rota):
            first, last = (str(to_datetime(each).date()) for each in (weeks[0], weeks[-1]))
            opens_later = weeks.start > self.rota.start
            days = f"from {format_day(weeks[0])} to" if opens_later else "up to"
            condition = (
                f"averages are taken over only the whole weeks that the file covers, {days} {format_day(weeks[-1])}"
            )
            other_options = (("from", first),) if opens_later else ()
            doubts.append(Doubt("to", last, condition, Revision(averaged_weeks=weeks), other_options))
        return doubts


_WORK_ON_CALL = Doubt(
    "on-call-work",
    "25%",
    "a quarter of each on-call period is spent working (where the rota gives no expected work)",
    Revision(on_call_work=ON_CALL_SHARE),
)


@lru_cache(maxsize=LONGEST_DOUBTFUL_GAP)
def _paid_break(gap: int) -> Doubt:
    length = format_duration(gap)
    condition = f"a gap of up to {length} between two shifts counts as a paid break in one longer shift"
    return Doubt("join-gaps", length, condition, Revision(join_gaps=gap))


def _clock_changes(rota: Rota, zone: str) -> list[int]:
    """Return the changes of the clocks that are near enough to matter, as wall-clock times."""
    if not rota.assumed.no_clock_change or rota.timezone or not rota.entries:
        return []
    start, end = min(rota.start, rota.entries[0].start), max(rota.end, rota.entries[-1].end)
    margin = WEEK if rota.repeats else 0
    start, end = start // WEEK * WEEK - margin, (end // WEEK + 1) * WEEK + margin
    clock = clock_for(zone, start, end)
    walls = (clock.wall(instant) for instant, _ in clock.changes)
    return [wall for wall in walls if start <= wall <= end]


# Averages. Part of a week distorts an average, but a shift that is too long is too long on any day.


@lru_cache(maxsize=4096)
def is_average(clause: Clause) -> bool:
    """Check whether a clause depends on how long the period is, as an average over it does."""
    used = [*analysis.measures(clause.where), *analysis.measures(clause.body)]
    if any(isinstance(each, tree.InPeriod | tree.RotaLength) for each in used):
        return True
    lengths = (tree.Length(), tree.CalendarLength(), tree.Weekends(False))
    return isinstance(clause.scope, tree.Whole) and any(each in lengths for each in used)


def revision_for_clause(clause: Clause, revision: Revision) -> Revision:
    """Return the revision to make to a rota before this clause is checked against it."""
    if revision.averaged_weeks and not is_average(clause):
        revision = revision._replace(averaged_weeks=EVERY_DAY)
    return revision._replace(days_later=0) if revision.days_later else revision


# Where a doctor starts in a cycle. Fixed blocks, such as fortnights, then fall on other parts of it.


def later_starts(rota: Rota, blocks: Iterable[Clause]) -> list[Doubt]:
    """Return the other days of a cycle on which a doctor could start, as far as that moves these blocks."""
    repeats_after, step = 1, 7
    for clause in blocks:
        if isinstance(clause.scope, tree.Block) and blocks_move(rota, clause):
            own_step = 7 if clause.scope.from_monday else 1
            repeats_after = lcm(repeats_after, _days_until_blocks_repeat(rota, clause), own_step)
            step = min(step, own_step)
    return _later_starts(range(step, repeats_after, step))


@lru_cache(maxsize=64)
def _later_starts(days: range) -> list[Doubt]:
    """Return a doubt for each later start. Whole weeks come first, as that is how doctors share a cycle."""
    doubts = []
    for later in sorted(days, key=lambda each: each % 7 > 0):
        amount = counted(later, "day") if later % 7 else counted(later // 7, "week")
        doubts.append(
            Doubt("start", amount, f"the doctor starts {amount} further on in the cycle", Revision(days_later=later))
        )
    return doubts


def blocks_move(rota: Rota, clause: Clause) -> bool:
    """Check whether a clause is about blocks that would fall elsewhere if the cycle started on another day."""
    scope = clause.scope
    if not (rota.repeats and isinstance(scope, tree.Block)):
        return False
    if scope.from_monday:
        return scope.days != 7
    return scope.days > 1 and rota.start % DAY == 0


@lru_cache(maxsize=4096)
def from_any_start(clause: Clause) -> Clause:
    """Return a clause about blocks as one about every window that is a block for some start of the cycle."""
    assert isinstance(clause.scope, tree.Block)
    on_mondays = clause.scope.from_monday and clause.scope.days % 7 == 0
    return replace(clause, scope=tree.Window(clause.scope.days, 0 if on_mondays else None))


def with_every_start(clauses: Sequence[Clause], rota: Rota) -> Sequence[Clause]:
    """Return clauses that a rota meets just when it meets these wherever the doctor starts in its cycle."""
    if not rota.repeats:
        return clauses
    return tuple(dict.fromkeys([*clauses, *(from_any_start(each) for each in clauses if blocks_move(rota, each))]))


def opens_a_block(rota: Rota, clause: Clause, days_later: int, window_start: int) -> bool:
    """Check whether a window of `from_any_start` is a block for a doctor who starts so many days further on."""
    assert isinstance(clause.scope, tree.Block)
    first = rota.start // DAY + days_later
    if clause.scope.from_monday:
        first -= first % 7
    return (window_start // DAY - first) % _days_until_blocks_repeat(rota, clause) == 0


def _days_until_blocks_repeat(rota: Rota, clause: Clause) -> int:
    windows = from_any_start(clause)
    return gcd(analysis.unrolling(windows, rota.length).turn, analysis.scope_length(clause.scope)) // DAY
