"""May I work this, or swap that? What a change to some days breaks or mends. No solver."""

from collections.abc import Iterable, Iterator
from datetime import date

from rotaproof.checking.department import DepartmentRota
from rotaproof.checking.effects import Baseline
from rotaproof.checking.judging import judge
from rotaproof.errors import InputError
from rotaproof.language import Rules, load_rules
from rotaproof.phrases import quoted
from rotaproof.progress import Progress
from rotaproof.readers import RotaFile
from rotaproof.readers.cells.source import naming_file_in_errors
from rotaproof.readers.entries.chosen import find_person
from rotaproof.readers.entries.typed import typed_entries
from rotaproof.results.changing import ChangeCheck, ChangedDay, TouchedPerson
from rotaproof.rota import Kind, Rota
from rotaproof.rota.days import Days, are_alike, day_in_period, duty_in, overlap
from rotaproof.rota.times import DAY, WEEKDAYS, format_clock, format_day, format_span


def check_change(
    source: RotaFile,
    rules: Rules,
    changes: Iterable[tuple[str, date, str]],
    *,
    every_reading: bool = False,
    progress: Progress | None = None,
) -> ChangeCheck:
    """Check a rota as if some of its cells held other text, and say what that breaks or mends.

    Each change is a person, a date and the text for that cell. A part of a name that fits one person will do.
    """
    department = DepartmentRota.of(source, load_rules(rules), every_reading=every_reading)
    with naming_file_in_errors(source.name):
        typed, doubts = _parse_changes(source, changes)
        changed = department.with_changes(typed)
    # A report on the change is about these people alone, so their warnings are gathered apart from the others'.
    before = judge(
        DepartmentRota.of([source.rotas[person] for person in typed], department.rules, every_reading=every_reading)
    )
    after = judge(changed, progress)
    touched = []
    for (person, days), was in zip(typed.items(), before.people, strict=True):
        now, written = after.people[person], department.written(person)
        cells = tuple(
            ChangedDay(day, written.with_conventions(written.days.get(day, ())), written.with_conventions(days[day]))
            for day in sorted(days)
        )
        effect = Baseline(was.rota, department.personal.readings(was.rota)).effect(now.rota)
        touched.append(TouchedPerson(was, now, cells, effect, (*doubts[person], *_warnings(was.rota, now.rota, cells))))
    return ChangeCheck(after, tuple(sorted(touched, key=lambda each: not each.effect.breaks)), before.warnings)


def _parse_changes(
    source: RotaFile, changes: Iterable[tuple[str, date, str]]
) -> tuple[dict[int, Days], dict[int, list[str]]]:
    """Return, for each person's place in the file, the cells that change and any doubts about what was typed."""
    places = {rota.person: place for place, rota in enumerate(source.rotas)}
    typed: dict[int, Days] = {}
    doubts: dict[int, list[str]] = {}
    for name, when, text in changes:
        if (person := find_person(name, [*places, *sorted(source.left_out)])) not in places:
            raise InputError(f"{quoted(person)} cannot be given a change, because they are not among the people chosen")
        place = places[person]
        day, days = day_in_period(source.rotas[place], when), typed.setdefault(place, {})
        if day in days:
            raise InputError(
                f"{quoted(person)} is given two changes on {when}",
                detail="For two shifts on one day, give one change and join the shifts with +.",
            )
        days[day], doubt = typed_entries(text.strip() or "Off", day, source)
        doubts.setdefault(place, [])
        if doubt:
            doubts[place].append(doubt)
    if not typed:
        raise InputError("no change was given, so there is nothing to check")
    return typed, doubts


def _warnings(before: Rota, after: Rota, days: Iterable[ChangedDay]) -> Iterator[str]:
    """Yield a warning for each thing about a change that breaks no rule but may not be what was meant."""
    if after.repeats:
        yield "This rota repeats, so the change applies every time that it comes round."
    for day, old, new in days:
        if are_alike(old, new):
            yield f"Nothing changes on {format_day(day * DAY)}: the rota already says this."
        elif duty_in(new) and day % 7 not in after.facts.days:
            yield f"{WEEKDAYS[day % 7]} is not one of this person's working days."
    for first, second in sorted({*after.overlapping_duty()} - {*before.overlapping_duty()}):
        shared = format_span(second.start, min(first.end, second.end))
        yield f"Two duties overlap, and are counted as one. The overlap is {shared}."
    leave = [entry for entry in after.entries if entry.kind is Kind.LEAVE]
    for duty in sorted({*after.duty} - {*before.duty}):
        is_overnight = duty.start // DAY < (duty.end - 1) // DAY
        if is_overnight and any(overlap(after, (duty.end, duty.end + 1), (each.start, each.end)) for each in leave):
            yield f"Duty runs into the leave on {format_day(duty.end)}, until {format_clock(duty.end)}."
