"""What a cell can mean, before it is given a date."""

from collections.abc import Iterable

from rotaproof.rota import Kind, ShiftType
from rotaproof.rota.days import carries_on
from rotaproof.rota.times import DAY, format_duration

Meaning = tuple[ShiftType, ...]  # nameless, so that two codes with the same times mean the same
OFF: Meaning = ()
WHOLE_DAY_LEAVE = ShiftType("", 0, DAY, Kind.LEAVE)


def holds_duty(meaning: Meaning) -> bool:
    return any(part.kind is not Kind.LEAVE for part in meaning)


def in_turn(parts: Iterable[ShiftType]) -> Meaning:
    """In '20:00-00:00, 00:30-08:00', the later piece carries on the night, and so falls on the next day."""
    placed: list[ShiftType] = []
    for part in parts:
        earlier = bool(placed) and part.kind is not Kind.LEAVE and part.start < placed[0].start
        is_next_day = earlier and carries_on(placed[-1].start + placed[-1].length, part.start + DAY)
        placed.append(part._replace(start=part.start + DAY) if is_next_day else part)
    return tuple(placed)


def describe(meaning: Meaning) -> str:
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
