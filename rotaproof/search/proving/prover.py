"""Proves that a clause follows from the premises, for rotas of any length.

Each attempt returns a proof, a candidate for a witness, `NoModel.UNKNOWN` if it needs more effort, or None if this way
of proving does not work.
"""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from rotaproof.encoding.proofs.argument import Argument, weekdays_of
from rotaproof.encoding.proofs.fragments import Fragment
from rotaproof.encoding.proofs.lemmas import Fact, Lemma, formulas_of
from rotaproof.encoding.proofs.outline import Outline
from rotaproof.language import analysis, stated_limits, tree
from rotaproof.language.tree import Clause, Measure
from rotaproof.rota.times import WEEK, WEEKDAYS
from rotaproof.search.bisection import Bisection
from rotaproof.search.premises import GIVEN, Premises
from rotaproof.search.proving.covers import limits_from_other_windows
from rotaproof.search.proving.proofs import ClauseProof, Given, ProofCase
from rotaproof.search.proving.strategies import Strategy
from rotaproof.search.proving.sums import spacing_limits
from rotaproof.search.proving.views import View, views
from rotaproof.search.witnesses.candidates import Candidate
from rotaproof.solver.expressions import Formula, Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel, Solver
from rotaproof.solver.session import Session

_NARROWING_EFFORT = 1_500_000  # a proof must not be lost to the deadline for the sake of a shorter list of rules
_IN_OUTLINE = "an interval whose shifts are left unsaid"
ProofOutcome = ClauseProof | Candidate | NoModel | None


def in_view(view: View, prove: Callable[[int], ProofOutcome], effort: int) -> ProofOutcome:
    """Run an attempt at a proof, and record the lemma that it relies on if the view is of the rota as worked."""
    outcome = prove(effort)
    return _seen_in(view, outcome) if isinstance(outcome, ClauseProof) else outcome


def _seen_in(view: View, proof: ClauseProof) -> ClauseProof:
    if view.as_worked:
        return replace(proof, assumed=tuple(dict.fromkeys((Lemma.AS_WORKED, *proof.assumed))))
    return proof


def without_solver(goal: Clause, premises: Premises) -> ClauseProof | None:
    """Return the proof of a goal that one of the rules states word for word, or that follows from a simple sum."""
    for premise in premises.all:
        if premise.clause == goal and premise.rule != GIVEN:
            return ClauseProof((premise,))
    if not isinstance(goal.scope, stated_limits.WINDOWS):
        return None
    for view in views(goal, premises):
        if limits := limits_from_other_windows(view.goal, view.premises):
            # The formulas are only for anyone who saves the proof. They set the limits against the breach.
            outline = Outline(FormulaFactory(), view.goal, view.premises.kinds)
            argument = outline.argument([each.clause for each in limits])
            used: dict[Given, Sequence[Fact]] = {each: argument.premise(each.clause) for each in limits}
            case = ProofCase(_IN_OUTLINE, argument.factory, argument.facts, used)
            return _seen_in(view, ClauseProof.of([case.keeping({Lemma.NOTHING_OUTSIDE})]))
    return None


def in_outline(solver: Solver, goal: Clause, premises: Premises, effort: int, *, dense: bool = False) -> ProofOutcome:
    """Try to prove a goal from an outline: the totals of a breach's intervals, with no individual shifts.

    >>> from rotaproof import load_rules
    >>> from rotaproof.results.scope import Among
    >>> from rotaproof.solver.back_ends import run_jobs
    >>> from rotaproof.solver.deadline import Deadline
    >>> premises = Premises.of(load_rules("new-deal:max-shift=13h").binding, Among())
    >>> (goal,) = Premises.of(load_rules("new-deal:only=shift-length").binding, Among()).clauses
    >>> _ = run_jobs(Deadline(60, None), [lambda solver: print(in_outline(solver, goal, premises, 10**6).needs)])
    ('shift-length',)
    """
    outline = Outline(FormulaFactory(solver.deadline.tick), goal, premises.kinds, dense=dense)
    given, argument = _outline_argument(outline, premises)
    case = _refute(solver, _IN_OUTLINE, argument, given, effort)
    if isinstance(case, Model):
        if dense:
            return Candidate(outline.entries(case), case.value(outline.placing.start))
        return None
    return ClauseProof.of([case]) if isinstance(case, ProofCase) else case


