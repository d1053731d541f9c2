"""Parses and writes rows, columns and ranges as a spreadsheet's user knows them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.readers import limits
from rotaproof.readers.cells.sheet import Sheet, column_letters, column_number

_LINE = r"([0-9]{1,7}|[a-z]{1,3})"
_SPAN = re.compile(rf"{_LINE}(?:(?: ?[-:\u2013] ?| to ){_LINE})?")
_CORNER = r"\$?([a-z]{1,3})?\$?([0-9]{1,7})?"
_AREA = re.compile(rf"(?:(.+)!)?{_CORNER}(?: ?: ?{_CORNER})?", re.IGNORECASE)


@dataclass(frozen=True)
class Lines:
    """Some rows or some columns, numbered from 0.

    If it `runs_on`, it goes on past its last for as long as the table does.
    """

    are_rows: bool = True
    spans: tuple[range, ...] = ()
    runs_on: bool = False

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.spans)

    def __bool__(self) -> bool:
        return bool(self.spans)

    def __str__(self) -> str:
        noun = "row" if self.are_rows else "column"
        if self.runs_on or self.first != self.last:
            noun += "s"
        text = f"{noun} {', '.join(map(self._span_text, self.spans))}"
        return f"{text} on" if self.runs_on else text

    def _span_text(self, span: range) -> str:
        if self.are_rows:
            first, last = str(span[0] + 1), str(span[-1] + 1)
        else:
            first, last = column_letters(span[0]), column_letters(span[-1])
        return first if len(span) == 1 else f"{first}-{last}"

    @property
    def first(self) -> int:
        """The lowest number."""
        return self.spans[0][0]

    @property
    def last(self) -> int:
        """The highest number that is listed."""
        return self.spans[-1][-1]

    @property
    def single(self) -> int | None:
        """The first number, or None if there is none. It is for settings that hold one line at most."""
        return self.first if self else None

    def below(self, stop: int) -> list[int]:
        """Return the listed numbers that are less than `stop`."""
        return [number for span in self.spans for number in range(span.start, min(span.stop, stop))]

    def moved(self, step: int) -> "Lines":
        """Return the lines that are `step` further on."""
        return replace(self, spans=tuple(range(span.start + step, span.stop + step) for span in self.spans))

    def open_ended(self) -> "Lines":
        """Return these lines with the end of the last span left open, as in 'rows 4 on'."""
        if self:
            return replace(self, spans=(*self.spans[:-1], self.spans[-1][:1]), runs_on=True)
        return self


NO_LINES = Lines()


def rows_of(sheet: Sheet, numbers: Iterable[int | None]) -> Lines:
    """Return these rows of a sheet as `Lines`. If the sheet is transposed, they are the user's columns."""
    ordered = sorted({number for number in numbers if number is not None})
    if not ordered:
        return NO_LINES
    spans = [range(ordered[0], ordered[0] + 1)]
    for number in ordered[1:]:
        if number == spans[-1].stop:
            spans[-1] = range(spans[-1].start, number + 1)
        else:
            spans.append(range(number, number + 1))
    return Lines(not sheet.flipped, tuple(spans))


def columns_of(sheet: Sheet, numbers: Iterable[int | None]) -> Lines:
    """Return these columns of a sheet as `Lines`. If the sheet is transposed, they are the user's rows."""
    lines = rows_of(sheet, numbers)
    if lines:
        return replace(lines, are_rows=sheet.flipped)
    return lines


def parse_lines(text: str) -> Lines:
    """Parse text such as 'column C', 'rows 4-9, 12' or 'columns D on'."""
    listing = " ".join(text.lower().split())
    word = re.match(r"(row|column)s? ", listing)
    if word:
        listing = listing[word.end() :]
    matches = [_SPAN.fullmatch(part.strip()) for part in listing.removesuffix(" on").split(",")]
    ends = [(match[1], match[2] or match[1]) for match in matches if match]
    are_rows = word[1] == "row" if word else listing[:1].isdigit()
    if len(ends) == len(matches) and all(end.isdigit() == are_rows for pair in ends for end in pair):
        number = (lambda end: int(end) - 1) if are_rows else column_number
        spans = sorted((range(number(first), number(last) + 1) for first, last in ends), key=lambda span: span.start)
        if all(span and span.start >= before.stop for before, span in zip([range(0), *spans], spans, strict=False)):
            return Lines(are_rows, tuple(spans), listing.endswith(" on"))
    raise InputError(
        f"{quoted(text)} is not a list of rows or of columns",
        detail="Write it like 'column C', 'rows 4-9, 12' or 'columns D on', with each row or column once.",
    )


class CellRange(NamedTuple):
    """A rectangle of cells, with the name of its sheet if it gives one."""

    sheet: str | None
    rows: range
    columns: range

    def cut_from(self, sheet: Sheet) -> Sheet:
        """Return a copy of the sheet that is blank outside the range, so that addresses stay the same."""
        left = [""] * min(self.columns.start, sheet.width)
        kept = (cells[self.columns.start : self.columns.stop] for cells in sheet.rows[self.rows.start : self.rows.stop])
        rows: list[list[str]] = [[]] * min(self.rows.start, len(sheet.rows))
        rows += [left + cells if any(cells) else [] for cells in kept]
        merged = {cell: top for cell, top in sheet.merged.items() if cell[0] in self.rows and cell[1] in self.columns}
        return replace(sheet, rows=rows, merged=merged)


def parse_range(text: str) -> CellRange:
    """Parse a range such as 'A1:H40', 'Sheet!A1:H40', 'A:H' or '3:40', or one cell."""
    if match := _AREA.fullmatch(text.strip()):
        name, left, top, right, bottom = match.groups()
        if right is None and bottom is None and left and top:
            right, bottom = left, top
        if bool(left) == bool(right) and (left or bottom) and (top or not bottom):
            rows = range(int(top or 1) - 1, int(bottom or limits.ROWS))
            columns = range(column_number(left or "A"), column_number(right or "ZZZ") + 1)
            if rows and columns and rows.start >= 0:
                unquoted = name and re.sub(r"^'(.*)'$", lambda quoted_name: quoted_name[1].replace("''", "'"), name)
                return CellRange(unquoted, rows, columns)
    raise InputError(
        f"{quoted(text)} is not a range of cells",
        detail="Give its top left and bottom right cells, as in A1:H40 or Rota!A1:H40.",
    )


def whole_sheet(name: str) -> CellRange:
    """Return the range that covers all of the named sheet."""
    return parse_range("A:ZZZ")._replace(sheet=name)
