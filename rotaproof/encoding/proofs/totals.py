"""States what limits on each window, or on each shift, imply about totals."""

from collections.abc import Iterator
from dataclasses import replace

from rotaproof.encoding.proofs.abstraction import AbstractInterval, Abstraction
from rotaproof.encoding.proofs.covering import Cap, longest_unbroken
from rotaproof.encoding.proofs.lemmas import Fact, Lemma
from rotaproof.language import analysis, tree
from rotaproof.language.stated_limits import WINDOWS, caps, least_of, longest_duty, longest_interval, most_of
from rotaproof.language.tree import ALWAYS, Clause, Measure, Stream
from rotaproof.rota.times import DAY, SATURDAY, WEEK
from rotaproof.solver.expressions import Bool


def limits_on_the_whole(abstraction: Abstraction, whole: AbstractInterval, clause: Clause) -> Iterator[Fact]:
    """Yield the bounds on the whole rota's totals that follow from a clause about each window."""
    factory, scope = abstraction.factory, clause.scope
    if any(measure != tree.RotaLength() for measure in analysis.measures(clause.where)):
        return
    applies, unconditional = abstraction.holds(clause.where, whole), replace(clause, where=ALWAYS)
    for measure, factor, most in caps(unconditional):
        tile, misfit = tiling_of(measure, scope)
        if not tile:
            continue
        if measure == tree.Weekends(True):
            size = abstraction.value(tree.Weekends(False), whole)
        else:
            size = abstraction.placing.extended_end - whole.start
        found = abstraction.value(measure, whole) * factor
        if abstraction.kinds.repeats:
            yield Fact(Lemma.AVERAGING, factory.implies(applies, factory.at_most(found * tile, size * most)))
        else:
            tiles = -factory.div(-size - misfit, tile)
            yield Fact(Lemma.TILING, factory.implies(applies, factory.at_most(found, tiles * most)))
    yield from _least_in_all(abstraction, whole, unconditional, applies)


def _least_in_all(abstraction: Abstraction, whole: AbstractInterval, clause: Clause, applies: Bool) -> Iterator[Fact]:
    """Yield lower bounds on the totals.

    A minimum for every window adds up over the windows that lie side by side, wholly inside the period.
    """
    factory, scope, size = abstraction.factory, clause.scope, whole.end - whole.start
    stride, misfit = analysis.scope_length(scope), 0
    if isinstance(scope, tree.Window) and scope.weekday is None:
        misfit = DAY - 1
    elif isinstance(scope, tree.Window):
        stride, misfit = -(-stride // WEEK) * WEEK, WEEK - 1  # rounded up to whole weeks
    elif isinstance(scope, tree.Block) and scope.from_monday:
        misfit = stride - 1
    for measure in dict.fromkeys(analysis.measures(clause.body)):
        if (_adds_up(measure) or measure == tree.FreeDays()) and (least := least_of(measure, clause) or 0) > 0:
            found = abstraction.value(measure, whole)
            if not abstraction.kinds.repeats:
                enough = factory.at_most(factory.div(size - misfit, stride) * least, found)
                yield Fact(Lemma.SIDE_BY_SIDE, factory.implies(applies, enough))
                continue
            yield Fact(Lemma.SIDE_BY_SIDE, factory.implies(applies, factory.at_most(size * least, found * stride)))


def overhang(abstraction: Abstraction, clause: Clause) -> Iterator[Bool]:
    """Yield a bound on how far duty runs past the end of the rota, if a clause limits how long duty can go on."""
    longest = longest_duty(clause)
    if isinstance(clause.scope, WINDOWS) and (most := most_of(tree.Amount(Stream.DUTY), clause)) is not None:
        longest = longest_unbroken(Cap(clause.scope, most))
    if longest is not None:
        placing = abstraction.placing
        yield abstraction.factory.at_most(placing.extended_end - placing.end, max(0, longest - 1))


def shift_totals(abstraction: Abstraction, clause: Clause) -> Iterator[Bool]:
    """Yield bounds that tie the number of shifts in each interval to their total length, from a clause on each shift.

    Of the shifts that a window counts, the last may end after it; and one more may be under way as it opens.
    """
    factory, scope = abstraction.factory, clause.scope
    if not isinstance(scope, tree.Each) or scope.items.stream is Stream.EITHER:
        return
    items, shortest, longest = scope.items, least_of(tree.Length(), clause) or 0, longest_interval(clause) or 0
    for interval in (each for each in abstraction.all if isinstance(each.scope, (tree.Whole, *WINDOWS))):
        cut = 0 if isinstance(interval.scope, tree.Whole) else 1  # the shifts that each end of the interval can cut
        for measure, count in list(interval.values.items()):
            if isinstance(measure, tree.Count) and measure.items.stream is items.stream:
                amount = abstraction.value(tree.Amount(items.stream), interval)
                if shortest > 0 and items.where in (ALWAYS, measure.items.where):
                    yield factory.at_most((count - cut) * shortest, amount)
                if longest > 0 and items.where == measure.items.where == ALWAYS:
                    yield factory.at_most(amount, (count + cut) * longest - cut)


def _adds_up(measure: Measure) -> bool:
    return isinstance(measure, tree.Amount | tree.Count) and measure != tree.Amount(Stream.LEAVE)


def tiling_of(measure: Measure, scope: tree.Scope) -> tuple[int, int]:
    """Return how much of a rota each window covers, and how far the first may open before it; zeros if they cannot.

    Both are in weekends for a limit on weekends, and otherwise in minutes.
    """
    if measure == tree.Weekends(True):
        return _weekend_tiling(scope)
    return _tiling(scope) if _adds_up(measure) else (0, 0)


def _weekend_tiling(scope: tree.Scope) -> tuple[int, int]:
    """Return the same as `_tiling`, but counted in weekends.

    A window must hold all of its first weekend, since a part of one might lie outside the period.
    """
    if isinstance(scope, tree.Window):
        from_saturday = scope.days
        if scope.weekday is not None:
            from_saturday -= (SATURDAY - scope.weekday) % 7
        if from_saturday > 1:
            return -(-from_saturday // 7), 0
    # The first block opens on the Monday before the period, so its first weekend is the period's.
    if isinstance(scope, tree.Block) and scope.from_monday and scope.days % 7 == 0:
        return scope.days // 7, 0
    return 0, 0


def _tiling(scope: tree.Scope) -> tuple[int, int]:
    """Return the length of windows that can be laid end to end, and how far the first may open before the period."""
    length = analysis.scope_length(scope)
    if isinstance(scope, tree.Window):
        if scope.weekday is None:
            return length, DAY - 1
        return length // WEEK * WEEK, WEEK - 1
    if isinstance(scope, tree.Block) and scope.from_monday:
        return length, WEEK - 1
    return length, 0
