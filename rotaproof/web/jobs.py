"""Jobs, each of which makes one report in the background, and the runners that start and stop them."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from markupsafe import Markup

from rotaproof.errors import InputError
from rotaproof.progress import Progress
from rotaproof.report.html.document import Report
from rotaproof.results.changing import DayChange
from rotaproof.web.forms.fields import Form

OUR_FAULT = "Something went wrong in Rotaproof itself, and not in what you gave it. Please report this."
_QUICK_SECONDS, _CANCEL_SECONDS = 0.5, 3


class Download(NamedTuple):
    """A file that can be saved from a report's page."""

    label: str  # of its button
    name: str
    data: bytes


class Outcome(NamedTuple):
    """How a job ended: with a `report` or a `failure`, or with neither if it was cancelled."""

    report: Report | None = None
    downloads: tuple[Download, ...] = ()
    under_verdict: Markup | None = None  # shown on the page, but not in the saved report
    swaps: tuple[tuple[str, tuple[DayChange, ...]], ...] = ()  # each in words, with the changes that make it
    failure: str = ""  # may be a `Message`
    briefing: Report | None = None  # of a comparison: one page to hand round


Work = Callable[[Progress], Outcome]


class DraftHtml(str):
    """The HTML of as much of a report as is known. Work passes it to `progress`, in place of a line of text."""


class _CancelledError(Exception):
    pass


def run_work(work: Work, progress: Progress) -> Outcome:
    """Do a job's work, and turn a cancellation or any error into an `Outcome`."""
    try:
        return work(progress)
    except _CancelledError:
        return Outcome()
    except InputError as error:
        return Outcome(failure=error.message)
    except Exception as error:
        logging.getLogger(__name__).error("A fault of Rotaproof's own: %r", error)
        return internal_failure(repr(error))


def internal_failure(cause: str) -> Outcome:
    """Return the outcome of a job that failed because of a bug, and not because of its input."""
    return Outcome(failure=f"{OUR_FAULT}\n{cause}")


@dataclass(eq=False)
class Job:
    """The work of making one report, with its progress and the form that asked for it."""

    title: str
    work: Work
    form: Form
    upload: str = ""  # the token of the rota, if it is about one
    task: str = "compare"
    personal: bool = False  # it names people, though it has no `upload`
    search: Work | None = None  # for work that needs the solver: the same, in a form that can be pickled
    progress: str = "Starting"
    draft: Markup = field(default_factory=Markup)
    outcome: Outcome = field(default_factory=Outcome)
    cancelled: threading.Event = field(default_factory=threading.Event)
    finished: threading.Event = field(default_factory=threading.Event)

    @property
    def report(self) -> Report | None:
        """The report, if the job has finished and made one."""
        return self.outcome.report

    @property
    def failure(self) -> str:
        """The reason why no report could be made, or nothing if the job has not failed."""
        return self.outcome.failure

    def run(self) -> None:
        """Do the work in this thread, and record its outcome."""
        self.end(run_work(self.work, self._report_progress))

    def end(self, outcome: Outcome) -> None:
        """Record the outcome, and wake anything that is waiting for it."""
        self.outcome = outcome
        self.finished.set()

    def record_progress(self, text: str) -> None:
        """Keep the latest line of progress, or the latest draft of the report."""
        if isinstance(text, DraftHtml):
            self.draft = Markup(text)
        else:
            self.progress = text

    def _report_progress(self, text: str) -> None:
        if self.cancelled.is_set():
            raise _CancelledError
        self.record_progress(text)


class Runner(Protocol):
    """A way to run jobs: in threads when the page is served, or in workers when it is one file."""

    forgets_when: str  # completes the footer's "nothing is kept"

    def start(self, token: str, job: Job) -> None:
        """Start a job, which may or may not have finished when this returns."""

    def stop(self, token: str, job: Job) -> None:
        """Cancel a job that is running."""


class ThreadRunner:
    """Runs each job in a thread of its own."""

    forgets_when = "once Rotaproof stops"

    def start(self, token: str, job: Job) -> None:
        """Start the job and wait a moment, so that a quick one needs no progress page."""
        threading.Thread(target=job.run, daemon=True).start()
        job.finished.wait(_QUICK_SECONDS)

    def stop(self, token: str, job: Job) -> None:
        """Ask the job to stop when it next reports progress, and wait a little for that."""
        job.cancelled.set()
        job.finished.wait(_CANCEL_SECONDS)
