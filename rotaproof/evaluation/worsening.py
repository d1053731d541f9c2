"""The breaches of one rota that another, of the same period, does not have or has less badly."""

from collections.abc import Iterator, Sequence

from rotaproof.evaluation.evaluator import Breach, Evaluator
from rotaproof.evaluation.figures import margins
from rotaproof.evaluation.table import IntervalTable
from rotaproof.language import tree
from rotaproof.language.tree import Clause
from rotaproof.rota.days import overlap

_OF_ENTRIES = (tree.Each, tree.Gap, tree.Stretch, tree.Run)  # whose intervals move when the entries do


def worsened(after: Evaluator, before: Evaluator, clauses: Sequence[Clause]) -> list[Breach]:
    """A window is held against the same window. A shift, a rest or a run is held against those that it overlaps."""
    found = []
    for clause in clauses:
        rows = after.failures(clause)
        if rows and before.failures(clause):
            table = after.table(clause)
            earlier = _overlapped if isinstance(clause.scope, _OF_ENTRIES) else _in_the_same_windows
            now = margins(table, clause.body)
            rows = [
                row for row, then in zip(rows, earlier(before, clause, table, rows), strict=True) if now[row] < then
            ]
        found += after.breaches_in(clause, rows)
    return sorted(found, key=lambda breach: (breach.start, breach.end))


def _overlapped(before: Evaluator, clause: Clause, table: IntervalTable, rows: Sequence[int]) -> Iterator[float]:
    """For each row, the least margin among the earlier breaches that it overlaps."""
    own, failures = before.table(clause), before.failures(clause)
    room = margins(own, clause.body)
    breaches = list(zip(_walls(own, failures), failures, strict=True))
    for span in _walls(table, rows):
        yield min((room[row] for other, row in breaches if overlap(before.rota, span, other)), default=0)


def _in_the_same_windows(
    before: Evaluator, clause: Clause, table: IntervalTable, rows: Sequence[int]
) -> Iterator[float]:
    own = before.table(clause)
    starts, ends = (own.timeline.instants(list(edges)) for edges in zip(*_walls(table, rows), strict=True))
    same = IntervalTable(own.timeline, own.scope, starts, ends, own.measure, own.members)
    for room, applies in zip(margins(same, clause.body), same.holds(clause.where), strict=True):
        yield room if applies else 0


def _walls(table: IntervalTable, rows: Sequence[int]) -> list[tuple[int, int]]:
    wall = table.timeline.clock.wall
    return [(wall(table.starts[row]), wall(table.ends[row])) for row in rows]
