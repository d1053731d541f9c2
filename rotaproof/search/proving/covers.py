"""The limit on a window that follows from limits on other windows, with the sum that a reader can check."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import ceil, inf
from typing import NamedTuple

from rotaproof.encoding.proofs.covering import (
    Cap,
    Layout,
    WindowCover,
    best_cover,
    can_be_covered,
    is_part_of,
    least_when_empty,
    side_by_side,
)
from rotaproof.encoding.proofs.lemmas import Lemma
from rotaproof.language import analysis, stated_limits, tree
from rotaproof.language.in_words import guard_in_words, interval_name, measure_name, total_in_words
from rotaproof.language.stated_limits import WINDOWS, RotaLengths
from rotaproof.language.tree import ALWAYS, Clause, Condition, Linear, Measure
from rotaproof.phrases import capitalised, counted, joined
from rotaproof.rota.times import DAY, format_duration
from rotaproof.search.premises import Premise, Premises
from rotaproof.search.proving.sums import Consequence, at_most, spacing_limits

_ADD_UP_SIDE_BY_SIDE = (tree.Amount, tree.Count, tree.FreeDays, tree.FreePeriods)


class _CapSource(NamedTuple):
    """A premise, or a consequence of some, that may limit the goal's measure by limiting this one."""

    given: Premise | Consequence
    measure: Measure


class _Case(NamedTuple):
    """The cover for rotas of some lengths, with the source of each cap in it."""

    lengths: RotaLengths
    cover: WindowCover
    sources: Mapping[Cap, _CapSource]


def capped_total(goal: Clause) -> tuple[Measure, int] | None:
    """Return a measure and the most that it may be, if the goal is just such a limit on each window."""
    if isinstance(goal.scope, WINDOWS) and isinstance(goal.body, tree.Compare):
        for measure, factor, most in stated_limits.caps(replace(goal, where=ALWAYS)):
            if can_be_covered(measure):
                return measure, most // factor
    return None


def required_total(goal: Clause) -> tuple[Measure, int] | None:
    """Return a measure and the least that it may be, if the goal is just such a minimum for each window."""
    if isinstance(goal.scope, WINDOWS) and isinstance(goal.body, tree.Compare):
        for measure, factor in goal.body.slack.multiples:
            if factor > 0 and isinstance(measure, _ADD_UP_SIDE_BY_SIDE):
                rest = stated_limits.value_in_any_window(goal.body.slack - Linear.of(measure) * factor, goal.scope)
                if rest is not None:
                    return measure, ceil(-rest / factor)
    return None


def split_goal(goal: Clause) -> list[Clause]:
    """Split a goal into one for each of the conditions that it joins with `and`."""
    return [replace(goal, body=part) for part in tree.conjuncts(goal.body)]


def limits_from_other_windows(goal: Clause, premises: Premises) -> list[Consequence]:
    """Return limits that follow from those on other windows and together are as strict as the goal, or else none."""
    limits = []
    for part in split_goal(goal):
        if not (limit := _covering_limit(part, premises) or _minimum(part, premises)):
            return []
        limits.append(limit)
    return limits


def _minimum(goal: Clause, premises: Premises) -> Consequence | None:
    """Return a minimum that is enough for the goal, from windows that fit side by side inside the goal's."""
    if not (required := required_total(goal)):
        return None
    measure, needed = required
    guarded = replace(goal, where=_guard(goal))
    for premise in premises.all:
        scope = premise.clause.scope
        if not isinstance(scope, WINDOWS) or scope == goal.scope or not _applies_whenever(premise.clause, guarded):
            continue
        least = stated_limits.least_of(measure, replace(premise.clause, where=ALWAYS)) or 0
        # A rule says nothing of the windows outside a rota's dates, but those have no duty in them.
        if not premises.among.repeats:
            least = min(least, least_when_empty(measure, scope))
        number = side_by_side(goal.scope, scope)
        if number * least >= needed > 0:
            each, total = total_in_words(least, measure), total_in_words(number * least, measure)
            if number == 1:
                working = f"contains a whole {interval_name(scope)}. So it has at least {total}"
            else:
                inner = f"{number:,} whole {interval_name(scope, plural=True)} that do not overlap"
                working = f"contains {inner}. So it has at least {_times(number, each)} = {total}"
            enough = tree.not_negative(Linear.of(measure) - Linear.number(number * least))
            sentence = f"Any {interval_name(goal.scope)} {working}."
            return Consequence(
                Clause(goal.scope, guarded.where, enough), (premise,), (sentence,), (Lemma.SIDE_BY_SIDE,)
            )
    return None


