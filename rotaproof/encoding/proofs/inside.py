"""States what a run or a stretch implies about the windows and spans that overlap it."""

from collections.abc import Iterator

from rotaproof.encoding.proofs.abstraction import AbstractInterval, Abstraction
from rotaproof.encoding.proofs.lemmas import Fact, Lemma, facts_from
from rotaproof.language import tree
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool


def inside_the_breach(abstraction: Abstraction, breach: AbstractInterval) -> Iterator[Fact]:
    """Yield the facts that a breach which is a run or a stretch gives about the other intervals."""
    own = breach.scope
    # The whole of a cycle is measured across its join, so it is not like other intervals.
    for interval in (each for each in abstraction.all if not isinstance(each.scope, tree.Whole)):
        if isinstance(own, tree.Stretch) and not own.without_leave:
            yield from facts_from(Lemma.SHORT_RESTS, _short_rests(abstraction, breach, own.rest, interval))
        elif isinstance(own, tree.Run) and not own.items.day_offset and isinstance(interval.scope, tree.Window):
            yield from facts_from(Lemma.RUN_DAYS, _days_of_the_run(abstraction, breach, own, interval))


def _short_rests(
    abstraction: Abstraction, stretch: AbstractInterval, rest: int, interval: AbstractInterval
) -> Iterator[Bool]:
    """Yield facts that say an interval inside a stretch has no rest long enough to end that stretch."""
    factory = abstraction.factory
    for measure, value in interval.values.items():
        free = 0  # the time off duty that each unit of the measure needs
        if isinstance(measure, tree.FreePeriods):
            free = measure.length
        elif measure == tree.FreeDays():
            free = DAY
        if isinstance(measure, tree.Rest) or free >= max(1, rest):
            inside = factory.at_most(stretch.start, interval.start), factory.at_most(interval.end, stretch.end)
            most = max(0, rest - 1) if isinstance(measure, tree.Rest) else 0
            yield factory.implies(factory.both(interval.exists, *inside), factory.at_most(value, most))


def _days_of_the_run(
    abstraction: Abstraction, run: AbstractInterval, scope: tree.Run, window: AbstractInterval
) -> Iterator[Bool]:
    """Yield facts that say each day which a window shares with a run is not free, and has one of the run's items."""
    factory, value = abstraction.factory, abstraction.value
    counts = not scope.touched and any(isinstance(measure, tree.Count) for measure in window.values)
    if not (counts or tree.FreeDays() in window.values):
        return
    opens = factory.div(run.start, DAY) * DAY
    closes = opens + value(tree.RunDays(), run) * DAY
    shared = factory.min(closes, window.end) - factory.max(opens, window.start)
    yield factory.at_most(shared + window.values.get(tree.FreeDays(), 0) * DAY, window.end - window.start)
    if counts:
        yield factory.at_most(shared, value(tree.Count(scope.items), window) * DAY)
