"""The part of a report that is about one person: their breaches, their figures and their rota."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from rotaproof.evaluation import Breach
from rotaproof.language import RuleSet
from rotaproof.language.tree import Linear, RestAfter
from rotaproof.messages import Message
from rotaproof.phrases import capitalised
from rotaproof.report.blocks import Block, Bullets, Columns, Fold, Paragraph, Phrase, Picture, Section, on_page
from rotaproof.report.content import pictures
from rotaproof.report.content.parts import CAN_BE_BROKEN, RULE_VERDICTS, SavedRotas, rule_table, saved_as
from rotaproof.report.wording import duties, slips, verdicts
from rotaproof.results.checking import PersonResult, RuleResult
from rotaproof.results.planning import Margin, SlipBreach
from rotaproof.rota.times import WEEK, format_span

MOST_BREACHES = 6  # listed under one rule, before the rest are folded away
MOST_CLOSE_UPS = 3  # for one of many people
# One person's report should fit two sheets of paper. These are in rows of the calendar.
_ROWS_ON_PAPER, _ROWS_FOR_A_BROKEN_RULE = 36, 3


@dataclass(frozen=True)
class PersonReport:
    """One person's verdict and, in a proof, how their rota stands up to shifts that overrun."""

    person: PersonResult
    rules: RuleSet  # everybody's, without this person's own limits
    margin: Margin | None = None
    allows_slips: bool = False  # the verdict is for every way in which the shifts may slip
    saved: SavedRotas = field(default_factory=dict)

    @property
    def missed(self) -> list[RuleResult]:
        """The rules that are broken; then those that a slip breaks, the smallest first; then the advice missed."""

        def order(result: RuleResult) -> tuple[bool, int]:
            slip = self._slip(result)
            return result.verdict != "breach", slip.size if slip else 0

        return sorted((result for result in self.person.rules if result.breaches), key=order)

    @property
    def verdict(self) -> Phrase:
        """The verdict, in a word or two."""
        if self.person.verdict == "compliant":
            return Phrase("Complies", "good")
        broken = [result for result in self.missed if result.verdict == "breach"]
        if broken and all(map(self._slip, broken)):
            return Phrase("Breach if shifts overrun", "bad")
        return RULE_VERDICTS[self.person.verdict]

    @property
    def doubts(self) -> list[str]:
        """The other readings that would change the verdict."""
        if not self.allows_slips:
            return verdicts.doubts(self.person)
        if verdicts.broken_rules(self.person):  # other readings were tried only with the times as written
            return []
        return [Message("With the times as written: ", sentence) for sentence in verdicts.doubts(self.person)]

    @property
    def remarks(self) -> list[str]:
        """The person's own limits, and what was assumed about them."""
        return verdicts.remarks(self.person, self.rules)

    @property
    def is_certain(self) -> bool:
        """Whether the rules have several readings, and the verdict is known to be the same under them all."""
        asked_about_slips = self.allows_slips or bool(self.margin and self.margin.safe_overrun)
        if asked_about_slips or self.person.verdict == "undecided":
            return False
        return bool(self.rules.choices) and not self.person.alternatives

    def caveats(self) -> Iterator[Block]:
        """Yield what must be said beside the verdict."""
        for sentence in (*self.doubts, *self.remarks):
            yield Paragraph(sentence, "strong")
        if self.is_certain:
            yield Paragraph(f"The verdict is {verdicts.SAME_UNDER_EVERY_READING}.")
        yield on_page(Paragraph(f"The rota runs {verdicts.period(self.person.rota)}.", "soft"))

    def cards(self, verdict: str, *, alone: bool) -> Iterator[Block]:
        """Yield a card for each missed rule with this verdict. Someone who is `alone` in a report gets more room."""
        most_listed = max(1, min(MOST_BREACHES, 2 * MOST_BREACHES // max(1, len(self.missed))))
        drawn = 0
        for result in self.missed:
            if result.verdict != verdict:
                continue
            slip = self._slip(result)
            text = list(self._slip_example(slip)) if slip else []
            text.append(Bullets([breach_item(breach) for breach in result.breaches], most_listed))
            if alone:
                text.append(Paragraph(result.rule.note, "soft"))
            picture = self._close_up(result) if alone or drawn < MOST_CLOSE_UPS else []
            drawn += bool(picture)
            status = CAN_BE_BROKEN if slip else RULE_VERDICTS[result.verdict]
            yield breach_card(result.rule.title, status, text, picture)

    def overrun_example(self) -> Iterator[Block]:
        """Yield the breach that a minute more than the safe overrun can cause, unless it is shown already."""
        beyond = self.margin.safe_overrun.beyond if self.margin and self.margin.safe_overrun else None
        if beyond is None:
            return
        shown = self._slip(beyond.result)
        if shown is None or shown.size != beyond.size:
            text = [*self._slip_example(beyond), Bullets([breach_item(beyond.result.breaches[0])])]
            yield breach_card(beyond.result.rule.title, CAN_BE_BROKEN, text, [])

    def rule_table(self) -> Iterator[Block]:
        """Yield the verdict and the worst figure for each rule."""
        slipping = [breach.result.rule.name for breach in self.margin.breaches] if self.margin else []
        return rule_table(self.person.rules, slipping)

    def calendar(self) -> Picture:
        """Picture the whole rota, with the breaches that it has as it is written."""
        return pictures.whole_rota(self.person.rota, [each for each in self.missed if self._is_missed_as_written(each)])

    def in_full(self) -> Iterator[Block]:
        """Yield the findings of a report on this person alone."""
        cards = [*self.cards("breach", alone=True), *self.cards("advice", alone=True), *self.overrun_example()]
        yield Section("What needs attention", cards)
        yield Section("Rule by rule", self.rule_table())
        calendar = self.calendar()
        rows = self.person.rota.length // WEEK + _ROWS_FOR_A_BROKEN_RULE * len(self.missed)
        rota: Block = Section("The rota", [calendar])
        if rows > _ROWS_ON_PAPER:
            rota = Fold("The rota", [calendar], option=None)
        yield rota if calendar.starred else on_page(rota)

    def _slip(self, result: RuleResult) -> SlipBreach | None:
        found = self.margin.breaches if self.margin else ()
        return next((slip for slip in found if slip.result.rule.name == result.rule.name), None)

    def _is_missed_as_written(self, result: RuleResult) -> bool:
        if not self.allows_slips:
            return True
        written = set(self.person.rota.entries)
        return not self._slip(result) and all(written.issuperset(breach.entries) for breach in result.breaches)

    def _slip_example(self, slip: SlipBreach) -> Iterator[Block]:
        yield Paragraph(f"{slips.slip_breach(slip, under_its_title=True)} For example, suppose that:")
        items = []
        for change in slip.changes:
            cell = f" [{change.before.cell}]" if change.before.cell else ""
            items.append(f"{duties.dated_duty(change.before)} {duties.change_amount(change)}{cell}")
        yield Bullets(items, MOST_BREACHES)
        yield from saved_as(self.saved.get(slip.rota))
        yield Paragraph("Then there is this breach:")

    def _close_up(self, result: RuleResult) -> list[Block]:
        """Picture a rule's worst breach, on the rota that has it. An average is no one day's fault, so has none."""
        slip, worst = self._slip(result), result.worst_breach
        if pictures.is_long(self.person.rota, worst) or not (slip or self._is_missed_as_written(result)):
            return []
        blocks: list[Block] = [
            pictures.close_up(slip.rota if slip else self.person.rota, worst, pictures.mark_kind(result))
        ]
        if len(result.breaches) > 1:
            caption = f"The worst of the {len(result.breaches)}: {format_span(worst.start, worst.end)}."
            blocks.append(Paragraph(caption, "soft"))
        return blocks


def breach_item(breach: Breach) -> Phrase:
    """Describe a breach for a list, with the cells that make it and the sum behind any average."""
    cells = verdicts.cells(breach)
    text = f"{breach.message} [{cells}]" if cells else breach.message
    return Phrase(text, note=_how_it_is_measured(breach))


def _how_it_is_measured(breach: Breach) -> str:
    figure = breach.figure
    if figure is None:
        return ""
    # The breach's own dates take in the shifts before the rest too, and so are longer than its figure.
    is_rest_after = figure.shown.figure == Linear.of(RestAfter())
    if is_rest_after and figure.found and figure.found == breach.end - figure.end:
        return f"The time off is {format_span(figure.end, breach.end)}."
    return figure.working


def breach_card(title: str, status: Phrase, text: list[Block], picture: list[Block]) -> Section:
    """Make the card for one rule, with its picture, if it has one, beside the text on the page."""
    blocks: list[Block] = [Columns([text, [on_page(*picture)]])] if picture else text
    return Section(capitalised(title), blocks, status, card=True)
