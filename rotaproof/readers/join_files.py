"""Joins several files into one rota, so that rests, runs and averages are checked across the joins."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from rotaproof.errors import InputError
from rotaproof.messages import ByMedium, Message, Setting
from rotaproof.phrases import counted, listed, quoted, short_names
from rotaproof.progress import Progress
from rotaproof.readers.cells.source import load, naming_file_in_errors
from rotaproof.readers.entries.account import Account, RotaFile
from rotaproof.readers.entries.chosen import chosen_people
from rotaproof.readers.entries.contents import FileContents, Period
from rotaproof.readers.entries.doubtful_names import warn_of_similar_names
from rotaproof.readers.entries.notes import WHOLE_FILE, Listing, Snippet
from rotaproof.readers.entries.periods import build_rotas, lacks_last_weekend
from rotaproof.readers.files import DEFAULT_OPTIONS, read_part, with_people_facts
from rotaproof.readers.options import ReadOptions
from rotaproof.rota import Entry, Rota
from rotaproof.rota.days import are_alike, duty_in
from rotaproof.rota.revisions import covered_stretches, covered_until
from rotaproof.rota.times import DAY, WEEK, format_day, format_span, to_minute
from rotaproof.rota.written import WrittenRota

_Part = tuple[str, Rota]  # one person's rota in one file, with the file's short name


def read_together(
    paths: Iterable[Path | str], options: ReadOptions = DEFAULT_OPTIONS, progress: Progress | None = None
) -> RotaFile:
    """Read several files as one rota, matching people by name. Each person's period spans the files that have them."""
    return joined_files([read_part(load(path), str(path), options, progress) for path in paths], options)


def joined_files(parts: Sequence[RotaFile], options: ReadOptions) -> RotaFile:
    """Join files that `read_part` has read. The options that choose a period or people apply to the whole."""
    if not parts:
        raise InputError("there is no rota to look at")
    names, name = short_names([part.name for part in parts]), " + ".join(part.name for part in parts)
    found, parts_of = FileContents(), dict[str, list[_Part]]()
    for part in parts:
        found.keys |= {f"{names[part.name]}!{sheet}".removesuffix("!"): key for sheet, key in part.keys.items()}
        for rota in part.rotas:
            parts_of.setdefault(found.person(rota.person), []).append((names[part.name], rota))
            _add_entries(rota, names[part.name], found)
        found.mark_as_different_people(found.person(rota.person) for rota in part.rotas)
    warn_of_similar_names(found)
    with naming_file_in_errors(name):
        options_of = _options_of_those_present(parts_of, found, options)
        for person in options_of:
            _settle_period(person, sorted(parts_of[person], key=lambda each: each[1].start), found, options)
        rotas, _ = build_rotas(found, options, options_of)
        rotas = with_people_facts(rotas, found, options)
    span = format_span(min(rota.start for rota in rotas), max(rota.end for rota in rotas))
    people = counted(len(rotas), "person", "people")
    opening = f"The {counted(len(parts), 'file')} were taken together as one rota: {people}, {span}."
    period = ""
    if any(rota.assumed.covered_until is not None for rota in rotas):
        period = Message(
            "The period was rounded up to whole weeks. "
            "Average hours depend on its last day, which you can change with ",
            Setting.TO,
            ".",
        )
    account = Account(opening, tuple(found.assumptions), period, tuple(found.details), tuple(found.warnings), {})
    sha256 = hashlib.sha256("".join(part.sha256 for part in parts).encode()).hexdigest()
    whole = RotaFile(name, sha256, rotas, (), (), (), options, found.keys, (), account, tuple(parts))
    if not options.person:
        return whole.told_to(WHOLE_FILE)
    chosen = [rota.person for rota in rotas]
    return replace(whole, left_out=tuple(parts_of.keys() - chosen)).about(chosen)


