"""The part of a form that says what a hospital's shift codes mean: a table with the columns of a key file."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers.cells.delimited import read_delimited
from rotaproof.readers.cells.source import naming_file_in_errors
from rotaproof.readers.text.times import parse_work, range_between
from rotaproof.readers.text.words import fold
from rotaproof.readers.user_tables.key import key_in_bytes, key_in_sheet
from rotaproof.rota.times import format_duration
from rotaproof.web.forms.fields import Errors, Form, beside
from rotaproof.web.forms.tables import as_csv, put_rows, row_errors, rows_in
from rotaproof.web.forms.values import check_weekdays, parse_clock, parse_length, refuse_doubtful_decimal

MOST_CODES = 500
KINDS = {"shift": "A shift", "on-call": "On call, not resident", "leave": "Leave", "off": "Off", "ignore": "Ignore it"}


class KeyRow(NamedTuple):
    """The text in one row of the table of shift codes."""

    code: str = ""
    start: str = ""
    end: str = ""
    kind: str = "shift"
    days: str = ""
    work: str = ""

    @property
    def is_filled(self) -> bool:
        """Whether the row says anything about what its code means."""
        return self._replace(code="") != KeyRow()


def key_rows(form: Form) -> list[KeyRow]:
    """Return the rows of the table that are not empty."""
    rows = (KeyRow(*cells) for cells in rows_in(form, "key", KeyRow._fields))
    return [row for row in rows if row != KeyRow()]


def with_codes(rows: list[KeyRow], codes: Iterable[str]) -> list[KeyRow]:
    """Return the rows, with an empty one added for each code that is not already waiting to be filled in."""
    waiting = {fold(row.code) for row in rows if not row.is_filled}
    more = [KeyRow(" ".join(code.split())) for code in codes if fold(code) not in waiting]
    return rows + more[: max(0, MOST_CODES - len(rows))]


def key_text(rows: list[KeyRow], errors: Errors) -> str | None:
    """Return the rows as a key file, or None if none is filled in. The mistakes in each row are added to `errors`."""
    for number, row in enumerate(rows):
        if row.is_filled:
            with row_errors("key", number, errors) as mistakes:
                _check_row(row, mistakes)
    if any(row.is_filled for row in rows):
        return as_key_file(rows)
    return None


def _check_row(row: KeyRow, mistakes: Errors) -> None:
    """Let the reader of key files judge a row and, if it refuses the row, find which cells are wrong."""
    if not row.code:
        mistakes["code"] = InputError("give the code as the rota has it, or the word blank for empty cells")
    try:
        key_in_sheet(read_delimited(as_key_file([row._replace(code=row.code or "blank")])))
    except InputError as error:
        _check_cells(row, mistakes)
        if not mistakes:
            mistakes["code"] = InputError(error.cause, detail=error.detail)
    else:
        if row.work and row.kind == "on-call":
            with beside("work", mistakes):
                _expected_work(row.work)


def _check_cells(row: KeyRow, mistakes: Errors) -> None:
    is_duty = row.kind in ("shift", "on-call")
    if is_duty:
        with beside("start", mistakes):
            parse_clock(row.start)
        with beside("end", mistakes):
            parse_clock(row.end)
    if row.days:
        with beside("days", mistakes):
            check_weekdays(row.days)
    if is_duty and row.work:
        with beside("work", mistakes):
            minutes, period = _expected_work(row.work), range_between(row.start, row.end)
            if minutes and row.kind != "on-call":
                advice = f"Leave it empty, or choose “{KINDS['on-call']}”."
                raise InputError("only an on-call period has expected work", detail=advice)
            if period and minutes > period.length:
                raise InputError(f"{quoted(row.work)} is more work than fits in this on-call period")


def _expected_work(text: str) -> int:
    """Return the minutes of work. A bare number is hours up to 24, and above that minutes, as it is in a key file."""
    minutes = parse_work(text)
    if minutes is None or (text.isdecimal() and minutes <= 24):
        return parse_length(text)
    refuse_doubtful_decimal(text)
    return minutes


def as_key_file(rows: list[KeyRow]) -> str:
    """Return the rows that are filled in, as the text of a key file that the command can read too."""
    lines = []
    for row in rows:
        if row.is_filled:
            work = row.work
            with suppress(InputError):  # a mistake is saved as it was typed
                work = format_duration(_expected_work(row.work))
            lines.append(row._replace(work=work))
    return as_csv(KeyRow._fields, lines)


def put_key(form: Form, rows: list[KeyRow]) -> None:
    """Replace the table of shift codes in the form."""
    put_rows(form, "key", KeyRow._fields, rows)


def load_key(form: Form, data: bytes, name: str) -> None:
    """Put a key file's rows in the form, in place of any rows for the same codes."""
    with naming_file_in_errors(name):
        loaded = [KeyRow(*cells) for cells in key_in_bytes(data).rows()]
        if len(loaded) > MOST_CODES:
            raise InputError(f"the page takes at most {MOST_CODES} rows of shift codes")
    codes = {fold(row.code) for row in loaded}
    put_key(form, [row for row in key_rows(form) if fold(row.code) not in codes] + loaded)
