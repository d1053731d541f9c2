"""Sentences about a rota that one side allows and the other forbids, and the names of its files."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rotaproof.phrases import counted, in_quotes, joined
from rotaproof.report.wording.rankings import limit_value, reading_titles
from rotaproof.report.wording.titles import limit_title, name_with_changes, sides
from rotaproof.results.comparing import Comparison, Direction, Ranking, TippingPoint, Witness
from rotaproof.results.extremes import Worst
from rotaproof.results.scope import ClaimScope
from rotaproof.rota.times import WEEK, format_duration

WORKABLE = (
    "A workable rota has at least 32h a week and two shifts in every week, and no single night. Its shifts are of up "
    "to four kinds, one a day, on the half hour from 06:00, and last 8h to 13h unless their length is in question."
)
_LONGEST_STEM = 90


class NamedDirection(NamedTuple):
    """One direction of a result, with the start of its files' names and a full name for each side."""

    stem: str
    direction: Direction
    allows: str
    forbids: str


class NamedWitness(NamedTuple):
    """A witness, with a name for its files that is safe and unlike any other's."""

    stem: str
    witness: Witness
    allows: str
    forbids: str


def why_allowed(witness: Witness) -> str:
    """Give the figure by which the side that allows the rota counts it."""
    if witness.counterpart and witness.counterpart.figure:
        return witness.counterpart.figure.sentence
    return "it meets every rule"


def also_broken(witness: Witness) -> str:
    """Name the other rules that the rota breaks. Empty if there are none."""
    others = [
        each.rule.title for each in witness.fails if each.verdict == "breach" and each.rule.name != witness.breaks
    ]
    return f"It also breaks {joined(map(in_quotes, others))}." if others else ""


def grade(witness: Witness) -> str:
    """Say how realistic the rota is."""
    rota = witness.rota
    if witness.grade == "staffed":
        doctors = counted(rota.length // WEEK, "doctor")
        return f"With {doctors}, each starting on a different week, this rota gives the cover that was asked for."
    if witness.grade == "workable":
        weekly = format_duration(sum(entry.end - entry.start for entry in rota.duty) * WEEK // rota.length)
        return f"This rota is workable: a full-time doctor could be given it. It has {weekly} of duty a week."
    reasons = f": it has {joined(witness.oddities)}" if witness.oddities else ""
    return f"This rota is contrived{reasons}. {_no_workable(witness.no_workable)}"


def _no_workable(scopes: Sequence[ClaimScope]) -> str:
    """Say how far a workable rota with the same breach has been ruled out."""
    if not scopes:
        return "A workable one has not been ruled out."
    if widest := next((scope for scope in scopes if not scope.days), None):
        if widest.only:
            return f"Among {widest.rotas}, no workable one has this breach. The others have not been ruled out."
        return f"Proved: no workable {widest.rotas.removesuffix('s')} of any length has this breach."
    lengths_by_menu = defaultdict(list)
    for scope in scopes:
        menu = ", ".join(shift.times for shift in scope.among.shifts)
        weeks = f"{(scope.days or 0) // 7} weeks"
        lengths_by_menu[menu].append(f"{weeks} repeating" if scope.among.repeats else weeks)
    searched = "; nor of ".join(
        f"{joined(lengths, 'or')} made from {menu}" for menu, lengths in lengths_by_menu.items()
    )
    return f"No workable one was found. There is none of {searched}. Others have not been ruled out."


def named_directions(result: Comparison | Ranking | TippingPoint) -> Iterator[NamedDirection]:
    """Go through every direction that a result holds."""
    if isinstance(result, Ranking):
        titles = reading_titles(result)
        for (one, other), direction in result.implies.items():
            yield NamedDirection(f"meets-{one}-not-{other}", direction, titles[one], titles[other])
        return
    a, b = name_with_changes(result.a), name_with_changes(result.b)
    if a == b:
        a, b = (side.name for side in sides(result.a, result.b))
    if isinstance(result, Comparison):
        yield NamedDirection("meets-a-breaks", result.a_implies_b, a, b)
        yield NamedDirection("meets-b-breaks", result.b_implies_a, b, a)
        return
    limit = limit_title(result.a, result.limit)
    for stem, found, value in (("at", result.holds, result.value), ("beyond-breaks", result.fails, result.beyond)):
        if found:
            allows = a if value is None else f"{a}, with {limit} at {limit_value(result, value)}"
            yield NamedDirection(stem, found, allows, b)


def named_witnesses(result: Comparison | Ranking | TippingPoint) -> Iterator[NamedWitness]:
    """Go through every witness that a result holds."""
    uses = Counter[str]()
    for opening, direction, allows, forbids in named_directions(result):
        for witness in direction.all_witnesses:
            stem = _safe_stem(f"{opening}-{witness.breaks}")
            uses[stem] += 1
            if uses[stem] > 1:
                stem += f"-{uses[stem]}"
            yield NamedWitness(stem, witness, allows, forbids)


def extreme_stems(result: Worst) -> tuple[str, str]:
    """Return the names for the files of the worst rota of all, and of the worst workable one."""
    return _safe_stem(f"worst-{result.measure}"), _safe_stem(f"worst-workable-{result.measure}")


def _safe_stem(name: str) -> str:
    return re.sub(r"[^\w-]+", "-", name).strip("-")[:_LONGEST_STEM]
