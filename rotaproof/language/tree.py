"""The checked form of a rule, which the evaluator and the encoder each give a meaning to.

A clause says that a condition holds of every interval that a scope yields. Conditions are built from comparisons of
whole numbers. Everything that makes up a tree can be imported from here.
"""

from dataclasses import field
from enum import StrEnum
from fractions import Fraction
from math import lcm

from rotaproof.language.conditions import ALWAYS as ALWAYS
from rotaproof.language.conditions import NEVER as NEVER
from rotaproof.language.conditions import All as All
from rotaproof.language.conditions import Any as Any
from rotaproof.language.conditions import Compare as Compare
from rotaproof.language.conditions import Condition as Condition
from rotaproof.language.conditions import Shown as Shown
from rotaproof.language.conditions import all_of as all_of
from rotaproof.language.conditions import any_of as any_of
from rotaproof.language.conditions import conjuncts as conjuncts
from rotaproof.language.conditions import negation as negation
from rotaproof.language.conditions import not_negative as not_negative
from rotaproof.language.nodes import ENDLESS as ENDLESS
from rotaproof.language.nodes import Linear as Linear
from rotaproof.language.nodes import Measure as Measure
from rotaproof.language.nodes import Node as Node
from rotaproof.language.nodes import Unit as Unit
from rotaproof.language.nodes import node as node
from rotaproof.rota.times import HOUR


class Stream(StrEnum):
    """A kind of item on a rota, such as its shifts, or a kind of time, such as its leave."""

    DUTY = "duty"  # shifts and on-call periods, joined where they touch
    SHIFT = "shift"  # shifts, joined where they touch
    ON_CALL = "on-call"  # on-call periods, never joined
    JOINED_ON_CALL = "joined on-call"  # on-call periods, joined where they touch and start on the same day
    EITHER = "shift-or-on-call"  # the items of SHIFT and of ON_CALL
    WORK = "work"  # time only: shifts, and the expected work at the start of each on-call period
    LEAVE = "leave"  # time only


@node
class Class(Node):
    """A kind of shift: the items of a stream that meet a condition. An item's day is that of `start - day_offset`."""

    stream: Stream
    where: "Condition"
    day_offset: int = 0
    noun: str = field(default="", compare=False)


