"""The sum behind an average, written out so that a doctor can follow it."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from rotaproof.language.nodes import Linear, Unit


class Value(NamedTuple):
    """A place in the sum where a measure's value is to be filled in."""

    of: Linear
    unit: Unit


class Addend(NamedTuple):
    """A part that is added or taken away, with its sign. It is left out when `amount` is zero."""

    amount: Linear
    working: "Working"


class Parenthesis(NamedTuple):
    """A part of the sum in brackets. They are left out if it comes down to a single value."""

    working: "Working"


Working = tuple[str | Value | Addend | Parenthesis, ...]
SIGNS = {"*": "\N{MULTIPLICATION SIGN}", "/": "\N{DIVISION SIGN}", "+": "+", "-": "-"}


def values_in(working: Working) -> Iterator[Linear]:
    """Yield every value that is needed to write out a sum."""
    for piece in working:
        if isinstance(piece, Value):
            yield piece.of
        elif isinstance(piece, Addend | Parenthesis):
            yield from values_in(piece.working)
            if isinstance(piece, Addend):
                yield piece.amount


def written(working: Working, value: Callable[[Linear], Fraction], show: Callable[[Fraction, Unit], str]) -> str:
    """Write out a sum, as in '368h of work ÷ 8 weeks'. `value` looks up each value, and `show` formats it."""

    def text(piece: str | Value | Addend | Parenthesis) -> str:
        if isinstance(piece, str):
            return piece
        if isinstance(piece, Value):
            return show(value(piece.of), piece.unit)
        inner = written(piece.working, value, show)
        if isinstance(piece, Addend):
            return inner if value(piece.amount) else ""
        if any(f" {sign} " in inner for sign in SIGNS.values()):
            return f"({inner})"
        return inner

    return "".join(map(text, working))
