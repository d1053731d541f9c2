"""The type check of a named figure: syntax to a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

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
from rotaproof.language.typecheck.expressions import TYPESET, ExpressionChecker, Word

_NUMBERS = (FigureUnit.NUMBER, FigureUnit.PERCENT)
_KINDS = {FigureUnit.DURATION: "a duration", FigureUnit.MONEY: "money", FigureUnit.TEXT: "text"}

Decided = Criterion | bool  # a condition on limits alone is settled at once


def kind_of(unit: FigureUnit) -> str:
    return _KINDS.get(unit, "a number")


class FormulaChecker(ExpressionChecker):
    """Measures, limits and values mean what they do in a clause about the whole rota."""

    def __init__(self, checker: ExpressionChecker, figures: Mapping[DefinitionPath, Reference]) -> None:
        super().__init__(checker.source, checker.names)
        self.figures = figures

    def table(self, syntax: Syntax) -> Formula:
        *lines, last = (subtrees(line) for line in subtrees(syntax))
        if len(last) > 1:
            hint = "Add a comma, then the value for every other case."
            raise self.source.error(last[1], "the last line of a table has no 'where'", hint)
        for line in lines:
            if len(line) < 2:
                raise self.source.error(line[0], "every line of a table but the last needs a 'where'")
        return self._first_match(syntax, [(value, self.criterion(where)) for value, where in lines], last[0])

    def _first_match(self, at: Syntax, lines: Sequence[tuple[Syntax, Decided]], last: Syntax) -> Formula:
        """A line that the limits rule out is dropped unchecked: with other limits, its units may be others."""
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
        return FirstMatch(self._shared(at, [*(value for value, _ in open_lines), otherwise]), (*open_lines,), otherwise)

    def _figure(self, syntax: Word) -> Formula:
        value = self.anything(syntax)
        if isinstance(value, Decided):
            raise self.source.error(syntax, "this is a condition, where a figure is needed")
        return value

    def criterion(self, syntax: Word) -> Decided:
        value = self.anything(syntax)
        if not isinstance(value, Decided):
            raise self.source.error(syntax, "this is a figure, not a condition", "Compare it with something.")
        return value

    def anything(self, syntax: Word) -> Formula | Decided:
        if isinstance(syntax, Token):
            return self._named(syntax)
        parts = subtrees(syntax)
        match syntax.data:
            case "text":
                return Constant(FigureUnit.TEXT, quoted(syntax))
            case "either" | "both":
                return _connected(syntax.data == "both", [self.criterion(part) for part in parts])
            case "denied":
                return _denied(self.criterion(parts[0]))
            case "relation":
                return self._inequality(syntax)
            case "group" if len(parts) == 1:
                return self.anything(parts[0])
            case "sum" | "product":
                return self._arithmetic(syntax)
        return self._words(syntax)

    def _named(self, word: Token) -> Formula | Decided:
        if key := self.names.figure(word):
            return self.figures[key]
        if term := self._formula(word):
            with term as (checker, text):
                return FormulaChecker(checker, self.figures).anything(text)
        return self._simple(word, self._word(word), word.lower() if word.type == "NAME" else "")

    def _words(self, phrase: Syntax) -> Formula | Decided:
        *leading, last = phrase.children
        opening = " ".join(word.lower() if isinstance(word, Token) else "()" for word in leading)
        if phrase.data == "phrase" and not leading and not self._is_a_measure(last):
            return self.anything(last)
        if not isinstance(last, Token) and opening in ("if", "max", "min", "round", "round up", "round down"):
            return self._called(opening, last)
        if isinstance(last, Token) and f"{opening} {last.lower()}" == "rota complies":
            return Complies()
        found = self._expression(phrase, tree.Whole())
        if isinstance(found, Quantity):
            return self._simple(phrase, found, "")
        assert isinstance(found, tree.Compare)
        slack, nothing = Measured(FigureUnit.NUMBER, found.slack, "", ""), Constant(FigureUnit.NUMBER, Fraction(0))
        return Inequality(slack, ">=", nothing, f"the {self.source.excerpt(phrase).lower()}")

    def _is_a_measure(self, word: Word) -> bool:
        if not isinstance(word, Token) or word.type != "NAME":
            return False
        return not (self.names.figure(word) or self.names.limit(word) or self._formula(word))

    def _simple(self, at: Word, quantity: Quantity, name: str) -> Formula:
        if quantity.unit is Unit.TIME:
            raise self.source.error(at, "a time of day has no meaning for the whole rota")
        unit = FigureUnit.PERCENT if quantity.is_percent else FigureUnit(quantity.unit.value)
        if quantity.is_fixed:
            return Constant(unit, quantity.value.constant, name)
        return Measured(unit, quantity.value, quantity.label, str(quantity.working[-1]))

    def _shared(self, at: Syntax, parts: Sequence[Formula]) -> FigureUnit:
        kinds = list(dict.fromkeys(kind_of(part.unit) for part in parts))
        if len(kinds) > 1:
            raise self.source.error(at, f"this mixes {kinds[0]} with {kinds[1]}", "Give each value its unit: 0h, £0.")
        return FigureUnit.PERCENT if any(part.unit is FigureUnit.PERCENT for part in parts) else parts[0].unit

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
            return Arithmetic(self._shared(syntax, parts), signed)
        if any(sign == "/" and isinstance(part, Constant) and not part.value for sign, part in signed):
            raise self.source.error(syntax, "this divides by 0")
        powers = {
            unit: power
            for unit in (FigureUnit.DURATION, FigureUnit.MONEY)
            if (power := sum(-1 if sign == "/" else 1 for sign, part in signed if part.unit is unit))
        }
        if list(powers.values()) not in ([], [1]):
            hint = "For a rate by the hour, write it like £25 * work / 1h."
            raise self.source.error(syntax, "this comes to neither a duration, money nor a number", hint)
        is_percent = any(part.unit is FigureUnit.PERCENT and sign != "/" for sign, part in signed)
        return Arithmetic(next(iter(powers), _NUMBERS[is_percent]), signed)

    def _called(self, name: str, group: Syntax) -> Formula | Decided:
        if name == "if":
            if len(given := subtrees(group)) != 3:
                raise self.source.error(group, "if takes a condition, then what to use if it holds and if not")
            if isinstance(criterion := self.criterion(given[0]), bool):
                return self.anything(given[1 if criterion else 2])
            return self._first_match(group, [(given[1], criterion)], given[2])
        parts = self._numeric(group)
        if name in ("max", "min"):
            if len(parts) != 2:
                raise self.source.error(group, f"{name} takes two figures")
            return Extreme(self._shared(group, parts), name == "max", tuple(parts))
        if len(parts) == 1 and parts[0].unit is FigureUnit.NUMBER:
            parts.append(Constant(FigureUnit.NUMBER, Fraction(1)))
        if len(parts) != 2:
            raise self.source.error(group, f"{name} takes a figure and a multiple", f"Write {name}(work, 15m).")
        unit = self._shared(group, parts)
        return Rounded(unit, "up" if name == "round up" else "down" if name == "round down" else "", *parts)

    def _inequality(self, syntax: Syntax) -> Decided:
        left, right = sides = [self._figure(side) for side in subtrees(syntax)]
        relation = TYPESET.get(written := str(tokens(syntax, "RELATION")[0]), written)
        if self._shared(syntax, sides) is FigureUnit.TEXT and relation not in ("==", "!="):
            raise self.source.error(syntax, "text can only be compared with == or !=")
        if isinstance(left, Constant) and isinstance(right, Constant):
            return RELATIONS[relation](left.value, right.value)
        for one, other in (sides, sides[::-1]):
            if isinstance(one, Constant) and isinstance(one.value, str) and one.value not in texts_of(other):
                hint = choices(one.value, sorted(texts_of(other)))
                raise self.source.error(syntax, f"this figure is never '{one.value}'", hint)
        return Inequality(left, relation, right)


def _connected(needs_all: bool, parts: list[Decided]) -> Decided:
    if any(part is (not needs_all) for part in parts):
        return not needs_all
    open_parts = tuple(part for part in parts if not isinstance(part, bool))
    return needs_all if not open_parts else open_parts[0] if len(open_parts) == 1 else Connective(needs_all, open_parts)


def _denied(criterion: Decided) -> Decided:
    match criterion:
        case Inequality():
            return replace(criterion, relation=OPPOSITES[criterion.relation])
        case Connective(needs_all, parts):
            return _connected(not needs_all, [_denied(part) for part in parts])
        case Complies(negated):
            return Complies(not negated)
    return not criterion
