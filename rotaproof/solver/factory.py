"""Builds formulas, sharing those that are equal (hash consing) and simplifying whatever the bounds already settle.

Z3's own Python expressions cost more to build than to solve, and know nothing of bounds. Here a comparison that the
bounds decide is never stated, and one between choices of constants comes out purely Boolean.
"""

import re
from collections.abc import Callable, Generator, Iterable
from math import gcd, inf
from typing import TypeVar

from rotaproof.solver.expressions import (
    Bool,
    Bound,
    Expression,
    Formula,
    Int,
    Sum,
    Summand,
    high,
    is_pure,
    key,
    low,
    total,
)

_T = TypeVar("_T")
_FEW_VALUES = 3
_FEW_CHOICES = 3
_SPLIT = ("case", "max")


class FormulaFactory:
    """Makes the variables and formulas of one problem. It calls `tick` now and then, so that a deadline can stop it.

    >>> factory = FormulaFactory()
    >>> hours = factory.integer("hours", 8, 13)
    >>> factory.at_most(hours, 14)  # the bounds settle this
    True
    >>> factory.at_most(hours, 12) is factory.no(factory.less(12, hours))
    True
    """

    def __init__(self, tick: Callable[[], None] = lambda: None) -> None:
        self.tick = tick
        self._count = 0
        self._formulas: dict[object, Formula] = {}
        self._summands: dict[object, Sum] = {}
        self._comparisons: dict[object, Bool] = {}

    def _next(self) -> int:
        self._count += 1
        if not self._count & 255:
            self.tick()
        return self._count

    def _name(self, hint: str) -> str:
        return f"{re.sub('[^a-z0-9]+', '_', hint.lower())[:40]}_{self._count}".lstrip("0123456789")

    def boolean(self, hint: str) -> Formula:
        """Make a new Boolean variable, whose name starts with the hint."""
        return Formula(self._next(), "var", (), self._name(hint))

    def integer(
        self, hint: str, least: Bound = 0, most: Bound = inf, such_that: Callable[[Int], Bool] | None = None
    ) -> Int:
        """Make a new integer variable that lies from `least` to `most`.

        `such_that` gives a further condition on the variable, which its value nearest to zero must meet.
        """
        if least == most:
            return int(least)
        summand = Summand(self._next(), "var", (), least, most, False)
        summand.name = self._name(hint)
        value = Sum({summand: 1}, 0)
        if such_that:
            summand.condition = such_that(value)
        return value

    def _formula(self, op: str, args: tuple[Expression, ...], identity: object) -> Formula:
        if (found := self._formulas.get(identity)) is None:
            found = self._formulas[identity] = Formula(self._next(), op, args)
        return found

    def _summand(self, op: str, args: tuple[Expression, ...], least: Bound, most: Bound, pure: bool) -> Int:
        if least == most:
            return int(least)
        identity = (op, *[key(arg) if isinstance(arg, Sum) else arg for arg in args])
        if (found := self._summands.get(identity)) is None:
            found = self._summands[identity] = Sum({Summand(self._next(), op, args, least, most, pure): 1}, 0)
        return found

    # Truth values.

    def no(self, formula: Bool) -> Bool:
        """Return the negation of a formula."""
        if isinstance(formula, bool):
            return not formula
        if formula.negation is None:
            formula.negation = Formula(self._next(), "not", (formula,))
            formula.negation.negation = formula
        return formula.negation

    def all(self, formulas: Iterable[Bool]) -> Bool:
        """Return the conjunction of the formulas. It stops taking them as soon as it is known to be false."""
        return self._connect("and", formulas, False)

    def any(self, formulas: Iterable[Bool]) -> Bool:
        """Return the disjunction of the formulas. It stops taking them as soon as it is known to be true."""
        return self._connect("or", formulas, True)

    def both(self, *formulas: Bool) -> Bool:
        """Return the conjunction of the arguments, however many there are."""
        return self._connect("and", formulas, False)

    def either(self, *formulas: Bool) -> Bool:
        """Return the disjunction of the arguments, however many there are."""
        return self._connect("or", formulas, True)

    def implies(self, premise: Bool, conclusion: Bool) -> Bool:
        """Return a formula that is false only if the premise holds and the conclusion does not."""
        return self._connect("or", (self.no(premise), conclusion), True)

    def _connect(self, op: str, formulas: Iterable[Bool], decisive: bool) -> Bool:
        """Join formulas with "and" or "or". `decisive` is the constant that settles the result by itself."""
        kept: dict[Formula, None] = {}
        for formula in formulas:
            if isinstance(formula, bool):
                if formula is decisive:
                    return decisive
            elif formula.negation in kept:
                return decisive
            else:
                kept[formula] = None
        if len(kept) < 2:
            return next(iter(kept), not decisive)
        return self._formula(op, tuple(kept), (op, frozenset(kept)))

    def choose(self, condition: Bool, then: Bool, otherwise: Bool) -> Bool:
        """Return an if-then-else of formulas. For numbers, use `case`."""
        if isinstance(condition, bool) or then is otherwise:
            return otherwise if condition is False else then
        if then is True:
            return self.either(condition, otherwise)
        if then is False:
            return self.both(self.no(condition), otherwise)
        if otherwise is True:
            return self.implies(condition, then)
        if otherwise is False:
            return self.both(condition, then)
        return self._formula("ite", (condition, then, otherwise), ("ite", condition, then, otherwise))

    # Whole numbers.

    def when(self, condition: Bool, value: Int) -> Int:
        """Return a number that is `value` if the condition holds, and otherwise zero."""
        if isinstance(condition, bool):
            return value if condition else 0
        if isinstance(value, int):
            return self._summand("bit", (condition,), 0, 1, True) * value
        pure = is_pure(value)
        op = "case" if pure else "ite"
        return self._summand(op, (condition, value, 0), min(0, value.low), max(0, value.high), pure)

    def count(self, formulas: Iterable[Bool]) -> Int:
        """Return the number of the formulas that hold."""
        return total([self.when(formula, 1) for formula in formulas])

    def case(self, condition: Bool, then: Int, otherwise: Int) -> Int:
        """Return an if-then-else of numbers. A comparison with it becomes an if-then-else of comparisons."""
        if isinstance(condition, bool) or key(then) == key(otherwise):
            return otherwise if condition is False else then
        least, most = min(low(then), low(otherwise)), max(high(then), high(otherwise))
        return self._summand("case", (condition, then, otherwise), least, most, is_pure(then) and is_pure(otherwise))

    def over_cases(self, value: Int, function: Callable[[Int], Int], memo: dict[object, Int]) -> Int:
        """Apply a function to each value that a nested `case` can take, and return the `case` of the results."""

        def visit(each: Int) -> Generator[Int, Int, Int]:
            if (found := memo.get(key(each))) is None:
                summand = next(iter(each.parts)) if isinstance(each, Sum) else None
                if summand and summand.op == "case" and key(each) == (0, (summand.id, 1)):
                    condition, then, otherwise = _branches(summand)
                    found = self.case(condition, (yield then), (yield otherwise))
                else:
                    found = function(each)
                memo[key(each)] = found
            return found

        return _without_recursion(visit, value)

    def max(self, *values: Int) -> Int:
        """Return the largest of the values, leaving out any that the bounds show to be no larger than another."""
        kept: list[Int] = []
        for value in values:
            if not any(low(other - value) >= 0 for other in kept):
                kept = [*(other for other in kept if low(value - other) < 0), value]
        if len(kept) == 1:
            return kept[0]
        return self._summand("max", tuple(kept), max(map(low, kept)), max(map(high, kept)), all(map(is_pure, kept)))

    def min(self, *values: Int) -> Int:
        """Return the smallest of the values."""
        return -self.max(*(-value for value in values))

    def div(self, value: Int, divisor: int) -> Int:
        """Divide by a positive constant, rounding down."""
        if isinstance(value, int):
            return value // divisor
        if whole := {summand: factor // divisor for summand, factor in value.parts.items() if factor % divisor == 0}:
            quotient = Sum(whole, 0)
            return quotient + self.div(value - quotient * divisor, divisor)
        least, most = (bound if abs(bound) == inf else bound // divisor for bound in (value.low, value.high))
        if most - least >= _FEW_VALUES:
            return self._summand("div", (value, divisor), least, most, False)
        result: Int = int(most)
        for step in range(int(most), int(least), -1):
            result = self.case(self.less(value, step * divisor), step - 1, result)
        return result

    def mod(self, value: Int, divisor: int) -> Int:
        """Return the remainder of `div`. If need be it is a summand of its own, so that its bounds are known."""
        rest = value - self.div(value, divisor) * divisor
        if low(rest) >= 0 and high(rest) < divisor:
            return rest
        return self._summand("ite", (True, rest, rest), 0, divisor - 1, False)

    # Comparisons.

    def at_most(self, smaller: Int, larger: Int) -> Bool:
        """Return the formula `smaller <= larger`."""
        if high(smaller) <= low(larger):
            return True
        if low(smaller) > high(larger):
            return False
        return self.not_negative(larger - smaller)

    def less(self, smaller: Int, larger: Int) -> Bool:
        """Return the formula `smaller < larger`."""
        return self.no(self.at_most(larger, smaller))

    def equal(self, one: Int, other: Int) -> Bool:
        """Return the formula `one == other`."""
        return self.both(self.at_most(one, other), self.at_most(other, one))

    def within(self, start: Int, moment: Int, end: Int) -> Bool:
        """Return the formula `start <= moment < end`."""
        return self.both(self.at_most(start, moment), self.less(moment, end))

    def not_negative(self, value: Int) -> Bool:
        """Return the formula `value >= 0`, to which every other comparison is reduced."""
        settled = self._settled(value)
        if settled is not None:
            return settled
        return _without_recursion(self._compare, value)

    def _settled(self, value: Int) -> Bool | None:
        """Return `value >= 0` if the bounds decide it or it has been built before, and otherwise None."""
        if isinstance(value, int):
            return value >= 0
        if value.low >= 0:
            return True
        if value.high < 0:
            return False
        return self._comparisons.get(key(value))

    def _compare(self, value: Int) -> Generator[Int, Bool, Bool]:
        """Build `value >= 0`, splitting on the cases and maxima in the value where that pays."""
        if (result := self._settled(value)) is not None:
            return result
        assert isinstance(value, Sum)
        splits = [summand for summand in value.parts if summand.op in _SPLIT]
        cases = [summand for summand in splits if summand.op == "case"]
        # Splitting on unrelated choices multiplies them out, which pays only for a few, and if it leaves no arithmetic.
        choices, maxima = len({summand.args[0] for summand in cases}), len(splits) - len(cases)
        affordable = max(choices, maxima) < 2 or (choices + maxima <= _FEW_CHOICES and is_pure(value))
        if not (splits and affordable):
            result = self._atom(value)
        elif cases:
            condition = _branches(max(cases, key=lambda summand: summand.id))[0]
            aligned = [summand for summand in cases if summand.args[0] is condition]
            then = _replaced(value, {summand: _branches(summand)[1] for summand in aligned})
            otherwise = _replaced(value, {summand: _branches(summand)[2] for summand in aligned})
            result = self.choose(condition, (yield then), (yield otherwise))
        else:
            summand, options = splits[0], []
            for option in summand.args:
                assert not isinstance(option, Formula)
                options.append((yield _replaced(value, {summand: option})))
            result = self.any(options) if value.parts[summand] > 0 else self.all(options)
        self._comparisons[key(value)] = result
        return result

    def _atom(self, value: Sum) -> Bool:
        """Build `value >= 0` as a single comparison in its lowest terms."""
        parts, constant = value.parts, value.constant
        if all(summand.op == "bit" for summand in parts):
            weighted = []
            for summand, factor in parts.items():
                formula = _formula_of(summand)
                if factor < 0:  # a negative weight on a formula is a positive one on its negation, less a constant
                    formula = self.no(formula)
                weighted.append((formula, abs(factor)))
            return self._at_least(weighted, -int(value.low))
        common = gcd(*parts.values())
        lowest = Sum({summand: factor // common for summand, factor in parts.items()}, constant // common)
        if lowest.parts[min(parts, key=lambda summand: summand.id)] < 0:  # a comparison and its opposite are one atom
            opposite = -1 - lowest
            return self.no(self._formula("ge", (opposite,), key(opposite)))
        return self._formula("ge", (lowest,), key(lowest))

    def _at_least(self, weighted: list[tuple[Bool, int]], needed: int) -> Bool:
        """Build a pseudo-Boolean constraint: the weights of the formulas that hold add up to at least `needed`.

        That must be above zero, and no more than the sum of all the weights.
        """
        weighted = [(formula, min(weight, needed)) for formula, weight in weighted]
        weights = [weight for _, weight in weighted]
        if min(weights) >= needed:
            return self.any(formula for formula, _ in weighted)
        if sum(weights) - min(weights) < needed:
            return self.all(formula for formula, _ in weighted)
        common = gcd(*weights)
        slack = total([self.when(formula, weight // common) for formula, weight in weighted]) + -needed // common
        return self._formula("ge", (slack,), key(slack))


def _branches(summand: Summand) -> tuple[Bool, Int, Int]:
    return summand.args  # type: ignore[return-value]


def _formula_of(bit: Summand) -> Bool:
    return bit.args[0]  # type: ignore[return-value]


def _replaced(value: Sum, values: dict[Summand, Int]) -> Int:
    kept = {summand: factor for summand, factor in value.parts.items() if summand not in values}
    return total([Sum(kept, value.constant), *(new * value.parts[summand] for summand, new in values.items())])


def _without_recursion(visit: Callable[[Int], Generator[Int, _T, _T]], start: Int) -> _T:
    """Run a function that yields the arguments of its own recursive calls. Choices nest as deep as a rota is long."""
    stack = [visit(start)]
    result: _T | None = None
    while True:
        try:
            stack.append(visit(stack[-1].send(result)))  # type: ignore[arg-type]
            result = None
        except StopIteration as finished:
            stack.pop()
            result = finished.value
            if not stack:
                return finished.value  # type: ignore[no-any-return]
