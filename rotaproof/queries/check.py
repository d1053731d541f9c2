"""Does each person's rota comply? Where does it not, and by how much? No solver."""

from collections.abc import Iterable
from dataclasses import replace

from rotaproof.checking.department import DepartmentRota
from rotaproof.checking.judging import judge
from rotaproof.errors import InputError
from rotaproof.garbage_collection import collector_paused
from rotaproof.language import Rules, load_rules
from rotaproof.messages import Message
from rotaproof.phrases import short_names
from rotaproof.progress import Progress
from rotaproof.readers import RotaFile
from rotaproof.results.checking import CheckResult, PersonResult
from rotaproof.rota import Rota


def check(
    rotas: Rota | Iterable[Rota], rules: Rules, *, every_reading: bool = False, progress: Progress | None = None
) -> CheckResult:
    """Check each person's rota against the rules, and return their verdicts.

    With `every_reading`, a rota counts as a breach if it complies only under some readings of the rules, or only with
    its file taken in some of the ways that it could be.

    >>> from datetime import date
    >>> from rotaproof import Entry, to_minute
    >>> monday = to_minute(date(2026, 2, 2))
    >>> rota = Rota("Asha", monday, monday + 7 * 24 * 60, (Entry(monday, monday + 15 * 60),))  # one shift of 15 hours
    >>> result = check(rota, "new-deal")
    >>> [each.rule.name for each in result.people[0].rules if each.verdict == "breach"]
    ['shift-length']
    """
    return judge(DepartmentRota.of(rotas, load_rules(rules), every_reading=every_reading), progress)


@collector_paused()
def check_files(
    files: Iterable[RotaFile],
    rules: Rules,
    *,
    unread: Iterable[tuple[str, str]] = (),
    every_reading: bool = False,
    progress: Progress | None = None,
) -> CheckResult:
    """Check everybody in these files. `unread` has the name and the error of each further file that could not be read.

    A file that cannot be checked joins those, unless that leaves nobody.
    """
    department, files, unread = DepartmentRota((), load_rules(rules), every_reading), tuple(files), tuple(unread)
    labels = short_names([*(each.name for each in files), *dict(unread)])
    people: list[PersonResult] = []
    inputs, failures = [], {}
    for file in files:
        try:
            own = judge(department.with_rotas(file.rotas, file), progress).people
        except InputError as error:
            failures[file.name] = error
        else:
            if len(labels) > 1:
                own = tuple(replace(person, file_label=labels[file.name]) for person in own)
            people += own
            inputs.append(file)
    if not people:
        raise next(iter(failures.values()), InputError("there is no rota to look at"))
    unread += tuple((name, Message(f"{name}: ", error.message)) for name, error in failures.items())
    warnings = department.personal.warnings
    if len(inputs) > 1:
        from rotaproof.readers.join_files import unchecked_joins

        warnings += unchecked_joins(inputs)
    return CheckResult(department.rules, tuple(people), every_reading, warnings, tuple(inputs), unread)
