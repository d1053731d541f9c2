"""Loads the rules that a SPEC names.

A SPEC is a set's name or path, then a colon and any limits, readings or `only=`.
"""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from rotaproof.errors import InputError, choices
from rotaproof.language.parsing.definitions import DefinitionPath, Definitions
from rotaproof.language.parsing.loader import Loader, built_in_names
from rotaproof.language.parsing.syntax import RuleFile
from rotaproof.language.quantity import MistakeError
from rotaproof.language.ruleset import RuleSet
from rotaproof.language.typecheck.builder import build

Spec = str | os.PathLike[str]
Rules = RuleSet | Spec | Sequence[Spec]
ITEM_SEPARATOR = re.compile(r",(?![0-9]{3}\b)")  # but not the comma in 54,499


def load_rules(rules: Rules) -> RuleSet:
    """Load the rules that one SPEC names, or that several name together. A `RuleSet` is returned as it is.

    >>> rules = load_rules("england:max-shift=12h,only=shift-length+rest")
    >>> [rule.title for rule in rules.rules]
    ['No shift longer than 12h', 'At least 11h of rest between shifts']
    """
    ruleset = load_rules_or_figures(rules)
    if not ruleset.rules:  # or every rota would comply
        raise InputError("there are no rules here, only figures", file=ruleset.name, detail="Try: rotaproof hours")
    return ruleset


def load_rules_or_figures(rules: Rules) -> RuleSet:
    """Load a set as `load_rules` does, but accept one that has figures and no rules."""
    if isinstance(rules, RuleSet):
        return rules
    given = [rules] if isinstance(rules, str | os.PathLike) else rules
    specs = list(dict.fromkeys(os.fspath(spec) for spec in given))
    if not specs:
        raise InputError("no rules were named", detail=choices("", built_in_names()))
    loaded = [_load(spec) for spec in specs]
    definitions, only = loaded[0] if len(loaded) == 1 else _join(loaded)
    return _finish(definitions, " + ".join(specs), only)


def parse_rules(text: str, name: str = "rules") -> RuleSet:
    """Load the rules in some text, which can include built-in sets but no file.

    >>> rules = parse_rules('let most = 13h rule length "At most {most}" every shift: length <= most')
    >>> rules.rules[0].title
    'At most 13h'
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n").removeprefix("\ufeff")
    return _finish(Loader().text(RuleFile(name, text), name.lower(), None), name, None)


def _finish(definitions: Definitions, name: str, only: set[DefinitionPath] | None) -> RuleSet:
    """Build the `RuleSet`, giving it the means to build itself again with other limits and readings."""

    def adjusted(items: str) -> RuleSet:
        changed = definitions.copy()
        _, earlier_items = _split(name)
        longer = f"{name},{items}" if earlier_items else f"{name}:{items}"
        return _finish(changed, longer, _apply_items(changed, items, longer) or only)

    try:
        return build(definitions, name, only, adjusted)
    except InputError as error:
        if "=" not in name or not error.place:
            raise
        # A limit can be given a value that its rule cannot use.
        detail = f"{error.detail}\nThis is with the values in '{name}'."
        raise InputError(error.cause, file=error.file, place=error.place, detail=detail) from None


def _split(spec: str) -> tuple[str, str]:
    """Split a SPEC into its set and its items.

    A colon after a drive letter, or in a file's name, is part of the path.
    """
    if named := re.fullmatch(r"(.*?\.rules)\s*(?::(.*))?", spec, re.IGNORECASE | re.DOTALL):
        return named[1], named[2] or ""
    drive = 2 if re.match(r"[A-Za-z]:[\\/]", spec) else 0
    name, _, items = spec[drive:].partition(":")
    return spec[:drive] + name.strip(), items


def _load(spec: str) -> tuple[Definitions, set[DefinitionPath] | None]:
    """Return the definitions that one SPEC names, with its items applied, and the rules that its `only=` keeps."""
    name, items = _split(spec.strip())
    if name.lower() in built_in_names():
        definitions = Loader().built_in(name.lower())
    elif re.search(r"[./\\]", name.partition("=")[0]) or (name and os.path.isfile(name)):
        definitions = Loader().file(Path(name))
    else:
        hint = f"{choices(name, built_in_names())} Or give the path of a .rules file."
        if "=" in name:
            hint += " A colon goes between the set and its items."
        elif "+" in name or "," in name:
            hint += " To join sets, name each on its own."
        raise InputError(f"unknown set of rules '{name}'", detail=hint)
    return definitions, _apply_items(definitions, items, spec)


def _apply_items(definitions: Definitions, items: str, spec: str) -> set[DefinitionPath] | None:
    """Set the limits and readings, and return the rules that `only=` keeps."""
    only: set[DefinitionPath] | None = None
    given: dict[DefinitionPath, str] = {}
    for item in filter(str.strip, ITEM_SEPARATOR.split(items)):
        name, _, value = (part.strip() for part in item.partition("="))
        try:
            if name.lower() == "only":
                only = (only or set()) | {definitions.require(each.strip(), "rule") for each in value.split("+")}
                continue
            key = definitions.find(name, ("limit", "rule", "term", "figure"))
            if key is None:
                raise MistakeError(
                    f"unknown limit, rule or term '{name}'", choices(name, [*definitions.adjustable(), "only"])
                )
            if not value:
                hint = f"Write {name}=VALUE."
                if definitions.by_key[key].kind == "rule":
                    hint = f"Write {name}=VALUE, or only={name} to keep this rule (join several with +)."
                raise MistakeError(f"'{item.strip()}' needs a value", hint)
            if "=" in value:
                raise MistakeError(f"'{item.strip()}' is more than one item", "Put commas between the items.")
            if given.setdefault(key, value) != value:
                raise MistakeError(f"'{name}' is given twice, as '{given[key]}' and as '{value}'")
            if definitions.by_key[key].kind == "limit":
                definitions.set_limit(key, value)
            else:
                definitions.choose(key, value)
        except MistakeError as mistake:
            raise InputError(mistake.cause, place=f"in '{spec}'", detail=mistake.hint) from None
    return only


def _join(
    loaded: list[tuple[Definitions, set[DefinitionPath] | None]],
) -> tuple[Definitions, set[DefinitionPath] | None]:
    """Merge several sets into one, with each definition under the name of its own set."""
    joined = Definitions("", " and ".join(dict.fromkeys(each.title or each.name for each, _ in loaded)))
    joined.short_title = " plus ".join(dict.fromkeys(each.short_title or each.name for each, _ in loaded))
    joined.built_in = all(each.built_in for each, _ in loaded)
    kept: set[DefinitionPath] = set()
    seen: list[str] = []
    for definitions, only in loaded:
        seen.append(definitions.name)
        repeats = seen.count(definitions.name)
        prefix = definitions.name if repeats == 1 else f"{definitions.name}({repeats})"
        for key, definition in definitions.by_key.items():
            if definition.kind != "rule" or only is None or key in only:
                joined.by_key[prefix, *key] = replace(definition, home=(prefix, *definition.home))
                kept.add((prefix, *key))
        joined.titled |= {(prefix, *key): each for key, each in definitions.titled.items()}
        joined.merge_notes(definitions, prefix)
    return joined, kept
