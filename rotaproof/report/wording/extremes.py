"""What is said of the worst that rules allow."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rotaproof.language.quantity import format_value
from rotaproof.phrases import in_quotes
from rotaproof.report.wording.titles import titled

if TYPE_CHECKING:
    from rotaproof.results.extremes import Worst


def worst(result: Worst) -> str:
    name, measure = result.rules.in_a_sentence, measure_of(result)
    extreme, further = ("most", "more") if result.highest else ("least", "less")
    guard = f", {result.scope.guard}" if result.scope.guard else ""
    if result.status == "impossible":
        return f"No rota that meets {name} has any {measure} to measure{guard}."
    if result.status == "unbounded":
        return f"Under {name}, there is no limit on {measure}{guard}: {_how_it_goes_on(result)}."
    value = None if result.value is None else format_value(result.value, result.unit)
    if result.status == "optimal":
        reached = result.figure.text if result.figure else f"{value} ({measure})"
        return (
            f"The {extreme} allowed by {name}{guard}: {reached}. Proved: no {'such ' * bool(guard)}rota has {further}."
        )
    reached = f"A rota reaches {value}" if value else "No rota was found"
    among = f"of {result.scope.rotas} " * bool(result.scope.only)
    bound = f"{among}none has it at all" if among else "no bound is known"
    if result.bound is not None:
        bound = f"{among}none has {further} than {format_value(result.bound, result.unit)}"
    return f"Undecided in the time given: the {extreme} allowed by {name}{guard} ({measure}). {reached}, and {bound}."


def workable_extreme(result: Worst) -> str:
    """What is said of workable rotas, beside the true extreme."""
    if not (found := result.workable):
        return ""
    if not found.rota:
        if found.is_furthest:
            return "Proved: no workable rota has this figure at all."
        return "No workable rota with this figure was found, but none has been ruled out."
    if found.value is None or not found.figure:
        return "There is no limit in a workable rota either: it can be repeated for ever."
    if found.value == result.value:
        return f"A workable rota goes just as far: {found.figure.text}."
    extreme, further = ("most", "more") if result.highest else ("least", "less")
    if found.is_furthest:
        return f"The {extreme} in a workable rota: {found.figure.text}. Proved: no workable rota has {further}."
    return f"The {extreme} found in a workable rota: {found.figure.text}. One with {further} has not been ruled out."


def measure_of(result: Worst) -> str:
    figure = result.measure.partition(" under ")[0]
    return f"{figure} for {in_quotes(result.rule_title)}" if result.rule_title else result.measure


def _how_it_goes_on(result: Worst) -> str:
    if result.needs_empty_weeks:
        return "the shifts below can go on for as long as you like, if the empty weeks after them grow to match"
    if result.rota and not result.rota.repeats:
        return "in the rota below it has no end"
    return "the rota below can be repeated for ever"


def needs(result: Worst) -> str:
    return f"This rests on {titled(result.rules, result.needs)}." if result.needs else ""
