"""One person's part in a swap: whether they are free for it, and what it does to their rota."""

from collections.abc import Sequence

from rotaproof.checking.effects import Baseline
from rotaproof.checking.readings import Readings
from rotaproof.errors import InputError
from rotaproof.results.changing import Effect, Refusal
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.days import Days, day_of_cycle, duty_in, overlap
from rotaproof.rota.times import DAY, NOON, SATURDAY, WEEK
from rotaproof.rota.written import CellEntry, WrittenRota

Duty = tuple[CellEntry, ...]  # all that one person works from one day, as it is written


class Party:
    """One of the two people in a swap."""

    def __init__(self, rota: Rota, readings: Readings) -> None:
        self.rota, self.baseline, self.written = rota, Baseline(rota, readings), WrittenRota.of(rota)
        self._effects: dict[object, Effect] = {}

    def duty_on(self, day: int | None) -> Duty:
        """Return the duty in a day's cell. A night that is written in two cells, split at midnight, stays whole."""
        if day is None:
            return ()
        carried_in = self._rest_of_the_night(day_of_cycle(self.rota, day - 1))
        own = (CellEntry(day, entry) for entry in duty_in(self.written.days.get(day, ())))
        return *(each for each in own if each not in carried_in), *self._rest_of_the_night(day)

    def _rest_of_the_night(self, day: int) -> Duty:
        """Return the entries in the next day's cell that continue a duty which runs up to midnight."""
        midnight, following = (day + 1) * DAY, day_of_cycle(self.rota, day + 1)
        until_midnight = {
            entry.kind
            for entry in duty_in(self.written.days.get(day, ()))
            if entry.start >= day * DAY + NOON and midnight - 1 <= entry.end <= midnight
        }
        return tuple(
            CellEntry(following, entry)
            for entry in self.written.days.get(following, ())
            if entry.kind in until_midnight and entry.start == following * DAY and entry.end <= entry.start + NOON
        )

    def with_conventions(self, duty: Duty) -> tuple[Entry, ...]:
        """Return a duty as the rules see it, with any paid breaks and expected work."""
        return self.written.with_conventions(entry for _, entry in duty)

    def days_after(self, gives: int | None, takes: Duty) -> Days:
        """Return the cells that change, if this person gives up the duty of one day and takes another."""
        taken = (CellEntry(day, entry._replace(cell="")) for day, entry in takes)
        return self.written.days_after(self.duty_on(gives), taken)

    def obstacle(self, gives: int | None, day: int, duty: Duty) -> Refusal | None:
        """Return what stops this person from taking the duty of a day, whatever the rules."""
        rota, given = self.rota, self.duty_on(gives)
        # Nothing outside the period is judged, so a change there would pass unseen.
        starts_inside = all(rota.start <= each[0].entry.start < rota.end for each in (duty, given) if each)
        if not starts_inside or any(each.day * DAY >= rota.end for each in (*duty, *given)):
            return Refusal(rota.person, "period")
        if day != gives and (own := self.duty_on(day)):
            return Refusal(rota.person, "duty", self.with_conventions(own))
        leaving = {entry for _, entry in given}
        kept = [entry for entry in self.written.entries if entry not in leaving]
        meeting = [
            (entry, new)
            for _, new in duty
            for entry in kept
            if overlap(rota, (entry.start, entry.end), (new.start, new.end))
        ]
        if leave := tuple(entry for entry, _ in meeting if entry.kind is Kind.LEAVE):
            return Refusal(rota.person, "leave", leave)
        if day % 7 not in rota.facts.days:
            return Refusal(rota.person, "days")
        overlapping = tuple(entry for entry, new in meeting if entry.kind is new.kind)
        return Refusal(rota.person, "overlap", overlapping) if overlapping else None

    def effect(self, gives: int | None, takes: Duty) -> Effect | None:
        """Return what the swap does to this person's rota, or None for a cycle that would have no time off."""
        alike = gives, tuple(entry.bare for _, entry in takes)  # many colleagues have the same duty to offer
        if alike not in self._effects:
            try:
                changed = self.written.with_days(self.days_after(gives, takes)).rota()
            except InputError:
                return None
            self._effects[alike] = self.baseline.effect(changed)
        return self._effects[alike]

    def more_weekends(self, gives: int | None, takes: Duty) -> int:
        """Return how many more weekends this person works after the swap. It is negative for fewer."""
        own, leaving = duty_in(self.written.entries), {entry for _, entry in self.duty_on(gives)}
        after = [*(entry for entry in own if entry not in leaving), *(entry for _, entry in takes)]
        return _weekends(after) - _weekends(own)


def _weekends(duty: Sequence[Entry]) -> int:
    """Count the weekends that hold any duty."""
    moments = (moment for entry in duty for moment in (*range(entry.start, entry.end, DAY), entry.end - 1))
    return len({moment // WEEK for moment in moments if moment % WEEK >= SATURDAY * DAY})
