"""Rules fitted to a rota, so that it meets or breaks them by the narrowest of margins. It uses the public API alone."""

from functools import lru_cache
from itertools import pairwise
from math import ceil, floor

from rotaproof import Entry, InputError, Kind, Rota, check, parse_rules
from tests.support.rotas import DAY, EVERYTHING, HOUR, MONDAY, WEEK, random_rota

IN_SCOPE = EVERYTHING.but(
    overlapping=False, on_call_overlaps=False, context=False, odd_cycles=False, clock_changes=False, days=(7, 28)
)
TERMS = """term night: shift where time within 23:00 to 06:00 >= 3h
term long: shift where length >= 10h
"""
_NUMBERS = ("count", "days", "free", "weekends", "leave days", "working leave", "unreplaced")


@lru_cache(maxsize=2048)
def rules_of(*clauses):
    """Return a set with one rule for each clause."""
    return parse_rules(TERMS + "".join(f"rule rule-{number} {clause}\n" for number, clause in enumerate(clauses)))


def outcome(rota, clause):
    """Return the result of checking one clause on a rota."""
    return check(rota, rules_of(clause)).people[0].rules[0]


def with_limit(shape, limit):
    """A shape is a clause without its limit: 'every shift: length <='."""
    is_a_number = shape.rpartition(": ")[2].startswith(_NUMBERS)
    return f"{shape} {limit}" if is_a_number else f"{shape} {limit}m"


def fitted(shape, rota, slack=0):
    """The clause that the rota meets with this much to spare: -1 just breaks it. None if there is no such limit."""
    at_most, limit = shape.endswith("<="), 0
    for _ in range(6):  # an average can take a few rounds
        figure = outcome(rota, with_limit(shape, limit)).figure
        if not figure or (figure.found is None and not at_most):
            return None
        if figure.found is None:  # any limit is broken
            return with_limit(shape, 400) if slack < 0 else None
        before, limit = limit, (ceil if at_most else floor)(figure.found)
        if limit == before or "/" not in shape:
            limit += slack if at_most else -slack
            return with_limit(shape, limit) if 0 <= limit <= 10**6 else None
    return None


def regular_rota(rng, *, repeats=False, leave=False):
    """Like shifts at even steps, in bursts. Sums come out exact in these, as they seldom do in rotas at random."""
    length, rest = rng.choice(((8, 16), (13, 11), (12, 12), (4, 1), (24, 24), (10, 38), (2, 10), (23, 1)))
    burst, pause = rng.choice((1, 2, 3, 4, 5, 7, 99)), rng.choice((0, 1, 2, 2)) * DAY
    end = MONDAY + rng.choice((1, 2, 2, 4)) * WEEK
    entries, start = [], MONDAY + rng.choice((0, 0, 0, 8, 20)) * HOUR
    while start + length * HOUR < end:
        entries.append(Entry(start, start + length * HOUR))
        start += (length + rest) * HOUR
        if len(entries) % burst == 0:
            start += pause
    if leave:
        entries += [Entry(one.end, other.start, Kind.LEAVE) for one, other in pairwise(entries[:4])]
    return Rota("A", MONDAY, end, tuple(entries), repeats)


def any_rota(rng, *, leave=False, on_call=False):
    """One with some duty, of the kind that proofs speak of."""
    while True:
        if rng.random() < 0.4 and not on_call:
            return regular_rota(rng, repeats=rng.random() < 0.4, leave=leave)
        if (rota := random_rota(rng, IN_SCOPE.but(leave=leave, part_day_leave=leave, on_call=on_call))).duty:
            return with_a_last_on_call(rng, rota) if on_call and rng.random() < 0.5 else rota


def with_a_last_on_call(rng, rota):
    """The rota with an on-call that runs past the end of the period. Rotas at random seldom have one."""
    start = rota.end - rng.choice((1, 4 * HOUR, 15 * HOUR))
    end = rota.end + rng.choice((1, 8 * HOUR, 3 * DAY))
    call = Entry(start, end, Kind.ON_CALL, rng.choice((0, 1, rota.end - start, end - start)))
    entries = [*(each for each in rota.entries if each.end <= start), call]
    return in_scope(rota.person, rota.start, rota.end, entries, rota.repeats) or rota


def in_scope(person, start, end, entries, repeats):
    """The rota, or None if it is not one that proofs speak of."""
    try:
        rota = Rota(person, start, end, tuple(entries), repeats)
    except InputError:
        return None
    duty = [*rota.duty, *(entry.moved(rota.length) for entry in rota.duty[:1] if repeats)]
    apart = all(one.end <= other.start for one, other in pairwise(duty))
    inside = all(start <= entry.start < end for entry in rota.entries)
    return rota if apart and inside and not (repeats and rota.length % WEEK) else None
