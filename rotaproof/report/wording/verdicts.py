"""Sentences about a rota that was checked: its verdict, what that depends on, and where a breach is."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rotaproof.evaluation import Breach
from rotaproof.language import RuleSet
from rotaproof.language.ruleset import UserChange
from rotaproof.messages import ByMedium, Message
from rotaproof.phrases import capitalised, counted, in_quotes, joined
from rotaproof.report.wording import Answer
from rotaproof.report.wording.titles import list_of_changes, set_name
from rotaproof.results.checking import Alternative, CheckResult, Choices, PersonResult, RuleResult
from rotaproof.rota import Rota
from rotaproof.rota.times import format_span

SAME_UNDER_EVERY_READING = "the same under every reading (interpretation) of the rules that Rotaproof knows"
_MOST_CELLS = 8
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})")
# For each option that an alternative can name, what the page says in place of the flag.
_HOW_TO_SETTLE = {
    "timezone": "Giving the time zone would settle this.",
    "join-gaps": "Saying which gaps are paid breaks would settle this.",
    "on-call-work": "Giving the work expected on call would settle this.",
    "from": "The file does not cover all of the days before those.",
    "to": "Giving a last day that makes whole weeks would settle this.",
}


def answer(result: CheckResult) -> Answer:
    """Return the verdict on everybody."""
    headline = f"{capitalised(verdict_clause(result))}."
    if result.unread:
        headline += f" {counted(len(result.unread), 'other file')} could not be checked."
    verdicts = [person.verdict for person in result.people]
    if "breach" in verdicts and "undecided" in verdicts:
        undecided = counted(verdicts.count("undecided"), "other rota")
        return Answer(headline, (f"Time ran out before {undecided} could be decided.",))
    return Answer(headline)


def verdict_clause(result: CheckResult) -> str:
    """Return the verdict on the people who were checked, as a clause that can stand in mid-sentence."""
    rules = set_name(result.rules)
    complied_with = f"{rules} under every reading" if result.every_reading else rules
    if len(result.people) == 1:
        (person,) = result.people
        if person.verdict == "undecided":
            return f"undecided: time ran out before {rota_of(person)} could be checked against {rules}"
        if person.verdict == "compliant":
            return f"{rota_of(person)} complies with {complied_with}"
        if broken := broken_rules(person):
            return f"{rota_of(person)} does not comply with {rules}: it breaks {counted(len(broken), 'rule')}"
        return f"{rota_of(person)} breaks {rules} under some readings"
    verdicts = [person.verdict for person in result.people]
    total = len(verdicts)
    if failing := verdicts.count("breach"):
        clause = f"{failing:,} of {total:,} rotas {'does' if failing == 1 else 'do'} not comply with {rules}"
        return f"{clause}, under one reading or more" if result.every_reading else clause
    if undecided := verdicts.count("undecided"):
        return f"undecided: time ran out before {undecided:,} of {total:,} rotas could be checked against {rules}"
    everybody = "both" if total == 2 else f"all {total:,}"
    return f"{everybody} rotas comply with {complied_with}"


def rota_of(person: PersonResult) -> str:
    """Name one person's rota: "Doctor A's rota", with its file if there are several."""
    if person.person.lower().split()[-1:] == ["rota"]:
        name = person.person
    elif person.person:
        name = f"{person.person}'s rota"
    else:
        name = "the rota"
    return f"{name} in {person.file_label}" if person.file_label else name


def broken_rules(person: PersonResult) -> list[str]:
    """List the titles of the rules that a person's rota breaks."""
    return [each.rule.title for each in person.rules if each.verdict == "breach"]


def doubts(person: PersonResult) -> list[str]:
    """Return a sentence for each other reading, or way to take the file, that would change a person's verdict."""
    titles = {each.rule.name: each.rule.title for each in person.rules}
    sentences: list[str] = []
    for alternative in person.alternatives:
        if broken_rules(person):
            outcome = "comply"
        else:
            outcome = f"break {joined(in_quotes(titles[name]) for name in alternative.rules)}"
        advice = "".join(f" {_HOW_TO_SETTLE[name]}" for name, _ in alternative.options)
        sentences.append(Message(f"The rota would {outcome} if ", condition(alternative), ".", ByMedium(page=advice)))
    return sentences


