"""Writes the text for the cells of a row in a list of duties, in the same form as the list's other rows.

A column's job is what it holds, such as 'date' or 'start'.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from rotaproof.readers import RotaFile
from rotaproof.readers.entries.cell_index import ListRows
from rotaproof.readers.text.dates import moments_in
from rotaproof.readers.text.times import parse_time_of_day
from rotaproof.rewriting.cell_text import Texts, reads_as, texts_for
from rotaproof.rewriting.date_formats import CLOCK_PARTS, DATE_PARTS, written_like
from rotaproof.rewriting.draft import NewCell
from rotaproof.rota import Entry, Kind
from rotaproof.rota.days import cell_text
from rotaproof.rota.times import DAY, HOUR, format_clock, format_duration, format_time, to_datetime

_NAMES = ("person", "given name", "family name")
_LABELS = ("kind", "code", "absence", "role")
_KIND_WORDS = {Kind.SHIFT: "", Kind.LEAVE: "Leave", Kind.ON_CALL: "Non-resident on-call"}
_WHOLE_DAY_LEAVE = 0, DAY, Kind.LEAVE, 0

Cells = dict[int, NewCell]  # by column


class ListedEntry(NamedTuple):
    """An entry in a list of duties, with its row and its person."""

    row: int
    person: str
    entry: Entry


def _shape(entry: Entry) -> tuple[int, int, Kind, int]:
    """Return everything about an entry but its day: its time of day, length, kind and expected work."""
    return entry.start % DAY, entry.end - entry.start, entry.kind, entry.work


class RowCells:
    """Makes the cells for a new or changed row of one list, by imitating the most similar row that it has."""

    def __init__(self, table: ListRows, models: Sequence[ListedEntry], source: RotaFile) -> None:
        """Take the entries to imitate, the `models`, each of which must have a row to itself."""
        self._table, self._models, self._source = table, models, source
        self._jobs, self._text = table.jobs, table.sheet.text

    def of_person(self, person: str, name: str) -> Cells:
        """Return the cells that go with a person in every row, such as their name and grade.

        `name` is the text to write for somebody who has no row to copy from.
        """
        for row in (each.row for each in self._models if each.person == person):
            return {column: NewCell(self._text(row, column), (row, column)) for column in self._personal}
        first = next((self._jobs[job] for job in _NAMES if job in self._jobs), None)
        return {column: NewCell(name if column == first else "") for column in self._personal}

    def of_new_row(self, person: str, entry: Entry) -> Cells:
        """Return a whole row for an entry.

        It copies the columns in which all rows agree, or all rows with the same times, and so copies no remarks.
        """
        model = self._model(person, entry)
        if not model:
            return dict.fromkeys(self._table.columns, NewCell("")) | self.of_entry(person, entry)
        shared = self._by_shape if _shape(model.entry) == _shape(entry) else self._in_every_row
        others = {}
        for column in self._table.columns:
            text = self._text(model.row, column) if column in shared else ""
            others[column] = NewCell(text, (model.row, column))
        return others | self.of_entry(person, entry)

    def of_entry(self, person: str, entry: Entry) -> Cells:
        """Return the cells that describe an entry itself, such as its date, times and code."""
        model = self._model(person, entry)
        texts = {job: self._text(model.row, column) if model else "" for job, column in self._jobs.items()}
        if self._table.exact:
            work = format_duration(entry.work) if entry.kind is Kind.ON_CALL else ""
            texts |= {"kind": entry.kind.value, "work": work}
            texts |= {"start": format_time(entry.start), "end": format_time(entry.end)}
        elif model:
            new = self._when(entry, model, texts) | self._code(entry, texts)
            if _shape(entry) != _shape(model.entry):
                new = self._reshaped(entry, model, texts, new)
            texts |= new
        jobs = {job: column for job, column in self._jobs.items() if column not in self._personal and job != "status"}
        return {column: NewCell(texts[job], model and (model.row, column)) for job, column in jobs.items()}

    def _model(self, person: str, entry: Entry) -> ListedEntry | None:
        """Return the listed entry that is most like this one, for its row to be imitated."""

        def unlikeness(each: ListedEntry) -> tuple[object, ...]:
            other = each.entry
            same = _shape(other) == _shape(entry), other.kind is entry.kind, other.label == entry.label
            at_midnight = 0 in (other.start % DAY, other.end % DAY)  # where a workbook's cell shows no time
            return [not own for own in same], at_midnight, each.person != person, abs(other.start - entry.start)

        return min(self._models, key=unlikeness, default=None)

    def _when(self, entry: Entry, model: ListedEntry, texts: dict[str, str]) -> dict[str, str]:
        """Return new texts for each cell that has a date, and for the times if they differ from the model's."""
        found = {}
        for job in (job for job in ("date", "weekday", "start", "end", "end date") if texts.get(job)):
            dated = job == "weekday" or bool(moments_in(texts[job]))
            moment = _moment_for(job, texts[job], model.entry)
            samples = [(self._text(each.row, self._jobs[job]), moment(each.entry)) for each in (model, *self._models)]
            if dated:
                found[job] = written_like(samples, moment(entry), (*DATE_PARTS, *CLOCK_PARTS))
            elif parse_time_of_day(texts[job]) is not None and _shape(entry) != _shape(model.entry):
                text = written_like(samples, moment(entry), CLOCK_PARTS)
                if parse_time_of_day(text) != moment(entry) % DAY:  # the model's format cannot show this time
                    text = format_clock(moment(entry))
                found[job] = text
        return found

    def _code(self, entry: Entry, texts: dict[str, str]) -> dict[str, str]:
        """Return a new text for the one cell that gives the times or the code, if the model has no start time."""
        start, day, sheet = texts.get("start", ""), entry.start // DAY, self._table.sheet.name
        if parse_time_of_day(start) is not None or any(each.time for each in moments_in(start)):
            return {}
        job = next((job for job in ("times", "code", *self._labels, "start") if texts.get(job)), None)
        if job is None or reads_as((texts[job],), [entry], day, sheet, self._source):
            return {}
        used = Counter[Texts]((text,) for each in self._models if (text := self._text(each.row, self._jobs[job])))
        return {job: texts_for([entry], day, sheet, self._source, used, 1)[0] or cell_text([entry])}

    def _reshaped(self, entry: Entry, model: ListedEntry, texts: dict[str, str], new: dict[str, str]) -> dict[str, str]:
        """Return the texts for an entry whose times no row has.

        A label that goes only with the model's times would now mislead, so it is replaced or cleared.
        """
        length, same_kind = entry.end - entry.start, entry.kind is model.entry.kind
        stale = [job for job in self._labels if not (same_kind and self._fits_any_times(job, texts[job]))]
        found = dict.fromkeys(("second start", "second end", *stale), "")
        found["work"] = format_duration(entry.work) if entry.work else ""
        found["length"] = format_clock(length) if ":" in texts.get("length", "") else f"{length / HOUR:g}"
        word = _KIND_WORDS[entry.kind]
        if _shape(entry) == _WHOLE_DAY_LEAVE and entry.label:
            word = entry.label
        found |= dict.fromkeys(stale[:1], word) | new
        if _shape(entry) == _WHOLE_DAY_LEAVE and "date" in new:
            found |= {"start": "" if self._labels else word, "end": "", "end date": ""}
        return found

    def _fits_any_times(self, job: str, label: str) -> bool:
        uses = [each for each in self._models if self._text(each.row, self._jobs[job]) == label]
        return job == "kind" or len({_shape(each.entry) for each in uses}) > 1 or len(uses) == len(self._models)

    @cached_property
    def _labels(self) -> list[str]:
        return [job for job in _LABELS if job in self._jobs and self._jobs[job] not in self._personal]

    @cached_property
    def _personal(self) -> set[int]:
        timing = {column for job, column in self._jobs.items() if job not in _LABELS}
        who = {self._jobs[job] for job in (*_NAMES, "number") if job in self._jobs}
        return who | (self._agreeing_columns(lambda each: each.person) - self._by_shape - timing)

    @cached_property
    def _by_shape(self) -> set[int]:
        return self._agreeing_columns(lambda each: _shape(each.entry))

    @cached_property
    def _in_every_row(self) -> set[int]:
        return self._agreeing_columns(lambda each: None)

    def _agreeing_columns(self, group: Callable[[ListedEntry], object]) -> set[int]:
        """Return the columns in which the rows of each group agree."""
        firsts: dict[object, int] = {}
        pairs = [(each.row, firsts.setdefault(group(each), each.row)) for each in self._models]
        return {c for c in self._table.columns if all(self._text(a, c) == self._text(b, c) for a, b in pairs)}


def _moment_for(job: str, text: str, model: Entry) -> Callable[[Entry], int]:
    """Return a function that gives the moment for a column: an entry's start, its end, or a moment on its last day."""
    if "end" not in job:
        return lambda entry: entry.start
    is_last_day = any(not each.time and each.date.day != to_datetime(model.end).day for each in moments_in(text))
    if is_last_day:  # an entry that ends at midnight is dated by the day before
        return lambda entry: entry.end - 1
    return lambda entry: entry.end
