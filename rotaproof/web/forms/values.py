"""Parsers for what people type into a field: lengths of time, shares, money, counts, dates and times of day.

Each raises an `InputError` that can be shown beside the field. Text that could fairly mean two things is refused too,
with both ways to write it.
"""

import re
from datetime import date
from decimal import Decimal
from fractions import Fraction

from rotaproof.errors import InputError
from rotaproof.phrases import counted, quoted
from rotaproof.readers.text.dates import parse_date
from rotaproof.readers.text.times import parse_time_of_day
from rotaproof.readers.text.weekdays import parse_weekdays
from rotaproof.rota.times import HOUR, WEEKDAYS, format_duration, parse_duration

_NUMBER = r"[0-9]{1,7}(?:\.[0-9]{1,6})?|\.[0-9]{1,6}"
_UNIT_WORDS = {"w": r"w(?:ee)?ks?", "d": r"days?", "h": r"h(?:ou)?rs?", "m": r"min(?:ute)?s?"}
_FEWEST_LIKELY_MINUTES = 5
_LIKELY_DAYS = ("7", "14", "21", "28")
_LOWEST_LIKELY_PERCENTAGE = 10


def two_meanings(text: str, meanings: str, first: str, second: str) -> InputError:
    """Return the error that asks which of two things was meant. `first` and `second` are the ways to write them."""
    return InputError(f"{quoted(text)} could mean {meanings}", detail=f"Write {first} or {second}.")


def parse_length(text: str, usual_unit: str = "h") -> int:
    """Return the minutes in a length of time. A bare number is in the `usual_unit`, which is w, d, h or m.

    >>> [parse_length(text) for text in ("2 hours", "90 mins", "1 hour 30", "1:30", "7.30", "7.5", "8")]
    [120, 90, 90, 90, 450, 450, 480]
    >>> parse_length("7.50")
    Traceback (most recent call last):
    rotaproof.errors.InputError: '7.50' could mean 7 hours 50 minutes or 7 hours 30 minutes
    Write 7h50 or 7h30.
    """
    # What a rule file or the command would accept means the same here.
    minutes = parse_duration(text)
    if minutes is None:
        minutes = _informal_length(text, usual_unit)
    else:
        refuse_doubtful_decimal(text)
    if minutes is None:
        raise InputError(f"{quoted(text)} is not a length of time", detail="Write it like 2 hours, 30 mins or 28 days.")
    return minutes


def refuse_doubtful_decimal(text: str) -> None:
    """Refuse a length such as 12.30h. In a file that is a decimal, but people often mean 12 hours 30 minutes by it."""
    hours = re.fullmatch(r"([0-9]{1,4})[.,](15|30|45)h", _with_short_units(text))
    if hours:
        raise _minutes_or_decimals(text, int(hours[1]), hours[2])


def _informal_length(text: str, usual_unit: str) -> int | None:
    """Return the minutes in a length that has words for its units, or has no unit. Return None if it is no length."""
    short = _with_short_units(text)
    clock = re.fullmatch(r"([0-9]{1,4}):([0-5][0-9])h?", short) or re.fullmatch(r"(0[0-9])([0-5][0-9])", short)
    if clock:
        return int(clock[1]) * HOUR + int(clock[2])
    if re.fullmatch(r"[0-9]{1,7}", short):
        number = int(short)
        if usual_unit == "m" and 0 < number < _FEWEST_LIKELY_MINUTES:
            raise hours_or_minutes(number)
        return parse_duration(short + usual_unit)
    if re.fullmatch(_NUMBER, short):
        # Nobody gives a part of a minute, so a number with a point is in hours at the least.
        short += usual_unit.replace("m", "h")
    hours = re.fullmatch(r"([0-9]{0,7})\.([0-9]{1,6})h", short)
    if hours:
        return _hours_with_a_point(text, int(hours[1] or 0), hours[2])
    if re.search(r"h[0-9]$", short):
        short += "m"
    return parse_duration(short)


def _with_short_units(text: str) -> str:
    """Shorten '1 hour and 30 mins' to '1h30m'."""
    short = text.strip().lower()
    for letter, words in _UNIT_WORDS.items():
        short = re.sub(rf"(?<![a-z])(?:{words})(?![a-z])(?:\.(?![0-9]))?", letter, short)
    short = re.sub(r"(?<=[wdhm])[\s,]*(?:and\s+)?", "", short)
    return re.sub(r"\s+(?=[wdhm])", "", short)


