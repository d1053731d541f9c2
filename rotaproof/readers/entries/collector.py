"""Turns the cells that a layout hands over into entries, and keeps the record of what each was taken to mean."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import cache, lru_cache, partial
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.phrases import listed, quoted
from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import UNCALCULATED
from rotaproof.readers.entries.cell_index import CellIndex
from rotaproof.readers.entries.codes_used import CodeDoubts, CodeMeanings, CodeUse
from rotaproof.readers.entries.contents import UNNAMED, FileContents
from rotaproof.readers.entries.doubtful_names import warn_of_doubtful_names
from rotaproof.readers.entries.notes import Listing, Snippet
from rotaproof.readers.entries.unknown_codes import UnknownCodesError
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text import words
from rotaproof.readers.text.duty import OFF, WHOLE_DAY_LEAVE, Meaning, describe, holds_duty
from rotaproof.readers.text.key import BLANK, Key
from rotaproof.readers.text.labels import is_tally
from rotaproof.readers.text.meanings import Sense, code_in, kind_of_label, parse_cell
from rotaproof.rota import Entry, Kind
from rotaproof.rota.model import MAX_SPAN, MAX_YEARS
from rotaproof.rota.times import DAY, SATURDAY, WEEKDAYS, format_day

_CONTINUED = "(continued)"  # in a grid that we wrote, the later days of a long entry
_LONGEST_LABEL = 40
_mentions_on_call = lru_cache(maxsize=256)(words.mentions_on_call)  # a list asks once for each row


class DayCell(NamedTuple):
    """One person's cell for one day."""

    day: int
    text: str
    cell: str
    coloured: bool = False


class _Filled(NamedTuple):
    """What a filled cell meant, and where it is."""

    meaning: Meaning
    cell: str
    sheet: str


