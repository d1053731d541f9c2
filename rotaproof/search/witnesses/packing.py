"""A local search, with the evaluator alone, for a rota that packs as much duty as it can into one window.

It proves nothing. But it is not slowed by long windows, or by many short shifts a day, as the solver is.
"""

import random
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.language import analysis, stated_limits, tree
from rotaproof.language.tree import Clause, Stream
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import DAY, HOUR, WEEK
from rotaproof.search.premises import Premises
from rotaproof.search.witnesses import natural
from rotaproof.search.witnesses.spaces import MONDAY, PERSON

_LONGEST_WINDOW = 9 * WEEK
_MOST_ENTRIES = 400
_PATIENCE = 12  # changes in a row that gain nothing, before it starts afresh
_OPENINGS = (0, 8 * HOUR, 12 * HOUR, 20 * HOUR)


def packed_stream(goal: Clause) -> Stream | None:
    """Return the kind of time that a goal limits, if packing more of it into a window is the way to break it."""
    if not isinstance(goal.scope, stated_limits.WINDOWS) or analysis.scope_length(goal.scope) > _LONGEST_WINDOW:
        return None
    if times_in(goal):
        return Stream.WORK
    capped = (measure for measure, _, _ in stated_limits.caps(replace(goal, where=tree.ALWAYS)))
    return next((each.stream for each in capped if isinstance(each, tree.Amount) and each.stream != Stream.LEAVE), None)


def times_in(goal: Clause) -> list[tree.Times]:
    """Return the times of day by which a goal of one comparison counts duty."""
    parts = goal.body.walk() if isinstance(goal.body, tree.Compare) else ()
    return [part.times for part in parts if isinstance(part, tree.During)]


