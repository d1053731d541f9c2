import gc
from contextlib import closing

import pytest

from rotaproof.garbage_collection import collect_seldom
from rotaproof.solver.back_ends import back_end
from rotaproof.solver.deadline import Deadline


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="Also run odd seeds, and the tests marked thorough.")


def pytest_collection_modifyitems(config, items):
    def can_wait(item):
        seed = item.callspec.params.get("seed") if hasattr(item, "callspec") else None
        return (isinstance(seed, int) and seed % 2) or item.get_closest_marker("thorough")

    if not config.getoption("--thorough"):
        config.hook.pytest_deselected(items=list(filter(can_wait, items)))
        items[:] = [item for item in items if not can_wait(item)]


def pytest_collection_finish():
    """Formulas are many small objects, and the collector would otherwise go through every test for each batch."""
    gc.freeze()
    collect_seldom()


@pytest.fixture(scope="session")
def solver():
    """Of the back end that ROTAPROOF_SOLVER names, like the solver of every query."""
    with closing(back_end()(Deadline(3600))) as running:
        yield running


@pytest.fixture
def verdicts_only(monkeypatch):
    """For tests of what is settled, and of the first rota found. To make that workable takes as long again."""
    monkeypatch.setattr("rotaproof.search.implication.workable.WorkableSearch._try", lambda *_: None)
    monkeypatch.setattr("rotaproof.search.implication.workable.WorkableSearch.run", lambda *_, **__: None)
    monkeypatch.setattr("rotaproof.search.extremes.workable.WorkableMaximiser.run", lambda *_: None)
