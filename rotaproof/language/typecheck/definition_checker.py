"""The steps that rules, terms and figures share: checking one under every choice of readings, and describing it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TypedDict

from rotaproof.errors import InputError
from rotaproof.language.changes import limit_change, reading_change, sources_with_changes, whole_change
from rotaproof.language.parsing.definitions import BODIES, Definition, DefinitionPath, Definitions
from rotaproof.language.parsing.syntax import Syntax, quoted, subtrees, tokens
from rotaproof.language.ruleset import GRADES, Citation, Reading, UserChange
from rotaproof.language.typecheck.checker import Checker
from rotaproof.language.typecheck.visible_names import Lookups, ReadingChoice, VisibleNames

MAX_VARIANTS = 256
MAX_CHECKED = 500_000  # characters, counting a definition again for each choice of readings that uses it


class Description(TypedDict):
    """The fields of `Term`, which rules and figures have too."""

    name: str
    title: str
    reading: str
    readings: tuple[Reading, ...]
    sources: tuple[Citation, ...]
    note: str
    changes: tuple[UserChange, ...]


class DefinitionChecker:
    """Checks and describes the definitions of one set, and keeps the work that this takes within limits."""

    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self.names = {key: name for name, key in definitions.names().items()}
        self._characters_checked = 0
        self._lookups = Lookups(definitions)

    def checker_for(self, definition: Definition) -> Checker:
        """Return a checker for the text of a definition, under the readings in force."""
        return Checker(definition.source, VisibleNames(ReadingChoice(self._lookups, {}), definition))

    def error(self, key: DefinitionPath, cause: str) -> InputError:
        """Return an error that underlines the name of a definition."""
        definition = self.definitions.by_key[key]
        return definition.source.error(tokens(definition.syntax, "NAME")[0], cause)

    def reading_choices(self, key: DefinitionPath) -> Iterator[ReadingChoice]:
        """Yield each choice of readings that can affect a definition, beginning with the one in force.

        The caller must check the definition under each choice before it asks for the next. That check shows which
        terms the definition uses, and only their readings are varied.
        """
        pending: list[dict[DefinitionPath, str]] = [{}]
        for picks in pending:
            choice = ReadingChoice(self._lookups, picks)
            yield choice
            settled = dict(picks)
            for consulted, reading in choice.consulted.items():
                if reading and consulted not in picks:
                    others = [each for each in self.definitions.by_key[consulted].readings if each != reading]
                    pending += [{**settled, consulted: other} for other in others]
                    settled[consulted] = reading
            self._characters_checked += choice.characters
            if len(pending) > MAX_VARIANTS:
                raise self.error(key, f"with its terms, this can be read in more than {MAX_VARIANTS} ways")
            if self._characters_checked > MAX_CHECKED:
                raise self.error(key, f"written out in all their readings, the rules pass {MAX_CHECKED:,} characters")

    def readings_chosen(self, choice: ReadingChoice) -> tuple[tuple[str, str], ...]:
        """Return the name and the reading of each definition that was used, if it has more than one reading."""
        several = [each for each in choice.consulted if len(self.definitions.by_key[each].readings) > 1]
        return tuple((self.names[each], choice.consulted[each]) for each in several)

    def describe(self, key: DefinitionPath, uses: Iterable[DefinitionPath]) -> Description:
        """Return what reports say about a definition. Its changes include those to the definitions that it `uses`."""
        definition = self.definitions.by_key[key]
        names = self.checker_for(definition).names

        def text(syntax: Syntax) -> str:
            return names.fill(quoted(syntax), syntax)

        about = subtrees(definition.syntax, "about")[0]
        sources = []
        for citation in subtrees(about, "source"):
            grade = "".join(tokens(citation, "NAME")).upper()
            if grade and grade not in GRADES:
                raise definition.source.error(tokens(citation, "NAME")[0], "a grade is A, B, C or D")
            sources.append(Citation(quoted(citation), grade))
        readings = tuple(
            Reading(
                name,
                "" if syntax is definition.syntax else text(syntax),
                definition.source.excerpt(subtrees(syntax, *BODIES)[0]),
                names.fill(definition.reason_set_aside(name), syntax),
            )
            for name, syntax in definition.readings.items()
        )
        changes = self.changes(uses)
        original = definition.original or definition
        is_replaced = definition.text != original.text and bool(tokens(definition.syntax, "REPLACE"))
        return Description(
            name=self.names[key],
            title=text(definition.syntax) or _name_as_words(key),
            reading=definition.chosen,
            readings=readings,
            sources=sources_with_changes(sources, changes, sources_are_new=is_replaced),
            changes=tuple(changes),
            note=" ".join(text(note) for note in subtrees(about, "note")),
        )

    def changes(self, keys: Iterable[DefinitionPath]) -> list[UserChange]:
        """Return the ways in which these definitions differ from their originals."""
        found = (self.change(key, self.definitions.by_key[key].original) for key in keys)
        return [change for change in found if change]

    def change(self, key: DefinitionPath, before: Definition | None) -> UserChange | None:
        """Return how a definition differs from an earlier version, or None if it does not or there was none."""
        if before is None:
            return None
        now, name = self.definitions.by_key[key], self.names[key]
        if now.value and before.value:
            return limit_change(name, now, before)
        if now.syntax is not before.syntax and now.text != before.text:
            titled = before if quoted(before.syntax) else now
            return whole_change(name, now.kind, self.title(key, titled), "rewritten")
        if now.chosen == before.chosen:
            return None
        reading = now.readings[now.chosen]
        reading_title = ""
        if reading is not now.syntax:
            reading_title = self.checker_for(now).names.fill(quoted(reading), reading)
        return reading_change(name, self.title(key, now), now.chosen, reading_title)

    def title(self, key: DefinitionPath, definition: Definition) -> str:
        """Return the title of a definition that is at `key`, or was there before it was replaced or dropped.

        An earlier version may have been written in any of the files through which it was included, so each is tried
        for the limits that its title quotes. If a limit has gone, the definition's name stands in for its title.
        """
        if title := quoted(definition.syntax):
            for depth in reversed(range(len(key))):
                with suppress(InputError):
                    return self.checker_for(replace(definition, home=key[:depth])).names.fill(title, definition.syntax)
        return _name_as_words(key)


def _name_as_words(key: DefinitionPath) -> str:
    return key[-1].replace("-", " ")
