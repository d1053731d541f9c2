"""Works out where things go in the picture of a rota: a row a day, or a row a week.

Widths are percentages and heights are pixels, so that a picture stretches to a phone or a page and its text does not.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import NamedTuple

from rotaproof.report.blocks import Mark
from rotaproof.report.content.pictures import MOST_DAYS_IN_CLOSE_UP, fits_a_close_up
from rotaproof.report.html.weeks import CalendarWeek, weeks_of
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import DAY, HOUR, SATURDAY, WEEK, WEEKDAYS, format_clock, format_day, format_span

ROW_HEIGHT = 20
_TIGHT_ROW_HEIGHT = 13  # so that a year of weeks fits a sheet of A4
AXIS_HEIGHT = 20
THINNEST = 0.5  # so that a shift of a minute still shows
_CHARACTER_WIDTH = 5.6
_NARROWEST_PLOT = 150  # on a phone


class Box(NamedTuple):
    """A rectangle as high as a row. `tip` is shown when the pointer rests on it."""

    x: float
    y: int
    width: float
    style: str
    tip: str = ""


class Label(NamedTuple):
    """The times of a bar, or of several that are too close together to have one each."""

    x: float
    y: int
    text: str


class DrawnRow(NamedTuple):
    """One row of a drawing, which is a day or a week."""

    y: int
    label: str
    weekend: bool


class Bracket(NamedTuple):
    """The rows beside which a mark's figure, or just its sign, is written."""

    top: int
    bottom: int
    mark: Mark


@dataclass(frozen=True)
class Drawing:
    """Every shape in the picture of some days of a rota, ready for the template."""

    start: int
    end: int
    by_week: bool
    row_height: int
    ticks: tuple[tuple[float, str], ...]
    rows: tuple[DrawnRow, ...]
    bars: tuple[Box, ...]
    outside: tuple[Box, ...]  # time beyond the period
    bands: tuple[Box, ...]
    brackets: tuple[Bracket, ...]
    repeats: bool
    weeks: tuple[CalendarWeek, ...]  # in place of the bars, where a row a week would leave no room for times
    labels: tuple[Label, ...]

    @property
    def height(self) -> int:
        """The height in pixels, with the axis."""
        return AXIS_HEIGHT + len(self.rows) * self.row_height

    @property
    def span(self) -> str:
        """The first and last days that are drawn, in words."""
        return format_span(self.start, self.end)

    @property
    def styles(self) -> set[str]:
        """The styles that the drawing uses, which its legend must explain."""
        return {box.style for box in (*self.bars, *self.outside, *self.bands)}


