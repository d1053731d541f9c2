"""Holds the rotas of a file, together with the account of how the file was understood."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from operator import gt

from rotaproof.messages import Message, Setting
from rotaproof.phrases import counted, listed
from rotaproof.readers.entries.contents import FileContents
from rotaproof.readers.entries.notes import (
    WHOLE_FILE,
    Audience,
    FirstFew,
    Listing,
    Note,
    OnSheet,
    Snippet,
    Source,
    lines_for,
)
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
class Account:
    """The notes on how a file was read, before they are put into words for an audience."""

    opening: str
    assumptions: tuple[Note | str, ...]
    assumed_period: str
    details: tuple[Note | str, ...]
    warnings: tuple[Note | str, ...]
    sheets: Mapping[str, list[OnSheet]]  # those that each person is on

    def audience(self, people: Iterable[str]) -> Audience:
        """Return the audience for a report on these people, which may see their cells and their sheets."""
        sources: set[Source] = set()
        for person in people:
            sources.update([person, *self.sheets.get(person, ())])
        return Audience(frozenset(sources))

    def summary(self, audience: Audience) -> tuple[str, ...]:
        """Return up to three lines for this audience: what was found, what was assumed, and the period."""
        assumptions = Message.joined(" ", lines_for(audience, self.assumptions))
        return tuple(line for line in (self.opening, assumptions, self.assumed_period) if line)


@dataclass(frozen=True)
class RotaFile:
    """The rotas that were read from a file, one for each person, with a summary, details and warnings."""

    name: str
    sha256: str
    rotas: tuple[Rota, ...]
    summary: tuple[str, ...]  # one to three lines: the layout, people and dates, and what was assumed
    details: tuple[str, ...]  # to follow the summary: who was found, what each code meant, what was skipped
    warnings: tuple[str, ...]
    options: ReadOptions = field(default_factory=ReadOptions, compare=False, repr=False)
    keys: Mapping[str, Key] = field(default_factory=dict, compare=False, repr=False)  # by sheet
    left_out: tuple[str, ...] = field(default=(), compare=False, repr=False)  # people in it who were not chosen
    account: Account | None = field(default=None, compare=False, repr=False)
    parts: tuple["RotaFile", ...] = field(default=(), compare=False, repr=False)  # if several were read as one

    def about(self, people: Collection[str]) -> "RotaFile":
        """Return the file with only these people's rotas, and with an account that quotes nobody else's cells."""
        rotas = tuple(rota for rota in self.rotas if rota.person in people)
        left_out = (*self.left_out, *(rota.person for rota in self.rotas if rota.person not in people))
        if self.account is None:
            return replace(self, rotas=rotas, details=(_people_line(rotas), *self.details[1:]), left_out=left_out)
        spellings = {person.casefold() for person in people}
        parts = tuple(
            part.about([r.person for r in part.rotas if r.person.casefold() in spellings]) for part in self.parts
        )
        audience = self.account.audience(rota.person for rota in rotas)
        return replace(self, rotas=rotas, left_out=left_out, parts=parts).told_to(audience)

    def told_to(self, audience: Audience) -> "RotaFile":
        """Return the file with its account put into words for this audience."""
        assert self.account is not None
        summary = [line for part in self.parts for line in part.summary]
        details = [f"{part.name}: " + line for part in self.parts for line in part.details[1:]]
        warnings = [f"{part.name}: " + line for part in self.parts for line in part.warnings]
        return replace(
            self,
            summary=(*summary, *self.account.summary(audience)),
            details=(_people_line(self.rotas), *details, *lines_for(audience, self.account.details)),
            warnings=(*warnings, *lines_for(audience, self.account.warnings)),
        )

    def without_colleagues(self, lines: Iterable[str]) -> list[str]:
        """Return these lines, less any that the account of the whole file has and this one withholds."""
        withheld: set[str] = set()
        if self.account:
            withheld.update(lines_for(WHOLE_FILE, (*self.account.details, *self.account.warnings)))
            withheld.difference_update(self.details, self.warnings)
        return [line for line in lines if line not in withheld]


def _people_line(rotas: tuple[Rota, ...]) -> str:
    return f"People: {listed([rota.person for rota in rotas], 60) or 'none of those chosen'}."


def build_rota_file(
    name: str, sha256: str, rotas: tuple[Rota, ...], found: FileContents, assumed_period: str, options: ReadOptions
) -> RotaFile:
    """Build the `RotaFile`, adding warnings about overlapping shifts, too few hours and on-call with no work."""
    span = format_span(min(rota.start for rota in rotas), max(rota.end for rota in rotas))
    people = counted(len(rotas), "person", "people")
    if options.person:
        people += " chosen from it"
    repeating = ", repeating" if all(rota.repeats for rota in rotas) else ""
    opening = f"Read {name} as {' and '.join(found.layouts)}: {people}, {span}{repeating}."
    account = Account(
        opening,
        tuple(found.assumptions),
        assumed_period,
        (*found.details, *_clock_change(rotas, found)),
        (*found.warnings, _overlaps(rotas), _few_hours(rotas, found), _on_call_without_work(rotas)),
        found.sheets_by_person(),
    )
    people_read = {rota.person for rota in rotas}
    audience = account.audience(people_read) if options.person else WHOLE_FILE
    left_out = tuple(found.entries.keys() - people_read)
    return RotaFile(name, sha256, rotas, (), (), (), options, found.keys, left_out, account).told_to(audience)


def _overlaps(rotas: tuple[Rota, ...]) -> Note:
    """Return the warnings about shifts that overlap."""
    overlaps = FirstFew(_MOST_OVERLAPS, noun="pair", ending="of shifts overlap.")
    for rota in filter(_may_overlap, rotas):
        for first, second in rota.overlapping_duty():
            pair = f"the {first} ({first.cell}) and the {second} ({second.cell})"
            overlaps.sentences.append(
                Snippet(f"{rota.person}: {pair} overlap, and count as one duty period.", rota.person)
            )
    return overlaps


def _may_overlap(rota: Rota) -> bool:
    """Return whether any entries could overlap. This quick test spares most rotas the full one."""
    if rota.repeats or not rota.entries:
        return rota.repeats
    starts, ends, *_ = zip(*rota.entries, strict=True)
    return any(map(gt, ends, starts[1:]))


def _few_hours(rotas: tuple[Rota, ...], found: FileContents) -> Note:
    """Return the warning about people with so few hours that some of their duty may have been missed."""
    if found.exact:
        rotas = ()
    least = _FEW_HOURS_WITH_BLANKS if found.blanks_are_off else _FEW_HOURS
    light = []
    for rota in rotas:
        inside = [entry for entry in rota.entries if rota.start <= entry.start < rota.end]
        leave = sum(entry.end - entry.start for entry in inside if entry.kind is Kind.LEAVE)
        duty = sum(entry.end - entry.start for entry in inside) - leave
        if duty * WEEK < least * (rota.length - leave):
            weekly = format_duration(duty * WEEK / (rota.length - leave))
            light.append(Snippet(f"{rota.person} ({weekly} a week)", rota.person))
    advice = "Check that the file holds all of the work, and that the dates of the period are right."
    if found.blanks_are_off:
        advice = Message(
            "If a blank cell means a normal day's work, say so with ",
            Setting.KEY,
            ". Hours that are shown only by a fill colour cannot be read.",
        )
    return Listing("Implausibly few hours were found for ", light, ". " + advice)


def _on_call_without_work(rotas: tuple[Rota, ...]) -> Note:
    """Return the warning about on-call periods for which no expected work was given."""
    cells = [
        Snippet(entry.cell, rota.person)
        for rota in rotas
        if rota.assumed.no_on_call_work
        for entry in rota.entries
        if entry.kind is _ON_CALL and not entry.work
    ]
    closing = Message(
        "), so no work was counted for it. Give the hours in a column headed 'work', in the key, or with ",
        Setting.ON_CALL_WORK,
        ".",
    )
    return Listing("The rota gives no expected work for some on-call (", cells, closing)


def _clock_change(rotas: tuple[Rota, ...], found: FileContents) -> list[str]:
    """Return a note if the clocks change during a dated rota and no time zone was given."""
    if rotas[0].timezone or not found.dated:
        return []
    zone, where = USUAL_ZONE, "in the UK"
    if found.zone:
        zone, where = found.zone, f"in {found.zone}"
    for start, end in sorted({(rota.start, rota.end) for rota in rotas})[:50]:
        for moment, _ in clock_for(zone, start, min(end, start + 366 * DAY)).changes:
            if start <= moment < end:
                return [
                    Message(
                        f"There is a clock change during this rota ({where}, on {format_day(moment, year=True)}). "
                        "Times were taken as written. To count the hour that is gained or lost, use ",
                        Setting.TIMEZONE.set_to(zone),
                        ".",
                    )
                ]
    return []
