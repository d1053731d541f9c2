"""A kind of shift that a hospital uses."""

from typing import NamedTuple

from rotaproof.rota.model import Entry, Kind
from rotaproof.rota.times import DAY, format_clock


class ShiftType(NamedTuple):
    """A named shift or on-call period with fixed hours, such as a long day from 08:00 to 20:30."""

    name: str
    start: int  # minutes after midnight
    length: int
    kind: Kind = Kind.SHIFT
    work: int = 0

    @property
    def times(self) -> str:
        """The start and the end by the clock, such as '08:00-20:30'."""
        return f"{format_clock(self.start)}-{format_clock(self.start + self.length)}"

    def on(self, day: int) -> Entry:
        """Return the entry for this shift on the day with this number."""
        start = day * DAY + self.start
        return Entry(start, start + self.length, self.kind, self.work, label=self.name)
