"""Ways to make Python's garbage collector run less often, where it would only waste time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Turn off the garbage collector for the length of a block.

    Entries and verdicts hold no reference cycles, yet the collector would walk millions of them again and again.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def collect_seldom() -> None:
    """Make the garbage collector run rarely, in a process that Rotaproof has to itself.

    Formulas are many small, long-lived objects, which the collector would otherwise keep walking.
    """
    gc.set_threshold(50_000, 20, 20)
