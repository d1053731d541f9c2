"""Every reading against its default, every pair of built-in sets, and `worst` on each set, as whole processes.

Each rota that comes back is put to `check`. So is every rota found by any question, against every proof and optimum:
one that contradicted it would count as a wrong answer.

    python benchmarks/solver.py [OTHER]

OTHER is the `rotaproof` command of another install. The questions are then those that it understands too, and each is
put to both in turn, so that a busy machine slows both alike.
"""

import json
import statistics
import sys
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple

from common import Run, machine, met, print_table, rotaproof, run

from rotaproof.evaluation import Evaluator
from rotaproof.language import built_in_names, load_rules
from rotaproof.readers import read_file
from rotaproof.results.scope import Among
from rotaproof.rota import Rota
from rotaproof.search.extremes.objective import objective_for

LIMIT = 20
BAD_INPUT = 2
SETTLED = ("proved", "refuted", "optimal", "unbounded")


class Answer(NamedTuple):
    group: str
    args: tuple[str, ...]
    run: Run
    output: dict[str, Any]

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
        return self.run.seconds <= LIMIT and all(status in SETTLED for status in self.statuses)


def questions() -> Iterator[tuple[str, tuple[str, ...]]]:
    names = [name for name in built_in_names() if not load_rules(name).figures]
    for name in names:
        for choice, term in load_rules(name).choices.items():
            for reading in (each.name for each in term.readings if each.name != term.reading):
                yield "A reading against its default", ("compare", name, f"{name}:{choice}={reading}")
    yield from (("A pair of sets", ("compare", *pair)) for pair in combinations(names, 2))
    for name in names:
        yield from (("`worst`", ("worst", measure, "--rules", name)) for measure in ("duty", "days", "stretch"))


def ask(group: str, args: tuple[str, ...], folder: Path, other: str = "") -> Answer | None:
    """None if the `other` command does not understand the question."""
    words = (*args, "--json", "--out", folder, "--timeout", LIMIT)
    done = run([other, *words], cwd=folder.parent) if other else rotaproof(*words, expect=(0, 1, 3))
    if done.status == BAD_INPUT:
        return None
    answer = Answer(group, args, done, json.loads(done.stdout))
    said = f"{'other: ' * bool(other)}{' '.join(args)}: {', '.join(answer.statuses)}"
    print(f"{done.seconds:5.1f} s  {said}", file=sys.stderr, flush=True)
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


def summary(title: str, answers: list[Answer]) -> list[object]:
    seconds = [answer.run.seconds for answer in answers]
    settled = sum(answer.settled for answer in answers)
    return [title, len(answers), settled, f"{statistics.median(seconds):.1f} s", f"{max(seconds):.1f} s"]


def main(other: str = "") -> None:
    answers, others = [], []
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as elsewhere:
        for number, question in enumerate(questions()):
            theirs = ask(*question, Path(elsewhere, str(number)), other) if other else None
            if theirs or not other:
                others += filter(None, [theirs])
                answers += filter(None, [ask(*question, Path(folder, str(number)))])
        found = {str(file): read_file(file).rotas[0] for file in Path(folder).glob("*/*.csv")}
    meets: dict[str, set[str]] = {}
    wrong = [answer for answer in answers if is_wrong(answer, found, meets)]
    groups = {answer.group: [each for each in answers if each.group == answer.group] for answer in answers}
    print(f"{machine()}\n")
    rows = [summary(title, group) for title, group in {**groups, "All": answers}.items()]
    rows += [summary("All, by the other install", others)] if others else []
    print_table(["Questions", "Asked", f"Settled in {LIMIT} s", "Median", "Slowest"], rows)
    median = statistics.median(answer.run.seconds for answer in answers)
    share = sum(answer.settled for answer in answers) / len(answers)
    # The command and two solvers run at once, and none is larger than the largest.
    megabytes = 3 * max(answer.run.megabytes for answer in answers)
    print(f"Median {median:.1f} s, against 2 s: {met(median <= 2)}")
    if others:
        ratio = median / statistics.median(answer.run.seconds for answer in others)
        print(f"Median {ratio:.2f} times the other install's, against 1.5: {met(ratio <= 1.5)}")
    print(f"{share:.0%} settled, against 95%: {met(share >= 0.95)}")
    print(f"At most {megabytes:.0f} MB, against 1 GB: {met(megabytes < 1000)}")
    print(f"{len(wrong)} wrong, with {len(found)} rotas cross-checked: {met(not wrong)}")
    for answer in wrong:
        print("Wrong:", *answer.args)
    headline = rotaproof("compare", "new-deal", "new-deal:consecutive-days=customary", repeats=5).seconds
    print(f"Formal against customary in {headline:.1f} s, against 3 s: {met(headline <= 3)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
