"""Every reading against its default, every pair of built-in sets, and `worst` on each set, as whole processes.

Each question is asked twice. As text, it is timed to its verdict and to its end. As JSON, each rota that comes back is
put to `check`. So is every rota found by any question, against every proof and optimum: one that contradicted it would
count as a wrong answer.

    python benchmarks/solver.py [OTHER]

OTHER is the `rotaproof` command of a release that prints nothing until it ends. It is given each pair of sets straight
after this one, so that a busy machine slows both alike.
"""

import json
import re
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import Any, NamedTuple

import psutil
from common import ROOT, ROTAPROOF, environment, machine, met, print_table

from rotaproof.evaluation import Evaluator
from rotaproof.language import built_in_names, load_rules
from rotaproof.readers import read_file
from rotaproof.results.scope import Among
from rotaproof.rota import Rota
from rotaproof.search.extremes.objective import objective_for

LIMIT = 20
PAIRS = "A pair of sets"
SAMPLE_SECONDS = 0.1
# A provisional answer, which a slow search prints first, does not count as the verdict.
FINAL_HEADLINE = re.compile(r"stricter than|equivalent|differ\b|^The (most|least) allowed|no limit")
SETTLED = ("proved", "refuted", "optimal", "unbounded")


class Watched(NamedTuple):
    verdict_seconds: float
    seconds: float
    megabytes: float  # the most that the command and its solvers held at once
    status: int
    stdout: str


def watch(command: Sequence[object], cwd: Path = ROOT) -> Watched:
    """Run a command with its output in a pipe, and note when the line with its verdict arrives."""
    words = [*map(str, command), "--timeout", str(LIMIT)]
    began, lines, samples = time.perf_counter(), [], [0]

    def sample_memory() -> None:
        with suppress(psutil.Error):
            while True:
                with suppress(psutil.Error):  # a solver has just ended
                    samples.append(sum(each.memory_info().rss for each in (process, *process.children())))
                time.sleep(SAMPLE_SECONDS)
                process.status()

    with psutil.Popen(words, stdout=PIPE, stderr=DEVNULL, encoding="utf-8", cwd=cwd, env=environment()) as process:
        threading.Thread(target=sample_memory, daemon=True).start()
        lines += ((time.perf_counter() - began, line) for line in process.stdout)
    seconds = time.perf_counter() - began
    verdict = next((at for at, line in lines if FINAL_HEADLINE.search(line)), seconds)
    return Watched(verdict, seconds, max(samples) / 1e6, process.returncode, "".join(line for _, line in lines))


class Answer(NamedTuple):
    group: str
    args: tuple[str, ...]
    text: Watched
    data: Watched
    other: Watched | None

    @property
    def output(self) -> dict[str, Any]:
        return json.loads(self.data.stdout)

    @property
    def statuses(self) -> list[str]:
        return [part["status"] for part, _, _ in self.directions] or [self.output["status"]]

    @property
    def directions(self) -> list[tuple[dict[str, Any], str, str]]:
        if self.args[0] != "compare":
            return []
        a, b = self.args[1:3]
        return [(self.output["a_implies_b"], a, b), (self.output["b_implies_a"], b, a)]

    @property
    def settled(self) -> bool:
        is_in_time = max(self.text.seconds, self.data.seconds) <= LIMIT
        return is_in_time and self.text.status == self.data.status and set(self.statuses) <= set(SETTLED)


def questions() -> Iterator[tuple[str, tuple[str, ...]]]:
    names = [name for name in built_in_names() if not load_rules(name).figures]
    for name in names:
        for choice, term in load_rules(name).choices.items():
            for reading in (each.name for each in term.readings if each.name != term.reading):
                yield "A reading against its default", ("compare", name, f"{name}:{choice}={reading}")
    yield from ((PAIRS, ("compare", *pair)) for pair in combinations(names, 2))
    for name in names:
        yield from (("`worst`", ("worst", measure, "--rules", name)) for measure in ("duty", "days", "stretch"))


