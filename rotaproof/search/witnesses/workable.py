"""Workable rotas of one length, from one menu of shifts: ordinary weeks, but for what the breach needs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.free import Frame, menu_world
from rotaproof.language import Rule
from rotaproof.language.tree import Clause
from rotaproof.rota import Kind, Rota, ShiftType
from rotaproof.rota.times import DAY, HOUR, SATURDAY
from rotaproof.search.planning.complying import ComplyingSearch
from rotaproof.search.witnesses import grading
from rotaproof.search.witnesses.breaching import Sparing, breach_in_cycle
from rotaproof.search.witnesses.natural import type_of
from rotaproof.search.witnesses.spaces import PERSON
from rotaproof.solver.expressions import Bool, Int, Model, total
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Answer, Solver

Menu = tuple[ShiftType, ...]

_NORMAL_DAY = ShiftType("", 9 * HOUR, 8 * HOUR)
_WISH_EFFORT = 500_000
# Z3's count of steps misses most of its work on sums of hours. This holds for the rest of the solver's life.
_OPTIONS = ["sat.max_conflicts 2000"]
_SHORT_REST = 11 * HOUR
USUAL_HOURS = 48 * HOUR


def standard_menu(long_shift: int) -> Menu:
    """A normal day, a long day and a night."""
    return _NORMAL_DAY, ShiftType("", 8 * HOUR, long_shift), ShiftType("", 20 * HOUR, long_shift)


def normal_day_of(menu: Sequence[ShiftType]) -> ShiftType:
    """The shift that is most like one."""

    def unlikeness(shift: ShiftType) -> tuple[bool, int]:
        return shift.kind is not Kind.SHIFT, abs(shift.start - _NORMAL_DAY.start) + abs(
            shift.length - _NORMAL_DAY.length
        )

    return min(menu, key=unlikeness)


def menu_like(rota: Rota, longest: int) -> Menu:
    """A normal day, and the rota's commonest shifts made ordinary."""
    kinds = Counter(grading.nearest_ordinary(type_of(entry), longest) for entry in rota.duty)
    return tuple(dict.fromkeys((_NORMAL_DAY, *(kind for kind, _ in kinds.most_common(grading.MOST_KINDS)))))


