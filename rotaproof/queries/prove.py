"""Puts the question of `check` to Z3, both for the rota as written and for every rota that slips can make of it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from rotaproof.checking.assumptions import RevisedRota
from rotaproof.checking.department import DepartmentRota
from rotaproof.checking.interpretations import Interpretations
from rotaproof.checking.judging import judge
from rotaproof.errors import InputError, InternalError
from rotaproof.language import Rules, load_rules
from rotaproof.progress import Progress
from rotaproof.results.planning import Margin, Proof, SafeOverrun, SlipBreach, Slips
from rotaproof.results.scope import SmtQuery
from rotaproof.rota import Rota
from rotaproof.rota.times import format_duration
from rotaproof.search.planning.slip_search import MAX_SLIP
from rotaproof.search.planning.solver_verdicts import PersonVerdicts, RotaProver
from rotaproof.search.planning.standard import Standard
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline


def prove(
    rotas: Rota | Iterable[Rota],
    rules: Rules,
    *,
    overrun: int = 0,
    early: int = 0,
    most_slips: int | None = None,
    safe_overrun: bool = False,
    every_reading: bool = False,
    timeout: float = 60,
    progress: Progress | None = None,
    smtlib: bool = False,
) -> Proof:
    """Have Z3 decide whether each rota complies, even if shifts end `overrun` minutes late and start `early`.

    Any shifts may slip, or at most `most_slips` of each person's. With `safe_overrun`, it also finds the largest
    overrun that can cause no breach. Z3 gives every verdict. The evaluator then supplies the figures and the words, and
    must agree.
    """
    department = DepartmentRota.of(rotas, load_rules(rules), every_reading=every_reading)
    slips = Slips(overrun, early, most_slips)
    _check_slips(slips, safe_overrun)
    queries: list[SmtQuery] = []
    deadline = Deadline(timeout, progress)
    standard = Standard(every_reading, department.rules.zone)
    prover = RotaProver(slips, standard, queries if smtlib else None)

    # First, so that the time that it takes comes out of the solver's and does not follow the deadline.
    checked = judge(department, progress)
    own = [tuple(each.rule for each in person.rules) for person in checked.people]
    people = [
        PersonVerdicts(person.rota, rules, standard.rules_for(rules, person.rota))
        for person, rules in zip(checked.people, own, strict=True)
    ]
    run_jobs(deadline, [partial(prover.run, people=people, safe_overrun=safe_overrun)])
    results = tuple(map(prover.result, people, checked.people))
    margins = tuple(_margin(department, person, safe_overrun) for person in people)
    return Proof(replace(checked, people=results), slips, margins, tuple(queries))


def _check_slips(slips: Slips, safe_overrun: bool) -> None:
    for name, minutes in (("overrun", slips.overrun), ("early start", slips.early)):
        if not 0 <= minutes <= MAX_SLIP:
            limit, given = format_duration(MAX_SLIP), format_duration(minutes)
            raise InputError(f"the {name} must be from 0m to {limit}, not {given}")
    if slips.most is not None and slips.most < 1:
        raise InputError(f"the number of shifts that may run over or start early must be at least 1, not {slips.most}")
    if slips.most is not None and not (slips.any or safe_overrun):
        raise InputError(
            "a limit on how many shifts may run over or start early needs an overrun or an early start as well"
        )


def _margin(department: DepartmentRota, person: PersonVerdicts, asked_for_overrun: bool) -> Margin:
    breaches = [_judged(department, each) for each in person.by_slips.values() if each and not each.result.rule.advice]
    overrun = None
    if asked_for_overrun:
        overrun = person.safe_overrun or SafeOverrun("undecided", None)
    if overrun and overrun.beyond:
        overrun = replace(overrun, beyond=_judged(department, overrun.beyond))
    return Margin(person.rota.person, tuple(sorted(breaches, key=lambda breach: breach.size)), overrun)


def _judged(department: DepartmentRota, breach: SlipBreach) -> SlipBreach:
    """Have the judge confirm a slipped rota's breach, and say so if that takes another interpretation."""
    (slipped,) = judge(department.with_rotas([breach.rota])).people
    if slipped.verdict != "breach":
        raise InternalError(f"the slips that were found for {slipped.person} make no breach")
    name = breach.result.rule.name
    if any(each.rule.name == name and each.verdict == "breach" for each in slipped.rules):
        return breach
    readings = department.personal.readings(breach.rota)
    rota = RevisedRota(breach.rota, readings.rules.zone)
    return replace(breach, condition=Interpretations(readings, rota).condition_for_breaking(name, rota.meets))
