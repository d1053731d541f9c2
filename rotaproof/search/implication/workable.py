"""Looks, with bounded effort, for a workable rota that breaks a goal, or for how far that can be ruled out."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product

from rotaproof.encoding.rotas.free import Frame
from rotaproof.errors import InputError, InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule, stated_limits
from rotaproof.language.tree import Clause
from rotaproof.results.scope import Among, ClaimScope
from rotaproof.rota import Kind, Rota
from rotaproof.rota.times import DAY, WEEK
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.premises import Premises, simple_clauses
from rotaproof.search.witnesses import grading
from rotaproof.search.witnesses.menus import LONG_SHIFT, Menu, menu_like, standard_menu
from rotaproof.search.witnesses.spaces import MONDAY
from rotaproof.search.witnesses.workable import CONFLICTS, WorkableRotas
from rotaproof.solver.interface import NoModel, Solver

_LEAST_WEEKS = 4
_SPACES_KEPT = 3
_LONGEST_BREACH = 8 * WEEK  # a longer one is left to go round a short cycle several times
_NAME = "the rule, with ordinary shifts"


@dataclass
class WorkableSpaces:
    """A cache of searches for workable rotas that meet some rules, one for each length and menu."""

    solver: Solver
    rules: Sequence[Rule]
    among: Among
    long_shift: int = LONG_SHIFT  # in the menu that is tried first
    conflicts: int = CONFLICTS  # for each check
    _spaces: dict[tuple[Frame, Menu], WorkableRotas] = field(default_factory=dict)

    def of(self, frame: Frame, menu: Menu) -> WorkableRotas:
        """Return the search for one frame and menu. Each takes a solver's memory, so only the last few are kept."""
        rotas = self._spaces.pop((frame, menu), None)
        if len(self._spaces) >= _SPACES_KEPT:
            self._spaces.pop(next(iter(self._spaces))).close()
        self._spaces[frame, menu] = rotas or WorkableRotas(self.solver, self.rules, frame, menu, self.conflicts)
        return self._spaces[frame, menu]

    def close(self) -> None:
        """Release the solver's memory for every search."""
        while self._spaces:
            self._spaces.popitem()[1].close()


