"""What `hours` returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from rotaproof.evaluation.calculation import FigureValue
from rotaproof.evaluation.sums import format_figure
from rotaproof.evaluation.thresholds import Threshold
from rotaproof.language import RuleSet
from rotaproof.language.ruleset import NamedFigure
from rotaproof.readers import RotaFile
from rotaproof.results.checking import Choices
from rotaproof.rota import Rota


class OtherValue(NamedTuple):
    """What a figure would be under other readings, or with the file taken another way."""

    value: FigureValue
    readings: Choices
    options: Choices
    condition: str  # completes "if ..."

    @property
    def changes(self) -> Choices:
        """The readings and the options that lead to this value, together."""
        return *self.readings, *self.options


@dataclass(frozen=True)
class FigureResult:
    """One figure for one person: its value, its arithmetic, and what would change it."""

    figure: NamedFigure
    value: FigureValue  # minutes, pounds, text or a number; 40% is 2/5. None if it cannot be worked out.
    working: str
    alternatives: tuple[OtherValue, ...]  # each single change that matters; then what it takes to reach the extremes
    thresholds: tuple[Threshold, ...]

    @property
    def text(self) -> str:
        """The value as it is shown, with its unit."""
        return format_figure(self.value, self.figure.unit)

    @property
    def range(self) -> tuple[Fraction, Fraction] | None:
        """The least and the most that a number can be, if they differ."""
        values = {each for each in (self.value, *(e.value for e in self.alternatives)) if isinstance(each, Fraction)}
        return (min(values), max(values)) if len(values) > 1 else None


@dataclass(frozen=True)
class PersonEstimate:
    """One person's figures, with the remarks that go beside them."""

    rota: Rota
    figures: dict[str, FigureResult]  # by name, each after those that it uses
    remarks: tuple[str, ...]  # what must be said beside them
    ruleset: RuleSet = field(repr=False)  # with this person's own limits and readings
    file: str = ""  # in an estimate for files, the one that has this rota
    file_label: str = ""  # if there are several, its name without needless folders

    @property
    def label(self) -> str:
        """The name, with the file if there are several, since two may each have a person of one name."""
        if self.file_label:
            return f"{self.person} ({self.file_label})"
        return self.person

    @property
    def person(self) -> str:
        """The person's name."""
        return self.rota.person

    @property
    def answers(self) -> list[FigureResult]:
        """The figures that are answers in themselves, leaving out those that are only steps towards others."""
        return [each for each in self.figures.values() if not each.figure.is_step]


@dataclass(frozen=True)
class Estimate:
    """The result of `hours`: the figures for each person."""

    rules: RuleSet
    people: tuple[PersonEstimate, ...]
    warnings: tuple[str, ...] = ()  # about the facts given, or not given, of people
    inputs: tuple[RotaFile, ...] = field(default=(), repr=False)  # in an estimate for files, those that were read
    unread: tuple[tuple[str, str], ...] = ()  # and the others, each with its error
