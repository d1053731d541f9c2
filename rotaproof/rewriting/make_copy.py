"""Makes the changed copy of a user's file, and reads it back to check that it gives the changed rota."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.phrases import listed, quoted
from rotaproof.readers import RotaFile, read_bytes
from rotaproof.readers.cells.source import is_workbook
from rotaproof.readers.entries.cell_index import CellIndex
from rotaproof.readers.files import read_with_workings
from rotaproof.readers.general_reader import Workings
from rotaproof.rewriting import delimited
from rotaproof.rewriting.draft import Draft
from rotaproof.rewriting.place_changes import CellChooser, by_day, comparable_days, differing_days, unjoined
from rotaproof.rewriting.xlsx import content_types, workbook
from rotaproof.rota import Rota
from rotaproof.rota.days import Days, cell_text
from rotaproof.rota.revisions import whole_weeks_short_of_period
from rotaproof.rota.times import DAY, format_day, format_span

_GIVE_DATES = Message("When you check the copy, give its dates with ", Setting.FROM, " and ", Setting.TO, ".")


@dataclass(frozen=True)
class RotaCopy:
    """A copy of the user's file with the changes made in it, ready to be saved."""

    data: bytes
    name: str  # such as "rota-changed.xlsx"
    places: tuple[str, ...]  # the cells and lines that changed
    notes: tuple[str, ...]  # what could not be kept, or needs a look


def rewrite(data: bytes, source: RotaFile, rotas: Iterable[Rota]) -> RotaCopy:
    """Return a copy of a file in which people have these rotas.

    Anybody who is not among the `rotas` stays as they are. `data` is the file's bytes, and `source` is what was read
    from them. Raises InputError if the copy, read in the same way, would not give these rotas.

    >>> data = b"person,start,end,kind\\nAsh,2026-02-02 09:00,2026-02-02 17:00,shift\\n"
    >>> source = read_bytes(data, "rota.csv")
    >>> (rota,) = source.rotas
    >>> earlier = replace(rota, entries=(rota.entries[0].moved(-60),))
    >>> copy = rewrite(data, source, [earlier])
    >>> copy.name, copy.data.splitlines()[1]
    ('rota-changed.csv', b'Ash,2026-02-02 08:00,2026-02-02 16:00,shift')
    """
    try:
        return _copy(data, source, rotas)
    except InputError as error:
        cause = "the changed copy could not be made: " + error.cause
        raise InputError(cause, file=source.name, place=error.place, detail=error.detail) from None


def _copy(data: bytes, source: RotaFile, rotas: Iterable[Rota]) -> RotaCopy:
    if hashlib.sha256(data).hexdigest() != source.sha256:
        raise InputError("the file has changed since it was read")
    in_workbook, index = is_workbook(data), CellIndex()
    if in_workbook:
        workbook.require_xlsx(data)
    options, workings = replace(source.options, person=None, people=None, people_text=None), Workings(index=index)
    original = read_with_workings(data, source.name, options, None, workings)
    if not workings.ledgers:
        raise InputError("the rota is a calendar, and only xlsx and CSV files can be copied with changes")
    wanted, given = {rota.person: rota for rota in original.rotas}, {rota.person: rota for rota in rotas}
    unknown = [quoted(person) for person in given if person not in wanted]
    if unknown:
        raise InputError(f"the file has no rota for {listed(unknown)}")
    wanted = {person: unjoined(given.get(person, rota), rota) for person, rota in wanted.items()}
    original = _with_shifts_unjoined(original)
    draft = Draft(workings.ledgers, is_workbook=in_workbook)
    CellChooser(wanted, original, index, draft).run()
    path = PureWindowsPath(source.name)
    if in_workbook:
        copied = workbook.rewritten(data, draft, workings.ledgers.values())
        suffix = content_types.suffix_for_copy(copied, source.name)
        copied = content_types.saved_as(copied, suffix)
    else:
        copied = delimited.rewritten(data, draft, options.encoding)
        suffix = path.suffix or ".csv"
    name = f"{path.stem}-changed{suffix}"
    try:
        read_back = _with_shifts_unjoined(read_bytes(copied, name, options))
    except InputError as error:
        raise InputError("Rotaproof would not be able to read it, because " + error.cause, place=error.place) from None
    notes = (*draft.notes, *_differences(wanted, original, read_back, draft))
    return RotaCopy(copied, name, tuple(draft.places), notes)


def _with_shifts_unjoined(file: RotaFile) -> RotaFile:
    return replace(file, rotas=tuple(unjoined(rota, rota) for rota in file.rotas))


def _differences(wanted: Mapping[str, Rota], original: RotaFile, read_back: RotaFile, draft: Draft) -> Iterator[str]:
    """Yield the differences between the copy and the change that the user can safely ignore. Any other is refused."""
    # A name that is spelt in several ways goes by its first spelling, and the change may have removed that one.
    spellings = {person.casefold(): person for person in wanted}
    found = {spellings.get(rota.person.casefold(), rota.person): rota for rota in read_back.rotas}
    unknown = [quoted(person) for person in found if person not in wanted]
    if unknown:
        raise InputError(f"it would seem to have a rota for {listed(unknown)}, which the original does not have")
    periods: dict[str, None] = {}
    covers_other_weeks = False
    for before in original.rotas:
        person, asked = before.person, wanted[before.person]
        now = found.get(person) or replace(asked, entries=())
        old_days, asked_days, copied_days = comparable_days(before, asked, now)
        wrong_days = differing_days(asked_days, copied_days)
        if wrong_days:
            raise _wrong_day(person, wrong_days[0], old_days, asked_days, copied_days, draft)
        for day in differing_days(by_day(asked), by_day(now)):
            when = format_day(day * DAY, year=True)
            yield (
                f"The leave of {quoted(person)} on {when} now starts at a different time, "
                "because the night shift before it has changed."
            )
        if person not in found:
            yield f"{quoted(person)} has no duties left, and so does not appear in the copy."
        elif (now.start, now.end) != (asked.start, asked.end):
            periods[f"{format_span(now.start, now.end)}, instead of {format_span(asked.start, asked.end)}"] = None
        elif whole_weeks_short_of_period(now) != whole_weeks_short_of_period(asked):
            covers_other_weeks = True
    if covers_other_weeks:
        yield (
            "The last duty in the copy is on a different day. A list of duties does not show days off, so it may be "
            "unclear which weeks to average over. " + _GIVE_DATES
        )
    for period in periods:
        yield f"The copy will seem to cover {period}, which can change the averages. " + _GIVE_DATES
    for warning in read_back.warnings:
        if warning not in original.warnings:
            yield "In the copy: " + warning


def _wrong_day(person: str, day: int, old: Days, asked: Days, copied: Days, draft: Draft) -> InputError:
    """Return the error for a day on which the copy would give a person other entries than were asked for."""
    found, wanted = (quoted(cell_text(days.get(day, ()))) for days in (copied, asked))
    mismatch = f"{quoted(person)} would have {found} on {format_day(day * DAY, year=True)}, instead of {wanted}"
    cells = {entry.cell for days in (old, copied) for entry in days.get(day, ())}
    shared = sorted(cells.intersection(draft.places))
    if shared and day not in differing_days(old, asked):
        return InputError(f"this cell is used for more than one person or day, so {mismatch}", place=shared[0])
    return InputError(f"it would not match the change, because {mismatch}")
