import random
from dataclasses import replace
from datetime import timedelta

import pytest

from rotaproof import InputError, Kind, check_change, load_rules, read_bytes, swaps, to_csv, to_datetime
from rotaproof.evaluation import Evaluator
from rotaproof.language.tree import Rolling
from rotaproof.report.wording.swaps import refusal
from rotaproof.rota.people import Facts, PersonalSetting
from rotaproof.rota.times import DAY
from tests.readers.books import MONDAY, read
from tests.support.rotas import at, leave, rota, shift, shifts

MENU = [("09:00", "8h"), ("08:00", "12h30"), ("20:00", "12h30")]
ENGLAND = load_rules("england")


def date_of(day):
    return to_datetime(at(day)).date()


def department(rng):
    """Runs of shifts, some too close together, with leave, groups and days."""
    people, repeats = [], rng.random() < 0.3
    for name in "ABCD":
        entries, day = [], rng.randrange(3)
        while day < 23:
            run = range(day, day + rng.randint(1, 4))
            entries += map(leave, run) if rng.random() < 0.1 and entries else shifts(run, *rng.choice(MENU))
            day = run.stop + rng.choice((1, 2, 2, 3, 3, 4))
        facts = Facts(group="other" * (rng.random() < 0.1), days=frozenset(rng.sample(range(7), rng.choice((7, 7, 5)))))
        people.append(replace(rota(entries, person=name, repeats=repeats), facts=facts))
    return people


