"""The limits and terms that one definition can see, under one choice of readings."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache

from lark import Token

from rotaproof.errors import choices
from rotaproof.language.changes import limit_subject
from rotaproof.language.parsing.definitions import BODIES, Definition, DefinitionPath, Definitions
from rotaproof.language.parsing.syntax import Syntax, depth, extent, quoted, subtrees, tokens
from rotaproof.language.quantity import MistakeError, Quantity, format_value
from rotaproof.language.tree import Class
from rotaproof.language.typecheck.checker import Checker, names_a_class

MAX_TERM_DEPTH = 10
MAX_TERM_USES = 1_000
MAX_LEVELS = 200  # of a rule and all the terms that it uses


class Lookups:
    """Caches the look-ups that no choice of readings can change. The definitions must be complete."""

    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self.find, self.is_class, self.body = cache(definitions.find), cache(self._is_class), cache(self._body)
        terms = (key for key, each in definitions.by_key.items() if each.kind == "term")
        self.formula_names = {key[-1] for key in terms if not self.is_class(key)}

    def _is_class(self, key: DefinitionPath) -> bool:
        """Check whether a term is a kind of shift. Its first reading decides."""
        first = next(iter(self.definitions.by_key[key].readings.values()))
        return names_a_class(subtrees(subtrees(first, "definition")[0])[0])

    def _body(self, key: DefinitionPath, reading: str) -> tuple[Syntax, int]:
        """Return the syntax of what one reading says, and how deeply it is nested."""
        body = subtrees(self.definitions.by_key[key].readings[reading], *BODIES)[0]
        return body, depth(body)


class ReadingChoice:
    """One choice of readings. It records the definitions consulted, which are the only ones that can matter."""

    def __init__(self, lookups: Lookups, picks: dict[DefinitionPath, str]) -> None:
        self.lookups, self.definitions, self.is_class = lookups, lookups.definitions, lookups.is_class
        self.picks = picks
        self.consulted: dict[DefinitionPath, str] = {}
        self.classes: dict[DefinitionPath, Class] = {}
        self.defining: list[DefinitionPath] = []
        self.characters = 0
        self.levels = self.uses = 0

    def body(self, key: DefinitionPath) -> Syntax:
        """Return the syntax of a definition's chosen reading, and record that the definition was used."""
        definition = self.definitions.by_key[key]
        first_use = key not in self.consulted
        reading = self.consulted[key] = self.picks.get(key, definition.chosen)
        body, levels = self.lookups.body(key, reading)
        start, end = extent(body)
        self.characters += end - start
        if first_use:
            self.levels += levels
        self.uses += 1
        if self.uses > MAX_TERM_USES:
            raise definition.source.error(body, f"written out, one rule uses terms over {MAX_TERM_USES:,} times")
        if self.levels > MAX_LEVELS:
            cause = f"with the terms around it, this is nested too deeply; the limit is {MAX_LEVELS} levels in all"
            raise definition.source.error(body, cause)
        return body

    @property
    def counts(self) -> bool:
        """Whether a verdict can depend on this choice, which it can if every reading that was picked counts."""
        by_key = self.definitions.by_key
        return all(by_key[key].counts(reading) for key, reading in self.picks.items())

    def checker(self, key: DefinitionPath) -> Checker:
        """Return a checker for a definition's text under this choice of readings."""
        definition = self.definitions.by_key[key]
        return Checker(definition.source, VisibleNames(self, definition))

    @contextmanager
    def formula(self, key: DefinitionPath) -> Iterator[tuple[Checker, Syntax]]:
        """Open a term that is not a kind of shift, giving its checker and text.

        Until it is closed, it is listed in `defining`, so that a term that uses itself is caught.
        """
        phrase, *conditions = subtrees(self.body(key))
        checker = self.checker(key)
        if conditions:
            raise checker.source.error(conditions[0], "only a kind of shift can have 'where' here")
        self.defining.append(key)
        try:
            yield checker, phrase
        finally:
            self.defining.pop()

    def term(self, key: DefinitionPath) -> Class:
        """Return the kind of shift that a term defines under this choice of readings."""
        if key not in self.classes:
            noun = quoted(self.definitions.by_key[key].syntax) or key[-1].replace("-", " ")
            self.defining.append(key)
            self.classes[key] = self.checker(key).definition(self.body(key), noun)
            self.defining.pop()
        return self.classes[key]


