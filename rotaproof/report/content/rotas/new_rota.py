"""The report of `generate`: a grid of weeks by weekdays, or the clash that rules one out."""

from collections.abc import Iterator
from pathlib import Path

from rotaproof.messages import Message
from rotaproof.phrases import as_sentence
from rotaproof.report.blocks import Block, Bullets, Fold, Hint, Paragraph, Phrase, Section, Table, on_page
from rotaproof.report.content import pictures
from rotaproof.report.content.parts import (
    DAY_HEADINGS,
    OUTCOME_STYLES,
    cover_asked_for,
    cover_table,
    headline,
    rule_table,
    saved_as,
)
from rotaproof.report.wording import new_rotas, verdicts
from rotaproof.report.wording.titles import changes_made
from rotaproof.results.checking import CheckResult, PersonResult
from rotaproof.results.planning import Clash, Generation
from rotaproof.rota.times import DAY, SATURDAY, format_day, format_duration
from rotaproof.rota.workload import workload

_DOCTORS_ACROSS_A_PAGE = 12
_OFF = Phrase("off", "soft")


def new_rota_blocks(result: Generation, saved: Path | None = None) -> Iterator[Block]:
    """Yield the report on a new rolling rota, or on why there is none."""
    cycle = result.check.people[0] if result.check else None
    lede = list(_about_the_cycle(result, cycle)) if cycle else []
    yield headline(
        new_rotas.answer(result), OUTCOME_STYLES[result.status], Paragraph(changes_made(result.rules)), *lede
    )
    if result.demand.is_inferred:
        yield cover_asked_for(result.demand)
    if result.clash:
        yield Section("Why there is no rota", _clash(result, result.clash))
    if cycle:
        yield Section("The cycle" if result.dated else "The rota", _cycle(result, cycle))
        yield Section("Doctors on each shift, against the cover asked for", [cover_table(result.demand, result.grid)])
    elif not result.demand.is_inferred:
        yield on_page(Section("The cover asked for", [cover_table(result.demand)]))
    if result.dated:
        yield Section("Each doctor's share", _shares(result, result.dated))
        yield on_page(Fold("The dated rota, with a column for each doctor", _dated_grid(result), printed=True))
    if cycle:
        yield on_page(Fold("Every rule, for the cycle", rule_table(cycle.rules), printed=True))
    yield Paragraph(f"Rotas searched: {result.scope}.", "soft")
    yield from _hints(result, cycle, saved)
    yield from saved_as(saved)


def _about_the_cycle(result: Generation, cycle: PersonResult) -> Iterator[Block]:
    # What is true of the cycle under every reading need not be true of each doctor's part of it.
    of_doctors = new_rotas.doctor_remarks(result)
    for doubt in verdicts.doubts(cycle):
        if not result.dated:
            yield Paragraph(doubt, "strong")
        elif f"Every doctor: {doubt}" not in of_doctors:
            yield Paragraph(Message("The cycle: ", doubt), "strong")
    if not result.dated:
        missed = [each for each in cycle.rules if each.verdict == "advice"]
        for sentence, advice in zip(verdicts.missed_advice(cycle), missed, strict=True):
            yield Paragraph(f"{sentence} {as_sentence(verdicts.figure(advice))} {advice.rule.note}".strip())


def _cycle(result: Generation, cycle: PersonResult) -> Iterator[Block]:
    yield Paragraph("Each doctor starts on a different week and works down the table, then goes back to week 1.")
    rows = []
    for number, week in enumerate(result.grid, 1):
        minutes = sum(shift.length for shift in week if shift)
        days = [Phrase(shift.name, "strong") if shift else _OFF for shift in week]
        rows.append((Phrase(str(number)), *days, Phrase(_hours(minutes))))
    yield Table("Weeks by weekdays", ("Week", *DAY_HEADINGS, "Duty"), rows, "week")
    facts = [f"Over a whole cycle, duty averages {format_duration(cycle.average_minutes)} a week."]
    if result.blemishes:
        facts.append(new_rotas.blemishes(result.blemishes))
        if result.status == "found" and not result.fewest:
            facts.append("A rota with fewer may exist.")
    yield Paragraph(" ".join(facts))
    if not result.dated:
        yield on_page(Fold("The rota as a calendar", [pictures.whole_rota(cycle.rota, cycle.rules)], printed=True))


def _hours(minutes: float) -> str:
    return format_duration(minutes) if minutes else "0h"


def _shares(result: Generation, dated: CheckResult) -> Iterator[Block]:
    rows = []
    for first_week, person in enumerate(dated.people, 1):
        minutes, nights, weekends = workload(person.rota)
        hours = (_hours(minutes), _hours(person.average_minutes))
        rows.append((person.person, str(first_week), *hours, str(nights), str(weekends)))
    headings = ("Doctor", "First week", "Hours", "A week", "Nights", "Weekends")
    yield Table("Each doctor's share", headings, rows, "figures")
    yield Bullets(new_rotas.doctor_remarks(result))


def _dated_grid(result: Generation) -> Iterator[Block]:
    days = range(result.rotas[0].start // DAY, result.rotas[0].end // DAY)
    for part, first in enumerate(range(0, len(result.rotas), _DOCTORS_ACROSS_A_PAGE), 1):
        rotas = result.rotas[first : first + _DOCTORS_ACROSS_A_PAGE]
        shifts = [{entry.start // DAY: Phrase(entry.label, "strong") for entry in rota.entries} for rota in rotas]
        rows = []
        for day in days:
            date = Phrase(format_day(day * DAY), "strong" if day % 7 >= SATURDAY else "plain")
            rows.append((date, *(own.get(day, Phrase("")) for own in shifts)))
        yield Table(f"Dates by doctors, part {part}", ("Date", *(rota.person for rota in rotas)), rows, "week")


def _clash(result: Generation, clash: Clash) -> Iterator[Block]:
    yield Paragraph(new_rotas.clash_heading(clash))
    yield Bullets(new_rotas.clash_lines(result, clash))
    if clash.doctors:
        yield Paragraph(
            "Everybody works through the same cycle, so it must suit each of them. Somebody with fewer days or hours "
            "may need a rota of their own, and part of a cycle may be too short for an average."
        )


def _hints(result: Generation, cycle: PersonResult | None, saved: Path | None) -> Iterator[Block]:
    if cycle and cycle.alternatives:
        yield Hint("For a rota that complies however the rules are read, add --every-reading.")
    if cycle and not saved:
        what = "dated rota, with a column for each doctor" if result.dated else "rota"
        yield Hint(f"To save the {what}, add --out DIR.")
    about_people = result.people or (result.clash and result.clash.doctors)
    if result.status == "impossible" and not (result.fewest or about_people):
        yield Hint("To find how many doctors it takes, give --fewest in place of --weeks.")
