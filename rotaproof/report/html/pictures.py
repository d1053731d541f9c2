"""What to draw: which days of a rota, and what to mark on them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rotaproof.evaluation import Breach, Figure
from rotaproof.report.html.drawing import MOST_DAY_ROWS, Drawing, Mark, Tone, draw
from rotaproof.results.checking import RuleResult
from rotaproof.results.comparing import Witness
from rotaproof.rota import Entry, Rota
from rotaproof.rota.times import DAY, WEEK

_YEAR = 54 * WEEK  # with the part weeks at its ends


class Side(NamedTuple):
    caption: str
    drawing: Drawing | None  # None if the days are too many to draw one by one


def overview(rota: Rota, results: Sequence[RuleResult] = (), changed: Iterable[Entry] = ()) -> list[Drawing]:
    """The period, in parts of up to a year, with its breaches: all but the long ones, which would hide the others."""
    marks = [
        Mark(breach.start, breach.end, _tone(result))
        for result in results
        for breach in result.breaches
        if not is_long(rota, breach)
    ]
    marks += [Mark(entry.start, entry.end, "change") for entry in changed]
    marks = [piece for mark in marks for piece in _within_period(rota, mark)]
    first, end = rota.start // WEEK * WEEK, rota.end
    years = -((first - end) // _YEAR)
    step = -((first - end) // (years * WEEK)) * WEEK
    return [
        draw(rota, max(start, rota.start), min(start + step, end), marks, by_week=True)
        for start in range(first, end, step)
    ]


def opening(rota: Rota) -> Drawing:
    """The first ten days, which show whether a file was read rightly."""
    return draw(rota, rota.start, min(rota.end, rota.start + 10 * DAY))


def is_long(rota: Rota, breach: Breach) -> bool:
    whole = breach.start <= rota.start and breach.end >= rota.end
    return whole or breach.end - breach.start > MOST_DAY_ROWS * DAY


def close_up(rota: Rota, breach: Breach, tone: Tone = "breach") -> Drawing:
    """A breach, with a day on either side."""
    return draw(rota, breach.start - DAY, breach.end + DAY, [breach_mark(breach, tone)])


def as_calendar(rota: Rota, marks: Sequence[Mark], start: int, end: int) -> Drawing:
    return draw(rota, start, end, [piece for mark in marks for piece in _within_period(rota, mark)], by_week=True)


def whole_witness(witness: Witness) -> Drawing:
    return as_calendar(witness.rota, [breach_mark(witness.breach, "breach")], witness.rota.start, witness.rota.end)


def allowed_caption(witness: Witness) -> str:
    figure = witness.counterpart.figure if witness.counterpart else None
    return figure.sentence if figure else "it meets every rule"


def both_sides(witness: Witness) -> tuple[Side, Side]:
    """The days of the breach twice: as the side that allows the rota counts them, and as the other side does."""
    breach, figure = witness.breach, witness.counterpart.figure if witness.counterpart else None
    is_near = figure and figure.start <= breach.end and breach.start <= figure.end
    allowed = [_figure_mark(figure, "pass" if figure.passes else "advice")] if figure and is_near else []
    forbidden = [breach_mark(breach, "breach")]
    start = min(mark.start for mark in (*allowed, *forbidden)) - DAY
    end = max(mark.end for mark in (*allowed, *forbidden)) + DAY
    drawings = [draw(witness.rota, start, end, marks) for marks in (allowed, forbidden)]
    one, other = (None if each.by_week else each for each in drawings)
    return Side(allowed_caption(witness), one), Side(breach.sentence, other)


def figure_marks(figure: Figure | None) -> list[Mark]:
    return [Mark(figure.start, figure.end, "pass", figure.found_text)] if figure else []


def extreme(rota: Rota, figure: Figure | None) -> Drawing:
    marks = figure_marks(figure)
    return draw(rota, *_extent(rota, marks), marks)


def _extent(rota: Rota, marks: Sequence[Mark]) -> tuple[int, int]:
    """All of a cycle; otherwise every entry. Either way, every mark."""
    spans = [(mark.start, mark.end) for mark in marks]
    if rota.repeats or not rota.entries:
        spans.append((rota.start, rota.end))
    else:
        spans += [(entry.start, entry.end) for entry in rota.entries]
    return min(start for start, _ in spans), max(end for _, end in spans)


def _tone(result: RuleResult) -> Tone:
    return "advice" if result.verdict == "advice" else "breach"


def _figure_mark(figure: Figure, tone: Tone) -> Mark:
    return Mark(figure.start, figure.end, tone, figure.found_text, figure.limit_text)


def breach_mark(breach: Breach, tone: Tone) -> Mark:
    if breach.figure is None:
        return Mark(breach.start, breach.end, tone, "not", "allowed")
    return _figure_mark(breach.figure, tone)._replace(start=breach.start, end=breach.end)


def _within_period(rota: Rota, mark: Mark) -> Iterator[Mark]:
    """A mark that crosses the join of a cycle shows at both ends."""
    for shift in (-rota.length, 0, rota.length) if rota.repeats else (0,):
        yield mark._replace(start=mark.start + shift, end=mark.end + shift)
