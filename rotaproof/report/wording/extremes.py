"""Sentences about the worst that a set of rules allows."""

from rotaproof.language.quantity import format_value
from rotaproof.phrases import in_quotes
from rotaproof.report.wording import Answer
from rotaproof.report.wording.titles import set_name
from rotaproof.results.extremes import Worst


def answer(result: Worst) -> Answer:
    """Say how far the figure can go, and whether that is proved."""
    rules, measure = set_name(result.rules), measure_of(result)
    extreme, further = _direction_words(result)
    guard = f", {result.scope.guard}" if result.scope.guard else ""
    if result.status == "impossible":
        return Answer(f"No rota that meets {rules} has any {measure} to measure{guard}.")
    if result.status == "unbounded":
        return Answer(f"Under {rules}, there is no limit on {measure}{guard}.", (_how_it_goes_on(result),))
    reached = ""
    if result.figure:
        reached = result.figure.text
    elif result.value is not None:
        reached = f"{format_value(result.value, result.unit)} ({measure})"
    if result.status == "optimal":
        proved = f"Proved: no {'such rota' if guard else 'rota'} has {further}."
        return Answer(f"The {extreme} allowed by {rules}{guard}: {reached}.", (proved,))
    if result.is_provisional:
        headline = f"So far, the {extreme} found under {rules}{guard}: {reached}."
    elif reached:
        headline = f"Undecided: time ran out. The {extreme} found under {rules}{guard}: {reached}."
    else:
        headline = f"Undecided: time ran out before any rota was found for {measure} under {rules}{guard}."
    return Answer(headline, (_known_bound(result),))


def _direction_words(result: Worst) -> tuple[str, str]:
    return ("most", "more") if result.highest else ("least", "less")


def _known_bound(result: Worst) -> str:
    _, further = _direction_words(result)
    none = f"Of {result.scope.rotas}, none" if result.scope.only else "No rota"
    if result.bound is not None:
        return f"{none} has {further} than {format_value(result.bound, result.unit)}."
    if result.scope.only:
        return f"{none} has this figure at all."
    return "It is not known how far a rota could go."


def _how_it_goes_on(result: Worst) -> str:
    if result.needs_empty_weeks:
        return "The shifts below can go on for as long as you like, if the empty weeks after them grow to match."
    if result.rota and not result.rota.repeats:
        return "In the rota below it has no end."
    return "The rota below can be repeated for ever."


def workable_extreme(result: Worst) -> str:
    """Say how far the figure goes in a workable rota. Empty if none was looked for."""
    found = result.workable
    if not found:
        return ""
    if not found.rota:
        if found.is_furthest:
            return "Proved: no workable rota has this figure at all."
        return "No workable rota with this figure was found, but none has been ruled out."
    if found.value is None or not found.figure:
        return "There is no limit in a workable rota either: it can be repeated for ever."
    if found.value == result.value:
        return f"A workable rota goes just as far: {found.figure.text}."
    extreme, further = _direction_words(result)
    if found.is_furthest:
        return f"The {extreme} in a workable rota: {found.figure.text}. Proved: no workable rota has {further}."
    return (
        f"The {extreme} found in a workable rota, one that a full-time doctor could be given: {found.figure.text}. "
        f"A workable rota with {further} has not been ruled out."
    )


def measure_of(result: Worst) -> str:
    """Name the figure that was pushed, with the title of its rule if it is a rule's own."""
    if not result.rule_title:
        return result.measure
    figure = result.measure.partition(" under ")[0]
    return f"{figure} for {in_quotes(result.rule_title)}"
