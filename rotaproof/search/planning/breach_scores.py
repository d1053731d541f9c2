"""How far each person is from complying after some trades, by the evaluator. Each rota is judged once."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from math import inf

from rotaproof.encoding.rotas.department import Department, Trade, Trades
from rotaproof.errors import InputError
from rotaproof.evaluation import Breach
from rotaproof.language import Rule
from rotaproof.search.planning.standard import Screen, Standard, Trial

PersonBreach = tuple[int, Breach]


class Troubles:
    def __init__(
        self, department: Department, rules: Sequence[Sequence[Rule]], standard: Standard, tick: Callable[[], None]
    ) -> None:
        self._department, self._standard, self._tick = department, standard, tick
        self._screens = [Screen(clause for rule in own for clause in rule.clauses) for own in rules]
        self._trial = lru_cache(maxsize=4)(self._trial_of)
        self._complies, self._breaches = cache(self._passes), cache(self._breaches_of)

    def of(self, person: int, trade: Trade) -> float:
        return 0 if self._complies(person, trade) else sum(map(_gravity, self._breaches(person, trade))) or inf

    def in_all(self, trades: Trades) -> float:
        return sum(self.of(person, trade) for person, trade in enumerate(trades))

    def are_no_worse(self, person: int, before: Trade, after: Trade) -> bool:
        trouble = self.of(person, before)
        return self.of(person, after) <= trouble if trouble else self._complies(person, after)

    def breaches(self, trades: Trades) -> list[PersonBreach]:
        failing = (person for person, trade in enumerate(trades) if not self._complies(person, trade))
        return [(person, each) for person in failing for each in self._breaches(person, trades[person])]

    def _passes(self, person: int, trade: Trade) -> bool:
        trial = self._trial(person, trade)
        return trial is not None and self._screens[person].passes(trial)

    def _breaches_of(self, person: int, trade: Trade) -> list[Breach]:
        trial = self._trial(person, trade)
        return trial.breaches(self._screens[person].clauses) if trial else []

    def _trial_of(self, person: int, trade: Trade) -> Trial | None:
        """None for what is no rota: a cycle with no moment off duty."""
        self._tick()
        try:
            return self._standard.trial(self._department.rota_after(person, trade))
        except InputError:
            return None


def _gravity(breach: Breach) -> float:
    """One for being a breach, and more for how far it misses, so that a step towards the limit is a gain."""
    figure = breach.figure
    if figure is None or figure.found is None:
        return 2
    return 1 + abs(float(figure.found - figure.limit)) / max(abs(float(figure.limit)), 1)
