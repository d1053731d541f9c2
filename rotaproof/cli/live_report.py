"""Prints a report while its search is still running, so that each part is seen as soon as it is known."""

from collections.abc import Iterable

from rotaproof.cli import console
from rotaproof.report.blocks import Block
from rotaproof.report.text.renderer import TextRenderer


class LiveReport:
    """Prints drafts of a report. Unless it is provisional, each draft is the start of the next."""

    def __init__(self, renderer: TextRenderer) -> None:
        self._renderer = renderer
        self._printed = ""

    def show(self, blocks: Iterable[Block]) -> None:
        """Print as much of a draft, or of the finished report, as is not on the screen yet."""
        text = "".join(self._renderer.render(blocks))
        if self._printed.startswith(text):
            return
        if text.startswith(self._printed):
            console.write(text.removeprefix(self._printed))
        else:
            console.write(f"\n{text}")
        self._printed = text
