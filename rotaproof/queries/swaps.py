"""Who could take a duty, and which exchanges would work? No solver."""

from collections.abc import Iterable
from datetime import date
from operator import itemgetter

from rotaproof.checking.department import DepartmentRota
from rotaproof.checking.judging import average_minutes
from rotaproof.checking.swap_effects import Party
from rotaproof.errors import InputError
from rotaproof.garbage_collection import collector_paused
from rotaproof.language import Rules, load_rules
from rotaproof.phrases import quoted
from rotaproof.progress import Progress
from rotaproof.readers.entries.chosen import find_person
from rotaproof.results.changing import DayChange, Refusal, Swap, SwapOptions
from rotaproof.rota import Rota
from rotaproof.rota.days import are_alike, cell_text, day_in_period, day_of_cycle, minutes_of
from rotaproof.rota.times import DAY, format_day, to_datetime

FORTNIGHT = 14


@collector_paused()
def swaps(
    rotas: Iterable[Rota],
    rules: Rules,
    person: str,
    on: date,
    *,
    every_reading: bool = False,
    progress: Progress | None = None,
) -> SwapOptions:
    """Return the colleagues who could take a duty, and the exchanges that would work.

    A swap works if it gives neither person a new breach or a worse one, and keeps to their groups and days.
    """
    department = DepartmentRota.of(rotas, load_rules(rules), every_reading=every_reading)
    personal, people = department.personal, {rota.person: rota for rota in department.rotas}
    own = people.pop(find_person(person, people))
    asker, day = Party(own, personal.readings(own)), day_in_period(own, on)
    if not (duty := asker.with_conventions(asker.duty_on(day))):
        raise _no_duty(asker, day)
    if not people:
        raise InputError(f"the rota has nobody but {quoted(own.person)}, so there is nobody to swap with")
    remarks = personal.remarks(asker.baseline.evaluator, personal.of(own))
    takers, exchanges, refusals = [], [], []
    for done, rota in enumerate(people.values()):
        if progress:
            progress(f"Tried {done:,} of {len(people):,} colleagues")
        if refusal := _incompatibility(own, rota):
            refusals.append(refusal)
            continue
        colleague = Party(rota, personal.readings(rota))
        personal.assumed(rota)
        taking = _swap(asker, day, colleague, None, every_reading)
        if isinstance(taking, Swap):
            takers.append((_disruption(taking, 0, colleague), taking))
        else:
            refusals.append(taking)
        for other, apart in _days_near(own, day).items():
            theirs = colleague.with_conventions(colleague.duty_on(other))
            differs = theirs and not are_alike(theirs, duty)
            if differs and isinstance(exchange := _swap(asker, day, colleague, other, every_reading), Swap):
                exchanges.append((_disruption(exchange, apart, colleague), exchange))
    return SwapOptions(
        department.rules,
        own,
        on,
        duty,
        FORTNIGHT,
        tuple(swap for _, swap in sorted(takers, key=itemgetter(0))),
        tuple(swap for _, swap in sorted(exchanges, key=itemgetter(0))),
        tuple(refusals),
        every_reading,
        remarks,
        personal.warnings,
    )


def _no_duty(asker: Party, day: int) -> InputError:
    days = (own for own in asker.written.days if asker.duty_on(own))
    closest = min(sorted(days), key=lambda own: abs(own - day), default=None)
    return InputError(
        f"{quoted(asker.rota.person)} has no duty that starts on {format_day(day * DAY, year=True)}",
        detail="" if closest is None else f"The nearest starts on {format_day(closest * DAY, year=True)}.",
    )


def _incompatibility(own: Rota, other: Rota) -> Refusal | None:
    """Refuse a colleague who is in another group, or whose cycle does not keep in step with this person's."""
    if other.facts.group != own.facts.group:
        return Refusal(other.person, "group")
    if (own.repeats or other.repeats) and (own.start, own.end, own.repeats) != (other.start, other.end, other.repeats):
        return Refusal(other.person, "period")
    return None


def _days_near(rota: Rota, day: int) -> dict[int, int]:
    """Map each day of a fortnight either side to how far off it is. In a cycle, days run on across the join."""
    steps = sorted(range(-FORTNIGHT, FORTNIGHT + 1), key=abs, reverse=True)
    return dict(sorted({day_of_cycle(rota, day + step): abs(step) for step in steps}.items()))


def _swap(asker: Party, day: int, colleague: Party, other: int | None, every_reading: bool) -> Swap | Refusal:
    """Try giving the colleague the duty on `day`, in return for their own on the `other` day if there is one."""
    name, duty, returned = colleague.rota.person, asker.duty_on(day), colleague.duty_on(other)
    if refusal := colleague.obstacle(other, day, duty) or (other is not None and asker.obstacle(day, other, returned)):
        return refusal
    moves = {asker: (day, returned), colleague: (other, duty)}
    effects = {}
    # The colleague is the likelier to refuse. But in an exchange, the effect on the asker is often known already.
    in_order = (colleague, asker) if other is None else (asker, colleague)
    for party in in_order:
        if (effect := party.effect(*moves[party])) is None:
            return Refusal(name, "overlap")
        if effect.breaks or (every_reading and effect.doubts):
            return Refusal(name, "breach" if effect.breaks else "reading", effect=effect)
        effects[party] = effect
    changes = tuple(
        DayChange(party.rota.person, _date(changed), cell_text(entries))
        for party, move in moves.items()
        for changed, entries in sorted(party.days_after(*move).items())
    )
    return Swap(
        name,
        None if other is None else _date(other),
        colleague.with_conventions(returned),
        changes,
        (effects[asker], effects[colleague]),
        minutes_of(asker.with_conventions(duty)) - minutes_of(colleague.with_conventions(returned)),
        (asker.more_weekends(day, returned), colleague.more_weekends(other, duty)),
    )


def _date(day: int) -> date:
    return to_datetime(day * DAY).date()


def _disruption(swap: Swap, days_apart: int, colleague: Party) -> tuple[float, ...]:
    """Return a sort key that puts the least disruptive swap first. Ties go to the colleague who works least."""
    return (
        any(effect.doubts for effect in swap.effects),
        any(effect.misses for effect in swap.effects),
        max(0, *swap.weekends),
        abs(swap.minutes),
        days_apart,
        average_minutes(colleague.baseline.evaluator),
    )
