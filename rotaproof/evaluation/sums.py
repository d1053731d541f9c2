"""Writes out a formula with its values, so that a doctor can follow it."""

from fractions import Fraction

from rotaproof.evaluation.calculation import FigureValue, Inputs, holds, line_that_fits, value_of
from rotaproof.evaluation.figures import singular
from rotaproof.language import formulas
from rotaproof.language.average_working import SIGNS
from rotaproof.language.formulas import Criterion, FigureUnit, Formula
from rotaproof.language.quantity import RELATION_WORDS, format_value
from rotaproof.language.tree import Unit
from rotaproof.phrases import in_a_sentence, in_quotes, joined
from rotaproof.rota.times import HOUR

_QUARTER = 15
_MOST_PLACES = 6


def format_figure(value: FigureValue, unit: FigureUnit) -> str:
    """Write a figure's value in its unit.

    >>> format_figure(Fraction(2670), FigureUnit.DURATION), format_figure(Fraction(3, 40), FigureUnit.PERCENT)
    ('44h30', '7.5%')
    >>> format_figure(Fraction(2880) + Fraction(1, 7), FigureUnit.DURATION)
    '48h00.14'
    """
    if value is None:
        return "unknown"
    if isinstance(value, str):
        return value
    if unit is FigureUnit.PERCENT:
        return f"{_decimal(value * 100)}%"
    if unit is FigureUnit.NUMBER:
        return _decimal(value)
    if unit is FigureUnit.DURATION and round(value, _MOST_PLACES).denominator > 1 and not round(value) % _QUARTER:
        hours, minutes = divmod(abs(value), HOUR)  # to the minute, it would look like the round figure that it misses
        sign = "-" if value < 0 else ""
        padding = "0" if minutes < 10 else ""
        return f"{sign}{hours}h{padding}{_decimal(minutes)}"
    return format_value(value, Unit(unit.value))


def _decimal(value: Fraction) -> str:
    """Write a number with enough places that a value just past a round one does not look like it."""
    enough = (n for n in range(2, _MOST_PLACES) if round(value, n) == value or round(value, n) * 4 % 1)
    return format_value(value, Unit.NUMBER, places=next(enough, _MOST_PLACES))


def label(formula: Formula) -> str:
    """Return what a measure or a figure is called inside a sentence, or nothing for any other formula."""
    if isinstance(formula, formulas.Reference):
        return in_a_sentence(formula.title)
    if isinstance(formula, formulas.Measured):
        return formula.label
    return ""


def _is_sum(formula: formulas.Arithmetic) -> bool:
    """Check whether the parts are added and taken away, and not multiplied and divided."""
    second_sign, _ = formula.of[1]
    return second_sign in "+-"


class SumWriter:
    """Writes out the sums behind one person's figures."""

    def __init__(self, inputs: Inputs, broken: list[str]) -> None:
        """Take the values that the formulas need, and the titles of the rules that the rota breaks."""
        self._inputs, self._broken = inputs, broken

    def working(self, formula: Formula) -> str:
        """Write the sum behind a figure, such as '352h of work ÷ 8 = 44h'. For a table, say why its line applies."""
        if isinstance(formula, formulas.FirstMatch) and (line := line_that_fits(formula, self._inputs)):
            reason = self._reason(line[1]) if line[1] else self._no_line_fits(formula)
            return f"{self.working(line[0])}, because {reason}"
        text, value = singular(self._text(formula)), self._value(formula)
        if value_of(formula, self._inputs) is None:
            return f"{text}: this cannot be worked out, because it needs a division by zero or less"
        if isinstance(self._simplified(formula), formulas.Measured) or text == value:
            return text
        return f"{text} = {value}"

    def _value(self, formula: Formula) -> str:
        return format_figure(value_of(formula, self._inputs), formula.unit)

    def _simplified(self, formula: Formula) -> Formula:
        """Drop the lines of a table that do not apply, and a guard such as max(..., 0h) that has no effect."""
        if isinstance(formula, formulas.FirstMatch) and (line := line_that_fits(formula, self._inputs)):
            return self._simplified(line[0])
        if isinstance(formula, formulas.Extreme):
            part, guard = formula.of
            is_a_guard = isinstance(guard, formulas.Constant) and guard.value in (0, 1) and not guard.name
            if is_a_guard and value_of(part, self._inputs) == value_of(formula, self._inputs):
                return self._simplified(part)
        return formula

    def _text(self, formula: Formula) -> str:
        match formula := self._simplified(formula):
            case formulas.Constant(FigureUnit.NUMBER, title=title) if title:
                return f"{self._value(formula)} [{title}]"
            case formulas.Measured():
                return self._value(formula) + formula.noun
            case formulas.Arithmetic(_, parts):
                is_sum = _is_sum(formula)
                (_, first), *others = parts
                steps = [f"{SIGNS[sign]} {self._part(part, in_a_sum=is_sum)}" for sign, part in others]
                return " ".join([self._part(first, in_a_sum=is_sum), *steps])
            case formulas.Extreme(_, greater, parts):
                return f"the {'greater' if greater else 'lesser'} of {joined(map(self._part, parts))}"
            case formulas.Rounded(_, direction, inner, multiple):
                text, exact = self._text(inner), self._value(inner)
                if text != exact:
                    text += f" = {exact}"
                rounded = f"rounded {direction}".strip()
                return f"{text}, {rounded} to the nearest {self._value(multiple)}"
        return self._value(formula)

    def _part(self, formula: Formula, *, in_a_sum: bool = True) -> str:
        """Write one part of a longer sum, in brackets if it needs them."""
        formula = self._simplified(formula)
        is_product = isinstance(formula, formulas.Arithmetic) and not _is_sum(formula)
        bare = not isinstance(formula, formulas.Arithmetic | formulas.Extreme | formulas.Rounded)
        if bare or (in_a_sum and is_product):
            return self._text(formula)
        return f"({self._text(formula)})"

    def _no_line_fits(self, table: formulas.FirstMatch) -> str:
        if len(table.lines) == 1:
            return self._reason(table.lines[0][1])
        return "none of the other cases applies"

    def _reason(self, criterion: Criterion) -> str:
        """Say why a condition holds, or why it does not."""
        truth = holds(criterion, self._inputs)
        if isinstance(criterion, formulas.Complies):
            if not self._broken:
                return "the rota breaks no rule"
            return f"the rota breaks {joined(map(in_quotes, self._broken))}"
        if isinstance(criterion, formulas.Connective):
            return joined(self._reason(part) for part in criterion.of if holds(part, self._inputs) is truth)
        relation = criterion.relation if truth else formulas.OPPOSITES[criterion.relation]
        if criterion.words:
            if relation == ">=":
                return criterion.words
            return f"it is not true that {criterion.words}"
        return self._comparison(criterion.left, relation, criterion.right)

    def _comparison(self, left: Formula, relation: str, right: Formula) -> str:
        """Write a comparison that holds, such as '“Weekends worked” (2) is at least 8 ÷ 4 = 2'."""
        limit = self._part(right)
        if isinstance(self._simplified(right), formulas.Arithmetic):
            limit += f" = {self._value(right)}"
        if not label(left):
            return f"{self._part(left)} is {RELATION_WORDS[relation]}{limit}"
        name = in_quotes(left.title) if isinstance(left, formulas.Reference) else label(left)
        is_nothing = relation == "<=" and value_of(left, self._inputs) == value_of(right, self._inputs) == 0
        if relation == "==" or is_nothing:
            return f"{name} is {self._value(left)}"
        return f"{name} ({self._value(left)}) is {RELATION_WORDS[relation]}{limit}"
