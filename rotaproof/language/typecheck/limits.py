"""Checks the value of each limit against its `where`, and takes 80 to mean 80% where a share could not be 80."""

from dataclasses import replace

from rotaproof.errors import InputError
from rotaproof.language.changes import limit_subject
from rotaproof.language.parsing.definitions import Definition, DefinitionPath
from rotaproof.language.parsing.syntax import Syntax, quoted, subtrees
from rotaproof.language.quantity import RELATION_WORDS, fixed
from rotaproof.language.typecheck.definition_checker import DefinitionChecker
from rotaproof.language.typecheck.expressions import relation_in
from rotaproof.phrases import capitalised, in_quotes, joined

_LEAST_BARE_PERCENTAGE = 10  # a smaller number, such as 1.2 or 4, is more likely a ratio or a number of days


def settle_limits(checker: DefinitionChecker, keys: list[DefinitionPath]) -> None:
    """Decide which bare numbers are percentages, and then refuse any limit whose value fails its `where`.

    This waits until the whole set is loaded, because a `where` can name other limits that are set later.
    """
    by_key, titled = checker.definitions.by_key, checker.definitions.titled
    changed = True
    while changed:  # one share can change what makes sense for another
        changed = False
        for key in keys:
            settled = _with_percentage_settled(checker, key, by_key[key])
            changed |= settled is not by_key[key]
            by_key[key] = settled
    for key in keys:
        _check_value(checker, key)
        # The earlier versions are settled too, or a file that sets 80 would seem to have been changed from 8000%.
        original = by_key[key].original
        if original and original.bare_number:
            by_key[key] = replace(by_key[key], original=_with_percentage_settled(checker, key, original))
        if key in titled:
            titled[key] = _with_percentage_settled(checker, key, titled[key])


def _with_percentage_settled(checker: DefinitionChecker, key: DefinitionPath, limit: Definition) -> Definition:
    """Return the limit with its bare number as a percentage, if only that meets its `where`. Otherwise return it."""
    if not limit.bare_number or _meets_where(checker, key, limit):
        return limit
    assert limit.value is not None
    if limit.value.value.constant < _LEAST_BARE_PERCENTAGE:
        return limit
    hundredth = fixed(limit.value.value.constant / 100, limit.value.unit)
    percentage = replace(limit, value=replace(hundredth, is_percent=limit.value.is_percent), bare_number="")
    if _meets_where(checker, key, percentage):
        return percentage
    return limit


def _meets_where(checker: DefinitionChecker, key: DefinitionPath, version: Definition) -> bool:
    """Check whether the limit at `key` would meet its `where` if it had the value of this version."""
    by_key = checker.definitions.by_key
    in_force = by_key[key]
    by_key[key] = version
    try:
        return all(checker.checker_for(in_force).is_true(condition) for condition in subtrees(in_force.syntax))
    finally:
        by_key[key] = in_force


def _check_value(checker: DefinitionChecker, key: DefinitionPath) -> None:
    """Raise an error that says which values are allowed, if a limit's value fails its `where`."""
    limit = checker.definitions.by_key[key]
    if _meets_where(checker, key, limit):
        return
    subject = checker.names[key]
    if title := limit_subject(quoted(limit.syntax)):
        subject = f"{in_quotes(capitalised(title))} ({subject})"
    (condition,) = subtrees(limit.syntax)
    if allowed := _allowed_values(checker, key, condition):
        advice = f"It must be {allowed}."
    else:
        advice = f"The rules allow only values for which {' '.join(limit.source.excerpt(condition).split())}."
    raise InputError(f"{subject} cannot be {limit.bare_number or limit.written}", detail=advice)


def _allowed_values(checker: DefinitionChecker, key: DefinitionPath, condition: Syntax) -> str:
    """Put a `where` into words, such as 'over 0% and at most 100%'. Return nothing if it is not that simple."""
    limit = checker.definitions.by_key[key]
    comparisons = subtrees(condition) if condition.data in ("both", "either") else [condition]
    phrases = []
    for comparison in comparisons:
        sides = subtrees(comparison)
        if comparison.data != "relation" or limit.source.excerpt(sides[0]).lower() != key[-1]:
            return ""
        try:
            bound = checker.checker_for(limit).fixed_value(sides[1])
        except InputError:
            return ""
        phrases.append(RELATION_WORDS[relation_in(comparison)] + replace(limit, value=bound).written)
    return joined(phrases, "or" if condition.data == "either" else "and")
