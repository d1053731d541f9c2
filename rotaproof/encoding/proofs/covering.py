"""Works out the most that a window can hold, by covering it with other windows whose totals are limited.

It also counts the windows that fit side by side inside another, whose minimums add up. All of this is plain arithmetic,
so it does not matter how many windows it takes.
"""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from rotaproof.language import analysis, tree
from rotaproof.language.tree import ALWAYS, Measure, Scope, Stream
from rotaproof.rota.times import DAY, WEEK

_PARTS_OF = {
    Stream.DUTY: (Stream.WORK, Stream.SHIFT, Stream.ON_CALL),
    Stream.WORK: (Stream.SHIFT,),
}


class Cap(NamedTuple):
    """The most that each window of a scope can hold or, if the scope is the whole rota, that the rota can."""

    scope: Scope
    most: int


class Layout(Enum):
    """A way to lay capped windows over another window."""

    END_TO_END = auto()  # from the moment at which it opens
    DAYS_TOUCHED = auto()  # end to end, over every calendar day that it touches
    NEAREST_DAYS = auto()  # end to end, from the midnight that is nearest to its start
    FIXED = auto()  # they lie where the calendar puts them
    WHOLE_ROTA = auto()


class WindowCover(NamedTuple):
    """Capped windows that cover any window of some scope, apart from `spare` minutes that may all count."""

    layout: Layout
    pieces: tuple[tuple[int, Cap], ...]  # how many windows of each kind
    length: int = 0  # over which windows are laid end to end
    spare: int = 0

    @property
    def most(self) -> int:
        """The most that the covered window can hold."""
        return self.spare + sum(number * cap.most for number, cap in self.pieces)


class _Openings(NamedTuple):
    """The moments at which a scope's windows open: `offset` after its origin, and then every `step`."""

    origin: str
    offset: int
    step: int


def can_be_covered(measure: Measure) -> bool:
    """Check that a window holds no more of a measure than the windows that cover it do together.

    Leave is left out, because it can run on past the last of a rota's windows.
    """
    if isinstance(measure, tree.Amount | tree.During):
        return measure.stream is not Stream.LEAVE
    return isinstance(measure, tree.Count) or measure == tree.Weekends(True)


def is_part_of(part: Measure, whole: Measure) -> bool:
    """Check that one measure can never be more than another, as work is never more than duty."""
    if isinstance(part, tree.Amount | tree.During) and isinstance(whole, tree.Amount):
        return part.stream in (whole.stream, *_PARTS_OF.get(whole.stream, ()))
    if isinstance(part, tree.Count) and isinstance(whole, tree.Count):
        return part.items.stream is whole.items.stream and whole.items.where in (ALWAYS, part.items.where)
    return part == whole


def best_cover(scope: Scope, measure: Measure, caps: Sequence[Cap]) -> WindowCover | None:
    """Return the cover of a scope's windows that gives the lowest limit on a measure, or None if there is none.

    >>> week = Cap(tree.Window(7), 72 * 60)
    >>> best_cover(tree.Rolling(28 * DAY), tree.Amount(Stream.DUTY), [week]).most // 60
    300
    """
    is_time = isinstance(measure, tree.Amount | tree.During)
    covers = list(_laid_end_to_end(scope, caps, is_time=is_time))
    for cap in caps:
        if isinstance(cap.scope, tree.Whole):
            # A whole rota's other measures stop at the end of its period, and a window's do not.
            if isinstance(measure, tree.Amount | tree.Count):
                covers.append(WindowCover(Layout.WHOLE_ROTA, ((1, cap),)))
        elif _grid(cap.scope).step > DAY or isinstance(cap.scope, tree.Block):
            covers += _where_they_lie(scope, cap, is_time=is_time)
    return min((cover for cover in covers if cover.pieces), key=lambda cover: cover.most, default=None)


