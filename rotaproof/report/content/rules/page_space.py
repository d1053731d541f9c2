"""Estimates how much of a printed briefing some blocks fill. The sizes are those of `briefing.css`, in a wide font."""

from collections.abc import Iterable
from math import ceil
from unicodedata import east_asian_width

from rotaproof.report.blocks import Block, Columns, Headline, Paragraph, Picture, Section

MOST_DAYS_DRAWN, MOST_WEEKS_DRAWN = 9, 8
# Heights are in pixels, and widths in ordinary letters.
_PAGE, _TABLE_ROW, _LINE, _HEADLINE_LINE, _HEADING, _PICTURE = 1030, 19, 16, 24, 32, 212
_PAGE_WIDTH, _HEADLINE_WIDTH, _GUTTER = 104, 56, 4
_AROUND_A_PARAGRAPH, _AROUND_THE_HEADLINE = 3, 20


def rows_that_fit(other_blocks: Iterable[Block]) -> int:
    """Return how many rows a table can have, under its title and headings, on a page with these other blocks."""
    spare = _PAGE - _height(other_blocks, _PAGE_WIDTH) - _HEADING
    return spare // _TABLE_ROW - 1


def _height(blocks: Iterable[Block], width: int) -> int:
    height = 0
    for block in blocks:
        match block:
            case Headline():
                height += _HEADLINE_LINE * ceil(text_width(block.text) / _HEADLINE_WIDTH) + _AROUND_THE_HEADLINE
                height += _height(block.lede, width - _GUTTER)
            case Paragraph():
                height += _LINE * ceil(text_width(block.text) / width) + _AROUND_A_PARAGRAPH
            case Section():
                height += _HEADING + _height(block.blocks, width)
            case Columns():
                height += max(_height(column, width // 2 - _GUTTER) for column in block.columns)
            case Picture():
                height += _PICTURE
    return height


def text_width(text: str) -> float:
    """Estimate how much room some text takes, counting an ordinary letter as 1."""
    width = 0.0
    for letter in text:
        if letter in "MWmw@%" or east_asian_width(letter) in "WF":
            width += 1.9
        elif letter.isupper():
            width += 1.3
        else:
            width += 1
    return width


def shortened(text: str, width: int) -> str:
    """Put text on one line, and cut it short with an ellipsis if it is wider than this."""
    text = " ".join(text.split())
    if text_width(text) <= width:
        return text
    text = text[:width]
    while text_width(text) > width - 1:
        text = text[:-1]
    return text.rstrip() + "\N{HORIZONTAL ELLIPSIS}"
