"""Finds the figures that are linear in hours of duty, which are the ones that a solver can work with."""

from collections.abc import Iterable
from fractions import Fraction

from rotaproof.language import formulas, tree
from rotaproof.language.formulas import FigureUnit, Formula
from rotaproof.language.ruleset import NamedFigure
from rotaproof.language.tree import Linear


def sums_of_hours(figures: Iterable[NamedFigure]) -> dict[str, Linear]:
    """Return each figure that is a linear sum of hours under the readings in force, by name."""
    known: dict[str, Linear] = {}
    sums = {}
    for figure in figures:
        if (found := _linear(figure.variants[0].formula, known)) is not None:
            known[figure.name] = found
            if figure.unit is FigureUnit.DURATION and found.multiples:
                sums[figure.name] = found
    return sums


def _linear(formula: Formula, known: dict[str, Linear]) -> Linear | None:
    """Return a formula as a linear sum, or None if it is not one. `known` has the figures that came before it."""
    match formula:
        case formulas.Constant(_, Fraction() as value):
            return Linear.number(value)
        case formulas.Reference(_, name):
            return known.get(name)
        case formulas.Measured(FigureUnit.DURATION, value):
            of_hours = all(isinstance(each, tree.Amount | tree.During | tree.Total) for each, _ in value.multiples)
            return value if of_hours else None
        case formulas.Arithmetic(_, parts):
            total: Linear | None = Linear()
            for sign, part in parts:
                if total is None or (other := _linear(part, known)) is None:
                    return None
                total = _combined(total, sign, other)
            return total
    return None


def _combined(left: Linear, sign: str, right: Linear) -> Linear | None:
    """Apply an arithmetic sign to two sums, or return None if the result is not linear."""
    if sign == "+":
        return left + right
    if sign == "-":
        return left - right
    if sign == "*" and not left.multiples:
        return right * left.constant
    if right.multiples or (sign == "/" and right.constant <= 0):
        return None
    return left * (right.constant if sign == "*" else 1 / right.constant)
