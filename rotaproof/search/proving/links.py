"""Finds the plain arithmetic that links a premise to a goal, so that a finished proof can be told with its numbers.

No verdict rests on this. Each function is cautious: it may miss a link, but any that it finds is true.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from rotaproof.language import tree
from rotaproof.language.tree import Compare, Condition, Linear


def implies(known: Sequence[Condition], condition: Condition) -> bool:
    """Check that a condition follows from some that are known, because it only repeats or loosens them."""
    if condition in known:
        return True
    if isinstance(condition, tree.All):
        return all(implies(known, part) for part in condition.of)
    if isinstance(condition, tree.Any):
        return any(implies(known, part) for part in condition.of)
    margins = (condition.slack - each.slack for each in known if isinstance(each, Compare))
    return any(not margin.multiples and margin.constant >= 0 for margin in margins)


def limit_on(figure: Linear, per: Linear, compare: Compare, *, at_most: bool) -> Fraction | None:
    """Return the limit that a comparison puts on `figure / per`, or None if it is not a limit on that, that way round.

    >>> duty, length = Linear.of(tree.Amount(tree.Stream.DUTY)), Linear.of(tree.Length())
    >>> limit_on(duty, length, tree.not_negative(length - duty * 4), at_most=True)
    Fraction(1, 4)
    """
    # The slack must be `of_per * per + of_figure * figure`. Any two of its terms fix those factors (Cramer's rule).
    sums: list[dict[tree.Measure | None, Fraction]] = [
        {None: each.constant, **dict(each.multiples)} for each in (per, figure, compare.slack)
    ]
    for one, other in combinations({term: None for each in sums for term in each}, 2):
        (per_1, per_2), (figure_1, figure_2), (slack_1, slack_2) = (
            (each.get(one, Fraction(0)), each.get(other, Fraction(0))) for each in sums
        )
        if determinant := per_1 * figure_2 - per_2 * figure_1:
            of_per = (slack_1 * figure_2 - slack_2 * figure_1) / determinant
            of_figure = (per_1 * slack_2 - per_2 * slack_1) / determinant
            is_exact = per * of_per + figure * of_figure - compare.slack == Linear()
            if is_exact and of_figure and (of_figure < 0) == at_most:
                return -of_per / of_figure
            return None
    return None
