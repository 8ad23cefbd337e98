"""The errors that gearcad raises on purpose. Their messages are written for the user."""


class GearcadError(ValueError):
    """Input that gearcad cannot work with, or a file that it cannot read or write."""


class DesignError(GearcadError):
    """A design that is incomplete, contradictory or impossible."""


def internal_error(error: Exception) -> str:
    """What a user is told of any other error, in place of a traceback."""
    if isinstance(error, MemoryError):
        return "There is not enough free memory for this. Close other programs, or ask for less."
    return (
        f"Internal error ({type(error).__name__}: {error}). This is a fault in gearcad. "
        "Set GEARCAD_DEBUG=1 to see where, and please report it."
    )
