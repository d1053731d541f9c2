"""Writes a draft into a CSV or other delimited text file.

Every other byte stays: the encoding, the line ends, the quoting and the spacing.
"""

import codecs
import re
from itertools import pairwise

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers.cells.delimited import decode_text, delimiter_of, encoding_of, read_delimited
from rotaproof.rewriting.draft import Draft

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_FORMULA = re.compile(r"(?!-+$)\s*[=+\-@]")  # dashes alone are a usual way to write a day off, and are only text


def rewritten(data: bytes, draft: Draft, encoding: str | None) -> bytes:
    """Return the bytes of the file with the draft's cells changed, and its rows added and removed."""
    sheet, plain = draft.sheets[""], decode_text(data, encoding)[0]
    if read_delimited(plain).rows != sheet.rows:
        raise InputError("the file's columns are not separated by commas, semicolons or tabs")
    mark, codec = _mark_and_codec(data, encoding)
    lines = _LINE.findall(data[len(mark) :].decode(codec, "surrogateescape"))
    starts = [line - 1 for line in sheet.lines[: len(sheet.rows) + 1]]
    rows = ["".join(lines[start:stop]) for start, stop in pairwise(starts)]
    delimiter, newline = delimiter_of(plain), next(iter(re.findall(r"\r\n|\r|\n", lines[0])), "\n")
    for (row, column), cell in draft.cells.get("", {}).items():
        rows[row] = _with_cell(rows[row], column, cell.text, delimiter)
    blank = delimiter * (len(_fields(rows[-1], delimiter)) - 1) + newline
    for row in draft.removed_rows:
        rows[row] = ""
    for after, cells in draft.added_rows:
        added = blank
        for column, cell in cells.items():
            added = _with_cell(added, column, cell.text, delimiter)
        if rows[after] and rows[after][-1] not in "\r\n":  # the file's last line may have no line end
            rows[after] += newline
        rows[after] += added
    try:
        return mark + "".join([*rows, *lines[starts[-1] :]]).encode(codec, "surrogateescape")
    except UnicodeEncodeError as error:
        character = quoted(error.object[error.start])
        raise InputError(f"the file's text encoding, {codec}, cannot store the character {character}") from None


def _mark_and_codec(data: bytes, encoding: str | None) -> tuple[bytes, str]:
    """Return the file's byte order mark, if it has one, and the codec for what follows the mark."""
    marks = {
        codecs.BOM_UTF32_LE: "utf-32-le",
        codecs.BOM_UTF32_BE: "utf-32-be",
        codecs.BOM_UTF8: "utf-8",
        codecs.BOM_UTF16_LE: "utf-16-le",
        codecs.BOM_UTF16_BE: "utf-16-be",
    }
    for mark, codec in marks.items():
        if data.startswith(mark):
            return mark, codec
    return b"", encoding or encoding_of(data)


def _fields(row: str, delimiter: str) -> list[str]:
    """Split a row into its fields as they are written, with their quotation marks."""
    mark = re.escape(delimiter)
    return re.findall(rf'( *(?:"(?:[^"]|"")*")?[^{mark}]*){mark}', row.rstrip("\r\n") + delimiter)


def _with_cell(row: str, column: int, text: str, delimiter: str) -> str:
    if _FORMULA.match(text):
        text = f"'{text.lstrip()}"  # the readers take the apostrophe off again
    fields = _fields(row, delimiter)
    fields += [""] * (column + 1 - len(fields))
    old = fields[column].lstrip(" ")
    all_quoted = all(field.lstrip(" ").startswith('"') for field in fields)
    if all_quoted or any(sign in text for sign in (delimiter, '"', "\n", "\r")):
        text = '"' + text.replace('"', '""') + '"'
    fields[column] = fields[column].removesuffix(old) + text
    return delimiter.join(fields) + row[len(row.rstrip("\r\n")) :]