def duty_on(own, day):
    return [entry for entry in own.duty if entry.start // DAY == day]


def misses(evaluator, clause):
    return {(each.start, each.end): abs(each.figure.found - each.figure.limit) for each in evaluator.breaches([clause])}


def outcome(own, gives, takes, rules):
    """True or False where that is plain from the breaches alone. None where a breach moves without growing."""
    entries = [entry for entry in own.entries if entry not in gives]
    for new in takes:
        turns = own.turns(-1, 1) if own.repeats else own.entries
        meeting = [entry for entry in turns if entry.start < new.end and new.start < entry.end and entry not in gives]
        same_day = [e for e in entries if e.kind is Kind.SHIFT and e.start // DAY == new.start // DAY]
        if meeting or same_day or new.start // DAY % 7 not in own.facts.days:
            return False
    before, after = Evaluator(own), Evaluator(replace(own, entries=(*entries, *takes)))
    plain = True
    for clause in (clause for rule in rules.binding for clause in rule.clauses):
        old, new = misses(before, clause), misses(after, clause)
        if max(new.values(), default=-1) > max(old.values(), default=-1):
            return False
        if not own.repeats and any(all(end <= first or last <= start for first, last in old) for start, end in new):
            return False
        plain &= not new or (new.items() <= old.items() and not isinstance(clause.scope, Rolling))
    return plain or None


@pytest.mark.parametrize("seed", range(12))
def test_the_swaps_are_those_that_work_when_every_one_is_tried(seed):
    rng = random.Random(seed)
    rules = load_rules(rng.choice(("england", "england", "england:max-average=30h,max-week=50h", "wtr", "new-deal")))
    own, *others = people = department(rng)
    day = rng.choice(own.duty).start // DAY
    found = swaps(people, rules, "A", to_datetime(day * DAY).date())
    listed = {(each.person, each.date) for each in (*found.takers, *found.exchanges)}
    given, tried = duty_on(own, day), {}
    for other in others:
        days = {entry.start // DAY for entry in other.duty}
        near = [each for each in days if abs(each - day) <= 14 or (own.repeats and 28 - abs(each - day) <= 14)]
        for back in (None, *near):
            returned = duty_on(other, back)
            differs = [entry[:2] for entry in returned] != [entry[:2] for entry in given]
            both = {outcome(own, given, returned, rules), outcome(other, returned, given, rules)}
            barred = False in both or other.facts.group != own.facts.group or not differs
            tried[other.person, back and to_datetime(back * DAY).date()] = not barred and (
                None if None in both else True
            )
    assert {swap for swap, works in tried.items() if works} <= listed
    assert listed <= {swap for swap, works in tried.items() if works is not False}
    assert sum(works is None for works in tried.values()) < len(tried) / 2
    assert sorted(each.person for each in (*found.takers, *found.refusals)) == ["B", "C", "D"]
    source = read_bytes(to_csv(people).encode(), "rota.csv")
    for swap in (*found.takers, *found.exchanges)[:3]:
        made = check_change(source, rules, swap.changes)
        assert made.allowed
        assert sorted(e[:2] for each in made.rotas for e in each.entries) == sorted(
            e[:2] for p in people for e in p.entries
        )


def test_each_colleague_who_cannot_has_a_reason():
    def person(name, *entries, **facts):
        return replace(rota(*entries, person=name), facts=Facts(**facts))

    people = [
        person("Asker", shift(2, "20:00", "12h30")),
        person("Free"),
        person("Senior", group="registrar"),
        person("Part-time", days=frozenset({0, 1})),
        person("Busy", shift(2, "09:00", "8h")),
        person("Away", leave(0, "5d")),
        person("Going away", leave(3)),
        person("Early", shift(3, "08:00", "8h")),
        person("Tired", shift(4, "09:00", "8h")),
        person("Own limit", settings=(PersonalSetting("max-shift", "10h"),)),
        rota(person="Later", first_day=7),
    ]
    found = swaps(people, ENGLAND, "Asker", date_of(2))
    assert [each.person for each in found.takers] == ["Free"]
    assert {each.person: refusal(each, found) for each in found.refusals} == {
        "Senior": "in another group",
        "Part-time": "not available on Wednesdays",
        "Busy": "already working 09:00-17:00",
        "Away": "on leave",
        "Going away": "on leave the next day",
        "Early": "on duty that overlaps it, 08:00-16:00",
        "Tired": "would break “46h off after any run of nights” (24h30 off after a night)",
        "Own limit": "would break “No shift longer than 10h” (a shift of 12h30)",
        "Later": "on a rota for other dates",
    }
    assert ("Busy", date_of(2)) in {(each.person, each.date) for each in found.exchanges}


def test_giving_a_duty_away_can_break_the_givers_own_rota():
    people = [rota(shifts(range(3), "20:00", "12h30")), rota(person="B")]
    found = swaps(people, ENGLAND, "A", date_of(1))
    assert found.status == "impossible"
    assert refusal(found.refusals[0], found).startswith("would break “46h off after any run of nights” for A")


def test_the_least_disruptive_come_first_and_none_is_beyond_a_fortnight():
    theirs = [shift(1, "09:00", "8h"), shift(10, "09:00", "4h"), shift(12, "09:00", "8h"), shift(7, "09:00", "8h")]
    people = [
        rota(shift(9, "09:00", "8h")),
        rota(theirs, shifts((23, 24), "09:00", "8h"), person="B"),
        rota(person="C"),
    ]
    found = swaps(people, ENGLAND, "A", date_of(9))
    assert [each.person for each in found.takers] == ["C", "B"]
    assert [each.date for each in found.exchanges] == list(map(date_of, (7, 1, 23, 10, 12)))


def test_a_swap_that_holds_under_one_reading_only_is_marked_or_left_out():
    people = [rota(shift(12, "09:00", "8h")), rota(shift(5, "09:00", "8h"), person="B")]
    (taker,) = swaps(people, ENGLAND, "A", date_of(12)).takers
    assert [each.readings for each in taker.effects[1].doubts] == [(("weekends", "no-two-running"),)]
    assert not swaps(people, ENGLAND, "A", date_of(12), every_reading=True).takers


def test_a_night_in_two_rows_changes_hands_whole():
    people = [rota(shift(0, "20:00", "4h"), shift(1, "00:00", "8h")), rota(person="B")]
    (taker,) = swaps(people, ENGLAND, "A", date_of(0)).takers
    assert taker.minutes == 12 * 60


@pytest.mark.parametrize(
    ("person", "day", "says"),
    [("A", 3, "no duty that starts on"), ("A", 40, "is outside the rota"), ("Z", 0, "nobody called 'Z'")],
)
def test_a_duty_that_is_not_there_is_an_error(person, day, says):
    with pytest.raises(InputError, match=says):
        swaps([rota(shift(0, "09:00", "8h")), rota(person="B")], ENGLAND, person, date_of(0) + timedelta(day))


def test_leave_that_a_night_no_longer_cuts_short_counts_in_full():
    """That takes a day off the weeks averaged, which here outweighs the hours given away."""
    table = "Date | Ash | Birch\n02/02/2026 | 09:00-17:00 | \n03/02/2026 | 23:00-00:30 | \n04/02/2026 | AL | "
    rules = load_rules("england:only=average,max-average=9h30")
    assert swaps(read(table).rotas, rules, "Ash", MONDAY + timedelta(1)).refusals[0].effect.person == "Ash"


def test_a_swap_is_judged_with_its_gaps_joined():
    table = "Date | Ash | Birch\n02/02/2026 | | 12:00-08:00\n03/02/2026 | 09:00-21:00 |"
    takers = [
        [each.person for each in swaps(read(table, join_gaps=gaps).rotas, "acgme", "Ash", MONDAY + timedelta(1)).takers]
        for gaps in (0, 60)
    ]
    assert takers == [["Birch"], []]


def test_duty_from_outside_the_period_is_not_offered_in_exchange():
    people = [rota(shift(8, "09:00", "8h")), rota(shift(2, "09:00", "8h"), person="B", first_day=7)]
    assert not swaps(people, ENGLAND, "A", date_of(8)).exchanges


def test_a_night_whose_second_half_is_outside_the_period_does_not_change_hands():
    table = "Date | Ash | Birch\n02/02/2026 | 20:00-00:00 |\n03/02/2026 | 00:00-08:00 |\n04/02/2026 | |"
    takers = [swaps(read(table, end=end).rotas, ENGLAND, "Ash", MONDAY).takers for end in (None, MONDAY)]
    assert list(map(len, takers)) == [1, 0]