def _hours_with_a_point(text: str, hours: int, digits: str) -> int | None:
    """Return the minutes in a number of hours whose `digits` after the point may be minutes or may be decimals."""
    if digits in ("15", "30", "45"):
        return hours * HOUR + int(digits)
    as_decimal = Fraction(f"{hours}.{digits}") * HOUR
    could_be_minutes = digits == "3" or (len(digits) == 2 and 0 < int(digits) < HOUR)
    if could_be_minutes:
        raise _minutes_or_decimals(text, hours, digits)
    return int(as_decimal) if as_decimal.denominator == 1 else None


def _minutes_or_decimals(text: str, hours: int, digits: str) -> InputError:
    first, second = hours * HOUR + int(digits.ljust(2, "0")), round(Fraction(f"{hours}.{digits}") * HOUR)
    meanings = f"{_in_words(first)} or {_in_words(second)}"
    return two_meanings(text, meanings, format_duration(first), format_duration(second))


def _in_words(length: int) -> str:
    hours, minutes = divmod(length, HOUR)
    if not hours:
        return counted(minutes, "minute")
    return f"{counted(hours, 'hour')} {counted(minutes, 'minute')}"


def hours_or_minutes(number: int) -> InputError:
    """Return the error that asks whether a bare number is hours or minutes."""
    return two_meanings(
        str(number), f"{counted(number, 'hour')} or {counted(number, 'minute')}", f"{number}h", f"{number}m"
    )


def parse_period(text: str) -> int:
    """Return the minutes in a period such as a week. A bare number is in hours, unless it looks like days."""
    if text in _LIKELY_DAYS:
        raise two_meanings(text, "days or hours", f"{text} days", f"{text} hours")
    return parse_length(text)


def parse_on_call_work(text: str) -> int | Fraction:
    """Return the work expected on call, as minutes or, for a percentage, as a share of the on-call period."""
    share = re.fullmatch(rf"({_NUMBER})\s*(?:%|per ?cent)", text.lower())
    if share:
        if Fraction(share[1]) > 100:
            raise InputError(f"{quoted(text)} is more than the whole on-call period")
        return Fraction(share[1]) / 100
    if re.fullmatch(_NUMBER, text):
        number = Decimal(text)
        if 0 < number < 1:
            raise two_meanings(text, "hours or a share of the period", f"{number}h", _as_percentage(number * 100))
        if 24 < number <= 100:
            raise two_meanings(text, "minutes or a share of the period", f"{text} mins", f"{text}%")
        if number > 100:
            raise two_meanings(text, "hours or minutes", f"{text}h", f"{text} mins")
    return parse_length(text)


def parse_share(text: str, scale: int = 100) -> str:
    """Return a share as the rule language writes it. A bare number from 10 up is a percentage.

    One between 1 and 10 is refused, since it could be a percentage or could be `scale` times as much.

    >>> [parse_share(text) for text in ("80", "80 %", "0.8", "1")]
    ['80%', '80%', '0.8', '1']
    """
    match = re.fullmatch(rf"({_NUMBER})\s*(%|per ?cent)?\s*(?:[fw]te|ltft)?", _with_decimal_point(text).lower())
    if not match:
        raise InputError(f"{quoted(text)} is not a percentage", detail="Write it like 80% or 0.8.")
    number = Decimal(match[1])
    if not match[2] and 1 < number < _LOWEST_LIKELY_PERCENTAGE:
        ways = _as_percentage(number), _as_percentage(number * scale)
        raise two_meanings(text, " or ".join(ways), *ways)
    if match[2] or number > 1:
        return _as_percentage(number)
    return str(number)


def parse_share_of_full_time(text: str) -> str:
    """Return how much of full time a person works, as the rule language writes it."""
    share = parse_share(text, scale=10)  # 8 may be eight sessions out of ten
    percentage = Decimal(share[:-1]) if share.endswith("%") else Decimal(share) * 100
    if not 0 < percentage <= 100:
        raise InputError(f"{quoted(text)} is not a share of full time", detail="Give more than 0% and at most 100%.")
    return share


def _as_percentage(number: Decimal) -> str:
    return f"{number.normalize():f}%"