def _add_entries(rota: Rota, file_name: str, found: FileContents) -> None:
    """Add one person's entries from one file to the joined contents, with the file's name on each cell."""
    person, written = found.person(rota.person), WrittenRota.of(rota)
    entries = [_in_file(entry, file_name) for entry in written.entries]
    found.entries[person] += entries
    found.after_midnight.update(_in_file(entry, file_name) for entry in written.after_midnight)
    # Each file has passed its own checks, so any leave that a night runs into is leave that gives way to it.
    found.whole_day_leave.update(entry.cell for entry in entries)
    found.zone = found.zone or rota.assumed.zone or None
    if rota.assumed.part_time:
        found.part_time.setdefault(person, rota.assumed.part_time)


def _options_of_those_present(
    parts_of: Mapping[str, Sequence[_Part]], found: FileContents, options: ReadOptions
) -> dict[str, ReadOptions]:
    """Return the options for each person who is wanted. A period adds no days before they join or after they go."""
    everybody = [rota for parts in parts_of.values() for _, rota in parts]
    first, last = min(rota.start for rota in everybody), max(map(covered_until, everybody))
    start = to_minute(options.start) if options.start else first
    end = to_minute(options.end) + DAY if options.end else last
    options_of, absent, part_of_the_time = {}, [], []
    for person in chosen_people(parts_of, options.person):
        rotas = [rota for _, rota in parts_of[person]]
        opens, closes = min(rota.start for rota in rotas), max(rota.end for rota in rotas)
        # A file that states its period may have entries beyond it, and those that are asked about must be checked.
        starts = [entry.start for entry in found.entries[person] if start <= entry.start < end]
        if rotas[0].repeats:
            options_of[person] = options
        elif not starts and all(covered_until(rota) <= start or end <= rota.start for rota in rotas):
            absent.append(Snippet(quoted(person), person))
        else:
            allowance = _days_a_list_may_lack(rotas)
            joins = opens > max(first, start) + allowance and all(each >= opens for each in starts)
            stops_short = max(map(covered_until, rotas)) < min(last, end) - allowance
            goes = stops_short and all(each < closes for each in starts)
            options_of[person] = options
            if joins:
                options_of[person] = replace(options_of[person], start=None)
            if goes:
                options_of[person] = replace(options_of[person], end=None)
            if options_of[person] != options:
                part_of_the_time.append(Snippet(quoted(person), person))
    if not options_of:
        whose = "their" if options.person else "any"
        raise InputError(
            Message(f"no file has {whose} rota for the days that ", Setting.FROM, " and ", Setting.TO, " give")
        )
    found.assume(Listing("Left out, since no file has their rota for those days: ", absent))
    found.assume(Listing("Checked over only the part of the period that their own files cover: ", part_of_the_time))
    all_repeat = all(rota.repeats for rota in everybody)
    if max(first - start, end - last) > _days_a_list_may_lack(everybody) and not all_repeat:
        found.warn(
            f"The files cover only {format_span(first, last)}. The other days of the period that you gave were "
            "counted as days off, which makes average hours look lower."
        )
    return options_of


def _days_a_list_may_lack(rotas: Iterable[Rota]) -> int:
    """Return, in minutes, how far inside its true period a file may start or end. A list names no days off."""
    if any(rota.assumed.covered_until is not None for rota in rotas):
        return WEEK - DAY
    return 0


def _settle_period(person: str, parts: Sequence[_Part], found: FileContents, options: ReadOptions) -> None:
    """Give a person a period that spans all their files."""
    _, first = parts[0]
    if len(parts) > 1 and (cycles := [name for name, rota in parts if rota.repeats]):
        raise InputError(
            f"{quoted(person)} has a rota that repeats in {cycles[0]}, so it cannot be joined to another",
            detail=Message(
                ByMedium(
                    terminal="Save it with dates first: rotaproof read FILE --from DATE --to DATE.",
                    page="Use a copy of that rota that has real dates.",
                )
            ),
        )
    found.dated = found.dated and (first.assumed.no_clock_change or bool(first.timezone))
    last = _last_after_checking_joins(person, parts, found, options)
    end = covered_until(last)
    is_short_cycle = options.repeats and not first.repeats and lacks_last_weekend(first.start, end)
    if last.assumed.covered_until is not None or is_short_cycle:
        found.padded_from[person], end = end, end + (first.start - end) % WEEK
    found.periods[person] = Period(first.start, end, first.repeats)
    found.missing[person] = _missing_from_all([rota for _, rota in parts], found.periods[person])
    for (one_name, one), (other_name, other) in combinations(parts, 2):
        days = [Snippet(format_day(day * DAY), person) for day in _days_in_dispute(one, other)]
        opening = f"{one_name} and {other_name} give {quoted(person)} different duty on "
        found.warn(Listing(opening, days, ". All of it was counted."))


