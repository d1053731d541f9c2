"""The phrases of the rule language. In a pattern, a word in capitals is a gap to be filled."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from types import UnionType

from rotaproof.language import tree
from rotaproof.language.quantity import ONE, MistakeError, Quantity, measured
from rotaproof.language.tree import Class, Condition, Linear, Measure, Scope, Stream, Unit
from rotaproof.rota.times import DAY, WEEK, WEEKDAYS, format_clock, format_duration


@dataclass(frozen=True)
class FittedBlocks:
    """Blocks, unless the rota is from `least` to `most` long. A last block of `least` or more ends with the period."""

    block: tree.Block
    least: int
    most: int


@dataclass(frozen=True, eq=False)
class PhrasePattern:
    """A pattern, what it builds from the values in its gaps, and the scopes in which it has a meaning."""

    pattern: str
    build: Callable[..., Quantity | Condition | Scope | FittedBlocks | Class | tree.Times]
    scopes: type | UnionType = object

    @cached_property
    def words(self) -> list[str]:
        """The words of the pattern, including its gaps."""
        return self.pattern.split()


def _days(length: int) -> int:
    if length % DAY:
        raise MistakeError(f"{format_duration(length)} is not a whole number of days", "Write a length such as 7d.")
    return length // DAY


def _dated(items: Class, day_ends: int) -> Class:
    """Return the kind of shift in which a start at `day_ends`, or before it, belongs to the day before."""
    return Class(items.stream, items.where, day_ends % DAY + 1, items.noun)


def _gap(items: Class) -> Scope:
    if items not in (tree.all_items(Stream.DUTY), tree.all_items(Stream.SHIFT)):
        raise MistakeError(
            "gaps lie between shifts or between duty periods", "Write 'between shifts' or 'between duty'."
        )
    return tree.Gap(items.stream)


def _joined_by_day(items: Class) -> Class:
    if items != tree.all_items(Stream.ON_CALL):
        raise MistakeError("only on-call periods are joined by day", "Write 'on-call joined by day'.")
    return tree.all_items(Stream.JOINED_ON_CALL)


def _fitted(length: int, least: int, most: int) -> FittedBlocks:
    if not least <= length <= most:
        raise MistakeError("a block's own length must lie between the two that it is fitted to")
    return FittedBlocks(tree.Block(_days(length), False), least, most)


def _touched(items: Class) -> Scope:
    return tree.Run(Class(items.stream, items.where, 0, items.noun), touched=True)


CLASSES = (
    PhrasePattern("CLASS", lambda items: items),
    PhrasePattern("CLASS with days ending TIME", _dated),
    PhrasePattern("CLASS joined by day", _joined_by_day),
)

SCOPES = (
    PhrasePattern("CLASS", tree.Each),
    PhrasePattern("gap between CLASS", _gap),
    PhrasePattern("stretch between rests of DURATION", lambda rest: tree.Stretch(rest, False)),
    PhrasePattern("stretch between rests of DURATION without leave", lambda rest: tree.Stretch(rest, True)),
    PhrasePattern("span of DURATION", lambda length: tree.Span(length, False)),
    PhrasePattern("span of DURATION without leave", lambda length: tree.Span(length, True)),
    PhrasePattern("run of CLASS", tree.Run),
    PhrasePattern("run of CLASS by start day", tree.Run),
    PhrasePattern("run of CLASS by days touched", _touched),
    PhrasePattern("run of CLASS with days ending TIME", lambda items, time: tree.Run(_dated(items, time))),
    PhrasePattern("window of DURATION", tree.Rolling),
    PhrasePattern("window of DURATION from midnight", lambda length: tree.Window(_days(length))),
    PhrasePattern("window of DURATION from WEEKDAY", lambda length, weekday: tree.Window(_days(length), weekday)),
    PhrasePattern("block of DURATION", lambda length: tree.Block(_days(length), False)),
    PhrasePattern("block of DURATION from monday", lambda length: tree.Block(_days(length), True)),
    PhrasePattern("block of DURATION fitted from DURATION to DURATION", _fitted),
)


def _each_day(opens: int, closes: int) -> tree.Times:
    label = f"{format_clock(opens)} to {'24:00' if closes == DAY else format_clock(closes)}"
    return tree.Times((opens % DAY,), (closes - opens - 1) % DAY + 1, DAY, label)


def _each_week(first_day: int, opens: int, last_day: int, closes: int) -> tree.Times:
    start, end = first_day * DAY + opens, last_day * DAY + closes
    label = f"{WEEKDAYS[first_day]} {format_clock(opens)} to {WEEKDAYS[last_day]} {format_clock(closes)}"
    return tree.Times((start % WEEK,), (end - start - 1) % WEEK + 1, WEEK, label)


def _on_days(first_day: int, last_day: int, opens: int, closes: int) -> tree.Times:
    daily, days = _each_day(opens, closes), range(first_day, first_day + (last_day - first_day) % 7 + 1)
    label = f"{daily.label}, {WEEKDAYS[first_day]} to {WEEKDAYS[last_day]}"
    return tree.Times(tuple(sorted((day * DAY + opens) % WEEK for day in days)), daily.length, WEEK, label)


TIMES = (
    PhrasePattern("TIME to TIME", _each_day),
    PhrasePattern("WEEKDAY TIME to WEEKDAY TIME", _each_week),
    PhrasePattern("WEEKDAY to WEEKDAY TIME to TIME", _on_days),
)

_ITEM = tree.Each
_DATED = tree.Whole | tree.Window | tree.Block
_SUMMED = _DATED | tree.Rolling
_RESTED = _DATED | tree.Span
_FOLLOWED = tree.Each | tree.Run | tree.Stretch
_LENGTH = Linear.of(tree.Length())
IN_PERIOD = Linear.of(tree.InPeriod(tree.CalendarLength()))
_WITHOUT_LEAVE = _LENGTH - Linear.of(tree.Amount(Stream.LEAVE))
_AMOUNTS = {
    "duty": Stream.DUTY,
    "work": Stream.WORK,
    "leave": Stream.LEAVE,
    "shift time": Stream.SHIFT,
    "on-call time": Stream.ON_CALL,
}


def _duration(measure: Measure, label: str) -> Quantity:
    return measured(Linear.of(measure), Unit.DURATION, label)


def _number(measure: Measure, label: str) -> Quantity:
    return measured(Linear.of(measure), Unit.NUMBER, label)


def _plain(pattern: str, value: Linear | Measure, unit: Unit, scopes: type | UnionType = object) -> PhrasePattern:
    """Return the phrase for a measure that has no gaps to fill."""
    linear = value if isinstance(value, Linear) else Linear.of(value)
    return PhrasePattern(pattern, lambda: measured(linear, unit, pattern), scopes)


def _counted(measure: Callable[[Class], Measure], suffix: str = "") -> Callable[[Class], Quantity]:
    """Return a function that builds the count of any kind of shift, labelled with that kind's noun."""
    return lambda items: measured(
        Linear.of(measure(items)), Unit.NUMBER, f"count of {items.noun}s{suffix}", f"{items.noun}s{suffix}"
    )


