"""Checks whether a direction that is not refuted among shifts alone could be refuted once rotas may hold leave."""

from dataclasses import replace

from rotaproof.search.implication.claims import ClaimSearch
from rotaproof.search.implication.direction import DirectionSearch
from rotaproof.search.premises import Premises, changes_meaning
from rotaproof.solver.interface import Solver


class LeaveCheck:
    """Decides whether leave `could_matter`. It could, unless the rules never mention it or a quick proof says not."""

    def __init__(self, search: DirectionSearch) -> None:
        self._search, self._among = search, replace(search.asked.among, leave=True)
        claims = [search.claims.claim(rule.name) for rule in search.breaks]
        self._is_proved = all(claim.status == "proved" for claim in claims)
        given = {clause for rule in search.meets for clause in rule.clauses}
        asked = {rule.name: rule.clauses for rule in search.breaks if not given.issuperset(rule.clauses)}
        needs = {name for rule in asked for name in search.claims.claim(rule).needs}
        needed = [rule.clauses for rule in search.meets if rule.name in needs or not self._is_proved]
        involved = [clause for clauses in (*asked.values(), *needed) for clause in clauses]
        self._goals = asked
        self.could_matter = not search.claims.refuted and changes_meaning(involved, search.asked.among, self._among)

    def run(self, solver: Solver) -> None:
        """Try quickly to prove the direction again with leave allowed, if it was proved without."""
        if self.could_matter and self._is_proved:
            solver.deadline.status = "Checking whether leave could matter"
            asked = replace(self._search.asked, among=self._among)
            search = ClaimSearch(asked, Premises.of_each_kind(self._search.meets, self._among), self._goals)
            search.try_cheapest(solver, fragments=True)
            self.could_matter = search.refuted or search.is_open
