"""The time limit of a search, and its reports of progress."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from threading import get_ident

from rotaproof.errors import InputError
from rotaproof.progress import Progress

_REPORT_SECONDS = 0.1
_MOST_RESERVE = 2  # seconds


class OutOfTimeError(Exception):
    """The deadline has passed, or the search was stopped. It is never an answer."""


class Deadline:
    """The moment by which a search must stop, and the callback that reports its progress until then.

    Progress is only ever reported in the thread that set the deadline, so a caller can stop a search by raising.

    >>> deadline = Deadline(60)
    >>> with deadline.share(0.5):
    ...     deadline.remaining <= 30
    True
    >>> deadline.expire()
    >>> deadline.remaining
    0
    """

    def __init__(self, timeout: float, progress: Progress | None = None) -> None:
        if not timeout > 0:
            raise InputError(f"the time limit must be above zero, not {timeout}")
        self.status = "Searching"
        self._progress, self._caller = progress, get_ident()
        self._ends = self._last_moment = time.monotonic() + timeout
        self._reserve = min(timeout / 10, _MOST_RESERVE)
        self._report_due = time.monotonic() + _REPORT_SECONDS
        self._handed_over: SimpleQueue[Callable[[], object]] = SimpleQueue()

    @property
    def remaining(self) -> float:
        """The seconds that are left, which are never fewer than zero."""
        return max(0, self._ends - time.monotonic())

    def tick(self) -> None:
        """Raise OutOfTimeError if the time is up, and otherwise report progress. Long loops must call this often."""
        if not self.remaining:
            raise OutOfTimeError
        self.report()

    def report(self) -> None:
        """Pass `status` to the progress callback, if a report is due and this thread set the deadline."""
        if self._progress and get_ident() == self._caller and time.monotonic() >= self._report_due:
            self._report_due = time.monotonic() + _REPORT_SECONDS
            self._progress(self.status)

    def hand_over(self, action: Callable[[], object]) -> None:
        """Have an action done, without delay, by the thread that set the deadline."""
        if get_ident() == self._caller:
            action()
        else:
            self._handed_over.put(action)

    def wait(self) -> None:
        """Wait a moment for a job to hand over an action, do it if one comes, and report progress."""
        action = None
        with suppress(Empty):
            action = self._handed_over.get(timeout=min(_REPORT_SECONDS, self.remaining))
        if action:
            action()
        self.report()

    def expire(self) -> None:
        """Bring the deadline forward to now, so that every job stops at its next tick."""
        self._ends = 0

    def resumed(self) -> "Deadline":
        """Restart this deadline for another round of jobs, and return it.

        The round has what is left of the original time limit, less a reserve for putting the answer together.
        """
        self._ends = self._last_moment - self._reserve
        return self

    @contextmanager
    def share(self, fraction: float) -> Iterator[None]:
        """Allow only this fraction of the remaining time inside a `with` block."""
        ends = self._ends
        self._ends -= self.remaining * (1 - fraction)
        try:
            yield
        finally:
            self._ends = ends
