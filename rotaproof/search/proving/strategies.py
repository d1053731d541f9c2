"""The fragments worth trying for one goal, and the premises that make each of them sound."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter

from rotaproof.encoding.proofs.argument import RotaKinds, day_offset
from rotaproof.encoding.proofs.fragments import LONGEST, ByDay, FragmentShape, InSequence
from rotaproof.encoding.proofs.lemmas import Lemma
from rotaproof.encoding.proofs.rest_filling import RestFilling
from rotaproof.language import analysis, stated_limits, tree
from rotaproof.language.tree import Clause, Stream
from rotaproof.phrases import counted
from rotaproof.rota.times import DAY, format_duration
from rotaproof.search.premises import Premise, Premises

_MOST_DAYS = 45
_MARGIN_DAYS = 2  # on either side of the breach
_MOST_IN_SEQUENCE = 45
_MOST_INSIDE = 100
_MOST_BY_DAY = 130
_PLAIN = {tree.Length(), tree.Amount(Stream.LEAVE)}


@dataclass(frozen=True)
class Strategy:
    """One way to try a proof by fragment: the shape of the fragment, and the premises that it may use."""

    title: str
    shape: FragmentShape
    kinds: RotaKinds
    premises: tuple[Premise, ...]
    rests_on: tuple[Premise, ...] = ()  # those from which the shape's own assumptions follow
    filling: RestFilling | None = None
    joins_the_breach: bool = False  # into one shift, which will not do for a breach that never ends

    @property
    def lemmas(self) -> tuple[Lemma, ...]:
        """The lemmas that show that the fragment has room for every breach."""
        slots = self.shape.slots
        has_capped_entries = slots.inside > 0 if isinstance(slots, InSequence) else slots.per_day > 1
        lemmas = []
        if self.filling:
            lemmas.append(Lemma.FILLING)
        if self.rests_on and has_capped_entries:
            lemmas.append(Lemma.LEAST_REST)
        if isinstance(slots, InSequence) and slots.slid:
            lemmas.append(Lemma.SLIDING)
        return tuple(lemmas)

    @property
    def searched(self) -> str:
        """What a proof by this strategy goes through, in words that lead up to the name of the breach's interval."""
        shape, slots = self.shape, self.shape.slots
        nouns = ("shift or on-call period", "shifts or on-call periods") if self.kinds.on_call else ("shift", "shifts")
        joined = ""
        if self.filling and self.filling.day_offset is not None:
            joined = " (joining all that start on one day)"
        elif self.filling:
            joined = f" (joining any that are under {format_duration(self.filling.under)} apart)"
        if isinstance(slots, ByDay):
            days = f"{counted(shape.days_before, 'day')} before to {counted(shape.days_after, 'day')} after"
            return f"up to {counted(slots.per_day, *nouns)} a day{joined}, from {days} the start of"
        number = slots.before + slots.inside + slots.after
        return f"up to {counted(number, *nouns)}{joined}, one after another, in and around"


