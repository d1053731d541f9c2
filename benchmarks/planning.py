"""prove, repair and generate against their targets, as whole processes.

Run: python benchmarks/planning.py [--layouts], which also sets the Boolean layout against the integer.
"""

import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from common import machine, met, print_table, rotaproof

from rotaproof import Rota, ShiftType, check, load_rules, to_csv, to_minute
from rotaproof.encoding.encoder import Encoder
from rotaproof.encoding.rotas.free import Frame, FreeTimes, menu_world, times_world
from rotaproof.phrases import counted
from rotaproof.readers.cover import read_demand
from rotaproof.rota.times import DAY
from rotaproof.solver.back_ends import run_jobs
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.expressions import Model
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import Solver
from rotaproof.solver.session import Session

MONDAY = to_minute(date(2026, 2, 2)) // DAY
SHIFTS = {"D": ShiftType("D", 540, 480), "L": ShiftType("L", 510, 750), "N": ShiftType("N", 1230, 750)}
PATTERN = "DDDDD-- LLDD-LL --DDD-- NNNN--- DDLL--- DD--NNN --DDD-- DDDDD-- DDDDL-- DDDDD-- -DDDD-- DDDDD--"
LAYOUTS = ("Boolean, QF_FD", "Boolean, SMT core", "Integer times")


def doctor(number: int, extra: tuple[tuple[int, str], ...] = (), weeks: int = 26) -> Rota:
    """Some weeks of the pattern, from this doctor's week of it. `extra` gives days another shift."""
    codes = PATTERN.replace(" ", "")
    days = {day: codes[(day + 7 * number) % len(codes)] for day in range(weeks * 7)} | dict(extra)
    entries = tuple(SHIFTS[code].on(MONDAY + day) for day, code in days.items() if code in SHIFTS)
    return Rota(f"Doctor {number + 1}", MONDAY * DAY, (MONDAY + weeks * 7) * DAY, entries)


def department() -> list[Rota]:
    """A fifth night, a day shift too soon after nights, and five long days running."""
    extras = {0: ((25, "N"),), 4: ((98, "D"),), 7: tuple((day, "L") for day in range(119, 124))}
    rotas = [doctor(number, extras.get(number, ())) for number in range(12)]
    assert sum(person.verdict == "breach" for person in check(rotas, "england").people) == 3
    return rotas


def troubled_department(doctors: int, in_breach: int) -> list[Rota]:
    """17 weeks, in which some doctors each have one day changed at random to a shift that makes a breach."""
    rng, rotas = random.Random(1), [doctor(number, weeks=17) for number in range(doctors)]
    for number in range(in_breach):
        while check(rotas[number], "england").verdict == "compliant":
            rotas[number] = doctor(number, ((rng.randrange(17 * 7), rng.choice("DLN")),), weeks=17)
    assert sum(person.verdict == "breach" for person in check(rotas, "england").people) == in_breach
    return rotas


def demand(times: int) -> str:
    rows = [
        ["shift,start,end,Mon,Tue,Wed,Thu,Fri,Sat,Sun"],
        ["Night,20:00,08:30", *[str(times)] * 7],
        ["Long day,08:00,20:30", *[str(times)] * 7],
        ["Day,08:00,17:00", *[f"{3 * times}+"] * 5, "0", "0"],
    ]
    return "".join(",".join(row) + "\n" for row in rows)


def outcome(document: dict) -> str:
    if "verdict" in document:
        return document["verdict"]
    if clash := document.get("clash"):
        size = f"{counted(len(clash['rules']), 'rule')} and {counted(len(clash['demands']), 'demand')}"
        return f"impossible: {size}, {'minimal' if clash['minimal'] else 'not proved minimal'}"
    amount = f"{len(document['changes'])} changes" if "changes" in document else f"{document['weeks']} weeks"
    return f"{document['status']}: {amount}"


