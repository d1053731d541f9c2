"""Works out what a rota would be if its file were understood in another way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.rota.model import Entry, Kind, Rota
from rotaproof.rota.times import WEEK

EVERY_DAY = range(0)  # in place of some weeks: the whole of the period


class Revision(NamedTuple):
    """Another way to understand a rota's file, as it differs from the way in force. The defaults change nothing."""

    timezone: str = ""  # count this zone's changes of the clocks
    join_gaps: int = 0  # a gap of up to so many minutes between shifts is a paid break
    on_call_work: int | Fraction = 0  # for on-call that states no work: minutes, or a share of the period
    averaged_weeks: range = EVERY_DAY  # averages are taken over only this part of the period, in minutes
    days_later: int = 0  # the doctor starts a cycle so many days further on in it


AS_READ = Revision()


def revised(rota: Rota, revision: Revision) -> Rota:
    """Return the rota with its file taken another way.

    A later start leaves a cycle as it is. It only moves the blocks that some rules lay over it.
    """
    entries = with_gaps_joined(rota.entries, revision.join_gaps, rota.cycle)
    entries = with_on_call_work(entries, revision.on_call_work)
    rota = replace(rota, entries=tuple(entries), timezone=revision.timezone or rota.timezone)
    if not revision.averaged_weeks:
        return rota
    return rota.within(revision.averaged_weeks)


def covered_until(rota: Rota) -> int:
    """Return the end of the period, less any days that were added to make whole weeks."""
    if rota.assumed.covered_until is None:
        return rota.end
    return min(rota.end, rota.assumed.covered_until)


def covered_stretches(rota: Rota) -> list[range]:
    """Return the parts of the period that the rota's file covers, in minutes. A cycle has no unknown days."""
    if rota.repeats:
        return [range(rota.start, rota.end)]
    end = covered_until(rota)
    starts = [rota.start, *(max(rota.start, gap.stop) for gap in rota.assumed.missing)]
    ends = [*(min(end, gap.start) for gap in rota.assumed.missing), end]
    return [stretch for stretch in map(range, starts, ends) if stretch]


def whole_weeks_short_of_period(rota: Rota) -> list[range]:
    """Return the whole weeks of each stretch that the file covers, unless they fill the period or it is a cycle."""
    if rota.repeats:
        return []
    found = map(whole_weeks_of, covered_stretches(rota))
    return [weeks for weeks in found if 0 < len(weeks) < rota.length]


def whole_weeks_of(minutes: range) -> range:
    """Return as many whole weeks as fit in some minutes, counting from the first."""
    return minutes[: len(minutes) // WEEK * WEEK]


def with_gaps_joined(entries: Sequence[Entry], longest_break: int, cycle: int = 0) -> Sequence[Entry]:
    """Make one shift of any two that have only a short gap between them, with nothing else in it.

    The entries must be in order. In a `cycle`, the last shift can be joined to the first.
    """
    if not longest_break:
        return entries
    return [joined for joined, _ in joined_entries(entries, longest_break, cycle)]


def joined_entries(entries: Sequence[Entry], longest_break: int, cycle: int) -> Iterator[tuple[Entry, list[Entry]]]:
    """Yield each entry that is left once short gaps are joined, with the entries that it is made of."""

    def in_cycle(moment: int) -> int:
        return moment % cycle if cycle else moment

    shift_starting = {in_cycle(entry.start): at for at, entry in enumerate(entries) if entry.kind is Kind.SHIFT}
    breaks = {
        in_cycle(start): (end - start, shift_starting[in_cycle(end)])
        for start, end in _breaks(entries, longest_break, cycle).items()
    }
    after_a_break = {following for _, following in breaks.values()}
    for at, entry in enumerate(entries):
        if at not in after_a_break:
            pieces = [entry]
            while entry.kind is Kind.SHIFT and in_cycle(entry.end) in breaks:
                gap, following = breaks.pop(in_cycle(entry.end))
                pieces.append(entries[following])
                entry = _joined(entry, gap, entries[following])
            yield entry, pieces
    if breaks:
        raise InputError("once its short gaps are counted as paid breaks, the cycle has no moment off duty")


def _breaks(entries: Sequence[Entry], longest: int, cycle: int) -> dict[int, int]:
    """Return the start and end of each short gap that opens as a shift ends, and closes as one starts."""
    if cycle:
        entries = [entry.moved(turn * cycle) for turn in (-2, -1, 0) for entry in entries]
    shifts = [entry for entry in entries if entry.kind is Kind.SHIFT]
    if not shifts:
        return {}
    starts, ends = {shift.start for shift in shifts}, {shift.end for shift in shifts}
    # The first turn of a cycle lacks whatever overhangs it, so only the gaps that close in the last turn are real.
    first_real = len(entries) * 2 // 3 if cycle else 0
    breaks, reached = {}, entries[0].end
    for index, entry in enumerate(entries):
        if index >= first_real and 0 < entry.start - reached <= longest and reached in ends and entry.start in starts:
            breaks[reached] = entry.start
        reached = max(reached, entry.end)
    return breaks


def _joined(first: Entry, gap: int, second: Entry) -> Entry:
    cells = dict.fromkeys(filter(None, (*first.cell.split(", "), second.cell)))
    return first._replace(end=first.end + gap + second.end - second.start, cell=", ".join(cells))


def with_on_call_work(entries: Sequence[Entry], work: int | Fraction) -> Sequence[Entry]:
    """Give each on-call period that has no expected work so many minutes or, for a Fraction, that share of it."""

    def worked(entry: Entry) -> Entry:
        if not lacks_work(entry):
            return entry
        length = entry.end - entry.start
        if isinstance(work, Fraction):
            return entry._replace(work=round(work * length))
        return entry._replace(work=min(work, length))

    return list(map(worked, entries)) if work else entries


def lacks_work(entry: Entry) -> bool:
    """Check whether an entry is an on-call period with no expected work."""
    return entry.kind is Kind.ON_CALL and not entry.work


def as_worked(rota: Rota) -> Rota:
    """Return the rota with each on-call period as a shift of its expected work, at its start, and then time off."""
    shifts = (Entry(e.start, e.start + e.work, Kind.SHIFT, 0, e.cell, e.label) for e in rota.entries if e.work)
    return replace(rota, entries=(*(each for each in rota.entries if each.kind is not Kind.ON_CALL), *shifts))
