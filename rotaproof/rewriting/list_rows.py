"""Tables with a row for each duty, the canonical CSV among them."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from rotaproof.readers import RotaFile
from rotaproof.readers.entries.cell_index import ListRows
from rotaproof.readers.text.dates import moments_in
from rotaproof.readers.text.times import parse_time_of_day
from rotaproof.rewriting.draft import Draft, NewCell
from rotaproof.rewriting.moments import CLOCK_PARTS, DATE_PARTS, written_like
from rotaproof.rewriting.spelling import Texts, says, spelt
from rotaproof.rota import Entry, Kind
from rotaproof.rota.days import cell_text
from rotaproof.rota.times import DAY, HOUR, format_clock, format_duration, format_time, to_datetime
from rotaproof.writers.canonical import guarded

_WHO = ("person", "given name", "family name", "number")
_LABELS = ("kind", "code", "absence", "role")
_KIND_WORDS = {Kind.SHIFT: "", Kind.LEAVE: "Leave", Kind.ON_CALL: "Non-resident on-call"}


class _Listed(NamedTuple):
    """A row that holds one entry of one person."""

    row: int
    person: str
    entry: Entry


def _shape(entry: Entry) -> tuple[object, ...]:
    return entry.start % DAY, entry.end - entry.start, entry.kind, entry.work


class DutyList:
    def __init__(self, table: ListRows, draft: Draft, source: RotaFile) -> None:
        self.rows, self._table, self._draft, self._source = table.rows, table, draft, source
        self._name, self._jobs, self._text = table.sheet.name, table.jobs, table.sheet.text
        held = [(rota.person, entry) for rota in source.rotas for entry in rota.entries if entry.cell in table.rows]
        self._all = sorted(_Listed(table.rows[entry.cell], person, entry) for person, entry in held)
        counts = Counter(each.row for each in self._all)
        self._listed = [each for each in self._all if counts[each.row] == 1]
        self._free: set[int] = set()

    def distance(self, person: str, day: int) -> tuple[bool, int]:
        """How ill the table suits a new row."""
        return min(((e.person != person, abs(e.entry.start // DAY - day)) for e in self._all), default=(True, 0))

    def take_out(self, places: Iterable[str]) -> None:
        self._free.update(self.rows[place] for place in places if place in self.rows)

    def hand_over(self, person: str, entry: Entry) -> bool:
        """If a row that was taken out has this very entry, only its person changes."""
        row = next((e.row for e in self._listed if e.row in self._free and e.entry[:4] == entry[:4]), None)
        if row is not None:
            self._overwrite(row, self._of_person(person))
        return row is not None

    def put_in(self, person: str, entry: Entry) -> None:
        day, own = entry.start // DAY, [e for e in self._listed if e.row in self._free and e.person == person]
        if same_day := next((e for e in own if (e.entry.start // DAY, e.entry.kind) == (day, entry.kind)), None):
            self._overwrite(same_day.row, self._of_entry(entry, self._model(person, entry)))
            return
        model = self._model(person, entry)
        cells = self._of_model(entry, model) | self._of_entry(entry, model) | self._of_person(person)
        if self._draft.is_workbook and self._free:
            self._overwrite(own[0].row if own else min(self._free), cells)
        else:
            self._draft.add_row(self._name, self._row_before(person, entry), max(self.rows.values()), cells)

    def finish(self) -> None:
        for row in self._free:
            self._draft.remove_row(self._name, row, self._table.columns)
        for column in self._table.filled_down:
            self._keep_blanks_true(column)

    def _keep_blanks_true(self, column: int) -> None:
        """A blank means the same as the row above, so it is filled in if that row is no longer the same."""
        above, added = "", {each.after: each.cells[column].text for each in self._draft.added_rows}
        for row in self.rows.values():
            if row not in self._free:
                own = self._draft.text(self._name, (row, column))
                if not own and above != self._text(row, column):
                    self._draft.put(self._name, (row, column), NewCell(self._text(row, column), changed=False))
                above = own or self._text(row, column)
            above = added.get(row, above)

    def _overwrite(self, row: int, cells: dict[int, NewCell]) -> None:
        self._free.remove(row)
        for column, cell in cells.items():
            if cell.text != self._text(row, column):
                own_format = bool(self._draft.text(self._name, (row, column)))
                self._draft.put(self._name, (row, column), cell._replace(like=None) if own_format else cell)

    def _model(self, person: str, entry: Entry) -> _Listed | None:
        def unlikeness(each: _Listed) -> tuple[object, ...]:
            other = each.entry
            same = _shape(other) == _shape(entry), other.kind is entry.kind, other.label == entry.label
            at_midnight = 0 in (other.start % DAY, other.end % DAY)  # where a workbook's cell shows no time
            return [not own for own in same], at_midnight, each.person != person, abs(other.start - entry.start)

        return min(self._listed, key=unlikeness, default=None)

    def _row_before(self, person: str, entry: Entry) -> int:
        """So that the table stays in order: of time, or of people and then time."""
        starts = [each.entry.start // DAY for each in self._all]
        rows = self._all if starts == sorted(starts) else [e for e in self._all if e.person == person] or self._all
        earlier = [each.row for each in rows if each.entry.start <= entry.start]
        return max(earlier) if earlier else max(rows[0].row - 1, 0) if rows else max(self.rows.values())

    def _of_person(self, person: str) -> dict[int, NewCell]:
        """The name, and whatever goes with it in every row, such as a grade."""
        if own := next((each.row for each in self._listed if each.person == person), None):
            return {column: NewCell(self._text(own, column), (own, column)) for column in self._personal}
        who = [self._jobs[job] for job in _WHO[:3] if job in self._jobs]
        name = person if self._draft.is_workbook else guarded(person)
        return {column: NewCell(name if column in who[:1] else "") for column in self._personal}

    def _of_model(self, entry: Entry, model: _Listed | None) -> dict[int, NewCell]:
        """A new row takes what all rows have, or all with its times, but no remarks."""
        if model is None:
            return dict.fromkeys(self._table.columns, NewCell(""))
        shared = self._by_shape if _shape(model.entry) == _shape(entry) else self._settled_by(lambda each: None)
        return {
            c: NewCell(self._text(model.row, c) if c in shared else "", (model.row, c)) for c in self._table.columns
        }

    def _of_entry(self, entry: Entry, model: _Listed | None) -> dict[int, NewCell]:
        texts = {job: self._text(model.row, column) if model else "" for job, column in self._jobs.items()}
        if self._table.exact:
            texts |= {"kind": entry.kind.value, "work": format_duration(entry.work) * (entry.kind is Kind.ON_CALL)}
            texts |= {"start": format_time(entry.start), "end": format_time(entry.end)}
        elif model:
            texts |= self._what(entry, model, texts) | self._when(entry, model, texts)
        jobs = {job: column for job, column in self._jobs.items() if column not in self._personal and job != "status"}
        return {column: NewCell(texts[job], model and (model.row, column)) for job, column in jobs.items()}

    def _when(self, entry: Entry, model: _Listed, texts: dict[str, str]) -> dict[str, str]:
        """Each date, and each time that differs from the model's."""
        found = {}
        for job in ("date", "weekday", "start", "end", "end date"):
            text = texts.get(job, "")
            dated, timed = job == "weekday" or bool(moments_in(text)), parse_time_of_day(text) is not None
            if text and (dated or (timed and _shape(entry) != _shape(model.entry))):
                samples = [(self._text(e.row, self._jobs[job]), e.entry) for e in (model, *self._listed)]
                moment = (
                    _start if "end" not in job else _end if timed or _states_midnight(text, model.entry) else _last_day
                )
                parts = (*DATE_PARTS, *CLOCK_PARTS) if dated else CLOCK_PARTS
                found[job] = written_like([(own, moment(each)) for own, each in samples], moment(entry), parts)
                if not dated and parse_time_of_day(found[job]) != moment(entry) % DAY:
                    found[job] = format_clock(moment(entry))
        if _is_whole_day_leave(entry) and _shape(entry) != _shape(model.entry) and "date" in found:
            found |= {"start": "" if self._labels else _KIND_WORDS[Kind.LEAVE], "end": "", "end date": ""}
        return found

    def _what(self, entry: Entry, model: _Listed, texts: dict[str, str]) -> dict[str, str]:
        """The labels, and the times where they are in one cell or only a code gives them."""
        day, alike, length = entry.start // DAY, _shape(entry) == _shape(model.entry), entry.end - entry.start
        labels, found = self._labels, {}
        if not alike:
            found = dict.fromkeys(("second start", "second end", *labels), "")
            if entry.kind is model.entry.kind and "kind" in labels:
                found["kind"] = texts["kind"]
            elif labels:
                found[labels[0]] = (
                    entry.label if _is_whole_day_leave(entry) and entry.label else _KIND_WORDS[entry.kind]
                )
            found["work"] = format_duration(entry.work) if entry.work else ""
            found["length"] = format_clock(length) if ":" in texts.get("length", "") else f"{length / HOUR:g}"
        start = texts.get("start", "")
        if parse_time_of_day(start) is None and not any(each.time for each in moments_in(start)):
            job = next((job for job in ("times", "code", *labels, "start") if texts.get(job)), "start")
            if job in self._jobs and not says((texts[job],), [entry], day, self._name, self._source):
                used = Counter[Texts](
                    (text,) for each in self._listed if (text := self._text(each.row, self._jobs[job]))
                )
                found[job] = spelt([entry], day, self._name, self._source, used, 1)[0] or cell_text([entry])
        return found

    @cached_property
    def _labels(self) -> list[str]:
        return [job for job in _LABELS if job in self._jobs and self._jobs[job] not in self._personal]

    @cached_property
    def _personal(self) -> set[int]:
        timing = {column for job, column in self._jobs.items() if job not in _LABELS}
        who = {self._jobs[job] for job in _WHO if job in self._jobs}
        return who | (self._settled_by(lambda each: each.person) - self._by_shape - timing)

    @cached_property
    def _by_shape(self) -> set[int]:
        return self._settled_by(lambda each: _shape(each.entry))

    def _settled_by(self, group: Callable[[_Listed], object]) -> set[int]:
        """The columns in which the rows of each group agree."""
        firsts: dict[object, int] = {}
        pairs = [(each.row, firsts.setdefault(group(each), each.row)) for each in self._listed]
        return {c for c in self._table.columns if all(self._text(a, c) == self._text(b, c) for a, b in pairs)}


def _is_whole_day_leave(entry: Entry) -> bool:
    return _shape(entry) == (0, DAY, Kind.LEAVE, 0)


def _states_midnight(text: str, entry: Entry) -> bool:
    """Whether a cell gives the end itself, and not the last day."""
    return any(each.time or each.date.day == to_datetime(entry.end).day for each in moments_in(text))


def _start(entry: Entry) -> int:
    return entry.start


def _end(entry: Entry) -> int:
    return entry.end


def _last_day(entry: Entry) -> int:
    return entry.end - 1
