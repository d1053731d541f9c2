"""Picks the comparison that decides an interval, and puts its figure and its limit into words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from rotaproof.evaluation.table import IntervalTable
from rotaproof.language.average_working import written
from rotaproof.language.quantity import format_value
from rotaproof.language.tree import ENDLESS, All, Compare, Condition, Linear, RestAfter, Shown, Unit

_ONE_OF_MANY = re.compile(
    r"(?<![\w.:])(1(?: [a-z0-9-]+){0,2}? (?:shift|night|evening|day|week|weekend|period|call|rest|break))s\b"
)


@dataclass(frozen=True, slots=True)
class Figure:
    """One comparison over one interval, from `start` to `end` in wall-clock minutes."""

    start: int
    end: int
    passes: bool
    shown: Shown
    values: tuple[int, ...]  # of the measures in `shown`

    @property
    def unit(self) -> Unit:
        """The unit of both the figure and the limit."""
        return self.shown.unit

    @property
    def at_most(self) -> bool:
        """Whether the limit is the most that is allowed, and not the least."""
        return self.shown.at_most

    @property
    def found(self) -> Fraction | None:
        """The figure in minutes, or as a count; None if it has no end, as for the rest after a last shift."""
        figure, per = self._value(self.shown.figure), self._value(self.shown.per)
        if per <= 0:
            return None if figure > 0 else Fraction(0)
        found = figure if per == 1 else figure / per
        return found if abs(found) < ENDLESS // 1000 else None

    @property
    def limit(self) -> Fraction:
        """The limit, in the same unit as `found`."""
        return self._value(self.shown.limit)

    @property
    def found_text(self) -> str:
        """The figure in words, such as '14h01'."""
        found = self.found
        if found is None:
            return "endless"
        if self.unit is Unit.DURATION and not self.passes and round(found) == self.limit:
            found = Fraction(ceil(found) if self.at_most else floor(found))  # a breach must not look like the limit
        return format_value(found, self.unit)

    @property
    def limit_text(self) -> str:
        """The limit in words, such as 'at most 14h'."""
        if self.unit is Unit.TIME:
            return self._time_limit_text()
        if self.at_most:
            words = "under" if self.shown.strict else "at most"
        else:
            words = "over" if self.shown.strict else "at least"
        return f"{words} {format_value(self.limit, self.unit)}"

    def _time_limit_text(self) -> str:
        time = format_value(self.limit, self.unit)
        if self.shown.strict:
            return f"before {time}" if self.at_most else f"after {time}"
        if not self.at_most:
            return f"{time} or later"
        return f"{time} or earlier"

    @property
    def text(self) -> str:
        """The figure in its rule's own wording, such as 'a shift of 14h01'."""
        if self.found is None:
            length = "an endless time" if self.unit is Unit.DURATION else "endlessly many"
            return self.shown.wording.replace("{}", length)
        return singular(self.shown.wording.replace("{}", self.found_text))

    @property
    def sentence(self) -> str:
        """The figure against its limit: 'a shift of 14h01, 1m over the limit of 14h', 'a shift of 9h (at most 14h)'."""
        found, limit = self.found, self.limit
        if self.passes:
            if found is None and self.shown.figure == Linear.of(RestAfter()):
                return f"no more duty follows on this rota, so the rest is long enough ({self.limit_text})"
            return f"{self.text} ({self.limit_text})"
        if found is None or found == limit or self.shown.strict or self.unit is Unit.TIME:
            return f"{self.text}, but it must be {self.limit_text}"
        miss = self._amount_text(abs(found - limit))
        if self.unit is Unit.NUMBER and self.shown.wording.endswith("{}"):
            miss = f"which is {miss}"  # or "weekends worked: 3, 1 over the limit" would look like a list of numbers
        limit_text = format_value(limit, self.unit)
        if self.at_most:
            return f"{self.text}, {miss} over the limit of {limit_text}"
        return f"{self.text}, {miss} short of the {limit_text} required"

    def _amount_text(self, miss: Fraction) -> str:
        """Write the amount by which a limit is missed, so that a very small one is not rounded to nothing."""
        if self.unit is Unit.DURATION:
            if miss < 1:
                return "under a minute"
            return format_value(miss, self.unit)
        if miss < Fraction(1, 100):
            return "under 0.01"
        return format_value(miss, self.unit)

    @property
    def is_average(self) -> bool:
        """Whether the figure is hours divided by some measure, such as the weeks."""
        return self.unit is Unit.DURATION and bool(self.shown.per.multiples)

    @property
    def working(self) -> str:
        """The sum behind an average, such as '368h of work ÷ 8 weeks = 46h'. It is empty for any other figure."""
        if not self.shown.working:
            return ""
        return f"{singular(written(self.shown.working, self._value, format_value))} = {self.found_text}"

    def _value(self, linear: Linear) -> Fraction:
        if not linear.multiples:
            return linear.constant
        known = self.shown.measures
        if len(linear.multiples) == 1 and not linear.constant:  # most figures are one measure, and this is far quicker
            ((measure, factor),) = linear.multiples
            return factor * self.values[known.index(measure)]
        return sum(
            (factor * self.values[known.index(measure)] for measure, factor in linear.multiples), linear.constant
        )


def singular(text: str) -> str:
    """Drop the plural from a common noun that follows the number 1.

    >>> singular("1 long shifts in a row")
    '1 long shift in a row'
    """
    return _ONE_OF_MANY.sub(r"\1", text)


def tightest(table: IntervalTable, condition: Condition, rows: Sequence[int]) -> int:
    """Return the row with the least room to spare, or the first of them if there is a tie."""
    if len(rows) == 1:
        return rows[0]
    room = table.values(condition.slack) if isinstance(condition, Compare) else margins(table, condition)
    return min(rows, key=room.__getitem__)


def margins(table: IntervalTable, condition: Condition) -> list[float]:
    """Return each row's room to spare as a share of the limit, which is negative for a breach. It only ranks rows."""
    if isinstance(condition, Compare):
        scale = _scale(condition)
        return [slack / scale for slack in table.values(condition.slack)]
    if not condition.of:
        return [float(ENDLESS) if isinstance(condition, All) else -1.0] * len(table.starts)
    columns = [margins(table, part) for part in condition.of]
    deciding = min if isinstance(condition, All) else max
    return list(map(deciding, zip(*columns, strict=True)))


def _scale(compare: Compare) -> int:
    averaged = compare.shown is not None and bool(compare.shown.per.multiples)
    if averaged:
        return ENDLESS
    return max(1, abs(compare.slack.whole[0]))


def figure_at(table: IntervalTable, condition: Condition, row: int) -> Figure | None:
    """Return the comparison that decides a row: the tightest to pass, the first to fail, or the nearest of an `or`."""
    passes = table.holds(condition)[row]
    if isinstance(condition, Compare):
        if condition.shown is None:
            return None
        values = tuple(table.column(measure)[row] for measure in condition.shown.measures)
        wall = table.timeline.clock.wall
        return Figure(wall(table.starts[row]), wall(table.ends[row]), passes, condition.shown, values)
    parts = [part for part in condition.of if table.holds(part)[row] == passes]
    if passes and isinstance(condition, All):
        parts.sort(key=lambda part: margins(table, part)[row])
    elif not passes and not isinstance(condition, All):
        parts.sort(key=lambda part: -margins(table, part)[row])
    return next(filter(None, (figure_at(table, part, row) for part in parts)), None)
