"""Workable and staffed witnesses, and the effect of a change on real rotas, as whole processes.

python benchmarks/debate.py
"""

import json
import random
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from common import machine, met, print_table, rotaproof

READINGS = ("new-deal", "new-deal:consecutive-days=customary")
LONG_SHIFTS = ("england", "england:max-long=5")
FILES, DOCTORS, WEEKS = 30, 12, 26
SHIFTS = {"D": (9, 8), "L": (8, 12.5), "N": (20, 12.5)}  # the start and the length, in hours
USUAL_WEEKS = ("DDDDD--", "DLDDD--", "NNNN---", "DD--NNN", "--DDD--", "DDD-LLL", "-DDLD--")


def demand(folder: Path, tens: int) -> Path:
    """For a department of so many tens of doctors."""
    rows = [
        f"{name},{times}{f',{tens}' * 7}" for name, times in (("Night", "20:00,08:30"), ("Long day", "08:00,20:30"))
    ]
    rows.append(f"Day,08:00,17:00{f',{3 * tens}+' * 5},0,0")
    path = folder / f"demand-{tens}.csv"
    path.write_text("\n".join(["shift,start,end,Mon,Tue,Wed,Thu,Fri,Sat,Sun", *rows, ""]))
    return path


def departments(folder: Path) -> Path:
    chance, monday = random.Random(0), datetime(2026, 2, 2)
    folder.mkdir()
    for number in range(FILES):
        rows = ["person,start,end"]
        for doctor in range(DOCTORS):
            for day, code in enumerate("".join(chance.choices(USUAL_WEEKS, k=WEEKS))):
                if code in SHIFTS and not (
                    code != "N" and rows[-1].endswith(f"{monday + timedelta(day):%Y-%m-%d} 08:30")
                ):
                    start = monday + timedelta(day, hours=SHIFTS[code][0])
                    end = start + timedelta(hours=SHIFTS[code][1])
                    rows.append(f"Doctor {doctor + 1},{start:%Y-%m-%d %H:%M},{end:%Y-%m-%d %H:%M}")
        (folder / f"department-{number + 1}.csv").write_text("\n".join([*rows, ""]))
    return folder


def timed(title: str, target: float, grade: str, *args: object, repeats: int = 1) -> list[object]:
    """A target is met only if both directions are settled, and every witness has the grade."""
    done = rotaproof("compare", *args, "--json", repeats=repeats, expect=(0, 1, 3))
    answer = json.loads(done.stdout)
    grades = {each["grade"] for way in ("a_implies_b", "b_implies_a") for each in answer[way]["witnesses"]}
    is_sound = grades == {grade} and answer["relation"] != "undecided"
    return [title, f"{done.seconds:.1f} s", f"{target} s", met(is_sound and done.seconds <= target)]


def rows(folder: Path) -> Iterator[list[object]]:
    yield timed("The demo, with workable witnesses", 3, "workable", *READINGS, repeats=3)
    for tens, target in ((1, 10), (3, 60)):
        department = ("--demand", demand(folder, tens), "--weeks", 10 * tens)
        for title, sides in (("13 days in a row", READINGS), ("five long shifts", LONG_SHIFTS)):
            yield timed(f"Staffed, {10 * tens} doctors: {title}", target, "staffed", *sides, *department)
    alone = rotaproof("compare", *LONG_SHIFTS, "--json")
    on_files = rotaproof("compare", *LONG_SHIFTS, "--json", "--on", departments(folder / "rotas"))
    added, people = on_files.seconds - alone.seconds, json.loads(on_files.stdout)["impact"]["people"]
    title = f"`--on`, {FILES} files of {DOCTORS} doctors by {WEEKS} weeks, adds"
    yield [title, f"{added:.1f} s", "5 s", met(added <= 5 and people == FILES * DOCTORS)]


if __name__ == "__main__":
    print(f"{machine()}\n")
    with tempfile.TemporaryDirectory() as temporary:
        print_table(["Question", "Time", "Target", ""], rows(Path(temporary)))
