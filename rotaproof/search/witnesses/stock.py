"""A stock of ordinary rolling rotas, each with one demanding feature. Most differences between rules show in one.

Trying them takes the evaluator alone, and a witness that is found here is believable already.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, product
from operator import itemgetter

from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.language import stated_limits
from rotaproof.language.tree import Clause
from rotaproof.rota import Rota, ShiftType
from rotaproof.rota.times import DAY, HOUR, SATURDAY
from rotaproof.search.premises import Premises
from rotaproof.search.witnesses import grading
from rotaproof.search.witnesses.grading import HALF_HOUR
from rotaproof.search.witnesses.menus import LONG_SHIFT, standard_menu
from rotaproof.search.witnesses.natural import LONGEST, SHORTEST, type_of
from rotaproof.search.witnesses.spaces import MONDAY, PERSON

Days = Sequence[ShiftType | None]  # the shift that starts on each day, from a Monday

_CYCLE_DAYS = 28
_NORMAL, _LONG_DAY, _NIGHT = standard_menu(LONG_SHIFT)
_LONG_EVENING = ShiftType("", 13 * HOUR, 10 * HOUR + HALF_HOUR)
_TEN_HOURS = ShiftType("", 8 * HOUR, 10 * HOUR)
_LONGEST_DAY = ShiftType("", 8 * HOUR, LONGEST)
_DAYS_OFF_AFTER = (3, 2, 1)
_WEEKS_WITH_WEEKEND_WORK = ((2, 3, 4, 5, 6), (0, 1, 3, 4, 5), (0, 1, 2, 3, 4, 5))  # the days worked, from Monday


def witnesses_in_stock(
    premises: Premises, goals: Mapping[str, Sequence[Clause]], tick: Callable[[], None]
) -> dict[str, tuple[Rota, Clause]]:
    """Find a workable cycle that meets the premises and breaks each goal that it can, with the clause that it breaks.

    Of those that would do, it prefers one that breaks few other clauses, then an early clause, then normal days.
    """
    if premises.among.shifts or not goals:
        return {}
    clauses = list(dict.fromkeys(chain.from_iterable(goals.values())))
    options: dict[str, list[tuple[tuple[int, ...], Rota, Clause]]] = defaultdict(list)
    for rota in ordinary_cycles(clauses):
        tick()
        evaluator = Evaluator(rota)
        with suppress(InputError):  # a cycle that is too long to lay out for some block
            broken = [clause for clause in clauses if not evaluator.meets([clause])]
            if broken and not any(premises.broken_by(evaluator)):
                for name, clause in product(goals, broken):
                    if clause in goals[name] and grading.is_workable(rota, [clause]):
                        unusual = sum(type_of(entry) != _NORMAL for entry in rota.entries)
                        options[name].append(((len(broken), goals[name].index(clause), unusual), rota, clause))
    return {name: min(found, key=itemgetter(0))[1:] for name, found in options.items()}


def ordinary_cycles(goals: Sequence[Clause]) -> Iterator[Rota]:
    """Yield rolling rotas of four weeks. Some have a shift or a rest just past a goal's limit."""
    for days in dict.fromkeys(map(tuple, _patterns(goals))):
        entries = tuple(shift.on(MONDAY + day) for day, shift in enumerate(days) if shift)
        with suppress(InputError):  # shifts so long that they leave no time off
            yield Rota(PERSON, MONDAY * DAY, (MONDAY + _CYCLE_DAYS) * DAY, entries, repeats=True)


def _patterns(goals: Sequence[Clause]) -> Iterator[Days]:
    yield _among_normal_weeks([], days_off=0)
    for length in _just_past(stated_limits.lengths_of_duty(goals), HALF_HOUR):
        if SHORTEST <= length <= grading.longest_shift(goals):
            yield _among_normal_weeks([_LONG_DAY._replace(length=length)], days_off=1)
    for rest in _just_past(stated_limits.lengths_of_rest(goals), -HALF_HOUR):
        late_start = DAY + _LONG_DAY.start - rest - SHORTEST
        if rest > 0 and late_start >= grading.EARLIEST:
            yield _among_normal_weeks([ShiftType("", late_start, SHORTEST), _LONG_DAY._replace(length=SHORTEST)], 0)
    for size, days_off, shift in product(range(2, 9), _DAYS_OFF_AFTER, (_LONG_DAY, _NIGHT, _LONG_EVENING)):
        yield _among_normal_weeks([shift] * size, days_off)
    for long_days, normal_days in product((2, 3, 4), (1, 2, 3, 4)):
        yield _among_normal_weeks([*[_NORMAL] * normal_days, *[_LONG_DAY] * long_days], days_off=2)
        yield _among_normal_weeks([*[_LONG_DAY] * long_days, *[_NORMAL] * normal_days], days_off=2)
    for size, days_off in product((*range(6, 16), 20), _DAYS_OFF_AFTER):
        yield _among_normal_weeks([_NORMAL] * size, days_off)
    for size, days_worked in product(range(1, 5), _WEEKS_WITH_WEEKEND_WORK):
        week = [_NORMAL if day in days_worked else None for day in range(7)]
        yield _among_normal_weeks(week * size, days_off=0)
        yield [*week, *_among_normal_weeks([], days_off=0)[:7]] * 2
    for size, shift in product((4, 5, 6), (_NORMAL, _TEN_HOURS, _LONG_DAY, _NIGHT, _LONGEST_DAY)):
        yield [*[shift] * size, *[None] * (7 - size)] * 4
    for size, shift in product((7, 8, 10, 11, 12, 13), (_NORMAL, _TEN_HOURS, _LONG_DAY, _NIGHT)):
        yield [*[shift] * size, *[None] * (14 - size)] * 2


def _just_past(limits: Iterable[int], step: int) -> list[int]:
    """Return the first half hour beyond each limit: above it for a positive step, and below it for a negative one."""
    return sorted({limit // step * step + step for limit in limits})


def _among_normal_weeks(run: Days, days_off: int) -> Days:
    """Return a run of shifts from the first Monday, then some days off, and then normal days on each weekday."""
    later = range(len(run) + days_off, _CYCLE_DAYS)
    return [*run, *[None] * days_off, *(_NORMAL if day % 7 < SATURDAY else None for day in later)]
