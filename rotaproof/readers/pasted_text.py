"""Reads text that has spaces between its cells, as it is typed or copied from a PDF."""

import re
from collections import Counter
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.phrases import counted, quoted
from rotaproof.readers import limits
from rotaproof.readers.cells.delimited import read_delimited
from rotaproof.readers.cells.sheet import CellTexts, Sheet
from rotaproof.readers.text import words
from rotaproof.readers.text.dates import parse_date, parse_span
from rotaproof.readers.text.meanings import is_plain
from rotaproof.readers.text.times import find_ranges
from rotaproof.readers.text.weekdays import weekdays_called

_RUN = re.compile(r"\S+(?: \S+)*")
_OPENS_PAIR = re.compile(r"dr\.?|doctor|mrs?|m[sx]|miss|prof\.?|week|wk", re.IGNORECASE)
_GAP = re.compile(r"[^,\s]  +[^,\s]")  # as against padding beside a comma
_ADVICE = "With spaces between cells, a blank cannot be seen. Write - for a day off, or separate the cells with tabs."


class _TextField(NamedTuple):
    """The text of one cell, and its position in its line."""

    start: int
    end: int
    text: str


def sheet_of_text(text: str) -> Sheet:
    """Parse text into a sheet, whether its cells are separated by spaces or by a delimiter such as a comma."""
    if _is_spaced(text):
        return _read_spaced(text)
    return read_delimited(text)


def _is_spaced(text: str) -> bool:
    """Return whether spaces separate the cells in more of the text's lines than commas, tabs and the like do."""
    lines = [line for line in text[:20_000].split("\n") if line.strip()][:100]
    marked = sum(bool(re.search(r"[;\t|]|,(?! )", line) or (", " in line and not _GAP.search(line))) for line in lines)
    spaced = sum(len(line.split()) > 1 for line in lines if not re.search(r"[\t|]", line))
    return 2 * marked < len(lines) and spaced > marked and "\t" not in text[:20_000].replace("\t\n", "")


def _read_spaced(text: str) -> Sheet:
    if len(text.split(maxsplit=limits.SPACED_WORDS)) + text.strip().count("\n") > limits.SPACED_WORDS:
        raise limits.too_many("words and lines of text with spaces between its cells", limits.SPACED_WORDS)
    lines = text.replace("\u00a0", " ").rstrip().split("\n")
    by_runs = [[_TextField(*run.span(), run[0]) for run in _RUN.finditer(line)] for line in lines]
    by_words = list(map(_words, lines))
    rows = by_runs if _are_cells(by_runs, by_words) else by_words
    counts = Counter(len(row) for row in rows if len(row) > 1 and not _defines_code(row))
    # With runs of spaces, lines may have blanks. With single spaces, titles may have many words.
    width = max(counts, key=lambda length: length if rows is by_runs else counts[length] * length, default=1)
    if rows is by_words and 7 in counts and counts[7] == counts[width] and not any(map(_heads_days, rows)):
        width = 7
    full = [number for number, row in enumerate(rows) if len(row) == width and not _defines_code(row)]
    columns = _columns([rows[number] for number in full])
    texts, table, used = CellTexts(), [], {piece.text for number in full for piece in rows[number][1:]}
    for number, (line, row) in enumerate(zip(lines, rows, strict=True)):
        if len(row) == width and not _defines_code(row):
            cells = [piece.text for piece in row]
        elif len(row) == width - 1 and _heads_days(row):
            cells = ["", *(piece.text for piece in row)]
        elif _defines_code(row) or _is_aside(number, full, rows, used):
            cells = [line]
        elif rows is by_runs and (placed := _placed(row, columns)) is not None:
            cells = placed
        else:
            raise InputError(
                f"{quoted(line)} has {counted(len(row), 'cell')}, where the other lines have {width}",
                place=f"line {number + 1}",
                detail=_ADVICE,
            )
        table.append(texts.row(cells))
    return Sheet("", table, lines=range(1, len(table) + 2))


