"""Finds which interpretations an answer turns on, for verdicts, changes and figures alike.

An interpretation is a reading for each rule and term, together with a way to take the rota's file. Both are choices
among options, of which one is in force.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple, TypeVar

from rotaproof.checking.assumptions import (
    RevisedRota,
    blocks_move,
    combined,
    every_revision,
    later_starts,
    with_every_start,
)
from rotaproof.checking.outcomes import Outcomes, Picks
from rotaproof.checking.readings import Readings, choices_in, variant_for
from rotaproof.errors import InputError
from rotaproof.language import Rule
from rotaproof.language.tree import Clause
from rotaproof.results.checking import Alternative, Choices
from rotaproof.rota.revisions import AS_READ, Revision

MAX_COMBINATIONS = 20_000
_ABOUT_THE_FILE = "--"  # opens the name of a choice about the file, which no reading's name can

Test = Callable[[Revision, Sequence[Clause]], bool]  # whether some clauses pass, with the file taken one way
_T = TypeVar("_T")


class Described(NamedTuple):
    """Some changes to the interpretation in force, as a user would ask for them and as a sentence would put them."""

    readings: Choices
    options: Choices
    condition: str  # completes "if ..."


class Interpretations:
    """Every way to read one person's rules and to take their file."""

    def __init__(self, readings: Readings, rota: RevisedRota, before: RevisedRota | None = None) -> None:
        """Gather the choices for one rota. For a change, `before` is the rota as it was."""
        self._readings, self._rota = readings, rota.rota
        doubts = rota.doubts(before)
        # The choices about the file that can alter what is measured in a rota, as against where its blocks fall.
        self.file_choices = [_ABOUT_THE_FILE + ways[0].name for ways in doubts]
        self._ways_for_averages = every_revision(doubts)
        self._ways_for_others = [each for each in self._ways_for_averages if not each.averaged_weeks]
        self._later_starts = later_starts(rota.rota, readings.blocks) if rota.rota.repeats else []
        self._doubts = {
            _ABOUT_THE_FILE + ways[0].name: {each.value: each for each in ways}
            for ways in (*doubts, self._later_starts)
            if ways
        }

    @cached_property
    def _options(self) -> dict[str, list[str]]:
        return self._readings.options | {name: ["", *ways] for name, ways in self._doubts.items()}

    @cached_property
    def _in_force(self) -> dict[str, str]:
        return {name: options[0] for name, options in self._options.items()}

    def revision(self, picks: Picks) -> Revision:
        """Return the way in which these picks take the file."""
        return combined(ways[picks[name]] for name, ways in self._doubts.items() if picks.get(name))

    def outcomes(self, names: Iterable[str], work_out: Callable[[Picks], _T]) -> Outcomes[_T]:
        """Work out a value for every way to make the choices that are named."""
        return Outcomes(self._options, self._within_limit(names), work_out)

    def _within_limit(self, names: Iterable[str]) -> list[str]:
        names = list(dict.fromkeys(names))
        of_rules = [name for name in names if name not in self._doubts]
        if prod(len(self._options[name]) for name in of_rules) > MAX_COMBINATIONS:
            raise InputError(
                f"the readings of {', '.join(of_rules)} combine in more than {MAX_COMBINATIONS:,} ways, "
                "which is too many to try"
            )
        return names

    def outcomes_if_uncertain(self, rule: Rule, passes: Test) -> Outcomes[bool] | None:
        """Return whether a rule passes under each interpretation, or None if they all agree, as they mostly do."""
        ways = self._ways_for_averages if rule.name in self._readings.averages else self._ways_for_others
        clauses, passes_now = self._readings.clauses[rule.name], passes(AS_READ, rule.clauses)
        names = self.file_choices
        if passes_now:
            clauses_from_any_start = with_every_start(clauses, self._rota)
            if all(passes(way, clauses_from_any_start) for way in ways):
                return None
        if self._later_starts and any(blocks_move(self._rota, clause) for clause in clauses):
            names = list(self._doubts)
            ways = [
                *ways,
                *(way._replace(days_later=each.revision.days_later) for way in ways for each in self._later_starts),
            ]
        if not passes_now and not any(passes(way, each.clauses) for way in ways for each in rule.variants):
            return None
        return self.outcomes(
            (*choices_in(rule.variants), *names),
            lambda picks: passes(self.revision(picks), variant_for(rule.variants, picks).clauses),
        )

    def described(self, changes: Choices) -> Described:
        """Describe some changes of interpretation, both as readings and options to ask for and as words."""
        picks = dict(changes)
        doubts = [ways[picks[name]] for name, ways in self._doubts.items() if picks.get(name)]
        readings = tuple(sorted(change for change in changes if change[0] not in self._doubts))
        conditions = [*(each.condition for each in doubts), *(self._readings.titles[each] for each in readings)]
        options = tuple(option for each in doubts for option in each.options)
        return Described(readings, options, " and if ".join(conditions))

    # The rest is about answers that are a yes or a no.

    def uncertain_rules(self, passes: Test, broken: Sequence[Rule]) -> dict[str, Outcomes[bool]]:
        """Return the outcomes of each rule that passes under some interpretations only.

        If one of the `broken` rules fails under all of them, that settles the answer, and nothing is returned.
        """
        found = {}
        for rule in broken:
            if (outcomes := self.outcomes_if_uncertain(rule, passes)) is None:
                return {}
            found[rule.name] = outcomes
        for rule in self._readings.binding:
            could_differ = len(rule.variants) > 1 or self._file_can_matter(rule)
            if could_differ and rule.name not in found and (outcomes := self.outcomes_if_uncertain(rule, passes)):
                found[rule.name] = outcomes
        return found

    def _file_can_matter(self, rule: Rule) -> bool:
        if len(self._ways_for_others) > 1 or self._later_starts:
            return True
        return len(self._ways_for_averages) > 1 and rule.name in self._readings.averages

    def alternatives(self, passes: Test, broken: Sequence[Rule]) -> tuple[Alternative, ...]:
        """Return the least changes of interpretation that make a rule fail or, if any are `broken`, make all pass."""
        uncertain = self.uncertain_rules(passes, broken)
        if not uncertain:
            return ()
        if broken:
            candidates = list(self._ways_to_pass(list(uncertain.values())))
        else:
            candidates = [changes for outcomes in uncertain.values() for changes, _ in outcomes.others()]
        found = []
        for changes in self._least(candidates):
            picks = self._in_force | dict(changes)
            if broken:
                rules = [rule.name for rule in broken]
            else:
                rules = [name for name, each in uncertain.items() if not each.under(picks)]
            readings, options, condition = self.described(changes)
            found.append(Alternative(readings, condition, tuple(rules), options))
        return tuple(found)

    def condition_for_breaking(self, name: str, passes: Test) -> str:
        """Describe a least change of interpretation under which a rule that passes would fail, if there is one."""
        outcomes = self.outcomes_if_uncertain(
            next(rule for rule in self._readings.binding if rule.name == name), passes
        )
        if not outcomes:
            return ""
        least = self._least([changes for changes, _ in outcomes.others()])
        return self.described(least[0]).condition if least else ""

    def _least(self, candidates: Sequence[Choices]) -> list[Choices]:
        """Keep the changes that have no smaller one inside them. Those of readings alone come first."""

        def about_the_file(changes: Choices) -> list[str]:
            return [name for name, _ in changes if name in self._doubts]

        readings_suffice = not all(map(about_the_file, candidates))
        kept: dict[frozenset[object], Choices] = {}
        for changes in sorted(candidates, key=lambda each: (bool(about_the_file(each)), len(each))):
            names = about_the_file(changes)
            if readings_suffice and 0 < len(names) < len(changes):
                continue
            # One length of gap, or one later start, is enough to show that the answer turns on it.
            parts = frozenset({*names, *(change for change in changes if change[0] not in names)})
            if not any(smaller <= parts for smaller in kept):
                kept[parts] = changes
        return list(kept.values())

    def _ways_to_pass(self, rules: list[Outcomes[bool]]) -> Iterator[Choices]:
        """Yield, for each way to take the file, the fewest changes of reading with which every rule passes.

        Rules interact only through the readings that they share, so each group of them is tried on its own.
        """
        names = [name for name in self._doubts if any(name in each.names for each in rules)]
        groups = _sharing_readings(rules, set(self._doubts))
        for picks in product(*(self._options[name] for name in names)):
            of_file = tuple((name, pick) for name, pick in zip(names, picks, strict=True) if pick)
            of_each_group = (self._fewest_readings(group, of_file) for group in groups)
            mends = [ways for ways in of_each_group if ways != [()]]  # leaving out the groups that pass already
            if not all(mends):
                continue
            if len(mends) == 1 and not of_file:
                yield from mends[0]
            else:
                yield (*of_file, *(change for ways in mends for change in ways[0]))

    def _fewest_readings(self, group: list[Outcomes[bool]], of_file: Choices) -> list[Choices]:
        """List the smallest changes of reading that make a group of rules pass, with the file taken one way."""
        taken = self._in_force | dict(of_file)
        if all(each.under(taken) for each in group):
            return [()]
        names = sorted({name for each in group for name in each.names if name not in self._doubts})
        passing = self.outcomes(names, lambda picks: all(each.under({**taken, **picks}) for each in group))
        ways = [changes for changes, _ in passing.others()]
        fewest = min(map(len, ways), default=0)
        return [changes for changes in ways if len(changes) == fewest]


def _sharing_readings(rules: Sequence[Outcomes[bool]], ignored: set[str]) -> list[list[Outcomes[bool]]]:
    """Sort rules into groups, so that any two whose outcomes turn on the same reading are together."""
    groups: list[list[Outcomes[bool]]] = []
    for rule in rules:
        names = set(rule.names) - ignored
        linked = [group for group in groups if any(names.intersection(other.names) for other in group)]
        groups = [group for group in groups if group not in linked]
        groups.append([*(other for group in linked for other in group), rule])
    return groups
