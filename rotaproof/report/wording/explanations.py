"""Tells a proof as an argument: the rules that it starts from, the step with its numbers, and what follows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor
from operator import ge, le
from typing import NamedTuple

from rotaproof.encoding.proofs.lemmas import Lemma
from rotaproof.encoding.proofs.totals import tiling_of
from rotaproof.language import RuleSet, analysis, stated_limits, tree
from rotaproof.language.in_words import (
    bound_in_words,
    breach_in_words,
    condition_in_words,
    definition_in_words,
    figure_wording,
    interval_name,
    length_in_words,
    measure_name,
    plural_of,
    requirement_in_words,
    subject_in_words,
    total_in_words,
)
from rotaproof.language.quantity import format_value
from rotaproof.language.simplify import simplified_sum
from rotaproof.language.tree import ALWAYS, Class, Clause, Compare, Condition, Linear, Shown, Stream, Unit
from rotaproof.phrases import counted, in_quotes, joined
from rotaproof.report.wording.extremes import measure_of
from rotaproof.report.wording.titles import Side, rule_titles, set_name
from rotaproof.results.claims import Claim, Evidence, Reasoning
from rotaproof.results.comparing import Finding
from rotaproof.results.extremes import Worst
from rotaproof.results.faults import LintFinding
from rotaproof.rota.times import DAY
from rotaproof.search.premises import rule_in_words
from rotaproof.search.proving.covers import capped_total, required_total, split_goal
from rotaproof.search.proving.links import implies, limit_on
from rotaproof.search.proving.sums import at_most

_REASONS = {lemma.reason for lemma in Lemma}
_OF_TIME_OFF = (tree.Rest, tree.FreePeriods, tree.FreeDays)


class _ArgumentNames(NamedTuple):
    """What an argument calls the things that it is about. A side's name is empty if there is only one set of rules."""

    rule: str = ""  # the one that is proved, in quotation marks; empty if what is proved is no rule
    says: str = ""  # that rule's title or, if it has none, its text
    given: str = ""
    asked: str = ""
    is_impossible: bool = False  # what is proved is that no rota has some figure at all

    @staticmethod
    def of(rules: RuleSet, name: str, given: str = "", asked: str = "") -> "_ArgumentNames":
        """Return the names for a proof of one of a set's rules."""
        rule = next(each for each in rules.rules if each.name == name)
        return _ArgumentNames(in_quotes(rule.title), rule_in_words(rule), given, asked)


def why_it_follows(finding: Finding, given: Side, asked: Side) -> list[str]:
    """Say why every rota that meets one side meets a rule of the other. Empty if it is not proved, or both have it."""
    if finding.shared:
        return []
    names, claim = _ArgumentNames.of(asked.rules, finding.rule, given.name, asked.name), finding.claim
    conclusion = f"{_every_rota(claim)} that meets {given.name} also meets {names.rule} in {asked.name}"
    return _argument(claim, names, conclusion)


def why_no_further(result: Worst) -> list[str]:
    """Say why no rota takes a figure beyond its bound, and how close one comes. Empty if no bound is proved."""
    if not result.claim:
        return []
    rotas = f"{_every_rota(result.claim, 'no')} that meets {set_name(result.rules)}"
    guard = f", {result.scope.guard}" if result.scope.guard else ""
    if result.bound is None:
        return _argument(result.claim, _ArgumentNames(is_impossible=True), f"{rotas} has this figure at all{guard}")
    bound = format_value(result.bound, result.unit)
    figure = result.figure.shown.wording.replace("{}", bound) if result.figure else f"{bound} ({measure_of(result)})"
    beyond = "goes beyond" if result.highest else "falls below"
    sentences = _argument(result.claim, _ArgumentNames(), f"{rotas} {beyond} this{guard}: {figure}")
    if sentences and result.status == "optimal":
        sentences.append(f"The rota that was found reaches exactly {bound}.")
    elif sentences and result.value is not None:
        sentences.append(f"The nearest rota that was found has {format_value(result.value, result.unit)}.")
    return sentences


