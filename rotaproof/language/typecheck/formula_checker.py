"""Type-checks a named figure, turning its syntax into a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from lark import Token

from rotaproof.errors import choices
from rotaproof.language import tree
from rotaproof.language.formulas import (
    OPPOSITES,
    RELATIONS,
    Arithmetic,
    Complies,
    Connective,
    Constant,
    Criterion,
    Extreme,
    FigureUnit,
    FirstMatch,
    Formula,
    Inequality,
    Measured,
    Reference,
    Rounded,
    texts_of,
)
from rotaproof.language.parsing.definitions import DefinitionPath
from rotaproof.language.parsing.syntax import Syntax, quoted, subtrees, tokens
from rotaproof.language.quantity import Quantity
from rotaproof.language.tree import Unit
from rotaproof.language.typecheck.expressions import TYPESET, ExpressionChecker, Word, relation_in

_ROUNDINGS: dict[str, Literal["up", "down", ""]] = {"round up": "up", "round down": "down", "round": ""}
_KINDS = {FigureUnit.DURATION: "a duration", FigureUnit.MONEY: "money", FigureUnit.TEXT: "text"}

Decided = Criterion | bool  # a condition on limits alone is settled at once


def kind_of(unit: FigureUnit) -> str:
    """Name the kind of value that has this unit, for an error. A percentage counts as a number."""
    return _KINDS.get(unit, "a number")


class FormulaChecker(ExpressionChecker):
    """Checks the text of figures. Measures, limits and values mean what they do in a clause on the whole rota."""

    def __init__(self, checker: ExpressionChecker, figures: Mapping[DefinitionPath, Reference]) -> None:
        super().__init__(checker.source, checker.names)
        self.figures = figures

    def table(self, syntax: Syntax) -> Formula:
        """Return the formula for a figure's lines, each of which but the last has a `where`."""
        *lines, last = (subtrees(line) for line in subtrees(syntax))
        if len(last) > 1:
            hint = "Add a comma, then the value for every other case."
            raise self.source.error(last[1], "the last line of a table has no 'where'", hint)
        for line in lines:
            if len(line) < 2:
                raise self.source.error(line[0], "every line of a table but the last needs a 'where'")
        return self._first_match(syntax, [(value, self.criterion(where)) for value, where in lines], last[0])

    def _first_match(self, at: Syntax, lines: Sequence[tuple[Syntax, Decided]], last: Syntax) -> Formula:
        """Build a table.

        A line that the limits rule out is dropped unchecked, since its units may be right only under other limits.
        """
        open_lines = []
        for value, criterion in lines:
            if criterion is True:
                last = value
                break
            if criterion is not False:
                open_lines.append((self._figure(value), criterion))
        otherwise = self._figure(last)
        if not open_lines:
            return otherwise
        return FirstMatch(
            self._common_unit(at, [*(value for value, _ in open_lines), otherwise]), (*open_lines,), otherwise
        )

    def _figure(self, syntax: Word) -> Formula:
        value = self.expression(syntax)
        if isinstance(value, Decided):
            raise self.source.error(syntax, "this is a condition, where a figure is needed")
        return value

    def criterion(self, syntax: Word) -> Decided:
        """Return the condition that some syntax states, or True or False if the limits alone decide it."""
        value = self.expression(syntax)
        if not isinstance(value, Decided):
            raise self.source.error(syntax, "this is a figure, not a condition", "Compare it with something.")
        return value

    def expression(self, syntax: Word) -> Formula | Decided:
        """Return the formula or the condition that some syntax states."""
        if isinstance(syntax, Token):
            return self._named(syntax)
        parts = subtrees(syntax)
        match syntax.data:
            case "text":
                return Constant(FigureUnit.TEXT, quoted(syntax))
            case "either" | "both":
                return _connected(syntax.data == "both", [self.criterion(part) for part in parts])
            case "denied":
                return _negated(self.criterion(parts[0]))
            case "relation":
                return self._inequality(syntax)
            case "group" if len(parts) == 1:
                return self.expression(parts[0])
            case "sum" | "product":
                return self._arithmetic(syntax)
        return self._words(syntax)

    def _named(self, word: Token) -> Formula | Decided:
        if key := self.names.figure(word):
            return self.figures[key]
        if term := self._formula(word):
            with term as (checker, text):
                return FormulaChecker(checker, self.figures).expression(text)
        formula = self._as_formula(word, self._word(word))
        if word.type == "NAME" and isinstance(formula, Constant):
            return replace(formula, name=word.lower(), title=self.names.limit_title(word))
        return formula

    def _words(self, phrase: Syntax) -> Formula | Decided:
        *leading, last = phrase.children
        opening = " ".join(word.lower() if isinstance(word, Token) else "()" for word in leading)
        if phrase.data == "phrase" and not leading and not self._is_a_measure(last):
            return self.expression(last)
        if not isinstance(last, Token) and opening in ("if", "max", "min", "round", "round up", "round down"):
            return self._function_call(opening, last)
        if isinstance(last, Token) and f"{opening} {last.lower()}" == "rota complies":
            return Complies()
        found = self._expression(phrase, tree.Whole())
        if isinstance(found, Quantity):
            return self._as_formula(phrase, found)
        assert isinstance(found, tree.Compare)
        slack, nothing = Measured(FigureUnit.NUMBER, found.slack, "", ""), Constant(FigureUnit.NUMBER, Fraction(0))
        return Inequality(slack, ">=", nothing, f"the {self.source.excerpt(phrase).lower()}")

    def _is_a_measure(self, word: Word) -> bool:
        if not isinstance(word, Token) or word.type != "NAME":
            return False
        return not (self.names.figure(word) or self.names.limit(word) or self._formula(word))

    def _as_formula(self, at: Word, quantity: Quantity) -> Formula:
        if quantity.unit is Unit.TIME:
            raise self.source.error(at, "a time of day has no meaning for the whole rota")
        unit = FigureUnit.PERCENT if quantity.is_percent else FigureUnit(quantity.unit.value)
        if quantity.is_fixed:
            return Constant(unit, quantity.value.constant)
        return Measured(unit, quantity.value, quantity.label, str(quantity.working[-1]))

    def _common_unit(self, at: Syntax, parts: Sequence[Formula]) -> FigureUnit:
        """Return the unit that the parts share, or raise an error if they are of different kinds."""
        kinds = list(dict.fromkeys(kind_of(part.unit) for part in parts))
        if len(kinds) > 1:
            raise self.source.error(at, f"this mixes {kinds[0]} with {kinds[1]}", "Give each value its unit: 0h, £0.")
        if any(part.unit is FigureUnit.PERCENT for part in parts):
            return FigureUnit.PERCENT
        return parts[0].unit

    def _numeric(self, syntax: Syntax) -> list[Formula]:
        parts = [self._figure(part) for part in subtrees(syntax)]
        if any(part.unit is FigureUnit.TEXT for part in parts):
            raise self.source.error(syntax, "text cannot be used in a sum")
        return parts

    def _arithmetic(self, syntax: Syntax) -> Formula:
        signs = ["+", *(TYPESET.get(sign, str(sign)) for sign in tokens(syntax, "PLUS_OR_MINUS", "TIMES_OR_OVER"))]
        parts = self._numeric(syntax)
        signed = tuple(zip(signs, parts, strict=True))
        if syntax.data == "sum":
            return Arithmetic(self._common_unit(syntax, parts), signed)
        if any(sign == "/" and isinstance(part, Constant) and not part.value for sign, part in signed):
            raise self.source.error(syntax, "this divides by 0")
        multiplied = [part.unit for sign, part in signed if sign != "/"]
        divided = [part.unit for sign, part in signed if sign == "/"]
        powers = {}  # of the units that do not cancel out
        for unit in (FigureUnit.DURATION, FigureUnit.MONEY):
            if power := multiplied.count(unit) - divided.count(unit):
                powers[unit] = power
        if list(powers.values()) not in ([], [1]):
            hint = "For a rate by the hour, write it like £25 * work / 1h."
            raise self.source.error(syntax, "this comes to neither a duration, money nor a number", hint)
        if powers:
            return Arithmetic(next(iter(powers)), signed)
        return Arithmetic(FigureUnit.PERCENT if FigureUnit.PERCENT in multiplied else FigureUnit.NUMBER, signed)

    def _function_call(self, name: str, group: Syntax) -> Formula | Decided:
        if name == "if":
            given = subtrees(group)
            if len(given) != 3:
                raise self.source.error(group, "if takes a condition, then what to use if it holds and if not")
            condition, then, otherwise = given
            criterion = self.criterion(condition)
            if isinstance(criterion, bool):
                return self.expression(then if criterion else otherwise)
            return self._first_match(group, [(then, criterion)], otherwise)
        parts = self._numeric(group)
        if name in ("max", "min"):
            if len(parts) != 2:
                raise self.source.error(group, f"{name} takes two figures")
            return Extreme(self._common_unit(group, parts), name == "max", tuple(parts))
        if len(parts) == 1 and parts[0].unit is FigureUnit.NUMBER:
            parts.append(Constant(FigureUnit.NUMBER, Fraction(1)))
        if len(parts) != 2:
            raise self.source.error(group, f"{name} takes a figure and a multiple", f"Write {name}(work, 15m).")
        unit = self._common_unit(group, parts)
        return Rounded(unit, _ROUNDINGS[name], *parts)

    def _inequality(self, syntax: Syntax) -> Decided:
        left, right = sides = [self._figure(side) for side in subtrees(syntax)]
        relation = relation_in(syntax)
        if self._common_unit(syntax, sides) is FigureUnit.TEXT and relation not in ("==", "!="):
            raise self.source.error(syntax, "text can only be compared with == or !=")
        if isinstance(left, Constant) and isinstance(right, Constant):
            return RELATIONS[relation](left.value, right.value)
        for one, other in (sides, sides[::-1]):
            if isinstance(one, Constant) and isinstance(one.value, str) and one.value not in texts_of(other):
                hint = choices(one.value, sorted(texts_of(other)))
                raise self.source.error(syntax, f"this figure is never '{one.value}'", hint)
        return Inequality(left, relation, right)


def _connected(needs_all: bool, parts: list[Decided]) -> Decided:
    """Join conditions with `and` or `or`, working out any that are already known to be true or false."""
    if any(part is (not needs_all) for part in parts):
        return not needs_all
    open_parts = tuple(part for part in parts if not isinstance(part, bool))
    if not open_parts:
        return needs_all
    if len(open_parts) == 1:
        return open_parts[0]
    return Connective(needs_all, open_parts)


def _negated(criterion: Decided) -> Decided:
    match criterion:
        case Inequality():
            return replace(criterion, relation=OPPOSITES[criterion.relation])
        case Connective(needs_all, parts):
            return _connected(not needs_all, [_negated(part) for part in parts])
        case Complies(negated):
            return Complies(not negated)
    return not criterion
