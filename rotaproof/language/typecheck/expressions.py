"""Type-checks figures, conditions and phrases, accounting for every name, unit and scope."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import ceil
from typing import Protocol

from lark import Token

from rotaproof.errors import choices
from rotaproof.language import analysis, tree, vocabulary
from rotaproof.language.average_working import Parenthesis, Value
from rotaproof.language.parsing.error_messages import unknown_phrase
from rotaproof.language.parsing.syntax import RuleFile, Syntax, quoted, subtrees, tokens
from rotaproof.language.quantity import (
    ONE,
    UNIT_EXAMPLES,
    UNIT_NAMES,
    MistakeError,
    Quantity,
    combine,
    literal,
    measured,
)
from rotaproof.language.tree import Class, Condition, Linear, Scope, Shown, Stream, Unit
from rotaproof.language.vocabulary import FittedBlocks, PhrasePattern
from rotaproof.rota.times import WEEKDAYS

STREAM_WORDS = {**{str(stream): stream for stream in tree.ITEM_STREAMS if " " not in stream}, "shifts": Stream.SHIFT}
_WEEKDAY_WORDS = [day.lower() for day in WEEKDAYS]
_GAP_UNITS = {"DURATION": Unit.DURATION, "NUMBER": Unit.NUMBER, "TIME": Unit.TIME}
_ANY_WORD = {*_GAP_UNITS, "TIMES", "SUM"}
_RELATIONS = {"<=": (True, False), "<": (True, True), ">=": (False, False), ">": (False, True)}
TYPESET = {"\N{EN DASH}": "-", "\N{MINUS SIGN}": "-", "\N{MULTIPLICATION SIGN}": "*", "\N{DIVISION SIGN}": "/"}
TYPESET |= {"≤": "<=", "≥": ">=", "≠": "!="}

Word = Token | Syntax


class Names(Protocol):
    """The limits and terms that one rule file can see."""

    def limit(self, name: Token) -> Quantity | None:
        """Return the value of the limit that has this name, if there is one."""

    def limit_title(self, name: Token) -> str:
        """Return what to call a limit in a sum: its title without any advice, or else its name."""

    def term(self, name: Token) -> Class | None:
        """Return the kind of shift that has this name, if there is one."""

    def formula(self, name: Token) -> AbstractContextManager[tuple["ExpressionChecker", Syntax]] | None:
        """Open a term that names a scope, a figure or a condition, giving the checker for its file and its text."""

    def figure(self, name: Token) -> tuple[str, ...] | None:
        """Return the path of the figure that has this name, if there is one."""

    def limit_names(self) -> list[str]:
        """List the names of the limits, for an error to offer."""

    def figure_names(self) -> list[str]:
        """List the names of the figures, for an error to offer."""

    def term_names(self) -> list[str]:
        """List the names of the terms, for an error to offer."""

    def fill(self, text: str, at: Syntax) -> str:
        """Replace each {limit} in a text with its value, so that the wording follows the limit in force."""


class ExpressionChecker:
    """Checks the expressions of one rule file. Where a method takes a scope, None allows only fixed values."""

    def __init__(self, source: RuleFile, names: Names) -> None:
        self.source = source
        self.names = names
        self.in_period = False  # measures stop where the period does

    def fixed_value(self, syntax: Word) -> Quantity:
        """Return the value of an expression that uses only limits and literals."""
        return self._quantity(syntax, None)

    def is_true(self, syntax: Syntax) -> bool:
        """Check whether a condition on limits alone holds. Raise an error if it depends on the rota."""
        truth = _truth(self._condition(syntax, tree.Whole()))
        if truth is None:
            raise self.source.error(syntax, "only limits and fixed values can be compared here")
        return truth

    def _scope(self, phrase: Syntax) -> Scope | FittedBlocks:
        if len(phrase.children) == 1 and (formula := self._formula(phrase.children[0])):
            with formula as (checker, text):
                return checker._scope(text)
        scope = self._match(phrase, vocabulary.SCOPES, None)
        if not isinstance(scope, Scope | FittedBlocks):
            raise unknown_phrase(self.source, phrase, vocabulary.SCOPES, "kind of shift or period", self._class_names())
        return scope

    def _formula(self, word: Word) -> AbstractContextManager[tuple["ExpressionChecker", Syntax]] | None:
        """Open the term that a word names, unless it is a limit, a kind of shift or no name at all."""
        if isinstance(word, Token) and word.type == "NAME" and not self.names.limit(word):
            return self.names.formula(word)
        return None

    @contextmanager
    def _mistakes_placed_at(self, place: Word) -> Iterator[None]:
        """Turn any `MistakeError` into an `InputError` that underlines this place."""
        try:
            yield
        except MistakeError as mistake:
            raise self.source.error(place, mistake.cause, mistake.hint) from None

    def _condition(self, syntax: Syntax, scope: Scope) -> Condition:
        value = self._expression(syntax, scope)
        if isinstance(value, Quantity):
            example = UNIT_EXAMPLES[value.unit].partition(",")[0]
            raise self.source.error(syntax, "this is a figure, not a condition", f"Compare it: ... <= {example}")
        return value

    def _quantity(self, syntax: Word, scope: Scope | None) -> Quantity:
        value = self._expression(syntax, scope)
        if not isinstance(value, Quantity):
            raise self.source.error(syntax, "this is a condition, where a figure is needed")
        return value

    def _expression(self, syntax: Word, scope: Scope | None) -> Quantity | Condition:
        if formula := self._formula(syntax):
            with formula as (checker, text):
                checker.in_period = self.in_period
                return checker._expression(text, scope)
        if isinstance(syntax, Token):
            return self._word(syntax)
        parts = subtrees(syntax)
        if syntax.data == "text":
            raise self.source.error(syntax, "text in quotes is not expected here", "Write a value without quotes.")
        if syntax.data in ("either", "both", "denied", "relation"):
            if scope is None:
                raise self.source.error(syntax, "a fixed value is needed here")
            if syntax.data == "relation":
                return self._relation(syntax, scope)
            conditions = [self._condition(part, scope) for part in parts]
            if syntax.data == "denied":
                return tree.negation(conditions[0])
            if syntax.data == "either":
                return tree.any_of(conditions)
            return tree.all_of(conditions)
        if syntax.data == "phrase":
            return self._phrase(syntax, scope)
        if syntax.data == "group":
            if len(parts) > 1:
                raise self.source.error(syntax, "a list in brackets belongs after max or min")
            inner = self._expression(parts[0], scope)
            if isinstance(inner, Quantity) and parts[0].data != "phrase":
                return replace(inner, label=f"({inner.label})", working=(Parenthesis(inner.working),))
            return inner
        total = self._quantity(parts[0], scope)
        for operator, part in zip(tokens(syntax, "PLUS_OR_MINUS", "TIMES_OR_OVER"), parts[1:], strict=True):
            operand = self._quantity(part, scope)
            with self._mistakes_placed_at(syntax):
                total = combine(total, TYPESET.get(operator, operator), operand)
        return total

    def _word(self, word: Token) -> Quantity:
        if word.type != "NAME":
            with self._mistakes_placed_at(word):
                return literal(word)
        limit = self.names.limit(word)
        if limit is None:
            raise self.source.error(word, f"unknown limit '{word}'", choices(word, self.names.limit_names()))
        return limit

    def _relation(self, syntax: Syntax, scope: Scope) -> Condition:
        sides = subtrees(syntax)
        figure, limit = (self._quantity(side, scope) for side in sides)
        if figure.unit is not limit.unit:
            cause = f"{UNIT_NAMES[figure.unit]} cannot be compared with {UNIT_NAMES[limit.unit]}"
            raise self.source.error(sides[1], cause, f"Write a value such as {UNIT_EXAMPLES[figure.unit]}.")
        flipped = figure.is_fixed and not limit.is_fixed
        if flipped:
            figure, limit = limit, figure
        if limit.per.multiples or (figure.per.multiples and not limit.is_fixed):
            raise self.source.error(syntax, "an average can only be compared with a limit or a fixed value")
        wording = self.names.fill(quoted(syntax), syntax) or vocabulary.wording(figure.label, scope)
        if "{}" not in wording:
            raise self.source.error(tokens(syntax, "STRING")[0], "this wording has no {} to show where the figure goes")
        working = figure.working if figure.per.multiples else ()
        if len(working) == 1 and isinstance(working[0], Parenthesis):
            working = working[0].working

        def compared(relation: str) -> Condition:
            at_most, strict = _RELATIONS[relation]
            shown = Shown(
                figure.value, figure.per, limit.value, figure.unit, at_most != flipped, strict, wording, working
            )
            compare = tree.comparison(shown)
            used = list(analysis.measures(compare))
            rests = (each.measure if isinstance(each, tree.InPeriod) else each for each in used)
            if (
                any(isinstance(each, tree.Rest) for each in rests)
                and [m for m, _ in compare.slack.multiples] != used[:1]
            ):
                raise self.source.error(syntax, "a longest rest can only be compared with a limit or a fixed value")
            return compare

        relation = relation_in(syntax)
        if relation in _RELATIONS:
            return compared(relation)
        equal = tree.all_of((compared("<="), compared(">=")))
        return equal if relation == "==" else tree.negation(equal)

    def _phrase(self, phrase: Syntax, scope: Scope | None) -> Quantity | Condition:
        words = phrase.children
        first, last = words[0], words[-1]
        if len(words) == 1 and self._formula(first):
            return self._expression(first, scope)
        if len(words) == 1 and not (isinstance(first, Token) and first.type == "NAME" and not self.names.limit(first)):
            return self._expression(first, scope)
        opening = " ".join(word.lower() for word in words[:-1] if isinstance(word, Token))
        if not isinstance(last, Token) and opening in ("max", "min", "round up", "round down"):
            return self._function(opening, last, scope)
        if not isinstance(last, Token) and opening == "if":
            return self._if_expression(last, scope)
        if len(words) == 2 and opening == "is" and isinstance(last, Token):
            return self._membership(last, scope)
        if words == [first] and isinstance(first, Token) and first.lower() == "count" and isinstance(scope, tree.Run):
            return vocabulary.run_size(scope)
        found = self._match(phrase, vocabulary.MEASURES, scope) if scope else None
        if not isinstance(found, Quantity | Condition):
            if words == [first] and isinstance(first, Token) and self.names.figure(first):
                hint = "Rules, kinds of shift and totals can share a term instead."
                raise self.source.error(first, f"'{first}' is a figure, which only another figure can use", hint)
            offered = vocabulary.MEASURES if scope else ()
            names = self.names.limit_names() + self.names.figure_names()
            raise unknown_phrase(self.source, phrase, offered, "measure or limit", names)
        if isinstance(found, Quantity):
            return self._adapted_to_scope(found, scope)
        return found

    def _adapted_to_scope(self, measure: Quantity, scope: Scope | None) -> Quantity:
        """Cut a measure off at the period's end if need be, or fill in a window's known length."""

        def placed(each: tree.Measure) -> Linear:
            if self.in_period:
                return Linear.of(each if isinstance(each, tree.RotaLength | tree.InPeriod) else tree.InPeriod(each))
            if isinstance(each, tree.CalendarLength) and isinstance(scope, tree.Window | tree.Block):
                return Linear.number(analysis.scope_length(scope))
            return Linear.of(each)

        value = sum((placed(each) * factor for each, factor in measure.value.multiples), Linear())
        return replace(measure, value=value, working=(Value(value, measure.unit), *measure.working[1:]))

    def _if_expression(self, group: Syntax, scope: Scope | None) -> Quantity | Condition:
        parts = subtrees(group)
        if len(parts) != 3:
            raise self.source.error(group, "if takes a condition on limits, then what to use if it holds and if not")
        then, otherwise = (self._expression(part, scope) for part in parts[1:])
        return then if self.is_true(parts[0]) else otherwise

    def _function(self, name: str, group: Syntax, scope: Scope | None) -> Quantity:
        values = [self._quantity(part, scope) for part in subtrees(group)]
        first = values[0]
        if any(value.per != ONE or value.unit is not first.unit for value in values):
            raise self.source.error(group, f"{name} takes figures of one kind, and no averages")
        sign = 1 if name in ("max", "round up") else -1
        if name.startswith("round"):
            if len(values) != 1 or first.unit is not Unit.NUMBER:
                raise self.source.error(group, f"{name} takes one number")
            scale = first.value.denominator
            result = Linear.of(tree.RoundedUp(first.value * scale * sign, scale)) * sign
            if first.is_fixed:
                result = Linear.number(ceil(first.value.constant * sign) * sign)
        else:
            if len(values) != 2:
                raise self.source.error(group, f"{name} takes two figures")
            result = tree.larger(first.value * sign, values[1].value * sign) * sign
        return measured(result, first.unit, f"{name}({', '.join(value.label for value in values)})")

    def _membership(self, name: Token, scope: Scope | None) -> Condition:
        items = self._class(name)
        if not isinstance(scope, tree.Each) or scope.items.stream is not items.stream:
            raise self.source.error(
                name, f"'is {name}' can only be used for a single {tree.all_items(items.stream).noun}"
            )
        return items.where

    def _class_names(self) -> list[str]:
        return [*STREAM_WORDS, *self.names.term_names()]

    def _class(self, name: Token) -> Class:
        stream = STREAM_WORDS.get(name.lower())
        items = tree.all_items(stream) if stream else self.names.term(name)
        if items is None:
            raise self.source.error(name, f"unknown kind of shift '{name}'", choices(name, self._class_names()))
        return items

    def _match(self, phrase: Syntax, phrases: tuple[PhrasePattern, ...], scope: Scope | None) -> object:
        """Return what a phrase means, or None if it fits no pattern."""
        words = phrase.children
        fitting = [each for each in _of_length(phrases, len(words)) if fits(each.words, words)]
        usable = next((each for each in fitting if isinstance(scope, each.scopes)), None)
        if fitting and not usable and scope:
            cause = f"'{self.source.excerpt(phrase)}' has no meaning for {vocabulary.subject(scope)}"
            offered = dict.fromkeys(each.pattern for each in phrases if isinstance(scope, each.scopes))
            raise self.source.error(phrase, cause, f"Here you can use: {', '.join(offered)}.")
        if not usable:
            return None
        values: list[object] = []
        for gap, word in zip(usable.words, words, strict=True):
            if gap == "SUM":  # of each item of the class before it
                assert isinstance(values[-1], Class)
                in_full = ExpressionChecker(self.source, self.names)
                values.append(in_full._quantity(word, tree.Each(values[-1])))
            elif gap.isupper():
                values.append(self._times(word) if gap == "TIMES" else self._gap(gap, word))
        with self._mistakes_placed_at(phrase):
            return usable.build(*values)

    def _times(self, word: Word) -> tree.Times:
        if formula := self._formula(word):
            with formula as (checker, text):
                return checker._times(text)
        if not isinstance(word, Token):
            if len(word.children) == 1:
                return self._times(word.children[0])
            if word.data == "phrase" and isinstance(times := self._match(word, vocabulary.TIMES, None), tree.Times):
                return times
        hint = "Write (21:00 to 07:00), (Friday 19:00 to Monday 07:00), or the name of a term that is one of these."
        raise self.source.error(word, "times of the day or of the week are needed here", hint)

    def _gap(self, gap: str, word: Word) -> Class | int:
        """Return the value of the word that fills one gap of a pattern."""
        if isinstance(word, Token) and gap == "CLASS":
            return self._class(word)
        if isinstance(word, Token) and gap == "WEEKDAY":
            return _WEEKDAY_WORDS.index(word.lower())
        quantity, unit = self._quantity(word, None), _GAP_UNITS[gap]
        value: Fraction = quantity.value.constant
        least = 0 if unit is Unit.TIME else 1
        if quantity.unit is not unit or value.denominator != 1 or value < least:
            cause = f"{UNIT_NAMES[unit]}, whole and above zero, is needed here, not {quantity.label}"
            raise self.source.error(word, cause, f"Write a value such as {UNIT_EXAMPLES[unit]}.")
        return int(value)


def relation_in(comparison: Syntax) -> str:
    """Return the sign of a comparison in its plain form, such as '<=' where the file has '≤'."""
    written = str(tokens(comparison, "RELATION")[0])
    return TYPESET.get(written, written)


def _truth(condition: Condition) -> bool | None:
    """Return whether a condition holds, or None if that depends on the rota."""
    if isinstance(condition, tree.Compare):
        if condition.slack.multiples:
            return None
        return condition.slack.constant >= 0
    parts = [_truth(part) for part in condition.of]
    if None in parts:
        return None
    if isinstance(condition, tree.All):
        return all(parts)
    return any(parts)


@cache
def _of_length(phrases: tuple[PhrasePattern, ...], words: int) -> list[PhrasePattern]:
    """Return the phrases that have this many words."""
    return [each for each in phrases if len(each.words) == words]


def fits(pattern: list[str], words: list[Word]) -> bool:
    """Check whether some words have the shape of a pattern. The values in its gaps are checked later."""
    return len(pattern) == len(words) and all(map(_fills, pattern, words))


def _fills(gap: str, word: Word) -> bool:
    if gap in _ANY_WORD:
        return True
    if not isinstance(word, Token) or word.type != "NAME":
        return False
    if gap == "WEEKDAY":
        return word.lower() in _WEEKDAY_WORDS
    return gap == "CLASS" or word.lower() == gap
