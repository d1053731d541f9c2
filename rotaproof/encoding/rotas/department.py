"""Decides which duties may change hands in a department. The solver and the local search both keep to this."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from rotaproof.encoding.rotas.edited import LeaveInTheWay, day_spans, meets_any
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import DAY
from rotaproof.rota.written import WrittenRota

Duties = tuple[Entry, ...]  # in order, with no cell or label, so that like duties are equal


class Trade(NamedTuple):
    """How one person's duties differ from those written."""

    given: Duties = ()
    taken: Duties = ()

    def after(self, giving: Iterable[Entry], taking: Iterable[Entry]) -> "Trade":
        """Return this trade with more duties given and taken. Taking back a duty that was given cancels both out."""
        given, taken = list(self.given), list(self.taken)
        for duties, undone, done in ((giving, taken, given), (taking, given, taken)):
            for duty in duties:
                if duty in undone:
                    undone.remove(duty)
                else:
                    done.append(duty)
        return Trade(tuple(sorted(given)), tuple(sorted(taken)))


Trades = tuple[Trade, ...]  # one for each person


class Handover(NamedTuple):
    """One duty that passes from one person to another."""

    entry: Entry
    giver: int  # the giver and the taker are indices into the list of rotas
    taker: int


class Department:
    """The rotas of a department, and the limits on handing duties from one person to another.

    Nobody is given duty during leave, or outside their period, days or group. Nobody is given two duties that
    overlap, or two of a kind that touch or start on one day, unless someone already works that very pair.

    Duties that touch a `pinned` day stay. If it is to be `fair`, nobody's hours move by more than `most_moved`.
    """

    def __init__(self, rotas: Sequence[Rota], pinned: Collection[int], fair: bool) -> None:
        self.rotas, self.cycle = rotas, rotas[0].cycle
        self.written: list[Duties] = [tuple(entry.bare for entry in rota.duty) for rota in rotas]
        self.no_trades: Trades = (Trade(),) * len(rotas)
        self._pinned, self._leave = [day_spans(rota, pinned) for rota in rotas], list(map(LeaveInTheWay, rotas))
        self._worked_together = {(one, other) for own in self.written for _, _, one, other in self.close_pairs(own)}
        duties = [duty for own in self.written for duty in own]
        shifts = [duty for duty in duties if duty.kind is Kind.SHIFT] or duties
        self.fair, self.most_moved = fair, max((duty.end - duty.start for duty in shifts), default=0)

    def can_give(self, person: int, duty: Entry) -> bool:
        """Return whether a person may give up a duty, which must start in their period and touch no pinned day."""
        rota = self.rotas[person]
        return rota.start <= duty.start < rota.end and not meets_any(duty, self._pinned[person])

    def can_take(self, person: int, duty: Entry) -> bool:
        """Return whether a person's period, working days and leave let them take a duty from someone of their group."""
        rota = self.rotas[person]
        on_own_day = rota.start <= duty.start < rota.end and duty.start // DAY % 7 in rota.facts.days
        return on_own_day and not self._leave[person].bars(duty)

    def can_pair(self, one: Entry, other: Entry) -> bool:
        """Return whether one person may work both duties of a pair that `close_pairs` has found."""
        return (one, other) in self._worked_together or (one.kind is not other.kind and one.end <= other.start)

    def close_pairs(self, duties: Sequence[Entry]) -> Iterator[tuple[int, int, Entry, Entry]]:
        """Yield the indices and the duties of each pair that start on one day, touch or overlap.

        In a cycle, that includes pairs across the join.
        """
        later = [*duties, *(each.moved(self.cycle) for each in duties if self.cycle)]
        for index, first in enumerate(duties):
            for position in range(index + 1, len(later)):
                second = later[position]
                if second.start > first.end and second.start // DAY > first.start // DAY:
                    break
                yield index, position % len(duties), first, second

    def duties(self, person: int, trade: Trade) -> Duties:
        """Return a person's duties after a trade, in order."""
        kept = list(self.written[person])
        for duty in trade.given:
            kept.remove(duty)
        return tuple(sorted((*kept, *trade.taken)))

    def handovers(self, trades: Trades) -> list[Handover]:
        """Return who gives each duty to whom in these trades. Each entry is as the giver's rota has it."""
        takers: defaultdict[tuple[str, Entry], list[int]] = defaultdict(list)
        for person, (rota, trade) in enumerate(zip(self.rotas, trades, strict=True)):
            for duty in trade.taken:
                takers[rota.facts.group, duty].append(person)
        found = []
        for person, (rota, trade) in enumerate(zip(self.rotas, trades, strict=True)):
            given = Counter(trade.given)
            for entry, duty in zip(rota.duty, self.written[person], strict=True):
                if given[duty]:
                    given[duty] -= 1
                    found.append(Handover(entry, person, takers[rota.facts.group, duty].pop()))
        return sorted(found)

    def rota_after(self, person: int, trade: Trade) -> Rota:
        """Return a person's rota after a trade, as it would be read from their changed cells."""
        return WrittenRota.of(self.rotas[person]).with_duty(self.duties(person, trade)).rota()

    def rotas_after(self, trades: Trades) -> list[Rota]:
        """Return everybody's rota after these trades."""
        return [self.rota_after(person, trade) for person, trade in enumerate(trades)]
