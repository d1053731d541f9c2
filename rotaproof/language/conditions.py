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
        """The measures whose values are needed to show this comparison."""
        sums = (self.figure, self.per, self.limit, *values_in(self.working))
        return tuple(dict.fromkeys(measure for each in sums for measure, _ in each.multiples))


@node
class Compare(Node):
    """The comparison `slack >= 0`, in whole numbers. `shown` is the same comparison as its rule wrote it."""

    slack: Linear
    shown: Shown | None = field(default=None, compare=False)


@node
class All(Node):
    """A condition that holds if every one of its parts does."""

    of: tuple["Condition", ...]


@node
class Any(Node):
    """A condition that holds if at least one of its parts does."""

    of: tuple["Condition", ...]


Condition = Compare | All | Any
ALWAYS = All(())
NEVER = Any(())


def not_negative(slack: Linear, shown: Shown | None = None, *, strict: bool = False) -> Compare:
    """Return the comparison `slack >= 0`, or `slack > 0` if it is strict, in whole numbers and lowest terms."""
    whole = slack * slack.denominator - Linear.number(int(strict))
    common = gcd(*(int(factor) for _, factor in whole.multiples)) or 1
    if common == 1:
        return Compare(whole, shown)
    multiples = tuple((measure, factor / common) for measure, factor in whole.multiples)
    return Compare(Linear(multiples, Fraction(whole.constant // common)), shown)


def all_of(conditions: Iterable[Condition]) -> Condition:
    """Join conditions with `and`, flattening any that are joined that way already."""
    parts = [part for each in conditions for part in conjuncts(each)]
    if NEVER in parts:
        return NEVER
    return parts[0] if len(parts) == 1 else All(tuple(parts))


def any_of(conditions: Iterable[Condition]) -> Condition:
    """Join conditions with `or`, flattening any that are joined that way already."""
    parts: list[Condition] = []
    for each in conditions:
        if isinstance(each, Any):
            parts += each.of
        else:
            parts.append(each)
    if ALWAYS in parts:
        return ALWAYS
    return parts[0] if len(parts) == 1 else Any(tuple(parts))


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    """Return the parts of a condition that are joined by `and`, or the condition alone if it is not an `and`."""
    if isinstance(condition, All):
        return condition.of
    return (condition,)


def negation(condition: Condition) -> Condition:
    """Return the opposite condition. De Morgan's laws push the `not` down into the comparisons."""
    if isinstance(condition, Compare):
        shown = condition.shown
        if shown:
            shown = replace(shown, at_most=not shown.at_most, strict=not shown.strict)
        return not_negative(condition.slack * -1, shown, strict=True)
    if isinstance(condition, All):
        return any_of(map(negation, condition.of))
    return all_of(map(negation, condition.of))
