"""A good repair of a department, early: a local search that asks only the evaluator. It proves nothing."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import chain, islice
from math import inf
from random import Random

from rotaproof.encoding.rotas.department import Department, Duties, Trade, Trades
from rotaproof.errors import InputError
from rotaproof.evaluation import Breach, Evaluator
from rotaproof.language import Rule
from rotaproof.language.tree import Unit
from rotaproof.rota import Kind
from rotaproof.rota.workload import minutes_of
from rotaproof.search.planning.moves import Moves
from rotaproof.search.planning.preferences import Preferences
from rotaproof.search.planning.screening import Screen

_MOST_PARCELS = 24  # weighed for one breach
_MOST_MOVES = 400  # of each kind, tried for one step
_SIDEWAYS_MOVES = 30  # compared, when none is a clear gain
_PATIENCE = 25  # steps in a row that leave no less trouble than there has been


class Trading:
    def __init__(self, department: Department, rules: Sequence[Sequence[Rule]], tick: Callable[[], None]) -> None:
        self._department, self._tick, self._rng = department, tick, Random(0)
        self._moves, self.price = Moves(department), Preferences(department).price
        self._screens = [Screen(clause for rule in own for clause in rule.clauses) for own in rules]
        self._evaluator = lru_cache(maxsize=4)(self._evaluator_for)
        self._complies, self._breaches = cache(self._passes), cache(self._breaches_of)

    def repair(self) -> Trades | None:
        return self._mended((Trade(),) * len(self._screens), _PATIENCE)

    def improvements(self, trades: Trades) -> Iterator[Trades]:
        """Ever better repairs, each found by undoing a part of the last and mending what that breaks."""
        price, tried = self.price(trades), 0
        while tried < len(undoings := list(self._moves.undoings(trades))):
            for undone in self._rng.sample(undoings, len(undoings)):
                tried += 1
                if (other := self._mended(undone, 0)) and (its_price := self.price(other)) < price:
                    trades, price, tried = other, its_price, 0
                    yield trades
                    break

    def _mended(self, trades: Trades, patience: int) -> Trades | None:
        visited, least, setbacks = {trades}, self._all_trouble(trades), 0
        while troubled := [person for person, trade in enumerate(trades) if not self._complies(person, trade)]:
            if step := self._step(trades, self._rng.choice(troubled), visited, sideways=bool(patience)):
                visited.add(trades := step)
            trouble = self._all_trouble(trades)
            least, setbacks = min(least, trouble), 0 if trouble < least else setbacks + 1
            if setbacks > patience:
                return None
        return trades

    def _step(self, trades: Trades, giver: int, visited: set[Trades], *, sideways: bool) -> Trades | None:
        """The best move that helps a person and harms nobody. Failing that, the one that leaves least trouble."""
        if not (breaches := self._breaches(giver, trades[giver])):
            return None
        breach, trouble = self._rng.choice(breaches), self._trouble(giver, trades[giver])
        parcels = [each for each in self._moves.parcels(giver, trades[giver]) if set(each) & set(breach.entries)]
        parcels = self._rng.sample(parcels, _MOST_PARCELS) if len(parcels) > _MOST_PARCELS else parcels
        relief = {each: trouble - self._trouble(giver, trades[giver].after(each, ())) for each in parcels}
        tried: list[list[Trades]] = []
        for kinds in [(False,), (True,)] if self._department.most_moved is None else [(False, True)]:
            moves = [move for exchange in kinds for move in self._ranked(trades, giver, breach, relief, exchange)]
            tried.append([])
            for *_, taker, after in sorted(moves, key=lambda move: move[0])[:_MOST_MOVES]:
                if after not in visited:
                    if (
                        self._is_no_worse(taker, trades[taker], after[taker])
                        and self._trouble(giver, after[giver]) < trouble
                    ):
                        return after
                    tried[-1].append(after)
        return min(
            chain(*(islice(each, _SIDEWAYS_MOVES * sideways) for each in tried)), key=self._all_trouble, default=None
        )

    def _ranked(
        self, trades: Trades, giver: int, breach: Breach, relief: dict[Duties, float], exchange: bool
    ) -> Iterator[tuple[tuple[float, ...], int, Trades]]:
        """Each move that might help, with its rank and its taker."""
        moves, fair = self._moves, self._department.most_moved is not None
        for there in (parcel for parcel, gain in relief.items() if gain > 0):
            for taker in moves.colleagues(giver):
                self._tick()
                for back in moves.returns(taker, trades[taker], there) if exchange else [()]:
                    after = moves.made(trades, giver, taker, there, back)
                    if (
                        after
                        and moves.are_fair((after[giver], after[taker]))
                        and (share := _share(breach, there, back))
                    ):
                        price, rate = self.price(after), round(relief[there] * share / len(there + back), 6)
                        yield (*price[: 2 * fair], -rate, *price), taker, after

    def _is_no_worse(self, person: int, before: Trade, after: Trade) -> bool:
        trouble = self._trouble(person, before)
        return self._trouble(person, after) <= trouble if trouble else self._complies(person, after)

    def _all_trouble(self, trades: Trades) -> float:
        return sum(self._trouble(person, trade) for person, trade in enumerate(trades))

    def _trouble(self, person: int, trade: Trade) -> float:
        return 0 if self._complies(person, trade) else sum(map(_gravity, self._breaches(person, trade))) or inf

    def _passes(self, person: int, trade: Trade) -> bool:
        evaluator = self._evaluator(person, trade)
        return evaluator is not None and self._screens[person].passes(evaluator)

    def _breaches_of(self, person: int, trade: Trade) -> list[Breach]:
        evaluator = self._evaluator(person, trade)
        return evaluator.breaches(self._screens[person].clauses) if evaluator else []

    def _evaluator_for(self, person: int, trade: Trade) -> Evaluator | None:
        """None for what is no rota: a cycle with no moment off duty."""
        self._tick()
        rota = self._department.rotas[person]
        leave = (entry for entry in rota.entries if entry.kind is Kind.LEAVE)
        try:
            return Evaluator(replace(rota, entries=(*leave, *self._department.duties(person, trade))))
        except InputError:
            return None


def _gravity(breach: Breach) -> float:
    """One for being a breach, and more for how far it misses, so that a step towards the limit is a gain."""
    figure = breach.figure
    if figure is None or figure.found is None:
        return 2
    return 1 + abs(float(figure.found - figure.limit)) / max(abs(float(figure.limit)), 1)


def _share(breach: Breach, there: Duties, back: Duties) -> float:
    """Of the relief that giving some duties brings, what is left if others come back into too many hours."""
    if not (back and breach.figure and breach.figure.unit is Unit.DURATION and breach.figure.at_most):
        return 1
    return max(0, 1 - minutes_of(duty for duty in back if breach.start <= duty.start < breach.end) / minutes_of(there))
