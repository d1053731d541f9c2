"""The time that a search has, and its reports of progress."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import get_ident

from rotaproof.errors import InputError
from rotaproof.progress import Progress

REPORT_SECONDS = 0.1
_MOST_RESERVE = 2  # seconds


class OutOfTimeError(Exception):
    """The deadline has passed, or the search was stopped. It is never an answer."""


class Deadline:
    """Progress is only ever reported in the thread that set the deadline, so a caller can stop a search by raising."""

    def __init__(self, timeout: float, progress: Progress | None = None) -> None:
        if not timeout > 0:
            raise InputError(f"the time limit must be above zero, not {timeout}")
        self.status = "Searching"
        self._progress, self._caller = progress, get_ident()
        self._ends = self._last_moment = time.monotonic() + timeout
        self._reserve = min(timeout / 10, _MOST_RESERVE)
        self._report_due = time.monotonic() + REPORT_SECONDS

    @property
    def remaining(self) -> float:
        return max(0, self._ends - time.monotonic())

    def tick(self) -> None:
        if not self.remaining:
            raise OutOfTimeError
        self.report()

    def report(self) -> None:
        if self._progress and get_ident() == self._caller and time.monotonic() >= self._report_due:
            self._report_due = time.monotonic() + REPORT_SECONDS
            self._progress(self.status)

    def expire(self) -> None:
        self._ends = 0

    def resumed(self) -> "Deadline":
        """Once a round of jobs has stopped, the next has the time that is left, less a reserve for the answer."""
        self._ends = self._last_moment - self._reserve
        return self

    @contextmanager
    def share(self, fraction: float) -> Iterator[None]:
        """For the while, only this much of the time that remains is to be had."""
        ends = self._ends
        self._ends -= self.remaining * (1 - fraction)
        try:
            yield
        finally:
            self._ends = ends
