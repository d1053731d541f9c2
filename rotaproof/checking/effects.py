"""What a change to one person's rota breaks and mends."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from rotaproof.checking.assumptions import Revision, Revisions, revised, with_revisions
from rotaproof.checking.readings import Sensitivity
from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.evaluation.worsening import worsened
from rotaproof.language import Rule
from rotaproof.results.changing import ChangedBreach, Effect
from rotaproof.results.checking import Alternative
from rotaproof.rota import Rota
from rotaproof.rota.days import overlap


class Baseline:
    """A rota as it stands, against which any number of changes can be tried."""

    def __init__(self, rota: Rota, sensitivity: Sensitivity) -> None:
        self.evaluator, self._sensitivity = Evaluator(rota), sensitivity
        self._revised: dict[tuple[str, ...], Evaluator] = {}

    def effect(self, rota: Rota) -> Effect:
        before, after, rules = self.evaluator, Evaluator(rota), self._sensitivity.rules
        breaks = tuple(_beyond(after, before, rules.binding))
        misses = tuple(_beyond(after, before, (rule for rule in rules.rules if rule.advice)))
        worse = {(each.rule.name, each.other) for each in breaks}  # a breach that only moves is not also eased
        mends = tuple(
            each for each in _beyond(before, after, rules.binding) if (each.rule.name, each.breach) not in worse
        )
        return Effect(rota.person, breaks, misses, mends, () if breaks else tuple(self._doubts(after)))

    def _doubts(self, after: Evaluator) -> Iterator[Alternative]:
        """Each least change of readings, and each least set of revisions to the file, that would make it a breach."""
        by_reading = self._readings_that_break(after, self.evaluator)
        yield from by_reading
        possible, binding = Revisions(after, self._sensitivity.rules), self._sensitivity.rules.binding
        for chosen in possible.in_turn(settled := list[set[str]]()):
            with suppress(InputError):  # a cycle that would be left with no time off
                now, then = revised(after.rota, chosen), self._before(chosen)
                broken = tuple(rule.name for rule in binding if worsened(now, then, rule.clauses))
                others = () if broken or by_reading else self._readings_that_break(now, then)
                if broken or others:
                    settled.append({each.option for each in chosen})
                    yield with_revisions(others[0] if others else Alternative((), "", broken), chosen)

    def _readings_that_break(self, after: Evaluator, before: Evaluator) -> tuple[Alternative, ...]:
        return self._sensitivity.breaking(lambda clauses: not worsened(after, before, clauses))

    def _before(self, chosen: tuple[Revision, ...]) -> Evaluator:
        name = tuple(each.option + each.value for each in chosen)
        if name not in self._revised:
            self._revised[name] = revised(self.evaluator.rota, chosen)
        return self._revised[name]


def _beyond(one: Evaluator, other: Evaluator, rules: Iterable[Rule]) -> Iterator[ChangedBreach]:
    for rule in rules:
        for breach in worsened(one, other, rule.clauses):
            span = breach.start, breach.end
            same = (each for each in other.breaches([breach.clause]) if overlap(one.rota, span, (each.start, each.end)))
            yield ChangedBreach(rule, breach, min(same, key=lambda each: abs(each.start - span[0]), default=None))
