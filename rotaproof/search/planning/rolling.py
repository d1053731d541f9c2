"""Two ways to find a rolling rota of a given length, by counting steps and day by day, which suit different cover."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice

from rotaproof.encoding.automaton.flow import Flow, Step, steps_of, tallies
from rotaproof.encoding.automaton.patterns import FEATURE_DAYS, LONGEST_PATTERN, Feature, Patterns
from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.rolling import RollingRota, ShiftPattern
from rotaproof.garbage_collection import collector_paused
from rotaproof.language.tree import Clause
from rotaproof.results.planning import Need
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY
from rotaproof.search.planning.lazy_constraints import ComplyingSearch
from rotaproof.search.planning.requirements import Requirements
from rotaproof.solver.expressions import Bool, Formula, Int, Model, Sum, low
from rotaproof.solver.interface import NoModel, Solver
from rotaproof.solver.session import Session

SUMS_ONLY = 0  # a depth at which no patterns are forbidden, which is far the quickest
_MOST_PATTERNS = 12_000
_MOST_STEPS = 1_500
_TOURS = 8
_MOST_JOININGS = 16
_MODEST_EFFORT = 4_000_000
_COUNTING_EFFORT = 10_000_000
_ARITHMETIC_STEPS = 12  # Z3 takes about so many of these in the time of one Boolean step
_MANY_SHIFTS = 8
_MINIATURE_WEEKS = 2
_MANY_WEEKS = 32  # beyond this, it is slow even to state the rules day by day


def _covered(rolling: RollingRota, needs: Iterable[Need], cover: Callable[[int, int], Int]) -> Iterator[Bool]:
    """Yield formulas that say that each shift has the number of doctors that it needs on each weekday."""
    for shift, weekday, (least, most) in needs:
        doctors = cover(rolling.menu.index(shift), weekday)
        yield rolling.factory.at_most(least, doctors)
        yield most is None or rolling.factory.at_most(doctors, most)


class DayByDay(ComplyingSearch):
    """A search for a rolling rota with a Boolean for each shift on each day. Given time, it always answers."""

    def __init__(self, solver: Solver, rolling: RollingRota, requirements: Requirements) -> None:
        def rotas(model: Model) -> list[Rota]:
            pattern = rolling.pattern(model)
            cycle = requirements.cycle(rolling, pattern)
            if not doctors or self._broken(0, cycle):  # what breaks the cycle need not be stated for each doctor too
                return [cycle]
            return [cycle, *(rolling.dated(pattern, each.week, each.blank) for each in doctors)]

        doctors = requirements.doctors
        worlds = [rolling.dated_world(each.week, each.blank) for each in doctors]
        rules = [requirements.rules, *(each.rules for each in doctors)]
        # Z3 keeps going back to its best guess. That helps with tight sums, but with many kinds of shift it leads
        # again and again to a weekday whose shifts are crowded into too few weeks.
        options = ["sat.phase basic_caching"] if len(rolling.menu) > _MANY_SHIFTS else []
        # Which day the cycle opens on matters only to its blocks and to the clocks, and only under every reading.
        standard = requirements.standard
        of_cycle = Encoder(rolling.world_as_opened()) if standard.every_reading else rolling.encoder
        super().__init__(solver, [of_cycle, *map(Encoder, worlds)], rotas, rules, options, standard)
        self.pattern, self.blemishes = rolling.pattern, rolling.blemishes
        self.extras = [rolling.empty_weeks, rolling.consecutive_weekends]
        self.add([*rolling.world.facts, *_covered(rolling, requirements.needs, rolling.cover)])
        for doctor, world in zip(doctors, worlds, strict=True):
            barred = (slot for slot in world.slots if low(slot.start) // DAY % 7 not in doctor.blank.facts.days)
            self.add(self.factory.no(slot.present) for slot in barred)


class Counting:
    """A search for a rolling rota as a network flow, which counts how often each pattern of `depth` days occurs.

    Its answer is unknown if the rotas that a solution gives break some rule that looks further than that.
    """

    def __init__(self, solver: Solver, search: "RollingSearch", requirements: Requirements, depth: int) -> None:
        rolling = search.rolling
        self.factory, self._solver, self._complies = rolling.factory, solver, requirements.test(rolling)
        clauses, weeks = tuple(requirements.clauses), rolling.weeks
        barred = [(rolling.menu.index(need.shift), need.weekday) for need in requirements.needs if need.cover.most == 0]
        sums = [
            each._replace(needed=each.needed * weeks // search.patterns.rolling.weeks)
            for clause in clauses
            for each in search.tallies(clause)
        ]
        self._flow = flow = Flow(self.factory, weeks, search.steps(clauses, tuple(barred), depth), sums)
        self._tours: dict[Model, ShiftPattern] = {}
        self.blemishes, self.extras = list(map(flow.weight, search.disliked)), list[Int]()
        self.formulas = [*flow.facts, *_covered(rolling, requirements.needs, flow.cover)]

    def is_refuted(self) -> bool:
        """Check whether a modest effort proves that the flow has no solution, and so that there is no rota."""
        return self._check((), _MODEST_EFFORT) is NoModel.UNSAT

    def solve(self, assuming: Sequence[Bool] = (), effort: int | None = None) -> Model | NoModel:
        """Return a flow from which a complying rota can be made, or else unsat or unknown."""
        for _ in range(_MOST_JOININGS):
            if not isinstance(answer := self._check(assuming, effort), Model):
                return answer
            if not (joining := self._flow.subtour_cuts(answer)):
                return answer if self._has_tour(answer) else NoModel.UNKNOWN
            self.formulas += joining
        return NoModel.UNKNOWN

    def _check(self, assuming: Sequence[Bool], effort: int | None) -> Model | NoModel:
        """Solve in a new session, which for these sums is several times quicker than going on from the last answer."""
        session = Session(self._solver)
        session.add([*self.formulas, *assuming])
        answer = session.check((), effort and effort * _ARITHMETIC_STEPS)
        session.close()
        return answer

    def _has_tour(self, model: Model) -> bool:
        """Try a few Euler tours of a flow, and remember the first that makes a complying rota."""
        for seed in range(_TOURS):
            if self._complies(pattern := self._flow.tour(model, seed)):
                self._tours[model] = pattern
                return True
        return False

    def pattern(self, model: Model) -> ShiftPattern:
        """Return the rota that `solve` made from this model."""
        return self._tours[model]

    def close(self) -> None:
        """Do nothing, since each session is closed as soon as it has answered."""


def _features(patterns: Patterns, count: Int) -> set[tuple[Feature, int]]:
    """Return the features behind a count that repeats one formula, about a few days, once in each week."""
    if not isinstance(count, Sum):
        return set()
    formulas = [summand.args[0] for summand in count.parts]
    placings = (patterns.feature(each) for each in formulas if isinstance(each, Formula))
    return {(placed[0], 1) for placed in placings if placed}


@dataclass(frozen=True)
class Reply:
    """An answer, with the method that gave it, which is left open so that it can be asked more."""

    answer: Model | NoModel
    method: DayByDay | Counting


class RollingSearch:
    """Answers questions about rolling rotas of one length, and shares formulas between the questions."""

    def __init__(self, solver: Solver, rolling: RollingRota, *, miniature: RollingRota | None = None) -> None:
        self._solver, self.rolling = solver, rolling
        self.patterns = Patterns(miniature or rolling, solver.deadline.tick)
        self.disliked = [] if miniature else [_features(self.patterns, each) for each in rolling.blemishes]
        self.tallies = cache(partial(tallies, self.patterns))
        self.steps = cache(self._steps)

    def _steps(self, clauses: tuple[Clause, ...], barred: tuple[tuple[int, int], ...], depth: int) -> list[Step]:
        """Return the flow's steps, over the longest patterns up to `depth` days that can be afforded.

        `barred` has the shifts that nobody may work, each with its weekday.
        """
        weighted = [*self.disliked, *(each.weights for clause in clauses for each in self.tallies(clause))]
        features = {feature for weights in weighted for feature, _ in weights}
        choices = [[each for each in self.patterns.choices if (each, day) not in barred] for day in range(7)]
        by_length = self.patterns.allowed(clauses if depth else (), choices)
        lengths = []
        for allowed in islice(by_length, FEATURE_DAYS - 1, max(depth, FEATURE_DAYS)):
            lengths.append(allowed)
            if sum(map(len, allowed)) > _MOST_PATTERNS:
                break
        steps = steps_of(lengths.pop(), features)
        while len(steps) > _MOST_STEPS and lengths:
            steps = steps_of(lengths.pop(), features)
        return steps

    def refute(self, requirements: Requirements, depth: int) -> Reply | None:
        """Return a proof by counting that there is no rota, if there is a quick one."""
        counting = Counting(self._solver, self, requirements, depth)
        return Reply(NoModel.UNSAT, counting) if counting.is_refuted() else None

    def find(self, requirements: Requirements, *, patient: bool = False) -> Reply:
        """Look for a rota by both methods. The answer may be unknown, unless the search is `patient`."""
        if refuted := self.refute(requirements, SUMS_ONLY):
            return refuted
        # Counting sees a limit on a window only in the average, so its rotas would often break one.
        counting_first = self.rolling.weeks > _MANY_WEEKS and not any(map(self.tallies, requirements.clauses))
        if counting_first and (outcome := self._count_fully(requirements)):
            return outcome
        days = DayByDay(self._solver, self.rolling, requirements)
        answer = days.solve((), _MODEST_EFFORT)
        if answer is NoModel.UNKNOWN and not counting_first and (outcome := self._count_fully(requirements)):
            days.close()
            return outcome
        if patient and answer is NoModel.UNKNOWN:
            answer = days.solve()
        return Reply(answer, days)

    def count(self, requirements: Requirements, depth: int) -> Reply | None:
        """Return a rota, or a proof that there is none, if counting gives either."""
        counting = Counting(self._solver, self, requirements, depth)
        answer = counting.solve((), _COUNTING_EFFORT)
        return None if answer is NoModel.UNKNOWN else Reply(answer, counting)

    def _count_fully(self, requirements: Requirements) -> Reply | None:
        return self.refute(requirements, FEATURE_DAYS) or self.count(requirements, LONGEST_PATTERN)


@collector_paused()
def quick_pattern(solver: Solver, rolling: RollingRota, requirements: Requirements) -> ShiftPattern | None:
    """Find a rota by counting, with the steps that a miniature cycle allows, so that a long cycle costs no more.

    A miniature may forbid what the real cycle does not. So a rota is checked as usual, but None proves nothing.
    """
    miniature = RollingRota(rolling.factory, rolling.menu, min(rolling.weeks, _MINIATURE_WEEKS), rolling.opens)
    reply = RollingSearch(solver, rolling, miniature=miniature).count(requirements, LONGEST_PATTERN)
    if reply and isinstance(reply.answer, Model):
        return reply.method.pattern(reply.answer)
    return None
