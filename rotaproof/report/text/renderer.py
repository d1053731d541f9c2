"""Turns a report's blocks into text, one block at a time."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar, assert_never

from rotaproof.report import blocks
from rotaproof.report.blocks import Block, Phrase, TerminalOption, as_phrase
from rotaproof.report.text.calendar import calendar_lines
from rotaproof.report.text.terminal import Terminal

_Item = TypeVar("_Item")
_STEP = 2  # of indentation
_SPACED_DEPTH = 2  # sections that are nested any deeper have no empty lines between them
_SPACIOUS = (blocks.Headline, blocks.Section, blocks.Fold, blocks.Table, blocks.Picture)


@dataclass(frozen=True)
class TextRenderer:
    """Renders blocks for one terminal, and for the options that a command was given.

    Long lists and rotas are cut short only if the user could ask for the rest, which a command without `--all` cannot.
    """

    terminal: Terminal = field(default_factory=Terminal)
    options: Collection[TerminalOption] = ()
    has_all_option: bool = True

    def render(self, report: Iterable[Block]) -> Iterator[str]:
        """Yield the text of each block as soon as the report has produced it."""
        for lines in self._spaced(report, depth=0):
            yield "\n".join(lines) + "\n"

    @property
    def _is_brief(self) -> bool:
        return self.has_all_option and "all" not in self.options

    def _spaced(self, sequence: Iterable[Block], depth: int) -> Iterator[list[str]]:
        """Yield the lines of each block that has any, with an empty line on either side of the larger ones."""
        previous: Block | None = None
        for block in self._visible(sequence):
            lines = self._lines(block, depth)
            if not lines:
                continue
            is_spacious = isinstance(block, _SPACIOUS) or isinstance(previous, _SPACIOUS)
            if previous is not None and is_spacious and depth < _SPACED_DEPTH:
                lines.insert(0, "")
            previous = block
            yield lines

    def _visible(self, sequence: Iterable[Block]) -> Iterator[Block]:
        for block in sequence:
            if not isinstance(block, blocks.OnlyIn):
                yield block
            elif block.medium == "terminal":
                yield from self._visible(block.blocks)

    def _all_lines(self, sequence: Iterable[Block], depth: int) -> list[str]:
        return [line for lines in self._spaced(sequence, depth) for line in lines]

    def _lines(self, block: Block, depth: int) -> list[str]:
        terminal, indent = self.terminal, depth * _STEP
        match block:
            case blocks.Headline():
                return terminal.paragraph(block.text, block.style, indent) + self._all_lines(block.lede, depth)
            case blocks.Paragraph():
                return terminal.paragraph(block.text, block.style, indent)
            case blocks.Hint():
                is_needless = block.unless == "all" and not self._is_brief
                return [] if is_needless else terminal.paragraph(block.text, "soft", indent)
            case blocks.Code():
                return terminal.verbatim(block.text, indent + _STEP)
            case blocks.Bullets():
                items, more = self._first(block.items, block.most, indent)
                bullet = " " * indent + "- "
                return [line for item in items for line in terminal.phrase(as_phrase(item), indent + 2, bullet)] + more
            case blocks.Table():
                return self._table(block, indent)
            case blocks.Picture():
                return calendar_lines(block, terminal, is_brief=self._is_brief)
            case blocks.Fold() if block.option and block.option not in self.options:
                return []
            case blocks.Section() | blocks.Fold():
                return self._section(block, depth)
            case blocks.Columns():
                return [line for column in block.columns for line in self._all_lines(column, depth)]
            case blocks.MarkedSheet() | blocks.OnlyIn():
                return []
            case _:
                assert_never(block)

    def _first(self, items: Sequence[_Item], most: int | None, indent: int) -> tuple[Sequence[_Item], list[str]]:
        """Return the items to show, and a line that counts the others."""
        if most is None or len(items) <= most or not self._is_brief:
            return items, []
        return items[:most], self.terminal.paragraph(
            f"and {len(items) - most:,} more (--all lists them)", "soft", indent
        )

    def _table(self, table: blocks.Table, indent: int) -> list[str]:
        rows, more = self._first(table.rows, table.most, indent)
        if not rows:
            return []
        cells = [[Phrase(heading, "soft") for heading in table.headings], *(list(map(as_phrase, row)) for row in rows)]
        if table.kind == "week":
            return self.terminal.columns(cells, indent) + more
        return self.terminal.table(cells, indent, may_stack=table.kind == "list") + more

    def _section(self, section: blocks.Section | blocks.Fold, depth: int) -> list[str]:
        body = self._all_lines(section.blocks, depth + 1)
        if not body:
            return []
        status, indent = section.status, depth * _STEP
        if status is None:
            return self.terminal.paragraph(section.title, "strong", indent) + body
        title = (
            f"{section.title}: {status.text}" if isinstance(section, blocks.Fold) else f"{status.text}: {section.title}"
        )
        return self.terminal.paragraph(title, status.style, indent) + body


def as_text(report: Iterable[Block], options: Collection[TerminalOption] = ()) -> str:
    """Return a whole report as it would be printed into a pipe."""
    return "".join(TextRenderer(options=options).render(report))