class VisibleNames:
    """Looks up names from inside one definition. This is the implementation of `expressions.Names`."""

    def __init__(self, choice: ReadingChoice, definition: Definition) -> None:
        self.choice = choice
        self.definitions = choice.definitions
        self.source = definition.source
        self.home = definition.home

    def _find(self, name: str, kinds: str, at: Token | Syntax) -> DefinitionPath | None:
        try:
            return self.choice.lookups.find(str(name), tuple(kinds.split()), self.home)
        except MistakeError as mistake:
            raise self.source.error(at, mistake.cause, mistake.hint) from None

    def limit(self, name: Token) -> Quantity | None:
        """Return the value of a limit, and record that it was used."""
        key = self._find(name, "limit", name)
        if key is None:
            return None
        self.choice.consulted[key] = ""
        return self.definitions.by_key[key].value

    def limit_title(self, name: Token) -> str:
        """Return what to call a limit in a sum."""
        key = self._find(name, "limit", name)
        assert key is not None
        return limit_subject(quoted(self.definitions.by_key[key].syntax)) or name.lower()

    def term(self, name: Token) -> Class | None:
        """Return the kind of shift that has this name, if there is one."""
        key = self._term(name)
        if key and self.choice.is_class(key):
            return self.choice.term(key)
        return None

    def formula(self, name: Token) -> AbstractContextManager[tuple[Checker, Syntax]] | None:
        """Open the term that has this name, unless there is none or it is a kind of shift."""
        if name.lower().rpartition("/")[2] not in self.choice.lookups.formula_names:
            return None  # a kind of shift may have any name, even that of a measure
        key = self._term(name)
        if key and not self.choice.is_class(key):
            return self.choice.formula(key)
        return None

    def figure(self, name: Token) -> DefinitionPath | None:
        """Return the path of the figure that has this name, unless an older limit or term has it too."""
        key = self._find(name, "figure", name)
        if key and key == self._find(name, "limit term figure", name):
            return key
        return None

    def _term(self, name: Token) -> DefinitionPath | None:
        key = self._find(name, "term", name)
        if key in self.choice.defining:
            raise self.source.error(name, f"'{name}' is defined in terms of itself")
        if len(self.choice.defining) > MAX_TERM_DEPTH:
            raise self.source.error(name, f"terms are nested too deeply; the limit is {MAX_TERM_DEPTH} levels")
        return key

    def limit_names(self) -> list[str]:
        """List the limits that can be seen from here."""
        return self.definitions.names_of_kind(("limit",), self.home)

    def figure_names(self) -> list[str]:
        """List the figures that can be seen from here."""
        return self.definitions.names_of_kind(("figure",), self.home)

    def term_names(self) -> list[str]:
        """List the terms that can be seen from here."""
        return self.definitions.names_of_kind(("term",), self.home)

    def fill(self, text: str, at: Syntax) -> str:
        """Replace each {limit} in a text with its value. A term with a fixed value can be named in the same way."""

        def value(match: re.Match[str]) -> str:
            if key := self._find(match[1], "limit", at):
                return self.definitions.by_key[key].written
            if (key := self._find(match[1], "term", at)) and not self.choice.is_class(key):
                with ReadingChoice(self.choice.lookups, self.choice.picks).formula(key) as (checker, phrase):
                    quantity = checker.fixed_value(phrase)
                return format_value(quantity.value.constant, quantity.unit)
            place = next(iter(tokens(at, "STRING")), at)
            raise self.source.error(place, f"unknown limit '{match[1]}'", choices(match[1], self.limit_names()))

        return re.sub(r"\{([\w/-]+)\}", value, text)
