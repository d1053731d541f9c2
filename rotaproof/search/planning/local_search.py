"""A local search that quickly finds a good repair of a department's rota. It uses no solver, and proves nothing."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, lru_cache
from heapq import nsmallest
from itertools import chain, cycle, islice
from math import inf
from operator import itemgetter
from random import Random

from rotaproof.encoding.rotas.department import Department, Duties, Trade, Trades
from rotaproof.errors import InputError
from rotaproof.evaluation import Breach
from rotaproof.language import Rule
from rotaproof.language.tree import Unit
from rotaproof.rota.days import minutes_of
from rotaproof.search.planning.moves import Moves
from rotaproof.search.planning.preferences import Preferences
from rotaproof.search.planning.standard import Screen, Standard, Trial

_MOST_PARCELS = 24  # weighed for one breach
_MOST_MOVES = 400  # of each kind, tried for one step
_DETOURS_SEEN, _DETOURS_TAKEN = 40, 12  # of each kind, and in all
_SLIGHT = 0.001  # a gain that is no more than rounding
_LEAST_RIVALS = 30  # tried, before a repair is taken as the best
_PATIENCE = 8  # steps in a row that do not improve on the best score

PersonBreach = tuple[int, Breach]


class BreachScores:
    """Scores how far each person is from complying after some trades. Each rota is evaluated only once."""

    def __init__(
        self, department: Department, rules: Sequence[Sequence[Rule]], standard: Standard, tick: Callable[[], None]
    ) -> None:
        self._department, self._standard, self._tick = department, standard, tick
        self._screens = [Screen(clause for rule in own for clause in rule.clauses) for own in rules]
        self._trial = lru_cache(maxsize=4)(self._trial_of)
        self._complies, self._breaches = cache(self._passes), cache(self._breaches_of)

    def of(self, person: int, trade: Trade) -> float:
        """Return a person's score after a trade: 0 if they comply, and infinite if the result is not a valid rota."""
        if self._complies(person, trade):
            return 0
        return sum(map(_severity, self._breaches(person, trade))) or inf

    def total(self, trades: Trades) -> float:
        """Return the sum of everybody's scores after these trades."""
        return sum(self.of(person, trade) for person, trade in enumerate(trades))

    def are_no_worse(self, person: int, before: Trade, after: Trade) -> bool:
        """Check that a person scores no worse with the trade `after` than with the trade `before`."""
        score_before = self.of(person, before)
        if score_before == 0:
            return self._complies(person, after)  # quicker than scoring every breach
        return self.of(person, after) <= score_before

    def breaches(self, trades: Trades) -> list[PersonBreach]:
        """List every breach that is left after these trades, each with the person who has it."""
        failing = (person for person, trade in enumerate(trades) if not self._complies(person, trade))
        return [(person, each) for person in failing for each in self._breaches(person, trades[person])]

    def _passes(self, person: int, trade: Trade) -> bool:
        trial = self._trial(person, trade)
        return trial is not None and self._screens[person].passes(trial)

    def _breaches_of(self, person: int, trade: Trade) -> list[Breach]:
        trial = self._trial(person, trade)
        return trial.breaches(self._screens[person].clauses) if trial else []

    def _trial_of(self, person: int, trade: Trade) -> Trial | None:
        """Prepare a person's traded rota for checking, or return None if it is a cycle with no moment off duty."""
        self._tick()
        try:
            return self._standard.trial(self._department.rota_after(person, trade))
        except InputError:
            return None


def _severity(breach: Breach) -> float:
    """Score a breach: 1, plus more the further it misses its limit, so that a step towards the limit is a gain."""
    figure = breach.figure
    if figure is None or figure.found is None:
        return 2
    return 1 + abs(float(figure.found - figure.limit)) / max(abs(float(figure.limit)), 1)


