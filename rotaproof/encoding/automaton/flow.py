"""Encodes a rolling rota as an integer flow: a round trip through states that each stand for the last few days.

The unknowns are how often each step is taken, so a rota for 160 doctors is no larger than one for 10, the weeks have
no order to be tried in every rotation, and counting arguments are plain arithmetic. Every rota that complies gives a
solution, so "no solution" is a proof. The converse holds only if no rule looks further than the patterns are long.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from itertools import count
from random import Random
from typing import NamedTuple

from rotaproof.encoding.automaton.patterns import FEATURE_DAYS, Feature, Patterns, weighted_bits
from rotaproof.encoding.rotas.rolling import ShiftPattern
from rotaproof.language import tree
from rotaproof.language.tree import Clause
from rotaproof.solver.expressions import Bool, Formula, Int, Model, Sum, total
from rotaproof.solver.factory import FormulaFactory

State = tuple[int, int]  # the weekday of the next step, and a number
_SUMMING = tree.Whole | tree.Block | tree.Window | tree.Rolling


class Step(NamedTuple):
    """A transition of the automaton: one day, on which one shift from the menu, or a day off, is chosen."""

    source: State
    choice: int
    features: frozenset[Feature]  # those that this day completes
    target: State


class Tally(NamedTuple):
    """A constraint on a whole cycle: the weights of the features that its weeks have add up to at least `needed`."""

    weights: frozenset[tuple[Feature, int]]
    needed: int


def tallies(patterns: Patterns, clause: Clause) -> list[Tally]:
    """Return the constraints that follow from adding up a clause's limits over all of its windows that are alike."""
    if not isinstance(clause.scope, _SUMMING):
        return []
    alike: defaultdict[Hashable, list[tuple[Counter[tuple[Feature, int]], int]]] = defaultdict(list)
    for slack in _implied_sums(patterns, dict.fromkeys(patterns.rolling.encoder.holds([clause]))):
        weights: Counter[tuple[Feature, int]] = Counter()
        needed = -slack.constant
        for summand, weight in slack.parts.items():
            if isinstance(summand.args[0], Formula) and (placed := patterns.feature(summand.args[0])):
                weights[placed] += weight
            else:
                needed -= weight  # it may hold, for all that the patterns show
        shape = Counter((feature, weight) for (feature, _), weight in weights.items())
        alike[frozenset(shape.items()), needed].append((weights, needed))
    found = []
    for group in alike.values():
        summed: Counter[tuple[Feature, int]] = Counter()
        for weights, _ in group:
            summed.update(weights)
        heaviest: defaultdict[Feature, int] = defaultdict(int)
        for (feature, _), weight in summed.items():
            heaviest[feature] = max(heaviest[feature], weight)
        found.append(Tally(frozenset(heaviest.items()), sum(needed for _, needed in group)))
    return found


def _implied_sums(patterns: Patterns, formulas: Iterable[Bool]) -> Iterable[Sum]:
    """Yield sums of weighted formulas that are not negative whenever these formulas all hold."""
    factory = patterns.rolling.factory
    for formula in formulas:
        if formula is False:
            yield Sum({}, -1)
        if isinstance(formula, bool):
            continue
        denied = formula.op == "not"
        inner = factory.no(formula) if denied else formula
        assert isinstance(inner, Formula)
        parts: list[Bool] = [arg for arg in inner.args if isinstance(arg, Formula)]
        conjunction = "and"
        if denied:  # De Morgan's laws
            parts, conjunction = [factory.no(part) for part in parts], "or"
        if inner.op == conjunction:
            yield from _implied_sums(patterns, parts)
            continue
        slack: Int = 0
        if inner.op in ("and", "or"):
            slack = factory.count(parts) - 1
        elif inner.op == "ge" and (bits := weighted_bits(inner.args[0])):
            slack = bits
            if denied:
                failing = (factory.when(factory.no(bit.args[0]), weight) for bit, weight in bits.parts.items())  # type: ignore[arg-type]
                slack = total(failing) - int(bits.high) - 1
        if isinstance(slack, Sum):
            yield slack


