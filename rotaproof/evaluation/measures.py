"""Works out each kind of measure for every interval of a table."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import cache
from itertools import accumulate, repeat
from operator import sub

from rotaproof.errors import InternalError
from rotaproof.evaluation.table import Column, IntervalTable
from rotaproof.evaluation.timeline import Items, Timeline
from rotaproof.evaluation.working_leave import working_leave_days
from rotaproof.language import tree
from rotaproof.language.tree import ENDLESS, Measure, Stream
from rotaproof.rota.times import DAY, SATURDAY, WEEK

_GROWING = (tree.Length, tree.Amount, tree.RunCount, tree.Count, tree.RunDays)


def measure_column(table: IntervalTable, measure: Measure) -> Column:
    """Return the value of a measure for each interval of a table."""
    if table.endless and isinstance(measure, tree.RestAfter):
        return [0]
    column = _column(table, measure, table.starts, table.ends)
    if table.endless and isinstance(measure, _GROWING):
        return [value * ENDLESS for value in column]
    return column


def _column(table: IntervalTable, measure: Measure, starts: Column, ends: Column) -> Column:
    timeline = table.timeline
    match measure:
        case tree.Length():
            return list(map(sub, ends, starts))
        case tree.Amount(stream):
            items = timeline.streams[stream]
            if isinstance(table.scope, tree.Whole) and stream is not Stream.LEAVE:
                return items.full_length_between(starts, ends)
            return items.minutes_between(starts, ends)
        case tree.During():
            return _during(table, measure)
        case tree.Occasions():
            return _occasions(table, measure)
        case tree.Total(items, each):
            members = table.members(items)
            own = IntervalTable(timeline, tree.Each(items), *members.edges, table.measure, table.members).values(each)
            return _summed_by_start(table, members.starts, [max(0, value) for value in own])
        case tree.Count(items):
            return table.members(items).started_between(starts, ends)
        case tree.FullLength(items):
            return table.members(items).full_length_between(starts, ends)
        case tree.CalendarLength():
            return list(map(sub, timeline.wall_times(ends), timeline.wall_times(starts)))
        case tree.InPeriod(inner):
            return _in_period(table, inner)
        case tree.InLeaveWeeks(inner):
            return [_in_leave_weeks(table, inner, start, end) for start, end in zip(starts, ends, strict=True)]
        case tree.RunCount(items):
            assert isinstance(table.scope, tree.Run)
            days = timeline.start_days(table.members(items), table.scope.items.day_offset)
            before = map(bisect_left, repeat(days), table.first_days)
            return list(map(sub, map(bisect_right, repeat(days), table.last_days), before))
        case tree.RunDays():
            return [days + 1 for days in map(sub, table.last_days, table.first_days)]
        case tree.RestAfter():
            return [
                ENDLESS if duty is None else duty - end
                for end, duty in zip(ends, timeline.next_duty(ends), strict=True)
            ]
        case tree.Rest(rank, without_leave):
            return [each[-rank] if len(each) >= rank else 0 for each in _rests(table, without_leave=without_leave)]
        case tree.FreePeriods(length):
            return [sum(rest // length for rest in each) for each in _rests(table, without_leave=False)]
        case tree.FreeDays():
            spans = map(timeline.whole_days, *_edges_for_days(table))
            return [len(days) - _count_within(timeline.duty_days, days) for days in spans]
        case tree.LeaveDays() | tree.MakeUpWork() | tree.NotMadeUp() if not timeline.leave_days:
            return [0] * len(starts)
        case tree.LeaveDays(cap):
            return _leave_days(table, timeline.leave_days, cap)
        case tree.WorkingLeaveDays(cap):
            return _leave_days(table, working_leave_days(timeline, measure), cap)
        case tree.MakeUpWork(cap) | tree.NotMadeUp(cap):
            return _made_up(table, measure, table.column(tree.LeaveDays(cap)))
        case tree.Weekends(worked):
            return _weekends(table, worked)
        case tree.RotaLength():
            return [ENDLESS if timeline.rota.repeats else timeline.rota.length] * len(starts)
        case tree.Larger(first, second):
            return [a if a > b else b for a, b in zip(table.values(first), table.values(second), strict=True)]
        case tree.RoundedUp(dividend, divisor):
            return [-(-value // divisor) for value in table.values(dividend)]
    return _item_column(table, measure)


def _item_column(table: IntervalTable, measure: Measure) -> Column:
    """Return the column for a measure that has a meaning only for a single shift or on-call period."""
    timeline, starts, ends = table.timeline, table.starts, table.ends
    match measure:
        case tree.ClockTime(end):
            times = timeline.wall_times(ends if end else starts)
            return [time - start + start % DAY for time, start in zip(times, timeline.wall_times(starts), strict=True)]
        case tree.Weekday():
            return [day % 7 for day in timeline.days(starts)]
        case tree.Within():
            return _most_within(timeline, measure, starts, ends)
        case tree.NextDay(inner):
            days = timeline.days(starts)
            opens, closes = (timeline.instants([(day + ahead) * DAY for day in days]) for ahead in (1, 2))
            return _column(table, inner, opens, closes)
        case tree.DaysToNext(items):
            begun = table.members(items).starts
            their_days = timeline.start_days(table.members(items), items.day_offset)
            own_days = timeline.days(starts, items.day_offset)
            following = map(bisect_left, repeat(begun), ends)
            return [
                their_days[index] - day if index < len(begun) else ENDLESS
                for index, day in zip(following, own_days, strict=True)
            ]
        case tree.NextIs(items):
            begins = set(table.members(items).starts)
            return [int(duty in begins) for duty in timeline.next_duty(ends)]
    raise InternalError(f"the evaluator has no meaning for {measure!r}")


def _rests(table: IntervalTable, *, without_leave: bool) -> list[list[int]]:
    """Return the lengths of the rests in each interval, shortest first."""
    if table.is_whole_cycle:
        return [table.timeline.rests_of_cycle(table.starts[0], table.ends[0], without_leave=without_leave)]
    return table.timeline.rests(table.starts, table.ends, without_leave=without_leave)


def _edges_for_days(table: IntervalTable) -> tuple[Column, Column]:
    """Return the intervals in which to count days.

    A whole cycle is taken from a Monday, so that its join cuts no day or week in two.
    """
    if not table.is_whole_cycle:
        return table.starts, table.ends
    timeline = table.timeline
    early = timeline.rota.start % WEEK
    start, end = timeline.instants([at - early for at in timeline.wall_times([*table.starts, *table.ends])])
    return [start], [end]


def _in_period(table: IntervalTable, measure: Measure) -> Column:
    timeline = table.timeline
    if timeline.rota.repeats:
        return table.column(measure)
    overhangs = isinstance(measure, tree.Amount | tree.During) and measure.stream is not Stream.LEAVE
    last = timeline.extended_end if overhangs else timeline.end
    ends = [max(start, min(end, last)) for start, end in zip(table.starts, table.ends, strict=True)]
    return IntervalTable(timeline, table.scope, table.starts, ends, table.measure, table.members).column(measure)


def _summed_by_start(table: IntervalTable, starts: Column, values: Column) -> Column:
    """Add up, for each interval, the values of whatever starts inside it."""
    before = list(accumulate(values, initial=0))
    intervals = zip(table.starts, table.ends, strict=True)
    return [before[bisect_left(starts, end)] - before[bisect_left(starts, start)] for start, end in intervals]


def _during(table: IntervalTable, measure: tree.During) -> Column:
    items = table.timeline.streams[measure.stream]
    if not items.starts:
        return [0] * len(table.starts)
    windows = table.timeline.windows(measure.times, items.starts[0], max(items.ends))
    if isinstance(table.scope, tree.Whole):
        return _summed_by_start(table, items.starts, windows.minutes_between(*items.edges))
    parts = [
        (max(start, windows.starts[index]), min(end, windows.ends[index]))
        for start, end in zip(*items.edges, strict=True)
        for index in range(bisect_right(windows.ends, start), bisect_left(windows.starts, end))
    ]
    return Items.of(sorted(parts)).minutes_between(table.starts, table.ends)


def _occasions(table: IntervalTable, measure: tree.Occasions) -> Column:
    windows = table.timeline.windows(measure.times, min(table.starts), max(table.ends))
    if measure.items is None:
        return windows.started_between(table.starts, table.ends)
    items = table.members(measure.items)
    held = items.started_between(*windows.edges) if measure.by_start else items.minutes_between(*windows.edges)
    return _summed_by_start(table, windows.starts, [min(1, each) for each in held])


def _in_leave_weeks(table: IntervalTable, measure: Measure, start: int, end: int) -> int:
    weeks = table.timeline.leave_weeks
    inside = slice(bisect_right(weeks.ends, start), bisect_left(weeks.starts, end))
    starts, ends = [max(start, at) for at in weeks.starts[inside]], [min(end, at) for at in weeks.ends[inside]]
    return sum(_column(table, measure, starts, ends))


def _count_within(days: list[int], span: range) -> int:
    return max(0, bisect_left(days, span.stop) - bisect_left(days, span.start))


def _leave_days(table: IntervalTable, days: list[int], cap: int) -> Column:
    """Count, for each interval, how many of these days lie wholly inside it, up to `cap` in each week."""
    if not days:
        return [0] * len(table.starts)
    week_opens = [bisect_left(days, day - day % 7) for day in days]
    counted = list(accumulate((index - opens < cap for index, opens in enumerate(week_opens)), initial=0))

    def between(first: int, last: int) -> int:
        """Count `days[first:last]`. Only in its first week can days that count towards the cap be cut off."""
        if first >= last:
            return 0
        next_week = min(last, bisect_right(week_opens, week_opens[first]))
        return min(cap, next_week - first) + counted[last] - counted[next_week]

    return list(map(cache(between), *_positions(table.timeline, days, *_edges_for_days(table))))


def _positions(timeline: Timeline, days: Column, starts: Column, ends: Column) -> tuple[Column, Column]:
    """Return, for each interval, the indexes in `days` at which the days wholly inside it begin and end."""
    firsts, lasts = timeline.days(starts, 1 - DAY), timeline.days(ends)
    return list(map(bisect_left, repeat(days), firsts)), list(map(bisect_left, repeat(days), lasts))


def _made_up(table: IntervalTable, measure: tree.MakeUpWork | tree.NotMadeUp, owed: Column) -> Column:
    """Return the work that makes up for each interval's days of leave, or the days that are not made up."""
    timeline, work = table.timeline, table.timeline.streams[Stream.WORK]
    days = timeline.days_touched(work)
    if table.is_whole_cycle:  # nothing comes after it
        beyond = table.ends
    else:
        beyond = [2 * end - start for start, end in zip(table.starts, table.ends, strict=True)]
    firsts, lasts = _positions(timeline, days, table.ends, beyond)
    used = [max(0, min(count, last - first)) for count, first, last in zip(owed, firsts, lasts, strict=True)]
    if isinstance(measure, tree.NotMadeUp):
        return list(map(sub, owed, used))
    before = [*work.minutes_before(map(timeline.midnight, days)), sum(work.ends) - sum(work.starts)]
    return [before[first + count] - before[first] for first, count in zip(firsts, used, strict=True)]


