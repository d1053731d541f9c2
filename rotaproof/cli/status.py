"""Exit statuses, which follow those of diff."""

from collections.abc import Iterable
from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rotaproof.results.claims import Claim


class ExitStatus(IntEnum):
    """What the exit status of a command means."""

    YES = 0  # complies, proved, equivalent or found
    NO = 1  # a breach, a difference or no such rota
    BAD_INPUT = 2
    UNDECIDED = 3
    FAULT = 4
    INTERRUPTED = 130


_BY_OUTCOME = {
    **dict.fromkeys(("compliant", "equivalent", "optimal", "unbounded", "found", "clean"), ExitStatus.YES),
    **dict.fromkeys(("breach", "impossible", "findings", "always", "never"), ExitStatus.NO),
    **dict.fromkeys(("undecided", "best-found"), ExitStatus.UNDECIDED),
}


def status_of(outcome: str) -> ExitStatus:
    """Return the exit status for a result's `verdict` or `status`."""
    return _BY_OUTCOME[outcome]


def status_of_claims(claims: Iterable["Claim"]) -> ExitStatus:
    """Return NO if any claim is refuted, YES if all hold for every rota that was asked about, or else UNDECIDED."""
    claims = list(claims)
    if any(claim.status == "refuted" for claim in claims):
        return ExitStatus.NO
    return ExitStatus.YES if all(claim.holds_as_asked for claim in claims) else ExitStatus.UNDECIDED
