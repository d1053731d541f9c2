"""Sentences about a new rolling rota, or about why there is none."""

from itertools import groupby

from rotaproof.messages import Message
from rotaproof.phrases import counted, grouped, joined, listed
from rotaproof.report.wording import Answer, verdicts
from rotaproof.report.wording.titles import rule_titles, set_name
from rotaproof.results.planning import Blemishes, Clash, Generation, Need
from rotaproof.rota.times import WEEKDAYS, format_span


def answer(result: Generation) -> Answer:
    """Say whether a rota was found, and for how many doctors."""
    rules, doctors = set_name(result.rules), counted(result.weeks, "doctor")
    if result.every_reading:
        rules += " under every reading"
    if result.status == "impossible":
        whom = f"up to {doctors}" if result.fewest else doctors
        dates = " on each doctor's own dates" if result.clash and result.clash.doctors else ""
        return Answer(f"No rolling rota for {whom} gives this cover and complies with {rules}{dates}.")
    details = []
    if result.status == "undecided":
        if result.fewest:
            details.append("There is none for fewer doctors.")
        return Answer(f"Undecided: time ran out before a rota for {doctors} was found or ruled out.", tuple(details))
    if result.rotas:
        details.append(f"So does each doctor's own rota, {format_span(result.rotas[0].start, result.rotas[0].end)}.")
    if result.fewest and result.status == "optimal":
        details.append("It is proved that there is none for fewer doctors.")
    elif result.fewest:
        details.append("Time ran out before a rota for fewer doctors was found or ruled out.")
    return Answer(f"This rolling rota for {doctors} gives the cover and complies with {rules}.", tuple(details))


def blemishes(counts: Blemishes) -> str:
    """Count the things that people dislike in one cycle of the rota."""
    nouns = (
        ("single night", "single nights"),
        ("split weekend", "split weekends"),
        ("single day off", "single days off"),
    )
    parts = []
    for number, (singular, plural) in zip(counts, nouns, strict=True):
        parts.append(counted(number, singular, plural) if number else f"no {plural}")
    return f"Each cycle has {joined(parts)}."


def doctor_remarks(result: Generation) -> list[str]:
    """Return the remarks about the doctors' dated rotas. Each is made once, with the names of those it applies to."""
    if not result.dated:
        return []
    found = []
    for person in result.dated.people:
        sentences = []
        days = sorted(person.rota.facts.days)
        if len(days) < len(WEEKDAYS):
            sentences.append(f"Given duty only on {joined(WEEKDAYS[day] for day in days)}.")
        sentences += [
            *verdicts.remarks(person, result.rules),
            *verdicts.doubts(person),
            *verdicts.missed_advice(person),
        ]
        found += [(person.person, sentence) for sentence in sentences]
    lines: list[str] = []
    for sentence, names in grouped(found).items():
        who = "Every doctor" if len(names) == len(result.rotas) > 1 else listed(names)
        lines.append(Message(f"{who}: ", sentence))
    if len({rota.facts.group for rota in result.rotas}) > 1:
        lines.append("People's groups were not used: everybody works through the same cycle.")
    return lines


def clash_heading(clash: Clash) -> str:
    """Introduce the list of rules and cover that cannot all be met."""
    opening = f"With {counted(clash.weeks, 'doctor')}, these cannot all be met"
    if clash.minimal:
        return f"{opening}, though they can if any one of them is left out:"
    return f"{opening}. Some of them may not be part of the problem:"


def clash_lines(result: Generation, clash: Clash) -> list[str]:
    """List a clash's rules, its cover (a line for the days on which a shift needs the same), and its doctors."""
    lines = [f"The rule {rule_titles(result.cycle_rules or result.rules, [name])}" for name in clash.rules]
    for _, alike in groupby(clash.needs, lambda need: (need.shift, need.cover)):
        lines.append(_cover(list(alike)))
    lines += [f"{name}'s own rota on these dates, with their own limits and days" for name in clash.doctors]
    return lines


def _cover(needs: list[Need]) -> str:
    days = joined(WEEKDAYS[need.weekday] for need in needs)
    if len(needs) == len(WEEKDAYS):
        days = "each day of the week"
    elif len(needs) > 1:
        days = f"each of {days}"
    return f"{needs[0].shift.name}: {needs[0].cover.text} on {days}"
