"""Sentences about swaps: who could take a duty, what each swap costs, and why the others cannot."""

from rotaproof.language import RuleSet
from rotaproof.phrases import counted, in_quotes
from rotaproof.report.wording import Answer
from rotaproof.report.wording.changes import doubts, duty
from rotaproof.report.wording.titles import set_name
from rotaproof.results.changing import Effect, Refusal, Swap, SwapOptions
from rotaproof.rota.times import DAY, WEEKDAYS, format_day, format_duration, to_minute


def answer(result: SwapOptions) -> Answer:
    """Count the colleagues who could take the duty, and the exchanges that would work."""
    what = f"{result.rota.person}'s {duty(result.duty)} on {format_day(to_minute(result.date), year=True)}"
    takers = counted(len(result.takers), "colleague") if result.takers else "Nobody"
    exchanges = counted(len(result.exchanges), "exchange") if result.exchanges else "no exchange"
    conjunction = "and" if bool(result.takers) == bool(result.exchanges) else "but"
    return Answer(f"{takers} could take {what}, {conjunction} {exchanges} would work.")


def scope(result: SwapOptions) -> str:
    """Say which swaps were tried, and what makes one acceptable."""
    rules = set_name(result.rules)
    if result.every_reading:
        rules += ", under any reading"
    text = (
        f"A swap is listed if it gives neither person a new or worse breach of {rules}. "
        f"Exchanges of one day's duty for another's were tried up to {result.within} days either side."
    )
    if result.rota.repeats:
        text += " The rota repeats, so the swap would be made each time round."
    return text


def duty_in_return(swap: Swap) -> str:
    """Describe the duty that is given in an exchange: 'Tue 10 Feb 09:00-17:00'. Empty if none is."""
    return f"{format_day(to_minute(swap.date))} {duty(swap.returned)}" if swap.date else ""


def cost(swap: Swap) -> str:
    """Say who works more because of a swap: 'Doctor B works 4h30 more, and 1 more weekend.'"""
    asker, colleague = (effect.person for effect in swap.effects)
    gainer = colleague if swap.minutes > 0 else asker
    parts = [f"{gainer} works {format_duration(abs(swap.minutes))} more" if swap.minutes else "Hours stay the same"]
    for person, more in zip((asker, colleague), swap.weekends, strict=True):
        if more > 0:
            just_named = swap.minutes and person == gainer and len(parts) == 1
            opening = "and" if just_named else f"and {person} works"
            parts.append(f"{opening} {counted(more, 'more weekend')}")
    return ", ".join(parts) + "."


def cautions(swap: Swap, rules: RuleSet) -> list[str]:
    """Return what to know before making a swap: the readings under which it fails, and the advice that it misses."""
    sentences = [sentence for effect in swap.effects for sentence in doubts(effect, rules)]
    for effect in swap.effects:
        for title in dict.fromkeys(missed.rule.title for missed in effect.misses):
            sentences.append(f"{effect.person}'s rota would not follow the advice {in_quotes(title)}.")
    return sentences


def refusal(refused: Refusal, result: SwapOptions) -> str:
    """Say in a few words why a colleague cannot take the duty as it stands."""
    day = to_minute(result.date) // DAY
    if refused.effect:
        return _breach_caused(refused.person, refused.effect)
    match refused.obstacle:
        case "leave":
            return "on leave the next day" if refused.entries[0].start // DAY > day else "on leave"
        case "group":
            return "in another group"
        case "period":
            return "on a rota for other dates"
        case "days":
            return f"not available on {WEEKDAYS[day % 7]}s"
        case "duty":
            return f"already working {duty(refused.entries)}"
    if refused.entries:
        return f"on duty that overlaps it, {duty(refused.entries)}"
    return "would never be off duty"


def _breach_caused(colleague: str, effect: Effect) -> str:
    for_whom = f" for {effect.person}" if effect.person != colleague else ""
    if not effect.breaks:
        return f"would cause a breach{for_whom} if {effect.doubts[0].condition}"
    worst = effect.breaks[0]
    text = f"would {'worsen a breach of' if worst.other else 'break'} {in_quotes(worst.rule.title)}{for_whom}"
    if worst.breach.figure:
        text += f" ({worst.breach.figure.text})"
    if others := len({breach.rule.name for breach in effect.breaks}) - 1:
        text += f", and {counted(others, 'other rule')}"
    return text
