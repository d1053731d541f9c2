"""Times and durations as whole minutes.

A time is the number of wall-clock minutes since Monday 1 January 2001, 00:00. So `time // DAY` numbers the days,
and `day % 7` is the weekday, with Monday as 0.
"""

import re
from datetime import date, datetime, timedelta
from fractions import Fraction

HOUR = 60
NOON = 12 * HOUR
DAY = 24 * HOUR
WEEK = 7 * DAY
SATURDAY = 5
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_EPOCH = datetime(2001, 1, 1)
_UNITS = {"w": WEEK, "d": DAY, "h": HOUR, "m": 1}
_DURATION = re.compile(r"(?:\d{1,9}(?:\.\d{1,9})?[wdhm])+")
_DURATION_PART = re.compile(r"([\d.]+)([wdhm])")


def to_minute(moment: date) -> int:
    """Return the time in minutes that a datetime's clock shows, or that of the midnight at which a date begins.

    >>> to_minute(datetime(2001, 1, 2, 8, 0))
    1920
    """
    midnight = (moment.toordinal() - _EPOCH.toordinal()) * DAY
    if isinstance(moment, datetime):
        return midnight + moment.hour * HOUR + moment.minute
    return midnight


def to_datetime(minute: int) -> datetime:
    """Return the datetime, with no time zone, for a time in minutes."""
    return _EPOCH + timedelta(minutes=minute)


def format_time(minute: int) -> str:
    """Write a time as '2026-02-02 22:00', as the canonical CSV and JSON do."""
    return to_datetime(minute).isoformat(" ", "minutes")


def format_clock(minute: int) -> str:
    """Write the time of day alone, as in '22:00'."""
    return f"{minute % DAY // HOUR:02}:{minute % HOUR:02}"


def format_day(minute: int, *, year: bool = False) -> str:
    """Write the day of a time as 'Mon 2 Feb', whatever the machine's locale."""
    moment = to_datetime(minute)
    text = f"{WEEKDAYS[moment.weekday()][:3]} {moment.day} {MONTHS[moment.month - 1]}"
    return f"{text} {moment.year}" if year else text


def format_span(start: int, end: int) -> str:
    """Write an interval as 'Mon 2 Feb 22:00 to Tue 3 Feb 2026 08:00', or more briefly for whole days or one day."""
    whole_days = start % DAY == 0 and end % DAY == 0 and end > start
    last = end - DAY if whole_days else end
    closing = format_day(last, year=True)
    if start // DAY == last // DAY:
        if whole_days:
            return closing
        return f"{closing} {format_clock(start)} to {format_clock(end)}"
    opening = format_day(start, year=to_datetime(start).year != to_datetime(last).year)
    if whole_days:
        return f"{opening} to {closing}"
    return f"{opening} {format_clock(start)} to {closing} {format_clock(end)}"


def format_duration(minutes: int | Fraction | float) -> str:
    """Write a duration to the nearest minute, as in '14h', '47h45' or '30m'."""
    whole = round(minutes)
    hours, rest = divmod(abs(whole), HOUR)
    if not rest:
        text = f"{hours}h"
    elif hours:
        text = f"{hours}h{rest:02}"
    else:
        text = f"{rest}m"
    return f"-{text}" if whole < 0 else text


def parse_duration(text: str) -> int | None:
    """Return the minutes in a text such as '14h', '30m', '8h30m' or '26w', or None if it is not a duration.

    >>> parse_duration("8h30"), parse_duration("7.5h"), parse_duration("28d"), parse_duration("8")
    (510, 450, 40320, None)
    """
    text = text.strip().lower()
    if re.search(r"h[0-5]\d$", text):
        text += "m"
    if not _DURATION.fullmatch(text):
        return None
    total = sum(Fraction(number) * _UNITS[unit] for number, unit in _DURATION_PART.findall(text))
    return int(total) if total == int(total) else None