class Packing:
    """A ruin-and-recreate search: shifts are laid greedily, and then a few at a time are removed and laid again.

    Its random choices are seeded, so every run is alike.
    """

    def __init__(
        self, premises: Premises, goal: Clause, stream: Stream, tick: Callable[[], None], opens: int = 0
    ) -> None:
        """Set up the search. `opens` is a promising time for the window to open, in minutes after the first Monday."""
        self._clauses, self._repeats, self._tick = premises.clauses, premises.among.repeats, tick
        self._scope, self._stream, self._length = goal.scope, stream, analysis.scope_length(goal.scope)
        self._kinds = [Kind.SHIFT, Kind.ON_CALL] if premises.among.on_call else [Kind.SHIFT]
        named = [each for each in stated_limits.lengths_of_duty(self._clauses) if each > 1]
        named += filter(None, map(stated_limits.longest_duty, self._clauses))
        self._lengths = sorted({*named, *(each - 1 for each in named if each % 5 == 0), natural.SHORTEST, self._length})
        self._rests = sorted({0, 1, *stated_limits.lengths_of_rest(self._clauses)})
        self._goal, self._times, self._worth = goal, times_in(goal), dict[tuple[Entry, int], int]()
        self._random = random.Random(0)
        self._effort = self._best = self._attempts = 0
        self._promising = opens
        self._opens = self._closes = self._start = self._end = 0

    def improve(self, effort: int) -> Iterator[Rota]:
        """Yield each rota that beats all those before it. `effort` is how many entries may be put to the evaluator."""
        self._effort = effort
        while self._effort > 0:
            self._choose_window()
            entries, idle = self._filled([], self._opens, self._closes), 0
            while True:
                if self._value(entries) > self._best:
                    self._best = self._value(entries)
                    yield self._rota(entries)
                if idle > _PATIENCE + min(len(entries), 4 * _PATIENCE) or self._effort <= 0 or not entries:
                    break
                other = self._laid_again(entries)
                idle = 0 if self._value(other) > self._value(entries) else idle + 1
                entries = max(other, entries, key=self._value)

    def _choose_window(self) -> None:
        """Choose where the window opens: where it is most promising, across the end of a week or block, or anywhere."""
        scope, chance = self._scope, self._random
        blocks = [each.scope.days * DAY for each in self._clauses if isinstance(each.scope, tree.Block)]
        join = max((each for each in blocks if each <= _LONGEST_WINDOW), default=WEEK)
        anywhere = chance.choice((join - self._length // 2 % join, chance.randrange(join)))
        usual_opening = chance.choice(_OPENINGS)
        if self._attempts % 3 == 0:
            offset = self._promising % join
        elif self._attempts % 3 == 1:
            offset = anywhere // HOUR * HOUR
        else:
            offset = anywhere // DAY * DAY + usual_opening
        if isinstance(scope, tree.Block):
            offset = 0
        elif isinstance(scope, tree.Window) and scope.weekday is not None:
            offset = offset // WEEK * WEEK + scope.weekday * DAY
        elif isinstance(scope, tree.Window):
            offset = offset // DAY * DAY
        self._attempts += 1
        self._start = MONDAY * DAY
        self._opens, self._closes = self._start + offset, self._start + offset + self._length
        weeks = (offset + self._length) // WEEK + 1
        averaged = self._repeats or any(isinstance(each.scope, tree.Whole) for each in self._clauses)
        if averaged:  # empty weeks keep an average down
            weeks = 2 * weeks + 1
        self._end = self._start + weeks * WEEK

    def _laid_again(self, entries: list[Entry]) -> list[Entry]:
        """Remove a few entries in a row, and fill the space that they leave."""
        first = self._random.randrange(len(entries))
        kept = entries[:first] + entries[first + self._random.choice((1, 2, 3, 4, len(entries))) :]
        if not self._allows(kept):
            return entries
        since = kept[first - 1].end if first else self._opens
        return self._filled(kept, since, kept[first].start if first < len(kept) else self._closes)

    def _filled(self, entries: list[Entry], since: int, until: int) -> list[Entry]:
        """Add entries between two moments for as long as the premises allow them."""
        greed = 1 if self._attempts == 1 and not entries else self._random.choice((0.5, 0.8, 1))
        while since < until and self._effort > 0 and len(entries) < _MOST_ENTRIES:
            if entry := self._next(entries, since, until, greedy=self._random.random() < greed):
                entries, since = sorted([*entries, entry]), entry.end
            else:
                since += DAY
        return entries

    def _next(self, entries: list[Entry], since: int, until: int, *, greedy: bool) -> Entry | None:
        """Return the earliest entry that can be added and then, if `greedy`, the longest."""
        chance, kind = self._random, self._random.choice(self._kinds)
        last = max((entry.end for entry in entries if entry.end <= since), default=since)
        edges = {
            at + past for each in self._times for at in each.openings(since, since + DAY) for past in (0, each.length)
        }
        starts = {since, -(-since // DAY) * DAY, *(last + rest for rest in self._rests), *edges}
        starts = {start for start in starts if since <= start < until and (greedy or chance.random() < 0.8)}
        ends = {until}
        if until < self._closes:
            ends.update(until - rest for rest in self._rests)

        def entry(start: int, end: int) -> Entry:
            is_worked_on_call = kind is Kind.ON_CALL and self._stream is Stream.WORK
            return Entry(start, end, kind, end - start if is_worked_on_call else 0)

        def fits(start: int, end: int) -> bool:
            if not start < end <= until or (self._times and self._worth_of(entry(start, end)) < end - start):
                return False  # a minute that does not count only uses up what the rules allow
            return self._allows(sorted([*entries, entry(start, end)]))

        for start in sorted(starts):
            named = sorted(end for end in {*ends, *(start + each for each in self._lengths)} if start < end <= until)
            shortest = next((end for end in (start + 1, *named[:3]) if fits(start, end)), None)
            if shortest is not None:
                named = [end for end in named if end > shortest]
                if not greedy:
                    named = named[: chance.randint(1, len(named) or 1)]
                end, too_late = _last_that(partial(fits, start), shortest, named)
                if greedy and too_late and fits(start, end + 1):
                    end, _ = _last_that(partial(fits, start), end + 1, range(end + 2, too_late))
                return entry(start, end)
        return None

    def _value(self, entries: list[Entry]) -> int:
        if self._times:
            return sum(map(self._worth_of, entries))
        counted = {Stream.SHIFT: (Kind.SHIFT,), Stream.ON_CALL: (Kind.ON_CALL,)}.get(self._stream, self._kinds)
        return sum(entry.end - entry.start for entry in entries if entry.kind in counted)

    def _worth_of(self, entry: Entry) -> int:
        """Return what an entry adds to the goal's sum, on its own."""
        if (entry, self._opens) not in self._worth:
            body = self._goal.body
            table = Evaluator(Rota(PERSON, self._start, self._end, (entry,))).table(self._goal)
            assert isinstance(body, tree.Compare)
            slack = table.values(body.slack)[bisect_right(table.starts, self._opens) - 1]
            self._worth[entry, self._opens] = int(body.slack.constant) - slack
        return self._worth[entry, self._opens]

    def _rota(self, entries: list[Entry]) -> Rota:
        return Rota(PERSON, self._start, self._end, tuple(entries), self._repeats)

    def _allows(self, entries: list[Entry]) -> bool:
        self._tick()
        self._effort -= 20 + len(entries)
        if any(one.end == other.start and one.kind is other.kind is Kind.SHIFT for one, other in pairwise(entries)):
            return False
        with suppress(InputError):  # a cycle that is too long to lay out for some block
            evaluator = Evaluator(self._rota(entries))
            broken = next((clause for clause in self._clauses if not evaluator.meets([clause])), None)
            if broken:  # it is the likeliest to be broken next time, too
                self._clauses.insert(0, self._clauses.pop(self._clauses.index(broken)))
            return not broken
        return False


def _last_that(holds: Callable[[int], bool], known: int, further: Sequence[int]) -> tuple[int, int | None]:
    """Return the last value that holds, by binary search of `further`, and the next value if there is one."""
    count = bisect_left(further, True, key=lambda value: not holds(value))
    last = further[count - 1] if count else known
    following = further[count] if count < len(further) else None
    return last, following
