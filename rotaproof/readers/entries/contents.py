"""What has been found in a file so far."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.phrases import listed, printable, quoted
from rotaproof.readers.text import words
from rotaproof.readers.text.key import Key
from rotaproof.rota import Entry

UNNAMED = "A"
VACANT = "is vacant"  # a reason to skip that leaves out duty, so even the short account gives it
IGNORED = "the key says to ignore"
_GUARDED_FORMULA = re.compile(r"'+[=+\-@]")


class Period(NamedTuple):
    start: int
    end: int
    repeats: bool


class FileContents:
    """Entries by person, and the account of how they were read. Notes are dicts, to drop repeats but keep order."""

    def __init__(self) -> None:
        self.entries: dict[str, list[Entry]] = {}
        self.keys: dict[str, Key] = {}  # the one that holds on each sheet
        self.periods: dict[str, Period] = {}
        self.whole_day_leave: set[Entry] = set()  # leave written without times, which yields to a night shift
        self.days: tuple[int, int] | None = None  # the first and last that the file covers, with or without duty
        self.exact = False  # canonical rows say all that there is, so few hours or a repeat are no sign of misreading
        self.dated = True
        self.blanks_are_off = False
        self.layouts: dict[str, None] = {}
        self.assumptions: dict[str, None] = {}
        self.details: dict[str, None] = {}
        self.warnings: dict[str, None] = {}
        self.zone: str | None = None  # the time zone that the file itself names
        self.part_time: dict[str, str] = {}  # for each person whose name has such a note, the note
        self.side_by_side: list[set[str]] = []  # people who each have a line of one table, and so are not the same
        self._topics: set[str] = set()
        self._skipped: dict[str, dict[str, None]] = {}
        self._skipped_sheets: dict[bool, list[str]] = {}
        self._names: dict[str, str] = {}
        self._spellings: dict[str, str] = {}

    def person(self, written: str) -> str:
        """Enrols a person, and returns the first spelling of the name, whatever its letter case and spaces."""
        if written not in self._spellings:
            tidy = _tidied(written)
            name = self._spellings[written] = self._names.setdefault(tidy.casefold(), tidy)
            self.entries.setdefault(name, [])
            self.note_beside_name(name, tidy)
            if name != tidy:
                self.note(f"{quoted(tidy)} was taken to be {quoted(name)}.")
        return self._spellings[written]

    def note_beside_name(self, person: str, text: str) -> None:
        if note := words.part_time_in(text):
            self.part_time.setdefault(person, note)

    def tell_apart(self, people: Iterable[str]) -> None:
        self.side_by_side.append(set(people))

    def known_person(self, written: str) -> str:
        """The name under which somebody is enrolled, or nothing."""
        return self._spellings.get(written) or self._names.get(_tidied(written).casefold(), "")

    def set_period(self, person: str, period: Period, place: str) -> None:
        if self.periods.setdefault(person, period) != period:
            raise InputError(f"{quoted(person)} has a second period or cycle; a rota has one", place=place)

    def cover(self, first: int, last: int) -> None:
        self.days = (min(first, self.days[0]), max(last, self.days[1])) if self.days else (first, last)

    def assume(self, sentence: str) -> None:
        """Something that results depend on, and that even the short account must say."""
        self.assumptions[sentence] = None

    def note(self, sentence: str) -> None:
        self.details[sentence] = None

    def warn(self, sentence: str) -> None:
        self.warnings[sentence] = None

    def warn_once(self, topic: str, sentence: str) -> None:
        if topic not in self._topics:
            self._topics.add(topic)
            self.warn(sentence[:1].upper() + sentence[1:])

    def skip(self, place: str, reason: str, *, warn: bool = False) -> None:
        """`reason` completes 'Skipped what ...'."""
        self._skipped.setdefault(reason, {})[place] = None
        if warn:
            self._topics.add(reason)

    def skip_sheet(self, name: str, *, hidden: bool) -> None:
        self._skipped_sheets.setdefault(hidden, []).append(name)

    def tell_skipped(self) -> None:
        for reason, places in self._skipped.items():
            say = self.warn if reason in self._topics else self.assume if reason == VACANT else self.note
            say(f"Skipped what {reason}: {listed(places, 12)}.")
        for hidden, names in self._skipped_sheets.items():
            which = "hidden sheet" if hidden else "sheet"
            why = "" if hidden else ", where no rota was found"
            self.assume(f"Skipped the {which}{'s' if len(names) > 1 else ''} {listed(names)}{why}.")


def _tidied(name: str) -> str:
    tidy = unicodedata.normalize("NFC", printable(" ".join(name.split())))
    return tidy[1:] if _GUARDED_FORMULA.match(tidy) else tidy