class LocalSearch:
    """A local search over trades of duty between colleagues. Its random choices are seeded, so every run is alike."""

    def __init__(
        self, department: Department, rules: Sequence[Sequence[Rule]], standard: Standard, tick: Callable[[], None]
    ) -> None:
        self._department, self._tick, self._rng = department, tick, Random(0)
        self._moves, self._price = Moves(department), Preferences(department).price
        self.scores = BreachScores(department, rules, standard, tick)

    def nearest_repair(self) -> Trades:
        """Return the trades with the lowest breach score that can be found. Usually they leave no breach."""
        trades = best = self._department.no_trades
        visited, setbacks = {trades}, 0
        while setbacks < _PATIENCE and (breaches := self.scores.breaches(trades)):
            breach = self._rng.choice(breaches)
            trades = self._gain(trades, *breach, visited) or self._detour(trades, *breach, visited) or trades
            visited.add(trades)
            gain = self.scores.total(best) - self.scores.total(trades)
            if gain > 0:
                best = trades
            if gain > _SLIGHT:
                setbacks = 0
            else:
                setbacks += 1
        return best

    def improvements(self, trades: Trades) -> Iterator[Trades]:
        """Yield ever better repairs, each found by undoing a part of the last and mending what that breaks."""
        while True:
            price = self._price(trades)
            better = next((each for each in self._rivals(trades) if self._price(each) < price), None)
            if not better:
                return
            trades = better
            yield trades

    def _rivals(self, trades: Trades) -> Iterator[Trades]:
        """Yield other repairs, each made by undoing a part of this one and mending it again.

        Where there is little to undo, each part is mended several times, with a new first step each time.
        """
        undoings = [(undone, set[Trades]()) for undone in self._moves.undoings(trades)]
        self._rng.shuffle(undoings)
        for undone, first_steps in islice(cycle(undoings), max(len(undoings), _LEAST_RIVALS)):
            if breaches := self.scores.breaches(undone):
                if not (step := self._gain(undone, *self._rng.choice(breaches), first_steps)):
                    continue
                first_steps.add(step)
                undone = step
            if not self.scores.total(mended := self._mended(undone)):
                yield mended

    def _mended(self, trades: Trades, spared: Collection[PersonBreach] = ()) -> Trades:
        """Make moves that harm nobody, until every breach but those `spared` is mended or one cannot be."""
        while breaches := [each for each in self.scores.breaches(trades) if each not in spared]:
            if not (step := self._gain(trades, *self._rng.choice(breaches), ())):
                break
            trades = step
        return trades

    def _gain(self, trades: Trades, giver: int, breach: Breach, barred: Collection[Trades]) -> Trades | None:
        """Return the trades after the best move that helps a person and harms nobody, if there is one."""
        score = self.scores.of(giver, trades[giver])
        for taker, after in chain.from_iterable(self._options(trades, giver, breach)):
            harmless = after not in barred and self.scores.are_no_worse(taker, trades[taker], after[taker])
            if harmless and self.scores.of(giver, after[giver]) < score:
                return after
        return None

    def _detour(self, trades: Trades, giver: int, breach: Breach, barred: Collection[Trades]) -> Trades | None:
        """Make a move that causes new breaches, and mend those. If no such move is a gain, take the least harmful."""
        options = (after for kind in self._options(trades, giver, breach) for _, after in kind[:_DETOURS_SEEN])
        breaches, ends = self.scores.breaches(trades), []
        least_harmful = sorted((each for each in options if each not in barred), key=self.scores.total)
        for after in least_harmful[:_DETOURS_TAKEN]:
            if (end := self._mended(after, breaches)) not in barred:
                if self.scores.total(end) < self.scores.total(trades) - _SLIGHT:
                    return end
                ends.append(end)
        return min(ends, key=self.scores.total, default=None)

    def _options(self, trades: Trades, giver: int, breach: Breach) -> Iterator[list[tuple[int, Trades]]]:
        """Yield lists of moves with their takers, best first: handovers then exchanges, or both at once if fair."""
        score = self.scores.of(giver, trades[giver])
        parcels = [each for each in self._moves.parcels(giver, trades[giver]) if _takes_part(each, breach)]
        if len(parcels) > _MOST_PARCELS:
            parcels = self._rng.sample(parcels, _MOST_PARCELS)
        relief = {each: score - self.scores.of(giver, trades[giver].after(each, ())) for each in parcels}
        batches = [(False, True)] if self._department.fair else [(False,), (True,)]  # whether each is an exchange
        for kinds in batches:
            moves = (move for exchange in kinds for move in self._ranked(trades, giver, breach, relief, exchange))
            yield [(taker, after) for _, taker, after in nsmallest(_MOST_MOVES, moves, key=itemgetter(0))]

    def _ranked(
        self, trades: Trades, giver: int, breach: Breach, relief: dict[Duties, float], exchange: bool
    ) -> Iterator[tuple[tuple[float, ...], int, Trades]]:
        """Yield each move that might help, with its rank and its taker."""
        moves = self._moves
        for there in (parcel for parcel, gain in relief.items() if gain > 0):
            for taker in moves.colleagues(giver):
                self._tick()
                returns = moves.returns(taker, trades[taker], there) if exchange else [()]
                for back in returns:
                    after = moves.after_move(trades, giver, taker, there, back)
                    if not (after and moves.are_fair((after[giver], after[taker]))):
                        continue
                    if gain := relief[there] * _share(breach, there, back) / len(there + back):
                        fairness, others = self._price(after)
                        yield (*fairness, -round(gain, 6), *others), taker, after


def _takes_part(parcel: Duties, breach: Breach) -> bool:
    """Check whether any of these duties is in a breach, even as part of a shift whose gaps were joined."""
    return any(entry.start <= duty.start < entry.end for duty in parcel for entry in breach.entries)


def _share(breach: Breach, there: Duties, back: Duties) -> float:
    """Return the share of the gain from giving duties away that is left once others come back into the same hours."""
    if not (back and breach.figure and breach.figure.unit is Unit.DURATION and breach.figure.at_most):
        return 1
    return max(0, 1 - minutes_of(duty for duty in back if breach.start <= duty.start < breach.end) / minutes_of(there))
