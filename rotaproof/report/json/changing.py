"""The JSON of `check --change` and of `swaps`."""

from rotaproof.language import RuleSet
from rotaproof.report.json.check import check_json
from rotaproof.report.json.parts import Json, breach_json, entry_json, number
from rotaproof.report.wording import changes, swaps
from rotaproof.results.changing import ChangeCheck, ChangedBreach, Swap, SwapOptions, TouchedPerson
from rotaproof.rota.times import DAY, to_datetime


def change_json(result: ChangeCheck) -> Json:
    """Describe a change and what it does, followed by the check of the changed rota."""
    people = [_touched_json(each, result.check.rules) for each in result.touched]
    change = {"allowed": result.allowed, "message": changes.answer(result).text, "people": people}
    return {"change": change, **check_json(result.check)}


def _touched_json(person: TouchedPerson, rules: RuleSet) -> Json:
    effect = person.effect
    return {
        "person": effect.person,
        "before": person.before.verdict,
        "after": person.after.verdict,
        "days": [
            {
                "date": str(to_datetime(day * DAY).date()),
                "before": list(map(entry_json, before)),
                "after": list(map(entry_json, after)),
            }
            for day, before, after in person.days
        ],
        "breaks": list(map(_breach_json, effect.breaks)),
        "misses": list(map(_breach_json, effect.misses)),
        "mends": list(map(_breach_json, effect.mends)),
        "averages": [
            {"rule": rule.name, "before": number(before.found), "after": number(after.found)}
            for rule, before, after in person.averages
        ],
        "cautions": [*changes.doubts(effect, person.after.ruleset or rules), *person.warnings],
    }


def _breach_json(each: ChangedBreach) -> Json:
    return {"rule": each.rule.name, **breach_json(each.breach), "other": each.other and breach_json(each.other)}


def swaps_json(result: SwapOptions) -> Json:
    """Describe who could take a duty, which exchanges work, and why the others cannot."""
    return {
        "status": result.status,
        "message": swaps.answer(result).text,
        "scope": swaps.scope(result),
        "spec": result.rules.name,
        "person": result.rota.person,
        "date": str(result.date),
        "entries": list(map(entry_json, result.duty)),
        "takers": [each.person for each in result.takers],
        "exchanges": [{"person": each.person, "date": str(each.date)} for each in result.exchanges],
        "swaps": [_swap_json(each, result.rules) for each in (*result.takers, *result.exchanges)],
        "cannot": [
            {"person": each.person, "reason": each.obstacle, "message": swaps.refusal(each, result)}
            for each in result.refusals
        ],
        "remarks": result.remarks,
        "unchecked": result.rules.unchecked,
    }


def _swap_json(swap: Swap, rules: RuleSet) -> Json:
    return {
        "person": swap.person,
        "date": swap.date and str(swap.date),
        "minutes": swap.minutes,
        "depends_on_reading": any(effect.doubts for effect in swap.effects),
        "cautions": swaps.cautions(swap, rules),
        "changes": [f"{person}: {date} {text}" for person, date, text in swap.changes],
    }
