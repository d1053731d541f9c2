"""All that the server holds: the latest uploads and reports, in memory, under names that cannot be guessed."""

import secrets
import threading
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from rotaproof.errors import InputError
from rotaproof.readers import ReadOptions
from rotaproof.readers.inspection import Inspection
from rotaproof.web.forms.fields import Form
from rotaproof.web.jobs import Job, Runner, ThreadRunner

UPLOADS_KEPT = 8
FOLDERS_KEPT = 3
REPORTS_KEPT = 20
RUNNING_AT_ONCE = 2

_T = TypeVar("_T")


class TokenStore(Generic[_T]):
    """A store of items under random tokens, which forgets its oldest item when it is full.

    >>> store = TokenStore[str](capacity=1)
    >>> first, second = store.add("January"), store.add("February")
    >>> store.get(first), store.get(second)
    (None, 'February')
    """

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._items: dict[str, _T] = {}
        self._lock = threading.Lock()

    def add(self, item: _T) -> str:
        """Keep an item, and return its token."""
        token = secrets.token_urlsafe(16)
        with self._lock:
            self._items[token] = item
            if len(self._items) > self._capacity:
                del self._items[next(iter(self._items))]
        return token

    def get(self, token: str) -> _T | None:
        """Return the item with this token, or None if there is none or it has been forgotten."""
        return self._items.get(token)

    def clear(self) -> None:
        """Forget every item."""
        with self._lock:
            self._items.clear()


@dataclass
class Upload:
    """A rota file that the user has given, with the form that goes with it."""

    name: str
    data: bytes
    form: Form  # as it was last sent
    last_read: tuple[ReadOptions, Inspection] | None = None

    def __reduce__(self) -> tuple[type, tuple[str, bytes, Form]]:
        """Leave `last_read` out of a pickle, since a worker that is sent the file reads it again."""
        return Upload, (self.name, self.data, self.form)


class Memory:
    """The uploads and jobs of one running application."""

    def __init__(self, runner: Runner | None = None) -> None:
        self.runner = runner or ThreadRunner()
        self.uploads = TokenStore[Upload](UPLOADS_KEPT)
        self.folders = TokenStore[tuple[Upload, ...]](FOLDERS_KEPT)  # rotas to compare rules on
        self._jobs = TokenStore[Job](REPORTS_KEPT)
        self._running: dict[str, Job] = {}
        self._lock = threading.Lock()

    def job(self, token: str) -> Job | None:
        """Find a job. One that is running is never forgotten, so that it can always be cancelled."""
        return self._running.get(token) or self._jobs.get(token)

    def running(self) -> dict[str, Job]:
        """Return the jobs that have not finished, by their tokens."""
        return {token: job for token, job in self._running.items() if not job.finished.is_set()}

    def start(self, job: Job) -> str:
        """Start a job and return its token, or raise an `InputError` if too many are running."""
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
    """A form that starts from rules and not from a rota, with any rota files that came with it."""

    form: Form
    files: tuple[Upload, ...] = ()
