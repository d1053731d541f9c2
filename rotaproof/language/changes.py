"""Describes how a set of rules differs from what its title and its sources say."""

import re
from collections.abc import Sequence

from rotaproof.language.parsing.definitions import Definition
from rotaproof.language.parsing.syntax import quoted
from rotaproof.language.ruleset import Citation, Rule, UserChange
from rotaproof.language.tree import Unit
from rotaproof.phrases import counted, in_quotes, joined, the_rules

_MOST_IN_A_TITLE = 2


def limit_subject(title: str) -> str:
    """Return a limit's title without any advice that follows it.

    >>> limit_subject("average work a week; 56h on opting out")
    'average work a week'
    """
    return re.split(r";| \(", title)[0]


def limit_change(name: str, now: Definition, before: Definition) -> UserChange | None:
    """Describe a new value for a limit. Filling in a blank, such as a salary of £0, is not a change."""
    assert now.value is not None and before.value is not None
    was_blank = before.value.unit is Unit.MONEY and not before.value.value.constant
    if was_blank or now.value.value == before.value.value:
        return None
    subject = limit_subject(quoted(now.syntax)) or name
    text = f"{subject}: {now.written} instead of {before.written}"
    return UserChange(name, text, subject=subject, now=now.written, before=before.written)


def reading_change(name: str, title: str, reading: str, reading_title: str) -> UserChange:
    """Describe the choice of another reading for a rule, a term or a figure."""
    text = reading_title or f"{in_quotes(title)} uses the reading '{reading}'"
    return UserChange(name, text, is_reading=True, by_name=reading_title or f"{name} is read as '{reading}'")


def whole_change(name: str, kind: str, title: str, outcome: str) -> UserChange:
    """Describe a change to the whole of a rule, a term or a figure, which is "added", "left out" or "rewritten"."""
    return UserChange(name, f"the {kind} {in_quotes(title)} is {outcome}", by_name=f"the {kind} {name} is {outcome}")


def only_these_rules(rules: Sequence[Rule]) -> UserChange:
    """Describe the change that leaves out every rule but these."""
    titles = joined(in_quotes(rule.title) for rule in rules)
    if len(rules) > 1:
        text = f"only the rules {titles} are kept"
    elif rules:
        text = f"only the rule {titles} is kept"
    else:
        text = "every rule is left out"
    return UserChange("only", text, by_name=f"just {the_rules([rule.name for rule in rules])}")


def retitled(title: str, changes: list[UserChange]) -> str:
    """Add a note of the changes to a set's title, so that changed rules never pass for the originals."""
    if not changes:
        return title
    if len(changes) > _MOST_IN_A_TITLE:
        return f"{title} (with {counted(len(changes), 'change')} by the user)"
    return f"{title} (the user's change: {'; '.join(each.by_name or each.text for each in changes)})"


def sources_with_changes(
    sources: list[Citation], changes: list[UserChange], *, sources_are_new: bool
) -> tuple[Citation, ...]:
    """List the changes among a definition's sources, so that no source seems to vouch for what the user changed.

    `sources_are_new` says that the sources came with the change, and so do describe it.
    """
    of_changes = [Citation(f"The user's change: {each.text}", "") for each in changes]
    if sources_are_new:
        return (*sources, *of_changes)
    if all(each.is_reading for each in changes):
        return (*of_changes, *sources)
    return (*of_changes, *(Citation(f"Before that change: {each.text}", each.grade) for each in sources))
