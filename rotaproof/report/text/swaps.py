"""Who could take a duty, the exchanges that work, and why the others cannot."""

from collections.abc import Iterator, Sequence

from rotaproof.report import wording
from rotaproof.report.text.page import Page
from rotaproof.report.wording import changing
from rotaproof.results.changing import Swap, SwapOptions


def write_swaps(page: Page, result: SwapOptions) -> None:
    page.say(changing.swaps(result), "good" if result.status == "found" else "bad")
    for sentence in result.remarks:
        page.say(sentence, "caution", hang=2)
    notes: dict[str, int] = {}
    lists = {"Could take it:": result.takers, f"Could take it, if {result.rota.person} takes their:": result.exchanges}
    for heading, swaps in lists.items():
        if swaps:
            page.gap()
            page.say(heading, "bold")
            page.table(_rows(swaps, result, notes))
    page.gap()
    for sentence, number in notes.items():
        page.say(f"[{number}] {sentence}", "caution", indent=2, hang=4)
    if result.refusals:
        page.gap()
        page.say("Cannot simply take it:", "bold")
        page.table((each.person, changing.refusal(each, result)) for each in result.refusals)
    page.gap()
    page.say(f"{changing.swaps_scope(result)} {changing.ORDER}", "dim")
    page.say(wording.unchecked(result.rules), "dim")


def _rows(swaps: Sequence[Swap], result: SwapOptions, notes: dict[str, int]) -> Iterator[Sequence[str]]:
    """Many swaps share a caution, so each joins the `notes` and is said once."""
    for swap in swaps:
        numbers = [notes.setdefault(sentence, len(notes) + 1) for sentence in changing.cautions(swap, result.rules)]
        marks = f" But see {', '.join(f'[{number}]' for number in numbers)}." if numbers else ""
        yield swap.person, *([changing.returned(swap)] if swap.date else []), changing.cost(swap) + marks
