"""Names that may not each be one person: two spellings of one, or one line that two people share."""

import re
from collections.abc import Iterator
from itertools import combinations

from rotaproof.phrases import counted, listed, quoted
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.text import names
from rotaproof.readers.text.words import unaccented
from rotaproof.rota.times import DAY

_TITLES = ("dr", "doctor", "mr", "mrs", "ms", "miss", "mx", "prof")
SAME_PERSON = "the same person?"
_MOST_TOLD = 10
_MOST_ALIKE = 20  # more names than this with so little between them are labels, not slips
_RARE = 2  # entries


def doubt_names(found: FileContents) -> None:
    pairs = [pair for pair in _alike(list(found.entries)) if _could_be_one(*pair, found)]
    for pair in pairs[:_MOST_TOLD]:
        rare, usual = sorted(pair, key=lambda name: len(found.entries[name]))
        place = "".join(f" ({entry.cell})" for entry in found.entries[rare][:1])
        found.warn(
            f"Are {quoted(rare)}{place} and {quoted(usual)} {SAME_PERSON} They were checked as two, which can hide "
            "a breach. If they are one, spell the name in one way."
        )
    if len(pairs) > _MOST_TOLD:
        found.warn(f"{counted(len(pairs) - _MOST_TOLD, 'more pair')} of names could each be the same person.")
    if shared := [quoted(name) for name in found.entries if names.is_job_share(name)]:
        found.warn(
            f"A job share was checked as one person, since the file does not say who works when: {listed(shared)}."
            " Give each a line of their own."
        )
    if teams := [quoted(name) for name in found.entries if names.is_team(name)]:
        found.warn(
            f"What looks like a team's name was checked as one person who works all of its duty: {listed(teams)}."
        )


def _words(name: str) -> tuple[str, ...]:
    words = re.findall(r"[^\W_]+", re.sub("['\u2019]", "", unaccented(name.casefold())))
    return tuple(word for word in words if word not in _TITLES) or tuple(words)


def _alike(people: list[str]) -> list[tuple[str, str]]:
    """Names that share a reduced form, so that thousands need not be compared in pairs."""
    by_form: dict[object, list[str]] = {}
    whole = {frozenset(_words(name)) for name in people}
    for name in people:
        for form in set(_forms(_words(name), whole)):
            by_form.setdefault(form, []).append(name)
    groups = (group for group in by_form.values() if len(group) <= _MOST_ALIKE)
    pairs = dict.fromkeys(pair for group in groups for pair in combinations(group, 2))
    return [pair for pair in pairs if _differ_slightly(*map(_words, pair))]


def _forms(words: tuple[str, ...], whole: set[frozenset[str]]) -> Iterator[object]:
    yield frozenset(words)
    yield "".join(words)
    for place, word in enumerate(words[:6]):
        others = words[:place] + words[place + 1 :]
        if frozenset(others) in whole:
            yield frozenset(others)
        if frozenset((*others, word[0])) in whole:
            yield frozenset((*others, word[0]))
        if word.isalpha() and 4 <= len(word) <= 30:
            yield from (frozenset((*others, word[:cut] + word[cut + 1 :])) for cut in range(len(word)))


def _differ_slightly(first: tuple[str, ...], second: tuple[str, ...]) -> bool:
    """By a title, the order, a word more, an initial, or one letter that is added, changed or moved."""
    own, other = sorted(("".join(sorted(set(a) - set(b))) for a, b in ((first, second), (second, first))), key=len)
    if "".join(first) == "".join(second) or not own:
        return not other.isdigit() and (not other or min(len("".join(first)), len("".join(second))) > 2)
    if len(own) == 1:
        return own.isalpha() and len(other) > 2 and other.startswith(own) and len(first) > 1
    shortened = [{word, *(word[:cut] + word[cut + 1 :] for cut in range(len(word)))} for word in (own, other)]
    return len(other) >= 4 and other.isalpha() and not shortened[0].isdisjoint(shortened[1])


def _could_be_one(first: str, second: str, found: FileContents) -> bool:
    """Two who have lines in the same table, or often work on the same day, are two."""
    if any(first in people and second in people for people in found.side_by_side):
        return False
    days = [{entry.start // DAY for entry in found.entries[name]} for name in (first, second)]
    return len(days[0] & days[1]) <= _RARE - 1 or min(map(len, days)) <= _RARE
