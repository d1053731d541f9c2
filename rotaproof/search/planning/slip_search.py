"""Finds which rules can be broken in one person's rota if shifts start early or end late, and by how small a slip."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rotaproof.checking.assumptions import LONGEST_DOUBTFUL_GAP, revision_for_clause
from rotaproof.checking.judging import judge_rule
from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.revised import revised_world, with_gaps_joined
from rotaproof.encoding.rotas.slipping import Slip, SlippingRota, room_to_slip, slipped, slipped_entry
from rotaproof.errors import InternalError
from rotaproof.language import Rule
from rotaproof.results.planning import Change, SafeOverrun, SlipBreach, Slips
from rotaproof.results.scope import SmtQuery
from rotaproof.rota import Rota
from rotaproof.rota.revisions import Revision
from rotaproof.rota.times import HOUR, format_duration
from rotaproof.search.bisection import Bisection
from rotaproof.search.planning.standard import IN_FORCE, Standard
from rotaproof.search.smt_queries import saved_query
from rotaproof.solver.expressions import Bool, Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Solver
from rotaproof.solver.session import Session

MAX_SLIP = 12 * HOUR
_CEILINGS = (HOUR // 2, 2 * HOUR, MAX_SLIP)  # a narrow family is far cheaper to state than a wide one


class SlipSearch:
    """Searches the rotas that slips can make from one rota. Each question yields better and better answers."""

    def __init__(
        self, solver: Solver, rota: Rota, slips: Slips, standard: Standard, queries: list[SmtQuery] | None
    ) -> None:
        self._rota, self._slips, self._queries, self._tick = rota, slips, queries, solver.deadline.tick
        self._factory, self._standard = FormulaFactory(self._tick), standard
        doubtful_gap = _doubtful_gap(rota, standard)
        self._family = SlippingRota(self._factory, rota, slips.overrun, slips.early, slips.most, doubtful_gap)
        world = self._family.world
        self._as_read = Encoder(world)
        # Slips make gaps of any length, so the longest that is a paid break is one more unknown. It may be 0.
        if doubtful_gap:
            world = with_gaps_joined(world, self._factory.integer("longest_break", 0, doubtful_gap))
        revisions = (each for each in standard.trial(rota).revisions if not each.join_gaps)
        self._encoders: dict[Revision, Encoder] = {each: Encoder(revised_world(world, each)) for each in revisions}
        self._session = Session(solver)
        self._session.add(world.facts)

    def _broken(self, rule: Rule) -> Bool:
        if rule.advice:
            return self._as_read.broken(rule.clauses)
        ways = dict.fromkeys(
            (revision_for_clause(clause, way), clause) for way in self._encoders for clause in rule.clauses
        )
        return self._factory.any([self._encoders[way].broken([clause]) for way, clause in ways])

    def _standard_for(self, rules: Sequence[Rule]) -> Standard:
        """Return the standard to hold these rules to. Advice is checked only under the interpretation in force."""
        return IN_FORCE if any(rule.advice for rule in rules) else self._standard

    def close(self) -> None:
        """Release the solver's session."""
        self._session.close()

    def breaches(self, rule: Rule) -> Iterator[SlipBreach]:
        """Yield breaches of a rule that the written rota meets, ending with the smallest slip that causes one.

        Nothing is yielded if no slip can break the rule.
        """
        factory, family = self._factory, self._family

        def up_to(size: int) -> list[Bool]:
            return [factory.at_most(family.latest, size), factory.at_most(family.earliest, size)]

        return self._smallest([rule], up_to, max, safe=0)

    def overruns(self, rules: Sequence[Rule], safe: int) -> Iterator[SlipBreach]:
        """Yield breaches of any of the rules, ending with the smallest overrun, which is known to be above `safe`."""
        latest = self._family.latest

        def up_to(size: int) -> list[Bool]:
            return [self._factory.at_most(latest, size)]

        def overrun_of(slip: Slip) -> int:
            _, late = slip
            return late

        return self._smallest(rules, up_to, overrun_of, safe)

    def _smallest(
        self, rules: Sequence[Rule], up_to: Callable[[int], list[Bool]], size_of: Callable[[Slip], int], safe: int
    ) -> Iterator[SlipBreach]:
        """Yield a first breach, then the smallest by bisection, and then that one with its needless slips removed."""
        broken = self._factory.any([self._broken(rule) for rule in rules])
        name = rules[0].name if len(rules) == 1 else "any rule"
        model = self._session.decide([broken])
        self._record(name, max(self._slips.overrun, self._slips.early), [broken], model)
        if model is None:
            return
        slips = self._family.values(model)
        yield self._replayed(rules, slips, size_of)
        gap = Bisection(safe, max(map(size_of, slips), default=0))
        for middle in gap:
            if model := self._session.decide([broken, *up_to(middle)]):
                slips = self._family.values(model)
                gap.high = max(map(size_of, slips), default=0)
            else:
                gap.low = middle
        size = gap.high
        if size > 1:
            self._record(name, size - 1, [broken, *up_to(size - 1)], None)
        yield replace(self._replayed(rules, slips, size_of), smallest=True)
        yield replace(self._replayed(rules, self._fewest(rules, slips), size_of), smallest=True)

    def _fewest(self, rules: Sequence[Rule], slips: list[Slip]) -> list[Slip]:
        """Take away each slip that the breach does not need, so that those left are the ones responsible."""

        def still_breaks(fewer: list[Slip]) -> bool:
            self._tick()
            trial = self._standard_for(rules).trial(slipped(self._rota, fewer))
            return not all(trial.meets(rule.clauses) for rule in rules)

        block = len(slips)
        while block > 1:
            block = (block + 1) // 2
            for first in reversed(range(0, len(slips), block)):
                fewer = [(0, 0) if first <= at < first + block else slip for at, slip in enumerate(slips)]
                if fewer != slips and still_breaks(fewer):
                    slips = fewer
        for at, (early, late) in enumerate(slips):
            if not (early and late):
                continue
            for one_end in ((0, late), (early, 0)):
                if still_breaks(fewer := [*slips[:at], one_end, *slips[at + 1 :]]):
                    slips = fewer
                    break
        return slips

    def _replayed(self, rules: Sequence[Rule], slips: list[Slip], size_of: Callable[[Slip], int]) -> SlipBreach:
        """Confirm with the evaluator that some slips break one of the rules, and describe the breach."""
        rota = slipped(self._rota, slips)
        trial = self._standard_for(rules).trial(rota)
        failing = ((rule, way) for rule in rules for clause in rule.clauses if (way := trial.failing(clause)))
        if (found := next(failing, None)) is None:
            raise InternalError(f"Z3 found slips that break {rules[0].name}, and the evaluator sees no breach in them")
        rule, revision = found
        changes = tuple(
            Change("slip", rota.person, entry, slipped_entry(entry, slip))
            for entry, slip in zip(self._rota.duty, slips, strict=True)
            if any(slip)
        )
        return SlipBreach(
            max(map(size_of, slips), default=0), False, changes, rota, judge_rule(trial.evaluator(revision), rule)
        )

    def _record(self, name: str, size: int, asked: list[Bool], model: Model | None) -> None:
        """Save a question and its answer as SMT-LIB, if the queries were asked for."""
        if self._queries is not None:
            heading = f"{self._rota.person}: can slips of {format_duration(size)} break {name}?"
            sections = [("How far shifts may slip", self._family.world.facts), ("The breach", asked)]
            self._queries.append(saved_query(heading, sections, "sat" if model else "unsat"))


