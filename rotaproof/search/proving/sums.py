"""Limits that follow from premises by arithmetic alone, each with a sentence in which a reader can check it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rotaproof.encoding.proofs.lemmas import Lemma
from rotaproof.encoding.proofs.spacing import Spacing, Spells, most_within, spells_of
from rotaproof.language import analysis, tree
from rotaproof.language.in_words import length_in_words
from rotaproof.language.tree import ALWAYS, ENDLESS, Clause, Linear, Measure, Stream
from rotaproof.phrases import capitalised, joined
from rotaproof.rota.times import DAY, WEEK, format_duration
from rotaproof.search.premises import Premise, Premises

_MOST_LENGTHS = 5


class Consequence(NamedTuple):
    """A limit that follows from some premises by a lemma, with the sentences (`working`) that show the arithmetic."""

    clause: Clause
    premises: tuple[Premise, ...]
    working: tuple[str, ...]
    lemmas: tuple[Lemma, ...]
    spacing: Spacing | None = None


def at_most(measure: Measure, most: int) -> tree.Compare:
    """Return the condition that a measure is no more than this."""
    return tree.not_negative(Linear.number(most) - Linear.of(measure))


def spacing_limits(goal: Clause, premises: Premises) -> Iterator[Consequence]:
    """Yield limits on the duty in a window that follow from the longest shifts and the shortest rests.

    The windows are the goal's own, what is left of it once a premise's windows are laid over it, a day and a week.
    """
    if not any(isinstance(measure, tree.Amount) for measure in analysis.measures(goal.body)):
        return
    length = analysis.scope_length(goal.scope)
    windows = [analysis.scope_length(each.scope) for each in premises.clauses]
    streams = [Stream.DUTY]
    if premises.kinds.on_call:
        streams.append(Stream.SHIFT)
    for stream in streams:
        relevant = [each for each in premises.all if spells_of([each.clause], stream) != spells_of([], stream)]
        spells = spells_of((each.clause for each in relevant), stream)
        if isinstance(goal.scope, tree.Whole):
            lengths = [WEEK, *(each.rest + each.longest for each in spells if each.longest < ENDLESS)]
        else:
            lengths = [
                length,
                *(length % window for window in windows if window),
                *(each for each in (DAY, WEEK) if each < length),
            ]
        for each in list(dict.fromkeys(filter(None, lengths)))[:_MOST_LENGTHS]:
            if most_within(each, spells) < each:
                yield _spaced(each, stream, relevant)


def _spaced(length: int, stream: Stream, premises: Sequence[Premise]) -> Consequence:
    """Return the limit on a window of this length, resting on as few of the premises as give the same figure."""

    def spells(kept: Sequence[Premise]) -> list[Spells]:
        return spells_of((each.clause for each in kept), stream)

    most = most_within(length, spells(premises))
    for premise in reversed(premises):
        fewer = [each for each in premises if each is not premise]
        if most_within(length, spells(fewer)) == most:
            premises = fewer
    spacing = Spacing(stream, tuple(spells(premises)))
    return Consequence(
        Clause(tree.Rolling(length), ALWAYS, at_most(tree.Amount(stream), most)),
        tuple(premises),
        (_explain_spacing(length, most, spacing.spells),),
        (Lemma.SPACING,),
        spacing,
    )


def _explain_spacing(length: int, most: int, spells: Sequence[Spells]) -> str:
    """Write the sentences that explain why a window of this `length` can hold no more than `most`."""

    def described(each: Spells, noun: str) -> str:
        limits = []
        if each.longest < ENDLESS:
            limits.append(f"last at most {format_duration(each.longest)}")
        if each.most < each.longest:
            limits.append(f"hold at most {format_duration(each.most)}")
        if each.rest > 1:
            limits.append(f"are at least {format_duration(each.rest)} apart")
        return f"{noun} {joined(limits)}"

    shifts, *stretches = spells
    parts = [described(each, "stretches of duty") for each in stretches]
    shortest = min((each.longest for each in stretches), default=None)
    if shortest is None or shifts != Spells(1, shortest, shortest):  # otherwise the stretches say it all
        parts.insert(0, described(shifts, "shifts"))
    conclusion = (
        f"{capitalised('; '.join(parts))}. So {length_in_words(length)} can hold at most {format_duration(most)}"
    )
    rest, longest, held = spells[-1]
    # The figure may come from the shifts inside the stretches, and then it has no such simple breakdown.
    if len(parts) > 1 or not 0 < longest <= held or most <= longest:
        return f"{conclusion}."
    whole, part = divmod(most, longest)
    breakdown = f"{whole} of {format_duration(longest)}"
    if part:
        breakdown += f" and {format_duration(part)} of another"
    return f"{conclusion}: {breakdown}, with {format_duration(rest)} between each and the next."
