"""What the difference between two sets of rules does to real rotas."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rotaproof.language import Rule
    from rotaproof.results.checking import Verdict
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


class RotaOutcome(NamedTuple):
    """What each side of a comparison makes of one rota, whether or not they differ."""

    verdicts: tuple[Verdict, Verdict]  # under A, and under B
    depends_on_reading: bool  # either verdict does
    main_figure: tuple[FigureResult, FigureResult] | None  # pay, or else the last figure that both sides have


class FileOutcome(NamedTuple):
    """What each side of a comparison makes of the rotas in one file."""

    file: str
    people: tuple[str, ...]  # everybody in the file, even those who were not chosen
    rotas: tuple[RotaOutcome, ...]
    is_rolling: bool  # its rotas repeat, so even one of them may be a whole department's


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
    outcomes: tuple[FileOutcome, ...] = field(default=(), repr=False)
