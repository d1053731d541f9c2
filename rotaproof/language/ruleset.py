"""A set of rules, checked and ready to use, with its limits and readings settled."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from rotaproof.language.tree import Clause, Unit

if TYPE_CHECKING:
    from rotaproof.language.formulas import Criterion, FigureUnit, Formula

GRADES = {
    "A": "legislation, a court, or the body that owns the rule",
    "B": "a secondary source",
    "C": "only other checkers or notes",
    "D": "not confirmed",
}


@dataclass(frozen=True)
class Citation:
    """A source for a rule, with a grade for how far it can be trusted."""

    text: str
    grade: str  # a key of GRADES, or empty


@dataclass(frozen=True)
class UserChange:
    """A way in which a limit, a term or a rule is no longer as its own file has it."""

    name: str
    text: str = field(compare=False)  # "work in any one week: 60h instead of 72h"
    is_reading: bool = False
    # For a change to a limit, the parts of `text`.
    subject: str = ""  # "work in any one week"
    now: str = ""  # "60h"
    before: str = ""  # "72h"
    # For any other change, `text` with names in place of titles: "the rule rest is left out". A set's `title` quotes
    # this. Changes are compared by it too, since a rule's title varies with each person's own limits.
    by_name: str = ""


@dataclass(frozen=True)
class Remark:
    """A sentence to show beside the verdict on any rota that does not meet the clauses in `unless`."""

    text: str
    unless: tuple[Clause, ...]


@dataclass(frozen=True)
class FigureRemark:
    """A sentence to show beside a person's figures when they do not meet the condition in `unless`."""

    text: str
    unless: "Criterion"


@dataclass(frozen=True)
class Reading:
    """One of the meanings that a rule, a term or a figure can have."""

    name: str
    title: str  # completes "... if": "a shift of exactly 10h counts as long"
    text: str  # as the rule file has it
    set_aside: str = ""  # why the sources rule it out; empty if they do not, or if a `use` has restored it


@dataclass(frozen=True)
class Limit:
    """A named value that rules use and that the user can set, such as the longest shift allowed."""

    name: str
    value: Fraction
    unit: Unit
    text: str  # the value, as it can be written in a SPEC
    title: str
    change: UserChange | None = None
    is_share: bool = False  # its file writes it as a percentage; `value` is still 0.8 for 80%


@dataclass(frozen=True)
class Term:
    """A kind of shift, a scope or a figure. Like a rule, it can have several readings; `reading` is in force."""

    name: str
    title: str
    reading: str
    readings: tuple[Reading, ...]
    sources: tuple[Citation, ...]
    note: str
    changes: tuple[UserChange, ...] = field(default=(), kw_only=True)  # to it, or to its limits and terms

    @property
    def heading(self) -> str:
        """The title, marked if the user has changed anything that it depends on."""
        if not self.changes:
            return self.title
        return f"{self.title} (the user's change)"

    @property
    def readings_that_count(self) -> tuple[Reading, ...]:
        """The readings that can put a verdict in doubt: the one in force, then the others that are not set aside."""
        in_force = [each for each in self.readings if each.name == self.reading]
        others = [each for each in self.readings if each.name != self.reading and not each.set_aside]
        return (*in_force, *others)


@dataclass(frozen=True)
class Variant:
    """A rule under one choice of its own reading and of the readings of the terms that it uses."""

    choices: tuple[tuple[str, str], ...]  # (rule or term, reading), for those that have several
    clauses: tuple[Clause, ...]


@dataclass(frozen=True)
class Rule(Term):
    """A working-hours rule or piece of advice, with its clauses under every choice of readings that counts."""

    advice: bool  # a "should": missing it is no breach
    variants: tuple[Variant, ...]  # only those whose readings count; the one in force comes first

    @property
    def clauses(self) -> tuple[Clause, ...]:
        """The clauses that a rota must meet under the readings in force."""
        return self.variants[0].clauses


class FigureVariant(NamedTuple):
    """A figure's formula under one choice of its own reading and of the readings of the terms that it uses."""

    choices: tuple[tuple[str, str], ...]  # as a rule's; the figures that it uses have their own
    formula: "Formula"


@dataclass(frozen=True)
class NamedFigure(Term):
    """A quantity for the whole rota, such as a week's paid hours or a band."""

    unit: "FigureUnit"
    is_step: bool  # it is shown only on the way to another
    variants: tuple[FigureVariant, ...]  # only those whose readings count; the one in force comes first


@dataclass(frozen=True)
class RuleSet:
    """A checked set of rules, with its terms, limits and figures. `load_rules` and `parse_rules` make one.

    >>> from rotaproof.language import load_rules
    >>> rules = load_rules("new-deal").adjusted("max-shift=13h")
    >>> rules.short_title, rules.is_modified
    ('The New Deal', True)
    >>> rules.changes[0].text
    'length of a duty period: 13h instead of 14h'
    """

    name: str  # the SPEC that it came from
    title: str
    rules: tuple[Rule, ...]
    terms: tuple[Term, ...]
    limits: tuple[Limit, ...]
    unchecked: tuple[str, ...]
    # The same set with further SPEC items applied, such as "max-shift=13h".
    adjusted: Callable[[str], "RuleSet"] = field(compare=False, repr=False)
    changes: tuple[UserChange, ...] = ()
    remarks: tuple[Remark, ...] = ()
    adjustable: tuple[str, ...] = ()  # the names that a SPEC can set
    zone: str = ""  # where the rules apply, for the changes of its clocks
    built_in: bool = False  # no file of the user's has a part in it
    figures: tuple[NamedFigure, ...] = ()  # each after those that it uses
    figure_remarks: tuple[FigureRemark, ...] = ()
    original_title: str = ""  # `title` without the note of any changes that have been made since it was written
    short_title: str = ""  # for headlines; like `original_title`, it does not mention changes
    # The limits, readings and text that were changed after the title was written. Rules left out are not among them.
    adjustments: tuple[UserChange, ...] = ()

    @property
    def is_modified(self) -> bool:
        """Whether the rules have been changed since their title was written, so that it no longer describes them."""
        return self.original_title not in ("", self.title)

    @property
    def in_a_sentence(self) -> str:
        """The title with "The" in lower case, so that it can follow "complies with"."""
        return re.sub(r"(^| and )The ", r"\1the ", self.title)

    @property
    def binding(self) -> tuple[Rule, ...]:
        """The rules that a rota must meet: all but the advice."""
        return tuple(rule for rule in self.rules if not rule.advice)

    @property
    def single_readings(self) -> tuple[str, ...]:
        """The names of the rules, terms and figures that can be read in one way only."""
        return tuple(each.name for each in (*self.terms, *self.rules, *self.figures) if len(each.readings) == 1)

    @property
    def choices(self) -> dict[str, Term]:
        """The rules, terms and figures that can be read in more than one way."""
        return {each.name: each for each in (*self.terms, *self.rules, *self.figures) if len(each.readings) > 1}
