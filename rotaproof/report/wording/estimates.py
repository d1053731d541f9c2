"""Sentences about a person's estimated hours, pay or band."""

from rotaproof.evaluation.sums import format_figure
from rotaproof.evaluation.thresholds import Threshold
from rotaproof.language.formulas import FigureUnit
from rotaproof.phrases import counted, in_a_sentence, in_quotes, joined
from rotaproof.report.wording import Answer
from rotaproof.report.wording.titles import set_name
from rotaproof.report.wording.verdicts import own_limits
from rotaproof.results.estimates import Estimate, FigureResult, OtherValue, PersonEstimate

_CAUTION = (
    "The estimate is worked out from the rota as it is written, so check it against your work schedule and payslip."
)
# Only the nearest change is known, so "at most 1" would claim too much: 0 may give something else again.
_MOVES = {">=": "rose to", ">": "rose just above", "<=": "fell to", "<": "fell just below", "==": "were"}


def answer(result: Estimate) -> Answer:
    """Give one person's main figures, or say how many people's there are."""
    if len(result.people) > 1:
        headline = f"Here is an estimate for {counted(len(result.people), 'rota')}, under {set_name(result.rules)}."
        return Answer(headline, (_CAUTION,))
    (person,) = result.people
    figures = joined(f"{in_a_sentence(each.figure.title)} is {each.text}" for each in _main_figures(person))
    return Answer(f"Estimate for {person.label}: {figures}.", (_CAUTION,))


def _main_figures(person: PersonEstimate) -> list[FigureResult]:
    """Pick the figures for a headline: any band, and the last that is known, which the others lead up to."""
    known = [each for each in person.answers if each.value is not None] or person.answers
    return [each for each in known if each.figure.unit is FigureUnit.TEXT or each is known[-1]]


def spread(result: FigureResult) -> str:
    """Give the values that a figure takes under all readings: '44h to 45h15', or '1B or 3'. Empty if they agree."""
    unit = result.figure.unit
    if result.range:
        return " to ".join(format_figure(end, unit) for end in result.range)
    others = dict.fromkeys(format_figure(other.value, unit) for other in result.alternatives)
    return joined([result.text, *others], "or") if others else ""


def alternative(result: FigureResult, other: OtherValue) -> str:
    """Give the value that a figure would have under one other reading."""
    return f"{format_figure(other.value, result.figure.unit)} if {other.condition}."


def remarks(person: PersonEstimate, result: Estimate) -> list[str]:
    """Return what belongs beside one person's figures: their own limits, what was assumed, and each figure's note."""
    own = own_limits((each for each in person.ruleset.changes if each not in result.rules.changes), "Worked out")
    notes = [each.figure.note for each in person.answers if each.figure.note]
    return [*own, *person.remarks, *notes]


def threshold(result: FigureResult, nearest: Threshold) -> str:
    """Say what would change a figure: 'Band would be 1A if “weekends worked” rose to 3. It is now 2.'"""
    would_be = format_figure(nearest.gives, result.figure.unit)
    needed = _MOVES[nearest.relation] + " " + format_figure(nearest.at, nearest.unit)
    now = format_figure(nearest.now, nearest.unit)
    return f"{result.figure.title} would be {would_be} if {in_quotes(nearest.of)} {needed}. It is now {now}."
