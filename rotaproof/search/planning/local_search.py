"""A good repair of a department, early: a local search that asks only the evaluator. It proves nothing."""

from collections.abc import Callable, Collection, Iterator, Sequence
from heapq import nsmallest
from itertools import chain, cycle, islice
from operator import itemgetter
from random import Random

from rotaproof.encoding.rotas.department import Department, Duties, Trades
from rotaproof.evaluation import Breach
from rotaproof.language import Rule
from rotaproof.language.tree import Unit
from rotaproof.rota.days import minutes_of
from rotaproof.search.planning.breach_scores import PersonBreach, Troubles
from rotaproof.search.planning.moves import Moves
from rotaproof.search.planning.preferences import Preferences
from rotaproof.search.planning.standard import Standard

_MOST_PARCELS = 24  # weighed for one breach
_MOST_MOVES = 400  # of each kind, tried for one step
_DETOURS_SEEN, _DETOURS_TAKEN = 40, 12  # of each kind, and in all
_SLIGHT = 0.001  # a gain that is no more than rounding
_LEAST_RIVALS = 30  # tried, before a repair is taken as the best
_PATIENCE = 8  # steps in a row that leave no less trouble than there has been


class Trading:
    def __init__(
        self, department: Department, rules: Sequence[Sequence[Rule]], standard: Standard, tick: Callable[[], None]
    ) -> None:
        self._department, self._tick, self._rng = department, tick, Random(0)
        self._moves, self._price = Moves(department), Preferences(department).price
        self.troubles = Troubles(department, rules, standard, tick)

    def nearest_repair(self) -> Trades:
        """The trades that leave least trouble, of those found. Usually they leave none."""
        trades = best = self._department.no_trades
        visited, setbacks = {trades}, 0
        while setbacks < _PATIENCE and (breaches := self.troubles.breaches(trades)):
            breach = self._rng.choice(breaches)
            trades = self._gain(trades, *breach, visited) or self._detour(trades, *breach, visited) or trades
            visited.add(trades)
            gain = self.troubles.in_all(best) - self.troubles.in_all(trades)
            best, setbacks = trades if gain > 0 else best, 0 if gain > _SLIGHT else setbacks + 1
        return best

    def improvements(self, trades: Trades) -> Iterator[Trades]:
        """Ever better repairs, each found by undoing a part of the last and mending what that breaks."""
        while better := next((each for each in self._rivals(trades) if self._price(each) < self._price(trades)), None):
            yield (trades := better)

    def _rivals(self, trades: Trades) -> Iterator[Trades]:
        """Where there is little to undo, each part is mended several times, with a new first step each time."""
        undoings = [(undone, set[Trades]()) for undone in self._moves.undoings(trades)]
        self._rng.shuffle(undoings)
        for undone, first_steps in islice(cycle(undoings), max(len(undoings), _LEAST_RIVALS)):
            if breaches := self.troubles.breaches(undone):
                if not (step := self._gain(undone, *self._rng.choice(breaches), first_steps)):
                    continue
                first_steps.add(undone := step)
            if not self.troubles.in_all(mended := self._mended(undone)):
                yield mended

    def _mended(self, trades: Trades, spared: Collection[PersonBreach] = ()) -> Trades:
        """By clear gains, until every breach but those `spared` is mended or one cannot be."""
        while breaches := [each for each in self.troubles.breaches(trades) if each not in spared]:
            if not (step := self._gain(trades, *self._rng.choice(breaches), ())):
                break
            trades = step
        return trades

    def _gain(self, trades: Trades, giver: int, breach: Breach, barred: Collection[Trades]) -> Trades | None:
        """The best move that helps a person and harms nobody."""
        trouble = self.troubles.of(giver, trades[giver])
        for taker, after in chain.from_iterable(self._options(trades, giver, breach)):
            harmless = after not in barred and self.troubles.are_no_worse(taker, trades[taker], after[taker])
            if harmless and self.troubles.of(giver, after[giver]) < trouble:
                return after
        return None

    def _detour(self, trades: Trades, giver: int, breach: Breach, barred: Collection[Trades]) -> Trades | None:
        """A move that makes new breaches, and the mending of those. Failing a gain, the one that does least harm."""
        options = (after for kind in self._options(trades, giver, breach) for _, after in kind[:_DETOURS_SEEN])
        breaches, ends = self.troubles.breaches(trades), []
        for after in sorted((each for each in options if each not in barred), key=self.troubles.in_all)[
            :_DETOURS_TAKEN
        ]:
            if (end := self._mended(after, breaches)) not in barred:
                if self.troubles.in_all(end) < self.troubles.in_all(trades) - _SLIGHT:
                    return end
                ends.append(end)
        return min(ends, key=self.troubles.in_all, default=None)

    def _options(self, trades: Trades, giver: int, breach: Breach) -> Iterator[list[tuple[int, Trades]]]:
        """Handovers and then exchanges, or both together if it is to be fair. The best are first, with their takers."""
        trouble = self.troubles.of(giver, trades[giver])
        parcels = [each for each in self._moves.parcels(giver, trades[giver]) if _takes_part(each, breach)]
        parcels = self._rng.sample(parcels, _MOST_PARCELS) if len(parcels) > _MOST_PARCELS else parcels
        relief = {each: trouble - self.troubles.of(giver, trades[giver].after(each, ())) for each in parcels}
        for kinds in [(False, True)] if self._department.fair else [(False,), (True,)]:
            moves = (move for exchange in kinds for move in self._ranked(trades, giver, breach, relief, exchange))
            yield [(taker, after) for _, taker, after in nsmallest(_MOST_MOVES, moves, key=itemgetter(0))]

    def _ranked(
        self, trades: Trades, giver: int, breach: Breach, relief: dict[Duties, float], exchange: bool
    ) -> Iterator[tuple[tuple[float, ...], int, Trades]]:
        """Each move that might help, with its rank and its taker."""
        moves = self._moves
        for there in (parcel for parcel, gain in relief.items() if gain > 0):
            for taker in moves.colleagues(giver):
                self._tick()
                for back in moves.returns(taker, trades[taker], there) if exchange else [()]:
                    after = moves.made(trades, giver, taker, there, back)
                    if not (after and moves.are_fair((after[giver], after[taker]))):
                        continue
                    if gain := relief[there] * _share(breach, there, back) / len(there + back):
                        fairness, others = self._price(after)
                        yield (*fairness, -round(gain, 6), *others), taker, after


def _takes_part(parcel: Duties, breach: Breach) -> bool:
    """Whether any of these duties is in a breach, even as part of a shift whose gaps were joined."""
    return any(entry.start <= duty.start < entry.end for duty in parcel for entry in breach.entries)


def _share(breach: Breach, there: Duties, back: Duties) -> float:
    """Of the relief that giving some duties brings, what is left if others come back into too many hours."""
    if not (back and breach.figure and breach.figure.unit is Unit.DURATION and breach.figure.at_most):
        return 1
    return max(0, 1 - minutes_of(duty for duty in back if breach.start <= duty.start < breach.end) / minutes_of(there))
