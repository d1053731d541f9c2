"""The steps of the local search: some duties go from one person to another, and perhaps some come back."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from rotaproof.encoding.rotas.department import Department, Duties, Trade, Trades
from rotaproof.rota import Entry
from rotaproof.rota.days import minutes_of
from rotaproof.rota.times import DAY
from rotaproof.rota.workload import pairs_in_runs

_FURTHEST_RETURN = 28 * DAY
_LONGEST_PARCEL = 7


class Moves:
    """Lists the moves that a department allows. A parcel is one or more duties that change hands together."""

    def __init__(self, department: Department) -> None:
        self._department = department
        duties = sorted({duty for own in department.written for duty in own})
        self._rivals = {duty: {duty} for duty in duties}  # those that nobody may work as well
        for first, second, one, other in department.close_pairs(duties):
            if not department.can_pair(one, other):
                self._rivals[duties[first]].add(duties[second])
                self._rivals[duties[second]].add(duties[first])
        self.parcels, self._held, self._can_have = cache(self._parcels), cache(self._held_by), cache(self._may_have)

    def _held_by(self, person: int, trade: Trade) -> frozenset[Entry]:
        return frozenset(self._department.duties(person, trade))

    def _may_have(self, person: int, duty: Entry) -> bool:
        return self._department.can_take(person, duty) or duty in self._held(person, Trade())

    def _parcels(self, person: int, trade: Trade) -> list[Duties]:
        """List what a person may give away: each duty, and each part of a run of nights or of a weekend."""
        held = Counter(self._department.duties(person, trade))  # one that is written twice is left to the solver
        loose = [duty for duty, times in held.items() if times == 1 and self._department.can_give(person, duty)]
        following: defaultdict[Entry, list[Entry]] = defaultdict(list)
        for first, second in pairs_in_runs(loose, self._department.cycle):
            following[first].append(second)
        parcels: list[Duties] = [(duty,) for duty in loose]
        for parcel in parcels:  # it grows as it is read
            if len(parcel) < _LONGEST_PARCEL:
                parcels += [(*parcel, duty) for duty in following[parcel[-1]][:1] if duty not in parcel]
        return parcels

    def colleagues(self, person: int) -> list[int]:
        """List the other people in this person's group."""
        rotas = self._department.rotas
        return [at for at, rota in enumerate(rotas) if at != person and rota.facts.group == rotas[person].facts.group]

    def returns(self, person: int, trade: Trade, taking: Duties) -> list[Duties]:
        """List what a person might give in exchange, nearest first: all duty around those days, or any one parcel."""
        first, last = min(taking).start // DAY, max(taking).start // DAY
        near = [each for each in self.parcels(person, trade) if abs(each[0].start - first * DAY) <= _FURTHEST_RETURN]
        around = [each[0] for each in near if len(each) == 1 and first - 2 <= each[0].start // DAY <= last + 2]
        blocks = (
            tuple(duty for duty in around if first - before <= duty.start // DAY <= last + after)
            for before in range(3)
            for after in range(3)
        )
        near.sort(key=lambda each: abs(each[0].start - first * DAY))
        return [each for each in dict.fromkeys((*blocks, *near)) if each]

    def after_move(self, trades: Trades, giver: int, taker: int, there: Duties, back: Duties) -> Trades | None:
        """Return the trades after `there` goes to the taker and `back` to the giver, or None if that is not allowed."""
        sides = (taker, back, there), (giver, there, back)
        if not all(self._fits(person, trades[person], giving, taking) for person, giving, taking in sides):
            return None
        after = list(trades)
        for person, giving, taking in sides:
            after[person] = trades[person].after(giving, taking)
        return tuple(after)

    def are_fair(self, trades: Iterable[Trade]) -> bool:
        """Check that nobody's hours move too far, if the repair has to be fair."""
        moved = (abs(minutes_of(taken) - minutes_of(given)) for given, taken in trades)
        return not self._department.fair or max(moved) <= self._department.most_moved

    def _fits(self, person: int, trade: Trade, giving: Duties, taking: Duties) -> bool:
        held = self._held(person, trade)
        for duty in taking:
            if duty in held or not self._can_have(person, duty) or (self._rivals[duty] & held).difference(giving):
                return False
        return True

    def undoings(self, trades: Trades) -> Iterator[Trades]:
        """Yield the trades with one handover undone, or all of those between two people, or all of one person's."""
        handovers = self._department.handovers(trades)
        pairs = dict.fromkeys(frozenset((each.giver, each.taker)) for each in handovers)
        people = dict.fromkeys(person for each in handovers for person in (each.giver, each.taker))
        groups = [
            *((each,) for each in handovers),
            *(tuple(each for each in handovers if {each.giver, each.taker} <= pair) for pair in pairs),
            *(tuple(each for each in handovers if person in (each.giver, each.taker)) for person in people),
        ]
        for group in dict.fromkeys(groups):
            undone = list(trades)
            for entry, giver, taker in group:
                duty = [entry.bare]
                undone[giver], undone[taker] = undone[giver].after((), duty), undone[taker].after(duty, ())
            affected = (person for each in group for person in (each.giver, each.taker))
            if self.are_fair(undone) and all(self._is_allowed(person, undone[person]) for person in affected):
                yield tuple(undone)

    def _is_allowed(self, person: int, trade: Trade) -> bool:
        return all(self._rivals[duty] & self._held(person, trade) == {duty} for duty in trade.taken)
