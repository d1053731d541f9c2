"""Each way of looking for a proof or a witness, as attempts that can be made again with more effort."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import product

from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.language import stated_limits, tree
from rotaproof.language.tree import Clause, Stream
from rotaproof.rota import Rota
from rotaproof.rota.times import DAY, WEEK
from rotaproof.search.premises import Premises
from rotaproof.search.proving import prover
from rotaproof.search.proving.proofs import ClauseProof
from rotaproof.search.proving.strategies import strategies
from rotaproof.search.proving.views import views
from rotaproof.search.witnesses.candidates import Candidate
from rotaproof.search.witnesses.packing import Packing, packed_stream
from rotaproof.search.witnesses.repeated_patterns import Pattern, find_pattern
from rotaproof.search.witnesses.spaces import Breadth, SearchSpace, search_spaces
from rotaproof.search.witnesses.witness_search import WitnessSearch
from rotaproof.solver.interface import NoModel, Solver

EFFORT = 3_000_000  # of Z3's steps for one check at first: about a second
PACKING_EFFORT = 100_000  # entries put to the evaluator: about a third of a second


@dataclass(frozen=True)
class Counterexample:
    """A rota that meets the premises, and the clause that it breaks."""

    rota: Rota
    clause: Clause
    search: WitnessSearch | None  # that found it, unless it came from another search
    is_ordinary: bool = False  # it is from the stock of ordinary cycles


# An attempt takes an effort. It returns what it found, None if this way cannot work, or unknown for lack of effort.
Attempt = Callable[[int], ClauseProof | Counterexample | Candidate | Pattern | NoModel | None]
Stage = Callable[[Solver, Clause], Iterator[Attempt]]


# The stages, by name, in the order in which they are tried. Each has a test of a question that needs it.
FIRST_PASS = (
    "outline",
    "natural rota",
    "rota of any hours",
    "dense outline",
    "first fragment",
    "pattern",
    "packing",
    "rota of any minutes",
    "other fragments",
    "two shifts a day",
)
SECOND_PASS = ("other calendars", "crowded days")
CHEAPEST = ("outline", "dense outline", "one-week pattern")


class Stages:
    """The stages of a search. A stage is a function that yields the attempts of one kind for a clause."""

    def __init__(self, premises: Premises, *, packs: bool) -> None:
        self.premises, self._packs = premises, packs and not premises.among.shifts
        self._searches: dict[SearchSpace, WitnessSearch] = {}

    def named(self, name: str) -> Stage:
        """Return the stage that has this name."""
        stages: dict[str, Stage] = {
            "outline": self.outline,
            "dense outline": self.dense_outline,
            "first fragment": self.fragments(slice(1)),
            "other fragments": self.fragments(slice(1, None)),
            "natural rota": self.witnesses(Breadth.NATURAL),
            "rota of any hours": self.witnesses(Breadth.ANY_HOURS),
            "rota of any minutes": self.witnesses(Breadth.ANY_MINUTES),
            "two shifts a day": self.witnesses(Breadth.TWO_A_DAY),
            "other calendars": self.witnesses(Breadth.OTHER_CALENDARS),
            "crowded days": self.witnesses(Breadth.CROWDED),
            "one-week pattern": self.patterns(Breadth.ANY_HOURS, Breadth.ANY_MINUTES, weeks=(1,)),
            "pattern": self.patterns(Breadth.NATURAL, Breadth.ANY_HOURS),
            "packing": self.packing,
        }
        return stages[name]

    def outline(self, solver: Solver, clause: Clause) -> Iterator[Attempt]:
        """Yield attempts at a proof by outline."""
        for view in views(clause, self.premises):
            yield partial(prover.in_view, view, partial(prover.in_outline, solver, view.goal, view.premises))

    def dense_outline(self, solver: Solver, clause: Clause) -> Iterator[Attempt]:
        """Yield attempts at a proof by a more detailed outline, for a long breach under premises about windows."""
        if stated_limits.breach_length(clause) > DAY and not isinstance(clause.scope, tree.Whole):
            for view in views(clause, self.premises):
                if any(isinstance(each.scope, stated_limits.WINDOWS) for each in view.premises.clauses):
                    dense = partial(prover.in_outline, solver, view.goal, view.premises, dense=True)
                    yield partial(prover.in_view, view, dense)

    def fragments(self, which: slice) -> Stage:
        """Return a stage that tries proofs by fragment, with the slice `which` of the strategies."""
        return lambda solver, clause: (
            partial(prover.in_view, view, partial(prover.by_fragment, solver, view.goal, strategy))
            for view in views(clause, self.premises)
            for strategy in list(strategies(view.goal, view.premises))[which]
        )

    def witnesses(self, breadth: Breadth) -> Stage:
        """Return a stage that asks the solver for a whole rota of this breadth."""
        return lambda solver, clause: (
            partial(self._find_witness, solver, space, clause)
            for space in search_spaces(clause, self.premises, breadth)
        )

    def patterns(self, *breadths: Breadth, weeks: Sequence[int] = (1, 2)) -> Stage:
        """Return a stage that looks for a pattern of a few `weeks` that, repeated, makes a long breach."""

        def attempt(solver: Solver, clause: Clause, size: int, breadth: Breadth, effort: int) -> Pattern | None:
            with suppress(InputError):  # a cycle that is too long to lay out for some block
                found = find_pattern(solver, clause, self.premises, size, breadth, min(effort, EFFORT) // 2)
                return found if isinstance(found, Pattern) else None
            return None

        def stage(solver: Solver, clause: Clause) -> Iterator[Attempt]:
            useful = breadths[:1] if self.premises.among.only_listed_duty else breadths
            for breadth, size in product(useful, weeks):
                if isinstance(clause.scope, tree.Whole) or stated_limits.breach_length(clause) > (size + 1) * WEEK:
                    yield partial(attempt, solver, clause, size, breadth)

        return stage

    def packing(self, solver: Solver, clause: Clause) -> Iterator[Attempt]:
        """Yield an attempt to pack duty into a window by local search."""

        def attempt(stream: Stream, _: int) -> Counterexample | None:
            for rota in Packing(self.premises, clause, stream, solver.deadline.tick).improve(PACKING_EFFORT):
                if not Evaluator(rota).meets([clause]):
                    return Counterexample(rota, clause, None)
            return None

        if self._packs and (stream := packed_stream(clause)):
            yield partial(attempt, stream)

    def search_in(self, solver: Solver, space: SearchSpace) -> WitnessSearch:
        """Return the search of a space, which is kept so that its formulas are built only once."""
        if space not in self._searches:
            self._searches[space] = WitnessSearch(solver, self.premises, space)
        return self._searches[space]

    def _find_witness(
        self, solver: Solver, space: SearchSpace, clause: Clause, effort: int
    ) -> Counterexample | NoModel | None:
        # A cycle that is too long to lay out for some block is passed over.
        with suppress(InputError), self.search_in(solver, space).opened() as search:
            rota = search.find([clause], effort)
            return Counterexample(rota, clause, search) if isinstance(rota, Rota) else rota
        return None
