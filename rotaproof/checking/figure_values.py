"""Works out the figures of a set of rules on one rota: each one's value, its arithmetic, and what it turns on."""

from collections.abc import Iterator
from fractions import Fraction

from rotaproof.checking.assumptions import RevisedRota
from rotaproof.checking.interpretations import Interpretations
from rotaproof.checking.outcomes import Outcomes, Picks
from rotaproof.checking.readings import Readings, choices_in, variant_for
from rotaproof.evaluation import Evaluator
from rotaproof.evaluation.calculation import FigureValue, Inputs, WholeRota, value_of
from rotaproof.evaluation.sums import SumWriter
from rotaproof.evaluation.thresholds import ThresholdFinder
from rotaproof.language.formulas import COMPLIES, Complies, Measured, Reference
from rotaproof.language.nodes import ENDLESS, NodeKey
from rotaproof.language.ruleset import NamedFigure
from rotaproof.results.estimates import FigureResult, OtherValue
from rotaproof.rota import Rota
from rotaproof.rota.revisions import AS_READ, EVERY_DAY, Revision, whole_weeks_of
from rotaproof.rota.times import WEEK


class Estimator:
    """The part of working out figures that can be done once for everybody who has the same rules."""

    def __init__(self, readings: Readings) -> None:
        self.readings, rules = readings, readings.rules
        # The inputs of each figure, but for steps that lead nowhere with these limits.
        self.inputs: dict[str, list[Measured | Reference | Complies]] = {}
        wanted = {figure.name for figure in rules.figures if not figure.is_step}
        for figure in (figure for figure in reversed(rules.figures) if figure.name in wanted):
            walked = (part for variant in figure.variants for part in variant.formula.walk())
            parts = [COMPLIES if isinstance(part, Complies) else part for part in walked]
            found = dict.fromkeys(part for part in parts if isinstance(part, Measured | Reference | Complies))
            self.inputs[figure.name] = list(found)
            wanted.update(each.name for each in found if isinstance(each, Reference))
        self.figures = [figure for figure in rules.figures if figure.name in wanted]
        self.whole = WholeRota({each for own in self.inputs.values() for each in own if isinstance(each, Measured)})


class Worksheet:
    """One person's figures, under every interpretation of the rules and of their file."""

    def __init__(self, estimator: Estimator, rota: Rota) -> None:
        self._estimator, self._rota = estimator, RevisedRota(rota, estimator.readings.rules.zone)
        self._interpretations = Interpretations(estimator.readings, self._rota)
        # Part of a week would bend every weekly figure, so it is left out. Whether the rota complies is another matter.
        self._whole_weeks = EVERY_DAY
        if rota.length % WEEK and not rota.repeats:
            self._whole_weeks = whole_weeks_of(range(rota.start, rota.end))
        self._measures: dict[Revision, Inputs] = {}
        self._known: dict[NodeKey | str, Outcomes[FigureValue | bool]] = {}
        self._broken: list[str] = []
        self._thresholds = ThresholdFinder()

    def measured(self, revision: Revision = AS_READ) -> Evaluator:
        """Return the evaluator of the days that the figures are worked out on."""
        return self._rota.evaluator(revision._replace(averaged_weeks=revision.averaged_weeks or self._whole_weeks))

    def figures(self) -> dict[str, FigureResult]:
        """Work out every figure, by name, each after those that it uses."""
        return {figure.name: self._work_out(figure) for figure in self._estimator.figures}

    def _work_out(self, figure: NamedFigure) -> FigureResult:
        inputs = {each.key: self._outcomes_of(each) for each in self._estimator.inputs[figure.name]}

        def value(picks: Picks) -> FigureValue | bool:
            given = {key: each.under(picks) for key, each in inputs.items()}
            found = value_of(variant_for(figure.variants, picks).formula, given)
            if isinstance(found, Fraction) and abs(int(found)) >= ENDLESS // 1000:
                return None
            return found

        names = (*choices_in(figure.variants), *(name for each in inputs.values() for name in each.names))
        outcomes = self._known[figure.name] = self._interpretations.outcomes(names, value)
        formula, given = figure.variants[0].formula, {key: each.in_force for key, each in inputs.items()}
        in_force = outcomes.in_force
        assert not isinstance(in_force, bool)
        working = SumWriter(given, self._broken).working(formula)
        thresholds = self._thresholds.add(figure.name, formula, given)
        return FigureResult(figure, in_force, working, (*self._alternatives(outcomes),), thresholds)

    def _outcomes_of(self, part: Measured | Reference | Complies) -> Outcomes[FigureValue | bool]:
        if isinstance(part, Reference):
            return self._known[part.name]
        if part.key not in self._known:
            self._known[part.key] = self._measure(part) if isinstance(part, Measured) else self._compliance()
        return self._known[part.key]

    def _measure(self, part: Measured) -> Outcomes[FigureValue | bool]:
        def value(picks: Picks) -> FigureValue | bool:
            revision = self._interpretations.revision(picks)
            if revision not in self._measures:
                self._measures[revision] = self._estimator.whole.measure(self.measured(revision))
            return self._measures[revision][part.key]

        return self._interpretations.outcomes(self._interpretations.file_choices, value)

    def _compliance(self) -> Outcomes[FigureValue | bool]:
        broken = [rule for rule in self._estimator.readings.binding if not self._rota.as_read.meets(rule.clauses)]
        self._broken = [rule.title for rule in broken]
        uncertain = self._interpretations.uncertain_rules(self._rota.meets, broken).values()

        def complies(picks: Picks) -> FigureValue | bool:
            if uncertain:
                return all(each.under(picks) for each in uncertain)
            return not broken

        return self._interpretations.outcomes((name for each in uncertain for name in each.names), complies)

    def _alternatives(self, outcomes: Outcomes[FigureValue | bool]) -> Iterator[OtherValue]:
        """Yield the other values worth reporting: from each single change, and from combinations that go furthest."""
        others = sorted(outcomes.others(), key=lambda other: len(other[0]))
        numbers = [each for each in (outcomes.in_force, *(value for _, value in others)) if isinstance(each, Fraction)]
        extremes = (min(numbers), max(numbers)) if numbers else ()
        given = []
        single: set[tuple[str, FigureValue]] = set()
        for changes, value in others:
            assert not isinstance(value, bool)
            if len(changes) == 1:
                # Many lengths of gap, or many later starts, may all give one value.
                name = changes[0][0]
                is_news = name in self._estimator.readings.options or (name, value) not in single
                single.add((name, value))
            else:
                is_news = value not in given and (value in extremes or not isinstance(value, Fraction))
            if is_news:
                given.append(value)
                yield OtherValue(value, *self._interpretations.described(changes))
