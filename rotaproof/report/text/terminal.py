"""Lays text out for a terminal. Whatever a user wrote stays text here, and colour is never the only signal."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rotaproof.report.blocks import Phrase, Style

DEFAULT_WIDTH = 100
_COLOURS = {"strong": "1", "soft": "2", "good": "1;32", "bad": "1;31", "unsure": "1;33", "undecided": "1;33"}
_NARROWEST = 24
_ROOM_FOR_A_SENTENCE = 45  # a last column with less room than this goes under its row instead
# Controls, the marks that reorder text, and the halves of a pair that undecodable file names leave.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def harmless(text: str) -> str:
    """Return one line of text, with anything that could command a terminal spelt out as an escape."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def display_width(text: str) -> int:
    """Count the columns that some text takes up on a terminal."""
    if text.isascii():
        return len(text)
    visible = [letter for letter in text if not unicodedata.combining(letter)]
    return len(visible) + sum(unicodedata.east_asian_width(letter) in "WF" for letter in visible)


@dataclass(frozen=True)
class Terminal:
    """A terminal's width, and whether it shows colour. Each method returns lines that are safe to print."""

    width: int = DEFAULT_WIDTH
    colour: bool = False

    def paragraph(self, text: str, style: Style = "plain", indent: int = 0) -> list[str]:
        """Wrap some text. Empty text gives no lines."""
        lines = textwrap.wrap(
            harmless(text), max(self.width - indent, _NARROWEST), break_long_words=False, break_on_hyphens=False
        )
        return [" " * indent + self._painted(line, style) for line in lines]

    def phrase(self, phrase: Phrase, indent: int, opening: str = "") -> list[str]:
        """Wrap a phrase and its note. The `opening`, such as a bullet, stands in the indent of the first line."""
        lines = self.paragraph(phrase.text, phrase.style, indent) + self.paragraph(phrase.note, "soft", indent)
        if opening:
            first = lines[0][indent:] if lines else ""
            lines[:1] = [(opening + first).rstrip()]
        return lines

    def verbatim(self, text: str, indent: int) -> list[str]:
        """Indent some lines without wrapping them."""
        return [(" " * indent + harmless(line)).rstrip() for line in text.expandtabs(4).split("\n")]

    def columns(self, rows: Sequence[Sequence[Phrase]], indent: int, gap: int = 2) -> list[str]:
        """Line up the cells of some rows, without wrapping any. Each note goes under its cell."""
        cells = [[_text_and_note(cell) for cell in row] for row in rows]
        widths = [
            max(display_width(part.text) for cell in column for part in cell) for column in zip(*cells, strict=True)
        ]
        lines = []
        for row in cells:
            for parts in zip_longest(*row, fillvalue=Phrase("")):
                padded = (self._padded(part, width + gap) for part, width in zip(parts, widths, strict=True))
                lines.append((" " * indent + "".join(padded)).rstrip())
        return lines

    def table(self, rows: Sequence[Sequence[Phrase]], indent: int, *, may_stack: bool) -> list[str]:
        """Line up a table whose first row is its headings.

        If it is too wide, its last column is wrapped or, if it `may_stack` and has little room, put under each row.
        """
        lines = Terminal(self.width).columns(rows, indent)
        if max(map(display_width, lines)) <= self.width:
            return self.columns(rows, indent)
        leading = [[Phrase(_on_one_line(cell), cell.style) for cell in row[:-1]] for row in rows]
        widths = [max(display_width(cell.text) for cell in column) + 2 for column in zip(*leading, strict=True)]
        margin = indent + sum(widths)
        lines = []
        for number, (cells, row) in enumerate(zip(leading, rows, strict=True)):
            start = " " * indent + "".join(map(self._padded, cells, widths))
            if self.width - margin >= _ROOM_FOR_A_SENTENCE or not may_stack:
                lines += self.phrase(row[-1], margin, start)
                continue
            if margin <= self.width:
                lines.append(start.rstrip())
            else:
                lines += self.paragraph("  ".join(cell.text for cell in cells), cells[0].style, indent)
            if number:  # the last heading would stand over nothing
                lines += self.phrase(row[-1], indent + 2)
        return lines

    def _padded(self, phrase: Phrase, width: int) -> str:
        return self._painted(phrase.text, phrase.style) + " " * (width - display_width(phrase.text))

    def _painted(self, text: str, style: Style) -> str:
        if self.colour and text and style in _COLOURS:
            return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m"
        return text


def _text_and_note(cell: Phrase) -> list[Phrase]:
    parts = [Phrase(harmless(cell.text), cell.style)]
    if cell.note:
        parts.append(Phrase(harmless(cell.note), "soft"))
    return parts


def _on_one_line(cell: Phrase) -> str:
    return harmless(f"{cell.text} ({cell.note})" if cell.note else cell.text)
