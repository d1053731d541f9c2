"""Settles a file's dates together: day or month first, missing years, and whether they contradict each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.phrases import quoted
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.entries.notes import PUBLIC, UNCLAIMED, OnSheet, Snippet, Source
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text.dates import WrittenDate, month_in, years_in
from rotaproof.rota.times import DAY, WEEKDAYS, format_day, to_minute

_LONGEST_RANGE = 190  # days
# Everybody shares the file's period, so a wrong year on any sheet can change anybody's averages.
_WRONG_YEAR_ELSEWHERE = Snippet("Some dates on another sheet may be in the wrong year.", PUBLIC)


class DateCell(NamedTuple):
    """A date as it is written, with the text and address of its cell."""

    written: WrittenDate
    text: str
    address: str


@dataclass(frozen=True)
class Series:
    """The dates of one table, with the name of its sheet and the titles above it."""

    cells: Sequence[DateCell]
    sheet_name: str = ""
    title: str = ""


class _DatingAttempt(NamedTuple):
    """The day numbers that one order of day and month gives each table, with the notes that go with them."""

    days: list[list[int]]
    notes: FileContents


def settle_dates(series: Sequence[Series], options: ReadOptions, found: FileContents) -> list[list[int]]:
    """Return the day number, as in `rota.times`, of each date in each table.

    If dates could be day first or month first and the options do not say which, both orders are tried. Day first is
    kept unless only month first works, or month first gives far more steps of a day or a week.
    """
    ambiguous = [cell for one in series for cell in one.cells if cell.written.swappable]
    if not ambiguous or options.date_order:
        return _settled(series, options.date_order == "month-first", options, found)
    outcomes: dict[str, _DatingAttempt] = {}  # by whether the day or the month is taken to come first
    errors: dict[str, InputError] = {}
    for order in ("day", "month"):
        try:
            notes = FileContents()
            outcomes[order] = _DatingAttempt(_settled(series, order == "month", options, notes), notes)
        except InputError as error:
            errors[order] = error
    if not outcomes:
        need_month_first = sum(cell.written.month > 12 for cell in ambiguous)
        need_day_first = sum(cell.written.day > 12 for cell in ambiguous)
        likelier_month_first = need_month_first > need_day_first
        raise errors["month" if likelier_month_first else "day"]
    order = next(iter(outcomes))
    example = next((cell for cell in ambiguous if cell.written.day != cell.written.month), None)
    if len(outcomes) == 2:
        runs = {each: _steps_of_a_day_or_week(outcome.days) for each, outcome in outcomes.items()}
        if runs["month"] > 1 and runs["month"] > 2 * runs["day"]:
            order = "month"
    elif order == "month" and all(cell.written.month <= 12 for cell in ambiguous):
        # One wrong weekday is likelier than month-first dates that fit it by chance but are scattered over the year.
        plain = [[_day(cell.written, False, 2000) or 0 for cell in one.cells] for one in series]
        if _steps_of_a_day_or_week(plain) > _steps_of_a_day_or_week(outcomes["month"].days):
            raise errors["day"]
    if example and len(outcomes) == 2:
        how = Message(f"were read {order} first. If that is wrong, set ", Setting.DATE_ORDER, ".")
        unquoted = Snippet("Dates " + how, PUBLIC)
        found.assume(Snippet(f"Dates such as {quoted(example.text)} " + how, UNCLAIMED, unquoted))
    elif example:
        record = found.assume if order == "month" else found.note
        record(f"Dates were read {order} first, since only that order fits the file's dates and weekdays.")
    days, notes = outcomes[order]
    found.assumptions |= notes.assumptions
    found.warnings |= notes.warnings
    return days


def _steps_of_a_day_or_week(days: list[list[int]]) -> int:
    ordered = sorted({day for one in days for day in one})
    return sum(later - earlier in (1, 7) for earlier, later in pairwise(ordered))


def _day(written: WrittenDate, month_first: bool, year: int) -> int | None:
    """Return the day number of a date, using `year` if it has none, or None if there is no such date."""
    day, month = written.day_and_month
    if month_first and written.swappable:
        day, month = month, day
    try:
        return to_minute(date(written.year or year, month, day)) // DAY
    except ValueError:
        return None


def _date(day: int) -> date:
    return date.fromordinal(day + date(2001, 1, 1).toordinal())


def _settled(series: Sequence[Series], month_first: bool, options: ReadOptions, found: FileContents) -> list[list[int]]:
    """Return each table's day numbers for one order of day and month.

    Dates that do not exist, or that contradict their weekdays, are refused.
    """
    for one in series:
        for cell in one.cells:
            if _day(cell.written, month_first, 2000) is None:
                raise InputError(f"there is no such date as {quoted(cell.text)}", place=cell.address)
            if cell.written.year is not None and not 1900 <= cell.written.year <= 2199:
                raise InputError(f"{quoted(cell.text)} does not lie in the years 1900 to 2199", place=cell.address)
    yearless = next((cell for one in series for cell in one.cells if cell.written.year is None), None)
    if yearless is None:
        days = [[_day(cell.written, month_first, 0) or 0 for cell in one.cells] for one in series]
        _compare_with_titles(series, days, found)
        _compare_with_table_before(series, days, found)
    else:
        days = _with_years(series, month_first, options, found, yearless)
    _check_weekdays(series, days)
    return days


def _with_years(
    series: Sequence[Series], month_first: bool, options: ReadOptions, found: FileContents, yearless: DateCell
) -> list[list[int]]:
    """Return day numbers for dates that lack a year.

    It tries likely years for the first date. Each of the others then falls as near as it can to the one before.
    """
    cells = [cell for one in series for cell in one.cells]
    stated = [cell.written.year for cell in cells if cell.written.year]
    named = [month[1] for one in series if (month := month_in(one.sheet_name)) and month[1]]
    titled = [year for one in series for year in years_in(f"{one.sheet_name} {one.title}")]
    given = options.start or options.end
    has_weekdays = any(cell.written.weekday is not None for cell in cells)
    this_year = date.today().year
    source: str | Setting
    if stated:
        source, years = "the other dates", [stated[0], stated[0] - 1]
    elif given:
        source = Setting.FROM if options.start else Setting.TO
        years = [given.year, given.year - 1, given.year + 1]
    elif named or titled:
        first = (named or titled)[0]
        source = "the file's titles"
        years = [first, first - 1, *titled] if has_weekdays or named else [first]
    elif has_weekdays:
        source, years = "the weekdays", [this_year + step for step in (0, 1, -1, -2, 2, -3, -4, -5, -6, -7, -8)]
    else:
        example = ByMedium(terminal=Message(Setting.FROM, " 2026-08-05"), page="2026-08-05")
        raise InputError(
            f"dates such as {quoted(yearless.text)} have no year",
            place=yearless.address,
            detail=Message("Give the rota's first day with ", Setting.FROM, ", such as ", example, "."),
        )
    placed = [days for year in dict.fromkeys(years) if (days := _days_from_year(year, series, month_first))]
    if stated:
        placed.sort(key=lambda days: max(days) - min(days))
    elif given:
        target = to_minute(given) // DAY
        placed.sort(key=lambda days: max(min(days) - target, target - max(days), 0))
    elif named:
        place = sum(len(one.cells) for one in series[: _first_named(series)])
        middle = place + len(series[_first_named(series)].cells) // 2
        placed.sort(key=lambda days: _date(days[min(middle, len(days) - 1)]).year != named[0])
    if not placed:
        leap = next((cell for cell in cells if _day(cell.written, month_first, 2001) is None), yearless)
        raise InputError(f"there is no such date as {quoted(leap.text)} in {years[0]}", place=leap.address)
    if not (stated or given or named):
        placed.sort(
            key=lambda days: sum(c.written.weekday not in (None, d % 7) for c, d in zip(cells, days, strict=True))
        )
    first_day = format_day(placed[0][0] * DAY, year=True)
    found.assume(Message("The dates have no year. Going by ", source, f", the first is {first_day}."))
    flat = iter(placed[0])
    return [[next(flat) for _ in one.cells] for one in series]


def _first_named(series: Sequence[Series]) -> int:
    """Return the index of the first table whose sheet is named for a month and a year."""
    return next(index for index, one in enumerate(series) if (month := month_in(one.sheet_name)) and month[1])


def _days_from_year(year: int, series: Sequence[Series], month_first: bool) -> list[int]:
    """Return the day numbers if the first date is in this year, or none if one of the dates then does not exist."""
    days: list[int] = []
    for one in series:
        for cell in one.cells:
            if days and cell.written.year is None:
                before = _date(days[-1])
                year = before.year
                step = (_day(cell.written, month_first, 2000) or 0) - (to_minute(before.replace(year=2000)) // DAY)
                if step < -183:
                    year += 1
                elif step > 183:
                    year -= 1
            day = _day(cell.written, month_first, year)
            if day is None:
                return []
            days.append(day)
    return days


def _check_weekdays(series: Sequence[Series], days: list[list[int]]) -> None:
    pairs = [
        pair for one, table_days in zip(series, days, strict=True) for pair in zip(one.cells, table_days, strict=True)
    ]
    wrong = [(cell, day) for cell, day in pairs if cell.written.weekday not in (None, day % 7)]
    if not wrong:
        return
    cell, day = wrong[0]
    moment, weekday = _date(day), cell.written.weekday or 0
    advice = ""
    if len(wrong) > 1:
        advice += f"{len(wrong) - 1} more of the dates disagree with their weekdays. "
    years = [year for year in (moment.year - 1, moment.year + 1) if _weekday_in(moment, year) == weekday]
    if years:
        advice += f"It is a {WEEKDAYS[weekday]} in {years[0]}: is the year wrong? "
    raise InputError(
        f"{quoted(cell.text)} ({moment}) is a {WEEKDAYS[day % 7]}, but the file has it as a {WEEKDAYS[weekday]}",
        place=cell.address,
        detail=f"{advice}Correct the date or the weekday.",
    )


def _weekday_in(moment: date, year: int) -> int | None:
    day = _day(WrittenDate(moment.day, moment.month, year), False, year)
    return None if day is None else day % 7


def _compare_with_titles(series: Sequence[Series], days: list[list[int]], found: FileContents) -> None:
    """Warn if a table's dates are in none of the years that its title or its sheet's name gives."""
    for one, table_days in zip(series, days, strict=True):
        titled = years_in(f"{one.sheet_name} {one.title}")
        if (
            table_days
            and titled
            and not any(_date(min(table_days)).year <= year <= _date(max(table_days)).year for year in titled)
        ):
            sentence = (
                f"The dates from {one.cells[0].address} are in {_date(table_days[0]).year}, but the title or the "
                f"sheet's name says {titled[0]}. Check that they are not in the wrong year."
            )
            found.warn(Snippet(sentence, OnSheet(one.sheet_name), _WRONG_YEAR_ELSEWHERE))


def _compare_with_table_before(series: Sequence[Series], days: list[list[int]], found: FileContents) -> None:
    """Warn if a table is a year from the one before it, as a January that was copied from last year would be."""
    for one, (before, table_days) in zip(series[1:], pairwise(days), strict=True):
        if 360 <= abs(min(table_days) - max(before)) <= 370 and max(before) - min(before) < 300:
            fault = "is a year from the dates of the table before it"
            found.warn(_wrong_year(one.cells[0], fault, OnSheet(one.sheet_name)))


def _wrong_year(cell: DateCell, fault: str, sheet: OnSheet) -> Snippet:
    """Return a warning about a date. It may be in a colleague's row, so only a report on everybody quotes it."""
    rest = f"in {cell.address} {fault}. Check that it is not in the wrong year."
    return Snippet(f"{quoted(cell.text)} {rest}", UNCLAIMED, Snippet(f"The date {rest}", sheet, _WRONG_YEAR_ELSEWHERE))


