"""Parses dates as they are written, before the file as a whole settles their order and year."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from rotaproof.readers.text.weekdays import parse_weekday, weekdays_called
from rotaproof.readers.text.words import unaccented

MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:n]: month for month, name in enumerate(MONTH_NAMES.split(), 1) for n in (3, 4, len(name))}
_FOREIGN_NAMES = (
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_FOREIGN_MONTHS = {
    name[:n]: month
    for language in _FOREIGN_NAMES
    for month, name in enumerate(language.split(), 1)
    for n in (3, 4, len(name))
}
del _FOREIGN_MONTHS["jui"]  # June or July
_IN_DATES = _FOREIGN_MONTHS | _MONTHS
_IN_TITLES = {name: _FOREIGN_MONTHS[name] for language in _FOREIGN_NAMES for name in language.split()} | _MONTHS
_PREFIX = re.compile(r"^(?:w/?[cb]\b|week (?:commencing|beginning|starting|of))[:.\s]*")
_WEEKDAY = re.compile(r"^([a-z]+)\b[.,\s-]*(?:the )?|[\s,(-]+([a-z]+)\.?\)?$")
_NOTE = re.compile(r"\s*(?:\([^()]*\)|\*+|[-,]?\s*\b(?:bh|b/h|(?:bank|public) hol(?:iday)?))$")
_YEAR_FIRST = re.compile(r"(\d{4})([-/. ])(\d\d?|[a-z]{3,9})\2 ?(\d\d?)|((?:19|20)\d\d)()(\d\d)(\d\d)")
_NUMERIC = re.compile(r"(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)\.?|(\d\d?)(/|\.(?=\d+\.))(\d\d?)\.?()")
_YEAR = r"(?:[-/.,\s']*(?<!\d)(\d{4}|\d\d))?"
_DAY_MONTH = re.compile(rf"(\d\d?)(?:st|nd|rd|th|er)?[-/.\s]*(?:of |de )?([a-z]{{3,10}})\.?(?: de)?{_YEAR}")
_MONTH_DAY = re.compile(rf"([a-z]{{3,9}})[-/.\s]*(\d\d?)(?:st|nd|rd|th)?{_YEAR}")
_SERIAL = re.compile(r"[3-6]\d{4}(?:\.\d+)?")
_TRAILING_TIME = re.compile(
    r"(.*\w)(?:(?<=\d)t|,? at |,? )(\d\d?[:.]\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\.?)?|\d{4}|\d\d? ?[ap]m)"
    r" ?(z|utc|[+-](?:0\d|1[0-4])(?::?(?:00|30|45))?)?"
)
_WEEK_NUMBER = re.compile(r"^(?:week|wk) ?\d\d?\b[-:,\s]*")
_UNTIL = re.compile(r"\s(?:-|to)\s|\s?\u2013\s?")
_THROUGH = re.compile(r" ?[-\u2010-\u2015] ?| (?:to|until|through|bis|au|al) ")
_DAY_ALONE = re.compile(r"(?:[a-z]{3,9} )?(\d\d?)(?:st|nd|rd|th|\.)?(?:,? (\d{4}))?")
_SERIAL_ZERO = 693_594  # the ordinal of 30 December 1899


class WrittenDate(NamedTuple):
    """A date as one cell gives it. Its year may be missing, and its day and month may be the other way round."""

    day: int
    month: int
    year: int | None
    swappable: bool = False  # all numbers, as in 03/04/2026, so that `day` may really be the month
    weekday: int | None = None

    @property
    def day_and_month(self) -> tuple[int, int]:
        """The day and the month, which identify a date whose year may be missing."""
        return self.day, self.month


@lru_cache(maxsize=1 << 16)
def parse_date(text: str) -> WrittenDate | None:
    """Parse a date that has no time of day but midnight, or return None.

    It may not exist: 31/02/2026 is for the caller to refuse.

    >>> parse_date("Mon 2nd Feb")
    WrittenDate(day=2, month=2, year=None, swappable=False, weekday=0)
    """
    if not 3 <= len(text) <= 60:
        return None
    text = _PREFIX.sub("", " ".join(unaccented(text).lower().split()))
    text = re.sub(r"[ t]0?0:00(?::00(?:\.0+)?)?z?$| 12:00(?::00)? ?am$", "", text)
    weekday = None
    for match in _WEEKDAY.finditer(text):
        if (weekday := parse_weekday(match[1] or match[2])) is not None:
            text = text[: match.start()] + text[match.end() :]
            break
    written = _parse_bare(_NOTE.sub("", text))
    if not written and (short := _WEEKDAY.match(text)) and (weekdays := weekdays_called(short[1] or "")):
        written = _parse_bare(text[short.end() :])
        weekday = weekdays[0] if len(weekdays) == 1 else None
    if written:
        return written._replace(weekday=weekday)
    return None


def week_date(text: str) -> WrittenDate | None:
    """Return the date that labels a week, or the first of two, as in 'Week 1 (2 Feb)' or '2 - 8 Feb 2026'."""
    if (whole := parse_date(text)) or len(text) > 80:
        return whole
    first, *rest = _UNTIL.split(_WEEK_NUMBER.sub("", text.lower()).strip("() "))
    last = parse_date(rest[0]) if len(rest) == 1 else None
    if not last:
        return None if rest else parse_date(first)
    if day := re.fullmatch(r"(\d\d?)(?:st|nd|rd|th)?", first):
        if int(day[1]) < last.day:
            return WrittenDate(int(day[1]), last.month, last.year)
        return None
    written = parse_date(first)
    if written and written.year is None and last.year:
        over_new_year = written.month == 12 and last.month == 1
        return written._replace(year=last.year - 1 if over_new_year else last.year)
    return written


@lru_cache(maxsize=1 << 16)
def parse_span(text: str) -> tuple[WrittenDate, WrittenDate] | None:
    """Return the first and last dates of '5/4-5/8', '4-8 May', 'May 4-8' or '4 May to 8 May 2026'."""
    if not 6 <= len(text) <= 80 or parse_date(text):
        return None
    text = " ".join(text.lower().split())
    for cut in _THROUGH.finditer(text):
        opening, closing = text[: cut.start()], text[cut.end() :]
        first, last = parse_date(opening), parse_date(closing)
        if last and not first and (day := _DAY_ALONE.fullmatch(opening)) and int(day[1]) < last.day:
            first = last._replace(day=int(day[1]), weekday=None, swappable=False)
            last = last._replace(swappable=False)
        elif first and not last and not first.swappable and (day := _DAY_ALONE.fullmatch(closing)):
            last = first._replace(day=int(day[1]), year=_full_year(day[2]), weekday=None)
        if first and last and not (opening.isdigit() and closing.isdigit()):
            year = last.year
            if year and not first.swappable and first.month > last.month:
                year -= 1  # the range runs over New Year
            return first._replace(year=first.year or year), last
    return None


def first_date_of_span(text: str) -> WrittenDate | None:
    """Return the first date of a range such as '4-8 May', or None if the text is no such range."""
    span = parse_span(text)
    return span[0] if span else None


def weekday_alone(text: str) -> WrittenDate | None:
    """Parse the name of a weekday as a date whose day and month are 0, or return None."""
    weekday = parse_weekday(text)
    if weekday is None:
        return None
    return WrittenDate(0, 0, None, weekday=weekday)


def _parse_bare(text: str) -> WrittenDate | None:
    if match := _YEAR_FIRST.fullmatch(text):
        year, _, month, day = (part for part in match.groups() if part is not None)
        number = int(month) if month.isdigit() else _MONTHS.get(month, 0)
        if number and (match[1] or number <= 12):
            return WrittenDate(int(day), number, int(year))
        return None
    if match := _NUMERIC.fullmatch(text):
        day, _, month, year = (part for part in match.groups() if part is not None)
        return WrittenDate(int(day), int(month), _full_year(year), swappable=True)
    if (match := _DAY_MONTH.fullmatch(text)) and match[2] in _IN_DATES:
        return WrittenDate(int(match[1]), _IN_DATES[match[2]], _full_year(match[3]))
    if (match := _MONTH_DAY.fullmatch(text)) and match[1] in _MONTHS:
        return WrittenDate(int(match[2]), _MONTHS[match[1]], _full_year(match[3]))
    if _SERIAL.fullmatch(text) and "." not in text:  # a date cell that has lost its format
        serial = date.fromordinal(_SERIAL_ZERO + int(text))
        return WrittenDate(serial.day, serial.month, serial.year)
    return None


def _full_year(text: str | None) -> int | None:
    if not text:
        return None
    if len(text) == 4:
        return int(text)
    century = 2000 if int(text) < 70 else 1900
    return century + int(text)


@lru_cache(maxsize=4096)
def is_next_day(first: WrittenDate, second: WrittenDate) -> bool:
    """Return whether the second date could be the day after the first, whichever of day and month is written first."""
    if not first.month:
        return True
    orders = [(first.day_and_month, second.day_and_month)]
    if first.swappable or second.swappable:
        orders.append(((first.month, first.day), (second.month, second.day)))
    return any(
        later == (day + 1, month) or (day >= 28 and later == (1, month % 12 + 1)) for (day, month), later in orders
    )


def is_next_week(first: WrittenDate, second: WrittenDate) -> bool:
    """Return whether the second date could be a week after the first, going by their days of the month."""
    steps = [second.day - first.day]
    if first.swappable:
        steps.append(second.month - first.month)
    return any(step == 7 or -24 <= step <= -21 for step in steps)


def are_near(first: WrittenDate, second: WrittenDate) -> bool:
    """Return whether two dates could be within about a week of each other, in any year."""
    days_apart, months_apart = first.day - second.day, first.month - second.month
    if abs(days_apart + 30 * months_apart) <= 8:
        return True
    return first.swappable and abs(months_apart + 30 * days_apart) <= 8


class WrittenMoment(NamedTuple):
    """A date as it is written, with any time of day and offset from UTC that follow it."""

    date: WrittenDate
    time: str = ""
    offset: int | None = None  # minutes ahead of UTC


@lru_cache(maxsize=1 << 16)
def parse_moment(text: str) -> WrittenMoment | None:
    """Parse a date, with or without a time after it, or return None."""
    lower = " ".join(text[:80].lower().split())
    match = _TRAILING_TIME.fullmatch(lower)
    written = parse_date(match[1]) if match else None
    if match and written and not (written.year is None and match[2].isdigit()):
        return WrittenMoment(written, match[2], _offset(match[3]))
    if _SERIAL.fullmatch(lower) and "." in lower and (written := parse_date(lower[:5])):
        return WrittenMoment(written, f"0{lower[5:]}000")
    written = parse_date(text)
    return WrittenMoment(written) if written else None


def moments_in(text: str) -> tuple[WrittenMoment, ...]:
    """Return one moment for a date, two for a range of dates, and otherwise none."""
    moment = parse_moment(text)
    if moment:
        return (moment,)
    return tuple(map(WrittenMoment, parse_span(text) or ()))


def _offset(text: str | None) -> int | None:
    if text is None:
        return None
    if text.isalpha():
        return 0
    digits = text[1:].replace(":", "").ljust(4, "0")
    minutes = int(digits[:2]) * 60 + int(digits[2:])
    return -minutes if text[0] == "-" else minutes


def month_in(text: str) -> tuple[int, int | None] | None:
    """Return the month and any year that a title or a sheet's name gives, or None unless it names just one month."""
    words = re.findall(r"[a-z]+|\d+", unaccented(text).lower())
    places = [place for place, word in enumerate(words) if word in _IN_TITLES]
    if len(places) != 1:
        return None
    following = words[places[0] + 1 : places[0] + 2]
    short = following[0] if following and re.fullmatch(r"[1-9]\d", following[0]) and len(words) == 2 else None
    years = years_in(text)
    return _IN_TITLES[words[places[0]]], years[0] if len(years) == 1 else _full_year(short)


def years_in(text: str) -> list[int]:
    """Return the years in a title, with both of them for '2025/26'."""
    years = []
    for year, following in re.findall(r"(?<![\d:.-])(20\d\d)(?![\d:])(?:\s?[/-]\s?(?:20)?(\d\d)\b)?", text):
        years.append(int(year))
        if following == f"{(int(year) + 1) % 100:02}":
            years.append(int(year) + 1)
    return years


def is_month(text: str) -> bool:
    """Return whether the text is a month's name, alone or with a year.

    Three letters alone, as in 'May', do not count.
    """
    return re.sub(r"[\s'-]*\d{4}$", "", text.lower()) in _MONTHS and len(text) > 3
