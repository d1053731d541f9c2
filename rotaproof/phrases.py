"""Small pieces of sentences: counts, lists and quotations."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import islice
from typing import TypeVar

_Who = TypeVar("_Who")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def counted(number: int, noun: str, plural: str = "") -> str:
    """Give a number with the right form of its noun: '1 rule', '2,000 rules'."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Collection[str], most: int = 6) -> str:
    """List the first few items, and count the rest: 'a, b and 3 more'."""
    shown = ", ".join(islice(items, most))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def grouped(pairs: Iterable[tuple[_Who, str]]) -> dict[str, list[_Who]]:
    """Gather those who share each text, so that a report can say it once.

    >>> grouped([("Doctor A", "Part time."), ("Doctor B", "On leave."), ("Doctor C", "Part time.")])
    {'Part time.': ['Doctor A', 'Doctor C'], 'On leave.': ['Doctor B']}
    """
    groups: dict[str, list[_Who]] = {}
    for who, text in pairs:
        groups.setdefault(text, []).append(who)
    return groups


def short_names(files: Collection[str]) -> dict[str, str]:
    """Shorten each file's path to its name, keeping only as many folders as it takes to tell them all apart."""
    parts = {file: re.split(r"[/\\]", file) for file in files}
    for depth in range(1, max(map(len, parts.values()), default=0) + 1):
        short = {file: "/".join(own[-depth:]) for file, own in parts.items()}
        if len(set(short.values())) == len(short):
            return short
    return {file: file for file in files}


def printable(text: str) -> str:
    """Replace the control codes that could drive a terminal with question marks."""
    return _CONTROL.sub("?", text)


def quoted(text: str, most: int = 60) -> str:
    """Quote a cell's text on one line, cut short if it is long and made safe to print."""
    line = printable(" ".join(text[: most * 4].split()))
    return f"'{line}'" if len(line) <= most else f"'{line[:most]}...'"


def in_quotes(title: str) -> str:
    """Put a title in curly quotation marks."""
    return f"\N{LEFT DOUBLE QUOTATION MARK}{title}\N{RIGHT DOUBLE QUOTATION MARK}"


def joined(items: Iterable[str], word: str = "and") -> str:
    """List all the items as a sentence would: 'a, b and c'."""
    *others, last = [*items] or [""]
    return f"{', '.join(others)} {word} {last}" if others else last


def capitalised(text: str) -> str:
    """Make the first letter a capital, and leave the others as they are."""
    return text[:1].upper() + text[1:]


def as_sentence(text: str) -> str:
    """Give a clause an opening capital and a full stop."""
    text = capitalised(text)
    return text if text.endswith((".", "?")) else f"{text}."


def in_a_sentence(title: str) -> str:
    """Drop a title's opening capital, unless that belongs to an abbreviation."""
    return title[:1].lower() + title[1:] if title[1:2].islower() else title


def the_rules(names: Sequence[str]) -> str:
    """Introduce rules by name, as in 'the rules rest and nights', since a bare name could pass for a common word."""
    return f"the {'rule' if len(names) == 1 else 'rules'} {joined(names)}"
