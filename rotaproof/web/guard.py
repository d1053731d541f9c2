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
    """Werkzeug would spool a large upload to a temporary file."""

    def _get_file_stream(
        self,
        total_content_length: int | None,
        content_type: str | None,
        filename: str | None = None,
        content_length: int | None = None,
    ) -> IO[bytes]:
        return BytesIO()


def refuse_strangers() -> None:
    """Another Host is a site that has pointed its own name at this machine; another Origin is a site's own form."""
    port = request.environ["SERVER_PORT"]
    host = request.headers.get("Host", "").lower()
    if host not in [name if port == "80" else f"{name}:{port}" for name in (LOOPBACK, "localhost")]:
        abort(403, f"Open Rotaproof at http://{LOOPBACK}:{port}/. It answers to no other name.")
    foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and request.method == "POST"
    if foreign or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403, "Rotaproof takes requests from its own page only.")


def allow_files() -> None:
    """For a form that may bring rotas."""
    if request.mimetype == "multipart/form-data":
        request.max_content_length = UPLOAD_BYTES + _AROUND_THE_FILES


def is_too_large() -> bool:
    return (request.content_length or 0) > UPLOAD_BYTES + _AROUND_THE_FILES


def add_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
