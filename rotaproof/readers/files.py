"""From a file to its rotas: the stages in order."""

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
from rotaproof.readers.cells.source import is_workbook, load, naming
from rotaproof.readers.entries.account import RotaFile, give_account
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.entries.periods import build_rotas
from rotaproof.readers.options import ReadOptions
from rotaproof.rota import Rota
from rotaproof.rota.clock import zone_named
from rotaproof.rota.written import given_facts

if TYPE_CHECKING:
    from rotaproof.readers.general_reader import Workings

DEFAULT_OPTIONS = ReadOptions()
_SLOW_BYTES = 2_000_000


def read_file(path: Path | str, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress | None = None) -> RotaFile:
    return read_bytes(load(path), str(path), options, progress)


def read_bytes(
    data: bytes, name: str, options: ReadOptions = DEFAULT_OPTIONS, progress: Progress | None = None
) -> RotaFile:
    return read_showing(data, name, options, progress, None)


def read_showing(
    data: bytes, name: str, options: ReadOptions, progress: Progress | None, workings: "Workings | None"
) -> RotaFile:
    """Fills in `workings`, if there are any, even when the file is refused."""
    with _reading(name, options):
        found = _find_entries(data, options, progress, workings)
        rotas, assumed_period = build_rotas(found, options)
        rotas = with_facts(rotas, found, options)
        return give_account(name, hashlib.sha256(data).hexdigest(), rotas, found, assumed_period, options)


def read_part(data: bytes, name: str, options: ReadOptions, progress: Progress | None = None) -> RotaFile:
    """Read one of several files that are to be joined: with everybody in it, and over its own days."""
    own = replace(options, start=None, end=None, repeats=False, person=None, people=None, people_text=None)
    with _reading(name, options):
        found = _find_entries(data, replace(options, person=None), progress, None)  # a first day may give the year
        rotas, _ = build_rotas(found, own)
        return give_account(name, hashlib.sha256(data).hexdigest(), rotas, found, "", own)


@contextmanager
def _reading(name: str, options: ReadOptions) -> Iterator[None]:
    if options.timezone:
        zone_named(options.timezone)  # first, since a bad zone is no fault of the file's
    with naming(name), collector_paused():
        yield


def with_facts(rotas: tuple[Rota, ...], found: FileContents, options: ReadOptions) -> tuple[Rota, ...]:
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
    return given_facts(rotas, facts)


def _find_entries(
    data: bytes, options: ReadOptions, progress: Progress | None, workings: "Workings | None"
) -> FileContents:
    decoded: DecodedText | None = None if is_workbook(data) else decode_text(data, options.encoding)
    found = None
    directed = options.key or options.sheet or options.layout or options.person_column or options.cells
    if decoded is not None and not (directed or options.has_map or workings):
        check_row_count(decoded.text)
        found = read_canonical(decoded.text, progress)
    if found is None:
        from rotaproof.readers.general_reader import interpret  # a canonical CSV is spared the time to load this

        if progress and len(data) > _SLOW_BYTES:
            progress("Working out how the rota is laid out")
        found = interpret(data if decoded is None else decoded.text, options, workings)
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
