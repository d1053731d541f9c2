"""Works out the value of a figure's formula, in exact fractions."""

import operator
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from math import ceil, floor

from rotaproof.errors import InputError
from rotaproof.evaluation.evaluator import Evaluator
from rotaproof.language import formulas, tree
from rotaproof.language.formulas import RELATIONS, Criterion, Formula
from rotaproof.language.nodes import NodeKey
from rotaproof.language.ruleset import FigureRemark
from rotaproof.language.tree import ALWAYS, Clause, Linear

MAX_DIGITS = 100

FigureValue = Fraction | str | None  # None if it cannot be worked out, as for an average over no weeks
Inputs = dict[NodeKey, FigureValue | bool]

_LARGEST = 10**MAX_DIGITS
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_ROUNDINGS = {"up": ceil, "down": floor, "": lambda value: floor(value + Fraction(1, 2))}


class WholeRota:
    """Takes the measures of a whole rota that some formulas need.

    A cycle is taken over as many turns as make whole weeks, so that all the measures agree.
    """

    def __init__(self, leaves: Iterable[formulas.Measured]) -> None:
        self._leaves = list(leaves)
        used = dict.fromkeys([tree.Weekends(False), *(m for leaf in self._leaves for m, _ in leaf.value.multiples)])
        self._clause = Clause(tree.Whole(), ALWAYS, tree.Compare(Linear(tuple((each, Fraction(1)) for each in used))))

    def measure(self, evaluator: Evaluator) -> Inputs:
        """Return the value of each measure on the evaluator's rota, ready to be given to `value_of`."""
        column = evaluator.table(self._clause).column
        return {
            leaf.key: sum((factor * column(each)[0] for each, factor in leaf.value.multiples), leaf.value.constant)
            for leaf in self._leaves
        }


def remarks_on(values: Mapping[str, FigureValue], remarks: Iterable[FigureRemark]) -> Iterator[str]:
    """Yield the text of each remark whose condition these figures fail. A figure that has no value fails none."""
    for remark in remarks:
        used = (part for part in remark.unless.walk() if isinstance(part, formulas.Reference))
        if holds(remark.unless, {each.key: values.get(each.name) for each in used}) is False:
            yield remark.text


def value_of(formula: Formula, inputs: Inputs) -> FigureValue:
    """Return the value of a formula, or None if it cannot be worked out.

    `inputs` has the value of each measure and figure that it uses, and can also override any other part.
    """
    if formula.key in inputs:
        return inputs[formula.key]  # type: ignore[return-value]
    match formula:
        case formulas.Constant():
            return formula.value
        case formulas.Arithmetic():
            return _arithmetic(formula, inputs)
        case formulas.FirstMatch():
            line = line_that_fits(formula, inputs)
            return line and value_of(line[0], inputs)
        case formulas.Extreme():
            first, second = (value_of(part, inputs) for part in formula.of)
            if isinstance(first, Fraction) and isinstance(second, Fraction):
                if formula.greater:
                    return max(first, second)
                return min(first, second)
        case formulas.Rounded():
            value, multiple = value_of(formula.of, inputs), value_of(formula.multiple, inputs)
            if isinstance(value, Fraction) and isinstance(multiple, Fraction) and multiple > 0:
                return multiple * int(_ROUNDINGS[formula.direction](value / multiple))
    return None


def _arithmetic(formula: formulas.Arithmetic, inputs: Inputs) -> Fraction | None:
    result = None
    for sign, part in formula.of:
        value = value_of(part, inputs)
        if not isinstance(value, Fraction) or (sign == "/" and value <= 0):
            return None
        result = value if result is None else _OPERATIONS[sign](result, value)
        if max(abs(result.numerator), result.denominator) >= _LARGEST:
            raise InputError(f"the numbers in a figure's sum grow past the limit of {MAX_DIGITS} digits")
    return result


def line_that_fits(table: formulas.FirstMatch, inputs: Inputs) -> tuple[Formula, Criterion | None] | None:
    """Return the first line of a table whose condition holds, or None if one before it cannot be worked out.

    The last line is returned with None for its condition.
    """
    for value, criterion in table.lines:
        fits = holds(criterion, inputs)
        if fits is None:
            return None
        if fits:
            return value, criterion
    return table.otherwise, None


def holds(criterion: Criterion, inputs: Inputs) -> bool | None:
    """Check whether a condition on figures holds. Return None if that depends on a figure that has no value."""
    if isinstance(criterion, formulas.Complies):
        return inputs[formulas.COMPLIES.key] is not criterion.negated
    if isinstance(criterion, formulas.Inequality):
        left, right = value_of(criterion.left, inputs), value_of(criterion.right, inputs)
        if left is None or right is None:
            return None
        return RELATIONS[criterion.relation](left, right)
    result: bool | None = criterion.needs_all
    for part in criterion.of:
        if (truth := holds(part, inputs)) is None:
            result = None
        elif truth is not criterion.needs_all:
            return truth
    return result
