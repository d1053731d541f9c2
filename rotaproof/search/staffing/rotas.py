"""Questions about the rolling rotas, of one length, that cover a demand and meet some rules."""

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
from rotaproof.search.witnesses.breach_constraints import Sparing, breach_in_cycle, early_breach
from rotaproof.search.witnesses.grading import starts_at_night
from rotaproof.search.witnesses.menus import USUAL_HOURS, normal_day_of
from rotaproof.solver.expressions import Bool, Model
from rotaproof.solver.interface import Answer, Solver

_SPARING_EFFORT = 500_000
_DAYS_REPLAYED = 40_000


class NoRota(NamedTuple):
    """A proof: formulas that have no solution, and the rules that they state."""

    formulas: Sequence[Bool]
    rules: tuple[str, ...]


Outcome = ShiftPattern | NoRota | None  # None for lack of effort


@dataclass(frozen=True)
class _StillAWitness(Requirements):
    goals: Sequence[Clause] = ()
    spared: Sequence[Clause] = ()

    def test(self, rolling: RollingRota) -> Callable[[ShiftPattern], bool]:
        complies, replays = super().test(rolling), iter(range(_DAYS_REPLAYED // rolling.days))

        def is_witness(pattern: ShiftPattern) -> bool:
            """Only so many are tried, since there may be a dozen witnesses to polish."""
            if next(replays, None) is None or not rolling.is_rota(pattern):
                return False
            evaluator = Evaluator(rolling.rota(pattern))
            return not evaluator.meets(self.goals) and evaluator.meets(self.spared) and complies(pattern)

        return is_witness


class StaffedRotas:
    def __init__(self, solver: Solver, rolling: RollingRota, requirements: Requirements) -> None:
        self._solver, self._rolling, self._requirements = solver, rolling, requirements

    @cached_property
    def _search(self) -> RollingSearch:
        return RollingSearch(self._solver, self._rolling)

    @cached_property
    def _days(self) -> DayByDay:
        return DayByDay(self._solver, self._rolling, self._requirements)

    def any_at_all(self) -> Outcome:
        """However long it takes."""
        if pattern := quick_pattern(self._solver, self._rolling, self._requirements):
            return pattern
        reply = self._search.find(self._requirements, patient=True)
        reply.method.close()
        return self._outcome(reply)

    def by_totals(self, rule: Rule, goals: Sequence[Clause]) -> Outcome:
        """For goals about the whole rota. They are plain arithmetic, which a search day by day is very slow at."""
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
        """With a `weekday`, the breach must start on it."""
        breach = self._breach(goals, weekday)
        answer = self._days.solve([breach], effort)
        if isinstance(answer, Model):
            return self._rolling.pattern(answer)
        return (
            NoRota([*self._days.formulas, breach], tuple(self._days.rules_stated)) if answer is Answer.UNSAT else None
        )

    def polished(
        self, pattern: ShiftPattern, goals: Sequence[Clause], spared: Sequence[Clause], weekday: int | None = None
    ) -> Iterator[ShiftPattern]:
        """Ever better witnesses: breaking less else, evenly loaded, full-time, and written from the breach's week."""
        rolling = self._rolling
        if not Evaluator(rolling.rota(pattern)).meets(spared):
            sparing = Sparing(self._days, rolling.encoder, lambda model: rolling.rota(rolling.pattern(model)), spared)
            for model in sparing.spare(rolling.rota(pattern), [self._breach(goals, weekday)], _SPARING_EFFORT):
                yield (pattern := rolling.pattern(model))
            spared = sparing.spared
        wanted = _StillAWitness(self._requirements.rules, self._requirements.needs, goals=goals, spared=spared)
        for step in (spread, _topped_up):
            for better in step(rolling, pattern, wanted, self._solver.deadline.tick):
                yield (pattern := better)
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
        if reply and reply.answer is Answer.UNSAT:
            return NoRota(reply.method.formulas, tuple(rule.name for rule in self._requirements.rules))
        return None


def _topped_up(
    rolling: RollingRota, pattern: ShiftPattern, requirements: Requirements, tick: Callable[[], None]
) -> Iterator[ShiftPattern]:
    """As in a real department, whoever is not needed for the cover works normal days, if the demand has room."""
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
            yield (pattern := other)
