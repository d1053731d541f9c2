"""Claims about every rota, and what they rest on. Statuses, sentences and exit codes are all derived from these."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from rotaproof.language.tree import Clause
from rotaproof.results.scope import ClaimScope, RotaKind
from rotaproof.rota import Rota

Status = Literal["proved", "bounded", "refuted", "undecided"]


class LemmaUsed(NamedTuple):
    """A general fact about rotas that a proof relies on, with the reason why it is true."""

    name: str
    reason: str
    routine: bool  # too obvious to be worth a reader's time


class RuleUsed(NamedTuple):
    """A clause that a proof relies on, with the rule that it is part of."""

    title: str
    says: str  # the title or, if that only repeats the rule's name, the rule's text
    clause: Clause


class Reasoning(NamedTuple):
    """How one clause was proved. Its clauses are simplified, and each keeps the one that was `written`."""

    goal: Clause
    needs: tuple[RuleUsed, ...]
    lemmas: tuple[LemmaUsed, ...]
    sums: tuple[str, ...]  # sentences of arithmetic that a reader can check
    summed: tuple[Clause, ...]  # the limits that the sums give
    searched: str  # the shifts that the solver went through; empty if it needed only totals

    @property
    def is_restated(self) -> bool:
        """Whether one of the rules simply says the same as the goal."""
        return [each.clause for each in self.needs] == [self.goal]


@dataclass(frozen=True)
class Evidence:
    """A proof that no rota in `scope`, which is of one kind, is an exception."""

    scope: ClaimScope
    needs: tuple[str, ...] = ()
    reasoning: tuple[Reasoning, ...] = ()


@dataclass(frozen=True)
class Claim:
    """A claim that something holds of every rota that was `asked` about. Only proofs uphold it; only a rota refutes it.

    >>> from rotaproof.results.scope import Among
    >>> asked = ClaimScope(Among())
    >>> dated, repeating = (Evidence(asked.narrowed_to(kind)) for kind in asked.kinds)
    >>> Claim(asked).status, Claim(asked, (dated,)).status, Claim(asked, (dated, repeating)).status
    ('undecided', 'bounded', 'proved')
    """

    asked: ClaimScope
    proofs: tuple[Evidence, ...] = ()  # at most one for each kind of rota
    exception: Rota | None = None

    @property
    def status(self) -> Status:
        """How far the claim is settled. It is `bounded` if it is proved of only some rotas, or in one department."""
        if self.exception:
            return "refuted"
        if not self.proofs:
            return "undecided"
        if self.holds_as_asked and not self.asked.doctors:
            return "proved"
        return "bounded"

    @property
    def holds_as_asked(self) -> bool:
        """Whether the claim is proved with no bounds other than those of the question."""
        return bool(self.proofs) and not self.exception and self.scope == self.asked

    @property
    def scope(self) -> ClaimScope:
        """The rotas that the claim is proved of, or those asked about if it is not proved of any.

        A proof for all lengths outranks one for some.
        """
        if self.exception or not self.proofs:
            return self.asked
        scopes = [proof.scope for proof in self._widest]
        alike = {replace(scope, only=None) for scope in scopes}
        if len(alike) == 1 and len(scopes) == len(self.asked.kinds):
            return alike.pop()
        return scopes[0]

    @property
    def needs(self) -> tuple[str, ...]:
        """The names of the rules that the proofs rest on."""
        return tuple(dict.fromkeys(rule for proof in self.proofs for rule in proof.needs))

    @property
    def _widest(self) -> Sequence[Evidence]:
        return [proof for proof in self.proofs if not proof.scope.days] or self.proofs

    def proof_for(self, kind: RotaKind) -> Evidence | None:
        """Return the proof for one kind of rota, if there is one."""
        return next((proof for proof in self.proofs if proof.scope.kinds == (kind,)), None)


def all_hold(asked: ClaimScope, claims: Sequence[Claim]) -> Claim:
    """Combine claims into the claim that all of them hold, which is only as wide as the narrowest.

    Any that are bounded come from one search, and so share their bounds.
    """
    if exception := next((claim.exception for claim in claims if claim.exception), None):
        return Claim(asked, exception=exception)
    proofs = []
    for kind in asked.kinds:
        parts = [proof for claim in claims if (proof := claim.proof_for(kind))]
        if len(parts) == len(claims):
            scope = next((part.scope for part in parts if part.scope.days), asked.narrowed_to(kind))
            proofs.append(Evidence(scope, tuple(dict.fromkeys(rule for part in parts for rule in part.needs))))
    return Claim(asked, tuple(proofs))