class Collector:
    """Receives cells from the layouts, turns them into entries in `found`, and remembers any that it cannot understand.

    Call `open_sheet` before each sheet and `finish` at the end. Unknown codes are then all refused in one error.
    """

    def __init__(
        self, options: ReadOptions, found: FileContents, given_key: Key, index: CellIndex | None = None
    ) -> None:
        self.options = options
        self.found = found
        self.index = index
        self.key = self._given_key = given_key
        self._hints: dict[str, None] = {}
        self.owner = UNNAMED  # of a table that names nobody
        self._sheet = ""
        self._kinds: dict[tuple[str, ...], tuple[Kind | None, str]] = {}
        self._labels: Counter[tuple[Kind | None, str, str]] = Counter()  # by kind, label and person
        self._label_doubts: dict[tuple[str, ...], list[str]] = {}
        self._days_left = limits.ROWS
        self._senses: dict[tuple[str, int], Sense | None] = {}
        self._uses: dict[tuple[str, Sense], CodeUse] = {}
        self._uses_here: dict[tuple[str, int], CodeUse] = {}  # the same, by text and weekday, on the sheet that is open
        self._unknown: dict[str, tuple[str, dict[str, None]]] = {}
        self._roles: set[str] = set()  # texts that head a role, folded
        self._faults: dict[str, str] = {}
        self._filled: dict[str, dict[int, _Filled]] = {}
        self._blanks: dict[str, dict[int, tuple[DayCell, Meaning | None]]] = {}

    def open_sheet(self, name: str, key: Key, owner: str) -> None:
        """Start on a sheet, with its key. `owner` is the person to whom a table that names nobody belongs."""
        self._sheet, self.key, self.owner = name, key, owner
        self.found.keys[name] = key
        self.found.open_sheet(name)
        self._senses, self._kinds, self._label_doubts, self._uses_here = {}, {}, {}, {}

    def sense(self, text: str, weekday: int) -> Sense | None:
        """Return what a text means on a weekday under the open sheet's key, or None if it is unknown.

        Results are cached.
        """
        if (text, weekday) not in self._senses:
            self._senses[text, weekday] = parse_cell(text, weekday, self.key)
        return self._senses[text, weekday]

    def is_known(self, text: str) -> bool:
        """Return whether the key defines the text, or its meaning is clear without the key."""
        return self.key.defines(text) or self.sense(text, 0) is not None

    def is_duty(self, text: str) -> bool:
        """Return whether the text means a shift or on-call, on a Monday or on a Saturday."""
        return any((sense := self.sense(text, weekday)) and holds_duty(sense.meaning) for weekday in (0, SATURDAY))

    def looks_like_duty(self, text: str, used: Collection[str]) -> bool:
        """Return whether text from outside the rota looks like duty.

        '1' is taken for a count. '14-10' is taken for a tally, unless some of the rota's own texts, `used`, are like
        it.
        """
        if text.isdecimal() or (is_tally(text) and not any(map(is_tally, used))):
            return False
        try:
            return self.is_duty(text)
        except InputError:  # the key gives it two meanings
            return True

    @property
    def texts_read(self) -> set[str]:
        """The texts that have been given a meaning in somebody's cell."""
        return {text for text, _ in self._uses}

    def note_role(self, text: str) -> None:
        """Remember that a text heads a role, so that an error about its missing times does not call it a shift code."""
        self._roles.add(words.fold(code_in(text)))

    def meaning(self, person: str, text: str, day: int, cell: str) -> Meaning:
        """Return what the text in one of this person's cells means. Unknown text is kept for the error."""
        use = self._uses_here.get((text, day % 7)) or self._first_use(text, day % 7, cell)
        if use is None:
            return OFF
        if person in use.times:
            use.times[person] += 1
        else:
            use.times[person], use.first_cell[person] = 1, cell
        return use.meaning

    def _first_use(self, text: str, weekday: int, cell: str) -> CodeUse | None:
        sense = self.sense(text, weekday)
        if sense is None:
            self.note_unreadable(text, cell, weekday)
            return None
        if (text, sense) not in self._uses:
            definitions = self.key.matching(code_in(text), weekday)
            self._uses[text, sense] = CodeUse(text, sense, next(iter(definitions), None))
        use = self._uses_here[text, weekday] = self._uses[text, sense]
        return use

    def note_unreadable(self, text: str, cell: str, weekday: int) -> None:
        """Remember a cell with an unknown code or a spreadsheet error, so that `finish` refuses the file."""
        if words.is_fault(text):
            self._faults[cell] = text
            return
        code = code_in(text)
        _, cells = self._unknown.setdefault(words.fold(code), (code, {}))
        cells[cell] = None
        if self.key.defines(code):
            self.hint(f"The key has {quoted(code)}, but not for a {WEEKDAYS[weekday]}.")

    def hint(self, sentence: str) -> None:
        """Keep a sentence of advice to add to the error about unknown codes, if there turns out to be one."""
        self._hints[sentence] = None

    def add(self, person: str, day: int, meaning: Meaning, cell: str, text: str) -> None:
        """Add an entry to a person's day for each part of a meaning, labelled with the first line of the text."""
        label = text.partition("\n")[0][:_LONGEST_LABEL]
        for part in meaning:
            start = day * DAY + part.start
            entry = tuple.__new__(Entry, (start, start + part.length, part.kind, part.work, cell, label))
            self.found.entries[person].append(entry)
            if part == WHOLE_DAY_LEAVE:
                self.found.whole_day_leave.add(entry.cell)
            elif part.start >= DAY:
                self.found.after_midnight.add(entry)

    def add_days(self, person: str, days: range, text: str, place: str) -> None:
        """Add one code for each of a run of days. Leave for all of them is a single entry."""
        if len(days) * DAY > MAX_SPAN:
            raise InputError(f"it lasts {len(days):,} days; the limit is {MAX_YEARS} years", place=place)
        self._days_left -= len(days)
        if self._days_left < 0:
            raise limits.too_many("days of entries", limits.ROWS)
        meanings = [self.meaning(person, text, day, place) for day in days]
        if OFF in meanings:
            self.found.shows_days_off = True
        if set(meanings) == {(WHOLE_DAY_LEAVE,)}:
            entry = Entry(days.start * DAY, days.stop * DAY, Kind.LEAVE, 0, place, text[:_LONGEST_LABEL])
            self.found.entries[person].append(entry)
            self.found.whole_day_leave.add(entry.cell)
        else:
            for day, meaning in zip(days, meanings, strict=True):
                self.add(person, day, meaning, place, text)

    def add_labelled(self, person: str, entry: Entry, labels: tuple[str, ...], work: int | None) -> None:
        """Add a row or an event that has times of its own. Its labels say only what kind of entry it is."""
        if labels not in self._kinds:
            self._label_doubts[labels] = [label for label in labels if self._casts_doubt(label)]
            kinds = [(kind_of_label(label, self.key), label) for label in labels] or [(Kind.SHIFT, "")]
            not_shifts = ((kind, label) for kind, label in kinds if kind is not Kind.SHIFT)
            self._kinds[labels] = next(not_shifts, kinds[0])
        kind, label = self._kinds[labels]
        if kind is Kind.SHIFT and work is not None:
            kind = Kind.ON_CALL
        self._labels[kind, label, person] += 1
        if kind is None:
            return
        if kind is Kind.ON_CALL and work is None:
            sense = self.sense(label, entry.start // DAY % 7)
            work = max((part.work for part in sense.meaning), default=0) if sense else 0
        end = entry.end
        if kind is Kind.LEAVE and entry.start % DAY == (end + 1) % DAY == 0:
            end += 1  # leave from 00:00 to 23:59 is the whole day
        expected = work if work and kind is Kind.ON_CALL else 0
        entry = Entry(entry.start, end, kind, expected, entry.cell, label[:_LONGEST_LABEL])
        self.found.entries[person].append(entry)
        self._note_doubts(person, entry, self._label_doubts[labels])

    def _casts_doubt(self, label: str) -> bool:
        """Return whether a label suggests that its entry is something other than a shift."""
        return (words.mentions_on_call(label) or words.mentions_absence(label)) and not self.key.defines(label)

    def _note_doubts(self, person: str, entry: Entry, doubtful_labels: list[str]) -> None:
        """Warn if a shift looks as if it could be leave or on-call, and remember leave that lasts whole days."""
        whole_days = entry.start % DAY == entry.end % DAY == 0
        if entry.kind is Kind.LEAVE and whole_days:
            self.found.whole_day_leave.add(entry.cell)
        if entry.kind is not Kind.SHIFT:
            return
        if whole_days:
            sentence = f"{entry.cell} runs from midnight to midnight, and was read as a shift. Check that it is one."
            self.found.warn_once("midnights", sentence, person)
        for label in doubtful_labels:
            if _mentions_on_call(label):
                sentence = (
                    f"{entry.cell} says on call but not non-resident, so it and any like it were read as shifts, "
                    "in which every hour counts as work."
                )
                self.found.warn_once("on call", sentence, person)
            else:
                sentence = f"{quoted(label)} ({entry.cell}) suggests absence, but was read as a shift."
                self.found.warn_once(label, sentence, person)

    def add_line(self, name: str, day_cells: Iterable[DayCell]) -> None:
        """Add the cells of a person's row or column.

        Blanks wait until `finish`, since another line may fill the same days.
        """
        person = self.found.person(name)
        filled, blanks = self._filled.setdefault(person, {}), self._blanks.setdefault(person, {})
        of_blank = cache(partial(self.key.lookup, BLANK))
        for day_cell in day_cells:
            day, text, cell, _ = day_cell
            if not text:
                blanks[day] = day_cell, of_blank(day % 7)
                continue
            if text == _CONTINUED and any(entry.end > day * DAY for entry in reversed(self.found.entries[person])):
                continue
            # tuple.__new__ is much quicker than a NamedTuple's own constructor, and this runs for every cell.
            this = tuple.__new__(_Filled, (self.meaning(person, text, day, cell), cell, self._sheet))
            earlier = filled.setdefault(day, this)
            if (earlier is this or self._adds_to(earlier, this, person, day)) and this.meaning:
                self.add(person, day, this.meaning, cell, text)

    def has_days(self, name: str, days: Iterable[int]) -> bool:
        """Return whether earlier lines have given this person all of these days."""
        person = self.found.known_person(name)
        return person in self._filled and all(d in self._filled[person] or d in self._blanks[person] for d in days)

    def is_on_leave(self, name: str, day: int) -> bool:
        """Return whether the first filled cell for this person and day means a whole day of leave."""
        filled = self._filled.get(self.found.known_person(name), {}).get(day)
        return filled is not None and WHOLE_DAY_LEAVE in filled.meaning

    def _adds_to(self, earlier: _Filled, later: _Filled, person: str, day: int) -> bool:
        """Return whether a second cell for the same day adds anything.

        Two sheets that give overlapping times are an error.
        """
        if earlier.meaning == later.meaning:
            return False
        if earlier.sheet != later.sheet and not self._unknown:
            pairs = [(a, b) for a in earlier.meaning for b in later.meaning]
            if any(a.start < b.start + b.length and b.start < a.start + a.length for a, b in pairs):
                raise InputError(
                    f"two sheets disagree about {quoted(person)} on {format_day(day * DAY, year=True)}: "
                    f"{describe(earlier.meaning)}, or {describe(later.meaning)}",
                    place=f"{earlier.cell} and {later.cell}",
                    detail=Message("Choose one of them with ", Setting.SHEET, ", or hide the other."),
                )
            sentence = Message(
                f"The sheets {quoted(earlier.sheet)} and {quoted(later.sheet)} give the same people different duty on "
                "the same days. Both were counted. If only one is right, name it with ",
                Setting.SHEET,
                ".",
            )
            self.found.warn(Snippet(sentence, person))
        elif holds_duty(earlier.meaning) and holds_duty(later.meaning):
            self.found.warn_once(
                "two lines",
                f"{quoted(person)} has duty in both {earlier.cell} and {later.cell} for "
                f"{format_day(day * DAY, year=True)}. Both were counted; check that they are for the same day.",
                person,
            )
        return True

    def finish(self) -> None:
        """Refuse the file if it has spreadsheet errors or unknown codes.

        Otherwise settle its blanks and add the last notes.
        """
        if self._faults:
            cell, text = next(iter(self._faults.items()))
            shows = f"shows the spreadsheet error {quoted(text)}"
            if text == UNCALCULATED:
                shows = "holds a formula that was saved with no value"
            raise InputError(
                f"the cell {shows}, so its duty is not known",
                place=cell,
                detail=f"Cells with errors: {listed(self._faults)}. Mend the formulas, and save the workbook again.",
            )
        if self._unknown:
            codes = {code: list(cells) for code, cells in self._unknown.values()}
            roles = [code for code in codes if words.fold(code) in self._roles]
            raise UnknownCodesError(codes, self._given_key.rows(), list(self._hints), roles, self.found.keys.values())
        uses = list(self._uses.values())
        self.found.note(CodeMeanings(uses, self._labels))
        self.found.warn(CodeDoubts(uses, in_cells=not self.found.exact))
        self._settle_blanks()
        self._warn_of_absentees()
        if not self.found.exact:
            warn_of_doubtful_names(self.found)

    def _settle_blanks(self) -> None:
        """Give each blank cell the meaning that the key has for blanks, or else take it as a day off, and say so."""
        weekdays: dict[Meaning, set[int]] = {}
        off = []
        for person, blanks in self._blanks.items():
            for day, (day_cell, meaning) in blanks.items():
                if day not in self._filled[person]:
                    weekdays.setdefault(meaning or OFF, set()).add(day % 7)
                    if meaning is None:
                        off.append((person, day_cell))
                    else:
                        self.add(person, day, meaning, day_cell.cell, "")
        if set(weekdays) == {OFF}:
            self.found.assume("Blank cells were read as days off.")
        elif weekdays:
            meant = (f"{describe(meaning)} on {_named_days(days)}" for meaning, days in weekdays.items())
            self.found.assume(f"Blank cells were read as {'; '.join(meant)}.")
        elif self._blanks:
            self.found.note("No cell in the rota is blank.")
        self.found.blanks_are_off = bool(off)
        self._warn_of_colours(off)

    def _warn_of_absentees(self) -> None:
        """Warn about anybody who has cells for only part of the rota.

        Somebody who is missing from a month's sheet, or is spelt differently there, would seem to work fewer hours.
        """
        days_of = {person: filled.keys() | self._blanks[person].keys() for person, filled in self._filled.items()}
        most = max(map(len, days_of.values()), default=0)
        partly_covered = []
        for person, days in days_of.items():
            if days and len(days) < len(self.found.named_days) and person not in self.found.periods:
                self.found.own_days[person] = days | {entry.start // DAY for entry in self.found.entries[person]}
            # At a changeover everybody lacks some weeks, so nobody has fewer days than the others.
            lacks_a_week = len(self.found.named_days - self.found.own_days.get(person, self.found.named_days)) >= 7
            if (len(days) < most or lacks_a_week) and person not in self.found.periods:
                partly_covered.append(Snippet(quoted(person), person))
        advice = Message(
            ". The other days were read as days off, which makes average hours look lower. "
            "To check one person over their own dates, use ",
            Setting.PERSON,
            " with ",
            Setting.FROM,
            " and ",
            Setting.TO,
            ".",
        )
        self.found.warn(Listing("Only part of the rota has cells for ", partly_covered, advice))

    def _warn_of_colours(self, off: list[tuple[str, DayCell]]) -> None:
        """Warn about coloured blanks that were read as days off, but not about weekends that are all shaded."""
        shaded_weekends = all(blank.coloured for _, blank in off if blank.day % 7 >= SATURDAY)
        cells = [
            Snippet(blank.cell, person)
            for person, blank in off
            if blank.coloured and not (shaded_weekends and blank.day % 7 >= SATURDAY)
        ]
        advice = ". If a colour stands for duty, type its code or times in the cells."
        self.found.warn(Listing("Blank cells with a fill colour were read as days off: ", cells, advice))


def _named_days(weekdays: set[int]) -> str:
    return ", ".join(WEEKDAYS[weekday][:3] for weekday in sorted(weekdays))
