"""Sentences about how two sets of rules compare, and about which rotas an answer covers."""

from collections.abc import Iterable

from rotaproof.phrases import capitalised, counted, joined
from rotaproof.report.wording import Answer
from rotaproof.report.wording.titles import Side, introductions, rule_titles, sides
from rotaproof.results.claims import Claim
from rotaproof.results.comparing import Comparison, Direction, Finding
from rotaproof.results.impact import Impact
from rotaproof.results.planning import Generation
from rotaproof.results.scope import Among, ClaimScope


def scope(covered: ClaimScope) -> str:
    """Say which rotas a proof, or a search that found nothing, covers."""
    if is_bounded(covered):
        return f"The search covered {covered.text}."
    return f"Each proof here covers {covered.text}."


def is_bounded(covered: ClaimScope) -> bool:
    """Return whether a claim with this scope covers fewer rotas than were asked about."""
    return covered.days is not None or covered.shifts_a_day is not None or covered.only is not None


def searched(among: Among) -> str:
    """Say what kind of rota was looked at, for an answer that is an example and so has no bounds to state."""
    extras = [name for name, asked in (("leave", among.leave), ("on-call", among.on_call)) if asked]
    text = "repeating rotas" if among.repeats else "rotas"
    text += f" of shifts, with {joined(extras)}" if extras else " of shifts alone, with no leave or on-call"
    if among.shifts:
        text += f", using only {joined(shift.times for shift in among.shifts)}"
    if among.on_call_beside_shifts:
        text += ", with on-call at any times"
    return f"The search looked at {text}."


def qualified(statement: str, claims: Iterable[Claim]) -> Answer:
    """Turn a statement into an answer that claims no more than the narrowest of the claims behind it."""
    scopes = list(dict.fromkeys(claim.scope for claim in claims if claim.status == "bounded"))
    if not scopes:
        return Answer(f"{statement}.")
    first = scopes[0]
    if first.doctors:
        return Answer(f"{statement}, among rolling rotas for {counted(first.doctors, 'doctor')} that give this cover.")
    if len(scopes) == 1 and not first.days:
        return Answer(f"{statement}, but only for {first.rotas}.", ("For other rotas it is undecided.",))
    covered = "; and ".join(each.text for each in scopes)
    return Answer(f"{statement}, but only as far as was searched.", (f"The search covered {covered}.",))


def answer(result: Comparison) -> Answer:
    """Say how two sets of rules compare, and what the names of the two sides stand for."""
    a, b = sides(result.a, result.b)
    return verdict(result, a, b).adding(*introductions(a, b))


def verdict(result: Comparison, a: Side, b: Side) -> Answer:
    """Say how two sets of rules compare, using these names for them."""
    forward, backward, staffing = result.a_implies_b, result.b_implies_a, result.staffing
    if staffing and not staffing.weeks and any(each.status == "undecided" for each in staffing.fewest or ()):
        found = Answer("Undecided: time ran out before any rota was found that gives this cover.")
    elif staffing and not staffing.weeks:
        found = Answer(
            f"There is nothing to compare: no rota was found that gives this cover under {a.name} or {b.name}."
        )
    elif staffing and staffing.weeks and forward.understaffed and backward.understaffed:
        doctors = counted(staffing.weeks, "doctor")
        found = Answer(
            f"There is nothing to compare: no rolling rota for {doctors} gives this cover under {a.name} or {b.name}."
        )
    else:
        found = relation(a, b, forward, backward)
        for side, direction in ((a, forward), (b, backward)):
            if direction.understaffed:
                found = found.adding(f"With that many doctors, no rota meets {side.name} at all.")
    return found


def relation(a: Side, b: Side, forward: Direction, backward: Direction) -> Answer:
    """Say which of two sets, or two readings, is the stricter."""
    if forward.no_duty and backward.no_duty:
        return Answer(f"There is nothing to compare: {a.name} and {b.name} allow no duty at all.")
    if forward.no_duty or backward.no_duty:
        empty = a if forward.no_duty else b
        return Answer(f"There is nothing to compare: {empty.verb('allows', 'allow')} no duty at all.")
    statuses = (forward.status, backward.status)
    if "undecided" in statuses:
        if "refuted" in statuses:
            return Answer(capitalised(f"{a.name} and {b.name} differ."), ("It is undecided whether one is stricter.",))
        return Answer(f"It is undecided whether {a.name} and {b.name} differ.", ("Time ran out.",))
    if not forward.holds and not backward.holds:
        return Answer(
            capitalised(f"{a.name} and {b.name} differ, and neither is stricter."),
            ("Each allows a rota that the other forbids.",),
        )
    if forward.holds and backward.holds:
        statement = f"{a.name} and {b.name} are equivalent"
    else:
        stricter, looser = (a, b) if forward.holds else (b, a)
        statement = f"{stricter.verb('is', 'are')} stricter than {looser.name}"
    return qualified(capitalised(statement), (forward.claim, backward.claim))


