"""Handles days that are only numbered, as in 1, 2, 3 or 'Mon 2nd', and finds the months that they belong to."""

import re
from collections.abc import Iterable

from rotaproof.readers.cells.sheet import Sheet
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text.dates import WrittenDate, month_in, parse_date
from rotaproof.readers.text.weekdays import weekdays_called

_DAY_OF_MONTH = re.compile(r"(?:([^\W\d]+)\.?,?\s*)?(\d\d?)(?:st|nd|rd|th|er|\.)?(?:\s+([^\W\d]+))?")
_Named = tuple[int, int, int | None]  # which of a run's months is named, with its number and year


def day_of_month(text: str) -> WrittenDate | None:
    """Parse a day such as '2' or 'Mon 2nd' as a date whose month is 0, or return None."""
    match = _DAY_OF_MONTH.fullmatch(text.lower()) if len(text) < 20 else None
    if not match or not 1 <= int(match[2]) <= 31:
        return None
    name = match[1] or match[3]
    if not name:
        return WrittenDate(int(match[2]), 0, None)
    weekdays = weekdays_called(name)
    if not weekdays:
        return None
    return WrittenDate(int(match[2]), 0, None, weekday=weekdays[0] if len(weekdays) == 1 else None)


def follows(before: WrittenDate, day: WrittenDate) -> bool:
    """Return whether `day` is the next day of the month after `before`, or the Monday after that Friday."""
    step = 3 if (before.weekday, day.weekday) == (4, 0) else 1
    return day.day == before.day + step or (day.day <= step and before.day + step - day.day >= 28)


def with_months(
    sheet: Sheet,
    column: int,
    days: dict[int, WrittenDate],
    options: ReadOptions,
    before: WrittenDate | None,
    title: str,
) -> dict[int, WrittenDate]:
    """Give numbered days their months, and their years if those are named. The result is empty if no month is named.

    `before` is the last date of the block above, and `title` is what a map gives for the month.
    """
    months: list[list[int]] = []
    for row, written in days.items():
        if not months or written.day < days[months[-1][-1]].day:
            months.append([])
        months[-1].append(row)
    top, longest = months[0][0], max(range(len(months)), key=lambda index: len(months[index]))
    first = days[top]
    beside = ((i, sheet.text(rows[0], column - back)) for i, rows in enumerate(months) for back in (1, 2, 3))
    named = None if title else _first_month(beside)
    if not named and before and before.month and 0 < (first.day - before.day) % 31 <= 6:
        index = -1 if first.day < before.day else 0  # -1 if the block above ended the month before this run's first
        named = index, before.month, before.year
    if not named:
        texts = [title] if title else _texts_near(sheet, column, top, months[longest])
        named = _first_month((longest, text) for text in texts)
    if named is None and options.start and options.start.day == first.day:
        named = 0, options.start.month, options.start.year
    if named is None:
        return {}
    anchor, month, year = named
    dates: dict[int, WrittenDate] = {}
    for index, rows in enumerate(months):
        years_on, month_index = divmod(month - 1 + index - anchor, 12)
        dates |= {row: days[row]._replace(month=month_index + 1, year=year and year + years_on) for row in rows}
    return dates


def _texts_near(sheet: Sheet, column: int, top: int, rows: list[int]) -> list[str]:
    """List the texts that could name the month: those above the days, those beside them, and the sheet's name."""
    above = [sheet.own_text(top - up, column - back) for up in range(1, 7) for back in range(-1, 5)]
    beside = [sheet.own_text(row, column - back) for row in rows for back in (1, 2, 3)]
    return [*above, *beside, sheet.name]


def _first_month(texts: Iterable[tuple[int, str]]) -> _Named | None:
    for index, text in texts:
        written = parse_date(text)  # a month's cell is often its first day, in a format that hides the day
        if written and written.day == 1 and written.year:
            return index, written.month, written.year
        if month := month_in(text):
            return index, *month
    return None
