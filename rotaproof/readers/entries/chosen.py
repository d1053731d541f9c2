"""Matches the names that the user asked for to the people in a file."""

import re
from collections.abc import Collection, Sequence

from rotaproof.errors import InputError, nearest
from rotaproof.messages import Message, Setting
from rotaproof.phrases import listed, quoted
from rotaproof.readers.entries.contents import UNNAMED


def chosen_people(everybody: Collection[str], wanted: str | Sequence[str] | None) -> list[str]:
    """Return the people who were asked for, in the file's order, or everybody if nobody was."""
    if isinstance(wanted, str):
        wanted = [wanted]
    chosen = {find_person(name, everybody) for name in wanted or ()}
    return [person for person in everybody if person in chosen or not chosen]


def find_person(wanted: str, everybody: Collection[str]) -> str:
    """Find the one person whom a name fits, trying it as the whole name, then as whole words, then as any part.

    >>> find_person("ash", ["Dr Ash", "Dr Ashton"])
    'Dr Ash'
    """
    part = re.escape(" ".join(wanted.split()).casefold())
    patterns = [f"^{part}$", rf"(?<!\w){part}(?!\w)", part] if part else []
    for pattern in patterns:
        fitting = [person for person in everybody if re.search(pattern, person.casefold())]
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            raise InputError(f"{quoted(wanted)} fits more than one person", detail=f"Say which: {listed(fitting, 40)}.")
    advice = f"{nearest(wanted, everybody)} The file has: {listed(everybody, 40)}.".strip()
    if list(everybody) == [UNNAMED]:
        advice += Message(" It gives no names, so leave out ", Setting.PERSON, ".")
    raise InputError(f"there is nobody called {quoted(wanted)}", detail=advice)
