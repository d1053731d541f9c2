"""The values of single fields."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import TypeVar

from flask import request

from rotaproof.errors import InputError
from rotaproof.phrases import quoted
from rotaproof.rota.times import parse_duration
from rotaproof.web.jobs import Form
from rotaproof.web.pages import Errors, beside

TIME_LIMITS = {"60": "1 minute", "300": "5 minutes", "900": "15 minutes"}

Loader = Callable[[Form, bytes, str], None]  # puts what a file holds into the form's fields
_Value = TypeVar("_Value")


def parsed(form: Form, name: str, parse: Callable[[str], _Value], errors: Errors) -> _Value | None:
    """None if the field is empty, or wrong."""
    with beside(name, errors):
        return parse(text) if (text := form.get(name, "").strip()) else None
    return None


def parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise InputError(f"{quoted(text)} is not a date", detail="Write it like 2026-02-02.") from None


def parse_length(text: str) -> int:
    if (minutes := parse_duration(text)) is None:
        raise InputError(f"{quoted(text)} is not a length of time", detail="Write it like 30m, 8h30m or 28d.")
    return minutes


def parse_count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
        raise InputError(f"{quoted(text)} is not a whole number above 0")
    return int(text)


def time_limit(form: Form, errors: Errors) -> int:
    """Seconds."""
    if (seconds := form.get("timeout", "60")) in TIME_LIMITS:
        return int(seconds)
    errors["timeout"] = InputError(f"{quoted(seconds)} is not one of the time limits offered")
    return 0


def load_files(form: Form, loaders: Mapping[str, Loader], errors: Errors) -> None:
    for name, load in loaders.items():
        if (file := request.files.get(name)) and file.filename:
            with beside(name, errors):
                load(form, file.read(), file.filename)
