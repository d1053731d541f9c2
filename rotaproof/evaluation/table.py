"""The intervals of one scope, with each measure and condition worked out as a column."""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import and_, or_

from rotaproof.evaluation.timeline import Items, Timeline
from rotaproof.language.nodes import NodeKey
from rotaproof.language.tree import All, Class, Compare, Condition, Linear, Measure, Scope, Whole

Column = list[int]


@dataclass(slots=True)
class IntervalTable:
    """A row for each interval of a scope, with columns that are worked out when they are first needed."""

    timeline: Timeline
    scope: Scope
    starts: Column
    ends: Column
    measure: Callable[["IntervalTable", Measure], Column]
    members: Callable[[Class], Items]
    first_days: Column = field(default_factory=list)  # of runs
    last_days: Column = field(default_factory=list)
    endless: bool = False  # the one row is a turn of a run or stretch that goes on for ever
    _columns: dict[NodeKey, Column] = field(default_factory=dict)
    _truths: dict[NodeKey, list[bool]] = field(default_factory=dict)

    @property
    def is_whole_cycle(self) -> bool:
        """Whether the one row is a whole cycle, whose measures must not depend on where it is cut."""
        return self.timeline.rota.repeats and isinstance(self.scope, Whole)

    def column(self, measure: Measure) -> Column:
        """Return the value of a measure in each row."""
        if (column := self._columns.get(measure.key)) is None:
            column = self._columns[measure.key] = self.measure(self, measure) if self.starts else []
        return column

    def values(self, linear: Linear) -> Column:
        """Return the value in each row of a sum whose factors are whole numbers."""
        if (total := self._columns.get(linear.key)) is None:
            constant, multiples = linear.whole
            if multiples:
                measure, factor = multiples[0]
                total = [constant + factor * value for value in self.column(measure)]
            else:
                total = [constant] * len(self.starts)
            for measure, factor in multiples[1:]:
                total = [so_far + factor * value for so_far, value in zip(total, self.column(measure), strict=True)]
            self._columns[linear.key] = total
        return total

    def holds(self, condition: Condition) -> list[bool]:
        """Return, for each row, whether a condition holds."""
        if (truths := self._truths.get(condition.key)) is None:
            if isinstance(condition, Compare):
                truths = self._not_negative(condition.slack)
            elif not condition.of:
                truths = [isinstance(condition, All)] * len(self.starts)
            else:
                truths = self.holds(condition.of[0])
                needs_all = isinstance(condition, All)
                connect = and_ if needs_all else or_
                for part in condition.of[1:]:
                    if needs_all not in truths:  # every row has failed an `and`, or has passed an `or`
                        break
                    truths = list(map(connect, truths, self.holds(part)))
            self._truths[condition.key] = truths
        return truths

    def _not_negative(self, slack: Linear) -> list[bool]:
        match slack.whole:  # most comparisons are of one measure with a limit, which takes no arithmetic
            case (limit, ((measure, -1),)):
                return [value <= limit for value in self.column(measure)]
            case (constant, ((measure, 1),)):
                limit = -constant
                return [value >= limit for value in self.column(measure)]
        return [value >= 0 for value in self.values(slack)]
