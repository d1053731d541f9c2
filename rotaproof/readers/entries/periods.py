"""Settles each person's period, and builds their rota from the entries that were found."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.messages import Message, Setting
from rotaproof.phrases import counted
from rotaproof.readers.entries.chosen import chosen_people
from rotaproof.readers.entries.contents import FileContents, Period
from rotaproof.readers.entries.notes import PUBLIC, WHOLE_FILE, Listing, Snippet, lines_for
from rotaproof.readers.options import ReadOptions
from rotaproof.rota import Entry, Kind, Rota
from rotaproof.rota.days import duty_in
from rotaproof.rota.model import MAX_SPAN, MAX_YEARS
from rotaproof.rota.people import Assumed, Conventions
from rotaproof.rota.revisions import lacks_work
from rotaproof.rota.times import DAY, SATURDAY, WEEK, format_day, format_duration, format_span, to_minute
from rotaproof.rota.written import WrittenRota


class _DefaultPeriod(NamedTuple):
    """The period of everybody for whom the file states none. It is shared, so choosing a person changes no average."""

    period: Period
    sentence: str  # what was assumed, if anything was
    padded_from: int | None = None  # where the file's own days end, if whole weeks were assumed
    missing: tuple[range, ...] = ()


def build_rotas(
    found: FileContents, options: ReadOptions, options_of: Mapping[str, ReadOptions] | None = None
) -> tuple[tuple[Rota, ...], str]:
    """Return the rotas, and a sentence about the period if one had to be assumed.

    `options_of` names the people who are wanted, if they do not all have the period that `options` gives.
    """
    if not found.periods and not any(found.entries.values()):
        notes = lines_for(WHOLE_FILE, [*found.warnings, *found.details])
        raise InputError("there are no shifts in this file", detail=Message.joined("\n", notes))
    people = options_of or dict.fromkeys(chosen_people(found.entries, options.person), options)
    default = None
    if any(person not in found.periods for person in people):
        default = _default_period(found, options)
        default = default._replace(missing=_missing_weeks(found.named_days, found, default.period))
        _warn_of_missing_weeks(default.missing, found)
    rotas = []
    for person, own_options in people.items():
        written = _as_written(person, found, default, own_options)
        _report_adjustments(written, found, options)
        rotas.append(written.rota())
    if options.start or options.end:
        _require_entries_in_period(rotas)
    return tuple(rotas), default.sentence if default else ""


def _as_written(person: str, found: FileContents, default: _DefaultPeriod | None, options: ReadOptions) -> WrittenRota:
    """Return a person's entries with their period and assumptions, before leave is trimmed or gaps are joined."""
    if stated := found.periods.get(person):
        period, padded_from = _narrowed(stated, options), found.padded_from.get(person)
        missing = found.missing.get(person, ())
    else:
        assert default is not None
        period, _, padded_from, missing = default
        if person in found.own_days:
            missing = _missing_weeks(found.own_days[person], found, period)
        if missing and padded_from is not None:
            padded_from = _past_unwritten_weekend(padded_from, found)
    entries = found.entries[person] if found.exact else _without_repeats(person, found)
    after_midnight = found.after_midnight.intersection(entries) if found.after_midnight else set()
    if stated and stated.repeats and period != stated:
        entries, after_midnight = _unrolled(entries, after_midnight, stated, period)
    elif period.repeats and period != stated:
        entries = _inside_cycle(entries, after_midnight, period, found)
    left_open = Assumed(
        no_clock_change=found.dated and not options.timezone,
        gaps_are_rest=options.join_gaps is None,
        no_on_call_work=options.on_call_work is None,
        zone=found.zone or "",
        part_time=found.part_time.get(person, ""),
        covered_until=None if options.end else padded_from,
        missing=() if options.start and options.end else missing,
    )
    return WrittenRota(
        person,
        period.start,
        period.end,
        tuple(entries),
        period.repeats,
        options.timezone,
        assumed=left_open,
        conventions=Conventions(options.join_gaps or 0, options.on_call_work or 0),
        after_midnight=frozenset(after_midnight),
    )


def _report_adjustments(written: WrittenRota, found: FileContents, options: ReadOptions) -> None:
    """Say how the rota will differ from its cells. Leave that was given with exact times cannot give way to duty."""
    for leave in written.leave_after_nights:
        if leave.cell not in found.whole_day_leave:
            # Raises, naming both entries.
            Rota(written.person, written.start, written.end, (*duty_in(written.entries), leave), written.repeats)
        sentence = f"The leave in {leave.cell} was taken to start when the night shift before it ends."
        found.note(Snippet(sentence, written.person))
    if options.join_gaps:
        found.assume(f"Gaps of up to {format_duration(options.join_gaps)} between shifts were taken as paid breaks.")
    if (work := options.on_call_work) is not None and any(map(lacks_work, written.entries)):
        amount = f"{float(work):.0%} of its length" if isinstance(work, Fraction) else format_duration(work)
        found.assume(f"Where on-call states no expected work, the work was taken to be {amount}.")


