"""Spreads worked weekends and heavy weeks through a cycle by local search. No move changes any weekday's cover."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from random import Random

from rotaproof.encoding.rotas.rolling import OFF, RollingRota, ShiftPattern
from rotaproof.rota.times import SATURDAY
from rotaproof.search.planning.requirements import Requirements

_WEEKS_FELT = 4  # the longest spell over which the load is evened
_TRIES, _MOST_TRIES = 40, 5_000  # in a row with no gain: for each pair of weeks, and in any cycle
_DAYS_REPLAYED = 150_000  # in all


def spread(
    rolling: RollingRota, pattern: ShiftPattern, requirements: Requirements, tick: Callable[[], None]
) -> Iterator[ShiftPattern]:
    """Yield ever better patterns: with fewer blemishes, then with weekends more evenly spaced, then hours and nights.

    The doctors' dated rotas are slow to check, so the cycle alone is tried first.
    """
    complies = requirements.test(rolling)
    if requirements.doctors:
        steps = list(spread(rolling, pattern, replace(requirements, doctors=()), tick))
        pattern = next(filter(complies, reversed(steps)), pattern)
        yield pattern
        if not steps or steps[-1] == pattern:
            return
    rng, cost, seen = Random(0), _cost(rolling, pattern), {pattern}
    tries = patience = min(_TRIES * rolling.weeks * (rolling.weeks - 1), _MOST_TRIES)
    while tries and len(seen) * rolling.days < _DAYS_REPLAYED:
        tick()
        tries -= 1
        other = rng.choice((_days_exchanged, _weeks_moved))(pattern, rng)
        if other not in seen and (its_cost := _cost(rolling, other)) < cost:
            seen.add(other)
            if complies(other):
                pattern, cost, tries = other, its_cost, patience
                yield pattern


def _days_exchanged(pattern: ShiftPattern, rng: Random) -> ShiftPattern:
    """Exchange up to a week of days with the same weekdays elsewhere in the cycle."""
    days, size = list(pattern), len(pattern)
    first, apart = rng.randrange(size), rng.randrange(7, size, 7)
    for day in range(first, first + rng.randint(1, 7)):
        days[day % size], days[(day + apart) % size] = days[(day + apart) % size], days[day % size]
    return tuple(days)


def _weeks_moved(pattern: ShiftPattern, rng: Random) -> ShiftPattern:
    """Exchange some weeks, counted from any weekday, with some that follow them."""
    first, middle, last = sorted(rng.choices(range(rng.randrange(7), len(pattern), 7), k=3))
    return pattern[:first] + pattern[middle:last] + pattern[first:middle] + pattern[last:]


def _cost(rolling: RollingRota, pattern: ShiftPattern) -> tuple[int, ...]:
    lengths = [*(shift.length for shift in rolling.menu), 0]  # so that OFF has none
    weeks = [pattern[day : day + 7] for day in range(0, len(pattern), 7)]
    weekends = [week[SATURDAY:] != (OFF, OFF) for week in weeks]
    minutes = [sum(map(lengths.__getitem__, week)) for week in weeks]
    at_night = [sum(lengths[at] for at in week if at in rolling.nights) for week in weeks]
    return *rolling.blemishes_of(pattern), _bunching(weekends), 4 * _bunching(minutes) + _bunching(at_night)


def _bunching(weeks: Sequence[int]) -> int:
    """Measure unevenness: the sum of the squared totals of every few weeks in a row, which is least when level."""
    running = list(accumulate([*weeks, *(weeks[at % len(weeks)] for at in range(_WEEKS_FELT))], initial=0))
    spells = range(1, _WEEKS_FELT + 1)
    return sum((running[first + spell] - running[first]) ** 2 for spell in spells for first in range(len(weeks)))
