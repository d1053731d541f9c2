"""Less work for Python's collector of cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Entries and verdicts hold no cycles, yet the collector would walk millions of them again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def collect_seldom() -> None:
    """For a process of our own. Formulas are many small objects that last, which the collector would keep walking."""
    gc.set_threshold(50_000, 20, 20)