def strategies(goal: Clause, premises: Premises) -> Iterator[Strategy]:
    """Yield the strategies for a goal, cheapest first."""
    days = -(-stated_limits.breach_length(goal) // DAY)
    if isinstance(goal.scope, tree.Whole) or days > _MOST_DAYS:
        return
    usable = tuple(
        premise
        for premise in sorted(premises.all, key=lambda premise: _remoteness(premise.clause, goal))
        if not isinstance(premise.clause.scope, tree.Whole)
        and analysis.scope_length(premise.clause.scope) <= 2 * (days + 2 * _MARGIN_DAYS + 7) * DAY
    )
    shapes = _Shapes(goal, premises, usable, FragmentShape(ByDay(1), _MARGIN_DAYS, days + _MARGIN_DAYS))
    sums = any(isinstance(measure, tree.Amount) for measure in analysis.measures(goal.body))
    rests_filled, in_sequence = shapes.short_rests_filled(), shapes.in_sequence()
    days_filled, by_day = shapes.days_filled(), shapes.by_day()
    if strategy := shapes.stretch_filled():
        yield strategy
    suits_a_sequence = sums or isinstance(goal.scope, tree.Each | tree.Gap) or days < 2
    if suits_a_sequence and by_day:
        in_order = [in_sequence, rests_filled, days_filled, by_day]
    elif suits_a_sequence:
        in_order = [rests_filled, in_sequence, days_filled]
    elif by_day:  # a sequence says no more than days do, and far more slowly
        in_order = [days_filled, by_day]
    else:
        in_order = [days_filled, rests_filled, in_sequence]
    yield from filter(None, in_order)


@dataclass(frozen=True)
class _Shapes:
    """Builds each kind of strategy for one goal. A method returns None if its kind is unsound or too large here."""

    goal: Clause
    premises: Premises
    usable: tuple[Premise, ...]
    shape: FragmentShape

    def in_sequence(self) -> Strategy | None:
        """Return the strategy with a slot for each of a run of consecutive entries."""
        kinds = self.premises.kinds
        gap, gap_rule = _tightest(self.usable, stated_limits.least_gap, max)
        capped = gap > 0 and not kinds.on_call
        if not capped:
            gap, _ = _tightest(self.usable, _gap_between_shifts, max)
        slots = self._sequence(gap, capped=capped)
        if not slots:
            return None
        shape = replace(self.shape, slots=slots)
        return Strategy("consecutive entries", shape, kinds, self.usable, gap_rule if slots.inside else ())

    def _sequence(self, gap: int, *, capped: bool) -> InSequence | None:
        """Choose a sequence's slots. If `capped`, entries are surely `gap` apart; otherwise that is only a guide."""
        scope = self.goal.scope
        if isinstance(scope, tree.Each | tree.Gap):
            return InSequence(1, 3)
        length = stated_limits.breach_length(self.goal)
        most = max(1, -(-length // (gap + 1))) if gap > 0 else length // DAY + 3
        if capped and isinstance(scope, tree.Rolling | tree.Window | tree.Block):
            # The day on which a run ends is in doubt until an entry is seen on an earlier one.
            has_runs = any(isinstance(each.clause.scope, tree.Run) for each in self.usable)
            before = 2 if has_runs else 1
            slid = isinstance(scope, tree.Rolling) and _can_slide(self.goal)
            if (time_off := _most_time_off(self.goal)) is not None and gap > 0:
                most = min(most, time_off // gap + 1)  # there is a rest between each entry and the next
            if most <= _MOST_INSIDE:
                return InSequence(before, 2, most, slid)
            return None
        if most < _MOST_IN_SEQUENCE:
            return InSequence(1, most + 1)
        return None

    def by_day(self) -> Strategy | None:
        """Return the strategy with a fixed number of slots for each day."""
        kinds = self.premises.kinds
        gap, gap_rule = _tightest(self.usable, stated_limits.least_gap, max)
        longest, longest_rule = _tightest(self.usable, stated_limits.longest_duty, min)
        if self.premises.among.only_listed_duty:
            menu = self.premises.among.shifts
            # A day that ends after midnight can hold a late shift of one date and an early shift of the next.
            per_day, gap_rule = len({shift.start < day_offset(self.goal.scope) for shift in menu}), ()
        elif gap > 0 and not kinds.on_call:  # a duty period with on-call in it can hold any number of entries
            per_day = -(-DAY // (gap + 1))
        else:
            return None
        if per_day * (self.shape.days_before + self.shape.days_after) > _MOST_BY_DAY:
            return None
        shape = replace(self.shape, slots=ByDay(per_day), longest=max(0, longest) if longest_rule else LONGEST)
        return Strategy(
            f"days with up to {per_day} entries each", shape, kinds, self.usable, (*gap_rule, *longest_rule)
        )

    def days_filled(self) -> Strategy | None:
        """Return the strategy that joins all the shifts of each day into one."""
        filling = RestFilling(DAY, day_offset(self.goal.scope))
        return self._filled("days whose shifts are joined into one", filling, self.shape, ())

    def short_rests_filled(self) -> Strategy | None:
        """Return the strategy that fills short rests, so that each stretch of limited length is one shift."""
        limited = [
            (premise.clause.scope.rest, longest, premise)
            for premise in self.usable
            if isinstance(premise.clause.scope, tree.Stretch)
            and not premise.clause.scope.without_leave
            and (longest := stated_limits.longest_interval(premise.clause)) is not None
        ]
        if not limited:
            return None
        rest, longest, premise = min(limited, key=itemgetter(0, 1))
        if not (slots := self._sequence(rest, capped=True)):
            return None
        shape = replace(self.shape, slots=slots, gap=rest, longest=max(0, longest))
        return self._filled(
            f"shifts with rests under {format_duration(rest)} filled", RestFilling(rest), shape, (premise,)
        )

    def stretch_filled(self) -> Strategy | None:
        """Return the strategy that fills the rests in the goal's own stretch, so that it becomes one shift."""
        scope = self.goal.scope
        if not isinstance(scope, tree.Stretch):
            return None
        shape = replace(self.shape, slots=InSequence(2, 3), gap=scope.rest)
        title = f"shifts with rests under {format_duration(scope.rest)} filled"
        strategy = self._filled(title, RestFilling(scope.rest), shape, ())
        return strategy and replace(strategy, joins_the_breach=True)

    def _filled(
        self, title: str, filling: RestFilling, shape: FragmentShape, rests_on: tuple[Premise, ...]
    ) -> Strategy | None:
        if not filling.keeps_breach(self.goal):
            return None
        kept = tuple(premise for premise in self.usable if filling.keeps_premise(premise.clause))
        return Strategy(title, shape, RotaKinds(repeats=self.premises.among.repeats), kept, rests_on, filling)


def _most_time_off(goal: Clause) -> int | None:
    """Return the most time off that a window can have and still break the goal, if that is only a cap on its duty."""
    most = stated_limits.most_of(tree.Amount(Stream.DUTY), replace(goal, where=tree.ALWAYS))
    if most is None or not isinstance(goal.body, tree.Compare):
        return None
    return max(0, analysis.scope_length(goal.scope) - most - 1)


def _can_slide(goal: Clause) -> bool:
    return stated_limits.only_caps_duty(goal) and set(analysis.measures(goal.body)) == {tree.Amount(Stream.DUTY)}


def _remoteness(clause: Clause, goal: Clause) -> int:
    """Rank a premise by how unlikely a proof is to need it. Each needless premise slows the solver."""
    if isinstance(clause.scope, tree.Each | tree.Gap) and set(analysis.measures(clause.body)) <= _PLAIN:
        return 0
    ours, theirs = ({type(measure) for measure in analysis.measures(each.body)} for each in (goal, clause))
    return 1 if ours & theirs else 2


def _gap_between_shifts(clause: Clause) -> int | None:
    return stated_limits.least_gap(clause) or stated_limits.least_gap(clause, Stream.SHIFT)


def _tightest(
    premises: Sequence[Premise], read: Callable[[Clause], int | None], best: Callable[[Iterable[int]], int]
) -> tuple[int, tuple[Premise, ...]]:
    """Return the best figure that any premise gives, with that premise; or zero and none if none gives one."""
    found = {figure: premise for premise in premises if (figure := read(premise.clause)) is not None}
    if not found:
        return 0, ()
    tightest = best(found)
    return tightest, (found[tightest],)