def _within(times: tree.Times) -> Quantity:
    return _duration(tree.Within(times.opens[0], times.length, times.every), f"time within {times.label}")


def _during(words: str, stream: Stream) -> PhrasePattern:
    def build(times: tree.Times) -> Quantity:
        return _duration(tree.During(stream, times), f"{words} from {times.label}")

    return PhrasePattern(f"{words} during TIMES", build, _ITEM | _DATED)


def _occasions(times: tree.Times, items: Class | None = None, *, by_start: bool = False) -> Quantity:
    label = f"periods from {times.label}"
    if items and by_start:
        label += f" in which any {items.noun} starts"
    elif items:
        label += f" in which any {items.noun} falls"
    return _number(tree.Occasions(times, items, by_start), label)


def _total(items: Class, each: Quantity) -> Quantity:
    if each.per != ONE or each.unit not in (Unit.DURATION, Unit.NUMBER):
        raise MistakeError("a total can add up durations or numbers, but not averages, times of day or money")
    if any(isinstance(part, tree.RestAfter | tree.DaysToNext | tree.RotaLength) for part in each.value.walk()):
        raise MistakeError("a total cannot add up something that may have no end, such as the rest after a shift")
    scale = each.value.denominator
    total = Linear.of(tree.Total(items, each.value * scale)) * Fraction(1, scale)
    return measured(total, each.unit, f"total over {items.noun}s", f"in all, over every {items.noun}")


