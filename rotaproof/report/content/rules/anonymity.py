"""Keeps doctors' names out of a report that quotes the names of files and the titles of rules."""

import re
from collections.abc import Collection, Iterable
from itertools import permutations
from pathlib import PureWindowsPath

from rotaproof.readers.text.words import unaccented

_TITLES = frozenset({"dr", "drs", "doctor", "prof", "professor", "mr", "mrs", "ms", "miss", "mx"})
_WORD = re.compile(r"[^\W\d_]+")
_SHORTEST_INSIDE_A_WORD = 4  # a shorter name is in too many other words, as "Ana" is in "anaesthetics"
# These are surnames too, but on their own in a rule they name nobody, and to blank one out would give the surname away.
_WORDS_OF_RULES = frozenset(
    {"day", "days", "night", "nights", "long", "short", "week", "weeks", "rest", "early", "call"}
)


def _plain(text: str) -> str:
    return unaccented(text).casefold()


class KnownNames:
    """The names of the people in the user's files."""

    def __init__(self, people: Iterable[str]) -> None:
        names = [_WORD.findall(_plain(person)) for person in set(people)]
        self._whole_names = {" ".join(words) for words in names if len(words) > 1}
        names = [[word for word in words if word not in _TITLES] for words in names]
        self._words = {word for words in names for word in words if len(word) > 1}
        self._joined = {"".join(pair) for words in names for pair in permutations(words, 2) if min(map(len, pair)) > 1}
        self._initials = {"".join(word[0] for word in words) for words in names if len(words) > 1}

    def department(self, file: str, people: Collection[str]) -> str | None:
        """Return a file's name without its folder and extension, or None if that may be a doctor's name.

        >>> names = KnownNames(["Jo Smith", "Li Ng"])
        >>> [names.department(file, "AB") for file in ("2026/Renal.xlsx", "jsmith.csv", "NgL.csv", "Dr Who.csv")]
        ['Renal', None, None, None]
        """
        if len(people) < 2:  # one person's file is often named after them, even if it holds no name
            return None
        stem = PureWindowsPath(file).stem
        words = _WORD.findall(_plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", stem)))
        is_possessive = re.search("\\w['\N{RIGHT SINGLE QUOTATION MARK}]s\\b", stem)
        if is_possessive or any(word in _TITLES or self._holds_a_name(word) for word in words):
            return None
        if any(f" {name} " in f" {' '.join(words)} " for name in self._whole_names):
            return None
        return stem

    def _holds_a_name(self, word: str) -> bool:
        with_an_initial = {word, word[1:], word[:-1]}
        if word in self._initials or with_an_initial & self._words:
            return True
        inside = (name for name in self._words | self._joined if name in word)
        return any(len(name) >= _SHORTEST_INSIDE_A_WORD or not name.isascii() for name in inside)

    def _is_a_name(self, word: str) -> bool:
        """Check a word of a rule's text, which is likelier than a file's name to be an ordinary word."""
        if _plain(word) in _WORDS_OF_RULES:
            return False
        parts = [_plain(part) for part in re.split(r"(?<=[a-z])(?=[A-Z])", word)]
        forms = {form for part in parts for form in (part, part.removesuffix("s"))}
        if word[:2].isupper():  # an initial and a surname
            forms.add(parts[0][1:])
        return bool(forms & (self._words | self._joined)) or (len(parts) > 1 and parts[0] in _TITLES)

    def removed_from(self, text: str) -> str:
        """Blank out each known name in some text, and any other that follows a title such as Dr.

        >>> KnownNames(["Jo Smith"]).removed_from("No nights for Jo Smith or Dr Patel")
        'No nights for [name] or [name]'
        """
        text = re.sub(r"\b(?:[Dd]r|Doctor|Prof|Professor|Mr|Mrs|Ms|Miss|Mx)\.?(?: [A-Z][\w'-]*\.?)+", "[name]", text)
        for name in self._whole_names:
            text = re.sub(rf"(?i)\b{name}\b", "[name]", text)
        text = _WORD.sub(lambda word: "[name]" if self._is_a_name(word[0]) else word[0], text)
        return re.sub(r"\[name\](?:[ '-]\[name\])+", "[name]", text)
