"""The ways in which work ends without a result."""

from collections.abc import Callable


class Refused(Exception):
    """Nothing was done. The message is for the user: it names the place and the cause."""


class Cancelled(Exception):
    """The user stopped long work. Nothing was stored."""


# Long work reports (what, done, total) here; the callback raises Cancelled to stop it.
Progress = Callable[[str, int, int], None]


def no_progress(what: str, done: int, total: int) -> None:
    """Ignore progress, for work that nobody watches."""
