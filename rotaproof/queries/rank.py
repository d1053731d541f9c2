"""Compares every reading of one rule or term with every other."""

from functools import partial
from itertools import permutations

from rotaproof.errors import InputError, choices
from rotaproof.language import Rules, load_rules
from rotaproof.progress import Progress
from rotaproof.results.comparing import Ranking
from rotaproof.results.scope import SHIFTS_ALONE, Among
from rotaproof.search.implication.direction import DirectionSearch
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.interface import Steps


def rank(
    rules: Rules,
    name: str,
    *,
    smallest: bool = False,
    among: Among = SHIFTS_ALONE,
    timeout: float = 60,
    progress: Progress | None = None,
    smtlib: bool = False,
    polish_all: bool = True,
) -> Ranking:
    """Decide which readings of the named rule or term are stricter than which, with the other rules in force.

    Without `polish_all`, only the very first witness is made workable.
    """
    deadline, ruleset = Deadline(timeout, progress), load_rules(rules)
    if name not in ruleset.choices:
        hint = choices(name, list(ruleset.choices)) if ruleset.choices else "Each of these rules has only one reading."
        raise InputError(f"{ruleset.name} has no rule or term called '{name}' with more than one reading", detail=hint)
    readings = tuple(reading.name for reading in ruleset.choices[name].readings)
    sides = {reading: ruleset.adjusted(f"{name}={reading}").binding for reading in readings}
    searches = {(a, b): DirectionSearch(sides[a], sides[b], among) for a, b in permutations(readings, 2)}
    run_jobs(deadline, [Steps((search.decide, search.settle_rules)) for search in searches.values()])
    refuted = [search for search in searches.values() if search.claims.refuted]
    polishing = [search.examples.polish_first for search in refuted[:1]]
    if polish_all:
        polishing = [search.examples.polish_all for search in refuted]
    run_jobs(deadline.resumed(), [partial(polish, smallest=smallest) for polish in polishing])
    implies = {
        (a, b): search.result(f"{a} implies {b}", smtlib=smtlib, in_order_found=not polish_all)
        for (a, b), search in searches.items()
    }
    return Ranking(ruleset, name, readings, implies)
