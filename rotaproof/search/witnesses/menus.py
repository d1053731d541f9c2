"""Rotas made from a menu of ordinary shifts: what makes one workable, and what makes it look usual."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from math import inf
from typing import NamedTuple

from rotaproof.encoding.rotas.free import Frame, menu_world
from rotaproof.rota import Kind, Rota, ShiftType
from rotaproof.rota.times import DAY, HOUR, SATURDAY
from rotaproof.search.witnesses import grading
from rotaproof.search.witnesses.natural import type_of
from rotaproof.solver.expressions import Bool, Int, Model, total
from rotaproof.solver.factory import FormulaFactory

Menu = tuple[ShiftType, ...]

USUAL_HOURS = 48 * HOUR
_NORMAL_DAY = ShiftType("", 9 * HOUR, 8 * HOUR)
_SHORT_REST = 11 * HOUR
_NEAR = 4  # days


def standard_menu(long_shift: int) -> Menu:
    """A normal day, a long day and a night."""
    return _NORMAL_DAY, ShiftType("", 8 * HOUR, long_shift), ShiftType("", 20 * HOUR, long_shift)


def menu_like(rota: Rota, longest: int) -> Menu:
    """A normal day, and the rota's commonest shifts made ordinary."""
    kinds = Counter(grading.nearest_ordinary(type_of(entry), longest) for entry in rota.duty)
    return tuple(dict.fromkeys((_NORMAL_DAY, *(kind for kind, _ in kinds.most_common(grading.MOST_KINDS)))))


def normal_day_of(menu: Sequence[ShiftType]) -> ShiftType:
    """The shift that is most like one."""

    def unlikeness(shift: ShiftType) -> tuple[bool, int]:
        distance = abs(shift.start - _NORMAL_DAY.start) + abs(shift.length - _NORMAL_DAY.length)
        return shift.kind is not Kind.SHIFT, distance

    return min(menu, key=unlikeness)


class Wish(NamedTuple):
    formula: Bool
    day: int | None = None  # that it is about, if it has one


class MenuRota:
    """Days are counted from the frame's first."""

    def __init__(self, factory: FormulaFactory, frame: Frame, menu: Menu) -> None:
        self._factory, self._frame, self._menu, self._days = factory, frame, menu, range(frame.days)
        self.world = menu_world(factory, frame, menu)
        self._chosen: list[dict[ShiftType, Bool]] = [{} for _ in self._days]
        for slot in self.world.slots:
            entry = slot.entry(Model({}))
            self._chosen[entry.start // DAY - frame.first_day][type_of(entry)] = slot.present

    def workable(self) -> Iterator[Bool]:
        """What `grading` asks, given that each shift of the menu is ordinary."""
        factory, days, nights = self._factory, self._days, list(filter(grading.starts_at_night, self._menu))
        working, away = [self._on(day) for day in days], [day in self._frame.days_away for day in days]
        kinds = factory.count(factory.any(day[shift] for day in self._chosen) for shift in self._menu)
        yield factory.at_most(kinds, grading.MOST_KINDS)
        yield factory.at_most(sum(away), factory.count(working))
        yield factory.at_most(grading.LEAST_HOURS * len(days), (self._hours + sum(away) * grading.LEAVE_DAY) * 7)
        for first in days[: len(days) - 6 : 7]:
            yield factory.at_most(grading.LEAST_DAYS, factory.count([*working[first:][:7], *away[first:][:7]]))
        for day in days:
            beside = factory.either(self._on(day - 1, nights), self._on(day + 1, nights))
            yield factory.implies(self._on(day, nights), beside)
            for shift, later, rest, both in self._successions(day):
                yield not (rest == 0 and shift.kind is later.kind is Kind.SHIFT) or factory.no(both)

    @cached_property
    def wishes(self) -> list[Wish]:
        """In order: nothing that a critic would point at, and then weeks of five normal days, from the last."""
        factory, backwards = self._factory, self._days[::-1]
        gentle = [Wish(self._gentle(day), day) for day in backwards]
        return [
            Wish(factory.all(each.formula for each in gentle)),
            *gentle,
            Wish(factory.at_most(self._hours * 7, USUAL_HOURS * len(self._days))),
            Wish(self.all_plain),
            *(Wish(self.normal_week(first), first + 3) for first in self._days[::7][::-1]),
            *(Wish(self._plain(day), day) for day in backwards),
            *(Wish(self._worked_as_usual(day), day) for day in backwards),
        ]

    @property
    def all_plain(self) -> Bool:
        return self._factory.all(map(self._plain, self._days))

    def normal_week(self, first: int) -> Bool:
        days = self._days[first:][:7]
        return self._factory.all([*map(self._plain, days), *map(self._worked_as_usual, days)])

    def same_as(self, rota: Rota, but_near: float = inf) -> Bool:
        if (rota.start, rota.end, rota.repeats) != (self.world.start, self.world.end, self._frame.repeats):
            return False
        factory = self._factory
        worked = {entry.start // DAY - self._frame.first_day: type_of(entry) for entry in rota.duty}
        days = (day for day in self._days if abs(day - but_near) > _NEAR)
        return factory.all(self._on(day, [worked[day]]) if day in worked else factory.no(self._on(day)) for day in days)

    def _on(self, day: int, shifts: Iterable[ShiftType] | None = None) -> Bool:
        """Whether one of the shifts, or any, starts on a day, which may be beyond either end."""
        chosen = self._chosen[day % len(self._days)] if self._frame.repeats or day in self._days else {}
        return self._factory.any(chosen.get(shift, False) for shift in (chosen if shifts is None else shifts))

    @cached_property
    def _hours(self) -> Int:
        return total(self._factory.when(each, shift.length) for day in self._chosen for shift, each in day.items())

    def _successions(self, day: int) -> Iterator[tuple[ShiftType, ShiftType, int, Bool]]:
        """Each shift on a day and each in the next two, the rest between them, and that both are worked."""
        for shift, later, apart in product(self._menu, self._menu, (1, 2)):
            if (rest := apart * DAY + later.start - shift.start - shift.length) < DAY:
                yield shift, later, rest, self._factory.both(self._on(day, [shift]), self._on(day + apart, [later]))

    def _gentle(self, day: int) -> Bool:
        """No short rest follows it, and no quick return from nights."""
        return self._factory.all(
            self._factory.no(both)
            for shift, later, rest, both in self._successions(day)
            if rest < _SHORT_REST or (grading.starts_at_night(shift) and not grading.starts_at_night(later))
        )

    def _plain(self, day: int) -> Bool:
        """It has no shift but a normal day."""
        normal = normal_day_of(self._menu)
        return self._factory.no(self._on(day, (each for each in self._menu if each != normal)))

    def _worked_as_usual(self, day: int) -> Bool:
        return self._on(day) if (self._frame.first_day + day) % 7 < SATURDAY else self._factory.no(self._on(day))
