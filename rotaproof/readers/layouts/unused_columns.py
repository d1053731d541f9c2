"""Compares a list's other columns with the duty that was read from each row."""

import re
from collections.abc import Collection, Sequence

from rotaproof.readers.cells.sheet import Position, Sheet
from rotaproof.readers.entries.collector import Collector
from rotaproof.readers.layouts.totals import StatedTotal, check_totals
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import parse_moment
from rotaproof.readers.text.times import find_ranges, parse_time_of_day
from rotaproof.rota import Entry, ShiftType
from rotaproof.rota.times import DAY

_OPENS = re.compile(r"start|begin|from|\bin\b")
_NO_DUTY = re.compile(r"break|lunch|meal|actual|clock|creat|modif|updat|origin|previous")


class ListChecks:
    """Checks a list's column of lengths, and its unused columns that hold times.

    It is false if the list has neither.
    """

    def __init__(
        self, sheet: Sheet, headings: Sequence[str], jobs: dict[str, int], rows: Collection[int], collector: Collector
    ) -> None:
        self._sheet, self._collector = sheet, collector
        self._length = jobs.get("length") if jobs.keys() & {"end", "times"} else None
        self._stated: list[StatedTotal] = []
        self._unread: list[Position] = []
        self._starts: dict[int, dict[str, int]] = {}  # by column and text, the minute at which further duty starts
        over = {column: words.heading(text) for column, text in enumerate(headings)}
        twins = {over.get(jobs[job]) for job in ("code", "times") if job in jobs}
        for column in set(range(sheet.width)).difference(jobs.values()):
            heading = over.get(column, "")
            if not _NO_DUTY.search(heading):
                texts = {sheet.own_text(row, column) for row in rows}
                starts = {text: self._start_in(text, heading, twin=heading in twins) for text in texts if text}
                if of_duty := {text: start for text, start in starts.items() if start is not None}:
                    self._starts[column] = of_duty

    def __bool__(self) -> bool:
        return self._length is not None or bool(self._starts)

    def _start_in(self, text: str, heading: str, *, twin: bool) -> int | None:
        """Return the time of day at which duty in an unused cell starts, or None if the cell holds none.

        Under a heading that is given twice (`twin`) the result is -1, since that duty is a further one whenever it
        starts.
        """
        if twin:
            return -1 if self._collector.is_duty(text) else None
        if not re.search(r"\d", text):
            return None
        if _OPENS.search(heading):
            moment = parse_moment(text)
            return parse_time_of_day(moment.time if moment else text) or None
        if not self._collector.looks_like_duty(text, ()):
            return None
        ranges = find_ranges(words.fold(text))
        return ranges[0].times.start if ranges else None

    def compare(self, row: int, person: str, entries: list[Entry]) -> None:
        """Note a row's stated length, and any duty in its unused cells that its entries do not cover."""
        for column, starts in self._starts.items():
            start = starts.get(self._sheet.own_text(row, column))
            if start is not None and (start < 0 or all((start - e.start) % DAY >= e.end - e.start for e in entries)):
                self._unread.append((row, column))
        if self._length is not None and entries and all(entry.end - entry.start < DAY for entry in entries):
            meaning = tuple(ShiftType("", 0, entry.end - entry.start, entry.kind) for entry in entries)
            text, cell = self._sheet.own_text(row, self._length), self._sheet.address(row, self._length)
            self._stated.append(StatedTotal(text, cell, person, [[meaning]]))

    def finish(self) -> list[Position]:
        """Warn of lengths that disagree, and return the cells that hold further duty."""
        check_totals("Hours", self._stated, self._collector.found)
        return self._unread
