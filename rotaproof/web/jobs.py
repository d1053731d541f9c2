"""A report in the making, and who makes it."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from markupsafe import Markup
from werkzeug.datastructures import MultiDict

from rotaproof.errors import InputError
from rotaproof.progress import Progress
from rotaproof.report.html.document import Report
from rotaproof.results.changing import DayChange

Form = MultiDict[str, str]
_QUICK_SECONDS, _CANCEL_SECONDS = 0.5, 3


class Download(NamedTuple):
    label: str  # of its button
    name: str
    data: bytes


class Ending(NamedTuple):
    """It has a `report` or a `failure`, or neither if the job was cancelled."""

    report: Report | None = None
    downloads: tuple[Download, ...] = ()
    beside: Markup | None = None  # what the page shows under the verdict, and the saved report does not
    swaps: tuple[tuple[str, tuple[DayChange, ...]], ...] = ()  # each in words, with the changes that make it
    failure: str = ""


Work = Callable[[Progress], Ending]


class _CancelledError(Exception):
    pass


def attempt(work: Work, progress: Progress) -> Ending:
    try:
        return work(progress)
    except _CancelledError:
        return Ending()
    except InputError as error:
        return Ending(failure=str(error))
    except Exception as error:
        logging.getLogger(__name__).error("A fault of Rotaproof's own: %r", error)
        return fault(repr(error))


def fault(cause: str) -> Ending:
    return Ending(failure=f"This is a fault of Rotaproof's own, not of your input. Please report it.\n{cause}")


@dataclass(eq=False)
class Job:
    title: str
    work: Work
    form: Form
    upload: str = ""  # the token of the rota, if it is about one
    task: str = "compare"
    personal: bool = False  # it names people, though it has no `upload`
    search: Work | None = None  # for work that needs the solver: the same, in a form that can be pickled
    progress: str = "Starting"
    ending: Ending = field(default_factory=Ending)
    cancelled: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)

    @property
    def report(self) -> Report | None:
        return self.ending.report

    @property
    def failure(self) -> str:
        return self.ending.failure

    def run(self) -> None:
        self.end(attempt(self.work, self._note))

    def end(self, ending: Ending) -> None:
        self.ending = ending
        self.finished.set()

    def _note(self, text: str) -> None:
        if self.cancelled.is_set():
            raise _CancelledError
        self.progress = text


class Runner(Protocol):
    keeping: str  # completes "nothing is kept"

    def start(self, token: str, job: Job) -> None: ...

    def stop(self, token: str, job: Job) -> None: ...


class Threads:
    keeping = "once Rotaproof stops"

    def start(self, token: str, job: Job) -> None:
        """A quick job is waited for, which spares it the progress page."""
        threading.Thread(target=job.run, daemon=True).start()
        job.finished.wait(_QUICK_SECONDS)

    def stop(self, token: str, job: Job) -> None:
        job.cancelled.set()
        job.finished.wait(_CANCEL_SECONDS)
