"""Draws a rota in a terminal as a calendar: a row for each week, and a column for each weekday."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from rotaproof.report.blocks import Phrase, Picture
from rotaproof.report.text.terminal import Terminal
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import DAY, WEEK, WEEKDAYS, format_clock, format_day, format_duration

_STAR = "*"
_OFF = Phrase("-", "soft")
_INDENT = 2  # wherever it stands in a report, since it needs nearly all of the width
_FULL_WIDTH = 99  # the dates, and seven times "08:00-17:00*"
_LONG_ROTA = 6 * WEEK

_Day = tuple[Phrase, ...]  # its lines
_Week = tuple[_Day, ...]


class _LikeWeeks(NamedTuple):
    """One week's days, and how many weeks running are the same."""

    number: int  # of the first week
    week: _Week
    times: int


def calendar_lines(picture: Picture, terminal: Terminal, *, is_brief: bool = False) -> list[str]:
    """Draw each entry under the day on which it starts. In brief, a long rota shows only the weeks with a star."""
    rota, starred = picture.rota, set(picture.starred)
    all_starred = len(starred) > 1 and starred.issuperset(rota.duty)  # a star on everything would only be noise
    days: defaultdict[int, list[Phrase]] = defaultdict(list)
    for entry in rota.entries:
        for day, line in _lines(entry, entry in starred and not all_starred, stacked=terminal.width < _FULL_WIDTH):
            days[day].append(line)
    numbers = list(range(rota.start // WEEK, (rota.end - 1) // WEEK + 1))
    is_cut = is_brief and rota.length > _LONG_ROTA and bool(starred) and not all_starred
    if is_cut:
        numbers = sorted({entry.start // WEEK for entry in starred})
    weeks = [(number, tuple(_day(rota, days, number * 7 + weekday) for weekday in range(7))) for number in numbers]
    widest = max((len(line.text) for _, week in weeks for day in week for line in day), default=0)
    headings = (Phrase(""), *(Phrase(name[:3].ljust(widest), "soft") for name in WEEKDAYS))
    runs = _like_weeks(weeks)

    notes = []
    if all_starred:
        notes.append(f"Every shift is {picture.star_means}.")
    elif starred:
        notes.append(f"{_STAR} is {picture.star_means}.")
    if is_cut:
        notes.append("The other weeks are not shown.")
    if times := next((run.times for run in runs if run.times > 1), 0):
        notes.append(f"x{times} means {times} weeks running like this one.")
    if rota.repeats:
        notes.append(f"The rota repeats every {_length(rota)}.")
    grid = terminal.columns([headings, *_rows(runs)], _INDENT, gap=1)
    return grid + terminal.paragraph(" ".join(notes), "soft", _INDENT)


def _length(rota: Rota) -> str:
    unit, name = (DAY, "day") if rota.length % WEEK else (WEEK, "week")
    return name if rota.length == unit else f"{rota.length // unit} {name}s"


def _day(rota: Rota, days: dict[int, list[Phrase]], day: int) -> _Day:
    if days.get(day):
        return tuple(days[day])
    in_period = rota.start // DAY <= day <= (rota.end - 1) // DAY
    return (_OFF if in_period else Phrase(""),)


def _lines(entry: Entry, starred: bool, *, stacked: bool) -> Iterator[tuple[int, Phrase]]:
    """Yield each line that shows an entry, with the day under which it goes."""
    if entry.kind is Kind.LEAVE:
        for day in range(entry.start // DAY, (entry.end - 1) // DAY + 1):
            yield day, Phrase("leave")
            start, end = max(entry.start, day * DAY), min(entry.end, (day + 1) * DAY)
            if end - start < DAY:
                yield from ((day, Phrase(line)) for line in _times(start, end, stacked))
        return
    lines = _times(entry.start, entry.end, stacked)
    if starred:
        lines[-1] += _STAR
    if entry.end - entry.start >= DAY:
        lines.append(f"({format_duration(entry.end - entry.start)})")
    if entry.kind is Kind.ON_CALL:
        lines.append("on call")
    for line in lines:
        yield entry.start // DAY, Phrase(line, "bad" if starred else "plain")


def _times(start: int, end: int, stacked: bool) -> list[str]:
    opens, closes = format_clock(start), format_clock(end) if end % DAY else "24:00"
    return [f"{opens}-", closes] if stacked else [f"{opens}-{closes}"]


def _like_weeks(weeks: Iterable[tuple[int, _Week]]) -> list[_LikeWeeks]:
    """Draw three or more like weeks in a row just once, so that half a year fits on a screen."""
    runs: list[_LikeWeeks] = []
    for number, week in weeks:
        if runs and runs[-1].week == week and runs[-1].number + runs[-1].times == number:
            runs[-1] = runs[-1]._replace(times=runs[-1].times + 1)
        else:
            runs.append(_LikeWeeks(number, week, 1))
    drawn = []
    for run in runs:
        if run.times == 2:
            drawn += [_LikeWeeks(run.number, run.week, 1), _LikeWeeks(run.number + 1, run.week, 1)]
        else:
            drawn.append(run)
    return drawn


def _rows(runs: Iterable[_LikeWeeks]) -> Iterator[tuple[Phrase, ...]]:
    for number, week, times in runs:
        _, _, date = format_day(number * WEEK).partition(" ")
        label = [date, f"x{times}"] if times > 1 else [date]
        yield from zip_longest([Phrase(line.rjust(6), "soft") for line in label], *week, fillvalue=Phrase(""))
