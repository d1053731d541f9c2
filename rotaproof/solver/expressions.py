"""The nodes that formulas are made of.

A plain `bool` or `int` stands for itself, so whatever is already known is worked out at once and never reaches Z3.
"""

from collections.abc import Iterable, Iterator

Bound = int | float  # a float only for infinity


class Formula:
    """A truth value that depends on variables.

    `op` is var, not, and, or, ite (if-then-else), or ge (its one argument is at least zero).
    """

    __slots__ = ("args", "id", "name", "negation", "op")

    def __init__(self, number: int, op: str, args: tuple["Expression", ...], name: str = "") -> None:
        self.id = number
        self.op = op
        self.args = args
        self.name = name
        self.negation: Formula | None = None

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth value until it is solved; compare with 'is True'")


class Summand:
    """A whole number that is not a sum, and that surely lies from `low` to `high`.

    `op` is var, bit (1 if a formula holds), ite, case (an ite that comparisons are pushed into), max or div.
    A summand is `pure` if formulas alone settle it. A variable's `condition` holds wherever it is used.
    """

    __slots__ = ("args", "condition", "high", "id", "low", "name", "op", "pure")

    def __init__(
        self, number: int, op: str, args: tuple["Expression", ...], low: Bound, high: Bound, pure: bool
    ) -> None:
        self.id = number
        self.op = op
        self.args = args
        self.low = low
        self.high = high
        self.pure = pure
        self.name = ""
        self.condition: Bool = True


class Sum:
    """A constant plus whole multiples of summands."""

    __slots__ = ("_key", "constant", "high", "low", "parts")

    def __init__(self, parts: dict[Summand, int], constant: int) -> None:
        self.parts = parts
        self.constant = constant
        low: Bound = constant
        high: Bound = constant
        for summand, factor in parts.items():
            if factor > 0:
                low += factor * summand.low
                high += factor * summand.high
            else:
                low += factor * summand.high
                high += factor * summand.low
        self.low = low
        self.high = high
        self._key: tuple[object, ...] | None = None

    def __add__(self, other: "Int") -> "Int":
        return self._plus(other, 1)

    __radd__ = __add__

    def __sub__(self, other: "Int") -> "Int":
        return self._plus(other, -1)

    def __rsub__(self, other: int) -> "Int":
        return Sum({summand: -factor for summand, factor in self.parts.items()}, other - self.constant)

    def __neg__(self) -> "Int":
        return 0 - self

    def __mul__(self, times: int) -> "Int":
        if times == 1:
            return self
        if times == 0:
            return 0
        return Sum({summand: factor * times for summand, factor in self.parts.items()}, self.constant * times)

    __rmul__ = __mul__

    def _plus(self, other: "Int", sign: int) -> "Int":
        if isinstance(other, int):
            return Sum(self.parts, self.constant + sign * other) if other else self
        parts = self.parts.copy()
        for summand, factor in other.parts.items():
            if merged := parts.get(summand, 0) + sign * factor:
                parts[summand] = merged
            else:
                del parts[summand]
        constant = self.constant + sign * other.constant
        return Sum(parts, constant) if parts else constant


Bool = bool | Formula
Int = int | Sum
Expression = Bool | Int
Operation = Formula | Summand


def low(value: Int) -> Bound:
    """Return a lower bound of a number, which may be minus infinity."""
    return value if isinstance(value, int) else value.low


def high(value: Int) -> Bound:
    """Return an upper bound of a number, which may be infinity."""
    return value if isinstance(value, int) else value.high


def is_pure(value: Int) -> bool:
    """Return whether a number depends only on which formulas hold, and needs no integer arithmetic."""
    return isinstance(value, int) or all(summand.pure for summand in value.parts)


def key(value: Int) -> object:
    """Return a hashable value that is equal for sums that are the same."""
    if isinstance(value, int):
        return value
    if value._key is None:
        value._key = (value.constant, *sorted([(summand.id, factor) for summand, factor in value.parts.items()]))
    return value._key


def total(values: Iterable[Int]) -> Int:
    """Add up numbers in one pass, which is faster than repeated `+`."""
    parts: dict[Summand, int] = {}
    constant = 0
    for value in values:
        if isinstance(value, int):
            constant += value
        else:
            constant += value.constant
            for summand, factor in value.parts.items():
                parts[summand] = parts.get(summand, 0) + factor
    parts = {summand: factor for summand, factor in parts.items() if factor}
    return Sum(parts, constant) if parts else constant


def operations_in(expressions: Iterable[Expression]) -> Iterator[Operation]:
    """Yield each expression that is a formula, and the summands of each that is a sum."""
    for expression in expressions:
        if isinstance(expression, Formula):
            yield expression
        elif isinstance(expression, Sum):
            yield from expression.parts


def new_operations(
    expressions: Iterable[Expression], seen: set[Operation] | dict[Operation, int], *, conditions: bool = False
) -> list[Operation]:
    """Return the operations that the expressions depend on and that are not in `seen`, each after its arguments.

    With `conditions`, the conditions on variables are followed too.
    """
    found: set[Operation] = set()
    pending = list(operations_in(expressions))
    while pending:
        operation = pending.pop()
        if operation not in found and operation not in seen:
            found.add(operation)
            pending.extend(operations_in(operation.args))
            if conditions and isinstance(operation, Summand) and isinstance(operation.condition, Formula):
                pending.append(operation.condition)
    return sorted(found, key=lambda operation: operation.id)


class Model:
    """A solution: a value for each variable.

    A variable that the solver never saw is false, or as near to zero as its bounds allow.
    """

    def __init__(self, values: dict[Operation, int]) -> None:
        self._values = values

    def holds(self, formula: Bool) -> bool:
        """Return whether a formula is true in this solution."""
        return bool(self.value(formula))

    def value(self, expression: Expression) -> int:
        """Work out the value of an expression in this solution. A formula gives 1 or 0."""
        for operation in new_operations((expression,), self._values):
            self._values[operation] = self._compute(operation)
        return self._known(expression)

    def _known(self, expression: Expression) -> int:
        if isinstance(expression, Sum):
            return expression.constant + sum(
                factor * self._values[summand] for summand, factor in expression.parts.items()
            )
        return self._values[expression] if isinstance(expression, Formula) else int(expression)

    def _compute(self, operation: Operation) -> int:
        args = [self._known(arg) for arg in operation.args]
        match operation.op:
            case "var":
                if isinstance(operation, Formula):
                    return 0
                return int(min(max(0, operation.low), operation.high))
            case "not":
                return 1 - args[0]
            case "and":
                return min(args)
            case "or" | "max" | "bit":
                return max(args)
            case "ge":
                return int(args[0] >= 0)
            case "div":
                return args[0] // args[1]
        return args[1] if args[0] else args[2]
