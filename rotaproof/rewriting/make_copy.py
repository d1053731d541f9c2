"""Makes the copy, and reads it back."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

from rotaproof.errors import InputError
from rotaproof.phrases import listed, quoted
from rotaproof.readers import RotaFile, read_bytes
from rotaproof.readers.cells.source import is_workbook
from rotaproof.readers.entries.cell_index import CellIndex
from rotaproof.readers.files import read_showing
from rotaproof.readers.general_reader import Workings
from rotaproof.rewriting import delimited
from rotaproof.rewriting.draft import Draft
from rotaproof.rewriting.place_changes import CellChooser, as_in_cells, by_day, differing, unjoined
from rotaproof.rewriting.xlsx import content_types, workbook
from rotaproof.rota import Rota
from rotaproof.rota.days import cell_text
from rotaproof.rota.revisions import whole_weeks_short_of_period
from rotaproof.rota.times import DAY, format_day, format_span


@dataclass(frozen=True)
class RotaCopy:
    data: bytes
    name: str  # such as "rota-changed.xlsx"
    places: tuple[str, ...]  # the cells and lines that changed
    notes: tuple[str, ...]  # what could not be kept, or needs a look


def rewrite(data: bytes, source: RotaFile, rotas: Iterable[Rota]) -> RotaCopy:
    """`source` is what was read from `data`. Anybody who is not among the `rotas` stays as they are.

    Raises InputError if the copy, read in the same way, would not give these rotas.
    """
    try:
        return _copy(data, source, rotas)
    except InputError as error:
        cause = f"no copy could be made: {error.cause}"
        raise InputError(cause, file=source.name, place=error.place, detail=error.detail) from None


def _copy(data: bytes, source: RotaFile, rotas: Iterable[Rota]) -> RotaCopy:
    if hashlib.sha256(data).hexdigest() != source.sha256:
        raise InputError("the file has changed since it was read")
    in_workbook, index = is_workbook(data), CellIndex()
    if in_workbook:
        workbook.require_xlsx(data)
    options, workings = replace(source.options, person=None, people=None, people_text=None), Workings(index=index)
    original = read_showing(data, source.name, options, None, workings)
    if not workings.ledgers:
        raise InputError("a calendar has no cells to rewrite")
    wanted, given = {rota.person: rota for rota in original.rotas}, {rota.person: rota for rota in rotas}
    if strangers := [quoted(person) for person in given if person not in wanted]:
        raise InputError(f"the file does not have {listed(strangers)}")
    wanted = {person: unjoined(given.get(person, rota), rota) for person, rota in wanted.items()}
    original = _in_pieces(original)
    draft = Draft(workings.ledgers, is_workbook=in_workbook)
    CellChooser(wanted, original, index, draft).run()
    copied = (
        workbook.rewritten(data, draft, workings.ledgers.values())
        if in_workbook
        else delimited.rewritten(data, draft, options.encoding)
    )
    path = PureWindowsPath(source.name)
    suffix = path.suffix or ".csv"
    if in_workbook:
        suffix = content_types.suffix_for_copy(copied, source.name)
        copied = content_types.saved_as(copied, suffix)
    name = f"{path.stem}-changed{suffix}"
    try:
        back = _in_pieces(read_bytes(copied, name, options))
    except InputError as error:
        raise InputError(f"it could not be read back, because {error.cause}", place=error.place) from None
    notes = (*draft.notes, *_differences(wanted, original, back, draft))
    return RotaCopy(copied, name, tuple(draft.places), notes)


def _in_pieces(file: RotaFile) -> RotaFile:
    return replace(file, rotas=tuple(unjoined(rota, rota) for rota in file.rotas))


def _differences(wanted: Mapping[str, Rota], original: RotaFile, back: RotaFile, draft: Draft) -> Iterator[str]:
    """Yield the differences between the copy and the change that the user can safely ignore. Any other is refused."""
    spellings = {person.casefold(): person for person in wanted}  # a name is known by its first, which may have gone
    found = {spellings.get(rota.person.casefold(), rota.person): rota for rota in back.rotas}
    if strangers := [quoted(person) for person in found if person not in wanted]:
        raise InputError(f"read back, it would also have {listed(strangers)}")
    periods: dict[str, None] = {}
    covers_other_weeks = False
    for before in original.rotas:
        person, asked = before.person, wanted[before.person]
        now = found.get(person) or replace(asked, entries=())
        was, should, does = as_in_cells(before, asked, now)
        for day in differing(should, does):
            texts = [quoted(cell_text(days.get(day, ()))) for days in (does, should)]
            cause = f"{quoted(person)} would have {texts[0]} on {format_day(day * DAY, year=True)}, not {texts[1]}"
            cells = {entry.cell for days in (was, does) for entry in days.get(day, ())}
            if day not in differing(was, should) and (shared := sorted(cells.intersection(draft.places))):
                raise InputError(f"the cell stands for more than one person or day, so {cause}", place=shared[0])
            raise InputError(f"read back, {cause}")
        for day in differing(by_day(asked), by_day(now)):
            when = format_day(day * DAY, year=True)
            yield f"The leave of {quoted(person)} on {when} starts at another time, as the night before has changed."
        if person not in found:
            yield f"{quoted(person)} has no duty left, and so is no longer in the file."
        elif (now.start, now.end) != (asked.start, asked.end):
            periods[f"{format_span(now.start, now.end)}, not {format_span(asked.start, asked.end)}"] = None
        elif whole_weeks_short_of_period(now) != whole_weeks_short_of_period(asked):
            covers_other_weeks = True
    if covers_other_weeks:
        yield (
            "The copy's last duty is on another day, and a list does not show days off. So a check of it may have "
            "other doubts about averages, unless you give its dates."
        )
    for period in periods:
        yield f"The copy's period would be taken as {period}. Averages depend on it, so give its dates."
    yield from (f"In the copy: {warning}" for warning in back.warnings if warning not in original.warnings)
