"""Rotas are personal data: only this machine's own page may talk to the server, and nothing goes to disk."""

from io import BytesIO
from typing import IO

from flask import Request, Response, abort, request

from rotaproof.readers.limits import MEGABYTE

LOOPBACK = "127.0.0.1"
FORM_BYTES = 4 * MEGABYTE
UPLOAD_BYTES = 20 * MEGABYTE
_AROUND_THE_FILES = 10_000  # bytes of the form that carries them
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
        "img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",  # with no-referrer, browsers send our own forms with a null Origin
    "X-Content-Type-Options": "nosniff",
}


class InMemoryRequest(Request):
    """A request that keeps uploads in memory, where Werkzeug would write a large one to a temporary file."""

    def _get_file_stream(
        self,
        total_content_length: int | None,
        content_type: str | None,
        filename: str | None = None,
        content_length: int | None = None,
    ) -> IO[bytes]:
        return BytesIO()


def refuse_other_sites() -> None:
    """Refuse a request that does not come from Rotaproof's own page.

    Another Host means that a site has pointed its own name at this machine (DNS rebinding). Another Origin means that a
    site has sent its own form here (cross-site request forgery).
    """
    port = request.environ["SERVER_PORT"]
    host = request.headers.get("Host", "").lower()
    suffix = "" if port == "80" else f":{port}"
    if host not in (LOOPBACK + suffix, "localhost" + suffix):
        abort(403, f"Open Rotaproof at http://{LOOPBACK}:{port}/. It answers to no other name.")
    foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and request.method == "POST"
    if foreign or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403, "Rotaproof takes requests from its own page only.")


def allow_files() -> None:
    """Raise the limit on the size of this request, for a form that may bring rota files."""
    if request.mimetype == "multipart/form-data":
        request.max_content_length = UPLOAD_BYTES + _AROUND_THE_FILES


def is_too_large() -> bool:
    """Check whether this request is larger than the page allows for rota files."""
    return (request.content_length or 0) > UPLOAD_BYTES + _AROUND_THE_FILES


def add_headers(response: Response) -> Response:
    """Add the headers that stop a page from being cached or framed, and from contacting other sites."""
    response.headers.update(_HEADERS)
    return response
