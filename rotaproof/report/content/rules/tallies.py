"""Counts what a change of rules does to a group of rotas, and to their pay, without saying whose they are."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from rotaproof.evaluation.sums import format_figure
from rotaproof.language.formulas import FigureUnit
from rotaproof.phrases import counted, joined
from rotaproof.results.estimates import FigureResult
from rotaproof.results.impact import RotaOutcome

_Amount = tuple[Fraction, FigureUnit]


@dataclass
class FigureTally:
    """How one figure, such as pay, changes for a group of rotas."""

    rises: list[_Amount] = field(default_factory=list)
    falls: list[_Amount] = field(default_factory=list)
    other_changes: int = 0  # such as from one band to another
    same: int = 0
    unknown: int = 0
    uncertain: int = 0  # of all of those, how many have another value under another reading

    def add(self, before: FigureResult, after: FigureResult) -> None:
        """Count one rota."""
        unit = before.figure.unit
        if before.value is None or after.value is None or unit is not after.figure.unit:
            self.unknown += 1
            return
        if before.alternatives or after.alternatives:
            self.uncertain += 1
        if before.value == after.value:
            self.same += 1
        elif isinstance(before.value, str) or isinstance(after.value, str):
            self.other_changes += 1
        elif after.value > before.value:
            self.rises.append((after.value - before.value, unit))
        else:
            self.falls.append((before.value - after.value, unit))

    @property
    def in_brief(self) -> str:
        """The counts in a few words, for a table."""
        counts = {"down": len(self.falls), "up": len(self.rises), "changed": self.other_changes}
        counts["unknown"] = self.unknown
        return ", ".join(f"{number:,} {word}" for word, number in counts.items() if number) or "no change"

    @property
    def in_full(self) -> str:
        """The counts and the amounts, as what follows the figure's title in a sentence."""
        clauses = []
        for verb, amounts in (("falls", self.falls), ("rises", self.rises)):
            if amounts:
                clauses.append(f"{verb} for {counted(len(amounts), 'rota')} (by {_spread(amounts)})")
        others = {"changes": self.other_changes, "stays the same": self.same, "cannot be compared": self.unknown}
        clauses += [f"{verb} for {counted(number, 'rota')}" for verb, number in others.items() if number]
        return joined(clauses)


def _spread(amounts: list[_Amount]) -> str:
    """Give the least and the most in each unit. Pay is in pounds only for those whose salary is known."""
    spreads = []
    for unit in dict.fromkeys(unit for _, unit in amounts):
        values = [value for value, its_unit in amounts if its_unit is unit]
        ends = dict.fromkeys(format_figure(end, unit) for end in (min(values), max(values)))
        text = " to ".join(ends)
        if unit is FigureUnit.PERCENT:
            text = text.replace("%", "") + (" percentage point" if text == "1%" else " percentage points")
        spreads.append(text)
    return joined(spreads, "or")


@dataclass
class RotaTally:
    """How many of a group of rotas fail before and after a change of rules."""

    rotas: int = 0
    fail_before: int = 0
    fail_after: int = 0
    newly_fail: int = 0
    newly_comply: int = 0
    undecided: int = 0  # under either side; these are in none of the four counts above
    depend_on_reading: int = 0
    figure: FigureTally = field(default_factory=FigureTally)


def tally(outcomes: Iterable[RotaOutcome], *, b_comes_first: bool) -> RotaTally:
    """Count the outcomes of a change from A to B, or else from B to A."""
    found = RotaTally()
    before, after = (1, 0) if b_comes_first else (0, 1)
    for verdicts, depends_on_reading, figures in outcomes:
        found.rotas += 1
        if figures:
            found.figure.add(figures[before], figures[after])
        if "undecided" in verdicts:
            found.undecided += 1
            continue
        failed, fails = verdicts[before] == "breach", verdicts[after] == "breach"
        found.fail_before += failed
        found.fail_after += fails
        found.newly_fail += fails and not failed
        found.newly_comply += failed and not fails
        found.depend_on_reading += depends_on_reading
    return found
