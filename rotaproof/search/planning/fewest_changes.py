"""Finds the fewest changes from below: each set of things that cannot all stay as they are costs one change.

This is the OLL algorithm for MaxSAT. Breaches far apart are then counted one by one, where a single bound on all the
changes would leave the solver to try every way of sharing them out.
"""

from collections.abc import Iterator, Sequence

from rotaproof.search.bisection import BinarySplitting
from rotaproof.search.planning.lazy_constraints import ComplyingSearch
from rotaproof.solver.expressions import Bool, Formula, Int, Model, total
from rotaproof.solver.interface import NoModel

_SMALL_EFFORT = 2_000_000


class FewestChanges:
    """Minimises the sum of `changes`, each of which is 0 or 1. `at_least` is the lower bound proved so far."""

    def __init__(self, search: ComplyingSearch, changes: Sequence[Int], effort: int | None) -> None:
        self.at_least = 0
        self.impossible = False
        self._search, self._factory, self._changes, self._effort = search, search.factory, changes, effort
        self._limits: dict[Formula, tuple[Int, int]] = {}  # a sum, and the most that it is allowed so far
        self._waiting: list[tuple[Int, int]] = [(each, 0) for each in changes]

    def steps(self, *, direct: bool = False) -> Iterator[Model | None]:
        """Yield each complying rota that is found, and None each time `at_least` rises.

        Unless effort runs out, the last rota has exactly `at_least` changes. `direct` means that the caller already has
        an answer to fall back on, so the only rota given is one with the fewest changes.
        """
        first = True
        while self._waiting or first:
            self._impose()
            # The looser limits wait until a rota is found, so that there is soon an answer to fall back on.
            while (answer := self._search.solve(list(self._limits), self._effort)) is NoModel.UNSAT:
                if not (core := self._core()):
                    self.impossible = True
                    return
                self._relax(core)
                if direct:
                    self._impose()
                yield None
            if not isinstance(answer, Model):
                return
            yield answer
            if first and not direct:
                yield from self._pruned(answer)
            first = False

    def unchanged(self, model: Model) -> list[Bool]:
        """Return assumptions that allow only the changes that a model makes."""
        return [self._factory.at_most(each, 0) for each in self._changes if not model.value(each)]

    def as_few(self, model: Model) -> list[Bool] | None:
        """Return assumptions that allow any rota with as few changes, or None if this one is not proved minimal."""
        if self._waiting or not all(map(model.holds, self._limits)):
            return None
        return list(self._limits)

    def _impose(self) -> None:
        """Turn the limits that are waiting into assumptions for the next question to the solver."""
        for amount, most in self._waiting:
            if isinstance(limit := self._factory.at_most(amount, most), Formula):
                self._limits[limit] = amount, most
        self._waiting = []

    def _core(self) -> list[Formula]:
        """Return a small set of the current limits that cannot all hold: an unsat core."""
        core = self._search.core()
        if 2 * len(core) > len(self._limits):  # an average: one sum over everything serves it best
            return list(self._limits)
        while len(core) > 1 and self._search.solve(core[::-1], _SMALL_EFFORT) is NoModel.UNSAT:
            if len(smaller := self._search.core()) == len(core):
                break
            core = smaller
        return core

    def _relax(self, core: list[Formula]) -> None:
        """Raise the lower bound by one, and allow any one of the limits in a core to be exceeded."""
        self.at_least += 1
        exceeded = []
        for limit in core:
            amount, most = self._limits.pop(limit)
            if most:
                self._waiting.append((amount, most + 1))
                exceeded.append(self._factory.when(self._factory.no(limit), 1))
            else:
                exceeded.append(amount)
        if len(core) > 1:
            self._waiting.append((total(exceeded), 1))

    def _pruned(self, model: Model) -> Iterator[Model]:
        """Yield smaller repairs, by undoing the changes that the others make needless, many at a time."""
        blocks = BinarySplitting(self._changes)
        for block in blocks:
            if model.value(total(self._changes)) <= self.at_least:
                return
            still_made = [each for each in block if model.value(each)]
            if not still_made:
                continue
            undone = [self._factory.at_most(each, 0) for each in still_made]
            answer = self._search.solve([*self.unchanged(model), *undone], _SMALL_EFFORT)
            if isinstance(answer, Model):
                model = answer
                yield model
            else:
                blocks.split(still_made)
