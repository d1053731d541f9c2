"""What `check` returns."""

from dataclasses import dataclass, field
from typing import Literal

from rotaproof.evaluation import Breach, Figure
from rotaproof.language import Rule, RuleSet
from rotaproof.readers import RotaFile
from rotaproof.rota import Rota

Choices = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Alternative:
    """A change of readings, or of what was assumed about the file, that would change the verdict."""

    readings: Choices  # (rule or term, reading), for those that differ from the ones in force
    condition: str  # completes "if ...": "a shift of exactly 10h counts as long"
    rules: tuple[str, ...]  # those that would then be broken, or no longer be
    options: Choices = ()  # (option, value), for each assumption about the file that would have to give way


Verdict = Literal["compliant", "breach", "undecided"]


@dataclass(frozen=True, slots=True)
class RuleResult:
    """One rule's verdict on one rota, with its breaches and the figure that is worst or nearest to the limit."""

    rule: Rule
    verdict: Literal["pass", "breach", "advice", "not-applicable", "undecided"]
    figure: Figure | None  # the worst, or the nearest to its limit
    breaches: tuple[Breach, ...]

    @property
    def worst_breach(self) -> Breach:
        """The breach with the worst figure, or else the first. The rule must have been broken."""
        return next((breach for breach in self.breaches if breach.figure == self.figure), self.breaches[0])


@dataclass(frozen=True, slots=True)
class PersonResult:
    """One person's verdict, with the result of each rule and whatever the verdict turns on."""

    rota: Rota
    verdict: Verdict
    average_minutes: float  # duty a week, before any allowance for leave
    rules: tuple[RuleResult, ...]
    alternatives: tuple[Alternative, ...]  # empty if the verdict holds under every reading
    ruleset: RuleSet | None = field(default=None, repr=False)  # with this person's own limits and readings
    remarks: tuple[str, ...] = ()  # what must be said beside the verdict
    file: str = ""  # in a check of files, the one that has this rota
    file_label: str = ""  # if there are several, its name without needless folders

    @property
    def meets_every_reading(self) -> bool:
        """Whether the rota meets every reading of the rules, with its file taken as it was read."""
        broken = any(each.verdict == "breach" for each in self.rules)
        return not broken and all(each.options or not each.readings for each in self.alternatives)

    @property
    def person(self) -> str:
        """The person's name."""
        return self.rota.person

    @property
    def label(self) -> str:
        """The person's name, with the file if there are several, since two files may each have a person of one name."""
        if self.file_label:
            return f"{self.person} ({self.file_label})"
        return self.person


@dataclass(frozen=True)
class CheckResult:
    """The result of `check`: a verdict for each person."""

    rules: RuleSet
    people: tuple[PersonResult, ...]
    every_reading: bool = False  # a rota had to comply under every reading
    warnings: tuple[str, ...] = ()  # about the facts given, or not given, of people
    inputs: tuple[RotaFile, ...] = field(default=(), repr=False)  # in a check of files, those that were read
    unread: tuple[tuple[str, str], ...] = ()  # and the others, each with its error

    @property
    def verdict(self) -> Verdict:
        """The overall verdict: a breach if anybody has one, or else undecided if any person or file is unsettled."""
        verdicts = {person.verdict for person in self.people}
        if "breach" in verdicts:
            return "breach"
        if "undecided" in verdicts or self.unread:
            return "undecided"
        return "compliant"


def check_in(result: object) -> CheckResult | None:
    """Return the check of the user's own rotas, if a result is one or holds one."""
    parts = (result, getattr(result, "check", None), getattr(result, "before", None))
    return next((each for each in parts if isinstance(each, CheckResult)), None)


def inputs_in(result: object) -> tuple[RotaFile, ...]:
    """Return the files that a result was worked out from, if it knows them."""
    return getattr(check_in(result) or result, "inputs", ())


def warnings_in(result: object) -> tuple[str, ...]:
    """Return any result's warnings about the facts that were given, or not given, of its people."""
    return getattr(check_in(result) or result, "warnings", ())
