"""Todd's five schemas, transcribed with their quantifiers as they stand, against `new-deal`.

A set of times is the bits of an integer. The schemas are compared in a world of some forty minutes, where every
interval can be tried, and at the paper's own scale of hours.
"""

from functools import cache
from itertools import chain, combinations_with_replacement
from typing import NamedTuple

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rotaproof.language import load_rules, parse_rules
from rotaproof.language.parsing.loader import BUILT_IN
from rotaproof.queries.check import check
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.times import HOUR
from tests.support.rotas import MONDAY, rota, shift, shifts


class Constants(NamedTuple):
    week: int = 168
    max_av: int = 56
    max_sl: int = 14
    min_to: int = 8
    max_cd: int = 312
    max_cy: int = 672
    short_break: int = 48
    long_break: int = 62


def interval(first, last):
    return (1 << last + 1) - (1 << first)


def members(times):
    return [time for time in range(times.bit_length()) if times >> time & 1]


def size(times):
    return times.bit_count()


def inside(part, whole):
    return part & ~whole == 0


class Schemas:
    """The period opens `margin` after time 0, so that intervals can reach outside it at both ends."""

    def __init__(self, pattern, constants):
        self.c, margin = constants, constants.min_to
        self.period = interval(margin, margin + len(pattern) - 1)
        self.duty, self.leave = (
            sum(1 << time for time, mark in enumerate(pattern, margin) if mark == wanted) for wanted in "DL"
        )
        self.horizon = len(pattern) + 2 * margin
        self.avoiding_duty = list(self.intervals_within(~self.duty))

    def intervals_within(self, times):
        for first in range(self.horizon):
            for last in range(first, self.horizon):
                if not inside(interval(first, last), times):
                    break
                yield interval(first, last)

    def between_duties(self):
        return (interval(t0, t1) for t0, t1 in combinations_with_replacement(members(self.duty), 2))

    def breaks_of(self, length):
        return [k for k in self.avoiding_duty if size(k & ~self.leave) == length]

    def average_ok(self):
        return size(self.duty) * self.c.week <= size(self.period & ~self.leave) * self.c.max_av

    def shift_len_ok(self):
        return all(size(j) <= self.c.max_sl for j in self.intervals_within(self.duty))

    def time_off_ok(self):
        long_enough = [k for k in self.avoiding_duty if size(k & ~self.leave) >= self.c.min_to]
        return all(any(inside(j, k) for k in long_enough) for j in self.avoiding_duty)

    def con_days_ok(self):
        breaks = self.breaks_of(self.c.short_break)
        return all(
            any(inside(k, span) for k in breaks)
            for span in self.between_duties()
            if size(span & ~self.leave) > self.c.max_cd
        )

    def breaks_ok(self):
        longer, shorter = self.breaks_of(self.c.long_break), self.breaks_of(self.c.short_break)
        return all(
            any(inside(k1, span) and not k0 & k1 for k0 in longer if inside(k0, span) for k1 in shorter)
            for span in self.between_duties()
            if size(span & ~self.leave) >= self.c.max_cy
        )


SCHEMAS = {
    "average": Schemas.average_ok,
    "shift-length": Schemas.shift_len_ok,
    "time-off": Schemas.time_off_ok,
    "consecutive-days": Schemas.con_days_ok,
    "breaks": Schemas.breaks_ok,
}
TINY = Constants(week=168, max_av=56, max_sl=3, min_to=2, max_cd=11, max_cy=18, short_break=3, long_break=4)


@cache
def tiny_new_deal():
    text = (BUILT_IN / "new-deal.rules").read_text("utf-8")
    text = text.replace("48h", "3m").replace("62h", "4m").replace("110h", "7m")
    return parse_rules(text).adjusted("max-shift=3m,min-time-off=2m,max-stretch=11m,max-cycle=18m")


def runs_of(mark, *lengths):
    return st.sampled_from(lengths).map(lambda length: [mark * length])


def in_turn(*parts, repeats=(1,)):
    return st.tuples(st.tuples(*parts), st.sampled_from(repeats)).map(lambda drawn: [*chain(*drawn[0])] * drawn[1])


