"""Holds a rule file, and all that it includes, as named definitions that are not yet type-checked."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from rotaproof.errors import choices
from rotaproof.language.parsing.syntax import RuleFile, Syntax, quoted, subtrees, tokens
from rotaproof.language.quantity import UNIT_EXAMPLES, UNIT_NAMES, MistakeError, Quantity, format_value, literal
from rotaproof.language.tree import Unit
from rotaproof.rota.times import DAY, HOUR, WEEK

DEFAULT_READING = "default"  # the name of a sole reading, and another name for the reading that a set itself uses
BODIES = ("clauses", "definition", "table")  # the syntax of what a reading says
READINGS = ("term_reading", "rule_reading", "figure_reading")

DefinitionPath = tuple[str, ...]  # the includes through which a definition came, then its own name


@dataclass(frozen=True)
class Definition:
    """A limit, a term, a rule or a figure. Its own names are looked up in the file that it came from, at `home`."""

    kind: str
    source: RuleFile
    syntax: Syntax
    home: DefinitionPath = ()
    value: Quantity | None = None  # of a limit
    chosen: str = ""  # the reading in force, for all but a limit
    default: str = ""  # the reading in force before any SPEC or people file has chosen another
    restored: frozenset[str] = frozenset()  # the readings that a `use` has named, which are no longer set aside
    # The format in which a built-in set that was already released gained it; otherwise 0. Of two definitions with one
    # name, the later gives way, so that a file which includes the set keeps its meaning.
    gained_in: int = 0
    original: "Definition | None" = None  # as its own file left it or, if that is built in, as the set does
    # For a share that was set to a number over 1 with no % sign: that number, which may yet prove to be a percentage.
    bare_number: str = ""

    @property
    def is_share(self) -> bool:
        """Whether this is a limit that its file writes as a percentage."""
        return self.kind == "limit" and str(self.syntax.children[1]).endswith("%")

    @property
    def text(self) -> list[str]:
        """The formal text of the definition, with its spacing made uniform so that two versions can be compared."""
        bodies = (each for one in self.readings.values() for each in subtrees(one, *BODIES))
        texts = (" ".join(self.source.excerpt(body).split()) for body in bodies)
        marks = (f"{name} is set aside" for name, syntax in self.readings.items() if subtrees(syntax, "set_aside"))
        return [*tokens(self.syntax, "RULE", "ADVICE"), *texts, *marks]

    @property
    def written(self) -> str:
        """A limit's value as a user could type it, in days, weeks or per cent if that is how its file gives it."""
        assert self.value is not None
        value, unit = self.value.value.constant, self.value.unit
        suffix = str(self.syntax.children[1])[-1].lower()
        size = {"d": DAY, "w": WEEK}.get(suffix)
        if unit is Unit.DURATION and size and value % size == 0:
            return f"{value // size}{suffix}"
        if unit is Unit.TIME:
            return f"{value // HOUR:02}:{int(value % HOUR):02}"
        if self.is_share:
            return f"{format_value(value * 100, unit, places=4)}%"
        return format_value(value, unit, places=6)

    @cached_property
    def readings(self) -> dict[str, Syntax]:
        """The syntax of each reading, by name. A definition with no named readings has one, called "default"."""
        named = subtrees(self.syntax, *READINGS)
        return {tokens(each, "NAME")[0].lower(): each for each in named} or {DEFAULT_READING: self.syntax}

    def reason_set_aside(self, reading: str) -> str:
        """Return why this reading is set aside, or nothing if it is not or if a `use` has restored it."""
        if reading in self.restored:
            return ""
        return "".join(quoted(mark) for mark in subtrees(self.readings[reading], "set_aside"))

    def counts(self, reading: str) -> bool:
        """Check whether a verdict can depend on this reading. The one in force always counts."""
        return reading == self.chosen or not self.reason_set_aside(reading)


class DroppedRule(NamedTuple):
    """A rule that a user's file has left out with `drop`."""

    name: str  # as the file gives it
    key: DefinitionPath
    definition: Definition


