"""Holds what has been found in a file so far: people, entries, periods and notes."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.phrases import capitalised, counted, listed, printable, quoted
from rotaproof.readers.entries.notes import PUBLIC, UNCLAIMED, FirstFew, Listing, Note, OnSheet, Snippet, Source
from rotaproof.readers.text import words
from rotaproof.readers.text.key import Key
from rotaproof.rota import Entry

UNNAMED = "A"
# Reasons for skipping part of a file. Each completes "Skipped because ...".
VACANT = "the post is vacant"  # this leaves out duty, so even the summary gives it
IGNORED = "the key says to ignore it"
CANCELLED = "the duty is cancelled"
NO_NAME = "the duty has no name beside it"
_GUARDED_FORMULA = re.compile(r"'+[=+\-@]")


class Period(NamedTuple):
    """The minutes at which a rota starts and ends, and whether it is a cycle that repeats."""

    start: int
    end: int
    repeats: bool


class FileContents:
    """Entries by person, and the account of how they were read.

    Notes are kept in dicts, to drop repeats but keep order. A note may be a plain string only if it quotes no cell
    and names no sheet; any other must say where its text came from (see `notes`).
    """

    def __init__(self) -> None:
        self.entries: dict[str, list[Entry]] = {}
        self.keys: dict[str, Key] = {}  # the one that holds on each sheet
        self.periods: dict[str, Period] = {}
        self.whole_day_leave: set[str] = set()  # the cells with leave but no times, which yields to a night shift
        self.after_midnight: set[Entry] = set()  # entries that start on the day after that of their cell
        self.named_days: set[int] = set()  # those whose dates the file gives, with or without duty
        self.own_days: dict[str, set[int]] = {}  # for each person who has cells for only some of those
        self.shows_days_off = False  # as a grid does, and a list of duties does not
        self.padded_from: dict[str, int] = {}  # for each of the `periods` that was padded, where the file's days end
        self.missing: dict[str, tuple[range, ...]] = {}  # and for each of the `periods`, any weeks that no file has
        self.exact = False  # canonical rows say all that there is, so few hours or a repeat are no sign of misreading
        self.dated = True
        self.blanks_are_off = False
        self.layouts: dict[str, None] = {}
        self.assumptions: dict[Note | str, None] = {}
        self.details: dict[Note | str, None] = {}
        self.warnings: dict[Note | str, None] = {}
        self.zone: str | None = None  # the time zone that the file itself names
        self.part_time: dict[str, str] = {}  # for each person whose name has such a note, the note
        self.side_by_side: list[set[str]] = []  # people who each have a line of one table, and so are not the same
        self._topics: dict[str, FirstFew] = {}
        self._raised: set[tuple[str, Source]] = set()  # each topic, with each source that it has a warning for
        self._skipped: dict[str, list[Snippet]] = {}
        self._skipped_duty: set[str] = set()  # the reasons for skipping that call for a warning
        self._skipped_sheets: dict[bool, list[str]] = {}
        self._people_by_sheet: dict[str, set[str]] = {}
        self._people_here: set[str] = set()
        self._names: dict[str, str] = {}
        self._spellings: dict[str, str] = {}

    def open_sheet(self, name: str) -> None:
        """Take everybody who is enrolled from now on to be on this sheet."""
        self._people_here = self._people_by_sheet.setdefault(name, set())

    def sheets_by_person(self) -> dict[str, list[OnSheet]]:
        """Return the sheets on which each person was found."""
        sheets: dict[str, list[OnSheet]] = {}
        for name, people in self._people_by_sheet.items():
            for person in people:
                sheets.setdefault(person, []).append(OnSheet(name))
        return sheets

    def person(self, written: str) -> str:
        """Enrol a person, and return the first spelling of their name, whatever its letter case and spaces here."""
        if written not in self._spellings:
            tidy = _tidied(written)
            name = self._spellings[written] = self._names.setdefault(tidy.casefold(), tidy)
            self.entries.setdefault(name, [])
            self.note_beside_name(name, tidy)
            if name != tidy:
                self.note(Snippet(f"{quoted(tidy)} was taken to be the same person as {quoted(name)}.", name))
        name = self._spellings[written]
        self._people_here.add(name)
        return name

    def note_beside_name(self, person: str, text: str) -> None:
        """Remember any words in the text, such as 'LTFT 80%', that suggest that the person works part time."""
        if note := words.part_time_in(text):
            self.part_time.setdefault(person, note)

    def mark_as_different_people(self, people: Iterable[str]) -> None:
        """Record that these are different people, however alike their names, since they share a table."""
        self.side_by_side.append(set(people))

    def known_person(self, written: str) -> str:
        """Return the name under which somebody is enrolled, or an empty string if they are not."""
        return self._spellings.get(written) or self._names.get(_tidied(written).casefold(), "")

    def set_period(self, person: str, period: Period, place: str) -> None:
        """Record the period that the file states for a person, and refuse a second that differs from it."""
        if self.periods.setdefault(person, period) != period:
            raise InputError(
                f"{quoted(person)} has a second period or cycle, but a rota can have only one", place=place
            )

    @property
    def names_every_day(self) -> bool:
        """Whether the file has a place for each day from its first to its last, for a week or more."""
        days = self.named_days
        return self.shows_days_off and len(days) >= 7 and len(days) == max(days) - min(days) + 1

    def assume(self, note: Note | str) -> None:
        """Record something that the results depend on, which goes in the summary."""
        self.assumptions[note] = None

    def note(self, note: Note | str) -> None:
        """Record a detail of how the file was understood, which follows the summary."""
        self.details[note] = None

    def warn(self, note: Note | str) -> None:
        """Record a warning that the file may have been misunderstood."""
        self.warnings[note] = None

    def warn_once(self, topic: str, sentence: str, source: Source) -> None:
        """Add a warning, of which a report shows only the first on this topic that its audience may see."""
        if topic not in self._topics:
            self._topics[topic] = FirstFew(1)
            self.warn(self._topics[topic])
        if (topic, source) not in self._raised:
            self._raised.add((topic, source))
            self._topics[topic].sentences.append(Snippet(capitalised(sentence), source))

    def skip(self, place: Snippet, reason: str, *, warn: bool = False) -> None:
        """Record a place that was not read. `reason` completes 'Skipped because ...'."""
        self._skipped.setdefault(reason, []).append(place)
        if warn:
            self._skipped_duty.add(reason)

    def skip_sheet(self, name: str, *, hidden: bool) -> None:
        """Record a sheet that was not read, because it is hidden or no rota was found on it."""
        self._skipped_sheets.setdefault(hidden, []).append(name)

    def report_skipped(self) -> None:
        """Turn the skipped places and sheets into notes, with one sentence for each reason."""
        for reason, places in self._skipped.items():
            listing = Listing(f"Skipped because {reason}: ", places, most=12)
            if reason in self._skipped_duty:
                self.warn(listing)
            elif reason == VACANT:
                self.assume(listing)
            else:
                self.note(listing)
        for hidden, names in self._skipped_sheets.items():
            noun, why = "sheet", ", where no rota was found"
            if hidden:
                noun, why = "hidden sheet", ""
            unnamed = Snippet(f"Skipped {counted(len(names), noun)}{why}.", PUBLIC)
            if len(names) > 1:
                noun += "s"
            self.assume(Snippet(f"Skipped the {noun} {listed(names)}{why}.", UNCLAIMED, unnamed))


def _tidied(name: str) -> str:
    tidy = unicodedata.normalize("NFC", printable(" ".join(name.split())))
    return tidy[1:] if _GUARDED_FORMULA.match(tidy) else tidy
