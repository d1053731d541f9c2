"""Type-checks clauses and terms, turning their syntax into the nodes of `tree`."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from lark import Token

from rotaproof.errors import InputError
from rotaproof.language import analysis, tree, vocabulary
from rotaproof.language.parsing.error_messages import unknown_phrase
from rotaproof.language.parsing.syntax import Syntax, subtrees
from rotaproof.language.tree import Class, Clause, Condition, Linear, Scope, Stream
from rotaproof.language.typecheck.expressions import ExpressionChecker, fits
from rotaproof.language.vocabulary import FittedBlocks, PhrasePattern

MAX_NODES = 5_000


def names_a_class(phrase: Syntax) -> bool:
    """Check whether a term is a kind of shift, and not a scope, some times, a figure or a condition."""
    scopes = [each for each in vocabulary.SCOPES if " " in each.pattern]
    return not (is_value(phrase) or _is_one_of(phrase, (*scopes, *vocabulary.TIMES)))


def _is_one_of(phrase: Syntax, phrases: Iterable[PhrasePattern]) -> bool:
    return any(fits(each.words, phrase.children) for each in phrases)


def is_value(phrase: Syntax) -> bool:
    """Check whether a phrase is a single literal or an expression in brackets."""
    only = phrase.children[0]
    return len(phrase.children) == 1 and not (isinstance(only, Token) and only.type == "NAME")


def _from_to(value: Linear, least: int, most: int) -> Condition:
    return tree.all_of(map(tree.not_negative, (value - Linear.number(least), Linear.number(most) - value)))


class Checker(ExpressionChecker):
    """Checks the clauses and terms of one rule file."""

    def clauses(self, syntax: Syntax) -> Iterator[Clause]:
        """Yield the clauses for one line of a rule. A line whose scope depends on the rota's length gives several."""
        as_worked = bool(subtrees(syntax, "as_worked"))
        head, *conditions = (part for part in subtrees(syntax) if part.data != "as_worked")
        return (replace(clause, as_worked=as_worked) for clause in self._clauses(head, conditions))

    def _clauses(self, head: Syntax, conditions: list[Syntax]) -> Iterator[Clause]:
        scope = tree.Whole() if head.data == "whole" else self._scope(subtrees(head)[0])
        if not subtrees(head, "or_whole"):
            if isinstance(scope, FittedBlocks):
                yield from self._fitted(scope, conditions)
            else:
                yield self._clause(scope, conditions, tree.ALWAYS)
            return
        if not isinstance(scope, tree.Rolling | tree.Window | tree.Block):
            raise self.source.error(head, "only a window or a block can be followed by 'or whole rota if shorter'")
        long_enough = tree.not_negative(Linear.of(tree.RotaLength()) - Linear.number(analysis.scope_length(scope)))
        yield self._clause(scope, conditions, long_enough)
        yield self._clause(tree.Whole(), conditions, tree.negation(long_enough))

    def _fitted(self, fitted: FittedBlocks, conditions: list[Syntax]) -> Iterator[Clause]:
        """Yield three clauses: for full blocks, for a rota that is one block, and for a last block cut short."""
        one_block = _from_to(Linear.of(tree.RotaLength()), fitted.least, fitted.most)
        cut_short = _from_to(vocabulary.IN_PERIOD, fitted.least, analysis.scope_length(fitted.block) - 1)
        several = tree.negation(one_block)
        yield self._clause(fitted.block, conditions, tree.all_of((several, tree.negation(cut_short))))
        yield self._clause(tree.Whole(), conditions, one_block)
        self.in_period = True
        last = self._clause(fitted.block, conditions, tree.all_of((several, cut_short)))
        self.in_period = False
        yield last

    def formula(self, phrase: Syntax) -> None:
        """Raise an error unless a term's scope, times, figure or condition has a meaning somewhere."""
        if not is_value(phrase):
            if _is_one_of(phrase, vocabulary.TIMES):
                self._times(phrase)
            else:
                self._scope(phrase)
            return
        shifts = tree.all_items(Stream.SHIFT)
        for scope in (tree.Each(shifts), tree.Run(shifts), tree.Block(1, False)):
            with suppress(InputError):
                self._expression(phrase, scope)
                return
        self._expression(phrase, tree.Whole())

    def definition(self, syntax: Syntax, noun: str) -> Class:
        """Return the kind of shift that a term defines. Messages will call it `noun`."""
        base, *conditions = subtrees(syntax)
        items = self._match(base, vocabulary.CLASSES, None)
        if not isinstance(items, Class):
            raise unknown_phrase(self.source, base, vocabulary.CLASSES, "kind of shift", self._class_names())
        where = [self._condition(condition, tree.Each(items)) for condition in conditions]
        return self._within_size_limit(
            syntax, Class(items.stream, tree.all_of((items.where, *where)), items.day_offset, noun)
        )

    def _within_size_limit(self, at: Syntax, items: Class) -> Class:
        if len(list(islice(items.walk(), MAX_NODES + 1))) > MAX_NODES:
            raise self.source.error(at, f"with the terms that it uses, this has more than {MAX_NODES:,} parts")
        return items

    def _clause(self, scope: Scope, conditions: list[Syntax], applies: Condition) -> Clause:
        *filters, body = (self._condition(condition, scope) for condition in conditions)
        clause = Clause(scope, tree.all_of((applies, *filters)), body)
        if isinstance(scope, tree.Rolling):
            self._check_rolling(clause, conditions)
        return clause

    def _check_rolling(self, clause: Clause, conditions: list[Syntax]) -> None:
        """Refuse a rolling window whose clause cannot be checked exactly by trying finitely many starts."""
        hint = "Use windows 'from midnight' instead, or give each comparison a line of its own."
        if any(not isinstance(measure, tree.RotaLength) for measure in analysis.measures(clause.where)):
            raise self.source.error(conditions[0], "a rolling window cannot be checked exactly with 'where'", hint)
        for part in tree.conjuncts(clause.body):
            if not isinstance(part, tree.Compare):
                raise self.source.error(conditions[-1], "a rolling window cannot be checked exactly with 'or'", hint)
            for measure, _ in part.slack.multiples:
                inner = analysis.measures_in(Linear.of(measure))
                if not isinstance(measure, tree.Amount) and any(isinstance(each, tree.Amount) for each in inner):
                    cause = "a rolling window cannot be checked exactly with hours in this divisor, max or rounding"
                    raise self.source.error(conditions[-1], cause, hint)
