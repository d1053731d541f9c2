"""Puts the parts of a clause into words: its intervals, its limits, and the condition under which it applies."""

import re
from fractions import Fraction

from rotaproof.language import analysis, tree, vocabulary
from rotaproof.language.quantity import format_value
from rotaproof.language.tree import ENDLESS, Clause, Compare, Condition, Linear, Measure, Scope, Shown, Stream, Unit
from rotaproof.phrases import counted, joined
from rotaproof.rota.times import DAY, HOUR, WEEK, WEEKDAYS, format_clock, format_duration

_KINDS_OF_TIME = {Stream.SHIFT: "shift time", Stream.ON_CALL: "on-call time"}
_THINGS_COUNTED: dict[Measure, str] = {
    tree.Weekends(True): "worked weekend",
    tree.FreeDays(): "free day",
    tree.RunDays(): "day",
}
_OF_THE_CALENDAR = (tree.Rolling, tree.Window, tree.Block, tree.Span, tree.Whole)
_WORKED_WEEKENDS = Linear.of(tree.Weekends(True))
# By whether the limit is an upper one, and whether it is strict.
_RELATIONS = {(True, False): "at most", (True, True): "under", (False, False): "at least", (False, True): "over"}
_RELATIONS_OF_TIME = {
    (True, False): "no later than",
    (True, True): "before",
    (False, False): "no earlier than",
    (False, True): "after",
}
_MOST_DAYS = 56  # a longer time is given in weeks


