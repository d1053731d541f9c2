"""Describes the condition under which a clause applies. A worst case found under it says nothing of other rotas."""

from rotaproof.language import tree
from rotaproof.language.quantity import format_value
from rotaproof.language.tree import ENDLESS, Compare, Condition, Shown
from rotaproof.phrases import counted, joined
from rotaproof.rota.times import DAY, WEEK, format_duration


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
        phrases.append(f"in rotas {joined(of_the_rota)}")
    if others:
        phrase = "where the rule's condition holds"
        shown = [part.shown for part in others if isinstance(part, Compare) and part.shown]
        if len(shown) == len(others) and not any(each.limit.multiples for each in shown):
            phrase += f" ({joined(dict.fromkeys(_compared(each, shown) for each in shown))})"
        phrases.append(phrase)
    return ", ".join(phrases)


def _of_the_rota(part: Condition) -> str:
    """Describe a condition on the rota's length, in words to follow "rotas". Return nothing for any other."""
    if isinstance(part, tree.Any) and all(either := list(map(_of_the_rota, part.of))):
        return joined(either, "or")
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
        words = "exactly"
    elif one.at_most:
        words = "under" if one.strict else "at most"
    else:
        words = "over" if one.strict else "at least"
    return one.wording.replace("{}", f"{words} {format_value(one.limit.constant, one.unit)}")
