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
LONG_SHIFT = 12 * HOUR + 30
_NORMAL_DAY = ShiftType("", 9 * HOUR, 8 * HOUR)
_SHORT_REST = 11 * HOUR
_NEAR = 4  # days


def standard_menu(long_shift: int) -> Menu:
    """Return a menu of a normal day, a long day and a night, the last two lasting `long_shift` minutes."""
    return _NORMAL_DAY, ShiftType("", 8 * HOUR, long_shift), ShiftType("", 20 * HOUR, long_shift)


def menu_like(rota: Rota, longest: int) -> Menu:
    """Return a menu of a normal day and the rota's commonest shifts, each made ordinary."""
    kinds = Counter(grading.nearest_ordinary(type_of(entry), longest) for entry in rota.duty)
    return tuple(dict.fromkeys((_NORMAL_DAY, *(kind for kind, _ in kinds.most_common(grading.MOST_KINDS)))))


def normal_day_of(menu: Sequence[ShiftType]) -> ShiftType:
    """Return the shift of a menu that is most like a normal day, from 09:00 to 17:00."""

    def unlikeness(shift: ShiftType) -> tuple[bool, int]:
        distance = abs(shift.start - _NORMAL_DAY.start) + abs(shift.length - _NORMAL_DAY.length)
        return shift.kind is not Kind.SHIFT, distance

    return min(menu, key=unlikeness)


class Wish(NamedTuple):
    """A soft constraint: something that makes a rota look more usual, but that may be given up."""

    formula: Bool
    day: int | None = None  # that it is about, if it has one


class MenuRota:
    """Formulas about a rota with a Boolean for each shift of a menu on each day, counted from the frame's first."""

    def __init__(self, factory: FormulaFactory, frame: Frame, menu: Menu) -> None:
        self._factory, self._frame, self._menu, self._days = factory, frame, menu, range(frame.days)
        self.world = menu_world(factory, frame, menu)
        self._chosen: list[dict[ShiftType, Bool]] = [{} for _ in self._days]
        for slot in self.world.slots:
            entry = slot.entry(Model({}))
            self._chosen[entry.start // DAY - frame.first_day][type_of(entry)] = slot.present

    def workable(self) -> Iterator[Bool]:
        """Yield formulas for what `grading` asks of a workable rota, given that each shift of the menu is ordinary."""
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
        """The wishes in order of priority: nothing harsh, then weeks of five normal days, from the last week back."""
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
        """The formula that the rota has no shift but the normal day."""
        return self._factory.all(map(self._plain, self._days))

    def normal_week(self, first: int) -> Bool:
        """Return the formula that the week from this day has normal days from Monday to Friday, and nothing else."""
        days = self._days[first:][:7]
        return self._factory.all([*map(self._plain, days), *map(self._worked_as_usual, days)])

    def same_as(self, rota: Rota, but_near: float = inf) -> Bool:
        """Return the formula that this rota has the same shifts as another, except around the day `but_near`."""
        if (rota.start, rota.end, rota.repeats) != (self.world.start, self.world.end, self._frame.repeats):
            return False
        factory = self._factory
        worked = {entry.start // DAY - self._frame.first_day: type_of(entry) for entry in rota.duty}
        days = (day for day in self._days if abs(day - but_near) > _NEAR)
        return factory.all(self._on(day, [worked[day]]) if day in worked else factory.no(self._on(day)) for day in days)

    def _on(self, day: int, shifts: Iterable[ShiftType] | None = None) -> Bool:
        """Return the formula that one of these shifts, or any, starts on a day, which may be beyond either end."""
        if not self._frame.repeats and day not in self._days:
            return False
        chosen = self._chosen[day % len(self._days)]
        if shifts is None:
            shifts = chosen
        return self._factory.any(chosen.get(shift, False) for shift in shifts)

    @cached_property
    def _hours(self) -> Int:
        return total(self._factory.when(each, shift.length) for day in self._chosen for shift, each in day.items())

    def _successions(self, day: int) -> Iterator[tuple[ShiftType, ShiftType, int, Bool]]:
        """Yield each shift on a day with each that could follow within 24h, the rest between, and "both are worked"."""
        for shift, later, apart in product(self._menu, self._menu, (1, 2)):
            if (rest := apart * DAY + later.start - shift.start - shift.length) < DAY:
                yield shift, later, rest, self._factory.both(self._on(day, [shift]), self._on(day + apart, [later]))

    def _gentle(self, day: int) -> Bool:
        """Return the formula that no short rest, and no quick return from nights, follows this day's shift."""
        return self._factory.all(
            self._factory.no(both)
            for shift, later, rest, both in self._successions(day)
            if rest < _SHORT_REST or (grading.starts_at_night(shift) and not grading.starts_at_night(later))
        )

    def _plain(self, day: int) -> Bool:
        """Return the formula that a day has no shift but the normal day."""
        normal = normal_day_of(self._menu)
        return self._factory.no(self._on(day, (each for each in self._menu if each != normal)))

    def _worked_as_usual(self, day: int) -> Bool:
        is_weekday = (self._frame.first_day + day) % 7 < SATURDAY
        return self._on(day) if is_weekday else self._factory.no(self._on(day))