def _weekends(table: IntervalTable, worked: bool) -> Column:
    timeline = table.timeline
    # Across the join of a cycle, the weekend that is under way at its start is the one that opens at its end.
    under_way = 0 if table.is_whole_cycle else 2 * DAY - 1
    firsts = [-((SATURDAY * DAY + under_way - wall) // WEEK) for wall in timeline.wall_times(table.starts)]
    afters = [-((SATURDAY * DAY - wall) // WEEK) for wall in timeline.wall_times(table.ends)]
    if not worked:
        return list(map(sub, afters, firsts))
    earliest, duty = min(firsts), timeline.duty
    saturdays = list(range(earliest * WEEK + SATURDAY * DAY, max(afters) * WEEK, WEEK))
    weekends = zip(timeline.instants(saturdays), timeline.instants([wall + 2 * DAY for wall in saturdays]), strict=True)
    on_duty = [bisect_left(duty.starts, closes) > bisect_right(duty.ends, opens) for opens, closes in weekends]
    before = list(accumulate(on_duty, initial=0))
    return [before[after - earliest] - before[first - earliest] for first, after in zip(firsts, afters, strict=True)]


def _most_within(timeline: Timeline, window: tree.Within, starts: Column, ends: Column) -> Column:
    """Return the most that each item holds of any one window.

    Only the window that opens last before the item, and the next two, can hold the most.
    """
    length, every, clock = window.length, window.every, timeline.clock

    def most(start: int, end: int, opening: int, instant: Callable[[int], int]) -> int:
        openings = (opening, opening + every, opening + 2 * every)
        return max(0, *(min(end, instant(at + length)) - max(start, instant(at)) for at in openings))

    if clock.changes:
        openings = [wall - (wall - window.opens) % every for wall in timeline.wall_times(starts)]
        return list(map(most, starts, ends, openings, repeat(clock.instant)))
    # Otherwise only an item's length and time of day matter, and a rota has few of those.
    phases = [(start - window.opens) % every for start in starts]
    shapes = list(zip(phases, map(sub, ends, starts), strict=True))
    held = {(phase, lasts): most(phase, phase + lasts, 0, clock.instant) for phase, lasts in set(shapes)}
    return [held[shape] for shape in shapes]
