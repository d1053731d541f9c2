"""Prints a report while its search is still running, so that each part is seen as soon as it is known."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from rotaproof.cli import console
from rotaproof.progress import Progress
from rotaproof.report.blocks import Block
from rotaproof.report.text.renderer import TextRenderer

_PATIENCE = 5.0  # seconds for which a provisional answer is held back, in case the real one comes


class LiveReport:
    """Prints drafts of a report. Each draft begins with the one before, so only what it adds is printed."""

    def __init__(self, renderer: TextRenderer) -> None:
        self._renderer = renderer
        self._printed = ""
        self._held_back: Iterable[Block] | None = None
        self._due = _PATIENCE

    def show(self, blocks: Iterable[Block], *, is_provisional: bool = False) -> None:
        """Print what is new in a draft, or in the finished report.

        A provisional answer may yet be replaced, so it is printed only if the search is slow, and ever less often.
        """
        self._held_back = blocks if is_provisional else None
        if not is_provisional:
            self._print(blocks)

    @contextmanager
    def showing_progress(self) -> Iterator[Progress]:
        """Provide the search's callback for progress, which also prints a provisional answer when one is due."""
        with console.showing_progress() as show_progress:

            def progress(message: str) -> None:
                if self._held_back and console.elapsed() >= self._due:
                    if self._print(self._held_back):
                        self._due = 2 * console.elapsed()
                    self._held_back = None
                show_progress(message)

            yield progress

    def _print(self, blocks: Iterable[Block]) -> bool:
        """Print as much of a report as is not on the screen yet, and return whether there was any."""
        text = "".join(self._renderer.render(blocks))
        if self._printed.startswith(text):
            return False
        if text.startswith(self._printed):
            console.write(text.removeprefix(self._printed))
        else:
            console.write(f"\n{text}")
        self._printed = text
        return True
