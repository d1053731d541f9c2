"""Writes formulas as SMT-LIB.

A user's text appears only in a comment or cut down to a name, so it cannot change a query.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from math import inf
from typing import NamedTuple

from rotaproof.solver.expressions import Bool, Expression, Formula, Operation, Sum, Summand, new_operations

_MAX_WEIGHT = 2**30  # Z3 holds the weights of a pseudo-Boolean constraint in machine words


class Printer:
    """Turns formulas into SMT-LIB commands, defining each operation once so that later commands can refer to it.

    `standard` leaves out Z3's own operators. With `macros`, formulas are named by macros, and otherwise by constants.
    Z3's SAT engine is faster with the first, and its arithmetic engine with the second.
    """

    def __init__(self, *, standard: bool, macros: bool) -> None:
        self.standard = standard
        self.macros = macros
        self.variables: list[Operation] = []
        self.arithmetic = False
        self._seen: set[Operation] = set()

    def definitions(self, expressions: Iterable[Expression]) -> list[str]:
        """Return commands that define whatever the expressions use and that has not been defined yet."""
        operations = new_operations(expressions, self._seen, conditions=True)
        self._seen.update(operations)
        lines = [line for operation in operations for line in self._define(operation)]
        conditions = [
            operation.condition
            for operation in operations
            if isinstance(operation, Summand) and operation.condition is not True
        ]
        return [*lines, *(f"(assert {text(condition)})" for condition in conditions)]

    def assertions(self, formulas: Sequence[Bool]) -> list[str]:
        """Return commands that assert the formulas, after any definitions that they need."""
        return [*self.definitions(formulas), *(f"(assert {text(each)})" for each in formulas if each is not True)]

    def _define(self, operation: Operation) -> list[str]:
        name = _name(operation)
        if operation.op in ("not", "bit"):
            return []
        if isinstance(operation, Formula):
            if operation.op == "var":
                self.variables.append(operation)
                return [f"(declare-const {name} Bool)"]
            if operation.op == "ge":
                body = self._comparison(operation.args[0])
            else:
                body = _call(operation.op, *map(text, operation.args))
            if self.macros:
                return [f"(define-fun {name} () Bool {body})"]
            return [f"(declare-const {name} Bool) (assert (= {name} {body}))"]
        self.arithmetic = True
        args = [text(arg) for arg in operation.args]
        if operation.op in ("ite", "case"):
            return [f"(define-fun {name} () Int {_call('ite', *args)})"]
        if operation.op == "var":
            self.variables.append(operation)
            facts = []
        elif operation.op == "div":
            facts = [f"(<= (* {args[1]} {name}) {args[0]})", f"(< {args[0]} (+ (* {args[1]} {name}) {args[1]}))"]
        else:
            facts = [*(f"(>= {name} {arg})" for arg in args), _call("or", *(f"(<= {name} {arg})" for arg in args))]
        for op, bound in ((">=", operation.low), ("<=", operation.high)):
            if abs(bound) != inf:
                facts.append(f"({op} {name} {text(int(bound))})")
        return [f"(declare-const {name} Int)", *(f"(assert {fact})" for fact in facts)]

    def _comparison(self, slack: Expression) -> str:
        assert isinstance(slack, Sum)
        weights = slack.parts.values()
        if not self.standard and all(summand.op == "bit" for summand in slack.parts) and sum(weights) < _MAX_WEIGHT:
            bits = " ".join([text(summand.args[0]) for summand in slack.parts])
            if max(weights) == 1:
                return f"((_ at-least {-slack.constant}) {bits})"
            return f"((_ pbge {-slack.constant} {' '.join(map(str, weights))}) {bits})"
        self.arithmetic = True
        return f"(>= {text(Sum(slack.parts, 0))} {text(-slack.constant)})"


def _name(operation: Operation) -> str:
    if operation.op == "not":
        return f"(not {text(operation.args[0])})"
    if operation.op == "bit":
        return f"(ite {text(operation.args[0])} 1 0)"
    return operation.name or f"t{operation.id}"


def _call(op: str, *args: str) -> str:
    return f"({op} {' '.join(args)})"


def text(expression: Expression | Summand) -> str:
    """Return an expression as an SMT-LIB term, which refers to operations by the names that a Printer defines."""
    if isinstance(expression, Formula | Summand):
        return _name(expression)
    if isinstance(expression, bool):
        return "true" if expression else "false"
    if isinstance(expression, int):
        return str(expression) if expression >= 0 else f"(- {-expression})"
    parts = [_product(summand, factor) for summand, factor in expression.parts.items()]
    if expression.constant:
        parts.append(text(expression.constant))
    return parts[0] if len(parts) == 1 else _call("+", *parts)


def _product(summand: Summand, factor: int) -> str:
    if summand.op == "bit":
        return f"(ite {text(summand.args[0])} {text(factor)} 0)"
    return _name(summand) if factor == 1 else f"(* {text(factor)} {_name(summand)})"


class ScriptSection(NamedTuple):
    """Some formulas of a saved query, with a title that is written above them as a comment."""

    title: str
    formulas: Sequence[Bool]
    label: str = ""  # if given, each assertion is named with this and a number


def script(sections: Iterable[ScriptSection | tuple[str, Sequence[Bool]]], heading: str, answer: str) -> str:
    """Return a complete query in standard SMT-LIB, which any solver can answer. `answer` is the result to expect.

    >>> from rotaproof.solver.factory import FormulaFactory
    >>> night = FormulaFactory().boolean("night")
    >>> print(script([ScriptSection("A night is worked", [night])], "An example", "sat").split("\\n\\n")[1])
    ; A night is worked
    (declare-const night_1 Bool)
    (assert night_1)
    """
    printer, numbers = Printer(standard=True, macros=True), count(1)
    lines = [_comment(heading), "(set-info :smt-lib-version 2.6)", "(set-logic QF_LIA)", f"(set-info :status {answer})"]
    for title, formulas, label in (ScriptSection(*each) for each in sections):
        name = re.sub("[^a-z0-9-]+", ".", label.lower())
        terms = [text(each) for each in formulas if each is not True]
        if name:
            terms = [f"(! {each} :named {name}.{next(numbers)})" for each in terms]
        lines += ["", _comment(title), *printer.definitions(formulas), *(f"(assert {each})" for each in terms)]
    return "\n".join([*lines, "", "(check-sat)", "(exit)", ""])


def _comment(words: str) -> str:
    return "; " + "".join(each if each.isascii() and each.isprintable() else "?" for each in words)
