"""From a form that has been filled in to a job."""

from collections.abc import Callable
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from flask import redirect, url_for
from werkzeug import Response

from rotaproof.errors import InternalError
from rotaproof.progress import Progress
from rotaproof.web.jobs import Ending, Form, Job, Work
from rotaproof.web.pages import Errors, beside, memory

_Given = TypeVar("_Given")


class Action(NamedTuple, Generic[_Given]):
    task: str  # the page that its form is on
    title: str
    prepare: Callable[[_Given, Errors], Work | None]
    searches: bool = False


def start(
    action: Action[_Given], given: _Given, form: Form, errors: Errors, *, upload: str = "", personal: bool = False
) -> Response | None:
    """The way to the report; or None, with the reasons in `errors`."""
    work = action.prepare(given, errors)
    if work and not errors:
        search = partial(_afresh, action.prepare, given) if action.searches else None
        with beside("submit", errors):
            token = memory().start(Job(action.title, work, form, upload, action.task, personal, search))
            return redirect(url_for("reports.show", token=token), 303)
    return None


def _afresh(prepare: Callable[[_Given, Errors], Work | None], given: _Given, progress: Progress) -> Ending:
    errors: Errors = {}
    if not (work := prepare(given, errors)):
        raise InternalError(f"a form that was accepted has mistakes: {errors}")
    return work(progress)
