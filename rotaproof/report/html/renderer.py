"""Turns a report's blocks into HTML, one block at a time. The markup is in the template `blocks.html`."""

from collections.abc import Iterable, Iterator

from markupsafe import Markup

from rotaproof.report import blocks
from rotaproof.report.blocks import Block
from rotaproof.report.html.templating import environment, showable

_FIRST_HEADING_LEVEL = 2


def render_blocks(report: Iterable[Block]) -> Iterator[Markup]:
    """Yield the HTML of each block as soon as the report has produced it."""
    macros = vars(environment().get_template("blocks.html").module)
    for block in _visible(report):
        yield showable(macros["block"](block, _FIRST_HEADING_LEVEL))


def _visible(sequence: Iterable[Block]) -> Iterator[Block]:
    """Yield the blocks that the page shows, leaving out any that is empty or is meant for a terminal."""
    for block in sequence:
        match block:
            case blocks.OnlyIn(medium="page"):
                yield from _visible(block.blocks)
            case blocks.OnlyIn() | blocks.Hint():
                pass
            case blocks.Headline():
                yield block._replace(lede=list(_visible(block.lede)))
            case blocks.Section() | blocks.Fold():
                if inside := list(_visible(block.blocks)):
                    yield block._replace(blocks=inside)
            case blocks.Columns():
                yield blocks.Columns([list(_visible(column)) for column in block.columns])
            case blocks.Paragraph(text="") | blocks.Bullets(items=[]) | blocks.Table(rows=[]):
                pass
            case _:
                yield block