class WorkableSearch:
    """Searches for a workable rota that breaks any of the goals. `like` is a rota whose shifts are worth trying.

    Its state is sound at every moment, so it can be reported whenever time runs out.
    """

    def __init__(
        self, spaces: WorkableSpaces, goals: Sequence[Clause], like: Rota, also: Sequence[Clause] = ()
    ) -> None:
        self._spaces, self._goals, self.like, self._also = spaces, goals, like, also
        self._longest = grading.longest_shift(goals)
        self._tried: set[tuple[Frame, Menu]] = set()
        self.rota: Rota | None = None
        self.lacks_effort = False
        self.ruled_out: list[ClaimScope] = []  # of the workable rotas in each, it is proved that none will do

    def run(self, spared: Sequence[Clause], *, thorough: bool) -> None:
        """Find a workable rota that also meets as many of the `spared` clauses as it can, or rule one out.

        If the usual cycle will not do, a `thorough` search tries every other frame with every menu. Otherwise it tries
        only the likeliest frames, with the shifts that the breach is known to need.
        """
        self.try_likely_shifts(spared)
        if self.rota or self.rule_out():
            return
        frames, menus = [], self._menus()[::-1]
        if not self._spaces.among.repeats:
            own = self.like.length // DAY  # some rules turn on the length of the period, or the day that it opens
            frames.append(replace(self._frame(), repeats=False))
            if 7 <= own <= _LONGEST_BREACH // DAY:
                frames.append(self._laid_out(self.like.start // DAY, own, repeats=False))
        # Over a very long window, a fortnight's sums are far easier for the solver than a month's.
        frames.insert(0, self._laid_out(MONDAY, 14, repeats=True))
        if thorough:
            frames = [self._frame(), *frames, self._frame(times=2)]
        else:
            menus = menus[:1]
        for frame, menu in product(frames, menus):
            if not self.rota:
                self._try(frame, menu, spared)
        if not self.rota and grading.is_workable(self.like, self._goals):
            self.rota = self.like

    def try_usual_shifts(self, spared: Sequence[Clause]) -> None:
        """Try the likeliest menu of all in one short cycle, unless the rota in hand cannot be bettered."""
        if self.needs_other_shifts(spared):
            self._try(self._frame(), self._menus()[0], spared)

    def needs_other_shifts(self, spared: Sequence[Clause]) -> bool:
        """Check whether there is no rota yet, or only one that breaks some of the `spared` clauses."""
        return not self.rota or bool(_broken(self.rota, spared))

    def try_likely_shifts(self, spared: Sequence[Clause] | None) -> None:
        """Try the likeliest menus in one short cycle. With None for `spared`, the first rota found will do."""
        for menu in self._menus():
            if self.needs_other_shifts(spared or ()):
                self._try(self._frame(), menu, spared)

    def rule_out(self) -> bool:
        """Try to prove that no rota of ordinary shifts breaks the goals, and return whether that was proved.

        If such a rota turns up instead, it replaces `like`, since its shifts are worth trying.
        """
        among, solver = self._spaces.among, self._spaces.solver
        ordinary = [*grading.ordinary_clauses(self._goals), *self._also]
        kinds = [each.and_also(*ordinary) for each in Premises.of_each_kind(self._spaces.rules, among)]
        search = ClaimSearch(ClaimScope(among), kinds, {_NAME: self._goals})
        search.run_first_pass(solver)
        claim = search.claim(_NAME)
        if claim.proofs:
            self.ruled_out.append(claim.scope)
        search.tidy_witnesses(solver)
        if found := search.found(_NAME):
            self.like = found.rota
        return claim.status == "proved"

    def _frame(self, *, times: int = 1) -> Frame:
        """Return a cycle with room for the breach, and for ordinary weeks beside it."""
        lengths = map(stated_limits.breach_length, simple_clauses(self._goals, self._spaces.among))
        weeks = max((-(-each // WEEK) for each in lengths if each <= _LONGEST_BREACH), default=0)
        return self._laid_out(MONDAY, 7 * times * max(_LEAST_WEEKS, weeks + 2 - weeks % 2), repeats=True)

    def _laid_out(self, first_day: int, days: int, *, repeats: bool) -> Frame:
        """Return a frame of these days, with any leave where `like` has it. The solver is far too slow to place it."""
        leave = (entry for entry in self.like.entries if entry.kind is Kind.LEAVE)
        away = {day - first_day for each in leave for day in range(each.start // DAY, (each.end - 1) // DAY + 1)}
        return Frame(first_day, days, range(days, days + 1), repeats, days_away=tuple(sorted(away & set(range(days)))))

    def _menus(self) -> list[Menu]:
        if own := self._spaces.among.shifts:
            ordinary = (each._replace(name="") for each in own if grading.is_ordinary(each, self._longest))
            menu = tuple(dict.fromkeys(ordinary))
            if not self._spaces.among.on_call_beside_shifts:
                return [menu]
            on_call = (each for each in menu_like(self.like, self._longest) if each.kind is Kind.ON_CALL)
            return [menu, (*menu, *on_call)]
        return [standard_menu(self._spaces.long_shift), menu_like(self.like, self._longest)]

    def _try(self, frame: Frame, menu: Menu, spared: Sequence[Clause] | None) -> None:
        if not menu or (frame, menu) in self._tried:
            return
        self._tried.add((frame, menu))
        with suppress(InputError):  # a cycle that is too long to lay out for some block
            rotas = self._spaces.of(frame, menu)
            if spared is None:
                found = rotas.find(self._goals, self._also)
            else:
                found = rotas.find_best(self._goals, self._also, spared, self.like)
            self.lacks_effort |= found is NoModel.UNKNOWN
            if found is NoModel.UNSAT and frame.first_day == MONDAY and not (frame.days_away or frame.days % 7):
                among = Among(repeats=frame.repeats, shifts=menu)
                self.ruled_out.append(ClaimScope(among, frame.days, only=None if frame.repeats else "dated"))
            elif isinstance(found, Rota):
                if not grading.is_workable(found, self._goals) or Evaluator(found).meets(self._goals):
                    raise InternalError("a rota that was found as a realistic example of a breach is not one")
                self.rota = min(filter(None, (self.rota, found)), key=lambda rota: _broken(rota, spared or ()))


def _broken(rota: Rota, clauses: Sequence[Clause]) -> int:
    """Count the clauses that a rota breaks."""
    evaluator = Evaluator(rota)
    return sum(not evaluator.meets([clause]) for clause in clauses)
