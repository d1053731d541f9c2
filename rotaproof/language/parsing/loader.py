"""Loads a rule file, and the files and built-in sets that it includes."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path

from lark import Token

from rotaproof.decoding import decode
from rotaproof.errors import InputError, choices
from rotaproof.language.parsing.definitions import READINGS, Definition, Definitions, DroppedRule
from rotaproof.language.parsing.parser import FORMAT, MAX_CHARACTERS, parse, too_long
from rotaproof.language.parsing.syntax import RuleFile, Syntax, quoted, subtrees, tokens
from rotaproof.language.parsing.syntax_cache import parse_built_in
from rotaproof.language.quantity import MistakeError, literal
from rotaproof.rota.clock import zone_named

MAX_DEFINITIONS = 1_000
MAX_INCLUDES = 50
BUILT_IN = Path(__file__).parents[2] / "rulesets"


def built_in_names() -> list[str]:
    """List the names of the built-in sets of rules, in alphabetical order."""
    return sorted(path.stem for path in BUILT_IN.glob("*.rules"))


@cache
def built_in_with_figures() -> list[str]:
    """List the built-in sets that define figures, such as pay or a band."""
    return [name for name in built_in_names() if "\nfigure " in (BUILT_IN / f"{name}.rules").read_text("utf-8")]


@cache
def _built_in_titles() -> dict[str, tuple[str, str]]:
    """Map the full title of each built-in set to the set's name and short title."""
    titles = {}
    for name in built_in_names():
        text = (BUILT_IN / f"{name}.rules").read_text("utf-8")
        for title, short_title in re.findall(r'^title "([^"]*)" "([^"]*)"', text, re.MULTILINE):
            titles[title] = name, short_title
    return titles


def _unlike_a_built_in(short_title: str, title: str) -> str:
    """Return a short title for a user's file that cannot pass for the name of a built-in set."""
    taken = {each.casefold() for full, (_, short) in _built_in_titles().items() for each in (full, short)}
    if short_title and short_title.casefold() not in taken:
        return short_title
    return f"{title} (a local file)" if title.casefold() in taken else title


@cache
def _released_names(number: int) -> dict[str, list[str]]:
    """Return the names that each built-in set itself defined in an earlier format."""
    lines = (BUILT_IN / f"format-{number}-names.txt").read_text("utf-8").splitlines()
    return {name: names.split() for name, _, names in (line.partition(":") for line in lines if line[0] != "#")}


def _format_that_added(set_name: str, name: str) -> int:
    """Return the format in which a built-in set gained one of its own names, or 0 if it has always had it."""
    for number in reversed(range(1, FORMAT)):
        released = _released_names(number)
        if set_name in released and name not in released[set_name]:
            return number + 1
    return 0


class Loader:
    """Reads one rule file and those that it includes."""

    def __init__(self) -> None:
        self._open: list[Path] = []
        self._includes = 0

    def built_in(self, name: str) -> Definitions:
        """Load the built-in set that has this name."""
        path = BUILT_IN / f"{name}.rules"
        definitions = self._read(RuleFile(path.name, path.read_text("utf-8")), name, None, parse_built_in)
        for key, each in definitions.by_key.items():
            if key == ("fraction",) and each.value:
                # Users' figures know this share as a plain number: `10 * fraction` must stay 8, and not become 800%.
                each = replace(each, value=replace(each.value, is_percent=False))
            gained_in = _format_that_added(name, key[0]) if len(key) == 1 else each.gained_in
            definitions.by_key[key] = replace(each, gained_in=gained_in, original=replace(each, original=None))
        return replace(definitions, titled=dict(definitions.by_key), dropped=[], built_in=True)

    def file(self, path: Path) -> Definitions:
        """Load a rule file of the user's. The files that it includes are looked for in its own folder."""
        try:
            if path.exists() and not path.is_file():
                raise InputError("this is not a file", file=str(path))
            with path.open("rb") as stream:
                data = stream.read(4 * MAX_CHARACTERS + 8)
        except (OSError, ValueError) as error:
            hint = ""
            if path.stem.lower() in built_in_names():
                hint = f"For the built-in set, write {path.stem.lower()}."
            cause = f"cannot be read: {getattr(error, 'strerror', None) or error}"
            raise InputError(cause, file=str(path), detail=hint) from None
        if len(data) > 4 * MAX_CHARACTERS + 4:  # too long in any encoding, and perhaps cut in mid-character
            raise too_long(str(path))
        self._open.append(path.resolve())
        definitions = self.text(RuleFile(str(path), decode(data, str(path))[0]), path.stem.lower(), path.parent)
        self._open.pop()
        return definitions

    def text(self, source: RuleFile, name: str, folder: Path | None) -> Definitions:
        """Load the user's rules from text. With no `folder`, the text can include built-in sets only."""
        definitions = self._read(source, name, folder)
        # A copy of a built-in set keeps its title and its sources, which do not describe what was then edited.
        copied, _ = _built_in_titles().get(definitions.title, ("", ""))
        if not copied:
            definitions.short_title = _unlike_a_built_in(definitions.short_title, definitions.title)
        originals = Loader().built_in(copied).by_key if copied else {}
        for key, each in definitions.by_key.items():
            definitions.by_key[key] = replace(each, original=originals.get(key) or each.original or each)
        return replace(definitions, titled=originals or dict(definitions.by_key))

    def _read(
        self, source: RuleFile, name: str, folder: Path | None, parsed: Callable[[RuleFile], Syntax] = parse
    ) -> Definitions:
        result = Definitions(name)
        for statement in subtrees(parsed(source)):
            try:
                if statement.data == "include":
                    self._include(result, statement, folder)
                else:
                    _apply(result, source, statement)
                if len(result.by_key) > MAX_DEFINITIONS:
                    raise MistakeError(f"a set holds at most {MAX_DEFINITIONS:,} limits, terms and rules")
            except MistakeError as mistake:
                raise source.error(statement, mistake.cause, mistake.hint) from None
        return result

    def _include(self, into: Definitions, statement: Syntax, folder: Path | None) -> None:
        """Add the definitions of the set or file that an `include` names, each under that set's name."""
        self._includes += 1
        if self._includes > MAX_INCLUDES:
            raise MistakeError(f"a set includes at most {MAX_INCLUDES} others, counting those that they include")
        name = quoted(statement) or "".join(tokens(statement, "NAME"))
        if name.lower() in built_in_names():
            included = self.built_in(name.lower())
        elif tokens(statement, "NAME") or not name:
            hint = f'{choices(name, built_in_names())} A file goes in quotes: include "ours.rules".'
            raise MistakeError(f"unknown set '{name}'", hint)
        elif folder is None:
            raise MistakeError("only built-in sets can be included here", choices(name, built_in_names()))
        elif not os.path.isfile(path := folder / name.replace("\\", "/")):
            raise MistakeError(f"there is no file '{path}'")
        elif path.resolve() in self._open:
            raise MistakeError(f"'{name}' includes itself, directly or through another file")
        else:
            included = self.file(path)
        if any(key[0] == included.name for key in into.by_key if len(key) > 1):
            raise MistakeError(f"a set named '{included.name}' is included already")
        for key, definition in included.by_key.items():
            if key[-1:] in into.by_key and not definition.gained_in:
                raise MistakeError(f"'{key[-1]}' is defined both above and in '{name}'", "Put includes first.")
            into.by_key[included.name, *key] = replace(definition, home=(included.name, *definition.home))
        into.merge_notes(included, included.name)


