"""Loads a file's bytes, and works out what kind of file they make."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from rotaproof.errors import InputError
from rotaproof.readers import limits
from rotaproof.readers.cells.delimited import decode_text, is_garbled_text, is_unicode, read_delimited
from rotaproof.readers.cells.sheet import Sheet

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a word processor's document",
    b"\x1f\x8b": "a compressed file",
}
_MARKUP = (b"<html", b"<!doctype", b"<?xml", b"<table", b"<head", b"<meta")
WHAT_WE_READ = "Rotaproof reads xlsx, xls, ods, csv, tsv and ics. Save or export the rota as one of those."


@contextmanager
def naming_file_in_errors(file: str) -> Iterator[None]:
    """Put the file's name on any `InputError` that is raised inside the block and has none."""
    try:
        yield
    except InputError as error:
        if not error.file:
            InputError.__init__(error, error.cause, file=file, place=error.place, detail=error.detail)
        raise


def load(path: Path | str) -> bytes:
    """Return a file's bytes, or raise an `InputError` if it is missing, unreadable or too large."""
    with naming_file_in_errors(str(path)):
        try:
            if Path(path).is_dir():
                raise InputError("this is a folder, not a file")
            if Path(path).stat().st_size > limits.FILE_BYTES:
                raise limits.too_large("the file's size", limits.FILE_BYTES)
            with open(path, "rb") as file:
                return load_stream(file)  # a pipe has no size to ask for
        except FileNotFoundError:
            raise InputError("there is no such file") from None
        except (OSError, ValueError) as error:
            raise InputError(f"the file cannot be read: {getattr(error, 'strerror', error)}") from None


def load_stream(stream: BinaryIO) -> bytes:
    """Read a stream up to one byte past the size limit, so that a later check can tell if it is too large."""
    try:
        return stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"it cannot be read: {error.strerror}") from None


def is_workbook(data: bytes) -> bool:
    """Tell a workbook from text by its content, and refuse a file that is neither."""
    if len(data) > limits.FILE_BYTES:
        raise limits.too_large("the file's size", limits.FILE_BYTES)
    for mark, kind in _OTHER_KINDS.items():
        if data.startswith(mark):
            raise InputError(f"this is {kind}", detail=WHAT_WE_READ)
    opening = data[:200].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    if opening.startswith(_MARKUP):
        raise InputError("this is a web page or XML, whatever its name says", detail=WHAT_WE_READ)
    if not opening and len(data) <= 200:
        raise InputError("the file is empty")
    return data.startswith((_ZIP, _COMPOUND))


def sheets_of(data: bytes, code_page: str | None = None) -> list[Sheet]:
    """Return the sheets of a workbook, or the one sheet of a text table.

    `code_page` is for text that is not Unicode.
    """
    if is_workbook(data):
        from rotaproof.readers.cells.workbook import read_workbook

        return read_workbook(data)
    return [read_delimited(text_of(data, code_page))]


def text_of(data: bytes, code_page: str | None) -> str:
    """Decode a small table such as a key. Garbled text is refused, since such a table has no way to give a warning."""
    advice = "Save it as CSV UTF-8."  # not every command that reads a table can be told its encoding
    try:
        decoded = decode_text(data, code_page if code_page and not is_unicode(data) else None)
    except InputError as error:
        raise InputError(error.cause, place=error.place, detail=error.detail if code_page else advice) from None
    if is_garbled_text(data, decoded):
        raise InputError("the text is in neither Unicode nor Windows-1252", detail=advice)
    return decoded.text


def table_of(data: bytes, code_page: str | None = None) -> Sheet:
    """Return the cells of a text table, or of a workbook's first visible sheet that has any."""
    for sheet in sheets_of(data, code_page):
        if not sheet.hidden and any(sheet.rows):
            return sheet
    raise InputError("the file is empty")


def read_table(path: Path | str, code_page: str | None = None) -> Sheet:
    """Load a file, and return its first visible sheet that has any cells."""
    with naming_file_in_errors(str(path)):
        return table_of(load(path), code_page)
