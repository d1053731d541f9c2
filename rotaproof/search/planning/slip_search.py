"""Which rules slips can break in one person's rota, and how small a slip will do it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rotaproof.checking.assumptions import LONGEST_DOUBTFUL_GAP, as_it_bears_on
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
from rotaproof.search.planning.standard import IN_FORCE, Standard
from rotaproof.search.smt_queries import saved_query
from rotaproof.solver.expressions import Bool, Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Solver
from rotaproof.solver.session import Session

MAX_SLIP = 12 * HOUR
_CEILINGS = (HOUR // 2, 2 * HOUR, MAX_SLIP)  # a narrow family is far cheaper to state than a wide one


class SlipSearch:
    """One family of rotas. Each question about it is a generator of better and better answers."""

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
        ways = dict.fromkeys((as_it_bears_on(clause, way), clause) for way in self._encoders for clause in rule.clauses)
        return self._factory.any([self._encoders[way].broken([clause]) for way, clause in ways])

    def _standard_for(self, rules: Sequence[Rule]) -> Standard:
        """Advice is only ever taken as it is read."""
        return IN_FORCE if any(rule.advice for rule in rules) else self._standard

    def close(self) -> None:
        self._session.close()

    def breaches(self, rule: Rule) -> Iterator[SlipBreach]:
        """Nothing if every member meets a rule that the rota as written meets. Otherwise, down to the smallest slip."""
        factory, family = self._factory, self._family

        def up_to(size: int) -> list[Bool]:
            return [factory.at_most(family.latest, size), factory.at_most(family.earliest, size)]

        return self._smallest([rule], up_to, max, safe=0)

    def overruns(self, rules: Sequence[Rule], safe: int) -> Iterator[SlipBreach]:
        """The same for any of the rules, with a size that counts overruns alone and is known to be above `safe`."""
        latest = self._family.latest
        return self._smallest(rules, lambda size: [self._factory.at_most(latest, size)], lambda slip: slip[1], safe)

    def _smallest(
        self, rules: Sequence[Rule], up_to: Callable[[int], list[Bool]], size_of: Callable[[Slip], int], safe: int
    ) -> Iterator[SlipBreach]:
        broken = self._factory.any([self._broken(rule) for rule in rules])
        name = rules[0].name if len(rules) == 1 else "any rule"
        model = self._session.decide([broken])
        self._record(name, max(self._slips.overrun, self._slips.early), [broken], model)
        if model is None:
            return
        slips = self._family.values(model)
        yield self._replayed(rules, slips, size_of)
        while (size := max(map(size_of, slips), default=0)) - safe > 1:
            middle = (safe + size) // 2
            if model := self._session.decide([broken, *up_to(middle)]):
                slips = self._family.values(model)
            else:
                safe = middle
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
                slips = fewer if fewer != slips and still_breaks(fewer) else slips
        for at, (early, late) in enumerate(slips):
            for one_end in ((0, late), (early, 0)) if early and late else ():
                if still_breaks(fewer := [*slips[:at], one_end, *slips[at + 1 :]]):
                    slips = fewer
                    break
        return slips

    def _replayed(self, rules: Sequence[Rule], slips: list[Slip], size_of: Callable[[Slip], int]) -> SlipBreach:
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
        if self._queries is not None:
            heading = f"{self._rota.person}: can slips of {format_duration(size)} break {name}?"
            sections = [("How far shifts may slip", self._family.world.facts), ("The breach", asked)]
            self._queries.append(saved_query(heading, sections, "sat" if model else "unsat"))


def _doubtful_gap(rota: Rota, standard: Standard) -> int:
    return LONGEST_DOUBTFUL_GAP if standard.every_reading and rota.assumed.gaps_are_rest else 0


def safe_overruns(
    solver: Solver, rota: Rota, rules: Sequence[Rule], slips: Slips, standard: Standard, queries: list[SmtQuery] | None
) -> Iterator[SafeOverrun]:
    """With the early start and the cap of `slips`. Each answer says more than the one before."""
    safe, room = -1, room_to_slip(rota, _doubtful_gap(rota, standard))
    for ceiling in sorted({int(min(each, max(0, room - slips.early))) for each in _CEILINGS}):
        search = SlipSearch(solver, rota, replace(slips, overrun=ceiling), standard, queries)
        breach = None
        for breach in search.overruns(rules, safe):
            if breach.smallest:
                yield (
                    SafeOverrun("exact", breach.size - 1, breach) if breach.size else SafeOverrun("none", None, breach)
                )
        search.close()
        if breach:
            return
        safe = ceiling
        yield SafeOverrun("undecided", safe)
    yield SafeOverrun("at-least", safe)
