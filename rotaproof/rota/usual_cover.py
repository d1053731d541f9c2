"""Works out the usual cover of some rotas: the commonest number of doctors on each shift on each weekday."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rotaproof.errors import InputError
from rotaproof.phrases import counted, joined, listed, printable
from rotaproof.rota.demand import MAX_SHIFT_TYPES, Cover, Demand
from rotaproof.rota.model import Entry, Kind, Rota
from rotaproof.rota.revisions import covered_stretches
from rotaproof.rota.shift_type import ShiftType
from rotaproof.rota.times import DAY, SATURDAY, WEEK, WEEKDAYS, format_duration, format_span

_LONGEST_NAME = 24  # a longer label is a remark, and would not fit a day of the new rota

_ShiftOnWeekday = tuple[ShiftType, int]  # the shift has no name yet


class _Team(NamedTuple):
    """Some doctors whose duties are counted together."""

    days: dict[int, list[Entry]]  # the duties that start on each day that is known
    description: str


def usual_cover(rotas: Sequence[Rota]) -> Demand:
    """Return the usual cover of a department, with notes on whatever had to be decided or left out.

    >>> days = tuple(Entry(day * DAY + 9 * 60, day * DAY + 17 * 60) for day in (0, 1, 7))
    >>> demand = usual_cover([Rota("Slot 1", 0, 2 * WEEK, days, repeats=True)])
    >>> demand.shifts[0].name, [cover.least for cover in demand.cover[0]]
    ('09:00-17:00', [2, 1, 0, 0, 0, 0, 0])
    """
    teams = list(_teams(rotas))
    duties = [entry for team in teams for entries in team.days.values() for entry in entries]
    work = _usual_work(duties)

    def shift_of(entry: Entry) -> ShiftType:
        return _times_of(entry)._replace(work=work[_times_of(entry), _weekday(entry)])

    usual = Counter[_ShiftOnWeekday]()
    ties: list[_ShiftOnWeekday] = []
    for team in teams:
        days = {day: Counter(map(shift_of, entries)) for day, entries in team.days.items()}
        for weekday in range(7):
            alike = [shifts for day, shifts in days.items() if day % 7 == weekday]
            for shift in {shift for shifts in alike for shift in shifts}:
                numbers = _commonest(shifts[shift] for shifts in alike)
                usual[shift, weekday] += max(numbers)
                if len(numbers) > 1:
                    ties.append((shift, weekday))
    shifts = sorted({shift for (shift, _), doctors in usual.items() if doctors})
    _require_a_table(shifts)
    labels: defaultdict[ShiftType, list[str]] = defaultdict(list)
    for entry in duties:
        labels[shift_of(entry)].append(entry.label)
    names = _names(shifts, labels)
    unusual = [entry for entry in duties if not usual[shift_of(entry), _weekday(entry)]]
    if 2 * len(unusual) > len(duties):
        raise InputError(
            f"this rota has no usual cover, because {len(unusual):,} of its {len(duties):,} duties are at times that "
            "are not usually worked on that day of the week",
            detail="Give a part of the rota in which the times do not change, or a table of cover.",
        )
    caveats = []
    if unusual:
        caveats.append(f"leaves out {len(unusual):,} of {counted(len(duties), 'duty', 'duties')}")
    if len(teams) > 1:
        caveats.append(f"adds together {len(teams):,} rotas that were each taken to be a whole team's")
    elif len(rotas) == 1 and not rotas[0].repeats:
        caveats.append("is one doctor's usual week")
    notes = [
        f"It counts {joined(team.description for team in teams)}.",
        _about_ties(sorted(set(ties)), names),
        _about_unusual_duties(unusual, len(duties)),
        *_about_the_rotas(rotas, teams),
    ]
    if any(entry.work != shift_of(entry).work for entry in duties):
        notes.append("The work expected on call varies, so the commonest amount on each weekday was taken.")
    return Demand(
        tuple(shift._replace(name=names[shift]) for shift in shifts),
        tuple(tuple(Cover(usual[shift, day], usual[shift, day]) for day in range(7)) for shift in shifts),
        notes=tuple(filter(None, notes)),
        caveats=tuple(caveats),
    )


def _teams(rotas: Sequence[Rota]) -> Iterator[_Team]:
    """Divide the rotas into those with dates, and those that share a length of cycle."""
    cycles: defaultdict[int, list[Rota]] = defaultdict(list)
    for rota in rotas:
        if rota.cycle % WEEK:
            raise InputError(
                f"the rota repeats every {counted(rota.cycle // DAY, 'day')}, so its weekdays have no usual cover",
                detail="Give a rota that repeats in whole weeks, a rota with dates, or a table of cover.",
            )
        cycles[rota.cycle // WEEK].append(rota)
    if dated := cycles.pop(0, None):
        yield _dated_team(dated)
    for weeks, alike in cycles.items():
        patterns, copies = {_pattern(rota): rota for rota in alike}, Counter(map(_pattern, alike))
        # A file may have a rolling rota once, or once for each of its doctors. Either way, they are counted once.
        if len(alike) < weeks or (len(alike) == weeks and len(patterns) == 1):
            # Where some doctors share a pattern, one that differs is a colleague's variation and not another team.
            shared = [pattern for pattern in patterns if copies[pattern] > 1] or list(patterns)
            for pattern in shared:
                description = f"a rolling rota of {counted(weeks, 'week')} as {counted(weeks, 'doctor')}"
                if pattern == shared[-1] and (others := len(patterns) - len(shared)):
                    description += f", leaving out {counted(others, 'rota')} that nobody else has"
                yield _Team(_by_day_of_cycle([patterns[pattern]], 7), description)
        else:
            description = f"{counted(len(alike), 'doctor')} over a cycle of {counted(weeks, 'week')}"
            yield _Team(_by_day_of_cycle(alike, 7 * weeks), description)


def _dated_team(rotas: Sequence[Rota]) -> _Team:
    stretches = {stretch for rota in rotas for stretch in covered_stretches(rota)}
    # A day that a period only partly covers could seem to have less cover than it has.
    days: dict[int, list[Entry]] = {
        day: [] for stretch in stretches for day in range((stretch.start + DAY - 1) // DAY, stretch.stop // DAY)
    }
    known = {day % 7 for day in days}
    if not known.issuperset(range(SATURDAY)):
        missing = joined((name for weekday, name in enumerate(WEEKDAYS) if weekday not in known), "or")
        raise InputError(
            f"the rota has no {missing}, so its usual cover is not known",
            detail="Give a rota of at least a week, or a table of cover.",
        )
    for rota in rotas:
        for entry in _own_duty(rota):
            if entry.start // DAY in days:
                days[entry.start // DAY].append(entry)
    span = format_span(min(days) * DAY, (max(days) + 1) * DAY)
    return _Team(days, f"{counted(len(rotas), 'doctor')} over {counted(len(days), 'day')}, {span}")


def _by_day_of_cycle(rotas: Iterable[Rota], length: int) -> dict[int, list[Entry]]:
    days: dict[int, list[Entry]] = {day: [] for day in range(length)}
    for rota in rotas:
        for entry in rota.duty:
            days[entry.start // DAY % length].append(entry)
    return days


def _pattern(cycle: Rota) -> tuple[tuple[int, int, Kind], ...]:
    """Return a value that is equal for cycles which differ only in the week that they start on."""
    return min(
        tuple(sorted(((each.start + turn) % cycle.length, each.end - each.start, each.kind) for each in cycle.duty))
        for turn in range(0, cycle.length, WEEK)
    )


def _own_duty(rota: Rota) -> list[Entry]:
    return [entry for entry in rota.duty if rota.start <= entry.start < rota.end]


def _weekday(entry: Entry) -> int:
    return entry.start // DAY % 7


def _times_of(entry: Entry) -> ShiftType:
    return ShiftType("", entry.start % DAY, entry.end - entry.start, entry.kind)


def _commonest(numbers: Iterable[int]) -> list[int]:
    """Return the number that comes most often, or all those that tie."""
    counts = Counter(numbers)
    most = max(counts.values())
    return [number for number, times in counts.items() if times == most]


def _usual_work(duties: Iterable[Entry]) -> dict[_ShiftOnWeekday, int]:
    """Return the commonest work on call for each duty, so that a busy night does not count as another kind of shift."""
    amounts: defaultdict[_ShiftOnWeekday, list[int]] = defaultdict(list)
    for entry in duties:
        amounts[_times_of(entry), _weekday(entry)].append(entry.work)
    return {duty: max(_commonest(minutes)) for duty, minutes in amounts.items()}


def _require_a_table(shifts: Sequence[ShiftType]) -> None:
    """Refuse usual shifts that no table of cover could hold."""
    if not shifts:
        raise InputError(
            "this rota has no usual cover, because no shift is usually worked on any day of the week",
            detail="Give the whole department's rota, a rolling rota or a table of cover.",
        )
    if len(shifts) > MAX_SHIFT_TYPES:
        cause = f"the usual cover has {len(shifts):,} kinds of shift; the limit is {MAX_SHIFT_TYPES}"
        raise InputError(cause, detail="Give a table of cover instead.")


def _described(shift: ShiftType) -> str:
    text = shift.times
    if shift.length > DAY:
        text += f" ({format_duration(shift.length)})"
    if shift.kind is Kind.ON_CALL:
        return f"On call {text}"
    return text


def _names(shifts: Sequence[ShiftType], labels: dict[ShiftType, list[str]]) -> dict[ShiftType, str]:
    """Name each shift as the rota usually does, or else by its times. No two get the same name."""
    names = {}
    for shift in shifts:
        label, _ = Counter(printable(" ".join(label.split())) for label in labels[shift]).most_common(1)[0]
        if label[:1].isalpha() and len(label) <= _LONGEST_NAME:
            names[shift] = label
        else:
            names[shift] = _described(shift)
    for shift in _sharing_a_name(names):
        if shift.times not in names[shift]:
            names[shift] += f" {shift.times}"
    for shift in _sharing_a_name(names):
        names[shift] = _described(shift)
        if shift.kind is Kind.ON_CALL:
            names[shift] += f" ({format_duration(shift.work)} of work)"
    return names


def _sharing_a_name(names: dict[ShiftType, str]) -> list[ShiftType]:
    uses = Counter(name.lower() for name in names.values())
    return [shift for shift, name in names.items() if uses[name.lower()] > 1]


def _about_ties(ties: Sequence[_ShiftOnWeekday], names: dict[ShiftType, str]) -> str:
    if not ties:
        return ""
    places = [f"{names[shift]} on {WEEKDAYS[weekday]}s" for shift, weekday in ties]
    return f"Where numbers were equally common, the largest was taken: {listed(places)}."


def _about_unusual_duties(unusual: Sequence[Entry], total: int) -> str:
    if not unusual:
        return ""
    places = Counter(f"{_described(_times_of(entry))} on {WEEKDAYS[_weekday(entry)]}s" for entry in unusual)
    return (
        f"It leaves out {len(unusual):,} of the rota's {counted(total, 'duty', 'duties')}, because usually nobody "
        f"works that shift on that day: {listed([place for place, _ in places.most_common()])}."
    )


def _about_the_rotas(rotas: Sequence[Rota], teams: Sequence[_Team]) -> Iterator[str]:
    """Yield each way in which the table could give a false idea of these rotas."""
    dated = [rota for rota in rotas if not rota.repeats]
    if dated and len(rotas) == 1:
        yield "This is one doctor's rota and it does not repeat, so the table is their usual week, not a department's."
    if len({(rota.start, rota.end, *covered_stretches(rota)) for rota in dated}) > 1:
        yield "The doctors' rotas have different dates. Each day counts only those whose rota covers it."
    if len(teams) > 1:
        yield "Each of those was taken to be a whole team's rota. If each is one doctor's, this table is too large."
    for team in teams:
        known = {day % 7 for day in team.days}
        if missing := [name for weekday, name in enumerate(WEEKDAYS) if weekday not in known]:
            yield f"The rota has no {joined(missing, 'or')}, so the table asks for nobody then."
    if any(entry.kind is Kind.LEAVE for rota in rotas for entry in rota.entries):
        yield "Doctors on leave are not counted as cover, and a rota made from this table has no leave."
    if any(map(_has_two_duties_in_a_day, rotas)):
        yield (
            "Some doctors start two duties in one day. A rota made from this table gives each doctor at most one a "
            "day, so it may need more doctors than yours does."
        )


def _has_two_duties_in_a_day(rota: Rota) -> bool:
    days = [entry.start // DAY for entry in _own_duty(rota)]
    return len(set(days)) < len(days)
