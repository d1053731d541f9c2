"""Sentences about a ranking of readings, and about the tipping point of a limit."""

from fractions import Fraction

from rotaproof.language.quantity import format_value
from rotaproof.language.tree import Unit
from rotaproof.phrases import capitalised, in_quotes, joined
from rotaproof.report.wording import Answer
from rotaproof.report.wording.comparisons import qualified
from rotaproof.report.wording.titles import Side, changes_made, introductions, limit_title, set_name, sides
from rotaproof.results.comparing import Ranking, TippingPoint


def reading_titles(result: Ranking) -> dict[str, str]:
    """Map the name of each reading that was ranked to its title, in quotation marks."""
    titles = {reading.name: reading.title for reading in result.rules.choices[result.name].readings}
    return {name: in_quotes(titles[name] or name) for name in result.readings}


def numbered_readings(result: Ranking) -> dict[str, Side]:
    """Name the readings "reading 1", "reading 2" and so on, since the title of each is a whole clause."""
    return {name: Side(f"reading {number}", result.rules) for number, name in enumerate(result.readings, 1)}


def ranking_answer(result: Ranking) -> Answer:
    """Say which reading is the strictest, if any is, and what each numbered reading means."""
    meanings = [
        f"{capitalised(side.name)} is {reading_titles(result)[name]}."
        for name, side in numbered_readings(result).items()
    ]
    context = f"The other rules of {set_name(result.rules)} apply throughout."
    return _strictest_reading(result).adding(*meanings, context, changes_made(result.rules))


def _strictest_reading(result: Ranking) -> Answer:
    def statuses_from(reading: str) -> set[str]:
        return {result.implies[reading, other].status for other in result.readings if other != reading}

    numbered = numbered_readings(result)
    subject = f"{len(result.readings)} readings of {in_quotes(result.rules.choices[result.name].title)}"
    claims = [direction.claim for direction in result.implies.values()]
    if empty := dict.fromkeys(numbered[first].name for (first, _), each in result.implies.items() if each.no_duty):
        return Answer(f"The {subject} cannot be ranked.", (f"With {joined(empty, 'or')}, no duty is allowed at all.",))
    leaders = [reading for reading in result.readings if statuses_from(reading) <= {"proved", "bounded"}]
    if len(leaders) == len(result.readings):
        return qualified(f"The {subject} are equivalent", claims)
    if leaders:
        named = joined(numbered[reading].name for reading in leaders)
        verb = "is" if len(leaders) == 1 else "are"
        is_settled = all(claim.status != "undecided" for claim in claims)
        rank = "the strictest" if is_settled else "at least as strict as every other"
        return qualified(f"Of the {subject}, {named} {verb} {rank}", claims)
    if all("refuted" in statuses_from(reading) for reading in result.readings):
        return Answer(f"None of the {subject} is stricter than all the others.")
    return Answer(f"Undecided: time ran out before the strictest of the {subject} was found.")


def limit_value(result: TippingPoint, value: Fraction) -> str:
    """Write a value of the limit in full, as a percentage if the limit was written as one."""
    if any(limit.name == result.limit and limit.is_share for limit in result.a.limits):
        return f"{format_value(value * 100, Unit.NUMBER, places=4)}%"
    if result.unit is Unit.MONEY and (value * 100).denominator > 1:
        return f"£{format_value(value, Unit.NUMBER, places=6)}"
    return format_value(value, result.unit, places=6)


def tipping_answer(result: TippingPoint) -> Answer:
    """Give the value of the limit at which the first set of rules starts to guarantee the second."""
    a, b = sides(result.a, result.b)
    return _tipping_point(result, a.name, b.name).adding(*introductions(a, b))


def _tipping_point(result: TippingPoint, a: str, b: str) -> Answer:
    limit = limit_title(result.a, result.limit)
    ends = " to ".join(limit_value(result, end) for end in sorted(result.searched))
    claims = [result.holds.claim] if result.holds else []
    guarantee = f"every rota that meets {a} also meets {b}"
    none = f"There is no tipping point for {limit} from {ends}"
    if result.status == "always":
        return qualified(none, claims).adding(qualified(f"At every such value, {guarantee}", claims).headline)
    if result.status == "never":
        return Answer(f"{none}.", (f"At every such value, a rota can meet {a} and break {b}, or no duty is allowed.",))
    known = []
    if result.value is not None:
        known.append(qualified(f"With that limit at {limit_value(result, result.value)}, {guarantee}", claims).headline)
    if result.beyond is not None:
        known.append(f"At {limit_value(result, result.beyond)}, a rota can meet {a} and break {b}.")
    if result.status == "found" and result.value is not None:
        if result.step < 1:
            known.append("No value between those two was tried.")
        if not result.one_way:
            known.append("The answer may change at other values too.")
        article = "The" if result.one_way else "A"
        return qualified(f"{article} tipping point for {limit} is {limit_value(result, result.value)}", claims).adding(
            *known
        )
    if result.alike > 1:
        tried = f"{result.alike} values from {ends} were tried, but the others were not ruled out."
        return Answer(f"Undecided: no tipping point was found for {limit}.", (tried, *known))
    return Answer(f"Undecided: time ran out before a tipping point was found for {limit}.", tuple(known))
