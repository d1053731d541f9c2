"""The command `rotaproof serve`."""

import signal
import threading
import webbrowser
from contextlib import suppress
from importlib.util import find_spec
from typing import Annotated

import typer

from rotaproof.cli import console
from rotaproof.cli.status import ExitStatus
from rotaproof.errors import InputError


def serve(
    port: Annotated[
        int, typer.Option("--port", min=0, max=65535, help="The port to listen on; 0 takes any that is free.")
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Print the address, but do not open it.")] = False,
) -> ExitStatus:
    """Open a page, on this computer only, for checking and fixing rotas and comparing rules.

    Example: rotaproof serve
    """
    if find_spec("flask") is None:
        raise InputError(
            "the page needs Flask, which comes with Rotaproof's web extra",
            detail='In the folder that Rotaproof came in, run pipx install --force ".[web]" or pip install ".[web]"',
        )
    from rotaproof.web.app import listening

    # However it is told to end, searches are stopped first, so that no solver is left running.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with listening(port) as server, suppress(KeyboardInterrupt):
        address = f"http://{server.host}:{server.port}/"
        console.write(f"Rotaproof is at {address}\n")
        console.to_stderr("Only this computer can reach it. Press Ctrl-C to stop it, which forgets every rota.")
        if not no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.serve_forever()
    return ExitStatus.YES
