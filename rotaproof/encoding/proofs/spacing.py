"""Works out the most duty that fits into a given time, where spells of it are limited and must lie some way apart.

This is plain arithmetic, so it does not matter how many short shifts a day can hold.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rotaproof.encoding.proofs.abstraction import AbstractInterval, Abstraction
from rotaproof.language import stated_limits, tree
from rotaproof.language.tree import ENDLESS, Clause, Stream
from rotaproof.rota.times import WEEK
from rotaproof.solver.expressions import Bool, Int, high, key, low
from rotaproof.solver.factory import FormulaFactory


class Spells(NamedTuple):
    """Limits on spells of duty.

    They are at least `rest` apart, last at most `longest`, and each hold at most `most` minutes of duty.
    """

    rest: int
    longest: int
    most: int


class Spacing(NamedTuple):
    """The limits that some rules put on the spells of one stream, with the shortest rest first."""

    stream: Stream
    spells: Sequence[Spells]


def spells_of(clauses: Iterable[Clause], stream: Stream) -> list[Spells]:
    """Return the limits that clauses put on spells of duty periods or of shifts, with the shortest rest first.

    Each kind of spell lies inside a spell of the next kind.
    """
    amount, gap, longest = tree.Amount(stream), 1, ENDLESS  # items that touched would be one
    stretches = []
    for clause in clauses:
        scope, length = clause.scope, stated_limits.longest_interval(clause)
        length = ENDLESS if length is None else max(0, length)
        gap = max(gap, stated_limits.least_gap(clause, stream) or 0)
        if scope == tree.Each(tree.all_items(stream)):
            longest = min(longest, length)
        elif isinstance(scope, tree.Stretch):  # if leave is not rest, stretches only lie further apart
            most = stated_limits.most_of(amount, clause)
            stretches.append(Spells(scope.rest, length, ENDLESS if most is None else most))
            longest = min(longest, length)
    longer = sorted(each for each in stretches if each.rest >= gap and min(each.longest, each.most) < ENDLESS)
    return [Spells(gap, longest, longest), *longer]


def most_within(length: int, spells: Sequence[Spells]) -> int:
    """Return an upper bound on the minutes of duty that fit into `length` minutes.

    With n of the outermost spells, the duty is no more than n of them can hold. Nor is it more than the inner spells
    could fit into the time that is left once the rests between those n are cut down to inner rests.

    >>> most_within(48 * 60, [Spells(rest=11 * 60, longest=13 * 60, most=13 * 60)]) // 60
    26
    """
    if not spells or length <= 0:
        return max(0, length)
    *inner, (rest, longest, most) = spells
    each = min(most, most_within(min(longest, length), inner))
    extra = rest - (inner[-1].rest if inner else 0)

    def room(number: int) -> int:
        return most_within(length - (number - 1) * extra, inner)

    # The first grows with n and the second shrinks, so the best is on one side or the other of where they cross.
    numbers = range(1, length // rest + 2)
    crossing = 1 + bisect_left(numbers, True, key=lambda number: number * each >= room(number))
    return max(min(number * each, room(number)) for number in (crossing - 1, crossing) if number in numbers)


def fits_within(factory: FormulaFactory, amount: Int, length: Int, spells: Sequence[Spells]) -> Bool:
    """Return a formula that bounds an amount of duty as `most_within` does, for a length that is unknown.

    Each new variable is how many spells of one kind there are.
    """
    room, limits = length, []
    for level, (rest, longest, most) in enumerate(spells):
        number = factory.integer("spells", 1, high(length) // rest + 1)
        inner_rest = spells[level - 1].rest if level else 0
        room -= (number - 1) * (rest - inner_rest)
        each = min(most, most_within(longest, spells[:level]))
        if each < ENDLESS // 1000:
            limits.append(factory.at_most(amount, number * each))
    return factory.both(factory.at_most(amount, room), *limits)


def spaced_ends(abstraction: Abstraction, breach: AbstractInterval, spacing: Spacing) -> Iterator[Bool]:
    """Yield bounds on the duty in the pieces, of up to a week, that calendar windows cut off the ends of a breach."""
    factory = abstraction.factory
    windows = (each for each in abstraction.all if isinstance(each.scope, tree.Window | tree.Block))
    for edge in {key(at): at for each in windows for at in (each.start, each.end)}.values():
        for start, end in ((breach.start, edge), (edge, breach.end)):
            if max(0, low(end - start)) < high(end - start) <= WEEK:
                fits = fits_within(
                    factory, abstraction.minutes(spacing.stream, start, end), end - start, spacing.spells
                )
                yield factory.implies(factory.less(start, end), fits)
