"""Whether a verdict turns on what was assumed in reading the file."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from operator import sub
from typing import NamedTuple

from rotaproof.checking.readings import Sensitivity
from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.evaluation.clock_drift import ClockDrift
from rotaproof.evaluation.evaluator import Meets
from rotaproof.language import Rule, RuleSet
from rotaproof.language.tree import Stream
from rotaproof.results.checking import Alternative
from rotaproof.rota import Rota
from rotaproof.rota.clock import USUAL_ZONE, clock_for
from rotaproof.rota.revisions import lacks_work, with_gaps_joined, with_on_call_work
from rotaproof.rota.times import HOUR, WEEK, format_duration

LONGEST_DOUBTFUL_GAP = 2 * HOUR
ON_CALL_SHARE = Fraction(1, 4)


class Revision(NamedTuple):
    """Another way to take the file, and the option that asks for it."""

    option: str
    value: str
    condition: str  # completes "if ..."
    apply: Callable[[Rota], Rota]


class Revisions:
    """The other ways in which one rota's file could be taken: a list of them for each option."""

    def __init__(self, evaluator: Evaluator, rules: RuleSet) -> None:
        self._evaluator, rota = evaluator, evaluator.rota
        self._zone = zone = rota.assumed.zone or rules.zone or USUAL_ZONE
        self._changes = _clock_changes(rota, zone)
        clock = Revision("timezone", zone, "the change of the clocks is counted", partial(replace, timezone=zone))
        found = [clock] * bool(self._changes), _joinings(evaluator), _workings(evaluator)
        self.doubtful = [ways for ways in found if ways]

    def in_turn(self, settled: list[set[str]]) -> Iterator[tuple[Revision, ...]]:
        """Each set of them, smallest first, but for any with all the options of one that the caller has `settled`."""
        sizes = range(1, len(self.doubtful) + 1)
        for chosen in (each for size in sizes for each in combinations(self.doubtful, size)):
            for revisions in product(*chosen):
                if any(earlier <= {each.option for each in revisions} for earlier in settled):
                    break
                yield revisions

    def shortcut(self, chosen: Sequence[Revision]) -> Meets | None:
        """What judges the revised rota without evaluating it afresh, if anything does."""
        clocks_alone = [each.option for each in chosen] == ["timezone"]
        return ClockDrift(self._evaluator, self._zone, self._changes) if clocks_alone else None


def doubts(
    evaluator: Evaluator, sensitivity: Sensitivity, broken: list[Rule], *, with_readings: bool
) -> Iterator[Alternative]:
    """Each least set of revisions that changes the verdict: alone or, `with_readings`, along with another reading."""
    possible = Revisions(evaluator, sensitivity.rules)
    for revisions in possible.in_turn(settled := list[set[str]]()):
        with suppress(InputError):  # a cycle that would be left with no time off
            judge = possible.shortcut(revisions) or revised(evaluator.rota, revisions)
            if changed := _change_of_verdict(judge, sensitivity, broken, with_readings):
                settled.append({each.option for each in revisions})
                yield with_revisions(changed, revisions)


def with_revisions(alternative: Alternative, revisions: Sequence[Revision]) -> Alternative:
    conditions = filter(None, (*(each.condition for each in revisions), alternative.condition))
    settled_by = tuple((each.option, each.value) for each in revisions)
    return replace(alternative, condition=" and ".join(conditions), options=settled_by)


def revised(rota: Rota, revisions: Sequence[Revision]) -> Evaluator:
    for each in revisions:
        rota = each.apply(rota)
    return Evaluator(rota)


def _change_of_verdict(
    revised: Meets, sensitivity: Sensitivity, broken: list[Rule], with_readings: bool
) -> Alternative | None:
    if any(not any(revised.meets(each.clauses) for each in rule.variants) for rule in broken):
        return None
    now = [rule for rule in sensitivity.rules.binding if not revised.meets(rule.clauses)]
    if bool(now) != bool(broken):
        return Alternative((), "", tuple(rule.name for rule in now or broken))
    return next(iter(sensitivity.alternatives(revised, now)), None) if with_readings else None


def _clock_changes(rota: Rota, zone: str) -> list[int]:
    """Those that are near enough to matter, as wall-clock times."""
    if not rota.assumed.no_clock_change or rota.timezone or not rota.entries:
        return []
    start, end = min(rota.start, rota.entries[0].start), max(rota.end, rota.entries[-1].end)
    start, end = start // WEEK * WEEK - WEEK * rota.repeats, (end // WEEK + 1 + rota.repeats) * WEEK
    clock = clock_for(zone, start, end)
    return [wall for instant, _ in clock.changes if start <= (wall := clock.wall(instant)) <= end]


def _joinings(evaluator: Evaluator) -> list[Revision]:
    rota, shifts = evaluator.rota, evaluator.timeline.streams[Stream.SHIFT]
    gaps = set(map(sub, shifts.starts[1:], shifts.ends)) if rota.assumed.gaps_are_rest else set()
    sizes = sorted(size for size in gaps if size <= LONGEST_DOUBTFUL_GAP)
    return [
        Revision(
            "join-gaps",
            format_duration(size),
            f"a gap of up to {format_duration(size)} between shifts is a paid break within one shift",
            partial(with_gaps_joined, most=size),
        )
        for size in sizes
    ]


def _workings(evaluator: Evaluator) -> list[Revision]:
    rota = evaluator.rota
    if not (
        rota.assumed.no_on_call_work
        and evaluator.timeline.streams[Stream.ON_CALL].starts
        and any(map(lacks_work, rota.duty))
    ):
        return []
    condition = "a quarter of each on-call period with no expected work is worked"
    return [Revision("on-call-work", "25%", condition, partial(with_on_call_work, work=ON_CALL_SHARE))]