def _applies_whenever(clause: Clause, guarded: Clause) -> bool:
    """Check that a clause applies to every window of every rota that is of a length to which another applies."""
    lengths = (each.shortest for each in stated_limits.rota_length_ranges([clause.where, guarded.where]))
    return stated_limits.is_about_rota_length(clause.where) and all(
        analysis.can_apply(clause, length) for length in lengths if analysis.can_apply(guarded, length)
    )


def most_by_covering(goal: Clause, premises: Premises) -> int | None:
    """Return the lowest limit that covering puts on the goal's total, whatever the goal's own limit is."""
    if not (capped := capped_total(goal)):
        return None
    measure, _ = capped
    sources = _sources(measure, [*premises.all, *spacing_limits(goal, premises)], premises)
    cases = _cases(goal, measure, sources)
    return max((case.cover.most for case in cases), default=None)


def _covering_limit(goal: Clause, premises: Premises) -> Consequence | None:
    """Return a limit that follows by covering and is at least as strict as the goal, or None if there is none.

    It rests on few premises. If it would only repeat one of them, no covering is needed, and there is none.
    """
    if not (capped := capped_total(goal)):
        return None
    measure, allowed = capped

    def proved_from(sources: Sequence[_CapSource]) -> list[_Case]:
        cases = _cases(goal, measure, sources)
        return cases if all(case.cover.most <= allowed for case in cases) else []

    stated = _sources(measure, premises.all, premises)
    cases = proved_from(stated)
    if not cases:
        cases = proved_from([*stated, *_sources(measure, list(spacing_limits(goal, premises)), premises)])
    if not cases:
        return None
    for source in reversed(_used(cases)):
        cases = proved_from([each for each in _used(cases) if each != source]) or cases
    only, *others = _used(cases)
    if (
        not others
        and isinstance(only.given, Premise)
        and (only.given.clause.scope, only.measure) == (goal.scope, measure)
    ):
        return None
    return _consequence(goal, measure, cases)


def _sources(measure: Measure, given: Sequence[Premise | Consequence], premises: Premises) -> list[_CapSource]:
    """List the measures of each window, or of the whole rota, that the goal's measure is part of."""
    # A window can hold many turns of a cycle, so the cycle's own total is no limit on it.
    scopes = WINDOWS if premises.among.repeats else (*WINDOWS, tree.Whole)
    return [
        _CapSource(each, limited)
        for each in given
        if isinstance(each.clause.scope, scopes)
        for limited in dict.fromkeys(analysis.measures(each.clause.body))
        if is_part_of(measure, limited)
    ]


def _guard(goal: Clause) -> Condition:
    """Return the part of a goal's condition that is about the length of the rota."""
    return tree.all_of(filter(stated_limits.is_about_rota_length, tree.conjuncts(goal.where)))


def _cases(goal: Clause, measure: Measure, sources: Sequence[_CapSource]) -> list[_Case]:
    """Return a cover for each length of rota to which the goal applies, or nothing if any length has none."""
    cases: list[_Case] = []
    guarded = replace(goal, where=_guard(goal))
    for lengths in stated_limits.rota_length_ranges([guarded.where, *(each.given.clause.where for each in sources)]):
        if not analysis.can_apply(guarded, lengths.shortest):
            continue
        caps: dict[Cap, _CapSource] = {}
        for source in sources:
            most = stated_limits.most_in_rotas_of(source.measure, source.given.clause, lengths)
            if most is not None:
                caps.setdefault(Cap(source.given.clause.scope, most), source)
        if not (cover := best_cover(goal.scope, measure, list(caps))):
            return []
        case = _Case(lengths, cover, {cap: caps[cap] for _, cap in cover.pieces})
        if cases and cases[-1] == case._replace(lengths=RotaLengths(cases[-1].lengths.shortest, lengths.shortest - 1)):
            case = case._replace(lengths=RotaLengths(cases.pop().lengths.shortest, lengths.longest))
        cases.append(case)
    return cases