def _default_period(found: FileContents, options: ReadOptions) -> _DefaultPeriod:
    """Choose the period for people who have none stated.

    A file that names every day gives its own period. Any other lasts whole weeks, enough to hold every entry's start.
    """
    entries = [entry for of_person in found.entries.values() for entry in of_person]
    if found.after_midnight:
        entries = [entry for entry in entries if entry not in found.after_midnight]
    first_days = set(found.named_days)
    if entries:
        first_days.add(min(entries).start // DAY)
    first_start = min(first_days) * DAY
    start = to_minute(options.start) if options.start else first_start
    last_start = max(entries).start if entries else start
    covered_until = (max([last_start // DAY, *found.named_days]) + 1) * DAY
    if options.end:
        period = Period(start, to_minute(options.end) + DAY, options.repeats)
        if period.end <= start:
            first_day = format_day(start, year=True)
            raise InputError(
                Message(Setting.TO.set_to(str(options.end)), f" is before the file's first day, {first_day}")
            )
        _warn_of_days_unknown(found, period, first_start, covered_until)
        if options.start:
            return _DefaultPeriod(period, "")
        sentence = Message(
            f"The period was taken to start on the file's first day, {format_day(start, year=True)}. "
            "Average hours depend on this date, which you can change with ",
            Setting.FROM,
            ".",
        )
        return _DefaultPeriod(period, sentence)
    is_short_cycle = options.repeats and lacks_last_weekend(start, covered_until)
    if found.names_every_day and start < covered_until and not is_short_cycle:
        period, padded_from = Period(start, covered_until, options.repeats), None
        _warn_of_days_unknown(found, period, first_start, covered_until)
        _warn_of_blank_end(found, entries, covered_until)
    else:
        period = Period(start, start + max(1, (last_start - start) // WEEK + 1) * WEEK, options.repeats)
        leave = Kind.LEAVE
        padded_from = max([covered_until, *(entry.end // DAY * DAY for entry in entries if entry.kind is leave)])
    if not _fits_calendar(period):
        return _DefaultPeriod(period, "")  # the rota itself refuses this, and names the entry
    weeks, part = divmod(period.end - start, WEEK)
    if part and options.repeats:
        found.warn(
            Message(
                "The cycle is not whole weeks, so its shifts fall on different days of the week each time round. "
                "If that is wrong, give its last day with ",
                Setting.TO,
                ".",
            )
        )
    length = counted((period.end - start) // DAY, "day") if part else counted(weeks, "whole week")
    noun = "cycle" if options.repeats else "period"
    sentence = Message(
        f"The {noun} was taken to be {length}, {format_span(start, period.end)}. "
        "Average hours depend on these dates, which you can change with ",
        Setting.FROM,
        " and ",
        Setting.TO,
        ".",
    )
    return _DefaultPeriod(period, sentence, padded_from)


def lacks_last_weekend(start: int, end: int) -> bool:
    """Return whether a cycle runs from a Monday to a Friday or Saturday. It is then meant to be whole weeks."""
    return start % WEEK == 0 and end % WEEK >= SATURDAY * DAY


def _missing_weeks(days: set[int], found: FileContents, period: Period) -> tuple[range, ...]:
    """Return each week or more of a grid's period that has none of these days, as when a month's sheet is left out."""
    if not (found.shows_days_off and found.named_days):
        return ()
    edges = sorted({min(found.named_days) - 1, *days, max(found.named_days) + 1})
    return tuple(
        range(_past_unwritten_weekend(start, found), end)
        for start, end in (((earlier + 1) * DAY, later * DAY) for earlier, later in pairwise(edges))
        if end - start >= WEEK and start < period.end and period.start < end
    )


def _past_unwritten_weekend(end: int, found: FileContents) -> int:
    """Return where a run of a grid's days really ends. In a grid that has no weekends, a Friday completes its week."""
    if end % WEEK == SATURDAY * DAY and all(day % 7 < SATURDAY for day in found.named_days):
        return end + 2 * DAY
    return end


def _warn_of_missing_weeks(missing: tuple[range, ...], found: FileContents) -> None:
    spans = [Snippet(format_span(gap.start, gap.stop), PUBLIC) for gap in missing]
    consequence = ". Those were counted as days off, which makes average hours look lower."
    found.warn(Listing("The file has no dates for ", spans, consequence))


def _warn_of_days_unknown(found: FileContents, period: Period, first: int, covered_until: int) -> None:
    """Warn if the period that was given reaches beyond a file that names each of its days."""
    unknown = max(0, min(first, period.end) - period.start) + max(0, period.end - max(covered_until, period.start))
    if unknown and found.names_every_day:
        found.warn(
            f"The file covers only {format_span(first, covered_until)}. The period that you gave has "
            f"{counted(unknown // DAY, 'other day')}, and counting those as days off makes average hours look lower."
        )


def _warn_of_blank_end(found: FileContents, entries: list[Entry], covered_until: int) -> None:
    """Warn if the last week or more is blank, since a grid is often dated for months ahead and filled in as it goes."""
    last_end = max((entry.end for entry in entries), default=covered_until)
    if found.blanks_are_off and covered_until - last_end >= WEEK:
        found.warn(
            Message(
                f"Nobody has any duty or leave after {format_day(last_end - 1, year=True)}. The days from then on "
                "were counted as days off, which makes average hours look lower. If they are not filled in yet, "
                "give the last day with ",
                Setting.TO,
                ".",
            )
        )


def _fits_calendar(period: Period) -> bool:
    return abs(period.end) < 1000 * 365 * DAY


def _narrowed(stated: Period, options: ReadOptions) -> Period:
    """Return the period that a file states, as changed by any first and last day in the options."""
    start = to_minute(options.start) if options.start else stated.start
    if stated.repeats and not options.end:
        return Period(start, start + stated.end - stated.start, True)
    end = to_minute(options.end) + DAY if options.end else stated.end
    return Period(start, end, options.repeats)


def _unrolled(
    entries: list[Entry], after_midnight: set[Entry], cycle: Period, period: Period
) -> tuple[list[Entry], set[Entry]]:
    """Lay a cycle out over a period, with a turn either side as context unless that is a cycle too."""
    length = cycle.end - cycle.start
    if length <= 0 or period.end - period.start > MAX_SPAN:
        raise InputError(f"the cycle must end after it starts, and can be repeated for at most {MAX_YEARS} years")
    turns = range((period.start - cycle.start) // length - 1, (period.end - cycle.start) // length + 2)
    later = {entry.moved(turn * length) for turn in turns for entry in after_midnight}
    margin = 0 if period.repeats else length
    wider = Period(period.start - margin, period.end + margin, period.repeats)
    moved = _in_cells_of(wider, [entry.moved(turn * length) for turn in turns for entry in entries], later)
    return moved, later.intersection(moved)


def _in_cells_of(period: Period, entries: list[Entry], after_midnight: set[Entry]) -> list[Entry]:
    """Return the entries whose cells are for days in the period, even if they start after that day's midnight."""

    def cell_time(entry: Entry) -> int:
        if entry in after_midnight:
            return entry.start - DAY
        return entry.start

    return [entry for entry in entries if period.start <= cell_time(entry) < period.end]


def _inside_cycle(entries: list[Entry], after_midnight: set[Entry], cycle: Period, found: FileContents) -> list[Entry]:
    inside = _in_cells_of(cycle, entries, after_midnight)
    if len(inside) < len(entries):
        found.warn(f"Entries that start outside the cycle, {format_span(cycle.start, cycle.end)}, were left out.")
    return inside


def _without_repeats(person: str, found: FileContents) -> list[Entry]:
    """Return a person's entries, keeping only the first of any that have the same times, kind and work."""
    first: dict[tuple[int, int, Kind, int], Entry] = {}
    for entry in found.entries[person]:
        kept = first.setdefault((entry.start, entry.end, entry.kind, entry.work), entry)
        if kept is not entry:
            found.note(Snippet(f"{entry.cell} repeats {kept.cell}, and was counted once.", person))
    return list(first.values())


def _require_entries_in_period(rotas: list[Rota]) -> None:
    if any(rota.start <= entry.start < rota.end for rota in rotas for entry in rota.entries):
        return
    starts = [entry.start for rota in rotas for entry in rota.entries]
    if starts or rotas[0].repeats:
        span = format_span(rotas[0].start, rotas[0].end)
        cause = Message("nothing starts in the period that ", Setting.FROM, " and ", Setting.TO, f" give, {span}")
        detail = ""
        if starts:
            first, last = format_day(min(starts), year=True), format_day(max(starts), year=True)
            detail = f"The file's duty and leave run from {first} to {last}."
        raise InputError(cause, detail=detail)
