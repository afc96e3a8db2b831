"""The two ways in which a job fails."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be computed. The message names the place and the remedy."""


class ConvergenceError(RuntimeError):
    """A solver did not reach its tolerance, so there is no result."""


@contextmanager
def at_place(place: object) -> Iterator[None]:
    """Put a file or key in front of the message of either error."""
    try:
        yield
    except (InputError, ConvergenceError) as error:
        raise type(error)(f"{place}: {error}") from None
