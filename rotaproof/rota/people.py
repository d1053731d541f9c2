"""What is known about a person beyond their entries, and what was settled or assumed about their rota's file."""

from fractions import Fraction
from typing import NamedTuple


class PersonalSetting(NamedTuple):
    """One person's own value for a limit, or choice of a reading."""

    name: str
    value: str
    place: str = ""  # where the user wrote it


class Facts(NamedTuple):
    """A row of the people file."""

    settings: tuple[PersonalSetting, ...] = ()
    group: str = ""  # only people of one group stand in for each other
    days: frozenset[int] = frozenset(range(7))  # the weekdays on which the person may be given duty


class Assumed(NamedTuple):
    """What was assumed about a file, and the user has not settled. A check tries the other possibilities too."""

    no_clock_change: bool = False
    gaps_are_rest: bool = False
    no_on_call_work: bool = False  # where none is stated
    zone: str = ""  # the time zone that the file names, if any
    part_time: str = ""  # any words beside the name that suggest part-time work, such as "LTFT"
    covered_until: int | None = None  # if the period was padded to whole weeks: where the file's own days end
    missing: tuple[range, ...] = ()  # each stretch of a week or more, in minutes, for which a grid has no dates


class Conventions(NamedTuple):
    """What the user has said about the meaning of a file's cells. It holds for any cell that is changed, too."""

    join_gaps: int = 0  # a gap of up to so many minutes between shifts is a paid break within one shift
    on_call_work: int | Fraction = 0  # where none is stated: minutes, or as a Fraction a share of the period


NO_FACTS, NOTHING_ASSUMED, NO_CONVENTIONS = Facts(), Assumed(), Conventions()
# What is left open when a dated file is read with no options, as a new rota will be once it is saved.
AS_SAVED = Assumed(no_clock_change=True, gaps_are_rest=True, no_on_call_work=True)
