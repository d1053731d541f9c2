"""Encodes a rolling rota: a cycle of whole weeks in which each day has one shift from a menu, or none."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.free import Frame, menu_world
from rotaproof.encoding.world import World
from rotaproof.rota import Entry, Rota, ShiftType
from rotaproof.rota.times import DAY, SATURDAY
from rotaproof.rota.workload import is_night
from rotaproof.solver.expressions import Bool, Int, Model, low
from rotaproof.solver.factory import FormulaFactory

ShiftPattern = tuple[int, ...]  # for each of some days in a row, the place of its shift in the menu, or OFF
OFF = -1
PERSON = "Rolling rota"


class RollingRota:
    """A cycle of shifts from a menu, both as formulas and as the real rota for any pattern of choices.

    It `opens` on any day. Patterns and formulas count days from the Monday of that week, which is `first_day`. No
    formula is built until it is asked for.
    """

    def __init__(self, factory: FormulaFactory, menu: Sequence[ShiftType], weeks: int, opens: int) -> None:
        self.factory, self.menu, self.weeks, self.days = factory, menu, weeks, 7 * weeks
        self.opens, self.first_day = opens, opens - opens % 7
        self.nights = [at for at, shift in enumerate(menu) if is_night(shift.on(0))]

    @cached_property
    def world(self) -> World:
        """The world of the cycle, which starts on the Monday `first_day`."""
        frame = Frame(self.first_day, self.days, range(self.days, self.days + 1), True)
        return menu_world(self.factory, frame, self.menu)

    @cached_property
    def encoder(self) -> Encoder:
        """The encoder of clauses over `world`."""
        return Encoder(self.world)

    @cached_property
    def chosen(self) -> list[list[Bool]]:
        """For each day, and each shift of the menu, the variable that says the day has that shift."""
        present = {(slot.group, slot.label): slot.present for slot in self.world.slots}
        return [[present[day, shift.name] for shift in self.menu] for day in range(self.days)]

    def cover(self, shift: int, weekday: int) -> Int:
        """Return the number of weeks that have this shift on this weekday."""
        return self.factory.count(day[shift] for day in self.chosen[weekday::7])

    def pattern(self, model: Model) -> ShiftPattern:
        """Return the choice that a solution makes for each day of the cycle."""
        return tuple(next((at for at, each in enumerate(day) if model.holds(each)), OFF) for day in self.chosen)

    def is_rota(self, pattern: ShiftPattern) -> bool:
        """Return whether a pattern makes a rota. It does not if its shifts overlap, or leave no moment off duty."""
        entries = self._entries(pattern, 0, range(self.first_day, self.first_day + self.days))
        following = [*entries[1:], *(each.moved(self.days * DAY) for each in entries[:1])]
        gaps = [later.start - each.end for each, later in zip(entries, following, strict=True)]
        return not gaps or (min(gaps) >= 0 and max(gaps) > 0)

    def rota(self, pattern: ShiftPattern) -> Rota:
        """Return a pattern as a repeating rota, from the day on which the cycle opens."""
        days = range(self.opens, self.opens + self.days)
        return Rota(PERSON, days.start * DAY, days.stop * DAY, self._entries(pattern, 0, days), repeats=True)

    def dated(self, pattern: ShiftPattern, week: int, blank: Rota) -> Rota:
        """Return a blank rota filled in for the doctor who starts in this week of the cycle."""
        return replace(blank, entries=self._entries(pattern, week, range(blank.start // DAY, blank.end // DAY)))

    def dated_world(self, week: int, blank: Rota) -> World:
        """Return the rota that `dated` would give as a world, made of the cycle's own unknowns."""
        turns = range((blank.length // DAY + 7 * week + 6) // self.days + 1)
        slots = (slot.moved((turn * self.days - 7 * week) * DAY) for turn in turns for slot in self.world.slots)
        inside = [slot for slot in slots if blank.start <= low(slot.start) < blank.end]
        return World(self.factory, inside, blank.start, blank.end, touching=self.world.touching)

    def world_as_opened(self) -> World:
        """Return a world of the cycle's own unknowns that starts on the day on which it opens, and not on a Monday."""
        return replace(self.dated_world(0, self.rota((OFF,) * self.days)), repeats=True)

    def _entries(self, pattern: ShiftPattern, week: int, days: range) -> tuple[Entry, ...]:
        choices = ((day, pattern[(day - self.first_day + 7 * week) % self.days]) for day in days)
        return tuple(self.menu[at].on(day) for day, at in choices if at != OFF)

    def blemishes_of(self, pattern: ShiftPattern) -> tuple[int, int, int]:
        """Return the values that `blemishes` has for a pattern, without building any formula."""
        letters = ["N" if at in self.nights else "D" for at in range(len(self.menu))] + ["-"]
        days = "".join([letters[at] for at in (pattern[-1], *pattern, pattern[0])])
        weekends = zip(pattern[SATURDAY::7], pattern[SATURDAY + 1 :: 7], strict=True)
        split = sum((saturday == OFF) != (sunday == OFF) for saturday, sunday in weekends)
        return len(re.findall("[^N]N(?=[^N])", days)), split, len(re.findall("[^-]-(?=[^-])", days))

    @cached_property
    def blemishes(self) -> list[Int]:
        """The numbers of single nights, split weekends and single days off."""
        factory = self.factory
        working = [factory.any(day) for day in self.chosen]
        nights = [factory.any(day[at] for at in self.nights) for day in self.chosen]
        weekends = zip(working[SATURDAY::7], working[SATURDAY + 1 :: 7], strict=True)
        split = factory.count(factory.choose(saturday, factory.no(sunday), sunday) for saturday, sunday in weekends)
        return [self._alone(nights), split, self._alone([factory.no(each) for each in working])]

    @cached_property
    def empty_weeks(self) -> Int:
        """The number of weeks that have no shift."""
        weeks = (self.chosen[day : day + 7] for day in range(0, self.days, 7))
        return self.factory.count(
            self.factory.no(self.factory.any(each for day in week for each in day)) for week in weeks
        )

    @cached_property
    def consecutive_weekends(self) -> Int:
        """The number of worked weekends that directly follow another."""
        factory, saturdays = self.factory, range(SATURDAY, self.days, 7)
        worked = [factory.any([*self.chosen[day], *self.chosen[day + 1]]) for day in saturdays]
        return factory.count(factory.both(each, worked[week - 1]) for week, each in enumerate(worked))

    def _alone(self, days: list[Bool]) -> Int:
        """Return the number of days for which a formula holds, while it holds on neither neighbouring day."""
        factory = self.factory
        around = zip([days[-1], *days[:-1]], days, [*days[1:], days[0]], strict=True)
        return factory.count(factory.both(factory.no(before), day, factory.no(after)) for before, day, after in around)