def _doubtful_gap(rota: Rota, standard: Standard) -> int:
    """Return the longest gap between shifts that must also be tried as a paid break, or 0 if none must."""
    if standard.every_reading and rota.assumed.gaps_are_rest:
        return LONGEST_DOUBTFUL_GAP
    return 0


def safe_overruns(
    solver: Solver, rota: Rota, rules: Sequence[Rule], slips: Slips, standard: Standard, queries: list[SmtQuery] | None
) -> Iterator[SafeOverrun]:
    """Yield ever more exact answers about the longest overrun that can cause no breach.

    Shifts may also start early, and only so many may slip, as `slips` says.
    """
    safe, room = -1, room_to_slip(rota, _doubtful_gap(rota, standard))
    for ceiling in sorted({int(min(each, max(0, room - slips.early))) for each in _CEILINGS}):
        search = SlipSearch(solver, rota, replace(slips, overrun=ceiling), standard, queries)
        breach = None
        for breach in search.overruns(rules, safe):
            if breach.smallest and breach.size:
                yield SafeOverrun("exact", breach.size - 1, breach)
            elif breach.smallest:
                yield SafeOverrun("none", None, breach)
        search.close()
        if breach:
            return
        safe = ceiling
        yield SafeOverrun("undecided", safe)
    yield SafeOverrun("at-least", safe)
