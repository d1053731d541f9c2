"""What a row of a list says, in the form that the list's other rows have."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from rotaproof.readers import RotaFile
from rotaproof.readers.entries.cell_index import ListRows
from rotaproof.readers.text.dates import moments_in
from rotaproof.readers.text.times import parse_time_of_day
from rotaproof.rewriting.cell_text import Texts, says, spelt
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
    row: int
    person: str
    entry: Entry


def _shape(entry: Entry) -> tuple[int, int, Kind, int]:
    """All but its day."""
    return entry.start % DAY, entry.end - entry.start, entry.kind, entry.work


class RowCells:
    def __init__(self, table: ListRows, models: Sequence[ListedEntry], source: RotaFile) -> None:
        """The `models` each have a row to themselves."""
        self._table, self._models, self._source = table, models, source
        self._jobs, self._text = table.jobs, table.sheet.text

    def of_person(self, person: str, name: str) -> Cells:
        """Whatever goes with the person in every row, such as a grade. The `name` is for somebody who has no row."""
        for row in (each.row for each in self._models if each.person == person):
            return {column: NewCell(self._text(row, column), (row, column)) for column in self._personal}
        first = next((self._jobs[job] for job in _NAMES if job in self._jobs), None)
        return {column: NewCell(name if column == first else "") for column in self._personal}

    def of_new_row(self, person: str, entry: Entry) -> Cells:
        """With what all rows have, or all with its times, but no remarks."""
        if not (model := self._model(person, entry)):
            return dict.fromkeys(self._table.columns, NewCell("")) | self.of_entry(person, entry)
        shared = self._by_shape if _shape(model.entry) == _shape(entry) else self._settled_by(lambda each: None)
        others = {c: NewCell(self._text(model.row, c) * (c in shared), (model.row, c)) for c in self._table.columns}
        return others | self.of_entry(person, entry)

    def of_entry(self, person: str, entry: Entry) -> Cells:
        model = self._model(person, entry)
        texts = {job: self._text(model.row, column) if model else "" for job, column in self._jobs.items()}
        if self._table.exact:
            texts |= {"kind": entry.kind.value, "work": format_duration(entry.work) * (entry.kind is Kind.ON_CALL)}
            texts |= {"start": format_time(entry.start), "end": format_time(entry.end)}
        elif model:
            new = self._when(entry, model, texts) | self._code(entry, texts)
            texts |= new if _shape(entry) == _shape(model.entry) else self._reshaped(entry, model, texts, new)
        jobs = {job: column for job, column in self._jobs.items() if column not in self._personal and job != "status"}
        return {column: NewCell(texts[job], model and (model.row, column)) for job, column in jobs.items()}

    def _model(self, person: str, entry: Entry) -> ListedEntry | None:
        def unlikeness(each: ListedEntry) -> tuple[object, ...]:
            other = each.entry
            same = _shape(other) == _shape(entry), other.kind is entry.kind, other.label == entry.label
            at_midnight = 0 in (other.start % DAY, other.end % DAY)  # where a workbook's cell shows no time
            return [not own for own in same], at_midnight, each.person != person, abs(other.start - entry.start)

        return min(self._models, key=unlikeness, default=None)

    def _when(self, entry: Entry, model: ListedEntry, texts: dict[str, str]) -> dict[str, str]:
        """Each date, and each time that differs from the model's."""
        found = {}
        for job in (job for job in ("date", "weekday", "start", "end", "end date") if texts.get(job)):
            dated = job == "weekday" or bool(moments_in(texts[job]))
            moment = _moment_for(job, texts[job], model.entry)
            samples = [(self._text(each.row, self._jobs[job]), moment(each.entry)) for each in (model, *self._models)]
            if dated:
                found[job] = written_like(samples, moment(entry), (*DATE_PARTS, *CLOCK_PARTS))
            elif parse_time_of_day(texts[job]) is not None and _shape(entry) != _shape(model.entry):
                text = written_like(samples, moment(entry), CLOCK_PARTS)
                found[job] = text if parse_time_of_day(text) == moment(entry) % DAY else format_clock(moment(entry))
        return found

    def _code(self, entry: Entry, texts: dict[str, str]) -> dict[str, str]:
        """Where the model has no start time, the one cell that gives its times or its code."""
        start, day, sheet = texts.get("start", ""), entry.start // DAY, self._table.sheet.name
        if parse_time_of_day(start) is not None or any(each.time for each in moments_in(start)):
            return {}
        job = next((job for job in ("times", "code", *self._labels, "start") if texts.get(job)), None)
        if job is None or says((texts[job],), [entry], day, sheet, self._source):
            return {}
        used = Counter[Texts]((text,) for each in self._models if (text := self._text(each.row, self._jobs[job])))
        return {job: spelt([entry], day, sheet, self._source, used, 1)[0] or cell_text([entry])}

    def _reshaped(self, entry: Entry, model: ListedEntry, texts: dict[str, str], new: dict[str, str]) -> dict[str, str]:
        """For times that no row has. A label that goes with the model's times alone would now mislead."""
        length, same_kind = entry.end - entry.start, entry.kind is model.entry.kind
        stale = [job for job in self._labels if not (same_kind and self._fits_any_times(job, texts[job]))]
        found = dict.fromkeys(("second start", "second end", *stale), "")
        found["work"] = format_duration(entry.work) if entry.work else ""
        found["length"] = format_clock(length) if ":" in texts.get("length", "") else f"{length / HOUR:g}"
        word = entry.label if _shape(entry) == _WHOLE_DAY_LEAVE and entry.label else _KIND_WORDS[entry.kind]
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
        return who | (self._settled_by(lambda each: each.person) - self._by_shape - timing)

    @cached_property
    def _by_shape(self) -> set[int]:
        return self._settled_by(lambda each: _shape(each.entry))

    def _settled_by(self, group: Callable[[ListedEntry], object]) -> set[int]:
        """The columns in which the rows of each group agree."""
        firsts: dict[object, int] = {}
        pairs = [(each.row, firsts.setdefault(group(each), each.row)) for each in self._models]
        return {c for c in self._table.columns if all(self._text(a, c) == self._text(b, c) for a, b in pairs)}


def _moment_for(job: str, text: str, model: Entry) -> Callable[[Entry], int]:
    """What a cell stands for: the start, the end, or the last day."""
    if "end" not in job:
        return lambda entry: entry.start
    last_day = any(not each.time and each.date.day != to_datetime(model.end).day for each in moments_in(text))
    return lambda entry: entry.end - last_day
