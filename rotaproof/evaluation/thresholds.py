"""Finds how far a rota is from changing a figure that is given by a table.

One quantity is moved while the rest stay as they are. The figure is then a piecewise function of that quantity, and a
piece ends wherever a comparison, a max or min, a rounding or a division switches its outcome. The pieces are visited in
order, so the first change found is the nearest.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.evaluation.calculation import FigureValue, Inputs, holds, value_of
from rotaproof.evaluation.sums import label
from rotaproof.language import formulas
from rotaproof.language.formulas import FigureUnit, Formula, Reference
from rotaproof.language.nodes import Node

_TINY = Fraction(1, 10**15)  # far shorter than any piece
_SAMPLES = (1, 2, 3, 4)  # how many tiny steps into a piece it is looked at
_MOST_PIECES = 500


class Threshold(NamedTuple):
    """The nearest change in one direction: the figure becomes `gives` once the quantity is in `relation` to `at`.

    `of` names the quantity, and `now` is its present value. Figures that are worked out from it move with it, and
    everything else stays as it is.
    """

    of: str
    unit: FigureUnit
    now: Fraction
    relation: str
    at: Fraction
    gives: FigureValue


class ThresholdFinder:
    """Finds the thresholds of one rota's figures. Each figure must be added after those that it uses."""

    def __init__(self) -> None:
        self._formulas: dict[str, Formula] = {}
        self._inputs: Inputs = {}

    def add(self, name: str, formula: Formula, inputs: Inputs) -> tuple[Threshold, ...]:
        """Note a figure, and return the nearest change above and below each quantity that its table compares."""
        self._formulas[name] = formula
        self._inputs.update(inputs)
        found = []
        for subject in _subjects(formula):
            now = value_of(subject, inputs)
            if isinstance(now, Fraction):
                function = _Function(formula, subject, now, self._inputs, self._formulas)
                found += [function.nearest_change(sign) for sign in (1, -1)]
        return tuple(each for each in found if each and each.gives is not None)


def _subjects(formula: Formula) -> list[Formula]:
    """List the measures and figures that the lines of a table compare with something."""
    if not isinstance(formula, formulas.FirstMatch):
        return []
    subjects = []
    for _, criterion in formula.lines:
        for part in criterion.walk():
            if not isinstance(part, formulas.Inequality):
                continue
            if label(part.left):
                subjects.append(part.left)
            elif label(part.right):
                subjects.append(part.right)
    return list(dict.fromkeys(subjects))


class _Piece(NamedTuple):
    """An open interval of the quantity in which no part of the formula switches its outcome."""

    value: FigureValue  # of the figure, just inside it
    is_flat: bool  # the figure has that value all through it
    end: Fraction | None  # None if it goes on for ever


class _UnknownShapeError(Exception):
    """The formula is too far from a straight line for the end of a piece to be worked out."""


