"""Asking the solver about one formula."""

from contextlib import contextmanager

from rotaproof.solver.interface import NoModel
from rotaproof.solver.session import Session


def possible(session, *formulas):
    """Check whether the formulas can all hold. The solver must give an answer."""
    answer = session.check(formulas)
    assert answer is not NoModel.UNKNOWN
    return answer is not NoModel.UNSAT


@contextmanager
def session_for(solver, world, pins, **options):
    """Open a session that holds a world's facts and the formulas in `pins`, and close it afterwards."""
    session = Session(solver, **options)
    session.add([*world.facts, *pins])
    try:
        yield session
    finally:
        session.close()
