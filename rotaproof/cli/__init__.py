"""The `rotaproof` command. Whatever happens, it ends with a plain message and one of the statuses of `ExitStatus`."""

import os
import sys
from collections.abc import Sequence

from rotaproof.cli import console
from rotaproof.cli.status import ExitStatus
from rotaproof.errors import InputError
from rotaproof.garbage_collection import collect_seldom


def main(args: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or those of the process, and return its exit status."""
    try:
        console.prepare()
        collect_seldom()
        from rotaproof.cli.app import run  # here, so that Ctrl-C is handled while the libraries load

        return run(sys.argv[1:] if args is None else list(args))
    except KeyboardInterrupt:
        return ExitStatus.INTERRUPTED
    except InputError as error:
        console.to_stderr(f"error: {error}")
        return ExitStatus.BAD_INPUT
    except Exception as fault:
        if os.environ.get("ROTAPROOF_DEBUG"):
            import traceback

            traceback.print_exc()
        console.to_stderr(
            f"internal error: {type(fault).__name__}: {fault}\n"
            "This is a fault in Rotaproof, and says nothing about the rota. Set ROTAPROOF_DEBUG=1 for the details."
        )
        return ExitStatus.FAULT
