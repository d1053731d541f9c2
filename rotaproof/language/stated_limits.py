"""Finds the limits that a simplified clause states outright, with no need for a solver."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, inf
from typing import NamedTuple

from rotaproof.language import analysis, tree
from rotaproof.language.tree import ALWAYS, Clause, Compare, Condition, Linear, Measure, Stream
from rotaproof.rota.model import MAX_SPAN
from rotaproof.rota.times import DAY, WEEK

WINDOWS = (tree.Rolling, tree.Window, tree.Block)
_LEAVE = tree.Amount(Stream.LEAVE)
_EVERY_DUTY = tree.Each(tree.all_items(Stream.DUTY))
_MINUTES_IN: dict[type[Measure], int] = {tree.Length: 1, tree.Amount: 2, tree.RunDays: DAY, tree.RunCount: DAY}
_Range = tuple[Fraction | float, Fraction | float]


class RotaLengths(NamedTuple):
    """A range of lengths that a rota can have, in minutes."""

    shortest: int
    longest: int | float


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


def most_in_rotas_of(measure: Measure, clause: Clause, lengths: RotaLengths) -> int | None:
    """Return the most that a clause lets a measure be in a window, or in the whole rota, in rotas of these lengths.

    The clause's other measures are taken at their most generous, so an average that leaves out leave gives a limit too.
    `lengths` must be one of the `rota_length_ranges` for the clause.
    """
    if not is_about_rota_length(clause.where) or not analysis.can_apply(clause, lengths.shortest):
        return None
    known = dict.fromkeys((tree.RotaLength(), tree.Length(), tree.CalendarLength()), lengths) | _lengths_of(
        clause.scope
    )
    found = []
    for compare in required_comparisons(replace(clause, where=ALWAYS)):
        factor = -dict(compare.slack.multiples).get(measure, 0)
        if factor > 0:
            _, most = _range_of(compare.slack + Linear.of(measure) * factor, known)
            if most < inf:
                found.append(max(0, floor(most / factor)))
    return min(found, default=None)


def value_in_any_window(sum_of: Linear, scope: tree.Scope) -> Fraction | None:
    """Return the value of a sum that depends on nothing but the length of a scope's windows, or else None."""
    least, most = _range_of(sum_of, _lengths_of(scope))
    return Fraction(least) if least == most else None


def _lengths_of(scope: tree.Scope) -> dict[Measure, _Range]:
    """Return the measures that are the same in every window of a scope, if the clocks do not change."""
    if not isinstance(scope, WINDOWS):
        return {}
    length = analysis.scope_length(scope)
    return {tree.Length(): (length, length), tree.CalendarLength(): (length, length)}


def is_about_rota_length(condition: Condition) -> bool:
    """Check that a condition looks at nothing but how long the rota is."""
    return all(
        [measure for measure, _ in compare.slack.multiples] == [tree.RotaLength()]
        for compare in analysis.comparisons(condition)
    )


def rota_length_ranges(conditions: Iterable[Condition]) -> list[RotaLengths]:
    """Divide all lengths of rota into ranges, within each of which the conditions treat every length alike."""
    starts = {1}
    for condition in conditions:
        for compare in analysis.comparisons(condition):
            match compare.slack.whole:
                case (constant, ((tree.RotaLength(), factor),)):
                    starts.add(max(1, -(constant // factor) if factor > 0 else constant // -factor + 1))
    ranges = [RotaLengths(start, following - 1) for start, following in pairwise(sorted(starts))]
    return [*ranges, RotaLengths(max(starts), inf)]


def least_of(measure: Measure, clause: Clause) -> int | None:
    """Return the least that a clause lets a measure be in any of its intervals, or None if it states no such limit."""
    found = []
    for compare in required_comparisons(clause):
        factor = dict(compare.slack.multiples).get(measure, 0)
        if factor > 0:
            least, _ = _range_of(Linear.of(measure) * factor - compare.slack, _lengths_of(clause.scope))
            if least > -inf:
                found.append(ceil(least / factor))
    return max(found, default=None)


def _range_of(sum_of: Linear, known: Mapping[Measure, _Range]) -> _Range:
    """Return bounds on a sum by interval arithmetic. A measure whose range is not `known` is zero or more."""

    def of_measure(measure: Measure) -> _Range:
        if isinstance(measure, tree.Larger):
            first, second = _range_of(measure.first, known), _range_of(measure.second, known)
            return max(first[0], second[0]), max(first[1], second[1])
        if isinstance(measure, tree.RoundedUp):
            low, high = (end / measure.divisor for end in _range_of(measure.dividend, known))
            return ceil(low) if low > -inf else low, ceil(high) if high < inf else high
        return known.get(measure, (0, inf))

    least: Fraction | float = sum_of.constant
    most = least
    for measure, factor in sum_of.multiples:
        low, high = sorted(end * factor for end in of_measure(measure))
        least, most = least + low, most + high
    return least, most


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