def most_in_outline(
    solver: Solver, goal: Clause, measure: Measure, premises: Premises, effort: int
) -> tuple[int, int] | None:
    """Return the most that a measure of the goal's window can be in an outline, and when that window opens.

    The opening is in minutes after the rota's first Monday. Both are only guesses: at a limit that is worth proving,
    and at where to look for a rota that reaches it. The answer is None if the solver gives up or there is no breach.
    """
    factory = FormulaFactory(solver.deadline.tick)
    outline = Outline(factory, goal, premises.kinds, dense=True)
    value = outline.abstraction.value(measure, outline.breach)
    given, argument = _outline_argument(outline, premises)
    gap = Bisection(-1, analysis.scope_length(goal.scope) + 1, first=0)
    furthest = None
    with closing(Session(solver)) as session:
        session.add(formulas_of([*argument.facts, *(fact for each in given for fact in argument.premise(each.clause))]))
        for target in gap:
            answer = session.check([factory.at_most(target, value)], effort)
            if isinstance(answer, Model):
                gap.low = answer.value(value)
                opens = answer.value(outline.breach.start) - answer.value(outline.placing.start) // WEEK * WEEK
                furthest = gap.low, opens
            elif answer is NoModel.UNKNOWN:
                return None
            else:
                gap.high = target
    return furthest


def _outline_argument(outline: Outline, premises: Premises) -> tuple[list[Given], Argument]:
    """Return the premises with the limits that follow from them by arithmetic, and the outline's argument from all."""
    limits = list(spacing_limits(outline.goal, premises))
    given: list[Given] = [*premises.all, *limits]
    spaced = {each.clause: each.spacing for each in limits if each.spacing and each.clause not in premises.clauses}
    return given, outline.argument([each.clause for each in given], spaced)


def by_fragment(solver: Solver, goal: Clause, strategy: Strategy, effort: int, *, known: bool = False) -> ProofOutcome:
    """Try to prove a goal from a fragment: a few consecutive entries around the breach.

    There is a case for each day of the week, unless the first needs nothing that tells one day from another. If the
    strategy's premises are `known` to be those needed, no time is spent on finding out which are.
    """
    endless: list[ProofCase] = []
    if strategy.joins_the_breach and strategy.kinds.repeats:
        if not isinstance(case := _never_ending(solver, goal, strategy, effort), ProofCase):
            return case if isinstance(case, NoModel) else None
        endless.append(case)
    cases: list[ProofCase] = []
    for weekday in weekdays_of(goal.scope):
        fragment = Fragment(FormulaFactory(solver.deadline.tick), goal, strategy.kinds, strategy.shape, weekday)
        likely = strategy.premises if known else [premise for case in cases for premise in case.used]
        title = f"{strategy.title}, from a {WEEKDAYS[weekday]}"
        case = _refute(solver, title, fragment.argument(), strategy.premises, effort, likely, narrow=not known)
        if isinstance(case, Model):
            return Candidate(fragment.entries(case), case.value(fragment.placing.start))
        if not isinstance(case, ProofCase):
            return case
        if not any(map(analysis.uses_weekdays, (goal, *(premise.clause for premise in case.used)))):
            return ClauseProof.of([case, *endless], strategy)
        cases.append(case)
    return ClauseProof.of([*cases, *endless], strategy)


def _never_ending(solver: Solver, goal: Clause, strategy: Strategy, effort: int) -> ProofCase | Model | NoModel:
    """Rule out a stretch that never ends. No slot of a fragment can hold one, so this takes an outline."""
    outline = Outline(FormulaFactory(solver.deadline.tick), goal, strategy.kinds, dense=True)
    argument = outline.argument([each.clause for each in strategy.premises])
    argument = replace(argument, facts=[*argument.facts, Fact(None, outline.breach.endless)])
    return _refute(solver, "a stretch that never ends", argument, strategy.premises, effort)


