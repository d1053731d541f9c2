"""What do the rules' figures, such as paid hours or a band, come to for each person? No solver."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rotaproof.checking.department import DepartmentRota
from rotaproof.checking.figure_values import Estimator, Worksheet
from rotaproof.errors import InputError
from rotaproof.evaluation.calculation import remarks_on
from rotaproof.garbage_collection import collector_paused
from rotaproof.language import Rules
from rotaproof.language.parsing.loader import built_in_with_figures
from rotaproof.language.spec import load_rules_or_figures
from rotaproof.phrases import counted, joined, short_names
from rotaproof.progress import Progress
from rotaproof.readers import RotaFile
from rotaproof.readers.join_files import unchecked_joins
from rotaproof.results.estimates import Estimate, PersonEstimate
from rotaproof.rota import Rota
from rotaproof.rota.times import WEEK, format_span


@collector_paused()
def hours(rotas: Rota | Iterable[Rota], rules: Rules, *, progress: Progress | None = None) -> Estimate:
    """Return each figure's value under the readings in force, with its sum and what it would be under others."""
    department = DepartmentRota.of(rotas, load_rules_or_figures(rules))
    ruleset, personal = department.rules, department.personal
    if all(figure.is_step for figure in ruleset.figures):
        hint = f"Try {joined(built_in_with_figures(), 'or')}, or add a figure to your own .rules file."
        raise InputError("these rules define no figures", file=ruleset.name, detail=hint)
    estimators: dict[str, Estimator] = {}
    results = []
    for done, rota in enumerate(department.rotas, 1):
        if progress and done % 100 == 0:
            progress(f"Worked out the figures for {done:,} of {len(department.rotas):,} people")
        readings = personal.readings(rota)
        own = readings.rules
        if own.name not in estimators:
            estimators[own.name] = Estimator(readings)
        sheet = Worksheet(estimators[own.name], rota)
        figures, measured = sheet.figures(), sheet.measured()
        remarks = (
            *_about_the_days(rota, measured.rota),
            *personal.remarks(measured, own),
            *remarks_on({name: each.value for name, each in figures.items()}, own.figure_remarks),
        )
        results.append(PersonEstimate(rota, figures, remarks, own))
    return Estimate(ruleset, tuple(results), personal.warnings)


def hours_of_files(
    files: Sequence[RotaFile], rules: Rules, unread: Iterable[tuple[str, str]] = (), progress: Progress | None = None
) -> Estimate:
    """Return the figures of everybody in these files. `unread` is as for `check_files`."""
    result, unread = hours((rota for file in files for rota in file.rotas), rules, progress=progress), tuple(unread)
    labels = short_names([*(file.name for file in files), *dict(unread)])
    names = [file.name for file in files for _ in file.rotas]
    people = tuple(
        replace(person, file=name, file_label=labels[name] if len(labels) > 1 else "")
        for person, name in zip(result.people, names, strict=True)
    )
    warnings = (*result.warnings, *unchecked_joins(files))
    return replace(result, people=people, warnings=warnings, inputs=tuple(files), unread=unread)


def _about_the_days(rota: Rota, measured: Rota) -> list[str]:
    """Return a remark if the figures leave out part of a week, or rest on less than a week."""
    if measured.end < rota.end:
        weeks = counted(measured.length // WEEK, "whole week")
        return [
            f"Part of a week would distort these figures, so they are worked out on {weeks}, "
            f"{format_span(measured.start, measured.end)}. That leaves out {format_span(measured.end, rota.end)}."
        ]
    if rota.length < WEEK and not rota.repeats:
        return ["The period is shorter than a week, so figures for a week or a year are only a rough guide."]
    return []
