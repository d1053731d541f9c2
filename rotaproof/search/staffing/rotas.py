"""Questions about the rolling rotas, of one length, that give some cover and meet some rules."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from rotaproof.encoding.automaton.patterns import LONGEST_PATTERN
from rotaproof.encoding.rotas.rolling import OFF, RollingRota, ShiftPattern
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule, tree
from rotaproof.language.tree import ALWAYS, Clause
from rotaproof.rota.demand import Cover
from rotaproof.rota.times import DAY, SATURDAY, WEEK
from rotaproof.search.planning.requirements import Requirements
from rotaproof.search.planning.rolling import SUMS_ONLY, DayByDay, Reply, RollingSearch, quick_pattern
from rotaproof.search.planning.spread_cycle import spread
from rotaproof.search.witnesses.breach_constraints import SoftClauseSearch, breach_in_cycle, early_breach
from rotaproof.search.witnesses.grading import starts_at_night
from rotaproof.search.witnesses.menus import USUAL_HOURS, normal_day_of
from rotaproof.solver.expressions import Bool, Model
from rotaproof.solver.interface import NoModel, Solver

_SPARING_EFFORT = 500_000
_DAYS_REPLAYED = 40_000


class NoRota(NamedTuple):
    """A proof that there is no such rota: formulas that have no solution, and the rules that they state."""

    formulas: Sequence[Bool]
    rules: tuple[str, ...]


Outcome = ShiftPattern | NoRota | None  # None for lack of effort


@dataclass(frozen=True)
class _StillAWitness(Requirements):
    """Requirements that a pattern meets only if it also still breaks the goals and meets the spared clauses."""

    goals: Sequence[Clause] = ()
    spared: Sequence[Clause] = ()

    def test(self, rolling: RollingRota) -> Callable[[ShiftPattern], bool]:
        """Return a check of patterns that fails all after the first so many, as there may be a dozen to polish."""
        complies, replays = super().test(rolling), iter(range(_DAYS_REPLAYED // rolling.days))

        def is_witness(pattern: ShiftPattern) -> bool:
            if next(replays, None) is None or not rolling.is_rota(pattern):
                return False
            evaluator = Evaluator(rolling.rota(pattern))
            return not evaluator.meets(self.goals) and evaluator.meets(self.spared) and complies(pattern)

        return is_witness


class StaffedRotas:
    """Searches the staffed rotas of one length. Each answer is a pattern, a proof of none, or None if undecided."""

    def __init__(self, solver: Solver, rolling: RollingRota, requirements: Requirements) -> None:
        self._solver, self._rolling, self._requirements = solver, rolling, requirements

    @cached_property
    def _search(self) -> RollingSearch:
        return RollingSearch(self._solver, self._rolling)

    @cached_property
    def _days(self) -> DayByDay:
        return DayByDay(self._solver, self._rolling, self._requirements)

    def any_at_all(self) -> Outcome:
        """Find any staffed rota or prove that there is none, however long it takes."""
        if pattern := quick_pattern(self._solver, self._rolling, self._requirements):
            return pattern
        reply = self._search.find(self._requirements, patient=True)
        reply.method.close()
        return self._outcome(reply)

    def by_totals(self, rule: Rule, goals: Sequence[Clause]) -> Outcome:
        """Decide by counting whether goals about the whole rota can be broken. Any other goals are left undecided.

        Such goals are plain arithmetic, which a search day by day is very slow at.
        """
        if not all(isinstance(goal.scope, tree.Whole) for goal in goals):
            return None
        if len({goal.as_worked for goal in goals}) != 1:  # one clause cannot speak of the rota in both ways
            return None
        broken = tree.any_of(tree.all_of((goal.where, tree.negation(goal.body))) for goal in goals)
        breach = replace(goals[0], where=ALWAYS, body=broken)
        opposite = replace(rule, variants=(replace(rule.variants[0], clauses=(breach,)),))
        wanted = replace(self._requirements, rules=(*self._requirements.rules, opposite))
        return self._outcome(self._search.refute(wanted, SUMS_ONLY) or self._search.count(wanted, LONGEST_PATTERN))

    def day_by_day(self, goals: Sequence[Clause], effort: int, weekday: int | None = None) -> Outcome:
        """Look for a staffed rota that breaks any of the goals. With a `weekday`, the breach must start on it."""
        breach = self._breach(goals, weekday)
        answer = self._days.solve([breach], effort)
        if isinstance(answer, Model):
            return self._rolling.pattern(answer)
        if answer is NoModel.UNSAT:
            return NoRota([*self._days.formulas, breach], tuple(self._days.rules_stated))
        return None

    def polished(
        self, pattern: ShiftPattern, goals: Sequence[Clause], spared: Sequence[Clause], weekday: int | None = None
    ) -> Iterator[ShiftPattern]:
        """Yield ever better witnesses: breaking less else, evenly loaded, full-time, and with the breach first."""
        rolling = self._rolling
        if not Evaluator(rolling.rota(pattern)).meets(spared):
            sparing = SoftClauseSearch(
                self._days, rolling.encoder, lambda model: rolling.rota(rolling.pattern(model)), spared
            )
            for model in sparing.spare(rolling.rota(pattern), [self._breach(goals, weekday)], _SPARING_EFFORT):
                pattern = rolling.pattern(model)
                yield pattern
            spared = sparing.spared
        wanted = _StillAWitness(self._requirements.rules, self._requirements.needs, goals=goals, spared=spared)
        for step in (spread, _topped_up):
            for better in step(rolling, pattern, wanted, self._solver.deadline.tick):
                pattern = better
                yield pattern
        rota = rolling.rota(pattern)
        figure = Evaluator(rota).closest(goals)
        days = 7 * ((figure.start - rota.start) % rota.length // WEEK) if figure else 0
        yield from filter(wanted.test(rolling), [pattern[days:] + pattern[:days]])

    def _breach(self, goals: Sequence[Clause], weekday: int | None) -> Bool:
        if weekday is None:
            return breach_in_cycle(self._rolling.encoder, goals, self._requirements.clauses)
        opens = (self._rolling.first_day + weekday) * DAY
        return early_breach(self._rolling.encoder, goals, opens + DAY, since=opens)

    def _outcome(self, reply: Reply | None) -> Outcome:
        if reply and isinstance(reply.answer, Model):
            return reply.method.pattern(reply.answer)
        if reply and reply.answer is NoModel.UNSAT:
            return NoRota(reply.method.formulas, tuple(rule.name for rule in self._requirements.rules))
        return None


def _topped_up(
    rolling: RollingRota, pattern: ShiftPattern, requirements: Requirements, tick: Callable[[], None]
) -> Iterator[ShiftPattern]:
    """Yield the pattern with more and more normal days added, as a real department fills the time not on cover."""
    menu, complies = rolling.menu, requirements.test(rolling)
    normal = menu.index(normal_day_of(menu))
    most = {need.weekday: need.cover.most for need in requirements.needs if need.shift == menu[normal]}
    for day in (day for day in range(rolling.days) if day % 7 < SATURDAY and pattern[day] == OFF):
        tick()
        other = (*pattern[:day], normal, *pattern[day + 1 :])
        hours = sum(menu[at].length for at in other[day - day % 7 :][:7] if at != OFF)
        after_nights = any(at != OFF and starts_at_night(menu[at]) for at in (pattern[day - 1], pattern[day - 2]))
        has_room = Cover(0, most.get(day % 7)).allows(other[day % 7 :: 7].count(normal))
        if has_room and hours <= USUAL_HOURS and not after_nights and complies(other):
            pattern = other
            yield pattern
