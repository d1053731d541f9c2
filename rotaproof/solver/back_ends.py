"""Chooses the back end that runs Z3: a child process, or this process."""

import os
import sys
from collections.abc import Sequence

from rotaproof.errors import InputError, choices
from rotaproof.solver.child_process import ChildProcessSolver
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.in_process import InProcessSolver
from rotaproof.solver.interface import Job, Solver

BACK_ENDS: dict[str, type[Solver]] = {"child-process": ChildProcessSolver, "in-process": InProcessSolver}


def back_end() -> type[Solver]:
    """Return the back end that ROTAPROOF_SOLVER names. By default it is a child process, except in a browser."""
    default = "in-process" if sys.platform == "emscripten" else "child-process"
    name = os.environ.get("ROTAPROOF_SOLVER") or default
    if name not in BACK_ENDS:
        raise InputError(f"unknown ROTAPROOF_SOLVER '{name}'", detail=choices(name, BACK_ENDS))
    return BACK_ENDS[name]


def run_jobs(deadline: Deadline, jobs: Sequence[Job]) -> None:
    """Call each job with a solver of the chosen back end, until all have ended or the deadline has passed."""
    back_end().run(deadline, jobs)
