"""The application, and the server that runs it on this machine alone."""

import logging
import socket
from collections.abc import Iterator
from contextlib import contextmanager

from flask import Flask, send_from_directory
from werkzeug import Response
from werkzeug.exceptions import HTTPException
from werkzeug.serving import BaseWSGIServer, make_server

from rotaproof.errors import InputError
from rotaproof.readers.limits import MEGABYTE
from rotaproof.web import guard, question_pages, report_pages, rota_pages
from rotaproof.web.memory import REPORTS_KEPT, UPLOADS_KEPT, Memory
from rotaproof.web.pages import content_type, page

_PROBLEMS = {
    404: (
        f"There is nothing here. Rotaproof keeps only the last {UPLOADS_KEPT} rotas and {REPORTS_KEPT} reports, "
        "and forgets them all when it stops or is closed."
    ),
    413: f"Apart from the rota itself, the page takes at most {guard.FORM_BYTES // MEGABYTE} MB at a time.",
    500: "This is a fault of Rotaproof's own, not of your input. Please report it.",
}


def create_app(memory: Memory) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.add_url_rule("/static/<filename>", "static", _static)
    app.request_class = guard.InMemoryRequest
    app.extensions["memory"] = memory
    app.config.update(MAX_CONTENT_LENGTH=guard.FORM_BYTES, MAX_FORM_MEMORY_SIZE=guard.FORM_BYTES, MAX_FORM_PARTS=5_000)
    app.before_request(guard.refuse_strangers)
    app.after_request(guard.add_headers)
    app.register_error_handler(HTTPException, _problem)
    for pages in (rota_pages, question_pages, report_pages):
        app.register_blueprint(pages.routes)
    return app


@contextmanager
def listening(port: int) -> Iterator[BaseWSGIServer]:
    """A server that is ready to `serve_forever`. Port 0 is any free port."""
    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    memory = Memory()
    try:
        # Bound here because Werkzeug, left to bind, ends the process when the port is taken.
        with socket.create_server((guard.LOOPBACK, port)) as bound:
            server = make_server(guard.LOOPBACK, port, create_app(memory), threaded=True, fd=bound.fileno())
    except OSError:
        hint = "It may be in use. Choose another, or leave out --port to take any that is free."
        raise InputError(f"cannot listen on port {port}", detail=hint) from None
    try:
        yield server
    finally:
        server.server_close()
        memory.forget()


def _static(filename: str) -> Response:
    return send_from_directory("static", filename, mimetype=content_type(filename))


def _problem(error: HTTPException) -> Response:
    status = error.code or 500
    return page("problem.html", status, heading=error.name, text=_PROBLEMS.get(status, error.description))
