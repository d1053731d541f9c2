"""What `prove`, `repair` and `generate` return."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal, NamedTuple

from rotaproof.language import RuleSet
from rotaproof.results.checking import CheckResult, RuleResult, Verdict
from rotaproof.results.scope import SmtQuery
from rotaproof.rota import Entry, Rota, ShiftType
from rotaproof.rota.days import minutes_of
from rotaproof.rota.demand import Cover, Demand

PlanStatus = Literal["optimal", "found", "impossible", "undecided"]


@dataclass(frozen=True)
class Change:
    """One entry of a person's rota, before and after. A swap leaves its times alone and names who takes it."""

    kind: Literal["slip", "move", "shorten", "drop", "swap"]
    person: str
    before: Entry
    after: Entry | None  # None if it is dropped
    to: str | None = None


@dataclass(frozen=True)
class Slips:
    """A family of rotas: any shifts, or at most `most` of them, may end late and start early by so many minutes."""

    overrun: int = 0
    early: int = 0
    most: int | None = None

    @property
    def any(self) -> bool:
        """Whether shifts may slip at all."""
        return bool(self.overrun or self.early)


@dataclass(frozen=True)
class SlipBreach:
    """A rota with slips, checked by the evaluator, that breaks a rule which the rota as written meets."""

    size: int  # no shift in it slips by more minutes than this
    smallest: bool  # proved: no smaller slip breaks the rule
    changes: tuple[Change, ...]
    rota: Rota
    result: RuleResult
    condition: str = ""  # completes "if ...", when the rule is broken only under another interpretation


@dataclass(frozen=True)
class SafeOverrun:
    """The longest overrun that can cause no breach. Its `status` is one of these:

    - `exact`: a minute more can cause a breach.
    - `at-least`: the search went no further.
    - `none`: there is a breach with no overrun at all.
    - `undecided`: time ran out, and `minutes` is the most that was proved safe, if any was.
    """

    status: Literal["exact", "at-least", "none", "undecided"]
    minutes: int | None
    beyond: SlipBreach | None = None


@dataclass(frozen=True)
class Margin:
    """How one person's rota stands up to slips."""

    person: str
    breaches: tuple[SlipBreach, ...]  # one for each binding rule that slips can break, the smallest slip first
    safe_overrun: SafeOverrun | None  # if it was asked for


@dataclass(frozen=True)
class Proof:
    """The result of `prove`. `check` has Z3's verdict on each rule, and shows any breach that slips can cause."""

    check: CheckResult
    slips: Slips
    margins: tuple[Margin, ...]  # one for each person, in the same order
    queries: tuple[SmtQuery, ...] = ()

    @property
    def verdict(self) -> Verdict:
        """The overall verdict, on the rotas as written and with any slips."""
        return self.check.verdict


class HoursMoved(NamedTuple):
    """The minutes of duty that a repair gives to one person and takes from them.

    A duty that is moved or shortened is lost as it was, and gained as it is.
    """

    person: str
    gained: int
    lost: int

    @property
    def net(self) -> int:
        """The minutes gained less the minutes lost."""
        return self.gained - self.lost


@dataclass(frozen=True)
class Repair:
    """The result of `repair`. `scope` describes the changes that were allowed, and `status` is one of these:

    - `optimal`: no fewer changes will do. A rota that already complies is `optimal`, with no changes.
    - `found`: these changes will do, and fewer might.
    - `impossible`: no allowed changes will do.
    - `undecided`: no repair was found in the time, and none was ruled out.
    """

    status: PlanStatus
    swaps: bool  # shifts changed hands in a department, as against times changing for one person
    scope: str
    before: CheckResult
    after: CheckResult | None
    changes: tuple[Change, ...]
    at_least: int  # no repair within `scope` has fewer changes
    queries: tuple[SmtQuery, ...] = ()
    clash: tuple[str, ...] = ()  # if it is impossible: rules of which one is broken, whatever is changed
    fair: bool = False  # nobody's hours may move by more than a shift, and whole runs come before few changes
    stuck_at: int | None = None  # if it is impossible: a day whose breach the search could not get past

    @property
    def hours(self) -> tuple[HoursMoved, ...]:
        """The duty gained and lost by each person whose duties change, in the order of the rotas."""
        gained, lost = Counter[str](), Counter[str]()
        for change in self.changes:
            lost[change.person] += minutes_of([change.before])
            if change.after is not None:
                taker = change.person if change.to is None else change.to
                gained[taker] += minutes_of([change.after])
        names = (each.person for each in self.before.people)
        return tuple(HoursMoved(name, gained[name], lost[name]) for name in names if gained[name] or lost[name])

    @property
    def rotas(self) -> tuple[Rota, ...]:
        """Everybody's rota after the repair. There are none if no repair was found."""
        if self.after:
            return tuple(person.rota for person in self.after.people)
        return ()


class Need(NamedTuple):
    """One cell of a table of cover: how many doctors a shift needs on a weekday."""

    shift: ShiftType
    weekday: int
    cover: Cover


@dataclass(frozen=True)
class Clash:
    """Rules and cover that no rota of `weeks` meets together. If `minimal`, one does once any part is left out."""

    weeks: int
    rules: tuple[str, ...]
    needs: tuple[Need, ...]
    minimal: bool
    doctors: tuple[str, ...] = ()  # those whose dated rotas, with their own limits and days, are part of it


class Blemishes(NamedTuple):
    """What people dislike in a rota, counted over one cycle, in the order in which it is avoided."""

    single_nights: int
    split_weekends: int
    single_days_off: int


@dataclass(frozen=True)
class Generation:
    """A rolling rota of `weeks` weeks, for as many doctors.

    `optimal`: no rota has fewer blemishes or, if the `fewest` doctors were asked for, none needs fewer doctors.
    `found`: a better one may exist. `impossible`: there is none within `scope`.
    """

    status: PlanStatus
    rules: RuleSet
    demand: Demand
    weeks: int
    scope: str
    every_reading: bool
    fewest: bool
    grid: tuple[tuple[ShiftType | None, ...], ...] = ()  # for each week, from Monday to Sunday
    check: CheckResult | None = None
    blemishes: Blemishes | None = None
    clash: Clash | None = None
    queries: tuple[SmtQuery, ...] = ()
    dated: CheckResult | None = None  # if a last day was given: each doctor's own rota, from the first week on
    people: tuple[str, ...] = ()  # those who were named
    cycle_rules: RuleSet | None = None  # the `rules`, with any looser limit that all of those people have

    @property
    def rota(self) -> Rota | None:
        """The cycle as one repeating rota, if one was found."""
        return self.check.people[0].rota if self.check else None

    @property
    def rotas(self) -> tuple[Rota, ...]:
        """Each doctor's dated rota. There are none unless a last day was given."""
        if self.dated:
            return tuple(person.rota for person in self.dated.people)
        return ()
