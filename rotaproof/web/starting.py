"""Turns a form that has been filled in into a running job."""

from collections.abc import Callable
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from flask import redirect, url_for
from werkzeug import Response

from rotaproof.errors import InternalError
from rotaproof.progress import Progress
from rotaproof.web.forms.fields import Errors, Form, beside
from rotaproof.web.jobs import Job, Outcome, Work
from rotaproof.web.pages import memory

_Given = TypeVar("_Given")


class Action(NamedTuple, Generic[_Given]):
    """What one of a form's buttons does."""

    task: str  # the page that its form is on
    title: str
    prepare: Callable[[_Given, Errors], Work | None]
    searches: bool = False  # it needs the solver


def start_job(
    action: Action[_Given], given: _Given, form: Form, errors: Errors, *, upload: str = "", personal: bool = False
) -> Response | None:
    """Start an action and return a redirect to its report, or return None with any mistakes in `errors`."""
    work = action.prepare(given, errors)
    if work and not errors:
        search = partial(_prepare_and_run, action.prepare, given) if action.searches else None
        with beside("submit", errors):
            token = memory().start(Job(action.title, work, form, upload, action.task, personal, search))
            return redirect(url_for("reports.show", token=token), 303)
    return None


def _prepare_and_run(prepare: Callable[[_Given, Errors], Work | None], given: _Given, progress: Progress) -> Outcome:
    """Prepare the work again and do it. Another worker needs this, since the prepared work cannot be pickled."""
    errors: Errors = {}
    if not (work := prepare(given, errors)):
        raise InternalError(f"a form that was accepted has mistakes: {errors}")
    return work(progress)