@dataclass
class Definitions:
    """Everything that one set of rules defines, with the values and readings that have been chosen so far."""

    name: str
    title: str = ""
    short_title: str = ""
    unchecked: list[str] = field(default_factory=list)
    by_key: dict[DefinitionPath, Definition] = field(default_factory=dict)
    titled: dict[DefinitionPath, Definition] = field(default_factory=dict)  # what the title describes
    remarks: list[Definition] = field(default_factory=list)
    dropped: list[DroppedRule] = field(default_factory=list)
    zone: str = ""
    built_in: bool = False

    def merge_notes(self, other: "Definitions", prefix: str) -> None:
        """Take in another set's unchecked items, remarks, dropped rules and time zone, but not its definitions."""
        self.unchecked += [text for text in other.unchecked if text not in self.unchecked]
        self.remarks += [replace(each, home=(prefix, *each.home)) for each in other.remarks]
        self.dropped += [each._replace(key=(prefix, *each.key)) for each in other.dropped]
        self.zone = self.zone or other.zone

    def names(self, home: DefinitionPath = ()) -> dict[str, DefinitionPath]:
        """Return each definition that the file at `home` can see, under the shortest name that no other has."""
        keys = [key for key in self.by_key if key[: len(home)] == home]
        names: dict[DefinitionPath, str] = {}
        for latest in sorted({self.by_key[key].gained_in for key in keys}, reverse=True):
            # Each keeps the name that it had before any later one arrived.
            names |= short_names([key for key in keys if self.by_key[key].gained_in <= latest], home)
        return {name: key for key, name in names.items()}

    def find(self, name: str, kinds: tuple[str, ...], home: DefinitionPath = ()) -> DefinitionPath | None:
        """Find the definition that the file at `home` means by a name. Raise an error if it could mean several."""
        *sets, own = name.lower().split("/")
        found = [
            key
            for key, definition in self.by_key.items()
            if key[-1] == own
            and definition.kind in kinds
            and key[: len(home)] == home
            and (list(key[len(home) : len(home) + len(sets)]) == sets or sets == [self.name])
        ]
        earliest = min((self.by_key[key].gained_in for key in found), default=0)
        found = [key for key in found if self.by_key[key].gained_in == earliest]
        if len(found) > 1:
            qualified = [each for each, key in self.names(home).items() if key in found]
            raise MistakeError(f"more than one set has '{name}'", f"Say which: {', '.join(qualified)}.")
        return found[0] if found else None

    def names_of_kind(self, kinds: tuple[str, ...], home: DefinitionPath = ()) -> list[str]:
        """List the names of the definitions of these kinds that the file at `home` can see."""
        return [name for name, key in self.names(home).items() if self.by_key[key].kind in kinds]

    def adjustable(self) -> list[str]:
        """List the limits, and the terms and rules that have readings to choose from."""
        several = {key for key, each in self.by_key.items() if each.kind == "limit" or len(each.readings) > 1}
        return [name for name, key in self.names().items() if key in several]

    def require(self, name: str, *kinds: str) -> DefinitionPath:
        """Find the definition that a name means, or raise an error that lists the names to choose from."""
        key = self.find(name, kinds)
        if key is None:
            raise MistakeError(f"unknown {' or '.join(kinds)} '{name}'", choices(name, self.names_of_kind(kinds)))
        return key

    def set_limit(self, key: DefinitionPath, text: str) -> None:
        """Give a limit the value in `text`, which must have the limit's unit. Money needs no pound sign."""
        old = self.by_key[key]
        assert old.value is not None
        is_money = old.value.unit is Unit.MONEY and re.fullmatch(r"[0-9][0-9,.]*", text)
        new = literal(f"£{text}" if is_money else text)
        if old.value.unit is not new.unit:
            unit = old.value.unit
            raise MistakeError(
                f"'{key[-1]}' is {UNIT_NAMES[unit]}, not '{text}'", f"Write it like {UNIT_EXAMPLES[unit]}."
            )
        bare_number = text if old.is_share and not new.is_percent and new.value.constant > 1 else ""
        self.by_key[key] = replace(old, value=replace(new, is_percent=old.value.is_percent), bare_number=bare_number)

    def choose(self, key: DefinitionPath, reading: str) -> None:
        """Put a reading in force, as a SPEC does."""
        definition = self.by_key[key]
        if reading.lower() in definition.readings:
            chosen = reading.lower()
        elif reading.lower() == DEFAULT_READING:
            chosen = definition.default
        else:
            raise MistakeError(f"'{key[-1]}' has no reading '{reading}'", choices(reading, definition.readings))
        self.by_key[key] = replace(definition, chosen=chosen)

    def use(self, key: DefinitionPath, reading: str) -> None:
        """Make a reading the set's own default, as a rule file does. If it was set aside, it is restored."""
        self.choose(key, reading)
        definition = self.by_key[key]
        restored = definition.restored | {definition.chosen}
        self.by_key[key] = replace(definition, default=definition.chosen, restored=restored)

    def copy(self) -> "Definitions":
        """Return a copy whose limits and readings can be changed without affecting this one."""
        return replace(self, by_key=dict(self.by_key), titled=dict(self.titled))


def short_names(keys: list[DefinitionPath], home: DefinitionPath = ()) -> dict[DefinitionPath, str]:
    """Return each key's own name, qualified by as many of its sets as it takes to tell it from the others."""
    names: dict[DefinitionPath, str] = {}
    depth = 0
    while len(names) < len(keys):
        tried = {key: "/".join((*key[len(home) : -1][:depth], key[-1])) for key in keys}
        uses = Counter(tried.values())
        names = {key: name for key, name in tried.items() if uses[name] == 1} | names
        depth += 1
    return {key: names[key] for key in keys}