class WorkableRotas:
    """What it learns serves any number of goals."""

    def __init__(self, solver: Solver, rules: Sequence[Rule], frame: Frame, menu: Menu) -> None:
        self._rules, self._frame = rules, frame
        self._factory = FormulaFactory(solver.deadline.tick)
        self._world = menu_world(self._factory, frame, menu)
        self._encoder = Encoder(self._world)
        self._normal = normal_day_of(menu)
        self._days: list[dict[ShiftType, Bool]] = [{} for _ in range(frame.days)]
        for slot in self._world.slots:
            entry = slot.entry(Model({}))
            self._days[entry.start // DAY - frame.first_day][type_of(entry)] = slot.present
        self._search = ComplyingSearch(solver, [self._encoder], lambda model: [self._rota(model)], [rules], _OPTIONS)
        self._search.add([*self._world.facts, *self._workable()])

    def find(self, goals: Sequence[Clause], also: Sequence[Clause], effort: int) -> Rota | Answer:
        """Any that meets the rules and `also`, and breaks a goal."""
        answer = self._search.solve(self._wanted(goals, also), effort)
        return self._rota(answer) if isinstance(answer, Model) else answer

    def find_best(
        self, goals: Sequence[Clause], also: Sequence[Clause], effort: int, spared: Sequence[Clause], like: Rota
    ) -> Rota | Answer:
        """One that also meets what it can of `spared`, and then of the wishes. `like` may be one to start from."""
        wanted = self._wanted(goals, also)
        # A rota that is partly normal runs into fewer rules, and to state one costs more than to solve it.
        for start in (self._same_as(like), self._normal_weeks[-1], True):
            if isinstance(model := self._search.solve([*wanted, start], effort), Model):
                break
        if not isinstance(model, Model):
            return model
        sparing = Sparing(self._search, self._encoder, self._rota, spared)
        *_, model = model, *sparing.spare(self._rota(model), wanted, effort)
        for wish in self._wishes:
            granted = model if model.holds(wish) else sparing.solve([*wanted, wish], min(effort, _WISH_EFFORT))
            if isinstance(granted, Model):
                model, wanted = granted, [*wanted, wish]
        return self._rota(model)

    def _wanted(self, goals: Sequence[Clause], also: Sequence[Clause]) -> list[Bool]:
        encoder, premises = self._encoder, [*also, *(clause for rule in self._rules for clause in rule.clauses)]
        can_turn = self._frame.repeats and not self._frame.days_away
        breach = breach_in_cycle(encoder, goals, premises) if can_turn else encoder.broken(goals)
        return [breach, self._factory.all(encoder.holds(also))]

    def _same_as(self, rota: Rota) -> Bool:
        if (rota.start, rota.end, rota.repeats) != (self._world.start, self._world.end, self._frame.repeats):
            return False
        worked = {entry.start // DAY - self._frame.first_day: type_of(entry) for entry in rota.duty}
        days = range(len(self._days))
        return self._factory.all(
            self._on(day, [worked[day]]) if day in worked else self._factory.no(self._on(day)) for day in days
        )

    def _rota(self, model: Model) -> Rota:
        return self._world.rota(model, PERSON)

    def _on(self, day: int, shifts: Iterable[ShiftType] | None = None) -> Bool:
        """Whether one of the shifts, or any, starts on a day, which may be beyond either end."""
        chosen = self._days[day % len(self._days)] if self._frame.repeats or 0 <= day < len(self._days) else {}
        return self._factory.any(chosen.get(shift, False) for shift in (chosen if shifts is None else shifts))

    def _hours(self) -> Int:
        return total(self._factory.when(each, shift.length) for day in self._days for shift, each in day.items())

    def _successions(self) -> Iterator[tuple[ShiftType, ShiftType, int, list[Bool]]]:
        """Each shift and a later one, the rest between them, and for each day that they then follow each other."""
        for first, second, apart in product(self._days[0], self._days[0], (1, 2)):
            rest = apart * DAY + second.start - first.start - first.length
            days = range(len(self._days))
            yield (
                first,
                second,
                rest,
                [self._factory.both(self._on(d, [first]), self._on(d + apart, [second])) for d in days],
            )

    def _workable(self) -> Iterator[Bool]:
        factory, menu, days = self._factory, list(self._days[0]), range(len(self._days))
        away = [day in self._frame.days_away for day in days]
        working, nights = [self._on(day) for day in days], list(filter(grading.is_night, menu))
        kinds = factory.count(factory.any(day[shift] for day in self._days) for shift in menu)
        yield factory.at_most(kinds, grading.MOST_KINDS)
        yield factory.at_most(factory.count(away), factory.count(working))
        yield factory.at_most(
            -(-grading.LEAST_HOURS * len(days) // 7), self._hours() + factory.count(away) * grading.LEAVE_DAY
        )
        for monday in days[: len(days) - 6 : 7]:
            yield factory.at_most(grading.LEAST_DAYS, factory.count([*working[monday:][:7], *away[monday:][:7]]))
        for day in days:
            yield factory.implies(
                self._on(day, nights), factory.either(self._on(day - 1, nights), self._on(day + 1, nights))
            )
        for first, second, rest, cases in self._successions():
            if rest == 0 and first.kind is second.kind is Kind.SHIFT:
                yield factory.no(factory.any(cases))

    def _plain(self, day: int) -> Bool:
        """It has no shift but a normal day."""
        return self._factory.no(self._on(day, (each for each in self._days[day] if each != self._normal)))

    def _in_office_hours(self, day: int) -> Bool:
        """It is worked just if it is a weekday."""
        return self._on(day) if (self._frame.first_day + day) % 7 < SATURDAY else self._factory.no(self._on(day))

    @cached_property
    def _normal_weeks(self) -> list[Bool]:
        normal = [self._factory.both(self._plain(day), self._in_office_hours(day)) for day in range(len(self._days))]
        return [self._factory.all(normal[day : day + 7]) for day in range(0, len(normal), 7)]

    @cached_property
    def _wishes(self) -> list[Bool]:
        """In order: nothing that a critic would point at, and then weeks of five normal days, from the last."""
        factory, days = self._factory, range(len(self._days))[::-1]
        harsh = [
            cases
            for first, second, rest, cases in self._successions()
            if 0 < rest < (DAY if grading.is_night(first) and not grading.is_night(second) else _SHORT_REST)
        ]
        gentle = [factory.no(factory.any(cases[day] for cases in harsh)) for day in days]
        hours = factory.at_most(self._hours(), USUAL_HOURS * len(days) // 7)
        by_day = [*map(self._plain, days), *map(self._in_office_hours, days)]
        return [
            factory.all(gentle),
            *gentle,
            hours,
            factory.all(map(self._plain, days)),
            *self._normal_weeks[::-1],
            *by_day,
        ]
