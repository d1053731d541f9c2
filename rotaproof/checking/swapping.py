"""One person's part in a swap: whether they are free for it, and what it does to their rota."""

from collections.abc import Sequence

from rotaproof.checking.effects import Baseline
from rotaproof.checking.readings import Sensitivity
from rotaproof.errors import InputError
from rotaproof.readers.entries.typed import retyped
from rotaproof.results.changing import Effect, Refusal
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.days import by_day, duty_in, overlap
from rotaproof.rota.times import DAY, SATURDAY, WEEK

Duty = tuple[Entry, ...]  # all that one person has on one day


class Party:
    def __init__(self, rota: Rota, sensitivity: Sensitivity) -> None:
        self.rota, self.baseline = rota, Baseline(rota, sensitivity)
        self._days = by_day(rota)
        self._effects: dict[object, Effect] = {}

    def duty_on(self, day: int) -> Duty:
        return duty_in(self._days.get(day, ()))

    def days_after(self, gives: int | None, takes: int | None, duty: Duty) -> dict[int, tuple[Entry, ...]]:
        """Those that change, if this person gives up the duty of one day and takes a `duty` on another or the same."""
        leave = {
            day: [entry for entry in self._days.get(day, ()) if entry.kind is Kind.LEAVE]
            for day in (gives, takes)
            if day is not None
        }
        taken = [entry._replace(cell="") for entry in duty]
        return {day: tuple(sorted(own + taken * (day == takes))) for day, own in leave.items()}

    def obstacle(self, gives: int | None, takes: int, duty: Duty) -> Refusal | None:
        """What stops them from taking the duty, whatever the rules."""
        rota, given = self.rota, () if gives is None else self.duty_on(gives)
        if not rota.start <= duty[0].start < rota.end:
            return Refusal(rota.person, "period")
        if takes != gives and (own := self.duty_on(takes)):
            return Refusal(rota.person, "duty", own)
        meeting = [(e, new) for new in duty for e in rota.entries if overlap(rota, e[:2], new[:2]) and e not in given]
        if leave := tuple(entry for entry, _ in meeting if entry.kind is Kind.LEAVE):
            return Refusal(rota.person, "leave", leave)
        if takes % 7 not in rota.facts.days:
            return Refusal(rota.person, "days")
        overlapping = tuple(entry for entry, new in meeting if entry.kind is new.kind)
        return Refusal(rota.person, "overlap", overlapping) if overlapping else None

    def effect(self, gives: int | None, takes: int | None, duty: Duty) -> Effect | None:
        """None for a cycle that would be left with no time off."""
        alike = gives, tuple(entry[:4] for entry in duty)  # many colleagues have the same duty to offer
        if alike not in self._effects:
            try:
                changed = retyped(self.rota, self.days_after(gives, takes, duty))
            except InputError:
                return None
            self._effects[alike] = self.baseline.effect(changed)
        return self._effects[alike]

    def more_weekends(self, gives: int | None, duty: Duty) -> int:
        given = () if gives is None else self.duty_on(gives)
        kept = [entry for entry in self.rota.duty if entry not in given]
        return _weekends([*kept, *duty]) - _weekends(self.rota.duty)


def _weekends(duty: Sequence[Entry]) -> int:
    """Those that hold any duty."""
    moments = (moment for entry in duty for moment in (*range(entry.start, entry.end, DAY), entry.end - 1))
    return len({moment // WEEK for moment in moments if moment % WEEK >= SATURDAY * DAY})