@node
class Times(Node):
    """Windows of the clock, none overlapping another, that open at each of `opens` and again each `every` minutes."""

    opens: tuple[int, ...]
    length: int
    every: int
    label: str = field(default="", compare=False)

    def openings(self, start: int, end: int) -> list[int]:
        """List in order the opening of each window that can overlap this wall-clock time, even if clocks change."""
        rounds = range(start // self.every - 2, end // self.every + 2)
        every_one = (number * self.every + opens for number in rounds for opens in self.opens)
        return [at for at in every_one if start - self.length - HOUR <= at <= end + HOUR]


# Measures: a whole number for each interval.


@node
class Length(Measure):
    """The minutes from the start of the interval to its end."""


@node
class Amount(Measure):
    """The minutes of a stream inside the interval.

    For the whole rota, each item of duty that starts in the period counts in full.
    """

    stream: Stream

    def __post_init__(self) -> None:
        if self.stream is Stream.JOINED_ON_CALL:  # the same minutes
            object.__setattr__(self, "stream", Stream.ON_CALL)


@node
class During(Measure):
    """The part of an amount of duty that falls in some windows."""

    stream: Stream
    times: Times


@node
class Occasions(Measure):
    """The number of windows that open inside the interval.

    With `items`, a window counts only if it holds part of one or, with `by_start`, the start of one.
    """

    times: Times
    items: Class | None = None
    by_start: bool = False


@node
class Total(Measure):
    """A sum of each item's own measures, taken as 0 if it is less, over the items that start inside the interval."""

    items: Class
    each: Linear


@node
class Count(Measure):
    """The number of items that start inside the interval."""

    items: Class


@node
class FullLength(Measure):
    """The total length of the items that start inside the interval, including any part that runs past its end."""

    items: Class


@node
class RunCount(Measure):
    """The number of items that start on the days of a run."""

    items: Class


@node
class RunDays(Measure):
    """The number of days in a run."""


@node
class Rest(Measure):
    """The longest (rank 1) or second longest time off duty inside the interval; 0 if there is none.

    In a whole cycle, the rest that runs across the join is one rest.
    """

    rank: int
    without_leave: bool


@node
class FreePeriods(Measure):
    """The number of separate periods of this length in the interval that hold no duty. Rests are as for `Rest`."""

    length: int


@node
class FreeDays(Measure):
    """The number of calendar days wholly inside the interval that hold no duty. A whole cycle counts each once."""


@node
class LeaveDays(Measure):
    """The number of calendar days wholly inside the interval that are all leave, up to `cap` a week from Monday."""

    cap: int


@node
class WorkingLeaveDays(Measure):
    """The days of leave as for `LeaveDays`, but a Saturday or Sunday counts only if it stands in for a day of work.

    That is while its week, inside the interval or not, has fewer than `cap` days that are taken: those on which a shift
    or an on-call period starts, the days of leave from Monday to Friday, and a Saturday of leave before it.

    With a `least`, which is at most 24h, leave need not fill a day. Each unbroken spell of it is cut at midnights, but
    a last morning that ends by noon stays with the day before, so that a night of leave is one piece. A piece of at
    least that length, by the clock, makes a day of leave of the day on which it starts, unless that day is worked.
    """

    cap: int
    least: int = 0


@node
class MakeUpWork(Measure):
    """The work on the first days worked after the interval, taking one day for each of its days of leave.

    The days looked at are the calendar days wholly inside the next interval of the same length. Nothing comes after a
    whole cycle, so there it is 0.
    """

    cap: int


@node
class NotMadeUp(Measure):
    """The leave days for which MakeUpWork finds no day worked."""

    cap: int


@node
class InLeaveWeeks(Measure):
    """The part of a length or an amount that falls in weeks, from Monday, which hold any leave."""

    measure: Length | Amount


@node
class Weekends(Measure):
    """The number of weekends that overlap the interval, or of those that hold duty. A whole cycle counts each once."""

    worked: bool


@node
class RestAfter(Measure):
    """The minutes from the end of the interval to the next moment of duty."""


@node
class ClockTime(Measure):
    """An item's start or end, in minutes after the midnight that opens the day on which it starts."""

    end: bool


@node
class Weekday(Measure):
    """The weekday on which an item starts; Monday is 0."""


@node
class Within(Measure):
    """The most that an item holds of any one of the windows that open at `opens`, and again each `every` minutes."""

    opens: int
    length: int
    every: int


@node
class NextDay(Measure):
    """An amount, a count or a full length over the calendar day after the one on which an item starts."""

    measure: Amount | Count | FullLength


@node
class DaysToNext(Measure):
    """The days from an item to the first of `items` that starts once it has ended. Both are dated as `items` are."""

    items: Class


@node
class NextIs(Measure):
    """A measure that is 1 if the next duty after an item begins with one of `items`, and otherwise 0."""

    items: Class


@node
class RotaLength(Measure):
    """The length of the period as the calendar shows it; ENDLESS for a rota that repeats."""


@node
class CalendarLength(Measure):
    """The interval's length as the calendar shows it, which a change of the clocks does not alter."""


@node
class InPeriod(Measure):
    """A measure of the interval, cut off where the period ends. An amount of duty goes on to the end of any overhang.

    A cycle's period never ends.
    """

    measure: Measure


@node
class Larger(Measure):
    """The larger of two sums."""

    first: Linear
    second: Linear


@node
class RoundedUp(Measure):
    """A sum divided by a whole number, and rounded up."""

    dividend: Linear
    divisor: int


# Figures and comparisons that are built from measures.


def larger(first: Linear, second: Linear) -> Linear:
    """Return the larger of two sums, as a plain sum if they differ only by a constant."""
    difference = first - second
    if not difference.multiples:
        return first if difference.constant >= 0 else second
    scale = lcm(first.denominator, second.denominator)
    return Linear.of(Larger(first * scale, second * scale)) * Fraction(1, scale)


def comparison(shown: Shown) -> Compare:
    """Return the test that `shown` describes, with its divisor multiplied out. A divisor below zero counts as zero."""
    if shown.per.multiples:
        factors = dict(shown.per.multiples)
        length, leave = factors.pop(Length(), 0), factors.pop(Amount(Stream.LEAVE), 0)
        never_negative = not factors and min(shown.per.constant, length, length + leave) >= 0
        allowed = (shown.per if never_negative else larger(shown.per, Linear())) * shown.limit.constant
    else:
        allowed = shown.limit * shown.per.constant
    slack = allowed - shown.figure
    return not_negative(slack if shown.at_most else slack * -1, shown, strict=shown.strict)


# Scopes: the intervals that a clause speaks of.


@node
class Whole(Node):
    """The rota's whole period, as one interval."""


@node
class Each(Node):
    """Each item of a kind, such as each night shift."""

    items: Class


@node
class Gap(Node):
    """Each time off, from the end of a shift (or duty period) to the start of the next."""

    stream: Stream


@node
class Stretch(Node):
    """Each stretch of duty, from its first start to its last end, that lies between two rests of at least `rest`."""

    rest: int
    without_leave: bool


@node
class Span(Node):
    """Each span from the start of a duty period to the end of the first that brings the span to this length."""

    length: int
    without_leave: bool


@node
class Run(Node):
    """Each run of items on the same or consecutive days, from its first start to its last end.

    An item's day is the one on which it starts or, if `touched`, every day that it touches.
    """

    items: Class
    touched: bool = False


@node
class Rolling(Node):
    """Every interval of this length that overlaps the period."""

    length: int


@node
class Window(Node):
    """Every run of this many calendar days that overlaps the period, or only those that open on one weekday."""

    days: int
    weekday: int | None = None


@node
class Block(Node):
    """Successive blocks of days, from the period's start or from the Monday on or before it."""

    days: int
    from_monday: bool


Scope = Whole | Each | Gap | Stretch | Span | Run | Rolling | Window | Block


@node
class Clause(Node):
    """One line of a rule: `body` must hold of every interval of `scope` that meets `where`.

    With `as_worked`, it is checked on the rota in which each on-call period is a shift of its expected work, or nothing
    if it has none. A clause that a search has simplified keeps the one that was `written`, for the sake of its words.
    """

    scope: Scope
    where: Condition
    body: Condition
    as_worked: bool = False
    written: "Clause | None" = field(default=None, compare=False)


def all_items(stream: Stream) -> Class:
    """Return the kind of shift that takes in every item of a stream."""
    return Class(stream, ALWAYS, 0, _NOUNS[stream])


_NOUNS = {
    Stream.DUTY: "duty period",
    Stream.SHIFT: "shift",
    Stream.ON_CALL: "on-call period",
    Stream.EITHER: "shift or on-call period",
    Stream.JOINED_ON_CALL: "on-call period",
}
ITEM_STREAMS = tuple(_NOUNS)
