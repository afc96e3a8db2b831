"""The two ways in which a job fails."""


class InputError(ValueError):
    """Input that cannot be computed. The message names the place and the remedy."""


class ConvergenceError(RuntimeError):
    """A solver did not reach its tolerance, so there is no result."""
