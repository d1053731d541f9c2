"""Sentences about a change to a rota: whether it is allowed, and what it does to each person."""

from collections.abc import Sequence
from dataclasses import replace

from rotaproof.language import RuleSet
from rotaproof.messages import Message
from rotaproof.phrases import counted, in_quotes, joined
from rotaproof.report.wording import Answer, verdicts
from rotaproof.report.wording.titles import rule_titles, set_name
from rotaproof.report.wording.verdicts import broken_rules, condition
from rotaproof.results.changing import ChangeCheck, Effect, TouchedPerson
from rotaproof.rota import Entry
from rotaproof.rota.days import cell_text
from rotaproof.rota.times import format_duration


def duty(entries: Sequence[Entry]) -> str:
    """Describe one day's duty on one line: '20:00-08:30', or 'Off'."""
    return cell_text(entries).replace("\n", " and ")


def answer(result: ChangeCheck) -> Answer:
    """Say whether the change is allowed."""
    rules, effects = set_name(result.check.rules), [person.effect for person in result.touched]
    if broken := [breach for effect in effects for breach in effect.breaks]:
        count = counted(len({breach.rule.name for breach in broken}), "rule")
        verb = "worsens a breach of" if all(breach.other for breach in broken) else "breaks"
        whom = joined(effect.person for effect in effects if effect.breaks)
        return Answer(f"No: for {whom}, the change {verb} {count} of {rules}.")
    if not result.allowed:
        return Answer(f"No: under some readings, the change breaks {rules}.")
    yes = "Yes, on this reading" if any(effect.doubts for effect in effects) else "Yes"
    headline = f"{yes}: the change causes no new breach of {rules}"
    if mended := sum(not breach.other for effect in effects for breach in effect.mends):
        headline += f", and it mends {counted(mended, 'breach', 'breaches')}"
    return Answer(f"{headline}.")


def verdict_afterwards(person: TouchedPerson) -> str:
    """Give the verdict on a person's whole rota after the change, beside what it was before."""
    before, after = len(broken_rules(person.before)), len(broken_rules(person.after))
    if after:
        would = f"The rota would break {counted(after, 'rule')}"
        if before == after:
            return f"{would}, as it did before."
        return f"{would}. Before the change it broke {before or 'none'}."
    if person.after.verdict == "breach":
        return "The rota would break the rules under some readings."
    return "The rota would then comply." if before else "The rota would still comply."


def hours(person: TouchedPerson) -> str:
    """Say what the change does to each weekly average that a rule tests or, if none does, to the average of duty."""
    sentences = [
        f"The average for {in_quotes(rule.title)} {_movement(before.found_text, after.found_text)}."
        for rule, before, after in person.averages
    ]
    if sentences:
        return " ".join(sentences)
    was, now = format_duration(person.before.average_minutes), format_duration(person.after.average_minutes)
    return f"Average duty {_movement(was, now)} a week."


def _movement(before: str, after: str) -> str:
    return f"stays at {after}" if before == after else f"goes from {before} to {after}"


def still_broken(person: TouchedPerson) -> str:
    """Name the rules that are broken with or without the change, if it leaves them as they were."""
    eased = [breach for breach in person.effect.mends if breach.other]
    reported = {breach.rule.title for breach in (*person.effect.breaks, *eased)}
    titles = [in_quotes(title) for title in broken_rules(person.after) if title not in reported]
    return f"The rota already broke {joined(titles)}, and the change does not make that worse." if titles else ""


def doubts(effect: Effect, rules: RuleSet) -> list[str]:
    """Return a sentence for each other reading under which the change would break a rule."""
    return [
        Message(
            f"For {effect.person}, the change would break {rule_titles(rules, doubt.rules)} if ", condition(doubt), "."
        )
        for doubt in effect.doubts
    ]


def doubts_about_the_rest(person: TouchedPerson) -> list[str]:
    """Return the doubts about a person's whole rota, apart from those that are raised about the change itself."""
    raised = {doubt.condition for doubt in person.effect.doubts}
    others = tuple(doubt for doubt in person.after.alternatives if doubt.condition not in raised)
    return verdicts.doubts(replace(person.after, alternatives=others))


def others_in_breach(result: ChangeCheck) -> str:
    """Count the breaches of people whom the change does not touch, which still decide the exit status."""
    touched = {person.after.person for person in result.touched}
    failing = sum(person.verdict == "breach" for person in result.check.people if person.person not in touched)
    if not failing:
        return ""
    which = counted(failing, "other rota in the file does", "other rotas in the file do")
    return f"With or without the change, {which} not comply."
