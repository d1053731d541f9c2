"""Random rotas and random rules in each planning layout: the formulas must come out as the evaluator says."""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import pytest

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.department import Department
from rotaproof.encoding.rotas.edited import Edits
from rotaproof.encoding.rotas.slipping import SlippingRota, room_to_slip, slipped
from rotaproof.encoding.rotas.swapped import Swaps
from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.rota import Entry, Kind
from rotaproof.rota.people import Facts
from rotaproof.rota.times import DAY
from rotaproof.search.planning.moves import Moves
from rotaproof.solver.expressions import Formula, Model, Sum, new_operations
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.session import Session
from tests.support.rotas import EVERYTHING, at, leave, on_call, random_rota, rota, shift
from tests.support.rules import built_in_variants, random_rules

SHORT = EVERYTHING.but(days=(7, 14))


def some_clauses(rng):
    variants = [*random_rules(rng, 2).rules, *rng.sample(built_in_variants(), 3)]
    return [clause for each in variants for clause in each.clauses]


def assert_agrees(encoder, model, concrete, clauses):
    evaluator = Evaluator(concrete)
    for clause in clauses:
        with suppress(InputError):  # past the limit on laying out a cycle
            assert model.holds(encoder.broken([clause])) is not evaluator.meets([clause]), clause


def slips_model(family, slips):
    pairs = zip((each for pair in family.slips for each in pair), (n for slip in slips for n in slip), strict=True)
    return Model({next(iter(term.parts)): minutes for term, minutes in pairs if isinstance(term, Sum)})


