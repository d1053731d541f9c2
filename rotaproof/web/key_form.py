"""The part of a form that says what a hospital's shift codes mean: a key file, a row of fields to a line."""

from collections.abc import Iterable
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.readers.cells.delimited import read_delimited
from rotaproof.readers.cells.source import naming
from rotaproof.readers.text.words import fold
from rotaproof.readers.user_tables.key import key_in_bytes, read_key_file
from rotaproof.web.jobs import Form
from rotaproof.web.pages import Errors, beside
from rotaproof.web.tables import as_csv, put_rows, rows_in

MOST_CODES = 500
KINDS = {"shift": "A shift", "on-call": "On call, not resident", "leave": "Leave", "off": "Off", "ignore": "Ignore it"}


class KeyRow(NamedTuple):
    code: str = ""
    start: str = ""
    end: str = ""
    kind: str = "shift"
    days: str = ""
    work: str = ""

    @property
    def is_filled(self) -> bool:
        return self._replace(code="") != KeyRow()


def key_rows(form: Form) -> list[KeyRow]:
    rows = (KeyRow(*cells) for cells in rows_in(form, "key", KeyRow._fields))
    return [row for row in rows if row != KeyRow()]


def with_codes(rows: list[KeyRow], codes: Iterable[str]) -> list[KeyRow]:
    """The rows, and an empty one for each code that is not waiting to be filled in already."""
    waiting = {fold(row.code) for row in rows if not row.is_filled}
    more = [KeyRow(" ".join(code.split())) for code in codes if fold(code) not in waiting]
    return rows + more[: max(0, MOST_CODES - len(rows))]


def key_text(rows: list[KeyRow], errors: Errors) -> str | None:
    """Each row is tried alone, so that a mistake is shown beside it."""
    for number, row in enumerate(rows):
        if row.is_filled:
            with beside(f"key.{number}", errors):
                if not row.code:
                    raise InputError("give the code as the rota has it, or the word blank for empty cells")
                try:
                    read_key_file(read_delimited(as_key_file([row])))
                except InputError as error:
                    raise InputError(error.cause, detail=error.detail) from None
    return as_key_file(rows) if any(row.is_filled for row in rows) else None


def as_key_file(rows: list[KeyRow]) -> str:
    return as_csv(KeyRow._fields, (row for row in rows if row.is_filled))


def put_key(form: Form, rows: list[KeyRow]) -> None:
    put_rows(form, "key", KeyRow._fields, rows)


def load_key(form: Form, data: bytes, name: str) -> None:
    """Put a key file's rows in the form, in place of any rows for the same codes."""
    with naming(name):
        loaded = [KeyRow(*cells) for cells in key_in_bytes(data).rows()]
        if len(loaded) > MOST_CODES:
            raise InputError(f"the page takes a key of at most {MOST_CODES} rows")
    codes = {fold(row.code) for row in loaded}
    put_key(form, [row for row in key_rows(form) if fold(row.code) not in codes] + loaded)
