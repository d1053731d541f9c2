"""A formula written out with its values, so that a doctor can follow it."""

from fractions import Fraction

from rotaproof.evaluation.calculation import FigureValue, Inputs, holds, line_that_fits, value_of
from rotaproof.evaluation.figures import singular
from rotaproof.language import formulas
from rotaproof.language.average_working import SIGNS
from rotaproof.language.formulas import Criterion, FigureUnit, Formula
from rotaproof.language.quantity import format_value
from rotaproof.language.tree import Unit
from rotaproof.phrases import in_a_sentence, in_quotes, joined
from rotaproof.rota.times import HOUR

_QUARTER = 15
_MOST_PLACES = 6
RELATION_WORDS = {"<=": "at most ", "<": "under ", ">=": "at least ", ">": "over ", "==": "", "!=": "not "}


def shown(value: FigureValue, unit: FigureUnit) -> str:
    """'44h30', '48h00.14', '7.5%', '£4,088' or '1B'."""
    if not isinstance(value, Fraction):
        return "unknown" if value is None else value
    if unit is FigureUnit.PERCENT:
        return f"{_decimal(value * 100)}%"
    if unit is FigureUnit.DURATION and round(value, _MOST_PLACES).denominator > 1 and not round(value) % _QUARTER:
        hours, minutes = divmod(abs(value), HOUR)  # to the minute, it would read as the round figure that it misses
        return f"{'-' * (value < 0)}{hours}h{'0' * (minutes < 10)}{_decimal(minutes)}"
    return _decimal(value) if unit is FigureUnit.NUMBER else format_value(value, Unit(unit.value))


def _decimal(value: Fraction) -> str:
    """With enough places that a value just past a round one does not read as that."""
    enough = (n for n in range(2, _MOST_PLACES) if round(value, n) == value or round(value, n) * 4 % 1)
    return format_value(value, Unit.NUMBER, places=next(enough, _MOST_PLACES))


def label(formula: Formula) -> str:
    """What a measure or a figure is called inside a sentence; empty for anything else."""
    if isinstance(formula, formulas.Reference):
        return in_a_sentence(formula.title)
    return formula.label if isinstance(formula, formulas.Measured) else ""


class SumWriter:
    def __init__(self, inputs: Inputs, broken: list[str]) -> None:
        """`broken` has the titles of the rules that the rota breaks."""
        self._inputs, self._broken = inputs, broken

    def working(self, formula: Formula) -> str:
        """'352h of work ÷ 8 = 44h', or '7.5%, as weekends worked (2) is at least 8 ÷ 4'."""
        if isinstance(formula, formulas.FirstMatch) and (line := line_that_fits(formula, self._inputs)):
            reason = self._reason(line[1]) if line[1] else self._no_line_fits(formula)
            return f"{self.working(line[0])}, as {reason}"
        text, value = singular(self._text(formula)), self._value(formula)
        if value_of(formula, self._inputs) is None:
            return f"{text}: this cannot be worked out, as it rests on a division by nothing"
        return text if isinstance(self._plain(formula), formulas.Measured) or text == value else f"{text} = {value}"

    def _value(self, formula: Formula) -> str:
        return shown(value_of(formula, self._inputs), formula.unit)

    def _plain(self, formula: Formula) -> Formula:
        """Less the lines of a table that do not fit, and a guard such as max(..., 0h) that has no effect."""
        if isinstance(formula, formulas.FirstMatch) and (line := line_that_fits(formula, self._inputs)):
            return self._plain(line[0])
        if isinstance(formula, formulas.Extreme):
            part, guard = formula.of
            is_a_guard = isinstance(guard, formulas.Constant) and guard.value in (0, 1) and not guard.name
            if is_a_guard and value_of(part, self._inputs) == value_of(formula, self._inputs):
                return self._plain(part)
        return formula

    def _text(self, formula: Formula) -> str:
        match formula := self._plain(formula):
            case formulas.Constant(FigureUnit.NUMBER, _, name) if name:
                return f"{self._value(formula)} [{name}]"
            case formulas.Measured():
                return self._value(formula) + formula.noun
            case formulas.Arithmetic(_, parts):
                is_sum = parts[1][0] in "+-"
                return "".join(f" {SIGNS[sign]} {self._part(part, in_a_sum=is_sum)}" for sign, part in parts)[3:]
            case formulas.Extreme(_, greater, parts):
                return f"the {'greater' if greater else 'lesser'} of {joined(map(self._part, parts))}"
            case formulas.Rounded(_, direction, inner, multiple):
                exact = "" if (text := self._text(inner)) == self._value(inner) else f" = {self._value(inner)}"
                return f"{text}{exact}, {f'rounded {direction}'.strip()} to the nearest {self._value(multiple)}"
        return self._value(formula)

    def _part(self, formula: Formula, *, in_a_sum: bool = True) -> str:
        formula = self._plain(formula)
        is_product = isinstance(formula, formulas.Arithmetic) and formula.of[1][0] in "*/"
        bare = not isinstance(formula, formulas.Arithmetic | formulas.Extreme | formulas.Rounded)
        return self._text(formula) if bare or (in_a_sum and is_product) else f"({self._text(formula)})"

    def _no_line_fits(self, table: formulas.FirstMatch) -> str:
        return self._reason(table.lines[0][1]) if len(table.lines) == 1 else "no other case fits"

    def _reason(self, criterion: Criterion) -> str:
        """Why it holds, or why it does not."""
        truth = holds(criterion, self._inputs)
        if isinstance(criterion, formulas.Complies):
            return (
                f"the rota breaks {joined(map(in_quotes, self._broken))}" if self._broken else "the rota breaks no rule"
            )
        if isinstance(criterion, formulas.Connective):
            return joined(self._reason(part) for part in criterion.of if holds(part, self._inputs) is truth)
        left, relation = criterion.left, criterion.relation if truth else formulas.OPPOSITES[criterion.relation]
        if criterion.words:
            return criterion.words if relation == ">=" else f"it is not so that {criterion.words}"
        if relation == "==" and label(left):
            return f"{label(left)} is {self._value(left)}"
        subject = f"{label(left)} ({self._value(left)})" if label(left) else self._part(left)
        return f"{subject} is {RELATION_WORDS[relation]}{self._part(criterion.right)}"
