"""Long rotas that are a short pattern, written out many times. The solver need only find the pattern."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rotaproof.encoding.rotas.free import Frame
from rotaproof.language import stated_limits, tree
from rotaproof.language.tree import ALWAYS, Clause, Condition, Linear
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY, WEEK
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.witnesses.spaces import MONDAY, Breadth, SearchSpace, times_for
from rotaproof.search.witnesses.witness_search import WitnessSearch
from rotaproof.solver.interface import NoModel, Solver

_NEARLY_THE_LONGEST_ROTA = 19 * 52 * WEEK
_LONG_CYCLE = 2 * 52 * WEEK  # a cycle is laid out many times over to be checked
_WEEKS_OF_A_TOTAL = (12, 26, 52, 104, 312, 980)
_OF_A_LONG_RUN = (tree.Length, tree.Amount, tree.Count, tree.RunCount, tree.RunDays)
SHARES = (1, 2, 4, 8)  # how many times as long as its shifts a period may be, to keep an average down


@dataclass(frozen=True)
class Pattern:
    """A cycle that might make a witness if it were kept up for this long."""

    cycle: Rota
    length: int

    def rotas(self, *, repeats: bool) -> Iterator[Rota]:
        """Yield rotas that keep the pattern up for long enough, followed by more and more empty weeks."""
        turns = -(-self.length // self.cycle.length)
        for share in SHARES:
            if share * turns * self.cycle.length <= longest_rota(repeats=repeats):
                for rota in written_out(self.cycle, turns + 1, share, repeats=repeats):
                    # Another rule may allow the breach, and little more.
                    just_enough = (each for each in rota.entries if each.start < rota.start + self.length)
                    yield from (replace(rota, entries=tuple(just_enough)), rota)


def longest_rota(*, repeats: bool) -> int:
    """Return the length, in minutes, of the longest rota that a pattern is written out to."""
    return _LONG_CYCLE if repeats else _NEARLY_THE_LONGEST_ROTA


def written_out(cycle: Rota, turns: int, share: int, *, repeats: bool) -> Iterator[Rota]:
    """Yield a cycle's turns in a period `share` times as long, and in one a little longer for a last shift."""
    entries = tuple(cycle.turns(0, turns - 1))
    for spare in (0, 4 * WEEK):
        yield Rota(cycle.person, cycle.start, cycle.start + share * turns * cycle.length + spare, entries, repeats)


def of_a_pattern(premises: Premises) -> Premises:
    """Return what the premises require of the middle of a long rota, as premises about a cycle."""
    cycles = replace(premises.among, repeats=True)
    local = (each for each in premises.all if not isinstance(each.clause.scope, tree.Whole))
    return Premises(
        cycles, tuple(each._replace(clause=c) for each in local for c in simple_clauses([each.clause], cycles))
    )


def find_pattern(
    solver: Solver, goal: Clause, premises: Premises, weeks: int, breadth: Breadth, effort: int
) -> Pattern | NoModel | None:
    """Look for a cycle of so many weeks that breaks the goal if it is kept up. For a total, try short rotas first."""
    if isinstance(goal.scope, tree.Whole):
        goals = {total * WEEK: magnified(goal, total // weeks) for total in _WEEKS_OF_A_TOTAL}
    else:
        goals = {stated_limits.breach_length(goal): goal}
    local, days = of_a_pattern(premises), 7 * weeks
    with_leave = premises.among.leave and breadth is not Breadth.NATURAL
    frame = Frame(MONDAY, days, range(days, days + 1), repeats=True, leave=with_leave)
    space = SearchSpace(frame, times_for([goal], premises, breadth), None)
    with WitnessSearch(solver, local, space).opened() as search:
        for length, clause in goals.items():
            if length <= longest_rota(repeats=premises.among.repeats) and (found := search.find([clause], effort)):
                return Pattern(found, length) if isinstance(found, Rota) else found
    return None


def magnified(clause: Clause, times: int, long: int = tree.ENDLESS) -> Clause:
    """Return what a clause would ask of the same rota made many times longer.

    It asks the same of an average, and more of a fixed cap. The whole rota grows, and so does any run, stretch or wait
    that is `long` already. All else stays as it is.
    """
    whole = isinstance(clause.scope, tree.Whole)
    lasting = isinstance(clause.scope, tree.Run | tree.Stretch | tree.Gap)

    def condition(part: Condition, grows: bool) -> Condition:
        if isinstance(part, tree.Compare):
            return tree.not_negative(linear(part.slack, grows))
        return type(part)(tuple(condition(each, grows) for each in part.of))

    def linear(sum_of: Linear, grows: bool) -> Linear:
        parts = (grown(measure, grows) * factor for measure, factor in sum_of.multiples)
        return sum(parts, Linear.number(sum_of.constant))

    def grown(measure: tree.Measure, grows: bool) -> Linear:
        value = Linear.of(measure)
        if isinstance(measure, tree.Larger):
            return Linear.of(tree.Larger(linear(measure.first, grows), linear(measure.second, grows)))
        if isinstance(measure, tree.RoundedUp):
            return Linear.of(tree.RoundedUp(linear(measure.dividend, grows), measure.divisor))
        if isinstance(measure, tree.RestAfter | tree.DaysToNext):
            beyond = value - Linear.number(long if isinstance(measure, tree.RestAfter) else long // DAY)
            return value + tree.larger(beyond, Linear()) * times
        scaled = whole or isinstance(measure, tree.RotaLength) or (grows and isinstance(measure, _OF_A_LONG_RUN))
        return value * times if scaled else value

    def requirement(grows: bool) -> Condition:
        return tree.any_of((tree.negation(condition(clause.where, grows)), condition(clause.body, grows)))

    if not lasting:
        return replace(clause, where=condition(clause.where, False), body=condition(clause.body, False))
    is_long = tree.not_negative(Linear.of(tree.Length()) - Linear.number(long))
    cases = tree.all_of((is_long, requirement(True))), tree.all_of((tree.negation(is_long), requirement(False)))
    return replace(clause, where=ALWAYS, body=tree.any_of(cases))
