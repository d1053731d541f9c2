"""The checked form of a named figure: exact arithmetic on the whole rota's measures, and on other figures.

A clause must be linear, so that a solver can take it. A formula is only ever worked out, so it need not be.
"""

import operator
from collections.abc import Callable, Iterator
from dataclasses import field
from enum import StrEnum
from fractions import Fraction
from typing import Any, Literal

from rotaproof.language.nodes import Linear, Node, node

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "==": operator.eq,
    "!=": operator.ne,
}
OPPOSITES = {"<=": ">", "<": ">=", ">=": "<", ">": "<=", "==": "!=", "!=": "=="}


class FigureUnit(StrEnum):
    """The kinds of value that a figure can have."""

    DURATION = "minutes"
    NUMBER = "count"
    PERCENT = "percent"  # a number, but for how it is shown
    MONEY = "pounds"
    TEXT = "text"


@node
class Constant(Node):
    """A number or a text that is written in the formula, or the value of a limit."""

    unit: FigureUnit
    value: Fraction | str
    name: str = ""  # of a limit
    title: str = field(default="", compare=False)  # what to call that limit in a sum


@node
class Measured(Node):
    """A measure of the whole rota, such as its hours of work."""

    unit: FigureUnit
    value: Linear
    label: str
    noun: str  # follows its value: " of work"


@node
class Reference(Node):
    """The value of another figure."""

    unit: FigureUnit
    name: str
    title: str
    is_count: bool  # it is a whole number under every reading
    texts: frozenset[str]  # that it can be


@node
class Arithmetic(Node):
    """A sum or a product, worked out from left to right. The first part's sign is "+"."""

    unit: FigureUnit
    of: tuple[tuple[str, "Formula"], ...]


@node
class Extreme(Node):
    """The greater or the lesser of two values."""

    unit: FigureUnit
    greater: bool
    of: tuple["Formula", ...]


@node
class Rounded(Node):
    """A value rounded to a multiple of another."""

    unit: FigureUnit
    direction: Literal["up", "down", ""]  # or to the nearest, with a half going up
    of: "Formula"
    multiple: "Formula"


@node
class FirstMatch(Node):
    """A table, whose value is that of the first line whose condition holds."""

    unit: FigureUnit
    lines: tuple[tuple["Formula", "Criterion"], ...]
    otherwise: "Formula"


@node
class Inequality(Node):
    """A comparison of two values, which may also be == or !=."""

    left: "Formula"
    relation: str  # a key of RELATIONS
    right: "Formula"
    words: str = ""  # for a condition that has its own, such as "the rota repeats"; said of ">="


@node
class Connective(Node):
    """Conditions joined by `and` if it `needs_all`, and otherwise by `or`."""

    needs_all: bool
    of: tuple["Criterion", ...]


@node
class Complies(Node):
    """The condition that the rota breaks no rule or, if it is `negated`, that it breaks at least one."""

    negated: bool = False


Formula = Constant | Measured | Reference | Arithmetic | Extreme | Rounded | FirstMatch
Criterion = Inequality | Connective | Complies
COMPLIES = Complies()


def outcomes(formula: Formula) -> Iterator[Formula]:
    """Yield the formula in each line of a table, or the formula itself if it is not a table."""
    if isinstance(formula, FirstMatch):
        for each in (*(value for value, _ in formula.lines), formula.otherwise):
            yield from outcomes(each)
    else:
        yield formula


def texts_of(formula: Formula) -> frozenset[str]:
    """Return every text that a formula can have as its value."""
    own = (each.value for each in outcomes(formula) if isinstance(each, Constant) and isinstance(each.value, str))
    return frozenset(own).union(*(each.texts for each in outcomes(formula) if isinstance(each, Reference)))


def is_count(formula: Formula) -> bool:
    """Check whether a formula is a count of something, and so is always a whole number."""
    if isinstance(formula, Measured):
        return formula.unit is FigureUnit.NUMBER and formula.value.denominator == 1
    return isinstance(formula, Reference) and formula.is_count