def length_in_words(minutes: int) -> str:
    """Give the length of a window as people speak of it.

    >>> length_in_words(WEEK), length_in_words(4 * WEEK), length_in_words(26 * WEEK)
    ('168 hours', '28 days', '26 weeks')
    """
    if minutes % HOUR:
        return format_duration(minutes)
    if minutes <= WEEK or minutes % DAY:
        return counted(minutes // HOUR, "hour")
    return _days(minutes // DAY)


def _days(days: int) -> str:
    if days > _MOST_DAYS and not days % 7:
        return counted(days // 7, "week")
    return counted(days, "day")


def interval_name(scope: Scope, *, plural: bool = False) -> str:
    """Name a scope's intervals, with no article.

    >>> interval_name(tree.Window(7)), interval_name(tree.Block(14, True), plural=True)
    ('period of 7 calendar days', 'fixed blocks of 14 days from a Monday')
    """
    noun, rest = _noun_and_rest(scope)
    if plural:
        noun += "es" if noun.endswith("ch") else "s"
    return f"{noun} {rest}".rstrip()


def _noun_and_rest(scope: Scope) -> tuple[str, str]:
    match scope:
        case tree.Each(items):
            return items.noun, ""
        case tree.Gap(stream):
            return "gap", f"between {tree.all_items(stream).noun}s"
        case tree.Stretch(rest):
            without_leave = " with no leave in them" if scope.without_leave else ""
            return "stretch", f"of duty between rests of {format_duration(rest)}{without_leave}"
        case tree.Span(length):
            return "span", f"of {format_duration(length)} from the start of a duty"
        case tree.Run(items, touched):
            rest_of_name = f"of days with any {items.noun} in them" if touched else f"of {plural_of(items)}"
            if items.day_offset:
                rest_of_name += f" (with days that end at {format_clock(items.day_offset)})"
            return "run", rest_of_name
        case tree.Rolling(length):
            return "period", f"of {length_in_words(length)}"
        case tree.Window(1, None):
            return "calendar day", ""
        case tree.Window(days, None):
            return "period", f"of {counted(days, 'calendar day')}"
        case tree.Window(days, int(weekday)):
            return "period", f"of {_days(days)} from a {WEEKDAYS[weekday]}"
        case tree.Block(days, from_monday):
            return "fixed block", f"of {_days(days)} from {'a Monday' if from_monday else 'the start of the rota'}"
    return "whole rota", ""


def plural_of(items: tree.Class) -> str:
    """Name several shifts of a kind, such as "shifts of 12h or more"."""
    if items.noun == tree.all_items(Stream.EITHER).noun:
        return "shifts or on-call periods"
    noun, of, rest = items.noun.partition(" of ")
    return f"{noun}s{of}{rest}"


def measure_name(measure: Measure, *, plural: bool = True) -> str:
    """Name what a total adds up, such as "work" or "nights". The name is empty for any other measure."""
    match measure:
        case tree.Amount(stream):
            return _KINDS_OF_TIME.get(stream, stream.value)
        case tree.During(stream, times):
            return f"{measure_name(tree.Amount(stream))} from {times.label}"
        case tree.Count(items):
            return plural_of(items) if plural else items.noun
        case tree.FreePeriods(length):
            return f"free {'periods' if plural else 'period'} of {format_duration(length)}"
    noun = _THINGS_COUNTED.get(measure, "")
    return f"{noun}s" if noun and plural else noun


def total_in_words(value: int | Fraction, measure: Measure) -> str:
    """Give a total as a duration or as a bare number, whichever suits its measure."""
    return format_value(value, Unit.DURATION if isinstance(measure, tree.Amount | tree.During) else Unit.NUMBER)


def bound_in_words(shown: Shown) -> str:
    """Give a limit with its direction, such as "at most 72h". Return nothing if it is not easily said."""
    relations = _RELATIONS_OF_TIME if shown.unit is Unit.TIME else _RELATIONS
    limit = _limit_in_words(shown)
    return f"{relations[shown.at_most, shown.strict]} {limit}" if limit else ""


def _limit_in_words(shown: Shown) -> str:
    if not shown.limit.multiples:
        return format_value(shown.limit.constant, shown.unit)
    share, rounding = shown.limit, ""
    measure, _ = share.multiples[0]
    if isinstance(measure, tree.RoundedUp) and share == Linear.of(measure):
        share, rounding = measure.dividend * Fraction(1, measure.divisor), " (rounded up)"
    measure, factor = share.multiples[0]
    if share == Linear.of(tree.Weekends(False)) * factor and factor > 0 and shown.figure == _WORKED_WEEKENDS:
        return f"{factor.numerator} in {factor.denominator}{rounding}"
    return ""


def requirement_in_words(clause: Clause) -> str:
    """Say what a clause requires, in words to follow its rule's name. Empty if its limits are not easily said.

    >>> from rotaproof.language import parse_rules
    >>> (rule,) = parse_rules("rule week every window of 7d from midnight: duty <= 72h").rules
    >>> requirement_in_words(rule.clauses[0])
    'allows at most 72h of duty in any period of 7 calendar days'
    """
    if not (limits := _limits_in_words(clause.body, clause.scope)):
        return ""
    shown = [each.shown for each in analysis.comparisons(clause.body) if each.shown]
    wordings = [figure_wording(each, clause.scope) for each in shown]
    if all(" is {}" in each for each in wordings):
        opening = "requires that"
    elif all(each.startswith(("{}", "a ", "an ")) for each in wordings):
        opening = "allows" if all(each.at_most for each in shown) else "requires"
    else:
        opening = "sets this limit:"
    guard = _further_guard(clause, limits)
    return f"{opening} {limits}, {guard}" if guard else f"{opening} {limits}"


def breach_in_words(clause: Clause) -> str:
    """Describe a breach of a clause, such as "a shift of over 13h". Empty if its limits are not easily said."""
    breach = _limits_in_words(tree.negation(clause.body), clause.scope)
    guard = _further_guard(clause, breach)
    return f"{breach}, {guard}" if breach and guard else breach


def _further_guard(clause: Clause, said: str) -> str:
    """Describe when a clause applies, unless its own words do, as in "48h off after 4 or more nights"."""
    shown = clause.where.shown if isinstance(clause.where, Compare) else None
    if shown and not (shown.at_most or shown.strict) and f" {_limit_in_words(shown)} or more " in said:
        return ""
    return guard_in_words(clause.where)


def definition_in_words(items: tree.Class) -> str:
    """Say briefly what makes a shift one of a kind, such as "length over 10h". Empty if that is not easily said."""
    parts = []
    for part in tree.conjuncts(items.where):
        shown = part.shown if isinstance(part, Compare) else None
        if not shown or not bound_in_words(shown):
            return ""
        label = re.sub(r"^the (.*?) of the .* is \{\}$|^(.*) for the .*: \{\}$", r"\1\2 {}", shown.wording)
        parts.append(label.replace("{}", bound_in_words(shown)))
    return joined(parts)


def _limits_in_words(body: Condition, scope: Scope) -> str:
    compares = list(analysis.comparisons(body))
    shown = [each.shown for each in compares if each.shown and bound_in_words(each.shown)]
    if not shown or len(shown) < len(compares):
        return ""

    def in_words(condition: Condition) -> str:
        if isinstance(condition, Compare):
            assert condition.shown
            return figure_wording(condition.shown, scope).replace("{}", bound_in_words(condition.shown))
        parts = [in_words(part) for part in condition.of]
        if isinstance(condition, tree.All):
            return ", and ".join(parts) if condition is body else f"both {' and '.join(parts)}"
        return f"{'' if condition is body else 'either '}{' or '.join(parts)}"

    is_placed = isinstance(scope, _OF_THE_CALENDAR) or any(
        figure_wording(each, scope) != each.wording for each in shown
    )
    if not is_placed:
        return in_words(body)
    return f"{in_words(body)}{'' if len(shown) == 1 else ','} {_place(scope)}"


def _place(scope: Scope) -> str:
    return "over the whole rota" if isinstance(scope, tree.Whole) else f"in any {interval_name(scope)}"


def subject_in_words(clause: Clause) -> str:
    """Say what a clause of one comparison sets a limit on, for when the limit itself is not easily said."""
    shown = clause.body.shown if isinstance(clause.body, Compare) else None
    if not shown:
        return ""
    figure = re.sub(r"^\{\} (of )?|(:| is| of)? \{\}$", "", figure_wording(shown, clause.scope))
    if "{}" in figure or shown.figure == _WORKED_WEEKENDS:
        return ""
    words = f"sets a {'maximum' if shown.at_most else 'minimum'} for {figure} {_place(clause.scope)}"
    guard = guard_in_words(clause.where)
    return f"{words}, {guard}" if guard else words


def figure_wording(shown: Shown, scope: Scope) -> str:
    """Return words for a figure, with {} for its value. Where they can, they leave its interval to be named exactly."""
    label = shown.wording.removesuffix(f" in {vocabulary.subject(scope)}: {{}}")
    has_own_words = label == shown.wording
    if has_own_words and not isinstance(scope, _OF_THE_CALENDAR):
        return shown.wording
    if shown.figure == _WORKED_WEEKENDS and shown.limit.multiples:
        return "{} of the weekends to be worked"
    for measure, _ in shown.figure.multiples:
        name = measure_name(measure, plural=shown.limit.constant != 1)
        if name and shown.figure == Linear.of(measure):
            total = f"{{}} of {name}" if shown.unit is Unit.DURATION else f"{{}} {name}"
            if shown.per == Linear.number(1):
                return total
            if shown.per == Linear.of(tree.Length()) * Fraction(1, WEEK):
                return f"an average of {total} a week"
    if has_own_words and shown.unit is Unit.NUMBER and shown.wording.endswith(": {}"):
        return f"{{}} {shown.wording.removesuffix(': {}')}"
    return shown.wording if has_own_words else f"{label} is {{}}"


def guard_in_words(where: Condition) -> str:
    """Describe when a clause applies, or return nothing if it always does.

    >>> guard_in_words(tree.not_negative(tree.Linear.of(tree.RotaLength()) - tree.Linear.number(26 * WEEK)))
    'in rotas of 26 weeks or more'
    """
    parts = where.of if isinstance(where, tree.All) else (where,)
    of_the_rota = [words for part in parts if (words := _of_the_rota(part))]
    others = [part for part in parts if not _of_the_rota(part)]
    phrases = []
    if of_the_rota:
        phrases.append(f"in rotas {_joined_alike(of_the_rota, 'and')}")
    if others:
        phrase = "where the rule's condition holds"
        if words := condition_in_words(tree.all_of(others)):
            phrase += f" ({words})"
        phrases.append(phrase)
    return ", ".join(phrases)


def condition_in_words(condition: Condition) -> str:
    """Describe a condition that joins fixed limits with `and`. Return nothing for any other."""
    parts = tree.conjuncts(condition)
    shown = [part.shown for part in parts if isinstance(part, Compare) and part.shown]
    if len(shown) < len(parts) or any(each.limit.multiples for each in shown):
        return ""
    return joined(dict.fromkeys(_compared(each, shown) for each in shown))


def _of_the_rota(part: Condition) -> str:
    """Describe a condition on the rota's length, in words to follow "rotas". Return nothing for any other."""
    if isinstance(part, tree.Any) and all(either := list(map(_of_the_rota, part.of))):
        return _joined_alike(either, "or")
    if not isinstance(part, Compare) or [measure for measure, _ in part.slack.multiples] != [tree.RotaLength()]:
        return ""
    at_least, constant = part.slack.multiples[0][1] > 0, int(part.slack.constant)
    if abs(constant) >= ENDLESS - 1:
        return "that repeat" if at_least else "that do not repeat"
    is_strict = constant % DAY == DAY - 1  # the limit is a minute off a whole number of days
    if at_least:
        if is_strict:
            return f"of over {_length(-constant - 1)}"
        return f"of {_length(-constant)} or more"
    if is_strict:
        return f"of under {_length(constant + 1)}"
    return f"of up to {_length(constant)}"


def _joined_alike(phrases: list[str], word: str) -> str:
    """Join phrases that follow "rotas", so that "that repeat" and "of 4 weeks" give "that repeat or last 4 weeks"."""
    first, *later = phrases
    if first.startswith("that "):
        later = [re.sub("^of ", "last ", each) for each in later]
    return joined([first, *later], word)


def _length(minutes: int) -> str:
    if minutes % DAY:
        return format_duration(minutes)
    if minutes % WEEK:
        return counted(minutes // DAY, "day")
    return counted(minutes // WEEK, "week")


def _compared(one: Shown, every: list[Shown]) -> str:
    """Describe one comparison among `every` one in a condition, such as "exactly 4 long shifts in a row"."""
    ends = {each.at_most for each in every if (each.figure, each.per, each.limit) == (one.figure, one.per, one.limit)}
    if len(ends) > 1:
        return one.wording.replace("{}", f"exactly {format_value(one.limit.constant, one.unit)}")
    return one.wording.replace("{}", bound_in_words(one))
