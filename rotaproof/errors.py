"""The two ways in which a command can fail: the user's input, or a fault of ours."""

from collections.abc import Iterable

from rotaproof.messages import Message


class InputError(Exception):
    """Bad input or usage. The text names the file, the place and the cause.

    `cause` and `detail` may each be a `Message`. `message` is the whole text, with the settings that they refer to.
    """

    def __init__(self, cause: str, *, file: str = "", place: str = "", detail: str = "") -> None:
        self.cause = cause
        self.file = file
        self.place = place
        self.detail = detail  # further lines: an underlined excerpt, a list, or what to do next
        where = ", ".join(part for part in (file, place) if part)
        self.message = Message.joined("\n", [Message.joined(": ", [where, cause]), detail])
        super().__init__(str(self.message))


class InternalError(Exception):
    """The solver and the evaluator disagree, or another promise of ours is broken."""


def nearest(name: str, valid: Iterable[str], *, cutoff: float = 0.55) -> str:
    """Return 'Did you mean ...?' with the valid name that is closest to a mistaken one, or nothing if none is close."""
    from difflib import get_close_matches

    as_written = {each.lower(): each for each in valid}
    close = get_close_matches(name.lower(), as_written, n=1, cutoff=cutoff)
    return f"Did you mean '{as_written[close[0]]}'?" if close else ""


def choices(name: str, valid: Iterable[str]) -> str:
    """Suggest the valid name that is closest to a mistaken one, and then list them all."""
    names = list(valid)
    return f"{nearest(name, names)} Choose from: {', '.join(names) or '(there are none)'}.".strip()
