"""Arithmetic on measures, with its units checked."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor

from rotaproof.language.average_working import SIGNS, Addend, Value, Working
from rotaproof.language.tree import Linear, Unit
from rotaproof.rota.model import MAX_SPAN, MAX_YEARS
from rotaproof.rota.times import DAY, HOUR, format_clock, format_duration, parse_duration

MAX_NUMBER = 10**6
_MAX_FACTOR = 10**10
ONE = Linear.number(1)
RELATION_WORDS = {"<=": "at most ", "<": "under ", ">=": "at least ", ">": "over ", "==": "", "!=": "not "}
UNIT_NAMES = {Unit.DURATION: "a duration", Unit.NUMBER: "a number", Unit.TIME: "a time of day", Unit.MONEY: "money"}
UNIT_EXAMPLES = {Unit.DURATION: "14h, 8h30m or 28d", Unit.NUMBER: "4", Unit.TIME: "23:00", Unit.MONEY: "£1000"}


class MistakeError(Exception):
    """A mistake in a rule, with a cause and a hint. The caller catches it and adds the place in the text."""

    def __init__(self, cause: str, hint: str = "") -> None:
        self.cause = cause
        self.hint = hint


@dataclass(frozen=True)
class Quantity:
    """A checked value with a unit. It is `value / per`, where `per` is 1 unless it has been divided by a measure."""

    value: Linear
    unit: Unit
    per: Linear = ONE
    label: str = ""
    working: Working = ()
    is_percent: bool = False  # it is shown as one

    @property
    def is_fixed(self) -> bool:
        """Whether the value is the same for every rota, because it uses no measure."""
        return not self.value.multiples and not self.per.multiples


def fixed(value: Fraction, unit: Unit) -> Quantity:
    """Return a constant as a quantity."""
    text = format_value(value, unit)
    return Quantity(Linear.number(value), unit, label=text, working=(text,))


def measured(value: Linear, unit: Unit, label: str, noun: str = "") -> Quantity:
    """Return a measure as a quantity. In a sum, its value is followed by `noun`: '368h of work', '8 weeks'."""
    noun = noun or (f"of {label}" if unit is Unit.DURATION else label)
    return Quantity(value, unit, label=label, working=(Value(value, unit), f" {noun}"))


def literal(text: str) -> Quantity:
    """Parse a duration, a number, a percentage, an amount of money or a time of day.

    >>> literal("8h30m").value.constant, literal("80%").value.constant
    (Fraction(510, 1), Fraction(4, 5))
    """
    if re.fullmatch(r"[0-9]{1,7}(\.[0-9]{1,6})?", text) and Fraction(text) <= MAX_NUMBER:
        return fixed(Fraction(text), Unit.NUMBER)
    if re.fullmatch(r"[0-9]{1,4}(\.[0-9]{1,4})?%", text):
        return replace(fixed(Fraction(text[:-1]) / 100, Unit.NUMBER), is_percent=True)
    money = re.fullmatch(r"£([0-9]{1,7}|[0-9]{1,3}(,[0-9]{3}){1,2})(\.[0-9]{1,6})?", text)
    if money and (pounds := Fraction(text[1:].replace(",", ""))) <= MAX_NUMBER:
        return fixed(pounds, Unit.MONEY)
    clock = re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])", text)
    if clock and (minutes := int(clock[1]) * HOUR + int(clock[2])) <= 2 * DAY:
        return fixed(Fraction(minutes), Unit.TIME)
    duration = parse_duration(text)
    if duration is not None and duration <= MAX_SPAN:
        return fixed(Fraction(duration), Unit.DURATION)
    raise MistakeError(
        f"'{text[:40]}' is not a value that a rule can use",
        f"Write whole minutes up to {MAX_YEARS} years (14h, 8h30m, 28d, 26w), a time (23:00) "
        f"or a number up to {MAX_NUMBER:,}.",
    )


def format_value(value: Fraction | int, unit: Unit, *, places: int = 2) -> str:
    """Write a value in its unit, as in '8h30', '£1,000' or '23:00'. A plain number has up to `places` decimals."""
    if unit is Unit.NUMBER:
        return f"{float(value):.{places}f}".rstrip("0").rstrip(".")
    if unit is Unit.MONEY:
        pounds, pence = divmod(floor(abs(Fraction(value)) * 100 + Fraction(1, 2)), 100)
        text = f"£{pounds:,}.{pence:02}".removesuffix(".00")
        return f"-{text}" if value < 0 else text
    if unit is Unit.TIME:
        clock = format_clock(int(value))
        return clock if value < DAY else f"{clock} the next day"
    return format_duration(value)


def combine(left: Quantity, operator: str, right: Quantity) -> Quantity:
    """Apply +, -, * or / to two quantities. Raise an error if the units do not fit or the result is not linear."""
    if operator == "+":
        value, per, unit = _add(left, right, 1)
    elif operator == "-":
        value, per, unit = _add(left, right, -1)
    elif operator == "*":
        value, per, unit = _multiply(left, right)
    else:
        value, per, unit = _divide(left, right)
    for part in (value, per):
        numbers = (part.constant, *(factor for _, factor in part.multiples))
        if any(abs(number) > _MAX_FACTOR or number.denominator > _MAX_FACTOR for number in numbers):
            raise MistakeError(f"the numbers in this sum grow past the limit of {_MAX_FACTOR:,}")
    sign = f" {SIGNS[operator]} "
    step: Working = (sign, *right.working)
    if operator in "+-":
        step = (Addend(right.value, step),)
    return Quantity(value, unit, per, left.label + sign + right.label, (*left.working, *step))


def _add(left: Quantity, right: Quantity, sign: int) -> tuple[Linear, Linear, Unit]:
    unit = left.unit
    if (left.unit, right.unit) == (Unit.TIME, Unit.TIME) and sign < 0:
        unit = Unit.DURATION
    elif (left.unit, right.unit) != (Unit.TIME, Unit.DURATION) and (left.unit != right.unit or unit is Unit.TIME):
        raise MistakeError(f"{UNIT_NAMES[right.unit]} cannot be added to, or taken from, {UNIT_NAMES[left.unit]}")
    if left.per == right.per:
        return left.value + right.value * sign, left.per, unit
    if right.is_fixed:
        return left.value + left.per * (right.value.constant * sign), left.per, unit
    if left.is_fixed:
        return right.per * left.value.constant + right.value * sign, right.per, unit
    raise MistakeError("these two are divided by different things", "Put the sum over one divisor.")


def _multiply(left: Quantity, right: Quantity) -> tuple[Linear, Linear, Unit]:
    if Unit.NUMBER not in (left.unit, right.unit) or Unit.TIME in (left.unit, right.unit):
        raise MistakeError(f"{UNIT_NAMES[left.unit]} cannot be multiplied by {UNIT_NAMES[right.unit]}")
    unit = left.unit if right.unit is Unit.NUMBER else right.unit
    factor, other = (left, right) if left.is_fixed else (right, left)
    if not factor.is_fixed:
        raise MistakeError("two measures cannot be multiplied together", "One side must be a limit or a fixed value.")
    return other.value * factor.value.constant, other.per, unit


def _divide(left: Quantity, right: Quantity) -> tuple[Linear, Linear, Unit]:
    if Unit.TIME in (left.unit, right.unit) or right.unit not in (left.unit, Unit.NUMBER):
        raise MistakeError(f"{UNIT_NAMES[left.unit]} cannot be divided by {UNIT_NAMES[right.unit]}")
    unit = left.unit if right.unit is Unit.NUMBER else Unit.NUMBER
    if right.is_fixed:
        if right.value.constant <= 0:
            raise MistakeError(f"this divides by {format_value(right.value.constant, right.unit)}")
        return left.value * (1 / right.value.constant), left.per, unit
    if left.per.multiples or right.per.multiples:
        raise MistakeError("only one division by a measure is allowed in a figure", "Put the sum over one divisor.")
    return left.value, right.value, unit
