"""The type of the callback through which slow work reports its progress."""

from collections.abc import Callable

Progress = Callable[[str], None]  # it may raise, which stops the work
