"""Nysret Musliu's rotating workforce instances, each as an ordinary demand table and rule file, with CP-SAT beside.

Run: python benchmarks/rotating.py FOLDER [--only 15 19] [--preferences] [--layouts]

The instances are not part of this project. FOLDER holds musliu20.json: a list of objects with `name`, `employees`,
`shifts` (each with `name`, `start_min`, `length_min`, `block` and `demand`), `work_block`, `off_block` and `forbidden`.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator
from itertools import groupby
from math import inf
from pathlib import Path
from statistics import median

from common import machine, met, print_table, rotaproof, run
from planning import LAYOUTS, solve_plainly
from rotating_cp_sat import LIMIT, OFF, blocks

from rotaproof.rota.times import format_clock


def demand_table(instance: dict) -> str:
    lines = ["shift,start,end,Mon,Tue,Wed,Thu,Fri,Sat,Sun"]
    for shift in instance["shifts"]:
        times = format_clock(shift["start_min"]), format_clock(shift["start_min"] + shift["length_min"])
        lines.append(",".join(map(str, (shift["name"], *times, *shift["demand"]))))
    return "\n".join(lines) + "\n"


def rule_file(instance: dict) -> str:
    def term(name: str) -> str:
        return f"shift-{name.lower()}"

    lines = ["format 1"]
    for shift in instance["shifts"]:
        name, (least, most) = term(shift["name"]), shift["block"]
        lines.append(f"term {name}: shift where start time == {format_clock(shift['start_min'])}")
        lines.append(f"rule {name}-block every run of {name}: count >= {least} and count <= {most}")
    (least, most), (least_off, most_off) = instance["work_block"], instance["off_block"]
    lines += [
        # Shifts that touch would be one shift. In these instances every such pair is a forbidden sequence.
        f"rule apart every shift: length <= {max(shift['length_min'] for shift in instance['shifts'])}m",
        f"rule work-block every run of shifts: days >= {least} and days <= {most}",
        "rule off-block every shift where days to next shift > 1:",
        f"  days to next shift >= {least_off + 1} and days to next shift <= {most_off + 1}",
    ]
    for number, (first, *between, last) in enumerate(instance["forbidden"], 1):
        assert set(between) <= {OFF} and OFF not in (first, last)
        lines.append(f"rule sequence-{number} every {term(first)} where days to next shift == {len(between) + 1}:")
        lines.append(f"  not next is {term(last)}")
    return "\n".join(lines) + "\n"


def is_solution(instance: dict, days: list[str]) -> bool:
    """The problem as it is published, so that a slip in writing the rule file cannot pass unseen."""
    covered = all([days[d::7].count(s["name"]) for d in range(7)] == s["demand"] for s in instance["shifts"])
    in_blocks = all(
        least <= len(run) <= most
        for names, least, most in blocks(instance)
        for inside, run in [(inside, list(run)) for inside, run in groupby(days * 3, names.__contains__)][1:-1]
        if inside
    )
    forbidden = any(
        (days * 2)[at : at + len(each)] == each for each in instance["forbidden"] for at in range(len(days))
    )
    return len(days) == 7 * instance["employees"] and covered and in_blocks and not forbidden


def generated(instance: dict, folder: Path, *options: str) -> float:
    """The seconds of the whole process, which are endless if it gives no rota."""
    table, rules = folder / "demand.csv", folder / "instance.rules"
    table.write_text(demand_table(instance))
    rules.write_text(rule_file(instance))
    done = rotaproof(
        "generate", table, "--weeks", instance["employees"], "--rules", rules, "--json", *options, expect=(0, 3)
    )
    days = [name or OFF for week in json.loads(done.stdout)["grid"] for name in week]
    assert not days or is_solution(instance, days)
    return done.seconds if days else inf


def by_cp_sat(instance: dict, folder: Path) -> tuple[float, float]:
    """The same; and the seconds to build and solve the model, without loading Python and OR-Tools."""
    (file := folder / "instance.json").write_text(json.dumps(instance))
    done = run([sys.executable, Path(__file__).with_name("rotating_cp_sat.py"), file])
    assert done.status == 0, done.stderr
    found = json.loads(done.stdout)
    assert not found["days"] or is_solution(instance, found["days"])
    return (done.seconds, found["seconds"]) if found["days"] else (inf, inf)


def rows(
    instances: list[dict], folder: Path, options: argparse.Namespace, times: list[list[float]]
) -> Iterator[tuple[object, ...]]:
    for instance in instances:
        times.append(own := [generated(instance, folder, "--first")])
        own += [] if options.alone else by_cp_sat(instance, folder)
        own += [generated(instance, folder)] if options.preferences else []
        plain = (
            solve_plainly(folder / "demand.csv", str(folder / "instance.rules"), instance["employees"], layout, 10)
            for layout in LAYOUTS
            if options.layouts
        )
        yield (
            instance["name"],
            instance["employees"],
            *(f"{each:.2f}" if each < inf else "none" for each in own),
            *plain,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", type=int, nargs="+", metavar="N", help="these instances, counted from 1")
    parser.add_argument("--alone", action="store_true", help="leave CP-SAT out")
    parser.add_argument("--preferences", action="store_true", help="also run generate without --first")
    parser.add_argument("--layouts", action="store_true", help="also state the rules plainly over each layout")
    options = parser.parse_args()
    instances = json.loads((options.folder / "musliu20.json").read_text())
    chosen = [each for number, each in enumerate(instances, 1) if number in (options.only or [number])]
    searches = ["generate --first", *["CP-SAT", "CP-SAT, less its start-up"] * (not options.alone)]
    searches += ["generate"] * options.preferences
    print(f"{machine()}\n\nSeconds, as whole processes. CP-SAT has {LIMIT} s for each instance.\n")
    times: list[list[float]] = []
    with tempfile.TemporaryDirectory() as folder:
        headings = ["Instance", "Weeks", *searches, *LAYOUTS * options.layouts]
        print_table(headings, rows(chosen, Path(folder), options, times))
    solved = [[each for each in column if each < inf] for column in zip(*times, strict=True)]
    print_table(
        ("Search", "Solved", "Median of those", "Slowest"),
        (
            (name, len(own), f"{median(own or [inf]):.2f}", f"{max(own, default=inf):.2f}")
            for name, own in zip(searches, solved, strict=True)
        ),
    )
    if not options.alone and all(solved):
        ratio = median(solved[0]) / median(solved[1])
        reached = met(len(solved[0]) == len(chosen) and ratio <= 2)
        print(f"The median is {ratio:.2f} times CP-SAT's. Target: all solved, within twice CP-SAT's median: {reached}")


if __name__ == "__main__":
    main()
