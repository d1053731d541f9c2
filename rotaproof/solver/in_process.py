"""Runs Z3 in the caller's own process and thread, for platforms that allow no others, such as a browser."""

import time
from collections.abc import Sequence
from contextlib import closing, suppress
from itertools import zip_longest

from rotaproof.solver.deadline import Deadline, OutOfTimeError
from rotaproof.solver.interface import Job, NoModel, Solver, Steps
from rotaproof.solver.z3_library import Z3Library

_FIRST_SLICE = 6_000_000  # of Z3's steps: enough for most checks, which then run just as in a child process
_CAUTION = 0.25  # Z3 slows as a check goes on, so a slice aims at only this share of the time that remains
_SLOW_STEPS_A_SECOND = 1_000_000  # the pace assumed until one is known
_LEAST_SLICE = 100_000
_SHARE_BEFORE_LATER_STEPS = 0.8


class InProcessSolver(Solver):
    """A solver that calls Z3's library directly, and keeps the deadline by checking in slices."""

    def __init__(self, deadline: Deadline) -> None:
        super().__init__(deadline)
        self._library = Z3Library()

    @classmethod
    def run(cls, deadline: Deadline, jobs: Sequence[Job]) -> None:
        """Run the first step of each job in turn, then the second of each, and so on.

        A step has only a share of the time that is left while others wait, so a hard one cannot starve them.
        """
        steps = (job if isinstance(job, Steps) else [job] for job in jobs)
        rounds = [list(filter(None, each)) for each in zip_longest(*steps)]
        with closing(cls(deadline)) as solver:
            for this_round in rounds:
                last_share = 1 if this_round is rounds[-1] else _SHARE_BEFORE_LATER_STEPS
                for number, step in enumerate(this_round, 1):
                    fraction = last_share if number == len(this_round) else 0.5
                    with suppress(OutOfTimeError), deadline.share(fraction):
                        deadline.tick()
                        step(solver)

    def configure(self, session: int, options: Sequence[str]) -> None:
        """Give a new session's options to the library."""
        self._library.configure(session, options)

    def ask(self, session: int, request: str) -> str:
        """Return the library's reply to a request."""
        return self._library.answer(session, request)

    def forget(self, session: int) -> None:
        """Discard a session's Z3 context."""
        self._library.forget(session)

    def close(self) -> None:
        """Discard every Z3 context."""
        self._library.close()

    def check(self, session: int, assumptions: str, effort: int | None) -> NoModel | None:
        """Check the session's formulas in slices of Z3's steps, each sized by the pace of the one before.

        Z3's own timer cannot be used, because it needs a thread.
        """
        left, longest, pace = effort or float("inf"), _FIRST_SLICE, float(_SLOW_STEPS_A_SECOND)
        while True:
            steps = int(min(left, longest, max(_LEAST_SLICE, pace * self.deadline.remaining * _CAUTION)))
            began = time.monotonic()
            answer = super().check(session, assumptions, steps)
            left -= steps
            if answer is not NoModel.UNKNOWN or left <= 0:
                return answer
            longest, pace = 2 * longest, steps / max(time.monotonic() - began, 0.001)