def draw(rota: Rota, start: int, end: int, marks: Sequence[Mark] = (), *, by_week: bool = False) -> Drawing:
    """Draw the whole days from `start` to `end`, or whole weeks if they are asked for or there are too many days."""
    by_week = by_week or not fits_a_close_up(start, end)
    size = WEEK if by_week else DAY
    grid = _RowScale(start // size * size, ceil(end / size) * size, size)
    beyond = ((grid.start, rota.start), (rota.end, grid.end))
    entries = _laid_out(rota, grid.start, grid.end)
    return Drawing(
        start=grid.start,
        end=grid.end,
        by_week=by_week,
        row_height=grid.row_height,
        ticks=grid.ticks(),
        rows=grid.rows(),
        bars=tuple(box for entry in entries for box in _bars(grid, entry)),
        outside=tuple(box for span in beyond for box in grid.boxes(*span, "outside")),
        bands=tuple(box for mark in _merged(marks) for box in grid.boxes(mark.start, mark.end, mark.kind)),
        brackets=tuple(_brackets(grid, marks)),
        repeats=rota.repeats,
        weeks=weeks_of(rota, entries, grid.start, grid.end, marks) if by_week else (),
        labels=() if by_week else tuple(_labels(grid, entries)),
    )


@dataclass(frozen=True)
class _RowScale:
    """Converts times into positions, for rows that each hold the same number of minutes."""

    start: int
    end: int
    size: int  # the minutes in a row

    @cached_property
    def row_height(self) -> int:
        """The height of a row in pixels, which is less if there are many."""
        return ROW_HEIGHT if self.end - self.start <= MOST_DAYS_IN_CLOSE_UP * self.size else _TIGHT_ROW_HEIGHT

    def ticks(self) -> tuple[tuple[float, str], ...]:
        """Return the position and text of each label on the axis."""
        if self.size == WEEK:
            return tuple((_percent(day + 0.5, 7), name[:3]) for day, name in enumerate(WEEKDAYS))
        return tuple((_percent(hour, 24), f"{hour:02}") for hour in range(0, 25, 6))

    def rows(self) -> tuple[DrawnRow, ...]:
        """Return each row with its date."""
        return tuple(
            DrawnRow(self.y(start), format_day(start), start // DAY % 7 >= SATURDAY)
            for start in range(self.start, self.end, self.size)
        )

    def y(self, time: int) -> int:
        """Return the top of the row that holds a time."""
        return AXIS_HEIGHT + (time - self.start) // self.size * self.row_height

    def boxes(self, start: int, end: int, style: str) -> Iterator[Box]:
        """Yield the boxes that cover an interval, which is cut at the end of each row."""
        start, end = max(start, self.start), min(end, self.end)
        while start < end:
            cut = min(end, (start // self.size + 1) * self.size)
            width = max(_percent(cut - start, self.size), THINNEST)
            yield Box(min(_percent(start % self.size, self.size), 100 - THINNEST), self.y(start), width, style)
            start = cut


def _percent(part: float, whole: int) -> float:
    return round(100 * part / whole, 2)


def _laid_out(rota: Rota, start: int, end: int) -> list[Entry]:
    """List the entries that show between two times. Shifts come last, so that they lie on top of on-call periods."""
    entries: Iterable[Entry] = rota.entries
    if rota.repeats:
        entries = rota.turns((start - rota.start) // rota.length - 1, (end - rota.start) // rota.length)
    shown = [entry for entry in entries if entry.start < end and entry.end > start]
    return sorted(shown, key=lambda entry: entry.kind is Kind.SHIFT)


def _bars(grid: _RowScale, entry: Entry) -> list[Box]:
    boxes = grid.boxes(entry.start, entry.end, entry.kind.value)
    return [box._replace(tip=_times(entry)) if grid.size == WEEK else box for box in boxes]


def _labels(grid: _RowScale, entries: Iterable[Entry]) -> list[Label]:
    """Label each entry's widest bar with its times. Labels are placed for a phone, and any that collide are joined."""

    def half_width(text: str) -> float:
        return len(text) * _CHARACTER_WIDTH * 50 / _NARROWEST_PLOT

    def inside_the_plot(x: float, y: int, text: str) -> Label:
        margin = min(50, half_width(text))
        return Label(round(min(max(x, margin), 100 - margin), 2), y, text)

    centres = []
    for entry in entries:
        widest = max(grid.boxes(entry.start, entry.end, ""), key=lambda box: box.width)
        centres.append((widest.y, widest.x + widest.width / 2, _times(entry)))
    labels: list[Label] = []
    for y, x, text in sorted(centres):
        label = inside_the_plot(x, y, text)
        while labels and labels[-1].y == y and label.x - labels[-1].x < half_width(labels[-1].text + label.text):
            last = labels.pop()
            label = inside_the_plot((last.x + label.x) / 2, y, f"{last.text}, {label.text}")
        labels.append(label)
    return labels


def _times(entry: Entry) -> str:
    """Write an entry's times: '08-17' for whole hours, otherwise '20:00-08:30'."""
    if entry.kind is Kind.LEAVE:
        return "leave"
    digits = 5 if entry.start % HOUR or entry.end % HOUR else 2
    end = format_clock(entry.end) if entry.end % DAY else "24:00"
    return f"{format_clock(entry.start)[:digits]}\N{EN DASH}{end[:digits]}"


def _merged(marks: Sequence[Mark]) -> list[Mark]:
    """Merge marks of one kind that overlap."""
    merged: list[Mark] = []
    for mark in sorted(marks, key=lambda mark: (mark.kind, mark.start)):
        if merged and merged[-1].kind == mark.kind and mark.start < merged[-1].end:
            merged[-1] = merged[-1]._replace(end=max(mark.end, merged[-1].end))
        else:
            merged.append(mark)
    return merged


def _brackets(grid: _RowScale, marks: Sequence[Mark]) -> Iterator[Bracket]:
    """Yield a bracket beside each mark that has a figure, and a sign beside each row that any other mark touches."""
    signs: dict[int, Mark] = {}
    for mark in marks:
        tops = [box.y for box in grid.boxes(mark.start, max(mark.end, mark.start + 1), mark.kind)]
        if mark.figure and tops:
            yield Bracket(tops[0], tops[-1] + grid.row_height, mark)
        else:
            signs.update((top, mark) for top in tops if top not in signs or mark.kind == "breach")
    yield from (Bracket(top, top + grid.row_height, mark) for top, mark in signs.items())