@pytest.mark.parametrize("seed", range(40))
def test_slips(seed):
    rng = random.Random(seed)
    written = random_rota(rng, SHORT)
    overrun, early = (min(rng.choice([0, 1, 60, 200]), room_to_slip(written) // 2) for _ in range(2))
    family = SlippingRota(FormulaFactory(), written, int(overrun), int(early))
    encoder, clauses = Encoder(family.world), some_clauses(rng)
    for _ in range(3):
        slips = [
            tuple(
                rng.choice([0, int(most), rng.randint(0, int(most))]) * (e.kind is Kind.SHIFT)
                for most in (early, overrun)
            )
            for e in written.duty
        ]
        assert_agrees(encoder, slips_model(family, slips), slipped(written, slips), clauses)


def test_an_early_start_can_pass_the_entry_before():
    written = rota(on_call(0, "08:00", "4h"), shift(0, "08:30", "8h"))
    family = SlippingRota(FormulaFactory(), written, 0, 60)
    model = slips_model(family, [(0, 0), (45, 0)])
    assert [model.value(slot.start) for slot in family.world.slots] == [at(0, "07:45"), at(0, "08:00")]
    assert [model.holds(slot.on_call) for slot in family.world.slots] == [False, True]


def test_leave_gives_way_to_a_slip():
    written = rota(shift(0, "16:00", "8h"), leave(1), shift(2, "00:00", "8h"))
    assert slipped(written, [(0, 30), (20, 0)]).entries[1][:2] == (at(1, "00:30"), at(1, "23:40"))


def random_model(solver, rng, factory, facts):
    """One that meets the facts, and as many of some random wishes as fit."""
    variables = [operation for operation in new_operations(facts, set()) if operation.op == "var"]
    wishes = []
    for operation in rng.sample(variables, min(len(variables), 14)):
        if isinstance(operation, Formula):
            wishes.append(rng.choice([operation, operation, factory.no(operation)]))
        else:
            wishes.append(factory.equal(Sum({operation: 1}, 0), rng.randint(operation.low, operation.high)))
    session = Session(solver)
    session.add(facts)
    while not isinstance(model := session.check(wishes), Model):
        wishes.remove(session.core()[0])
    session.close()
    return model


def fixed_part(each, pinned):
    return [e for e in each.entries if e.kind is Kind.LEAVE or (e.start < (pinned + 1) * DAY and pinned * DAY < e.end)]


@pytest.mark.parametrize("seed", range(15))
def test_edits(solver, seed):
    rng = random.Random(seed)
    written, factory = random_rota(rng, SHORT), FormulaFactory()
    days = range(written.start // DAY, written.end // DAY)
    pinned = rng.choice(days)
    edits = Edits(factory, written, rng.sample(days, 5), [pinned])
    unchanged = Session(solver)
    unchanged.add([*edits.facts, *(factory.at_most(each, 0) for each in edits.changes)])
    assert edits.rotas(unchanged.check()) == [written]
    unchanged.close()
    model = random_model(solver, rng, factory, edits.facts)
    [edited] = edits.rotas(model)
    assert fixed_part(edited, pinned) == fixed_part(written, pinned)
    assert sum(before != after for before, after in edits.outcomes(model)) <= sum(map(model.value, edits.changes))
    assert_agrees(Encoder(edits.worlds[0]), model, edited, some_clauses(rng))


@pytest.mark.parametrize("seed", range(10, 25))
def test_swaps(solver, seed):
    rng, factory = random.Random(seed), FormulaFactory()
    features = SHORT.but(days=(7, 7), any_weekday=False, mid_day_start=False, clock_changes=False, cycles=False)
    features = features.but(always_cycles=seed % 3 == 0)
    people = [replace(random_rota(rng, features), person=name) for name in "ABC"]
    days = range(people[0].start // DAY, people[0].end // DAY)
    swaps = Swaps(factory, department := Department(people, [days[3]], fair=False), days, department.no_trades)
    model = random_model(solver, rng, factory, swaps.facts)
    after, clauses = swaps.rotas(model), some_clauses(rng)
    assert sorted(e for each in after for e in each.duty) == sorted(e for each in people for e in each.duty)
    assert len(department.handovers(swaps.trades(model))) == sum(map(model.value, swaps.changes))
    for world, old, new in zip(swaps.worlds, people, after, strict=True):
        assert fixed_part(new, days[3]) == fixed_part(old, days[3])
        assert_agrees(Encoder(world), model, new, clauses)


@pytest.mark.parametrize("seed", range(10))
def test_the_local_search_makes_only_swaps_that_the_solver_could(seed):
    """Otherwise "no fewer will do" would be proved of other changes than those made."""
    rng, factory = random.Random(seed), FormulaFactory()
    features = SHORT.but(days=(7, 7), any_weekday=False, mid_day_start=False, clock_changes=False, cycles=False)
    people = [replace(random_rota(rng, features.but(always_cycles=seed % 3 == 0)), person=name) for name in "ABC"]
    people[1] = replace(people[1], facts=Facts(days=frozenset(rng.sample(range(7), 5))))
    days = range(people[0].start // DAY, people[0].end // DAY)
    department = Department(people, [days[3]], fair=seed % 4 == 0)
    moves, trades = Moves(department), department.no_trades
    for _ in range(60):
        giver, taker = rng.sample(range(3), 2)
        if there := rng.choice([(), *moves.parcels(giver, trades[giver])]):
            after = moves.after_move(
                trades, giver, taker, there, rng.choice([(), *moves.returns(taker, trades[taker], there)])
            )
            trades = after if after and moves.are_fair(after) else trades
    swaps = Swaps(factory, department, days, department.no_trades)
    for each in (trades, *moves.undoings(trades)):
        held = [Counter(department.duties(person, trade)) for person, trade in enumerate(each)]
        values = {}
        for world, own in zip(swaps.worlds, held, strict=True):
            for slot in sorted(world.slots, key=lambda slot: slot.present is not True):
                duty = Entry(slot.start, slot.end, Kind.ON_CALL if slot.on_call else Kind.SHIFT, slot.work)
                values[slot.present] = int(own[duty] > 0)
                own[duty] -= 1
        model = Model(values)
        assert swaps.trades(model) == each and all(map(model.holds, swaps.facts))