def _used(cases: Sequence[_Case]) -> list[_CapSource]:
    return list(dict.fromkeys(source for case in cases for source in case.sources.values()))


def _consequence(goal: Clause, measure: Measure, cases: Sequence[_Case]) -> Consequence:
    premises: list[Premise] = []
    working: list[str] = []
    lemmas: list[Lemma] = []
    for given, limited in _used(cases):
        if isinstance(given, Premise):
            premises.append(given)
        else:
            premises += given.premises
            working += given.working
            lemmas += given.lemmas
        if measure_name(limited) != measure_name(measure):
            working.append(f"A limit on {measure_name(limited)} is also a limit on {measure_name(measure)}.")
    for case in cases:
        # Spacing has said it all already if it was worked out for the goal's own window.
        if [cap.scope for cap in case.sources] == [goal.scope] and lemmas and len(cases) == 1:
            continue
        lemmas.append(Lemma.COVERING)
        sentences = " ".join(_working(goal.scope, measure, case.cover))
        if len(cases) > 1:
            sentences = f"{_in_rotas_of(case.lengths)}, {sentences}"
        working.append(capitalised(sentences))
    clause = Clause(goal.scope, _guard(goal), at_most(measure, max(case.cover.most for case in cases)))
    return Consequence(clause, tuple(dict.fromkeys(premises)), tuple(working), tuple(dict.fromkeys(lemmas)))


def _in_rotas_of(lengths: RotaLengths) -> str:
    length, ends = Linear.of(tree.RotaLength()), []
    if lengths.shortest > 1:
        ends.append(tree.not_negative(length - Linear.number(lengths.shortest)))
    if lengths.longest < inf:
        ends.append(tree.not_negative(Linear.number(int(lengths.longest)) - length))
    return guard_in_words(tree.all_of(ends))


def _working(scope: tree.Scope, measure: Measure, cover: WindowCover) -> Iterator[str]:
    """Yield the sentences that lay out a cover and add it up. The first has no opening capital."""
    window, most = f"any {interval_name(scope)}", total_in_words(cover.most, measure)
    if cover.layout is Layout.WHOLE_ROTA:
        yield f"the whole rota holds at most {most}, so no part of it holds more."
        return
    if [cap.scope for _, cap in cover.pieces] == [scope]:
        yield f"{window} holds at most {most}."
        return
    missed = DAY // 2 if cover.layout is Layout.NEAREST_DAYS else 0
    pieces = joined(_piece(number, cap, measure) for number, cap in cover.pieces)
    if cover.spare > missed:
        pieces += f", with at most {format_duration(cover.spare - missed)} left over"
    days = counted(cover.length // DAY, "calendar day")
    if cover.layout is Layout.DAYS_TOUCHED:
        yield f"{window} touches at most {days}, which can be covered by {pieces}."
    elif cover.layout is Layout.NEAREST_DAYS:
        yield f"{window} lies within {days}, apart from at most 12h. Those days can be covered by {pieces}."
    else:
        yield f"{window} can be covered by {pieces}."
    terms = [_times(number, total_in_words(cap.most, measure)) for number, cap in cover.pieces]
    terms += [format_duration(minutes) for minutes in (cover.spare - missed, missed) if minutes]
    if terms == [most]:
        yield f"So it holds at most {most}."
    else:
        yield f"So it holds at most {' + '.join(terms)} = {most}."


def _piece(number: int, cap: Cap, measure: Measure) -> str:
    most = total_in_words(cap.most, measure)
    if number == 1:
        return f"1 {interval_name(cap.scope)} (at most {most})"
    return f"{number:,} {interval_name(cap.scope, plural=True)} (at most {most} each)"


def _times(number: int, value: str) -> str:
    return value if number == 1 else f"{number:,} \N{MULTIPLICATION SIGN} {value}"
