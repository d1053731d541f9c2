"""What `worst` returns."""

from dataclasses import dataclass
from typing import Literal

from rotaproof.evaluation import Figure
from rotaproof.language import RuleSet
from rotaproof.language.tree import Unit
from rotaproof.results.claims import Claim
from rotaproof.results.scope import ClaimScope, SmtQuery
from rotaproof.rota import Rota


@dataclass(frozen=True)
class WorkableExtreme:
    """The furthest that a figure was taken by a rota that a full-time doctor could be given."""

    rota: Rota | None  # None if none that has the figure was found
    value: int | None  # None, with a rota, if the figure has no end
    figure: Figure | None
    is_furthest: bool  # it is proved that no workable rota goes further or, with no rota, has the figure


@dataclass(frozen=True)
class Worst:
    """The furthest that a figure can go. For a figure with a lower limit, such as a rest, the worst is the least.

    `optimal`: `rota` reaches `value`, and nothing goes further. `best-found`: `value` is the furthest reached, if any
    rota was found, and `bound` the furthest not ruled out, if any is known. `unbounded`: the pattern in `rota` can go
    on for as long as you like. Either it repeats as it is, or it `needs_empty_weeks` after it, to meet an average.
    `impossible`: no rota that meets the rules has the figure at all. `scope` is that of the bound, if there is one.
    """

    rules: RuleSet
    measure: str  # "duty within 168h"
    unit: Unit
    highest: bool
    status: Literal["optimal", "best-found", "unbounded", "impossible"]
    value: int | None
    bound: int | None
    scope: ClaimScope
    rota: Rota | None
    figure: Figure | None  # where in `rota` the value is reached; its limit means nothing
    needs: tuple[str, ...]  # the rules that the bound rests on
    queries: tuple[SmtQuery, ...] = ()
    needs_empty_weeks: bool = False
    claim: Claim | None = None  # that nothing goes beyond `bound`; or, with no rota, that none has the figure
    rule_title: str = ""  # of the rule whose figure it is, if it is a rule's
    workable: WorkableExtreme | None = None  # None if there is no `rota`
    pending: Literal["verdict", "workable"] | None = None  # in a draft, the first thing still to come

    @property
    def is_provisional(self) -> bool:
        """Whether this is a draft whose value or bound may yet change."""
        return self.pending == "verdict"
