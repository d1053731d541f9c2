"""All that the server holds: the latest uploads and reports, in memory, under names that cannot be guessed."""

import secrets
import threading
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from rotaproof.errors import InputError
from rotaproof.readers import ReadOptions
from rotaproof.readers.inspection import Inspection
from rotaproof.web.jobs import Form, Job, Runner, Threads

UPLOADS_KEPT = 8
FOLDERS_KEPT = 3
REPORTS_KEPT = 20
RUNNING_AT_ONCE = 2

_T = TypeVar("_T")


class Shelf(Generic[_T]):
    """When it is full, the oldest item is forgotten."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._items: dict[str, _T] = {}
        self._lock = threading.Lock()

    def add(self, item: _T) -> str:
        token = secrets.token_urlsafe(16)
        with self._lock:
            self._items[token] = item
            if len(self._items) > self._capacity:
                del self._items[next(iter(self._items))]
        return token

    def get(self, token: str) -> _T | None:
        return self._items.get(token)

    def clear(self) -> None:
        with self._lock:
            self._items.clear()


@dataclass
class Upload:
    name: str
    data: bytes
    form: Form  # as it was last sent
    last_read: tuple[ReadOptions, Inspection] | None = None

    def __reduce__(self) -> tuple[type, tuple[str, bytes, Form]]:
        """A worker that is sent the file reads it again."""
        return Upload, (self.name, self.data, self.form)


class Memory:
    def __init__(self, runner: Runner | None = None) -> None:
        self.runner = runner or Threads()
        self.uploads = Shelf[Upload](UPLOADS_KEPT)
        self.folders = Shelf[tuple[Upload, ...]](FOLDERS_KEPT)  # rotas to compare rules on
        self._jobs = Shelf[Job](REPORTS_KEPT)
        self._running: dict[str, Job] = {}
        self._lock = threading.Lock()

    def job(self, token: str) -> Job | None:
        """One that is running can always be found, and so cancelled, however many have come after it."""
        return self._running.get(token) or self._jobs.get(token)

    def running(self) -> dict[str, Job]:
        return {token: job for token, job in self._running.items() if not job.finished.is_set()}

    def start(self, job: Job) -> str:
        with self._lock:
            self._running = self.running()
            if len(self._running) >= RUNNING_AT_ONCE:
                raise InputError(
                    f"{RUNNING_AT_ONCE} reports are being made already, which is the limit",
                    detail="Cancel one, or wait for it to reach its time limit, and try again.",
                )
            token = self._jobs.add(job)
            self._running = {**self._running, token: job}  # replaced whole, since pages read it without the lock
        self.runner.start(token, job)
        return token

    def forget(self) -> None:
        """Stop every search, so that no solver outlives the server, and drop every rota."""
        with self._lock:
            running, self._running = self._running, {}
        for token, job in running.items():
            self.runner.stop(token, job)
        self.uploads.clear()
        self.folders.clear()
        self._jobs.clear()


class Question(NamedTuple):
    form: Form
    files: tuple[Upload, ...] = ()  # the user's own rotas
