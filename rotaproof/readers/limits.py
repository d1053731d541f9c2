"""Sets the limits on the size of what we read. Each is well above the needs of 10,000 doctors for half a year."""

from rotaproof.errors import InputError

MEGABYTE = 1_000_000
FILE_BYTES = 250 * MEGABYTE
CALENDAR_BYTES = 20 * MEGABYTE
UNPACKED_BYTES = 600 * MEGABYTE
ROWS = 5_000_000
CELLS = 12_000_000  # in the rectangle from A1 to the last value, over all sheets
SPACED_WORDS = 50_000  # in text that is pasted with spaces between its cells
MERGED_CELLS = 1_000_000
OCCURRENCES = 50_000  # of recurring events, in one calendar


def too_many(what: str, limit: int, place: str = "") -> InputError:
    """Return the error for a file that has more than `limit` of something."""
    return InputError(f"there are more than {limit:,} {what}, which is the limit", place=place)


def too_large(what: str, limit: int) -> InputError:
    """Return the error for something that is over a limit in bytes."""
    return InputError(f"{what} is over the limit of {limit // MEGABYTE} MB")
