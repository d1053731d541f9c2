"""Parses the names of weekdays, and sets of them."""

import re
from collections.abc import Sequence
from functools import lru_cache

from rotaproof.readers.text.words import unaccented
from rotaproof.rota.times import WEEKDAYS

EVERY_DAY = frozenset(range(7))
WEEKEND = frozenset((5, 6))
_NAMES = {name.lower()[:length]: day for day, name in enumerate(WEEKDAYS) for length in range(2, len(name) + 1)}
_NAMES |= {"weds": 2} | {f"{name.lower()}s": day for day, name in enumerate(WEEKDAYS)}
_FOREIGN_NAMES = (
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
)
_FOREIGN = [
    {name[:length]: day for day, name in enumerate(language.split()) for length in (2, 3, len(name))}
    for language in _FOREIGN_NAMES
]
_NAMES |= {name: day for language in _FOREIGN for name, day in language.items() if len(name) > 3}
_GROUPS = {
    **dict.fromkeys(("weekday", "weekdays", "m-f"), frozenset(range(5))),
    **dict.fromkeys(("weekend", "weekends", "w/e", "wkend", "wknd"), WEEKEND),
    **dict.fromkeys(("all", "any", "daily", "every day", "all days"), EVERY_DAY),
}
_DAY = r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:days?)?|week(?:end|day)s?|w/e|m-f)"
_DAYS = re.compile(rf"\b{_DAY}(?:(?:[-\u2010-\u2015,/&+ ]|to|and)+{_DAY})*\b")
_FILLER = re.compile(r"\b(?:at|on|times?|hours|shifts|start|end|finish)\b|[():]")
_HOLIDAYS = re.compile(r"(?:[,/&+ ]|and|or)+(?:b/?hs?|(?:bank|public) hol(?:iday)?s?)\b")
INITIALS = frozenset(("m", "t", "w", "f", "s", "mo", "tu", "we", "th", "fr", "sa", "su"))


@lru_cache(maxsize=4096)
def parse_weekday(text: str) -> int | None:
    """Return 0 for 'Monday', 'MON' or 'Mo.', 1 for 'TUES', and so on, or None if the text is no weekday."""
    return _NAMES.get(_bare(text))


def _bare(text: str) -> str:
    return unaccented(text[:20].strip().rstrip(".,").lower())


@lru_cache(maxsize=4096)
def weekdays_called(text: str) -> tuple[int, ...]:
    """Return the weekdays that a word could be in any language that we know.

    Short forms such as 'Di' or 'Sam' can be trusted only with other weekdays beside them.
    """
    bare = _bare(text)
    if bare in _NAMES:
        return (_NAMES[bare],)
    return tuple({language[bare] for language in _FOREIGN if bare in language})


def weekdays_along(texts: Sequence[str]) -> list[int | None]:
    """Return the weekday in each cell of a row or column. Initials, as in M T W T F, count where they run in order."""
    initials = "".join(text[:1].lower() for text in texts)
    if len(texts) >= 5 and all(text.lower() in INITIALS for text in texts):
        first = ("mtwtfss" * (len(texts) // 7 + 2)).find(initials)
        if first >= 0:
            return [(first + step) % 7 for step in range(len(texts))]
    bare = list(map(_bare, texts))
    distinct = set(bare)
    names, most_known = _NAMES, max(2, len(_NAMES.keys() & distinct))
    for language in _FOREIGN:
        known = len(language.keys() & distinct)
        if known > most_known:
            names, most_known = language, known
    return [names.get(word) for word in bare]


def parse_weekdays(text: str) -> frozenset[int] | None:
    """Return the days in 'Mon-Fri', 'Fri to Mon', 'Sat, Sun' or 'weekends', or None if the text holds anything else."""
    text = re.sub(r"\s*(?:[-\u2010-\u2015]|\bto\b)\s*", "-", " ".join(text.lower().split())).removesuffix(" only")
    if text in _GROUPS:
        return _GROUPS[text]
    days: set[int] = set()
    for part in re.split(r"(?:[\s,;/&+|]|\band\b)+", text):
        ends = [parse_weekday(name) for name in part.split("-")]
        first, last = ends[0], ends[-1]
        if part in _GROUPS:
            days |= _GROUPS[part]
        elif first is None or last is None or len(ends) > 2:
            return None
        else:
            days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return frozenset(days)


def days_alone(text: str) -> frozenset[int] | None:
    """Return the days in a label that names nothing else, such as 'Weekend times' or '(Sat, Sun and bank holidays)'."""
    return parse_weekdays(_FILLER.sub(" ", _HOLIDAYS.sub("", text[:100].lower())).strip(" ,;/"))


def days_named(text: str) -> frozenset[int] | None:
    """Return the first days that are named among other words, as in 'Long day, Mon-Fri'."""
    named = _DAYS.search(text[:200].lower())
    return parse_weekdays(named[0]) if named else None
