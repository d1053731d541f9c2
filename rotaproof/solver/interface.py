"""The interface that a search needs of a solver, whichever back end runs it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from enum import Enum
from itertools import count

from rotaproof.errors import InternalError
from rotaproof.solver.deadline import Deadline

_MAX_EFFORT = 2**32 - 1

Job = Callable[["Solver"], object]


class Steps(tuple[Job, ...]):
    """A job made of steps, the most urgent first. A back end that runs one job at a time lets jobs take turns."""

    def __call__(self, solver: "Solver") -> None:
        """Run each step in order."""
        for step in self:
            step(solver)


class NoModel(Enum):
    """The result of a check that found no model. UNKNOWN is never taken to mean either "sat" or "unsat"."""

    UNSAT = "unsat"
    UNKNOWN = "unknown"


class Solver(ABC):
    """A connection to Z3 that answers SMT-LIB in any number of numbered sessions. It serves one thread."""

    def __init__(self, deadline: Deadline) -> None:
        self.deadline = deadline
        self.session_numbers = count(1)

    @classmethod
    @abstractmethod
    def run(cls, deadline: Deadline, jobs: Sequence[Job]) -> None:
        """Call each job with a solver, until all have ended or time is up. Each job records its own results."""

    @abstractmethod
    def configure(self, session: int, options: Sequence[str]) -> None:
        """Give a new session some of Z3's options, each written as `name=value`. They affect no other session."""

    @abstractmethod
    def ask(self, session: int, request: str) -> str:
        """Send SMT-LIB commands to a session, and return Z3's reply on one line."""

    @abstractmethod
    def forget(self, session: int) -> None:
        """Discard a session, with its formulas and options."""

    @abstractmethod
    def close(self) -> None:
        """Release everything that this solver holds. It cannot be used afterwards."""

    def check(self, session: int, assumptions: str, effort: int | None) -> NoModel | None:
        """Check a session's formulas under some assumptions, and return None if they have a model.

        `effort` limits the number of Z3's steps.
        """
        self.deadline.tick()
        # Lifted again at once, or the limit would also cut short the parsing of the next formulas.
        limit = f"(set-option :rlimit {min(effort or 0, _MAX_EFFORT)})"
        reply = self.ask(session, f"{limit} (check-sat-assuming ({assumptions})) (set-option :rlimit 0)")
        if reply == "sat":
            return None
        if reply == "unsat":
            return NoModel.UNSAT
        if reply == "unknown" or "resource limit" in reply or "canceled" in reply:
            return NoModel.UNKNOWN
        raise InternalError(f"the solver gave an unexpected answer: {reply[:300]}")
