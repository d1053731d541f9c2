"""Numbers the days of a grid that has weekdays but no dates, and so repeats."""

from itertools import accumulate, pairwise

from rotaproof.errors import InputError
from rotaproof.phrases import listed, quoted
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.layouts.grids.lines import GridLines
from rotaproof.readers.layouts.table import cycle_start
from rotaproof.readers.layouts.weeks import week_number


def cycle_days(lines: GridLines, collector: Collector) -> tuple[int, list[int]]:
    """Return the day on which the cycle starts, and the day of each row."""
    weekdays = [written.weekday or 0 for written in lines.dates.values()]
    if not lines.table_map.numbers:
        first = cycle_start(weekdays[0], collector)
        return first, list(accumulate(((later - earlier) % 7 for earlier, later in pairwise(weekdays)), initial=first))
    weeks = _weeks(lines)
    in_first = weekdays[: weeks.count(weeks[0])]
    opening = 0 if in_first == sorted(in_first) else in_first[0]
    first = cycle_start(opening, collector)
    days = [first + 7 * (week - weeks[0]) + (day - opening) % 7 for week, day in zip(weeks, weekdays, strict=True)]
    for row, (earlier, later) in zip(list(lines.dates)[1:], pairwise(days), strict=True):
        if later < earlier:
            raise InputError("a week number is missing", place=lines.sheet.address(row, lines.table_map.numbers.first))
    if missing := [str(week) for week in range(weeks[0], weeks[-1]) if week not in weeks]:
        collector.found.warn(f"There is no row for week {listed(missing)}, so those days were read as days off.")
    return first, days


def _weeks(lines: GridLines) -> list[int]:
    """Return the week number of each row. A number holds for the rows below it, until there is another."""
    column, weeks = lines.table_map.numbers.first, list[int]()
    for row in lines.dates:
        text = lines.sheet.text(row, column)
        week = week_number(text) if text or not weeks else weeks[-1]
        if week is None or (weeks and week < weeks[-1]):
            cause = f"{quoted(text)} is not a week number" if week is None else f"week {week} follows week {weeks[-1]}"
            raise InputError(cause, place=lines.sheet.address(row, column))
        weeks.append(week)
    return weeks
