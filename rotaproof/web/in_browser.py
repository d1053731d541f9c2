"""The page's Python when it runs inside the browser, where there is no socket and no thread.

One `Site` answers every request. Each search goes to a `Searcher` in another worker. Both send messages to
JavaScript through `send`.
"""

import json
import pickle
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Protocol

from jinja2 import FileSystemBytecodeCache
from werkzeug import Client

from rotaproof.garbage_collection import collect_seldom
from rotaproof.report.html.templating import environment
from rotaproof.web.app import create_app
from rotaproof.web.forms.rule_form import built_in_sets
from rotaproof.web.jobs import DraftHtml, Job, Outcome, internal_failure, run_work
from rotaproof.web.memory import Memory
from rotaproof.web.pages import TEMPLATES

_COMPILED_TEMPLATES = Path(__file__).with_name("compiled-templates")

Send = Callable[..., None]


class Buffer(Protocol):
    """Bytes, as JavaScript hands them over."""

    def to_bytes(self) -> bytes:
        """Copy the bytes into Python."""


class WorkerRunner:
    """Sends each search to another worker, and runs any other job at once."""

    forgets_when = "once you close it"

    def __init__(self, send: Send) -> None:
        self._send = send

    def start(self, token: str, job: Job) -> None:
        """Hand the job to a worker if it is a search, or else finish it before returning."""
        if job.search:
            self._send("search", token, pickle.dumps(job.search))
        else:
            job.run()

    def stop(self, token: str, job: Job) -> None:
        """End the worker that has this search."""
        self._send("stop", token)
        job.end(Outcome())


class Site:
    """The application, as JavaScript calls it in place of a server."""

    def __init__(self, send: Send) -> None:
        self._send, self._memory = send, Memory(WorkerRunner(send))
        self._client = Client(create_app(self._memory), use_cookies=False)
        _use_compiled_templates()
        built_in_sets()  # while the user is still looking for their file

    def request(self, method: str, address: str, content_type: str, body: Buffer) -> None:
        """Answer one HTTP request, and send the response to JavaScript."""
        with self._client.open(address, method=method, content_type=content_type, data=body.to_bytes()) as response:
            self._send("answer", response.status_code, json.dumps(list(response.headers)), response.data)

    def progress(self, token: str, text: str) -> None:
        """Record the progress that a search has reported."""
        if job := self._memory.job(token):
            job.record_progress(text)

    def draft(self, token: str, html: str) -> None:
        """Record a draft of a search's report."""
        self.progress(token, DraftHtml(html))

    def finish(self, token: str, outcome: Buffer) -> None:
        """End a job with the pickled outcome of its search."""
        self._end(token, pickle.loads(outcome.to_bytes()))

    def fail(self, token: str, cause: str) -> None:
        """End a job whose worker has crashed."""
        self._end(token, internal_failure(cause))

    def _end(self, token: str, outcome: Outcome) -> None:
        if job := self._memory.running().get(token):
            job.end(outcome)


class Searcher:
    """The Python of a worker that has the solver, and runs one search at a time."""

    def __init__(self, send: Send) -> None:
        from rotaproof.solver.z3_library import Z3Library

        self._send = send
        _use_compiled_templates()
        collect_seldom()
        # Load these now, while the user is still filling in the form.
        Z3Library()
        for query in ("compare", "worst", "repair", "generate"):
            import_module(f"rotaproof.queries.{query}")

    def run(self, search: Buffer) -> None:
        """Run a pickled search, and send its progress and outcome to JavaScript."""
        outcome = run_work(pickle.loads(search.to_bytes()), self._send_progress)
        self._send("finish", pickle.dumps(outcome))

    def _send_progress(self, text: str) -> None:
        self._send("draft" if isinstance(text, DraftHtml) else "progress", str(text))


def prepare() -> str:
    """Compile each parser, rule set and template while the file is being built, and return the first page."""
    for folder in (_COMPILED_TEMPLATES, Path(__file__).parents[1] / "language/parsing/__pycache__"):
        folder.mkdir(exist_ok=True)
    built_in_sets()
    _use_compiled_templates()
    pages = environment(TEMPLATES)
    for name in pages.list_templates(extensions=["html", "svg"]):
        pages.get_template(name)
    return Client(create_app(Memory(WorkerRunner(print)))).get("/").text


def _use_compiled_templates() -> None:
    for templates in (environment(), environment(TEMPLATES)):
        templates.bytecode_cache = FileSystemBytecodeCache(str(_COMPILED_TEMPLATES))
