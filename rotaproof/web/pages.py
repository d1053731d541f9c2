"""What every page's code needs: the server's memory, templates, and errors that know their field."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PureWindowsPath

from flask import current_app, url_for
from markupsafe import Markup
from werkzeug import Response

from rotaproof.errors import InputError
from rotaproof.report.html.templating import fill
from rotaproof.web import navigation
from rotaproof.web.memory import Memory

Errors = dict[str, InputError]  # by the name of the field that each is shown beside
TEMPLATES = "rotaproof.web"
# Our own, since Python would ask the Windows registry, where a script can be plain text.
_CONTENT_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".html": "text/html",
    ".js": "text/javascript",
    ".map": "text/plain",
    ".svg": "image/svg+xml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def memory() -> Memory:
    held: Memory = current_app.extensions["memory"]
    return held


def page(template: str, status: int = 200, **context: object) -> Response:
    given = {"url_for": url_for, "navigation": navigation, "memory": memory(), "errors": {}, "task": "", "upload": ""}
    return Response(fragment(template, **given | context), status, mimetype="text/html")


def fragment(template: str, **context: object) -> Markup:
    return fill(template, (TEMPLATES,), **context)


def content_type(name: str) -> str:
    return _CONTENT_TYPES.get(PureWindowsPath(name).suffix.lower(), "application/octet-stream")


def attachment(data: bytes, name: str) -> Response:
    plain = re.sub(r"[^A-Za-z0-9 ()._-]+", "-", PureWindowsPath(name).name)
    # A user's own file may be in any code page, so none is claimed.
    return Response(
        data, content_type=content_type(name), headers={"Content-Disposition": f'attachment; filename="{plain}"'}
    )


@contextmanager
def beside(field: str, errors: Errors) -> Iterator[None]:
    """Notes bad input against a field and carries on, so that one visit shows every mistake."""
    try:
        yield
    except InputError as error:
        errors[field] = error
