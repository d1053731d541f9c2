"""Tells the times of a day that is written in parts from the breaks, hours or overtime beside them."""

from collections.abc import Iterable

from rotaproof.readers.text import words
from rotaproof.readers.text.labels import heads_break, heads_times
from rotaproof.readers.text.times import parse_hours


def labels_of_figures(labelled: Iterable[tuple[str, Iterable[str]]]) -> tuple[str, ...]:
    """Return the labels whose cells hold breaks or hours, and not the times of duty.

    Each label is given with its cells.
    """
    cells: dict[str, set[str]] = {}
    for label, texts in labelled:
        cells.setdefault(label, set()).update(filter(None, texts))
    cells.pop("", None)
    timed = sum(map(heads_times, cells)) > 1
    return tuple(
        label
        for label, texts in cells.items()
        if heads_break(label) or (timed and not heads_times(label) and all(map(_is_figure, texts)))
    )


def _is_figure(text: str) -> bool:
    return parse_hours(text) is not None or words.is_number(text) or words.is_off(text)
