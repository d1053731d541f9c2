"""Formulas that count the calendar days in an interval: free days, days of leave and weekends."""

from collections.abc import Iterator
from itertools import groupby

from rotaproof.encoding.intervals import Interval, is_whole_cycle
from rotaproof.encoding.timeline import Timeline
from rotaproof.language import tree
from rotaproof.language.tree import Stream
from rotaproof.rota.times import DAY, NOON, SATURDAY, WEEK
from rotaproof.solver.expressions import Bool, Int, high, low, total


class CalendarDays:
    """Counts of the days and weekends of a timeline that lie in an interval."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline, self.factory, self.world = timeline, timeline.factory, timeline.world

    def free_days(self, interval: Interval) -> Int:
        """Return how many of an interval's days have no duty."""
        factory = self.factory
        free = [factory.both(inside, factory.no(self._on_duty(day, 1))) for day, inside in self._days_of(interval)]
        return factory.count(free)

    def _days(self, start: Int, end: Int) -> Iterator[tuple[int, Bool]]:
        """Yield each day that can lie wholly inside an interval, with the formula that says it does."""
        factory, world = self.factory, self.world
        factory.tick()  # long windows share their days, so they can take minutes without making a new formula
        for day in world.days_between(start, end):
            inside = factory.both(
                factory.at_most(start, world.midnight(day)), factory.at_most(world.midnight(day + 1), end)
            )
            if inside is not False:
                yield day, inside

    def _days_of(self, interval: Interval) -> Iterator[tuple[int, Bool]]:
        """Return the days to count for an interval.

        A whole cycle is taken from a Monday, so that its join cuts no day or week.
        """
        if not is_whole_cycle(self.timeline, interval):
            return self._days(interval.start, interval.end)
        world = self.world
        monday = self.factory.div(world.start, WEEK) * WEEK
        return self._days(world.instant(monday), world.instant(monday + self.timeline.turn))

    def _on_duty(self, day: int, days: int) -> Bool:
        timeline, factory = self.timeline, self.factory
        start, end = self.world.midnight(day), self.world.midnight(day + days)

        def make() -> Bool:
            seen = [held for _, held in timeline.raw(Stream.DUTY).touches(start, end)]
            return factory.either(*seen, factory.less(0, timeline.unseen_number("on duty", start, end)))

        return timeline.cached(("on duty", day, days), make)

    def _on_leave(self, day: int) -> Bool:
        start, end = self.world.midnight(day), self.world.midnight(day + 1)
        timeline = self.timeline
        return timeline.cached(
            ("on leave", day), lambda: self.factory.at_most(end - start, timeline.minutes(Stream.LEAVE, start, end))
        )

    def leave_days(self, measure: tree.LeaveDays | tree.WorkingLeaveDays, interval: Interval) -> Int:
        """Return how many of an interval's days count as leave, up to the measure's cap in each week."""
        factory = self.factory

        def counts(day: int) -> Bool:
            if isinstance(measure, tree.LeaveDays):
                return self._on_leave(day)
            return self._is_working_leave(measure, day)

        days = [(day, inside) for day, inside in self._days_of(interval) if counts(day) is not False]
        weeks = groupby(days, key=lambda pair: pair[0] // 7)
        sizes = [factory.count(factory.both(inside, counts(day)) for day, inside in week) for _, week in weeks]
        return total([self._capped(size, measure.cap) for size in sizes])

    def _capped(self, count: Int, cap: int) -> Int:
        """Return the lesser of a count and a cap, as a count of formulas so that sums of them stay Boolean."""
        if high(count) <= cap:
            return count
        return self.factory.count(self.factory.at_most(number, count) for number in range(1, cap + 1))

    def _is_working_leave(self, measure: tree.WorkingLeaveDays, day: int) -> Bool:
        """Return whether a day of leave replaces a working day.

        At a weekend it does only if the week's days of work and of such leave are still fewer than the cap.
        """
        factory = self.factory
        away = self._is_away_for(measure.least, day) if measure.least else self._on_leave(day)
        if away is False or day % 7 < SATURDAY:
            return away

        def make() -> Bool:
            monday = day - day % 7
            taken = [self._is_worked(each) for each in range(monday, monday + 7)]
            for earlier in range(day % 7):
                taken[earlier] = factory.either(taken[earlier], self._is_working_leave(measure, monday + earlier))
            return factory.both(away, factory.less(factory.count(taken), measure.cap))

        return self.timeline.cached((measure, day), make)

    def _is_worked(self, day: int) -> Bool:
        """Return whether a shift or an on-call period starts on this day."""
        timeline, world = self.timeline, self.world
        items = timeline.item_list(Stream.EITHER if timeline.has_on_call else Stream.DUTY)
        return self.factory.any(held for _, held in items.starts(world.midnight(day), world.midnight(day + 1)))

    def _is_away_for(self, least: int, day: int) -> Bool:
        """Return whether a piece of leave of at least `least` minutes starts on this day, and no duty does."""
        factory, world = self.factory, self.world
        opens, closes = day * DAY, (day + 1) * DAY

        def has_piece(start: Int, end: Int) -> Bool:
            """Return whether a spell of leave that touches the day has such a piece. Its times are by the clock."""
            is_last_morning = factory.both(factory.less(start, opens), factory.at_most(end, opens + NOON))
            return factory.both(
                factory.no(is_last_morning),
                factory.at_most(start + least, end),
                factory.at_most(opens + least, end),
                factory.either(factory.at_most(start + least, closes), factory.at_most(end, closes + NOON)),
            )

        def make() -> Bool:
            # No duty can start on a whole day of leave, so one that is known stays a constant whatever the duty is.
            if self._on_leave(day) is True:
                return True
            spells = self.timeline.leave_spells.touches(world.midnight(day), world.midnight(day + 1))
            away = factory.any(
                factory.both(touches, has_piece(world.wall(spell.start), world.wall(spell.end)))
                for spell, touches in spells
            )
            return away is not False and factory.both(away, factory.no(self._is_worked(day)))

        return self.timeline.cached(("away for", least, day), make)

    def weekends(self, interval: Interval, worked: bool) -> Int:
        """Return how many weekends the interval overlaps or, with `worked`, how many of those have duty."""
        factory, world = self.factory, self.world
        days = world.days_between(interval.start - 2 * DAY, interval.end)
        found = []
        for day in range(days.start + (SATURDAY - days.start) % (WEEK // DAY), days.stop, WEEK // DAY):
            if is_whole_cycle(self.timeline, interval):
                begun = factory.at_most(interval.start, world.midnight(day))
            else:
                begun = factory.less(interval.start, world.midnight(day + 2))
            inside = factory.both(begun, factory.less(world.midnight(day), interval.end))
            if worked and inside is not False:
                inside = factory.both(inside, self._on_duty(day, 2))
            found.append(inside)
        return factory.count(found)

    def made_up(self, measure: tree.MakeUpWork | tree.NotMadeUp, owed: Int, interval: Interval) -> Int:
        """Return the later work that replaces the days of leave that are `owed`, or the days that no work replaces."""
        used = []
        if not is_whole_cycle(self.timeline, interval):  # no work comes after a whole cycle
            used = list(self._make_up_days(owed, interval.end, interval.end + interval.end - interval.start))
        if isinstance(measure, tree.NotMadeUp):
            return owed - self.factory.count(held for _, held in used)
        return total([self.factory.when(held, work) for work, held in used])

    def _make_up_days(self, owed: Int, start: Int, end: Int) -> Iterator[tuple[Int, Bool]]:
        """Yield the work of each day after an interval, and whether that day replaces a day of leave."""
        timeline, factory, world = self.timeline, self.factory, self.world
        so_far: Int = 0
        for day, inside in self._days(start, end):
            if low(so_far) >= high(owed):
                return

            def daily(day: int = day) -> tuple[Int, Bool]:
                bounds = world.midnight(day), world.midnight(day + 1)
                touches = [held for item_list in timeline.work_lists for _, held in item_list.touches(*bounds)]
                return timeline.minutes(Stream.WORK, *bounds), factory.any(touches)

            work, worked = timeline.cached(("work", day), daily)
            counts = factory.both(inside, worked)
            yield work, factory.both(counts, factory.less(so_far, owed))
            so_far += factory.when(counts, 1)
