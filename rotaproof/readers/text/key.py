"""Holds the key, which says what a hospital's own codes mean."""

from itertools import product
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.phrases import quoted
from rotaproof.readers.text.duty import OFF, WHOLE_DAY_LEAVE, Meaning, describe
from rotaproof.readers.text.words import fold
from rotaproof.rota.times import DAY, WEEKDAYS, format_duration

BLANK = ""


class CodeDefinition(NamedTuple):
    """What one code means on some or all days of the week, and where the key says so."""

    code: str  # BLANK for what a blank cell means
    meaning: Meaning
    days: frozenset[int] | None = None  # None for whichever days no other definition of the code names
    ignored: bool = False
    place: str = ""
    doubt: str = ""  # completes a warning that opens with the code


class Disagreement(NamedTuple):
    """Two definitions that give one code different meanings on the same day of the week."""

    overriding: CodeDefinition
    overridden: CodeDefinition


class Key:
    """The definitions of a hospital's shift codes. Codes match whatever their letter case and spacing."""

    def __init__(self) -> None:
        self.definitions: dict[str, list[CodeDefinition]] = {}

    def add(self, definition: CodeDefinition) -> None:
        """Add a definition, keeping any others of the same code."""
        self.definitions.setdefault(fold(definition.code), []).append(definition)

    def extend(self, other: "Key") -> None:
        """Add all of another key's definitions, keeping ours too."""
        for code, theirs in other.definitions.items():
            self.definitions.setdefault(code, []).extend(theirs)

    def override(self, other: "Key") -> None:
        """Take another key's definitions in place of ours. One that is for some days only leaves ours for the rest."""
        for code, theirs in other.definitions.items():
            named = frozenset[int]().union(*(definition.days or range(7) for definition in theirs))
            ours = [] if len(named) == 7 else self.definitions.get(code, [])
            kept = [
                definition._replace(days=definition.days - named) if definition.days else definition
                for definition in ours
            ]
            self.definitions[code] = [*theirs, *(definition for definition in kept if definition.days != frozenset())]

    def disagreements_with(self, other: "Key") -> list[Disagreement]:
        """Return each of our definitions whose meaning would change, on some day, if the other key overrode it."""
        found: dict[Disagreement, None] = {}
        for code, weekday in product(other.definitions, range(7)):
            for theirs, ours in product(other.matching(code, weekday), self.matching(code, weekday)):
                if theirs.meaning != ours.meaning:
                    found[Disagreement(theirs, ours)] = None
        return list(found)

    def defines(self, code: str) -> bool:
        """Return whether the key has this code, for any day of the week."""
        return fold(code) in self.definitions

    def ignores(self, code: str) -> bool:
        """Return whether the key gives this code the kind 'ignore'."""
        return any(definition.ignored for definition in self.definitions.get(fold(code), ()))

    def rows(self) -> list[tuple[str, ...]]:
        """Return the definitions as the rows of a key file: code, start, end, kind, days and work."""
        return [_row(definition) for known in self.definitions.values() for definition in known]

    def matching(self, code: str, weekday: int) -> list[CodeDefinition]:
        """Return the definitions of a code that name this weekday, or else those that name no days."""
        known = self.definitions.get(fold(code), ())
        return [definition for definition in known if definition.days and weekday in definition.days] or [
            definition for definition in known if not definition.days
        ]

    def lookup(self, code: str, weekday: int) -> Meaning | None:
        """Return what a code means on a weekday, or None if the key does not say.

        Two meanings are an error only here, when the code is used, since what looks like a key may be none.
        """
        matching = self.matching(code, weekday)
        if not matching:
            return None
        first = matching[0]
        for other in matching[1:]:
            if other.meaning != first.meaning:
                raise InputError(
                    f"{quoted(first.code or 'a blank')} is given two meanings: {describe(first.meaning)} in "
                    f"{first.place}, and {describe(other.meaning)} in {other.place}",
                    detail=Message(
                        "Keep one, or give each its own days. ",
                        ByMedium(
                            terminal=Message("A ", Setting.KEY, " file"),
                            page=Message("What you enter under ", Setting.KEY),
                        ),
                        " overrides a key in the rota's file.",
                    ),
                )
        return first.meaning


def _row(definition: CodeDefinition) -> tuple[str, ...]:
    code, meaning = definition.code or "blank", definition.meaning
    days = " ".join(WEEKDAYS[day][:3] for day in sorted(definition.days or ()))
    if meaning == OFF:
        return code, "", "", "ignore" if definition.ignored else "off", days, ""
    if meaning == (WHOLE_DAY_LEAVE,):
        return code, "", "", "leave", days, ""
    first = meaning[0]
    start, end = first.times.split("-")
    if len(meaning) > 1 or first.length > DAY:
        start, end = ", ".join(f"{part.times} +{(part.start + part.length) // DAY}" for part in meaning), ""
    return code, start, end, first.kind, days, format_duration(first.work) if first.work else ""
