"""The report of `check --change`: what a change breaks or mends, for each person whom it touches."""

from collections.abc import Iterator

from rotaproof.language import RuleSet
from rotaproof.report.blocks import (
    Block,
    Bullets,
    Fold,
    Hint,
    OnlyIn,
    Paragraph,
    Phrase,
    Section,
    Style,
    Table,
    on_page,
)
from rotaproof.report.content import pictures
from rotaproof.report.content.parts import headline, rule_table
from rotaproof.report.content.rotas.check import findings, person_reports
from rotaproof.report.content.rotas.person import MOST_CLOSE_UPS, breach_card, breach_item
from rotaproof.report.wording import changes, verdicts
from rotaproof.report.wording.titles import changes_made
from rotaproof.results.changing import ChangeCheck, ChangedBreach, TouchedPerson
from rotaproof.results.checking import CheckResult
from rotaproof.rota.times import DAY, format_day


def change_blocks(result: ChangeCheck) -> Iterator[Block]:
    """Yield the report on a change to some days of a rota."""
    rules = result.check.rules
    doubts = [
        each for person in result.touched for each in changes.doubts(person.effect, person.after.ruleset or rules)
    ]
    style: Style = "unsure" if doubts else "good"
    lede = [Paragraph(changes_made(rules)), *(Paragraph(doubt, "strong") for doubt in doubts)]
    if any(person.before.verdict == "breach" for person in result.touched):
        lede.append(Paragraph("A breach that was there before counts only if the change makes it worse."))
    yield headline(changes.answer(result), style if result.allowed else "bad", *lede)
    for person in result.touched:
        yield Section(person.after.person, _effect_on(person, rules))
    # A saved report goes to the people whom the change touches, so it holds nothing about the others.
    others: list[Block] = [
        Paragraph(changes.others_in_breach(result)),
        Fold("With the change made", _whole_check(result.check)),
    ]
    yield OnlyIn("terminal", others)
    yield Hint("For every figure after the change, add --all.", unless="all")


def _whole_check(result: CheckResult) -> Iterator[Block]:
    yield Paragraph(verdicts.answer(result).text)
    yield from findings(person_reports(result), result.rules)


def _effect_on(person: TouchedPerson, rules: RuleSet) -> Iterator[Block]:
    rows = [
        (format_day(day * DAY, year=True), changes.duty(before), changes.duty(after))
        for day, before, after in person.days
    ]
    yield Table("The days that change", ("Day", "Before", "After"), rows, "figures")
    for sentence in (*person.warnings, *verdicts.remarks(person.after, rules)):
        yield Paragraph(sentence, "strong")
    yield Paragraph(f"{changes.verdict_afterwards(person)} {changes.hours(person)}")
    for sentence in (changes.still_broken(person), *changes.doubts_about_the_rest(person)):
        yield Paragraph(sentence)
    yield from _cards(person)
    after = person.after
    added = [entry for day in person.days for entry in day.after]
    whole = [pictures.whole_rota(after.rota, after.rules, added), *rule_table(after.rules)]
    yield on_page(Fold("The whole rota after the change, and every rule", whole))


def _cards(person: TouchedPerson) -> Iterator[Block]:
    """Yield a card for each breach that the change makes, worsens, eases or mends, the gravest first."""
    rota = person.after.rota
    for number, made in enumerate(person.effect.breaks):
        picture: list[Block] = []
        if number < MOST_CLOSE_UPS and not pictures.is_long(rota, made.breach):
            picture.append(pictures.close_up(rota, made.breach))
        yield _card(made, Phrase("Makes worse" if made.other else "Breaks", "bad"), "Before", picture)
    for missed in person.effect.misses:
        yield _card(missed, Phrase("Misses advice", "unsure"), "Before", [])
    for mended in person.effect.mends:
        yield _card(mended, Phrase("Eases", "unsure") if mended.other else Phrase("Mends", "good"), "After", [])


def _card(changed: ChangedBreach, status: Phrase, other_side: str, picture: list[Block]) -> Block:
    text: list[Block] = [Bullets([breach_item(changed.breach)])]
    if changed.other:
        text.append(Paragraph(f"{other_side} the change: {changed.other.sentence}."))
    return breach_card(changed.rule.title, status, text, picture)
