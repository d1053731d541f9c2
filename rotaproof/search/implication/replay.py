"""Checks a witness against the rules as they were written, and not as a search simplified them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rotaproof.checking.judging import judge_rule
from rotaproof.errors import InternalError
from rotaproof.evaluation import Evaluator
from rotaproof.language import Rule, analysis, tree
from rotaproof.language.tree import Clause
from rotaproof.results.checking import RuleResult
from rotaproof.results.comparing import Witness
from rotaproof.results.scope import Among
from rotaproof.rota import Kind, Rota
from rotaproof.search.premises import simple_clauses
from rotaproof.search.witnesses.grading import oddities

Part = tuple[Clause, ...]  # one requirement that a rule makes
_SIZE_OF_A_RUN = (tree.RunDays, tree.RunCount)


def parts_of(rule: Rule) -> list[Part]:
    """Split a rule into its separate requirements: one for each clause, or for those that vary by length of rota."""
    by_length = tuple(each for each in rule.clauses if tree.RotaLength() in analysis.measures(each.where))
    return list(dict.fromkeys(by_length if each in by_length else (each,) for each in rule.clauses))


def spared_by(part: Part, rule: Rule, meets: Sequence[Rule], breaks: Sequence[Rule]) -> list[Clause]:
    """List the other clauses that a witness might break and had better meet, those of other rules first."""
    given = {clause for each in meets for clause in each.clauses}
    clauses = (clause for each in sorted(breaks, key=lambda each: each is rule) for clause in each.clauses)
    return [clause for clause in dict.fromkeys(clauses) if clause not in given and clause not in part]


def replayed(rota: Rota, rule: Rule, part: Part, meets: Sequence[Rule], breaks: Sequence[Rule]) -> Witness:
    """Judge a rota under both sides and describe it as a witness, or raise InternalError if it is not one."""
    evaluator = Evaluator(rota)
    allowed, forbidden = (tuple(judge_rule(evaluator, each) for each in rules) for rules in (meets, breaks))
    failure = RuleResult(rule, "breach", evaluator.closest(part), tuple(evaluator.breaches(part)))
    if not failure.breaches or any(each.breaches for each in allowed):
        raise InternalError(f"a rota found to break {rule.name} did not replay as the solver said")
    breach, odd = failure.worst_breach, tuple(oddities(rota, part))
    counterpart = _counterpart(evaluator, rule, breach.clause, allowed)
    return Witness(rota, rule.name, breach, allowed, forbidden, counterpart, "contrived" if odd else "workable", odd)


def _counterpart(evaluator: Evaluator, rule: Rule, clause: Clause, allowed: Sequence[RuleResult]) -> RuleResult | None:
    """Find the rule on the other side that corresponds to the broken one, if there is one.

    That is a rule that limits the same figure of the same intervals. Failing that, it is a rule of the same name that
    has the same readings or measures the same thing.
    """
    rota = evaluator.rota
    among = Among(on_call=any(entry.kind is Kind.ON_CALL for entry in rota.duty), repeats=rota.repeats)
    subject = _subject(clause, among)
    namesakes = [each for each in allowed if _own_name(each.rule) == _own_name(rule)]
    if subject:
        for each in (*namesakes, *allowed):
            alike = [other for other in each.rule.clauses if _subject(other, among) == subject]
            if figure := evaluator.closest(alike):
                return replace(each, figure=figure)
    for each in namesakes:
        is_version = len(rule.readings) > 1 and _reading_names(each.rule) == _reading_names(rule)
        if is_version:
            return each
        if subject and any(_measures_alike(_subject(other, among), subject) for other in each.rule.clauses):
            return each
    return None


def _own_name(rule: Rule) -> str:
    return rule.name.rpartition("/")[2]


def _reading_names(rule: Rule) -> list[str]:
    return [each.name for each in rule.readings]


class _Subject(NamedTuple):
    """What a clause is about, leaving out its limits."""

    scope: tree.Scope
    measures: set[tree.Measure]
    comparisons: set[tuple[tree.Unit, bool, bool]]  # the unit of each, whether it is a maximum, and whether a ratio


def _measures_alike(one: _Subject | None, other: _Subject) -> bool:
    return one is not None and one.measures == other.measures and one.comparisons == other.comparisons


def _subject(clause: Clause, among: Among) -> _Subject | None:
    """Return what a clause is about, or None if none of these rotas can break it."""
    simple = simple_clauses([clause], among)
    if not simple:
        return None
    used = analysis.measures(simple[0].body)
    measures = {tree.RunDays() if isinstance(each, _SIZE_OF_A_RUN) else each for each in used} - {tree.Length()}
    shown = (each.shown for each in analysis.comparisons(clause.body) if each.shown)
    return _Subject(simple[0].scope, measures, {(each.unit, each.at_most, bool(each.per.multiples)) for each in shown})
