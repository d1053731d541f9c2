"""What a change breaks or mends, for each person whom it touches."""

from rotaproof.phrases import capitalised
from rotaproof.report import wording
from rotaproof.report.text.check import write_check
from rotaproof.report.text.page import Page, Style
from rotaproof.report.wording import changing
from rotaproof.results.changing import ChangeCheck, TouchedPerson

_STYLES: dict[str, Style] = {"breach": "bad", "advice": "caution", "pass": "good"}


def write_change(page: Page, result: ChangeCheck, *, everything: bool = False) -> None:
    """With `everything`, the whole check of the changed rota follows."""
    page.say(changing.change(result), "good" if result.allowed else "bad")
    for person in result.touched:
        page.gap()
        _person(page, result, person)
    page.gap()
    if everything:
        page.say("With the change made:", "bold")
        write_check(page, result.check, everything=True)
    else:
        page.say(changing.untouched(result))
        page.say("For every figure after the change, add --all.", "dim")
        page.say(wording.unchecked(result.check.rules), "dim")


def _person(page: Page, result: ChangeCheck, person: TouchedPerson) -> None:
    rules = person.after.ruleset or result.check.rules
    page.say(person.after.person, "bold")
    for day, before, after in person.days:
        page.say(f"{changing.day(day)}: {changing.duty(before)} becomes {changing.duty(after)}", indent=2, hang=2)
    for verdict, word, each, otherwise in changing.findings(person.effect):
        page.say(f"{word}: {capitalised(each.rule.heading)} [{each.rule.name}]", _STYLES[verdict], indent=2, hang=4)
        page.say(each.breach.message, indent=4, hang=2)
        page.say(otherwise, indent=4, hang=2)
    remarks = wording.remarks(person.after, result.check.rules)
    for sentence in (*changing.doubts(person.effect, rules), *person.warnings, *remarks):
        page.say(sentence, "caution", indent=2, hang=2)
    page.say(f"{changing.standing(person)} {changing.hours(person)}", indent=2, hang=2)
    for sentence in (changing.remaining(person), *changing.alternatives(person)):
        page.say(sentence, indent=2, hang=2)
