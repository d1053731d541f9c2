"""Sentences about a repair."""

from rotaproof.messages import Message
from rotaproof.phrases import counted, joined
from rotaproof.report.wording import Answer, verdicts
from rotaproof.report.wording.titles import rule_titles, set_name
from rotaproof.results.planning import Repair
from rotaproof.rota.times import format_day, format_duration


def answer(result: Repair) -> Answer:
    """Say how many changes make the rotas comply, or that none can."""
    who = "every rota" if result.swaps else verdicts.rota_of(result.before.people[0])
    goal = f"{who} comply with {set_name(result.before.rules)}"
    if result.before.every_reading:
        goal += " under every reading"
    if result.status == "impossible":
        return _no_repair(result, goal)
    if result.status == "undecided":
        return Answer(f"Undecided: time ran out before a way was found to make {goal}.")
    if not result.changes:
        return Answer(f"Nothing needs to change: {verdicts.verdict_clause(result.before)}.")
    number = len(result.changes)
    if result.swaps:
        headline = f"Handing over {counted(number, 'shift')} makes {goal}."
    else:
        headline = f"{counted(number, 'change makes', 'changes make')} {goal}."
    return Answer(headline, _how_good(result))


def _no_repair(result: Repair, goal: str) -> Answer:
    kind = "changes"
    if result.swaps:
        kind = "fair swaps" if result.fair else "swaps"
    headline = f"No {kind} of the kinds tried can make {goal}."
    if not result.clash:
        return Answer(headline)
    # A title quotes its limit, which may be a person's own, and a swap can move a breach from one person to another.
    each_persons_rules = [person.ruleset or result.before.rules for person in result.before.people]
    titles = dict.fromkeys(rule_titles(rules, [name]) for name in result.clash for rules in each_persons_rules)
    which = joined(titles)
    if len(titles) > 1:
        which = f"at least one of {which}"
    readings = " under some reading" if result.before.every_reading else ""
    details = [f"Whichever are made, {which} is broken{readings}."]
    if result.stuck_at is not None:
        details.append(f"The search could not get past the breach on {format_day(result.stuck_at, year=True)}.")
    return Answer(headline, tuple(details))


def _how_good(result: Repair) -> tuple[str, ...]:
    if result.fair:
        most = max(abs(person.net) for person in result.hours)
        fairness = "Everybody's hours stay the same."
        if most:
            fairness = f"Nobody's hours move by more than {format_duration(most)}."
        if result.status == "found":
            return fairness, "Fairness came first, so a smaller repair may exist."
        return (fairness,)
    tried = " of the kinds tried" if result.at_least > 1 else ""  # that it takes one change needs no search
    if result.status == "optimal":
        return (f"It is proved that no fewer changes{tried} will do.",)
    return (f"That is not proved to be the fewest: it takes at least {counted(result.at_least, 'change')}{tried}.",)


def person_remarks(result: Repair) -> list[tuple[str, str]]:
    """List each person's name with each remark about them, and with each doubt that is left once they comply."""
    found = []
    for person in (result.after or result.before).people:
        sentences = verdicts.remarks(person, result.before.rules)
        if result.after:
            sentences += verdicts.doubts(person)
        found += [(person.person, sentence) for sentence in sentences]
    return found


def remarks(result: Repair) -> list[str]:
    """Return the same remarks as sentences, which name the person if there are several."""
    if not result.swaps:
        return [sentence for _, sentence in person_remarks(result)]
    return [Message(f"{person}: ", sentence) for person, sentence in person_remarks(result)]


def scope(result: Repair) -> str:
    """Say which kinds of change were tried."""
    return f"Changes tried: {result.scope}."
