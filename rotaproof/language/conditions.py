"""Conditions: comparisons of whole numbers, joined by `and` and `or`, each with the form in which people read it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import gcd

from rotaproof.language.average_working import Working, values_in
from rotaproof.language.nodes import Linear, Measure, Node, Unit, node


@dataclass(frozen=True)
class Shown:
    """A comparison as people read it: `figure / per` against `limit`."""

    figure: Linear
    per: Linear
    limit: Linear
    unit: Unit
    at_most: bool
    strict: bool
    wording: str  # a phrase in which {} stands for the figure
    working: Working = ()  # the sum behind the figure

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """Those whose values it takes to show this."""
        sums = (self.figure, self.per, self.limit, *values_in(self.working))
        return tuple(dict.fromkeys(measure for each in sums for measure, _ in each.multiples))


@node
class Compare(Node):
    """`slack >= 0`, in whole numbers."""

    slack: Linear
    shown: Shown | None = field(default=None, compare=False)


@node
class All(Node):
    of: tuple["Condition", ...]


@node
class Any(Node):
    of: tuple["Condition", ...]


Condition = Compare | All | Any
ALWAYS = All(())
NEVER = Any(())


def not_negative(slack: Linear, shown: Shown | None = None, *, strict: bool = False) -> Compare:
    """`slack >= 0`, or `slack > 0`, in lowest terms."""
    whole = slack * slack.denominator - Linear.number(int(strict))
    common = gcd(*(int(factor) for _, factor in whole.multiples)) or 1
    if common == 1:
        return Compare(whole, shown)
    multiples = tuple((measure, factor / common) for measure, factor in whole.multiples)
    return Compare(Linear(multiples, Fraction(whole.constant // common)), shown)


def all_of(conditions: Iterable[Condition]) -> Condition:
    parts = tuple(part for each in conditions for part in (each.of if isinstance(each, All) else (each,)))
    return NEVER if NEVER in parts else parts[0] if len(parts) == 1 else All(parts)


def any_of(conditions: Iterable[Condition]) -> Condition:
    parts = tuple(part for each in conditions for part in (each.of if isinstance(each, Any) else (each,)))
    return ALWAYS if ALWAYS in parts else parts[0] if len(parts) == 1 else Any(parts)


def negation(condition: Condition) -> Condition:
    if isinstance(condition, Compare):
        shown = condition.shown
        if shown:
            shown = replace(shown, at_most=not shown.at_most, strict=not shown.strict)
        return not_negative(condition.slack * -1, shown, strict=True)
    return (any_of if isinstance(condition, All) else all_of)(map(negation, condition.of))
