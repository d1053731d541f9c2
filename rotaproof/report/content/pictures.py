"""Chooses what to draw: which days of a rota, and what to mark on them."""

from collections.abc import Iterable, Sequence

from rotaproof.evaluation import Breach, Figure
from rotaproof.report.blocks import Mark, MarkKind, Picture
from rotaproof.results.checking import RuleResult
from rotaproof.rota import Entry, Rota
from rotaproof.rota.times import DAY

MOST_DAYS_IN_CLOSE_UP = 35  # with its captions, such a picture still fits a sheet of A4


def whole_rota(rota: Rota, results: Sequence[RuleResult] = (), changed: Iterable[Entry] = ()) -> Picture:
    """Picture the whole period, with its changes and breaches. A long breach would hide the others, so has no mark."""
    marks: list[Mark] = []
    starred: set[Entry] = set()
    for result in results:
        for breach in result.breaches:
            if not is_long(rota, breach):
                marks.append(Mark(breach.start, breach.end, mark_kind(result)))
                if result.verdict == "breach":
                    starred.update(breach.entries)
    marks += [Mark(entry.start, entry.end, "change") for entry in changed]
    description = f"The rota of {rota.person}." if rota.person else "The rota."
    return Picture(rota, description, marks, starred)


def is_long(rota: Rota, breach: Breach) -> bool:
    """Return whether a breach, such as of an average, spans too many days to be the fault of any of them."""
    spans_the_rota = breach.start <= rota.start and breach.end >= rota.end
    return spans_the_rota or breach.end - breach.start > MOST_DAYS_IN_CLOSE_UP * DAY


def close_up(rota: Rota, breach: Breach, kind: MarkKind = "breach") -> Picture:
    """Picture a breach, with a day on either side."""
    return Picture(rota, breach.message, [breach_mark(breach, kind)], span=(breach.start - DAY, breach.end + DAY))


def mark_kind(result: RuleResult) -> MarkKind:
    """Return how to mark the breaches of a rule, which may be only advice."""
    return "advice" if result.verdict == "advice" else "breach"


def figure_mark(figure: Figure, kind: MarkKind) -> Mark:
    """Mark the interval of a figure, with its value and its limit."""
    return Mark(figure.start, figure.end, kind, figure.found_text, figure.limit_text)


def breach_mark(breach: Breach, kind: MarkKind = "breach") -> Mark:
    """Mark the interval of a breach, with its figure and limit if it has them."""
    if breach.figure is None:
        return Mark(breach.start, breach.end, kind, "not", "allowed")
    return figure_mark(breach.figure, kind)._replace(start=breach.start, end=breach.end)


def extreme_marks(figure: Figure | None) -> list[Mark]:
    """Mark where a worst case reaches its value. The figure's limit means nothing there, so it is left out."""
    return [Mark(figure.start, figure.end, "pass", figure.found_text)] if figure else []


def fits_a_close_up(start: int, end: int) -> bool:
    """Return whether the days that an interval touches are few enough to draw with a row each."""
    first_day, last_day = start // DAY, (end - 1) // DAY
    return last_day - first_day < MOST_DAYS_IN_CLOSE_UP
