"""Runs Z3 in a process of its own.

Z3 can overrun a time limit and swallows Ctrl-C, but a process can be stopped at once.
"""

import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from functools import partial
from queue import Empty, SimpleQueue

from rotaproof.errors import InternalError
from rotaproof.solver import z3_library
from rotaproof.solver.deadline import Deadline, OutOfTimeError
from rotaproof.solver.interface import Job, Solver

_THREADS = 2
_GRACE_SECONDS = 1.0


class ChildProcessSolver(Solver):
    """A solver that talks to Z3 over pipes.

    Its process starts at once, so that Z3 loads while the first formulas are built.
    """

    def __init__(self, deadline: Deadline) -> None:
        super().__init__(deadline)
        command, pipe = [sys.executable, "-P", z3_library.__file__], subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)

    @classmethod
    def run(cls, deadline: Deadline, jobs: Sequence[Job]) -> None:
        """Run the jobs two at a time.

        Each runs in a thread with a Z3 process, which leaves the caller's thread free to stop them.
        """
        waiting: SimpleQueue[Job] = SimpleQueue()
        failures: list[BaseException] = []
        threads: list[threading.Thread] = []
        ended: list[Solver] = []

        def work(solver: Solver) -> None:
            try:
                while True:
                    waiting.get_nowait()(solver)
            except (Empty, OutOfTimeError):
                pass
            except BaseException as failure:
                failures.append(failure)
            deadline.hand_over(partial(ended.append, solver))

        for job in jobs:
            waiting.put(job)
        with ExitStack() as stopping:
            for _ in jobs[:_THREADS]:
                solver = stopping.enter_context(closing(cls(deadline)))
                threads.append(threading.Thread(target=work, args=(solver,), daemon=True))
            stopping.callback(deadline.expire)  # first, so that no job takes the end of its process for a fault
            for thread in threads:
                thread.start()
            while len(ended) < len(threads) and deadline.remaining and not failures:
                deadline.wait()
        for thread in threads:
            thread.join(_GRACE_SECONDS / len(threads))
        if failures:
            raise failures[0]

    def configure(self, session: int, options: Sequence[str]) -> None:
        """Send a new session's options to the process."""
        self._send(f"{session} {z3_library.CONFIGURE} {' '.join(options)}", expects_reply=False)

    def ask(self, session: int, request: str) -> str:
        """Send a request to the process, and wait for its reply."""
        return self._send(f"{session} {request}", expects_reply=True)

    def forget(self, session: int) -> None:
        """Tell the process to discard a session."""
        self._send(f"{session} {z3_library.FORGET}", expects_reply=False)

    def close(self) -> None:
        """Kill the process, and close its pipes."""
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError, ValueError):
                assert pipe
                pipe.close()

    def _send(self, line: str, *, expects_reply: bool) -> str:
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(line.encode("ascii") + b"\n")
            self._process.stdin.flush()
            reply = self._process.stdout.readline().decode("ascii") if expects_reply else "\n"
        except (OSError, ValueError):
            reply = ""
        if not reply:
            if not self.deadline.remaining:
                raise OutOfTimeError
            raise InternalError(
                "the solver stopped unexpectedly. Check that z3-solver is installed, and that there is enough memory."
            )
        return reply.strip()
