"""Checks that moving a limit one way only ever loosens the rules. Only then do a range's ends speak for all of it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from rotaproof.language import RuleSet
from rotaproof.language.tree import Compare, Condition

_BENDS = re.compile(r"\b(max|min|if|round\s+\w+)\s*\(", re.IGNORECASE)
_NOT_A_FORMULA = re.compile(r'["“”„][^"“”\n]*["“”]|#.*')  # quoted words and comments, whose brackets need not pair up


def slopes_of(limit: str, settings: Mapping[Fraction, RuleSet]) -> list[Fraction] | None:
    """Return how fast each comparison loosens as the limit rises, judged from the rules at three or more values.

    The answer is None unless the limit does nothing but move comparisons, each in a straight line. If no two slopes
    have opposite signs, the limit works one way.
    """
    if len(settings) < 3:
        return None
    (lowest, base), *others = sorted(settings.items(), key=lambda pair: pair[0])
    lines = {tuple(slope and slope / (value - lowest) for slope in _moves(base, rules)) for value, rules in others}
    if _may_bend(limit, base) or len(lines) > 1 or None in (line := lines.pop()):
        return None
    return [slope for slope in line if slope is not None]


def only_loosens(before: RuleSet, after: RuleSet) -> bool:
    """Check that two settings of the same rules differ only in comparisons that are looser `after`.

    >>> from rotaproof import load_rules
    >>> only_loosens(load_rules("new-deal:max-shift=13h"), load_rules("new-deal:max-shift=14h"))
    True
    """
    if [len(rule.clauses) for rule in before.binding] != [len(rule.clauses) for rule in after.binding]:
        return False
    return all(move is not None and move >= 0 for move in _moves(before, after))


def _may_bend(limit: str, rules: RuleSet) -> bool:
    """Check whether a limit is used inside a maximum or the like, where its effect could turn between two values."""
    texts = {
        each.name: reading.text.lower()
        for each in (*rules.terms, *rules.binding)
        for reading in each.readings
        if reading.name == each.reading
    }
    moving = [limit]  # and then whatever uses it, or uses something that does
    for name in moving:
        word = re.compile(rf"(?<!\w){re.escape(name.rpartition('/')[2].lower())}(?![\w-])")
        users = [other for other, text in texts.items() if word.search(text)]
        if any(word.search(arguments) for other in users for arguments in _arguments_of_bends(texts[other])):
            return True
        moving += [other for other in users if other not in moving]
    return False


def _arguments_of_bends(text: str) -> Iterator[str]:
    """Yield the text inside the brackets of each max, min, if or rounding."""
    text = _NOT_A_FORMULA.sub("", text)
    for bend in _BENDS.finditer(text):
        depth, end = 1, bend.end()
        while depth and end < len(text):
            depth += {"(": 1, ")": -1}.get(text[end], 0)
            end += 1
        yield text[bend.end() : end]


def _moves(before: RuleSet, after: RuleSet) -> Iterator[Fraction | None]:
    """Yield the amount by which each comparison has been loosened, or None for a change of any other kind."""
    clauses, moved = ([clause for rule in each.binding for clause in rule.clauses] for each in (before, after))
    for one, other in zip(clauses, moved, strict=True):
        if one.scope != other.scope:
            yield None
        yield from (move and -move for move in _condition_moves([one.where], [other.where]))
        yield from _condition_moves([one.body], [other.body])


def _condition_moves(before: Sequence[Condition], after: Sequence[Condition]) -> Iterator[Fraction | None]:
    if list(map(type, before)) != list(map(type, after)):
        yield None
        return
    for one, other in zip(before, after, strict=True):
        if isinstance(one, Compare) and isinstance(other, Compare):
            yield _loosened_by(one, other)
        elif not isinstance(one, Compare) and not isinstance(other, Compare):
            yield from _condition_moves(one.of, other.of)


def _loosened_by(before: Compare, after: Compare) -> Fraction | None:
    one, other = before.shown, after.shown
    if not one or not other:
        return Fraction(0) if before == after else None
    limit, figure = other.limit - one.limit, other.figure - one.figure
    if one.per != other.per or limit.multiples or figure.multiples or (figure.constant and one.per.multiples):
        return None
    moved = limit.constant - (figure.constant and figure.constant / one.per.constant)
    return moved if one.at_most else -moved
