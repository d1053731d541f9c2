"""What is said of every rota, and what that rests on. Statuses, sentences and exit codes are all read off these."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from rotaproof.results.scope import ClaimScope, RotaKind
from rotaproof.rota import Rota

Status = Literal["proved", "bounded", "refuted", "undecided"]


class LemmaUsed(NamedTuple):
    name: str
    reason: str
    routine: bool  # too obvious to be worth a reader's time


class Reasoning(NamedTuple):
    """How one clause was proved."""

    subject: str  # the interval that would be the breach: "a window of 168h"
    needs: tuple[tuple[str, str], ...]  # the name of each rule, and what it says
    lemmas: tuple[LemmaUsed, ...]
    sums: tuple[str, ...]  # sentences of arithmetic that a reader can check
    sums_suffice: bool
    tried_shifts: bool  # the solver went through the shifts around the breach, as against its totals alone


@dataclass(frozen=True)
class Evidence:
    """A proof that no rota in `scope`, which is of one kind, is an exception."""

    scope: ClaimScope
    needs: tuple[str, ...] = ()
    reasoning: tuple[Reasoning, ...] = ()


@dataclass(frozen=True)
class Claim:
    """That something holds of every rota that was `asked` about. Only proofs uphold it, and only a rota refutes it."""

    asked: ClaimScope
    proofs: tuple[Evidence, ...] = ()  # at most one for each kind of rota
    exception: Rota | None = None

    @property
    def status(self) -> Status:
        if self.exception:
            return "refuted"
        if not self.proofs:
            return "undecided"
        return "proved" if self.holds_as_asked and not self.asked.doctors else "bounded"

    @property
    def holds_as_asked(self) -> bool:
        """Within no bounds but the user's own."""
        return bool(self.proofs) and not self.exception and self.scope == self.asked

    @property
    def scope(self) -> ClaimScope:
        """The rotas of which it is known to hold, if there are any. A proof for all lengths outranks one for some."""
        if self.exception or not self.proofs:
            return self.asked
        scopes = [proof.scope for proof in self._widest]
        alike = {replace(scope, only=None) for scope in scopes}
        return alike.pop() if len(alike) == 1 and len(scopes) == len(self.asked.kinds) else scopes[0]

    @property
    def needs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(rule for proof in self.proofs for rule in proof.needs))

    @property
    def _widest(self) -> Sequence[Evidence]:
        return [proof for proof in self.proofs if not proof.scope.days] or self.proofs

    def proof_for(self, kind: RotaKind) -> Evidence | None:
        return next((proof for proof in self.proofs if proof.scope.kinds == (kind,)), None)


def all_hold(asked: ClaimScope, claims: Sequence[Claim]) -> Claim:
    """As wide as the narrowest of them. Any that are bounded come from one search, and so share their bounds."""
    if exception := next((claim.exception for claim in claims if claim.exception), None):
        return Claim(asked, exception=exception)
    proofs = []
    for kind in asked.kinds:
        parts = [proof for claim in claims if (proof := claim.proof_for(kind))]
        if len(parts) == len(claims):
            scope = next((part.scope for part in parts if part.scope.days), asked.narrowed_to(kind))
            proofs.append(Evidence(scope, tuple(dict.fromkeys(rule for part in parts for rule in part.needs))))
    return Claim(asked, tuple(proofs))