def _working_leave_days(cap: int, least: int = 0) -> Quantity:
    return _number(tree.WorkingLeaveDays(cap, min(least, DAY)), "leave days")


def _between(measure: Measure, low: int, high: int) -> Condition:
    value = Linear.of(measure)
    return tree.all_of((tree.not_negative(value - Linear.number(low)), tree.not_negative(Linear.number(high) - value)))


def _at_least(measure: Measure, low: int) -> Condition:
    return tree.not_negative(Linear.of(measure) - Linear.number(low))


MEASURES = (
    _plain("length", _LENGTH, Unit.DURATION),
    _plain("length without leave", _WITHOUT_LEAVE, Unit.DURATION),
    _plain("days", tree.RunDays(), Unit.NUMBER, tree.Run),
    _plain("days", _LENGTH * Fraction(1, DAY), Unit.NUMBER),
    _plain("calendar days", Linear.of(tree.CalendarLength()) * Fraction(1, DAY), Unit.NUMBER, _DATED),
    _plain("calendar days in rota", IN_PERIOD * Fraction(1, DAY), Unit.NUMBER, tree.Block),
    _plain("weeks with leave", Linear.of(tree.InLeaveWeeks(tree.Length())) * Fraction(1, WEEK), Unit.NUMBER, _DATED),
    _plain("work in weeks with leave", tree.InLeaveWeeks(tree.Amount(Stream.WORK)), Unit.DURATION, _DATED),
    _plain("weeks", _LENGTH * Fraction(1, WEEK), Unit.NUMBER),
    _plain("weeks without leave", _WITHOUT_LEAVE * Fraction(1, WEEK), Unit.NUMBER),
    *(_plain(words, tree.Amount(stream), Unit.DURATION) for words, stream in _AMOUNTS.items()),
    *(
        _plain(f"{words} next day", tree.NextDay(tree.Amount(stream)), Unit.DURATION, _ITEM)
        for words, stream in _AMOUNTS.items()
    ),
    *(_during(words, stream) for words, stream in _AMOUNTS.items() if stream is not Stream.LEAVE),
    PhrasePattern("number of TIMES", _occasions, _DATED),
    PhrasePattern("number of TIMES with CLASS", _occasions, _DATED),
    PhrasePattern("number of TIMES with a start of CLASS", partial(_occasions, by_start=True), _DATED),
    PhrasePattern("total over CLASS of SUM", _total, _DATED),
    PhrasePattern("count of CLASS", _counted(tree.RunCount), tree.Run),
    PhrasePattern("count of CLASS", _counted(tree.Count)),
    PhrasePattern(
        "count of CLASS next day", _counted(lambda items: tree.NextDay(tree.Count(items)), " next day"), _ITEM
    ),
    PhrasePattern(
        "length of CLASS next day",
        lambda items: _duration(tree.NextDay(tree.FullLength(items)), f"{items.noun}s that start next day"),
        _ITEM,
    ),
    _plain("longest rest", tree.Rest(1, False), Unit.DURATION, _RESTED),
    _plain("longest rest without leave", tree.Rest(1, True), Unit.DURATION, _RESTED),
    _plain("second longest rest", tree.Rest(2, False), Unit.DURATION, _RESTED),
    _plain("second longest rest without leave", tree.Rest(2, True), Unit.DURATION, _RESTED),
    PhrasePattern(
        "free periods of DURATION",
        lambda length: _number(tree.FreePeriods(length), f"free periods of {format_duration(length)}"),
        _RESTED,
    ),
    _plain("free days", tree.FreeDays(), Unit.NUMBER, _DATED),
    _plain("leave days", tree.LeaveDays(7), Unit.NUMBER, _SUMMED),
    PhrasePattern("leave days up to NUMBER a week", lambda cap: _number(tree.LeaveDays(cap), "leave days"), _SUMMED),
    PhrasePattern("working leave days up to NUMBER a week", _working_leave_days, _SUMMED),
    PhrasePattern(
        "working leave days of DURATION up to NUMBER a week",
        lambda least, cap: _working_leave_days(cap, least),
        _SUMMED,
    ),
    PhrasePattern(
        "work replacing NUMBER leave days a week",
        lambda cap: _duration(tree.MakeUpWork(cap), "later work in place of leave"),
        _SUMMED,
    ),
    PhrasePattern(
        "unreplaced leave days up to NUMBER a week",
        lambda cap: _number(tree.NotMadeUp(cap), "leave days not replaced"),
        _SUMMED,
    ),
    _plain("weekends", tree.Weekends(False), Unit.NUMBER, _DATED),
    _plain("weekends worked", tree.Weekends(True), Unit.NUMBER, _DATED),
    _plain("rest after", tree.RestAfter(), Unit.DURATION, _FOLLOWED),
    _plain("start time", tree.ClockTime(False), Unit.TIME, _ITEM),
    _plain("end time", tree.ClockTime(True), Unit.TIME, _ITEM),
    PhrasePattern("time within TIME to TIME", lambda *gaps: _within(_each_day(*gaps)), _ITEM),
    PhrasePattern("time within WEEKDAY TIME to WEEKDAY TIME", lambda *gaps: _within(_each_week(*gaps)), _ITEM),
    PhrasePattern(
        "days to next CLASS", lambda items: _number(tree.DaysToNext(items), f"days to the next {items.noun}"), _ITEM
    ),
    _plain("rota length", tree.RotaLength(), Unit.DURATION),
    PhrasePattern("starts on WEEKDAY", lambda weekday: _between(tree.Weekday(), weekday, weekday), _ITEM),
    PhrasePattern("next is CLASS", lambda items: _at_least(tree.NextIs(items), 1), _ITEM),
    PhrasePattern("rota repeats", lambda: _at_least(tree.RotaLength(), tree.ENDLESS)),
)


