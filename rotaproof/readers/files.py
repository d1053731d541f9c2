"""Reads a file into its rotas, by running the stages in order."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from rotaproof.garbage_collection import collector_paused
from rotaproof.messages import Message, Setting
from rotaproof.phrases import capitalised, counted
from rotaproof.progress import Progress
from rotaproof.readers.canonical import read_canonical
from rotaproof.readers.cells.delimited import DecodedText, check_row_count, decode_text, is_garbled_text
from rotaproof.readers.cells.source import is_workbook, load, naming_file_in_errors
from rotaproof.readers.entries.account import RotaFile, build_rota_file
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.entries.periods import build_rotas
from rotaproof.readers.options import ReadOptions
from rotaproof.rota import Rota
from rotaproof.rota.clock import zone_named
from rotaproof.rota.written import with_facts

if TYPE_CHECKING:
    from rotaproof.readers.general_reader import Workings

DEFAULT_OPTIONS = ReadOptions()
_SLOW_BYTES = 2_000_000


def read_file(path: Path | str, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress | None = None) -> RotaFile:
    """Read the rotas in a spreadsheet, text table or calendar. Raise an `InputError` if it cannot be understood."""
    return read_bytes(load(path), str(path), options, progress)


def read_bytes(
    data: bytes, name: str, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress | None = None
) -> RotaFile:
    """Read the rotas in a file's bytes. `name` is only for messages, since the content shows what kind of file it is.

    >>> file = read_bytes(b"Date,Ash,Birch\\n2026-02-02,08:00-20:30,Off\\n2026-02-03,Off,9am-5pm", "ward.csv")
    >>> [rota.person for rota in file.rotas]
    ['Ash', 'Birch']
    >>> print(file.rotas[1].entries[0])
    shift 2026-02-03 09:00 to 2026-02-03 17:00
    """
    return read_with_workings(data, name, options, progress, None)


def read_with_workings(
    data: bytes, name: str, options: ReadOptions, progress: Progress | None, workings: "Workings | None"
) -> RotaFile:
    """Read a file as `read_bytes` does, and fill in any `workings`, even when the file is refused."""
    with _file_context(name, options):
        found = _find_entries(data, options, progress, workings)
        rotas, assumed_period = build_rotas(found, options)
        rotas = with_people_facts(rotas, found, options)
        return build_rota_file(name, hashlib.sha256(data).hexdigest(), rotas, found, assumed_period, options)


def read_part(data: bytes, name: str, options: ReadOptions, progress: Progress | None = None) -> RotaFile:
    """Read one of several files that are to be joined: with everybody in it, and over its own days."""
    whole_file = replace(options, start=None, end=None, repeats=False, person=None, people=None, people_text=None)
    with _file_context(name, options):
        found = _find_entries(data, replace(options, person=None), progress, None)  # a first day may give the year
        rotas, _ = build_rotas(found, whole_file)
        return build_rota_file(name, hashlib.sha256(data).hexdigest(), rotas, found, "", whole_file)


@contextmanager
def _file_context(name: str, options: ReadOptions) -> Iterator[None]:
    """Check the time zone, then name the file in any error, and pause garbage collection for speed."""
    if options.timezone:
        zone_named(options.timezone)  # first, since a bad zone is no fault of the file's
    with naming_file_in_errors(name), collector_paused():
        yield


def with_people_facts(rotas: tuple[Rota, ...], found: FileContents, options: ReadOptions) -> tuple[Rota, ...]:
    """Give each person their row of the people file, if there is one."""
    if not (options.people or options.people_text):
        return rotas
    from rotaproof.readers.user_tables.people import facts_for, name_of_table

    facts, unused_rows = facts_for(found.entries, options)
    found.warn(unused_rows)
    table = name_of_table(options)
    if not options.people:
        table = capitalised(table)  # a file's name keeps its own case
    found.assume(f"{table} gave details of {counted(len(facts), 'person', 'people')}.")
    return with_facts(rotas, facts)


def _find_entries(
    data: bytes, options: ReadOptions, progress: Progress | None, workings: "Workings | None"
) -> FileContents:
    """Find a file's entries, by the quick way if it is a canonical CSV and otherwise by the general one."""
    decoded: DecodedText | None = None if is_workbook(data) else decode_text(data, options.encoding)
    found = None
    directed = options.key or options.sheet or options.layout or options.person_column or options.cells
    if decoded is not None and not (directed or options.has_map or workings):
        check_row_count(decoded.text)
        found = read_canonical(decoded.text, progress)
    if found is None:
        from rotaproof.readers.general_reader import find_contents  # a canonical CSV is spared the time to load this

        if progress and len(data) > _SLOW_BYTES:
            progress("Working out how the rota is laid out")
        found = find_contents(data if decoded is None else decoded.text, options, workings)
    if decoded is not None and is_garbled_text(data, decoded):
        found.warn(
            Message(
                "Some names or codes are garbled, because the file seems to be in another encoding (code page). "
                "Name it with ",
                Setting.ENCODING,
                ".",
            )
        )
    if decoded is not None and decoded.note:
        found.assume(decoded.note)
    return found