def why_at_fault(finding: LintFinding, rules: RuleSet) -> list[str]:
    """Say why a rule adds nothing, or why some rules allow no duty. Empty if neither is proved."""
    if not finding.claim:
        return []
    if not finding.rule:
        return _argument(
            finding.claim, _ArgumentNames(), f"{_every_rota(finding.claim, 'no')} with any duty meets these rules"
        )
    rule = rule_titles(rules, [finding.rule])
    if finding.kind == "never-bites":
        conclusion = f"{_every_rota(finding.claim, 'no')} can break {rule}"
    else:
        others = rule_titles(rules, finding.because) or "the other rules"
        conclusion = f"{_every_rota(finding.claim)} that meets {others} also meets {rule}"
    return _argument(finding.claim, _ArgumentNames.of(rules, finding.rule), conclusion)


def _every_rota(claim: Claim, how_many: str = "every") -> str:
    """Name the rotas that a claim is proved of, as the subject of a sentence."""
    scope = claim.scope
    if scope.days or scope.doctors or scope.among.shifts:
        return f"{how_many} such rota"
    if len(scope.kinds) > 1:
        return f"{how_many} rota"
    return f"{how_many} {'repeating' if 'repeating' in scope.kinds else 'non-repeating'} rota"


def _argument(claim: Claim, names: _ArgumentNames, conclusion: str) -> list[str]:
    """Tell the proof for each kind of rota, leaving out what has been said already, and then draw the conclusion."""
    sentences: list[str] = []
    for proof in claim.proofs:
        further = list(_for_one_kind(proof, names))
        if sentences and (further := [each for each in dict.fromkeys(further) if each not in sentences]):
            sentences.append("For a rota that repeats, the argument also needs this:")
        sentences += further
    if not sentences:
        return []
    scope = claim.scope
    if (scope.among.shifts or scope.doctors) and not any(scope.text in each for each in sentences):
        sentences.insert(0, f"This is about {scope.text}.")
    return [*sentences, f"So {conclusion}."]


def _for_one_kind(proof: Evidence, names: _ArgumentNames) -> Iterator[str]:
    """Yield the argument for each clause in turn. A rule that several of them use is stated only once."""
    if not proof.reasoning and (proof.scope.days or proof.scope.doctors):
        yield f"The computer searched all {proof.scope.text}, and found no exception."
    stated: set[str] = set()
    told: list[list[str]] = []
    for reasoning in proof.reasoning:
        step = _ClauseArgument(reasoning, proof, names)
        rules = [each for each in dict.fromkeys(step.rules()) if each not in stated]
        links = list(step.links())
        if rules or links not in told:
            yield from (*rules, *(each for each in links if each not in stated))
        stated.update(rules, _REASONS.intersection(links))
        told.append(links)


def _written(clause: Clause) -> Clause:
    return clause.written or clause


