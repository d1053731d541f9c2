"""Does each person's rota comply? Where does it not, and by how much? No solver."""

from collections.abc import Iterable, Iterator, Sequence

from rotaproof.checking.assumptions import doubts
from rotaproof.checking.judging import average_minutes, judge
from rotaproof.checking.personal import PersonalRules
from rotaproof.errors import InputError
from rotaproof.evaluation import Evaluator
from rotaproof.garbage import collector_paused
from rotaproof.language import Rules, load_rules
from rotaproof.phrases import short_names
from rotaproof.progress import Progress
from rotaproof.readers import RotaFile
from rotaproof.results.checking import CheckResult, PersonResult, Verdict
from rotaproof.rota import Rota


@collector_paused()
def check(
    rotas: Rota | Iterable[Rota], rules: Rules, *, every_reading: bool = False, progress: Progress | None = None
) -> CheckResult:
    """With `every_reading`, a rota counts as a breach if it complies under some readings, of rules or file, only."""
    ruleset = load_rules(rules)
    personal = PersonalRules(ruleset)
    people = tuple(_verdicts(as_rotas(rotas), personal, every_reading, progress))
    return CheckResult(ruleset, people, every_reading, personal.warnings)


@collector_paused()
def check_files(
    files: Iterable[RotaFile],
    rules: Rules,
    *,
    unread: Iterable[tuple[str, str]] = (),
    every_reading: bool = False,
    progress: Progress | None = None,
) -> CheckResult:
    """Everybody in these files. `unread` has the name and the error of each further file that could not be read.

    A file that cannot be checked joins those, unless that leaves nobody.
    """
    ruleset, files, unread = load_rules(rules), tuple(files), tuple(unread)
    personal, labels = PersonalRules(ruleset), short_names([*(each.name for each in files), *dict(unread)])
    people: list[PersonResult] = []
    inputs, failures = [], {}
    for file in files:
        label = labels[file.name] if len(labels) > 1 else ""
        try:
            people += tuple(_verdicts(file.rotas, personal, every_reading, progress, file.name, label))
            inputs.append(file)
        except InputError as error:
            failures[file.name] = error
    if not people:
        raise next(iter(failures.values()), InputError("there is no rota to look at"))
    unread += tuple((name, f"{name}: {error}") for name, error in failures.items())
    return CheckResult(ruleset, tuple(people), every_reading, personal.warnings, tuple(inputs), unread)


def _verdicts(
    rotas: Sequence[Rota], personal: PersonalRules, every_reading: bool, progress: Progress | None, *file: str
) -> Iterator[PersonResult]:
    for done, rota in enumerate(rotas):
        if progress and done % 100 == 99:
            progress(f"Checked {done + 1:,} of {len(rotas):,} people")
        sensitivity = personal.sensitivity(rota)
        own, evaluator = sensitivity.rules, Evaluator(rota)
        verdicts = tuple(judge(evaluator, rule) for rule in own.rules)
        broken = [each.rule for each in verdicts if each.verdict == "breach"]
        alternatives = sensitivity.alternatives(evaluator, broken)
        alternatives += tuple(doubts(evaluator, sensitivity, broken, with_readings=not alternatives))
        verdict: Verdict = "breach" if broken or (every_reading and alternatives) else "compliant"
        remarks = personal.remarks(evaluator, own)
        yield PersonResult(rota, verdict, average_minutes(evaluator), verdicts, alternatives, own, remarks, *file)


def as_rotas(rotas: Rota | Iterable[Rota]) -> tuple[Rota, ...]:
    people = (rotas,) if isinstance(rotas, Rota) else tuple(rotas)
    if not people:
        raise InputError("there is no rota to look at")
    return people
