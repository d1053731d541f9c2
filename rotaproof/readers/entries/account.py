"""The rotas in a file, with the account of how it was read."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from operator import gt

from rotaproof.phrases import counted, listed
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.options import ReadOptions
from rotaproof.readers.text.key import Key
from rotaproof.rota import Kind, Rota
from rotaproof.rota.clock import USUAL_ZONE, clock_for
from rotaproof.rota.times import DAY, HOUR, WEEK, format_day, format_duration, format_span

_FEW_HOURS = 20 * HOUR
_FEW_HOURS_WITH_BLANKS = 30 * HOUR  # long days and nights alone, without the normal days, come to about 25
_MOST_OVERLAPS = 10
_ON_CALL = Kind.ON_CALL


@dataclass(frozen=True)
class RotaFile:
    name: str
    sha256: str
    rotas: tuple[Rota, ...]
    summary: tuple[str, ...]  # one to three lines: the layout, people and dates, and what was assumed
    details: tuple[str, ...]  # to follow the summary: who was found, what each code meant, what was skipped
    warnings: tuple[str, ...]
    options: ReadOptions = field(default_factory=ReadOptions, compare=False, repr=False)
    keys: Mapping[str, Key] = field(default_factory=dict, compare=False, repr=False)  # by sheet
    left_out: tuple[str, ...] = field(default=(), compare=False, repr=False)  # people in it who were not chosen

    def about(self, people: Collection[str]) -> "RotaFile":
        """With their rotas alone."""
        rotas = tuple(rota for rota in self.rotas if rota.person in people)
        left_out = (*self.left_out, *(rota.person for rota in self.rotas if rota.person not in people))
        return replace(self, rotas=rotas, details=(_people_line(rotas), *self.details[1:]), left_out=left_out)

    def without_colleagues(self, lines: Iterable[str]) -> list[str]:
        """Lines of its account, for a report that will be sent on: they name nobody who was left out."""
        from rotaproof.readers.entries.privacy import naming_only  # a canonical CSV is spared the time to load this

        people = {rota.person for rota in self.rotas}
        return list(naming_only(lines, people, [*people, *self.left_out]) if self.left_out else lines)


def _people_line(rotas: tuple[Rota, ...]) -> str:
    return f"People: {listed([rota.person for rota in rotas], 60) or 'none of those chosen'}."


def give_account(
    name: str, sha256: str, rotas: tuple[Rota, ...], found: FileContents, assumed_period: str, options: ReadOptions
) -> RotaFile:
    span = format_span(min(rota.start for rota in rotas), max(rota.end for rota in rotas))
    people = counted(len(rotas), "person", "people")
    repeating = ", repeating" if all(rota.repeats for rota in rotas) else ""
    opening = f"Read {name} as {' and '.join(found.layouts)}: {people}, {span}{repeating}."
    summary = tuple(line for line in (opening, " ".join(found.assumptions), assumed_period) if line)
    details: tuple[str, ...] = (_people_line(rotas), *found.details)
    details += tuple(_clock_change(rotas, found))
    warnings = (*found.warnings, *_overlaps(rotas), *_few_hours(rotas, found), *_idle_on_call(rotas))
    left_out = tuple(found.entries.keys() - {rota.person for rota in rotas})
    return RotaFile(name, sha256, rotas, summary, details, warnings, options, found.keys, left_out)


def _overlaps(rotas: tuple[Rota, ...]) -> list[str]:
    pairs = [(rota, *pair) for rota in rotas if _may_overlap(rota) for pair in rota.overlapping_duty()]
    lines = [
        f"{rota.person}: the {first} ({first.cell}) and the {second} ({second.cell}) overlap, "
        "and count as one duty period."
        for rota, first, second in pairs[:_MOST_OVERLAPS]
    ]
    if len(pairs) > _MOST_OVERLAPS:
        lines.append(f"{counted(len(pairs) - _MOST_OVERLAPS, 'more pair')} of shifts overlap.")
    return lines


def _may_overlap(rota: Rota) -> bool:
    """A quick test that spares most rotas the full one."""
    if rota.repeats or not rota.entries:
        return rota.repeats
    starts, ends, *_ = zip(*rota.entries, strict=True)
    return any(map(gt, ends, starts[1:]))


def _few_hours(rotas: tuple[Rota, ...], found: FileContents) -> list[str]:
    if found.exact:
        return []
    least = _FEW_HOURS_WITH_BLANKS if found.blanks_are_off else _FEW_HOURS
    light = []
    for rota in rotas:
        inside = [entry for entry in rota.entries if rota.start <= entry.start < rota.end]
        leave = sum(entry.end - entry.start for entry in inside if entry.kind is Kind.LEAVE)
        duty = sum(entry.end - entry.start for entry in inside) - leave
        if duty * WEEK < least * (rota.length - leave):
            light.append(f"{rota.person} ({format_duration(duty * WEEK / (rota.length - leave))} a week)")
    if not light:
        return []
    advice = (
        "If a blank is a normal day's work, say so with --key; hours shown only by fill colour cannot be read."
        if found.blanks_are_off
        else "Check that the file holds all of the work, and that the period is right."
    )
    return [f"Implausibly few hours were found for {listed(light)}. {advice}"]


def _idle_on_call(rotas: tuple[Rota, ...]) -> list[str]:
    unsettled = (rota for rota in rotas if rota.assumed.no_on_call_work)
    if not (cells := {e.cell: None for rota in unsettled for e in rota.entries if e.kind is _ON_CALL and not e.work}):
        return []
    return [
        f"There is on-call with no expected work ({listed(cells)}), so none was counted. "
        "Give it in a column headed work, in the key, or with --on-call-work."
    ]


def _clock_change(rotas: tuple[Rota, ...], found: FileContents) -> list[str]:
    if rotas[0].timezone or not found.dated:
        return []
    zone, where = (found.zone, f"in {found.zone}") if found.zone else (USUAL_ZONE, "in the UK")
    for start, end in sorted({(rota.start, rota.end) for rota in rotas})[:50]:
        for moment, _ in clock_for(zone, start, min(end, start + 366 * DAY)).changes:
            if start <= moment < end:
                return [
                    f"The period holds a clock change ({where}, on {format_day(moment, year=True)}). Times were "
                    f"taken as written; --timezone {zone} counts the time that elapses."
                ]
    return []
