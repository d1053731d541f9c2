"""The rival in rotating.py, as a process of its own: it reads one instance as JSON, and prints a rota and its time."""

import json
import sys
import time
from pathlib import Path

LIMIT = 10
OFF = "-"


def blocks(instance: dict) -> list[tuple[set[str], int, int]]:
    own = [({shift["name"]}, *shift["block"]) for shift in instance["shifts"]]
    working = {shift["name"] for shift in instance["shifts"]}
    return [*own, (working, *instance["work_block"]), ({OFF}, *instance["off_block"])]


def cp_sat(instance: dict) -> list[str]:
    """A plain Boolean model. Eight workers give the whole range of its strategies."""
    model, size = cp_model.CpModel(), 7 * instance["employees"]
    names = [*(shift["name"] for shift in instance["shifts"]), OFF]
    days = [{name: model.new_bool_var("") for name in names} for _ in range(size)]
    for shift in instance["shifts"]:
        for weekday, needed in enumerate(shift["demand"]):
            model.add(sum(day[shift["name"]] for day in days[weekday::7]) == needed)
    for at, day in enumerate(days):
        model.add_exactly_one(day.values())
        for sequence in instance["forbidden"]:
            model.add_bool_or(~days[(at + step) % size][name] for step, name in enumerate(sequence))
    for members, least, most in blocks(instance):
        inside = [day[min(members)] if len(members) == 1 else ~day[OFF] for day in days] * 2
        for at in range(size):
            model.add_bool_or(~each for each in inside[at : at + most + 1])
            for step in range(1, least):
                model.add_bool_or(inside[at - 1], ~inside[at], inside[at + step])
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = LIMIT, 8
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return []
    return [next(name for name in names if solver.value(day[name])) for day in days]


if __name__ == "__main__":
    from ortools.sat.python import cp_model

    began = time.perf_counter()
    found = cp_sat(json.loads(Path(sys.argv[1]).read_text()))
    print(json.dumps({"days": found, "seconds": time.perf_counter() - began}))
