"""Facts about a clause that follow from its tree alone, and that both the evaluator and the encoder need."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import lcm

from rotaproof.errors import InputError
from rotaproof.language import tree, vocabulary
from rotaproof.language.tree import Clause, Compare, Condition, Linear, Measure, Node, Stream
from rotaproof.messages import Message, Setting
from rotaproof.rota.model import MAX_SPAN
from rotaproof.rota.times import DAY, WEEK

MAX_UNROLLED_YEARS = 200
LEAVE_DAY_MEASURES = (tree.LeaveDays, tree.WorkingLeaveDays, tree.MakeUpWork, tree.NotMadeUp, tree.InLeaveWeeks)
_LOOKS_TO_NEXT_DUTY = (tree.RestAfter, tree.NextIs, tree.DaysToNext)


def comparisons(condition: Condition) -> Iterator[Compare]:
    """Yield every comparison in a condition, however deep it lies in `and` and `or`."""
    if isinstance(condition, Compare):
        yield condition
    else:
        for part in condition.of:
            yield from comparisons(part)


def measures(condition: Condition) -> Iterator[Measure]:
    """Yield the measures that a condition takes of its own interval, but not those that define a kind of shift."""
    for compare in comparisons(condition):
        yield from measures_in(compare.slack)


def measures_in(linear: Linear) -> Iterator[Measure]:
    """Yield the measures in a sum, looking inside any max, min or rounding."""
    for measure, _ in linear.multiples:
        if isinstance(measure, tree.Larger):
            yield from measures_in(measure.first)
            yield from measures_in(measure.second)
        elif isinstance(measure, tree.RoundedUp):
            yield from measures_in(measure.dividend)
        else:
            yield measure


def mentions_leave(node: Node) -> bool:
    """Check whether any part of a tree measures leave or leaves it out."""
    return any(
        isinstance(part, LEAVE_DAY_MEASURES) or getattr(part, "without_leave", False) or _is_about(part, Stream.LEAVE)
        for part in node.walk()
    )


def _is_about(node: Node, *streams: Stream) -> bool:
    return getattr(node, "stream", None) in streams


@lru_cache(maxsize=4096)
def measures_on_call_alone(clause: Clause) -> bool:
    """Check whether a clause's body measures on-call periods and nothing else."""
    used = [each.items if isinstance(each, tree.Count) else each for each in measures(clause.body)]
    return bool(used) and all(_is_about(each, Stream.ON_CALL, Stream.JOINED_ON_CALL) for each in used)


@lru_cache(maxsize=4096)
def ends_with_the_period(clause: Clause) -> bool:
    """Check whether a clause cuts its intervals off where the rota's period ends."""
    return any(isinstance(each, tree.InPeriod) for each in measures(clause.body))


@lru_cache(maxsize=4096)
def can_apply(clause: Clause, rota_length: int) -> bool:
    """Check that a clause's `where` does not rule out every rota of this length, which is ENDLESS for a cycle."""

    def holds(condition: Condition) -> bool:
        if isinstance(condition, tree.All):
            return all(map(holds, condition.of))
        if isinstance(condition, tree.Any):
            return any(map(holds, condition.of))
        if any(not isinstance(measure, tree.RotaLength) for measure, _ in condition.slack.multiples):
            return True  # conditions hold no negation, so what is not known can be taken as true
        return sum(factor * rota_length for _, factor in condition.slack.multiples) + condition.slack.constant >= 0

    return holds(clause.where)


def uses_weekdays(node: Node) -> bool:
    """Check whether any part of a tree depends on the day of the week."""
    return any(
        isinstance(part, (tree.Weekday, tree.Weekends, *LEAVE_DAY_MEASURES))
        or (isinstance(part, tree.Within | tree.Times) and part.every == WEEK)
        or (isinstance(part, tree.Window) and part.weekday is not None)
        or (isinstance(part, tree.Block) and part.from_monday)
        for part in node.walk()
    )


@dataclass(frozen=True)
class Reach:
    """What a clause looks at beyond the end of each of its intervals."""

    next_duty: bool
    next_day: bool


@lru_cache(maxsize=4096)
def reach(clause: Clause) -> Reach:
    """Find whether a clause looks past the end of an interval, to the next duty or the next day."""
    used = [*measures(clause.where), *measures(clause.body)]
    return Reach(
        next_duty=any(isinstance(measure, _LOOKS_TO_NEXT_DUTY) for measure in used),
        next_day=any(isinstance(measure, tree.NextDay) for measure in used),
    )