def direction(found: Direction, given: Side, asked: Side) -> str:
    """Say whether every rota that meets the `given` side also meets the other."""
    if found.no_duty:
        return f"In {given.name}, these rules allow no duty at all: {rule_titles(given.rules, found.no_duty)}."
    if found.scope.doctors:
        return _staffed_direction(found, counted(found.scope.doctors, "doctor"), given.name, asked.name)
    if found.status == "proved":
        return f"Proved: every rota that meets {given.name} also meets {asked.name}."
    if found.status == "bounded" and not found.scope.days:
        return f"Of {found.scope.rotas}, all that meet {given.name} also meet {asked.name}. The others are undecided."
    if found.status == "bounded":
        return f"As far as was searched, no rota meets {given.name} and breaks {asked.name}."
    if found.status == "refuted":
        return f"A rota can meet {given.name} and break {asked.name}."
    return f"Undecided: time ran out before it was known whether a rota can meet {given.name} and break {asked.name}."


def _staffed_direction(found: Direction, doctors: str, given: str, asked: str) -> str:
    if found.understaffed:
        return f"No rolling rota for {doctors} gives this cover and meets {given} at all."
    statement = f"rolling rota for {doctors} can give this cover, meet {given} and break {asked}."
    if found.status == "refuted":
        return f"A {statement}"
    if found.status == "undecided":
        return f"Undecided: time ran out before it was known whether a {statement}"
    return f"No {statement}"


def finding(found: Finding, given: Side, asked: Side) -> str:
    """Complete a sentence that begins with a rule's title, saying whether it follows from the `given` side."""
    if found.status == "proved" and found.needs:
        grounds = rule_titles(given.rules, found.needs)
        if grounds == rule_titles(asked.rules, [found.rule]):
            grounds = "the rule with the same title"
        return f"follows from {grounds} in {given.name}"
    if found.status == "proved":
        return "cannot be broken by any rota of the kind that was searched"
    if found.scope and found.scope.doctors:
        return f"cannot be broken by a rota that gives this cover and meets {given.name}"
    if found.status == "bounded" and found.scope and not found.scope.days:
        return f"cannot be broken by {found.scope.rotas}, and is undecided for the others"
    if found.status == "bounded" and found.scope:
        return f"was not broken by any rota that was searched ({found.scope.text})"
    return "can be broken" if found.status == "refuted" else "is undecided"


def doctors_needed(result: Comparison) -> str:
    """Say how many doctors each side needs for the cover. Empty if that was not asked."""
    if not result.staffing or not result.staffing.fewest:
        return ""
    a, b = map(doctors_needed_by, sides(result.a, result.b), result.staffing.fewest)
    return f"To give this cover, {a}, and {b}."


def doctors_needed_by(side: Side, found: Generation) -> str:
    """Say how many doctors one side needs, as far as that was settled."""
    doctors, needs = counted(found.weeks, "doctor"), side.verb("needs", "need")
    match found.status:
        case "optimal":
            return f"{needs} {doctors}"
        case "found":
            return f"{needs} at most {doctors} (time ran out before fewer were ruled out)"
        case "impossible":
            return f"{side.verb('allows', 'allow')} no rolling rota with up to {doctors}"
        case "undecided":
            return f"{needs} at least {doctors} (time ran out before a rota was found)"


def impact_summary(impact: Impact) -> str:
    """Count the rotas whose verdict, and whose figures, differ between the two sides."""
    verdicts = len(impact.only_a) + len(impact.only_b)
    text = f"Of your {counted(impact.people, 'rota')}, the verdict differs for {verdicts or 'none'}"
    if impact.figures is not None:
        text += f" and the figures differ for {len(impact.figures) or 'none'}"
    if impact.unread:
        text += f". {counted(len(impact.unread), 'file')} could not be read"
    return f"{text}."
