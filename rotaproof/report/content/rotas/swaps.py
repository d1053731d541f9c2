"""The report of `swaps`: who could take a duty, the exchanges that work, and why the others cannot."""

from collections.abc import Iterator, Mapping

from rotaproof.language import RuleSet
from rotaproof.messages import Message
from rotaproof.phrases import capitalised, grouped
from rotaproof.report.blocks import Block, Paragraph, Phrase, Section, Table
from rotaproof.report.content.parts import OUTCOME_STYLES, headline
from rotaproof.report.wording import swaps
from rotaproof.report.wording.titles import changes_made
from rotaproof.results.changing import Swap, SwapOptions

_MOST_EXCHANGES = 15  # before the rest are folded away
_ORDER = (
    "Swaps with no caution come first. After that, those that add no weekend, move the fewest hours "
    "and are nearest in date are preferred."
)


def swaps_blocks(result: SwapOptions) -> Iterator[Block]:
    """Yield the report on who could take one duty."""
    rules = result.rules
    remarks = [Paragraph(sentence, "strong") for sentence in result.remarks]
    yield headline(swaps.answer(result), OUTCOME_STYLES[result.status], Paragraph(changes_made(rules)), *remarks)

    # Many swaps share a caution, so each is given once, with a number.
    cautions = dict.fromkeys(
        each for swap in (*result.takers, *result.exchanges) for each in swaps.cautions(swap, rules)
    )
    numbers = {caution: number for number, caution in enumerate(cautions, 1)}
    takers = [(swap.person, _meaning(swap, rules, numbers)) for swap in result.takers]
    yield Section("Who could take it", [Table("Who could take it", ("Colleague", "What it means"), takers)])
    exchanges = [(swap.person, swaps.duty_in_return(swap), _meaning(swap, rules, numbers)) for swap in result.exchanges]
    headings = ("Colleague", f"{result.rota.person} works", "What it means")
    yield Section("Exchanges", [Table("Exchanges", headings, exchanges, most=_MOST_EXCHANGES)])
    yield Section("Cautions", [Paragraph(Message(f"[{number}] ", caution)) for caution, number in numbers.items()])

    reasons = grouped((each.person, capitalised(swaps.refusal(each, result))) for each in result.refusals)
    refusals = [(", ".join(names), reason) for reason, names in reasons.items()]
    yield Section("Who cannot simply take it", [Table("Who cannot take it", ("Colleagues", "Why not"), refusals)])
    yield Paragraph(swaps.scope(result), "soft")
    if len(takers) + len(exchanges) > 1:
        yield Paragraph(_ORDER, "soft")


def _meaning(swap: Swap, rules: RuleSet, numbers: Mapping[str, int]) -> Phrase:
    own = sorted(numbers[caution] for caution in swaps.cautions(swap, rules))
    if not own:
        return Phrase(swaps.cost(swap))
    noun = "caution" if len(own) == 1 else "cautions"
    return Phrase(f"{swaps.cost(swap)} But see {noun} {', '.join(f'[{number}]' for number in own)}.")
