"""How a set of rules differs from what its title and its sources describe."""

import re
from collections.abc import Iterator, Mapping

from rotaproof.language.parsing.definitions import Definition, DefinitionPath
from rotaproof.language.parsing.syntax import quoted
from rotaproof.language.ruleset import Citation, UserChange
from rotaproof.language.tree import Unit
from rotaproof.phrases import counted

_MOST_IN_A_TITLE = 2


def limit_subject(title: str) -> str:
    """A limit's title, less any advice that follows it."""
    return re.split(r";| \(", title)[0]


def change_to(now: Definition, before: Definition | None, name: str, reading_title: str) -> UserChange | None:
    if before is None:
        return None
    if now.value and before.value:
        is_blank = before.value.unit is Unit.MONEY and not before.value.value.constant  # it is the user's to give
        if is_blank or now.value.value == before.value.value:
            return None
        subject = limit_subject(quoted(now.syntax)) or name
        text = f"{subject}: {now.written} instead of {before.written}"
        return UserChange(name, text, subject=subject, now=now.written, before=before.written)
    if now.syntax is not before.syntax and now.text != before.text:
        return UserChange(name, f"the {now.kind} {name} is rewritten")
    if now.chosen != before.chosen:
        return UserChange(name, reading_title or f"{name} is read as '{now.chosen}'", is_reading=True)
    return None


def rules_added_or_dropped(
    now: Mapping[DefinitionPath, Definition], before: Mapping[DefinitionPath, Definition]
) -> Iterator[UserChange]:
    for ours, theirs, what in ((now, before, "added"), (before, now, "left out")):
        for key in (key for key, each in ours.items() if each.kind == "rule" and key not in theirs):
            yield UserChange(key[-1], f"the rule {key[-1]} is {what}")


def retitled(title: str, changes: list[UserChange]) -> str:
    if not changes:
        return title
    if len(changes) > _MOST_IN_A_TITLE:
        return f"{title} (with {counted(len(changes), 'change')} by the user)"
    return f"{title} (the user's change: {'; '.join(each.text for each in changes)})"


def without_changes(title: str) -> str:
    return re.sub(r" \((?:the user's change: .*|with [\d,]+ changes by the user)\)$", "", title)


def credited(sources: list[Citation], changes: list[UserChange], *, own: bool) -> tuple[Citation, ...]:
    """No source is left to vouch for what the user has changed. `own` sources came with the change."""
    told = [Citation(f"The user's change: {each.text}", "") for each in changes]
    if own:
        return (*sources, *told)
    if all(each.is_reading for each in changes):
        return (*told, *sources)
    return (*told, *(Citation(f"Before that change: {each.text}", each.grade) for each in sources))