def steps_of(allowed: list[list[ShiftPattern]], features: Iterable[Feature]) -> list[Step]:
    """Return the steps of a small automaton whose round trips are made of the allowed patterns.

    A state stands for all the recent pasts that have the same futures. The states are found by partition refinement
    (Moore's algorithm), which also drops any past that leads to a dead end.
    """
    length = max((len(pattern) for patterns in allowed for pattern in patterns[:1]), default=0)
    ending: defaultdict[int, list[Feature]] = defaultdict(list)
    for feature in features:
        ending[feature.weekday].append(feature)

    @cache
    def completed(weekday: int, last: ShiftPattern) -> frozenset[Feature]:
        return frozenset(each for each in ending[weekday] if last[-each.length :] in each.patterns)

    # Pasts and labels are numbered, since the loop below compares them very often.
    pasts: defaultdict[tuple[int, ShiftPattern], int] = defaultdict(count().__next__)
    labels: defaultdict[tuple[int, int, frozenset[Feature]], int] = defaultdict(count().__next__)
    onward: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for opens, patterns in enumerate(allowed):
        weekday = (opens + length - 1) % 7
        for pattern in patterns:
            label = labels[weekday, pattern[-1], completed(weekday, pattern[-FEATURE_DAYS:])]
            onward[pasts[weekday, pattern[:-1]]].append((label, pasts[(weekday + 1) % 7, pattern[1:]]))
    states = dict.fromkeys(onward, 0)
    while True:
        numbers: defaultdict[Hashable, int] = defaultdict(count().__next__)
        futures = {past: tuple([(label, states[to]) for label, to in onward[past] if to in states]) for past in states}
        finer = {past: numbers[each] for past, each in futures.items() if each}
        if finer == states:
            break
        states = finer
    meanings = list(labels)
    moves = dict.fromkeys((states[past], meanings[label], to) for past, each in futures.items() for label, to in each)
    return [Step((day, state), choice, done, ((day + 1) % 7, to)) for state, (day, choice, done), to in moves]


class Flow:
    """The unknown number of times that a cycle takes each step, with the `facts` that make those steps a round trip.

    The facts allow several separate round trips, which `subtour_cuts` rules out when a solution has them.
    """

    def __init__(self, factory: FormulaFactory, weeks: int, steps: Sequence[Step], sums: Iterable[Tally]) -> None:
        self.factory, self._days = factory, 7 * weeks
        self._taken = {step: factory.integer("taken", 0, weeks) for step in steps}
        self._having: defaultdict[Feature, list[Int]] = defaultdict(list)
        balances: defaultdict[State, list[Int]] = defaultdict(list)
        for step, taken in self._taken.items():
            balances[step.source].append(taken)
            balances[step.target].append(-taken)
            for feature in step.features:
                self._having[feature].append(taken)
        self.facts = [
            factory.equal(total(taken for step, taken in self._taken.items() if step.source[0] == 0), weeks),
            *(factory.equal(total(balance), 0) for balance in balances.values()),
            *(factory.at_most(each.needed, self.weight(each.weights)) for each in sums),
        ]

    def cover(self, shift: int, weekday: int) -> Int:
        """Return the number of weeks that have this shift on this weekday."""
        return total(taken for step, taken in self._taken.items() if (step.choice, step.source[0]) == (shift, weekday))

    def weight(self, weights: Iterable[tuple[Feature, int]]) -> Int:
        """Return the total weight of these features over the whole cycle."""
        return total(total(self._having[feature]) * weight for feature, weight in weights)

    def subtour_cuts(self, model: Model) -> list[Bool]:
        """Return facts that rule out a solution whose steps make several round trips (subtour elimination).

        The facts are true of every rota. There are none if the steps make a single round trip.
        """
        factory, islands = self.factory, self._islands(model)
        if len(islands) <= 1:
            return []
        facts = []
        for island in islands:
            inside = total(taken for step, taken in self._taken.items() if step.source in island)
            leaving = total(n for step, n in self._taken.items() if step.source in island and step.target not in island)
            all_or_none = factory.at_most(inside, 0), factory.at_most(self._days, inside)
            facts.append(factory.either(factory.less(0, leaving), *all_or_none))
        return facts

    def _islands(self, model: Model) -> list[set[State]]:
        """Return the states of each separate round trip in a solution."""
        onward, islands = self._onward(model), list[set[State]]()
        for state in onward:
            if not any(state in island for island in islands):
                island, pending = {state}, [state]
                while pending:
                    reached = {step.target for step in onward[pending.pop()]} - island
                    island |= reached
                    pending += reached
                islands.append(island)
        return islands

    def _onward(self, model: Model) -> dict[State, list[Step]]:
        onward: dict[State, list[Step]] = {}
        for step, taken in self._taken.items():
            if times := model.value(taken):
                onward.setdefault(step.source, []).extend([step] * times)
        return onward

    def tour(self, model: Model, seed: int) -> ShiftPattern:
        """Return a cycle that takes a solution's steps in a random order, from a Monday (Hierholzer's algorithm)."""
        onward, shuffle = self._onward(model), Random(seed).shuffle
        for steps in onward.values():
            shuffle(steps)
        path, choices = [onward[min(onward)].pop()], []
        while path:
            if remaining := onward[path[-1].target]:
                path.append(remaining.pop())
            else:
                choices.append(path.pop().choice)
        return tuple(reversed(choices))
