"""Defines the notes and warnings about a file, each of which knows whose cells it came from.

A report for one doctor is sent on to other people, so it must not quote a colleague's cells. A note is therefore put
into words only when its audience is known, and leaves out whatever that audience may not see.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple, Protocol

from rotaproof.messages import Message
from rotaproof.phrases import counted, listed


class Shared(Enum):
    """The source of text that comes from no one person's cells."""

    PUBLIC = auto()  # it quotes no cell and names no sheet, so anybody may see it
    UNCLAIMED = auto()  # it quotes text that could be about anybody, so only a report on the whole file has it


class OnSheet(NamedTuple):
    """The source of text that names a sheet or its headings. A sheet may be named after the person on it."""

    name: str


Source = str | OnSheet | Shared  # a plain string is a person
PUBLIC, UNCLAIMED = Shared.PUBLIC, Shared.UNCLAIMED


@dataclass(frozen=True)
class Audience:
    """The people whom a report is about, and the sheets that they are on. None stands for the whole file."""

    sources: frozenset[Source] | None = None

    @property
    def sees_everything(self) -> bool:
        """Whether the report is about the whole file."""
        return self.sources is None

    def may_see(self, source: Source) -> bool:
        """Return whether a report for this audience may show text from this source."""
        return self.sources is None or source is PUBLIC or source in self.sources


WHOLE_FILE = Audience()


class Note(Protocol):
    """Anything that can put itself into words for an audience."""

    def lines(self, audience: Audience) -> list[str]:
        """Return the sentences that this audience may see."""


class Snippet(NamedTuple):
    """A sentence, or an item in a list, with its source. `otherwise` is tried for an audience that may not see it."""

    text: str
    source: Source
    otherwise: "Snippet | None" = None

    def lines(self, audience: Audience) -> list[str]:
        """Return the first wording that the audience may see, if there is one."""
        if audience.may_see(self.source):
            return [self.text]
        if self.otherwise:
            return self.otherwise.lines(audience)
        return []


class ListingLine(Message):
    """The sentence of a `Listing`, whose three parts are its opening, its items and its closing.

    The parts let a report on many files give one sentence for them all, with each file's own items.
    """


@dataclass(eq=False)
class Listing:
    """One sentence that lists some items. It is left out for an audience that may see none of them."""

    opening: str
    items: list[Snippet]
    closing: str = "."
    most: int = 6

    def lines(self, audience: Audience) -> list[str]:
        """Return the sentence, with only the items that the audience may see."""
        visible = lines_for(audience, self.items)
        if not visible:
            return []
        return [ListingLine(self.opening, listed(visible, self.most), self.closing)]


@dataclass(eq=False)
class FirstFew:
    """Sentences of one kind, of which only the first few are shown. A last line can count the rest."""

    most: int
    sentences: list[Snippet] = field(default_factory=list)
    noun: str = ""  # for the last line, as in '3 more <noun>s <ending>'
    ending: str = ""

    def lines(self, audience: Audience) -> list[str]:
        """Return the first few sentences that the audience may see, and a count of the rest if there is a `noun`."""
        visible = lines_for(audience, self.sentences)
        shown = list(visible[: self.most])
        if self.noun and len(visible) > self.most:
            shown.append(f"{counted(len(visible) - self.most, f'more {self.noun}')} {self.ending}")
        return shown


def lines_for(audience: Audience, notes: Iterable[Note | str]) -> tuple[str, ...]:
    """Put the notes into words, without repeats. A plain string quotes no cell and names no sheet.

    >>> notes = [Snippet("B2 says 'sick'.", "Ash"), "Blank cells were read as days off."]
    >>> lines_for(Audience(frozenset({"Birch"})), notes)
    ('Blank cells were read as days off.',)
    """
    lines: dict[str, None] = {}
    for note in notes:
        sentences: Sequence[str] = [note] if isinstance(note, str) else note.lines(audience)
        for line in sentences:
            lines[line] = None
    return tuple(lines)
