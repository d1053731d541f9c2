"""How long `swaps` takes in a large department, and a change that is saved in the department's own workbook."""

import json
import tempfile
from pathlib import Path

from checking import doctor, timed, write
from common import machine, print_table, rotaproof

from rotaproof import Rota, to_csv, to_xlsx
from rotaproof.rota.times import WEEK

DOCTORS, WEEKS = 30, 26
DUTIES = {"a normal day": "2026-06-08", "a night": "2026-06-04", "a weekend's long day": "2026-07-18"}


def in_winter(rota):
    """Over a change of the clocks, so that each swap is also tried with that counted."""
    later = 8 * WEEK
    return Rota(rota.person, rota.start + later, rota.end + later, tuple(each.moved(later) for each in rota.entries))


def rows(folder):
    rotas = [doctor(number, WEEKS) for number in range(DOCTORS)]
    (winter := folder / "winter.csv").write_text(to_csv(map(in_winter, rotas)))
    (workbook := folder / "rota.xlsx").write_bytes(to_xlsx(rotas))
    summer = write(folder, DOCTORS, WEEKS)
    cases = [(duty, summer, "england", day) for duty, day in DUTIES.items()]
    cases += [("a normal day", summer, "new-deal", DUTIES["a normal day"])]
    cases += [("a normal day, with a clock change", winter, "england", DUTIES["a normal day"])]
    cases += [("a normal day, from a workbook", workbook, "england", DUTIES["a normal day"])]
    for duty, path, rules, day in cases:
        done = rotaproof("swaps", path, "--rules", rules, "--person", "Doctor 1", "--on", day, "--json", repeats=3)
        found = json.loads(done.stdout)
        yield timed(f"Swaps for {duty}, `{rules}` ({len(found['takers'])} + {len(found['exchanges'])} found)", done, 2)
    change = ("--change", f"Doctor 1: {DUTIES['a normal day']} Off", "--save-copy", folder / "copy.xlsx")
    yield timed("A change, saved in the workbook", rotaproof("check", workbook, "--rules", "england", *change))


if __name__ == "__main__":
    print(f"{DOCTORS} doctors by {WEEKS} weeks, whole process. {machine()}.\n")
    with tempfile.TemporaryDirectory() as scratch:
        print_table(("Case", "Measured", "Target", ""), rows(Path(scratch)))
