"""Standard output and standard error: their encoding, width and colour, progress, and pipes that close early."""

import codecs
import errno
import io
import os
import re
import shlex
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO, TypeVar

from rotaproof.errors import InputError
from rotaproof.report.text.terminal import DEFAULT_WIDTH, Terminal, harmless

_LOOKALIKES = {"\N{DIVISION SIGN}": "/", "\N{MULTIPLICATION SIGN}": "x"}
_WIDEST = 120
_WINDOWS = os.name == "nt"
_FIRST_PROGRESS, _TERMINAL_PROGRESS, _LOG_PROGRESS = 0.7, 0.1, 3.0  # seconds

SEARCH_GRACE = 1.0  # seconds
_WORK_GRACE, _POLL = 0.5, 0.1

_Result = TypeVar("_Result")

_began = time.monotonic()
_progress_width = 0  # of the line of progress that is on the terminal


class TooSlowError(Exception):
    """Raised when work that needs no solver has outlasted its time limit."""

    def __init__(self, limit: float, reached: str) -> None:
        super().__init__(f"Undecided: the {limit:g} s allowed ran out. {harmless(reached)}.")


def prepare() -> None:
    """Start the command's clock, and let a console that lacks a character show an escape for it."""
    global _began
    _began = time.monotonic()
    codecs.register_error("rotaproof", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="rotaproof")


def elapsed() -> float:
    """Return the seconds for which the command has been running."""
    return time.monotonic() - _began


@contextmanager
def clock_stopped() -> Iterator[None]:
    """Stop the clock while a person types, since that time is no part of --timeout."""
    global _began
    before = elapsed()
    yield
    _began = time.monotonic() - before


def command_line(words: Iterable[str]) -> str:
    """Quote some words for the user's shell. Double quotes are preferred, as they also work on Windows."""
    return " ".join(map(_shell_word, words))


def _shell_word(word: str) -> str:
    if re.fullmatch(r"[\w+=:./-]+", word) or (not _WINDOWS and re.fullmatch(r"[\w@%+=:,./-]+", word)):
        return word
    if _WINDOWS:  # a backslash is doubled before a quotation mark
        return '"' + re.sub(r'(\\*)("|$)', lambda own: own[1] * 2 + own[2] * 2, word) + '"'
    if re.search(r'["$`\\!]', word):  # which sh would act on inside double quotes
        return shlex.quote(word)
    return f'"{word}"'


def terminal() -> Terminal:
    """Describe standard output. In a file or a pipe, the width is the same on every machine."""
    if not _is_terminal(sys.stdout):
        return Terminal()
    width = min(shutil.get_terminal_size((DEFAULT_WIDTH, 24)).columns, _WIDEST)
    understands_colour = os.environ.get("TERM") != "dumb" and (os.name != "nt" or "WT_SESSION" in os.environ)
    return Terminal(width, colour=understands_colour and not os.environ.get("NO_COLOR"))


def write(text: str) -> None:
    """Write a result, which must already be harmless, to standard output."""
    _erase_progress()
    try:
        _put(sys.stdout, text)
    except OSError as error:
        raise InputError(f"the output could not be written: {error.strerror}") from None


def write_data(text: str) -> None:
    """Write a result that a program will read: exactly, and in UTF-8, unless a person is looking at it."""
    if _is_terminal(sys.stdout):
        text = _harmless_lines(text)
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="rotaproof", newline="\n")
    write(text)


def to_stderr(text: str) -> None:
    """Write an error, a warning or a note. It is never wrapped, so that it can be searched for and copied."""
    with suppress(OSError):
        _put(sys.stderr, _harmless_lines(text) + "\n")


@contextmanager
def showing_progress(limit: float | None = None, *, grace: float = 0) -> Iterator[Callable[[str], None]]:
    """Provide a function that shows progress: on one line in a terminal, or now and then in a log.

    Quick work shows nothing. Work that reports progress after `limit` seconds of the command is stopped with
    `TooSlowError`. A search that keeps the limit itself needs some `grace`, in which to end with what it has found.
    """
    on_terminal = _is_terminal(sys.stderr)
    first_wait, wait = (_FIRST_PROGRESS, _TERMINAL_PROGRESS) if on_terminal else (_LOG_PROGRESS, _LOG_PROGRESS)
    due = elapsed() + first_wait

    def progress(message: str) -> None:
        global _progress_width
        nonlocal due
        now = elapsed()
        if limit is not None and now > limit + grace:
            raise TooSlowError(limit, message)
        if now < due:
            return
        due = now + wait
        line = f"[{now:.0f} s] {harmless(message)}"
        if not on_terminal:
            to_stderr(line)
            return
        line = line[: shutil.get_terminal_size().columns - 1]
        with suppress(OSError):
            _put(sys.stderr, f"\r{line:{_progress_width}}")
        _progress_width = len(line)

    try:
        yield progress
    finally:
        _erase_progress()


def _erase_progress() -> None:
    global _progress_width
    if _progress_width:
        with suppress(OSError):
            _put(sys.stderr, f"\r{' ' * _progress_width}\r")
        _progress_width = 0


def finish_within(limit: float | None, work: Callable[[], _Result], unfinished: str) -> _Result:
    """Run work that cannot be stopped part-way and changes nothing, and abandon it soon after `limit`."""
    if limit is None:
        return work()
    results: list[_Result] = []
    failures: list[Exception] = []

    def attempt() -> None:
        try:
            results.append(work())
        except Exception as failure:
            failures.append(failure)

    due = max(limit, elapsed()) + _WORK_GRACE
    worker = threading.Thread(target=attempt, daemon=True)
    worker.start()
    while worker.is_alive():
        if elapsed() > due:
            raise TooSlowError(limit, unfinished)
        worker.join(_POLL)  # Windows cannot interrupt one long wait
    if failures:
        raise failures[0]
    return results[0]


def _put(stream: TextIO | None, text: str) -> None:
    """Write to a stream. If its reader has had enough, as `head` does, that is not an error."""
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Python flushes once more as it exits, and would complain a second time.
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        # Windows reports a closed pipe as an invalid argument.
        if not (isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL):
            raise


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _harmless_lines(text: str) -> str:
    return "\n".join(map(harmless, text.split("\n")))


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    return _LOOKALIKES.get(letter) or letter.encode("ascii", "backslashreplace").decode(), error.start + 1
