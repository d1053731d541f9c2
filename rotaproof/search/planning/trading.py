"""A good repair of a department, early: a local search that asks only the evaluator. It proves nothing."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from heapq import nsmallest
from itertools import chain, cycle, islice
from math import inf
from operator import itemgetter
from random import Random

from rotaproof.encoding.rotas.department import Department, Duties, Trade, Trades
from rotaproof.errors import InputError
from rotaproof.evaluation import Breach, Evaluator
from rotaproof.language import Rule
from rotaproof.language.tree import Unit
from rotaproof.rota import Kind
from rotaproof.rota.days import minutes_of
from rotaproof.search.planning.moves import Moves
from rotaproof.search.planning.preferences import Preferences
from rotaproof.search.planning.screening import Screen

_MOST_PARCELS = 24  # weighed for one breach
_MOST_MOVES = 400  # of each kind, tried for one step
_DETOURS_SEEN, _DETOURS_TAKEN = 40, 12  # of each kind, and in all
_SLIGHT = 0.001
_LEAST_RIVALS = 30  # tried, before a repair is taken as the best
_PATIENCE = 8  # steps in a row that leave no less trouble than there has been
_Fault = tuple[int, Breach]  # with the person whose it is


class Trading:
    def __init__(self, department: Department, rules: Sequence[Sequence[Rule]], tick: Callable[[], None]) -> None:
        self._department, self._tick, self._rng = department, tick, Random(0)
        self._moves, self._price = Moves(department), Preferences(department).price
        self._screens = [Screen(clause for rule in own for clause in rule.clauses) for own in rules]
        self._evaluator = lru_cache(maxsize=4)(self._evaluator_for)
        self._complies, self._breaches = cache(self._passes), cache(self._breaches_of)

    def nearest_repair(self) -> Trades:
        """The trades that leave least trouble, of those found. Usually they leave none."""
        trades = best = self._department.no_trades
        visited, setbacks = {trades}, 0
        while setbacks < _PATIENCE and (faults := self.faults(trades)):
            fault = self._rng.choice(faults)
            visited.add(
                trades := self._gain(trades, *fault, visited) or self._detour(trades, *fault, visited) or trades
            )
            gain = self._all_trouble(best) - self._all_trouble(trades)
            best, setbacks = trades if gain > 0 else best, 0 if gain > _SLIGHT else setbacks + 1
        return best

    def improvements(self, trades: Trades) -> Iterator[Trades]:
        """Ever better repairs, each found by undoing a part of the last and mending what that breaks."""
        while better := next((each for each in self._rivals(trades) if self._price(each) < self._price(trades)), None):
            yield (trades := better)

    def troubled(self, trades: Trades) -> list[int]:
        """Those who are in breach."""
        return [person for person, trade in enumerate(trades) if not self._complies(person, trade)]

    def _rivals(self, trades: Trades) -> Iterator[Trades]:
        """Where there is little to undo, each part is mended several times, with a new first step each time."""
        undoings = [(undone, set[Trades]()) for undone in self._moves.undoings(trades)]
        self._rng.shuffle(undoings)
        for undone, first_steps in islice(cycle(undoings), max(len(undoings), _LEAST_RIVALS)):
            if faults := self.faults(undone):
                if not (step := self._gain(undone, *self._rng.choice(faults), first_steps)):
                    continue
                first_steps.add(undone := step)
            if not self.troubled(mended := self._mended(undone)):
                yield mended

    def _mended(self, trades: Trades, spared: Collection[_Fault] = ()) -> Trades:
        """By clear gains, until every breach but those `spared` is mended or one cannot be."""
        while faults := [each for each in self.faults(trades) if each not in spared]:
            if not (step := self._gain(trades, *self._rng.choice(faults), ())):
                break
            trades = step
        return trades

    def faults(self, trades: Trades) -> list[_Fault]:
        return [(person, each) for person in self.troubled(trades) for each in self._breaches(person, trades[person])]

    def _gain(self, trades: Trades, giver: int, breach: Breach, barred: Collection[Trades]) -> Trades | None:
        """The best move that helps a person and harms nobody."""
        trouble = self._trouble(giver, trades[giver])
        for taker, after in chain.from_iterable(self._options(trades, giver, breach)):
            harmless = after not in barred and self._is_no_worse(taker, trades[taker], after[taker])
            if harmless and self._trouble(giver, after[giver]) < trouble:
                return after
        return None

    def _detour(self, trades: Trades, giver: int, breach: Breach, barred: Collection[Trades]) -> Trades | None:
        """A move that makes new breaches, and the mending of those. Failing a gain, the one that does least harm."""
        options = (after for kind in self._options(trades, giver, breach) for _, after in kind[:_DETOURS_SEEN])
        faults, ends = self.faults(trades), []
        for after in sorted((each for each in options if each not in barred), key=self._all_trouble)[:_DETOURS_TAKEN]:
            if (end := self._mended(after, faults)) not in barred:
                if self._all_trouble(end) < self._all_trouble(trades) - _SLIGHT:
                    return end
                ends.append(end)
        return min(ends, key=self._all_trouble, default=None)

    def _options(self, trades: Trades, giver: int, breach: Breach) -> Iterator[list[tuple[int, Trades]]]:
        """Handovers and then exchanges, or both together if it is to be fair. The best are first, with their takers."""
        trouble = self._trouble(giver, trades[giver])
        parcels = [each for each in self._moves.parcels(giver, trades[giver]) if set(each) & set(breach.entries)]
        parcels = self._rng.sample(parcels, _MOST_PARCELS) if len(parcels) > _MOST_PARCELS else parcels
        relief = {each: trouble - self._trouble(giver, trades[giver].after(each, ())) for each in parcels}
        for kinds in [(False,), (True,)] if self._department.most_moved is None else [(False, True)]:
            moves = (move for exchange in kinds for move in self._ranked(trades, giver, breach, relief, exchange))
            yield [(taker, after) for _, taker, after in nsmallest(_MOST_MOVES, moves, key=itemgetter(0))]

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
                        price, rate = self._price(after), round(relief[there] * share / len(there + back), 6)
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
