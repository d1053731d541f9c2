"""For every built-in rule and reading, rotas on each side of its limit, also across the join of a repeating rota.

Each case is a function of `over`: 0 gives entries at the limit, and 1 takes them a minute or a shift past it.
"""

from typing import NamedTuple

from rotaproof.rota import Entry, Rota
from rotaproof.rota.times import HOUR
from tests.support.rotas import leave, on_call, opened_later, rota, shift, shifts


class Boundary(NamedTuple):
    """A rota at the limit of one rule or just past it, and whether it meets that rule."""

    spec: str  # names one rule, with `only=`
    rota: Rota
    meets: bool

    @property
    def id(self):
        """The name of this case in a test report."""
        return f"{self.spec}-{'cycle' if self.rota.repeats else 'period'}-{'meets' if self.meets else 'breaks'}"


def edge(spec, entries, *, join=2, days=28, turns=1):
    """Four rotas: `turns` of the pattern as a period, and a cycle whose join is the midnight that opens day `join`."""
    for over in (0, 1):
        cycle = rota(*entries(over), days=days, repeats=True)
        yield Boundary(spec, rota(cycle.turns(0, turns - 1), days=days * turns), not over)
        yield Boundary(spec, opened_later(cycle, join), not over)


def daily(days, but=()):
    """Return a day shift on each of the first so many days, except those in `but`."""
    return shifts([day for day in range(days) if day not in but], "08:00", "8h")