def ask(group: str, args: tuple[str, ...], folder: Path, other: str) -> Answer:
    text, data = watch([*ROTAPROOF, *args]), watch([*ROTAPROOF, *args, "--json", "--out", folder])
    theirs = watch([other, *args], cwd=folder.parent) if other and group == PAIRS else None
    if any(each.status not in (0, 1, 3) for each in (text, data, theirs) if each):
        sys.exit(f"rotaproof {' '.join(args)} failed")
    answer = Answer(group, args, text, data, theirs)
    times = (text.verdict_seconds, text.seconds, data.seconds, *([theirs.seconds] if theirs else []))
    figures = f"{' '.join(f'{each:4.1f} s' for each in times)} {max(text.megabytes, data.megabytes):4.0f} MB"
    print(f"{figures}  {' '.join(args)}: {', '.join(answer.statuses)}", file=sys.stderr, flush=True)
    return answer


def is_wrong(answer: Answer, found: dict[str, Rota], meets: dict[str, set[str]]) -> bool:
    def meeting(spec: str) -> set[str]:
        if spec not in meets:
            clauses = [clause for rule in load_rules(spec).binding for clause in rule.clauses]
            meets[spec] = {file for file, rota in found.items() if Evaluator(rota).meets(clauses)}
        return meets[spec]

    for direction, premises, goal in answer.directions:
        separating = meeting(premises) - meeting(goal)
        if any(
            witness["file"] not in separating for witness in (*direction["witnesses"], *direction["more_witnesses"])
        ):
            return True
        if separating and direction["status"] == "proved":
            return True
    if answer.args[0] == "worst":
        measure, spec = answer.args[1], answer.args[3]
        if answer.output["file"] not in meeting(spec):
            return True
        objective = objective_for(measure, load_rules(spec), Among(), None, None, 1)
        most = max((objective.worst_in(found[file])[1] for file in meeting(spec)), default=Fraction(0))
        return answer.output["status"] == "optimal" and most != answer.output["value"]
    return False


def times_of(answers: list[Answer]) -> dict[str, list[float]]:
    return {
        "Verdict": [answer.text.verdict_seconds for answer in answers],
        "Whole answer": [answer.text.seconds for answer in answers],
        "JSON": [answer.data.seconds for answer in answers],
    }


def summary(title: str, answers: list[Answer]) -> list[object]:
    spreads = (f"{statistics.median(each):.1f} s ({max(each):.1f} s)" for each in times_of(answers).values())
    return [title, len(answers), sum(answer.settled for answer in answers), *spreads]


def print_ratios(pairs: list[Answer]) -> None:
    theirs = [answer.other.seconds for answer in pairs]
    print(f"The other install, on pairs: median {statistics.median(theirs):.1f} s, and {sum(theirs):.0f} s in all")
    for (title, ours), target in zip(times_of(pairs).items(), (0.25, 0.4, 1), strict=True):
        of_median, of_sum = statistics.median(ours) / statistics.median(theirs), sum(ours) / sum(theirs)
        outcome = met(max(of_median, of_sum) <= target)
        print(f"{title}: {of_median:.2f} of its median and {of_sum:.2f} of its total, against {target}: {outcome}")


def main(other: str = "") -> None:
    with tempfile.TemporaryDirectory() as folder:
        answers = [ask(*question, Path(folder, str(number)), other) for number, question in enumerate(questions())]
        found = {str(file): read_file(file).rotas[0] for file in Path(folder).glob("*/*.csv")}
    meets: dict[str, set[str]] = {}
    wrong = [answer for answer in answers if is_wrong(answer, found, meets)]
    groups = {answer.group: [each for each in answers if each.group == answer.group] for answer in answers}
    print(f"{machine()}\n\nEach time is the median, with the slowest in brackets.\n")
    rows = [summary(title, group) for title, group in {**groups, "All": answers}.items()]
    print_table(["Questions", "Asked", f"Settled in {LIMIT} s", *times_of(answers)], rows)
    for title, target in (("Verdict", 1.5), ("Whole answer", 2.5)):
        median = statistics.median(times_of(answers)[title])
        print(f"{title}: median {median:.1f} s, against {target} s: {met(median <= target)}")
    if other:
        print_ratios(groups[PAIRS])
    share = sum(answer.settled for answer in answers) / len(answers)
    megabytes = max(each.megabytes for answer in answers for each in (answer.text, answer.data))
    print(f"{share:.1%} settled, against 98%: {met(share >= 0.98)}")
    print(f"At most {megabytes:.0f} MB, against 1 GB: {met(megabytes < 1000)}")
    print(f"{len(wrong)} wrong, with {len(found)} rotas cross-checked: {met(not wrong)}")
    for answer in wrong:
        print("Wrong:", *answer.args)


if __name__ == "__main__":
    main(*sys.argv[1:])
