"""Which rotas an answer covers, and the questions to the solver that lie behind it."""

from dataclasses import dataclass, replace
from typing import Literal

from rotaproof.errors import InputError
from rotaproof.phrases import counted, joined
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.times import format_duration

RotaKind = Literal["dated", "repeating"]


@dataclass(frozen=True)
class Among:
    """The rotas that a search ranges over. By default: shifts alone, at any times, whether or not they repeat.

    If `shifts` names any on-call periods, rotas hold only those. Otherwise `on_call` allows them at any times.
    """

    leave: bool = False
    on_call: bool = False
    repeats: bool = False  # only those that do
    shifts: tuple[ShiftType, ...] = ()  # if given, only these, and at most one a day

    def __post_init__(self) -> None:
        for shift in self.shifts:
            if shift.kind is Kind.LEAVE:
                raise InputError(
                    f"the shift '{shift.name}' is leave", detail="To let rotas hold leave, use leave=True."
                )
        if self._names_on_call:
            object.__setattr__(self, "on_call", True)

    @property
    def has_on_call(self) -> bool:
        """Another name for `on_call`."""
        return self.on_call

    @property
    def on_call_beside_shifts(self) -> bool:
        """Whether shifts come from a list while on-call periods can be at any times."""
        return bool(self.shifts) and self.on_call and not self._names_on_call

    @property
    def only_listed_duty(self) -> bool:
        """Whether all duty comes from the list of shifts, so that at most one duty starts each day."""
        return bool(self.shifts) and not self.on_call_beside_shifts

    @property
    def _names_on_call(self) -> bool:
        return any(shift.kind is Kind.ON_CALL for shift in self.shifts)


SHIFTS_ALONE = Among()


@dataclass(frozen=True)
class ClaimScope:
    """The rotas that a verdict covers. With no bounds, that is rotas of any length with any number of shifts a day.

    >>> print(ClaimScope(Among(), days=28, shifts_a_day=2).text)
    rotas of 28 days (starting on a Monday), repeating or not, with at most 2 shifts a day, starting and ending at any
    minute, and with no leave, on-call or clock changes
    """

    among: Among
    days: int | None = None
    shifts_a_day: int | None = None
    longest_shift: int | None = None  # in minutes
    only: RotaKind | None = None  # the one kind covered, where both were asked about
    guard: str = ""  # the condition of the one clause in question: "in rotas of 26 weeks or more"
    doctors: int | None = None  # if given, only rolling rotas for so many that cover the user's demand

    @property
    def kinds(self) -> tuple[RotaKind, ...]:
        """The kinds of rota that are covered: those that do not repeat (`dated`), those that do, or both."""
        if self.among.repeats:
            return ("repeating",)
        if self.only:
            return (self.only,)
        return "dated", "repeating"

    def narrowed_to(self, kind: RotaKind) -> "ClaimScope":
        """Return this scope for one kind of rota only."""
        return self if self.kinds == (kind,) else replace(self, only=kind)

    @property
    def rotas(self) -> str:
        """The kinds of rota in words, such as "rotas that do not repeat", or just "rotas" for both kinds."""
        if len(self.kinds) > 1:
            return "rotas"
        if "repeating" in self.kinds:
            return "repeating rotas"
        return "rotas that do not repeat"

    @property
    def text(self) -> str:
        """The rotas covered, with every bound, as a noun phrase that can follow "This covers"."""
        text = f"{self._lengths}, {self._times}, {self._contents}"
        if self.guard:
            text += f", and only {self.guard}"
        return text

    @property
    def _lengths(self) -> str:
        """How long the rotas are, and whether they repeat."""
        if self.doctors:
            return f"rolling rotas for {counted(self.doctors, 'doctor')} that give the cover needed"
        if self.days:
            length = f"of {self.days} days (starting on a Monday)"
        elif self.kinds == ("repeating",):
            length = "of any number of weeks"
        else:
            length = "of any length"
        if self.kinds == ("repeating",):
            return f"repeating rotas {length}"
        if self.only:
            return f"rotas {length} that do not repeat"
        return f"rotas {length}, repeating or not"

    @property
    def _contents(self) -> str:
        """Which of leave, on-call and clock changes the rotas can have."""
        leave = "leave"
        if self.days:
            leave = "whole days of leave"
            if "repeating" in self.kinds:
                leave += " (up to half of a repeating rota)"
        on_call = "on-call periods that overlap nothing else"
        if self.among.leave and self.among.on_call:
            return f"allowing {leave} and {on_call}, but no clock changes"
        if self.among.leave:
            return f"allowing {leave}, but no on-call or clock changes"
        if self.among.on_call:
            return f"allowing {on_call}, but no leave or clock changes"
        return "and with no leave, on-call or clock changes"

    @property
    def _times(self) -> str:
        """When duty can start and end, and how much of it a day can have."""
        among = self.among
        if not among.shifts:
            return f"with {self._bounds_on_a_day or 'any number of shifts a day'}, starting and ending at any minute"
        menu = joined((shift.times for shift in among.shifts), "or")
        times = f"with at most one shift a day ({menu}) and no overlaps"
        if among.on_call_beside_shifts:
            times += ", and with on-call at any times"
            if self._bounds_on_a_day:
                times += f", but {self._bounds_on_a_day}"
        return times

    @property
    def _bounds_on_a_day(self) -> str:
        if not self.shifts_a_day:
            return ""
        plural = "s" if self.shifts_a_day > 1 else ""
        entries = f"shift{plural} or on-call period{plural}" if self.among.on_call else f"shift{plural}"
        bounds = f"at most {self.shifts_a_day} {entries} a day"
        if self.longest_shift:
            bounds += f", none longer than {format_duration(self.longest_shift)}"
        return bounds


@dataclass(frozen=True)
class SmtQuery:
    """A question put to Z3, as standard SMT-LIB. `name` is safe as a file's stem."""

    name: str
    text: str
    answer: Literal["sat", "unsat"]
