"""Finds the limits that a simplified clause states outright, with no need for a solver."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import ceil, inf

from rotaproof.language import analysis, tree
from rotaproof.language.tree import ALWAYS, Clause, Compare, Linear, Measure, Stream
from rotaproof.rota.model import MAX_SPAN
from rotaproof.rota.times import DAY, WEEK

WINDOWS = (tree.Rolling, tree.Window, tree.Block)
_LEAVE = tree.Amount(Stream.LEAVE)
_EVERY_DUTY = tree.Each(tree.all_items(Stream.DUTY))
_MINUTES_IN: dict[type[Measure], int] = {tree.Length: 1, tree.Amount: 2, tree.RunDays: DAY, tree.RunCount: DAY}


def required_comparisons(clause: Clause) -> Iterator[Compare]:
    """Yield the comparisons that every interval must meet, because no `where` or `or` excuses it."""
    if clause.where == ALWAYS:
        yield from (part for part in tree.conjuncts(clause.body) if isinstance(part, Compare))


def caps(clause: Clause) -> Iterator[tuple[Measure, int, int]]:
    """Yield (measure, factor, most) for each requirement that `factor * measure <= most`, where `most` is 0 or more."""
    window_length = analysis.scope_length(clause.scope) if isinstance(clause.scope, WINDOWS) else 0
    for compare in required_comparisons(clause):
        factors = dict(compare.slack.multiples)
        constant = compare.slack.constant
        if window_length:
            constant += factors.pop(tree.Length(), 0) * window_length
        most = int(constant)
        if len(factors) == 1 and most >= 0:
            ((measure, factor),) = factors.items()
            if factor < 0:
                yield measure, int(-factor), most


def only_caps_duty(clause: Clause) -> bool:
    """Check whether a clause says only that each interval holds at most so much duty, or so many shifts."""
    capped = [each for each, _, _ in caps(clause) if isinstance(each, tree.Amount | tree.Count) and each != _LEAVE]
    return 0 < len(capped) == len(list(analysis.comparisons(clause.body)))


def most_of(measure: Measure, clause: Clause) -> int | None:
    """Return the most that a clause lets a measure be in any of its intervals, or None if it states no such limit."""
    return min((most // factor for capped, factor, most in caps(clause) if capped == measure), default=None)


def least_of(measure: Measure, clause: Clause) -> int | None:
    """Return the least that a clause lets a measure be in any of its intervals, or None if it states no such limit."""
    found = []
    for compare in required_comparisons(clause):
        factor = dict(compare.slack.multiples).get(measure, 0)
        if factor > 0 and (least := _lowest(Linear.of(measure) * factor - compare.slack)) > -inf:
            found.append(ceil(least / factor))
    return max(found, default=None)


def _lowest(sum_of: Linear) -> Fraction | float:
    """Return a lower bound on a sum, which is minus infinity if none is known."""

    def lowest(measure: Measure) -> Fraction | float:
        if isinstance(measure, tree.Larger):
            return max(_lowest(measure.first), _lowest(measure.second))
        return -inf if isinstance(measure, tree.RoundedUp) else 0

    if any(factor <= 0 for _, factor in sum_of.multiples):
        return -inf
    return sum((lowest(each) * factor for each, factor in sum_of.multiples), sum_of.constant)


def least_gap(clause: Clause, stream: Stream = Stream.DUTY) -> int | None:
    """Return the time that a clause requires between any two duty periods (or shifts), if it states one."""
    if clause.scope == tree.Gap(stream):
        return least_of(tree.Length(), clause)
    if clause.scope == tree.Each(tree.all_items(stream)):
        return least_of(tree.RestAfter(), clause)
    return None


def longest_interval(clause: Clause) -> int | None:
    """Return the greatest length that a clause allows its intervals, if it states one."""
    limits = [
        int(each.slack.constant)
        for each in required_comparisons(clause)
        if dict(each.slack.multiples) == {tree.Length(): -1}
    ]
    return min(limits, default=None)


def longest_duty(clause: Clause) -> int | None:
    """Return the greatest length that a clause allows any duty period, if it states one."""
    holds_every_duty = clause.scope == _EVERY_DUTY or isinstance(clause.scope, tree.Stretch)
    if holds_every_duty and not clause.as_worked:
        return longest_interval(clause)
    return None


def boundary_rota_lengths(clause: Clause) -> list[int]:
    """List the shortest and longest rota, in days, that a clause's `where` names. They guide a search."""
    days = set()
    for compare in analysis.comparisons(clause.where):
        match compare.slack.whole:
            case (constant, ((tree.RotaLength(), factor),)):
                days.add(-(constant // DAY) if factor > 0 else constant // DAY)
    return sorted(days)


def breach_length(clause: Clause) -> int:
    """Estimate how long a breach of the clause is, in minutes. This sizes a search, and no verdict rests on it."""
    scope = clause.scope
    if length := analysis.scope_length(scope):
        return length
    lengths, after = [0 if isinstance(scope, tree.Each | tree.Gap | tree.Stretch) else DAY], [0]
    for measure, limit in _limits([*analysis.comparisons(clause.where), *analysis.comparisons(clause.body)]):
        if isinstance(measure, tree.RestAfter):
            after.append(limit)
        elif isinstance(measure, tree.NextDay | tree.DaysToNext):
            after.append(2 * DAY)
        elif isinstance(measure, tree.Weekends):
            lengths.append((limit + 1) * WEEK)
        elif isinstance(measure, tree.RunDays | tree.RunCount | tree.Count | tree.Larger):
            lengths.append((limit + 1) * DAY if limit < DAY else limit)
        elif not (isinstance(scope, tree.Each) and isinstance(measure, tree.Amount)):
            lengths.append((limit + 1) * _MINUTES_IN.get(type(measure), 0))
    return max(lengths) + max(after)


def lengths_of_duty(clauses: Iterable[Clause]) -> list[int]:
    """List the lengths with which the clauses compare a shift or a duty period."""
    conditions = []
    for clause in clauses:
        conditions += [part.where for part in clause.walk() if isinstance(part, tree.Class)]
        if isinstance(clause.scope, tree.Each):
            conditions += [clause.where, clause.body]
    compared = _limits([each for condition in conditions for each in analysis.comparisons(condition)])
    return [limit for measure, limit in compared if isinstance(measure, tree.Length | tree.Amount | tree.Within)]


def lengths_of_rest(clauses: Iterable[Clause]) -> Iterator[int]:
    """Yield the lengths with which the clauses compare a time off duty."""
    for clause in clauses:
        if isinstance(clause.scope, tree.Stretch):
            yield clause.scope.rest
        yield from filter(None, [least_gap(clause)])
        yield from (each.length for each in analysis.measures(clause.body) if isinstance(each, tree.FreePeriods))
        rests: tuple[type[Measure], ...] = (tree.RestAfter, tree.Rest)
        if isinstance(clause.scope, tree.Gap):
            rests += (tree.Length,)
        yield from (
            limit for measure, limit in _limits(analysis.comparisons(clause.body)) if isinstance(measure, rests)
        )


def _limits(comparisons: Iterable[Compare]) -> Iterator[tuple[Measure, int]]:
    """Yield each measure but leave, with the value at which it would reach its limit if the others were zero."""
    for compare in comparisons:
        for measure, factor in compare.slack.multiples:
            if measure != _LEAVE and (limit := int(abs(compare.slack.constant / factor))) <= MAX_SPAN:
                yield measure, limit
