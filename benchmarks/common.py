"""What the benchmarks share: whole-process time and peak memory, and Markdown tables."""

import os
import platform
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ROTAPROOF = (sys.executable, "-m", "rotaproof")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # the peak of the largest single process, among the command and the children that it waited for
    status: int | None  # None if it was stopped at the limit
    stdout: str
    stderr: str


def environment() -> dict[str, str]:
    """The variables to run a command with. An installed package has its byte code, so compiling it is not timed."""
    return {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def run(command: Sequence[object], *, limit: float = 600, cwd: Path = ROOT) -> Run:
    """Time a whole process, from its start to its exit."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=out, stderr=errors, cwd=cwd, env=environment())
        timer = threading.Timer(limit, os.kill, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        errors.seek(0)
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        outcome = None if seconds >= limit else process.returncode
        return Run(seconds, peak / 1e6, outcome, out.read().decode(), errors.read().decode())


def rotaproof(*args: object, repeats: int = 1, expect: Sequence[int] | None = (0, 1), limit: float = 600) -> Run:
    """The median run of a command. A status that is not expected stops the benchmark; `expect=None` allows any."""
    runs = sorted((run([*ROTAPROOF, *args], limit=limit) for _ in range(repeats)), key=lambda each: each.seconds)
    for each in runs:
        if expect is not None and each.status not in expect:
            sys.exit(f"rotaproof {' '.join(map(str, args))} ended with status {each.status}\n{each.stderr}")
    return runs[len(runs) // 2]


def met(reached: bool) -> str:
    return "met" if reached else "MISSED"


def machine() -> str:
    return f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}"


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rows are printed as they come, so a long benchmark shows its progress."""
    print(f"| {' | '.join(headings)} |\n|{'---|' * len(headings)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()
