"""Shows that a figure has no limit, by a pattern that can be kept up for as long as a rota may be."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.language import tree
from rotaproof.language.tree import ALWAYS
from rotaproof.results.scope import ClaimScope
from rotaproof.rota import Rota
from rotaproof.rota.times import WEEK
from rotaproof.search.extremes.objective import Objective
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.witnesses.repeated_patterns import SHARES, longest_rota, magnified, of_a_pattern, written_out
from rotaproof.solver.interface import Solver

_MANY_TIMES = 10**9
_SHOWN = 6 * WEEK
_ADDITIVE = (tree.Length, tree.Amount, tree.Count, tree.Weekends, tree.FreeDays, tree.LeaveDays)


class Endless(NamedTuple):
    """Evidence that a figure has no limit.

    `rota` meets the rules. It is the pattern itself or, if an average needs empty weeks after it, a few turns of it.
    """

    rota: Rota
    search: ClaimSearch
    needs_empty_weeks: bool = False


def grows_with_the_rota(objective: Objective) -> bool:
    """Check whether a figure is a total over the whole rota, which a longer rota can make larger."""
    additive = all(
        isinstance(measure, _ADDITIVE) and factor > 0 for measure, factor in objective.shown.figure.multiples
    )
    return isinstance(objective.scope, tree.Whole) and additive and not objective.is_ratio


def find_endless(solver: Solver, objective: Objective, asked: Premises, cyclic: Premises) -> Endless | None:
    """Look for a pattern that makes the figure grow without limit, among the rotas that `asked` is for.

    `cyclic` is the same rules, as they apply to cycles.
    """
    if objective.sign < 0 or not (
        grows_with_the_rota(objective) or isinstance(objective.scope, tree.Run | tree.Stretch)
    ):
        return None
    among, endless = asked.among, objective.short_of(objective.beyond_all)
    goal = endless
    if grows_with_the_rota(objective):
        goal = replace(objective, where=ALWAYS).no_worse_than(max(Fraction(0), objective.shown.figure.constant))
    search = ClaimSearch(
        ClaimScope(cyclic.among), [of_a_pattern(asked)], {objective.name: simple_clauses([goal], among)}
    )
    search.run_first_pass(solver)
    search.tidy_witnesses(solver)
    if not (found := search.found(objective.name)):
        return None
    cycle = found.rota
    no_figure, has_an_end = (simple_clauses([each], among) for each in (objective.short_of(objective.mildest), endless))

    def meets(rota: Rota, pattern: int = 0) -> bool:
        """Check that a rota has the figure and meets the rules; given its `pattern`'s length, also if magnified."""
        solver.deadline.tick()
        evaluator, kept, broken = Evaluator(rota), asked.clauses, no_figure
        if pattern:
            kept = [*kept, *(magnified(clause, _MANY_TIMES, pattern // 2) for clause in kept)]
            broken = [*broken, *(magnified(clause, _MANY_TIMES, pattern // 2) for clause in has_an_end)]
        with suppress(InputError):  # a cycle that is too long to lay out for some block
            return bool(broken) and not any(evaluator.meets([clause]) for clause in broken) and evaluator.meets(kept)
        return False

    for share in SHARES:
        turns = max(1, longest_rota(repeats=among.repeats) // share // cycle.length)
        if any(meets(rota, turns * cycle.length) for rota in written_out(cycle, turns, share, repeats=among.repeats)):
            if not any(cyclic.broken_by(Evaluator(cycle))):
                return Endless(cycle, search)
            few = written_out(cycle, max(2, _SHOWN // cycle.length), share, repeats=among.repeats)
            return next((Endless(rota, search, True) for rota in few if meets(rota)), None)
    return None
