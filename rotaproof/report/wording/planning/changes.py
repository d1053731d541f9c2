"""A duty, and a change to one."""

from rotaproof.phrases import counted, joined
from rotaproof.results.planning import Change
from rotaproof.rota import Entry, Kind
from rotaproof.rota.times import DAY, format_clock, format_day, format_duration


def entry(each: Entry) -> str:
    """'Mon 2 Feb 2026 20:00-08:30'."""
    days = (each.end - each.start) // DAY
    times = f"{format_clock(each.start)}-{format_clock(each.end)}"
    length = f" ({format_duration(each.end - each.start)})" if days else ""
    return f"{format_day(each.start, year=True)} {times}{length}{' on call' * (each.kind is Kind.ON_CALL)}"


def change_cells(each: Change) -> tuple[str, str]:
    """Before and after: the times or, for a swap, who works them."""
    if each.to is not None:
        return each.person, each.to
    return entry(each.before), entry(each.after) if each.after else "off"


def change_amount(each: Change) -> str:
    """'ends 31m late', '3h shorter', 'moved 2 days later'."""
    before, after = each.before, each.after
    if after is None or each.to is not None:
        return "dropped" if after is None else "changes hands"
    start, end = after.start - before.start, after.end - before.end
    if each.kind == "slip":
        parts = [f"starts {format_duration(-start)} early"] * bool(start)
        return joined(parts + [f"ends {format_duration(end)} late"] * bool(end))
    parts = []
    if each.kind == "move":
        distance = format_duration(abs(start)) if start % DAY else counted(abs(start) // DAY, "day")
        parts.append(f"moved {distance} {'later' if start > 0 else 'earlier'}")
    return joined(parts + [f"{format_duration(start - end)} shorter"] * (start != end))


def change(each: Change) -> str:
    if each.to is not None:
        return f"{entry(each.before)} goes from {each.person} to {each.to}."
    if each.after is None:
        return f"{entry(each.before)} is dropped."
    return f"{entry(each.before)} becomes {entry(each.after)} ({change_amount(each)})."
