"""The evaluator's yes or no, for the thousands of rotas that a local search tries."""

from collections.abc import Iterable

from rotaproof.evaluation import Evaluator
from rotaproof.language.tree import Clause


class Screen:
    """Most of them fail, and for the same few reasons. So the clause that failed last is tried first."""

    def __init__(self, clauses: Iterable[Clause]) -> None:
        self.clauses = list(clauses)

    def passes(self, evaluator: Evaluator) -> bool:
        for at, clause in enumerate(self.clauses):
            if not evaluator.meets([clause]):
                self.clauses.insert(0, self.clauses.pop(at))
                return False
        return True