def days_between(first: int, last: int, text: str, place: str, found: FileContents) -> range:
    """Return the days of a range of dates such as '4-8 May', and refuse one that runs backwards or is too long."""
    if not 0 <= last - first <= _LONGEST_RANGE:
        cause = "ends before it starts" if last < first else f"is over the limit of {_LONGEST_RANGE} days"
        raise InputError(f"the range of dates {quoted(text)} {cause}", place=place)
    if last > first:
        found.assume("A range of dates was read as each of its days, the last included.")
    return range(first, last + 1)


def check_sequence(
    cells: Sequence[DateCell], days: Sequence[int], step: int, found: FileContents, source: Source
) -> None:
    """Check that the dates along a grid run one way, `step` days apart.

    A gap is a warning, and a stray date an error.
    """
    steps = [later - earlier for earlier, later in pairwise(days)]
    mostly_falling = sum(gap < 0 for gap in steps) > max(1, len(steps) // 2)
    one_step_back = len(steps) == 1 and -300 < steps[0] < 0
    direction = -1 if mostly_falling or one_step_back else 1
    missing = []
    for index, gap in enumerate(steps):
        gap *= direction
        before, cell = cells[index], cells[index + 1]
        neighbours = [abs(other) for other in steps[max(0, index - 1) : index + 2]]
        if gap < 0 or gap > 300 or (gap == 0 and 2 * step in neighbours and steps.count(0) == 1):
            cause = "is it in the wrong year?" if abs(gap) > 300 else "the dates are out of order"
            raise InputError(
                f"{quoted(cell.text)} follows {quoted(before.text)} in {before.address}; {cause}", place=cell.address
            )
        if gap > step and not (gap == 3 and min(days[index : index + 2]) % 7 == 4):
            missing.append(f"{before.address} and {cell.address}")
    if missing:
        sentence = f"Dates are missing between {missing[0]}. The missing days were read as days off."
        found.warn(Snippet(sentence, source))


def check_spread(cells: Sequence[DateCell], days: Sequence[int], found: FileContents, sheet: OnSheet) -> None:
    """Look for a date far from all the others, in a list of duties that need not be in order.

    A few dates that would fit a year earlier or later are an error. Any other wide gap is a warning.
    """
    ordered = sorted(set(days))
    for place, (earlier, later) in enumerate(pairwise(ordered), 1):
        if later - earlier > 300:
            stray, others = ordered[:place], ordered[place:]
            if len(stray) >= len(others):
                stray, others = others, stray
            cell = cells[days.index(stray[0])]
            shift = 365 if stray[0] < others[0] else -365
            a_year_on = (day + shift for day in stray)
            if len(stray) <= 3 and all(others[0] - 8 <= day <= others[-1] + 8 for day in a_year_on):
                raise InputError(
                    f"{quoted(cell.text)} is a year from the other dates; is it in the wrong year?", place=cell.address
                )
            found.warn(_wrong_year(cell, f"is {later - earlier} days from the other dates", sheet))
            return
