"""Gives SMT-LIB text to Z3's library, and returns its replies.

When it is run as a script, this file is the child process: it answers one request for each line of its input. That is
why it imports nothing else of ours.
"""

import builtins
import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from types import ModuleType

FORGET, CONFIGURE = "forget", "configure"
# A check sets `rlimit` for itself. It is listed here so that it is put back afterwards, like any other option.
_USUAL_OPTIONS = {"ctrl_c": "false", "rlimit": "0"}
_OPTIONS_IN_USE = threading.Lock()


def _load_z3() -> ModuleType:
    """Import Z3 from its own package.

    Left to itself, Z3 looks for its library in the current folder first, which may hold files from anyone.
    """
    spec = find_spec("z3")
    homes = [os.path.dirname(spec.origin)] if spec and spec.origin else []
    vars(builtins).setdefault("Z3_LIB_DIRS", [*homes, *(os.path.join(home, "lib") for home in (*homes, sys.prefix))])
    import z3

    return z3  # type: ignore[no-any-return]


class Z3Library:
    """Keeps a Z3 context, and a set of options, for each session."""

    def __init__(self) -> None:
        self._z3 = _load_z3()
        self._contexts: dict[int, object] = {}
        self._options: dict[int, dict[str, str]] = {}

    def configure(self, session: int, options: Sequence[str]) -> None:
        """Set a session's options, each of which is written as `name=value`."""
        self._options[session] = _USUAL_OPTIONS | dict(option.split("=") for option in options)

    def answer(self, session: int, request: str) -> str:
        """Run SMT-LIB commands in a session, and return the reply or the error on one line."""
        z3 = self._z3
        with self._options_of(session):
            context = self._contexts[session] = self._contexts.get(session) or z3.Context()
            try:
                reply: str = z3.Z3_eval_smtlib2_string(context.ref(), request)  # type: ignore[union-attr]
            except z3.Z3Exception as error:
                reply = f"(error {error})"
        return reply.replace("\n", " ").strip()

    def forget(self, session: int) -> None:
        """Discard a session's context and options."""
        self._contexts.pop(session, None)
        self._options.pop(session, None)

    def close(self) -> None:
        """Discard every session."""
        self._contexts.clear()
        self._options.clear()

    @contextmanager
    def _options_of(self, session: int) -> Iterator[None]:
        """Put a session's options in force for one request.

        Z3 has only one set of options for the whole process, and every context reads it again at each check.
        """
        z3, options = self._z3, self._options.get(session, _USUAL_OPTIONS)
        with _OPTIONS_IN_USE:
            before = {name: z3.get_param(name) for name in options}
            try:
                for name, value in options.items():
                    z3.set_param(name, value)
                yield
            finally:
                for name, value in before.items():
                    z3.set_param(name, value)


def _serve() -> None:
    import queue
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    library, requests = Z3Library(), queue.SimpleQueue[bytes]()

    def read() -> None:
        for line in sys.stdin.buffer:
            requests.put(line)
        os._exit(0)  # the parent has gone, perhaps in the middle of a search

    threading.Thread(target=read, daemon=True).start()
    while True:
        session, _, request = requests.get().decode("ascii").strip().partition(" ")
        if request == FORGET:
            library.forget(int(session))
        elif request.startswith(CONFIGURE):
            library.configure(int(session), request.split()[1:])
        else:
            sys.stdout.buffer.write(library.answer(int(session), request).encode("ascii", "replace") + b"\n")
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
