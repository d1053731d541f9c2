"""What the difference between two sets of rules does to real rotas."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rotaproof.language import Rule
    from rotaproof.results.estimates import FigureResult


class ChangedVerdict(NamedTuple):
    """A person who complies with one side of a comparison and not with the other."""

    file: str
    person: str
    rules: tuple[Rule, ...]  # those of the other side that the rota breaks


class ChangedFigures(NamedTuple):
    """A person whose figures differ between the two sides of a comparison."""

    file: str
    person: str
    figures: tuple[tuple[FigureResult, FigureResult], ...]  # under A, and under B


@dataclass(frozen=True)
class Impact:
    """The people whose verdicts or figures differ between two sets of rules."""

    files: tuple[str, ...]
    people: int
    only_a: tuple[ChangedVerdict, ...]  # those who comply with A and not with B
    only_b: tuple[ChangedVerdict, ...]
    figures: tuple[ChangedFigures, ...] | None  # None if the two sides have no figure in common
    assumed: tuple[str, ...]  # how each file was read
    warnings: tuple[str, ...]
    unread: tuple[tuple[str, str], ...] = ()  # each file that was left out, and the error
