"""What a rolling rota must meet: the rules, the cover, and perhaps each doctor's own rules between two dates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rotaproof.encoding.rotas.rolling import RollingRota, ShiftPattern
from rotaproof.language import Rule, tree
from rotaproof.language.tree import Clause
from rotaproof.results.planning import Need
from rotaproof.rota import Rota
from rotaproof.rota.demand import Cover, Demand
from rotaproof.rota.people import AS_SAVED
from rotaproof.rota.times import DAY
from rotaproof.search.planning.standard import IN_FORCE, Screen, Standard


class Doctor(NamedTuple):
    """One doctor who works a rolling rota between two dates, under their own rules."""

    week: int  # of the cycle, from 0, in which this doctor starts
    blank: Rota  # the name, the period and the facts, with no entries
    rules: tuple[Rule, ...]


@dataclass(frozen=True)
class Requirements:
    """The rules, the cover and the individual doctors that a rolling rota must satisfy."""

    rules: tuple[Rule, ...]
    needs: tuple[Need, ...]
    doctors: tuple[Doctor, ...] = ()
    standard: Standard = IN_FORCE

    @property
    def clauses(self) -> list[Clause]:
        """The clauses of all the rules that the cycle must meet."""
        return _clauses(self.rules)

    def for_weeks(self, weeks: int) -> "Requirements":
        """Return these requirements with only the doctors who have a place in a cycle of this length."""
        return replace(self, doctors=tuple(each for each in self.doctors if each.week < weeks))

    def cycle(self, rolling: RollingRota, pattern: ShiftPattern) -> Rota:
        """Return a pattern as the repeating rota that is checked against the rules."""
        rota = rolling.rota(pattern)
        if self.standard.every_reading:
            return replace(rota, assumed=AS_SAVED)
        return rota

    def test(self, rolling: RollingRota) -> Callable[[ShiftPattern], bool]:
        """Return a function that uses the evaluator to check that a pattern meets everything but the cover."""
        cycle, screens = Screen(self.clauses), [Screen(_clauses(each.rules)) for each in self.doctors]

        def complies(pattern: ShiftPattern) -> bool:
            if not (rolling.is_rota(pattern) and cycle.passes(self.standard.trial(self.cycle(rolling, pattern)))):
                return False
            rotas = (rolling.dated(pattern, each.week, each.blank) for each in self.doctors)
            return all(
                keeps_to_own_days(rota) and screen.passes(self.standard.trial(rota))
                for rota, screen in zip(rotas, screens, strict=True)
            )

        return complies


def needs_of(demand: Demand) -> tuple[Need, ...]:
    """List the cells of the table of cover that set a minimum or a maximum."""
    return tuple(
        Need(shift, weekday, cover)
        for shift, week in zip(demand.shifts, demand.cover, strict=True)
        for weekday, cover in enumerate(week)
        if cover != Cover(0, None)
    )


def keeps_to_own_days(rota: Rota) -> bool:
    """Check that every entry starts on a weekday on which this person works."""
    return all(entry.start // DAY % 7 in rota.facts.days for entry in rota.entries)


def _clauses(rules: Sequence[Rule]) -> list[Clause]:
    return [clause for rule in rules for clause in rule.clauses]


def for_every_doctor(rule: Rule, opens: int = 0) -> Rule:
    """Return a rule with its fixed blocks, such as fortnights, turned into windows that can start in any week.

    Each doctor starts the cycle on a different week, so between them a fixed block falls on every part of it. `opens`
    is the weekday on which the cycle starts.
    """

    def anywhere(clause: Clause) -> Clause:
        if not isinstance(block := clause.scope, tree.Block):
            return clause
        weekday = 0 if block.from_monday else opens
        if (block.days, weekday) == (7, 0):
            return clause
        return replace(clause, scope=tree.Window(block.days, None if block.days % 7 else weekday))

    return replace(rule, variants=(replace(rule.variants[0], clauses=tuple(map(anywhere, rule.clauses))),))
