"""The report of `hours`: each person's figures, what could change them, and the sums behind them."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from rotaproof.evaluation.sums import format_figure
from rotaproof.language.formulas import FigureUnit
from rotaproof.messages import Message
from rotaproof.phrases import grouped, in_a_sentence, joined, listed
from rotaproof.report.blocks import Block, Bullets, Fold, Headline, Hint, Paragraph, Phrase, Section, Table
from rotaproof.report.content.parts import headline, said_once
from rotaproof.report.wording import estimates
from rotaproof.report.wording.titles import changes_made
from rotaproof.report.wording.verdicts import how_to_ask
from rotaproof.results.estimates import Estimate, OtherValue, PersonEstimate

_OTHER_READINGS = "How other readings would change the figures"


class _OtherReading(NamedTuple):
    """One other way to interpret the rules or the file, and the figures that it gives."""

    condition: Message
    effect: str


def hours_blocks(result: Estimate) -> Iterator[Block]:
    """Yield the report on hours, pay or bands."""
    answer, changes = estimates.answer(result), Paragraph(changes_made(result.rules))
    if len(result.people) == 1:
        (person,) = result.people
        # The remarks come first, since one of them may say what the headline's figure is a percentage of.
        sentences = (*estimates.remarks(person, result), *answer.details)
        yield Headline(answer.headline, "strong", (*map(Paragraph, sentences), changes))
        yield from _in_detail(person)
        return
    yield headline(answer, "strong", changes)
    rows = [
        (Phrase(person.label), *(Phrase(each.text, note=estimates.spread(each)) for each in person.answers))
        for person in result.people
    ]
    yield Table("Estimates", ("Person", *(each.figure.title for each in result.people[0].answers)), rows, "figures")
    if any(each.alternatives for person in result.people for each in person.answers):
        yield Paragraph("Under each figure is the range that other readings of the rules would give.", "soft")
    remarks = [(person.label, remark) for person in result.people for remark in estimates.remarks(person, result)]
    yield said_once(remarks, [person.label for person in result.people])
    yield Fold(_OTHER_READINGS, [_shared_readings(result)], option=None, printed=True)
    yield Section("Each person's sums", (_fold_for(person, result) for person in result.people))
    yield Hint("For the sums, and what would change each figure, add --person NAME or --all.", unless="all")


def _fold_for(person: PersonEstimate, result: Estimate) -> Fold:
    return Fold(person.label, chain(map(Paragraph, estimates.remarks(person, result)), _in_detail(person)))


def _in_detail(person: PersonEstimate) -> Iterator[Block]:
    rows = [
        (each.figure.title, Phrase(each.text, "strong"), estimates.spread(each) or "The same")
        for each in person.answers
    ]
    yield Table("The figures", ("Figure", "Estimate", "Under other readings"), rows, "figures")
    # It is no help to be told about an allowance for something that the rota has none of.
    nearest = [
        estimates.threshold(each, threshold)
        for each in person.figures.values()
        for threshold in each.thresholds
        if threshold.now != 0
    ]
    yield Section("What would change them, if all else stayed the same", [Bullets(nearest)])
    readings = [Message("If ", condition, f", {effect}.") for condition, effect in _other_readings(person)]
    combined = Paragraph(
        "The ranges above also allow for several of these at once." if len(readings) > 1 else "", "soft"
    )
    yield Fold(_OTHER_READINGS, [Bullets(readings), combined], option=None, printed=True)
    sums = [(each.figure.title, each.working) for each in person.figures.values()]
    yield Fold("The sums", [Table("The sums", ("Step", "Sum"), sums)], option=None, printed=True)


def _other_readings(person: PersonEstimate) -> list[_OtherReading]:
    """List each single change that matters. Combinations that only reach the ends of a range are left out."""
    effects: dict[Message, list[str]] = {}
    for result in person.answers:
        for other in result.alternatives:
            condition = Message(other.condition, how_to_ask(other.readings, other.options))
            is_simplest = _number_of_changes(other) == _number_of_changes(result.alternatives[0])
            if is_simplest or result.figure.unit is FigureUnit.TEXT or condition in effects:
                value = format_figure(other.value, result.figure.unit)
                effects.setdefault(condition, []).append(f"{in_a_sentence(result.figure.title)} would be {value}")
    return [_OtherReading(condition, joined(clauses)) for condition, clauses in effects.items()]


def _number_of_changes(other: OtherValue) -> int:
    return sum(name != "from" for name, _ in other.changes)  # a first day comes only with a last day


def _shared_readings(result: Estimate) -> Bullets:
    """List whom each other reading affects and, if it does the same to them all, what it does."""
    pairs = [
        ((person.label, each.effect), each.condition) for person in result.people for each in _other_readings(person)
    ]
    items = []
    for condition, affected in grouped(pairs).items():
        names = [name for name, _ in affected]
        effects = {effect for _, effect in affected}
        who = "everybody" if len(names) == len(result.people) else listed(names)
        effect = effects.pop() if len(effects) == 1 else "the figures would change"
        items.append(Message("If ", condition, f", {effect} for {who}."))
    return Bullets(items)
