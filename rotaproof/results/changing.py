"""What `check_change` and `swaps` return."""

import datetime
from dataclasses import dataclass
from typing import Literal, NamedTuple

from rotaproof.evaluation import Breach, Figure
from rotaproof.language import Rule, RuleSet
from rotaproof.results.checking import Alternative, CheckResult, PersonResult
from rotaproof.rota import Entry, Rota


class DayChange(NamedTuple):
    """A change to one cell: the text (times, a code or Off) that a person's cell for a day is to hold."""

    person: str
    date: datetime.date
    text: str


class ChangedBreach(NamedTuple):
    """A breach, or missed advice, that a change makes, makes worse, eases or mends."""

    rule: Rule
    breach: Breach  # as it is afterwards or, if it is eased or mended, as it was
    other: Breach | None  # the same breach on the other side of the change, if it is there too


@dataclass(frozen=True)
class Effect:
    """What a change does to one person's rota."""

    person: str
    breaks: tuple[ChangedBreach, ...]  # new, or worse than they were
    misses: tuple[ChangedBreach, ...]  # the same, of advice
    mends: tuple[ChangedBreach, ...]  # gone, or less bad than they were
    doubts: tuple[Alternative, ...]  # if it breaks nothing: other readings, of the rules or file, under which it would


class ChangedDay(NamedTuple):
    """What one day of a person's rota holds before and after a change."""

    day: int
    before: tuple[Entry, ...]
    after: tuple[Entry, ...]


class ChangedAverage(NamedTuple):
    """The average that one rule tests, before and after a change."""

    rule: Rule
    before: Figure
    after: Figure


@dataclass(frozen=True)
class TouchedPerson:
    """One person whose rota a change alters: their verdict before and after, and what the change does."""

    before: PersonResult
    after: PersonResult
    days: tuple[ChangedDay, ...]
    effect: Effect
    warnings: tuple[str, ...]  # such as of duty that overlaps, runs into leave or is not on the person's days

    @property
    def averages(self) -> list[ChangedAverage]:
        """Each average of hours that a binding rule tests, as that rule has it before and after."""
        return [
            ChangedAverage(after.rule, before.figure, after.figure)
            for before, after in zip(self.before.rules, self.after.rules, strict=True)
            if before.figure and after.figure and not after.rule.advice
            if before.figure.is_average and after.figure.is_average
        ]


@dataclass(frozen=True)
class ChangeCheck:
    """The result of `check_change`. `check` is the verdict on everybody, as if the file held the changes."""

    check: CheckResult
    touched: tuple[TouchedPerson, ...]  # those for whom it breaks something come first
    warnings: tuple[str, ...] = ()  # the check's warnings, but about the `touched` people only

    @property
    def allowed(self) -> bool:
        """Whether the change makes no new breach and none worse (under any reading, if every one was asked for)."""
        effects = [each.effect for each in self.touched]
        return not any(each.breaks or (self.check.every_reading and each.doubts) for each in effects)

    @property
    def rotas(self) -> tuple[Rota, ...]:
        """Everybody's rota, with the changes made."""
        return tuple(person.rota for person in self.check.people)


@dataclass(frozen=True)
class Swap:
    """A swap that works: a colleague takes the duty and, in an exchange, gives their own on `date` in return."""

    person: str
    date: datetime.date | None
    returned: tuple[Entry, ...]
    changes: tuple[DayChange, ...]  # that make it, for `check_change`
    effects: tuple[Effect, Effect]  # on the one who asks, and on the colleague
    minutes: int  # of duty that the colleague gains; negative if they lose some
    weekends: tuple[int, int]  # how many more each of the two then works


Obstacle = Literal["group", "period", "days", "duty", "leave", "overlap", "breach", "reading"]


class Refusal(NamedTuple):
    """Why a colleague cannot simply take the duty."""

    person: str
    obstacle: Obstacle
    entries: tuple[Entry, ...] = ()  # the duty that is in the way
    effect: Effect | None = None  # for a breach: on the colleague or, failing that, on the one who asks


@dataclass(frozen=True)
class SwapOptions:
    """The result of `swaps`: who could take a duty or exchange it, with the least disruptive first.

    Every colleague is either among the takers or among the refusals.
    """

    rules: RuleSet
    rota: Rota  # of the one who asks
    date: datetime.date
    duty: tuple[Entry, ...]
    within: int  # days either side, in which exchanges were tried
    takers: tuple[Swap, ...]
    exchanges: tuple[Swap, ...]
    refusals: tuple[Refusal, ...]
    every_reading: bool
    remarks: tuple[str, ...]  # what was assumed of the one who asks
    warnings: tuple[str, ...]  # about the facts given, or not given, of people

    @property
    def status(self) -> Literal["found", "impossible"]:
        """The outcome: `found` if any swap works, and otherwise `impossible`."""
        return "found" if self.takers or self.exchanges else "impossible"