def commands(folder: Path) -> Iterator[tuple[object, ...]]:
    one, many, small, large, tired = (folder / f"{name}.csv" for name in ("one", "many", "small", "large", "tired"))
    one.write_text(to_csv([doctor(0)]))
    many.write_text(to_csv(department()))
    tired.write_text(to_csv([replace(doctor(0, ((25, "N"), (109, "N"), (126, "D"))), person="A")]))
    (six := folder / "six.csv").write_text(to_csv(troubled_department(12, 6)))
    (everybody := folder / "everybody.csv").write_text(to_csv(troubled_department(26, 26)))
    dates, repaired = ("--from", "2026-08-05", "--to", "2026-12-01"), ("optimal", "found")
    small.write_text(demand(1))
    large.write_text(demand(3))
    cases = [
        ("prove, 26 weeks", ("prove", one), "compliant", 2),
        ("prove --overrun 30m, 26 weeks", ("prove", one, "--overrun", "30m"), "compliant", 5),
        ("prove --overrun 3h, 26 weeks", ("prove", one, "--overrun", "3h"), "breach", 5),
        ("prove --safe-overrun, 26 weeks", ("prove", one, "--safe-overrun"), "compliant", None),
        ("repair, one doctor by 26 weeks, three breaches", ("repair", tired), "optimal", None),
        ("repair by swaps, 12 doctors by 26 weeks, three breaches", ("repair", many), "optimal", 30),
        ("repair, 12 doctors by 17 weeks, six in breach", ("repair", six), repaired, 10),
        ("the same, --fair", ("repair", six, "--fair"), repaired, 10),
        ("repair, 26 doctors by 17 weeks, all in breach", ("repair", everybody), repaired, 30),
        ("the same, --fair", ("repair", everybody, "--fair"), repaired, 30),
        ("generate, 10 doctors, dated over 17 weeks", ("generate", small, "--weeks", 10, *dates), "optimal", None),
        ("generate, 10 doctors", ("generate", small, "--weeks", 10), "optimal", 5),
        ("generate, 10 doctors, every reading", ("generate", small, "--weeks", 10, "--every-reading"), "optimal", None),
        ("generate, 30 doctors, three times the cover", ("generate", large, "--weeks", 30), "optimal", 30),
        ("generate, 5 doctors: too few", ("generate", small, "--weeks", 5), "impossible", 10),
        ("generate, 18 doctors, three times the cover: too few", ("generate", large, "--weeks", 18), "impossible", 10),
        ("generate --fewest", ("generate", small, "--fewest"), "optimal", None),
    ]
    for name, args, expected, target in cases:
        run = rotaproof(*args, "--rules", "england", "--json", expect=(0, 1, 3))
        found = outcome(json.loads(run.stdout))
        reached = found.startswith(expected) and "not proved" not in found and run.seconds <= (target or 0)
        yield name, found, f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{target} s, {met(reached)}" if target else ""


def solve_plainly(table: Path, spec: str, weeks: int, layout: str, limit: float) -> str:
    """The seconds to state every rule over one layout and find any rota, with none of the help that `generate` has."""
    needs, clauses = read_demand(table), [clause for rule in load_rules(spec).binding for clause in rule.clauses]
    deadline, began, found = Deadline(limit), time.perf_counter(), []
    factory, frame = (
        FormulaFactory(deadline.tick),
        Frame(MONDAY, 7 * weeks, range(7 * weeks, 7 * weeks + 1), repeats=True),
    )

    def search(solver: Solver) -> None:
        session = Session(solver, boolean=layout == LAYOUTS[0])
        if layout == LAYOUTS[2]:
            lengths = [shift.length for shift in needs.shifts]
            world = times_world(factory, frame, FreeTimes(1, 1, min(lengths), max(lengths)))
            days = [
                [factory.both(factory.equal(slot.start, e.start), factory.equal(slot.end, e.end)) for e in entries]
                for day, slot in enumerate(world.slots, MONDAY)
                for entries in [[shift.on(day) for shift in needs.shifts]]
            ]
            session.add(
                factory.implies(slot.present, factory.any(day)) for slot, day in zip(world.slots, days, strict=True)
            )
        else:
            world = menu_world(factory, frame, needs.shifts)
            present = {(slot.group, slot.label): slot.present for slot in world.slots}
            days = [[present[day, shift.name] for shift in needs.shifts] for day in range(frame.days)]
        for shift, week in enumerate(needs.cover):
            for weekday, (least, most) in enumerate(week):
                doctors = factory.count(day[shift] for day in days[weekday::7])
                session.add([factory.at_most(least, doctors), most is None or factory.at_most(doctors, most)])
        session.add([*world.facts, *Encoder(world).holds(clauses)])
        if isinstance(model := session.check(), Model):
            found.append(time.perf_counter() - began)
            assert check(world.rota(model), spec).verdict == "compliant"

    run_jobs(deadline, [search])
    return f"{found[0]:.1f}" if found else f"none in {limit:g}"


def main() -> None:
    print(f"{machine()}\n")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print_table(("Question, under england", "Answer", "Seconds", "MB", "Target"), commands(folder))
        if "--layouts" not in sys.argv:
            return
        sizes = ((folder / "small.csv", 10), (folder / "small.csv", 7), (folder / "large.csv", 30))
        print_table(
            ("Seconds to any rota, under england", *LAYOUTS),
            (
                (f"{weeks} doctors", *(solve_plainly(table, "england", weeks, layout, 30) for layout in LAYOUTS))
                for table, weeks in sizes
            ),
        )


if __name__ == "__main__":
    main()
