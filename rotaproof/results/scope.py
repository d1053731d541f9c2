"""How wide an answer is, and the questions to the solver that lie behind it."""

from dataclasses import dataclass, replace
from typing import Literal

from rotaproof.phrases import counted
from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.times import format_duration

RotaKind = Literal["dated", "repeating"]


@dataclass(frozen=True)
class Among:
    """The rotas that a search ranges over. By default: shifts alone, at any times, whether or not they repeat."""

    leave: bool = False
    on_call: bool = False
    repeats: bool = False  # only those that do
    shifts: tuple[ShiftType, ...] = ()  # if given, only these, and at most one a day

    @property
    def has_on_call(self) -> bool:
        return any(shift.kind is Kind.ON_CALL for shift in self.shifts) if self.shifts else self.on_call


SHIFTS_ALONE = Among()


@dataclass(frozen=True)
class ClaimScope:
    """How wide a verdict is. With no bounds, it holds for rotas of any length with any number of shifts a day."""

    among: Among
    days: int | None = None
    shifts_a_day: int | None = None
    longest_shift: int | None = None  # in minutes
    only: RotaKind | None = None  # the one kind covered, where both were asked about
    guard: str = ""  # the condition of the one clause in question: "in rotas of 26 weeks or more"
    doctors: int | None = None  # if given, only rolling rotas for so many that cover the user's demand

    @property
    def kinds(self) -> tuple[RotaKind, ...]:
        return ("repeating",) if self.among.repeats else (self.only,) if self.only else ("dated", "repeating")

    def narrowed_to(self, kind: RotaKind) -> "ClaimScope":
        return self if self.kinds == (kind,) else replace(self, only=kind)

    @property
    def rotas(self) -> str:
        """'rotas that do not repeat', or just 'rotas' for both kinds."""
        if len(self.kinds) > 1:
            return "rotas"
        return "repeating rotas" if "repeating" in self.kinds else "rotas that do not repeat"

    @property
    def text(self) -> str:
        among = self.among
        size = f"of {self.days} days from a Monday" if self.days else "of any length"
        if self.doctors:
            length = f"rolling rotas for {counted(self.doctors, 'doctor')} that cover the demand"
        elif self.kinds == ("repeating",):
            length = f"repeating rotas {size if self.days else 'of any number of weeks'}"
        else:
            length = f"rotas {size}" + (" that do not repeat" if self.only else ", repeating or not")
        if among.shifts:
            menu = ", ".join(shift.times for shift in among.shifts)
            times = f"with at most one of these shifts a day: {menu}, never overlapping"
        elif self.shifts_a_day:
            plural = "s" * (self.shifts_a_day > 1)
            entries = f"shift{plural} or on-call period{plural}" if among.on_call else f"shift{plural}"
            times = f"to the minute, with at most {self.shifts_a_day} {entries} a day"
            times += f", none longer than {format_duration(self.longest_shift)}" if self.longest_shift else ""
        else:
            times = "to the minute, with any number of shifts a day"
        leave = (
            f"whole days of leave{' (up to half of a cycle)' * ('repeating' in self.kinds)}" if self.days else "leave"
        )
        kinds = {
            (False, False): "shifts alone, with no leave or on-call",
            (True, False): f"{leave} included, on-call not",
            (False, True): "on-call periods that overlap nothing included, leave not",
            (True, True): f"{leave}, and on-call periods that overlap nothing, included",
        }
        guard = f"; only {self.guard}" if self.guard else ""
        return f"{length}, {times}; {kinds[among.leave, among.has_on_call]}; no clock changes{guard}"


@dataclass(frozen=True)
class SmtQuery:
    """A question put to Z3, as standard SMT-LIB. `name` is safe as a file's stem."""

    name: str
    text: str
    answer: Literal["sat", "unsat"]