def _apply(into: Definitions, source: RuleFile, statement: Syntax) -> None:
    """Carry out any statement of a rule file other than `include`."""
    words = tokens(statement, "NAME", "DURATION", "TIME", "NUMBER")
    match statement.data:
        case "title":
            titles = [token[1:-1] for token in tokens(statement, "STRING")]
            into.title, into.short_title = titles[0], titles[-1]
        case "unchecked":
            into.unchecked.append(quoted(statement))
        case "remark":
            into.remarks.append(Definition("remark", source, statement))
        case "timezone":
            try:
                into.zone = zone_named(quoted(statement)).key
            except InputError as error:
                raise MistakeError(error.cause, error.detail) from None
        case "set":
            into.set_limit(into.require(words[0], "limit"), words[1])
        case "use":
            into.use(into.require(words[0], "rule", "term", "figure"), words[1])
        case "drop":
            key = into.require(words[0], "rule")
            into.dropped.append(DroppedRule(words[0].lower(), key, into.by_key.pop(key)))
        case "let":
            _define(into, words[0], Definition("limit", source, statement, value=literal(words[1])))
        case "term" | "rule" | "figure":
            _check_readings(source, subtrees(statement, *READINGS))
            definition = Definition(str(statement.data), source, statement)
            first = next(iter(definition.readings))
            _define(into, words[0], replace(definition, chosen=first, default=first))


def _check_readings(source: RuleFile, readings: list[Syntax]) -> None:
    """Refuse two readings of one name, and a reading that cannot be set aside as it is written."""
    earlier: set[str] = set()
    for reading in readings:
        name = tokens(reading, "NAME")[0]
        if name.lower() in earlier:
            raise source.error(name, f"there is already a reading '{name}'", "Give it another name.")
        for mark in subtrees(reading, "set_aside"):
            if not earlier:
                cause = "the first reading is the default, so it cannot be set aside"
                raise source.error(mark, cause, "Put a reading that is not set aside first.")
            if not quoted(mark).strip():
                raise source.error(mark, "a reading that is set aside needs a reason", "Give it between the quotes.")
        earlier.add(name.lower())


def _define(into: Definitions, name: Token, definition: Definition) -> None:
    """Add a definition, or put it in place of an earlier one if it is marked `replace`."""
    if tokens(definition.syntax, "REPLACE"):
        key = into.require(name, definition.kind)
        replaced = into.by_key[key]
        into.by_key[key] = replace(definition, original=replaced.original, gained_in=replaced.gained_in)
        return
    if "/" in name or name.lower() == "only":
        raise definition.source.error(name, f"'{name}' cannot be used as a name")
    for key, other in into.by_key.items():
        if key[-1] == name.lower() and not other.gained_in:
            verb = f"set {name} = ..." if other.kind == "limit" else f"replace {other.kind} {name}"
            hint = f"Choose another name, or write '{verb}' to change it."
            raise definition.source.error(name, f"there is already a {other.kind} '{name}'", hint)
    into.by_key[name.lower(),] = definition
