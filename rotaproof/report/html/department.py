"""Whom and what a report on rotas gives room to. Whatever it leaves out, it counts."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from rotaproof.report.html.pictures import is_long
from rotaproof.results.checking import PersonResult, RuleResult
from rotaproof.results.planning import Margin, Repair, SlipBreach
from rotaproof.rota import Entry, Rota
from rotaproof.rota.times import WEEK

MOST_IN_DETAIL = 150
MOST_BREACHES = 6  # listed under one rule, before the rest are folded or counted
_WEEKS_ON_PAPER, _WEEKS_A_RULE_TAKES = 36, 3  # in rows of the calendar
MOST_EXCHANGES = 15  # before the rest are folded
MOST_CLOSE_UPS = 3  # for one of many people


class PersonSection(NamedTuple):
    """A person's verdict and, in a proof, how the rota stands up to slips."""

    person: PersonResult
    margin: Margin | None

    @property
    def needs_attention(self) -> bool:
        person = self.person
        return person.verdict != "compliant" or bool(person.alternatives or person.remarks or self.missed)

    @property
    def missed(self) -> list[RuleResult]:
        """The rules that are broken; then those that a slip breaks, the least first; then the advice."""

        def order(result: RuleResult) -> tuple[bool, int]:
            slip = self.slip(result)
            return result.verdict != "breach", slip.size if slip else 0

        return sorted((each for each in self.person.rules if each.breaches), key=order)

    @property
    def slipping(self) -> list[str]:
        """The rules that the rota as written meets, but a slip breaks."""
        return [each.result.rule.name for each in self.margin.breaches] if self.margin else []

    @property
    def only_slips_break(self) -> bool:
        return bool(self.slipping) and all(self.slip(each) for each in self.missed if each.verdict == "breach")

    @property
    def missed_as_written(self) -> list[RuleResult]:
        """Leaves out what only a slip breaks, which cannot be marked on the rota itself."""
        if self.margin is None:
            return self.missed
        written = set(self.person.rota.entries)
        return [
            each
            for each in self.missed
            if not self.slip(each) and all(written.issuperset(breach.entries) for breach in each.breaches)
        ]

    @property
    def breaches_listed(self) -> int:
        """Under each rule. The more rules there are, the fewer each gets, so that one person fits two pages."""
        return max(1, min(MOST_BREACHES, 2 * MOST_BREACHES // max(1, len(self.missed))))

    @property
    def calendar_fits_on_paper(self) -> bool:
        return self.person.rota.length // WEEK + _WEEKS_A_RULE_TAKES * len(self.missed) <= _WEEKS_ON_PAPER

    def slip(self, result: RuleResult) -> SlipBreach | None:
        slips = self.margin.breaches if self.margin else ()
        return next((each for each in slips if each.result.rule.name == result.rule.name), None)

    def close_ups(self, alone: bool) -> dict[str, Rota]:
        """The rules whose worst breach gets a picture, with the rota to draw. An average is no one day's fault."""
        rotas = {each.rule.name: self.person.rota for each in self.missed_as_written}
        rotas |= {each.result.rule.name: each.rota for each in (self.margin.breaches if self.margin else ())}
        names = [each.rule.name for each in self.missed if not is_long(self.person.rota, each.worst_breach)]
        return {name: rotas[name] for name in (names if alone else names[:MOST_CLOSE_UPS]) if name in rotas}


class Mended(NamedTuple):
    """Someone whose rota a repair changes, with the entries that leave it and those that join it."""

    before: PersonResult
    after: PersonResult
    lost: set[Entry]
    gained: set[Entry]


def cases(people: Sequence[PersonResult], margins: Sequence[Margin] = ()) -> list[PersonSection]:
    """Those who need attention come first; otherwise the order is the file's."""
    listed = map(PersonSection, people, margins or repeat(None))
    return sorted(listed, key=lambda case: (case.person.verdict != "breach", not case.needs_attention))


def mended(repair: Repair) -> Iterator[Mended]:
    for before, after in zip(repair.before.people, repair.after.people if repair.after else (), strict=False):
        old, new = set(before.rota.entries), set(after.rota.entries)
        if old != new:
            yield Mended(before, after, old - new, new - old)


def rules_applied(listed: Sequence[PersonSection]) -> set[str]:
    return {each.rule.name for case in listed for each in case.person.rules if each.verdict != "not-applicable"}


def verdicts_given(listed: Sequence[PersonSection]) -> set[str]:
    return {each.verdict for case in listed for each in case.person.rules}