def _last_after_checking_joins(person: str, parts: Sequence[_Part], found: FileContents, options: ReadOptions) -> Rota:
    """Return the part that reaches furthest. Days between two files are unknown, so they cannot pass as days off."""
    last_name, last = parts[0]
    for name, rota in parts[1:]:
        if not _adjoin(last, rota):
            span = format_span(covered_until(last), rota.start)
            cause = f"no file has the rota of {quoted(person)} for {span}, between {last_name} and {name}"
            if not (options.start and options.end):
                advice = Message(
                    "Add the file for those days. If they really are days off, give the period with ",
                    Setting.FROM,
                    " and ",
                    Setting.TO,
                    ".",
                )
                raise InputError(cause, detail=advice)
            found.warn(Snippet(f"Some days were counted as days off, because {cause}.", person))
        if covered_until(rota) >= covered_until(last):
            last_name, last = name, rota
    return last


def _missing_from_all(rotas: Sequence[Rota], period: Period) -> tuple[range, ...]:
    """Return each week or more of a person's period that none of their files covers."""
    covered = sorted((each.start, each.stop) for rota in rotas for each in covered_stretches(rota))
    gaps, reached = [], period.start
    for start, end in (*covered, (period.end, period.end)):
        if start - reached >= WEEK:
            gaps.append(range(reached, start))
        reached = max(reached, end)
    return tuple(gaps)


def _adjoin(earlier: Rota, later: Rota) -> bool:
    """Return whether no day is missing between two rotas. A list names no days off, so it may be a few days short."""
    has_a_list = earlier.assumed.covered_until is not None or later.assumed.covered_until is not None
    gap = later.start - covered_until(earlier)
    return gap <= 0 or (has_a_list and gap < WEEK)


def _in_file(entry: Entry, name: str) -> Entry:
    """Put a file's name on an entry's cell: 'line 3' becomes 'june.csv line 3', and 'B3' becomes 'june.csv!B3'."""
    separator = " " if " " in entry.cell else "!"
    return entry._replace(cell=f"{name}{separator}{entry.cell}")


def _days_in_dispute(one: Rota, other: Rota) -> list[int]:
    """Return the days that both files cover, and differ about. A list is silent about a day that it leaves out."""
    days_of = [
        {day for each in covered_stretches(rota) for day in range(each.start // DAY, each.stop // DAY)}
        for rota in (one, other)
    ]
    disputed = []
    for day in sorted(days_of[0] & days_of[1]):
        duties = [duty_in(WrittenRota.of(rota).days.get(day, ())) for rota in (one, other)]
        both_say = all(
            duty or rota.assumed.covered_until is None for duty, rota in zip(duties, (one, other), strict=True)
        )
        if both_say and not are_alike(*duties):
            disputed.append(day)
    return disputed


def unchecked_joins(files: Iterable[RotaFile]) -> tuple[str, ...]:
    """Return a warning if somebody is in two files that adjoin or overlap, and these are being taken one at a time."""
    rotas_of: dict[str, list[Rota]] = {}
    for rota in (rota for file in files for rota in file.rotas if not rota.repeats):
        rotas_of.setdefault(rota.person.casefold(), []).append(rota)
    people = []
    for rotas in rotas_of.values():
        rotas.sort(key=lambda rota: rota.start)
        if any(map(_adjoin, rotas, rotas[1:])):
            people.append(rotas[0].person)
    if not people:
        return ()
    verb = "is" if len(people) == 1 else "are"
    warning = Message(
        f"{listed(people)} {verb} in more than one file, for dates that adjoin or overlap. Each file was taken alone, "
        "so the join between them was not checked.",
        ByMedium(terminal=" To take them as one rota, add --together."),
    )
    return (warning,)
