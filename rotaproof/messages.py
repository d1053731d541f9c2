"""Messages that tell the user about a setting, which is a flag in a terminal and a field on the page.

>>> advice = Message("Give the rota's first day with ", Setting.FROM, ".")
>>> print(advice)
Give the rota's first day with --from.
>>> print(for_page(advice))
Give the rota's first day with “First day”.
>>> settings_in("No year was found. " + advice)
[<Setting.FROM: ('from', 'First day')>]
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from typing import NoReturn, Self


class Setting(Enum):
    """A choice that the user can make both with a flag and with a field on the page."""

    BETWEEN = "between", "Rest that ends a stretch"
    DATE_ORDER = "date-order", "Order of dates"
    ENCODING = "encoding", "Text encoding"
    FROM = "from", "First day"
    JOIN_GAPS = "join-gaps", "Longest gap that is a paid break"
    KEY = "key", "Shift codes"
    LAYOUT = "layout", "Layout"
    MAP = "map", "Where things are"
    ON_CALL_WORK = "on-call-work", "Work expected on call"
    PEOPLE = "people", "People"
    PERSON = "person", "Whose rota"
    PERSON_COLUMN = "person-column", "Heading over the names"
    RANGE = "range", "These cells only"
    REPEATS = "repeats", "Only rolling rotas"
    SHEET = "sheet", "One sheet only"
    TIMEZONE = "timezone", "Time zone"
    TO = "to", "Last day"
    WEEKS = "weeks", "Number of doctors"
    WITH_LEAVE = "with leave", "Include leave"
    WITH_ON_CALL = "with on-call", "Include on-call periods"
    WITHIN = "within", "In any period of"

    def __init__(self, field: str, label: str) -> None:
        self.field = field  # the name of its field in a form
        self.flag = f"--{field}"
        self.label = label

    def __format__(self, specification: str) -> NoReturn:
        raise TypeError("put a Setting in a Message: an f-string would lose track of it")

    def set_to(self, value: str, title: str = "") -> "ByMedium":
        """Refer to this setting with a value. `title` is what the page calls the value, if it is one of a list."""
        on_page = f"“{title}”" if title else value
        return ByMedium(terminal=Message(self, f" {value}"), page=Message(self, f" set to {on_page}"))


@dataclass(frozen=True)
class ByMedium:
    """Part of a message that is worded one way in a terminal and another on the page. Either may be left out."""

    terminal: "str | Setting" = ""
    page: "str | Setting" = ""


Part = str | Setting | ByMedium


class Message(str):
    """Text that remembers which settings it refers to.

    As a string it is the terminal's wording, so exceptions, JSON and the Python interface see ordinary text. Adding
    with `+` and `Message.joined` keep the settings. F-strings and the methods of `str` do not.
    """

    parts: tuple[Part, ...]

    def __new__(cls, *parts: Part) -> Self:
        message = super().__new__(cls, "".join(map(_for_terminal, parts)))
        message.parts = parts
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    @classmethod
    def joined(cls, separator: str, items: Iterable[Part]) -> Self:
        """Join the items as `str.join` would, leaving out any that is empty."""
        parts: list[Part] = []
        for item in items:
            if item != "":
                parts += [separator, item]
        return cls(*parts[1:])


def _for_terminal(part: Part) -> str:
    if isinstance(part, Setting):
        return part.flag
    if isinstance(part, ByMedium):
        return _for_terminal(part.terminal)
    return part


def for_page(part: Part) -> str:
    """Word a message for the page, or for an HTML report, where a setting goes by the label of its field."""
    if isinstance(part, Setting):
        return f"“{part.label}”"
    if isinstance(part, ByMedium):
        return for_page(part.page)
    if isinstance(part, Message):
        return "".join(map(for_page, part.parts))
    return part


def settings_in(part: Part) -> list[Setting]:
    """List the settings that a message refers to on the page, in the order in which it names them."""
    if isinstance(part, Setting):
        return [part]
    if isinstance(part, ByMedium):
        return settings_in(part.page)
    if isinstance(part, Message):
        return [setting for each in part.parts for setting in settings_in(each)]
    return []


LAYOUT_TITLES = {
    "dates-down": "A row for each date",
    "people-down": "A row for each person",
    "template": "A rolling template, with a row for each week",
    "personal-report": "One person's report",
    "duty-rows": "A row for each duty",
    "roles-across": "Names under roles",
}
