"""The figure that `worst` pushes as far as it will go."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

from rotaproof.errors import InputError, choices
from rotaproof.evaluation import Evaluator, Figure
from rotaproof.language import Rule, RuleSet, analysis, tree
from rotaproof.language.ruleset import NamedFigure
from rotaproof.language.tree import ALWAYS, Clause, Linear, Shown, Stream, Unit
from rotaproof.messages import Message, Setting
from rotaproof.phrases import counted, in_a_sentence
from rotaproof.results.scope import Among
from rotaproof.rota import Rota
from rotaproof.rota.model import MAX_SPAN, MAX_YEARS
from rotaproof.rota.times import DAY, HOUR, WEEK, format_duration
from rotaproof.search.premises import each_kind, simple_clauses

PLAIN_OBJECTIVES = ("duty", "work", "days", "stretch")


@dataclass(frozen=True)
class Objective:
    """A figure to maximise over some intervals. Its badness is the figure itself, negated if lower is worse."""

    name: str
    scope: tree.Scope
    where: tree.Condition
    shown: Shown
    as_worked: bool = False

    @cached_property
    def beyond_all(self) -> int:
        """A badness that only an endless figure reaches. It depends on what the rule multiplies the figure by."""
        per = self.shown.per
        return ceil(_largest(self.shown.figure) * (per.denominator if per.multiples else 1 / abs(per.constant))) + 1

    @property
    def sign(self) -> int:
        """The factor that turns the figure into its badness: 1 if higher is worse, and -1 if lower is."""
        return 1 if self.shown.at_most else -1

    @property
    def mildest(self) -> int:
        """A badness that every figure reaches, unless it is an endless rest or the like."""
        if self.shown.at_most and _never_negative(self.shown.figure):
            return 0
        return -self.beyond_all

    @property
    def own_limit(self) -> int | None:
        """The badness at which the figure's own rule sets its limit, if that is a fixed number other than zero."""
        limit = self.shown.limit
        if limit.multiples or not limit.constant:
            return None
        return floor(limit.constant * self.sign)

    @property
    def is_ratio(self) -> bool:
        """Whether the figure is divided by another measure, as an average is."""
        return bool(self.shown.per.multiples)

    def no_worse_than(self, badness: int | Fraction, *, strict: bool = False) -> Clause:
        """Return the clause that the figure never exceeds this badness or, if `strict`, never reaches it."""
        shown = replace(self.shown, limit=Linear.number(badness * self.sign), strict=strict)
        return Clause(self.scope, self.where, tree.comparison(shown), self.as_worked)

    def short_of(self, badness: int | Fraction) -> Clause:
        """Return the clause that a rota breaks by reaching this badness."""
        clause = self.no_worse_than(badness, strict=True)
        if not (self.is_ratio and badness > 0):
            return clause
        # Nothing divided by nothing is short of no limit, yet its figure is zero.
        return replace(clause, body=tree.any_of((clause.body, tree.not_negative(self.shown.figure * -self.sign))))

    def worst_in(self, rota: Rota) -> tuple[Figure, Fraction]:
        """Return the worst instance of the figure in a rota that has one, and its badness.

        The evaluator ranks averages by their slack, so this may take a few rounds (Dinkelbach's method).
        """
        evaluator, badness = Evaluator(rota), Fraction(self.mildest)
        while True:
            figure = evaluator.closest([self.no_worse_than(badness)])
            assert figure
            # A figure below zero with nothing to divide by reads as zero, but is beyond every lower limit.
            if (found := self._value(figure)) is None or (not figure.passes and found * self.sign <= badness):
                return figure, Fraction(-self.beyond_all if figure.passes else self.beyond_all)
            badness = found * self.sign
            if evaluator.meets([self.no_worse_than(badness)]):
                return figure, badness

    def _value(self, figure: Figure) -> Fraction | None:
        """Return a figure's exact value, or None if it has no end. `Figure.found` is None for any very large one."""
        values = dict(zip(figure.shown.measures, figure.values, strict=True))
        top, per = (
            sum((factor * values[measure] for measure, factor in each.multiples), each.constant)
            for each in (self.shown.figure, self.shown.per)
        )
        if per <= 0:
            return None if top > 0 else Fraction(0)
        return top / per if abs(top / per) < self.beyond_all else None


def _largest(sum_of: Linear) -> Fraction:
    """Return a bound on the size of a sum in which no measure is endless."""

    def largest(measure: tree.Measure) -> Fraction | int:
        if isinstance(measure, tree.Larger):
            return max(_largest(measure.first), _largest(measure.second))
        if isinstance(measure, tree.RoundedUp):
            return _largest(measure.dividend) / measure.divisor + 1
        return 2 * MAX_SPAN

    return sum((abs(factor) * largest(measure) for measure, factor in sum_of.multiples), abs(sum_of.constant))


def _never_negative(sum_of: Linear) -> bool:
    def surely(measure: tree.Measure) -> bool:
        if isinstance(measure, tree.Larger):
            return _never_negative(measure.first) or _never_negative(measure.second)
        return not isinstance(measure, tree.RoundedUp) or _never_negative(measure.dividend)

    return sum_of.constant >= 0 and all(factor > 0 and surely(measure) for measure, factor in sum_of.multiples)