def four_nights(total):
    """Minutes of duty in all, in a week; with `join=4` the last night overhangs."""
    return lambda over: [shifts(range(3), "20:00", total // 4), shift(3, "20:00", total - total // 4 * 3 + over)]


def touching_shifts(hours):
    """Return a case with two shifts that touch, and together last so many hours or a minute more."""
    return lambda over: [shift(1, "20:00", "4h"), shift(2, "00:00", (hours - 4) * HOUR + over)]


def rest_after(before, hours):
    """Return a case with a rest of so many hours after some entries, or a minute less."""
    start = before[-1].end + hours * HOUR
    return lambda over: [before, Entry(start - over, start + 4 * HOUR)]


def in_a_row(count, clock, length):
    """Return a case with the same shift on so many days in a row, or on one more."""
    return lambda over: shifts(range(count + over), clock, length)


def days_touched(count):
    """Return a case whose last shift ends at midnight, or touches one more day by a minute."""
    return lambda over: [shifts(range(count - 1), "16:00", "8h"), shift(count - 1, "16:00", 8 * HOUR + over)]


def earlier(entries, by):
    """Move the entries earlier by so many minutes."""
    return [entry.moved(-by) for entry in entries]


_AFTERNOON = [shift(1, "12:00", "8h")]
_NIGHT = [shift(0, "20:00", "12h")]


def new_deal(name, *, average=56, longest=14, time_off=8, cycle=28, prefix=""):
    """Yield the cases for the New Deal's rules, in a set that has these limits."""
    spec = f"{name}:only={prefix}average,{prefix}average="
    yield from edge(spec + "formal", four_nights(average * HOUR), days=7, join=4)
    yield from edge(spec + "formal", lambda over: [*four_nights(average * 45)(over), leave(5, "42h")], days=7, join=4)
    yield from edge(spec + "riddell", four_nights((average * 7 + 40) * HOUR // 8), days=7, join=4)
    yield from edge(f"{name}:only=shift-length", touching_shifts(longest))
    yield from edge(f"{name}:only=time-off", rest_after(_AFTERNOON, time_off))
    yield from edge(f"{name}:only=time-off", lambda over: [*rest_after(_AFTERNOON, time_off + 24)(over), leave(2)])

    spec = f"{name}:only=consecutive-days,consecutive-days="
    yield from edge(spec + "formal", lambda over: [daily(13), shift(13, "00:00", 8 * HOUR + over)])
    yield from edge(spec + "formal", lambda over: [daily(16, but=(7, 8)), shift(7, "00:00", 8 * HOUR + over)], join=8)
    yield from edge(spec + "formal", lambda over: [daily(14, but=[3]), leave(3), shift(14, "00:00", 8 * HOUR + over)])
    yield from edge(spec + "customary", in_a_row(13, "08:00", "8h"))
    yield from edge(spec + "customary-24", lambda over: [daily(13), shift(14, "00:01", "8h").moved(-over)])
    yield from edge(spec + "days-touched", days_touched(13))

    def two_rests(longer, shorter):
        """Of 62h and 48h, less so many minutes."""
        return [daily(cycle, but=(4, 5, 6, 11, 12)), shift(4, "08:00", 600 + longer), shift(11, "00:00", 480 + shorter)]

    def one_rest(over):
        return [daily(cycle, but=range(4, 9)), shift(4, "08:00", 10 * HOUR + over)]

    spec, layout = f"{name}:only=breaks,breaks=", {"days": cycle, "turns": 2, "join": 6}
    yield from edge(spec + "formal", one_rest, **layout)
    for reading in ("formal", "separate"):
        yield from edge(spec + reading, lambda over: two_rests(over, 0), **layout)
        yield from edge(spec + reading, lambda over: two_rests(0, over), **layout)


def new_deal_patterns():
    """Yield the cases for the New Deal's partial shifts and on-call rotas."""
    yield from new_deal("new-deal-partial", average=64, longest=16)
    yield from new_deal("new-deal-on-call", average=72, longest=32, time_off=12, cycle=21)
    for name in ("new-deal-partial", "new-deal-on-call"):
        yield from edge(
            f"{name}:only=average-work",
            lambda over: [shifts(range(3), "08:00", "14h"), on_call(3, "09:00", "24h", 14 * HOUR + over)],
            days=7,
            join=4,
        )
    spec = "new-deal-on-call:only=shift-length,weekend-duty="
    yield from edge(spec + "a-day", lambda over: [on_call(5, "00:00", 56 * HOUR + over)], join=6)
    yield from edge(spec + "a-day", lambda over: [on_call(4, "08:00", "40h").moved(-over)], join=5)
    yield from edge(spec + "any-part", lambda over: [on_call(3, "15:01", "33h").moved(-over)], join=4)


def england(name, *, long, run, nights_before_rest):
    """Yield the cases for a version of England's contract that has these limits."""
    spec = f"{name}:only=average,average="
    yield from edge(spec + "as-rostered", four_nights(48 * HOUR), days=7, join=4)
    yield from edge(
        spec + "as-rostered", lambda over: [*four_nights(2304)(over), leave(5)], days=7, join=4
    )  # 4/5 of 48h
    yield from edge(spec + "prospective-cover", four_nights(2815), days=7, join=4)  # 2440h in 52 weeks
    yield from edge(spec + "study-leave-cover", four_nights(2760), days=7, join=4)  # 2392h in 52 weeks
    yield from edge(
        spec + "leave-weeks-out",
        lambda over: [*four_nights(48 * HOUR)(over), leave(9), shift(8, "08:00", "13h")],
        days=14,
    )

    spec, five = f"{name}:only=peak-week,peak-week=", shifts(range(5), "08:00", "12h")
    yield from edge(
        spec + "rolling", lambda over: [five, shift(5, "08:00", "12h"), shift(7, "08:00", "8h").moved(-over)]
    )
    yield from edge(spec + "calendar", lambda over: [five, shift(6, "08:00", 12 * HOUR + over)])
    yield from edge(f"{name}:only=shift-length", touching_shifts(13))
    yield from edge(f"{name}:only=rest", rest_after(_AFTERNOON, 11))

    spec = f"{name}:only=long-shifts,"
    yield from edge(spec + "long-shift=over-10h", in_a_row(long, "08:00", "10h01"))
    yield from edge(spec + "long-shift=over-10h", rest_after(shifts(range(long), "08:00", "12h"), 48), join=long)
    yield from edge(spec + "long-shift=over-10h", lambda over: shifts(range(long + 1), "08:00", 600 + over))
    yield from edge(spec + "long-shift=from-10h", lambda over: shifts(range(long + 1), "08:00", 599 + over))
    yield from edge(spec + "long-night=counts", in_a_row(long, "20:00", "12h"))
    yield from edge(
        spec + "long-night=does-not-count", lambda over: earlier(shifts(range(long + 1), "14:00", "12h"), over)
    )

    spec = f"{name}:only=long-evenings,long-evening="
    yield from edge(spec + "from-afternoon", in_a_row(4, "13:00", "10h30"))
    yield from edge(spec + "from-afternoon", rest_after(shifts(range(4), "13:00", "10h30"), 48), join=4)
    yield from edge(spec + "from-afternoon", lambda over: earlier(shifts(range(5), "16:00", "10h30"), over))
    yield from edge(spec + "any-start", lambda over: shifts(range(5), "12:00", 11 * HOUR + over))
    yield from edge(spec + "any-start", in_a_row(4, "16:00", "10h30"))

    yield from nights(f"{name}:only=nights", 4)
    spec = f"{name}:only=rest-after-nights"
    yield from edge(
        spec, rest_after(shifts(range(nights_before_rest), "20:00", "12h"), 46), join=nights_before_rest + 1
    )

    spec = f"{name}:only=consecutive-shifts,consecutive-shifts="
    yield from edge(spec + "start-days", in_a_row(run, "08:00", "8h"))
    yield from edge(spec + "start-days", lambda over: [daily(run), [on_call(run, "09:00", "12h")] * over])
    yield from edge(spec + "start-days", lambda over: [daily(run), on_call(2, "16:00", "8h").moved(over)])
    yield from edge(spec + "days-touched", days_touched(run))
    yield from edge(spec + "quiet-weekend", lambda over: [daily(12 + over, but=(5, 6)), quiet_weekend(0)])
    yield from edge(spec + "quiet-weekend", lambda over: [daily(12, but=(5, 6)), quiet_weekend(over)])
    yield from edge(spec + "quiet-weekend", rest_after([*quiet_weekend(0), *daily(12, but=(5, 6))], 48))
    no_rest = spec + "quiet-weekend-no-rest"
    yield from edge(no_rest, lambda over: [daily(12 + over, but=(5, 6)), quiet_weekend(0), shift(13, "08:00", "8h")])
    for reading in ("start-days", "days-touched", "quiet-weekend-no-rest"):
        yield from edge(spec + reading, rest_after(daily(run), 48), join=run)

    spec = f"{name}:only=weekends,weekends="
    yield from edge(spec + "average", lambda over: [shifts((5, 13), "08:00", "8h"), friday_late(2, over)], join=6)
    yield from edge(spec + "no-two-running", lambda over: [shift(5, "08:00", "8h"), friday_late(1, over)], join=7)

    spec, evening = f"{name}:only=", on_call(1, "17:00", "15h")
    yield from edge(spec + "on-call-length", lambda over: [on_call(1, "09:00", 24 * HOUR + over)])
    yield from edge(spec + "on-call-length,on-call-length=handover", lambda over: [on_call(1, "09:00", 1500 + over)])
    morning = on_call(1, "01:00", "8h")
    yield from edge(spec + "on-call-length", lambda over: [morning, on_call(1, "09:00", 16 * HOUR + over)])
    yield from edge(
        spec + "on-call-length,on-call-period=each-row", lambda over: [morning, on_call(1, "09:00", 24 * HOUR + over)]
    )
    yield from edge(spec + "on-call-consecutive", lambda over: [evening, on_call(3, "00:00", "8h").moved(-over)])
    weekend = [on_call(5, "09:00", "24h"), on_call(6, "09:00", "24h")]
    yield from edge(spec + "on-call-consecutive", lambda over: [weekend, [on_call(7, "09:00", "8h")] * over], join=7)
    three = [on_call(day, "17:00", "15h") for day in (0, 2, 4)]
    yield from edge(spec + "on-call-frequency", lambda over: [three, on_call(7, "00:00", "8h").moved(-over)])
    halves = [on_call(day, clock, "12h") for day in (5, 6) for clock in ("09:00", "21:00")]
    yield from edge(spec + "on-call-frequency", lambda over: [halves[:3], halves[3].moved(over), evening], join=6)
    after = spec + "day-after-on-call"
    yield from edge(after, lambda over: [evening, shift(2, "08:00", "5h"), shift(2, "22:00", 5 * HOUR + over)])
    yield from edge(after, lambda over: [on_call(1, "17:00", "15h", 7 * HOUR + over), shift(2, "09:00", "10h")])
    yield from edge(after, lambda over: [on_call(1, "20:00", 719 + over, "8h"), shift(2, "09:00", "10h")])
    busy = on_call(1, "17:00", "15h", "12h")
    yield from edge(after, lambda over: [busy, shift(2, "09:00", 5 * HOUR + over)])
    yield from edge(after + ",day-after-on-call=any-rest", lambda over: [busy, shift(2, "09:00", 10 * HOUR + over)])
    yield from edge(spec + "day-after-on-call", lambda over: [evening, shift(2, "09:00", 10 * HOUR + over)])
    yield from edge(spec + "day-after-on-call", lambda over: [evening, shift(2, "21:00", 10 * HOUR + over)])
    yield from edge(spec + "day-after-on-call", lambda over: [weekend, shifts((6, 7), "09:00", 600 + over)], join=7)


def quiet_weekend(over):
    """Return a weekend on call with as much work as a quiet one can have, or a minute more."""
    return [on_call(5, "09:00", "24h", "3h"), on_call(6, "09:00", "23h", 3 * HOUR + over)]


def part_time():
    """Yield the cases for England's limits on a doctor who is part time."""
    spec = "england:fraction=80%,only="
    yield from edge(spec + "average", four_nights(40 * HOUR), days=7, join=4)
    yield from edge(spec + "pro-rata", four_nights(2304), days=7, join=4)
    yield from edge(spec + "pro-rata", lambda over: [shifts((5, 19), "08:00", "8h"), friday_late(3, over)], days=35)
    three_days = [shifts(range(2), "08:00", "12h"), leave(7, "5d")]
    yield from edge(
        "england:days-a-week=4,only=average", lambda over: [*three_days, shift(3, "08:00", 24 * HOUR + over)], days=14
    )


def friday_late(week, over):
    """Return a shift that ends at midnight on a Friday, or a minute into the weekend."""
    return shift(7 * week + 4, "16:00", 8 * HOUR + over)


def nights(spec, most):
    """Yield the cases for a limit on nights in a row."""
    yield from edge(spec, in_a_row(most, "20:00", "12h"))
    yield from edge(spec, lambda over: shifts(range(most + 1), "18:00", 479 + over))  # to 01:59, or to 02:00


def wtr(name, prefix=""):
    """Yield the cases for the Working Time Regulations, in a set that has them."""
    spec = f"{name}:only={prefix}average,{prefix}average="
    for reading, first in (("rolling", 7), ("fixed", 0)):
        yield from edge(spec + reading, four_nights(48 * HOUR), days=7, join=4)
        seven = shifts(range(first, first + 7), "08:00", "12h")
        yield from edge(
            f"{spec}{reading},reference-period=2w",
            lambda over, seven=seven, first=first: [seven, shift(first + 10, "08:00", 12 * HOUR + over)],
            join=14,
        )

    spec = f"{name}:only=daily-rest,daily-rest="
    yield from edge(spec + "from-start", lambda over: [shift(1, "18:00", "4h"), shift(2, "03:00", 4 * HOUR + over)])
    yield from edge(spec + "from-start", rest_after(_AFTERNOON, 11))
    day = shifts((1, 2), "09:00", "8h")
    for reading in ("from-start", "between-shifts"):
        yield from edge(spec + reading, lambda over: [day, on_call(1, "17:00", "16h", 5 * HOUR + over)])
    yield from edge(spec + "between-shifts", rest_after(_AFTERNOON, 11))
    yield from edge(spec + "between-shifts", touching_shifts(13))

    spec = f"{name}:only=weekly-rest,weekly-rest="
    yield from edge(spec + "week", lambda over: [daily(5), on_call(5, "09:00", "47h", 4 * HOUR + over)], days=7, join=0)
    yield from edge(spec + "week", rest_after(daily(5), 35), days=7, join=5)
    yield from edge(spec + "fortnight", rest_after(daily(5), 35), days=7, turns=2, join=5)
    yield from edge(
        spec + "fortnight",
        lambda over: [daily(14, but=(5, 6, 7)), shift(7, "03:00", "8h").moved(-over)],
        days=14,
        join=6,
    )
    yield from edge(spec + "nothing-added", rest_after(daily(6), 24), days=7, turns=2, join=5)
    yield from edge(
        spec + "nothing-added", lambda over: [daily(14, but=(5, 6)), shift(6, "16:00", "8h").moved(-over)], days=14
    )
    yield from edge(spec + "rolling", lambda over: [daily(6), shift(6, "00:00", 8 * HOUR + over)])
    yield from edge(spec + "rolling", rest_after(daily(6), 35), join=6)
    yield from edge(f"{name}:only=night-work", four_nights(48 * HOUR), days=7, join=4)
    yield from edge(
        f"{name}:only=night-work,night-work=leave-weeks-out",
        lambda over: [*four_nights(48 * HOUR)(over), leave(7, "7d")],
        days=14,
    )


def scotland():
    """Yield the cases for Scotland's rules."""
    yield from new_deal("scotland", prefix="new-deal/")
    yield from wtr("scotland", prefix="wtr/")
    yield from edge("scotland:only=days-in-a-row", in_a_row(7, "08:00", "8h"))
    yield from edge("scotland:only=long-shifts", in_a_row(4, "08:00", "12h"))
    yield from edge("scotland:only=long-shifts", lambda over: shifts(range(5), "08:00", 719 + over))
    for reading in ("three-hours", "to-2am"):
        yield from nights(f"scotland:only=nights,night-shift={reading}", 6)
        yield from edge(f"scotland:only=rest-after-nights,night-shift={reading}", rest_after(_NIGHT, 46))
    yield from edge(
        "scotland:only=nights,night-shift=to-2am", lambda over: earlier(shifts(range(7), "02:00", "8h"), over)
    )


def acgme():
    """Yield the cases for the ACGME's present limits."""
    nineteen = shifts(range(19), "06:00", "16h")
    for reading in ("block", "rolling"):
        spec = f"acgme:only=average,average={reading}"
        yield from edge(spec, lambda over: [nineteen, shift(19, "06:00", 16 * HOUR + over)])
        yield from edge(spec, lambda over: [nineteen[:14], shift(14, "06:00", 16 * HOUR + over), leave(20, "7d")])
    yield from edge("acgme:only=shift-length", touching_shifts(28))
    yield from edge("acgme:only=rest", rest_after(_AFTERNOON, 8))
    yield from edge("acgme:only=rest-after-call", rest_after([shift(0, "18:00", "24h")], 14))
    yield from edge(
        "acgme:only=rest-after-call", lambda over: [shift(0, "18:00", 1439 + over), shift(2, "06:00", "8h")]
    )
    spec = "acgme:only=day-off,day-off="
    yield from edge(
        spec + "any-24h", lambda over: [daily(28, but=(2, 9, 16, 23)), shift(23, "16:00", "4h").moved(-over)], join=7
    )
    yield from edge(
        spec + "calendar", lambda over: [daily(28, but=(2, 9, 16, 22, 23)), shift(22, "16:00", 480 + over)], join=7
    )
    yield from edge("acgme:only=call-frequency", lambda over: shifts(range(0, 18 + over, 2), "08:00", "24h"))
    yield from edge("acgme:only=call-frequency", lambda over: shifts(range(0, 20, 2), "16:00", 16 * HOUR + over))
    yield from edge(
        "acgme:only=call-frequency", lambda over: [shifts(range(0, 8 + over, 2), "08:00", "24h"), leave(14, "14d")]
    )
    for reading, away in (("left-out", 7), ("days-off", 1)):  # three days are owed, or four with the leave as one
        yield from edge(
            f"acgme:only=day-off,days-away={reading}",
            lambda over, away=away: [
                daily(28 - away, but=(2, 9, 16)),
                shift(16, "16:00", "4h").moved(-over),
                leave(28 - away, f"{away}d"),
            ],
        )
    yield from edge("acgme:only=average,rotation=padded", lambda over: [nineteen, shift(19, "06:00", 960 + over)])
    yield from edge("acgme:only=scheduled-work", touching_shifts(24))


def more_sets():
    """Yield the cases for the remaining built-in sets."""
    yield from edge("acgme-2003:only=shift-length", touching_shifts(30))
    yield from edge("acgme-2003:only=rest", rest_after(_AFTERNOON, 10))
    yield from edge("acgme-2011-intern:only=shift-length", touching_shifts(16))
    yield from edge("acgme-2011-intern:only=rest", rest_after(_AFTERNOON, 8))
    yield from edge("acgme-2011-intern:only=rest-aim", rest_after(_AFTERNOON, 10))
    for reading, most_work in (("nine-to-five", 8 * HOUR), ("as-for-pay", 10 * HOUR)):
        yield from edge(
            f"new-deal-on-call-bands:only=on-call-rest,normal-hours={reading}",
            lambda over, work=most_work: [shift(1, "09:00", "8h"), on_call(1, "17:00", "16h", work + over)],
        )
    yield from nights("acgme-2011-intern:only=nights", 6)
    yield from edge("acgme-emergency:only=shift-length", touching_shifts(12))
    yield from edge("acgme-emergency:only=rest", rest_after([shift(1, "12:00", "9h")], 9))
    for spec, hours in (
        ("acgme-emergency:only=peak-week,week=", 72),
        ("acgme-emergency:only=patient-hours,week=", 60),
        ("new-zealand:only=peak-week,peak-week=", 72),
        ("new-zealand:only=peak-fortnight,peak-fortnight=", 144),
    ):
        for reading, first in (("rolling", 4), ("fixed", 0)):
            full = shifts(range(first, first + hours // 12), "08:00", "12h")
            yield from edge(spec + reading, lambda over, f=full: [f[1:], f[0]._replace(end=f[0].end + over)], join=14)
    spec = "new-york:only=day-off,day-off="
    yield from edge(spec + "rolling", lambda over: [daily(6), shift(6, "00:00", 8 * HOUR + over)])
    yield from edge(spec + "fixed", rest_after(daily(6), 24), days=7, join=0)
    nineteen = shifts(range(19), "06:00", "16h")
    yield from edge("new-york:only=average", lambda over: [nineteen, shift(19, "06:00", 16 * HOUR + over)])
    yield from edge("new-york:only=shift-length", touching_shifts(24))
    yield from edge("new-york:only=shift-length,shift-length=handover", touching_shifts(27))
    spec = "new-zealand:only=shift-length,shift-length="
    yield from edge(spec + "rolling", lambda over: [shift(1, "14:00", "8h"), shift(2, "05:00", 8 * HOUR + over)])
    yield from edge(spec + "calendar", lambda over: [shift(1, "00:00", "8h"), shift(1, "15:00", 8 * HOUR + over)])
    spec = "new-zealand:only=consecutive-shifts,consecutive-shifts="
    yield from edge(spec + "start-days", in_a_row(12, "08:00", "8h"))
    yield from edge(spec + "start-days", rest_after(daily(12), 48), join=12)
    yield from edge(spec + "days-touched", days_touched(12))


BOUNDARIES = (
    *new_deal("new-deal"),
    *new_deal_patterns(),
    *england("england", long=4, run=7, nights_before_rest=1),
    *edge("england:only=nights", lambda over: earlier(shifts(range(5), "03:01", "8h"), over)),
    *edge("england:only=rest-after-nights", lambda over: [_NIGHT, shift(1, "18:00", 8 * HOUR - over)]),
    *edge("england:only=weekends-aim", lambda over: [shift(5, "08:00", "8h"), friday_late(1, over)], days=21, join=6),
    *england("england-2016", long=5, run=8, nights_before_rest=3),
    *edge(
        "england-2016:only=rest-after-nights",
        lambda over: [shifts(range(1 - over, 3), "20:00", "12h"), shift(4, "08:00", "8h")],
    ),
    *wtr("wtr"),
    *scotland(),
    *acgme(),
    *part_time(),
    *more_sets(),
)
