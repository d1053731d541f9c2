"""Turns a fragment that a proof could not rule out into whole rotas, since it is often the heart of a witness."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from rotaproof.errors import InputError
from rotaproof.rota import Entry, Rota
from rotaproof.rota.times import DAY, WEEK
from rotaproof.search.witnesses.spaces import MONDAY, PERSON


@dataclass(frozen=True)
class Candidate:
    """The entries of a fragment or an outline that breaks the goal, and the start of the period that it assumed."""

    entries: Sequence[Entry]
    period_start: int

    def rotas(self, *, repeats: bool) -> Iterator[Rota]:
        """Yield rotas that hold only these entries, in a few periods. The evaluator must say if any is a witness."""
        if not self.entries:
            return
        first, last = self.entries[0].start, self.entries[-1].end
        # Blocks count from the start of the period, so the last of these keeps their phase.
        for start in (
            first // WEEK * WEEK,
            first // WEEK * WEEK - WEEK,
            first - (first - self.period_start) % (4 * WEEK),
        ):
            moved = MONDAY * DAY - start // WEEK * WEEK
            entries = tuple(entry.moved(moved) for entry in self.entries)
            weeks = -(-(last - start) // WEEK)
            for length in (weeks, weeks + 1, 2 * weeks + 2, 4 * weeks + 4):
                with suppress(InputError):  # a cycle with no time off
                    yield Rota(PERSON, start + moved, start + moved + length * WEEK, entries, repeats)
