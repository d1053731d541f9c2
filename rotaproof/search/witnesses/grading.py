"""What makes a rota workable: one that a full-time doctor could be given."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rotaproof.language import stated_limits, tree
from rotaproof.language.tree import ALWAYS, Clause, Linear, Stream
from rotaproof.rota import Entry, Kind, Rota, ShiftType
from rotaproof.rota.times import DAY, HOUR, WEEK, format_clock, format_duration
from rotaproof.search.witnesses.natural import LONGEST, SHORTEST, type_of

HALF_HOUR = 30
EARLIEST = 6 * HOUR
MOST_KINDS = 4
LEAST_HOURS = 32 * HOUR  # a week, on average
LEAST_DAYS = 2  # in every week
LEAVE_DAY = 8 * HOUR  # what one counts for
_LONGEST_CALL = 30 * HOUR
_EVENING = 18 * HOUR


def longest_shift(goals: Sequence[Clause]) -> int:
    """Return the longest shift that counts as ordinary, which is longer if a goal is about the length of shifts."""
    of_one_shift = (
        goal
        for goal in goals
        if isinstance(goal.scope, tree.Each) or (isinstance(goal.scope, tree.Stretch) and goal.scope.rest <= LONGEST)
    )
    is_in_question = any(stated_limits.longest_interval(goal) is not None for goal in of_one_shift)
    return _LONGEST_CALL if is_in_question else LONGEST


def starts_at_night(shift: ShiftType) -> bool:
    """Check whether a shift is a night: one of ordinary length or more that starts in the evening."""
    return shift.kind is Kind.SHIFT and shift.start >= _EVENING and shift.length >= SHORTEST


def is_ordinary(shift: ShiftType, longest: int) -> bool:
    """Check that a shift has times and a length that a workable rota could have."""
    return shift == nearest_ordinary(shift, longest)


def nearest_ordinary(shift: ShiftType, longest: int) -> ShiftType:
    """Round a shift to the half hour, and bring its start and its length within the ordinary range.

    >>> from rotaproof.rota.times import HOUR
    >>> nearest_ordinary(ShiftType("", 3 * HOUR + 10, 5 * HOUR), longest=13 * HOUR).times
    '06:00-14:00'
    """
    start, length = (round(each / HALF_HOUR) * HALF_HOUR for each in (shift.start, shift.length))
    start = DAY - HALF_HOUR if start in (0, DAY) else max(start, EARLIEST)
    length = min(max(length, SHORTEST), longest if shift.kind is Kind.SHIFT else _LONGEST_CALL)
    return shift._replace(start=start, length=length, work=min(shift.work, length))


def oddities(rota: Rota, goals: Sequence[Clause]) -> Iterator[str]:
    """Yield each thing that stops a rota that breaks the goals from being workable, as words to follow "It has"."""
    duty, longest = rota.duty, longest_shift(goals)
    kinds = set(map(type_of, duty))
    around: Sequence[Entry] = duty
    if rota.repeats:
        around = [each for each in rota.turns(-1, 1) if each.kind is not Kind.LEAVE]
    leave = [each for each in rota.entries if each.kind is Kind.LEAVE]
    days_away = [day for each in leave for day in range(each.start // DAY, each.end // DAY)]
    days = [each.start // DAY for each in duty]
    nights = {each.start // DAY for each in around if starts_at_night(type_of(each))}
    each_week = Counter((day * DAY - rota.start) // WEEK for day in (*days, *days_away))
    hours = sum(each.end - each.start for each in duty) + LEAVE_DAY * len(days_away)
    if any(kind.length < SHORTEST for kind in kinds):
        yield f"a shift of under {format_duration(SHORTEST)}"
    if any(kind.length > (longest if kind.kind is Kind.SHIFT else _LONGEST_CALL) for kind in kinds):
        yield f"a shift of over {format_duration(longest)}"
    if any(kind.start < EARLIEST for kind in kinds):
        yield f"a start before {format_clock(EARLIEST)}"
    if any(kind.start % HALF_HOUR or kind.length % HALF_HOUR for kind in kinds):
        yield "times that are not on the hour or half hour"
    if len(set(days)) < len(days):
        yield "two shifts in a day"
    if any(one.end >= other.start and one.kind is other.kind is Kind.SHIFT for one, other in pairwise(around)):
        yield "shifts back to back"
    if len(kinds) > MOST_KINDS:
        yield f"more than {MOST_KINDS} kinds of shift"
    if any(day in nights and not {day - 1, day + 1} & nights for day in days):
        yield "a single night"
    if any(each.start % DAY or each.end % DAY for each in leave):
        yield "part of a day's leave"
    if len(days_away) > len(days):
        yield "more leave than duty"
    if hours * WEEK < LEAST_HOURS * rota.length:
        yield f"under {format_duration(LEAST_HOURS)} a week"
    if any(each_week[week] < LEAST_DAYS for week in range(rota.length // WEEK)):
        yield "a nearly empty week"


def is_workable(rota: Rota, goals: Sequence[Clause]) -> bool:
    """Check that a rota that breaks the goals is one that a full-time doctor could be given."""
    return not any(oddities(rota, goals))


def ordinary_clauses(goals: Sequence[Clause]) -> list[Clause]:
    """Return clauses that every workable rota meets. Whatever follows from them holds of all such rotas."""
    length, start = Linear.of(tree.Length()), Linear.of(tree.ClockTime(False))
    each_shift = tree.Each(tree.all_items(Stream.SHIFT))
    slacks = (
        length - Linear.number(SHORTEST),
        Linear.number(longest_shift(goals)) - length,
        start - Linear.number(EARLIEST),
    )
    return [Clause(each_shift, ALWAYS, tree.not_negative(slack)) for slack in slacks]
