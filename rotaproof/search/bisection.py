"""Two ways to search by halving: bisection of a range of numbers, and binary splitting of a list."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

_T = TypeVar("_T")


@dataclass
class Bisection:
    """A binary search for the point between `low` and `high` at which the answer to some question changes.

    Iterating gives the values to try, all strictly between the ends. After trying each one, the caller moves `low` up
    or `high` down, either to that value or further if the answer showed more. The iteration stops when the ends are
    at most `step` apart, or when the caller moves neither, as it may if the question was left undecided.

    This class only chooses values. What is proved about each end is for the caller to keep track of.

    >>> gap = Bisection(low=0, high=100)
    >>> for value in gap:
    ...     if value * value <= 200:
    ...         gap.low = value
    ...     else:
    ...         gap.high = value
    >>> gap.low, gap.high
    (14, 15)
    """

    low: int
    high: int
    step: int = 1  # each midpoint is a whole number of steps above `low`
    round_up: bool = False  # take the higher value where two are equally near the middle
    first: int | None = None  # a value between the ends that is worth trying before the first midpoint

    def __iter__(self) -> Iterator[int]:
        guess = self.first
        while self.high - self.low > self.step:
            ends_before = self.low, self.high
            yield self._midpoint() if guess is None else guess
            guess = None
            if (self.low, self.high) == ends_before:
                return

    def _midpoint(self) -> int:
        whole_steps = (self.high - self.low) // self.step
        if self.round_up:
            whole_steps += 1
        return self.low + max(1, whole_steps // 2) * self.step


class BinarySplitting(Generic[_T]):
    """Group testing by binary splitting: a quick way to discard most of a list when only a few items are needed.

    Iterating gives blocks of items to test, starting with the whole list. If a block cannot be discarded whole, the
    caller passes it to `split`, and its two halves are tested next, the later half first.

    >>> kept = set("abcdefgh")
    >>> blocks = BinarySplitting("abcdefgh")
    >>> for block in blocks:
    ...     if "c" in block:
    ...         blocks.split(block)
    ...     else:
    ...         kept -= set(block)
    >>> kept
    {'c'}
    """

    def __init__(self, items: Sequence[_T]) -> None:
        self._pending = [items] if items else []

    def __iter__(self) -> Iterator[Sequence[_T]]:
        while self._pending:
            yield self._pending.pop()

    def split(self, block: Sequence[_T]) -> None:
        """Queue the two halves of a block to be tested. A block of one item is not tested again."""
        if len(block) > 1:
            half = len(block) // 2
            self._pending += [block[:half], block[half:]]
