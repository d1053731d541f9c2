"""Phrases for one duty, and for the change that a repair or an overrun makes to it."""

from rotaproof.phrases import counted, joined
from rotaproof.results.planning import Change
from rotaproof.rota import Entry, Kind
from rotaproof.rota.times import DAY, format_clock, format_day, format_duration


def dated_duty(entry: Entry) -> str:
    """Describe a duty with its date: 'Mon 2 Feb 2026 20:00-08:30'."""
    text = f"{format_day(entry.start, year=True)} {format_clock(entry.start)}-{format_clock(entry.end)}"
    if entry.end - entry.start >= DAY:
        text += f" ({format_duration(entry.end - entry.start)})"
    if entry.kind is Kind.ON_CALL:
        text += " on call"
    return text


def change_amount(change: Change) -> str:
    """Say how far a duty changes: 'ends 31m late', '3h shorter', 'moved 2 days later'."""
    before, after = change.before, change.after
    if after is None:
        return "dropped"
    if change.to is not None:
        return "changes hands"
    start_moves, end_moves = after.start - before.start, after.end - before.end
    parts = []
    if change.kind == "slip":
        if start_moves:
            parts.append(f"starts {format_duration(-start_moves)} early")
        if end_moves:
            parts.append(f"ends {format_duration(end_moves)} late")
        return joined(parts)
    if change.kind == "move":
        distance = abs(start_moves)
        amount = format_duration(distance) if distance % DAY else counted(distance // DAY, "day")
        parts.append(f"moved {amount} {'later' if start_moves > 0 else 'earlier'}")
    if start_moves != end_moves:
        parts.append(f"{format_duration(start_moves - end_moves)} shorter")
    return joined(parts)


def change_sentence(change: Change) -> str:
    """Describe a change to one duty in a whole sentence."""
    before = dated_duty(change.before)
    if change.to is not None:
        return f"{before} goes from {change.person} to {change.to}."
    if change.after is None:
        return f"{before} is dropped."
    return f"{before} becomes {dated_duty(change.after)} ({change_amount(change)})."
