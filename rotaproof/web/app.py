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
from rotaproof.messages import ByMedium, Message
from rotaproof.readers.limits import MEGABYTE
from rotaproof.web import guard, question_pages, report_pages, rota_pages
from rotaproof.web.jobs import OUR_FAULT
from rotaproof.web.memory import REPORTS_KEPT, UPLOADS_KEPT, Memory
from rotaproof.web.pages import content_type, page

_PROBLEMS = {
    404: (
        f"There is nothing here. Rotaproof keeps only the last {UPLOADS_KEPT} rotas and {REPORTS_KEPT} reports, "
        "and forgets them all when it stops or is closed."
    ),
    413: f"Apart from the rota itself, the page takes at most {guard.FORM_BYTES // MEGABYTE} MB at a time.",
    500: OUR_FAULT,
}


def create_app(memory: Memory) -> Flask:
    """Return the Flask application, which keeps its rotas and reports in `memory`.

    >>> create_app(Memory()).test_client().get("/").status_code
    200
    """
    app = Flask(__name__, static_folder=None)
    app.add_url_rule("/static/<filename>", "static", _static_file)
    app.request_class = guard.InMemoryRequest
    app.extensions["memory"] = memory
    app.config.update(MAX_CONTENT_LENGTH=guard.FORM_BYTES, MAX_FORM_MEMORY_SIZE=guard.FORM_BYTES, MAX_FORM_PARTS=5_000)
    app.before_request(guard.refuse_other_sites)
    app.after_request(guard.add_headers)
    app.register_error_handler(HTTPException, _problem_page)
    for pages in (rota_pages, question_pages, report_pages):
        app.register_blueprint(pages.routes)
    return app


@contextmanager
def listening(port: int) -> Iterator[BaseWSGIServer]:
    """Open a server that is ready to `serve_forever`, and forget every rota when it closes. Port 0 is any free port."""
    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    memory = Memory()
    try:
        # Bound here because Werkzeug, left to bind, ends the process when the port is taken.
        with socket.create_server((guard.LOOPBACK, port)) as bound:
            server = make_server(guard.LOOPBACK, port, create_app(memory), threaded=True, fd=bound.fileno())
    except OSError:
        or_any = ByMedium(terminal=", or leave out --port to take any that is free")
        hint = Message("It may be in use. Choose another", or_any, ".")
        raise InputError(f"cannot listen on port {port}", detail=hint) from None
    try:
        yield server
    finally:
        server.server_close()
        memory.forget()


def _static_file(filename: str) -> Response:
    return send_from_directory("static", filename, mimetype=content_type(filename))


def _problem_page(error: HTTPException) -> Response:
    status = error.code or 500
    return page("problem.html", status, heading=error.name, text=_PROBLEMS.get(status, error.description))
