"""Makes a witness look like a real rota, by small changes that the evaluator agrees keep it a witness."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

from rotaproof.errors import InputError
from rotaproof.results.scope import Among
from rotaproof.rota import Entry, Kind, Rota, ShiftType
from rotaproof.rota.times import DAY, HOUR, SATURDAY, WEEK
from rotaproof.search.witnesses import natural

_BUDGET = 30_000  # entries put to the evaluator: a count, not a time, so that every run gives the same rota
_LEAST_SIZE = 20  # what a small rota costs the evaluator, in entries
_LONG = 9 * WEEK
_LEAST_PERIOD = 2 * WEEK
_SMALL_HOURS = 6 * HOUR


def tidy(rota: Rota, is_witness: Callable[[Rota], bool], among: Among) -> Rota:
    """Return a more natural rota that still passes `is_witness`, by dropping, retiming and sliding its shifts."""
    return _Tidier(rota, is_witness, among).run()


class _Tidier:
    def __init__(self, rota: Rota, is_witness: Callable[[Rota], bool], among: Among) -> None:
        self.rota, self.is_witness, self.among, self.menu = rota, is_witness, among, among.shifts
        self.oddness = natural.oddness(rota.entries)
        self.budget = _BUDGET
        self.refused: set[Rota] = set()
        # A long witness is a pattern, which changes to single shifts would only blur.
        self.is_long = bool(rota.entries) and rota.entries[-1].start - rota.entries[0].start > _LONG
        self.groupings: list[Callable[[Entry], Hashable]] = [
            natural.type_of,
            (lambda entry: entry.start % WEEK) if self.is_long else (lambda entry: entry),
        ]

    def run(self) -> Rota:
        before = None
        while before != self.rota and self.budget > 0:
            before = self.rota
            for grouping in (lambda entry: entry.start // WEEK, self.groupings[-1]):
                self._improve(grouping, self._dropped)
            for grouping in self.groupings:
                self._improve(grouping, self._retimed)
            self._improve(lambda entry: entry.kind is Kind.LEAVE, self._slid)
        self.budget = _BUDGET
        if self.is_long:
            self._free_weekends()
        self._shorten_period()
        return self.rota

    def _improve(
        self, grouping: Callable[[Entry], Hashable], changes: Callable[[list[Entry]], Iterable[list[Entry]]]
    ) -> None:
        """Sort the entries into groups, and for each group make the most natural of its `changes` that is accepted."""
        groups = defaultdict(list)
        for entry in self.rota.entries:
            groups[grouping(entry)].append(entry)
        for group in reversed(groups.values()):
            gone = set(group)
            others = [entry for entry in self.rota.entries if entry not in gone]
            candidates = (others + new for new in changes(group))
            options = [(natural.oddness(entries), entries) for entries in candidates]
            for oddness, entries in sorted(options):
                if oddness >= self.oddness:
                    break
                if self._accept(partial(replace, self.rota, entries=tuple(entries))):
                    self.oddness = oddness
                    break

    def _accept(self, make: Callable[[], Rota]) -> bool:
        """Make a rota and keep it, if it is valid and still a witness. Return whether it was kept."""
        if self.budget <= 0:
            return False
        try:
            rota = make()
        except InputError:  # duty during leave, or the like
            return False
        if self.menu and not self._has_one_from_the_menu_a_day(rota):
            return False
        if rota in self.refused or (self.rota.duty and not rota.duty) or not _is_plain(rota, touching=bool(self.menu)):
            return False
        self.budget -= max(_LEAST_SIZE, len(rota.entries))
        if not self.is_witness(rota):
            self.refused.add(rota)
            return False
        self.rota = rota
        return True

    def _has_one_from_the_menu_a_day(self, rota: Rota) -> bool:
        listed = [entry for entry in rota.duty if entry.kind is Kind.SHIFT or self.among.only_listed_duty]
        return len({entry.start // DAY for entry in listed}) == len(listed)

    @staticmethod
    def _dropped(_: list[Entry]) -> list[list[Entry]]:
        return [[]]

    def _slid(self, group: list[Entry]) -> Iterator[list[Entry]]:
        """Yield all of the duty moved some hours earlier or later."""
        if not self.menu and group[0].kind is not Kind.LEAVE:
            steps = [*range(-12 * HOUR, 24 * HOUR, HOUR), -(group[0].start % HOUR)]
            yield from ([entry.moved(minutes) for entry in group] for minutes in steps)

    def _retimed(self, group: list[Entry]) -> Iterator[list[Entry]]:
        if any(entry.kind is Kind.LEAVE for entry in group):
            if all(entry.kind is Kind.LEAVE for entry in group):
                yield from ([usual.on(entry.start // DAY) for entry in group] for usual in natural.USUAL_LEAVE)
            return
        for shift in self._allowed_in_place_of(group[0]):
            yield [shift.on(entry.start // DAY) for entry in group]
            if group[0].start % DAY < _SMALL_HOURS < shift.start + shift.length - DAY:  # the night that it is part of
                yield [shift.on(entry.start // DAY - 1) for entry in group]

    def _allowed_in_place_of(self, entry: Entry) -> Iterable[ShiftType]:
        if self.among.only_listed_duty:
            return self.menu
        alternatives = dict.fromkeys(self._alternatives(entry))
        if self.among.on_call_beside_shifts:
            return [*self.menu, *(each for each in alternatives if each.kind is Kind.ON_CALL)]
        return alternatives

    def _alternatives(self, entry: Entry) -> Iterator[ShiftType]:
        yield from natural.USUAL_SHIFTS
        if entry.kind is Kind.ON_CALL:
            yield from natural.USUAL_ON_CALL
        yield from (natural.type_of(each) for each in self.rota.duty)
        own = natural.type_of(entry)
        end = own.start + own.length
        yield from (own._replace(start=start) for start in natural.USUAL_STARTS)
        nearby = (own.start - HOUR, own.start + HOUR, end - natural.SHORTEST, end - natural.LONGEST)
        starts = [own.start, *_rounded(own.start), *nearby]
        for start in (start for start in starts if 0 <= start < DAY):
            ends = (
                end,
                *_rounded(end),
                end - HOUR,
                end + HOUR,
                start + own.length,
                start + natural.SHORTEST,
                start + natural.LONGEST,
            )
            for length in (each - start for each in ends if each > start):
                works = dict.fromkeys((own.work, *_rounded(own.work)))
                yield from (own._replace(start=start, length=length, work=min(work, length)) for work in works)

    def _free_weekends(self) -> None:
        """Move weekend shifts to weekdays. Working every weekend may need months of empty weeks to make up for it."""
        for weekend_day, weekday in product((SATURDAY + 1, SATURDAY), range(SATURDAY)):
            back = (weekday - weekend_day) * DAY
            entries = tuple(e.moved(back) if e.start // DAY % 7 == weekend_day else e for e in self.rota.entries)
            if entries != self.rota.entries and natural.oddness(entries) <= self.oddness:
                self._accept(partial(replace, self.rota, entries=entries))

    def _shorten_period(self) -> None:
        """Remove empty weeks from the start of the rota, and then from its end."""
        while (rota := self.rota).entries and not rota.repeats and rota.entries[0].start >= rota.start + WEEK:
            earlier = tuple(entry.moved(-WEEK) for entry in rota.entries)
            if not self._accept(partial(replace, rota, entries=earlier)):
                break
        rota = self.rota
        least = max(_LEAST_PERIOD, *(entry.start + 1 - rota.start for entry in rota.entries), 0)
        for weeks in range(-(-least // WEEK), rota.length // WEEK):
            if self._accept(partial(replace, rota, end=rota.start + weeks * WEEK)):
                break


def _rounded(minutes: int) -> list[int]:
    return [each for step in (HOUR, 30) for each in (minutes // step * step, -(-minutes // step) * step)]


def _is_plain(rota: Rota, *, touching: bool) -> bool:
    """Check that every entry starts in the period, that no duties overlap, and that shifts touch only if allowed."""
    duty = [*rota.duty, *(entry.moved(rota.length) for entry in rota.duty[:1] if rota.repeats)]
    if not all(rota.start <= entry.start < rota.end for entry in rota.entries):
        return False
    for first, second in pairwise(duty):
        if first.end > second.start:
            return False
        if first.end == second.start and not touching and first.kind is second.kind is Kind.SHIFT:
            return False
    return True
