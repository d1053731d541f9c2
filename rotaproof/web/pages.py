"""What the code of every page needs: the server's memory, filled-in templates, and downloads."""

import re
from pathlib import PureWindowsPath

from flask import current_app, url_for
from markupsafe import Markup
from werkzeug import Response

from rotaproof.report.html.templating import fill
from rotaproof.web import navigation
from rotaproof.web.memory import Memory

TEMPLATES = "rotaproof.web"
# Listed here because Python would ask the Windows registry, which may say that a script is plain text.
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
    """Return the memory of the application that is handling this request."""
    held: Memory = current_app.extensions["memory"]
    return held


def page(template: str, status: int = 200, **context: object) -> Response:
    """Return a whole page, made by filling in one of this package's templates."""
    helpers = {"url_for": url_for, "navigation": navigation, "memory": memory()}
    defaults = {"errors": {}, "task": "", "upload": ""}
    return Response(fragment(template, **helpers | defaults | context), status, mimetype="text/html")


def fragment(template: str, **context: object) -> Markup:
    """Fill in a template. Unlike `page`, this needs no request, so a job can call it."""
    return fill(template, (TEMPLATES,), **context)


def content_type(name: str) -> str:
    """Return the media type of a file with this name."""
    return _CONTENT_TYPES.get(PureWindowsPath(name).suffix.lower(), "application/octet-stream")


def attachment(data: bytes, name: str) -> Response:
    """Return a response that the browser saves as a file, under a name with no unsafe characters."""
    safe_name = re.sub(r"[^A-Za-z0-9 ()._-]+", "-", PureWindowsPath(name).name)
    # A user's own file may be in any code page, so none is claimed.
    return Response(
        data, content_type=content_type(name), headers={"Content-Disposition": f'attachment; filename="{safe_name}"'}
    )
