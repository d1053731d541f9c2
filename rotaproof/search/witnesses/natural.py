"""What makes a rota believable. None of this is ever assumed in a proof."""

from collections import Counter
from collections.abc import Sequence

from rotaproof.rota import Entry, Kind, ShiftType
from rotaproof.rota.times import DAY, HOUR

SHORTEST, LONGEST = 8 * HOUR, 13 * HOUR
_USUAL = ((9, 8), (8, 8), (8, 10), (8, 12), (8, 13), (20, 12), (20, 13), (22, 10), (14, 8), (16, 8), (12, 12), (0, 8))
USUAL_SHIFTS = tuple(ShiftType("", start * HOUR, length * HOUR) for start, length in _USUAL)
USUAL_ON_CALL = tuple(
    ShiftType("", start * HOUR, length * HOUR, Kind.ON_CALL, work * HOUR)
    for start, length, work in ((17, 16, 4), (9, 24, 8), (17, 16, 0))
)
USUAL_LEAVE = tuple(
    ShiftType("", start * HOUR, length * HOUR, Kind.LEAVE) for start, length in ((0, 24), (9, 8), (9, 4), (13, 4))
)
USUAL_STARTS = (8 * HOUR, 20 * HOUR, 14 * HOUR)
_RANKS = {shift: rank for rank, shift in enumerate((*USUAL_SHIFTS, *USUAL_ON_CALL, *USUAL_LEAVE))}
_UNEARTHLY = range(1, 7 * HOUR)


def type_of(entry: Entry) -> ShiftType:
    """Return an entry's time of day, length and kind, as a type of shift with no name."""
    return ShiftType("", entry.start % DAY, entry.end - entry.start, entry.kind, entry.work)


def _rank(shift: ShiftType) -> int:
    if shift in _RANKS:
        return _RANKS[shift]
    return len(_RANKS) + min(abs(shift.start - start) for start in USUAL_STARTS) // HOUR


def oddness(entries: Sequence[Entry]) -> tuple[int, ...]:
    """Return a sort key that is lower for more natural entries, with the most noticeable oddity first.

    >>> nine_to_five, small_hours = Entry(9 * HOUR, 17 * HOUR), Entry(3 * HOUR + 7, 5 * HOUR)
    >>> oddness([nine_to_five]) < oddness([small_hours])
    True
    """
    duty = [entry for entry in entries if entry.kind is not Kind.LEAVE]
    leave = [entry for entry in entries if entry.kind is Kind.LEAVE]
    types = Counter(map(type_of, duty))
    times = [(count, at) for shift, count in types.items() for at in (shift.start, shift.length, shift.work)]
    shifts = [(count, shift) for shift, count in types.items() if shift.kind is Kind.SHIFT]
    return (
        len(duty) - len({entry.start // DAY for entry in duty}),
        sum(count for count, at in times if at % 30),
        sum(count for count, at in times if at % HOUR),
        sum(count * max(SHORTEST - shift.length, 0, shift.length - LONGEST) ** 2 for count, shift in shifts),
        sum(count for shift, count in types.items() if shift.start in _UNEARTHLY),
        len(types),
        len(entries),
        sum(count * _rank(shift) for shift, count in (types + Counter(map(type_of, leave))).items()),
    )