def condition(alternative: Alternative) -> Message:
    """Return the words that complete "if ..." for an alternative."""
    return Message(alternative.condition, how_to_ask(alternative.readings, alternative.options))


def how_to_ask(readings: Choices, options: Choices) -> ByMedium:
    """Return what to type for these readings and options, in brackets. The page leaves it out."""
    words = [f"--{name} {value}" for name, value in options]
    if readings:
        words.append(",".join(f"{name}={reading}" for name, reading in readings))
    return ByMedium(terminal=f" ({' '.join(words)})" if words else "")


def remarks(person: PersonResult, rules: RuleSet) -> list[str]:
    """Return what else belongs beside one person's verdict: their own limits, and what was assumed about them."""
    own_changes = (person.ruleset or rules).changes
    sentences = own_limits(change for change in own_changes if change not in rules.changes)
    for change in rules.changes:
        if all(change.name != own.name for own in own_changes):
            sentences.append(
                f"This person's own limits undo a change to the rules, so it was not applied to them: {change.text}."
            )
    return [*sentences, *person.remarks]


def own_limits(changes: Iterable[UserChange], verb: str = "Checked") -> list[str]:
    """Say how one person's limits differ from everybody else's: 'Checked at 80% of full time.'"""
    sentences, others = [], []
    for change in changes:
        if change.subject.startswith("share of "):
            sentences.append(f"{verb} at {change.now} {change.subject.removeprefix('share ')}.")
        else:
            others.append(change)
    if others:
        sentences.append(f"{verb} with this person's own limits: {list_of_changes(others)}.")
    return sentences


def missed_advice(person: PersonResult) -> list[str]:
    """Return a sentence for each piece of advice that a rota does not follow."""
    titles = [in_quotes(each.rule.title) for each in person.rules if each.verdict == "advice"]
    return [f"The rota does not follow the advice {title}. That is not a breach." for title in titles]


def figure(result: RuleResult) -> str:
    """Describe a rule's worst figure against its limit, or say why it has none."""
    if result.figure and (not result.breaches or not result.figure.passes):
        return result.figure.sentence
    if result.breaches:
        return result.breaches[0].sentence
    if result.verdict == "not-applicable":
        return "this rule does not apply to the rota"
    if result.verdict == "undecided":
        return "time ran out before this rule was decided"
    return "the rota has none of what this rule limits"


def cells(breach: Breach) -> str:
    """Say where the user's file has the shifts of a breach: 'lines 3-9', 'Feb!C12:C15'. Empty if there is no file."""
    places = list(dict.fromkeys(entry.cell for entry in breach.entries if entry.cell))
    ranges = _ranges(places)
    if len(ranges) > _MOST_CELLS:
        return f"{counted(len(places), 'place')} from {places[0]} to {places[-1]}"
    return ", ".join(ranges)


class _PlaceRun(NamedTuple):
    """Places that differ only by consecutive numbers, such as C12, C13 and C14."""

    prefix: str
    first: int
    last: int

    @property
    def text(self) -> str:
        """The run as a range: 'lines 3-9' or 'Feb!C12:C14'."""
        prefix, first, last = self
        if first == last:
            return f"{prefix}{first}"
        if prefix.endswith(" "):
            return f"{prefix.rstrip()}s {first}-{last}"
        column = prefix.rpartition("!")[2]
        return f"{prefix}{first}:{column}{last}"


def _ranges(places: Sequence[str]) -> list[str]:
    runs: list[_PlaceRun | str] = []
    for place in places:
        match = _NUMBERED.fullmatch(place)
        if not match:
            runs.append(place)
            continue
        prefix, number = match[1], int(match[2])
        previous = runs[-1] if runs else None
        if isinstance(previous, _PlaceRun) and previous.prefix == prefix and previous.last + 1 == number:
            runs[-1] = previous._replace(last=number)
        else:
            runs.append(_PlaceRun(prefix, number, number))
    return [run if isinstance(run, str) else run.text for run in runs]


def period(rota: Rota) -> str:
    """Give a rota's first and last days, and say if it repeats."""
    span = format_span(rota.start, rota.end)
    return f"{span}, and then repeats" if rota.repeats else span
