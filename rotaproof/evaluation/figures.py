"""A figure against its limit: which comparison tells the story of an interval, and how it reads."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from rotaproof.evaluation.table import IntervalTable
from rotaproof.language.average_working import written
from rotaproof.language.quantity import format_value
from rotaproof.language.tree import ENDLESS, All, Compare, Condition, Linear, Shown, Unit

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
        return self.shown.unit

    @property
    def at_most(self) -> bool:
        """Whether the limit is the most allowed, as against the least."""
        return self.shown.at_most

    @property
    def found(self) -> Fraction | None:
        """The figure in minutes, or as a count; None if it has no end, as for the rest after a last shift."""
        figure, per = self._value(self.shown.figure), self._value(self.shown.per)
        if per <= 0:
            return None if figure > 0 else Fraction(0)
        return figure / per if abs(figure / per) < ENDLESS // 1000 else None

    @property
    def limit(self) -> Fraction:
        return self._value(self.shown.limit)

    @property
    def found_text(self) -> str:
        found = self.found
        if found is None:
            return "endless"
        if self.unit is Unit.DURATION and not self.passes and round(found) == self.limit:
            found = Fraction((ceil if self.at_most else floor)(found))  # a breach must not read as the limit itself
        return format_value(found, self.unit)

    @property
    def limit_text(self) -> str:
        """'at most 14h'."""
        words = ("at least", "over", "at most", "under")[2 * self.at_most + self.shown.strict]
        return f"{words} {format_value(self.limit, self.unit)}"

    @property
    def text(self) -> str:
        """'a shift of 14h01'."""
        if self.found is None:
            length = "an endless time" if self.unit is Unit.DURATION else "endlessly many"
            return self.shown.wording.replace("{}", length)
        return singular(self.shown.wording.replace("{}", self.found_text))

    @property
    def sentence(self) -> str:
        """'a shift of 14h01, 1m over the limit of 14h', or 'a shift of 13h (at most 14h)'."""
        found, limit = self.found, self.limit
        if self.passes or found is None or found == limit or self.shown.strict or self.unit is Unit.TIME:
            return f"{self.text} ({self.limit_text})"
        miss = abs(found - limit)
        least, too_small = (1, "under a minute") if self.unit is Unit.DURATION else (Fraction(1, 100), "under 0.01")
        amount = too_small if miss < least else format_value(miss, self.unit)
        limit_text = format_value(limit, self.unit)
        return f"{self.text}, {amount} " + (
            f"over the limit of {limit_text}" if self.at_most else f"short of the {limit_text} required"
        )

    @property
    def is_average(self) -> bool:
        """Whether it is hours divided by some measure, such as the weeks."""
        return self.unit is Unit.DURATION and bool(self.shown.per.multiples)

    @property
    def working(self) -> str:
        """For an average, the sum behind it: '368h of work ÷ 8 weeks = 46h'. Otherwise empty."""
        if not self.shown.working:
            return ""
        return f"{singular(written(self.shown.working, self._value, format_value))} = {self.found_text}"

    def _value(self, linear: Linear) -> Fraction:
        if not linear.multiples:
            return linear.constant
        known = self.shown.measures
        return sum(
            (factor * self.values[known.index(measure)] for measure, factor in linear.multiples), linear.constant
        )


def singular(text: str) -> str:
    """'1 long shift in a row', where the wording has 'shifts'."""
    return _ONE_OF_MANY.sub(r"\1", text)


def tightest(table: IntervalTable, condition: Condition, rows: Sequence[int]) -> int:
    """The first of the rows with least room to spare."""
    if len(rows) == 1:
        return rows[0]
    room = table.values(condition.slack) if isinstance(condition, Compare) else margins(table, condition)
    return min(rows, key=room.__getitem__)


def margins(table: IntervalTable, condition: Condition) -> list[float]:
    """For each row, the room to spare as a share of the limit; negative for a breach. It only ranks rows."""
    if isinstance(condition, Compare):
        scale = _scale(condition)
        return [slack / scale for slack in table.values(condition.slack)]
    if not condition.of:
        return [float(ENDLESS) if isinstance(condition, All) else -1.0] * len(table.starts)
    columns = [margins(table, part) for part in condition.of]
    return list(map(min if isinstance(condition, All) else max, zip(*columns, strict=True)))


def _scale(compare: Compare) -> int:
    averaged = compare.shown is not None and bool(compare.shown.per.multiples)
    return ENDLESS if averaged else max(1, abs(compare.slack.whole[0]))


def figure_at(table: IntervalTable, condition: Condition, row: int) -> Figure | None:
    """The comparison that decides a row: the tightest that passes, the first that fails, or the nearest of an `or`."""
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
