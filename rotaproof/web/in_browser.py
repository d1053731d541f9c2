"""The page's Python when it runs inside the browser, where there is no socket and no thread.

One `Site` answers every request. Each search goes to a `Searcher` in another worker. They speak through `tell`.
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
from rotaproof.web.jobs import Ending, Job, attempt, fault
from rotaproof.web.memory import Memory
from rotaproof.web.pages import TEMPLATES
from rotaproof.web.rule_form import built_in_sets

_COMPILED_TEMPLATES = Path(__file__).with_name("compiled-templates")

Tell = Callable[..., None]


class Buffer(Protocol):
    """Bytes, as JavaScript hands them over."""

    def to_bytes(self) -> bytes: ...


class Workers:
    """Runs a search elsewhere, and any other job at once."""

    keeping = "once you close it"

    def __init__(self, tell: Tell) -> None:
        self._tell = tell

    def start(self, token: str, job: Job) -> None:
        if job.search:
            self._tell("search", token, pickle.dumps(job.search))
        else:
            job.run()

    def stop(self, token: str, job: Job) -> None:
        self._tell("stop", token)
        job.end(Ending())


class Site:
    def __init__(self, tell: Tell) -> None:
        self._tell, self._memory = tell, Memory(Workers(tell))
        self._client = Client(create_app(self._memory), use_cookies=False)
        _use_compiled_templates()
        built_in_sets()  # while the user is still looking for their file

    def request(self, method: str, address: str, content_type: str, body: Buffer) -> None:
        with self._client.open(address, method=method, content_type=content_type, data=body.to_bytes()) as response:
            self._tell("answer", response.status_code, json.dumps(list(response.headers)), response.data)

    def progress(self, token: str, text: str) -> None:
        if job := self._memory.job(token):
            job.progress = text

    def finish(self, token: str, ending: Buffer) -> None:
        self._end(token, pickle.loads(ending.to_bytes()))

    def fail(self, token: str, cause: str) -> None:
        self._end(token, fault(cause))

    def _end(self, token: str, ending: Ending) -> None:
        if job := self._memory.running().get(token):
            job.end(ending)


class Searcher:
    def __init__(self, tell: Tell) -> None:
        from rotaproof.solver.z3_library import Z3Library

        self._tell = tell
        _use_compiled_templates()
        collect_seldom()
        # While the user is still filling in the form.
        Z3Library()
        for query in ("compare", "worst", "repair", "generate"):
            import_module(f"rotaproof.queries.{query}")

    def run(self, search: Buffer) -> None:
        ending = attempt(pickle.loads(search.to_bytes()), lambda text: self._tell("progress", text))
        self._tell("finish", pickle.dumps(ending))


def prepare() -> str:
    """When the file is built: saves each parser, rule set and template ready for use, and gives the first page."""
    for folder in (_COMPILED_TEMPLATES, Path(__file__).parents[1] / "language/parsing/__pycache__"):
        folder.mkdir(exist_ok=True)
    built_in_sets()
    _use_compiled_templates()
    pages = environment(TEMPLATES)
    for name in pages.list_templates(extensions=["html", "svg"]):
        pages.get_template(name)
    return Client(create_app(Memory(Workers(print)))).get("/").text


def _use_compiled_templates() -> None:
    for templates in (environment(), environment(TEMPLATES)):
        templates.bytecode_cache = FileSystemBytecodeCache(str(_COMPILED_TEMPLATES))