@dataclass(frozen=True)
class Breakpoints:
    """The places at which the slack of a rolling window (its room to spare) can change slope or jump.

    In between it is linear in the window's start, so it is least when one end of the window is at a breakpoint, or a
    minute either side of a jump. If `capped` is set, the body only puts upper limits on the amount of that one stream;
    where its items do not overlap, a window can slide to an item's start without losing a minute, so those suffice.
    """

    streams: tuple[Stream, ...]  # turns at the starts and ends of these
    counted: tuple[tree.Class, ...]  # jumps at the starts of these
    leave_days: bool  # jumps at midnights, if there is any leave
    capped: Stream | None


@lru_cache(maxsize=4096)
def breakpoints(body: Condition) -> Breakpoints:
    """Find the kinds of place at which a rolling window with this body has to be tried."""
    used = list(dict.fromkeys(measures(body)))
    streams = tuple(measure.stream for measure in used if isinstance(measure, tree.Amount))
    counted = tuple(measure.items for measure in used if isinstance(measure, tree.Count))
    upper_limits = all(
        factor < 0
        for compare in comparisons(body)
        for measure, factor in compare.slack.multiples
        if isinstance(measure, tree.Amount)
    )
    capped = streams[0] if len(streams) == 1 and not counted and upper_limits else None
    return Breakpoints(streams, counted, any(isinstance(measure, LEAVE_DAY_MEASURES) for measure in used), capped)


def scope_length(scope: tree.Scope) -> int:
    """Return the length in minutes that a scope names, or 0 if it names none."""
    if isinstance(scope, tree.Window | tree.Block):
        return scope.days * DAY
    if isinstance(scope, tree.Rolling | tree.Span):
        return scope.length
    return 0


@dataclass(frozen=True)
class Unrolling:
    """How to lay out a cycle for one clause.

    Only the intervals that start in the first `turn` minutes need checking.
    """

    turn: int
    first: int  # cycles to lay out, of which 0 is the one written
    last: int


def with_span_shortened(clause: Clause, cycle: int, leave: int) -> Clause:
    """Return the clause, or an equivalent that needs fewer turns laid out for a cycle with exactly this much leave.

    A span that stops for leave takes centuries in a cycle that is nearly all leave. But three turns hold each of the
    cycle's rests twice, so its two longest are the same from then on. A cycle that is all leave has no spans.
    """
    scope = clause.scope
    if not (isinstance(scope, tree.Span) and scope.without_leave):
        return clause
    off_leave = cycle - leave
    if off_leave > 0:
        turns = scope.length // off_leave
        about_rests = all(isinstance(each, tree.Rest) for each in (*measures(clause.where), *measures(clause.body)))
        if turns < 3 or turns * cycle <= MAX_SPAN or not about_rests:
            return clause
    return replace(clause, scope=tree.Span(3 * cycle, False))


@lru_cache(maxsize=4096)
def unrolling(clause: Clause, cycle: int, most_leave: int = 0) -> Unrolling:
    """Work out how many turns a clause needs of a cycle that holds at most `most_leave` minutes of leave."""
    scope = clause.scope
    pattern = lcm(cycle, WEEK) if uses_weekdays(clause) else cycle
    turn = lcm(pattern, scope.days * DAY) if isinstance(scope, tree.Block) else pattern
    ahead = scope_length(scope)
    if isinstance(scope, tree.Span) and scope.without_leave and most_leave:
        ahead = (ahead // max(cycle - most_leave, 1) + 1) * cycle
    if most_leave and any(isinstance(part, tree.MakeUpWork | tree.NotMadeUp) for part in clause.walk()):
        length = ahead or turn  # the whole rota is one turn long
        ahead = 2 * length
    # An item, a run or a wait for the next item is shorter than the pattern, unless it never ends.
    waits = _depth_of_waits(clause)
    if isinstance(scope, tree.Run | tree.Stretch | tree.Gap | tree.Span):
        waits += 1
    ahead += (1 + waits) * pattern + 9 * DAY
    behind = cycle + 9 * DAY
    if turn + ahead + behind > MAX_UNROLLED_YEARS * 366 * DAY:
        raise InputError(
            f"a cycle of {cycle // DAY} days would have to be laid out for over {MAX_UNROLLED_YEARS} years "
            f"to check {vocabulary.subject(scope)} at every point of it",
            detail=Message(
                "Check it between two dates instead. Give them with ", Setting.FROM, " and ", Setting.TO, "."
            ),
        )
    return Unrolling(turn, -behind // cycle, (turn + ahead - 1) // cycle)


def _depth_of_waits(part: object) -> int:
    """Count how deeply the measures that look ahead, to the next duty or day, are nested in one another."""
    if isinstance(part, tuple):
        return max(map(_depth_of_waits, part), default=0)
    if isinstance(part, (*_LOOKS_TO_NEXT_DUTY, tree.NextDay)):
        return 1 + _depth_of_waits(part.parts())
    if isinstance(part, Node):
        return _depth_of_waits(part.parts())
    return 0
