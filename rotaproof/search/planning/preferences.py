"""Decides which of two repairs a department would rather have."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache

from rotaproof.checking.personal_rules import FRACTION
from rotaproof.encoding.rotas.department import Department, Trade, Trades
from rotaproof.rota import Entry, Rota
from rotaproof.rota.days import minutes_of
from rotaproof.rota.workload import pairs_in_runs, workload

Price = tuple[tuple[int, ...], tuple[int, ...]]  # figures of fairness, then others; each is to be small, in that order
_Pair = tuple[str, Entry, Entry]  # a group's name, and two duties that follow each other in a run
_FULL_TIME = re.compile(r"(1|100)(\.0*)?|100(\.0*)?%")


class Preferences:
    """Ranks repairs: few changes, then runs of nights and weekends kept whole, then small, even changes of hours.

    If the repair is to be fair, whole runs come first, and then a duty in return for each that is given.
    """

    def __init__(self, department: Department) -> None:
        self._department = department
        self._worked = [workload(rota).minutes for rota in department.rotas]
        self._part_time = list(map(_is_part_time, department.rotas))
        self._written = list(map(set, department.written))
        self._pairs: defaultdict[tuple[str, Entry], set[_Pair]] = defaultdict(set)
        for rota, duties in zip(department.rotas, department.written, strict=True):
            for pair in pairs_in_runs(duties, department.cycle):
                for duty in pair:
                    self._pairs[rota.facts.group, duty].add((rota.facts.group, *pair))
        self._effect = cache(self._effect_of)

    def price(self, trades: Trades) -> Price:
        """Return a sort key for some trades. The repair with the lower key is preferred."""
        parted: list[_Pair] = []
        joined: list[_Pair] = []
        changes = unreturned = uneven = on_part_timers = on_the_busy = 0
        for person, trade in enumerate(trades):
            if trade.given or trade.taken:
                lost, gained, minutes = self._effect(person, trade)
                parted += lost
                joined += gained
                changes += len(trade.given)
                unreturned += abs(len(trade.given) - len(trade.taken))
                uneven += minutes**2
                if self._part_time[person]:
                    on_part_timers += minutes
                on_the_busy += minutes * self._worked[person]
        splits = (Counter(parted) - Counter(joined)).total() if joined else len(parted)
        fairness = (splits, unreturned) if self._department.fair else ()
        return fairness, (changes, splits, uneven, on_part_timers, on_the_busy)

    def _effect_of(self, person: int, trade: Trade) -> tuple[list[_Pair], list[_Pair], int]:
        """Return the pairs in runs that a person no longer works, those that they now do, and the minutes gained."""
        group, written = self._department.rotas[person].facts.group, self._written[person]

        def touching(duties: Iterable[Entry]) -> set[_Pair]:
            return {pair for duty in duties for pair in self._pairs[group, duty]}

        def holds(duty: Entry) -> bool:
            return duty in trade.taken or (duty in written and duty not in trade.given)

        lost = [(group, one, two) for _, one, two in touching(trade.given) if one in written and two in written]
        gained = [(group, one, two) for _, one, two in touching(trade.taken) if holds(one) and holds(two)]
        return lost, gained, minutes_of(trade.taken) - minutes_of(trade.given)


def _is_part_time(rota: Rota) -> bool:
    fractions = [each.value for each in rota.facts.settings if each.name == FRACTION]
    if not fractions:
        return bool(rota.assumed.part_time)
    return not all(_FULL_TIME.fullmatch(value) for value in fractions)
