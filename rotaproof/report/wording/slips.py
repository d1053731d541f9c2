"""Sentences about a proof for a real rota, and about shifts that finish late or start early."""

from rotaproof.phrases import capitalised, in_quotes, joined, listed
from rotaproof.report.wording import Answer, verdicts
from rotaproof.report.wording.titles import set_name
from rotaproof.results.planning import Proof, SafeOverrun, SlipBreach, Slips
from rotaproof.rota.times import format_duration


def allowed_slips(slips: Slips) -> str:
    """Describe the slips that a proof allows for: 'shifts finish up to 30m late'."""
    if slips.most is None:
        which, start, finish = "shifts", "start", "finish"
    elif slips.most == 1:
        which, start, finish = "any one shift", "starts", "finishes"
    else:
        which, start, finish = f"any {slips.most:,} shifts", "start", "finish"
    ways = []
    if slips.early:
        ways.append(f"{start} up to {format_duration(slips.early)} early")
    if slips.overrun:
        ways.append(f"{finish} up to {format_duration(slips.overrun)} late")
    return f"{which} {joined(ways)}"


def answer(proof: Proof) -> Answer:
    """Say whether the rotas are proved to comply, allowing for any slips."""
    result, slips = proof.check, allowed_slips(proof.slips)
    if proof.verdict == "compliant":
        even_if = f", even if {slips}" if proof.slips.any else ""
        return Answer(f"Proved: {verdicts.verdict_clause(result)}{even_if}.")
    if not proof.slips.any:
        return verdicts.answer(result)
    if proof.verdict == "undecided":
        return Answer(verdicts.answer(result).headline, (f"The question was what happens if {slips}.",))
    failing = [person for person in result.people if person.verdict == "breach"]
    if len(result.people) > 1:
        who = f"{len(failing):,} of {len(result.people):,} rotas"
    else:
        who = capitalised(verdicts.rota_of(failing[0]))
    readings = " under some reading" if result.every_reading else ""
    headline = f"{who} can break {set_name(result.rules)}{readings} if {slips}."
    found = Answer(headline, verdicts.answer(result).details)
    already = [
        person.label
        for person, margin in zip(result.people, proof.margins, strict=True)
        if len(verdicts.broken_rules(person)) > len(margin.breaches)
    ]
    if already and len(result.people) == 1:
        return Answer(f"{who} breaks {set_name(result.rules)} even if every shift keeps to its times.").adding(
            f"The report also shows what can happen if {slips}."
        )
    if already:
        return found.adding(f"Even if every shift keeps to its times, there is a breach for {listed(already)}.")
    return found


def scope(proof: Proof) -> str:
    """Say how the proof was reached, and what it took for granted."""
    if not (proof.slips.any or any(margin.safe_overrun for margin in proof.margins)):
        return "Each verdict was proved by the Z3 solver, from the formal text of the rules and the times on the rota."
    text = (
        "The Z3 solver considered every combination of changed times, to the minute. On-call periods keep their "
        "times, and a shift that runs into leave cuts the leave short."
    )
    if any(person.rota.repeats for person in proof.check.people):
        text += " In a rota that repeats, a shift is taken to change by the same amount each time round."
    return text


def slip_breach(breach: SlipBreach, *, under_its_title: bool = False) -> str:
    """Say how late shifts must finish, or how early they must start, to break one rule."""
    moved = [(change.before, change.after) for change in breach.changes if change.after]
    late = max((after.end - before.end for before, after in moved), default=0)
    early = max((before.start - after.start for before, after in moved), default=0)
    rule = "This rule" if under_its_title else in_quotes(breach.result.rule.title)
    sentence = f"{rule} can be broken when {allowed_slips(Slips(late, early))}{_condition(breach)}."
    if breach.smallest:
        return f"{sentence} Within the limits that you gave, smaller changes cannot break it."
    return f"{sentence} Time ran out before smaller amounts were ruled out."


def _condition(breach: SlipBreach) -> str:
    return f", if {breach.condition}" if breach.condition else ""


def safe_overrun(found: SafeOverrun) -> str:
    """Say how late shifts can finish without any breach."""
    minutes = format_duration(found.minutes or 0)
    rule = "a rule"
    if found.beyond:
        rule = in_quotes(found.beyond.result.rule.title) + _condition(found.beyond)
    if found.status == "exact" and not found.minutes:
        return f"No overrun is always safe: one minute can break {rule}."
    if found.status == "exact":
        return f"The largest overrun that is always safe is {minutes}: a minute more can break {rule}."
    if found.status == "none":
        return "No overrun is safe: there can be a breach without any."
    if found.status == "at-least":
        return f"Overruns of up to {minutes} are always safe; longer ones were not tried."
    known = f" Up to {minutes} is safe." if found.minutes else ""
    return f"Time ran out before the largest safe overrun was found.{known}"
