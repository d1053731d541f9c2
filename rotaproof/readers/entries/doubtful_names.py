"""Warns about names that may not each be one person: two spellings of one, or one line that two people share."""

import re
from collections.abc import Callable, Iterator
from itertools import combinations

from rotaproof.phrases import quoted
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.entries.notes import UNCLAIMED, FirstFew, Listing, Snippet
from rotaproof.readers.text import names
from rotaproof.readers.text.words import unaccented
from rotaproof.rota.times import DAY

_TITLES = ("dr", "doctor", "mr", "mrs", "ms", "miss", "mx", "prof")
_MOST_LISTED = 10
_MOST_ALIKE = 20  # more names than this with so little between them are labels, not slips
_RARE = 2  # entries


def warn_of_similar_names(found: FileContents) -> None:
    """Warn about pairs of names that could be two spellings of one person."""
    doubts = FirstFew(_MOST_LISTED, noun="pair", ending="of names could each be the same person.")
    for pair in _alike(list(found.entries), _words):
        if _could_be_one(*pair, found):
            doubts.sentences.append(_same_person(pair, found))
    found.warn(doubts)


def warn_of_doubtful_names(found: FileContents) -> None:
    """Warn about similar names, job shares, and teams that were taken for a person."""
    warn_of_similar_names(found)
    shares = [Snippet(quoted(name), name) for name in found.entries if names.is_job_share(name)]
    opening = "A job share was checked as one person, since the file does not say who works when: "
    found.warn(Listing(opening, shares, ". Give each doctor a row or column of their own."))
    teams = [Snippet(quoted(name), name) for name in found.entries if names.is_team(name)]
    opening = "This looks like a team's name, but it was checked as one person who works all of the team's duty: "
    found.warn(Listing(opening, teams))


def _same_person(pair: tuple[str, str], found: FileContents) -> Snippet:
    """Return the warning about two names. A report on one of them does not give the other, who may be a colleague."""
    rare, usual = sorted(pair, key=lambda name: len(found.entries[name]))
    advice = (
        "They were checked as two people, which can hide a breach. "
        "If they are one person, spell the name the same way throughout."
    )
    for_one_person = None
    for name in pair:
        sentence = f"Another name in the file is very like {quoted(name)}. Are they the same person? {advice}"
        for_one_person = Snippet(sentence, name, for_one_person)
    place = "".join(f" ({entry.cell})" for entry in found.entries[rare][:1])
    return Snippet(
        f"Are {quoted(rare)}{place} and {quoted(usual)} the same person? {advice}", UNCLAIMED, for_one_person
    )


def likely_spellings(unknown: list[str], known: list[str]) -> dict[str, str]:
    """Return a known name for each unknown one that is a slip away from it. A different number or letter is no slip."""
    are_known, spellings = set(known), dict[str, str]()
    for split in (_words_with_titles, _words):  # the slip may be in the title itself
        for first, second in _alike([*unknown, *known], split):
            if first not in are_known and second in are_known:
                spellings.setdefault(first, second)
    return spellings


def _words_with_titles(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", re.sub("['\u2019]", "", unaccented(name.casefold()))))


def _words(name: str) -> tuple[str, ...]:
    words = _words_with_titles(name)
    return tuple(word for word in words if word not in _TITLES) or words


def _alike(people: list[str], split: Callable[[str], tuple[str, ...]]) -> list[tuple[str, str]]:
    """Find pairs of names that differ slightly.

    They are grouped by reduced forms, so that not every pair is compared.
    """
    by_form: dict[object, list[str]] = {}
    whole = {frozenset(split(name)) for name in people}
    for name in people:
        for form in set(_forms(split(name), whole)):
            by_form.setdefault(form, []).append(name)
    groups = (group for group in by_form.values() if len(group) <= _MOST_ALIKE)
    pairs = dict.fromkeys(pair for group in groups for pair in combinations(group, 2))
    return [pair for pair in pairs if _differ_slightly(*map(split, pair))]


def _forms(words: tuple[str, ...], whole: set[frozenset[str]]) -> Iterator[object]:
    """Yield reduced forms of a name: in any order, run together, and less a word, all but an initial, or a letter."""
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
    """Return whether names differ only by order, a word, an initial, or one added, changed or moved letter."""
    only_in_first, only_in_second = ("".join(sorted(set(a) - set(b))) for a, b in ((first, second), (second, first)))
    shorter, longer = sorted((only_in_first, only_in_second), key=len)
    if "".join(first) == "".join(second) or not shorter:
        return not longer.isdigit() and (not longer or min(len("".join(first)), len("".join(second))) > 2)
    if len(shorter) == 1:
        return shorter.isalpha() and len(longer) > 2 and longer.startswith(shorter) and len(first) > 1
    return len(longer) >= 4 and longer.isalpha() and not _less_one_letter(shorter).isdisjoint(_less_one_letter(longer))


def _less_one_letter(word: str) -> set[str]:
    """Return the word, and each word that is made by dropping one of its letters."""
    return {word, *(word[:cut] + word[cut + 1 :] for cut in range(len(word)))}


def _could_be_one(first: str, second: str, found: FileContents) -> bool:
    """Return whether two names could be one person.

    They cannot if they have lines in one table, or often work on the same day.
    """
    if any(first in people and second in people for people in found.side_by_side):
        return False
    days = [{entry.start // DAY for entry in found.entries[name]} for name in (first, second)]
    return len(days[0] & days[1]) <= _RARE - 1 or min(map(len, days)) <= _RARE
