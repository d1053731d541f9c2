"""Limits that follow from premises by arithmetic alone, each with a sentence in which a reader can check it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from rotaproof.encoding.proofs.spacing import Spacing, Spells, most_within, spells_of
from rotaproof.language import analysis, stated_limits, tree
from rotaproof.language.quantity import format_value
from rotaproof.language.tree import ALWAYS, ENDLESS, Clause, Linear, Stream, Unit
from rotaproof.phrases import capitalised, counted, joined
from rotaproof.rota.times import DAY, WEEK, format_duration
from rotaproof.search.premises import Premise, Premises

_MOST_LENGTHS = 5
_LONGEST_COVER = 800  # days


class Consequence(NamedTuple):
    """A limit that follows from some premises, with the sentence (`working`) that shows the arithmetic."""

    clause: Clause
    premises: tuple[Premise, ...]
    working: str
    spacing: Spacing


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
    cap = tree.not_negative(Linear.number(most) - Linear.of(tree.Amount(stream)))
    spacing = Spacing(stream, tuple(spells(premises)))
    return Consequence(
        Clause(tree.Rolling(length), ALWAYS, cap),
        tuple(premises),
        _explain_spacing(length, most, spacing.spells),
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
    conclusion = f"{capitalised('; '.join(parts))}. So {_length(length)} can hold at most {format_duration(most)}"
    rest, longest, each = spells[-1]
    if len(parts) > 1 or not 0 < each == longest or most <= each:
        return f"{conclusion}."
    whole, part = divmod(most, each)
    breakdown = f"{whole} of {format_duration(each)}"
    if part:
        breakdown += f" and {format_duration(part)} of another"
    return f"{conclusion}: {breakdown}, with {format_duration(rest)} between each and the next."


def end_to_end(goal: Clause, premises: Sequence[Clause]) -> str:
    """Write the sentence that proves a cap on a window by covering it with the premises' windows, end to end.

    The answer is empty if the goal is no such cap, or if those windows together allow more than it does.
    """
    if not isinstance(goal.scope, stated_limits.WINDOWS) or not isinstance(goal.body, tree.Compare):
        return ""
    length = analysis.scope_length(goal.scope)
    from_midnight = isinstance(goal.scope, tree.Window) or getattr(goal.scope, "from_monday", False)
    for measure, factor, limit in stated_limits.caps(replace(goal, where=ALWAYS)):
        tiles = {
            (analysis.scope_length(clause.scope), most, isinstance(clause.scope, tree.Window))
            for clause in premises
            if isinstance(measure, tree.Amount | tree.Count)
            and (
                isinstance(clause.scope, tree.Rolling) or clause.scope == tree.Window(getattr(clause.scope, "days", 0))
            )
            and (most := stated_limits.most_of(measure, clause)) is not None
        }
        unit = Unit.DURATION if isinstance(measure, tree.Amount) else Unit.NUMBER
        off_grid = not from_midnight and any(calendar for _, _, calendar in tiles)
        sizes = sorted((size, most) for size, most, _ in tiles if not (off_grid and size % DAY))
        placings = _placings(length, unit) if off_grid else [(length, 0, "")]
        for covered, spare, words in placings:
            cover = _cheapest_cover(covered, sizes)
            if cover and (total := sum(most for _, most in cover) + spare) * factor <= limit:
                pieces = joined(_tiles(cover.count(tile), *tile, unit) for tile in dict.fromkeys(cover))
                fit = "are" if sum(size for size, _ in cover) == covered else "fit into"
                held = f"they hold at most {format_value(total, unit)}"
                if words:
                    return f"Any {_length(length)} {words}. Those days {fit} {pieces}. So {held} in all."
                window = counted(length // DAY, "calendar day") if from_midnight else _length(length)
                return f"Any {window} {fit} {pieces}, so {held}."
    return ""


def _placings(length: int, unit: Unit) -> Iterator[tuple[int, int, str]]:
    """Yield ways to fit any window into calendar days, as their length, the time they may miss, and the words."""
    days = -(-(length - 1) // DAY) + 1
    yield days * DAY, 0, f"touch at most {days} calendar days"
    if unit is Unit.DURATION and not length % DAY:
        yield length, DAY // 2, f"lie within {counted(length // DAY, 'calendar day')}, apart from at most 12h"


def _cheapest_cover(length: int, tiles: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Choose the cheapest tiles, each a length and a cost, that together are at least this long."""
    if not tiles or length // min(size for size, _ in tiles) > _LONGEST_COVER:
        return []
    best: dict[int, tuple[int, list[tuple[int, int]]]] = {0: (0, [])}
    while (reached := min(best)) < length:
        cost, laid = best.pop(reached)
        for size, most in tiles:
            further, option = min(length, reached + size), (cost + most, [*laid, (size, most)])
            best[further] = min(best.get(further, option), option, key=lambda each: (each[0], len(each[1])))
    return sorted(best[length][1], reverse=True)


def _tiles(number: int, size: int, most: int, unit: Unit) -> str:
    noun = {DAY: "day", WEEK: "week", 2 * WEEK: "fortnight"}.get(size)
    what = counted(number, noun) if noun else f"{counted(number, 'period')} of {_length(size)}"
    words = f"{what} of at most {format_value(most, unit)}"
    return f"{words} each" if number > 1 else words


def _length(minutes: int) -> str:
    if minutes > DAY and not minutes % DAY:
        return f"{minutes // DAY} days"
    return format_duration(minutes)
