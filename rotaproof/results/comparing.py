"""What `compare`, `rank` and `tipping_point` return."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from rotaproof.evaluation import Breach
from rotaproof.language import Rule, RuleSet
from rotaproof.language.tree import Unit
from rotaproof.results.checking import RuleResult
from rotaproof.results.claims import Claim, Status
from rotaproof.results.impact import Impact
from rotaproof.results.planning import Generation
from rotaproof.results.scope import ClaimScope, SmtQuery
from rotaproof.rota import Rota
from rotaproof.rota.demand import Demand

Relation = Literal["equivalent", "stricter", "looser", "incomparable", "undecided"]
Grade = Literal["staffed", "workable", "contrived"]
Extra = Literal["leave", "on-call"]
Pending = Literal["verdict", "rules", "witnesses"]


@dataclass(frozen=True)
class Witness:
    """A rota, replayed through the evaluator, that meets every rule of one side and breaks a rule of the other."""

    rota: Rota
    breaks: str
    breach: Breach
    meets: tuple[RuleResult, ...]  # the side that allows it, rule by rule
    fails: tuple[RuleResult, ...]  # the side that forbids it, rule by rule
    counterpart: RuleResult | None  # of `meets`, the rule that corresponds to the broken one, if any does
    grade: Grade = "contrived"
    oddities: tuple[str, ...] = ()  # what makes it contrived: "a single night"
    no_workable: tuple[ClaimScope, ...] = ()  # in each, it is proved that no workable rota has this breach
    is_polished: bool = True  # if not, this is the rota as it was first found, and no better one was looked for

    @property
    def rule(self) -> Rule:
        """The rule that this rota was found to break."""
        return next(each.rule for each in self.fails if each.rule.name == self.breaks)


@dataclass(frozen=True)
class Finding:
    """Whether one rule follows from a set of others."""

    rule: str
    claim: Claim
    shared: bool = False  # one of the others says the same

    @property
    def status(self) -> Status:
        """How far it is settled that the rule follows."""
        return self.claim.status

    @property
    def needs(self) -> tuple[str, ...]:
        """The names of the rules that the proof rests on, if there is a proof."""
        return self.claim.needs

    @property
    def scope(self) -> ClaimScope | None:
        """The rotas covered by the proof, or by a bounded search that found no breach. None if there is neither."""
        return self.claim.scope if self.claim.proofs else None


@dataclass(frozen=True)
class Direction:
    """Whether every rota that meets one side meets the other."""

    claim: Claim
    findings: tuple[Finding, ...]  # one for each rule of the other side
    witnesses: tuple[Witness, ...]
    no_duty: tuple[str, ...] = ()  # rules that together allow no duty at all, which makes the direction empty
    queries: tuple[SmtQuery, ...] = ()
    more_witnesses: tuple[Witness, ...] = ()  # for the other parts of rules that have a witness
    understaffed: bool = False  # no rota for so many doctors covers the demand and meets the first side
    pending: Pending | None = None  # in a draft, the first thing still to come

    @property
    def all_witnesses(self) -> list[Witness]:
        """The `witnesses` and the `more_witnesses` together, grouped by the rule that they break."""
        found = (*self.witnesses, *self.more_witnesses)
        return [each for name in dict.fromkeys(each.breaks for each in found) for each in found if each.breaks == name]

    @property
    def status(self) -> Status:
        """How far it is settled that the one side implies the other."""
        return self.claim.status

    @property
    def scope(self) -> ClaimScope:
        """The rotas that the direction is proved of, or those asked about if it is not proved of any."""
        return self.claim.scope

    @property
    def holds(self) -> bool:
        """Whether the direction is proved, either in full or within the bounds of its `scope`."""
        return self.status in ("proved", "bounded")

    @property
    def needs(self) -> tuple[str, ...]:
        """The rules that the proofs rest on, leaving out those that both sides share."""
        return tuple(dict.fromkeys(name for each in self.findings if not each.shared for name in each.needs))


@dataclass(frozen=True)
class Staffing:
    """The department that a comparison was made in."""

    demand: Demand
    weeks: int | None  # one for each doctor; None if it was to be worked out, and neither side was found a rota
    fewest: tuple[Generation, Generation] | None  # for A and for B, unless `weeks` was given


@dataclass(frozen=True)
class Comparison:
    """The result of `compare`: whether A implies B, and whether B implies A."""

    a: RuleSet
    b: RuleSet
    a_implies_b: Direction
    b_implies_a: Direction
    wider: tuple[Extra, ...]  # left out of the search, though the rules that differ mention them
    impact: Impact | None = None  # on the user's own rotas, if any were given
    could_matter: tuple[Extra, ...] = ()  # left out of the search, and not known to make no difference
    staffing: Staffing | None = None

    @property
    def relation(self) -> Relation:
        """How A stands to B: `stricter` means that A is the stricter."""
        return relation(self.a_implies_b, self.b_implies_a)

    @property
    def is_provisional(self) -> bool:
        """Whether this is a draft whose relation may yet change."""
        return "verdict" in (self.a_implies_b.pending, self.b_implies_a.pending)


def relation(forward: Direction, backward: Direction) -> Relation:
    """Return how A stands to B, given whether A implies B (`forward`) and whether B implies A (`backward`)."""
    if "undecided" in (forward.status, backward.status):
        return "undecided"
    if forward.holds:
        return "equivalent" if backward.holds else "stricter"
    return "looser" if backward.holds else "incomparable"


@dataclass(frozen=True)
class Ranking:
    """The result of `rank`: every reading of one rule or term against every other, with the other rules in force."""

    rules: RuleSet
    name: str
    readings: tuple[str, ...]
    implies: dict[tuple[str, str], Direction]

    def relation(self, first: str, second: str) -> Relation:
        """Return how the first reading stands to the second: `stricter` means that the first is the stricter."""
        return relation(self.implies[first, second], self.implies[second, first])


@dataclass(frozen=True)
class TippingPoint:
    """The value of one of A's limits at which A starts to imply B.

    `found`: it does at `value`, and does not at `beyond`, at most one step away. `always` and `never`: it does, or does
    not, at every value in `searched`, whole or fractional.
    `undecided`: `value` and `beyond` are the nearest known on either side, if any.
    """

    a: RuleSet
    b: RuleSet
    limit: str
    unit: Unit
    status: Literal["found", "always", "never", "undecided"]
    searched: tuple[Fraction, Fraction]
    value: Fraction | None
    holds: Direction | None  # at `value`
    beyond: Fraction | None
    fails: Direction | None  # at `beyond`
    one_way: bool = False  # moving the limit one way only ever loosens A, so the answer changes at most once
    alike: int = 0  # if it is undecided though every value tried gave the same answer: how many those were
    step: Fraction = Fraction(1)  # by which the limit was moved