def side_by_side(scope: Scope, inner: Scope) -> int:
    """Return how many of an inner scope's windows are sure to fit, without overlapping, inside any of a scope's.

    >>> side_by_side(tree.Window(28), tree.Block(7, from_monday=True))
    3
    """
    grid, size = _grid(inner), analysis.scope_length(inner)
    common, offset = _in_step(scope, grid)
    longest_wait = grid.step - common + -offset % common
    stride = _rounded_up(size, grid.step) * grid.step
    return max(0, 1 + (analysis.scope_length(scope) - longest_wait - size) // stride)


def least_when_empty(measure: Measure, scope: Scope) -> int:
    """Return the least that a measure can be in a window with no duty, such as one that lies outside the rota."""
    length = analysis.scope_length(scope)
    if isinstance(measure, tree.FreePeriods):
        return length // measure.length
    if isinstance(measure, tree.FreeDays):
        return side_by_side(scope, tree.Window(1))
    return 0


def longest_unbroken(cap: Cap) -> int | None:
    """Return the longest that duty can go on without a break under a cap on it, if the cap limits that."""
    for length in (cap.most + 1, 2 * cap.most + 1):
        cover = best_cover(tree.Rolling(length), tree.Amount(Stream.DUTY), [cap])
        if cover and cover.most < length:
            return length - 1
    return None


def _grid(scope: Scope) -> _Openings:
    match scope:
        case tree.Window(_, None):
            return _Openings("calendar", 0, DAY)
        case tree.Window(_, int(weekday)):
            return _Openings("calendar", weekday * DAY, WEEK)
        case tree.Block(days, from_monday):
            return _Openings("first Monday" if from_monday else "start", 0, days * DAY)
    return _Openings("calendar", 0, 1)


def _in_step(scope: Scope, other: _Openings) -> tuple[int, int]:
    """Return a step and an offset. A scope's windows open that offset, and some such steps, after the other grid."""
    own = _grid(scope)
    common = gcd(own.step, other.step)
    if own.origin != other.origin:
        # A rota can start at any minute, so its first Monday can be any Monday.
        common = 1 if "start" in (own.origin, other.origin) else gcd(common, WEEK)
    return common, own.offset - other.offset


def _latest_start(scope: Scope, other: _Openings) -> int:
    """Return the longest that a window of a scope can open after the last moment of another grid."""
    common, offset = _in_step(scope, other)
    return other.step - common + offset % common


def _where_they_lie(scope: Scope, cap: Cap, *, is_time: bool) -> Iterator[WindowCover]:
    """Yield the cover by windows that cannot be moved, with the scope's window placed as awkwardly as it can be."""
    grid, size, length = _grid(cap.scope), analysis.scope_length(cap.scope), analysis.scope_length(scope)
    beyond_the_first = _latest_start(scope, grid) + length - size
    if beyond_the_first <= 0:
        yield WindowCover(Layout.FIXED, ((1, cap),))
    elif size >= grid.step:
        stride = size // grid.step * grid.step
        yield WindowCover(Layout.FIXED, ((1 + _rounded_up(beyond_the_first, stride), cap),))
    elif is_time:  # there is time between one window and the next, and no limit on it
        number = _rounded_up(beyond_the_first + size, grid.step)
        steps, part = divmod(length, grid.step)
        between = grid.step - size
        yield WindowCover(Layout.FIXED, ((number, cap),), spare=steps * between + min(part, between))


def _laid_end_to_end(scope: Scope, caps: Sequence[Cap], *, is_time: bool) -> Iterator[WindowCover]:
    """Yield covers by windows that can open at any minute, or at any midnight.

    Those of calendar days are laid first, so that each of them opens at a midnight.
    """
    length = analysis.scope_length(scope)
    rolling = [cap for cap in caps if isinstance(cap.scope, tree.Rolling)]
    daily = [cap for cap in caps if isinstance(cap.scope, tree.Window) and cap.scope.weekday is None]
    after_midnight = _latest_start(scope, _grid(tree.Window(1)))
    if not after_midnight:
        yield from _tilings(Layout.END_TO_END, length, [*daily, *rolling], is_time=is_time)
        return
    yield from _tilings(Layout.END_TO_END, length, rolling, is_time=is_time)
    if daily:
        touched = _rounded_up(after_midnight + length, DAY) * DAY
        yield from _tilings(Layout.DAYS_TOUCHED, touched, [*daily, *rolling], is_time=is_time)
    if daily and is_time and not length % DAY:
        for cover in _tilings(Layout.NEAREST_DAYS, length, [*daily, *rolling], is_time=is_time):
            yield cover._replace(spare=cover.spare + DAY // 2)


def _tilings(layout: Layout, length: int, caps: Sequence[Cap], *, is_time: bool) -> Iterator[WindowCover]:
    """Yield ways to cover a length greedily. Each starts with one cap, and goes on to those that allow more an hour."""
    by_rate = sorted(caps, key=lambda cap: Fraction(cap.most, analysis.scope_length(cap.scope)))
    for first in range(len(by_rate)):
        laid: tuple[tuple[int, Cap], ...] = ()
        left = length
        for cap in by_rate[first:]:
            number, left = divmod(left, analysis.scope_length(cap.scope))
            if left:
                yield WindowCover(layout, (*laid, (number + 1, cap)), length)
            if number:
                laid += ((number, cap),)
                if is_time or not left:
                    yield WindowCover(layout, laid, length, spare=left)
            if not left:
                break


def _rounded_up(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)
