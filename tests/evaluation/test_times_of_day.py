"""The measures of times of the day and week: the evaluator, its twin and the encoder give each the same value."""

import random

import pytest

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.pinned import pinned_world
from rotaproof.evaluation import Evaluator
from rotaproof.language import parse_rules, vocabulary
from rotaproof.solver.factory import FormulaFactory
from tests.encoding.test_against_evaluator import values_of
from tests.support.rotas import EVERYTHING, random_rota
from tests.support.rules import filled_in
from tests.support.twin import Twin

PATTERNS = [each.pattern for each in vocabulary.MEASURES if "TIMES" in each.pattern or "SUM" in each.pattern]


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("seed", range(3))
def test_every_intervals_value(pattern, seed):
    rng = random.Random(f"{pattern} {seed}")
    example = random_rota(rng, EVERYTHING.but(days=(3, 14), odd_cycles=False))
    scope = (
        "whole rota",
        "every block of 3d",
        "every duty" if "during" in pattern else "every window of 2d from Friday",
    )
    text = f"rule r {scope[seed]}: {filled_in(rng, pattern)} >= {'1' if 'number' in pattern else '1m'}"
    (clause,) = parse_rules(text).rules[0].clauses
    ((measure, _),) = clause.body.slack.multiples
    table, twin = Evaluator(example).table(clause), Twin(example, clause)
    column = dict(zip(table.timeline.wall_times(table.starts), table.column(measure), strict=True))
    slow = {twin.wall[each.start]: twin.measure(measure, each) for each in twin.applicable()}
    assert slow.items() <= column.items()

    world, _ = pinned_world(FormulaFactory(), example, 45)
    scopes, model = Encoder(world).scopes_for(clause), values_of(world, example)
    wall = scopes.timeline.world.clock.wall
    present = (each for each in scopes.intervals(clause) if model.holds(each.exists))
    encoded = {wall(model.value(each.start)): model.value(scopes.measures.value(measure, each)) for each in present}
    assert slow.items() <= encoded.items()
