"""A proof speaks of one rota: the one that is rostered, or the same one as worked. It never mixes the two."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rotaproof.evaluation import Evaluator
from rotaproof.language import analysis, tree
from rotaproof.language.tree import ALWAYS, Clause, Condition, Stream
from rotaproof.rota import Rota
from rotaproof.rota.times import WEEK
from rotaproof.search.premises import GIVEN, Premises, simple_clauses

_OF_THE_CALENDAR = (tree.Whole, tree.Rolling, tree.Window, tree.Block)
_OF_WORK = (tree.Amount(Stream.WORK), tree.Length(), tree.CalendarLength(), tree.RotaLength())
_NO_WORK = Rota("", 0, WEEK, ())


class View(NamedTuple):
    """A goal and its premises, all about the rostered rota or all about the rota as worked.

    No clause here is marked as worked. If the view is, it ranges over rotas that have no on-call.
    """

    goal: Clause
    premises: Premises
    as_worked: bool


def views(goal: Clause, premises: Premises) -> Iterator[View]:
    """Yield each view in which a goal can be proved, with only the premises that hold in that view."""
    rostered = tuple(each for each in premises.all if not each.clause.as_worked)
    if not goal.as_worked:
        yield View(goal, Premises(premises.among, rostered), as_worked=False)
    has_premises_as_worked = len(rostered) < len(premises.all)
    if goal.as_worked or (has_premises_as_worked and keeps_breach(goal, repeats=premises.among.repeats)):
        among = replace(premises.among, on_call=False, shifts=())
        worked = (
            each._replace(clause=clause)
            for each in premises.all
            if each.rule != GIVEN and (each.clause.as_worked or counts_only_work(each.clause))
            for clause in simple_clauses([each.clause], among)
        )
        kept = Premises(among, tuple(worked))
        yield from (View(clause, kept, as_worked=True) for clause in simple_clauses([goal], among))


def counts_only_work(clause: Clause) -> bool:
    """Check that a clause looks at nothing but work. If a rota meets it, so does that rota as worked."""
    measures = (*analysis.measures(clause.where), *analysis.measures(clause.body))
    return isinstance(clause.scope, _OF_THE_CALENDAR) and all(each in _OF_WORK for each in measures)


def keeps_breach(clause: Clause, *, repeats: bool) -> bool:
    """Check that every rota that breaks the clause also breaks it as worked.

    Windows go on opening until the last duty ends. So an on-call that overhangs the period brings in windows, with no
    work in them, that the rota as worked does not have. The clause must be one that those windows cannot break.
    """
    if not counts_only_work(clause):
        return False
    if repeats or isinstance(clause.scope, tree.Whole):
        return True
    return _holds_without_work(clause.scope, tree.any_of((tree.negation(clause.where), clause.body)))


def _holds_without_work(scope: tree.Scope, condition: Condition) -> bool:
    """Check that a condition is sure to hold of a window with no work in it, however long the rota is."""
    if isinstance(condition, tree.All):
        return all(_holds_without_work(scope, part) for part in condition.of)
    if isinstance(condition, tree.Any):
        return any(_holds_without_work(scope, part) for part in condition.of)
    if tree.RotaLength() in analysis.measures(condition):
        return False
    return Evaluator(_NO_WORK).meets([Clause(scope, ALWAYS, condition)])
