"""Rotas for tests: small builders, in which day 0 is a Monday, and seeded generators."""

from dataclasses import dataclass, fields, replace
from datetime import date

from rotaproof.errors import InputError
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import DAY, HOUR, WEEK, parse_duration, to_minute

MONDAY = to_minute(date(2026, 2, 2))
LONDON = "Europe/London"
CLOCKS_GO_FORWARD, CLOCKS_GO_BACK = 55, 265  # the days of 29 March and 25 October 2026


def minutes(length):
    """Of '13h01' or the like; a number is minutes already."""
    return parse_duration(length) if isinstance(length, str) else length


def at(day, clock="00:00"):
    """Return the time in minutes for a day's number and a time on the clock."""
    hour, minute = clock.split(":")
    return MONDAY + day * DAY + int(hour) * HOUR + int(minute)


def shift(day, clock, length):
    """Return a shift that starts on a day at a time on the clock."""
    return Entry(at(day, clock), at(day, clock) + minutes(length))


def shifts(days, clock, length):
    """Return the same shift on each of the days."""
    return [shift(day, clock, length) for day in days]


def on_call(day, clock, length, work=0):
    """Return an on-call period, with any work that is expected in it."""
    return shift(day, clock, length)._replace(kind=Kind.ON_CALL, work=minutes(work))


def leave(day, length="1d", clock="00:00"):
    """Return a spell of leave, which is one whole day unless more is said."""
    return shift(day, clock, length)._replace(kind=Kind.LEAVE)


def weekdays(weeks):
    """The numbers of Monday to Friday in the first so many weeks."""
    return [day for day in range(7 * weeks) if day % 7 < 5]


def rota(*entries, days=28, first_day=0, repeats=False, timezone=None, person="A"):
    """From entries, and lists of them."""
    flat = [each for entry in entries for each in ([entry] if isinstance(entry, Entry) else entry)]
    return Rota(person, at(first_day), at(first_day + days), tuple(flat), repeats, timezone)


