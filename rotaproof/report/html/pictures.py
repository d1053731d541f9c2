"""Turns a picture of a rota into the drawings that the page shows."""

from collections.abc import Sequence

from rotaproof.report.blocks import Mark, Picture
from rotaproof.report.html.drawing import Drawing, draw
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY, WEEK

_WEEKS_IN_A_YEAR = 54  # with the part weeks at its ends


def drawings(picture: Picture) -> list[Drawing]:
    """Draw the days of a picture's span, or else its whole period as a calendar, in equal parts of up to a year."""
    rota = picture.rota
    if picture.span:
        return [draw(rota, *picture.span, picture.marks)]
    first_monday = rota.start // WEEK * WEEK
    weeks = len(range(first_monday, rota.end, WEEK))
    parts = len(range(0, weeks, _WEEKS_IN_A_YEAR))
    step = len(range(0, weeks, parts)) * WEEK
    return [
        as_calendar(rota, picture.marks, max(start, rota.start), min(start + step, rota.end))
        for start in range(first_monday, rota.end, step)
    ]


def opening(rota: Rota) -> Drawing:
    """Draw the first ten days, which show whether a file was read correctly."""
    return draw(rota, rota.start, min(rota.end, rota.start + 10 * DAY))


def as_calendar(rota: Rota, marks: Sequence[Mark], start: int, end: int) -> Drawing:
    """Draw some weeks of a rota. A mark that crosses the join of a cycle shows at both ends."""
    if rota.repeats:
        marks = [
            mark._replace(start=mark.start + offset, end=mark.end + offset)
            for mark in marks
            for offset in (-rota.length, 0, rota.length)
        ]
    return draw(rota, start, end, marks, by_week=True)
