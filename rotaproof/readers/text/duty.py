"""Defines what a cell can mean, before it is given a date."""

from collections.abc import Iterable

from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.days import continues_night
from rotaproof.rota.times import DAY, format_duration

Meaning = tuple[ShiftType, ...]  # nameless, so that two codes with the same times mean the same
OFF: Meaning = ()
WHOLE_DAY_LEAVE = ShiftType("", 0, DAY, Kind.LEAVE)


def holds_duty(meaning: Meaning) -> bool:
    """Return whether a meaning includes a shift or on-call, and is not just leave or a day off."""
    return any(part.kind is not Kind.LEAVE for part in meaning)


def place_across_midnight(parts: Iterable[ShiftType]) -> Meaning:
    """Move to the next day any piece that carries on a night, as the second does in '20:00-00:00, 00:30-08:00'."""
    placed: list[ShiftType] = []
    for part in parts:
        earlier = bool(placed) and part.kind is not Kind.LEAVE and part.start < placed[0].start
        is_next_day = earlier and continues_night(placed[-1].start + placed[-1].length, part.start + DAY)
        placed.append(part._replace(start=part.start + DAY) if is_next_day else part)
    return tuple(placed)


def describe(meaning: Meaning) -> str:
    """Put a meaning into words for a message, such as 'the shift 08:00-20:30 (12h30)' or 'off'."""
    return " and ".join(map(_describe_part, meaning)) or "off"


def _describe_part(part: ShiftType) -> str:
    if part == WHOLE_DAY_LEAVE:
        return "leave for the whole day"
    length = format_duration(part.length)
    if part.kind is Kind.ON_CALL:
        return f"on-call {part.times} ({length}, {format_duration(part.work)} of work)"
    if part.kind is Kind.LEAVE:
        return f"leave {part.times} ({length})"
    return f"the shift {part.times} ({length})"
