"""Whatever a proof assumes of a breach must be true of real ones: each has to give its formulas a solution."""

import random
from contextlib import closing

import pytest

from rotaproof.encoding.proofs.argument import day_offset
from rotaproof.encoding.proofs.fragments import Fragment, FragmentShape, InSequence
from rotaproof.encoding.proofs.lemmas import formulas_of
from rotaproof.encoding.proofs.outline import Outline
from rotaproof.encoding.proofs.rest_filling import RestFilling
from rotaproof.evaluation import Evaluator
from rotaproof.language import tree
from rotaproof.rota.times import DAY, HOUR
from rotaproof.search.proving.strategies import Strategy, strategies
from rotaproof.solver.expressions import Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.session import Session
from tests.search.proving.cutting import (
    breach_start,
    filled,
    fragment_pins,
    period_pins,
    random_case,
    slid,
    weeks_before,
)
from tests.support.solving import possible


def assert_admits(solver, argument, pins, clauses, goal):
    def admits(premises):
        with closing(Session(solver)) as session:
            stated = [*argument.facts, *(each for clause in premises for each in argument.premise(clause))]
            session.add([*pins, *formulas_of(stated)])
            return possible(session)

    assert admits(clauses), f"a real breach of {goal}\nis ruled out by {[c for c in clauses if not admits([c])][:1]}"


def likeliest(premises, goal, rng):
    """A few premises, first those of the goal's kind of scope."""
    clauses = rng.sample([premise.clause for premise in premises], len(premises))
    alike = [clause for clause in clauses if type(clause.scope) is type(goal.scope)]
    return list(dict.fromkeys([*alike[:4], *clauses]))[:8]


@pytest.mark.parametrize("seed", range(40))
def test_a_real_breach_fits_its_outline(solver, seed):
    rng = random.Random(seed)
    rota, premises, goals = random_case(rng)
    for goal in goals:
        factory, start = FormulaFactory(), rng.choice(Evaluator(rota).breaches([goal])).start
        outline = Outline(factory, goal, premises.kinds, dense=seed % 4 == 0)
        clauses = likeliest(premises.all, goal, rng)
        argument, moved = outline.argument(clauses), weeks_before(start, goal)
        pins = [factory.equal(outline.breach.start, start - moved), *period_pins(factory, outline.placing, rota, moved)]
        assert_admits(solver, argument, pins, clauses, goal)


class Recording(FormulaFactory):
    """Given values for its first variables, it bounds each near its value, so that far less is left to solve."""

    def __init__(self, near=()):
        super().__init__()
        self.made, self._near = [], iter(near)

    def integer(self, hint, least=0, most=float("inf"), such_that=None):
        if (value := next(self._near, None)) is not None and hint != "leave_before":
            least, most = max(least, value - 200), min(most, value + 200)
        self.made.append(super().integer(hint, least, most, such_that))
        return self.made[-1]


def narrowed(solver, fragment, rota, anchor):
    with closing(Session(solver)) as session:
        session.add([*formulas_of(fragment.facts), *fragment_pins(fragment, rota, anchor)])
        model = session.check()
    assert isinstance(model, Model), "the fragment cannot hold the rota"
    return Recording([model.value(each) for each in fragment.factory.made])


def assert_fits(solver, rng, rota, goal, strategy, *, narrow):
    rota = filled(rota, strategy.filling) if strategy.filling else rota
    if not rota:
        assert strategy.joins_the_breach, "only a stretch that never ends, which has its own case, fills a cycle"
        return
    anchor = breach_start(rota, goal, rng)
    if getattr(strategy.shape.slots, "slid", False):
        anchor = slid(rota, anchor)
    arrangement = goal, strategy.kinds, strategy.shape, (anchor - day_offset(goal.scope)) // DAY % 7
    fragment = Fragment(Recording(), *arrangement)
    if narrow:
        fragment = Fragment(narrowed(solver, fragment, rota, anchor), *arrangement)
    clauses = likeliest(strategy.premises, goal, rng)[: 8 if narrow else 3]
    assert_admits(solver, fragment.argument(), fragment_pins(fragment, rota, anchor), clauses, goal)


def a_few_entries(rng, premises):
    shape = FragmentShape(InSequence(rng.randint(1, 3), rng.randint(2, 5)), rng.randint(1, 3), rng.randint(1, 5))
    local = tuple(premise for premise in premises.all if not isinstance(premise.clause.scope, tree.Whole))
    return Strategy("a few entries", shape, premises.kinds, local)


@pytest.mark.parametrize("seed", range(1000, 1014))
def test_a_real_breach_fits_every_fragment(solver, seed):
    rng = random.Random(seed)
    rota, premises, goals = random_case(rng)
    for goal in (goal for goal in goals if not isinstance(goal.scope, tree.Whole)):
        planned = [strategy for strategy in strategies(goal, premises) if strategy.shape.days_after < 18]
        for strategy in (a_few_entries(rng, premises), *rng.sample(planned, min(1, len(planned)))):
            assert_fits(solver, rng, rota, goal, strategy, narrow=True)


@pytest.mark.parametrize("seed", range(3000, 3012))
def test_a_real_breach_fits_a_fragment_with_no_help_from_bounds(solver, seed):
    rng = random.Random(seed)
    rota, premises, goals = random_case(rng)
    for goal in (goal for goal in goals if not isinstance(goal.scope, tree.Whole)):
        assert_fits(solver, rng, rota, goal, a_few_entries(rng, premises), narrow=False)


def test_filling_keeps_what_it_claims_to():
    kept = 0
    for seed in range(2000, 2060):
        rng = random.Random(seed)
        rota, premises, goals = random_case(rng)
        for filling in (
            RestFilling(DAY, 0),
            RestFilling(DAY, 181),
            RestFilling(rng.choice((8, 11, 24, 35, 48)) * HOUR),
        ):
            if (after := filled(rota, filling)) is None:
                continue
            evaluator = Evaluator(after)
            for clause in filter(filling.keeps_premise, premises.clauses):
                assert evaluator.meets([clause]), (seed, filling, clause)
                kept += 1
            for goal in filter(filling.keeps_breach, goals):
                assert not evaluator.meets([goal]), (seed, filling, goal)
                kept += 1
    assert kept > 200
