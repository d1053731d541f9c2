"""Decides when to show each draft of a report, while its search is still running."""

from collections.abc import Callable, Iterable
from time import monotonic

from rotaproof.progress import Progress
from rotaproof.report.blocks import Block

_PATIENCE = 5.0  # seconds for which a provisional answer is held back, in case the real one comes


class Drafts:
    """Passes drafts on to `show`. A provisional one is shown only if the search is slow, and then ever less often."""

    def __init__(self, show: Callable[[Iterable[Block]], None], progress: Progress) -> None:
        self._show, self._progress = show, progress
        self._held_back: Iterable[Block] | None = None
        self._began, self._wait = monotonic(), _PATIENCE

    def offer(self, blocks: Iterable[Block], *, is_provisional: bool) -> None:
        """Take the latest draft. It `is_provisional` if its answer may yet be replaced."""
        self._held_back = blocks if is_provisional else None
        if not is_provisional:
            self._show(blocks)

    def progress(self, message: str) -> None:
        """Report a search's progress, after showing any provisional answer that is due."""
        elapsed = monotonic() - self._began
        if self._held_back and elapsed >= self._wait:
            self._show(self._held_back)
            self._held_back, self._wait = None, 2 * elapsed
        self._progress(message)
