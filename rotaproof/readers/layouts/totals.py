"""Uses a file's own totals as a check on the hours that were read."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rotaproof.phrases import quoted
from rotaproof.readers.entries.collector import Collector, DayCell
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.entries.notes import FirstFew, Snippet
from rotaproof.readers.text.duty import OFF, Meaning
from rotaproof.readers.text.key import BLANK
from rotaproof.readers.text.labels import names_hours
from rotaproof.readers.text.times import parse_hours
from rotaproof.rota import Kind
from rotaproof.rota.times import HOUR, format_duration

_ROUNDING = 15
_LONGEST_PAID_LEAVE = 13 * HOUR  # for a day of it
_MOST_LISTED = 5


class StatedTotal(NamedTuple):
    """A total, with the runs of days that it could be meant to cover. The first is the likeliest."""

    text: str
    cell: str
    person: str
    covers: Sequence[Sequence[Meaning]]
    extra: int = 0  # minutes that the file puts beside it, as overtime


def meanings_of(cells: Iterable[DayCell], collector: Collector) -> list[Meaning]:
    """Return the meaning of each cell.

    One that is blank or unknown has the key's meaning for blanks, or else is off.
    """
    meanings = []
    for cell in cells:
        if sense := collector.sense(cell.text, cell.day % 7):
            meanings.append(sense.meaning)
        else:
            meanings.append(collector.key.lookup(BLANK, cell.day % 7) or OFF)
    return meanings


def check_totals(label: str, totals: Iterable[StatedTotal], found: FileContents) -> None:
    """Warn about totals that disagree with the duty that was read.

    A line that is headed only 'Total' may count something else, so it is checked only if a figure is too large for a
    count of days.
    """
    stated = [(total, minutes) for total in totals if (minutes := parse_hours(total.text)) is not None]
    wrong = [
        (total, minutes) for total, minutes in stated if not any(_agrees(minutes, total, run) for run in total.covers)
    ]
    if not names_hours(label) and all(minutes <= len(total.covers[-1]) * HOUR for total, minutes in stated):
        return
    warnings = FirstFew(_MOST_LISTED, noun="total", ending=f"under {quoted(label)} disagree in the same way.")
    for total, minutes in wrong:
        read = sum(part.length for meaning in total.covers[0] for part in meaning if part.kind is not Kind.LEAVE)
        sentence = (
            f"The file has a total of {format_duration(minutes)} for {quoted(total.person)} in {total.cell}, "
            f"but the duty that was read adds up to {format_duration(read)}. "
            "Check that no duty is missing or misread."
        )
        warnings.sentences.append(Snippet(sentence, found.known_person(total.person)))
    found.warn(warnings)


def _agrees(minutes: int, total: StatedTotal, days: Sequence[Meaning]) -> bool:
    """Return whether a total fits these days.

    Totals may leave out breaks and on-call, may count leave, and may be a week's average.
    """
    parts = [part for meaning in days for part in meaning]
    least = most = 0
    for part in parts:
        if part.kind is Kind.SHIFT:
            longest_break = HOUR if part.length < 11 * HOUR else 90
            least += part.length - min(part.length // 6, longest_break)
        if part.kind is Kind.LEAVE:
            most += min(part.length, _LONGEST_PAID_LEAVE)
        else:
            most += part.length
    figures: list[float] = [minutes, minutes + total.extra]
    if len(days) >= 14:
        figures.append(minutes * len(days) / 7)
    return any(least - _ROUNDING <= figure <= most + _ROUNDING for figure in figures)
