"""The readings that a set of rules offers."""

from collections.abc import Sequence
from typing import TypeVar

from rotaproof.checking.assumptions import is_average
from rotaproof.checking.outcomes import Picks
from rotaproof.language import Rule, RuleSet, tree
from rotaproof.language.ruleset import FigureVariant, Variant
from rotaproof.language.tree import Clause

_V = TypeVar("_V", Variant, FigureVariant)


class Readings:
    """The choices of reading that one set of rules offers, with their titles and the clauses that they lead to."""

    def __init__(self, rules: RuleSet) -> None:
        self.rules, self.binding = rules, rules.binding
        self.options = {name: [each.name for each in term.readings_that_count] for name, term in rules.choices.items()}
        self.titles = {
            (name, reading.name): reading.title or f"{name} is read as '{reading.name}'"
            for name, term in rules.choices.items()
            for reading in term.readings
        }
        self.clauses = {rule.name: under_every_reading(rule) for rule in self.binding}
        self.averages = {name for name, clauses in self.clauses.items() if any(map(is_average, clauses))}
        self.blocks = [each for own in self.clauses.values() for each in own if isinstance(each.scope, tree.Block)]


def under_every_reading(rule: Rule) -> tuple[Clause, ...]:
    """Return a rule's clauses under all of its readings together."""
    return tuple(dict.fromkeys(clause for variant in rule.variants for clause in variant.clauses))


def choices_in(variants: Sequence[Variant | FigureVariant]) -> list[str]:
    """Return the names of the rules and terms whose readings decide among these variants."""
    return [name for variant in variants for name, _ in variant.choices]


def variant_for(variants: Sequence[_V], picks: Picks) -> _V:
    """Return the variant of a rule or figure that applies when the readings are picked in this way."""
    return next(each for each in variants if all(picks[name] == reading for name, reading in each.choices))
