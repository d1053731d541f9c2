"""The blocks that every report is made of.

A report is an iterator of blocks, so each one can be shown as soon as it is ready. The blocks inside another may be a
generator too: then a fold that the terminal does not open costs nothing. Any text may be a `Message`.

>>> from rotaproof.report.text.renderer import as_text
>>> report = [Headline("The rota complies.", "good"), Fold("The sums", [Paragraph("368h ÷ 8 weeks = 46h")])]
>>> print(as_text(report), end="")
The rota complies.
>>> print(as_text(report, options={"all"}), end="")
The rota complies.
<BLANKLINE>
The sums
  368h ÷ 8 weeks = 46h
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from rotaproof.rota import Entry, Rota

if TYPE_CHECKING:
    from rotaproof.readers.ledger import Ledger

# The last five give a verdict. The page puts a sign beside such a phrase, so that colour is never the only signal.
Style = Literal["plain", "soft", "strong", "good", "bad", "unsure", "undecided", "not-applicable"]
MarkKind = Literal["breach", "advice", "pass", "change"]
TerminalOption = Literal["all", "explain"]


class Phrase(NamedTuple):
    """Some text in a table's cell, a list or a heading."""

    text: str
    style: Style = "plain"
    note: str = ""  # a smaller line below the text
    link: str = ""  # the `anchor` of a fold, which the page links to


class Headline(NamedTuple):
    """The answer, with the few blocks that qualify it. On the page, this is the only box before the content."""

    text: str
    style: Style = "strong"
    lede: Sequence[Block] = ()


class Paragraph(NamedTuple):
    """A sentence or a few. An empty paragraph is left out."""

    text: str
    style: Style = "plain"


class Code(NamedTuple):
    """Lines that must not be wrapped, such as a command, a file's path or the formal text of a rule."""

    text: str


class Bullets(NamedTuple):
    """A list. Items after the first `most` are folded away, and counted."""

    items: Sequence[str | Phrase]
    most: int | None = None


class Table(NamedTuple):
    """A table, in which the first cell of each row names that row. Rows after the first `most` are folded away.

    On a phone, each row of a `list` is stacked, and the other kinds scroll sideways. In a `week`, the columns are
    equal. In a `matrix`, the page shows only the sign of each verdict after the second column.
    """

    title: str  # for screen readers
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Phrase]]
    kind: Literal["list", "figures", "week", "matrix"] = "list"
    most: int | None = None


class Mark(NamedTuple):
    """An interval to point out in a picture. If it has a `figure`, that and the `limit` are written beside it."""

    start: int
    end: int
    kind: MarkKind
    figure: str = ""
    limit: str = ""


class Picture(NamedTuple):
    """A rota, drawn as a calendar. With a `span`, the page draws just those days, hour by hour."""

    rota: Rota
    description: str  # for screen readers
    marks: Sequence[Mark] = ()
    starred: Collection[Entry] = ()  # a terminal cannot shade an interval, so it puts a star by these duties
    star_means: str = "part of a breach"
    span: tuple[int, int] | None = None


class MarkedSheet(NamedTuple):
    """One of the user's own sheets, with the role of each cell marked. Only the page can show it."""

    ledger: Ledger


class Section(NamedTuple):
    """Some blocks under a heading. A `status`, such as "Breach", comes before the title."""

    title: str
    blocks: Iterable[Block]
    status: Phrase | None = None
    card: bool = False  # the page draws a border round it


class Fold(NamedTuple):
    """A section that is closed on the page until it is clicked. A terminal shows it only with `option`, if any."""

    title: str
    blocks: Iterable[Block]
    status: Phrase | None = None
    option: TerminalOption | None = "all"
    printed: bool = False  # it is open on paper; otherwise it is left off
    anchor: str = ""


class Columns(NamedTuple):
    """Lists of blocks that stand side by side on a wide page, and one after another anywhere else."""

    columns: Sequence[Sequence[Block]]


class OnlyIn(NamedTuple):
    """Blocks that make sense in one medium alone, such as a detailed drawing or advice about a flag."""

    medium: Literal["page", "terminal"]
    blocks: Iterable[Block]


class Hint(NamedTuple):
    """Advice about the command line. The page leaves it out, and so does a terminal that was given `unless`."""

    text: str
    unless: TerminalOption | None = None


Block = Headline | Paragraph | Code | Bullets | Table | Picture | MarkedSheet | Section | Fold | Columns | OnlyIn | Hint


def on_page(*blocks: Block) -> OnlyIn:
    """Return these blocks, to be shown on the page and in an HTML report but not in a terminal."""
    return OnlyIn("page", blocks)


def as_phrase(text: str | Phrase) -> Phrase:
    """Return a cell or an item as a `Phrase`, whichever way it was given."""
    return text if isinstance(text, Phrase) else Phrase(text)
