"""Explains why there is no rota, by leaving out rules and cover for as long as there is still none."""

from collections.abc import Iterator, Sequence

from rotaproof.language import Rule
from rotaproof.results.planning import Need
from rotaproof.search.bisection import BinarySplitting
from rotaproof.search.planning.requirements import Doctor, Requirements
from rotaproof.search.planning.rolling import SUMS_ONLY, RollingSearch
from rotaproof.solver.interface import NoModel

Requirement = Rule | Need | Doctor
_QUICK_DEPTHS = (SUMS_ONLY, 3, 4, 5, 6)


def without(requirements: Requirements, parts: Sequence[Requirement]) -> Requirements:
    """Return the requirements without some parts. A rule is left out of each doctor's own rules too."""
    names = {part.name for part in parts if isinstance(part, Rule)}
    weeks = {part.week for part in parts if isinstance(part, Doctor)}

    def others(rules: Sequence[Rule]) -> tuple[Rule, ...]:
        return tuple(rule for rule in rules if rule.name not in names)

    return Requirements(
        others(requirements.rules),
        tuple(need for need in requirements.needs if need not in parts),
        tuple(each._replace(rules=others(each.rules)) for each in requirements.doctors if each.week not in weeks),
        requirements.standard,
    )


def quick_depth(search: RollingSearch, requirements: Requirements) -> int | None:
    """Return the shortest length of pattern at which counting quickly proves that there is no rota, if any does."""
    return next((depth for depth in _QUICK_DEPTHS if search.refute(requirements, depth)), None)


def drop_unneeded(
    search: RollingSearch, requirements: Requirements, parts: Sequence[Requirement], depth: int
) -> Requirements:
    """Return the requirements without those `parts` that a quick proof that there is no rota does not need."""
    blocks = BinarySplitting(parts)  # most rules play no part, so they can go many at a time
    for block in blocks:
        smaller = without(requirements, block)
        if search.refute(smaller, depth):
            requirements = smaller
        else:
            blocks.split(block)
    return requirements


def clashes(search: RollingSearch, requirements: Requirements) -> Iterator[tuple[Requirements, bool]]:
    """Yield ever smaller sets of requirements that no rota meets, each with whether it is proved minimal.

    No rota may meet the requirements that are given. This is a deletion-based search for a minimal unsatisfiable
    subset.
    """
    idle = [rule for rule in requirements.rules if not any(map(search.rolling.encoder.simplified, rule.clauses))]
    if not requirements.doctors:
        requirements = without(requirements, idle)
    yield requirements, False
    # Quick proofs come first: they leave few rules, which makes the searches that follow light.
    depth = quick_depth(search, requirements)
    if depth is not None:
        requirements = without(requirements, requirements.doctors)  # counting proves nothing about them
        requirements = drop_unneeded(search, requirements, requirements.rules, depth)
        yield requirements, False
        for need in requirements.needs:
            requirements = drop_unneeded(search, requirements, [need], depth)
            yield requirements, False
    unsure: list[Requirement] = [*requirements.doctors[::-1], *requirements.rules, *requirements.needs]
    for patient in (False, True):
        for part in tuple(unsure):
            smaller = without(requirements, [part])
            counted = None
            if depth is not None and not patient:
                counted = search.count(smaller, depth)
            outcome = counted or search.find(smaller, patient=patient)
            outcome.method.close()
            if outcome.answer is not NoModel.UNKNOWN:
                unsure = [each for each in unsure if each is not part]
            if outcome.answer is NoModel.UNSAT:
                requirements = smaller
                yield requirements, False
    yield requirements, not unsure
