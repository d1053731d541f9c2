"""What only a real process shows: its streams, its signals and what it imports."""

import os
import signal
import subprocess
import sys

import pytest

from tests.support.rotas import rota, shift

COMMAND = [sys.executable, "-m", "rotaproof"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes, signals and terminals")


def run(words, *, command=COMMAND, stdout=subprocess.PIPE, **variables):
    return subprocess.run(
        [*command, *words.split()], stdout=stdout, stderr=subprocess.PIPE, env=os.environ | variables, timeout=60
    )


def test_check_loads_no_solver():
    done = run("check department.csv --rules england", command=[sys.executable, "-X", "importtime", *COMMAND[1:]])
    loaded = set(done.stderr.decode().split())
    assert "rotaproof.evaluation" in loaded
    assert not loaded & {"z3", "rotaproof.encoding", "jinja2", "rich", "flask"}


@posix_only
def test_a_closed_pipe_changes_neither_status_nor_standard_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = run("check st-lottovnites.csv --rules new-deal", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_not_taken_for_success():
    with open("/dev/full", "wb") as full:
        done = run("read st-lottovnites.csv", stdout=full)
    assert done.returncode == 2
    assert done.stderr.endswith(b"error: the output could not be written: No space left on device\n")


def test_a_console_without_unicode_still_gets_its_report_and_data_stay_utf8(saved):
    saved(rota(shift(0, "08:00", "8h"), person="Doctor Ω"))
    report = run("check rota.csv --rules new-deal", PYTHONIOENCODING="ascii")
    assert report.returncode == 0
    assert b"Doctor \\u03a9's rota complies" in report.stdout
    assert b"8h of duty / 4 weeks" in report.stdout
    assert "Doctor Ω".encode() in run("read rota.csv", PYTHONIOENCODING="ascii").stdout


@posix_only
@pytest.mark.parametrize(("no_colour", "coloured"), [("", True), ("1", False)])
def test_a_terminal_gets_its_own_width_and_colour_unless_that_is_refused(no_colour, coloured):
    screen, terminal = os.openpty()
    run("check st-lottovnites.csv --rules new-deal", stdout=terminal, NO_COLOR=no_colour, TERM="xterm", COLUMNS="70")
    os.close(terminal)
    shown = os.read(screen, 10_000).decode()
    os.close(screen)
    assert ("\x1b[1;32mDoctor A's rota complies" in shown) == coloured
    assert coloured or max(map(len, shown.splitlines())) <= 70


@posix_only
def test_ctrl_c_ends_a_search_with_no_verdict():
    # The search is stopped as it first reports progress, and so never depends on how long it would take.
    script = (
        "import os, signal, sys\n"
        "from rotaproof.cli import console, main\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "console._LOG_PROGRESS = 0\n"
        "console.to_stderr = lambda line: os.kill(os.getpid(), signal.SIGINT)\n"
        "sys.exit(main())"
    )
    done = run("compare england new-deal", command=[sys.executable, "-c", script])
    assert (done.returncode, done.stdout, done.stderr) == (128 + signal.SIGINT, b"", b"")
