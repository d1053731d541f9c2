"""Reads the cover that a department needs, from a table of cover or from a rota that stands for one."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from rotaproof.errors import InputError
from rotaproof.messages import Message
from rotaproof.phrases import counted
from rotaproof.readers.cells.source import load, naming_file_in_errors
from rotaproof.readers.entries.account import RotaFile
from rotaproof.readers.entries.unknown_codes import UnknownCodesError
from rotaproof.readers.files import DEFAULT_OPTIONS, read_bytes
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.user_tables.demand import HEADING, likeness_to_a_table, parse_cover_table
from rotaproof.rota.demand import Demand
from rotaproof.rota.usual_cover import usual_cover


def read_demand(path: Path | str, options: ReadOptions = DEFAULT_OPTIONS) -> Demand:
    """Read a table of cover, or else work out the usual cover of a rota file. `options` say how to read a rota."""
    return parse_demand(load(path), str(path), options)


def parse_demand(data: bytes | str, name: str = "", options: ReadOptions = DEFAULT_OPTIONS) -> Demand:
    """Do as `read_demand` does, with a file's bytes or pasted text. `name` is for messages and reports.

    >>> demand = parse_demand("Week,Mon,Tue,Wed,Thu,Fri,Sat,Sun\\n1,Day 09:00-17:00,Off,Off,Off,Off,Off,Off")
    >>> demand.shifts[0].times, demand.cover[0][0].text
    ('09:00-17:00', 'exactly 1')
    """
    content = data.encode(errors="replace") if isinstance(data, str) else data
    is_rota = bool(options.layout or options.has_map)
    return table_or_usual_cover(content, name, lambda: read_bytes(content, name, options), said_to_be_a_rota=is_rota)


def table_or_usual_cover(
    data: bytes, name: str, read_rota: Callable[[], RotaFile], *, said_to_be_a_rota: bool = False
) -> Demand:
    """Parse a table of cover. If the file is not meant as one, call `read_rota` and return that rota's usual cover."""
    try:
        return parse_cover_table(data, name)
    except InputError as error:
        table_error = error
    likeness = "none" if said_to_be_a_rota else likeness_to_a_table(data)
    if likeness == "clear":  # read as a rota, a range such as 2-4 could pass for the times of a shift
        raise table_error
    try:
        source = read_rota()
    except InputError as error:
        if likeness == "some" or error.cause == table_error.cause:
            raise table_error from None
        _say_why_not_a_table(error, table_error)
        raise
    return as_demand(source)


def _say_why_not_a_table(rota_error: InputError, table_error: InputError) -> None:
    """Add to the error from reading a file as a rota, in case the user meant it as a table. It keeps its class."""
    why = f"The file was read as a rota, because it is not a table of cover ({table_error.cause})."
    if not isinstance(rota_error, UnknownCodesError):
        why += f" A table of cover has the headings {HEADING}."
    detail = Message.joined("\n", [why, rota_error.detail])
    InputError.__init__(rota_error, rota_error.cause, file=rota_error.file, place=rota_error.place, detail=detail)


def as_demand(cover: Demand | RotaFile) -> Demand:
    """Return a table of cover as it is, or the usual cover of a rota file with notes on how it was worked out."""
    if isinstance(cover, Demand):
        return cover
    with naming_file_in_errors(cover.name):
        demand = usual_cover(cover.rotas)
    notes = [
        f"This is the usual cover in {PureWindowsPath(cover.name).name or 'the rota'}: the commonest number of doctors "
        "on each shift on each day of the week.",
        *demand.notes,
    ]
    caveats = demand.caveats
    if cover.left_out:
        others = counted(len(cover.left_out), "person", "people")
        notes.append(f"It leaves out {others} whom you did not choose.")
        caveats += (f"leaves out {others}",)
    # The notes give the days that were counted, and what is said of the period is about average hours.
    said_already = (cover.account.opening, cover.account.assumed_period) if cover.account else ()
    notes += [line for line in cover.summary if line not in said_already]
    people = (*(rota.person for rota in cover.rotas), *cover.left_out)
    return replace(
        demand,
        name=cover.name,
        sha256=cover.sha256,
        notes=tuple(notes),
        caveats=caveats,
        warnings=cover.warnings,
        people=people,
    )
