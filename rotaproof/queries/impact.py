"""Whose verdict, and whose figures, differ between two sets of rules? No solver."""

from collections.abc import Iterable, Iterator
from itertools import islice

from rotaproof.errors import InputError
from rotaproof.language import RuleSet
from rotaproof.messages import Message
from rotaproof.progress import Progress
from rotaproof.queries.check import check
from rotaproof.queries.hours import hours
from rotaproof.readers import RotaFile
from rotaproof.results.checking import CheckResult, PersonResult
from rotaproof.results.estimates import FigureResult, PersonEstimate
from rotaproof.results.impact import ChangedFigures, ChangedVerdict, FileOutcome, Impact, RotaOutcome


def impact(a: RuleSet, b: RuleSet, on: RotaFile | Iterable[RotaFile], progress: Progress | None = None) -> Impact:
    """Check real rotas under both sets of rules, and return whose verdict and whose figures differ.

    Each side is taken with the readings that it has in force.
    """
    files = (on,) if isinstance(on, RotaFile) else tuple(on)
    names, rotas = [each.name for each in files for _ in each.rotas], [rota for each in files for rota in each.rotas]
    if not rotas:
        raise InputError("there is no rota to look at")
    first, second = (check(rotas, rules, progress=progress) for rules in (a, b))
    shared = [each.name for each in a.figures if not each.is_step and each.name in _answers(b)]
    figures = None
    main_figures: list[tuple[FigureResult, FigureResult] | None] = [None] * len(rotas)
    if shared:
        before, after = (hours(rotas, rules, progress=progress).people for rules in (a, b))
        figures = tuple(_changed_figures(zip(names, before, after, strict=True), shared))
        main = "pay" if "pay" in shared else shared[-1]  # earlier figures lead up to the last
        main_figures = [(one.figures[main], other.figures[main]) for one, other in zip(before, after, strict=True)]
    outcomes = (
        RotaOutcome((one.verdict, other.verdict), bool(one.alternatives or other.alternatives), figure)
        for one, other, figure in zip(first.people, second.people, main_figures, strict=True)
    )
    return Impact(
        tuple(each.name for each in files),
        len(rotas),
        tuple(_only_the_first(zip(names, first.people, second.people, strict=True))),
        tuple(_only_the_first(zip(names, second.people, first.people, strict=True))),
        figures,
        tuple(line for each in files for line in each.summary),
        (
            *(Message(f"{each.name}: ", warning) for each in files for warning in each.warnings),
            *_warnings_of_both(first, second),
        ),
        outcomes=tuple(_by_file(files, outcomes)),
    )


def _by_file(files: Iterable[RotaFile], outcomes: Iterator[RotaOutcome]) -> Iterator[FileOutcome]:
    for file in files:
        people = (*(rota.person for rota in file.rotas), *file.left_out)
        is_rolling = all(rota.repeats for rota in file.rotas)
        yield FileOutcome(file.name, people, tuple(islice(outcomes, len(file.rotas))), is_rolling)


def _warnings_of_both(first: CheckResult, second: CheckResult) -> Iterator[str]:
    """Yield the warnings that both sides share, once, and then each of the others with the title of its rules."""
    shared = [warning for warning in first.warnings if warning in second.warnings]
    yield from shared
    for side in (first, second):
        for warning in side.warnings:
            if warning not in shared:
                yield Message(f"Under {side.rules.title or side.rules.name}: ", warning)


def _answers(rules: RuleSet) -> set[str]:
    return {each.name for each in rules.figures if not each.is_step}


def _only_the_first(people: Iterable[tuple[str, PersonResult, PersonResult]]) -> Iterator[ChangedVerdict]:
    """Yield the people who comply under the first of their two results and are in breach under the second."""
    for file, one, other in people:
        if (one.verdict, other.verdict) == ("compliant", "breach"):
            yield ChangedVerdict(file, one.person, tuple(each.rule for each in other.rules if each.verdict == "breach"))


def _changed_figures(
    people: Iterable[tuple[str, PersonEstimate, PersonEstimate]], names: list[str]
) -> Iterator[ChangedFigures]:
    for file, one, other in people:
        pairs = ((one.figures[name], other.figures[name]) for name in names)
        if changed := tuple((a, b) for a, b in pairs if (a.value, a.text) != (b.value, b.text)):
            yield ChangedFigures(file, one.person, changed)