def patterns(*pieces, most):
    """Runs of D, - and L. A run may follow one of its own kind, which gives shifts that touch."""
    return st.lists(st.one_of(*pieces), min_size=most // 3, max_size=most).map(lambda drawn: [*chain(*drawn)])


def as_rota(runs, tick):
    entries, time = [], MONDAY
    for run in runs:
        if run[0] != "-":
            entries.append(Entry(time, time + len(run) * tick, Kind.SHIFT if run[0] == "D" else Kind.LEAVE))
        time += len(run) * tick
    return Rota("A", MONDAY, time, tuple(entries))


def broken(rota, rules):
    return {each.rule.name for each in check(rota, rules).people[0].rules if each.verdict == "breach"}


def agree(runs, constants, tick, rules, seen):
    schemas = Schemas("".join(runs), constants)
    verdicts = {rule.name: SCHEMAS[rule.name](schemas) for rule in rules.rules}
    assert broken(as_rota(runs, tick), rules) == {name for name, ok in verdicts.items() if not ok}
    seen.update(verdicts.items())


def test_every_schema_to_the_minute():
    duty, off, seen = runs_of("D", 1, 2, 3, 4), runs_of("-", 1, 2, 3, 4, 6, 7), set()

    @settings(max_examples=300, derandomize=True, deadline=None, database=None)
    @given(patterns(duty, off, runs_of("L", 1, 2, 5), in_turn(duty, off, repeats=(1, 2, 3)), most=10))
    def compare(runs):
        agree(runs, TINY, 1, tiny_new_deal(), seen)

    compare()
    assert len(seen) == 2 * len(SCHEMAS)  # each was both met and broken


def test_the_papers_own_constants():
    rules, seen = load_rules("new-deal:only=average+shift-length+consecutive-days+breaks"), set()
    days = in_turn(runs_of("D", 1, 4, 8), runs_of("-", 16, 23), repeats=(1, 6, 13))

    @settings(max_examples=30, derandomize=True, deadline=None, database=None)
    @given(patterns(days, days, runs_of("-", 24, 25, 32, 39, 46, 87, 94), runs_of("L", 1, 24), most=9))
    @example(["D" * 15, "-" * 9] * 29)
    @example(["D" * 14, "-" * 48, "D", "-" * 610, "D"])
    def compare(runs):
        agree(runs, Constants(), HOUR, rules, seen)

    compare()
    assert len(seen) == 2 * len(rules.rules)


LOTTOVNITE = rota(shifts(range(13), "22:00", "10h"))
WERKERMARD = rota(shifts(range(7), "00:00", "8h"), shifts(range(6, 13), "16:00", "8h"))
# A rest of 36h after day 10, and one of 168h across the join.
_LONGBREAK = [*shifts(range(10), "08:00", "8h"), shift(10, "12:00", "8h"), *shifts(range(12, 21), "08:00", "8h")]
LONGBREAK = rota(_LONGBREAK, shift(21, "00:00", "8h"), repeats=True)


def figure(rota, spec):
    (result,) = check(rota, spec).people[0].rules
    return result.verdict, result.figure.found


def consecutive_days(rota, reading):
    return figure(rota, f"new-deal:only=consecutive-days,consecutive-days={reading}")


def test_st_lottovnites_touches_14_days_in_298h():
    assert broken(LOTTOVNITE, "new-deal") == set()
    assert consecutive_days(LOTTOVNITE, "formal") == ("pass", 298 * HOUR)
    assert consecutive_days(LOTTOVNITE, "customary") == ("pass", 13)
    assert consecutive_days(LOTTOVNITE, "days-touched") == ("breach", 14)


def test_werkermard_is_exactly_312h():
    assert broken(WERKERMARD, "new-deal") == set()
    assert consecutive_days(WERKERMARD, "formal") == ("pass", 312 * HOUR)
    assert consecutive_days(WERKERMARD, "customary") == ("pass", 13)
    assert consecutive_days(WERKERMARD, "customary-24") == ("breach", 14)


@pytest.mark.parametrize("hospital", [LOTTOVNITE, WERKERMARD], ids=["lottovnite", "werkermard"])
def test_the_first_two_need_a_period_longer_than_their_shifts(hospital):
    assert broken(rota(hospital.entries, days=13), "new-deal") == {"average"}


def test_both_of_longbreaks_breaks_fit_in_the_long_one():
    assert figure(LONGBREAK, "new-deal:only=breaks")[0] == "pass"
    assert figure(LONGBREAK, "new-deal:only=breaks,breaks=separate") == ("breach", 36 * HOUR)


def test_longbreak_repeated_breaks_the_formal_rule_though_the_paper_says_not():
    assert broken(LONGBREAK, "new-deal") == {"consecutive-days"}
    assert consecutive_days(LONGBREAK, "formal") == ("breach", 504 * HOUR)


def test_a_single_turn_of_longbreak_passes_with_the_long_rest_in_the_middle():
    turn = [entry for entry in LONGBREAK.turns(0, 1) if 11 <= (entry.start - MONDAY) // (24 * HOUR) < 39]
    assert broken(rota(turn, first_day=11), "new-deal") == set()


def test_the_formal_rule_is_not_stronger_than_the_customary_though_the_paper_says_so():
    fourteen_starts = rota(shift(0, "16:00", "8h"), shifts(range(1, 14), "08:00", "8h"))
    assert consecutive_days(fourteen_starts, "formal") == ("pass", 312 * HOUR)
    assert consecutive_days(fourteen_starts, "customary") == ("breach", 14)