def _are_cells(by_runs: list[list[_TextField]], by_words: list[list[_TextField]]) -> bool:
    """Return whether only runs of spaces separate cells.

    Codes that are merely lined up, as in 'LD N  -', are split at any space.
    """
    several = [row for row in by_runs if len(row) > 1]
    if 2 * len(several) < sum(len(row) > 2 for row in by_words) or not several:
        return False
    pieces = (piece.text.split() for row in several for piece in row)
    return not any(
        len(parts) > 1 and all(map(_stands_alone, parts)) and not _is_one(" ".join(parts)) for parts in pieces
    )


def _stands_alone(word: str) -> bool:
    return (word.isupper() and len(word) <= 3) or is_plain(word) or (len(word) == 3 and bool(weekdays_called(word)))


def _words(line: str) -> list[_TextField]:
    """Split a line at its spaces, but keep a date, a range of times, 'Week 2' or 'Dr A' as one cell."""
    found, pieces = list(re.finditer(r"\S+", line)), []
    while found:
        count = next(
            (n for n in (5, 4, 3, 2) if n <= len(found) and _is_one(line[found[0].start() : found[n - 1].end()])), 1
        )
        start, end = found[0].start(), found[count - 1].end()
        pieces.append(_TextField(start, end, " ".join(line[start:end].split()).removesuffix(":")))
        del found[:count]
    return pieces


@lru_cache(maxsize=4096)
def _is_one(text: str) -> bool:
    """Return whether several words make a single cell."""
    parts = text.split()
    if len(parts) == 2 and _OPENS_PAIR.fullmatch(parts[0]):
        return parts[0][0] not in "wW" or parts[1].rstrip(":").isdigit()
    if any(is_plain(part) and len(part) > 1 for part in parts[1:]) and not words.is_leave(text):
        return False
    if parse_date(text) or (len(parts) > 2 and parse_span(text)):
        return not weekdays_called(parts[-1]) and not (len(parts) > 2 and len(parts[-1]) == 2 and parts[-1].isdigit())
    ranges = [(start, end) for _, start, end in find_ranges(text.lower())]
    if ranges:
        return len(parts) > 2 and ranges == [(0, len(text))]
    return len(parts[0]) > 2 and (words.is_leave(text) or words.is_off(text))


def _defines_code(row: list[_TextField]) -> bool:
    return any("=" in piece.text for piece in row)


def _heads_days(row: list[_TextField]) -> bool:
    """Return whether a row is all weekdays or dates, as is a header that has nothing over the names."""
    return len(row) > 1 and all(weekdays_called(piece.text) or parse_date(piece.text) for piece in row)


def _is_aside(number: int, full: list[int], rows: list[list[_TextField]], used: set[str]) -> bool:
    """Return whether a line is a title, a note or part of a key, and not a table row of the wrong length."""
    row = rows[number]
    if not row or not full:
        return True
    if parse_date(row[0].text) and number > full[0]:
        return False
    alike = sum(piece.text in used for piece in row)
    if len(row) == 1:
        return not (alike and full[0] < number < full[-1])
    timed = any(find_ranges(piece.text.lower()) for piece in row[1:])
    if timed and len(row) <= 4 and row[0].text in used:
        return True
    indented_header = number + 1 == full[0] and row[0].start > rows[full[0]][0].end
    prose = 3 * alike < len(row) and not timed and not full[0] < number < full[-1]
    return not indented_header and (prose or not (alike or timed))


def _columns(full: list[list[_TextField]]) -> list[tuple[int, int]]:
    """Return where each column starts and ends, or nothing if they are not lined up."""
    columns = [
        (min(piece.start for piece in cells), max(piece.end for piece in cells)) for cells in zip(*full, strict=True)
    ]
    if all(left[1] < right[0] for left, right in pairwise(columns)):
        return columns
    return []


def _placed(row: list[_TextField], columns: list[tuple[int, int]]) -> list[str] | None:
    """Return the cells of a line with blanks, if each piece starts, ends or is centred with just one column."""
    cells = [""] * len(columns)
    for piece in row:
        under = [place for place, (start, end) in enumerate(columns) if piece.start < end and start < piece.end]
        if len(under) != 1 or cells[under[0]]:
            return None
        start, end = columns[under[0]]
        if not (piece.start == start or piece.end == end or abs(piece.start + piece.end - start - end) <= 1):
            return None
        cells[under[0]] = piece.text
    return cells
