"""Lists everything that a proof takes to be true of every rota, each with a name and the reason why it is true."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from rotaproof.solver.expressions import Bool


class Lemma(Enum):
    """A statement that is true of every rota. Its value is shown to users, so it must be plain and exactly true.

    >>> Lemma.ALL_DUTY.label
    'all-duty'
    """

    # The period, and the time in it.
    PERIOD = "A rota ends after it starts, and a repeating rota is taken to last a whole number of weeks."
    IN_PERIOD = "Every shift lasts at least a minute. Unless the rota repeats, it also starts within the rota's dates."
    ADDING_UP = (
        "Hours, and numbers of shifts, add up from one period to the next. "
        "No period holds more hours than it lasts, or more shifts than it has minutes."
    )
    NOTHING_OUTSIDE = "A rota that does not repeat has no duty before it starts, or after its last shift ends."
    OVERHANG = (
        "A shift can run past the end of the rota only if it starts before that end, "
        "so it runs over by less than the longest unbroken duty allowed."
    )
    ALL_DUTY = "The whole of a shift, from its start to its end, counts as duty."
    TIME_OFF = "Rests and free days are time off duty, so they must fit into the time that is not spent on duty."
    LONGEST_REST = (
        "The second longest rest in a period is no longer than the longest. "
        "If leave does not count as rest, that can only make a rest shorter."
    )
    FREE_PERIODS = (
        "A long rest, a free day or any other long period off duty contains as many shorter periods off duty "
        "as will fit into it."
    )
    LEAVE_DAYS = (
        "A whole day of leave is 24 hours of leave. Working days that are taken wholly as leave are such days, "
        "and so are days of leave that no later work makes up for."
    )
    WEEKENDS = "Nobody can work more weekends than there are, and a repeating rota has one for each of its weeks."
    NESTING = "A period contains every rest, free day, day of leave and weekend that any part of it contains."
    # Shifts, runs and stretches.
    NARROWER_KIND = (
        "If every shift of one kind is also a shift of a second kind, "
        "there cannot be more shifts of the first kind than of the second."
    )
    SHIFT_TOTALS = (
        "The total length of some shifts is at least their number times the shortest length allowed, "
        "and at most their number times the longest."
    )
    RUN_DAYS = "Every day in a run of shifts has one of those shifts, so it is not a free day."
    LAST_OF_RUN = (
        "A run of shifts that ends has a last shift. The rest after that shift is the rest after the run, "
        "and no shift of the same kind starts on the day after the run."
    )
    WIDER_RUN = "A run of one kind of shift is part of a run of any broader kind that includes it."
    IN_STRETCH = (
        "Every shift is part of a stretch of duty that lasts until the next long rest. "
        "If a longer rest is needed to end a stretch, the stretch can only get longer."
    )
    SHORT_RESTS = "Every rest within a stretch of duty is too short to end that stretch."
    SHORTER_SPAN = (
        "A span runs from the start of a duty to the first end of duty that is at least a set time later. "
        "A longer span, or a long enough stretch of duty, contains the shorter span that starts at the same moment."
    )
    NO_END = "A run of shifts or a stretch of duty that never ends is longer than any limit."
    AS_WORKED = (
        "The work expected in each on-call period can be treated as a shift. "
        "That gives a rota with no on-call periods and the same hours of work."
    )
    # Sums.
    SPACING = "Spells of duty must have rests between them, which limits how much duty can fit into a given time."
    COVERING = (
        "A period holds no more hours, shifts or worked weekends than any periods that cover it do together. "
        "Where a rule limits those periods, their limits can be added up."
    )
    TILING = (
        "The periods that a rule limits can be laid end to end to cover the whole rota, "
        "so the rota's total is no more than their limits added together."
    )
    AVERAGING = (
        "The periods that a rule limits can be laid end to end to cover a repeating rota evenly, "
        "so on average the rota holds no more in each of them than the rule allows in one."
    )
    SIDE_BY_SIDE = (
        "The total for a period, or for the whole rota, "
        "is at least the total for any periods that fit side by side within it."
    )
    # The entries around a breach.
    IN_ORDER = "The shifts around a breach come one after another, whatever lies before and after them."
    LEAVE_BETWEEN = (
        "Leave cannot overlap a shift, so the leave between two shifts is no longer than the gap between them."
    )
    LEAST_REST = (
        "There must be a rest between each shift and the next, "
        "which limits how many shifts can start in one day or fit into one period."
    )
    FILLING = (
        "Turning short rests into duty would not remove this breach, or break the rules that this proof uses. "
        "So only rotas without such rests need to be considered."
    )
    SLIDING = (
        "Any period can be moved so that it starts when a shift starts, without losing any hours of duty. "
        "So only such periods need to be checked."
    )
    MID_ROTA = "Near a breach, a repeating rota looks just like the middle of a long rota that does not repeat."

    @property
    def label(self) -> str:
        """The lemma's name as it appears in JSON and in saved SMT-LIB."""
        return self.name.lower().replace("_", "-")

    @property
    def reason(self) -> str:
        """The sentence that explains the lemma to a user."""
        return self.value


class Fact(NamedTuple):
    """A formula, and the lemma that makes it true. With none, it only restates the breach or a premise."""

    lemma: Lemma | None
    formula: Bool


def facts_from(lemma: Lemma | None, formulas: Iterable[Bool]) -> list[Fact]:
    """Return each formula as a fact that rests on this lemma, leaving out any that is simply True."""
    return [Fact(lemma, formula) for formula in formulas if formula is not True]


def formulas_of(facts: Iterable[Fact]) -> list[Bool]:
    """Return the formulas of some facts, without their lemmas."""
    return [fact.formula for fact in facts]
