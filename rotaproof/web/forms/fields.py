"""A submitted form, and the mistakes that are shown beside its fields."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from flask import request
from werkzeug.datastructures import MultiDict

from rotaproof.errors import InputError
from rotaproof.phrases import quoted

TIME_LIMITS = {"60": "1 minute", "300": "5 minutes", "900": "15 minutes"}

Form = MultiDict[str, str]
Errors = dict[str, InputError]  # by the name of the field that each is shown beside
Loader = Callable[[Form, bytes, str], None]  # puts what a file holds into the form's fields
_Value = TypeVar("_Value")


@contextmanager
def beside(field: str, errors: Errors) -> Iterator[None]:
    """Record an `InputError` against a field and carry on, so that the form can show all its mistakes at once.

    >>> errors = {}
    >>> with beside("weeks", errors):
    ...     raise InputError("give the number of doctors")
    >>> list(errors)
    ['weeks']
    """
    try:
        yield
    except InputError as error:
        errors[field] = error


def parse_field(form: Form, name: str, parse: Callable[[str], _Value], errors: Errors) -> _Value | None:
    """Return a field's value, or None if the field is empty or has a mistake. A mistake is added to `errors`."""
    text = form.get(name, "").strip()
    if text:
        with beside(name, errors):
            return parse(text)
    return None


def time_limit(form: Form, errors: Errors) -> int:
    """Return the seconds that the form allows for a search."""
    seconds = form.get("timeout", "60")
    if seconds in TIME_LIMITS:
        return int(seconds)
    errors["timeout"] = InputError(f"{quoted(seconds)} is not one of the time limits offered")
    return 0


def load_files(form: Form, loaders: Mapping[str, Loader], errors: Errors) -> None:
    """Copy each file that came with the request into the form's fields, where it is kept if the form comes back."""
    for name, load in loaders.items():
        file = request.files.get(name)
        if file and file.filename:
            with beside(name, errors):
                load(form, file.read(), file.filename)