def for_cycles(solver: Solver, goal: Clause, proof: ClauseProof, cycles: Premises, effort: int) -> ProofOutcome:
    """Extend to cycles a proof for rotas that do not repeat: as it is if it carries over, or else by its method."""
    as_worked = Lemma.AS_WORKED in proof.assumed
    view = next((each for each in views(goal, cycles.only(proof.needs)) if each.as_worked == as_worked), None)
    return view and in_view(view, partial(_prove_again, solver, view.goal, proof, view.premises), effort)


def _prove_again(solver: Solver, goal: Clause, proof: ClauseProof, kept: Premises, effort: int) -> ProofOutcome:
    if not proof.strategy:
        plain = in_outline(solver, goal, kept, effort)
        if isinstance(plain, ClauseProof):
            return plain
        return in_outline(solver, goal, kept, effort, dense=True)
    if not set(proof.premises) <= set(kept.all):
        return None
    if carries_over(goal, [each.clause for each in proof.premises]):
        return replace(proof, assumed=(*proof.assumed, Lemma.MID_ROTA))
    used = tuple(each for each in proof.strategy.premises if any(each in case.used for case in proof.cases))
    strategy = replace(proof.strategy, kinds=proof.strategy.kinds._replace(repeats=True), premises=used)
    return by_fragment(solver, goal, strategy, effort, known=True)


def carries_over(goal: Clause, premises: Sequence[Clause]) -> bool:
    """Check that a fragment cannot tell a cycle from a rota whose period starts long before and ends long after.

    A breach that never ends would tell them apart, and so would the rota's length. So might blocks of two lengths,
    since it can take longer than any period for them to fall into step.
    """
    parts = [part for clause in (goal, *premises) for part in clause.walk()]
    blocks = {part.days for part in parts if isinstance(part, tree.Block)}
    ends = isinstance(goal.scope, (tree.Each, tree.Gap, tree.Span, *stated_limits.WINDOWS))
    return ends and len(blocks) < 2 and tree.RotaLength() not in parts


def with_fewest_lemmas(solver: Solver, case: ProofCase, effort: int) -> ProofCase:
    """Return the same case without the lemmas that it does not need."""
    factory = case.factory
    switches = {lemma: factory.boolean("lemma") for lemma in case.lemmas}
    with closing(Session(solver)) as session:
        session.add(factory.implies(switches[lemma] if lemma else True, each) for lemma, each in case.all_facts)
        if session.check(switches.values(), effort) is not NoModel.UNSAT:
            return case
        core = _smallest_core(session, effort)
    return case.keeping({lemma for lemma, switch in switches.items() if any(switch is each for each in core)})


def _refute(
    solver: Solver,
    title: str,
    argument: Argument,
    premises: Sequence[Given],
    effort: int,
    likely: Sequence[Given] = (),
    *,
    narrow: bool = True,
) -> ProofCase | Model | NoModel:
    """Try to show that an argument has no solution. A premise is added only when a solution breaks it."""
    factory = argument.factory
    added: dict[Formula, tuple[Given, Sequence[Fact]]] = {}
    waiting = list(premises)
    with closing(Session(solver)) as session:

        def add(premise: Given) -> None:
            switch, facts = factory.boolean("premise"), argument.premise(premise.clause)
            added[switch] = premise, facts
            waiting.remove(premise)
            session.add(factory.implies(switch, formula) for formula in formulas_of(facts))

        def is_met(premise: Given, model: Model) -> bool:
            return all(map(model.holds, formulas_of(argument.premise(premise.clause))))

        session.add(formulas_of(argument.facts))
        for premise in dict.fromkeys(likely):
            add(premise)
        while isinstance(answer := session.check(added, effort), Model):
            broken = next((premise for premise in waiting if not is_met(premise, answer)), None)
            if broken is None:
                return answer
            add(broken)
        if answer is NoModel.UNKNOWN:
            return answer
        core = _smallest_core(session, effort) if narrow else session.core()
        return ProofCase(title, factory, argument.facts, dict(added[switch] for switch in core))


def _smallest_core(session: Session, effort: int) -> list[Formula]:
    """Shrink the last unsat core by leaving out each member in turn, newest first. Z3's are not minimal."""
    core = session.core()
    for switch in reversed(core.copy()):
        rest = [other for other in core if other is not switch]
        if len(rest) < len(core) and session.check(rest, min(effort // 4, _NARROWING_EFFORT)) is NoModel.UNSAT:
            core = session.core()
    return core
