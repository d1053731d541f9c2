"""The cover that a department needs: kinds of shift, and how many doctors on each weekday."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rotaproof.rota import ShiftType

MAX_SHIFT_TYPES = 20


class Cover(NamedTuple):
    """How many doctors start a shift on one weekday."""

    least: int
    most: int | None

    @property
    def text(self) -> str:
        """The number of doctors in words, such as 'at least 2' or '1 to 3'."""
        if self.most is None:
            return f"at least {self.least}"
        if self.least == self.most:
            return f"exactly {self.least}"
        return f"{self.least} to {self.most}"

    def allows(self, doctors: int) -> bool:
        """Check whether this many doctors is neither too few nor too many."""
        return self.least <= doctors and (self.most is None or doctors <= self.most)


@dataclass(frozen=True)
class Demand:
    """The cover that a department needs: its kinds of shift, and how many doctors start each on each weekday."""

    shifts: tuple[ShiftType, ...]
    cover: tuple[tuple[Cover, ...], ...]  # for each shift, from Monday to Sunday
    name: str = ""
    sha256: str = ""
    # The rest are empty unless this is the usual cover of a rota.
    notes: tuple[str, ...] = ()  # how it was worked out
    caveats: tuple[str, ...] = ()  # what could make it mislead, briefly and with no names
    warnings: tuple[str, ...] = ()  # about the rota's file
    people: tuple[str, ...] = field(default=(), repr=False)  # the names in that file

    @property
    def is_inferred(self) -> bool:
        """Whether the cover was worked out from a rota, and not given as a table."""
        return bool(self.notes)