@dataclass(frozen=True)
class _ClauseArgument:
    """The argument for one clause, in one kind of rota."""

    reasoning: Reasoning
    proof: Evidence
    names: _ArgumentNames

    @property
    def goal(self) -> Clause:
        return self.reasoning.goal

    @property
    def premises(self) -> list[Clause]:
        return [each.clause for each in self.reasoning.needs]

    @property
    def lemmas(self) -> list[Lemma]:
        """The lemmas that are worth a reader's time."""
        labels = [each.name for each in self.reasoning.lemmas if not each.routine]
        return [lemma for lemma in Lemma if lemma.label in labels]

    @property
    def has_on_call(self) -> bool:
        return self.proof.scope.among.on_call and Lemma.AS_WORKED not in self.lemmas

    def rules(self) -> Iterator[str]:
        """Yield what the rule that is proved requires, and then what the rules that it follows from do."""
        names = self.names
        if names.rule:
            yield self._rule_sentence(names.asked, names.rule, names.says, self.goal)
        for each in self.reasoning.needs:
            yield self._rule_sentence(names.given, in_quotes(each.title), each.says, each.clause)
        yield from self._same_without_on_call()
        if Lemma.AS_WORKED in self.lemmas:
            yield Lemma.AS_WORKED.reason

    def links(self) -> Iterator[str]:
        """Yield the sentences that lead from the one to the other."""
        lemmas = [lemma for lemma in self.lemmas if lemma is not Lemma.AS_WORKED]
        yield from self.reasoning.sums
        if self.reasoning.is_restated:
            if self.names.rule:
                yield "For the rotas covered, those come to the same thing."
        elif self.reasoning.searched:
            yield from (lemma.reason for lemma in lemmas)
            yield (
                f"The computer tried every way of placing {self.reasoning.searched} any {self._interval}, to the "
                f"minute, whatever comes before and after them. {self._none_breaks} "
                "That search is too long to follow by hand."
            )
        elif all(totals := [self._summed(part) for part in split_goal(self.goal)]) and totals:
            yield from (sentence for each in filter(None, totals) for sentence in self._sum_against_limit(*each))
        else:
            yield from self._never_applies() or self._tighter() or self._carried() or self._by_lemmas(lemmas)

    def _rule_sentence(self, side: str, title: str, says: str, clause: Clause) -> str:
        """Say what one clause of a rule requires, as exactly as it can be put into words."""
        written = _written(clause)
        words = requirement_in_words(written) or requirement_in_words(self._with_its_limit_worked_out(clause))
        if not words and says and in_quotes(says) != title:
            words = f"reads {in_quotes(says)}"
        words = words or subject_in_words(written) or "applies"
        if written.as_worked and self.proof.scope.among.on_call:
            words += ", taking each on-call period as a shift of its expected work"
        return f"In {side}, the rule {title} {words}." if side else f"The rule {title} {words}."

    def _with_its_limit_worked_out(self, clause: Clause) -> Clause:
        """Return a clause as it was written, but with a number for a limit that is the same in every window."""
        written = _written(clause)
        if isinstance(written.body, Compare) and (shown := written.body.shown):
            limit = stated_limits.value_in_any_window(self._simplified(shown.limit, clause.scope), clause.scope)
            if limit is not None:
                return replace(written, body=tree.comparison(replace(shown, limit=Linear.number(limit))))
        return written

    def _simplified(self, sum_of: Linear, scope: tree.Scope) -> Linear:
        repeats = self.proof.scope.kinds == ("repeating",)
        return simplified_sum(sum_of, scope, self.proof.scope.among.leave, self.has_on_call, repeats)

    def _same_without_on_call(self) -> Iterator[str]:
        """Yield a reminder if the rules speak of different things, which differ only where there is on-call."""
        if self.proof.scope.among.on_call:
            return
        bodies = (_written(each).body for each in (self.goal, *self.premises))
        amounts = {each for body in bodies for each in analysis.measures(body) if isinstance(each, tree.Amount)}
        names = sorted(
            measure_name(each) for each in amounts if each.stream in (Stream.DUTY, Stream.WORK, Stream.SHIFT)
        )
        if len(names) > 1:
            yield f"With no on-call, {joined(names)} are the same thing."
        scopes = {_written(each).scope for each in (self.goal, *self.premises)}
        for scope_of in (tree.Gap, lambda stream: tree.Each(tree.all_items(stream))):
            if {scope_of(Stream.SHIFT), scope_of(Stream.DUTY)} <= scopes:
                yield "With no on-call, a shift and a duty period are the same thing."
                return

    @property
    def _interval(self) -> str:
        return interval_name(_written(self.goal).scope)

    @property
    def _the_goal(self) -> str:
        return f"the rule in {self.names.asked}" if self.names.asked else self.names.rule or "the figure"

    @property
    def _limits(self) -> list[Shown]:
        """The goal's comparisons, as its rule wrote them."""
        return _shown_in(_written(self.goal).body)

    @property
    def _none_breaks(self) -> str:
        """The sentence that ends a search, with the breach that it looked for."""
        titles = joined(dict.fromkeys(in_quotes(each.title) for each in self.reasoning.needs))
        none = f"None that meets {self.names.given or titles}" if titles else "None"
        if self.goal.body == tree.NEVER or self.names.is_impossible:
            return f"{none} is possible."
        if breach := breach_in_words(self._with_its_limit_worked_out(self.goal)):
            return f"{none} gives this: {breach}."
        return f"{none} breaks {self.names.rule or 'the limit'}."

    # A sum that gives a limit on the goal's own window.

    def _summed(self, part: Clause) -> tuple[tree.Measure, int, int] | None:
        """Return the measure that a part of the goal limits, with the limit that the sums give and its own."""
        for clause in (each for each in self.reasoning.summed if each.scope == part.scope):
            for total_of, is_within in ((capped_total, le), (required_total, ge)):
                found, own = total_of(clause), total_of(part)
                if found and own and self._are_the_same(found[0], own[0]) and is_within(found[1], own[1]):
                    return own[0], found[1], own[1]
        return None

    def _are_the_same(self, one: tree.Measure, other: tree.Measure) -> bool:
        """Check that two measures are equal in these rotas. In a rota as it is worked, all duty is work."""
        is_work_and_duty = {one, other} == {tree.Amount(Stream.WORK), tree.Amount(Stream.DUTY)}
        return one == other or (is_work_and_duty and Lemma.AS_WORKED in self.lemmas)

    def _sum_against_limit(self, measure: tree.Measure, found: int, limit: int) -> Iterator[str]:
        one, other = total_in_words(found, measure), total_in_words(limit, measure)
        whose = self.names.asked or self.names.rule
        if whose and found == limit:
            yield f"{one} is exactly the limit for that time in {whose}."
        elif whose and found < limit:
            yield f"{one} is less than the {other} allowed in that time by {whose}."
        elif whose:
            yield f"{one} is more than the {other} required in that time by {whose}."
        elif average := next((each for each in self._limits if each.per.multiples), None):
            yield f"As an average, that is {bound_in_words(average)}."

    # A limit on the goal's own figure.

    def _tighter(self) -> list[str]:
        """Set the limit of a premise against the goal's, if it is about the same intervals and needs no lemma."""
        if [each.scope for each in self.premises] != [self.goal.scope]:
            return []
        (premise,) = self.premises
        compares = list(analysis.comparisons(premise.body))
        is_plain = implies(tree.conjuncts(self.goal.where), premise.where) and implies(
            tree.conjuncts(premise.body), self.goal.body
        )
        if not is_plain and set(self.lemmas) - {Lemma.AS_WORKED} and len(compares) + len(self._limits) > 2:
            return []
        if numbers := self._numbers(compares):
            return numbers
        if self.names.rule and (is_plain or not set(self.lemmas) - {Lemma.AS_WORKED}):
            return [f"That asks at least as much of every {self._interval} as {self._the_goal} does."]
        return []

    def _numbers(self, compares: Sequence[Compare], *, even_if_equal: bool = False) -> list[str]:
        """Set each of the goal's limits against the limit that these comparisons put on the same figure."""
        sentences: list[str] = []
        for shown in (each for each in self._limits if not each.limit.multiples):
            for found in self._limits_on(shown, compares, upper=shown.at_most):
                sentences += self._against(found, shown, even_if_equal=even_if_equal)
        return list(dict.fromkeys(sentences))

    def _limits_on(self, shown: Shown, compares: Sequence[Compare], *, upper: bool) -> Iterator[Fraction]:
        """Yield the limits that comparisons put on one of the goal's figures, rounded so as to claim no more."""
        figure, per = (self._simplified(each, self.goal.scope) for each in (shown.figure, shown.per))
        steps = 100 if shown.unit is Unit.NUMBER else 1
        rounded = ceil if upper else floor
        for compare in compares:
            if (limit := limit_on(figure, per, compare, at_most=upper)) is not None:
                yield Fraction(rounded(limit * steps), steps)

    def _against(self, found: Fraction, shown: Shown, *, even_if_equal: bool) -> Iterator[str]:
        """Yield "60h is less than 72h" or the like, if a limit that was found is within one of the goal's."""
        limit = shown.limit.constant
        if found != limit and (found < limit) != shown.at_most:
            return
        one, other = format_value(found, shown.unit), format_value(limit, shown.unit)
        stated = (each.limit for premise in self.premises for each in _shown_in(_written(premise).body))
        if Linear.number(found) not in stated:
            if not all(map(_has_no_way_round, self.premises)):  # the limit holds only if its alternative does not
                return
            even_if_equal = True
            words = figure_wording(shown, _written(self.goal).scope).replace(
                "{}", f"{'at most' if shown.at_most else 'at least'} {one}"
            )
            yield f"For the rotas covered, that works out as follows: {words}."
        if one != other:
            yield f"{one} is {'less' if found < limit else 'more'} than {other}."
        elif even_if_equal:
            yield f"So the limit of {other} is met."

    def _never_applies(self) -> list[str]:
        """Say that the premises rule out all that the goal is about, if they plainly do."""
        goal = _written(self.goal)
        for items in _kinds_counted(goal):
            if items.where != ALWAYS and implies(self._true_of_every(items), tree.negation(items.where)):
                none = f"So there can be no {_defined(items, items.noun, '')}"
                if isinstance(goal.scope, tree.Each | tree.Run) and goal.scope.items == items:
                    return [f"{none}, and the limit never comes into play."]
                is_all_it_counts = set(analysis.measures(goal.body)) == {tree.Count(items)}
                if is_all_it_counts and all(isinstance(each.scope, tree.Each) for each in self.premises):
                    return [f"{none}, and the count of them is always 0."]
        alike = [each for each in self.premises if each.scope == self.goal.scope]
        known = [compare for each in alike for compare in stated_limits.required_comparisons(each)]
        if not known or not implies(known, tree.negation(self.goal.where)):
            return []
        part = f"That part of {self._the_goal}"
        if isinstance(goal.where, Compare) and (shown := goal.where.shown) and not shown.at_most:
            for most in self._limits_on(shown, known, upper=True):
                found, start = format_value(most, shown.unit), format_value(shown.limit.constant, shown.unit)
                if most < shown.limit.constant:
                    return [f"{part} applies only from {start}, but no {self._interval} can go beyond {found}."]
        words = condition_in_words(goal.where) or "its condition holds"
        return [f"{part} applies only where {words}, which cannot happen."]

    # A limit on a longer stretch or a wider run, which holds the goal's interval.

    def _carried(self) -> list[str]:
        """Carry a limit over from an interval that must contain the goal's, if that is all there is to the proof."""
        scope, first = self.goal.scope, self.premises[0] if self.premises else None
        if not first or any(each.scope != first.scope for each in self.premises):
            return []
        if isinstance(scope, tree.Each | tree.Stretch) and isinstance(first.scope, tree.Stretch):
            compares = [each for premise in self.premises for each in stated_limits.required_comparisons(premise)]
            is_length = set(analysis.measures(self.goal.body)) == {tree.Length()}
            if Lemma.IN_STRETCH in self.lemmas and is_length and implies(compares, self.goal.body):
                inside = f"Every {self._interval} lies inside one {interval_name(first.scope)}, so it lasts no longer."
                return [inside, *self._numbers(compares, even_if_equal=True)]
        if isinstance(scope, tree.Run) and isinstance(first.scope, tree.Run):
            return self._from_a_wider_run(scope, first.scope)
        is_time_off = all(isinstance(each, _OF_TIME_OFF) for each in analysis.measures(self.goal.body))
        is_shorter = 0 < analysis.scope_length(first.scope) < analysis.scope_length(scope)
        is_minimum = not any(each.at_most for each in self._limits)
        is_met = self.premises == [replace(first, where=ALWAYS)] and implies(tree.conjuncts(first.body), self.goal.body)
        if is_time_off and is_shorter and is_minimum and is_met and Lemma.NESTING in self.lemmas:
            inside = f"Every {self._interval} contains a whole {interval_name(first.scope)}, with all its time off."
            return [inside, *self._numbers(list(analysis.comparisons(first.body)))]
        return []

    def _from_a_wider_run(self, own: tree.Run, wider: tree.Run) -> list[str]:
        sentences = []
        if own != wider:
            sentences = self._narrower_kinds()
            if not sentences or (own.touched, own.items.day_offset) != (wider.touched, wider.items.day_offset):
                return []
            sentences.append("So a run of the first kind is all or part of a run of the second.")
        sizes = tree.RunCount(wider.items), tree.RunDays()
        by_count, by_days = (
            min(
                (most for each in self.premises if (most := stated_limits.most_of(size, each)) is not None),
                default=None,
            )
            for size in sizes
        )
        own_count, own_days = tree.RunCount(own.items), tree.RunDays()
        known = []
        if by_days is not None:
            known.append(at_most(own_days, by_days))
        if by_count is not None and not own.touched:
            known += [at_most(own_count, by_count), at_most(own_days, by_count)]
        if known and implies(known, self.goal.body):
            if by_days is None and own_days in analysis.measures(self.goal.body):
                sentences.append("A shift starts on every day of a run, so a run has no more days than shifts.")
            return [*sentences, *self._numbers(known, even_if_equal=True)]
        if by_count is None or own == wider or own.touched:
            return []
        if implies(known, tree.negation(self.goal.where)):
            return [*sentences, f"So it cannot go beyond {by_count}, and is too short for that part to apply."]
        rests = [each for premise in self.premises for each in analysis.comparisons(premise.body)]
        is_full = implies(tree.conjuncts(self.goal.where), tree.negation(at_most(own_count, by_count - 1)))
        if is_full and set(analysis.measures(self.goal.body)) == {tree.RestAfter()} and implies(rests, self.goal.body):
            sentences.append(f"With {by_count} shifts it is the whole of that run, so the same rest comes after it.")
            return [*sentences, *self._numbers(rests, even_if_equal=True)]
        return []

    def _narrower_kinds(self) -> list[str]:
        """Name each kind of shift in a premise that plainly includes one in the goal."""
        sentences = []
        for narrow in _kinds_counted(_written(self.goal)):
            known = [*tree.conjuncts(narrow.where), *self._true_of_every(narrow)]
            for wide in (each for premise in self.premises for each in _kinds_counted(_written(premise))):
                if narrow.where != wide.where and self._is_within(narrow, wide) and implies(known, wide.where):
                    one = _defined(narrow, narrow.noun, self.names.asked)
                    sentences.append(f"Every {one} is one of the {_defined(wide, plural_of(wide), self.names.given)}.")
        return list(dict.fromkeys(sentences))

    def _is_within(self, narrow: Class, wide: Class) -> bool:
        on_call = (Stream.ON_CALL, Stream.JOINED_ON_CALL)
        return narrow.stream is wide.stream or not (self.has_on_call or wide.stream in on_call)

    def _true_of_every(self, items: Class) -> list[Condition]:
        """List what the premises require of every item of a kind."""
        return [
            compare
            for clause in self.premises
            if isinstance(clause.scope, tree.Each)
            and clause.scope.items.where == ALWAYS
            and self._is_within(items, clause.scope.items)
            for compare in stated_limits.required_comparisons(clause)
        ]

    # Any other proof that needs no individual shifts.

    def _by_lemmas(self, lemmas: Sequence[Lemma]) -> Iterator[str]:
        """Yield each lemma, in the terms of these rules where it can be, and then the numbers or the search."""
        tilings = list(self._tilings())
        for lemma in lemmas:
            if lemma in (Lemma.TILING, Lemma.AVERAGING) and tilings:
                yield from (_end_to_end(*each, repeats=lemma is Lemma.AVERAGING) for each in tilings)
            elif lemma is Lemma.NARROWER_KIND:
                yield from self._narrower_kinds() or [lemma.reason]
            elif lemma is Lemma.FREE_PERIODS and self._counts_free_days_as_periods:
                yield "Every free calendar day is also a free period of 24h."
            else:
                yield lemma.reason
        if Lemma.AVERAGING in lemmas:
            length = Linear.of(tree.Length())
            rates = [tree.not_negative(length * most - Linear.of(measure) * tile) for measure, most, tile in tilings]
            if numbers := self._numbers(rates, even_if_equal=True):
                yield from numbers
                return
        is_only_step = len(tilings) == len(self.premises) == 1
        if is_only_step and set(lemmas) <= {Lemma.TILING, Lemma.AVERAGING, Lemma.WEEKENDS} and self.names.rule:
            yield f"That is no more than is allowed by {self.names.asked or self.names.rule}."
            return
        where = "the whole rota" if isinstance(self.goal.scope, tree.Whole) else f"any {self._interval}"
        yield f"The computer tried all the hours and counts that this leaves possible for {where}. {self._none_breaks}"

    @property
    def _counts_free_days_as_periods(self) -> bool:
        given = {measure for each in self.premises for measure in analysis.measures(each.body)}
        return tree.FreeDays() in given and tree.FreePeriods(DAY) in analysis.measures(self.goal.body)

    def _tilings(self) -> Iterator[tuple[tree.Measure, int, int]]:
        """Yield each of the goal's measures that a window caps, with the cap and how much of a rota a window covers."""
        for clause in (*self.premises, *self.reasoning.summed):
            if isinstance(clause.scope, stated_limits.WINDOWS):
                for measure in dict.fromkeys(analysis.measures(self.goal.body)):
                    most = stated_limits.most_of(measure, replace(clause, where=ALWAYS))
                    tile, _ = tiling_of(measure, clause.scope)
                    if most is not None and tile:
                        yield measure, most, tile


