"""Who could take a duty, the exchanges that work, and why the others cannot."""

from collections.abc import Mapping

from rotaproof.report import wording
from rotaproof.report.text.page import Page
from rotaproof.report.wording import changing
from rotaproof.results.changing import Swap, SwapOptions


def write_swaps(page: Page, result: SwapOptions) -> None:
    page.say(changing.swaps(result), "good" if result.status == "found" else "bad")
    for sentence in result.remarks:
        page.say(sentence, "caution", hang=2)
    cautions = changing.numbered_cautions(result)
    lists = {"Could take it:": result.takers, f"Could take it, if {result.rota.person} takes their:": result.exchanges}
    for heading, swaps in lists.items():
        if swaps:
            page.gap()
            page.say(heading, "bold")
            page.table(_row(swap, result, cautions) for swap in swaps)
    page.gap()
    for sentence, number in cautions.items():
        page.say(f"[{number}] {sentence}", "caution", indent=2, hang=4)
    if result.refusals:
        page.gap()
        page.say("Cannot simply take it:", "bold")
        page.table((each.person, changing.refusal(each, result)) for each in result.refusals)
    page.gap()
    page.say(f"{changing.swaps_scope(result)} {changing.ORDER}", "dim")
    page.say(wording.unchecked(result.rules), "dim")


def _row(swap: Swap, result: SwapOptions, cautions: Mapping[str, int]) -> list[str]:
    meaning = f"{changing.cost(swap)} {changing.pointer(swap, result.rules, cautions)}"
    return [swap.person, *([changing.returned(swap)] if swap.date else []), meaning]
