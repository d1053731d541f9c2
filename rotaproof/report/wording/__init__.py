"""The sentences that the reports and the JSON messages share, with a module for each subject."""

from typing import NamedTuple


class Answer(NamedTuple):
    """The answer to a question: a short headline that is true by itself, and any sentences that add to it."""

    headline: str
    details: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        """The headline and the details as one paragraph."""
        return " ".join((self.headline, *self.details))

    def adding(self, *sentences: str) -> "Answer":
        """Return the answer with further details. Any empty sentence is left out."""
        return Answer(self.headline, (*self.details, *filter(None, sentences)))