def _end_to_end(measure: tree.Measure, most: int, tile: int, *, repeats: bool) -> str:
    if isinstance(measure, tree.Weekends):
        share = f"at most {most} of every {counted(tile, 'weekend')} can be worked"
    else:
        of = "of " if isinstance(measure, tree.Amount) else ""
        total = f"{total_in_words(most, measure)} {of}{measure_name(measure, plural=most != 1)}"
        share = f"it has at most {total} for every {length_in_words(tile)}"
    if repeats:
        return f"Such periods can be laid end to end round a repeating rota, so on average {share}."
    return (
        "Such periods can be laid end to end over the rota, and over any shift that runs past its end. "
        f"So {share}, counting a part period at either end as a whole one."
    )


def _has_no_way_round(clause: Clause) -> bool:
    """Check that each of a clause's comparisons must hold, and is not one side of an `or`."""
    return all(isinstance(part, Compare) for part in tree.conjuncts(clause.body))


def _shown_in(condition: Condition) -> list[Shown]:
    return [each.shown for each in analysis.comparisons(condition) if each.shown]


def _kinds_counted(clause: Clause) -> list[Class]:
    """List the kinds of shift that a clause is about, or that it counts."""
    measures = (each.measure if isinstance(each, tree.InPeriod) else each for each in analysis.measures(clause.body))
    kinds = [each.items for each in measures if isinstance(each, tree.Count)]
    if isinstance(clause.scope, tree.Each | tree.Run):
        kinds.insert(0, clause.scope.items)
    return list(dict.fromkeys(kinds))


def _defined(items: Class, noun: str, side: str) -> str:
    """Follow a noun for a kind of shift with the side that defines it, and its definition if that is easily said."""
    name = f"{noun} in {side}" if side and items.where != ALWAYS else noun
    definition = definition_in_words(items)
    return f"{name} ({definition})" if definition else name
