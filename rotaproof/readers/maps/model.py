"""Defines what a map holds. Each field is a line of its text, and docs/maps.md says what each means."""

from dataclasses import dataclass, field, replace
from typing import Any

from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.readers.maps.places import NO_LINES, Lines

EVERY_SHEET = "*"
NO_KEY = "none"
# Follows the words "the map" in a message.
HOW_TO_EDIT_MAP = ByMedium(terminal="(read --save-map saves it to a file)", page=Message("under ", Setting.MAP))
# What a list's column can hold.
JOBS = (
    *("person", "given name", "family name", "number", "date", "weekday", "start", "end", "end date", "times"),
    *("length", "second start", "second end", "kind", "code", "role", "absence", "work", "status", "cancelled"),
)


@dataclass(frozen=True)
class TableMap:
    """What the map of every kind of table has: its sheet, and any range that it keeps within."""

    sheet: str = EVERY_SHEET
    range: str = ""


@dataclass(frozen=True)
class GridMap(TableMap):
    """The map of a grid, which has days one way, and people or roles the other."""

    dates: Lines = NO_LINES
    last_dates: Lines = NO_LINES
    days_of_month: Lines = NO_LINES
    weekdays: Lines = NO_LINES
    numbers: Lines = NO_LINES
    month: str = ""
    days: Lines = NO_LINES
    lines_per_day: int = 1
    parts: Lines = NO_LINES
    names: Lines = NO_LINES
    headings: Lines = NO_LINES
    people: Lines = NO_LINES
    roles: Lines = NO_LINES
    pairs: Lines = NO_LINES
    name_last: bool = False
    lines_per_name: int = 1
    skip: tuple[str, ...] = ()
    aside: Lines = NO_LINES
    blocks: bool = False
    exact: bool = False

    @property
    def axis(self) -> Lines:
        """The line that marks the days, by their dates, their days of the month or their weekdays."""
        return self.dates or self.days_of_month or self.weekdays

    def moved(self, step: int) -> "GridMap":
        """Return the map of a block that is `step` lines further on."""
        lines: dict[str, Any] = {name: value for name, value in vars(self).items() if isinstance(value, Lines)}
        across = {name: value.moved(step) for name, value in lines.items() if value.are_rows != self.days.are_rows}
        return replace(self, **across)


@dataclass(frozen=True)
class WeeksMap(TableMap):
    """The map of a table with a line for each weekday, and the other way a line or a few for each week."""

    weekdays: Lines = NO_LINES
    first_day: str = "Monday"
    days: Lines = NO_LINES
    lines_per_day: int = 1
    weekend: Lines = NO_LINES
    weeks: Lines = NO_LINES
    numbers: Lines = NO_LINES
    dates: Lines = NO_LINES
    names: Lines = NO_LINES
    skip: tuple[str, ...] = ()
    rolling: bool = False


@dataclass(frozen=True)
class ListMap(TableMap):
    """The map of a list with a row for each duty."""

    headings: Lines = NO_LINES
    rows: Lines = NO_LINES
    columns: dict[str, int | str] = field(default_factory=dict)  # for each of JOBS, its column or that one's heading
    fill_down: tuple[str, ...] = ()
    exact: bool = False


@dataclass(frozen=True)
class FileMap:
    """The map of a whole file: its tables, where its key is, and what is not read."""

    tables: tuple[TableMap, ...] = ()
    key: tuple[str, ...] = ()  # sheets or ranges
    other_sheets: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()  # sheets or ranges
