"""Decides when a proof may treat short rests as duty, which caps the number of shifts where the rules do not.

Many rules cannot tell a rota from the same rota with its short rests filled in. If the premises kept are of that kind,
and filling cannot mend the breach, then a proof about filled rotas is a proof about all.
"""

from dataclasses import dataclass

from rotaproof.language import analysis, tree
from rotaproof.language.tree import ALWAYS, Clause, Compare, Stream
from rotaproof.rota.times import DAY

_DUTY = tree.Amount(Stream.DUTY)


@dataclass(frozen=True)
class RestFilling:
    """A way to fill rests in with duty.

    It fills every rest that is shorter than `under` or, given a `day_offset`, each rest between duties that start on
    one day.
    """

    under: int = DAY
    day_offset: int | None = None

    def keeps_premise(self, clause: Clause) -> bool:
        """Return whether a rota that meets the clause is sure to meet it still once it is filled."""
        return self._keeps(clause, as_goal=False)

    def keeps_breach(self, clause: Clause) -> bool:
        """Return whether a rota that breaks the clause is sure to break it still once it is filled."""
        return self._keeps(clause, as_goal=True)

    def _keeps(self, clause: Clause, *, as_goal: bool) -> bool:
        scope = clause.scope
        harmless = -1 if as_goal else 1  # more duty may only make a breach worse, or a premise easier to meet
        return (
            not analysis.mentions_leave(clause)  # a rest that is filled may have held leave
            and self._keeps_scope(scope, as_goal=as_goal)
            and all(self._keeps_comparison(each, scope, 0) for each in analysis.comparisons(clause.where))
            and all(self._keeps_comparison(each, scope, harmless) for each in analysis.comparisons(clause.body))
        )

    def _keeps_scope(self, scope: tree.Scope, *, as_goal: bool) -> bool:
        match scope:
            case tree.Stretch(rest):
                return rest >= self.under
            case tree.Span():  # one that starts between two filled rests is no span afterwards
                return not as_goal
            case tree.Run(items, touched) if (items.stream, items.where) == (Stream.DUTY, ALWAYS):
                if touched:
                    return self.under <= DAY
                return items.day_offset == self.day_offset
        return isinstance(scope, tree.Rolling | tree.Window | tree.Block)

    def _keeps_comparison(self, compare: Compare, scope: tree.Scope, harmless: int) -> bool:
        """Return whether filling leaves a comparison as it was, or can only move it in a harmless direction.

        Filling adds duty, so duty may appear only with a factor whose sign is `harmless`.
        """
        for measure, factor in compare.slack.multiples:
            match measure:
                case tree.Rest():
                    threshold = -compare.slack.constant if factor > 0 else compare.slack.constant + 1
                    kept = threshold >= self.under
                case tree.FreePeriods(length):
                    kept = length >= self.under
                case _ if isinstance(scope, tree.Span):  # it may end later, but gains no long rest by that
                    kept = False
                case tree.FreeDays() | tree.Weekends():
                    kept = self.under <= DAY
                case tree.Length() | tree.RunDays() | tree.RestAfter() | tree.RotaLength():
                    kept = True
                case _:
                    kept = measure == _DUTY and factor * harmless > 0
            if not kept:
                return False
        return True
