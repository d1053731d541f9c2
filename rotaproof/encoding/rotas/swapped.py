"""Encodes a department in which duties may change hands.

Every duty is still worked, so each day's cover is the same.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from rotaproof.encoding.rotas.department import Department, Trade, Trades
from rotaproof.encoding.rotas.pinned import world_around
from rotaproof.encoding.rotas.revised import with_file_conventions
from rotaproof.encoding.world import Slot, World
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.days import minutes_of
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Model, total
from rotaproof.solver.factory import FormulaFactory


class _Holding(NamedTuple):
    duty: Entry
    held: Bool
    own: bool  # it was this person's to begin with


class Swaps:
    """A world for each person in a department, with the facts that give each duty to as many people as before.

    Only duties that start on the `free` days can change hands. On other days, any trades already `made` stand.
    """

    def __init__(self, factory: FormulaFactory, department: Department, free: Collection[int], made: Trades) -> None:
        self._factory, self._department, rotas = factory, department, department.rotas
        self._made = [
            Trade(*(tuple(duty for duty in duties if duty.start // DAY not in free) for duties in trade))
            for trade in made
        ]
        self._holdings = [list(self._own(person, free)) for person in range(len(rotas))]
        loose = [each for holdings in self._holdings for each in holdings if each.held is not True]
        self.changes = [factory.when(factory.no(each.held), 1) for each in loose]
        cover = Counter(
            (rota.facts.group, each.duty)
            for rota, holdings in zip(rotas, self._holdings, strict=True)
            for each in holdings
            if each.held is not True
        )
        holders: defaultdict[tuple[str, Entry], list[Bool]] = defaultdict(list)
        for person, (rota, holdings) in enumerate(zip(rotas, self._holdings, strict=True)):
            own = set(department.written[person])
            for group, duty in cover:
                if group == rota.facts.group and duty not in own and department.can_take(person, duty):
                    holdings.append(_Holding(duty, factory.boolean("takes"), False))
            holdings.sort(key=lambda each: each.duty)
            for each in holdings:
                if each.held is not True:
                    holders[rota.facts.group, each.duty].append(each.held)
        self.facts = [factory.equal(factory.count(holders[duty]), needed) for duty, needed in cover.items()]
        if department.fair:
            most = department.most_moved
            for holdings, written in zip(self._holdings, department.written, strict=True):
                minutes = total(factory.when(held, duty.end - duty.start) for duty, held, _ in holdings)
                gain = minutes - minutes_of(written)
                self.facts += [factory.at_most(-most, gain), factory.at_most(gain, most)]
        self.worlds = list(map(self._world, rotas, self._holdings))

    def _own(self, person: int, free: Collection[int]) -> Iterator[_Holding]:
        for duty in self._department.duties(person, self._made[person]):
            loose = duty.start // DAY in free and self._department.can_give(person, duty)
            yield _Holding(duty, self._factory.boolean("keeps") if loose else True, True)

    def _world(self, rota: Rota, holdings: list[_Holding]) -> World:
        factory, cycle = self._factory, self._department.cycle
        touching, overlapping = bool(rota.timezone), False
        crowded: set[int] = set()  # the groups of which a person may hold two
        for first, second, one, other in self._department.close_pairs([each.duty for each in holdings]):
            if self._department.can_pair(one, other):
                touching, overlapping = touching or other.start <= one.end, overlapping or other.start < one.end
                if _slot_group(one) == _slot_group(other):
                    crowded.add(_slot_group(one))
            else:
                self.facts.append(factory.no(factory.both(holdings[first].held, holdings[second].held)))
        slots = []
        for duty, held, _ in holdings:
            group = None if _slot_group(duty) in crowded else _slot_group(duty)
            slots.append(Slot(held, duty.start, duty.end, duty.kind is Kind.ON_CALL, duty.work, group))
        if cycle and touching and slots:  # a cycle needs a moment off duty
            self.facts.append(factory.any(_off_duty(factory, each.duty.end, holdings, cycle) for each in holdings))
        # Of the written rota, the world keeps the period, the leave and whether there is context.
        written = world_around(factory, rota, [Slot(True, entry.start, entry.end) for entry in rota.duty])
        return with_file_conventions(replace(written, slots=slots, touching=touching, overlapping=overlapping), rota)

    def trades(self, model: Model) -> Trades:
        """Return how each person's duties in a solution differ from those written, counting the trades already made."""
        return tuple(
            made.after(
                (duty for duty, held, own in holdings if own and not model.holds(held)),
                (duty for duty, held, own in holdings if not own and model.holds(held)),
            )
            for made, holdings in zip(self._made, self._holdings, strict=True)
        )

    def rotas(self, model: Model) -> list[Rota]:
        """Return everybody's rota in a solution."""
        return self._department.rotas_after(self.trades(model))


def _slot_group(duty: Entry) -> int:
    """Return a number that is the same for duties of one kind that start on one day."""
    day = duty.start // DAY
    return 2 * day + 1 if duty.kind is Kind.ON_CALL else 2 * day


def _off_duty(factory: FormulaFactory, moment: int, holdings: list[_Holding], cycle: int) -> Bool:
    holding = [held for duty, held, _ in holdings if (moment - duty.start) % cycle < duty.end - duty.start]
    return factory.no(factory.any(holding))
