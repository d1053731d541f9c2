"""What every back end must do. ROTAPROOF_SOLVER puts the rest of the tests to either."""

import _thread
import subprocess
import sys
import threading
import time
from contextlib import closing
from itertools import combinations
from pathlib import Path

import pytest
import z3

import rotaproof
from rotaproof.errors import InputError, InternalError
from rotaproof.solver import in_process
from rotaproof.solver.back_ends import BACK_ENDS, back_end, run_jobs
from rotaproof.solver.deadline import Deadline
from rotaproof.solver.factory import FormulaFactory
from rotaproof.solver.interface import NoModel
from rotaproof.solver.session import Session


@pytest.fixture(params=BACK_ENDS)
def solver(request, monkeypatch):
    monkeypatch.setenv("ROTAPROOF_SOLVER", request.param)
    with closing(back_end()(Deadline(600))) as running:
        yield running


def pigeons(solver, holes, **how):
    """One pigeon too many, which takes time that grows quickly with the holes."""
    factory, session = FormulaFactory(), Session(solver, **how)
    sits = [[factory.boolean("sits") for _ in range(holes)] for _ in range(holes + 1)]
    session.add(map(factory.any, sits))
    session.add(factory.no(factory.both(*pair)) for hole in zip(*sits, strict=True) for pair in combinations(hole, 2))
    return session


def test_models_cores_and_sessions(solver):
    factory, session, other = FormulaFactory(), Session(solver), Session(solver)
    number, idle = factory.integer("number", -9, 9), factory.boolean("idle")
    low, high = factory.at_most(number, -9), factory.at_most(3, number)
    other.add([False])
    assert other.check() is NoModel.UNSAT
    assert session.decide([low]).value(number) == -9
    other.close()
    assert session.check([low, idle, high]) is NoModel.UNSAT
    assert session.core() == [low, high]


def test_lack_of_effort_is_unknown_and_more_effort_settles_it(solver, monkeypatch):
    monkeypatch.setattr(in_process, "_FIRST_SLICE", 50)
    session = pigeons(solver, 6)
    assert session.check(effort=200) is NoModel.UNKNOWN
    assert session.check() is NoModel.UNSAT


def test_options_belong_to_one_session(solver):
    def conflicts(most):
        return pigeons(solver, 7, boolean=True, options=[f"sat.max_conflicts {most}"])

    limited = conflicts(1)
    assert limited.check(effort=1_000_000) is NoModel.UNKNOWN
    assert pigeons(solver, 7, boolean=True).check(effort=5_000_000) is NoModel.UNSAT
    assert conflicts(1_000_000).check(effort=5_000_000) is NoModel.UNSAT
    assert limited.check(effort=5_000_000) is NoModel.UNKNOWN


def test_a_program_that_also_uses_z3_keeps_its_own_options():
    own = {"sat.max_conflicts": "77", "rlimit": "123456789", "ctrl_c": "true"}
    try:
        for name, value in own.items():
            z3.set_param(name, value)
        with closing(in_process.InProcessSolver(Deadline(600))) as solver:
            pigeons(solver, 3, boolean=True, options=["sat.max_conflicts 1"]).check(effort=1000)
        assert {name: z3.get_param(name) for name in own} == own
    finally:
        z3.reset_params()


def test_an_error_is_not_an_empty_core(solver):
    session = Session(solver)
    assert session.decide([FormulaFactory().boolean("possible")])
    with pytest.raises(InternalError, match=r"no unsat core: \(error"):
        session.core()


def test_a_check_that_would_never_end_is_stopped_with_no_answer(solver):
    answers = []
    run_jobs(Deadline(0.5), [lambda own: answers.append(pigeons(own, 20).check())])
    assert answers == []


def test_a_job_that_never_ends_does_not_starve_the_next(solver):
    def endless(own):
        while True:
            own.deadline.tick()
            time.sleep(0.01)

    ran = []
    run_jobs(Deadline(1), [endless, ran.append])
    assert len(ran) == 1


def test_a_fault_in_a_job_reaches_the_caller(solver):
    with pytest.raises(ZeroDivisionError):
        run_jobs(Deadline(60), [lambda own: 1 / 0])


def test_progress_comes_in_the_callers_thread_and_can_cancel(solver, monkeypatch):
    monkeypatch.setattr(in_process, "_FIRST_SLICE", 1000)

    def cancel(status):
        raise LookupError(threading.get_ident())

    with pytest.raises(LookupError, match=str(threading.get_ident())):
        run_jobs(Deadline(600, cancel), [lambda own: pigeons(own, 20).check()])


def test_no_library_is_loaded_from_the_current_folder(solver, tmp_path):
    if sys.platform != "linux":
        pytest.skip("needs Linux's names for libraries")
    # Any real library will do: were it loaded, Z3's functions would be missing.
    impostor = next(Path(z3.__file__).parents[1].glob("markupsafe/*.so")).read_bytes()
    for genuine in (Path(z3.__file__).parent / "lib").glob("libz3.so*"):
        (tmp_path / genuine.name).write_bytes(impostor)
    assert subprocess.run([sys.executable, "-c", "import z3"], cwd=tmp_path, capture_output=True).returncode
    command = [sys.executable, "-m", "rotaproof", "compare", "new-deal", "new-deal:max-shift=13h"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 1


def test_in_process_needs_no_thread_or_process(monkeypatch):
    monkeypatch.setenv("ROTAPROOF_SOLVER", "in-process")
    for module, name in ((threading.Thread, "start"), (_thread, "start_new_thread"), (subprocess, "Popen")):
        monkeypatch.setattr(module, name, None)
    assert rotaproof.compare("new-deal", "new-deal:max-shift=13h").relation == "looser"
    assert rotaproof.worst("duty", "new-deal", within=24 * 60).value == 16 * 60


def test_an_unknown_back_end_is_refused(monkeypatch):
    monkeypatch.setenv("ROTAPROOF_SOLVER", "in-proces")
    with pytest.raises(InputError, match="Did you mean 'in-process'"):
        back_end()
