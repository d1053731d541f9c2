"""Writes a date or a time in the same format as the other cells of its column."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime

from rotaproof.readers.text.dates import MONTH_NAMES
from rotaproof.rota.times import WEEKDAYS, to_datetime

_WORD = re.compile(r"(\d+|[^\W\d_]+)")
_MONTHS = MONTH_NAMES.title().split()
_MOST_SAMPLES = 400

_Field = Callable[[datetime], str]


def _cases(write: _Field) -> Iterator[_Field]:
    yield from (write, lambda at: write(at).upper(), lambda at: write(at).lower())


def _ordinal(at: datetime) -> str:
    if 10 < at.day < 20:
        return "th"
    return {1: "st", 2: "nd", 3: "rd"}.get(at.day % 10, "th")


# The ways to write each part. Where the samples cannot tell two apart, the earlier is taken.
_PARTS: dict[str, list[_Field]] = {
    "day": [lambda at: f"{at.day:02}", lambda at: str(at.day)],
    "month": [
        *(lambda at: f"{at.month:02}", lambda at: str(at.month)),
        *(*_cases(lambda at: _MONTHS[at.month - 1][:3]), *_cases(lambda at: _MONTHS[at.month - 1])),
    ],
    "year": [lambda at: str(at.year), lambda at: f"{at.year % 100:02}"],
    "weekday": [*_cases(lambda at: WEEKDAYS[at.weekday()][:3]), *_cases(lambda at: WEEKDAYS[at.weekday()])],
    "hour": [
        *(lambda at: f"{at.hour:02}", lambda at: str(at.hour)),
        *(lambda at: f"{at.hour:02}{at.minute:02}", lambda at: f"{at.hour}{at.minute:02}"),
        *(lambda at: str(at.hour % 12 or 12), lambda at: f"{at.hour % 12 or 12:02}"),
    ],
    "minute": [lambda at: f"{at.minute:02}"],
    "half": [*_cases(lambda at: "am" if at.hour < 12 else "pm")],
    "ordinal": [_ordinal],
}
DATE_PARTS = ("day", "month", "year", "weekday", "ordinal")
CLOCK_PARTS = ("hour", "minute", "half")


def written_like(samples: Sequence[tuple[str, int]], minute: int, parts: Sequence[str]) -> str:
    """Write a moment in the format of some samples, each of which is a text and the moment that it stands for.

    The first sample is the model, and the others settle whatever it leaves ambiguous. Only the `parts` are replaced.

    >>> from rotaproof.rota.times import to_minute
    >>> sample = ("Mon 2nd Feb", to_minute(datetime(2026, 2, 2)))
    >>> written_like([sample], to_minute(datetime(2026, 3, 3)), DATE_PARTS)
    'Tue 3rd Mar'
    """
    split = [(_WORD.split(text), to_datetime(at)) for text, at in samples[:_MOST_SAMPLES]]
    (model, when), unused = split[0], list(parts)
    alike = [(words, at) for words, at in split if len(words) == len(model)]
    result = list(model)
    for place in range(1, len(model), 2):
        fitting = [(part, write) for part in unused for write in _PARTS[part] if write(when) == model[place]]
        if fitting:
            part, write = max(fitting, key=lambda each: sum(each[1](at) == words[place] for words, at in alike))
            result[place] = write(to_datetime(minute))
            unused.remove(part)
    return "".join(result)
