"""What `lint` returns."""

from dataclasses import dataclass
from typing import Literal

from rotaproof.language import RuleSet
from rotaproof.results.claims import Claim
from rotaproof.results.comparing import Witness
from rotaproof.results.scope import ClaimScope, SmtQuery


@dataclass(frozen=True)
class LintFinding:
    """What `lint` found about one rule, or about the rules together. Its `kind` is one of these:

    - `contradiction`: `because` is a minimal set of rules that allow no duty.
    - `follows`: `rule` follows from the rules in `because`.
    - `never-bites`: no rota at all breaks `rule`.
    - `needed`: `witness` breaks `rule` and no other.
    - `only-with`: `rule` cannot be broken by the rotas searched, but is about what they leave out, named in `because`.
    - `undecided`: with no `rule`, no rota with duty was found to meet all the rules, and none was ruled out.
    """

    kind: Literal["contradiction", "follows", "never-bites", "only-with", "needed", "undecided"]
    rule: str
    because: tuple[str, ...] = ()
    scope: ClaimScope | None = None
    witness: Witness | None = None
    claim: Claim | None = None  # that `rule` follows from the others; or, with no rule, that they allow no duty


@dataclass(frozen=True)
class Lint:
    """The result of `lint`: one contradiction, or else a finding for each rule."""

    rules: RuleSet
    findings: tuple[LintFinding, ...]
    queries: tuple[SmtQuery, ...] = ()

    @property
    def verdict(self) -> Literal["clean", "findings", "undecided"]:
        """The outcome: `findings` if any rule is contradictory or needless, or else `undecided` or `clean`."""
        kinds = {finding.kind for finding in self.findings}
        if kinds & {"contradiction", "follows", "never-bites"}:
            return "findings"
        return "undecided" if "undecided" in kinds else "clean"
