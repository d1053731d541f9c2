"""Reads text with commas, semicolons, tabs or bars between its cells into a sheet."""

import csv
import io
import re
from array import array
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from rotaproof.decoding import decode
from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import CellTexts, Sheet

_DELIMITERS = ",;\t|"
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_UTF_8_SIGN = re.compile(rb"^\xef\xbb\xbf|\xc3[\x80-\xbf]|\xe2\x80[\x90-\xa6]")  # a mark, an accent or a dash
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_CHUNK = 1 << 20


class DecodedText(NamedTuple):
    """The text of a file, with a note for the user if its encoding had to be guessed."""

    text: str
    note: str = ""
    is_windows_guess: bool = False  # nothing showed it to be Unicode, so it was taken to be Windows-1252


_TAKEN_AS_WINDOWS = Message(
    "The text is not UTF-8, so it was read as Windows-1252. If any names look wrong, set ", Setting.ENCODING, "."
)
_HAS_STRAY_BYTES = "The text is UTF-8 with a few stray bytes, which were read as Windows-1252."


def decode_text(data: bytes, encoding: str | None) -> DecodedText:
    """Decode a text file with the given encoding, or with the likeliest one if none is given."""
    if encoding is None:
        return _guessed(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding '{encoding}'", detail="Examples are utf-8, cp1250 and mac-roman.") from None
    except ValueError:
        raise InputError(f"the text is not in the encoding '{encoding}'") from None
    return DecodedText(text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))


def is_unicode(data: bytes) -> bool:
    """Return whether the bytes are valid text in one of the Unicode encodings."""
    try:
        return decode(data, "")[1] != "cp1252"
    except InputError:
        return False


def encoding_of(data: bytes) -> str:
    """Return the encoding that `decode_text` would guess, ignoring any stray bytes."""
    if is_unicode(data):
        return decode(data, "")[1]
    return "utf-8" if _UTF_8_SIGN.search(data) else "cp1252"


def _guessed(data: bytes) -> DecodedText:
    try:
        text, encoding = decode(data, "")
    except InputError as error:
        if data.count(b"\0") == 1 and data.count(b"\n"):
            line = data.partition(b"\0")[0].count(b"\n") + 1
            raise InputError(error.cause + ": there is a NUL byte", place=f"line {line}") from None
        if b"\0" in data or not _UTF_8_SIGN.search(data):
            advice = Message("If it is text, name its encoding (code page) with ", Setting.ENCODING, ".")
            raise InputError(error.cause, detail=advice) from None
        text, encoding = "", "cp1252"
    if encoding != "cp1252":
        return DecodedText(text)
    if not _UTF_8_SIGN.search(data):
        return DecodedText(text, _TAKEN_AS_WINDOWS, is_windows_guess=True)
    mended = data.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
    return DecodedText(decode(mended.encode(), "")[0], _HAS_STRAY_BYTES)


def is_garbled_text(data: bytes, decoded: DecodedText) -> bool:
    """Return whether text that was guessed to be Windows-1252 seems to be in another alphabet's code page.

    Western words have an accent here and there, but not several in a row.
    """
    return decoded.is_windows_guess and bool(re.search(rb"(?:[\x81-\xff][\x40-\xff]){4}|[\xa1-\xff]{4}", data))


def lines_of(text: str) -> Iterator[str]:
    """Yield the lines of the text. It is split a piece at a time, because StringIO takes four bytes a letter."""

    def pieces() -> Iterator[io.StringIO]:
        start = 0
        while start < len(text):
            end = text.find("\n", start + _CHUNK) + 1 or len(text)
            yield io.StringIO(text[start:end])
            start = end

    return chain.from_iterable(pieces())


def check_row_count(text: str) -> None:
    """Refuse text with more rows than the limit, not counting empty rows at its end."""
    if text.count("\n") > limits.ROWS and text.rstrip(f"{_DELIMITERS} \n").count("\n") >= limits.ROWS:
        raise limits.too_many("rows", limits.ROWS)


def delimiter_of(text: str) -> str:
    """Return the delimiter that a first line such as 'sep=;' declares, or else the likeliest one."""
    declared = _DECLARED_DELIMITER.match(text)
    if declared and declared[1] in _DELIMITERS:
        return declared[1]
    return _likeliest_delimiter(text)


def read_delimited(text: str) -> Sheet:
    """Parse delimited text into a sheet, working out which delimiter it uses.

    >>> read_delimited("Date;Ash\\n2 Feb;LD").rows
    [['Date', 'Ash'], ['2 Feb', 'LD']]
    """
    delimiter = delimiter_of(text)
    text = text.rstrip(f"{delimiter} \n")  # empty rows and cells count towards no limit
    check_row_count(text)
    if text.count(delimiter) > limits.CELLS:
        text = "\n".join(line.rstrip(delimiter) for line in text.split("\n"))
    if text.count(delimiter) > limits.CELLS:
        raise limits.too_many("cells", limits.CELLS)
    # The reader takes an unclosed quotation mark to hold the rest of the file; this last line shows if it did.
    reader = csv.reader(chain(lines_of(text), ["\n", "end"]), delimiter=delimiter, skipinitialspace=True)
    texts, rows, lines = CellTexts(), [], array("L", [1])
    try:
        for row in reader:
            rows.append(texts.row(row))
            lines.append(reader.line_num + 1)
    except csv.Error:
        raise InputError(
            f"a cell is over the limit of {csv.field_size_limit():,} letters; is a quotation mark not closed?",
            place=f"line {lines[-1]}",
        ) from None
    if rows.pop() != ["end"]:
        raise InputError("a quotation mark is never closed", place=f"line {lines[-2]}")
    if _DECLARED_DELIMITER.match(text):
        rows[0] = []
    while rows and not rows[-1]:
        rows.pop()
    sheet = Sheet("", rows, lines=lines)
    if sheet.width * len(rows) > 2 * limits.CELLS:
        raise limits.too_many("cells", limits.CELLS)
    return sheet


def _likeliest_delimiter(text: str) -> str:
    """Return the delimiter that splits most rows. Ties go to the most even split, and then to the most cells."""

    def merit(delimiter: str) -> tuple[int, int, int]:
        try:
            rows = list(islice(csv.reader(lines_of(text[:100_000]), delimiter=delimiter, skipinitialspace=True), 200))
        except csv.Error:
            return 0, 0, 0
        widths = [len(row) for row in rows if len(row) > 1]
        return len(widths), max(map(widths.count, widths), default=0), sum(widths)

    return max(_DELIMITERS, key=merit)
