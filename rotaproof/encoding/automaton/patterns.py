"""Works out what the formulas of a rolling rota say about a few days in a row, whatever the other days hold.

A pattern gives each of those days a shift, or a day off. A formula is worked out for all patterns at once, each a bit
of one large number, in a logic of three values: what the pattern leaves open stays unknown.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from rotaproof.encoding.rotas.rolling import OFF, RollingRota, ShiftPattern
from rotaproof.language import analysis, tree
from rotaproof.language.tree import Clause
from rotaproof.rota.times import DAY
from rotaproof.solver.expressions import Bool, Formula, Operation, Sum, low, operations_in

FEATURE_DAYS = 3
LONGEST_PATTERN = 9
_FIRST_DAY = 7  # patterns lie in the second week, so that the intervals just before them are in the same turn
_BEFORE, _AFTER = 1, 3  # days, around the first of a pattern, on which the intervals that are looked at start
_FEW_OPERATIONS = 400
_Masks = tuple[int, int]  # the patterns for which a formula surely holds, and those for which it surely fails


class Feature(NamedTuple):
    """Something that a week may have: one of these patterns, on the days that end with this weekday."""

    weekday: int
    length: int
    patterns: frozenset[ShiftPattern]


class Patterns:
    """Finds which sequences of shifts on a few days in a row the rules allow in a rolling rota."""

    def __init__(self, rolling: RollingRota, tick: Callable[[], None]) -> None:
        self.rolling, self._tick = rolling, tick
        self.choices = (*range(len(rolling.menu)), OFF)
        self._places: dict[object, tuple[int, int]] = {
            each: (day, choice) for day, shifts in enumerate(rolling.chosen) for choice, each in enumerate(shifts)
        }
        self._breaches: dict[Clause, list[tuple[int, Bool]]] = {}
        self._features: dict[Formula, tuple[Feature, int] | None] = {}
        self._clashes = [(day, rolling.factory.no(fact)) for fact in rolling.world.facts for day in self._days(fact)]

    def allowed(
        self, clauses: Iterable[Clause], choices: Sequence[Sequence[int]]
    ) -> Iterator[list[list[ShiftPattern]]]:
        """Yield, for each length from 1, the patterns that start on each weekday and make no breach certain.

        `choices` are those that each weekday may have. Every rota that meets the clauses is made of these patterns.
        """
        breaches = [*self._clashes, *(each for clause in clauses for each in self._near_breaches(clause))]
        circuits = [self._circuit(breaches, _FIRST_DAY + weekday) for weekday in range(7)]
        shorter: list[list[ShiftPattern]] = [[()] for _ in range(7)]
        if any(breach is True for _, breach in breaches):  # every rota breaks a clause, so no pattern is allowed
            shorter = [[] for _ in range(7)]
        for length in range(1, min(LONGEST_PATTERN, self.rolling.days) + 1):
            longer = []
            for weekday, (roots, operations) in enumerate(circuits):
                self._tick()
                endings, last = set(shorter[(weekday + 1) % 7]), choices[(weekday + length - 1) % 7]
                extended = ((*pattern, choice) for pattern in shorter[weekday] for choice in last)
                patterns = [pattern for pattern in extended if pattern[1:] in endings]
                values, broken = self._evaluate(operations, patterns, _FIRST_DAY + weekday), 0
                for root in roots:
                    broken |= values[root][0]
                longer.append([pattern for bit, pattern in enumerate(patterns) if not broken >> bit & 1])
            shorter = longer
            yield longer

    def _circuit(self, breaches: list[tuple[int, Bool]], first: int) -> tuple[list[Formula], list[Operation]]:
        """Return the breaches that start near a pattern's first day, and the operations that they depend on.

        Breaches that start later in a pattern are found when the pattern's own ending is tried.
        """
        roots = [each for day, each in breaches if isinstance(each, Formula) and self._is_near(day, first, 1)]
        operations = _cone(roots, depth=4 * LONGEST_PATTERN * len(self.choices))
        widest = 2 * LONGEST_PATTERN * len(self.choices)  # a sum over far more days than a pattern is left unknown
        return roots, [
            operation
            for operation in operations
            if operation.op != "ge" or len(list(operations_in(operation.args))) <= widest
        ]

    def _near_breaches(self, clause: Clause) -> list[tuple[int, Bool]]:
        """Return a clause's breaches that start in or near the second week, each with the day on which it starts.

        A cycle meets a clause from whichever week it is written, so what is forbidden in one week is in all.
        That is not so of blocks, or of the whole rota, which are counted from the first week.
        """
        if clause not in self._breaches:
            rolling, found = self.rolling, []
            simple = rolling.encoder.simplified(clause)
            weekly_blocks = isinstance(clause.scope, tree.Block) and clause.scope.days in (1, 7)
            fits = analysis.scope_length(clause.scope) <= LONGEST_PATTERN * DAY
            if simple and fits and (weekly_blocks or not isinstance(simple.scope, tree.Block | tree.Whole)):
                scopes = rolling.encoder.scopes_for(simple)
                for interval in scopes.intervals(simple):
                    day = int(low(interval.start)) // DAY - rolling.first_day
                    if not interval.endless and self._is_near(day, _FIRST_DAY, 7):
                        found.append((day, scopes.breach(simple, interval)))
            self._breaches[clause] = found
        return self._breaches[clause]

    def _is_near(self, day: int, first: int, days: int) -> bool:
        return (day - first + _BEFORE) % self.rolling.days < _BEFORE + days + _AFTER

    def _days(self, formula: Bool) -> set[int]:
        """Return the days that a small formula depends on. For a large formula, return none."""
        operations = _cone([formula], most=_FEW_OPERATIONS) if isinstance(formula, Formula) else []
        return {self._places[operation][0] for operation in operations if operation in self._places}

    def feature(self, formula: Formula) -> tuple[Feature, int] | None:
        """Return the patterns that can make a formula hold, and the week in which they end.

        Return None unless the formula is about just a few days in a row.
        """
        if formula not in self._features:
            days, cycle = self._days(formula), self.rolling.days
            # The fewest days in a row that hold them all, which may run across the join of the cycle.
            spans = [(max((day - start) % cycle for day in days) + 1, start) for start in days]
            length, first = min(spans, default=(0, 0))
            self._features[formula] = None
            if 0 < length <= FEATURE_DAYS:
                patterns = list(product(self.choices, repeat=length))
                _, fails = self._evaluate(_cone([formula]), patterns, first)[formula]
                week, weekday = divmod((first + length - 1) % cycle, 7)
                possible = frozenset(pattern for bit, pattern in enumerate(patterns) if not fails >> bit & 1)
                self._features[formula] = Feature(weekday, length, possible), week
        return self._features[formula]

    def _evaluate(
        self, operations: list[Operation], patterns: list[ShiftPattern], first: int
    ) -> defaultdict[object, _Masks]:
        every = (1 << len(patterns)) - 1
        values: defaultdict[object, _Masks] = defaultdict(lambda: (0, 0))
        for offset, column in enumerate(zip(*patterns, strict=True)):
            for choice, variable in enumerate(self.rolling.chosen[(first + offset) % self.rolling.days]):
                holds = int("".join(["1" if each == choice else "0" for each in reversed(column)]), 2)
                values[variable] = holds, every ^ holds
        for operation in operations:
            if operation.op == "ge":
                values[operation] = _comparison(operation.args[0], values, every)
            elif operation.op == "bit":
                values[operation] = values[operation.args[0]]
            elif isinstance(operation, Formula) and operation.op != "var":
                values[operation] = _connective(operation.op, [values[arg] for arg in operation.args], every)
        return values


def _cone(roots: Sequence[Formula], depth: float = float("inf"), most: float = float("inf")) -> list[Operation]:
    """Return the operations that the roots depend on (their cone of influence), each after its arguments.

    The search stops at `depth`, and returns nothing if it finds more than `most`.
    """
    found: set[Operation] = set(roots)
    layer: set[Operation] = set(roots)
    while layer and depth >= 1:
        depth -= 1
        layer = {each for operation in layer for each in operations_in(operation.args)} - found
        found |= layer
        if len(found) > most:
            return []
    return sorted(found, key=lambda operation: operation.id)


def _connective(op: str, args: list[_Masks], every: int) -> _Masks:
    """Return the masks of a "not", "ite", "and" or "or" from those of its arguments (Kleene's three-valued logic)."""
    if op == "not":
        return args[0][::-1]
    if op == "ite":
        (yes, no), (then_holds, then_fails), (else_holds, else_fails) = args
        return (
            yes & then_holds | no & else_holds | then_holds & else_holds,
            yes & then_fails | no & else_fails | then_fails & else_fails,
        )
    if op == "and":
        all_hold, any_fails = every, 0
        for holds, fails in args:
            all_hold &= holds
            any_fails |= fails
        return all_hold, any_fails
    any_holds, all_fail = 0, every
    for holds, fails in args:
        any_holds |= holds
        all_fail &= fails
    return any_holds, all_fail


def weighted_bits(slack: object) -> Sum | None:
    """Return the argument of a comparison if it only adds up positive weights of formulas, and otherwise None."""
    if isinstance(slack, Sum) and all(summand.op == "bit" and weight > 0 for summand, weight in slack.parts.items()):
        return slack
    return None


def _comparison(argument: object, values: defaultdict[object, _Masks], every: int) -> _Masks:
    if (slack := weighted_bits(argument)) is None:
        return 0, 0
    holds, fails = ([(values[summand][side], weight) for summand, weight in slack.parts.items()] for side in (0, 1))
    return _reaching(holds, -slack.constant, every), _reaching(fails, int(slack.high) + 1, every)


def _reaching(weighted: list[tuple[int, int]], needed: int, every: int) -> int:
    """Return the mask of the patterns for which the weights of the masks that hold them add up to at least `needed`."""
    weighted = [(mask, weight) for mask, weight in weighted if mask]
    if sum(weight for _, weight in weighted) < needed:
        return 0
    sums = {0: every}
    for mask, weight in weighted:
        after: defaultdict[int, int] = defaultdict(int)
        for so_far, patterns in sums.items():
            after[so_far] |= patterns & ~mask
            after[min(needed, so_far + weight)] |= patterns & mask
        sums = {so_far: patterns for so_far, patterns in after.items() if patterns}
    return sums.get(needed, 0)
