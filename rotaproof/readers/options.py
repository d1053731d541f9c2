"""Defines what the user can tell us about a rota file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from pathlib import Path

from rotaproof.errors import InputError, choices
from rotaproof.messages import Message, Setting
from rotaproof.rota.model import MAX_YEARS
from rotaproof.rota.times import HOUR, format_duration, parse_duration

LONGEST_BREAK = 8 * HOUR
DATE_ORDERS = ("day-first", "month-first")
LAYOUTS = ("dates-down", "people-down", "template", "personal-report", "duty-rows", "roles-across")


@dataclass(frozen=True)
class ReadOptions:
    """Choices about how to read a rota file. Anything that is left unset is worked out from the file."""

    person: str | Sequence[str] | None = None  # keep these people only; a part of a name will do
    start: date | None = None
    end: date | None = None  # the last day, inclusive
    repeats: bool = False
    key: Path | None = None
    key_text: str | None = None  # a key as CSV text
    sheet: str | None = None
    timezone: str | None = None
    date_order: str | None = None  # one of DATE_ORDERS
    layout: str | None = None  # one of LAYOUTS
    encoding: str | None = None
    person_column: str | None = None  # the heading over the names, in a file with a row for each duty
    people: Path | None = None  # a table of facts about each person
    join_gaps: int | None = None  # a gap of up to so many minutes between shifts is a paid break within one
    on_call_work: int | Fraction | None = None  # where none is stated: minutes, or as a Fraction a share of the period
    cells: str | None = None  # read this range only, such as A1:H40 or Rota!A1:H40
    map: Path | None = None  # a file that says where things are
    map_text: str | None = None  # the same, as text
    people_text: str | None = None  # a table of people, as CSV text

    @property
    def has_map(self) -> bool:
        """Whether a map was given, as a file or as text."""
        return self.map is not None or self.map_text is not None

    def __post_init__(self) -> None:
        for name, value, valid in (("date order", self.date_order, DATE_ORDERS), ("layout", self.layout, LAYOUTS)):
            if value is not None and value not in valid:
                raise InputError(f"unknown {name} '{value}'", detail=choices(value, valid))
        if self.join_gaps is not None and not 0 <= self.join_gaps <= LONGEST_BREAK:
            given, most = format_duration(self.join_gaps), format_duration(LONGEST_BREAK)
            raise InputError(f"the gaps to join must be from 0m to {most} long, not {given}")
        if self.has_map and (self.cells or self.layout or self.person_column):
            cause = Message(
                "a map already says where things are, so leave out ",
                Setting.RANGE,
                ", ",
                Setting.LAYOUT,
                " and ",
                Setting.PERSON_COLUMN,
            )
            raise InputError(cause)
        if self.people and self.people_text:
            raise InputError("give the table of people as a file or as text, not both")
        work = self.on_call_work or 0
        if work < 0 or (isinstance(work, Fraction) and work > 1):
            raise InputError("the work expected on call must be from none to all of the period")
        if self.start and self.end and self.end < self.start:
            raise InputError(Message(Setting.TO, f" {self.end} is before ", Setting.FROM, f" {self.start}"))
        for setting, day in ((Setting.FROM, self.start), (Setting.TO, self.end)):
            if day and not 1900 <= day.year <= 2199:
                raise InputError(Message(setting, f" {day} does not lie in the years 1900 to 2199"))


def parse_option_length(option: Setting | str, text: str) -> int:
    """Return the minutes in a duration such as '8h30m'. `option` is the setting, or a name, for the error to use."""
    minutes = 0 if text.strip() == "0" else parse_duration(text)
    if minutes is None:
        advice = (
            f"Write it with a unit, as in 30m, 8h30m, 168h or 28d. It must be whole minutes, up to {MAX_YEARS} years."
        )
        raise InputError(Message(option, f" '{text}' is not a duration"), detail=advice)
    return minutes


def parse_on_call_work(text: str) -> int | Fraction:
    """Parse the work expected on call: minutes for a duration such as '4h', or a Fraction for a share such as '25%'."""
    share = re.fullmatch(r"([0-9]{1,3}(?:\.[0-9]{1,3})?) ?%", text.strip())
    if share:
        return Fraction(share[1]) / 100
    return parse_option_length(Setting.ON_CALL_WORK, text)
