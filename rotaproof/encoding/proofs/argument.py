"""What every kind of proof has in common: a breach that is placed in the calendar, and premises to set against it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rotaproof.encoding.proofs.lemmas import Fact, Lemma, facts_from
from rotaproof.encoding.world import FAR
from rotaproof.language import analysis, tree
from rotaproof.language.tree import Clause, Scope
from rotaproof.rota.times import DAY, WEEK
from rotaproof.solver.expressions import Int
from rotaproof.solver.factory import FormulaFactory


class RotaKinds(NamedTuple):
    """What the rotas that a proof covers may have: leave, on-call periods, or a cycle that repeats."""

    leave: bool = False
    on_call: bool = False
    repeats: bool = False


@dataclass(frozen=True)
class Argument:
    """The formulas of one attempt at a proof, which succeeds if they have no solution.

    `facts` hold of any rota in which the goal is broken, and `premise(clause)` holds of any that also meets the clause.
    """

    factory: FormulaFactory
    facts: Sequence[Fact]
    premise: Callable[[Clause], Sequence[Fact]]


@dataclass(frozen=True)
class Placing:
    """The moment at which a breach starts, in a period of any length that starts and ends at any minute.

    Rules repeat each week, so every rota can be moved until its breach starts in the first week of the calendar.
    """

    anchor: Int
    start: Int
    end: Int
    extended_end: Int  # the end of the period, or of the duty that overhangs it
    facts: Sequence[Fact]


def weekdays_of(scope: Scope) -> range:
    """Return the days of the week on which a scope's intervals can start."""
    if isinstance(scope, tree.Window) and scope.weekday is not None:
        return range(scope.weekday, scope.weekday + 1)
    if isinstance(scope, tree.Block) and scope.from_monday and scope.days % 7 == 0:
        return range(1)
    return range(7)


def day_offset(scope: Scope) -> int:
    """Return how many minutes after midnight a scope's days begin. Only a run's days can begin late."""
    return scope.items.day_offset if isinstance(scope, tree.Run) else 0


def on_one_of(factory: FormulaFactory, days: range) -> Int:
    """Return an unknown moment on one of these days.

    It is a day plus a time of day, so that neither takes a division to find.
    """
    return factory.integer("day", days[0], days[-1]) * DAY + factory.integer("minute", 0, DAY - 1)


def place(factory: FormulaFactory, scope: Scope, days: range, *, repeats: bool) -> Placing:
    """Make unknowns for the start of a breach on one of these days, and for the period of the rota around it."""
    facts = []
    if isinstance(scope, tree.Window) or (isinstance(scope, tree.Block) and scope.from_monday):
        anchor = factory.integer("breach_day", days[0], days[-1]) * DAY
    else:
        anchor = on_one_of(factory, days) + day_offset(scope)
    if isinstance(scope, tree.Block):
        length = analysis.scope_length(scope)
        start = anchor - factory.integer("blocks_before", 0, FAR // length) * length
        if scope.from_monday:
            facts.append(factory.equal(factory.mod(start, WEEK), 0))
            start += factory.integer("period_opens", 0, WEEK - 1)
    else:
        start = anchor if isinstance(scope, tree.Whole) else factory.integer("period_start", -FAR, FAR)
    if repeats:
        end = extended_end = start + factory.integer("cycle_weeks", 1, FAR // WEEK) * WEEK
    else:
        end, extended_end = factory.integer("period_end", -FAR, FAR), factory.integer("last_end", -FAR, FAR)
        facts += [factory.less(start, end), factory.at_most(end, extended_end)]
    return Placing(anchor, start, end, extended_end, facts_from(Lemma.PERIOD, facts))