def _with_decimal_point(text: str) -> str:
    """Turn '0,8' into '0.8', as is done for a people file."""
    return re.sub(r"^([0-9]+),([0-9]{1,2})(?![0-9])", r"\1.\2", text.strip())


def parse_money(text: str) -> str:
    """Return a sum of money as the rule language writes it.

    >>> [parse_money(text) for text in ("£54,499", "54499", "54,499.00", "54.5k")]
    ['£54499', '£54499', '£54499.00', '£54500']
    """
    amount = re.sub(r"^£\s*|\s*(?:pounds|a year|per year|per annum|p\.?a\.?)$", "", text.strip().lower())
    thousands = re.fullmatch(r"([0-9]{1,4}(?:\.[0-9]{1,3})?)\s*k", amount)
    if thousands:
        return f"£{int(Decimal(thousands[1]) * 1000)}"
    if not re.fullmatch(r"([0-9]{1,7}|[0-9]{1,3}([, ][0-9]{3}){1,2})(\.[0-9]{1,2})?", amount):
        raise InputError(f"{quoted(text)} is not a sum of money", detail="Write it like £54,499.")
    return "£" + re.sub("[, ]", "", amount)


def parse_number(text: str, subject: str) -> Decimal:
    """Return a number, which may be followed by words from `subject`, such as '4 nights' for 'nights in a row'.

    Any other word is refused, so that '7 weeks' is never taken for 7 days.
    """
    match = re.fullmatch(rf"({_NUMBER})(?:\s*([a-z][a-z -]*))?", _with_decimal_point(text).lower())
    if not match:
        raise InputError(f"{quoted(text)} is not a number in figures", detail="Write it like 4.")
    if match[2] and not _singular_words(match[2]) <= _singular_words(subject):
        raise InputError(f"this field does not count {quoted(match[2])}", detail="Check its label, and give a number.")
    return Decimal(match[1])


def _singular_words(text: str) -> set[str]:
    return {word.removesuffix("s") for word in re.findall("[a-z]+", text.lower())}


def parse_count(text: str, subject: str) -> int:
    """Return a whole number above 0, which may be followed by words from `subject`, as in '12 doctors'."""
    number = parse_number(text, subject)
    if number < 1 or number != int(number):
        raise InputError(f"{quoted(text)} is not a whole number above 0")
    return int(number)


def parse_days_a_week(text: str) -> str:
    """Return how many days a person works in a normal week, as the rule language writes it."""
    days = parse_number(text, "days a week, or per week")
    if not 1 <= days <= len(WEEKDAYS):
        raise InputError(f"{quoted(text)} cannot be the days worked in a week", detail="Give a number from 1 to 7.")
    return str(days)


def parse_day(text: str) -> date:
    """Return a date. One that is all numbers has its day first, as in Britain, unless it starts with the year.

    >>> {parse_day(text) for text in ("2026-08-05", "5/8/26", "05.08.2026", "Wed 5th August 2026")}
    {datetime.date(2026, 8, 5)}
    """
    try:
        return date.fromisoformat(text)
    except ValueError:
        written = parse_date(text)
    advice = "Write the day, the month and the year, like 5/8/2026 or 5 Aug 2026."
    if written is None or text.isdigit():  # the readers would take 50826 for a spreadsheet's day number
        raise InputError(f"{quoted(text)} is not a date", detail=advice)
    if written.year is None:
        raise InputError(f"{quoted(text)} has no year", detail=advice)
    try:
        day = date(written.year, written.month, written.day)
    except ValueError:
        raise InputError(f"there is no such date as {quoted(text)}", detail=advice) from None
    if written.weekday not in (None, day.weekday()):
        raise InputError(f"{quoted(text)} has the wrong day of the week: that date is a {WEEKDAYS[day.weekday()]}")
    return day


def parse_clock(text: str) -> int:
    """Return the minutes after midnight in a time of day such as '7.30', '0730' or '7.30pm'."""
    minutes = parse_time_of_day(text)
    if minutes is None:
        cause = f"{quoted(text)} is not a time of day" if text else "a time is missing"
        raise InputError(cause, detail="Write it like 08:30 or 8.30pm.")
    return minutes


def check_weekdays(text: str) -> None:
    """Check that the text names days of the week, in a way that the readers understand."""
    if parse_weekdays(text) is None:
        raise InputError(f"{quoted(text)} does not name days of the week", detail="Write it like Mon-Fri or Sat Sun.")
