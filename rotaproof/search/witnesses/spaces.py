"""The shapes of whole rota in which to look for a witness, from the most natural to the most contrived."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import IntEnum

from rotaproof.encoding.rotas.free import Frame, FreeTimes
from rotaproof.language import analysis, stated_limits, tree
from rotaproof.language.tree import Clause
from rotaproof.rota.times import DAY, HOUR, WEEK, to_minute
from rotaproof.search.premises import Premises
from rotaproof.search.witnesses import natural

PERSON = "Example"
MONDAY = to_minute(date(2026, 2, 2)) // DAY
_MOST_FREE_WEEKS = 9  # beyond this, a rota is searched as a pattern that is repeated
_SHORT_ROTA_DAYS = 35
_MOST_WEEKS = 110
_MOST_A_DAY = 6
_LONGEST_SHIFT = 2 * WEEK
_NATURAL = FreeTimes(1, HOUR, natural.SHORTEST, natural.LONGEST)


class Breadth(IntEnum):
    """How unusual the rotas of a search may be. Natural ones are quickest to find and best to show."""

    NATURAL = 0  # one shift a day, of 8 to 13 whole hours
    ANY_HOURS = 1
    ANY_MINUTES = 2
    TWO_A_DAY = 3  # of whole hours
    OTHER_CALENDARS = 4
    CROWDED = 5


@dataclass(frozen=True)
class SearchSpace:
    """A family of rotas to search: their calendar, the times that shifts can have, and where the breach is."""

    frame: Frame
    times: FreeTimes | None  # None for the menu of shifts that the question names
    breach_within: int | None  # the breach starts within so many days; None for anywhere


def search_spaces(goal: Clause, premises: Premises, breadth: Breadth) -> Iterator[SearchSpace]:
    """Yield the spaces of one breadth in which to look for a breach of the goal, simplest first."""
    if premises.among.only_listed_duty and breadth not in (Breadth.NATURAL, Breadth.OTHER_CALENDARS):
        return
    times = times_for([goal], premises, breadth)
    for frame, breach_within in _frames(goal, premises, other=breadth is Breadth.OTHER_CALENDARS):
        # An average is broken by hours, not by odd times, and each search of so long a rota takes seconds.
        worth_it = breadth is not Breadth.CROWDED
        if isinstance(goal.scope, tree.Whole):
            worth_it = breadth is Breadth.NATURAL
        if frame.copies and not worth_it:
            continue
        # A witness is best without leave or on-call, if it can do without; and far quicker to find.
        if times and times.on_call and breadth is Breadth.NATURAL:
            yield SearchSpace(replace(frame, leave=False), None if premises.among.shifts else _NATURAL, breach_within)
        if times and breadth is Breadth.CROWDED:
            half_hours = replace(times, per_day=2, grid=HOUR // 2, shortest=HOUR // 2)
            yield SearchSpace(replace(frame, leave=False), half_hours, breach_within)
        yield SearchSpace(replace(frame, leave=False), times, breach_within)
        # Leave in a long rota is so slow that it would keep every other goal waiting.
        if frame.leave and (not frame.copies or breadth is Breadth.OTHER_CALENDARS):
            yield SearchSpace(frame, times, breach_within)
        if frame.leave and times and not frame.copies and breadth is not Breadth.CROWDED:
            yield SearchSpace(frame, replace(times, part_day_leave=True), breach_within)


def exhaustive(goals: Sequence[Clause], premises: Premises, per_day: int) -> SearchSpace | None:
    """Return the space of every rota of a length that can hold each breach, or None if that is too long to search."""
    weeks = max(4, *(_weeks(goal) + 1 for goal in goals))
    if weeks > _MOST_FREE_WEEKS:
        return None
    times = times_for(goals, premises, Breadth.ANY_MINUTES)
    frame = Frame(MONDAY, 7 * weeks, range(7 * weeks, 7 * weeks + 1), premises.among.repeats, premises.among.leave)
    return SearchSpace(frame, times and replace(times, per_day=per_day), None)


def _weeks(goal: Clause) -> int:
    if isinstance(goal.scope, tree.Whole):
        return 4
    return -(-stated_limits.breach_length(goal) // WEEK)


def _counts_from_monday(clause: Clause) -> bool:
    return isinstance(clause.scope, tree.Block) and clause.scope.from_monday


def times_for(goals: Sequence[Clause], premises: Premises, breadth: Breadth) -> FreeTimes | None:
    """Return the times that shifts may have at this breadth, or None if all duty comes from a list."""
    if premises.among.only_listed_duty:
        return None
    on_call = premises.among.on_call
    if breadth is Breadth.NATURAL and not on_call:
        return _NATURAL
    named = [length + HOUR for length in stated_limits.lengths_of_duty([*goals, *premises.clauses])]
    allowed = [limit for limit in map(stated_limits.longest_duty, premises.clauses) if limit is not None]
    longest = max(1, min(max(DAY + HOUR, *named, 0), _LONGEST_SHIFT, *allowed))
    per_day = 1
    if breadth is Breadth.TWO_A_DAY:
        per_day = 2
    elif breadth is Breadth.CROWDED:
        per_day = min(max(3, natural.LONGEST // longest), _MOST_A_DAY)
    grid = HOUR if breadth in (Breadth.NATURAL, Breadth.ANY_HOURS, Breadth.TWO_A_DAY) else 1
    shortest = natural.SHORTEST if breadth is Breadth.NATURAL else grid
    longest = max([longest, *(shift.length for shift in premises.among.shifts)])
    return FreeTimes(per_day, grid, shortest, longest, on_call, menu=premises.among.shifts)


def _periods_at_an_edge(goal: Clause, premises: Premises) -> list[int]:
    """List the lengths of rota, in days, at which a clause starts or stops applying.

    A clause that is kept for rotas of some lengths is strictest, and loosest, at the ends of that range.
    """
    if not isinstance(goal.scope, tree.Whole | tree.Block):
        return []
    guarded = [goal] if isinstance(goal.scope, tree.Whole) else premises.clauses
    edges = {
        days for each in guarded if each.scope == tree.Whole() for days in stated_limits.boundary_rota_lengths(each)
    }
    return sorted(
        days for days in edges if max(7, analysis.scope_length(goal.scope) // DAY) <= days <= _SHORT_ROTA_DAYS
    )


def _frames(goal: Clause, premises: Premises, *, other: bool) -> Iterator[tuple[Frame, int]]:
    """Yield each calendar to try, with the days within which the breach must start. `other` asks for unusual ones."""
    among, weeks, whole = premises.among, _weeks(goal), isinstance(goal.scope, tree.Whole)

    def frame(weeks: int, first_day: int = MONDAY, copies: tuple[int, ...] = ()) -> Frame:
        days = 7 * weeks
        # A longer period leaves room for the breach under an average.
        if among.repeats or whole:
            most, step = days, 7
        else:
            most, step = 2 * days + 14, 7 * max(1, weeks // 3)
        return Frame(first_day, days, range(days, most + 1, step), among.repeats, among.leave, copies)

    if not (among.repeats or other):
        for days in _periods_at_an_edge(goal, premises):
            yield Frame(MONDAY, days, range(days, days + 1), leave=among.leave), 7
    if among.repeats and other:
        for size in (1, 3, 6, 8, 12):
            yield frame(size), 7 * size
    elif among.repeats and weeks < _MOST_FREE_WEEKS:
        size = min(max(2, weeks + 1), 4)
        yield frame(size), 7
        yield frame(2 * size), 7
    elif among.repeats:
        yield frame(2), 7
    elif weeks > _MOST_WEEKS:
        return
    elif weeks >= _MOST_FREE_WEEKS:
        if not other:
            pattern_lengths = [7, 14]
        elif among.leave:
            pattern_lengths = [28, 7]
        else:
            pattern_lengths = [28]
        for repeat in pattern_lengths:
            copies = tuple(day if day < 7 else 7 + (day - 7) % repeat for day in range(7 * weeks + 7))
            yield frame(weeks + 1, copies=copies), 8
    elif not other:
        # What blocks allow depends on where in one of them the breach starts.
        blocks = [each.scope.days for each in premises.clauses if isinstance(each.scope, tree.Block)]
        breach_within = 1  # in weeks
        if weeks > 1:
            longest_block = max((days for days in blocks if days <= 28), default=1)
            breach_within = -(-longest_block // 7)
        yield frame(weeks if whole else weeks + breach_within), 7 * breach_within
        if (
            isinstance(goal.scope, tree.Block)
            and not _counts_from_monday(goal)
            and any(map(_counts_from_monday, premises.clauses))
        ):
            # Starting on a Thursday makes the two kinds of block fall out of step.
            yield frame(weeks + breach_within, MONDAY + 3), 7 * breach_within
        window = max((analysis.scope_length(clause.scope) for clause in premises.clauses), default=0) // WEEK
        if whole and _MOST_FREE_WEEKS <= window <= _MOST_WEEKS:
            # A long window can miss one of two busy spells, which an average over the whole rota cannot.
            busy = 7 * (window // 2)
            quiet = range(busy, 7 * window)  # these days copy a fortnight of their own
            copies = tuple(day % 14 + 14 if day in quiet else day % 14 for day in range(7 * window + busy))
            yield frame(len(copies) // 7, copies=copies), 7
    elif whole:
        yield from ((frame(size, first_day), 7) for size, first_day in ((1, MONDAY), (8, MONDAY), (3, MONDAY + 6)))
    else:
        yield frame(weeks + 4), 28
        if any(isinstance(clause.scope, tree.Block) for clause in (goal, *premises.clauses)):
            yield frame(weeks + 2, MONDAY + 3), 14