def objective_for(
    measure: str, rules: RuleSet, among: Among, within: int | None, between: int | None, figure: int
) -> Objective:
    """Return the objective that the arguments of `worst` name, or raise InputError if they name none.

    >>> from rotaproof import load_rules
    >>> objective_for("duty", load_rules("new-deal"), Among(), within=WEEK, between=None, figure=1).name
    'duty within 168h'
    """
    names = {rule.name: rule for rule in rules.rules}
    named = {each.name: each for each in rules.figures if each.name not in (*PLAIN_OBJECTIVES, *names)}
    if measure not in (*PLAIN_OBJECTIVES, *names, *named):
        raise InputError(
            f"there is no measure, rule or figure called '{measure}'",
            detail=choices(measure, [*PLAIN_OBJECTIVES, *names, *named]),
        )
    if within is not None:
        if measure not in ("duty", "work", *named):
            raise InputError(Message(Setting.WITHIN, f" applies only to duty or work, not to '{measure}'"))
        _check_length(Setting.WITHIN, within)
    if between is not None:
        if measure != "stretch":
            raise InputError(Message(Setting.BETWEEN, f" applies only to stretch, not to '{measure}'"))
        _check_length(Setting.BETWEEN, between)
    if measure in PLAIN_OBJECTIVES:
        objectives = [_plain(measure, within or WEEK, between or 48 * HOUR)]
    elif measure in named:
        objectives = [_summed(named[measure], rules, within or WEEK)]
    else:
        objectives = _own(names[measure], among)
    if not 1 <= figure <= len(objectives):
        listed = " ".join(
            f"{number}: {objective.shown.wording.replace('{}', '…')}." for number, objective in enumerate(objectives, 1)
        )
        raise InputError(f"'{measure}' has no figure number {figure}", detail=listed)
    return objectives[figure - 1]


def _check_length(setting: Setting, minutes: int) -> None:
    if not 0 < minutes <= MAX_SPAN:
        raise InputError(Message(setting, f" must be from 1m to {MAX_YEARS} years, not {format_duration(minutes)}"))


def _plain(measure: str, within: int, between: int) -> Objective:
    """Return one of the `PLAIN_OBJECTIVES`, which belong to no rule."""

    def objective(name: str, scope: tree.Scope, of: tree.Measure, unit: Unit, wording: str) -> Objective:
        return Objective(
            name, scope, ALWAYS, Shown(Linear.of(of), Linear.number(1), Linear(), unit, True, False, wording)
        )

    if measure == "days":
        run = tree.Run(tree.all_items(Stream.SHIFT))
        return objective(
            "days in a row on which a shift starts",
            run,
            tree.RunDays(),
            Unit.NUMBER,
            "shifts start on {} days in a row",
        )
    if measure == "stretch":
        rest = format_duration(between)
        wording = f"a stretch of {{}} with no rest of {rest}"
        return objective(
            f"stretch between rests of {rest}", tree.Stretch(between, False), tree.Length(), Unit.DURATION, wording
        )
    length, amount = format_duration(within), tree.Amount(Stream(measure))
    return objective(
        f"{measure} within {length}", tree.Rolling(within), amount, Unit.DURATION, f"{{}} of {measure} in {length}"
    )


def _summed(figure: NamedFigure, rules: RuleSet, within: int) -> Objective:
    """Return the objective for a named figure that is a sum of hours, taken over a window of `within` minutes."""
    from rotaproof.language.sums_of_hours import sums_of_hours

    sums = sums_of_hours(rules.figures)
    if figure.name not in sums:
        raise InputError(
            f"the worst case of '{figure.name}' cannot be found, because that figure is not a plain sum of hours",
            detail=f"Figures that can be used: {', '.join(sums) or 'none'}.",
        )
    measures = {type(measure) for measure, _ in sums[figure.name].multiples}
    scope: tree.Scope = tree.Rolling(within)
    length = format_duration(within)
    if measures != {tree.Amount}:  # times of the day are measured over calendar days only
        if within % DAY:
            raise InputError(Message(f"for '{figure.name}', ", Setting.WITHIN, f" must be whole days, not {length}"))
        scope, length = tree.Window(within // DAY), counted(within // DAY, "calendar day")
    what = in_a_sentence(figure.title)
    wording = f"{{}} ({what}) in {length}"
    if tree.Total in measures:
        wording += ", with each total taken over the duty that starts then"
    shown = Shown(sums[figure.name], Linear.number(1), Linear(), Unit.DURATION, True, False, wording)
    return Objective(f"{what} within {length}", scope, ALWAYS, shown)


def _own(rule: Rule, among: Among) -> list[Objective]:
    """List the figures of a rule, leaving out those that the rotas searched cannot have."""
    objectives = [
        Objective(f"figure under {rule.name}", c.scope, c.where, compare.shown, c.as_worked)
        for c in rule.clauses
        for compare in analysis.comparisons(c.body)
        if compare.shown
    ]
    if not objectives:
        raise InputError(f"the rule '{rule.name}' sets no limit on a number, so it has no worst case")
    possible = {
        number: each
        for kind in each_kind(among)
        for number, each in enumerate(objectives)
        if simple_clauses([each.no_worse_than(each.mildest)], kind)
    }
    if len(possible) > 1:
        return [replace(each, name=f"figure {n} under {rule.name}") for n, each in enumerate(possible.values(), 1)]
    if possible:
        return list(possible.values())
    advice = Message("Try ", Setting.WITH_ON_CALL, " or ", Setting.WITH_LEAVE)
    if among.repeats:
        advice += Message(", or leave out ", Setting.REPEATS)
    raise InputError(
        f"the rule '{rule.name}' has nothing to measure in the kinds of rota searched", detail=advice + "."
    )