def run_size(run: tree.Run) -> Quantity:
    """Return the number of a run's own items, which is what a bare `count` means."""
    return _counted(tree.RunCount)(run.items)


def wording(label: str, scope: Scope) -> str:
    """Return the words for a figure whose rule gives none, with {} standing for its value."""
    if isinstance(scope, tree.Run) and label == run_size(scope).label:
        return f"{{}} {scope.items.noun}s in a row"
    if label == "rest after":
        return f"the rest after {subject(scope)} is {{}}"
    if label in ("length", "length without leave", "start time", "end time"):
        return f"the {label} of {subject(scope)} is {{}}"
    if isinstance(scope, tree.Each):
        return f"{label} for {subject(scope)}: {{}}"
    return f"{label} in {subject(scope)}: {{}}"


def subject(scope: Scope) -> str:
    """Name one of a scope's intervals in a few words, such as 'the run of nights'."""
    match scope:
        case tree.Each(items):
            return f"the {items.noun}"
        case tree.Gap(stream):
            return f"the time off between {tree.all_items(stream).noun}s"
        case tree.Stretch(rest):
            return f"the stretch between rests of {format_duration(rest)}"
        case tree.Span(length):
            return f"a span of {format_duration(length)}"
        case tree.Run(items):
            return f"the run of {items.noun}s"
        case tree.Rolling(length):
            return f"a window of {format_duration(length)}"
        case tree.Window(days) | tree.Block(days):
            return f"these {days} days"
    return "the whole rota"
