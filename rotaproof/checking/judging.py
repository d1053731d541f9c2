"""The one judge. Every command that says a rota complies, is repaired or is proved has its verdict from here."""

from rotaproof.checking.assumptions import RevisedRota
from rotaproof.checking.department import DepartmentRota
from rotaproof.checking.interpretations import Interpretations
from rotaproof.evaluation import Evaluator
from rotaproof.garbage_collection import collector_paused
from rotaproof.language import Rule, analysis
from rotaproof.progress import Progress
from rotaproof.results.checking import CheckResult, PersonResult, RuleResult, Verdict
from rotaproof.rota import Kind, Rota
from rotaproof.rota.times import WEEK


@collector_paused()
def judge(department: DepartmentRota, progress: Progress | None = None) -> CheckResult:
    """Return each person's verdict under their own rules, with what it turns on.

    >>> from rotaproof import Entry, load_rules
    >>> rota = Rota("Asha", 0, WEEK, (Entry(9 * 60, 17 * 60),))  # one shift, from 09:00 to 17:00
    >>> judge(DepartmentRota.of(rota, load_rules("new-deal"))).verdict
    'compliant'
    """
    people = []
    for done, rota in enumerate(department.rotas, 1):
        if progress and done % 100 == 0:
            progress(f"Checked {done:,} of {len(department.rotas):,} people")
        people.append(_judge_person(department, rota))
    inputs = (department.source,) if department.source else ()
    return CheckResult(department.rules, tuple(people), department.every_reading, department.personal.warnings, inputs)


def _judge_person(department: DepartmentRota, rota: Rota) -> PersonResult:
    readings = department.personal.readings(rota)
    rules = readings.rules
    revised = RevisedRota(rota, rules.zone)
    evaluator = revised.as_read
    results = tuple(judge_rule(evaluator, rule) for rule in rules.rules)
    broken = [each.rule for each in results if each.verdict == "breach"]
    alternatives = Interpretations(readings, revised).alternatives(revised.meets, broken)
    verdict: Verdict = "breach" if broken or (department.every_reading and alternatives) else "compliant"
    remarks = department.personal.remarks(evaluator, rules)
    file = department.source.name if department.source else ""
    return PersonResult(rota, verdict, average_minutes(evaluator), results, alternatives, rules, remarks, file)


def average_minutes(evaluator: Evaluator) -> float:
    """Return the average minutes of duty in a week, before any allowance for leave."""
    return evaluator.duty_minutes * WEEK / evaluator.period_minutes


def judge_rule(evaluator: Evaluator, rule: Rule) -> RuleResult:
    """Return one rule's verdict on one rota, under the reading in force."""
    if not evaluator.applies(rule.clauses):
        return RuleResult(rule, "not-applicable", None, ())
    figure = evaluator.closest(rule.clauses)
    if breaches := tuple(evaluator.breaches(rule.clauses)):
        return RuleResult(rule, "advice" if rule.advice else "breach", figure, breaches)
    if _lacks_on_call(evaluator.rota, rule):
        return RuleResult(rule, "not-applicable", None, ())
    return RuleResult(rule, "pass", figure, ())


def _lacks_on_call(rota: Rota, rule: Rule) -> bool:
    """Check whether a rule is only about on-call and the rota has none, so that no figure is worth showing."""
    about_on_call = all(map(analysis.measures_on_call_alone, rule.clauses))
    return about_on_call and all(entry.kind is not Kind.ON_CALL for entry in rota.entries)
