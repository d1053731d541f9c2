"""The queries behind a verdict, as standard SMT-LIB that any solver can check."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal

from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.pinned import pinned_world
from rotaproof.language.tree import Clause
from rotaproof.results.comparing import Witness
from rotaproof.results.scope import SmtQuery
from rotaproof.rota import Rota
from rotaproof.rota.times import HOUR
from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.decider import Decider
from rotaproof.search.premises import Premises
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.smtlib import ScriptSection, script


def queries_of(search: ClaimSearch, label: str, *, witnesses: bool = True) -> Iterator[SmtQuery]:
    """Yield the queries behind a search's proofs and bounded verdicts and, with `witnesses`, behind its rotas."""
    for number, decider in enumerate(search.deciders):
        own_label = f"{label} in cycles" if number else label
        yield from proof_queries(decider, own_label)
        for position, goal in enumerate(decider.goals.values(), 1):
            if goal.found and witnesses:
                yield _witness_query(
                    own_label, position, goal.name, goal.found.rota, goal.found.clause, decider.premises
                )
        if (bounded := decider.bounded) and not search.refuted:
            claim = f"no breach in {bounded.days} days, with up to {bounded.per_day} entries a day"
            yield _query(own_label, "bounded", bounded.search.sections(bounded.clauses), claim, "unsat")


def proof_queries(decider: Decider, label: str) -> Iterator[SmtQuery]:
    """Yield an unsatisfiable query for each case of each goal that is proved."""
    for position, goal in enumerate(decider.goals.values(), 1):
        if not goal.proved:
            continue
        cases = [(proof, case) for proof in goal.proofs.values() for case in proof.cases]
        for number, (proof, case) in enumerate(cases, 1):
            assumed = [
                ScriptSection(f"Lemma {each.label}, which shapes these formulas: {each.reason}", ())
                for each in proof.assumed
            ]
            claim = f"no rota breaks {goal.name} (case {number} of {len(cases)})"
            name = f"{position} {goal.name[:60]} proof {number}"
            yield _query(label, name, [*assumed, *case.sections()], claim, "unsat")


def _witness_query(label: str, position: int, rule: str, rota: Rota, clause: Clause, premises: Premises) -> SmtQuery:
    """Return a query about the witness as it is shown, which has been tidied since the solver found it."""
    world, pins = pinned_world(FormulaFactory(), rota, freedom=HOUR)
    encoder = Encoder(world)
    held = [ScriptSection(premise.title, encoder.holds([premise.clause]), premise.label) for premise in premises.all]
    breach = ScriptSection("A breach", [encoder.broken([clause])], "breach")
    sections = [ScriptSection("The rota", [*world.facts, *pins], "rota"), breach, *held]
    return _query(label, f"{position} {rule[:60]} witness", sections, f"a rota breaks {rule}", "sat")


def witness_queries(label: str, witnesses: Iterable[Witness], kinds: Sequence[Premises]) -> Iterator[SmtQuery]:
    """Yield a satisfiable query for each witness, each with a different name."""
    seen = Counter[str]()
    for each in witnesses:
        premises = next(kind for kind in kinds if kind.among.repeats == each.rota.repeats)
        position = [result.rule for result in each.fails].index(each.rule) + 1
        query = _witness_query(label, position, each.breaks, each.rota, each.breach.clause, premises)
        seen[query.name] += 1
        if seen[query.name] > 1:
            query = replace(query, name=f"{query.name}-{seen[query.name]}")
        yield query


def _query(
    label: str, name: str, sections: Iterable[ScriptSection], claim: str, answer: Literal["sat", "unsat"]
) -> SmtQuery:
    stem = re.sub("[^a-z0-9]+", "-", f"{label} {name}".lower()).strip("-")
    return SmtQuery(stem, script(sections, f"{label}: {claim}", answer), answer)
