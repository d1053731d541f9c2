"""Translates clauses into formulas over one world. Each formula is exact, so it can be asserted or negated."""

from collections.abc import Iterable
from functools import cached_property

from rotaproof.encoding.intervals import Interval
from rotaproof.encoding.scopes import Scopes
from rotaproof.encoding.timeline import Timeline
from rotaproof.encoding.world import World
from rotaproof.language import analysis, tree
from rotaproof.language.simplify import simplified
from rotaproof.language.tree import Clause
from rotaproof.rota.clock import clock_for
from rotaproof.rota.times import DAY, WEEK
from rotaproof.solver.expressions import Bool, high, low


class Encoder:
    """Builds and keeps the formulas that say whether, and where, the rota of one world breaks each clause.

    >>> from rotaproof.encoding.world import Slot
    >>> from rotaproof.language import parse_rules
    >>> from rotaproof.solver.factory import FormulaFactory
    >>> (rule,) = parse_rules("rule length every shift: length <= 13h").rules
    >>> factory = FormulaFactory()
    >>> end = factory.integer("end", 8 * 60, 14 * 60)
    >>> encoder = Encoder(World(factory, [Slot(True, 0, end)], 0, WEEK))
    >>> encoder.broken(rule.clauses) is factory.less(13 * 60, end)
    True
    """

    def __init__(self, world: World) -> None:
        self.world = world
        self.factory = world.factory
        self._scopes: dict[analysis.Unrolling | None, Scopes] = {}
        self._breaches: dict[Clause, list[tuple[Interval, Bool]]] = {}

    def holds(self, clauses: Iterable[Clause]) -> list[Bool]:
        """Return formulas that all hold exactly when the clauses are all met."""
        return [self.factory.no(broken) for clause in clauses for _, broken in self.breaches(clause)]

    def broken(self, clauses: Iterable[Clause]) -> Bool:
        """Return a formula that holds exactly when at least one of the clauses is broken."""
        return self.factory.any([broken for clause in clauses for _, broken in self.breaches(clause)])

    def breaches(self, clause: Clause) -> list[tuple[Interval, Bool]]:
        """Return each interval at which a clause can fail, with the formula that says it does."""
        if clause not in self._breaches:
            found = self._breaches[clause] = []
            simple = self.simplified(clause)
            if simple:
                scopes = self.scopes_for(simple)
                for interval in scopes.intervals(simple):
                    broken = scopes.breach(simple, interval)
                    if broken is not False:
                        found.append((interval, broken))
        return self._breaches[clause]

    def simplified(self, clause: Clause) -> Clause | None:
        """Return the simplest clause that fails at the same intervals of this world, or None if it cannot fail."""
        world = self.world
        if world.cycle and world.leave and all(slot.present is True for slot in world.leave):
            clause = analysis.with_span_shortened(clause, world.cycle, world.most_leave)
        simple = simplified(clause, world.has_leave, self._has_on_call, world.repeats)
        if simple and self._changes_the_intervals(clause, simple):
            return clause
        return simple

    def _changes_the_intervals(self, written: Clause, simple: Clause) -> bool:
        """Return whether simplifying has dropped a measure that helps to decide which intervals the clause covers."""
        # An interval before the period counts if the clause looks ahead from it into the period.
        if self.world.context and analysis.reach(written) != analysis.reach(simple):
            return True
        # The whole of a cycle is as many turns as make whole weeks, if the clause looks at weekdays.
        is_odd_cycle = self.world.cycle % WEEK != 0
        return is_odd_cycle and isinstance(written.scope, tree.Whole) and analysis.uses_weekdays(written)

    @cached_property
    def _as_worked(self) -> "Encoder":
        return Encoder(self.world.as_worked())

    @cached_property
    def _has_on_call(self) -> bool:
        return self.world.has_on_call

    def scopes_for(self, clause: Clause) -> "Scopes":
        """Return the scopes in which to encode a clause, with as many turns of a cycle laid out as it needs."""
        world = self.world
        if clause.as_worked and self._has_on_call:
            return self._as_worked.scopes_for(clause)
        unrolling = analysis.unrolling(clause, world.cycle, world.most_leave) if world.cycle else None
        if (found := self._scopes.get(unrolling)) is None:
            turn = first = last = 0
            if unrolling:
                turn, first, last = unrolling.turn, unrolling.first, unrolling.last
            earliest = min([low(world.start), *(low(slot.start) for slot in (*world.slots, *world.leave))])
            latest = max([high(world.end), *(high(slot.end) for slot in (*world.slots, *world.leave))])
            margin = 400 * DAY
            bounds = (int(earliest) + first * world.cycle - margin, int(latest) + last * world.cycle + margin)
            laid_out = world.laid_out(first, last, clock_for(world.timezone, *bounds))
            found = self._scopes[unrolling] = Scopes(Timeline(laid_out, turn))
        return found
