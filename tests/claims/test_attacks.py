"""A few of the attacks that `make fuzz` keeps up for as long as it is asked."""

from collections import Counter

import pytest

from rotaproof.search.proving import prover, views
from tests.claims.attacks import Attack, RefutedError


@pytest.mark.parametrize("seed", range(12))
def test_no_rota_refutes_what_is_claimed(seed):
    Attack(seed, 0.7, Counter()).run()


@pytest.mark.parametrize("question", [Attack.compare, Attack.worst, Attack.lint])
def test_the_attacks_catch_a_false_proof(monkeypatch, question):
    def credulous(solver, goal, premises, effort, dense=False):
        return prover.ClauseProof(premises.all)

    monkeypatch.setattr(prover, "in_outline", credulous)
    with pytest.raises(RefutedError):
        for seed in range(20):
            question(Attack(seed, 10, Counter()))


@pytest.mark.usefixtures("verdicts_only")
@pytest.mark.thorough
def test_the_attacks_catch_a_proof_that_forgets_an_overhanging_on_call(monkeypatch):
    monkeypatch.setattr(views, "keeps_breach", lambda clause, repeats: views.counts_only_work(clause))
    with pytest.raises(RefutedError):
        for seed in range(40):
            Attack(seed, 10, Counter(), on_call=True).compare_with_as_worked()
