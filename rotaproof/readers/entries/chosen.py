"""The people whom the user asked for."""

import re
from collections.abc import Collection, Sequence

from rotaproof.errors import InputError, nearest
from rotaproof.messages import Message, Setting
from rotaproof.phrases import listed, quoted
from rotaproof.readers.entries.contents import UNNAMED


def chosen_people(everybody: Collection[str], wanted: str | Sequence[str] | None) -> list[str]:
    """In the file's order."""
    if isinstance(wanted, str):
        wanted = [wanted]
    chosen = {one_called(name, everybody) for name in wanted or ()}
    return [person for person in everybody if person in chosen or not chosen]


def one_called(wanted: str, everybody: Collection[str]) -> str:
    """The whole name; failing that, whole words of it; failing that, any part."""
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
