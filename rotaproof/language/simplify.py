"""Simplifies a clause for rotas that lack leave or on-call periods, or that are known to repeat or not to."""

from dataclasses import replace
from functools import lru_cache

from rotaproof.language import analysis, tree
from rotaproof.language.tree import ALWAYS, ENDLESS, NEVER, Class, Clause, Condition, Linear, Measure, Stream


@lru_cache(maxsize=4096)
def simplified(clause: Clause, leave: bool, on_call: bool, repeats: bool) -> Clause | None:
    """Return the clause as it applies to such rotas, or None if they cannot break it.

    Clauses that differ only in what such rotas lack come out equal.
    """
    simplifier = _Simplifier(leave, on_call and not clause.as_worked, repeats)
    scope = simplifier.scope(clause.scope)
    if scope is None:
        return None
    where, body = (simplifier.condition(each, scope) for each in (clause.where, clause.body))
    if where == NEVER or body == ALWAYS:
        return None
    return Clause(scope, where, body, clause.as_worked and on_call)


def simplified_sum(linear: Linear, scope: tree.Scope, leave: bool, on_call: bool, repeats: bool) -> Linear:
    """Return a sum of the measures of a scope's intervals, as it applies to such rotas."""
    return _Simplifier(leave, on_call, repeats).linear(linear, scope)


class _Simplifier:
    """Rewrites each kind of node. A method returns None for something that such rotas never have."""

    def __init__(self, leave: bool, on_call: bool, repeats: bool) -> None:
        self.leave, self.on_call, self.repeats = leave, on_call, repeats

    def stream(self, stream: Stream) -> Stream | None:
        if stream is Stream.LEAVE:
            return stream if self.leave else None
        if self.on_call:
            return stream
        if stream in (Stream.ON_CALL, Stream.JOINED_ON_CALL):
            return None
        return Stream.DUTY  # with no on-call, shifts, work and duty are all the same

    def items(self, items: Class) -> Class | None:
        stream = self.stream(items.stream)
        where = self.condition(items.where, tree.Each(items))
        if stream is None or where == NEVER:
            return None
        return Class(stream, where, items.day_offset, items.noun)

    def scope(self, scope: tree.Scope) -> tree.Scope | None:
        match scope:
            case tree.Each() | tree.Run():
                items = self.items(scope.items)
                if items is None:
                    return None
                if isinstance(scope, tree.Each):
                    return tree.Each(replace(items, day_offset=0))
                return replace(scope, items=items)
            case tree.Gap(stream):
                return tree.Gap(self.stream(stream) or stream)
            case tree.Stretch() | tree.Span():
                return replace(scope, without_leave=scope.without_leave and self.leave)
        return scope

    def condition(self, condition: Condition, scope: tree.Scope) -> Condition:
        if isinstance(condition, tree.All):
            return tree.all_of(self.condition(part, scope) for part in condition.of)
        if isinstance(condition, tree.Any):
            return tree.any_of(self.condition(part, scope) for part in condition.of)
        slack = self.linear(condition.slack, scope)
        if [measure for measure, _ in slack.multiples] == [tree.RotaLength()] and abs(slack.constant) >= ENDLESS - 1:
            slack = Linear.number(slack.constant)  # this asks whether the rota repeats, and it does not
        if not slack.multiples:
            return ALWAYS if slack.constant >= 0 else NEVER
        return tree.not_negative(slack)

    def linear(self, linear: Linear, scope: tree.Scope) -> Linear:
        result = Linear.number(linear.constant)
        for measure, factor in linear.multiples:
            result += self.measure(measure, scope) * factor
        return Linear(tuple(sorted(result.multiples, key=lambda pair: type(pair[0]).__name__)), result.constant)

    def measure(self, measure: Measure, scope: tree.Scope) -> Linear:
        match measure:
            case tree.Length() if isinstance(scope, tree.Rolling):
                return Linear.number(scope.length)
            case tree.Amount() | tree.During():
                kept = self.stream(measure.stream)
                if not kept:
                    return Linear()
                return Linear.of(replace(measure, stream=kept))
            case tree.Total(summed, each):
                items = self.items(summed)
                if not items:
                    return Linear()
                return Linear.of(tree.Total(items, self.linear(each, tree.Each(summed))))
            case tree.Occasions(_, tree.Class() as held):
                items = self.items(held)
                if not items:
                    return Linear()
                return Linear.of(replace(measure, items=items))
            case tree.Count() | tree.FullLength() | tree.RunCount() | tree.NextIs() | tree.DaysToNext():
                items = self.items(measure.items)
                if items is None:
                    return Linear.number(ENDLESS if isinstance(measure, tree.DaysToNext) else 0)
                return Linear.of(replace(measure, items=items))
            case tree.Rest(rank, without_leave):
                return Linear.of(tree.Rest(rank, without_leave and self.leave))
            case tree.InLeaveWeeks() if not self.leave:
                return Linear()
            case tree.InPeriod(tree.CalendarLength()) if self.repeats:
                return Linear.number(analysis.scope_length(scope))
            case tree.InPeriod(inner) if self.repeats:
                return self.measure(inner, scope)
            case tree.NextDay() | tree.InLeaveWeeks() | tree.InPeriod():
                simple = self.measure(measure.measure, scope).multiples
                return Linear.of(replace(measure, measure=simple[0][0])) if simple else Linear()  # type: ignore[arg-type]
            case tree.RotaLength() if self.repeats:
                return Linear.number(ENDLESS)
            case tree.Larger():
                first, second = self.linear(measure.first, scope), self.linear(measure.second, scope)
                if isinstance(scope, tree.Run) and not scope.touched:
                    size = Linear.of(tree.RunCount(scope.items))
                    if {first, second} == {size, Linear.of(tree.RunDays())}:
                        return size  # each day of a run has an item
                lengths = dict(first.multiples).get(tree.Length(), 0)
                if second == Linear() and first == Linear.of(tree.Length()) * lengths:
                    return first if lengths > 0 else second  # a length is never negative
                return tree.larger(first, second)
            case tree.RoundedUp(dividend, divisor):
                simple_dividend = self.linear(dividend, scope)
                if not simple_dividend.multiples:
                    return Linear.number(-(-simple_dividend.constant // divisor))
                return Linear.of(tree.RoundedUp(simple_dividend, divisor))
        if isinstance(measure, analysis.LEAVE_DAY_MEASURES) and not self.leave:
            return Linear()
        return Linear.of(measure)