def opened_later(cycle, days):
    """The same endless rota, written from a later day, so that its join lies elsewhere."""
    start = cycle.start + days * DAY
    entries = (
        entry.moved((start - entry.start + cycle.length - 1) // cycle.length * cycle.length) for entry in cycle.entries
    )
    return replace(cycle, start=start, end=start + cycle.length, entries=tuple(entries))


@dataclass(frozen=True)
class Features:
    """What a random rota may have. Each feature that is on turns up in some rotas, not in all."""

    days: tuple[int, int] = (7, 35)  # the least and the most in the period
    grid: int = 1  # every time is a multiple of this many minutes, which divides an hour
    several_a_day: bool = False  # otherwise at most one shift, and one on-call period, starts each day
    touching: bool = False
    overlapping: bool = False
    on_call: bool = False
    on_call_overlaps: bool = False  # with shifts, or with other on-call periods
    leave: bool = False
    part_day_leave: bool = False
    overhang: bool = False
    context: bool = False
    any_weekday: bool = False  # also lets a period that does not repeat be other than whole weeks
    mid_day_start: bool = False
    cycles: bool = False
    always_cycles: bool = False
    odd_cycles: bool = False  # not of whole weeks
    endless_runs: bool = False  # cycles with duty on every day
    clock_changes: bool = False

    def but(self, **changes):
        """Return the same features with some changed."""
        return replace(self, **changes)


SHIFTS_ONLY = Features()
SWITCHES = tuple(each.name for each in fields(Features) if each.default is False and each.name != "always_cycles")
EVERYTHING = Features(**dict.fromkeys(SWITCHES, True))

_PATTERNS = [
    ("09:00", "8h"),
    ("08:00", "9h"),
    ("08:00", "10h"),
    ("08:00", "13h"),
    ("09:00", "12h30"),
    ("13:00", "10h30"),
]
_PATTERNS += [("14:00", "8h"), ("16:00", "8h"), ("20:00", "12h30"), ("21:00", "12h"), ("22:00", "10h"), ("00:00", "8h")]
_STARTS = [0, 0, 2, 3, 3, 6, 8, 8, 9, 10, 12, 13, 16, 16, 20, 21, 22, 23]
_LENGTHS = [1, 3, 3, 4, 8, 8, 8, 10, 10, 12, 13, 13, 14, 16, 24, 28, 32]
_RESTS = [1, 8, 8, 11, 11, 11, 12, 14, 24, 35, 46, 48, 48, 59, 62, 110]


def believable_rota(rng, features=SHIFTS_ONLY):
    """Runs of ordinary shifts, with days off between them."""
    return _Draft(rng, features).filled(_believable_duty)


def awkward_rota(rng, features=EVERYTHING):
    """Starts, lengths and rests at the limits of the built-in rules, or one step of the grid to either side."""
    return _Draft(rng, features).filled(_awkward_duty)


def random_rota(rng, features=EVERYTHING):
    """Return a random rota, which is twice as likely to be awkward as to be believable."""
    return rng.choice((believable_rota, awkward_rota, awkward_rota))(rng, features)


def _believable_duty(draft):
    rng = draft.rng
    day, longest_run = draft.first // DAY + rng.randint(0, 2), rng.choice((3, 4, 5, 7, 9, 15))
    while day * DAY < draft.last:
        clock, length = rng.choice(_PATTERNS)
        for _ in range(rng.randint(1, longest_run)):
            start = day * DAY + at(0, clock) % DAY
            draft.add(start, minutes(length))
            if draft.uses("on_call", 0.2):
                draft.add_on_call(start + minutes(length), rng.choice((12, 16, 24)) * HOUR)
            day += 1
        day += rng.choice((0, 1, 2, 2, 2, 3, 5))


def _awkward_duty(draft):
    rng = draft.rng
    start, sparse = draft.first + draft.near(rng.choice(_STARTS)), rng.choice((0.1, 0.3, 0.6))
    while start < draft.last:
        length = draft.near(rng.choice(_LENGTHS)) if rng.random() < 0.85 else rng.randint(1, 15 * HOUR)
        for _ in range(rng.choice((1, 1, 1, 2, 3, 4, 5, 7))):
            (draft.add_on_call if draft.uses("on_call", 0.2) else draft.add)(start, length)
            start += DAY
        end = start - DAY + length
        if draft.uses("touching", 0.15):
            start = end
        elif draft.uses("overlapping", 0.1) or draft.uses("on_call_overlaps", 0.1):
            start = end - rng.randint(1, length)
        elif rng.random() < sparse:
            start = end + draft.near(rng.choice(_RESTS))
        else:
            start = end + (draft.near(rng.choice(_STARTS)) - end) % DAY


class _Draft:
    """A period, and the entries so far. An entry that would need a feature that is off is left out."""

    def __init__(self, rng, features):
        self.rng, self.features, self.entries = rng, features, []
        self.chosen = {name for name in SWITCHES if getattr(features, name) and rng.random() < 0.5}
        self.repeats = features.always_cycles or self.uses("cycles", 0.7)
        days = rng.randint(*features.days)
        if not self.uses("odd_cycles" if self.repeats else "any_weekday"):
            days = rng.choice(
                [each for each in range(features.days[0], features.days[1] + 1) if each % 7 == 0] or [days]
            )
        self.timezone = LONDON if self.uses("clock_changes", 0.6) else None
        change = rng.choice((CLOCKS_GO_FORWARD, CLOCKS_GO_BACK))
        self.start = at((change - rng.randrange(days)) // 7 * 7) if self.timezone else MONDAY
        self.start += rng.randrange(7) * DAY if self.uses("any_weekday") else 0
        self.start += self.on_grid(self.near(rng.choice(_STARTS)) % DAY) if self.uses("mid_day_start") else 0
        self.end = self.start + days * DAY
        context = self.uses("context") and not self.repeats
        self.first = self.start - context * rng.randint(0, 9) * DAY
        self.last = self.end + context * rng.randint(0, 9) * DAY

    def uses(self, feature, chance=1):
        return feature in self.chosen and self.rng.random() < chance

    def on_grid(self, time):
        return time - time % self.features.grid

    def near(self, hours):
        return max(1, hours * HOUR + self.rng.choice((-1, 0, 0, 0, 1)) * self.features.grid) if hours else 0

    def add_on_call(self, start, length):
        self.add(start, length, Kind.ON_CALL, self.rng.choice((0, 2 * HOUR, length // 2, length)))

    def add(self, start, length, kind=Kind.SHIFT, work=0):
        start, length = self.on_grid(start), max(self.on_grid(length), self.features.grid)
        entry = Entry(start, start + length, kind, min(self.on_grid(work), length))
        overhangs = start < self.end < entry.end and not (self.repeats or self.uses("overhang"))
        if overhangs or not self.first <= start < self.last or length >= self.end - self.start:
            return
        turns = [entry.moved(turn * (self.end - self.start)) for turn in ((-1, 0, 1) if self.repeats else (0,))]
        if not any(self.clash(each, other) for each in turns for other in self.entries):
            self.entries.append(entry)

    def clash(self, one, other):
        kinds = {one.kind, other.kind}
        overlap = min(one.end, other.end) - max(one.start, other.start)
        if Kind.LEAVE in kinds:
            return overlap > 0 and len(kinds) > 1
        if len(kinds) == 1 and one.start // DAY == other.start // DAY and not self.uses("several_a_day"):
            return True
        if overlap > 0:
            return not self.uses("on_call_overlaps" if Kind.ON_CALL in kinds else "overlapping")
        return overlap == 0 and kinds == {Kind.SHIFT} and not self.uses("touching")

    def filled(self, add_duty):
        rng = self.rng
        endless = self.repeats and self.uses("endless_runs", 0.4)
        for _ in range(rng.randint(1, 3) if self.uses("leave") and not endless else 0):
            self.add(
                rng.randrange(self.first, self.last) // DAY * DAY, rng.choice((1, 1, 2, 5, 7, 9)) * DAY, Kind.LEAVE
            )
        for _ in range(rng.randint(1, 3) if self.uses("part_day_leave") else 0):
            self.add(rng.randrange(self.first, self.last), self.near(rng.choice((4, 8, 24, 30))), Kind.LEAVE)
        if endless:
            clock, length = rng.choice(_PATTERNS)
            for day in range(self.start // DAY, self.end // DAY + 1):
                self.add(day * DAY + at(0, clock) % DAY, minutes(length))
        add_duty(self)
        while True:
            try:
                return Rota("A", self.start, self.end, tuple(self.entries), self.repeats, self.timezone)
            except InputError:  # a short cycle can be all duty
                self.entries.pop()


def working_rota(weeks, *, with_leave=False, person="A"):
    """An eight-week pattern of days, long days and nights that meets England's contract, rolled for so many weeks."""
    pattern = ["DDDDD--", "LLDD-LL", "--DDD--", "NNNN---", "DDLL---", "DD--NNN", "--DDD--", "DDDDD--"]
    times = {"D": ("09:00", "8h"), "L": ("08:30", "12h30"), "N": ("20:30", "12h30")}
    entries = []
    for week in range(weeks):
        if with_leave and week % 8 == 7:
            entries.append(leave(7 * week, WEEK))
            continue
        codes = enumerate(pattern[week % 8], 7 * week)
        entries += [shift(day, *times[code]) for day, code in codes if code in times]
    return rota(entries, days=7 * weeks, person=person)
