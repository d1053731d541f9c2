"""Encodes a breach in outline: its interval, the premises' intervals that must lie around it, and no shifts at all.

It settles a looser limit, a wider window or a narrower class at once, however many shifts there are.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations

from rotaproof.encoding import intervals
from rotaproof.encoding.proofs.abstraction import AbstractInterval, Abstraction
from rotaproof.encoding.proofs.argument import Argument, RotaKinds, on_one_of, place, weekdays_of
from rotaproof.encoding.proofs.inside import inside_the_breach
from rotaproof.encoding.proofs.lemmas import Fact, Lemma, facts_from
from rotaproof.encoding.proofs.spacing import Spacing, spaced_ends
from rotaproof.encoding.proofs.totals import limits_on_the_whole, overhang, shift_totals
from rotaproof.language import analysis, tree
from rotaproof.language.stated_limits import breach_length, longest_duty, only_caps_duty
from rotaproof.language.tree import ENDLESS, NEVER, Class, Clause, Scope, Stream
from rotaproof.rota import Entry
from rotaproof.rota.times import DAY, WEEK
from rotaproof.solver.expressions import Bool, Int, Model
from rotaproof.solver.factory import FormulaFactory

_FEW_TILES, _MOST_TILES = 4, 60
_Windows = tree.Rolling | tree.Window | tree.Block


class Outline:
    """The intervals around a breach of the goal, and what the lemmas say of them.

    Windows are laid end to end over the breach. If `dense`, they start on every day of it, so that lengths can be
    mixed.
    """

    def __init__(self, factory: FormulaFactory, goal: Clause, kinds: RotaKinds, *, dense: bool = False) -> None:
        self.factory, self.goal, self.kinds, self._dense = factory, goal, kinds, dense
        self.placing = place(factory, goal.scope, weekdays_of(goal.scope), repeats=kinds.repeats)
        self.abstraction = Abstraction(factory, kinds, self.placing)
        self._length = analysis.scope_length(goal.scope)
        self._facts = list(self.placing.facts)
        self._subsets: dict[tuple[Class, Class], Bool] = {}
        self._whole = self.abstraction.add(tree.Whole(), True, self.placing.start, self.placing.end)
        self.breach = self._place_breach()
        self._around: dict[Scope, list[AbstractInterval]] = {goal.scope: [self.breach], tree.Whole(): [self._whole]}

    def argument(self, premises: Sequence[Clause], spaced: Mapping[Clause, Spacing] | None = None) -> Argument:
        """Return the facts that say the goal is broken, with what each premise says of the intervals around the breach.

        `spaced` gives the spacing from which some of the premises were worked out.
        """
        factory = self.factory
        broken = factory.both(self.breach.exists, factory.no(self._meets(self.goal, self.breach)))
        of_items = [clause for clause in premises if isinstance(clause.scope, tree.Each)]
        instances = {clause: list(self._instances(clause)) for clause in premises if clause not in of_items}
        self._facts += inside_the_breach(self.abstraction, self.breach)
        self._relate_counts()
        for clause in of_items:
            assert isinstance(clause.scope, tree.Each)
            instances[clause] = [
                Fact(None, self._meets(clause, each))
                for each in self.abstraction.all
                if isinstance(each.scope, tree.Each) and _within(each.scope.items.stream, clause.scope.items.stream)
            ]
        unplaced = [each for each in self.abstraction.all if each.unplaced]
        for clause in premises:
            instances[clause] += facts_from(Lemma.SHIFT_TOTALS, shift_totals(self.abstraction, clause))
            if spaced and clause in spaced and self._dense and clause.scope == tree.Rolling(self._length):
                instances[clause] += facts_from(
                    Lemma.SPACING, spaced_ends(self.abstraction, self.breach, spaced[clause])
                )
            if isinstance(self.goal.scope, tree.Whole):
                instances[clause] += facts_from(Lemma.OVERHANG, overhang(self.abstraction, clause))
            if (longest := longest_duty(clause)) is not None:
                limited = (factory.implies(s.exists, factory.at_most(s.end - s.start, longest)) for s in unplaced)
                instances[clause] += facts_from(
                    Lemma.IN_STRETCH if isinstance(clause.scope, tree.Stretch) else None, limited
                )
        return Argument(factory, [*self._facts, *self.abstraction.facts(), Fact(None, broken)], instances.__getitem__)

    def entries(self, model: Model) -> list[Entry]:
        """Return shifts that give the breach its running totals in a solution, one at the start of each piece of it."""
        start, end = model.value(self.breach.start), model.value(self.breach.end)
        totals = sorted(pair for pair in self.abstraction.shift_time(model).items() if start <= pair[0] <= end)
        entries: list[Entry] = []
        for (since, before), (_, after) in pairwise(totals):
            if after > before:
                shift_start = since
                if entries and entries[-1].end == since:  # shifts that touch are one
                    shift_start = entries.pop().start
                entries.append(Entry(shift_start, since + after - before))
        return entries

    def _add_fact(self, lemma: Lemma, given: Bool, *formulas: Bool) -> None:
        """Add the fact that the formulas all hold if `given` does."""
        self._facts += facts_from(lemma, [self.factory.implies(given, self.factory.all(formulas))])

    def _meets(self, clause: Clause, interval: AbstractInterval) -> Bool:
        factory, holds = self.factory, self.abstraction.holds
        member: Bool = True
        if isinstance(clause.scope, tree.Each):
            member = holds(clause.scope.items.where, interval)
        applies = factory.both(interval.exists, member, holds(clause.where, interval))
        return factory.implies(applies, holds(clause.body, interval))

    def _instances(self, clause: Clause) -> Iterator[Fact]:
        """Yield what a premise says of each of its intervals that must lie near the breach."""
        scope = clause.scope
        if isinstance(self.goal.scope, tree.Whole) and isinstance(scope, _Windows):
            yield from limits_on_the_whole(self.abstraction, self._whole, clause)
        if isinstance(scope, _Windows) and self._is_not_worth_tiling(clause):
            return
        if scope not in self._around:
            self._around[scope] = list(self._near_breach(scope))
        if isinstance(scope, _Windows) and not self.kinds.repeats and only_caps_duty(clause):
            # Said even of windows outside the period, which spares the solver from asking where that is.
            held = (self.abstraction.holds(clause.body, window) for window in self._around[scope])
            yield from facts_from(Lemma.NOTHING_OUTSIDE, held)
        else:
            yield from facts_from(None, (self._meets(clause, interval) for interval in self._around[scope]))

    def _is_not_worth_tiling(self, clause: Clause) -> bool:
        """Return whether a premise needs many windows to cover the breach, yet has none of the goal's measures."""
        ours, theirs = (set(map(type, analysis.measures(each.body))) for each in (self.goal, clause))
        many = breach_length(self.goal) > _FEW_TILES * analysis.scope_length(clause.scope)
        return many and not ours & theirs and not self._dense

    def _place_breach(self) -> AbstractInterval:
        scope, anchor = self.goal.scope, self.placing.anchor
        if isinstance(scope, tree.Whole):
            return self._whole
        if isinstance(scope, _Windows):
            return self._window(scope, anchor)
        breach = self._between_duty(scope, True, anchor, anchor + self.factory.integer("length", 1))
        if isinstance(scope, tree.Run):
            self._last_item(breach, scope)
        return breach

    def _window(self, scope: _Windows, start: Int) -> AbstractInterval:
        window = intervals.window(self.abstraction.timeline, scope, start)
        return self.abstraction.add(scope, window.exists, window.start, window.end)

    def _between_duty(self, scope: Scope, exists: Bool, start: Int, end: Int) -> AbstractInterval:
        """Add an interval that starts and ends with an entry, with the facts that are true of any such interval."""
        factory, value, placing = self.factory, self.abstraction.value, self.placing
        may_not_end = self.kinds.repeats and isinstance(scope, tree.Run | tree.Stretch)
        interval = self.abstraction.add(scope, exists, start, end, may_not_end and factory.boolean("endless"))
        inside = self.kinds.repeats or factory.both(
            factory.at_most(placing.start, start), factory.at_most(end, placing.extended_end)
        )
        self._add_fact(Lemma.IN_PERIOD, exists, factory.less(start, end), inside)
        self._add_fact(Lemma.NO_END, interval.endless, factory.at_most(ENDLESS, end - start))
        if isinstance(scope, tree.Each):
            amount = value(tree.Amount(scope.items.stream), interval)
            self._add_fact(Lemma.ALL_DUTY, exists, factory.equal(amount, end - start))
        elif isinstance(scope, tree.Run) and not scope.touched:
            count = value(tree.RunCount(scope.items), interval)
            self._add_fact(Lemma.RUN_DAYS, exists, factory.at_most(value(tree.RunDays(), interval), count))
        return interval

    def _moment(self) -> Int:
        return self.factory.integer("moment", float("-inf"))

    def _last_item(self, run: AbstractInterval, scope: tree.Run) -> None:
        """Add the item of a run that ends last. No other item of its class starts on the next day."""
        factory, value, items = self.factory, self.abstraction.value, scope.items
        exists = factory.no(run.endless)
        start = factory.integer("week") * WEEK + on_one_of(factory, range(7))
        last = self._between_duty(tree.Each(items), exists, start, run.end)
        facts = [
            factory.at_most(run.start, last.start),
            self.abstraction.holds(items.where, last),
            factory.equal(value(tree.RestAfter(), last), value(tree.RestAfter(), run)),
            scope.touched or factory.at_most(2, value(tree.DaysToNext(items), last)),
        ]
        self._add_fact(Lemma.LAST_OF_RUN, exists, *facts)

    def _near_breach(self, scope: Scope) -> Iterator[AbstractInterval]:
        """Yield the intervals of another scope that must exist, given the breach."""
        own, breach = self.goal.scope, self.breach
        if isinstance(scope, _Windows):
            yield from self._tiles(scope)
        elif isinstance(scope, tree.Stretch) and isinstance(own, tree.Each):
            yield self._enclosing(Lemma.IN_STRETCH, scope, True)
        elif isinstance(scope, tree.Stretch) and isinstance(own, tree.Stretch):
            if scope.rest >= own.rest and scope.without_leave >= own.without_leave:
                yield self._enclosing(Lemma.IN_STRETCH, scope, True)
        elif isinstance(scope, tree.Span) and isinstance(own, tree.Span):
            if scope.length <= own.length and scope.without_leave <= own.without_leave:
                yield self._shorter_span(scope, True)
        elif isinstance(scope, tree.Span) and isinstance(own, tree.Stretch) and not scope.without_leave:
            yield self._shorter_span(scope, self.factory.at_most(scope.length, breach.end - breach.start))
        elif isinstance(scope, tree.Run) and isinstance(own, tree.Run) and _dated_alike(scope, own):
            yield self._wider_run(scope, own.items)

    def _tiles(self, scope: _Windows) -> Iterator[AbstractInterval]:
        """Yield windows of a scope that are laid along the breach, from the last to open at or before its start."""
        factory, length, first = self.factory, analysis.scope_length(scope), self.breach.start
        step = 1
        origin: Int = 0
        if isinstance(scope, tree.Block):
            step, origin = length, intervals.first_block(self.abstraction.timeline, scope)
        elif isinstance(scope, tree.Window) and scope.weekday is not None:
            step, origin = WEEK, scope.weekday * DAY
        elif isinstance(scope, tree.Window):
            step = DAY
        first -= factory.mod(first - origin, step)
        stride = max(step, length // step * step)
        dense = self._dense and length <= breach_length(self.goal)  # one longer window covers it as well as many
        if dense:
            stride = min(stride, max(step, DAY))
        for number in range(min(_MOST_TILES, breach_length(self.goal) // stride + 2)):
            yield self._window(scope, first + number * stride)
        if dense and step == 1 and self._length % stride:
            yield self._window(scope, self.breach.end - length)

    def _shorter_span(self, scope: tree.Span, exists: Bool) -> AbstractInterval:
        shorter = self._between_duty(scope, exists, self.breach.start, self._moment())
        self._add_fact(Lemma.SHORTER_SPAN, exists, self.factory.at_most(shorter.end, self.breach.end))
        return shorter

    def _enclosing(self, lemma: Lemma, scope: Scope, exists: Bool) -> AbstractInterval:
        factory, breach = self.factory, self.breach
        outer = self._between_duty(scope, exists, self._moment(), self._moment())
        around = factory.at_most(outer.start, breach.start), factory.at_most(breach.end, outer.end)
        self._add_fact(lemma, exists, *around, factory.implies(breach.endless, outer.endless))
        return outer

    def _wider_run(self, scope: tree.Run, own: Class) -> AbstractInterval:
        """Add the run that holds the breach.

        If one class includes another, each run of the second lies in a run of the first.
        """
        factory, value, breach = self.factory, self.abstraction.value, self.breach
        outer = self._enclosing(Lemma.WIDER_RUN, scope, self._subset(own, scope.items))
        more_days = value(tree.RunDays(), outer) - value(tree.RunDays(), breach)
        facts = [factory.at_most(0, more_days)]
        if not scope.touched:
            more = value(tree.RunCount(scope.items), outer) - value(tree.RunCount(own), breach)
            alike = (factory.equal(value(m, outer), value(m, breach)) for m in (tree.Length(), tree.RestAfter()))
            facts += [factory.at_most(more_days, more), factory.implies(factory.at_most(more, 0), factory.all(alike))]
        self._add_fact(Lemma.WIDER_RUN, outer.exists, *facts)
        return outer

    def _subset(self, narrow: Class, wide: Class) -> Bool:
        """Return whether every item of the `narrow` class is of the `wide` class too.

        If not, there is an item that is the exception, and it must meet the premises.
        """
        if not _within(narrow.stream, wide.stream):
            return False
        if (narrow, wide) not in self._subsets:
            factory, holds = self.factory, self.abstraction.holds
            subset = self._subsets[narrow, wide] = factory.boolean("subset")
            item = self.abstraction.add_unplaced(narrow, factory.no(subset))
            self._add_fact(
                Lemma.NARROWER_KIND, item.exists, holds(narrow.where, item), factory.no(holds(wide.where, item))
            )
        return self._subsets[narrow, wide]

    def _relate_counts(self) -> None:
        factory = self.factory
        for interval in list(self.abstraction.all):
            counts = [(m, value) for m, value in interval.values.items() if isinstance(m, tree.Count | tree.RunCount)]
            for measure, value in counts:
                empty = self._subset(measure.items, Class(measure.items.stream, NEVER))
                self._add_fact(Lemma.NARROWER_KIND, factory.both(interval.exists, empty), factory.at_most(value, 0))
            for (one, fewer), (other, more) in permutations(counts, 2):
                if type(one) is type(other):
                    subset = factory.both(interval.exists, self._subset(one.items, other.items))
                    self._add_fact(Lemma.NARROWER_KIND, subset, factory.at_most(fewer, more))


def _dated_alike(one: tree.Run, other: tree.Run) -> bool:
    return (one.touched, one.items.day_offset) == (other.touched, other.items.day_offset)


def _within(narrow: Stream, wide: Stream) -> bool:
    return narrow is wide or (wide is Stream.EITHER and narrow in (Stream.SHIFT, Stream.ON_CALL))