class _Function:
    """A figure as a function of one quantity, the subject."""

    def __init__(
        self, formula: Formula, subject: Formula, now: Fraction, inputs: Inputs, figures: dict[str, Formula]
    ) -> None:
        self._formula, self._subject, self._now, self._inputs = formula, subject, now, inputs
        self._figures = figures
        self._present = value_of(formula, inputs)
        self._moves: dict[Node, bool] = {subject: True}
        self._followers: list[Reference] = []  # the figures that move with the subject, each after those that it uses
        self._moves_with_subject(formula)

    def _moves_with_subject(self, part: Node) -> bool:
        if part not in self._moves:
            moving = [each for each in self._sources(part) if self._moves_with_subject(each)]
            self._moves[part] = bool(moving)
            if moving and isinstance(part, Reference):
                self._followers.append(part)
        return self._moves[part]

    def _sources(self, part: Node) -> Sequence[Node]:
        """Return the parts from which this one is worked out."""
        match part:
            case Reference():
                return [self._figures[part.name]]
            case formulas.Arithmetic():
                return [term for _, term in part.of]
            case formulas.FirstMatch():
                return [*(each for line in part.lines for each in line), part.otherwise]
            case formulas.Extreme() | formulas.Connective():
                return part.of
            case formulas.Rounded():
                return [part.of, part.multiple]
            case formulas.Inequality():
                return [part.left, part.right]
        return []

    def nearest_change(self, sign: int) -> Threshold | None:
        """Find the first step in the figure as the subject rises (if `sign` is 1) or falls (if it is -1).

        It is None if the figure never changes, or if it changes gradually before it comes to any step.
        """
        try:
            if formulas.is_count(self._subject):
                return self._walk_counts(sign)
            return self._walk_pieces(sign)
        except (_UnknownShapeError, InputError):  # the second is for numbers with too many digits
            return None

    def _walk_pieces(self, sign: int) -> Threshold | None:
        """Find the nearest change for a subject that can take any value."""
        at = self._now
        past = ">" if sign > 0 else "<"
        for _ in range(_MOST_PIECES):
            if not self._is_possible(at + sign * _TINY):
                return None
            piece = self._piece_after(at, sign)
            if not piece.is_flat:
                return None
            if piece.value != self._present:
                return self._threshold(past, at, piece.value)
            if piece.end is None or not self._is_possible(piece.end):
                return None
            at = piece.end
            gives = self._value_at(at)
            if gives != self._present:
                beyond = at + sign * _TINY
                lasts = not self._is_possible(beyond) or self._value_at(beyond) == gives
                return self._threshold(f"{past}=" if lasts else "==", at, gives)
        return None

    def _walk_counts(self, sign: int) -> Threshold | None:
        """Find the nearest change for a subject that is always a whole number."""
        at = self._now
        for _ in range(_MOST_PIECES):
            piece = self._piece_after(at, sign)
            if not piece.is_flat:
                return None
            if piece.value != self._present:
                at += sign
            elif piece.end is None:
                return None
            else:
                at = Fraction(ceil(piece.end) if sign > 0 else floor(piece.end))
            if not self._is_possible(at):
                return None
            gives = self._value_at(at)
            if gives != self._present:
                lasts = not self._is_possible(at + sign) or self._value_at(at + sign) != self._present
                if lasts and self._value_at(at + sign * _TINY) == self._value_at(at + 2 * sign * _TINY):
                    return self._threshold(">=" if sign > 0 else "<=", at, gives)
                return self._threshold("==", at, gives)
        return None

    def _is_possible(self, at: Fraction) -> bool:
        return at >= 0 or self._now < 0

    def _threshold(self, relation: str, at: Fraction, gives: FigureValue) -> Threshold:
        return Threshold(label(self._subject), self._subject.unit, self._now, relation, at, gives)

    def _inputs_at(self, at: Fraction) -> Inputs:
        inputs = {**self._inputs, self._subject.key: at}
        for follower in self._followers:
            inputs[follower.key] = value_of(self._figures[follower.name], inputs)
        return inputs

    def _value_at(self, at: Fraction) -> FigureValue:
        return value_of(self._formula, self._inputs_at(at))

    def _moving_parts(self, inputs: Inputs) -> set[Node]:
        """Return the parts that move with the subject, but for the lines of a table that these inputs skip."""
        found: set[Node] = set()
        pending: list[Node] = [self._formula]
        while pending:
            part = pending.pop()
            if part != self._subject and part not in found and self._moves_with_subject(part):
                found.add(part)
                pending += _consulted(part, inputs) if isinstance(part, formulas.FirstMatch) else self._sources(part)
        return found

    def _piece_after(self, at: Fraction, sign: int) -> _Piece:
        """Return the piece that begins just beyond a value, in the direction of `sign`."""
        samples = [self._inputs_at(at + sign * steps * _TINY) for steps in _SAMPLES]
        parts = self._moving_parts(samples[0])
        ends = [steps for part in parts for steps in _steps_to_switch(part, samples) if steps is not None]
        values = [value_of(self._formula, inputs) for inputs in samples]
        end = at + sign * min(ends) * _TINY if ends else None
        return _Piece(values[0], all(value == values[0] for value in values), end)


def _consulted(table: formulas.FirstMatch, inputs: Inputs) -> Iterator[Node]:
    """Yield the conditions of a table down to the first line that fits, and then that line's value."""
    for value, criterion in table.lines:
        yield criterion
        if holds(criterion, inputs) is not False:
            yield value
            return
    yield table.otherwise


def _steps_to_switch(part: Node, samples: Sequence[Inputs]) -> Iterator[Fraction | None]:
    """Yield, for each way in which this part can switch its outcome, how many tiny steps away that happens."""

    def sampled(formula: Formula) -> list[Fraction]:
        """Return a formula's sampled values, or none if it is text or cannot be worked out in this piece."""
        return [value for inputs in samples if isinstance(value := value_of(formula, inputs), Fraction)]

    match part:
        case formulas.Inequality(one, _, other) | formulas.Extreme(_, _, (one, other)):
            yield _steps_to_reach(0, [a - b for a, b in zip(sampled(one), sampled(other), strict=False)])
        case formulas.Arithmetic(_, terms):
            yield from (_steps_to_reach(0, sampled(divisor)) for sign, divisor in terms if sign == "/")
        case formulas.Rounded(_, direction, exact, multiple):
            yield _steps_to_reach(0, sampled(multiple))
            half = Fraction(0) if direction else Fraction(1, 2)
            if turns := [a / b + half for a, b in zip(sampled(exact), sampled(multiple), strict=False) if b > 0]:
                yield _steps_to_reach(ceil(turns[0]) if turns[-1] > turns[0] else floor(turns[0]), turns)


def _steps_to_reach(target: int, values: Sequence[Fraction]) -> Fraction | None:
    """Return the step at which a quantity with these sampled values reaches a target, or None if it never does.

    This is exact for a straight line or a ratio of two, since such functions keep the cross-ratio of any four points.
    Three samples fix the function, and the fourth checks that it is of that kind.
    """
    if all(value == values[0] for value in values):
        return None
    if len(values) < len(_SAMPLES) or any(one == other for one, other in pairwise(values)):
        raise _UnknownShapeError
    first, second, third, fourth = values

    def position(value: Fraction | int) -> Fraction | None:
        above, below = (value - first) * (second - third), (value - third) * (second - first)
        if below + above:
            return (below + 3 * above) / (below + above)
        return None

    if position(fourth) != _SAMPLES[-1]:
        raise _UnknownShapeError
    steps = position(target)
    if steps is not None and steps > _SAMPLES[0]:
        return steps
    return None
